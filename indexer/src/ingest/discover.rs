//! Finds the packages that the user's paths stand for.

use std::{
    fs,
    path::{Path, PathBuf},
};

use jibyard_archive::{is_package_folder, is_release_name, read_locations};
use walkdir::{DirEntry, WalkDir};

use crate::IndexError;

const LIST: &str = "packages.manifest";

/// Something to publish.
pub(crate) enum Found {
    Folder(PathBuf),
    File(PathBuf),
    /// A place that may hold packages, and why it cannot be searched.
    Unreadable(PathBuf, String),
    /// A list of packages, and what is wrong with it.
    Refused(PathBuf, String),
}

impl Found {
    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::Folder(path) | Self::File(path) | Self::Unreadable(path, _) | Self::Refused(path, _) => path,
        }
    }
}

/// The packages in `sources`, in order. A search leaves out hidden names, build folders, the inside of a package,
/// and `archive`.
pub(crate) fn discover(sources: &[PathBuf], archive: Option<&Path>) -> Result<Vec<Found>, IndexError> {
    let mut found = Vec::new();
    for source in sources {
        let before = found.len();
        match fs::metadata(source) {
            Ok(metadata) if metadata.is_dir() => search(source, archive, &mut found),
            Ok(_) if !is_package_name(source) && take_listed(source, &mut found) => {}
            Ok(_) => found.push(Found::File(source.clone())),
            Err(cause) => return Err(IndexError::Io { action: "read", path: source.clone(), cause }),
        }
        if found.len() == before {
            return Err(IndexError::NoPackages(source.clone()));
        }
    }
    Ok(found)
}

fn search(folder: &Path, archive: Option<&Path>, found: &mut Vec<Found>) {
    let is_archive =
        |entry: &DirEntry| archive.is_some_and(|archive| entry.path().canonicalize().is_ok_and(|path| path == archive));
    let is_left_out = |entry: &DirEntry| is_hidden(entry.path()) || (entry.file_type().is_dir() && is_archive(entry));
    let start = found.len();
    let walk = WalkDir::new(folder).follow_links(true).into_iter();
    let mut walk = walk.filter_entry(|entry| entry.depth() == 0 || !is_left_out(entry));
    while let Some(entry) = walk.next() {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {
                let is_package = is_package_folder(entry.path());
                let may_have_list = entry.depth() == 0 || !is_package;
                if (entry.depth() > 0 && is_tool_output(entry.path(), is_package))
                    || (may_have_list && take_listed(&entry.path().join(LIST), found))
                {
                    walk.skip_current_dir();
                } else if is_package {
                    walk.skip_current_dir();
                    found.push(Found::Folder(entry.into_path()));
                }
            }
            Ok(entry) if is_package_name(entry.path()) => found.push(Found::File(entry.into_path())),
            Ok(_) => {}
            // A link that loops, or that dangles under no package's name, hides nothing.
            Err(error) => {
                let (Some(path), Some(cause)) = (error.path(), error.io_error()) else { continue };
                if !is_hidden(path) && (path.exists() || is_package_name(path)) {
                    found.push(Found::Unreadable(path.to_owned(), cause.to_string()));
                }
            }
        }
    }
    found[start..].sort_unstable_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()));
}

/// Adds the folders that a project's list names. False if `path` is no such list.
fn take_listed(path: &Path, found: &mut Vec<Found>) -> bool {
    match path.is_file().then(|| read_locations(path)) {
        None | Some(Ok(None)) => return false,
        Some(Ok(Some(folders))) => found.extend(folders.into_iter().map(Found::Folder)),
        Some(Err(cause)) => found.push(Found::Refused(path.to_owned(), cause.to_string())),
    }
    true
}

/// Whether a tool made `folder`, of other people's packages or on the way to a release.
fn is_tool_output(folder: &Path, is_package: bool) -> bool {
    if is_package && folder.join("_jib").is_dir() {
        return false;
    }
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let is_release_beside = |ending: &&str| folder.with_file_name(format!("{name}{ending}")).is_file();
    matches!(&*name, "node_modules" | "target" | "build" | "blib" | "__pycache__" | "site-packages")
        || name.ends_with(".egg-info")
        || folder.join("pyvenv.cfg").is_file()
        || (is_package && [".crate", ".tar.gz"].iter().any(is_release_beside))
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_package_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jib")) || is_release_name(path)
}
