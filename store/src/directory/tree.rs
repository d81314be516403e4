//! Changes to the files below one open folder. `cap-std` resolves every target, so none lies outside it.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::{Path, PathBuf},
    sync::{
        OnceLock, PoisonError, RwLock,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    time::{SystemTime, UNIX_EPOCH},
};

use cap_std::fs::{Dir, OpenOptions};
use rustix::{
    fs::{CWD, RenameFlags},
    io::Errno,
};
use walkdir::WalkDir;

use super::{SCRATCH_FOLDER, present};
use crate::{Body, Creation};

pub(super) struct Tree {
    path: PathBuf,
    dir: Dir,
    opened: SystemTime,
    /// When the folder last changed before it was opened.
    modified: SystemTime,
    changed: AtomicBool,
    /// The mode that the umask gives a new file, known once the scratch folder is made.
    file_mode: OnceLock<u32>,
    temporaries: AtomicU64,
    /// Shared while folders are made for a file, exclusive while empty ones are pruned.
    folders: RwLock<()>,
}

impl Tree {
    pub(super) fn new(path: &Path, folder: File) -> io::Result<Self> {
        Ok(Self {
            path: path.into(),
            opened: SystemTime::now(),
            modified: folder.metadata()?.modified()?,
            dir: Dir::from_std_file(folder),
            changed: AtomicBool::new(false),
            file_mode: OnceLock::new(),
            temporaries: AtomicU64::new(0),
            folders: RwLock::new(()),
        })
    }

    /// Makes the scratch folder, and gives the mode of an ordinary new file.
    pub(super) fn make_scratch(&self) -> io::Result<u32> {
        if let Some(mode) = self.file_mode.get() {
            return Ok(*mode);
        }
        self.dir.create_dir_all(SCRATCH_FOLDER)?;
        let mode = cap_std::fs::MetadataExt::mode(&self.dir.metadata(SCRATCH_FOLDER)?);
        Ok(*self.file_mode.get_or_init(|| mode & 0o666))
    }

    pub(super) fn remove_scratch(&self) -> io::Result<()> {
        match present(self.dir.symlink_metadata(SCRATCH_FOLDER))? {
            None => return Ok(()),
            Some(metadata) if metadata.is_dir() => self.dir.remove_dir_all(SCRATCH_FOLDER)?,
            Some(_) => self.dir.remove_file(SCRATCH_FOLDER)?,
        }
        if !self.changed.load(Relaxed) {
            // Scratch files alone must not make the archive look changed. Only the folder's owner may set its time.
            let _ = self.dir.try_clone()?.into_std_file().set_modified(self.modified);
        }
        Ok(())
    }

    pub(super) fn create(&self, path: &str, body: Body<'_>) -> io::Result<Creation> {
        let created = match body {
            Body::Bytes(bytes) => self.adding(path, || self.write_new(path, |file| file.write_all(bytes))),
            Body::Scratch(source) => self.publish_mode(source).and_then(|()| self.move_new(source, path)),
        };
        match created {
            Err(error) if error.kind() == ErrorKind::AlreadyExists && self.dir.symlink_metadata(path).is_ok() => {
                Ok(Creation::Exists)
            }
            created => created.map(|()| Creation::Created),
        }
    }

    pub(super) fn put(&self, path: &str, body: Body<'_>) -> io::Result<()> {
        match body {
            Body::Bytes(bytes) => self.replace(&self.temporary(|file| file.write_all(bytes))?, path),
            Body::Scratch(source) => self.publish_mode(source).and_then(|()| self.replace(source, path)),
        }
    }

    pub(super) fn put_durably(&self, path: &str, bytes: &[u8]) -> io::Result<()> {
        self.replace(&self.temporary(|file| file.write_all(bytes).and_then(|()| file.sync_all()))?, path)?;
        // Any of the folders on the way may be new.
        folders_of(path).chain(["."]).try_for_each(|folder| self.dir.open(folder)?.sync_all())
    }

    /// Moves `source` to `path`, over any file that is there.
    pub(super) fn replace(&self, source: &Path, path: &str) -> io::Result<()> {
        self.adding(path, || self.in_parent(path, |parent, name| rustix::fs::renameat(CWD, source, parent, name)))
    }

    /// Moves the folder `source` to `path` if nothing is there, and says whether it did.
    pub(super) fn adopt_folder(&self, source: &Path, path: &str) -> io::Result<bool> {
        let absent = present(self.dir.symlink_metadata(path))?.is_none();
        if absent {
            self.replace(source, path)?;
        }
        Ok(absent)
    }

