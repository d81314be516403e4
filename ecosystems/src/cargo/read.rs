//! Reading `Cargo.toml`, in a source folder or in a crate.

use std::collections::BTreeMap;

use jibyard_text::{MetaError, quote};
use semver::Version;
use serde::Deserialize;
use serde_json::Value;

use super::{
    Cargo, Dependency, Details, Kind, MANIFEST,
    check::{self, REPACK},
    needs,
    workspace::Workspace,
};
use crate::{Claim, Description, Ecosystem, Files, Outside, Person, Reader, semantic};

const TABLES: [(&str, Kind); 5] = [
    ("dependencies", Kind::Normal),
    ("build-dependencies", Kind::Build),
    ("build_dependencies", Kind::Build),
    ("dev-dependencies", Kind::Dev),
    ("dev_dependencies", Kind::Dev),
];
/// Only `cargo package` writes this.
const ORIGINAL_MANIFEST: &str = "Cargo.toml.orig";

/// A dependency as a manifest gives it.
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

/// A manifest's dependencies.
#[derive(Default)]
struct Declared {
    dependencies: Vec<Dependency>,
    /// One that calls its registry by a name that only the author's own settings know.
    without_address: Option<String>,
}

impl Reader for Cargo {
    fn describes_package(&self, _: &str, text: &str) -> bool {
        toml::from_str::<Value>(text).ok().is_none_or(|manifest| package(&manifest).is_object())
    }

    fn read_manifest(&self, files: &dyn Files, _: &str) -> Result<Description, MetaError> {
        let manifest = load(files)?;
        let workspace = Workspace::new(files, &manifest);
        let description = describe(files, &manifest, &workspace)?;
        let details = Details {
            deps: read_dependencies(files, &manifest, &workspace)?.dependencies,
            // A folder is not served to cargo, so a fault in its features does no harm.
            features: read_features(&manifest).unwrap_or_default(),
            ..Details::default()
        };
        Ok(with_details(description, &details))
    }

    fn claim(&self, files: &dyn Files, outside: &Outside<'_>) -> Option<Claim> {
        if matches!(files.read(MANIFEST), Ok(None)) {
            return None;
        }
        if outside.file_name.to_ascii_lowercase().ends_with(".crate") {
            return Some(Claim::Name);
        }
        if files.paths().iter().any(|path| path == ORIGINAL_MANIFEST) {
            return Some(Claim::Packer);
        }

        let manifest = load(files).ok()?;
        let name = package(&manifest)["name"].as_str()?;
        let version = package(&manifest)["version"].as_str()?;
        let has_our_top = outside.top == Some(&format!("{name}-{version}"));
        Some(if has_our_top { Claim::Layout } else { Claim::Manifest })
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError> {
        let refuse = |cause: String| files.error(MANIFEST, None, cause);
        let manifest = load(files)?;
        let workspace = Workspace::new(files, &manifest);
        let mut description = describe(files, &manifest, &workspace)?;
        let name = description.name.clone().map_err(refuse)?;
        let version = description.version.clone().map_err(refuse)?;

        // The file's name is part of the identity, so it must not tell apart what cargo holds equal.
        let stem = self.normal_name(&name).map_err(refuse)?;
        description.file_name = Some(semantic::file_name(&stem, &version, ".crate"));
        description.warnings.extend(semantic::misnamed(outside.file_name, &version, |it| Version::parse(it).ok()));
        check::layout(outside, &name, &version).map_err(refuse)?;

        let declared = read_dependencies(files, &manifest, &workspace)?;
        let details = Details {
            deps: packaged(declared).map_err(refuse)?,
            features: read_features(&manifest).map_err(refuse)?,
            links: package(&manifest)["links"].as_str().map(str::to_owned),
            rust_version: package(&manifest)["rust-version"].as_str().map(str::to_owned),
        };
        check::index_line(&details).map_err(refuse)?;
        Ok(with_details(description, &details))
    }
}

/// Early crates call the table `project`.
pub(super) fn package(manifest: &Value) -> &Value {
    manifest.get("package").unwrap_or(&manifest["project"])
}

fn load(files: &dyn Files) -> Result<Value, MetaError> {
    files.toml(MANIFEST)?.ok_or_else(|| files.error(MANIFEST, None, "there is no such file"))
}

/// What `[package]` says.
fn describe(files: &dyn Files, manifest: &Value, workspace: &Workspace<'_>) -> Result<Description, MetaError> {
    let package = package(manifest);
    if !package.is_object() {
        let cause = "it has no `[package]`\nhint: if this is a workspace, name the folders of its members";
        return Err(files.error(MANIFEST, None, cause));
    }
    let field = |key: &str| workspace.inherit("package", key, &package[key]);
    let text = |key: &str| field(key).map(|value| stated(key, &value));
    let mut description = Description::new(MANIFEST, text("name")?, text("version")?);

    let authors = field("authors")?;
    let authors = authors.as_array().into_iter().flatten().filter_map(Value::as_str);
    let authors: Vec<Person> = authors.filter_map(Person::parse).collect();
    let repository = text("repository")?.ok();
    // Nothing depends on this link, so a workspace that lacks it is no reason to refuse the folder.
    let documentation = text("documentation").ok().and_then(Result::ok);

    description.fields.insert("Description".into(), field("description")?);
    description.set_people("Author", &authors);
    // Programs that read a crate's record count on a list here, even of one.
    if let Some(only @ Value::String(_)) = description.fields.get_mut("Author") {
        *only = Value::Array(vec![only.take()]);
    }
    description.fields.insert("License".into(), field("license")?);
    description.set("Url", text("homepage")?.ok().or(repository.clone()));
    description.fields.insert("Tags".into(), field("keywords")?);
    description.set_links(repository.as_deref(), documentation.as_deref());

    if field("publish")? == false {
        description.warnings.push("it has `publish = false`, so cargo itself would not publish it".into());
    }
    Ok(description)
}

fn stated(key: &str, value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) => Ok(text.trim().to_owned()),
        Value::Null => Err(format!("it has no `package.{key}`")),
        _ => Err(format!("its `package.{key}` must be text, in quotes")),
    }
}

