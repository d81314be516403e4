//! The lock, the journal, and the one way in which every transaction ends.
//!
//! Whatever lies outside `.jib` is entered in the journal before it is made or moved. [`Lock::settle`] then makes the
//! disk agree with the state file: before the commit that undoes the work, and after it that completes the work.

use std::{
    collections::{BTreeSet, HashSet},
    env,
    fs::{self, File, TryLockError},
    os::unix::fs::MetadataExt,
    path::Path,
    time::Instant,
};

use jibyard_meta::RelativePath;
use jibyard_store::{Holder, lock_holder};
use serde::{Deserialize, Serialize};

use super::{
    disk::{self, exists, if_there},
    error::{PrefixError, Result, cannot},
    layout::{Layout, OWN, folder_name},
    links,
    state::{Made, State},
};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Journal {
    /// The folder names of the packages that come or go.
    pub(super) packages: BTreeSet<RelativePath>,
    pub(super) made: Made,
}

impl Journal {
    pub(super) fn save(&self, layout: &Layout) -> Result {
        disk::write_json(&layout.journal(), self)
    }

    /// Makes the folders above `path` in the prefix, and notes those that are new.
    pub(super) fn make_way(&mut self, layout: &Layout, path: &str) -> Result {
        let above = path.match_indices('/').filter_map(|(end, _)| RelativePath::new(&path[..end]).ok());
        let missing: Vec<_> = above.filter(|folder| !exists(&layout.root.join(folder))).collect();
        if missing.is_empty() {
            return Ok(());
        }
        self.made.folders.extend(missing);
        self.save(layout)?;
        disk::make_folder(disk::parent(&layout.root.join(path)))
    }
}

/// The right to change a prefix. When it is dropped, a prefix with no packages loses every trace of jib.
pub(super) struct Lock {
    pub(super) layout: Layout,
    /// As in [`Made::levels`].
    pub(super) levels: usize,
    _file: File,
}

impl Lock {
    /// Calls `waiting` if another process has the prefix.
    pub(super) fn take(layout: &Layout, waiting: &dyn Fn(&Holder)) -> Result<Self> {
        let (path, mut levels) = (layout.own("lock"), 0);
        loop {
            levels = layout.root.ancestors().take_while(|folder| !exists(folder)).count().max(levels);
            disk::make_folder(disk::parent(&path))?;
            let file = File::options().write(true).create(true).truncate(false).open(&path);
            // The last holder may have removed the folder just now.
            let file = if path.is_symlink() { file.map(Some) } else { if_there(file) };
            let Some(file) = file.map_err(cannot("lock", &path))? else { continue };
            if file.try_lock().is_err() {
                if is_in_hook_of(layout) {
                    return Err(PrefixError::Unfit { path: layout.root.clone(), cause: "one of its hooks is running" });
                }
                let start = Instant::now();
                waiting(&lock_holder(&file));
                file.lock().map_err(cannot("lock", &path))?;
                tracing::info!(prefix = ?layout.root, elapsed_ms = start.elapsed().as_millis(), "waited for the lock");
            }
            if is_at(&file, &path) {
                return Ok(Self { layout: layout.clone(), levels, _file: file });
            }
        }
    }

    /// Repairs what a dead process left, unless it is alive or the prefix is not ours to write.
    pub(super) fn repair_if_idle(layout: &Layout) -> Result {
        let path = layout.own("lock");
        let file = exists(&layout.journal()).then(|| File::options().write(true).open(&path).ok());
        let Some(file) = file.flatten() else { return Ok(()) };
        match file.try_lock() {
            Ok(()) if is_at(&file, &path) => Self { layout: layout.clone(), levels: 0, _file: file }.settle(),
            Ok(()) | Err(TryLockError::WouldBlock) => Ok(()),
            Err(TryLockError::Error(cause)) => Err(cannot("lock", &path)(cause)),
        }
    }

    /// Ends the transaction in the journal, if there is one. It can be killed and run again.
    pub(super) fn settle(&mut self) -> Result {
        let layout = &self.layout;
        let Some(mut journal) = disk::read_json::<Journal>(&layout.journal())? else { return Ok(()) };
        let state = State::read(layout, 0)?;
        let installed: HashSet<_> = state.packages.iter().map(|package| folder_name(&package.key())).collect();
        let (staying, going): (Vec<_>, Vec<_>) =
            journal.packages.iter().map(RelativePath::to_string).partition(|name| installed.contains(name));
        for key in staying.iter().filter(|key| exists(&layout.removed(key))) {
            disk::remove(&layout.folder(key))?;
            disk::rename(&layout.removed(key), &layout.folder(key))?;
        }
        // Deleting comes before any writing, since the disk may be full.
        disk::remove(&layout.own("work"))?;
        for key in &going {
            disk::remove(&layout.folder(key))?;
            disk::remove(&layout.control(key))?;
        }
        links::arrange(layout, &state.packages.iter().collect::<Vec<_>>(), &mut journal)?;
        for folder in journal.made.folders.iter().rev() {
            // One that is not empty stays.
            _ = fs::remove_dir(layout.root.join(folder));
        }
        if state.packages.is_empty() {
            for name in ["alternatives", "control", "installed.json", ".draft"] {
                disk::remove(&layout.own(name))?;
            }
        }
        self.levels = self.levels.max(journal.made.levels);
        disk::remove(&layout.journal())
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if exists(&self.layout.state()) || exists(&self.layout.journal()) {
            return;
        }
        _ = fs::remove_file(self.layout.own("lock"));
        for folder in self.layout.root.join(OWN).ancestors().take(self.levels.saturating_add(1)) {
            _ = fs::remove_dir(folder);
        }
    }
}

/// The last holder deletes the lock file, and a lock on a deleted file keeps nobody out.
fn is_at(file: &File, path: &Path) -> bool {
    let inode = |found: fs::Metadata| (found.dev(), found.ino());
    file.metadata().map(inode).is_ok_and(|held| path.metadata().map(inode).is_ok_and(|named| named == held))
}

fn is_in_hook_of(layout: &Layout) -> bool {
    env::var_os("JIB_HOOK").is_some() && env::var_os("JIB_PREFIX").is_some_and(|prefix| layout.root == prefix)
}
