//! One change to an archive, from the lock to the commit.

mod attempts;
mod commit;
mod edit;
pub(crate) mod expiry;
mod flusher;
mod founding;
mod recovery;
mod signing;
mod tables;

use std::collections::BTreeMap;

use jibyard_catalog::{Catalog, DerivedFile, Generation, ObjectRef, Settings, layout};
use jibyard_meta::RelativePath;
use jibyard_signer::{
    PublicKey, SigningKey,
    tuf::{self, Trusted},
};
use jibyard_store::{Kept, Lock, Spool, Tag};
use jiff::Timestamp;
use serde_json::Value;

use self::{flusher::Flusher, founding::Founding};
pub(crate) use self::{founding::demand_vacant, signing::Succession};
use crate::{
    Archive, IndexError, Report,
    journal::Journal,
    output::{self, KeptName, Sorter},
    stage::Stage,
};

/// What a transaction must know before it reads the archive.
pub(crate) struct Start<'a> {
    /// What the history calls the change.
    pub(crate) action: &'a str,
    /// Whether to make the archive if there is none.
    pub(crate) may_found: bool,
    pub(crate) settings: &'a [(String, Value)],
    /// Whether to check every derived file.
    pub(crate) repair: bool,
    pub(crate) purpose: Purpose,
}

/// What a transaction is for, as far as signing goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It signs only if something differs.
    Change,
    /// It signs even if nothing does.
    Refresh,
    /// It finds its own signers, since the publishing keys may be lost.
    Rotation,
}

impl<'a> Start<'a> {
    /// A change to an archive that exists.
    pub(crate) fn change(action: &'a str) -> Self {
        Self { action, may_found: false, settings: &[], repair: false, purpose: Purpose::Change }
    }
}

/// What the next generation follows.
enum Past {
    Live { catalog: Box<Catalog>, tag: Tag },
    Nothing(Box<Founding>),
}

pub(crate) struct Transaction<'a> {
    pub(crate) archive: &'a Archive,
    start: &'a Start<'a>,
    past: Past,
    /// The live generation, or an empty one.
    pub(crate) base: Generation,
    /// The journal of a writer that did not finish.
    inherited: Option<Journal>,
    /// Keys that meet the publishing role, as it will be after the commit.
    pub(crate) signers: Vec<SigningKey>,
    /// The new root, if there is one.
    pub(crate) succession: Option<Succession>,
    pub(crate) now: Timestamp,
    pub(crate) settings: Settings,
    /// The new entries of the table of templates, if it changes.
    pub(crate) templates: Option<BTreeMap<String, String>>,
    /// Those whose records differ.
    pub(crate) names: Vec<KeptName>,
    /// Holds the records of `names`, and of packages on their way there.
    pub(crate) spool: Spool,
    /// Keys and lines for the table of texts.
    pub(crate) texts: Sorter,
    pub(crate) pool: Vec<(RelativePath, ObjectRef)>,
    pub(crate) report: Report,
    pub(crate) stage: Stage,
    flusher: Option<Flusher>,
    /// `None` in a dry run. It comes last, since the scratch folder goes with it.
    lock: Option<Box<dyn Lock>>,
}

