//! Changes to the files below one open folder. `cap-std` resolves every target, so none lies outside it, or outside
//! the folder that its pool links to.

use std::{
    collections::HashMap,
    fs::{self, File},
    io::{self, ErrorKind, Write},
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::{Path, PathBuf},
    sync::{
        Mutex, OnceLock, PoisonError, RwLock,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    time::{SystemTime, UNIX_EPOCH},
};

use cap_std::{
    ambient_authority,
    fs::{Dir, OpenOptions},
};
use jibyard_meta::Digest;
use rustix::{
    fs::{CWD, RenameFlags},
    io::Errno,
};
use walkdir::WalkDir;

use super::{LINKABLE_FOLDER, SCRATCH_FOLDER, present, rights::Rights};
use crate::{Body, Creation};

pub(super) struct Tree {
    path: PathBuf,
    dir: Dir,
    /// Where the pool is, if it is a link.
    linked_pool: Option<Dir>,
    device: u64,
    /// An open file on each other file system that has been written to.
    other_disks: Mutex<HashMap<u64, File>>,
    rights: Rights,
    opened: SystemTime,
    /// When the folder last changed before it was opened.
    modified: SystemTime,
    changed: AtomicBool,
    /// Known once the scratch folder is made.
    defaults: OnceLock<Defaults>,
    temporaries: AtomicU64,
    /// Shared while folders are made for a file, exclusive while empty ones are pruned.
    folders: RwLock<()>,
}

/// What this process's new files are like if nothing is done about it.
#[derive(Clone, Copy)]
struct Defaults {
    file_mode: u32,
    /// Whether they have the archive's rights already, which spares a look at each.
    have_rights: bool,
}

impl Tree {
    pub(super) fn new(path: &Path, folder: File) -> io::Result<Self> {
        let metadata = folder.metadata()?;
        let pool = path.join(LINKABLE_FOLDER);
        // A link that leads nowhere stops only what needs the pool.
        let linked_pool = if pool.is_symlink() { Dir::open_ambient_dir(pool, ambient_authority()).ok() } else { None };
        Ok(Self {
            path: path.into(),
            dir: Dir::from_std_file(folder),
            linked_pool,
            device: metadata.dev(),
            other_disks: Mutex::default(),
            rights: Rights::of(&metadata),
            opened: SystemTime::now(),
            modified: metadata.modified()?,
            changed: AtomicBool::new(false),
            defaults: OnceLock::new(),
            temporaries: AtomicU64::new(0),
            folders: RwLock::new(()),
        })
    }

    pub(super) fn make_scratch(&self) -> io::Result<()> {
        self.defaults().map(drop)
    }

    fn defaults(&self) -> io::Result<Defaults> {
        if let Some(defaults) = self.defaults.get() {
            return Ok(*defaults);
        }
        self.dir.create_dir_all(SCRATCH_FOLDER)?;
        let scratch = self.dir.open(SCRATCH_FOLDER)?.into_std().metadata()?;
        let defaults = Defaults { file_mode: scratch.mode() & 0o666, have_rights: self.rights.are_had_by(&scratch) };
        Ok(*self.defaults.get_or_init(|| defaults))
    }

    /// The open folder that holds `path`, and the rest of the path.
    fn resolve<'a>(&self, path: &'a str) -> (&Dir, &'a str) {
        match (&self.linked_pool, path.split_once('/')) {
            (Some(pool), Some((LINKABLE_FOLDER, rest))) => (pool, rest),
            _ => (&self.dir, path),
        }
    }

    fn has(&self, path: &str) -> io::Result<bool> {
        let (dir, path) = self.resolve(path);
        Ok(present(dir.symlink_metadata(path))?.is_some())
    }

    pub(super) fn remove_scratch(&self) -> io::Result<()> {
        match present(self.dir.symlink_metadata(SCRATCH_FOLDER))? {
            None => return Ok(()),
            Some(metadata) if metadata.is_dir() => self.dir.remove_dir_all(SCRATCH_FOLDER).map_err(|cause| {
                let hint = "hint: a writer that was killed has left it; its owner, or root, can delete it";
                io::Error::new(cause.kind(), format!("`{SCRATCH_FOLDER}` cannot be cleared: {cause}\n{hint}"))
            })?,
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
            Body::Scratch(source) => self.make_public(source).and_then(|()| self.move_new(source, path)),
        };
        match created {
            Err(error) if error.kind() == ErrorKind::AlreadyExists && self.has(path).unwrap_or(false) => {
                Ok(Creation::Exists)
            }
            created => created.map(|()| Creation::Created),
        }
    }

    pub(super) fn put(&self, path: &str, body: Body<'_>) -> io::Result<()> {
        match body {
            Body::Bytes(bytes) => self.replace(&self.temporary(|file| file.write_all(bytes))?, path),
            Body::Scratch(source) => self.make_public(source).and_then(|()| self.replace(source, path)),
        }
    }

    pub(super) fn put_durably(&self, path: &str, bytes: &[u8]) -> io::Result<()> {
        let fill = |file: &mut File| file.write_all(bytes).and_then(|()| file.sync_all());
        match self.rename(&self.temporary(fill)?, path) {
            Err(error) if error.kind() == ErrorKind::CrossesDevices => self.replace_from_beside(path, fill)?,
            renamed => renamed?,
        }
        // Any of the folders on the way may be new.
        let (dir, path) = self.resolve(path);
        folders_of(path).chain(["."]).try_for_each(|folder| dir.open(folder)?.sync_all())
    }

    /// Makes `path` a hard link to `original`, in place of any file that is there.
    pub(super) fn link(&self, original: &str, path: &str) -> io::Result<()> {
        let (from, original) = self.resolve(original);
        let (to, inner) = self.resolve(path);
        // The usual case needs no scratch folder, and so no room.
        match self.adding(path, || from.hard_link(original, to, inner)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            linked => return linked,
        }
        let temporary = self.temporary_name()?;
        from.hard_link(original, &self.dir, &temporary)?;
        self.replace(&self.path.join(temporary), path)
    }

    /// Gives all that is below the scratch folder `source` the archive's rights.
    pub(super) fn make_tree_public(&self, source: &Path) -> io::Result<()> {
        if self.defaults()?.have_rights {
            return Ok(());
        }
        WalkDir::new(source).min_depth(1).into_iter().try_for_each(|entry| self.rights.apply_at(entry?.path()))
    }

    /// Moves `source` to `path`, over any file that is there.
    pub(super) fn replace(&self, source: &Path, path: &str) -> io::Result<()> {
        match self.rename(source, path) {
            Err(error) if error.kind() == ErrorKind::CrossesDevices => {
                self.replace_from_beside(path, |file| io::copy(&mut File::open(source)?, file).map(drop))
            }
            renamed => renamed,
        }
    }

    fn rename(&self, source: &Path, path: &str) -> io::Result<()> {
        self.adding(path, || self.in_parent(path, |parent, name| rustix::fs::renameat(CWD, source, parent, name)))
    }

    /// Replaces a file that is on another file system than the scratch folder.
    fn replace_from_beside(&self, path: &str, fill: impl Fn(&mut File) -> io::Result<()>) -> io::Result<()> {
        // The name is the same each time, so the writer that finishes an interrupted job clears what that has left.
        let part = format!(".part-{:.16}", Digest::of(path.as_bytes()));
        let part = folders_of(path).next().map_or(part.clone(), |folder| format!("{folder}/{part}"));
        let (dir, inner_part) = self.resolve(&part);
        present(dir.remove_file(inner_part))?;

        self.adding(path, || self.write_new(&part, &fill))?;
        dir.rename(inner_part, dir, self.resolve(path).1).inspect_err(|_| drop(dir.remove_file(inner_part)))
    }

    /// Moves the folder `source` to `path` if nothing is there and one step does it, and says whether it did.
    pub(super) fn adopt_folder(&self, source: &Path, path: &str) -> io::Result<bool> {
        if self.has(path)? {
            return Ok(false);
        }
        match self.rename(source, path) {
            Err(error) if error.kind() == ErrorKind::CrossesDevices => Ok(false),
            renamed => renamed.map(|()| true),
        }
    }

    pub(super) fn delete(&self, full: &str) -> io::Result<()> {
        let (dir, path) = self.resolve(full);
        // An absent file may be the work of a writer that died before it pruned.
        match present(dir.remove_file(path)) {
            Ok(Some(())) => self.changed.store(true, Relaxed),
            Ok(None) => {}
            // A link that stopped a file from being written must not also stop the clearing up.
            Err(_) if present(fs::symlink_metadata(self.path.join(full)))?.is_none() => return Ok(()),
            Err(error) => return Err(error),
        }
        let _pruning = self.folders.write().unwrap_or_else(PoisonError::into_inner);
        // The first folder that is not empty ends this. One that is gone was pruned by a parallel delete.
        let _ = folders_of(path).try_for_each(|folder| present(dir.remove_dir(folder)).map(drop));
        Ok(())
    }

    pub(super) fn sync(&self) -> io::Result<()> {
        #[cfg(target_os = "linux")]
        match self.sync_each_disk() {
            Err(Errno::NOSYS) => {}
            synced => return Ok(synced?),
        }
        self.sync_each_file()
    }

    #[cfg(target_os = "linux")]
    fn sync_each_disk(&self) -> rustix::io::Result<()> {
        rustix::fs::syncfs(&self.dir)?;
        self.other_disks.lock().unwrap_or_else(PoisonError::into_inner).values().try_for_each(rustix::fs::syncfs)
    }

    /// Hands each recently changed file to the drive, then has the drive empty its cache once: on macOS `fsync`
    /// does only the first, and `sync_all` both.
    fn sync_each_file(&self) -> io::Result<()> {
        // File times may be as coarse as two seconds.
        let since = self.opened.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs().cast_signed()) - 2;
        let linked_pool = self.linked_pool.iter().flat_map(|_| WalkDir::new(self.path.join(LINKABLE_FOLDER)));
        for entry in WalkDir::new(&self.path).into_iter().chain(linked_pool) {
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
        match add() {
            Err(error) if error.kind() == ErrorKind::NotFound && path.contains('/') => {
                let _no_pruning = self.folders.read().unwrap_or_else(PoisonError::into_inner);
                self.make_folders_for(path)?;
                add()?;
            }
            added => added?,
        }
        self.changed.store(true, Relaxed);
        Ok(())
    }

    fn make_folders_for(&self, path: &str) -> io::Result<()> {
        let (dir, path) = self.resolve(path);
        for (end, _) in path.match_indices('/') {
            match dir.create_dir(&path[..end]) {
                Ok(()) => {
                    let folder = dir.open(&path[..end])?.into_std();
                    self.rights.apply(&folder, &folder.metadata()?);
                }
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn in_parent(&self, path: &str, act: impl Fn(&Dir, &str) -> rustix::io::Result<()>) -> io::Result<()> {
        let (dir, path) = self.resolve(path);
        Ok(match path.rsplit_once('/') {
            Some((parent, name)) => act(&dir.open_dir(parent)?, name),
            None => act(dir, path),
        }?)
    }

    fn write_new(&self, path: &str, fill: impl Fn(&mut File) -> io::Result<()>) -> io::Result<()> {
        let (dir, path) = self.resolve(path);
        let mut file = dir.open_with(path, OpenOptions::new().write(true).create_new(true))?.into_std();
        let metadata = file.metadata()?;
        self.rights.apply(&file, &metadata);
        fill(&mut file).inspect_err(|_| drop(dir.remove_file(path)))?;

        if metadata.dev() != self.device {
            self.other_disks.lock().unwrap_or_else(PoisonError::into_inner).entry(metadata.dev()).or_insert(file);
        }
        Ok(())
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
        let path = self.temporary_name()?;
        self.write_new(&path, fill).map(|()| self.path.join(path))
    }

    fn temporary_name(&self) -> io::Result<String> {
        self.make_scratch()?;
        Ok(format!("{SCRATCH_FOLDER}/.put-{}-{}", std::process::id(), self.temporaries.fetch_add(1, Relaxed)))
    }

    /// Temporary files are often private, and a web server must be able to read this one.
    fn make_public(&self, source: &Path) -> io::Result<()> {
        let defaults = self.defaults()?;
        // Some file systems have no modes to set.
        let _ = fs::set_permissions(source, fs::Permissions::from_mode(defaults.file_mode));
        if defaults.have_rights { Ok(()) } else { self.rights.apply_at(source) }
    }
}

/// The folders that hold `path`, innermost first, without the root.
pub fn folders_of(path: &str) -> impl Iterator<Item = &str> {
    path.rmatch_indices('/').map(|(end, _)| &path[..end])
}
