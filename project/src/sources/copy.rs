//! Copies a folder, all or nothing.

use std::{
    io,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use jibyard_archive::{Linked, TEMPORARY_PREFIX, linked_files};
use tempfile::TempDir;
use walkdir::{DirEntry, WalkDir};

use super::SourceError;

const VERSION_CONTROL: [&str; 3] = [".git", ".hg", ".svn"];

pub(super) fn check_vacant(path: &Path) -> Result<(), SourceError> {
    let is_empty = path.read_dir().is_ok_and(|mut listing| listing.next().is_none());
    if is_empty || path.symlink_metadata().is_err() { Ok(()) } else { Err(SourceError::Exists(path.to_owned())) }
}

/// The files, links and folders below `folder` by their paths from there, in order, less version control's own. A link
/// to elsewhere in the repository gives what it leads to, without the folders that hold that.
pub(super) fn entries(folder: &Path) -> io::Result<Vec<(PathBuf, DirEntry)>> {
    let walk = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let mut entries = Vec::new();
    for entry in walk.filter_entry(|entry| !VERSION_CONTROL.iter().any(|name| entry.file_name() == *name)) {
        let entry = entry?;
        let kind = entry.file_type();
        let path = entry.path().strip_prefix(folder).map_err(io::Error::other)?.to_owned();
        // A link that could not be packed is copied as it is.
        if kind.is_symlink()
            && let Some(Ok(Some(linked))) = path.to_str().map(|path| linked_files(folder, path))
        {
            for Linked { path, file, .. } in linked {
                for entry in WalkDir::new(file).follow_root_links(false).max_depth(0) {
                    entries.push((PathBuf::from(&path), entry?));
                }
            }
        } else if kind.is_file() || kind.is_dir() || kind.is_symlink() {
            entries.push((path, entry));
        }
    }
    Ok(entries)
}

/// A scratch folder from which a rename reaches `path`: in the nearest folder that exists, be it `path` itself.
pub(super) fn scratch_for(path: &Path) -> io::Result<TempDir> {
    let near = path.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempdir_in(near)
}

/// Links inside `from` stay links, and files stay executable.
pub(super) fn copy_folder(from: &Path, into: &Path) -> Result<(), SourceError> {
    check_vacant(into)?;
    // Listed first, as `into` may lie in `from`.
    let entries = entries(from)?;
    let scratch = scratch_for(into)?;
    let new = scratch.path().join(TEMPORARY_PREFIX);
    fs_err::create_dir(&new)?;
    for (path, entry) in entries {
        let to = new.join(path);
        to.parent().map(fs_err::create_dir_all).transpose()?;
        if entry.file_type().is_dir() {
            fs_err::create_dir(to)?;
        } else if entry.file_type().is_symlink() {
            fs_err::os::unix::fs::symlink(fs_err::read_link(entry.path())?, to)?;
        } else {
            fs_err::copy(entry.path(), &to)?;
            let mode = fs_err::metadata(&to)?.permissions().mode();
            fs_err::set_permissions(&to, PermissionsExt::from_mode(mode & 0o777 | 0o200))?;
        }
    }
    if !into.is_dir() {
        into.parent().map(fs_err::create_dir_all).transpose()?;
        return Ok(fs_err::rename(new, into)?);
    }
    // The folder itself stays, since a shell may be in it.
    let names: Vec<_> = fs_err::read_dir(&new)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<_>>()?;
    for (done, name) in names.iter().enumerate() {
        fs_err::rename(new.join(name), into.join(name)).inspect_err(|_| {
            names[..done].iter().for_each(|name| drop(fs_err::rename(into.join(name), new.join(name))));
        })?;
    }
    Ok(())
}
