//! Looks over a local archive for what a bucket cannot have: links, folders in the way, modes and owners.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    fs::{self, Metadata},
    io,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use cap_std::{ambient_authority, fs::Dir};
use jibyard_meta::RelativePath;
use rustix::fs::Access;

use super::{LINKABLE_FOLDER, failure, present, rights::Rights, tree::folders_of};
use crate::StoreError;

/// The folder of an archive on this machine.
pub struct LocalArchive {
    root: PathBuf,
    rights: Rights,
}

/// A file or folder that grants less than the archive's folder does.
#[derive(Debug)]
#[non_exhaustive]
pub struct Barrier {
    /// Where it is, from the archive's root.
    pub path: String,
    /// Whether it keeps out readers, such as a web server. If not, it keeps out writers.
    pub stops_readers: bool,
    /// Its mode and owner, in words.
    pub rights: String,
}

impl LocalArchive {
    /// `None` if there is no such folder yet.
    pub fn at(root: &Path) -> Result<Option<Self>, StoreError> {
        let folder = present(fs::metadata(root)).map_err(|cause| failure("read", root, cause))?;
        Ok(folder.map(|folder| Self { root: root.to_owned(), rights: Rights::of(&folder) }))
    }

    /// Fails if one of `written` could not be written once `deleted` are gone. After a commit it is too late to learn so.
    pub fn demand_writable<'a>(
        &self,
        written: impl Iterator<Item = &'a RelativePath>,
        deleted: &[RelativePath],
    ) -> Result<(), StoreError> {
        let deleted: HashSet<_> = deleted.iter().map(RelativePath::as_str).collect();
        let emptied: HashSet<_> = deleted.iter().flat_map(|path| folders_of(path)).collect();
        let mut way = Way { archive: self, deleted: &deleted, exists: HashMap::new(), writable: HashSet::new() };
        for path in written {
            let full = self.root.join(path);
            let refusal = |cause| failure("write", &full, cause);
            let has_folder = way.demand_clear(path.as_str()).map_err(refusal)?;
            let is_folder = has_folder && fs::symlink_metadata(&full).is_ok_and(|found| found.is_dir());
            if is_folder && !emptied.contains(path.as_str()) {
                return Err(refusal(io::Error::other("a folder is there\nhint: move it away")));
            }
        }
        Ok(())
    }

    /// Those of `files`, and of the folders that hold them, that grant less than the archive's folder.
    pub fn barriers<'a>(&self, files: impl Iterator<Item = &'a RelativePath>) -> Vec<Barrier> {
        let mut barriers = Vec::new();
        let mut folders = BTreeSet::new();
        for file in files {
            // The innermost folder comes first, so one that is known has had its parents noted.
            let _ = folders_of(file.as_str()).all(|folder| folders.insert(folder));
            barriers.extend(self.barrier(file.as_str()));
        }
        barriers.extend(folders.into_iter().filter_map(|folder| self.barrier(folder)));
        barriers
    }

    fn barrier(&self, path: &str) -> Option<Barrier> {
        let found = self.metadata(path).ok().filter(|found| !found.is_symlink())?;
        let stops_readers = self.rights.shut_out_readers(&found);
        let stops_writers = found.is_dir() && self.rights.shut_out_writers(&found);
        (stops_readers || stops_writers).then(|| Barrier {
            path: path.to_owned(),
            stops_readers,
            rights: format!("mode {:03o}, user {}, group {}", found.mode() & 0o7777, found.uid(), found.gid()),
        })
    }

    /// Gives each of `barriers` the rights of the archive's folder, and returns those that still stand.
    pub fn mend(&self, barriers: &[Barrier]) -> Vec<Barrier> {
        for barrier in barriers {
            // A failure shows below.
            let _ = self.open(&barrier.path).and_then(|file| file.metadata().map(|it| self.rights.apply(&file, &it)));
        }
        barriers.iter().filter_map(|barrier| self.barrier(&barrier.path)).collect()
    }

    /// No link leads this out of the archive, but for that of the pool.
    fn open(&self, path: &str) -> io::Result<fs::File> {
        let (top, below) = match path.strip_prefix(LINKABLE_FOLDER) {
            Some("") => (self.root.join(LINKABLE_FOLDER), "."),
            Some(rest) if rest.starts_with('/') => (self.root.join(LINKABLE_FOLDER), &rest[1..]),
            _ => (self.root.clone(), path),
        };
        Ok(Dir::open_ambient_dir(top, ambient_authority())?.open(below)?.into_std())
    }

    fn metadata(&self, path: &str) -> io::Result<Metadata> {
        let full = self.root.join(path);
        if path == LINKABLE_FOLDER { fs::metadata(full) } else { fs::symlink_metadata(full) }
    }
}

/// The folders on the way to some files. Each is looked at once.
struct Way<'a> {
    archive: &'a LocalArchive,
    deleted: &'a HashSet<&'a str>,
    exists: HashMap<&'a str, bool>,
    writable: HashSet<&'a str>,
}

impl<'a> Way<'a> {
    /// Says whether the folder of `path` exists already.
    fn demand_clear(&mut self, path: &'a str) -> io::Result<bool> {
        let mut innermost = "";
        let mut is_whole = true;
        for (end, _) in path.match_indices('/') {
            if !self.has_folder(&path[..end])? {
                is_whole = false;
                break;
            }
            innermost = &path[..end];
        }

        if self.writable.insert(innermost)
            && let Err(cause) = rustix::fs::access(self.archive.root.join(innermost), Access::WRITE_OK)
        {
            return Err(io::Error::other(format!(
                "`{innermost}/` takes no new file: {}\nhint: its owner, or root, mends that with `jib publish --repair`",
                io::Error::from(cause)
            )));
        }
        Ok(is_whole)
    }

    fn has_folder(&mut self, folder: &'a str) -> io::Result<bool> {
        if let Some(exists) = self.exists.get(folder) {
            return Ok(*exists);
        }
        let found = present(fs::symlink_metadata(self.archive.root.join(folder)))?;
        let exists = match found.filter(|_| !self.deleted.contains(folder)) {
            None => false,
            Some(found) if found.is_dir() => true,
            Some(found) if found.is_symlink() => self.demand_usable_link(folder).map(|()| true)?,
            Some(_) => return Err(io::Error::other(format!("`{folder}` is a file, not a folder\nhint: move it away"))),
        };
        self.exists.insert(folder, exists);
        Ok(exists)
    }

    fn demand_usable_link(&self, folder: &str) -> io::Result<()> {
        if !self.archive.root.join(folder).is_dir() {
            return Err(io::Error::other(format!(
                "`{folder}` is a link that leads to no folder\nhint: if it leads to another disk, mount that"
            )));
        }
        self.archive.open(folder).map(drop).map_err(|_| {
            io::Error::other(format!(
                "`{folder}` is a link that leads out of the archive\n\
                 hint: only `{LINKABLE_FOLDER}` may be such a link; any folder may be a mount point"
            ))
        })
    }
}
