//! Finds and mends the files of a local archive that its readers, or its next writer, could not use.

use jibyard_catalog::{Generation, layout};
use jibyard_meta::RelativePath;
use jibyard_store::{Barrier, LocalArchive, WriteStore};

use crate::{IndexError, Observer};

/// What to tell the user of `barrier`.
pub(crate) fn problem(barrier: &Barrier) -> String {
    let who = if barrier.stops_readers { "read" } else { "change" };
    format!("not all who may {who} the archive's folder can {who} it ({})", barrier.rights)
}

/// Gives the files of `generation` the rights of the archive's folder where they fall short, and says how many did.
/// Other people's files are left as they are. Without `may_write`, it only counts.
pub(crate) fn mend(
    store: &dyn WriteStore,
    generation: &Generation,
    may_write: bool,
    observer: &dyn Observer,
) -> Result<usize, IndexError> {
    let Some(archive) = store.directory().map(LocalArchive::at).transpose()?.flatten() else { return Ok(0) };
    let barriers = archive.barriers(own_files(store, generation)?.iter());
    if !may_write {
        return Ok(barriers.len());
    }

    let standing = archive.mend(&barriers);
    for barrier in &standing {
        observer.warn(&format!(
            "`{}`: {}\nhint: only its owner, or root, can mend that",
            barrier.path,
            problem(barrier)
        ));
    }
    Ok(barriers.len() - standing.len())
}

fn own_files(store: &dyn WriteStore, generation: &Generation) -> Result<Vec<RelativePath>, IndexError> {
    let locations = |leaf: String| Ok(generation.parse_records(&leaf)?.into_iter().map(|it| it.location).collect());
    let mut files = generation.scan_records(locations)?;
    for output in generation.outputs().keys() {
        files.extend(generation.derived_files(output)?.into_iter().map(|file| file.path));
    }
    for folder in ["catalog", "trust"] {
        files.extend(store.list(Some(&layout::fixed(folder)))?.into_iter().map(|entry| entry.path));
    }
    Ok(files)
}
