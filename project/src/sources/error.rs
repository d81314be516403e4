//! Why a package cannot be found, fetched or pushed.

use std::{io, path::PathBuf};

use jibyard_archive::{PackError, ReadError};
use jibyard_store::StoreError;

use crate::{Location, LocationError};

pub(super) const REACH_HINT: &str =
    "hint: check the address, the network and your credentials; `--offline` uses only the cache";

/// A failed query, resolve, pull or push. `location` is the text of the location, which has no password.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SourceError {
    /// The source answered, and has no such package, version or subfolder.
    #[error("cannot find `{location}`: {problem}")]
    NotFound { location: String, problem: String },
    /// The source did not answer, or is not there.
    #[error("cannot reach `{location}`: {problem}")]
    Unreachable { location: String, problem: String },
    /// A hosting service knows who asks, and withholds this repository or owner.
    #[error("cannot reach `{location}`: {problem}")]
    Blocked { location: String, problem: String },
    /// The location cannot be used for this.
    #[error("cannot use `{location}`: {problem}")]
    Refused { location: String, problem: String },
    /// One package is needed, and the location names several.
    #[error("`{location}` names {} packages\nhint: choose one, such as `{}`", found.len(), found[..found.len().min(3)].join("` or `"))]
    Several { location: String, found: Vec<String> },
    /// A version-control program is not installed.
    #[error("cannot fetch `{location}`: `{program}` is not installed\nhint: install {package}, or put it on PATH")]
    MissingProgram { location: String, program: &'static str, package: &'static str },
    /// The network is needed, and may not be used.
    #[error("`{location}` is not in the cache\nhint: run once without `--offline`")]
    Offline { location: String },
    /// A pull or push would overwrite something.
    #[error("`{}` already exists, and would be overwritten\nhint: name another place, or move it away", .0.display())]
    Exists(PathBuf),
    /// A Jibyard archive cannot be read or, if `is_verdict`, fails verification.
    #[error("{message}")]
    Archive { message: String, is_verdict: bool },
    /// The disk failed. The error names the path.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Text is not a location.
    #[error(transparent)]
    Location(#[from] LocationError),
    /// A folder's metadata is refused, or it cannot be packed.
    #[error(transparent)]
    Pack(#[from] PackError),
    /// A file cannot be unpacked.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A download failed.
    #[error(transparent)]
    Store(#[from] StoreError),
}

impl SourceError {
    pub(crate) fn archive(cause: impl ToString, is_verdict: bool) -> Self {
        Self::Archive { message: cause.to_string(), is_verdict }
    }

    pub(crate) fn not_found(at: &Location, problem: impl ToString) -> Self {
        Self::NotFound { location: at.to_string(), problem: problem.to_string() }
    }

    pub(crate) fn unreachable(at: &Location, problem: impl ToString) -> Self {
        Self::Unreachable { location: at.to_string(), problem: problem.to_string() }
    }

    pub(super) fn damaged_cache(at: &Location) -> Self {
        Self::refused(at, "what the cache holds for it is damaged\nhint: run with `--refresh`")
    }

    pub(crate) fn refused(at: &Location, problem: impl ToString) -> Self {
        Self::Refused { location: at.to_string(), problem: problem.to_string() }
    }
}
