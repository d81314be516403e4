//! Python: `pyproject.toml`, `PKG-INFO`, wheels and sdists.

mod core_metadata;
mod project;
mod pyproject;
mod release;
mod specifier;
mod version;

use self::version::{Pep440, is_separator};
use super::{Draft, Files, Outside, Reader, UpstreamBound};
use crate::{Digest, MetaError, Metadata, Version, parse::quote};

const PREFIX: &str = "py";
const PYPROJECT: &str = "pyproject.toml";
const PKG_INFO: &str = "PKG-INFO";

pub(super) struct Python;

impl Reader for Python {
    fn prefix(&self) -> &'static str {
        PREFIX
    }

    fn manifests(&self) -> &'static [&'static str] {
        &[PYPROJECT, PKG_INFO]
    }

    fn describes_package(&self, manifest: &str, text: &str) -> bool {
        manifest != PYPROJECT || pyproject::describes_package(text)
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
        if manifest == PYPROJECT {
            return pyproject::read(files, manifest);
        }
        let project = core_metadata::read(files, manifest)?;
        Ok(project.ok_or_else(|| files.error(manifest, None, "there is no such file"))?.into_draft(manifest))
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[".whl", ".tar.gz", ".zip"]
    }

    fn keeps(&self, path: &str) -> bool {
        self.manifests().contains(&path)
            || core_metadata::is_egg_requirements(path)
            || ["METADATA", "WHEEL"].iter().any(|name| release::is_in_dist_info(path, name))
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        let name = outside.file_name.to_ascii_lowercase();
        match self.extensions().iter().copied().find(|ending| name.ends_with(ending)) {
            Some(".whl") => release::read_wheel(files, outside.file_name).map(Some),
            Some(ending) => release::read_sdist(files, ending),
            None => Ok(None),
        }
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        normalize(upstream)
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        Pep440::parse(upstream)?.ours()
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        let (version, is_above) = version::Pep440::of_bound(ours)?;
        Some(UpstreamBound { version: version.to_string(), is_above })
    }

    fn is_one_version(&self, from: &Version, to: &Version) -> bool {
        // Every other range ends on a number or on `-`, and a resolver asks about many.
        let end = to.as_str().ends_with(['a', 's']).then(|| version::Pep440::of_bound(to));
        let Some((version, true)) = end.flatten() else { return false };
        version.ours().as_ref() == Ok(from) && version.above_locals().is_ok_and(|end| *to <= end)
    }

    fn normalizes_names(&self) -> bool {
        true
    }

    fn has_several_files(&self) -> bool {
        true
    }

    fn location(&self, metadata: &Metadata, _: &Digest) -> String {
        metadata.pool_path().to_string()
    }

    fn install_command(&self, metadata: &Metadata, address: &str) -> Vec<String> {
        let index = format!("{}/simple/", address.trim_end_matches('/'));
        let pin = format!("{}=={}", metadata.module(), metadata.upstream_version());
        vec!["pip".into(), "install".into(), "--index-url".into(), index, pin]
    }
}

/// The one spelling that PEP 503 gives all equal names.
fn normalize(name: &str) -> Result<String, String> {
    let words: Vec<_> = name.split(is_separator).filter(|word| !word.is_empty()).collect();
    let is_bare = !words.is_empty() && name.trim_matches(is_separator) == name;
    if is_bare && words.iter().all(|word| word.bytes().all(|byte| byte.is_ascii_alphanumeric())) {
        return Ok(words.join("-").to_ascii_lowercase());
    }
    Err(format!("{} is not a Python project's name: ASCII letters and digits, joined by `-`, `_` or `.`", quote(name)))
}
