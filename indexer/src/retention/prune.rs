//! Removes old versions, but none that a remaining package needs.

use std::collections::{BTreeMap, HashMap, HashSet};

use jibyard_catalog::Period;
use jibyard_meta::{Dependency, Record, Relation, RelationKind, Version};
use jiff::Timestamp;

use super::Selection;
use crate::{Archive, IndexError, Report, transaction::Start};

/// Which versions are old. Start from `default()`. A version goes only if it is old by every measure given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PruneOptions {
    /// How many of the newest versions of each name, authority and platform stay. One always does.
    pub keep: usize,
    /// How long ago a version must have been published.
    pub older_than: Option<Period>,
    /// What may go. With no specs, any name may.
    pub selection: Selection,
}

/// Removes the old versions that no remaining package needs.
pub fn prune(archive: &Archive, options: &PruneOptions) -> Result<Report, IndexError> {
    archive.transact_removal(&Start::change("prune"), |transaction| {
        let base = transaction.base.clone();
        let records = base.scan_records(|leaf| base.parse_records(&leaf))?;
        let selected = options.selection.find(&base)?.into_values().flatten().filter(|(_, is_selected)| *is_selected);
        let selected: HashSet<_> = selected.map(|(record, _)| record.location).collect();
        let may_go = |record: &Record| match options.selection.specs.is_empty() {
            true => options.selection.authority.as_ref().is_none_or(|only| only == record.metadata.authority()),
            false => selected.contains(&record.location),
        };
        let cutoff = options.older_than.map_or(Timestamp::MAX, |age| age.before(transaction.now));
        let names = || records.chunk_by(|a, b| a.metadata.name() == b.metadata.name());
        let is_newest = names().flat_map(|name| newest(name, options.keep.max(1)));
        let stays = records
            .iter()
            .zip(is_newest)
            .map(|(record, is_newest)| is_newest || record.published > cutoff || !may_go(record));
        let stays: Vec<_> = stays.collect();
        // The files of one release go together, though they may have been published apart.
        let with_its_files = |index: usize| {
            let is_release = |index: &usize| records[*index].metadata.identity().native_file().is_some();
            stays[index] || (is_release(&index) && builds_of(&records, index).filter(is_release).any(|it| stays[it]))
        };
        let mut needs = Needs::new(&records, (0..records.len()).map(with_its_files).collect());
        for (spared, dependent) in needs.spare() {
            let [spared, dependent] = [spared, dependent].map(|index| records[index].metadata.identity());
            archive.observer.note(&format!("keeping {spared}, which {dependent} needs"));
        }
        let mut stays = needs.stays.into_iter();
        for name in names() {
            let kept: Vec<_> = name.iter().filter(|_| stays.next() == Some(true)).collect();
            if kept.len() < name.len() {
                transaction.set_records(name[0].metadata.name().key(), kept.into_iter().cloned().collect())?;
            }
        }
        Ok(())
    })
}

/// For each record of one name, whether it is among the newest of its line. Yanked versions do not count toward
/// `keep`, and the newest release stays however many pre-releases follow it.
fn newest(records: &[Record], keep: usize) -> Vec<bool> {
    let mut lines = BTreeMap::<_, Vec<&Version>>::new();
    for record in records.iter().rev().filter(|record| record.yanked.is_none()) {
        lines.entry(line_of(record)).or_default().push(record.metadata.version());
    }
    lines.values_mut().for_each(Vec::dedup);
    let is_newest = |record: &Record| {
        let version = record.metadata.version();
        let versions = lines.get(&line_of(record)).map_or(&[][..], Vec::as_slice);
        let release = versions.iter().find(|version| !version.is_prerelease());
        versions.get(keep - 1).is_none_or(|oldest| version >= *oldest) || release == Some(&version)
    };
    records.iter().map(is_newest).collect()
}

/// A version replaces only those of its own authority and platform. A release is one for all its platforms.
fn line_of(record: &Record) -> (String, Option<String>) {
    let identity = record.metadata.identity();
    let platform = identity.platform().filter(|_| identity.native_file().is_none());
    (identity.authority().as_str().to_ascii_lowercase(), platform.map(str::to_ascii_lowercase))
}

/// Finds what the records that stay depend on.
struct Needs<'a> {
    records: &'a [Record],
    stays: Vec<bool>,
    /// By name, the records that have or provide it, and at which version.
    offers: HashMap<String, Vec<(usize, Option<&'a Version>)>>,
}

