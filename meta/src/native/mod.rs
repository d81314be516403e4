//! Packages of other ecosystems, in our names, versions and relations.
//!
//! A *manifest* is such an ecosystem's metadata file, and a *release* is a finished file such as a wheel. A `Reader`
//! turns either into a `Draft`, whose name and version are *upstream*: as that ecosystem spells them. bpkg's model is
//! ours, and cmakepp has no releases, so each has a reader of its own. All others are read by `jibyard-ecosystems`,
//! and then projected.

mod assemble;
pub mod bpkg;
mod bump;
mod cargo;
mod cmakepp;
pub(crate) mod core_modules;
pub(crate) mod cpan;
#[doc(hidden)]
pub mod earlier;
mod encoding;
mod escape;
mod guess;
pub(crate) mod languages;
pub(crate) mod modules;
mod npm;
mod projection;
mod python;
mod raku;
mod semver;
mod semver_range;
mod shown;
mod spec;

use std::{fmt, sync::LazyLock};

use jibyard_ecosystems::{Claim, Details, Outside};
pub use jibyard_ecosystems::{Files, MAX_FILE_BYTES};
use serde_json::{Map, Value};

pub use self::{
    assemble::{Release, Sourced, read_manifest, read_release, read_release_in, read_source},
    bump::{Bump, BumpError, Raise, bump},
    escape::with_upstream_names,
    guess::{is_metadata_folder, manifest_name, top_folder},
    spec::Spec,
};
use self::{projection::Projected, shown::UpstreamBound};
use crate::{Digest, MetaError, Metadata, PackageName, ReadOptions, Version, problem::Fault};

static PROJECTED: LazyLock<Vec<Projected>> =
    LazyLock::new(|| jibyard_ecosystems::ALL.iter().copied().map(Projected::new).collect());

/// What a manifest or a release says.
pub(crate) struct Draft {
    /// The file that it comes from.
    pub(crate) manifest: String,
    /// The upstream name, or why the file does not tell it.
    pub(crate) name: Result<String, String>,
    /// The upstream version, or why the file does not tell it.
    pub(crate) version: Result<String, String>,
    /// Any other keys of a META.info, with relations in our notation.
    pub(crate) fields: Map<String, Value>,
    /// Keys that only running code could give. META.info must give each.
    pub(crate) dynamic: Vec<&'static str>,
    pub(crate) warnings: Vec<String>,
    /// What the ecosystem's index needs of a release, verbatim. It is kept beside the README, outside the record.
    pub(crate) details: Value,
    /// A file name and text for the README of a release that has no such file.
    pub(crate) readme: Option<(&'static str, String)>,
    /// The texts that the manifest itself names, each with a file name such as `changes.md`.
    pub(crate) texts: Vec<(String, String)>,
    /// Warnings that have a place in the manifest.
    pub(crate) remarks: Vec<Fault>,
}

impl Draft {
    pub(crate) fn new(manifest: &str, name: Result<String, String>, version: Result<String, String>) -> Self {
        let (fields, dynamic, warnings) = Default::default();
        Self {
            manifest: manifest.to_owned(),
            name,
            version,
            fields,
            dynamic,
            warnings,
            details: Value::Null,
            readme: None,
            texts: Vec::new(),
            remarks: Vec::new(),
        }
    }

    /// Adds a relation to those under its key.
    pub(crate) fn relate(&mut self, kind: crate::RelationKind, relation: impl fmt::Display) {
        if let Value::Array(list) = self.fields.entry(kind.key()).or_insert_with(|| Value::Array(Vec::new())) {
            list.push(relation.to_string().into());
        }
    }
}

pub(crate) trait Reader: Sync {
    /// The ecosystem that it projects.
    fn own_rules(&self) -> Option<&'static dyn jibyard_ecosystems::Ecosystem> {
        None
    }

    /// The `Prefix` of its packages. It is empty if they have none, and then their versions are ours.
    fn prefix(&self) -> &'static str;

