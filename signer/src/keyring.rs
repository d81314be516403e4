//! The folder in which a user's keys are kept.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{PublicKey, key_file::KeyFile};

/// A folder of private keys. Those in its `retired/` subfolder are found by their public half, but are no defaults.
#[derive(Clone, Debug)]
pub struct Keyring {
    folder: PathBuf,
}

impl Keyring {
    /// The name of the default key for packages and day-to-day publishing.
    pub const PUBLISH: &str = "publish";
    /// The name of the default root key.
    pub const ROOT: &str = "root";

    /// The keyring in `folder`, which need not exist yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// The folder itself.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where the key called `name` is, or would be.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// Where the default key called `name` is, or should be made. A public half on its own stands for a key that was
    /// moved to safety and may come back, so its name is passed over for `name-2`, `name-3` and so on.
    pub fn usable_path(&self, name: &str) -> PathBuf {
        let is_away = |name: &String| !self.path(name).exists() && self.path(&format!("{name}.pub")).exists();
        let mut names = [name.to_owned()].into_iter().chain((2_u64..).map(|number| format!("{name}-{number}")));
        self.path(&names.find(|name| !is_away(name)).unwrap_or_default())
    }

    /// Every readable private key, by file name, with the retired ones last. Needs no passphrase.
    pub fn list(&self) -> Vec<(PublicKey, PathBuf)> {
        [private_keys(&self.folder), private_keys(&self.path("retired"))].concat()
    }

    /// One file for each of `wanted` whose private key is here.
    pub fn find(&self, wanted: &[PublicKey]) -> Vec<(PublicKey, PathBuf)> {
        let mut missing: std::collections::BTreeSet<_> = wanted.iter().collect();
        self.list().into_iter().filter(|(key, _)| missing.remove(key)).collect()
    }
}

fn private_keys(folder: &Path) -> Vec<(PublicKey, PathBuf)> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    // A hidden file may be a key that is still being saved.
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    paths.sort();
    let private = |path: PathBuf| match KeyFile::read(&path) {
        Ok(KeyFile::Private(key, _)) => Some((key, path)),
        _ => None,
    };
    paths.into_iter().filter_map(private).collect()
}
