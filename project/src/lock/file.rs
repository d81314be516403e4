//! A lock on the disk.

use std::{fs, io, path::Path};

use jibyard_meta::{FormatError, read_at_most, read_versioned};
use jibyard_store::replace_file;

use super::{FORMAT, Lock, LockError};

const MAX_BYTES: u64 = 64 << 20;

impl Lock {
    /// Reads a lock file.
    pub fn read(path: &Path) -> Result<Self, LockError> {
        let bytes = fs::File::open(path).and_then(|file| read_at_most(file, MAX_BYTES));
        let bytes = bytes.map_err(|cause| LockError::Io { action: "read", path: path.into(), cause })?;
        read_versioned(&bytes, FORMAT).map_err(|error| match error {
            FormatError::Newer { found, .. } => LockError::Newer { path: path.into(), found },
            FormatError::Damaged(cause) => LockError::Damaged { path: path.into(), cause },
        })
    }

    /// Fails if `path` holds anything but a lock of `--lock` that this version understands, or lies in no folder.
    pub fn check_replaceable(path: &Path) -> Result<(), LockError> {
        let failed = |cause| LockError::Io { action: "write", path: path.into(), cause };
        match fs::metadata(path) {
            Ok(file) if file.is_file() && file.len() == 0 => Ok(()),
            Ok(file) if file.is_file() => match Self::read(path)?.is_of_workspace() {
                true => {
                    Err(failed(io::Error::other("`jib get` keeps a workspace's pins in it\nhint: name another file")))
                }
                false => Ok(()),
            },
            Ok(_) => Err(failed(io::Error::other("it is not a plain file"))),
            Err(_) => tempfile::tempfile_in(folder_of(path)).map(drop).map_err(failed),
        }
    }

    pub(crate) fn to_text(&self) -> io::Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }

    /// Replaces the file at `path` in one step.
    pub fn write(&self, path: &Path) -> Result<(), LockError> {
        let written = self.to_text().and_then(|text| replace_file(path, text.as_bytes(), 0o666));
        written.map_err(|cause| LockError::Io { action: "write", path: path.into(), cause })
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
