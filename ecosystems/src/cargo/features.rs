//! Features, and the dependencies that they turn on.

use std::collections::{BTreeMap, BTreeSet};

use super::Details;

/// The feature that is on unless a dependent turns it off. A crate need not define it.
pub(super) const DEFAULT: &str = "default";

/// One entry in a feature's list.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    /// `name`
    Feature(&'a str),
    /// `dep:name`
    Dependency(&'a str),
    /// `name/feature`, or `name?/feature` if it is weak.
    FeatureOf { dependency: &'a str, feature: &'a str, is_weak: bool },
}

impl<'a> Item<'a> {
    pub(super) fn parse(text: &'a str) -> Self {
        match text.split_once('/') {
            Some((name, feature)) => {
                let weak = name.strip_suffix('?');
                Self::FeatureOf { dependency: weak.unwrap_or(name), feature, is_weak: weak.is_some() }
            }
            None => text.strip_prefix("dep:").map_or(Self::Feature(text), Self::Dependency),
        }
    }

    pub(super) fn dependency(self) -> Option<&'a str> {
        match self {
            Self::Feature(_) => None,
            Self::Dependency(dependency) | Self::FeatureOf { dependency, .. } => Some(dependency),
        }
    }
}

/// All of a crate's features.
pub(super) struct Features<'a> {
    pub(super) items: BTreeMap<&'a str, Vec<Item<'a>>>,
    /// The names of its optional dependencies.
    pub(super) optional: BTreeSet<&'a str>,
}

impl<'a> Features<'a> {
    pub(super) fn of(details: &'a Details) -> Self {
        let mut items: BTreeMap<&str, Vec<Item<'_>>> = BTreeMap::new();
        for (name, list) in &details.features {
            items.insert(name, list.iter().map(|item| Item::parse(item)).collect());
        }
        let optional: BTreeSet<&str> = details.deps.iter().filter(|it| it.optional).map(|it| &*it.name).collect();

        // An optional dependency is also a feature, unless some list names it with `dep:`.
        let mut implicit = optional.clone();
        for item in items.values().flatten() {
            if let Item::Dependency(name) = item {
                implicit.remove(name);
            }
        }
        for name in implicit {
            items.entry(name).or_insert_with(|| vec![Item::Dependency(name)]);
        }
        Self { items, optional }
    }

    /// The dependencies that the `asked` features reach, each with the features that they ask of it.
    pub(super) fn activate(&self, asked: &'a [String]) -> BTreeMap<&'a str, BTreeSet<&'a str>> {
        let mut reached: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        let mut seen = BTreeSet::new();
        let mut pending: Vec<Item<'_>> = asked.iter().map(|feature| Item::parse(feature)).collect();

        while let Some(item) = pending.pop() {
            match item {
                Item::Feature(name) if seen.insert(name) => pending.extend(self.items.get(name).into_iter().flatten()),
                Item::Feature(_) => {}
                Item::Dependency(name) => _ = reached.entry(name).or_default(),
                // A weak one is not built for this, but cargo resolves it all the same, and fails if it cannot.
                Item::FeatureOf { dependency, feature, is_weak } => {
                    reached.entry(dependency).or_default().insert(feature);
                    if !is_weak && self.optional.contains(dependency) {
                        pending.push(Item::Feature(dependency));
                    }
                }
            }
        }
        reached
    }

    /// For each dependency, the features whose own lists name it.
    pub(super) fn naming(&self) -> BTreeMap<&'a str, BTreeSet<&'a str>> {
        let mut naming: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for (feature, items) in &self.items {
            for dependency in items.iter().filter_map(|item| item.dependency()) {
                naming.entry(dependency).or_default().insert(feature);
            }
        }
        naming
    }
}

/// Whether a crate has each of the `asked` features.
pub(super) fn has_all(details: &Details, asked: &[String]) -> bool {
    let features = Features::of(details);
    asked.iter().all(|name| name == DEFAULT || features.items.contains_key(name.as_str()))
}