/// The records that differ from the one at `index` in their platform or file at most.
fn builds_of(records: &[Record], index: usize) -> impl Iterator<Item = usize> {
    let wanted = &records[index].metadata;
    let is_build = move |other: &usize| {
        let other = &records[*other].metadata;
        (other.name(), other.version(), other.authority()) == (wanted.name(), wanted.version(), wanted.authority())
    };
    (0..index).rev().take_while(is_build).chain((index..records.len()).take_while(is_build))
}

impl<'a> Needs<'a> {
    fn new(records: &'a [Record], stays: Vec<bool>) -> Self {
        let mut offers = HashMap::<_, Vec<_>>::new();
        for (index, Record { metadata, .. }) in records.iter().enumerate() {
            let own =
                [metadata.name().key(), format!("{}-{}", metadata.name(), metadata.authority()).to_ascii_lowercase()];
            let own = own.map(|name| (name, Some(metadata.version())));
            for (name, version) in
                own.into_iter().chain(metadata.provides().map(|(name, version)| (name.key(), version)))
            {
                offers.entry(name).or_default().push((index, version));
            }
        }
        Self { records, stays, offers }
    }

    /// Makes all that is needed stay, and gives each record that this saves with one that needs it.
    fn spare(&mut self) -> Vec<(usize, usize)> {
        let mut unread: Vec<_> = (0..self.records.len()).filter(|index| self.stays[*index]).collect();
        let mut spared = Vec::new();
        while let Some(dependent) = unread.pop() {
            let metadata = &self.records[dependent].metadata;
            for relation in
                [RelationKind::Depends, RelationKind::BuildDepends].iter().flat_map(|kind| metadata.relations(*kind))
            {
                // Another archive may supply the rest of a relation that this one cannot meet.
                let parts = || relation.dependencies().filter_map(|part| self.best_offer(part, dependent)).collect();
                let best = self.best(relation, dependent).unwrap_or_else(parts);
                for needed in best.into_iter().flat_map(|index| builds_of(self.records, index)) {
                    if !std::mem::replace(&mut self.stays[needed], true) {
                        spared.push((needed, dependent));
                        unread.push(needed);
                    }
                }
            }
        }
        spared
    }

    /// The records that best meet `relation`, if it can be met.
    fn best(&self, relation: &Relation, dependent: usize) -> Option<Vec<usize>> {
        match relation {
            Relation::One(dependency) => self.best_offer(dependency, dependent).map(|index| vec![index]),
            Relation::All(parts) => {
                Some(parts.iter().map(|part| self.best(part, dependent)).collect::<Option<Vec<_>>>()?.concat())
            }
            Relation::Any(choices) => {
                let choices = choices.iter().filter_map(|choice| self.best(choice, dependent));
                choices.min_by_key(|choice| !choice.iter().all(|index| self.stays[*index]))
            }
        }
    }

    /// The highest match, even if a lower one stays: where ranges overlap, one of their highest is in all of them.
    fn best_offer(&self, dependency: &Dependency, dependent: usize) -> Option<usize> {
        let meets = |wanted: &Dependency, version: Option<&Version>| {
            wanted
                .constraint
                .as_ref()
                .is_none_or(|constraint| version.is_some_and(|version| constraint.matches(version)))
        };
        let is_pinned = dependency.is_pin();
        let conflicts = self.records[dependent].metadata.relations(RelationKind::Conflicts);
        let is_usable = |Record { metadata, yanked, .. }: &Record| {
            let mut conflicts = conflicts.iter().flat_map(Relation::dependencies);
            (yanked.is_none() || is_pinned)
                && !conflicts.any(|foe| foe.name == *metadata.name() && meets(foe, Some(metadata.version())))
        };
        let offers = self.offers.get(&dependency.name.key())?.iter();
        let offers = offers.filter(|(index, version)| meets(dependency, *version) && is_usable(&self.records[*index]));
        let rank = |(index, version): &&(usize, Option<&'a Version>)| {
            let metadata = &self.records[*index].metadata;
            let stays = self.stays[*index];
            (
                stays && dependency.constraint.is_none(),
                !metadata.version().is_prerelease(),
                *version,
                stays,
                metadata.version(),
            )
        };
        offers.max_by_key(rank).map(|(index, _)| *index)
    }
}
