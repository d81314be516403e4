//! Why one package is refused.

use std::{
    fmt,
    path::{Path, PathBuf},
};

/// A package that cannot be published. Its message names the file, the place and the cause.
#[derive(Debug)]
pub struct Rejection {
    pub(crate) source: PathBuf,
    pub(crate) message: String,
}

impl Rejection {
    /// `message` names the source itself.
    pub(crate) fn new(source: &Path, message: impl fmt::Display) -> Self {
        Self { source: source.to_owned(), message: message.to_string() }
    }

    pub(crate) fn of(source: &Path, cause: impl fmt::Display) -> Self {
        Self::new(source, format_args!("{}: {cause}", source.display()))
    }

    /// The file or folder that was refused.
    pub fn source(&self) -> &Path {
        &self.source
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
