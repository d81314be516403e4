//! Lets one `get` at a time change a workspace. The lock is on the folder itself, so it needs no file there.

use std::{
    env,
    fs::{File, TryLockError},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    time::Instant,
};

use jibyard_store::{Holder, lock_holder};

use super::error::{Result, invalid};

/// The right to change a workspace.
pub(super) struct Turn {
    /// Whether another `get` came first, and so may have changed what was read before.
    pub(super) has_waited: bool,
    /// The folders that were made to have something to lock, the innermost first.
    made: Vec<PathBuf>,
    folder: Option<File>,
}

impl Turn {
    /// Calls `waiting` if another process has the workspace.
    pub(super) fn take(workspace: &Path, waiting: &dyn Fn(&Holder)) -> Result<Self> {
        let mut has_waited = false;
        loop {
            let missing = workspace.ancestors().take_while(|folder| folder.symlink_metadata().is_err());
            let mut turn = Self { has_waited, made: missing.map(Path::to_owned).collect(), folder: None };
            // If the folder cannot be had, the writing fails later and says why.
            let opened = std::fs::create_dir_all(workspace).and_then(|()| File::open(workspace));
            let Ok(folder) = opened else { return Ok(turn) };

            if let Err(TryLockError::WouldBlock) = folder.try_lock() {
                // The holder is using the folders, whoever made them.
                turn.made.clear();
                wait(workspace, &folder, waiting)?;
                has_waited = true;
            }
            // A first `get` that fails removes its folder, and a lock on that keeps nobody out.
            if !has_waited || is_at(&folder, workspace) {
                turn.has_waited = has_waited;
                turn.folder = Some(folder);
                return Ok(turn);
            }
        }
    }
}

fn is_at(folder: &File, path: &Path) -> bool {
    let (Ok(held), Ok(named)) = (folder.metadata(), path.metadata()) else { return false };
    (held.dev(), held.ino()) == (named.dev(), named.ino())
}

fn wait(workspace: &Path, folder: &File, waiting: &dyn Fn(&Holder)) -> Result {
    let is_in_hook =
        env::var_os("JIB_HOOK").is_some() && env::var_os("JIB_WORKSPACE").is_some_and(|it| workspace == it);
    if is_in_hook {
        return Err(invalid(format_args!(
            "cannot change `{}` from one of its own hooks\nhint: the `jib get` that runs the hook would wait for ever",
            workspace.display()
        )));
    }
    let start = Instant::now();
    waiting(&lock_holder(folder));
    folder.lock()?;
    tracing::info!(?workspace, elapsed_ms = start.elapsed().as_millis(), "waited for the lock");
    Ok(())
}

impl Drop for Turn {
    fn drop(&mut self) {
        for folder in &self.made {
            // One that is not empty stays.
            _ = std::fs::remove_dir(folder);
        }
    }
}
