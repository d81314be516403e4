//! What a search leaves out, though it could be a package.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use crate::Rejection;

/// A file that could be a package and is not published, or a folder that holds such files. Unlike a [`Rejection`], it
/// fails nothing.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LeftOut {
    pub(super) source: PathBuf,
    pub(super) reason: String,
    /// For a folder: what it holds that could be packages.
    pub(super) holds: Vec<PathBuf>,
}

impl LeftOut {
    pub(super) fn new(source: &Path, reason: impl Into<String>) -> Self {
        Self { source: source.to_owned(), reason: reason.into(), holds: Vec::new() }
    }

    pub(super) fn of_rejection(rejection: &Rejection) -> Self {
        let own_name = format!("{}: ", rejection.source.display());
        Self::new(&rejection.source, rejection.message.strip_prefix(&own_name).unwrap_or(&rejection.message))
    }

    /// The file or folder.
    pub fn source(&self) -> &Path {
        &self.source
    }

    /// Why it is left out. For a folder, this also names the first of the files.
    pub fn reason(&self) -> String {
        const MOST: usize = 3;
        let within = self.holds.iter().filter_map(|path| path.strip_prefix(&self.source).ok());
        let names: Vec<_> = within.take(MOST).map(|path| format!("`{}`", path.display())).collect();
        match self.holds.len().saturating_sub(MOST) {
            _ if names.is_empty() => self.reason.clone(),
            0 => format!("{}; it holds {}", self.reason, names.join(", ")),
            more => format!("{}; it holds {} and {more} more", self.reason, names.join(", ")),
        }
    }
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`: {}", self.source.display(), self.reason())
    }
}
