//! Where things are in a prefix.

use std::{
    path::{Path, PathBuf},
    process,
    time::UNIX_EPOCH,
};

use jibyard_store::real_path;

use super::error::{PrefixError, Result, cannot};

pub(super) const PACKAGES: &str = "packages";
/// The longest name that file systems take.
const MAX_NAME_BYTES: usize = 255;
/// What stays of a longer one, before its hash.
const KEPT_NAME_BYTES: usize = 200;
pub(super) const OWN: &str = ".jib";

#[derive(Clone, Debug)]
pub(super) struct Layout {
    /// Absolute, and free of links.
    pub(super) root: PathBuf,
}

impl Layout {
    /// The folder need not exist.
    pub(super) fn new(path: &Path) -> Result<Self> {
        let root = real_path(path).map_err(cannot("find", path))?;
        let cause = match root.to_str() {
            None => "its path is not UTF-8",
            Some(text) if text.contains(':') => "a search path cannot hold a `:`",
            _ if root.metadata().is_ok_and(|found| !found.is_dir()) => "it is not a folder",
            _ => return Ok(Self { root }),
        };
        Err(PrefixError::Unfit { path: root, cause })
    }

    pub(super) fn own(&self, name: &str) -> PathBuf {
        self.root.join(OWN).join(name)
    }

    pub(super) fn state(&self) -> PathBuf {
        self.own("installed.json")
    }

    pub(super) fn journal(&self) -> PathBuf {
        self.own("journal.json")
    }

    pub(super) fn folder(&self, package: &str) -> PathBuf {
        self.root.join(PACKAGES).join(folder_name(package))
    }

    /// Holds the package's `_jib` folder, its launchers and the list of its files.
    pub(super) fn control(&self, package: &str) -> PathBuf {
        self.own("control").join(folder_name(package))
    }

    /// Where to build a package. The name is never used again, since a build outlives a jib that dies of SIGKILL.
    pub(super) fn new_build_folder(&self) -> PathBuf {
        let now = UNIX_EPOCH.elapsed().unwrap_or_default();
        self.own(&format!("work/build-{}-{:x}", process::id(), now.subsec_nanos()))
    }

    /// Where a package's folder waits for its removal to be committed.
    pub(super) fn removed(&self, package: &str) -> PathBuf {
        self.own("work/removed").join(folder_name(package))
    }
}

/// What the folders of `package` are called. A release's `Package` value holds its file name too, and may be too long.
pub(super) fn folder_name(package: &str) -> String {
    match package.get(..KEPT_NAME_BYTES) {
        Some(start) if package.len() > MAX_NAME_BYTES => {
            format!("{start}~{:.32}", jibyard_meta::Digest::of(package.as_bytes()))
        }
        _ => package.to_owned(),
    }
}
