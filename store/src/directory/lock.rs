//! The writer's lock: `flock` on the archive's folder, which leaves no file behind and dies with its process.

use std::{
    fs::{self, File, TryLockError},
    io::{self, ErrorKind},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use rustix::fs::{Mode, OFlags};

use super::{failure, present, tree::Tree};
use crate::{Lock, StoreError};

/// The archive's folder, which may not exist yet.
pub(super) struct Root {
    path: PathBuf,
    tree: Mutex<Option<Arc<Tree>>>,
    turn: Mutex<()>,
}

pub(super) struct FolderLock {
    root: Arc<Root>,
    folder: File,
    tree: Arc<Tree>,
    /// The folders that were made for this lock, outermost first.
    created: Vec<PathBuf>,
}

impl Root {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, tree: Mutex::default(), turn: Mutex::default() }
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn turn(&self) -> MutexGuard<'_, ()> {
        self.turn.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn slot(&self) -> MutexGuard<'_, Option<Arc<Tree>>> {
        self.tree.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn existing_tree(&self) -> io::Result<Arc<Tree>> {
        let mut slot = self.slot();
        if let Some(tree) = &*slot {
            return Ok(tree.clone());
        }
        Ok(slot.insert(Arc::new(Tree::new(&self.path, self.open()?)?)).clone())
    }

    /// The open folder, made if need be.
    pub(super) fn tree(&self) -> io::Result<Arc<Tree>> {
        present(self.existing_tree())?
            .map_or_else(|| self.make(&mut Vec::new()).and_then(|()| self.existing_tree()), Ok)
    }

    fn open(&self) -> io::Result<File> {
        Ok(rustix::fs::open(&self.path, OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC, Mode::empty())?.into())
    }

    fn make(&self, created: &mut Vec<PathBuf>) -> io::Result<()> {
        let missing: Vec<_> = self.path.ancestors().take_while(|folder| !folder.exists()).collect();
        for folder in missing.into_iter().rev() {
            match fs::create_dir(folder) {
                Ok(()) => created.push(folder.into()),
                Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
                Err(_) if folder.is_symlink() => {
                    return Err(io::Error::other(format!("{} is a symlink that leads nowhere", folder.display())));
                }
                Err(_) => {}
            }
        }
        Ok(())
    }

    fn is_still(&self, folder: &File) -> io::Result<bool> {
        let held = folder.metadata()?;
        Ok(present(fs::metadata(&self.path))?.is_some_and(|now| (now.dev(), now.ino()) == (held.dev(), held.ino())))
    }

    pub(super) fn lock(self: &Arc<Self>, waiting: &dyn Fn()) -> io::Result<FolderLock> {
        // A writer that made the folder and wrote nothing removes it again, at any point of this loop.
        const MAX_VANISHINGS: usize = 100;
        let (mut created, mut waiting, mut vanishings) = (Vec::new(), Some(waiting), 0);
        let folder = loop {
            let folder = match self.make(&mut created).and_then(|()| self.open()) {
                Err(error) if error.kind() == ErrorKind::NotFound && vanishings < MAX_VANISHINGS => {
                    vanishings += 1;
                    continue;
                }
                folder => folder?,
            };
            match folder.try_lock() {
                Ok(()) => {}
                Err(TryLockError::Error(error)) => return Err(error),
                Err(TryLockError::WouldBlock) => {
                    if let Some(waiting) = waiting.take() {
                        waiting();
                    }
                    folder.lock()?;
                }
            }
            if self.is_still(&folder)? {
                break folder;
            }
        };
        let tree = Arc::new(Tree::new(&self.path, folder.try_clone()?)?);
        tree.remove_scratch()?;
        *self.slot() = Some(tree.clone());
        Ok(FolderLock { root: self.clone(), folder, tree, created })
    }
}

impl Lock for FolderLock {
    fn check(&self) -> Result<(), StoreError> {
        let cause = match self.root.is_still(&self.folder) {
            Ok(true) => return Ok(()),
            Ok(false) => io::Error::other("the folder was moved or deleted"),
            Err(cause) => cause,
        };
        Err(failure("keep the lock on", &self.root.path, cause))
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        // Whatever is left here, the next writer clears.
        let _ = self.tree.remove_scratch();
        if self.check().is_ok() {
            let _ = self.created.iter().rev().try_for_each(fs::remove_dir);
        }
        *self.root.slot() = None;
        // Closing is not enough while the tree, or a child process that is just starting, has a copy of the handle.
        let _ = self.folder.unlock();
    }
}
