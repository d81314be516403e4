//! An archive in a folder on this machine.
//!
//! Reads go by path and follow symlinks, as a web server would. Writes go through a handle on the folder, and
//! cannot leave it.

mod lock;
mod tree;

use std::{
    fs::{self, File, Metadata},
    io::{self, ErrorKind, Read},
    num::NonZero,
    path::{Path, PathBuf},
    sync::Arc,
    thread,
    time::UNIX_EPOCH,
};

use jibyard_meta::{Digest, RelativePath};
use rustix::fs::{Mode, OFlags};
use walkdir::WalkDir;

use self::{lock::Root, tree::Tree};
use crate::{Body, Creation, Entry, Lock, Store, StoreError, Tag, WriteStore, in_parallel, real_path};

/// The folder, at the top of a directory archive, that holds a writer's unfinished files.
pub const SCRATCH_FOLDER: &str = ".scratch";

pub(crate) struct DirectoryStore {
    root: Arc<Root>,
    address: String,
}

impl DirectoryStore {
    pub(crate) fn new(path: &Path) -> Result<Self, StoreError> {
        let path = real_path(path).map_err(|cause| failure("find", path, cause))?;
        Ok(Self { address: path.display().to_string(), root: Arc::new(Root::new(path)) })
    }

    fn locate(&self, path: &RelativePath) -> PathBuf {
        self.root.path().join(path)
    }

    /// Opens a regular file and gives its length.
    fn open_file(&self, path: &RelativePath) -> Result<(File, u64), StoreError> {
        let path = self.locate(path);
        let open = || {
            // Without NONBLOCK, opening a FIFO waits for a writer.
            let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
            let file = File::from(rustix::fs::open(&path, flags, Mode::empty())?);
            match file.metadata()? {
                metadata if metadata.is_file() => Ok((file, metadata.len())),
                metadata if metadata.is_dir() => Err(ErrorKind::NotFound.into()),
                _ => Err(io::Error::other("it is not a regular file")),
            }
        };
        open().map_err(|cause| match is_absent(&cause) {
            true => StoreError::NotFound { address: path.display().to_string() },
            false => failure("read", &path, cause),
        })
    }

    fn write<T>(&self, path: &RelativePath, change: impl FnOnce(&Tree) -> io::Result<T>) -> Result<T, StoreError> {
        self.root.tree().and_then(|tree| change(&tree)).map_err(|cause| failure("write", &self.locate(path), cause))
    }
}

impl Store for DirectoryStore {
    fn address(&self) -> &str {
        &self.address
    }

    fn directory(&self) -> Option<&Path> {
        Some(self.root.path())
    }

    fn open(&self, path: &RelativePath) -> Result<Box<dyn Read + Send + '_>, StoreError> {
        Ok(Box::new(self.open_file(path)?.0))
    }

    fn get(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError> {
        let too_large = || StoreError::TooLarge { address: self.locate(path).display().to_string(), limit };
        let (file, length) = self.open_file(path)?;
        let length = usize::try_from(length).ok().filter(|_| length <= limit).ok_or_else(too_large)?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length).map_err(|cause| failure("read", &self.locate(path), cause.into()))?;
        let read = file.take(limit.saturating_add(1)).read_to_end(&mut bytes);
        read.map_err(|cause| failure("read", &self.locate(path), cause))?;
        if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
    }

    fn concurrency(&self) -> usize {
        // Asking reads several files of the system, and every catalog look-up wants to know.
        static CORES: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
        *CORES.get_or_init(|| thread::available_parallelism().map_or(1, NonZero::get))
    }
}

impl WriteStore for DirectoryStore {
    fn lock(&self, waiting: &dyn Fn()) -> Result<Box<dyn Lock>, StoreError> {
        Ok(Box::new(self.root.lock(waiting).map_err(|cause| failure("lock", self.root.path(), cause))?))
    }

    fn scratch(&self) -> Result<PathBuf, StoreError> {
        let path = self.root.path().join(SCRATCH_FOLDER);
        self.root.tree().and_then(|tree| tree.make_scratch()).map_err(|cause| failure("create", &path, cause))?;
        Ok(path)
    }

    fn create(&self, path: &RelativePath, body: Body<'_>) -> Result<Creation, StoreError> {
        self.write(path, |tree| tree.create(path.as_str(), body))
    }

    fn put(&self, path: &RelativePath, body: Body<'_>) -> Result<(), StoreError> {
        self.write(path, |tree| tree.put(path.as_str(), body))
    }

