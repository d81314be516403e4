//! An archive may share its place with other files, such as a home page or another tool's index. Those are not ours
//! to replace.

use std::collections::{BTreeMap, HashSet};

use jibyard_catalog::{Generation, Source, layout};
use jibyard_meta::RelativePath;
use jibyard_store::{WriteStore, in_parallel};

use crate::IndexError;

/// A file that is where `output` is about to write its first.
pub(crate) struct Foreign {
    pub(crate) path: RelativePath,
    pub(crate) output: String,
}

/// Those of `new`, the derived files that only `next` lists, at which `store` holds something else. `live` is how many
/// packages it has so far.
pub(crate) fn find(
    store: &dyn WriteStore,
    held: &Source,
    next: &Generation,
    new: Vec<&RelativePath>,
    live: u64,
) -> Result<Vec<Foreign>, IndexError> {
    let occupied = occupied(store, new, live)?;
    let mut foreign = Vec::new();
    for output in next.outputs().keys() {
        for file in next.derived_files_at(output, &occupied)?.into_iter().flatten() {
            if !held.is_intact(&file.path, &file.content)? {
                foreign.push(Foreign { path: file.path, output: output.clone() });
            }
        }
    }
    foreign.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(foreign)
}

/// Those of `paths` that hold a file. An empty one, such as `.nojekyll`, has nothing to lose.
fn occupied(store: &dyn WriteStore, paths: Vec<&RelativePath>, live: u64) -> Result<Vec<RelativePath>, IndexError> {
    let mut by_folder = BTreeMap::<Option<&str>, Vec<&RelativePath>>::new();
    for path in paths {
        let folder = path.as_str().split_once('/').map(|(folder, _)| folder);
        by_folder.entry(folder).or_default().push(path);
    }

    let mut found = Vec::new();
    let mut one_by_one = Vec::new();
    for (folder, paths) in by_folder {
        match folder {
            // A listing costs as much as the archive is large, so it is for a change that is larger still.
            Some(folder) if is_cheaper_to_list(paths.len(), live) => {
                let listed = store.list(Some(&layout::fixed(folder)))?;
                let wanted: HashSet<_> = if listed.is_empty() { HashSet::new() } else { paths.into_iter().collect() };
                found.extend(listed.into_iter().filter(|entry| wanted.contains(&entry.path)));
            }
            _ => one_by_one.extend(paths),
        }
    }
    found.extend(in_parallel(store.concurrency(), &one_by_one, |path| store.stat(path))?.into_iter().flatten());

    let mut occupied: Vec<_> = found.into_iter().filter(|entry| entry.size > 0).map(|entry| entry.path).collect();
    // `stat` and `list` pass over links, and a link to a home page is someone's too.
    if let Some(root) = store.directory() {
        occupied.extend(one_by_one.into_iter().filter(|path| root.join(path).is_symlink()).cloned());
    }
    Ok(occupied)
}

fn is_cheaper_to_list(paths: usize, live: u64) -> bool {
    const FEW: u64 = 24;
    paths as u64 > live.max(FEW)
}

/// Fails with the first of `foreign`, after warning of the others, so that one run names them all.
pub(crate) fn refuse(
    foreign: Vec<Foreign>,
    store: &dyn WriteStore,
    observer: &dyn crate::Observer,
    hint_for: impl Fn(&Foreign) -> &'static str,
) -> Result<(), IndexError> {
    let mut foreign = foreign.into_iter();
    let Some(first) = foreign.next() else { return Ok(()) };
    for other in foreign {
        observer.warn(&format!("`{}` is also in the way", other.path));
    }
    Err(IndexError::Occupied { address: store.address().to_owned(), hint: hint_for(&first), path: first.path })
}
