//! What has been fetched, and what sources have answered. Several processes may share it: each entry is made under
//! another name, and then renamed.

use std::{
    collections::HashMap,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, Once, PoisonError},
    time::{Duration, SystemTime},
};

use jibyard_archive::SOURCES_MARK;
use jibyard_meta::Digest;
use tempfile::TempDir;

use super::{SourceError, SourceOptions};
use crate::Location;

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
const KEPT_UNUSED: Duration = DAY.saturating_mul(30);
const SCRATCH_PREFIX: &str = ".unfinished-";

pub(super) struct Cache {
    folder: PathBuf,
    refresh: bool,
    offline: bool,
    /// What each key has given in this run. A thread holds the inner lock while it finds that out.
    settled: Mutex<HashMap<PathBuf, Arc<Mutex<Option<String>>>>>,
    trimmed: Once,
}

impl Cache {
    pub(super) fn new(options: &SourceOptions) -> Self {
        let folder = options.cache.join("sources/v1");
        Self {
            folder: std::path::absolute(&folder).unwrap_or(folder),
            refresh: options.refresh && !options.offline,
            offline: options.offline,
            settled: Mutex::default(),
            trimmed: Once::new(),
        }
    }

    /// What `ask` says, once a run. An answer from an earlier run serves while it is younger than `lasts`, and offline.
    pub(super) fn answer(
        &self,
        at: &Location,
        key: &str,
        lasts: Duration,
        ask: impl FnOnce() -> Result<String, SourceError>,
    ) -> Result<String, SourceError> {
        let path = self.path("answer", key);
        let slot = self.slot(&path);
        let mut slot = lock(&slot);
        if let Some(answer) = &*slot {
            return Ok(answer.clone());
        }
        let may_ask = self.check_online(at);
        let is_good = may_ask.is_err() || (!self.refresh && age(&path).is_some_and(|age| age < lasts));
        if let Some(answer) = is_good.then(|| std::fs::read_to_string(&path).ok()).flatten() {
            return Ok(slot.insert(answer).clone());
        }
        let answer = may_ask.and_then(|()| ask())?;
        fs_err::create_dir_all(&self.folder)?;
        let mut file = tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempfile_in(&self.folder)?;
        file.write_all(answer.as_bytes())?;
        file.persist(&path).map_err(|failed| failed.error)?;
        Ok(slot.insert(answer).clone())
    }

    /// The folder for `key`, which names content that never changes. If need be, `fill` creates it at the path that it
    /// is given, and may put scratch files beside that.
    pub(super) fn content(
        &self,
        at: &Location,
        key: &str,
        fill: impl FnOnce(&Path) -> Result<(), SourceError>,
    ) -> Result<PathBuf, SourceError> {
        let path = self.path("content", key);
        let slot = self.slot(&path);
        let mut slot = lock(&slot);
        let renews = self.refresh && slot.is_none();
        if renews || !path.is_dir() {
            self.check_online(at)?;
            let scratch = self.scratch()?;
            let new = scratch.path().join("new");
            fill(&new)?;
            if renews {
                let _ = std::fs::rename(&path, scratch.path().join("old"));
            }
            // Another process may have been first, with the same content.
            fs_err::rename(&new, &path).or_else(|error| if path.is_dir() { Ok(()) } else { Err(error) })?;
        }
        // Without the mark, a link in the content could reach all of a repository that the cache lies in.
        let mark = self.folder.join(SOURCES_MARK);
        if !mark.is_file() {
            fs_err::write(mark, "")?;
        }
        let _ = std::fs::File::open(&path).and_then(|folder| folder.set_modified(SystemTime::now()));
        *slot = Some(String::new());
        // What an offline run removed, it could not fetch again.
        if !self.offline {
            self.trimmed.call_once(|| drop(self.trim()));
        }
        Ok(path)
    }

    /// A folder that is removed when the value is dropped.
    pub(super) fn scratch(&self) -> io::Result<TempDir> {
        fs_err::create_dir_all(&self.folder)?;
        tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(&self.folder)
    }

    pub(super) fn check_online(&self, at: &Location) -> Result<(), SourceError> {
        if self.offline && !at.is_on_this_machine() {
            Err(SourceError::Offline { location: at.to_string() })
        } else {
            Ok(())
        }
    }

    fn path(&self, kind: &str, key: &str) -> PathBuf {
        self.folder.join(format!("{kind}-{:.32}", Digest::of(key.as_bytes()).to_string()))
    }

    fn slot(&self, path: &Path) -> Arc<Mutex<Option<String>>> {
        lock(&self.settled).entry(path.to_owned()).or_default().clone()
    }

    fn trim(&self) -> io::Result<()> {
        let mut bin = None;
        for entry in std::fs::read_dir(&self.folder)?.flatten().filter(|it| it.file_name() != SOURCES_MARK) {
            let is_scratch = entry.file_name().as_encoded_bytes().starts_with(SCRATCH_PREFIX.as_bytes());
            if age(&entry.path()).is_some_and(|age| age > if is_scratch { DAY } else { KEPT_UNUSED }) {
                // Renamed first, so that half of an entry is never taken for the whole.
                let bin = match &bin {
                    Some(bin) => bin,
                    None => bin.insert(self.scratch()?),
                };
                let _ = std::fs::rename(entry.path(), bin.path().join(entry.file_name()));
            }
        }
        Ok(())
    }
}

fn age(path: &Path) -> Option<Duration> {
    path.metadata().ok()?.modified().ok()?.elapsed().ok()
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
