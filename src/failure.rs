//! How a command ends badly, and with which exit code.

use std::{error::Error, fmt::Display};

use jibyard_catalog::{CatalogError, FetchError, OpenError};
use jibyard_indexer::IndexError;
use jibyard_installer::PrefixError;
use jibyard_project::{LockError, workspace::WorkspaceError};
use jibyard_resolver::ResolveError;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) enum Failure {
    /// The command worked and the answer is no: no match, no plan, verification failed.
    No(String),
    /// Any other error.
    Error(String),
    /// A package's command failed with this exit code, which becomes ours.
    Exit(u8, String),
    /// Whoever read our output has seen enough.
    BrokenPipe,
}

impl Failure {
    pub(crate) fn no(message: impl Display) -> Self {
        Self::No(message.to_string())
    }

    pub(crate) fn error(message: impl Display) -> Self {
        Self::Error(message.to_string())
    }

    pub(crate) fn message(&self) -> &str {
        match self {
            Self::No(message) | Self::Error(message) | Self::Exit(_, message) => message,
            Self::BrokenPipe => "the output was closed",
        }
    }

    pub(crate) fn exit_code(&self) -> u8 {
        match self {
            Self::BrokenPipe => 0,
            Self::No(_) => 1,
            Self::Error(_) => 2,
            Self::Exit(code, _) => *code,
        }
    }

    /// The same failure, with what was being done put before it.
    pub(crate) fn within(self, context: impl Display) -> Self {
        match self {
            Self::No(message) => Self::No(format!("{context}: {message}")),
            Self::Error(message) => Self::Error(format!("{context}: {message}")),
            Self::Exit(code, message) => Self::Exit(code, format!("{context}: {message}")),
            Self::BrokenPipe => self,
        }
    }
}

/// Library errors carry their whole story, cause and `hint:` line included, in their message.
impl<E: Error + 'static> From<E> for Failure {
    fn from(error: E) -> Self {
        if is_verdict(&error) { Self::no(error) } else { Self::error(error) }
    }
}

/// Whether a library has answered no, as opposed to failing to answer.
fn is_verdict(error: &(dyn Error + 'static)) -> bool {
    error.downcast_ref().is_some_and(CatalogError::is_verdict)
        || error.downcast_ref().is_some_and(|error| match error {
            LockError::Lookup(cause) => is_verdict(cause.as_ref()),
            _ => error.is_verdict(),
        })
        || error.downcast_ref().is_some_and(FetchError::is_verdict)
        || matches!(error.downcast_ref(), Some(jibyard_project::sources::SourceError::Archive { is_verdict: true, .. }))
        || error.downcast_ref().is_some_and(|it: &WorkspaceError| it.is_verdict() || it.cause().is_some_and(is_verdict))
        || error.downcast_ref().is_some_and(OpenError::is_verdict)
        || error.downcast_ref().is_some_and(IndexError::is_verdict)
        || error.downcast_ref().is_some_and(|error| match error {
            PrefixError::Step(cause) => is_verdict(cause.as_ref()),
            _ => error.is_verdict(),
        })
        || error.downcast_ref().is_some_and(|error| match error {
            ResolveError::Lookup(cause) => is_verdict(cause.as_ref()),
            ResolveError::Condition(_) => false,
            _ => true,
        })
}
