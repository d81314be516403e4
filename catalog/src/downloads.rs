//! Brings package files to this machine, and keeps them by hash.

use std::{
    cell::Cell,
    collections::HashSet,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use jibyard_archive::{ReadError, inspect};
use jibyard_meta::{Digest, ReadOptions, Record};
use jibyard_store::in_parallel;
use tempfile::NamedTempFile;

use crate::{CatalogError, Generation, ObjectRef};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// How long a package stays in the cache after its last use.
const KEEP_UNUSED: Duration = DAY.saturating_mul(30);
const UNFINISHED: &str = ".unfinished-";

/// Why a package's file cannot be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FetchError {
    /// No mirror gave the signed bytes.
    #[error("cannot fetch `{package}`: {cause}{}", if cause.is_absent() { ABSENT_HINT } else { "" })]
    Archive { package: String, cause: Box<CatalogError> },
    /// The archive is offline, and the cache lacks the file.
    #[error("`{package}` is not in the cache\nhint: run this once without --offline")]
    NotCached { package: String },
    /// The cache cannot be written.
    #[error("cannot keep downloads in `{}`: {cause}", folder.display())]
    Cache { folder: PathBuf, cause: io::Error },
    /// A local file is refused.
    #[error(transparent)]
    File(#[from] ReadError),
}

const ABSENT_HINT: &str = "\nhint: if this is a partial mirror, give the remote the full archive's address too";

impl FetchError {
    /// Whether verification said no, as opposed to failing to run.
    pub fn is_verdict(&self) -> bool {
        match self {
            Self::Archive { cause, .. } => cause.is_verdict(),
            _ => false,
        }
    }
}

/// A cache of package files. Several processes may share one.
#[derive(Clone, Debug)]
pub struct Downloads {
    folder: PathBuf,
}

impl Downloads {
    /// The cache in `cache_dir`, which is made when it is first needed.
    pub fn new(cache_dir: impl Into<PathBuf>) -> Self {
        Self { folder: cache_dir.into() }
    }

    /// The verified file of each package, in order. `progress` is told of each further run of bytes, fetched or found
    /// in the cache.
    ///
    /// Files of a local archive are copied too, since whoever can write to it could change one after the check.
    pub fn fetch(
        &self,
        packages: &[(&Generation, &Record)],
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Vec<PathBuf>, FetchError> {
        let Some(width) = packages.iter().map(|(archive, _)| archive.source().concurrency()).max() else {
            return Ok(Vec::new());
        };
        fs::create_dir_all(&self.folder).map_err(|cause| self.failed(cause))?;
        let mut seen = HashSet::new();
        let mut distinct: Vec<_> = packages.iter().filter(|(_, record)| seen.insert(record.sha256)).collect();
        // A large file that started last would run on alone.
        distinct.sort_by_key(|(_, record)| std::cmp::Reverse(record.size));
        let were_new = in_parallel(width, &distinct, |(archive, record)| {
            if self.reuse(record) {
                progress(record.size);
                return Ok(false);
            }
            self.download(archive, record, progress).map(|()| true)
        })?;
        // A run that is offline may yet need any old file, and could not fetch it again.
        if were_new.contains(&true) {
            self.trim();
        }
        Ok(packages.iter().map(|(_, record)| self.path(record)).collect())
    }

    fn path(&self, record: &Record) -> PathBuf {
        self.folder.join(format!("{}.jib", record.sha256))
    }

    /// Whether the cache has the file intact. If so, it counts as used now.
    fn reuse(&self, record: &Record) -> bool {
        let Ok(file) = File::open(self.path(record)) else { return false };
        let _ = file.set_modified(SystemTime::now());
        Digest::of_reader(&file).is_ok_and(|found| found == (record.sha256, record.size))
    }

    fn download(&self, archive: &Generation, record: &Record, progress: &dyn Fn(u64)) -> Result<(), FetchError> {
        let (reported, disk_fault) = (Cell::new(0), Cell::new(None));
        let start = || {
            let file = tempfile::Builder::new().prefix(UNFINISHED).tempfile_in(&self.folder);
            let file = file.map_err(|cause| remember(&disk_fault, cause))?;
            Ok(Incoming { file, written: 0, reported: &reported, disk_fault: &disk_fault, progress })
        };
        let package = || record.metadata.identity().to_string();
        match (archive.source().copy(&record.location, &ObjectRef::of_record(record), start), disk_fault.take()) {
            // Every use checks the hash again, so a file that a power cut leaves short needs no sync to guard against.
            (Ok(done), _) => {
                // `trim` ages files by our clock, and that of the file system may be far behind it.
                let _ = done.file.as_file().set_modified(SystemTime::now());
                done.file.persist(self.path(record)).map(drop).map_err(|cause| self.failed(cause.error))
            }
            (Err(_), Some(cause)) => Err(self.failed(cause)),
            (Err(CatalogError::NotCached { .. }), _) => Err(FetchError::NotCached { package: package() }),
            (Err(cause), _) => Err(FetchError::Archive { package: package(), cause: Box::new(cause) }),
        }
    }

    /// Deletes packages that were long unused, and what killed downloads left.
    fn trim(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let keep = match entry.file_name().to_str() {
                Some(name) if name.starts_with(UNFINISHED) => DAY,
                Some(name) if name.strip_suffix(".jib").is_some_and(|stem| stem.parse::<Digest>().is_ok()) => {
                    KEEP_UNUSED
                }
                _ => continue,
            };
            let age = entry.metadata().and_then(|file| file.modified()).ok().and_then(|time| time.elapsed().ok());
            if age.is_some_and(|age| age > keep) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn failed(&self, cause: io::Error) -> FetchError {
        FetchError::Cache { folder: self.folder.clone(), cause }
    }
}

/// One mirror's attempt at a file.
struct Incoming<'a> {
    file: NamedTempFile,
    written: u64,
    /// The furthest that any attempt has come, so that no byte counts twice.
    reported: &'a Cell<u64>,
    disk_fault: &'a Cell<Option<io::Error>>,
    progress: &'a dyn Fn(u64),
}

impl Write for Incoming<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_file_mut().write_all(bytes).map_err(|cause| remember(self.disk_fault, cause))?;
        self.written += bytes.len() as u64;
        if self.written > self.reported.get() {
            (self.progress)(self.written - self.reported.replace(self.written));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Keeps a fault of our own disk, for which the mirror would otherwise be blamed.
fn remember(slot: &Cell<Option<io::Error>>, cause: io::Error) -> io::Error {
    let kind = cause.kind();
    slot.set(Some(cause));
    kind.into()
}

/// The record of a local `.jib` file or release, after the checks that publishing makes of a file. Its time is the epoch.
pub fn read_file(path: &Path) -> Result<Record, FetchError> {
    let package = inspect(path, &ReadOptions::default())?;
    let (location, never) = (package.location, jiff::Timestamp::UNIX_EPOCH);
    let mut record =
        Record::new(package.metadata, location, package.size, package.sha256, package.content_sha256, never);
    record.signer = package.signer.map(|key| key.fingerprint());
    Ok(record)
}
