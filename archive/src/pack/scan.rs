//! Walks a source folder and decides what is packed.

use std::{
    collections::HashMap,
    ffi::OsString,
    fs::{self, DirEntry},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use jibyard_meta::{Metadata, ReadOptions, RelativePath};

use super::{
    TEMPORARY_PREFIX,
    content::FORMAT_TEXT,
    ignore_rules::IgnoreRules,
    links::{self, Linked},
    metadata::Found,
    read_small,
};
use crate::{
    FileEntry, FileKind, PackError, PackOptions,
    error::Fault,
    format::{self, CONTROL_FOLDER, FORMAT_FILE, META_INFO},
    limits, read_metadata,
    tree::Tree,
};

/// What a package holds.
pub(super) struct Scanned {
    /// Control first, then depth first with each folder's names in byte order.
    pub(super) entries: Vec<FileEntry>,
    /// Where the files that links brought in are on disk, by their paths in the package.
    pub(super) linked: HashMap<String, PathBuf>,
}

/// Scans the package in `root`.
pub(super) fn package(root: &Path, found: &Found, options: &PackOptions) -> Result<Scanned, PackError> {
    // Only the whole tree shows whether a link leaves it. If none does, every link is packed as it is.
    let mut scan = walk(root, found, options, Links::Keep)?;
    let mut entries = match scan.tree.finish() {
        Ok(entries) => entries,
        Err(_) => {
            scan = walk(root, found, options, Links::Follow)?;
            scan.tree.finish().map_err(PackError::invalid(root))?
        }
    };
    entries.retain(|entry| entry.path.as_str() != CONTROL_FOLDER);
    entries.shrink_to_fit();
    Ok(Scanned { entries, linked: scan.linked })
}

/// What becomes of a link that leaves the package.
#[derive(Clone, Copy, PartialEq)]
enum Links {
    Keep,
    Follow,
}

fn walk<'a>(root: &'a Path, found: &'a Found, options: &'a PackOptions, links: Links) -> Result<Scan<'a>, PackError> {
    let (metadata, meta_info_len) = (&found.metadata, found.meta_info.len() as u64);
    let mut scan = Scan {
        root,
        metadata,
        meta_info_len,
        excluded: excluded(root, &options.exclude)?
            .into_iter()
            .chain(found.texts.iter().map(|(path, _)| path.into()))
            .chain(if options.no_ignore { Vec::new() } else { super::generated_paths(root)? })
            .collect(),
        rules: (!options.no_ignore).then(|| IgnoreRules::new(found)),
        pending: Vec::new(),
        tree: Tree::new(),
        options,
        links,
        linked: HashMap::new(),
    };
    // First, so that a reader learns the format before it meets anything else.
    scan.add(FORMAT_FILE, FORMAT_TEXT.len() as u64, FileKind::File)?;
    if found.path.is_none() {
        scan.add(META_INFO, meta_info_len, FileKind::File)?;
    }
    found.texts.iter().try_for_each(|(path, text)| scan.add(path, text.len() as u64, FileKind::File))?;
    scan.folder(root, "", 0)?;
    Ok(scan)
}

struct Scan<'a> {
    root: &'a Path,
    metadata: &'a Metadata,
    meta_info_len: u64,
    /// Relative to the root.
    excluded: Vec<PathBuf>,
    rules: Option<IgnoreRules>,
    /// Folders that we are in and that hold nothing yet. One whose content is all left out is left out too, so that
    /// building or packing inside a package does not change it.
    pending: Vec<String>,
    tree: Tree,
    options: &'a PackOptions,
    links: Links,
    linked: HashMap<String, PathBuf>,
}

