//! Projects what an ecosystem says of a package into our names, versions and relations, which `jib install` uses.
//!
//! It loses markers, extras, targets and nesting. So whatever must be right for the ecosystem's own client asks the
//! ecosystem itself.

use jibyard_ecosystems::{Claim, Description, Details, Ecosystem, Placing, Release};

use super::{Draft, Files, Outside, Reader, UpstreamBound, encoding, escape::escape};
use crate::{Digest, MetaError, Metadata, Record, Version, metadata::keys};

/// The ecosystems whose names and versions people see in our form, and whose needs become relations. Any other gets
/// [`Generic`].
const READABLE: &[&dyn Projection] = &[
    &super::npm::Npm,
    &super::cargo::Cargo,
    // One a line.
    &super::cpan::Cpan,
    &super::raku::Raku,
    &super::python::Python,
];

/// One ecosystem's way into our model. What it gives is stored, so it must never give anything else for the same input.
pub(super) trait Projection: Sync {
    /// The prefix of its ecosystem.
    fn prefix(&self) -> &'static str;

    /// Our `Name` for an upstream name. Two get the same, in any letter case, only if the ecosystem holds them equal.
    fn module(&self, upstream: &str) -> Result<String, String>;

    /// Our version for an upstream version, such that order is kept.
    fn version(&self, upstream: &str) -> Result<Version, String>;

    /// Whether `upstream` is a version only by its clients' leniency. In a META.info, such a text is one of ours.
    fn is_loose(&self, _upstream: &str) -> bool {
        false
    }

    /// The way back from a bound of a relation, for display. `None` leaves the bound as it is.
    fn upstream_bound(&self, _ours: &Version) -> Option<UpstreamBound> {
        None
    }

    /// Whether `[from to)` is what it makes of a demand for one version.
    fn is_one_version(&self, _from: &Version, _to: &Version) -> bool {
        false
    }

    /// Adds to `draft`, which has the description's fields, the relations and whatever else needs our types.
    fn relate(&self, description: &Description, draft: &mut Draft) -> Result<(), String>;

    /// The stored `details` of a release, with what an earlier version kept only in the record.
    fn completed(&self, _metadata: &Metadata, details: Details) -> Details {
        details
    }
}

/// Escaped names, encoded versions, and no relations.
struct Generic(&'static dyn Ecosystem);

impl Projection for Generic {
    fn prefix(&self) -> &'static str {
        self.0.profile().prefix
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        Ok(escape(&self.0.normal_name(upstream)?, |byte| byte.is_ascii_uppercase()))
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        encoding::of_sort_key(&self.0.sort_key(upstream)?, self.0.is_prerelease(upstream))
    }

    fn relate(&self, _: &Description, _: &mut Draft) -> Result<(), String> {
        Ok(())
    }
}

/// An ecosystem, read into our model.
pub(super) struct Projected {
    generic: Generic,
    readable: Option<&'static dyn Projection>,
}

impl Projected {
    pub(super) fn new(ecosystem: &'static dyn Ecosystem) -> Self {
        let readable = READABLE.iter().copied().find(|projection| projection.prefix() == ecosystem.profile().prefix);
        Self { generic: Generic(ecosystem), readable }
    }

    fn ecosystem(&self) -> &'static dyn Ecosystem {
        self.generic.0
    }

    fn projection(&self) -> &dyn Projection {
        self.readable.unwrap_or(&self.generic)
    }

    fn draft(&self, files: &dyn Files, description: Description) -> Result<Draft, MetaError> {
        let mut draft = Draft::new(&description.manifest, description.name.clone(), description.version.clone());
        draft.fields.clone_from(&description.fields);
        draft.dynamic.clone_from(&description.dynamic);
        draft.warnings.clone_from(&description.warnings);
        let related = self.projection().relate(&description, &mut draft);
        related.map_err(|cause| files.error(&description.manifest, None, cause))?;

        if let Some(file_name) = description.file_name {
            draft.fields.insert(keys::FILE.into(), file_name.into());
        }
        draft.details = description.details.into_stored();
        draft.readme = description.readme;
        Ok(draft)
    }
}

