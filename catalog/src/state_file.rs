//! The small JSON files in which a user's own state is kept.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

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

#[derive(Serialize, Deserialize)]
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
    let damaged = |cause: &dyn std::fmt::Display| StateError::Damaged {
        path: path.to_owned(),
        cause: without_credentials(&cause.to_string()),
    };
    let text = jibyard_meta::decode_text(&bytes).map_err(|cause| damaged(&cause))?;
    let file: Versioned<serde_json::Value> = serde_json::from_str(&text).map_err(|cause| damaged(&cause))?;
    if file.format > FORMAT {
        return Err(StateError::Newer { path: path.to_owned(), found: file.format });
    }
    serde_json::from_value(file.content).map(Some).map_err(|cause| damaged(&cause))
}

/// Keeps other processes from changing the files in `folder`, until the result is dropped.
pub(crate) fn lock(folder: &Path) -> Result<std::fs::File, StateError> {
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::File::open(folder))
        .and_then(|lock| lock.lock().map(|()| lock))
        .map_err(|cause| StateError::Io { action: "lock", path: folder.to_owned(), cause })
}

/// Replaces the file in one step. Only its owner can read it, since it may hold credentials.
pub(crate) fn write(path: &Path, content: &impl Serialize) -> Result<(), StateError> {
    let attempt = || -> io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(&serde_json::to_vec_pretty(&Versioned { format: FORMAT, content })?)?;
        file.as_file().sync_data()?;
        Ok(file.persist(path).map(drop)?)
    };
    attempt().map_err(|cause| StateError::Io { action: "write", path: path.to_owned(), cause })
}

/// The parser quotes a misplaced string, which may be an address with a password.
fn without_credentials(message: &str) -> String {
    message.split('"').map(|part| if part.contains('@') { "..." } else { part }).collect::<Vec<_>>().join("\"")
}
