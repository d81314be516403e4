//! Paths that cannot leave the tree they are used in.

use std::{fmt, path::Path, str::FromStr};

use serde::{Deserialize, Serialize};

const MAX_PATH_BYTES: usize = 4096;
const MAX_COMPONENT_BYTES: usize = 255;

/// A `/`-separated path with no empty, `.` or `..` component, no backslash and no control character.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct RelativePath(Box<str>);

/// A path that is not safe to use inside a tree.
#[derive(Debug, thiserror::Error)]
#[error("the path {path:?} {cause}")]
pub struct PathError {
    path: String,
    cause: &'static str,
}

impl RelativePath {
    /// Checks `path`.
    pub fn new(path: impl Into<String>) -> Result<Self, PathError> {
        let path = path.into();
        match fault(&path) {
            None => Ok(Self(path.into())),
            Some(cause) => Err(PathError { path: path.chars().take(300).collect(), cause }),
        }
    }

    /// For a path joined from parts whose own rules are stricter than these.
    pub(crate) fn of_checked_parts(path: String) -> Self {
        debug_assert_eq!(fault(&path), None);
        Self(path.into())
    }

    /// The path as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The last component.
    pub fn file_name(&self) -> &str {
        self.0.rsplit_once('/').map_or(&self.0, |(_, name)| name)
    }
}

fn fault(path: &str) -> Option<&'static str> {
    if path.starts_with('/') {
        return Some("is absolute");
    }
    if path.len() > MAX_PATH_BYTES {
        return Some("is longer than 4096 bytes");
    }
    if path.contains(|c: char| c.is_control()) {
        return Some("holds a control character");
    }
    if path.contains('\\') {
        return Some("holds a backslash");
    }
    path.split('/').find_map(|component| match component {
        ".." => Some("climbs with `..`"),
        "" | "." => Some("has an empty or `.` component"),
        _ if component.len() > MAX_COMPONENT_BYTES => Some("has a component longer than 255 bytes"),
        _ => None,
    })
}

impl TryFrom<String> for RelativePath {
    type Error = PathError;

    fn try_from(path: String) -> Result<Self, PathError> {
        Self::new(path)
    }
}

impl FromStr for RelativePath {
    type Err = PathError;

    fn from_str(path: &str) -> Result<Self, PathError> {
        Self::new(path)
    }
}

impl AsRef<Path> for RelativePath {
    fn as_ref(&self) -> &Path {
        Path::new(&*self.0)
    }
}

impl fmt::Display for RelativePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_that_could_leave_the_tree_are_refused() {
        for path in ["", "/etc", "a/../b", "..", "a//b", "./a", "a/", "a\\b", "a\nb", &"x".repeat(256)] {
            assert!(RelativePath::new(path).is_err(), "{path:?}");
        }
        assert_eq!(RelativePath::new("a/..b/ü+1.jib").unwrap().file_name(), "ü+1.jib");
    }
}
