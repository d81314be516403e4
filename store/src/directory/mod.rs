//! An archive in a folder on this machine.
//!
//! Reads go by path and follow symlinks, as a web server would. Writes go through a handle on the folder, and
//! cannot leave it, except through a link that is the pool itself.

mod holder;
mod lock;
mod rights;
mod survey;
mod tree;

use std::{
    fs::{self, File, Metadata},
    io::{self, ErrorKind, Read},
    num::NonZero,
    path::{Path, PathBuf},
    sync::Arc,
    thread,
    time::{Instant, UNIX_EPOCH},
};

use jibyard_meta::{Digest, RelativePath};
use rustix::fs::{Mode, OFlags};
use walkdir::{DirEntry, WalkDir};

pub use self::{
    holder::lock_holder,
    survey::{Barrier, LocalArchive},
    tree::folders_of,
};
use self::{lock::Root, tree::Tree};
use crate::{Body, Creation, Entry, Holder, Lock, Store, StoreError, Tag, WriteStore, in_parallel, real_path};

/// The folder, at the top of a directory archive, that holds a writer's unfinished files.
pub const SCRATCH_FOLDER: &str = ".scratch";
/// The one folder, at the top of a directory archive, that may be a link to elsewhere, such as a larger disk.
pub const LINKABLE_FOLDER: &str = "pool";
/// What `mkfs` leaves at the top of a mount point, for root alone.
const LOST_AND_FOUND: &str = "lost+found";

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

    fn write_file<T>(&self, path: &RelativePath, write: impl FnOnce(&Tree) -> io::Result<T>) -> Result<T, StoreError> {
        let started = Instant::now();
        let written = self.write(path, write)?;
        tracing::debug!("wrote {path} in {:.1?}", started.elapsed());
        Ok(written)
    }

    fn list_below(&self, top: &Path, entries: &mut Vec<Entry>) -> Result<(), StoreError> {
        let root = self.root.path();
        let pool = root.join(LINKABLE_FOLDER);
        let scratch = root.join(SCRATCH_FOLDER);
        let is_listed = |found: &DirEntry| {
            found.file_name() != LOST_AND_FOUND && (found.depth() > 1 || !found.path().starts_with(&scratch))
        };

        let walk = WalkDir::new(top).follow_root_links(top == pool).min_depth(1).into_iter();
        for found in walk.filter_entry(is_listed) {
            let found = found.and_then(|found| Ok((found.metadata()?, found))).map_err(io::Error::from);
            let Some((metadata, found)) = present(found).map_err(|cause| failure("list", top, cause))? else {
                continue;
            };
            if metadata.is_symlink() && found.path() == pool {
                self.list_below(&pool, entries)?;
            }
            // A name that is no `RelativePath` cannot be one of the archive's files.
            let path = found.path().strip_prefix(root).ok().and_then(|path| path.to_str()?.parse().ok());
            entries.extend(path.filter(|_| metadata.is_file()).map(|path| entry(path, &metadata)));
        }
        Ok(())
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

    fn holder(&self) -> Holder {
        File::open(self.root.path()).map(|folder| lock_holder(&folder)).unwrap_or_default()
    }

    fn scratch(&self) -> Result<PathBuf, StoreError> {
        let path = self.root.path().join(SCRATCH_FOLDER);
        self.root.tree().and_then(|tree| tree.make_scratch()).map_err(|cause| failure("create", &path, cause))?;
        Ok(path)
    }

    fn create(&self, path: &RelativePath, body: Body<'_>) -> Result<Creation, StoreError> {
        self.write_file(path, |tree| tree.create(path.as_str(), body))
    }

    fn put(&self, path: &RelativePath, body: Body<'_>) -> Result<(), StoreError> {
        self.write_file(path, |tree| tree.put(path.as_str(), body))
    }

    fn put_tree(&self, source: &Path, paths: &[RelativePath]) -> Result<(), StoreError> {
        let Some(first) = paths.first() else { return Ok(()) };
        self.write(first, |tree| tree.make_tree_public(source))?;

        // A folder that the archive lacks moves in one step, with all its files.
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
                    tracing::debug!("wrote {path} with its folder");
                    continue 'paths;
                }
            }
            left.push(path);
        }
        let replace =
            |path: &&RelativePath| self.write_file(path, |tree| tree.replace(&source.join(path), path.as_str()));
        in_parallel(self.concurrency(), &left, replace).map(drop)
    }

    fn copy(&self, from: &RelativePath, to: &RelativePath, size: u64) -> Result<(), StoreError> {
        // The two may be on different disks, and some file systems have no hard links.
        let is_linked =
            self.stat(from)?.is_some() && self.write_file(to, |tree| tree.link(from.as_str(), to.as_str())).is_ok();
        if is_linked { Ok(()) } else { crate::interface::copy_through_scratch(self, from, to, size) }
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
        self.write_file(path, |tree| tree.put_durably(path.as_str(), bytes))
    }

    fn delete(&self, path: &RelativePath) -> Result<(), StoreError> {
        let deleted = present(self.root.existing_tree().and_then(|tree| tree.delete(path.as_str())));
        deleted.map_err(|cause| failure("delete", &self.locate(path), cause))?;
        tracing::debug!("deleted {path}");
        Ok(())
    }

    fn stat(&self, path: &RelativePath) -> Result<Option<Entry>, StoreError> {
        let full = self.locate(path);
        let metadata = present(fs::symlink_metadata(&full)).map_err(|cause| failure("read", &full, cause))?;
        Ok(metadata.filter(Metadata::is_file).map(|metadata| entry(path.clone(), &metadata)))
    }

    fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Entry>, StoreError> {
        let root = self.root.path();
        let mut entries = Vec::new();
        self.list_below(&folder.map_or_else(|| root.into(), |folder| root.join(folder)), &mut entries)?;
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
