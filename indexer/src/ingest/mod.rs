//! From what the user named to packages that are checked, staged and ready to be recorded.
//!
//! `discover` finds files and folders, `intake` reads each one, `admit` compares it with the archive and stages it,
//! `rivals` compares the packages with each other, and `record` enters those that are left in the transaction.

mod admit;
mod conflict;
mod discover;
mod intake;
mod known;
mod left_out;
mod options;
mod ownership;
mod passed_over;
mod provenance;
mod record;
mod releases;
mod rivals;

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use jibyard_catalog::ObjectRef;
use jibyard_meta::{Digest, Identity, Metadata, PackageName, RelativePath};
use jibyard_store::Kept;
use rayon::prelude::*;

pub(crate) use self::{discover::discover, options::fit_facet_depth};
use self::{
    discover::{Discovery, Found},
    intake::{Intake, Taken},
};
pub use self::{left_out::LeftOut, options::PublishOptions, provenance::Provenance};
use crate::{IndexError, Rejection, transaction::Transaction};

/// How many packages' outcomes are gathered at a time.
const BATCH: usize = 1 << 16;

/// A package to be recorded. Its record is kept as text, which takes a tenth of the memory.
pub(crate) struct Incoming<'a> {
    source: &'a Path,
    pub(crate) identity: Identity,
    pub(crate) location: RelativePath,
    /// Its record, with a newline.
    pub(crate) line: Kept,
    /// Its line in the table of texts.
    pub(crate) texts: Kept,
    pub(crate) file: ObjectRef,
    content: Digest,
    provides: Box<[PackageName]>,
    is_signed: bool,
    /// Whether the archive has, or once had, this identity.
    is_known: bool,
    /// Whether it comes from a [`Found::Guess`].
    is_guess: bool,
    /// Its metadata, if it is a release of another ecosystem.
    release: Option<Box<Metadata>>,
    bytes: Bytes,
}

/// Boxed, so that gathering and sorting a large batch moves pointers and makes no second copy of it.
pub(crate) type Batch<'a> = Vec<Box<Incoming<'a>>>;

/// Where an incoming package's file is.
enum Bytes {
    /// On the stage, at its location.
    Staged,
    /// In a spare file of the stage.
    Spare(PathBuf),
    /// At its source only: the pool has it already, or this is a dry run.
    Unneeded,
}

impl Incoming<'_> {
    pub(crate) fn is_staged(&self) -> bool {
        !matches!(self.bytes, Bytes::Unneeded)
    }
}

/// What reading gave, before the packages are compared with each other.
#[derive(Default)]
struct Readings<'a> {
    packages: Batch<'a>,
    unchanged: usize,
    rejections: Vec<Rejection>,
    packed_folders: Vec<PathBuf>,
}

/// Reads, checks and stages every package. The result is in the catalog's order.
pub(crate) fn ingest<'a>(
    transaction: &mut Transaction<'_>,
    discovery: &'a Discovery,
    options: &PublishOptions,
) -> Result<Batch<'a>, IndexError> {
    transaction.expect_files(discovery.found.len());
    let Readings { packages, unchanged, mut rejections, packed_folders } =
        read_all(transaction, &discovery.found, options)?;
    if !packed_folders.is_empty() {
        return Err(IndexError::PackedFolders(packed_folders));
    }
    let packages = rivals::settle(transaction, options, packages, &mut rejections)?;
    let left_out = leave_out_guesses(discovery, &mut rejections)?;

    for rejection in &mut rejections {
        rejection.relabel(&options.provenance);
    }
    rejections.sort_by(|a, b| a.source.cmp(&b.source));
    let has_good_ones = !packages.is_empty() || unchanged > 0;
    let may_go_on = rejections.is_empty() || (options.skip_invalid && has_good_ones);
    if !may_go_on {
        return Err(IndexError::Rejected(rejections));
    }

    transaction.report.unchanged = unchanged;
    transaction.report.skipped = rejections;
    transaction.report.left_out = left_out.into_iter().map(|it| it.relabelled(&options.provenance)).collect();
    Ok(packages)
}

/// Takes in all that was `found`, on all cores.
fn read_all<'a>(
    transaction: &Transaction<'_>,
    found: &'a [Found],
    options: &PublishOptions,
) -> Result<Readings<'a>, IndexError> {
    let observer = &transaction.archive.observer;
    observer.step("reading packages", Some(found.len()));
    let intake = Intake::new(transaction, options)?;

    let mut readings = Readings { packages: Vec::with_capacity(found.len()), ..Readings::default() };
    for batch in found.chunks(BATCH) {
        let outcomes = batch.par_iter().map(|found| intake.take(found).inspect(|_| observer.advance()));
        for taken in outcomes.collect::<Result<Vec<_>, _>>()? {
            match taken {
                Taken::New(package) => readings.packages.push(package),
                Taken::Unchanged => readings.unchanged += 1,
                Taken::Refused(rejection) => readings.rejections.push(rejection),
                Taken::PackedFolder(file) => readings.packed_folders.push(file.to_owned()),
            }
        }
    }
    Ok(readings)
}

/// All that is left out: what the search passed over, and the guesses, which it takes out of `rejections`. Fails if a
/// source is then left with nothing.
fn leave_out_guesses(discovery: &Discovery, rejections: &mut Vec<Rejection>) -> Result<Vec<LeftOut>, IndexError> {
    let mut guesses: HashSet<&Path> = discovery.found.iter().filter(|it| it.is_guess()).map(Found::path).collect();
    // A file that the user has also named is no mere guess.
    for found in discovery.found.iter().filter(|found| matches!(found, Found::Named(_))) {
        guesses.remove(found.path());
    }

    let mut left_out = discovery.left_out.clone();
    let refused = rejections.extract_if(.., |rejection| guesses.contains(rejection.source()));
    left_out.extend(refused.map(|rejection| LeftOut::of_rejection(&rejection)));
    left_out.sort();
    left_out.dedup();

    let gone: HashSet<&Path> = left_out.iter().map(LeftOut::source).collect();
    for (source, range) in &discovery.doubtful {
        if discovery.found[range.clone()].iter().all(|found| gone.contains(found.path())) {
            return Err(discover::no_packages(source, &left_out));
        }
    }
    Ok(left_out)
}
