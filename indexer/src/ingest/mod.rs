//! From what the user named to packages that are checked, staged and ready to be recorded.

mod discover;
mod intake;
mod options;
mod ownership;
mod provenance;
mod record;
mod releases;
mod rivals;

use std::path::{Path, PathBuf};

use jibyard_catalog::ObjectRef;
use jibyard_meta::{Digest, Identity, Metadata, PackageName, RelativePath};
use jibyard_store::Kept;
use rayon::prelude::*;

use self::intake::{Intake, Taken};
pub(crate) use self::{
    discover::{Found, discover},
    options::fit_facet_depth,
};
pub use self::{options::PublishOptions, provenance::Provenance};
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

/// Reads, checks and stages every package, on all cores. The result is in the catalog's order.
pub(crate) fn ingest<'a>(
    transaction: &mut Transaction<'_>,
    found: &'a [Found],
    options: &PublishOptions,
) -> Result<Batch<'a>, IndexError> {
    transaction.expect_files(found.len());
    let observer = &transaction.archive.observer;
    observer.step("reading packages", Some(found.len()));
    let intake = Intake::new(transaction, options)?;
    let (mut packages, mut rejections, mut unchanged) = (Vec::with_capacity(found.len()), Vec::new(), 0);
    for batch in found.chunks(BATCH) {
        let taken = batch.par_iter().map(|found| intake.take(found).inspect(|_| observer.advance()));
        for taken in taken.collect::<Result<Vec<_>, _>>()? {
            match taken {
                Taken::New(package) => packages.push(package),
                Taken::Unchanged => unchanged += 1,
                Taken::Refused(rejection) => rejections.push(rejection),
            }
        }
    }
    let packages = rivals::settle(transaction, options, packages, &mut rejections)?;
    rejections.iter_mut().for_each(|rejection| rejection.relabel(&options.provenance));
    rejections.sort_by(|a, b| a.source.cmp(&b.source));
    if !rejections.is_empty() && (!options.skip_invalid || (packages.is_empty() && unchanged == 0)) {
        return Err(IndexError::Rejected(rejections));
    }
    (transaction.report.unchanged, transaction.report.skipped) = (unchanged, rejections);
    Ok(packages)
}

/// The lines of a message that say where two package files differ.
fn differences(a: &Path, b: &Path) -> String {
    const MOST: usize = 10;
    match jibyard_archive::changed_paths(a, b) {
        Ok(paths) if paths.is_empty() => "\n  the files are the same, but were packed in another order or mode".into(),
        Ok(paths) => {
            let more = paths.len().checked_sub(MOST + 1).map(|more| format!("\n  and {} more", more + 1));
            paths.iter().take(MOST).map(|path| format!("\n  changed: {path}")).chain(more).collect()
        }
        Err(_) => String::new(),
    }
}
