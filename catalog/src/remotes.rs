//! The archives that a user's commands read by default.

use std::path::PathBuf;

use jibyard_signer::Fingerprint;
use serde::{Deserialize, Serialize};

use crate::{Period, StateError, state_file};

/// An archive with a short name.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remote {
    /// What the user calls it.
    pub name: String,
    /// Its address, then those of its mirrors. They may hold credentials.
    pub addresses: Vec<String>,
    /// What it must be.
    pub fingerprint: Fingerprint,
    /// For how long past their expiry its signatures are accepted.
    #[serde(default)]
    pub grace: Period,
}

impl Remote {
    /// A remote with no grace period.
    pub fn new(name: String, addresses: Vec<String>, fingerprint: Fingerprint) -> Self {
        Self { name, addresses, fingerprint, grace: Period::default() }
    }
}

/// The file that lists the remotes, in order of priority.
#[derive(Clone, Debug)]
pub struct Remotes {
    path: PathBuf,
}

#[derive(Default, Serialize, Deserialize)]
struct List {
    remotes: Vec<Remote>,
}

impl Remotes {
    /// The list kept at `path`.
    pub fn new(path: PathBuf) -> Self {
        Self { path }
    }

    /// The remotes.
    pub fn load(&self) -> Result<Vec<Remote>, StateError> {
        Ok(state_file::read::<List>(&self.path)?.unwrap_or_default().remotes)
    }

    /// Changes the list, with other processes kept out meanwhile.
    pub fn update<T>(&self, change: impl FnOnce(&mut Vec<Remote>) -> T) -> Result<T, StateError> {
        let _lock = state_file::lock(self.path.parent().unwrap_or(&self.path))?;
        let mut remotes = self.load()?;
        let result = change(&mut remotes);
        state_file::write(&self.path, &List { remotes })?;
        Ok(result)
    }
}

impl Remote {
    /// A name for the archive at `address`: the last part of its path, else its host.
    pub fn default_name(address: &str) -> String {
        let last = address.trim_end_matches('/').rsplit(['/', '@']).next().unwrap_or_default();
        let name = last.replace(|c| !Self::is_name_char(c), "-").trim_matches(['-', '.']).to_owned();
        if name.is_empty() { "archive".into() } else { name }
    }

    /// Whether a remote's name may hold `c`.
    pub fn is_name_char(c: char) -> bool {
        c.is_ascii_alphanumeric() || "-_.".contains(c)
    }
}
