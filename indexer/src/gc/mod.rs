//! Deletes the files that no recent generation needs.
//!
//! A generation is *recent* if it is live, or was until less than the grace period ago.

mod age;
mod releases;
mod superseded;

use std::collections::{HashMap, HashSet};

use jibyard_catalog::{Catalog, CatalogError, Generation, ObjectRef, Period, Walk, layout};
use jibyard_meta::{Digest, RelativePath};
use jibyard_store::{Entry, in_parallel};

use self::{
    age::Ages,
    releases::{Releases, Sorted},
};
use crate::{Archive, IndexError, journal::Journal};

/// What [`gc`] deleted or, in a dry run, would delete.
#[derive(Debug)]
#[non_exhaustive]
pub struct Collection {
    /// The files, with their sizes.
    pub deleted: Vec<(RelativePath, u64)>,
    /// The oldest generation that is still whole.
    pub oldest_generation: u64,
}

/// Deletes what only generations replaced more than `grace` ago refer to, and what interrupted writers have left.
/// It needs no key, and deletes nothing that `jib` did not write.
pub fn gc(archive: &Archive, grace: Period) -> Result<Collection, IndexError> {
    let (store, observer) = (archive.store.as_ref(), archive.observer.as_ref());
    archive.demand_existing()?;
    if Journal::read(store)?.is_some_and(|journal| !journal.mirroring) && !archive.options.dry_run {
        archive.settle();
    }
    let lock = archive.lock()?;
    let catalog = archive.open()?;
    archive.demand_understood(catalog.generation())?;

    observer.step("looking for unused files", None);
    let list = |folder: &str| store.list(Some(&layout::fixed(folder)));
    let objects = list("catalog")?;
    let releases = Releases::read(store, catalog.trusted().version())?;
    let ages = Ages::new(&catalog, &objects, &releases, grace)?;
    let is_old = |entry: &Entry| ages.is_old(entry);
    let Sorted { mut doomed, named } = releases.sort(is_old);
    let recent = recent_generations(&catalog, &objects, &named, is_old)?;
    let mut walk = Walk::default();
    let (needed, unused_pool) = reach(&recent, &mut walk)?;

    let unused =
        objects.into_iter().filter(|entry| is_object(&entry.path) && !needed.contains(&entry.path) && is_old(entry));
    let (heads, nodes): (Vec<_>, Vec<_>) = unused.partition(|entry| is_head(&entry.path));
    // Only the heads lead to these, so they go before them.
    doomed.extend(superseded::files(store, &recent, &heads, &mut walk)?);
    // Heads go before the rest, so that no generation can be found that cannot be brought back.
    doomed.extend(heads);
    let mut rest = nodes;
    for folder in layout::pool_folders().filter(|_| !unused_pool.is_empty()) {
        rest.extend(list(folder)?.into_iter().filter(|entry| unused_pool.contains(&entry.path)));
    }
    if let Some(lock) = &lock {
        observer.step("deleting", Some(doomed.len() + rest.len()));
        for batch in doomed.chunks(1000).chain(rest.chunks(1000)) {
            lock.check()?;
            in_parallel(store.concurrency(), batch, |entry| {
                store.delete(&entry.path).inspect(|()| observer.advance())
            })?;
        }
    }
    let mut deleted: Vec<_> = doomed.into_iter().chain(rest).map(|entry| (entry.path, entry.size)).collect();
    deleted.sort();
    Ok(Collection { deleted, oldest_generation: recent.last().map_or(0, |(_, oldest)| oldest.number()) })
}

/// From the live one back. A mirror may never have had some of them. A head can be much older than its commit, if an
/// interrupted writer or a copy brought it, so those that are `named` by a release which stays count too.
fn recent_generations(
    catalog: &Catalog,
    objects: &[Entry],
    named: &HashSet<Digest>,
    is_old: impl Fn(&Entry) -> bool,
) -> Result<Vec<(ObjectRef, Generation)>, CatalogError> {
    let stored: HashMap<_, _> = objects.iter().map(|entry| (&entry.path, entry)).collect();
    let entry = |head: &ObjectRef| stored.get(&layout::head_path(&head.digest)).copied();
    let live = catalog.generation();
    let mut recent = vec![(catalog.head(), live.clone())];
    for number in (2..=live.number()).rev() {
        let previous = live.event(number)?.and_then(|event| event.previous);
        let is_named = previous.is_some_and(|head| named.contains(&head.digest));
        if !is_named && recent.last().and_then(|(successor, _)| entry(successor)).is_some_and(&is_old) {
            break;
        }
        if let Some(head) = previous.filter(|head| entry(head).is_some()) {
            recent.push((head, Generation::load(live.source().clone(), &head)?));
        }
    }
    Ok(recent)
}

/// The catalog files of `recent`, and the pool files of removed packages that none of them has.
fn reach(
    recent: &[(ObjectRef, Generation)],
    walk: &mut Walk,
) -> Result<(HashSet<RelativePath>, HashSet<RelativePath>), CatalogError> {
    let Some((_, live)) = recent.first() else { return Ok(Default::default()) };
    let locations = |leaf: &str| Ok(live.parse_records(leaf)?.into_iter().map(|record| record.location).collect());
    let mut unused: HashSet<_> = live.table(layout::REMOVED).scan(|leaf| locations(&leaf))?.into_iter().collect();
    // Records come first, since a leaf that two tables share is read once.
    for (_, generation) in recent {
        let has_unused = !unused.is_empty();
        let used = walk
            .over(&generation.table(layout::RECORDS), |leaf| if has_unused { locations(leaf) } else { Ok(Vec::new()) });
        used.iter().for_each(|location| _ = unused.remove(location));
    }
    for (_, generation) in recent {
        generation.table_names().for_each(|name| drop(walk.over(&generation.table(name), |_| Ok(Vec::<()>::new()))));
    }
    // What an unreadable node refers to is unknown, so nothing is safe to delete.
    if let Some((_, failure)) = walk.failures.pop() {
        return Err(failure);
    }
    let heads = recent.iter().map(|(head, _)| layout::head_path(&head.digest));
    Ok((walk.nodes.iter().chain(&walk.long_values).map(ObjectRef::path).chain(heads).collect(), unused))
}

fn is_object(path: &RelativePath) -> bool {
    let Ok(digest) = path.file_name().trim_end_matches(".catalog.json").parse::<Digest>() else { return false };
    *path == layout::head_path(&digest) || *path == ObjectRef { digest, size: 0 }.path()
}

fn is_head(path: &RelativePath) -> bool {
    path.as_str().ends_with(".catalog.json")
}
