//! From a location to a folder or file that can be packed, published or installed.

use std::path::PathBuf;

use jibyard_archive::is_package_folder;
use jibyard_project::{
    Location,
    sources::{Exact, Resolved, Sources, has_archive_name},
};

use crate::{
    failure::{Failure, Outcome},
    locations::is_package_file,
    ui,
};

/// Sources, and a place for files that lasts as long as this does.
pub(crate) struct Fetcher {
    pub(crate) sources: Sources,
    scratch: tempfile::TempDir,
}

impl Fetcher {
    pub(crate) fn new(sources: Sources) -> Outcome<Self> {
        Ok(Self { sources, scratch: tempfile::tempdir()? })
    }

    /// A new, empty folder.
    pub(crate) fn scratch(&self) -> Outcome<PathBuf> {
        Ok(tempfile::tempdir_in(&self.scratch)?.keep())
    }

    /// The folder of the one package at `at`.
    pub(crate) fn folder(&self, at: &Location) -> Outcome<PathBuf> {
        self.folder_of(&self.sources.resolve(at)?)
    }

    fn folder_of(&self, package: &Resolved) -> Outcome<PathBuf> {
        let folder = self.sources.folder(package)?;
        if is_package_folder(&folder) {
            return Ok(folder);
        }
        self.upstream_folder(&package.exact)?.ok_or_else(|| no_package(&package.exact.named))
    }

    /// The package that `exact` becomes, if it is a tarball whose file name gives a name and a version.
    pub(crate) fn upstream_folder(&self, exact: &Exact) -> Outcome<Option<PathBuf>> {
        let Some(name) = exact.upstream_name() else { return Ok(None) };
        let folder = self.sources.upstream_folder(exact, &name)?;
        ui::warning(format_args!(
            "`{}` holds no metadata; its file name says that it is {} {}",
            exact.named.without_params(),
            name.name,
            name.version
        ));
        Ok(Some(folder))
    }

    /// The file at `at`, if that is a `.jib` file or a release, whose bytes are to be kept; and its exact location.
    pub(crate) fn file(&self, at: &Location) -> Outcome<Option<(PathBuf, Location)>> {
        if has_archive_name(&at.address()) || at.local_path().is_some() { self.package_file(at) } else { Ok(None) }
    }

    /// The same, for an address that did not look like a file's and has turned out to be one.
    pub(crate) fn download(&self, exact: &Exact) -> Outcome<Option<(PathBuf, Location)>> {
        let at = &exact.location;
        let is_unnamed_file =
            at.param("sha256").is_some() && at.local_path().is_none() && !has_archive_name(&at.address());
        if is_unnamed_file { self.package_file(at) } else { Ok(None) }
    }

    fn package_file(&self, at: &Location) -> Outcome<Option<(PathBuf, Location)>> {
        if at.subfolder().is_some() || at.version().is_some() {
            return Ok(None);
        }
        Ok(self.sources.file(at, &self.scratch()?)?.filter(|(file, _)| is_package_file(file)))
    }

    /// The one package at `at`: its file if it has one, else its folder.
    pub(crate) fn package(&self, at: &Location) -> Outcome<PathBuf> {
        if let Some((file, _)) = self.file(at)? {
            return Ok(file);
        }
        let package = self.sources.resolve(at)?;
        if let Some((file, _)) = self.download(&package.exact)? {
            return Ok(file);
        }
        let published = Some(package.exact.clone()).filter(|exact| exact.is_published());
        match self.sources.published_files(published.as_slice(), &self.scratch()?)?.pop() {
            Some((file, _)) => Ok(file),
            None => self.folder_of(&package),
        }
    }
}

pub(crate) fn no_package(at: &Location) -> Failure {
    Failure::error(format_args!(
        "`{at}` holds no package: it has no _jib/META.info or other manifest\nhint: for one in a subfolder, add `#SUBFOLDER`"
    ))
}
