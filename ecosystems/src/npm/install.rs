//! How `jib install` treats an npm tarball.

use super::Npm;
use crate::{Install, Release};

impl Install for Npm {
    /// Node looks for a folder with the package's name.
    fn folder(&self, release: &Release) -> Option<String> {
        Some(format!("lib/node_modules/{}", release.name))
    }
}
