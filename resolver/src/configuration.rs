//! What the user sets, and what a package ends up with.

use std::{borrow::Cow, collections::BTreeMap};

use jibyard_meta::{Metadata, PackageName, Relation, RelationKind};
use serde::{Deserialize, Serialize};

use crate::constraints::with_constraints;

/// What conditions are evaluated for. Start from `default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// The triplet of the machine that the packages are for, if that is not this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// Values that no package can change, by the variable's full name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub set: BTreeMap<String, String>,
    /// Names that only the system may supply. Each has the version to take it for, `*` for any, or nothing to ask.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub system: BTreeMap<PackageName, String>,
}

impl Settings {
    /// Takes from `earlier` whatever is not set here.
    pub fn fill_from(&mut self, earlier: &Self) {
        self.target = self.target.take().or_else(|| earlier.target.clone());
        for (name, value) in &earlier.set {
            self.set.entry(name.clone()).or_insert_with(|| value.clone());
        }
        for (name, version) in &earlier.system {
            self.system.entry(name.clone()).or_insert_with(|| version.clone());
        }
    }
}

/// How one package is, or will be, built.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Configuration {
    /// Each of its variables that has a value, by its full name.
    pub values: BTreeMap<String, String>,
    /// For each of [`Metadata::conditionals`] and then [`Metadata::constraints`], the alternative taken, if any counts.
    pub chosen: Vec<Option<usize>>,
    /// What the user set, apart from other packages' variables.
    pub settings: Settings,
}

impl Configuration {
    /// Whether there is nothing to it, as for most packages.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The items of one key of `package` that apply in this configuration.
    pub fn relations<'a>(&self, package: &'a Metadata, kind: RelationKind) -> Cow<'a, [Relation]> {
        if self.chosen.is_empty() {
            return package.relations(kind).into();
        }
        let conditionals = package.conditionals();
        let listed = package.relations(kind).iter().zip(package.claims(kind, &conditionals));
        let plain = listed.filter(|(_, owner)| owner.is_none()).map(|(relation, _)| relation.clone());
        let all = with_constraints(package);
        let taken = all.iter().zip(&self.chosen).filter(|(conditional, _)| conditional.kind == kind);
        let taken = taken.filter_map(|(conditional, chosen)| conditional.alternatives.get((*chosen)?));
        plain.chain(taken.map(|alternative| alternative.on.clone())).collect()
    }
}
