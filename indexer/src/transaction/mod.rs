//! One change to an archive, from the lock to the commit.
//!
//! `attempts` runs it. [`Transaction::begin`] takes the lock and verifies what is live. The caller then changes records
//! or settings. `commit` has `draft` work out the next generation and its files, has `signing` sign it, and lands it.

mod attempts;
mod clock;
mod commit;
mod details;
mod draft;
mod edit;
mod effects;
pub(crate) mod expiry;
mod flusher;
mod founding;
mod recovery;
mod room;
mod signing;
mod tables;

use std::{collections::BTreeMap, sync::Arc};

use jibyard_catalog::{Catalog, Generation, ObjectRef, Settings, layout};
use jibyard_meta::RelativePath;
use jibyard_signer::{
    Fingerprint, PublicKey, SigningKey,
    tuf::{self, Trusted},
};
use jibyard_store::{Lock, Spool, Tag};
use jiff::Timestamp;
use serde_json::Value;

use self::{clock::Clock, flusher::Flusher, founding::Founding};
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

/// Whether the archive's disk is known to be full.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Disk {
    Roomy,
    /// Nothing is written until room has been made.
    Full,
}

/// The generation that clients see, and the state of the timestamp that makes it so.
struct Live {
    catalog: Box<Catalog>,
    tag: Tag,
}

/// What the next generation follows.
enum Past {
    Live { catalog: Box<Catalog>, tag: Tag },
    Nothing(Box<Founding>),
}

impl Past {
    fn generation(&self, archive: &Archive) -> Generation {
        match self {
            Self::Live { catalog, .. } => catalog.generation().clone(),
            Self::Nothing(founding) => founding.base(archive),
        }
    }

    fn fingerprint(&self) -> Fingerprint {
        match self {
            Self::Live { catalog, .. } => catalog.trusted().fingerprint(),
            Self::Nothing(founding) => founding.fingerprint(),
        }
    }

    fn signers(&self, archive: &Archive, purpose: Purpose) -> Result<Vec<SigningKey>, IndexError> {
        match self {
            Self::Live { .. } if purpose == Purpose::Rotation => Ok(Vec::new()),
            Self::Live { catalog, .. } => {
                archive.keys.for_role("publishing", catalog.trusted().root().publishing_role())
            }
            Self::Nothing(founding) => Ok(vec![founding.keys.publishing.clone()]),
        }
    }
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
    /// The time that the change bears.
    pub(crate) now: Timestamp,
    clock: Clock,
    disk: Disk,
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
    lock: Option<Arc<dyn Lock>>,
}

impl<'a> Transaction<'a> {
    /// Takes the lock, and verifies the generation to build on.
    fn begin(archive: &'a Archive, start: &'a Start<'a>, disk: Disk) -> Result<Self, IndexError> {
        let store = archive.store.as_ref();
        if !start.may_found {
            archive.demand_existing()?;
        }
        let lock = archive.lock()?.map(Arc::from);
        let live = read_live(archive)?;
        let inherited = Journal::read(store)?;

        let live_generation = live.as_ref().map(|live| live.catalog.generation());
        let mut settings = live_generation.map(|live| live.settings().clone()).unwrap_or_default();
        for (key, value) in start.settings {
            settings.set(key, value)?;
        }

        let mut clock = Clock::read(archive.options.time, live_generation.map(Generation::time));
        if start.purpose == Purpose::Refresh {
            clock = clock.for_renewal(settings.expires, archive.observer.as_ref());
        }

        let past = match live {
            Some(Live { catalog, tag }) => Past::Live { catalog, tag },
            None => Past::Nothing(Box::new(Founding::new(archive, inherited.as_ref(), &settings, &clock)?)),
        };
        let signers = past.signers(archive, start.purpose)?;
        if let Past::Live { catalog, .. } = &past {
            archive.demand_vouched(catalog)?;
            archive.demand_understood(catalog.generation())?;
        }

        let stage = match store.directory() {
            _ if lock.is_none() => Stage::rehearsal()?,
            Some(root) if disk == Disk::Full => Stage::unmade(root),
            _ => Stage::of(store)?,
        };
        Ok(Self {
            archive,
            start,
            base: past.generation(archive),
            report: Report::new(past.fingerprint()),
            past,
            inherited,
            signers,
            succession: None,
            now: clock.stamp(),
            clock,
            disk,
            settings,
            templates: None,
            names: Vec::new(),
            spool: output::spool(),
            texts: Sorter::default(),
            pool: Vec::new(),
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
        let had = self.names.iter().filter(|name| !name.before.is_empty()).count();
        let will_have = self.names.iter().filter(|name| !name.after.is_empty()).count();
        (self.base.name_count() + will_have as u64).saturating_sub(had as u64)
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

fn read_live(archive: &Archive) -> Result<Option<Live>, IndexError> {
    let timestamp = archive.store.get_tagged(&layout::fixed(layout::TIMESTAMP), tuf::MAX_FILE)?;
    match timestamp {
        // The tag is read before the catalog, so a commit between the two reads makes ours fail.
        Some((_, tag)) => Ok(Some(Live { catalog: Box::new(archive.open()?), tag })),
        None => Ok(None),
    }
}
