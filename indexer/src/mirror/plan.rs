//! Which files a sync must write and delete. They are found by comparing two generations' tables, so the work
//! follows the change, and neither tree is listed.

use std::collections::{BTreeSet, HashSet};

use jibyard_catalog::{CatalogError, DerivedFile, Generation, ObjectRef, Source, layout};
use jibyard_meta::{Record, RelativePath};

use super::{MirrorOptions, copy::Copy, partial::Holding};
use crate::{IndexError, landing::Aliases, output::waits_for_gc};

pub(super) struct Plan {
    /// Catalog objects, then pool files.
    pub(super) immutable: Vec<DerivedFile>,
    pub(super) derived: Vec<DerivedFile>,
    /// Those of them that need not be fetched.
    pub(super) aliases: Aliases,
    pub(super) deleted: Vec<RelativePath>,
    /// The copy's derived files that the origin has changed or dropped.
    pub(super) lost: HashSet<RelativePath>,
    /// What the copy will hold, if not everything.
    pub(super) holding: Option<Holding>,
}

impl Plan {
    pub(super) fn new(next: &Generation, copy: &Copy, options: &MirrorOptions) -> Result<Self, IndexError> {
        let empty = Generation::empty(copy.source.clone(), next.archive());
        let live = copy.catalog.as_ref().map(|catalog| catalog.generation());
        let base = live.filter(|_| !copy.is_in_doubt).unwrap_or(&empty);
        // A fault in the copy's own tables is not one that asking the origin again can cure.
        let blame = |error: CatalogError| match error.is_about(copy.store.address()) {
            true => copy.damage(&error),
            false => error.into(),
        };
        let mut plan = Self::between(base, next, copy, options).map_err(blame)?;
        if let Some(live) = live.filter(|_| copy.is_in_doubt) {
            // What a damaged table listed is unknown, and stays.
            let lost = derived_changes(live, next).map(|[_, lost]| lost).unwrap_or_default();
            plan.lost.extend(lost.into_iter().map(|file| file.path));
        }
        plan.settle_leftovers(next, copy)?;
        if plan.holding.is_some() || copy.holding.is_some() {
            plan.fit_aliases_to_pool(next)?;
        }
        plan.link_aliases();
        Ok(plan)
    }

    fn between(
        base: &Generation,
        next: &Generation,
        copy: &Copy,
        options: &MirrorOptions,
    ) -> Result<Self, CatalogError> {
        let objects = next.objects_beyond(base)?.into_iter();
        let mut immutable: Vec<_> = objects.map(|content| DerivedFile { path: content.path(), content }).collect();
        let [gained, lost] = changes(base, next, layout::RECORDS, |line, _| next.parse_record(line).map(pool_file))?;
        let had: HashSet<_> = lost.into_iter().map(|file| (file.path, file.content)).collect();
        let gained = gained.into_iter().filter(|file| !had.contains(&(file.path.clone(), file.content)));
        let all = || next.scan_records(|leaf| Ok(next.parse_records(&leaf)?.into_iter().map(pool_file).collect()));

        let (mut holding, mut deleted) = (None, Vec::new());
        if options.only.is_none() && copy.holding.is_none() {
            immutable.extend(gained);
        } else {
            let mut wanted = match &options.only {
                Some(subset) => (subset.choose)(next)?.into_iter().map(pool_file).collect(),
                None => all()?,
            };
            wanted.sort_unstable_by(|a, b| a.path.cmp(&b.path));
            wanted.dedup();
            let paths: BTreeSet<_> = wanted.iter().map(|file| file.path.clone()).collect();
            let held: Vec<_> = match &copy.holding {
                Some(holding) if !holding.is_damaged() && !copy.is_in_doubt => holding.pool.iter().cloned().collect(),
                _ if copy.timestamp.is_none() => Vec::new(),
                _ => all()?.into_iter().map(|file| file.path).collect(),
            };
            deleted.extend(held.into_iter().filter(|path| !paths.contains(path)));
            holding = options.only.as_ref().map(|subset| Holding::new(subset.description.clone(), paths));

            let journaled = copy.journal.iter().flat_map(|journal| &journal.pool).cloned();
            let unsure: HashSet<_> = gained.map(|file| file.path).chain(journaled).collect();
            let is_unlisted = |path| copy.holding.as_ref().is_some_and(|holding| !holding.pool.contains(path));
            immutable
                .extend(wanted.iter().filter(|file| unsure.contains(&file.path) || is_unlisted(&file.path)).cloned());
        }
        let [derived, lost] = derived_changes(base, next)?;
        let lost = lost.into_iter().map(|file| file.path).collect();
        Ok(Self { immutable, derived, aliases: Aliases::new(), deleted, lost, holding })
    }