impl Reader for Projected {
    fn own_rules(&self) -> Option<&'static dyn Ecosystem> {
        Some(self.ecosystem())
    }

    fn prefix(&self) -> &'static str {
        self.ecosystem().profile().prefix
    }

    fn manifests(&self) -> &'static [&'static str] {
        self.ecosystem().profile().manifests
    }

    fn describes_package(&self, manifest: &str, text: &str) -> bool {
        self.ecosystem().describes_package(manifest, text)
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
        self.draft(files, self.ecosystem().read_manifest(files, manifest)?)
    }

    fn extensions(&self) -> &'static [&'static str] {
        self.ecosystem().profile().endings
    }

    fn keeps(&self, path: &str) -> bool {
        self.manifests().contains(&path) || self.ecosystem().keeps(path)
    }

    fn claim(&self, files: &dyn Files, outside: &Outside<'_>) -> Option<Claim> {
        self.ecosystem().claim(files, outside)
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        self.draft(files, self.ecosystem().read_release(files, outside)?).map(Some)
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        self.projection().module(upstream)
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        self.projection().version(upstream)
    }

    fn is_loose(&self, upstream: &str) -> bool {
        self.projection().is_loose(upstream)
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        self.projection().upstream_bound(ours)
    }

    fn is_one_version(&self, from: &Version, to: &Version) -> bool {
        self.projection().is_one_version(from, to)
    }

    fn completed(&self, metadata: &Metadata, details: Details) -> Details {
        self.projection().completed(metadata, details)
    }

    fn normalizes_names(&self) -> bool {
        self.ecosystem().profile().normalizes_names
    }

    fn has_several_files(&self) -> bool {
        self.ecosystem().profile().has_several_files
    }

    fn location(&self, metadata: &Metadata, sha256: &Digest) -> String {
        let authority = metadata.authority();
        let placing = Placing {
            file_name: &metadata.identity().file_name(),
            sha256: &sha256.to_string(),
            stored_name: metadata.module(),
            stored_version: metadata.version().as_str(),
            author: authority.author().unwrap_or(authority.as_str()),
        };
        self.ecosystem().location(&placing).unwrap_or_else(|| metadata.pool_path().to_string())
    }

    fn install_command(&self, metadata: &Metadata, address: &str) -> Vec<String> {
        // No ecosystem's command names a hash.
        let location = self.location(metadata, &Digest::of(&[]));
        self.ecosystem().install_command(&Release { location, ..metadata.as_release(self.ecosystem()) }, address)
    }

    fn install_note(&self, address: &str) -> Option<(&'static str, String)> {
        self.ecosystem().install_note(address)
    }

    fn needs_base_url(&self) -> bool {
        self.ecosystem().profile().needs_base_url
    }
}

impl Metadata {
    /// The ecosystem whose own client installs it. A `.jib` file has none, whatever its `Prefix`.
    #[doc(hidden)]
    pub fn own_ecosystem(&self) -> Option<&'static dyn Ecosystem> {
        self.identity().native_file()?;
        jibyard_ecosystems::of_prefix(self.prefix()?)
    }

    /// As much of a release as its metadata tells.
    #[doc(hidden)]
    pub fn as_release(&self, ecosystem: &dyn Ecosystem) -> Release {
        let field = |key: &&str| Some(((*key).to_owned(), self.get(key)?.clone()));
        Release {
            name: self.upstream_name().to_owned(),
            version: self.upstream_version().to_owned(),
            file_name: self.identity().file_name(),
            fields: ecosystem.profile().fields.iter().filter_map(field).collect(),
            ..Release::default()
        }
    }
}

impl Record {
    /// The release as its own ecosystem sees it, given its stored `details`. `None` if it has no such ecosystem.
    #[doc(hidden)]
    pub fn as_release(&self, details: serde_json::Value) -> Option<Release> {
        let ecosystem = self.metadata.own_ecosystem()?;
        Some(Release {
            location: self.location.to_string(),
            sha256: self.sha256.to_string(),
            size: self.size,
            published: self.published,
            yanked: self.yanked.clone(),
            details: self.metadata.ecosystem()?.0.completed(&self.metadata, Details::from_stored(details)),
            ..self.metadata.as_release(ecosystem)
        })
    }
}
