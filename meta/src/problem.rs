//! What is wrong with a document, and where.

use std::fmt;

/// A line of a document, counted from 1. Formats without lines have none.
pub(crate) type Line = Option<usize>;

/// Something wrong at a place in a document whose name is not known here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    line: Line,
    cause: String,
}

/// Metadata that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{origin}{fault}")]
pub struct MetaError {
    origin: String,
    fault: Fault,
}

/// Something in metadata that was read, though it is probably not what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(MetaError);

impl Fault {
    pub(crate) fn new(line: Line, cause: impl fmt::Display) -> Self {
        Self { line, cause: cause.to_string() }
    }

    pub(crate) fn has_line(&self) -> bool {
        self.line.is_some()
    }

    /// Says under which key the fault lies.
    pub(crate) fn under(self, key: &str) -> Self {
        Self::new(self.line, format_args!("{key}: {}", self.cause))
    }

    pub(crate) fn error(self, origin: &str) -> MetaError {
        MetaError { origin: origin.to_owned(), fault: self }
    }

    pub(crate) fn warning(self, origin: &str) -> Warning {
        Warning(self.error(origin))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        write!(f, ": {}", self.cause)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
