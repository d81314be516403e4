//! Why a prefix cannot be read or changed.

use std::{
    io,
    path::{Path, PathBuf},
};

/// A prefix cannot be read or changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PrefixError {
    /// A package is built with `build2` or `bpkg`, and the system has no version that will do.
    #[error(
        "{package} is built with {tool}, which this system does not have\nhint: put the build2 toolchain's `b` and \
         `bpkg` on PATH, or state their versions under the policy's `provided`"
    )]
    NoTool { package: String, tool: String },
    /// The disk failed.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    /// The path cannot serve as a prefix.
    #[error("{} cannot be a prefix: {cause}", path.display())]
    Unfit { path: PathBuf, cause: &'static str },
    /// A state file makes no sense.
    #[error("{} is damaged: {cause}\nhint: mend the file, or restore it from a backup", path.display())]
    Damaged { path: PathBuf, cause: String },
    /// A later version wrote the prefix.
    #[error("{} has format {found}, and this jib reads up to {known}\nhint: upgrade jib", path.display())]
    Newer { path: PathBuf, found: u64, known: u64 },
    /// Nothing installed matches.
    #[error("`{spec}` is not installed in {}\nhint: `jib list` shows what is", prefix.display())]
    NotInstalled { spec: String, prefix: PathBuf },
    /// A removal would leave a dependency unmet.
    #[error("cannot remove {package}: {dependent} needs `{relation}`\nhint: uninstall {dependent} too")]
    Needed { package: String, dependent: String, relation: String },
    /// Two packages cannot be installed together.
    #[error("{package} conflicts with {other}, which has to stay installed")]
    Conflict { package: String, other: String },
    /// Two names offer one command or man page.
    #[error(
        "{package} and {other} both have {path}\nhint: use two prefixes, uninstall one, or list one under the other's \
         `Replaces`"
    )]
    Clash { package: String, other: String, path: String },
    /// Something that no package owns is in the way.
    #[error("{package} needs {}, which exists and was not made by jib\nhint: move it away", path.display())]
    Foreign { package: String, path: PathBuf },
    /// The package's identity or folder is taken by other content.
    #[error("{package} is already installed with different content\nhint: uninstall it first, or change the version")]
    Different { package: String },
    /// A hook failed.
    #[error("the {hook} hook of {package} {cause}\nhint: --no-scripts runs no hooks")]
    Hook { package: String, hook: &'static str, cause: String },
    /// Unpacking, building or the policy failed.
    #[error("{0}")]
    Step(Box<dyn std::error::Error + Send + Sync>),
}

impl PrefixError {
    /// Whether the answer is no, as opposed to a failure to answer.
    pub fn is_verdict(&self) -> bool {
        matches!(self, Self::NotInstalled { .. } | Self::Needed { .. } | Self::Conflict { .. } | Self::NoTool { .. })
    }
}

pub(super) type Result<T = (), E = PrefixError> = std::result::Result<T, E>;

pub(super) fn cannot(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> PrefixError {
    move |cause| PrefixError::Io { action, path: path.to_owned(), cause }
}

pub(super) fn step(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> PrefixError {
    PrefixError::Step(cause.into())
}
