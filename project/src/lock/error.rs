//! Why a lock fails.

use std::{io, path::PathBuf};

use jibyard_meta::Digest;
use jibyard_resolver::{LookupError, ResolveError};

use super::FORMAT;

const RELOCK: &str = "hint: without `--locked`, `--lock FILE` records a new plan";

/// Why a lock cannot be read, written or repeated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LockError {
    /// The disk failed.
    #[error("cannot {action} the lock file `{}`: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    /// The content makes no sense.
    #[error("`{}` is not a lock file: {cause}\nhint: mend or delete it, or name another with `--lock`", path.display())]
    Damaged { path: PathBuf, cause: String },
    /// A later version wrote it.
    #[error("`{}` has format {found}, and this jib reads up to {FORMAT}\nhint: upgrade jib", path.display())]
    Newer { path: PathBuf, found: u64 },
    /// Nothing has a locked package.
    #[error("`{package}` is locked, but is neither installed, nor in an archive, nor given as a file\n{RELOCK}")]
    Gone { package: String },
    /// A locked package's file is not the one that was locked.
    #[error(
        "`{package}` is not the file that was locked\n  locked: {locked}\n  found:  {found}\n\
         hint: published versions never change, so check that this is the right archive or file"
    )]
    Changed { package: String, locked: Digest, found: Digest },
    /// A package would be built otherwise than it was locked.
    #[error("`{package}` is locked with {locked}, but would have {found}\n{RELOCK}")]
    Reconfigured { package: String, locked: String, found: String },
    /// The locked packages do not meet the request.
    #[error("the lock does not cover the request: {0}\n{RELOCK}")]
    NotCovered(Box<ResolveError>),
    /// An archive or the host could not answer.
    #[error("{0}")]
    Lookup(LookupError),
}

impl LockError {
    /// Whether the answer is no, as opposed to there being no answer.
    pub fn is_verdict(&self) -> bool {
        matches!(self, Self::Gone { .. } | Self::Changed { .. } | Self::Reconfigured { .. } | Self::NotCovered(_))
    }
}

impl From<ResolveError> for LockError {
    fn from(error: ResolveError) -> Self {
        match error {
            ResolveError::Lookup(cause) => cause.downcast().map_or_else(Self::Lookup, |own| *own),
            other => Self::NotCovered(Box::new(other)),
        }
    }
}
