//! The mode and owner that an archive's files take from its folder. Then a web server and the next writer can use
//! them, whoever wrote them and under whatever umask.

use std::{
    fs::{self, File, Metadata, Permissions},
    io,
    os::unix::fs::{MetadataExt, PermissionsExt, fchown},
    path::Path,
};

use rustix::fs::{Mode, OFlags};

const FOR_OTHERS: u32 = 0o077;
/// Set-group-ID and the permissions, but never leave for everyone to write.
const INHERITED: u32 = 0o2775;
const READ: u32 = 0o444;
const SEARCH: u32 = 0o111;

/// What the archive's folder grants.
#[derive(Clone, Copy)]
pub(super) struct Rights {
    mode: u32,
    owner: u32,
    group: u32,
}

impl Rights {
    pub(super) fn of(folder: &Metadata) -> Self {
        Self { mode: folder.mode(), owner: folder.uid(), group: folder.gid() }
    }

    /// `None` leaves it to the umask. A private folder, such as `mktemp` makes, is seldom where the files are served.
    fn mode_for(&self, is_folder: bool) -> Option<u32> {
        if self.mode & FOR_OTHERS == 0 {
            return None;
        }
        if is_folder {
            return Some(self.mode & INHERITED);
        }
        // Whoever may enter the folder may read its files, even without leave to list it.
        let readers = (self.mode & SEARCH) << 2;
        Some((self.mode | readers) & INHERITED & 0o666)
    }

    /// Only root can give a file away.
    fn owner_to_set(&self, found: &Metadata) -> Option<u32> {
        (found.uid() != self.owner && rustix::process::geteuid().is_root()).then_some(self.owner)
    }

    /// Whether [`Rights::apply`] has nothing to do.
    pub(super) fn are_had_by(&self, found: &Metadata) -> bool {
        let has_mode = self.mode_for(found.is_dir()).is_none_or(|mode| found.mode() & 0o7777 == mode);
        has_mode && found.gid() == self.group && self.owner_to_set(found).is_none()
    }

    /// Gives an open file or folder these rights, as far as the system allows.
    pub(super) fn apply(&self, file: &File, found: &Metadata) {
        if self.are_had_by(found) {
            return;
        }
        // We may not be of the group, and some file systems have neither owners nor modes. `jib verify` reports it.
        let _ = fchown(file, self.owner_to_set(found), Some(self.group));
        if let Some(mode) = self.mode_for(found.is_dir()) {
            let _ = file.set_permissions(Permissions::from_mode(mode));
        }
    }

    /// The same by path. A link is not followed.
    pub(super) fn apply_at(&self, path: &Path) -> io::Result<()> {
        if self.are_had_by(&fs::symlink_metadata(path)?) {
            return Ok(());
        }
        let flags = OFlags::RDONLY | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(path, flags, Mode::empty())?);
        self.apply(&file, &file.metadata()?);
        Ok(())
    }

    /// Whether someone who may enter the archive's folder cannot read the file, or enter the folder, `found`.
    pub(super) fn shut_out_readers(&self, found: &Metadata) -> bool {
        let needed = if found.is_dir() { SEARCH } else { READ };
        let grants = |class: u32| found.mode() & needed & class != 0;
        if self.mode & 0o001 != 0 {
            return !grants(0o007);
        }
        let reaches_group = grants(0o007) || (found.gid() == self.group && grants(0o070));
        self.mode & 0o010 != 0 && !reaches_group
    }

    /// Whether someone who may change the archive's folder cannot change the folder `found`.
    pub(super) fn shut_out_writers(&self, found: &Metadata) -> bool {
        let is_open = found.mode() & 0o002 != 0;
        let reaches_group = is_open || (found.gid() == self.group && found.mode() & 0o020 != 0);
        let is_shared = self.mode & 0o022 == 0o020;
        if is_shared {
            return !reaches_group;
        }
        let is_owners = found.uid() == self.owner && found.mode() & 0o200 != 0;
        self.mode & 0o200 != 0 && self.owner != 0 && !is_owners && !reaches_group
    }
}
