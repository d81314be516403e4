//! Cargo: `Cargo.toml`, and the `.crate` files that `cargo package` makes.

mod dependencies;
mod workspace;

use serde_json::{Map, Value, json};

use self::dependencies::Need;
use super::{Draft, Files, Outside, Reader, UpstreamBound, escape::escape, semver};
use crate::{Digest, MetaError, Metadata, Version, parse::quote};

const MANIFEST: &str = "Cargo.toml";

pub(super) struct Cargo;

impl Reader for Cargo {
    fn prefix(&self) -> &'static str {
        "rs"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &[MANIFEST]
    }

    fn describes_package(&self, _: &str, text: &str) -> bool {
        toml::from_str::<Value>(text).ok().is_none_or(|manifest| package(&manifest).is_object())
    }

    fn read_manifest(&self, files: &dyn Files, _: &str) -> Result<Draft, MetaError> {
        let manifest = files.toml(MANIFEST)?.ok_or_else(|| files.error(MANIFEST, None, "there is no such file"))?;
        Ok(read(files, &manifest)?.0)
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[".crate"]
    }

    fn read_release(&self, files: &dyn Files, _: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        let Some(manifest) = files.toml(MANIFEST)? else { return Ok(None) };
        let refuse = |cause: String| files.error(MANIFEST, None, cause);
        let (mut draft, needs) = read(files, &manifest)?;
        let (name, version) = (draft.name.clone().map_err(refuse)?, draft.version.clone().map_err(refuse)?);
        // The file's name is part of the identity, so it must not tell apart what cargo holds equal.
        let stem = self.module(&name).map_err(refuse)?.to_ascii_lowercase();
        draft.fields.insert("Native-File".into(), format!("{stem}-{}.crate", semver::without_build(&version)).into());
        let deps: Result<Vec<_>, _> = needs.iter().filter_map(|need| need.entry().transpose()).collect();
        draft.details = json!({
            "deps": deps.map_err(refuse)?,
            "features": features(&manifest).map_err(refuse)?,
            "links": package(&manifest)["links"].as_str(),
            "rust_version": package(&manifest)["rust-version"].as_str(),
        });
        Ok(Some(draft))
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        let is_valid = upstream.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && upstream.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
        if !is_valid {
            return Err(format!(
                "{} is not a name for a crate in a registry: use ASCII letters, digits, `-` and `_`, and start with a letter",
                quote(upstream)
            ));
        }
        Ok(escape(&upstream.replace('_', "-"), |_| false))
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        semver::version(upstream.trim())
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        semver::upstream(ours).map(UpstreamBound::at)
    }

    /// Cargo makes the address from a template, in which `{version}` may hold the `+` that S3 reads as a space.
    fn location(&self, _: &Metadata, sha256: &Digest) -> String {
        format!("pool/cargo/{sha256}.crate")
    }

    fn install_command(&self, metadata: &Metadata, address: &str) -> Vec<String> {
        let index = index_setting(address);
        let spec = format!("{}@{}", metadata.upstream_name(), semver::without_build(metadata.upstream_version()));
        ["cargo", "add", "--config", &index, "--registry", "jib", &spec].map(String::from).into()
    }

    fn install_note(&self, address: &str) -> Option<(&'static str, String)> {
        Some(("Every later cargo command needs this as the first line of .cargo/config.toml:", index_setting(address)))
    }

    fn needs_base_url(&self) -> bool {
        true
    }
}

fn index_setting(address: &str) -> String {
    format!("registries.jib.index='sparse+{address}/cargo/'")
}

/// Early crates call the table `project`.
fn package(manifest: &Value) -> &Value {
    manifest.get("package").unwrap_or(&manifest["project"])
}

fn read(files: &dyn Files, manifest: &Value) -> Result<(Draft, Vec<Need>), MetaError> {
    let package = package(manifest);
    if !package.is_object() {
        let cause = "it has no `[package]`\nhint: if this is a workspace, name the folders of its members";
        return Err(files.error(MANIFEST, None, cause));
    }
    let workspace = workspace::Workspace::new(files, manifest);
    let field = |key: &str| workspace.inherit("package", key, &package[key]);
    let stated = |key: &str| {
        field(key).map(|value| match value {
            Value::String(text) => Ok(text.trim().to_owned()),
            Value::Null => Err(format!("it has no `package.{key}`")),
            _ => Err(format!("its `package.{key}` must be text, in quotes")),
        })
    };
    let mut draft = Draft::new(MANIFEST, stated("name")?, stated("version")?);
    let authors = field("authors")?;
    let authors = authors.as_array().into_iter().flatten().filter_map(|author| author.as_str()?.split('<').next());
    for (key, value) in [
        ("Description", field("description")?),
        ("Author", authors.collect()),
        ("License", field("license")?),
        ("Url", stated("homepage")?.or(stated("repository")?).ok().into()),
        ("Tags", field("keywords")?),
    ] {
        draft.fields.insert(key.into(), value);
    }
    if field("publish")? == false {
        draft.warnings.push("it has `publish = false`, so cargo itself would not publish it".into());
    }
    let needs = dependencies::read(files, manifest, &workspace)?;
    needs.iter().for_each(|need| need.relate(&mut draft));
    Ok((draft, needs))
}

/// Cargo passes over a line of an index that it cannot read, so a fault must be caught here.
fn features(manifest: &Value) -> Result<Map<String, Value>, String> {
    let features = manifest["features"].as_object().cloned().unwrap_or_default();
    let is_list = |value: &Value| value.as_array().is_some_and(|items| items.iter().all(Value::is_string));
    match features.iter().find(|(_, value)| !is_list(value)) {
        Some((name, _)) => Err(format!("the feature {} must be a list of texts", quote(name))),
        None => Ok(features),
    }
}