impl Scan<'_> {
    /// Visits `dir`, whose path in the package is `path`.
    fn folder(&mut self, dir: &Path, path: &str, depth: usize) -> Result<(), PackError> {
        let listing = fs::read_dir(dir)
            .and_then(|listing| listing.map(|item| item.map(|item| (item.file_name(), item))).collect());
        let mut listing: Vec<(OsString, DirEntry)> = listing.map_err(PackError::reading(dir))?;
        let is_later = |name: &OsString| depth > 0 || !name.eq_ignore_ascii_case(CONTROL_FOLDER);
        listing.sort_by(|(a, _), (b, _)| (is_later(a), a).cmp(&(is_later(b), b)));
        if listing.is_empty() || depth > limits::DEPTH {
            // Output may be about to land here.
            let is_kept = !self.excluded.iter().any(|excluded| excluded.starts_with(path))
                && !self.rules.as_ref().map_or(Ok(false), |rules| rules.skips_empty_folder(path))?;
            return if is_kept { self.add_pending() } else { Ok(()) };
        }
        if let Some(rules) = &mut self.rules {
            rules.enter(path, listing.iter().map(|(_, item)| item))?;
        }
        for (name, item) in &listing {
            self.item(item, name, path, depth)?;
        }
        if let Some(rules) = &mut self.rules {
            rules.leave(path);
        }
        Ok(())
    }

    fn item(&mut self, item: &DirEntry, name: &OsString, parent: &str, depth: usize) -> Result<(), PackError> {
        let unreadable = |source| PackError::Io { path: item.path(), source };
        let text = name.to_string_lossy();
        let path = if parent.is_empty() { text.to_string() } else { format!("{parent}/{text}") };
        let known =
            [CONTROL_FOLDER, META_INFO, FORMAT_FILE].into_iter().find(|known| known.eq_ignore_ascii_case(&path));
        let path = known.map_or(path, str::to_owned);
        let file_type = item.file_type().map_err(unreadable)?;
        if known.is_none() && self.is_left_out(item, &path, file_type)? {
            return Ok(());
        }
        if name.to_str().is_none() {
            return Err(self.refuse(path, "has a name that is not UTF-8"));
        }
        if known == Some(FORMAT_FILE) {
            // Unpacking leaves this file behind.
            let bytes = read_small(&item.path(), limits::TEXT_BYTES)?;
            format::check_version(&bytes).map_err(PackError::invalid(self.root))
        } else if file_type.is_dir() {
            self.pending.push(path.clone());
            self.folder(&item.path(), &path, depth + 1)?;
            self.pending.pop();
            Ok(())
        } else if file_type.is_symlink() {
            let is_followed = self.links == Links::Follow && !links::stays(self.root, &path)?;
            if is_followed { self.add_linked(&path) } else { self.add_link(&path, &item.path()) }
        } else if !file_type.is_file() {
            Err(self.refuse(path, "is a device, pipe or socket\nhint: list it in `.jibignore`"))
        } else if known == Some(META_INFO) {
            self.add(&path, self.meta_info_len, FileKind::File)
        } else {
            let stat = item.metadata().map_err(unreadable)?;
            self.add(&path, stat.len(), FileKind::of_file(stat.permissions().mode()))
        }
    }

    fn add_link(&mut self, path: &str, link: &Path) -> Result<(), PackError> {
        let target = fs::read_link(link).map_err(PackError::reading(link))?;
        let target = target.to_str().ok_or_else(|| self.refuse(path, "is a link whose target is not UTF-8"))?;
        self.add(path, 0, FileKind::Link(target.into()))
    }

    /// Adds what the link at `link` leads to, in its place.
    fn add_linked(&mut self, link: &str) -> Result<(), PackError> {
        for Linked { path, file, about } in links::follow(self.root, link, self.rules.as_ref(), self.options)? {
            self.add_pending()?;
            for (end, _) in path.match_indices('/').filter(|(end, _)| *end >= link.len()) {
                if self.tree.get(&path[..end]).is_none() {
                    self.add(&path[..end], 0, FileKind::Folder)?;
                }
            }

            if about.is_dir() {
                self.add(&path, 0, FileKind::Folder)?;
            } else if about.is_symlink() {
                self.add_link(&path, &file)?;
            } else {
                self.add(&path, about.len(), FileKind::of_file(about.permissions().mode()))?;
                self.linked.insert(path, file);
            }
        }
        Ok(())
    }

    fn is_left_out(&self, item: &DirEntry, path: &str, file_type: fs::FileType) -> Result<bool, PackError> {
        Ok(self.excluded.iter().any(|excluded| excluded.as_os_str() == path)
            || self.rules.as_ref().map_or(Ok(false), |rules| rules.ignores(path, file_type.is_dir()))?
            || (file_type.is_file() && self.is_own_output(item, path)))
    }

    /// Whether this is a `.jib` file of any version of this very package. Those of other packages may be fixtures.
    fn is_own_output(&self, item: &DirEntry, path: &str) -> bool {
        path.rsplit('/').next().is_some_and(|name| name.starts_with(TEMPORARY_PREFIX))
            || (path.ends_with(".jib")
                && read_metadata(&item.path(), &ReadOptions::default())
                    .is_ok_and(|(other, _)| other.identity().name() == self.metadata.identity().name()))
    }

    fn add(&mut self, path: &str, size: u64, kind: FileKind) -> Result<(), PackError> {
        self.add_pending()?;
        let path = RelativePath::new(path).map_err(Fault::from);
        path.and_then(|path| self.tree.add(FileEntry { path, size, kind }).map(drop))
            .map_err(PackError::invalid(self.root))
    }

    fn add_pending(&mut self) -> Result<(), PackError> {
        std::mem::take(&mut self.pending).iter().try_for_each(|path| self.add(path, 0, FileKind::Folder))
    }

    fn refuse(&self, path: impl Into<String>, cause: &str) -> PackError {
        PackError::invalid(self.root)(Fault::entry(path, cause))
    }
}

/// Those of `paths` that lie inside `root`, relative to it.
pub(super) fn excluded(root: &Path, paths: &[PathBuf]) -> Result<Vec<PathBuf>, PackError> {
    let root = root.canonicalize().map_err(PackError::reading(root))?;
    let inside = |path: &PathBuf| {
        let path = std::path::absolute(path).ok()?;
        let (existing, real) = path.ancestors().find_map(|start| Some((start, start.canonicalize().ok()?)))?;
        let relative: PathBuf = real.join(path.strip_prefix(existing).ok()?).strip_prefix(&root).ok()?.iter().collect();
        Some(relative)
    };
    Ok(paths.iter().filter_map(inside).collect())
}
