//! Derived files that never change, such as aliases. They outlast the indexes that pointed to them.

use jibyard_catalog::{DerivedFile, Generation, ObjectRef, Walk, layout};
use jibyard_store::{Entry, WriteStore, in_parallel};

use crate::{IndexError, output::waits_for_gc};

/// Those that only the generations with the `doomed` heads list. `walk` has been over all of `recent`.
pub(super) fn files(
    store: &dyn WriteStore,
    recent: &[(ObjectRef, Generation)],
    doomed: &[Entry],
    walk: &mut Walk,
) -> Result<Vec<Entry>, IndexError> {
    let Some((_, live)) = recent.first() else { return Ok(Vec::new()) };
    let source = live.source();
    let load = |head: &Entry| {
        let digest = head.path.file_name().trim_end_matches(".catalog.json").parse().ok()?;
        // A head that was never committed may be torn, and has no files.
        Generation::load(source.clone(), &ObjectRef { digest, size: head.size }).ok()
    };
    let old: Vec<_> = doomed.iter().filter_map(load).collect();

    let mut unlisted = Vec::new();
    for output in jibyard_ecosystems::ALL.iter().filter_map(|ecosystem| Some(ecosystem.index()?.name())) {
        let mut files: Vec<DerivedFile> = Vec::new();
        for generation in &old {
            let parse = |leaf: &str| leaf.lines().map(|line| DerivedFile::from_line(line, source)).collect();
            let listed = walk.over(&generation.table(&layout::files_table(output)), parse);
            files.extend(listed.into_iter().filter(|file: &DerivedFile| waits_for_gc(&file.path)));
        }
        files.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        files.dedup_by(|a, b| a.path == b.path);

        for (_, generation) in recent {
            let paths: Vec<_> = files.iter().map(|file| file.path.clone()).collect();
            let mut listed = generation.derived_files_at(output, &paths)?.into_iter();
            files.retain(|_| listed.next().flatten().is_none());
        }
        unlisted.extend(files);
    }

    let found = in_parallel(store.concurrency(), &unlisted, |file| {
        store.stat(&file.path).map(|entry| entry.filter(|entry| entry.size == file.content.size))
    })?;
    Ok(found.into_iter().flatten().collect())
}
