//! What a crate depends on.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{
    Details, MANIFEST, archive_of,
    features::{DEFAULT, Features},
};
use crate::{Need, Role, Source, Unreadable};

/// One dependency, with the keys that an index gives it.
#[derive(Clone, Deserialize, Serialize)]
pub struct Dependency {
    /// What the crate's code calls it.
    pub name: String,
    /// The requirement. Only a source folder's dependency may have none.
    pub req: Option<String>,
    pub(super) features: Vec<String>,
    /// Whether it takes a feature to turn it on.
    pub optional: bool,
    pub(super) default_features: bool,
    /// The target, or the `cfg(…)` of the targets, that it is for.
    pub target: Option<String>,
    /// The table that it is in.
    pub kind: Kind,
    /// The address of the index that it names.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) registry: Option<String>,
    /// Its real name, if `name` is not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) package: Option<String>,
}

/// What a dependency is for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The crate's code.
    Normal,
    /// Its build script.
    Build,
    /// Its tests and examples. Cargo never resolves these for a crate from a registry.
    Dev,
}

/// The dependencies of a crate with these details.
pub fn dependencies(details: &crate::Details) -> Result<Vec<Dependency>, Unreadable> {
    Ok(details.read::<Details>(MANIFEST)?.deps)
}

/// All that it needs under any feature.
pub(super) fn all(details: &Details) -> Vec<Need> {
    let naming = Features::of(details).naming();
    resolved(details).map(|dependency| dependency.need(naming.get(&*dependency.name))).collect()
}

/// What it needs with the `asked` features. Cargo resolves for every target at once, whichever it builds for.
pub(super) fn required(details: &Details, asked: &[String]) -> Vec<Need> {
    let features = Features::of(details);
    let naming = features.naming();
    let reached = features.activate(asked);

    let mut needs = Vec::new();
    for dependency in resolved(details) {
        let passed_on = reached.get(&*dependency.name);
        if dependency.optional && passed_on.is_none() {
            continue;
        }
        let mut need = dependency.need(naming.get(&*dependency.name));
        need.extras.extend(passed_on.into_iter().flatten().map(|feature| (*feature).to_owned()));
        need.extras.sort();
        need.extras.dedup();
        needs.push(need);
    }
    needs
}

fn resolved(details: &Details) -> impl Iterator<Item = &Dependency> {
    details.deps.iter().filter(|dependency| dependency.kind != Kind::Dev)
}

impl Dependency {
    /// The name under which a registry has it.
    pub fn real_name(&self) -> &str {
        self.package.as_deref().unwrap_or(&self.name)
    }

    /// `turned_on_by` are the features that name it.
    fn need(&self, turned_on_by: Option<&BTreeSet<&str>>) -> Need {
        let range = self.req.clone().unwrap_or_default();
        let mut extras = self.features.clone();
        if self.default_features {
            extras.push(DEFAULT.to_owned());
        }
        Need {
            name: self.real_name().to_owned(),
            written: format!("{} {range}", self.real_name()).trim_end().to_owned(),
            range,
            extras,
            role: if self.kind == Kind::Build { Role::Build } else { Role::Run },
            condition: self.condition(turned_on_by),
            source: self.source(),
        }
    }

    fn condition(&self, turned_on_by: Option<&BTreeSet<&str>>) -> Option<String> {
        let mut conditions = Vec::new();
        if let Some(target) = &self.target {
            conditions.push(format!("on {target}"));
        }
        if self.optional {
            let features: Vec<&str> = turned_on_by.into_iter().flatten().copied().collect();
            conditions.push(format!("with the feature {}", features.join(" or ")));
        }
        if self.real_name() != self.name {
            conditions.push(format!("renamed to {}", self.name));
        }
        (!conditions.is_empty()).then(|| conditions.join(", "))
    }

    fn source(&self) -> Source {
        let Some(index) = &self.registry else { return Source::PublicUnlessHeld };
        match archive_of(index) {
            Some(base_url) => Source::Archive(base_url.to_owned()),
            None => Source::Elsewhere(index.clone()),
        }
    }
}
