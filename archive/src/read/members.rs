//! The members of a release, as its ecosystem's reader gets them.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet, HashSet},
    io::Read,
    path::Path,
};

use jibyard_ecosystems::unserved;
use jibyard_meta::{
    RelativePath,
    native::{self, Ecosystem, Files, MAX_FILE_BYTES},
};

use super::{contents::Content, foreign, odd_names::OddNames, source::Source};
use crate::{FileEntry, FileKind, ReadError, documents::Documents, error::Fault, limits};

/// A release's entries, and the content of those that describe it.
pub(super) struct Members<'a> {
    path: &'a Path,
    /// Without a `/`, and empty if there is none.
    pub(super) top: String,
    /// By their paths below `top`, each once.
    pub(super) entries: Vec<FileEntry>,
    /// Likewise.
    pub(super) kept: BTreeMap<String, Vec<u8>>,
    /// The files and links that are not below `top`.
    pub(super) beside: Vec<String>,
    pub(super) first: String,
    pub(super) escaped: Vec<String>,
    pub(super) repeated: BTreeSet<RelativePath>,
    /// What it is, if its members show a kind of package that no ecosystem reads.
    pub(super) unserved: Option<&'static str>,
}

impl<'a> Members<'a> {
    /// Keeps what any ecosystem may want, since only the members can tell whose release it is.
    pub(super) fn read(source: &Source<'a>) -> Result<Self, ReadError> {
        let ecosystems: Vec<_> = Ecosystem::all().collect();
        let is_wanted = |path: &str| Documents::may_take(path) || ecosystems.iter().any(|one| one.keeps(path));
        let members = Self::keeping(source, &is_wanted)?;

        let more: BTreeSet<_> = ecosystems.iter().flat_map(|one| one.keeps_too(&members)).collect();
        if more.iter().all(|path| members.kept.contains_key(path)) {
            return Ok(members);
        }
        drop(members);
        Self::keeping(source, &|path| is_wanted(path) || more.contains(path))
    }

    fn keeping(source: &Source<'a>, is_wanted: &dyn Fn(&str) -> bool) -> Result<Self, ReadError> {
        let mut entries = Vec::new();
        let mut kept = BTreeMap::new();
        let mut room = limits::KEPT_BYTES;
        let escaped = foreign::walk(source, OddNames::Escape, &mut |entry, content| {
            let path = entry.path.as_str();
            let mut cost = path.len() as u64;
            // The top folder is known only at the end, so the path is tried with and without its first part.
            if let Content::Here(reader) = content
                && entry.kind.is_file()
                && (is_wanted(path) || path.split_once('/').is_some_and(|(_, below)| is_wanted(below)))
            {
                let mut bytes = Vec::new();
                cost += reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64;
                kept.insert(path.to_owned(), bytes);
            }
            room = room.checked_sub(cost).ok_or_else(too_much)?;
            entries.push(entry.clone());
            Ok(())
        })?;

        let repeated = remove_repeats(&mut entries);
        let dot = if foreign::has_leading_dot(source) { "./" } else { "" };
        let first = entries.first().map(|entry| format!("{dot}{}", entry.path)).unwrap_or_default();
        let paths = file_paths(&entries);
        let unserved = unserved::of_members(&paths);
        let top = native::top_folder(&paths).unwrap_or_default().to_owned();
        let beside = paths.into_iter().filter(|path| below(path, &top).is_none()).map(str::to_owned).collect();

        let entries = entries.into_iter().filter_map(|entry| entry_below(&entry, &top)).collect();
        let kept = kept.into_iter().filter_map(|(path, bytes)| Some((below(&path, &top)?.to_owned(), bytes))).collect();
        Ok(Self { path: source.path, top, entries, kept, beside, first, escaped, repeated, unserved })
    }
}

fn too_much() -> Fault {
    Fault::Limit(format!("its names and metadata pass the limit of {} MiB", limits::KEPT_BYTES / limits::MIB))
}

/// Keeps the first entry for each path, and gives the paths that had more.
fn remove_repeats(entries: &mut Vec<FileEntry>) -> BTreeSet<RelativePath> {
    let mut seen = HashSet::new();
    let repeats = entries.iter().filter(|entry| !seen.insert(&entry.path));
    let repeated: BTreeSet<_> = repeats.map(|entry| entry.path.clone()).collect();

    let mut taken = HashSet::new();
    entries.retain(|entry| repeated.get(&entry.path).is_none_or(|path| taken.insert(path)));
    repeated
}

/// The paths of all `entries` but folders.
pub(super) fn file_paths(entries: &[FileEntry]) -> Vec<&str> {
    entries.iter().filter(|entry| entry.kind != FileKind::Folder).map(|entry| entry.path.as_str()).collect()
}

/// `path` as seen from the folder `top`, if it lies in it. Everything lies in the empty one.
pub(super) fn below<'p>(path: &'p str, top: &str) -> Option<&'p str> {
    if top.is_empty() { Some(path) } else { path.strip_prefix(top)?.strip_prefix('/') }
}

/// `entry` as seen from the folder `top`, if it lies in it.
pub(super) fn entry_below(entry: &FileEntry, top: &str) -> Option<FileEntry> {
    let path = RelativePath::new(below(entry.path.as_str(), top)?).ok()?;
    Some(FileEntry { path, size: entry.size, kind: entry.kind.clone() })
}

impl Files for Members<'_> {
    fn paths(&self) -> Vec<String> {
        self.entries.iter().filter(|entry| entry.kind.is_file()).map(|entry| entry.path.to_string()).collect()
    }

    fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, String> {
        match self.kept.get(path) {
            Some(bytes) if bytes.len() as u64 > MAX_FILE_BYTES => {
                Err(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES / limits::MIB))
            }
            bytes => Ok(bytes.map(Cow::from)),
        }
    }

    fn origin(&self, path: &str) -> String {
        format!("{}: {path}", self.path.display())
    }
}