    pub(super) fn delete(&self, path: &str) -> io::Result<()> {
        // An absent file may be the work of a writer that died before it pruned.
        if present(self.dir.remove_file(path))?.is_some() {
            self.changed.store(true, Relaxed);
        }
        let _pruning = self.folders.write().unwrap_or_else(PoisonError::into_inner);
        // The first folder that is not empty ends this. One that is gone was pruned by a parallel delete.
        let _ = folders_of(path).try_for_each(|folder| present(self.dir.remove_dir(folder)).map(drop));
        Ok(())
    }

    pub(super) fn sync(&self) -> io::Result<()> {
        #[cfg(target_os = "linux")]
        match rustix::fs::syncfs(&self.dir) {
            Err(Errno::NOSYS) => {}
            synced => return Ok(synced?),
        }
        self.sync_each_file()
    }

    /// Hands each recently changed file to the drive, then has the drive empty its cache once: on macOS `fsync`
    /// does only the first, and `sync_all` both.
    fn sync_each_file(&self) -> io::Result<()> {
        // File times may be as coarse as two seconds.
        let since = self.opened.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs().cast_signed()) - 2;
        for entry in WalkDir::new(&self.path) {
            let entry = entry?;
            let metadata = entry.metadata()?;
            if (metadata.is_file() || metadata.is_dir()) && metadata.ctime() >= since {
                rustix::fs::fsync(File::open(entry.path())?)?;
            }
        }
        self.dir.open(".")?.sync_all()
    }

    /// Runs `add`, which puts something at `path`. The folders on the way are made only if it misses them.
    fn adding(&self, path: &str, add: impl Fn() -> io::Result<()>) -> io::Result<()> {
        match (add(), folders_of(path).next()) {
            (Err(error), Some(parent)) if error.kind() == ErrorKind::NotFound => {
                let _no_pruning = self.folders.read().unwrap_or_else(PoisonError::into_inner);
                self.dir.create_dir_all(parent)?;
                add()?;
            }
            (added, _) => added?,
        }
        self.changed.store(true, Relaxed);
        Ok(())
    }

    fn in_parent(&self, path: &str, act: impl Fn(&Dir, &str) -> rustix::io::Result<()>) -> io::Result<()> {
        Ok(match path.rsplit_once('/') {
            Some((parent, name)) => act(&self.dir.open_dir(parent)?, name),
            None => act(&self.dir, path),
        }?)
    }

    fn write_new(&self, path: &str, fill: impl Fn(&mut File) -> io::Result<()>) -> io::Result<()> {
        let mut file = self.dir.open_with(path, OpenOptions::new().write(true).create_new(true))?.into_std();
        fill(&mut file).inspect_err(|_| drop(self.dir.remove_file(path)))
    }

    fn move_new(&self, source: &Path, path: &str) -> io::Result<()> {
        let rename =
            |parent: &Dir, name: &str| rustix::fs::renameat_with(CWD, source, parent, name, RenameFlags::NOREPLACE);
        let copy = |file: &mut File| io::copy(&mut File::open(source)?, file).map(drop);
        // Not every file system can rename without replacing, and a folder of the archive may be a mount point.
        let unable = [Errno::INVAL, Errno::NOSYS, Errno::NOTSUP, Errno::XDEV];
        self.adding(path, || match self.in_parent(path, rename) {
            Err(error) if Errno::from_io_error(&error).is_some_and(|code| unable.contains(&code)) => {
                self.write_new(path, copy)
            }
            moved => moved,
        })
    }

    fn temporary(&self, fill: impl Fn(&mut File) -> io::Result<()>) -> io::Result<PathBuf> {
        self.make_scratch()?;
        let path = format!("{SCRATCH_FOLDER}/.put-{}-{}", std::process::id(), self.temporaries.fetch_add(1, Relaxed));
        self.write_new(&path, fill).map(|()| self.path.join(path))
    }

    /// Temporary files are often private, and a web server must be able to read this one.
    fn publish_mode(&self, source: &Path) -> io::Result<()> {
        // Some file systems have no modes to set.
        let _ = fs::set_permissions(source, fs::Permissions::from_mode(self.make_scratch()?));
        Ok(())
    }
}

/// The folders that hold `path`, innermost first, without the root.
fn folders_of(path: &str) -> impl Iterator<Item = &str> {
    path.rmatch_indices('/').map(|(end, _)| &path[..end])
}