    /// The files that can describe a source folder, the best first.
    fn manifests(&self) -> &'static [&'static str];

    /// False for a manifest that describes no package, such as that of a workspace or of a tool's settings.
    fn describes_package(&self, _manifest: &str, _text: &str) -> bool {
        true
    }

    /// Whether `files` has such a `manifest`. One that is not text counts, so that reading it tells why.
    fn is_described_by(&self, files: &dyn Files, manifest: &str) -> bool {
        files.text(manifest).map_or(true, |text| text.is_some_and(|text| self.describes_package(manifest, &text)))
    }

    /// Reads `manifest`, which is in `files`.
    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Draft, MetaError>;

    /// The same, for a reader whose other values depend on the options.
    fn read_manifest_with(&self, files: &dyn Files, manifest: &str, _: &ReadOptions) -> Result<Draft, MetaError> {
        self.read_manifest(files, manifest)
    }

    /// The endings of its releases' file names, in lower case.
    fn extensions(&self) -> &'static [&'static str];

    /// Whether [`Reader::read_release`] may want the file at `path`, which is below any one top folder.
    fn keeps(&self, path: &str) -> bool {
        self.manifests().contains(&path)
    }

    /// The further files that it may want, which only those that it [keeps](Reader::keeps) can tell.
    fn keeps_too(&self, _: &dyn Files) -> Vec<String> {
        Vec::new()
    }

    /// How sure it is that a file is one of its releases.
    fn claim(&self, _: &dyn Files, outside: &Outside<'_>) -> Option<Claim> {
        let name = outside.file_name.to_ascii_lowercase();
        self.extensions().iter().any(|ending| name.ends_with(ending)).then_some(Claim::Name)
    }

    /// The stored `details` of a release, with what an earlier version kept only in the record.
    fn completed(&self, _: &Metadata, details: Details) -> Details {
        details
    }

    /// Reads a release, or gives `None` if it is not one of this ecosystem. The draft's fields have a `Native-File`: the name
    /// that the ecosystem gives such a file, whatever it is called here.
    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Option<Draft>, MetaError>;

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

    /// Whether its clients find a package under any spelling of its name. If not, the first spelling stands.
    fn normalizes_names(&self) -> bool {
        false
    }

    /// Whether one version may have several releases.
    fn has_several_files(&self) -> bool {
        false
    }

    /// Where a release goes in an archive.
    fn location(&self, metadata: &Metadata, sha256: &Digest) -> String;

    /// The command by which the ecosystem's own client installs a release from the archive at `address`, word by word.
    /// It is empty if that client cannot.
    fn install_command(&self, metadata: &Metadata, address: &str) -> Vec<String>;

    /// What its client needs after that command, if anything: a sentence, and the text that it introduces.
    fn install_note(&self, _address: &str) -> Option<(&'static str, String)> {
        None
    }

    /// Whether its index holds absolute addresses, and so exists only in an archive that knows its own.
    fn needs_base_url(&self) -> bool {
        false
    }
}

/// A language's own way to name, number and pack its packages.
#[derive(Clone, Copy)]
pub struct Ecosystem(&'static dyn Reader);

impl Ecosystem {
    /// Every ecosystem that is known.
    pub fn all() -> impl Iterator<Item = Self> {
        [&bpkg::Bpkg as &dyn Reader]
            .into_iter()
            .chain(PROJECTED.iter().map(|projected| projected as &dyn Reader))
            .chain([&cmakepp::Cmakepp as &dyn Reader])
            .map(Self)
    }

    /// The one whose packages have this `Prefix`.
    pub fn of_prefix(prefix: &str) -> Option<Self> {
        Self::all().find(|one| !prefix.is_empty() && one.prefix().eq_ignore_ascii_case(prefix))
    }

    /// Those of which a file of this name may be a release.
    pub fn of_file(file_name: &str) -> impl Iterator<Item = Self> {
        let name = file_name.to_ascii_lowercase();
        Self::all().filter(move |one| one.0.extensions().iter().any(|ending| name.ends_with(ending)))
    }

    /// Its own rules, unless they are ours.
    #[doc(hidden)]
    pub fn own_rules(self) -> Option<&'static dyn jibyard_ecosystems::Ecosystem> {
        self.0.own_rules()
    }

    /// The `Prefix` of its packages, which is empty if they have none.
    pub fn prefix(self) -> &'static str {
        self.0.prefix()
    }

    /// The names of the files that can describe a source folder.
    pub fn manifests(self) -> &'static [&'static str] {
        self.0.manifests()
    }

    /// Whether reading a release may take the file at `path`.
    pub fn keeps(self, path: &str) -> bool {
        self.0.keeps(path)
    }

    /// The further files that reading a release may take, given those that it [keeps](Self::keeps).
    pub fn keeps_too(self, files: &dyn Files) -> Vec<String> {
        self.0.keeps_too(files)
    }

    /// Our name, with its prefix, for an upstream name.
    #[doc(hidden)]
    pub fn name(self, upstream: &str) -> Result<PackageName, String> {
        let dash = if self.prefix().is_empty() { "" } else { "-" };
        format!("{}{dash}{}", self.prefix(), self.0.module(upstream)?).parse().map_err(|cause| format!("{cause}"))
    }

    /// Whether its clients find a package under any spelling of its name.
    pub fn normalizes_names(self) -> bool {
        self.0.normalizes_names()
    }

    /// Whether one version may have several releases.
    pub fn has_several_files(self) -> bool {
        self.0.has_several_files()
    }

    /// Our version for an upstream version.
    pub fn version(self, upstream: &str) -> Result<Version, String> {
        self.0.version(upstream)
    }

    /// The words of the command by which its own client installs a release from the archive at `address`.
    pub fn install_command(self, metadata: &Metadata, address: &str) -> Vec<String> {
        self.0.install_command(metadata, address)
    }

    /// What its client needs after that command, if anything: a sentence, and the text that it introduces.
    pub fn install_note(self, address: &str) -> Option<(&'static str, String)> {
        self.0.install_note(address)
    }

    /// Whether its client can use only an archive that has a `base-url`.
    pub fn needs_base_url(self) -> bool {
        self.0.needs_base_url()
    }
}

/// Whether `files` has a manifest that describes a package.
pub fn has_manifest(files: &dyn Files) -> bool {
    Ecosystem::all().any(|one| assemble::manifest_of(one, files).is_some())
}
