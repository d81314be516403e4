//! Why a workspace cannot be made.

use std::{fmt::Display, io, path::PathBuf, process::ExitStatus};

use jibyard_archive::{PackError, ReadError};
use jibyard_catalog::FetchError;
use jibyard_meta::MetaError;
use jibyard_resolver::ResolveError;

use crate::{LockError, PakfileError, glue::GlueError, kinds::KindError, sources::SourceError};

pub(super) type Result<T = (), E = WorkspaceError> = std::result::Result<T, E>;

/// A failed `get` or `describe`. After any but [`Self::Hook`], the workspace is as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WorkspaceError {
    /// A package, a location or a setting is refused.
    #[error("{0}")]
    Invalid(String),
    /// Packages want different versions of one. Each line says who wants what.
    #[error("version conflict over `{name}`{}\nhint: make them agree, or choose with `--swap {name}=LOCATION`", lines(.wants))]
    Conflict { name: String, wants: Vec<String> },
    /// Packages need each other. The first is also the last.
    #[error("dependency cycle: {}", .0.join(" -> "))]
    Cycle(Vec<String>),
    /// Files that are not ours to replace. Each line names one.
    #[error(
        "local changes are in the way, so nothing was changed{}\nhint: move them away or undo them; to work on a \
         dependency, move its folder and pass `--swap NAME=FOLDER`", lines(.0)
    )]
    InTheWay(Vec<String>),
    /// The lock would change, and may not. Each line is one change.
    #[error("jib.lock would change{}\nhint: run without `--locked` to record that", lines(.0))]
    Unlocked(Vec<String>),
    /// A hook failed, after all was fetched.
    #[error(
        "the {hook} hook of `{package}` failed ({status})\nhint: the next `jib get` runs it again; `--no-scripts` skips it"
    )]
    Hook { package: String, hook: &'static str, status: ExitStatus },
    /// A file of ours makes no sense, or is of a later version.
    #[error("cannot read `{}`: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: String },
    /// Something went wrong with a dependency.
    #[error("{context}: {cause}")]
    Within { context: String, cause: Box<Self> },
    /// The archives have no plan, or could not answer.
    #[error(transparent)]
    Resolve(#[from] ResolveError),
    /// A source failed.
    #[error(transparent)]
    Source(#[from] SourceError),
    /// A package's file could not be had from its archive.
    #[error(transparent)]
    Fetch(#[from] FetchError),
    /// The lock cannot be read or written.
    #[error(transparent)]
    Lock(#[from] LockError),
    /// Metadata or settings are malformed.
    #[error(transparent)]
    Meta(#[from] MetaError),
    /// A folder cannot be read.
    #[error(transparent)]
    Pack(#[from] PackError),
    /// A package's file cannot be unpacked.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A kind's action cannot be expanded.
    #[error(transparent)]
    Kind(#[from] KindError),
    /// A pakfile fails.
    #[error(transparent)]
    Pakfile(#[from] PakfileError),
    /// Glue conflicts, or a template fails.
    #[error(transparent)]
    Glue(#[from] GlueError),
    /// The disk failed. The error names the path.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl WorkspaceError {
    /// Whether the answer is no, as opposed to there being no answer.
    pub fn is_verdict(&self) -> bool {
        matches!(self, Self::Conflict { .. } | Self::Cycle(_) | Self::InTheWay(_) | Self::Unlocked(_))
    }

    /// The error of another part that this one passes on, if any.
    pub fn cause(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Within { cause, .. } => Some(&**cause),
            Self::Resolve(cause) => Some(cause),
            Self::Source(cause) => Some(cause),
            Self::Fetch(cause) => Some(cause),
            Self::Lock(cause) => Some(cause),
            _ => None,
        }
    }

    pub(super) fn within(self, context: impl Display) -> Self {
        Self::Within { context: context.to_string(), cause: Box::new(self) }
    }
}

pub(super) fn invalid(message: impl Display) -> WorkspaceError {
    WorkspaceError::Invalid(message.to_string())
}

fn lines(lines: &[String]) -> String {
    const SHOWN: usize = 20;
    let rest = (lines.len() > SHOWN).then(|| format!("and {} more", lines.len() - SHOWN));
    lines.iter().take(SHOWN).chain(&rest).map(|line| format!("\n  {line}")).collect()
}
