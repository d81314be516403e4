//! An archive as a writer sees it.

use std::{path::PathBuf, sync::Arc, time::Instant};

use jibyard_catalog::{Access, Catalog, Generation, OpenError, Pins, layout};
use jibyard_signer::{
    Fingerprint,
    tuf::{Expiry, TrustError},
};
use jibyard_store::{Holder, Lock, WriteStore};
use jiff::Timestamp;

use crate::{
    IndexError, Keys, Observer,
    output::{self, Output},
};

/// How to change an archive. Start from `default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// What the archive must be.
    pub trust: Option<Fingerprint>,
    /// Where to remember what was seen and written.
    pub pins: Option<Pins>,
    /// Where to keep verified files of an archive that is not on this machine.
    pub cache: Option<PathBuf>,
    /// The time to write, in place of the clock's.
    pub time: Option<Timestamp>,
    /// Works out the change, and writes nothing.
    pub dry_run: bool,
}

/// Looks at the live generation and the draft of the next, and may refuse the change with a message.
type Guard = dyn Fn(&Generation, &Generation) -> Result<Option<String>, String> + Send + Sync;

/// A place that holds an archive, or will, with all that is needed to change it.
pub struct Archive {
    pub(crate) store: Arc<dyn WriteStore>,
    pub(crate) keys: Keys,
    pub(crate) options: WriteOptions,
    pub(crate) observer: Arc<dyn Observer>,
    pub(crate) outputs: Vec<Box<dyn Output>>,
    pub(crate) guard: Option<Box<Guard>>,
}

impl Archive {
    /// An archive with the built-in outputs. Nothing is read yet.
    pub fn new(store: Arc<dyn WriteStore>, keys: Keys, options: WriteOptions, observer: Arc<dyn Observer>) -> Self {
        Self { store, keys, options, observer, outputs: output::built_in(), guard: None }
    }

    /// Adds an output.
    #[must_use]
    pub fn with_output(mut self, output: impl Output + 'static) -> Self {
        self.outputs.push(Box::new(output));
        self
    }

    /// Shows `guard` the live generation and each draft. A change is not made if it objects, or if it fails.
    #[must_use]
    pub fn with_guard(
        mut self,
        guard: impl Fn(&Generation, &Generation) -> Result<Option<String>, String> + Send + Sync + 'static,
    ) -> Self {
        self.guard = Some(Box::new(guard));
        self
    }

    pub(crate) fn address(&self) -> String {
        self.store.address().to_owned()
    }

    pub(crate) fn demand_existing(&self) -> Result<(), IndexError> {
        let timestamp = self.store.stat(&layout::fixed(layout::TIMESTAMP))?;
        timestamp.map(drop).ok_or_else(|| IndexError::NoArchive { address: self.address() })
    }

    /// Waits for the right to write. A dry run needs none.
    pub(crate) fn lock(&self) -> Result<Option<Box<dyn Lock>>, IndexError> {
        (!self.options.dry_run).then(|| take_lock(self.store.as_ref(), self.observer.as_ref())).transpose()
    }

    /// Verifies the live generation. It may have expired, since it takes a writer to renew it.
    pub(crate) fn open(&self) -> Result<Catalog, IndexError> {
        let mut access = Access::default();
        access.trust.clone_from(&self.options.trust);
        access.pins.clone_from(&self.options.pins);
        access.cache.clone_from(&self.options.cache);
        access.accept_unknown = true;
        access.expiry = Expiry::Ignore;
        let catalog = Catalog::open(self.store.clone(), &[], &access).map_err(|error| self.explain(error))?;
        catalog.generation().source().warnings().iter().for_each(|warning| self.observer.warn(warning));
        Ok(catalog)
    }

    /// A writer that ignored a setting, an output or a table would drop a rule, leave files to go stale, or delete
    /// files that are in use.
    pub(crate) fn demand_understood(&self, live: &Generation) -> Result<(), IndexError> {
        let is_ours = |name: &str| self.outputs.iter().any(|output| output.name() == name);
        let what = if let Some(key) = live.settings().unknown_key() {
            format!("the setting `{key}`")
        } else if let Some(name) = live.outputs().keys().find(|name| !is_ours(name)) {
            format!("the output `{name}`")
        } else if let Some(name) = live.table_names().find(|name| !layout::is_known_table(name, is_ours)) {
            format!("the table `{name}`")
        } else {
            return Ok(());
        };
        Err(IndexError::Newer { address: self.address(), what })
    }

    /// Refuses a tree that someone may have swapped for one of their own, which lists our key.
    pub(crate) fn demand_vouched(&self, catalog: &Catalog) -> Result<(), IndexError> {
        if catalog.was_known() || self.keys.public().iter().any(|key| catalog.trusted().signed_by(key)) {
            return Ok(());
        }
        Err(IndexError::Unvouched { address: self.address(), fingerprint: catalog.trusted().fingerprint() })
    }

    /// Advice meant for clients of a mirror is of no use to the maintainer.
    fn explain(&self, error: OpenError) -> IndexError {
        let OpenError::Trust { cause, address, .. } = &error else { return error.into() };
        let difference = match cause.as_ref() {
            TrustError::RolledBack { file, found, seen } => {
                format!(
                    "the archive was rolled back: trust/{file} has version {found}, and this machine has seen {seen}"
                )
            }
            TrustError::Rewritten { version } => format!(
                "the archive's history was rewritten: its generation {version} is not the one that this machine has seen"
            ),
            // With a fingerprint from the user, the fault is not in what this machine remembers.
            TrustError::UnknownKey { file, key_id } if self.options.trust.is_none() => {
                format!(
                    "trust/{file} is signed by an unknown key (id {key_id:.16}), not one that this machine has seen"
                )
            }
            _ => return error.into(),
        };
        IndexError::Unexpected { address: self.address(), cause: format!("{address}: {difference}") }
    }
}

/// Waits for the right to write to `store`, and says for whom.
pub(crate) fn take_lock(store: &dyn WriteStore, observer: &dyn Observer) -> Result<Box<dyn Lock>, IndexError> {
    let started = Instant::now();
    let lock = store.lock(&|| observer.note(&waiting_for(&store.holder())))?;
    tracing::info!("took the lock of {} after {:.1?}", store.address(), started.elapsed());
    Ok(lock)
}

fn waiting_for(holder: &Holder) -> String {
    let who = holder.who.as_deref().unwrap_or("it");
    let until = match holder.lapses_in.and_then(|left| Timestamp::now().checked_add(left).ok()) {
        Some(time) => format!("{time:.0}, unless it renews it"),
        None => "it ends".to_owned(),
    };
    format!("waiting for another writer to finish: {who:.200} holds the lock until {until}")
}
