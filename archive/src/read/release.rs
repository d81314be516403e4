//! Reads a finished file of another ecosystem, such as a wheel.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
    io::Read,
    path::Path,
};

use jibyard_ecosystems::Outside;
use jibyard_meta::{
    Hasher, ReadOptions, RelativePath,
    native::{self, Ecosystem, Files, MAX_FILE_BYTES},
};
use sha1::Sha1;
use sha2::{Digest as _, Sha512};

use super::{contents::Content, foreign, source::Source};
use crate::{
    FileEntry, FileKind, Package, ReadError,
    documents::{Documents, text_path},
    error::Fault,
    limits, stream,
};

/// Whether a file of this name may be a release of some ecosystem.
pub fn is_release_name(path: &Path) -> bool {
    Ecosystem::of_file(&path.file_name().unwrap_or_default().to_string_lossy()).next().is_some()
}

/// Reads the release in `source`. `name` is its file name, which says what it may be.
pub(super) fn inspect(source: &Source, name: &str, options: &ReadOptions) -> Result<Package, ReadError> {
    let (mut sha256, mut sha512, mut sha1) = (Hasher::default(), Sha512::new(), Sha1::new());
    let hash = |bytes: &[u8]| {
        sha256.update(bytes);
        sha512.update(bytes);
        sha1.update(bytes);
        std::io::Result::Ok(())
    };
    source.bytes(0).and_then(|bytes| stream::drain(bytes, hash)).map_err(|cause| source.refuse(None, cause))?;
    let sha256 = sha256.finish();
    let members = Members::read(source)?;
    let outside = Outside {
        file_name: name,
        container: foreign::container(source),
        top: Some(&members.top),
        beside: &members.beside,
        first_member: &members.first,
        sha512: &sha512.finalize(),
        sha1: &sha1.finalize(),
    };
    let release = native::read_release_in(&members, &outside, &sha256, options)?;
    let release = release.ok_or_else(|| {
        let wanted: Vec<_> = Ecosystem::of_file(name).flat_map(Ecosystem::manifests).copied().collect();
        source.refuse(None, Fault::Layout(format!("it holds no package's metadata, such as {}", wanted.join(", "))))
    })?;
    let mut documents = Documents::default();
    for entry in &members.entries {
        if let Some(bytes) = members.kept.get(entry.path.as_str()) {
            documents.offer(entry, || Ok(bytes.as_slice())).map_err(|cause| source.refuse(None, cause))?;
        }
    }
    let readme = release.readme.filter(|_| documents.readme.is_none()).map(|(name, text)| (name.to_owned(), text));
    for (name, text) in release.texts.into_iter().map(|(name, text)| (text_path(&name), text)).chain(readme) {
        let Ok(path) = RelativePath::new(name) else { continue };
        let entry = FileEntry { path, size: text.len() as u64, kind: FileKind::of_file(0) };
        documents.offer(&entry, || Ok(text.as_bytes())).map_err(|cause| source.refuse(None, cause))?;
    }
    Ok(Package {
        metadata: release.metadata,
        warnings: release.warnings,
        size: source.size,
        sha256,
        content_sha256: sha256,
        signer: None,
        files: members.entries,
        details: documents.details().unwrap_or(release.details),
        readme: documents.readme,
        changes: documents.changes,
        location: release.location,
    })
}

/// The folder that holds all of `entries`, with its `/`; empty if there is none.
pub(super) fn top_folder(entries: &[FileEntry]) -> String {
    let paths = entries.iter().filter(|entry| entry.kind != FileKind::Folder).map(|entry| entry.path.as_str());
    // The tar of macOS puts `._package` beside `package/`.
    let mut paths = paths.filter(|path| !path.starts_with("._") || path.contains('/'));
    let first = paths.next().and_then(|path| path.split_once('/')).map(|(top, _)| format!("{top}/"));
    // A wheel has no top folder, though it may hold nothing but its `.dist-info`; nor is `_jib` one.
    let is_own = |top: &str| top.ends_with(".dist-info/") || crate::format::is_control(top);
    first.filter(|top| !is_own(top) && paths.all(|path| path.starts_with(top))).unwrap_or_default()
}

/// A release's entries, by their paths below its top folder.
struct Members<'a> {
    path: &'a Path,
    entries: Vec<FileEntry>,
    kept: BTreeMap<String, Vec<u8>>,
    top: String,
    beside: Vec<String>,
    first: String,
}

impl<'a> Members<'a> {
    fn read(source: &Source<'a>) -> Result<Self, ReadError> {
        let ecosystems: Vec<_> = Ecosystem::all().collect();
        let is_wanted = |path: &str| Documents::may_take(path) || ecosystems.iter().any(|one| one.keeps(path));
        let first = Self::keeping(source, &is_wanted)?;
        let more: BTreeSet<_> = ecosystems.iter().flat_map(|one| one.keeps_too(&first)).collect();
        if more.iter().all(|path| first.kept.contains_key(path)) {
            return Ok(first);
        }
        drop(first);
        Self::keeping(source, &|path| is_wanted(path) || more.contains(path))
    }

    fn keeping(source: &Source<'a>, is_wanted: &dyn Fn(&str) -> bool) -> Result<Self, ReadError> {
        let (mut entries, mut kept, mut room) = (Vec::new(), BTreeMap::new(), limits::KEPT_BYTES);
        foreign::walk(source, &mut |entry, content| {
            let path = entry.path.as_str();
            let mut cost = path.len() as u64;
            if let Content::Here(reader) = content
                && entry.kind.is_file()
                && (is_wanted(path) || path.split_once('/').is_some_and(|(_, below)| is_wanted(below)))
            {
                let mut bytes = Vec::new();
                cost += reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64;
                kept.insert(path.to_owned(), bytes);
            }
            let too_much = || {
                Fault::Limit(format!(
                    "its names and metadata pass the limit of {} MiB",
                    limits::KEPT_BYTES / limits::MIB
                ))
            };
            room = room.checked_sub(cost).ok_or_else(too_much)?;
            entries.push(entry.clone());
            Ok(())
        })?;
        let first = entries.first().map(|entry| entry.path.to_string()).unwrap_or_default();
        let files = entries.iter().filter(|entry| entry.kind != FileKind::Folder);
        let paths: Vec<&str> = files.map(|entry| entry.path.as_str()).collect();
        let top_name = native::top_folder(&paths).unwrap_or_default().to_owned();
        let top = if top_name.is_empty() { String::new() } else { format!("{top_name}/") };
        let beside = paths.iter().filter(|path| !path.starts_with(&top)).map(|path| (*path).to_owned()).collect();
        let below = |entry: FileEntry| {
            Some(FileEntry { path: RelativePath::new(entry.path.as_str().strip_prefix(&top)?).ok()?, ..entry })
        };
        let kept = kept.into_iter().filter_map(|(path, bytes)| Some((path.strip_prefix(&top)?.to_owned(), bytes)));
        Ok(Self {
            path: source.path,
            entries: entries.into_iter().filter_map(below).collect(),
            kept: kept.collect(),
            top: top_name,
            beside,
            first,
        })
    }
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
