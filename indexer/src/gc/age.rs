//! How old an archive's files are.
//!
//! A file's own time says when it reached this place. That is what a client of this place cares about, also on a
//! mirror that syncs long after the origin has moved on. But a `git clone` or a `cp -r` makes every file new. So where
//! the files' times do not show that a generation arrived by itself, its age is taken from the signed history.

use std::{
    collections::{HashMap, HashSet},
    time::SystemTime,
};

use jibyard_catalog::{Catalog, CatalogError, Generation, ObjectRef, Period, Walk, layout};
use jibyard_meta::RelativePath;
use jibyard_store::Entry;
use jiff::Timestamp;

use super::releases::Releases;

pub(super) struct Ages {
    /// `None` if there is no grace, so that every file is old.
    cutoff: Option<Timestamp>,
    /// Files that look new, and that the history shows to be old.
    known_old: HashSet<RelativePath>,
}

/// A generation whose head is stored here.
struct Stored<'a> {
    number: u64,
    head: ObjectRef,
    file: &'a Entry,
}

impl Ages {
    /// `objects` are the files in `catalog/`.
    pub(super) fn new(
        catalog: &Catalog,
        objects: &[Entry],
        releases: &Releases,
        grace: Period,
    ) -> Result<Self, CatalogError> {
        let cutoff = (grace != Period::default()).then(|| grace.before(Timestamp::now()));
        let mut ages = Self { cutoff, known_old: HashSet::new() };
        if let Some(cutoff) = cutoff {
            ages.consult_history(catalog, objects, releases, cutoff)?;
        }
        Ok(ages)
    }

    /// Whether the grace has passed since `file` was written.
    pub(super) fn is_old(&self, file: &Entry) -> bool {
        self.cutoff.is_none_or(|cutoff| file.modified <= SystemTime::from(cutoff))
            || self.known_old.contains(&file.path)
    }

    /// Finds the latest generation that was copied here, and committed before `cutoff`.
    fn consult_history(
        &mut self,
        catalog: &Catalog,
        objects: &[Entry],
        releases: &Releases,
        cutoff: Timestamp,
    ) -> Result<(), CatalogError> {
        let live = catalog.generation();
        let stored = stored_generations(catalog, objects)?;
        for (index, pair) in stored.windows(2).enumerate() {
            let [generation, previous] = pair else { continue };
            let Some(event) = live.event(generation.number)? else { continue };
            let committed = event.committed_by.unwrap_or(event.time);
            if committed > cutoff || arrived_by_itself(generation, previous, releases) {
                continue;
            }

            let first_release = releases.naming(&generation.head).next().unwrap_or_default();
            self.known_old.extend(first_release.iter().chain([generation.file]).map(|file| file.path.clone()));
            self.add_all_of(live, &stored[index + 1..]);
            break;
        }
        Ok(())
    }

    /// What cannot be read is left to its own time.
    fn add_all_of(&mut self, live: &Generation, replaced: &[Stored<'_>]) {
        let mut walk = Walk::default();
        for Stored { head, file, .. } in replaced {
            self.known_old.insert(file.path.clone());
            let Ok(generation) = Generation::load(live.source().clone(), head) else { continue };
            for table in generation.table_names() {
                walk.over(&generation.table(table), |_| Ok(Vec::<()>::new()));
            }
        }
        self.known_old.extend(walk.nodes.iter().chain(&walk.long_values).map(ObjectRef::path));
    }
}

/// From the live one back.
fn stored_generations<'a>(catalog: &Catalog, objects: &'a [Entry]) -> Result<Vec<Stored<'a>>, CatalogError> {
    let heads = objects.iter().filter(|file| super::is_head(&file.path));
    let mut heads: HashMap<_, _> = heads.map(|file| (&file.path, file)).collect();
    let live = catalog.generation();

    let mut stored = Vec::new();
    let mut head = Some(catalog.head());
    for number in (1..=live.number()).rev() {
        let Some(current) = head.filter(|_| !heads.is_empty()) else { break };
        if let Some(file) = heads.remove(&layout::head_path(&current.digest)) {
            stored.push(Stored { number, head: current, file });
        }
        head = live.event(number)?.and_then(|event| event.previous);
    }
    Ok(stored)
}

/// A commit, or a mirror's sync, writes a head and its signatures after all those of the generation before. A copy
/// goes folder by folder, and so writes both heads before, or after, both sets of signatures.
fn arrived_by_itself(generation: &Stored<'_>, previous: &Stored<'_>, releases: &Releases) -> bool {
    let times = |it: &Stored<'_>| -> Vec<SystemTime> {
        releases.naming(&it.head).flatten().chain([it.file]).map(|file| file.modified).collect()
    };
    times(previous).into_iter().max() < times(generation).into_iter().min()
}
