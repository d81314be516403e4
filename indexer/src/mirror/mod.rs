//! Copies an archive's live generation to another store, with no key.
//!
//! The *origin* is read as a client reads it. The *copy* is changed as a publisher changes an archive: under its lock,
//! with a journal, and with the timestamp as the commit. What the copy no longer needs is left for `gc`.

pub(crate) mod aliases;
mod copy;
pub(crate) mod partial;
mod plan;
mod transfer;

use std::{sync::Arc, thread, time::Duration};

use jibyard_catalog::{Catalog, CatalogError, Generation, OpenError};
use jibyard_meta::{Record, RelativePath};
use jibyard_signer::Fingerprint;
use jibyard_store::{Lock, WriteStore};

use self::{copy::Copy, partial::Holding, plan::Plan, transfer::Transfer};
use crate::{
    IndexError, Observer,
    archive::take_lock,
    journal::Journal,
    landing::{Landing, LandingTarget},
    rights,
    stage::Stage,
};

/// How often a sync starts again because the origin has moved on.
const MAX_GENERATIONS: u32 = 20;
/// How often one generation is asked for again. Its publisher may still be replacing derived files.
const RETRIES: u32 = 2;
/// The same, while the origin's journal shows that it is. The pauses add up to 51 seconds.
const RETRIES_WHILE_UNSETTLED: u32 = 9;
const FIRST_PAUSE: Duration = Duration::from_millis(100);

type Chooser = dyn Fn(&Generation) -> Result<Vec<Record>, CatalogError>;

/// The packages whose pool files a partial mirror holds.
pub struct Subset {
    description: String,
    choose: Box<Chooser>,
}

impl Subset {
    /// The records that `choose` picks from each generation. `description` tells people what they are.
    pub fn new(
        description: impl Into<String>,
        choose: impl Fn(&Generation) -> Result<Vec<Record>, CatalogError> + 'static,
    ) -> Self {
        Self { description: description.into(), choose: Box::new(choose) }
    }
}

/// How to mirror. Start from `default()`.
#[derive(Default)]
#[non_exhaustive]
pub struct MirrorOptions {
    /// Which pool files to hold, if not all.
    pub only: Option<Subset>,
    /// Checks every file of the copy, and not only what has changed.
    pub repair: bool,
    /// Works out the change, and writes nothing.
    pub dry_run: bool,
}

/// What [`mirror`] did or, in a dry run, would do.
#[derive(Debug)]
#[non_exhaustive]
pub struct Mirrored {
    /// What the archive is.
    pub fingerprint: Fingerprint,
    /// The generation that the copy had, if it had a readable one.
    pub previous: Option<u64>,
    /// The generation that it has now.
    pub generation: u64,
    /// How many records that has.
    pub packages: u64,
    /// How many of their pool files the copy holds.
    pub held: u64,
    /// How many files were written.
    pub files: usize,
    /// Their size.
    pub bytes: u64,
    /// How many files were deleted.
    pub deleted: usize,
    /// Whether anything was written.
    pub changed: bool,
}

/// Brings `destination` to the generation that `open_origin` gives, which is asked again if that moves on meanwhile.
/// Until the commit, the copy's clients see its old generation. What an interrupted run has stored is not fetched again.
pub fn mirror(
    open_origin: &dyn Fn() -> Result<Catalog, OpenError>,
    destination: &Arc<dyn WriteStore>,
    options: &MirrorOptions,
    observer: &dyn Observer,
) -> Result<Mirrored, IndexError> {
    let lock = (!options.dry_run).then(|| take_lock(destination.as_ref(), observer)).transpose()?;
    let mut origin = open_origin()?;
    let mut job = Job {
        copy: Copy::read(destination, &origin, options.repair)?,
        transfer: Transfer::default(),
        stage: if lock.is_some() { Stage::of(destination.as_ref())? } else { Stage::rehearsal()? },
        lock: lock.as_deref(),
        options,
        observer,
    };
    let (mut generations, mut retries) = (1, 0);
    loop {
        let result = job.attempt(&origin);
        let fault = match result {
            Err(IndexError::Catalog(fault)) if fault.is_verdict() || fault.is_absent() => fault,
            result => {
                origin.generation().source().warnings().iter().for_each(|warning| observer.warn(warning));
                return result;
            }
        };
        let latest = open_origin()?;
        let source = latest.generation().source();
        let patience = if source.has(&Journal::path()) { RETRIES_WHILE_UNSETTLED } else { RETRIES };
        if latest.head() != origin.head() && generations < MAX_GENERATIONS {
            observer
                .note(&format!("the origin has moved on to generation {}; following", latest.generation().number()));
            (generations, retries) = (generations + 1, 0);
        } else if retries < patience {
            thread::sleep(FIRST_PAUSE * 2_u32.pow(retries));
            retries += 1;
        } else {
            let cause = fault.to_string().lines().next().unwrap_or_default().to_owned();
            return Err(IndexError::Uncopyable { address: source.address().to_owned(), cause });
        }
        origin = latest;
    }
}

