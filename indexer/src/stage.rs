//! The scratch folder in which a transaction's files wait, laid out as they will be in the archive.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use jibyard_meta::RelativePath;
use jibyard_store::{SCRATCH_FOLDER, WriteStore};
use tempfile::TempDir;

use crate::IndexError;

const EARLY_FLUSH_BYTES: u64 = 4 << 20;

pub(crate) struct Stage {
    is_on_archive_disk: bool,
    folder: PathBuf,
    tree: PathBuf,
    spares: AtomicU64,
    /// A dry run holds no lock, and so has no right to the store's scratch folder.
    rehearsal: Option<TempDir>,
}

impl Stage {
    /// A stage in the scratch folder of `store`, whose lock the caller holds.
    pub(crate) fn of(store: &dyn WriteStore) -> Result<Self, IndexError> {
        Ok(Self { is_on_archive_disk: store.directory().is_some(), ..Self::at(store.scratch()?, None) })
    }

    /// The same in the local archive `root`, where the scratch folder is yet to be made, since the disk is full.
    pub(crate) fn unmade(root: &Path) -> Self {
        Self { is_on_archive_disk: true, ..Self::at(root.join(SCRATCH_FOLDER), None) }
    }

    /// A stage that keeps only spare files.
    pub(crate) fn rehearsal() -> Result<Self, IndexError> {
        let folder = tempfile::tempdir().map_err(IndexError::io("make a folder in", &std::env::temp_dir()))?;
        Ok(Self::at(folder.path().to_owned(), Some(folder)))
    }

    fn at(folder: PathBuf, rehearsal: Option<TempDir>) -> Self {
        Self { is_on_archive_disk: false, tree: folder.join("tree"), folder, spares: AtomicU64::new(0), rehearsal }
    }

    pub(crate) fn is_rehearsal(&self) -> bool {
        self.rehearsal.is_some()
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn tree(&self) -> &Path {
        &self.tree
    }

    pub(crate) fn locate(&self, path: &RelativePath) -> PathBuf {
        self.tree.join(path)
    }

    /// Opens `path` for writing, unless something is staged there.
    pub(crate) fn claim(&self, path: &RelativePath) -> Result<Option<File>, IndexError> {
        let path = self.locate(path);
        match with_parent(&path, || File::create_new(&path)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(None),
            opened => opened.map(Some).map_err(IndexError::io("write", &path)),
        }
    }

    /// A file outside the tree, open for reading and writing.
    pub(crate) fn spare(&self) -> Result<(PathBuf, File), IndexError> {
        let path = self.spare_path();
        let file = File::create_new(&path).map_err(IndexError::io("write", &path))?;
        Ok((path, file))
    }

    /// Takes the file that is staged at `path` out of the tree, and says where it is now.
    pub(crate) fn set_aside(&self, path: &RelativePath) -> Result<PathBuf, IndexError> {
        let spare = self.spare_path();
        let staged = self.locate(path);
        fs::rename(&staged, &spare).map_err(IndexError::io("move", &staged))?;
        Ok(spare)
    }

    fn spare_path(&self) -> PathBuf {
        self.folder.join(format!("spare-{}", self.spares.fetch_add(1, Relaxed)))
    }

    /// Moves a spare file to `path`.
    pub(crate) fn adopt(&self, spare: &Path, path: &RelativePath) -> Result<(), IndexError> {
        let path = self.locate(path);
        with_parent(&path, || fs::rename(spare, &path)).map_err(IndexError::io("write", &path))
    }

    /// Has the disk start on a finished file while work goes on. The sync that counts comes before the commit.
    pub(crate) fn flush_early(&self, file: File) {
        if self.is_on_archive_disk && file.metadata().is_ok_and(|file| file.len() > EARLY_FLUSH_BYTES) {
            let _ = std::thread::Builder::new().spawn(move || file.sync_data());
        }
    }

    /// Stages `bytes` in place of anything at `path`.
    pub(crate) fn write(&self, path: &RelativePath, bytes: &[u8]) -> Result<(), IndexError> {
        self.replace(path, |path| File::create_new(path)?.write_all(bytes))
    }

    /// Stages `path` as a hard link to `original`.
    pub(crate) fn link(&self, original: &RelativePath, path: &RelativePath) -> Result<(), IndexError> {
        self.replace(path, |path| fs::hard_link(self.locate(original), path))
    }

    /// Takes a file out of the tree, and its folders if they are empty.
    pub(crate) fn discard(&self, path: &RelativePath) -> Result<(), IndexError> {
        let path = self.locate(path);
        fs::remove_file(&path).map_err(IndexError::io("remove", &path))?;
        let mut folders = path.ancestors().skip(1).take_while(|folder| *folder != self.tree);
        let _ = folders.try_for_each(fs::remove_dir);
        Ok(())
    }

    fn replace(&self, path: &RelativePath, make: impl Fn(&Path) -> io::Result<()>) -> Result<(), IndexError> {
        if self.is_rehearsal() {
            return Ok(());
        }
        let path = self.locate(path);
        let made = match with_parent(&path, || make(&path)) {
            // Unlinked and not overwritten, since it may share its storage.
            Err(error) if error.kind() == ErrorKind::AlreadyExists => fs::remove_file(&path).and_then(|()| make(&path)),
            made => made,
        };
        made.map_err(IndexError::io("write", &path))
    }
}

/// Makes the folders only on demand: most files go where others have gone before.
fn with_parent<T>(path: &Path, make: impl Fn() -> io::Result<T>) -> io::Result<T> {
    match (make(), path.parent()) {
        (Err(error), Some(parent)) if error.kind() == ErrorKind::NotFound => {
            fs::create_dir_all(parent).and_then(|()| make())
        }
        (made, _) => made,
    }
}
