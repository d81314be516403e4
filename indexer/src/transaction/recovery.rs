//! Works out what an unfinished writer has left wrong. Putting it right is part of the next commit, which also
//! ends any claim that the other writer still has on the timestamp.

use jibyard_catalog::{CatalogError, DerivedFile, Generation, layout};
use jibyard_meta::RelativePath;
use jibyard_store::in_parallel;

use super::are_pool_paths;
use crate::{IndexError, Observer, journal::Journal, output::Damage};

/// Compares derived files with what `live` says of them: those that `journal` names, or `everything`.
pub(crate) fn survey(
    live: &Generation,
    journal: Option<&Journal>,
    everything: bool,
    observer: &dyn Observer,
) -> Result<Damage, IndexError> {
    let mut damage = Damage::default();
    let mut suspects = Vec::new();
    let named = journal.map_or(&[][..], |journal| &journal.derived);
    let mut is_listed = vec![false; named.len()];
    for output in live.outputs().keys() {
        for (index, listed) in live.derived_files_at(output, named)?.into_iter().enumerate() {
            let Some(listed) = listed else { continue };
            is_listed[index] = listed.path == named[index];
            if !is_listed[index] {
                // Where case does not count, deleting the old spelling takes this file too.
                damage.add(output, &listed.path);
            }
            suspects.push((output, listed));
        }
        if everything || journal.is_some_and(|journal| journal.everything) {
            suspects.extend(live.derived_files(output)?.into_iter().map(|file| (output, file)));
        }
    }
    if !suspects.is_empty() {
        observer.step("checking derived files", Some(suspects.len()));
    }
    let is_intact = |(_, DerivedFile { path, content }): &(&String, DerivedFile)| {
        observer.advance();
        live.source().is_intact(path, content)
    };
    let intact: Result<_, CatalogError> = in_parallel(live.source().concurrency(), &suspects, is_intact);
    suspects
        .iter()
        .zip(intact?)
        .filter(|(_, intact)| !intact)
        .for_each(|((output, file), _)| damage.add(output, &file.path));
    let unlisted = named.iter().zip(is_listed).filter(|(_, is_listed)| !is_listed).map(|(path, _)| path);
    damage.strays = unlisted.filter(|path| !layout::is_trust_or_catalog(path)).cloned().collect();
    Ok(damage)
}

/// Those of `strays`, and of the journal's pool files, that `next` knows nothing of.
pub(crate) fn orphans(
    next: &Generation,
    journal: Option<&Journal>,
    mut strays: Vec<RelativePath>,
) -> Result<Vec<RelativePath>, IndexError> {
    let pool = journal.iter().flat_map(|journal| &journal.pool);
    let is_in_pool = |path: &str| {
        layout::POOL_FOLDERS.iter().any(|folder| path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/')))
    };
    strays.extend(pool.filter(|path| is_in_pool(path.as_str()) && !path.as_str().ends_with(".info")).cloned());
    strays.sort_unstable();
    strays.dedup();
    let is_package = are_pool_paths(next, &strays)?;
    Ok(strays.into_iter().zip(is_package).filter(|(_, is_package)| !is_package).map(|(path, _)| path).collect())
}
