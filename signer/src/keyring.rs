//! The folder in which a user's keys are kept.

use std::{
    fs, io,
    os::unix::fs::DirBuilderExt,
    path::{Path, PathBuf},
};

use crate::{KeyError, PublicKey, key_file::KeyFile};

const RETIRED: &str = "retired";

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
        self.path(&numbered(name).find(|name| !is_away(name)).unwrap_or_default())
    }

    /// The first of `name`, `name-2` and so on that no key has.
    pub fn free_path(&self, name: &str) -> PathBuf {
        let is_free = |path: &PathBuf| halves(path).iter().all(|half| !half.exists());
        numbered(name).map(|name| self.path(&name)).find(is_free).unwrap_or_default()
    }

    /// Moves each default key that is among `keys` to `retired/`, and says where it went. A file that the user named
    /// stays, since a script may know it by its path.
    pub fn retire(&self, keys: &[PublicKey]) -> Result<Vec<PathBuf>, KeyError> {
        let files = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let names = files.filter_map(|file| Some(file.file_name().to_str()?.trim_end_matches(".pub").to_owned()));
        let (retired, mut moved) = (Self::new(self.path(RETIRED)), Vec::new());
        for name in names.collect::<std::collections::BTreeSet<_>>() {
            let (stem, path) =
                (name.rsplit_once('-').filter(|(_, number)| number.parse::<u64>().is_ok()), self.path(&name));
            let stem = stem.map_or(name.as_str(), |(stem, _)| stem);
            let key = || halves(&path).iter().find_map(|half| PublicKey::load(half).ok());
            if [Self::PUBLISH, Self::ROOT].contains(&stem) && key().is_some_and(|key| keys.contains(&key)) {
                let place = retired.free_path(stem);
                retired.take(&path, &place)?;
                moved.push(place);
            }
        }
        Ok(moved)
    }

    /// Makes the key at `path` the default key called `name`, unless there is one. Says where the key now is.
    pub fn promote(&self, path: &Path, name: &str) -> Result<PathBuf, KeyError> {
        let default = self.path(name);
        if self.free_path(name) == default { self.take(path, &default).map(|()| default) } else { Ok(path.into()) }
    }

    /// Moves both halves of a key into this folder. It never overwrites a file.
    fn take(&self, from: &Path, to: &Path) -> Result<(), KeyError> {
        let take = || -> io::Result<()> {
            fs::DirBuilder::new().recursive(true).mode(0o700).create(&self.folder)?;
            for (from, to) in halves(from).iter().zip(halves(to)).filter(|(from, _)| from.exists()) {
                let mut file = tempfile::TempPath::try_from_path(from)?;
                file.disable_cleanup(true);
                file.persist_noclobber(to)?;
            }
            fs::File::open(&self.folder)?.sync_all()
        };
        take().map_err(|source| KeyError::Write { path: to.into(), source })
    }

    /// Every readable private key, by file name, with the retired ones last. Needs no passphrase.
    pub fn list(&self) -> Vec<(PublicKey, PathBuf)> {
        [private_keys(&self.folder), private_keys(&self.path(RETIRED))].concat()
    }

    /// One file for each of `wanted` whose private key is here.
    pub fn find(&self, wanted: &[PublicKey]) -> Vec<(PublicKey, PathBuf)> {
        let mut missing: std::collections::BTreeSet<_> = wanted.iter().collect();
        self.list().into_iter().filter(|(key, _)| missing.remove(key)).collect()
    }
}

fn numbered(name: &str) -> impl Iterator<Item = String> {
    [name.to_owned()].into_iter().chain((2_u64..).map(move |number| format!("{name}-{number}")))
}

fn halves(path: &Path) -> [PathBuf; 2] {
    [path.into(), path.with_added_extension("pub")]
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
