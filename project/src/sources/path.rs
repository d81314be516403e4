//! A folder on this machine, and a folder of packages.

use std::path::{Path, PathBuf};

use jibyard_archive::is_package_folder;
use jibyard_meta::{Metadata, Version};

use super::{Exact, Source, SourceError, Sources, copy, has_archive_name};
use crate::Location;

/// A package or plain files, as they are now.
pub(super) struct Folder;

impl Source for Folder {
    fn name(&self) -> &'static str {
        "path"
    }

    fn rate(&self, at: &Location) -> u16 {
        if at.local_path().is_some() { 100 } else { 0 }
    }

    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let path = fs_err::canonicalize(existing_path(at)?)?;
        let location = at.with_path(&path).with_version(None);
        let exact = Exact { named: at.clone(), location, revision: None, source: self.name() };
        if at.version().is_some() {
            check_version(at, self.resolve(sources, &exact)?.as_ref())?;
        }
        Ok(vec![exact])
    }

    fn fetch(&self, _: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        existing_path(&exact.location).map(Path::to_owned)
    }

    fn push(&self, sources: &Sources, folder: &Path, to: &Location) -> Result<Exact, SourceError> {
        let top = to.local_path().ok_or_else(|| SourceError::refused(to, "it is not a path"))?;
        copy::copy_folder(folder, &to.subfolder().map_or_else(|| top.to_owned(), |it| top.join(it)))?;
        Ok(self.query(sources, &to.with_version(None))?.remove(0))
    }
}

/// A folder that is no package, with packages directly in it: folders, or `.jib` files and other archives.
pub(super) struct FolderOfPackages;

impl Source for FolderOfPackages {
    fn name(&self) -> &'static str {
        "folder"
    }

    fn rate(&self, at: &Location) -> u16 {
        let folder = at.local_path().filter(|folder| at.subfolder().is_none() && !is_package_folder(folder));
        // Plain files may have an archive among them, so it takes a sure package to tell.
        let is_sure = |path: &PathBuf| path.is_dir() || path.extension().is_some_and(|it| it == "jib");
        let tells = |members: Vec<PathBuf>, folder: &Path| {
            members.iter().any(is_sure) || (!members.is_empty() && members.len() == visible(folder).len())
        };
        if folder.is_some_and(|folder| tells(members(folder), folder)) { 200 } else { 0 }
    }

    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let mut found = Vec::new();
        for member in members(existing_path(at)?) {
            let member = at.with_path(&member).with_version(None);
            if at.version().is_none() || check_version(at, sources.resolve(&member)?.metadata.as_ref()).is_ok() {
                found.extend(sources.query(&member)?);
            }
        }
        if found.is_empty() {
            return Err(SourceError::not_found(at, "no package in the folder has that version"));
        }
        Ok(found)
    }

    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        Folder.fetch(sources, exact)
    }

    /// Adds a member, named `NAME-VERSION`.
    fn push(&self, sources: &Sources, folder: &Path, to: &Location) -> Result<Exact, SourceError> {
        let (metadata, _) = jibyard_archive::read_folder_metadata(folder, &sources.options.read)?;
        let name = format!("{}-{}", metadata.name(), metadata.version());
        Folder.push(sources, folder, &to.with_path(&existing_path(to)?.join(name)))
    }
}

fn visible(folder: &Path) -> Vec<PathBuf> {
    let listing = folder.read_dir().into_iter().flatten().flatten();
    listing.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")).map(|entry| entry.path()).collect()
}

fn members(folder: &Path) -> Vec<PathBuf> {
    let mut members = visible(folder);
    members.retain(|it| if it.is_dir() { is_package_folder(it) } else { has_archive_name(&it.to_string_lossy()) });
    members.sort();
    members
}

pub(super) fn existing_path(at: &Location) -> Result<&Path, SourceError> {
    let path = at.local_path().ok_or_else(|| SourceError::refused(at, "it is not a path"))?;
    if path.try_exists().map_err(|cause| SourceError::unreachable(at, cause))? {
        return Ok(path);
    }
    Err(SourceError::not_found(at, "there is no such file or folder"))
}

/// For a place with no history, `@version` can only be checked.
pub(super) fn check_version(at: &Location, metadata: Option<&Metadata>) -> Result<(), SourceError> {
    let Some(wanted) = at.version() else { return Ok(()) };
    match metadata.map(Metadata::version) {
        Some(found) if wanted.trim_start_matches('v').parse::<Version>().is_ok_and(|it| it == *found) => Ok(()),
        Some(found) => Err(SourceError::not_found(at, format!("the package there has version {found}"))),
        None => Err(SourceError::not_found(at, "it is no repository or package, so it has no versions")),
    }
}
