//! A crate's dependencies, as relations and as entries of a registry's index.

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Cargo, MANIFEST, workspace::Workspace};
use crate::{
    Dependency, MetaError, RelationKind,
    native::{Draft, Ecosystem, Files, semver_range},
    parse::quote,
};

const TABLES: [(&str, &str); 5] = [
    ("dependencies", "normal"),
    ("build-dependencies", "build"),
    ("build_dependencies", "build"),
    ("dev-dependencies", "dev"),
    ("dev_dependencies", "dev"),
];

/// One dependency.
pub(super) struct Need {
    /// What the crate's code calls it.
    name: String,
    kind: &'static str,
    target: Option<String>,
    spec: Spec,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", expecting = "a version or a table")]
struct Spec {
    version: Option<String>,
    package: Option<String>,
    features: Vec<String>,
    optional: bool,
    default_features: Option<bool>,
    #[serde(rename = "default_features")]
    old_default_features: Option<bool>,
    registry: Option<String>,
    registry_index: Option<String>,
}

impl Spec {
    fn read(value: &Value) -> Result<Self, serde_json::Error> {
        match value {
            Value::String(version) => Ok(Self { version: Some(version.clone()), ..Self::default() }),
            _ => Self::deserialize(value),
        }
    }
}

pub(super) fn read(files: &dyn Files, manifest: &Value, workspace: &Workspace<'_>) -> Result<Vec<Need>, MetaError> {
    let targets = manifest["target"].as_object().into_iter().flatten().map(|(target, tables)| (Some(target), tables));
    let mut needs = Vec::new();
    for (target, tables) in [(None, manifest)].into_iter().chain(targets) {
        for (table, kind) in TABLES {
            for (name, own) in tables[table].as_object().into_iter().flatten() {
                let refuse = |cause| files.error(MANIFEST, None, format_args!("{table}: {}: {cause}", quote(name)));
                let mut spec = Spec::read(&workspace.inherit("dependencies", name, own)?).map_err(refuse)?;
                // Only a source folder inherits, and its relations take no more than this from the member.
                spec.optional = own["optional"] == true;
                needs.push(Need { name: name.clone(), kind, target: target.cloned(), spec });
            }
        }
    }
    Ok(needs)
}

impl Need {
    fn dependency(&self) -> Option<Dependency> {
        let name = Ecosystem(&Cargo).name(self.spec.package.as_ref().unwrap_or(&self.name)).ok()?;
        semver_range::cargo(&name, self.spec.version.as_deref()?)
    }

    pub(super) fn relate(&self, draft: &mut Draft) {
        let kind = match self.kind {
            "dev" => return,
            _ if self.spec.optional || self.target.is_some() => RelationKind::Suggests,
            "build" => RelationKind::BuildDepends,
            _ => RelationKind::Depends,
        };
        match self.dependency() {
            Some(dependency) => draft.relate(kind, dependency),
            None => draft.warnings.push(format!(
                "only cargo will follow the dependency on {}: it has no `version` that a relation can say",
                quote(&self.name)
            )),
        }
    }

    /// Its entry in an index, with the `relation` by which an archive can tell whether it holds such a crate.
    /// `None` for one that cargo leaves out.
    pub(super) fn entry(&self) -> Result<Option<Value>, String> {
        let spec = &self.spec;
        let unpackaged = |fault: &str| {
            Err(format!("the dependency {} {fault}\nhint: make the file with `cargo package`", quote(&self.name)))
        };
        match (&spec.version, &spec.registry) {
            (None, _) if self.kind == "dev" => return Ok(None),
            (None, _) => return unpackaged("has no `version`"),
            (_, Some(name)) if name != "crates-io" && spec.registry_index.is_none() => {
                return unpackaged("names a registry without its address");
            }
            _ => {}
        }
        Ok(Some(json!({
            "name": self.name,
            "req": spec.version,
            "features": spec.features,
            "optional": spec.optional,
            "default_features": spec.default_features.or(spec.old_default_features).unwrap_or(true),
            "target": self.target,
            "kind": self.kind,
            "registry": spec.registry_index,
            "package": spec.package,
            "relation": self.dependency(),
        })))
    }
}