    /// Lets `next` decide what belongs at each path that may be left over, from the last generation or an
    /// interrupted sync.
    fn settle_leftovers(&mut self, next: &Generation, copy: &Copy) -> Result<(), IndexError> {
        let journaled = copy.journal.iter().flat_map(|journal| journal.pool.iter().chain(&journal.derived));
        let lost = self.lost.iter().filter(|path| !waits_for_gc(path));
        let mut paths: BTreeSet<_> = journaled.chain(lost).cloned().chain(self.deleted.drain(..)).collect();
        self.derived.iter().chain(&self.immutable).for_each(|file| _ = paths.remove(&file.path));
        let mut planned: HashSet<_> = self.derived.iter().map(|file| file.path.clone()).collect();
        let listed: Vec<_> = paths.iter().cloned().collect();
        for output in next.outputs().keys() {
            for file in next.derived_files_at(output, &listed)?.into_iter().flatten() {
                paths.remove(&file.path);
                self.derived.extend(planned.insert(file.path.clone()).then_some(file));
            }
        }
        let paths: Vec<_> = paths.into_iter().filter(|path| !layout::is_trust_or_catalog(path)).collect();
        let keys: Vec<_> = paths.iter().map(DerivedFile::key).collect();
        for (path, texts) in paths.into_iter().zip(next.table(layout::TEXTS).lines_of(&keys)?) {
            // The pool file of a removed package has its grace, and is left for `gc`.
            let is_removed = texts.ends_with("\t{}\n");
            let is_unwanted = self.holding.as_ref().is_some_and(|holding| !holding.pool.contains(&path));
            if texts.is_empty() || (is_unwanted && !is_removed) {
                self.deleted.push(path);
            }
        }
        Ok(())
    }
}

pub(super) fn pool_file(record: Record) -> DerivedFile {
    DerivedFile { content: ObjectRef::of_record(&record), path: record.location }
}

/// The derived files only in `next`, and those only in `base`.
fn derived_changes(base: &Generation, next: &Generation) -> Result<[Vec<DerivedFile>; 2], CatalogError> {
    let tables = base.table_names().chain(next.table_names());
    let tables: BTreeSet<_> = tables.filter(|name| name.starts_with(&layout::files_table(""))).collect();
    let (mut gained, mut lost) = (Vec::new(), Vec::new());
    for table in tables {
        let [more, fewer] = changes(base, next, table, DerivedFile::from_line)?;
        gained.extend(more);
        lost.extend(fewer);
    }
    Ok([gained, lost])
}

/// What `parse` makes of the lines of `table` that only `next` has, and of those that only `base` has.
fn changes(
    base: &Generation,
    next: &Generation,
    table: &str,
    parse: impl Fn(&str, &Source) -> Result<DerivedFile, CatalogError> + Sync,
) -> Result<[Vec<DerivedFile>; 2], CatalogError> {
    let (new, old) = (next.table(table), base.table(table));
    let [gained, lost] = new.compare(&old)?;
    let old_leaves = old.scan_leaves(&lost.leaves, |leaf| Ok(vec![leaf]))?;
    let mut old_lines: HashSet<_> = old_leaves.iter().flat_map(|leaf| leaf.lines()).collect();
    let lines = new.scan_leaves(&gained.leaves, |leaf| {
        let sort = |line| match old_lines.get(line) {
            Some(kept) => Ok((Some(*kept), None)),
            None => Ok((None, Some(parse(line, next.source())?))),
        };
        leaf.lines().map(sort).collect()
    })?;
    let (kept, gained): (Vec<_>, Vec<_>) = lines.into_iter().unzip();
    kept.into_iter().flatten().for_each(|line| _ = old_lines.remove(line));
    let lost = old_lines.into_iter().map(|line| parse(line, base.source())).collect::<Result<_, _>>()?;
    Ok([gained.into_iter().flatten().collect(), lost])
}
