//! File operations that may be repeated, and the versioned JSON files.

use std::{
    fs,
    io::{self, ErrorKind, Write},
    os::unix::fs::{OpenOptionsExt, PermissionsExt},
    path::Path,
};

use jibyard_meta::{FormatError, read_versioned};
use serde::{Serialize, de::DeserializeOwned};

use super::error::{PrefixError, Result, cannot};

const FORMAT: u64 = 1;

#[derive(Serialize)]
struct Versioned<T> {
    format: u64,
    #[serde(flatten)]
    content: T,
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    let Some(bytes) = if_there(fs::read(path)).map_err(cannot("read", path))? else { return Ok(None) };
    read_versioned(&bytes, FORMAT).map(Some).map_err(|error| match error {
        FormatError::Newer { found, known } => PrefixError::Newer { path: path.to_owned(), found, known },
        FormatError::Damaged(cause) => PrefixError::Damaged { path: path.to_owned(), cause },
    })
}

pub(super) fn write_json(path: &Path, content: &impl Serialize) -> Result {
    let bytes = serde_json::to_vec(&Versioned { format: FORMAT, content });
    replace(path, &bytes.map_err(io::Error::from).map_err(cannot("write", path))?, 0o666)
}

/// Replaces a file in one step, durably. The caller holds the lock, so the draft's name can be fixed.
pub(super) fn replace(path: &Path, bytes: &[u8], mode: u32) -> Result {
    let (folder, draft) = (parent(path), path.with_file_name(".draft"));
    let attempt = || {
        fs::create_dir_all(folder)?;
        let mut file = fs::File::options().write(true).create(true).truncate(true).mode(mode).open(&draft)?;
        file.write_all(bytes)?;
        file.sync_data()?;
        fs::rename(&draft, path)?;
        fs::File::open(folder)?.sync_all()
    };
    attempt().inspect_err(|_| _ = fs::remove_file(&draft)).map_err(cannot("write", path))
}

pub(super) fn parent(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Whether anything is at `path`, be it a broken link.
pub(super) fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

pub(super) fn if_there<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
        other => other.map(Some),
    }
}

pub(super) fn make_folder(path: &Path) -> Result {
    fs::create_dir_all(path).map_err(cannot("make", path))
}

pub(super) fn rename(from: &Path, to: &Path) -> Result {
    make_folder(parent(to))?;
    fs::rename(from, to).map_err(cannot("move", from))
}

/// Removes whatever is at `path`, even the read-only folders that some builds leave.
pub(super) fn remove(path: &Path) -> Result {
    let Some(found) = if_there(path.symlink_metadata()).map_err(cannot("remove", path))? else { return Ok(()) };
    if !found.is_dir() {
        return fs::remove_file(path).map_err(cannot("remove", path));
    }
    if fs::remove_dir_all(path).is_ok() {
        return Ok(());
    }
    fs::set_permissions(path, fs::Permissions::from_mode(0o700)).map_err(cannot("remove", path))?;
    names_in(path)?.iter().try_for_each(|name| remove(&path.join(name)))?;
    fs::remove_dir(path).map_err(cannot("remove", path))
}

/// Sorted. A missing folder is empty.
pub(super) fn names_in(folder: &Path) -> Result<Vec<std::ffi::OsString>> {
    let entries = if_there(fs::read_dir(folder)).map_err(cannot("read", folder))?;
    let names: io::Result<Vec<_>> = entries.into_iter().flatten().map(|entry| Ok(entry?.file_name())).collect();
    let mut names = names.map_err(cannot("read", folder))?;
    names.sort();
    Ok(names)
}

/// Sends all that was written under `root` to the drive.
pub(super) fn sync(root: &Path) -> Result {
    #[cfg(target_os = "linux")]
    match rustix::fs::syncfs(fs::File::open(root).map_err(cannot("sync", root))?) {
        Err(rustix::io::Errno::NOSYS) => {}
        synced => return synced.map_err(io::Error::from).map_err(cannot("sync", root)),
    }
    rustix::fs::sync();
    fs::File::open(root).and_then(|folder| folder.sync_all()).map_err(cannot("sync", root))
}