    fn put_tree(&self, source: &Path, paths: &[RelativePath]) -> Result<(), StoreError> {
        let mut folders = std::collections::HashMap::new();
        let mut left = Vec::new();
        'paths: for path in paths {
            for (end, _) in path.as_str().match_indices('/') {
                let folder = &path.as_str()[..end];
                let moved = match folders.get(folder) {
                    Some(moved) => *moved,
                    None => self.write(path, |tree| tree.adopt_folder(&source.join(folder), folder))?,
                };
                folders.insert(folder, moved);
                if moved {
                    continue 'paths;
                }
            }
            left.push(path);
        }
        let replace = |path: &&RelativePath| self.write(path, |tree| tree.replace(&source.join(path), path.as_str()));
        in_parallel(self.concurrency(), &left, replace).map(drop)
    }

    fn get_tagged(&self, path: &RelativePath, limit: u64) -> Result<Option<(Vec<u8>, Tag)>, StoreError> {
        Ok(optional(self.get(path, limit))?.map(|bytes| {
            let tag = Tag(Digest::of(&bytes).to_string());
            (bytes, tag)
        }))
    }

    fn put_if(&self, path: &RelativePath, bytes: &[u8], expected: Option<&Tag>) -> Result<(), StoreError> {
        // The archive's lock keeps other processes out; this keeps other threads out.
        let _turn = self.root.turn();
        let current = optional(self.open_file(path))?.map(|(file, _)| Digest::of_reader(file)).transpose();
        let current = current.map_err(|cause| failure("read", &self.locate(path), cause))?;
        if current.map(|(digest, _)| Tag(digest.to_string())).as_ref() != expected {
            return Err(StoreError::Conflict { address: self.locate(path).display().to_string() });
        }
        self.write(path, |tree| tree.put_durably(path.as_str(), bytes))
    }

    fn delete(&self, path: &RelativePath) -> Result<(), StoreError> {
        let deleted = present(self.root.existing_tree().and_then(|tree| tree.delete(path.as_str())));
        deleted.map(drop).map_err(|cause| failure("delete", &self.locate(path), cause))
    }

    fn stat(&self, path: &RelativePath) -> Result<Option<Entry>, StoreError> {
        let full = self.locate(path);
        let metadata = present(fs::symlink_metadata(&full)).map_err(|cause| failure("read", &full, cause))?;
        Ok(metadata.filter(Metadata::is_file).map(|metadata| entry(path.clone(), &metadata)))
    }

    fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Entry>, StoreError> {
        let root = self.root.path();
        let (top, scratch) =
            (folder.map_or_else(|| root.into(), |folder| root.join(folder)), root.join(SCRATCH_FOLDER));
        let walk = WalkDir::new(&top).follow_root_links(false).min_depth(1).into_iter();
        let mut entries = Vec::new();
        for found in walk.filter_entry(|found| found.depth() > 1 || !found.path().starts_with(&scratch)) {
            let found = found.and_then(|found| Ok((found.metadata()?, found))).map_err(io::Error::from);
            let Some((metadata, found)) = present(found).map_err(|cause| failure("list", &top, cause))? else {
                continue;
            };
            // A name that is no `RelativePath` cannot be one of the archive's files.
            let path = found.path().strip_prefix(root).ok().and_then(|path| path.to_str()?.parse().ok());
            entries.extend(path.filter(|_| metadata.is_file()).map(|path| entry(path, &metadata)));
        }
        Ok(entries)
    }

    fn sync(&self) -> Result<(), StoreError> {
        let synced = present(self.root.existing_tree().and_then(|tree| tree.sync()));
        synced.map(drop).map_err(|cause| failure("flush", self.root.path(), cause))
    }
}

fn entry(path: RelativePath, metadata: &Metadata) -> Entry {
    Entry { path, size: metadata.len(), modified: metadata.modified().unwrap_or(UNIX_EPOCH) }
}

fn failure(action: &'static str, path: &Path, cause: io::Error) -> StoreError {
    StoreError::Io { action, address: path.display().to_string(), cause }
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn present<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if is_absent(&error) => Ok(None),
        result => result.map(Some),
    }
}

fn optional<T>(result: Result<T, StoreError>) -> Result<Option<T>, StoreError> {
    match result {
        Err(StoreError::NotFound { .. }) => Ok(None),
        result => result.map(Some),
    }
}