impl<'a> Transaction<'a> {
    /// Takes the lock, and verifies the generation to build on.
    pub(crate) fn begin(archive: &'a Archive, start: &'a Start<'a>) -> Result<Self, IndexError> {
        let store = archive.store.as_ref();
        let timestamp = || store.get_tagged(&layout::fixed(layout::TIMESTAMP), tuf::MAX_FILE);
        if !start.may_found {
            archive.demand_existing()?;
        }
        let lock = archive.lock()?;
        let now = archive.options.time.unwrap_or_else(Timestamp::now);
        let now = Timestamp::from_millisecond(now.as_millisecond()).unwrap_or(now);
        // The tag is read first, so that a commit between the two reads fails ours.
        let live = timestamp()?.map(|(_, tag)| archive.open().map(|catalog| (Box::new(catalog), tag))).transpose()?;
        let inherited = Journal::read(store)?;
        let mut settings = live.as_ref().map(|live| live.0.generation().settings().clone()).unwrap_or_default();
        start.settings.iter().try_for_each(|(key, value)| settings.set(key, value))?;
        let (base, signers, fingerprint, past) = match live {
            Some((catalog, tag)) => {
                let signers = match start.purpose {
                    Purpose::Rotation => Vec::new(),
                    _ => archive.keys.for_role("publishing", catalog.trusted().root().publishing_role())?,
                };
                archive.demand_vouched(&catalog)?;
                demand_understood(archive, catalog.generation())?;
                (catalog.generation().clone(), signers, catalog.trusted().fingerprint(), Past::Live { catalog, tag })
            }
            None => {
                let founding = Box::new(Founding::new(archive, inherited.as_ref(), &settings, now)?);
                let signers = vec![founding.keys.publishing.clone()];
                (founding.base(archive), signers, founding.fingerprint(), Past::Nothing(founding))
            }
        };
        let stage = if lock.is_some() { Stage::of(store)? } else { Stage::rehearsal()? };
        let (names, texts, pool, report) = (Vec::new(), Sorter::default(), Vec::new(), Report::new(fingerprint));
        Ok(Self {
            archive,
            start,
            past,
            base,
            inherited,
            signers,
            succession: None,
            now,
            settings,
            templates: None,
            names,
            spool: output::spool(),
            texts,
            pool,
            report,
            stage,
            flusher: None,
            lock,
        })
    }

    /// Whether the archive exists, and the last publisher did not finish.
    pub(crate) fn follows_interruption(&self) -> bool {
        self.inherited.as_ref().is_some_and(|journal| !journal.mirroring) && matches!(self.past, Past::Live { .. })
    }

    /// Says that about `count` packages or names are going to be written.
    pub(crate) fn expect_files(&mut self, count: usize) {
        const MANY: usize = 4000;
        let store = self.archive.store.clone();
        if count >= MANY && self.flusher.is_none() && self.lock.is_some() && store.directory().is_some() {
            self.flusher = Flusher::start(count, move || store.sync());
        }
    }

    /// How many names the next generation will have.
    pub(crate) fn name_count(&self) -> u64 {
        let count = |lines: fn(&KeptName) -> &Kept| self.names.iter().filter(|name| !lines(name).is_empty()).count();
        (self.base.name_count() + count(|name| &name.after) as u64).saturating_sub(count(|name| &name.before) as u64)
    }

    /// The metadata of the live generation.
    pub(crate) fn trusted(&self) -> Result<&Trusted, IndexError> {
        match &self.past {
            Past::Live { catalog, .. } => Ok(catalog.trusted()),
            Past::Nothing(_) => Err(IndexError::NoArchive { address: self.archive.address() }),
        }
    }

    /// The key that signs a package which is packed here, unless its authority calls for another.
    pub(crate) fn package_key(&self) -> Option<&SigningKey> {
        self.archive.keys.named().first().or(self.signers.first())
    }

    /// The keys that may sign a root.
    pub(crate) fn root_keys(&self) -> Vec<PublicKey> {
        match &self.past {
            Past::Live { catalog, .. } => catalog.trusted().root().root_role().keys.clone(),
            Past::Nothing(founding) => vec![founding.keys.root.public().clone()],
        }
    }
}

/// A writer that ignored a setting or an output would drop a rule, or leave files to go stale.
fn demand_understood(archive: &Archive, live: &Generation) -> Result<(), IndexError> {
    let is_ours = |name: &&String| archive.outputs.iter().any(|output| output.name() == name.as_str());
    let setting = live.settings().unknown_key().map(|key| format!("the setting `{key}`"));
    let output = live.outputs().keys().find(|name| !is_ours(name)).map(|name| format!("the output `{name}`"));
    setting.or(output).map_or(Ok(()), |what| Err(IndexError::Newer { address: archive.address(), what }))
}

/// Whether `generation` has, or once had, a package at each of `paths`.
fn are_pool_paths(generation: &Generation, paths: &[RelativePath]) -> Result<Vec<bool>, IndexError> {
    let keys: Vec<_> = paths.iter().map(DerivedFile::key).collect();
    Ok(generation.table(layout::TEXTS).lines_of(&keys)?.iter().map(|line| !line.is_empty()).collect())
}