fn with_details(description: Description, details: &Details) -> Description {
    Description { needs: needs::all(details), details: crate::Details::of(details), ..description }
}

fn read_dependencies(files: &dyn Files, manifest: &Value, workspace: &Workspace<'_>) -> Result<Declared, MetaError> {
    let targets = manifest["target"].as_object().into_iter().flatten().map(|(target, tables)| (Some(target), tables));
    let mut declared = Declared::default();
    for (target, tables) in [(None, manifest)].into_iter().chain(targets) {
        for (table, kind) in TABLES {
            for (name, own) in tables[table].as_object().into_iter().flatten() {
                let refuse = |cause| files.error(MANIFEST, None, format_args!("{table}: {}: {cause}", quote(name)));
                let spec = Spec::read(&workspace.inherit("dependencies", name, own)?).map_err(refuse)?;
                if spec.lacks_address() {
                    declared.without_address = Some(name.clone());
                }
                declared.dependencies.push(Dependency {
                    name: name.clone(),
                    req: spec.version,
                    features: spec.features,
                    // A workspace cannot make a dependency optional. Only its member can.
                    optional: if own["workspace"] == true { own["optional"] == true } else { spec.optional },
                    default_features: spec.default_features.or(spec.old_default_features).unwrap_or(true),
                    target: target.cloned(),
                    kind,
                    registry: spec.registry_index,
                    package: spec.package,
                });
            }
        }
    }
    Ok(declared)
}

impl Spec {
    fn read(value: &Value) -> Result<Self, serde_json::Error> {
        match value {
            Value::String(version) => Ok(Self { version: Some(version.clone()), ..Self::default() }),
            _ => Self::deserialize(value),
        }
    }

    fn lacks_address(&self) -> bool {
        let names_registry = self.registry.as_ref().is_some_and(|name| name != "crates-io");
        self.version.is_some() && names_registry && self.registry_index.is_none()
    }
}

/// The dependencies that an index lists. Cargo leaves out a development dependency that has no version.
fn packaged(declared: Declared) -> Result<Vec<Dependency>, String> {
    if let Some(name) = declared.without_address {
        return Err(format!("the dependency {} names a registry without its address\n{REPACK}", quote(&name)));
    }
    let mut dependencies = declared.dependencies;
    dependencies.retain(|dependency| dependency.req.is_some() || dependency.kind != Kind::Dev);
    Ok(dependencies)
}

fn read_features(manifest: &Value) -> Result<BTreeMap<String, Vec<String>>, String> {
    let mut features = BTreeMap::new();
    for (name, items) in manifest["features"].as_object().into_iter().flatten() {
        let items = Vec::deserialize(items).map_err(|_| format!("the feature {} must be a list of texts", quote(name)));
        features.insert(name.clone(), items?);
    }
    Ok(features)
}
