//! What is wrong with a document, and where.

use std::fmt;

/// A place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line, counted from 1.
    pub line: usize,
    /// The character in that line, counted from 1.
    pub column: usize,
}

/// A line of a document, counted from 1. Formats without lines have none.
pub type Line = Option<usize>;

/// Something wrong at a place in a document whose name is not known here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    line: Line,
    column: Option<usize>,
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
    pub fn new(line: Line, cause: impl fmt::Display) -> Self {
        Self { line, column: None, cause: cause.to_string() }
    }

    pub fn at(position: Position, cause: impl fmt::Display) -> Self {
        Self { column: Some(position.column), ..Self::new(Some(position.line), cause) }
    }

    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub fn has_line(&self) -> bool {
        self.line.is_some()
    }

    /// Says under which key the fault lies.
    pub fn under(self, key: &str) -> Self {
        Self { cause: format!("{key}: {}", self.cause), ..self }
    }

    pub fn error(self, origin: &str) -> MetaError {
        MetaError { origin: origin.to_owned(), fault: self }
    }

    pub fn warning(self, origin: &str) -> Warning {
        Warning(self.error(origin))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for number in [self.line, self.column].into_iter().flatten() {
            write!(f, ":{number}")?;
        }
        write!(f, ": {}", self.cause)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
