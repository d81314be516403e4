//! build2's packages: a `manifest` in a folder or an archive, and lists of such manifests.
//!
//! Reading has two steps. `check` turns an author's values into *complete* ones: checked, with defaults filled in,
//! files inlined and `$` replaced. `fields` turns complete values into the keys of a record, and `write` does the reverse.

mod check;
mod depends;
mod fields;
mod inline;
mod list;
mod names;
mod notation;
mod source;
mod strict;
mod values;
mod write;

use jibyard_ecosystems::{Claim, Container};

pub(crate) use self::names::CONSTRAINTS;
pub(super) use self::source::starts_like_manifest;
use self::{check::Checker, source::Source};
pub use self::{
    list::{List, Listed, list_start, read_list},
    names::TEXTS,
    write::write_package,
};
use super::{Draft, Files, Outside, Reader};
use crate::{
    Conditional, Digest, MetaError, Metadata, PackageName, ReadOptions, Version, manifest::split_comment,
    metadata::keys,
};

pub(super) const MANIFEST: &str = "manifest";

pub(super) struct Bpkg;

impl Reader for Bpkg {
    fn prefix(&self) -> &'static str {
        ""
    }

    fn manifests(&self) -> &'static [&'static str] {
        &[MANIFEST]
    }

    /// Perl's `MANIFEST` lists files. One of ours that only lacks its first line is claimed, to be told so.
    fn describes_package(&self, _: &str, text: &str) -> bool {
        let has = |name: &&str| text.lines().any(|line| line.starts_with(name));
        starts_like_manifest(text) || ["name:", "version:", "summary:"].iter().all(has)
    }

    fn is_described_by(&self, files: &dyn Files, manifest: &str) -> bool {
        let Ok(Some(bytes)) = files.read(manifest) else { return false };
        let text = source::decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes));
        self.describes_package(manifest, &text)
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
        self.read_manifest_with(files, manifest, &ReadOptions::default())
    }

    fn read_manifest_with(&self, files: &dyn Files, manifest: &str, options: &ReadOptions) -> Result<Draft, MetaError> {
        let bytes = files.read(manifest).map_err(|cause| files.error(manifest, None, cause))?.unwrap_or_default();
        let origin = files.origin(manifest);
        let source = Source::new(&bytes, &origin)?;
        match source.manifests.as_slice() {
            [only] => Checker::new(&source, Some(files), options).draft(only),
            [] => Err(files.error(manifest, None, "the file is empty\nhint: start it with the line `: 1`")),
            [_, second, ..] => {
                Err(source.error(second.position, "a second manifest starts here, and a package has one"))
            }
        }
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[".tar.gz"]
    }

    fn keeps_too(&self, files: &dyn Files) -> Vec<String> {
        let Ok(Some(bytes)) = files.read(MANIFEST) else { return Vec::new() };
        let Ok(source) = Source::new(&bytes, MANIFEST) else { return Vec::new() };
        source.manifests.first().map(|manifest| inline::wanted(manifest, files)).unwrap_or_default()
    }

    fn claim(&self, files: &dyn Files, outside: &Outside<'_>) -> Option<Claim> {
        // Only the tools that make an sdist or a CPAN tarball write these.
        let is_foreign = |path: &String| matches!(path.as_str(), "PKG-INFO" | "META.json" | "META.yml");
        let is_tar = outside.container != Container::Zip;
        if !is_tar || !self.is_described_by(files, MANIFEST) || files.paths().iter().any(is_foreign) {
            return None;
        }

        // bpkg's top folder is `NAME-VERSION`, and it calls the archive after that.
        let stem = outside.file_name.strip_suffix(".tar.gz");
        Some(match outside.top {
            top if stem.is_some() && (top.is_none() || top == stem) => Claim::Name,
            Some(top) if top.contains('-') => Claim::Layout,
            _ => Claim::Manifest,
        })
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        let options = ReadOptions { is_release: true, ..ReadOptions::default() };
        let mut draft = self.read_manifest_with(files, MANIFEST, &options)?;
        if let (Ok(name), Ok(version)) = (&draft.name, &draft.version) {
            draft.fields.insert(keys::FILE.into(), format!("{name}-{version}{}", outside.container.ending()).into());
        }
        Ok(Some(draft))
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        upstream.parse::<PackageName>().map(|_| upstream.to_owned()).map_err(|cause| cause.to_string())
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        upstream.parse::<Version>().map_err(|cause| cause.to_string())
    }

    fn location(&self, metadata: &Metadata, _: &Digest) -> String {
        metadata.pool_path().to_string()
    }

    /// The bpkg client cannot read an archive.
    fn install_command(&self, _: &Metadata, _: &str) -> Vec<String> {
        Vec::new()
    }
}

impl Metadata {
    /// The `constrains` values. Each is a dependency that counts only if the package needs that name anyway, however
    /// indirectly. They are evaluated after [`Metadata::conditionals`].
    pub fn constraints(&self) -> Vec<Conditional> {
        let read = |value: &str| depends::parse(&split_comment(value).0, depends::Rules::default()).ok();
        self.values(CONSTRAINTS).into_iter().filter_map(read).map(|read| read.to_conditional()).collect()
    }

    /// The values that speak to build bots, such as `builds` and `NAME-build-config`: each one's name in a manifest, and
    /// its text with any `; comment`. They are in the author's order.
    pub fn build_rules(&self) -> Vec<(&str, &str)> {
        let rules = self.values(names::BUILD_RULES).into_iter().filter_map(|rule| rule.split_once(':'));
        rules.map(|(name, value)| (name, value.strip_prefix(' ').unwrap_or(value))).collect()
    }
}
