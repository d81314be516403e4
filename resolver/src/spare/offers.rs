//! The best match for each of our own relations, taken by itself.

use std::sync::Arc;

use ahash::AHashMap;
use jibyard_meta::{Dependency, Metadata, PackageName, Record, Relation, RelationKind, Version};

use super::Shelf;

/// A record that has or provides a name.
#[derive(Clone, Copy)]
struct Offer<'a> {
    place: usize,
    /// The version at which it does.
    version: Option<&'a Version>,
}

/// The offers for each name, by its key.
pub(super) struct Offers<'a>(AHashMap<String, Vec<Offer<'a>>>);

impl<'a> Offers<'a> {
    pub(super) fn new(records: &'a [Arc<Record>]) -> Self {
        let mut offers = AHashMap::<_, Vec<_>>::new();
        for (place, record) in records.iter().enumerate() {
            let metadata = &record.metadata;
            let with_authority = format!("{}-{}", metadata.name(), metadata.authority()).to_ascii_lowercase();
            for key in [metadata.name().key(), with_authority] {
                offers.entry(key).or_default().push(Offer { place, version: Some(metadata.version()) });
            }
            for (name, version) in metadata.provides() {
                offers.entry(name.key()).or_default().push(Offer { place, version });
            }
        }
        Self(offers)
    }

    pub(super) fn has(&self, name: &PackageName) -> bool {
        !self.of(name).is_empty()
    }

    fn of(&self, name: &PackageName) -> &[Offer<'a>] {
        self.0.get(&name.key()).map_or(&[], Vec::as_slice)
    }

    /// Whether our relations say what the record at `place` needs. For a release they do only if one may lead to a
    /// package that its own client cannot see, which `jib install` would use.
    pub(super) fn goes_by_relations(&self, shelf: &Shelf<'_>, place: usize) -> bool {
        let dependencies = required(&shelf.records[place].metadata).flat_map(Relation::dependencies);
        let mut offers = dependencies.flat_map(|dependency| self.of(&dependency.name));
        !shelf.is_release(place) || offers.any(|offer| !shelf.is_release(offer.place))
    }

    pub(super) fn keep_best_matches(&self, shelf: &mut Shelf<'_>, dependent: usize) {
        if !self.goes_by_relations(shelf, dependent) {
            return;
        }
        let metadata = &shelf.records[dependent].metadata;
        let for_tests = metadata.test_relations();
        for relation in required(metadata).chain(&for_tests) {
            // Conditions may call for any one of the alternatives.
            let whole = if metadata.is_configurable() { None } else { self.best(shelf, relation, metadata) };
            // Another archive may supply the rest of a relation that this one cannot meet.
            let parts = || relation.dependencies().filter_map(|part| self.best_offer(shelf, part, metadata)).collect();
            for place in whole.unwrap_or_else(parts) {
                shelf.keep(place, dependent, None);
            }
        }
    }

    /// The records that best meet `relation`, if it can be met.
    fn best(&self, shelf: &Shelf<'_>, relation: &Relation, dependent: &Metadata) -> Option<Vec<usize>> {
        match relation {
            Relation::One(dependency) => Some(vec![self.best_offer(shelf, dependency, dependent)?]),
            Relation::All(parts) => {
                let mut places = Vec::new();
                for part in parts {
                    places.extend(self.best(shelf, part, dependent)?);
                }
                Some(places)
            }
            Relation::Any(choices) => {
                let choices = choices.iter().filter_map(|choice| self.best(shelf, choice, dependent));
                choices.min_by_key(|choice| !choice.iter().all(|place| shelf.stays[*place]))
            }
        }
    }

    /// The highest match, even if a lower one stays: where ranges overlap, one of their highest is in all of them.
    fn best_offer(&self, shelf: &Shelf<'_>, dependency: &Dependency, dependent: &Metadata) -> Option<usize> {
        let is_pinned = dependency.is_pin();
        let is_usable = |offer: &&Offer<'a>| {
            let record = &shelf.records[offer.place];
            is_in_range(dependency, offer.version)
                && (record.yanked.is_none() || is_pinned)
                && !is_opposed(dependent, &record.metadata)
        };
        let rank = |offer: &&Offer<'a>| {
            let own_version = shelf.records[offer.place].metadata.version();
            let stays = shelf.stays[offer.place];
            let any_will_do = dependency.constraint.is_none();
            (stays && any_will_do, !own_version.is_prerelease(), offer.version, stays, own_version)
        };
        let best = self.of(&dependency.name).iter().filter(is_usable).max_by_key(rank)?;
        Some(best.place)
    }
}

fn required(metadata: &Metadata) -> impl Iterator<Item = &Relation> {
    metadata.relations(RelationKind::Depends).iter().chain(metadata.relations(RelationKind::BuildDepends))
}

fn is_in_range(dependency: &Dependency, version: Option<&Version>) -> bool {
    match &dependency.constraint {
        Some(constraint) => version.is_some_and(|version| constraint.matches(version)),
        None => true,
    }
}

fn is_opposed(dependent: &Metadata, other: &Metadata) -> bool {
    let mut foes = dependent.relations(RelationKind::Conflicts).iter().flat_map(Relation::dependencies);
    foes.any(|foe| foe.name == *other.name() && is_in_range(foe, Some(other.version())))
}
