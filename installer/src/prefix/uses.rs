//! Which installed packages meet one another's relations.

use std::collections::{HashMap, HashSet};

use jibyard_meta::{Dependency, Relation, RelationKind};
use jibyard_resolver::meets;

use super::state::Installed;

/// Packages by key. Of two with one key, the one in the earlier prefix counts.
pub(super) struct Pool<'a> {
    pub(super) all: Vec<&'a Installed>,
    by_key: HashMap<String, &'a Installed>,
}

impl<'a> Pool<'a> {
    pub(super) fn new(packages: impl IntoIterator<Item = &'a Installed>) -> Self {
        let mut all: Vec<_> = packages.into_iter().collect();
        all.sort_by_key(|package| package.layer);
        Self { by_key: all.iter().rev().map(|package| (package.key(), *package)).collect(), all }
    }

    pub(super) fn get(&self, key: &str) -> Option<&'a Installed> {
        self.by_key.get(key).copied()
    }

    pub(super) fn named(&self, keys: &[String]) -> Vec<&'a Installed> {
        keys.iter().filter_map(|key| self.get(key)).collect()
    }

    /// `roots`, then all that they use, the nearest first.
    pub(super) fn reach(&self, roots: Vec<&'a Installed>) -> Vec<&'a Installed> {
        let mut seen = HashSet::new();
        let mut found: Vec<_> = roots.into_iter().filter(|root| seen.insert(root.key())).collect();
        let mut next = 0;
        while let Some(package) = found.get(next).copied() {
            found.extend(self.named(&package.uses).into_iter().filter(|used| seen.insert(used.key())));
            next += 1;
        }
        found
    }

    /// Like [`Self::reach`], with one version of each name: the one that suits the most of the others.
    pub(super) fn closure(&self, roots: Vec<&'a Installed>) -> Vec<&'a Installed> {
        let found = self.reach(roots);
        let objections = |package: &Installed| {
            let relations: Vec<_> = found.iter().map(|other| other.relations(RelationKind::Depends)).collect();
            let wanted = relations.iter().flat_map(|items| items.iter()).flat_map(Relation::dependencies);
            wanted.filter(|one| one.name == *package.metadata().name() && !meets(package.metadata(), one)).count()
        };
        let (mut chosen, mut places) = (Vec::new(), HashMap::new());
        for package in found.iter().copied() {
            let place = *places.entry(package.metadata().name()).or_insert(chosen.len());
            match chosen.get_mut(place) {
                None => chosen.push(package),
                Some(rival) if place > 0 && objections(package) < objections(rival) => *rival = package,
                Some(_) => {}
            }
        }
        chosen
    }
}

/// Those of `packages` that meet `relation` with the help of the system, the earlier preferred.
pub(super) fn suppliers<'a>(
    relation: &Relation,
    packages: &[&'a Installed],
    system: &[(Dependency, String)],
) -> Option<Vec<&'a Installed>> {
    match relation {
        Relation::One(wanted) => match packages.iter().find(|package| meets(package.metadata(), wanted)) {
            Some(package) => Some(vec![package]),
            None => system.iter().any(|(found, _)| found == wanted).then(Vec::new),
        },
        Relation::Any(members) => members.iter().find_map(|member| suppliers(member, packages, system)),
        Relation::All(members) => {
            let each: Option<Vec<_>> = members.iter().map(|member| suppliers(member, packages, system)).collect();
            each.map(|each| each.concat())
        }
    }
}
