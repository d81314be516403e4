//! Works out what an unfinished writer has left wrong. Putting it right is part of the next commit, which also
//! ends any claim that the other writer still has on the timestamp.

use jibyard_catalog::{DerivedFile, Generation, layout};
use jibyard_meta::RelativePath;
use jibyard_store::in_parallel;

use crate::{IndexError, Observer, journal::Journal, output::Damage};

/// A derived file that may not be as its output lists it.
struct Suspect<'a> {
    output: &'a str,
    file: DerivedFile,
}

/// Compares derived files with what `live` says of them: those that `journal` names, or `everything`.
pub(crate) fn survey(
    live: &Generation,
    journal: Option<&Journal>,
    everything: bool,
    observer: &dyn Observer,
) -> Result<Damage, IndexError> {
    let mut damage = Damage::default();
    let named = journal.map_or(&[][..], |journal| &journal.derived);
    let mut suspects = look_up(live, named, &mut damage)?;

    if everything || journal.is_some_and(|journal| journal.everything) {
        for output in live.outputs().keys() {
            suspects.extend(live.derived_files(output)?.into_iter().map(|file| Suspect { output, file }));
        }
    }
    if suspects.is_empty() {
        return Ok(damage);
    }

    observer.step("checking derived files", Some(suspects.len()));
    let intact = in_parallel(live.source().concurrency(), &suspects, |Suspect { file, .. }| {
        observer.advance();
        live.source().is_intact(&file.path, &file.content)
    })?;
    for (suspect, is_intact) in suspects.iter().zip(intact) {
        if !is_intact {
            damage.add(suspect.output, &suspect.file.path);
        }
    }
    Ok(damage)
}

/// What the outputs list at `paths`. Those at which they list nothing become the strays of `damage`.
fn look_up<'a>(
    live: &'a Generation,
    paths: &[RelativePath],
    damage: &mut Damage,
) -> Result<Vec<Suspect<'a>>, IndexError> {
    let mut suspects = Vec::new();
    let mut is_listed = vec![false; paths.len()];
    for output in live.outputs().keys() {
        for (index, file) in live.derived_files_at(output, paths)?.into_iter().enumerate() {
            let Some(file) = file else { continue };
            is_listed[index] = file.path == paths[index];
            if !is_listed[index] {
                // Where case does not count, deleting the old spelling takes this file too.
                damage.add(output, &file.path);
            }
            suspects.push(Suspect { output, file });
        }
    }

    for (path, is_listed) in paths.iter().zip(is_listed) {
        // The journal is not signed, so it must not be able to have trust files deleted.
        if !is_listed && !layout::is_trust_or_catalog(path) {
            damage.strays.push(path.clone());
        }
    }
    Ok(suspects)
}

/// Those of `strays`, and of the journal's pool files, that `next` knows nothing of.
pub(crate) fn orphans(
    next: &Generation,
    journal: Option<&Journal>,
    strays: Vec<RelativePath>,
) -> Result<Vec<RelativePath>, IndexError> {
    let journaled = journal.iter().flat_map(|journal| &journal.pool);
    let mut paths = strays;
    paths.extend(journaled.filter(|path| may_be_package(path)).cloned());
    paths.sort_unstable();
    paths.dedup();

    // A package has texts for as long as the archive has it, and an empty entry ever after.
    let keys: Vec<_> = paths.iter().map(DerivedFile::key).collect();
    let mut texts = next.table(layout::TEXTS).lines_of(&keys)?.into_iter();
    paths.retain(|_| texts.next().is_some_and(|line| line.is_empty()));
    Ok(paths)
}

fn may_be_package(path: &RelativePath) -> bool {
    layout::pool_folders().any(|folder| layout::is_below(path, folder)) && !path.as_str().ends_with(".info")
}
