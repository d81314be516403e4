//! Where `jib` keeps what belongs to the user.

use std::{env, path::PathBuf};

use etcetera::BaseStrategy;
use jibyard_catalog::{Pins, Remotes};
use jibyard_signer::{Fingerprint, Keyring};

use crate::failure::{Failure, Outcome};

/// The user's folders. They are made when something is first written to them.
pub(crate) struct Home {
    /// Keys, remotes and pinned trust: what must not be lost.
    pub(crate) config: PathBuf,
    /// What can be fetched or computed again.
    pub(crate) cache: PathBuf,
}

/// `JIB_HOME` and its `cache` subfolder, else the platform's data and cache folders.
pub(crate) fn home() -> Outcome<Home> {
    if let Some(config) = path_variable("JIB_HOME") {
        return Ok(Home { cache: config.join("cache"), config });
    }
    let platform = etcetera::base_strategy::choose_native_strategy().map_err(|_| {
        Failure::error("cannot find your home folder\nhint: set JIB_HOME to the folder for keys, remotes and caches")
    })?;
    Ok(Home { config: platform.data_dir().join("jib"), cache: platform.cache_dir().join("jib") })
}

impl Home {
    pub(crate) fn keyring(&self) -> Keyring {
        Keyring::new(self.config.join("keys"))
    }

    pub(crate) fn pins(&self) -> Pins {
        Pins::new(self.config.join("pins"))
    }

    /// The pins of an archive that another archive vouches for.
    pub(crate) fn companion_pins(&self, fingerprint: &Fingerprint) -> Pins {
        Pins::new(self.config.join(format!("pins/{:.32}", fingerprint.digest())))
    }

    pub(crate) fn remotes(&self) -> Remotes {
        Remotes::new(self.config.join("remotes.json"))
    }

    pub(crate) fn subscriptions(&self) -> PathBuf {
        self.config.join("subscriptions")
    }

    pub(crate) fn catalog_cache(&self) -> PathBuf {
        self.cache.join("catalogs")
    }
}

/// A path from the environment. CI systems give an empty value for what is unset.
pub(crate) fn path_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