/// What lasts from one attempt to the next.
struct Job<'a> {
    copy: Copy,
    transfer: Transfer,
    stage: Stage,
    /// `None` in a dry run.
    lock: Option<&'a dyn Lock>,
    options: &'a MirrorOptions,
    observer: &'a dyn Observer,
}

impl Job<'_> {
    fn attempt(&mut self, origin: &Catalog) -> Result<Mirrored, IndexError> {
        let (early_roots, mut landing) = self.copy.trust_files(origin)?;
        let generation = origin.generation();
        self.observer.step("comparing", None);
        let mut plan = Plan::new(generation, &self.copy, self.options)?;
        self.transfer.drop_what_is_there(&mut plan, &self.copy, self.observer)?;
        self.copy.demand_no_foreign_file(generation, &plan, self.observer)?;
        let mended = match &self.copy.catalog {
            Some(_) if self.options.repair => {
                rights::mend(self.copy.store.as_ref(), generation, self.lock.is_some(), self.observer)?
            }
            _ => 0,
        };
        if self.options.repair && self.lock.is_some() {
            self.copy.store.mend_twins()?;
        }
        if mended > 0 {
            self.observer
                .note(&format!("files and folders that need the mode and owner of the mirror's folder: {mended}"));
        }

        let is_new_timestamp = self.copy.timestamp.as_ref().is_none_or(|(bytes, _)| *bytes != landing.timestamp);
        let roots = early_roots.iter().chain(&landing.roots).map(|root| root.bytes.len());
        let small = landing.objects.iter().map(|(_, bytes)| bytes.len()).chain(roots);
        let small = small.chain(is_new_timestamp.then_some(landing.timestamp.len())).map(|size| size as u64);
        let planned = plan.immutable.iter().chain(&plan.derived).map(|file| file.content.size);
        let sizes: Vec<_> = small.chain(planned).chain(self.transfer.sizes_stored()).collect();
        let is_unfinished = self.copy.journal.is_some();
        let report = Mirrored {
            fingerprint: origin.trusted().current_fingerprint(),
            previous: self.copy.catalog.as_ref().map(|catalog| catalog.generation().number()),
            generation: generation.number(),
            packages: generation.package_count(),
            held: plan.holding.as_ref().map_or(generation.package_count(), |holding| holding.pool.len() as u64),
            files: sizes.len(),
            bytes: sizes.iter().fold(0, |sum, size| size.saturating_add(sum)),
            deleted: plan.deleted.len(),
            changed: is_unfinished
                || !sizes.is_empty()
                || !plan.deleted.is_empty()
                || plan.holding != self.copy.holding,
        };
        let Some(lock) = self.lock.filter(|_| report.changed) else { return Ok(report) };

        let store = self.copy.store.clone();
        let target = LandingTarget { store: &store, lock, stage: &self.stage, observer: self.observer };
        target.demand_writable(plan.immutable.iter().chain(&plan.derived).map(|file| &file.path), &plan.deleted)?;
        self.copy.announce(&plan, &self.stage)?;
        landing.derived = self.transfer.run(generation.source(), &plan, self.copy.timestamp.is_none(), &target)?;
        landing
            .derived
            .extend(plan.derived.iter().map(|file| &file.path).filter(|path| plan.aliases.contains_key(path)).cloned());
        landing.aliases = std::mem::take(&mut plan.aliases);
        if plan.holding != self.copy.holding {
            Holding::write(plan.holding.as_ref(), target.store.as_ref())?;
        }
        early_roots.iter().try_for_each(|root| target.add_root(root))?;
        let deleted: Vec<RelativePath> = if self.copy.timestamp.is_some() { plan.deleted } else { Vec::new() };
        Landing { inherited: self.copy.journal.take(), deleted, ..landing }.land(&target)?;
        Ok(report)
    }
}
