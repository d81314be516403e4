//! Verified files kept on this machine, named by hash. The cache only saves downloads: what it returns is checked
//! again, and a failure to write to it is no error.

use std::{collections::HashSet, fs, path::PathBuf, time::Duration};

use jibyard_meta::Digest;

use crate::ObjectRef;

/// How long a file stays once the live records no longer need it.
const KEEP_UNUSED: Duration = Duration::from_secs(14 * 24 * 60 * 60);

pub(crate) struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    fn path(&self, file: &ObjectRef) -> PathBuf {
        self.folder.join(file.digest.to_string())
    }

    pub(crate) fn has(&self, file: &ObjectRef) -> bool {
        fs::metadata(self.path(file)).is_ok_and(|metadata| metadata.len() == file.size)
    }

    pub(crate) fn get(&self, file: &ObjectRef) -> Option<Vec<u8>> {
        fs::read(self.path(file)).ok().filter(|bytes| ObjectRef::of(bytes) == *file)
    }

    pub(crate) fn put(&self, file: &ObjectRef, bytes: &[u8]) {
        let path = self.path(file);
        let _ = fs::write(&path, bytes)
            .or_else(|_| fs::create_dir_all(&self.folder).and_then(|()| fs::write(&path, bytes)));
    }

    /// Deletes old files that are not in `live`.
    pub(crate) fn trim(&self, live: &HashSet<Digest>) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let digest = entry.file_name().to_str().and_then(|name| name.parse().ok());
            let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
            if digest.is_some_and(|digest| !live.contains(&digest)) && age().is_some_and(|age| age > KEEP_UNUSED) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}
