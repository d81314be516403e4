//! The small JSON files in which a user's own state is kept.

use std::{
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{FormatError, read_versioned};
use jibyard_store::replace_file;
use serde::{Serialize, de::DeserializeOwned};

const FORMAT: u64 = 1;

/// A file of the user's state cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// The disk failed.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    /// The content makes no sense.
    #[error("{} is damaged: {cause}\nhint: mend or delete the file", path.display())]
    Damaged { path: PathBuf, cause: String },
    /// A later version wrote it.
    #[error("{} has format {found}, and this jib reads up to {FORMAT}\nhint: upgrade jib", path.display())]
    Newer { path: PathBuf, found: u64 },
}

#[derive(Serialize)]
struct Versioned<T> {
    format: u64,
    #[serde(flatten)]
    content: T,
}

pub(crate) fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, StateError> {
    let bytes = match std::fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(cause) => return Err(StateError::Io { action: "read", path: path.to_owned(), cause }),
    };
    read_versioned(&bytes, FORMAT).map(Some).map_err(|error| match error {
        FormatError::Newer { found, .. } => StateError::Newer { path: path.to_owned(), found },
        FormatError::Damaged(cause) => {
            StateError::Damaged { path: path.to_owned(), cause: without_credentials(&cause) }
        }
    })
}

/// Keeps other processes from changing the files in `folder`, until the result is dropped.
pub(crate) fn lock(folder: &Path) -> Result<std::fs::File, StateError> {
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::File::open(folder))
        .and_then(|lock| lock.lock().map(|()| lock))
        .map_err(|cause| StateError::Io { action: "lock", path: folder.to_owned(), cause })
}

/// Replaces the file in one step. Only its owner can read a new one, since it may hold credentials.
pub(crate) fn write(path: &Path, content: &impl Serialize) -> Result<(), StateError> {
    let attempt = || -> io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        replace_file(path, &serde_json::to_vec_pretty(&Versioned { format: FORMAT, content })?, 0o600)
    };
    attempt().map_err(|cause| StateError::Io { action: "write", path: path.to_owned(), cause })
}

/// The parser quotes a misplaced string, which may be an address with a password.
fn without_credentials(message: &str) -> String {
    message.split('"').map(|part| if part.contains('@') { "..." } else { part }).collect::<Vec<_>>().join("\"")
}
