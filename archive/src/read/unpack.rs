//! The one extractor. Every write goes through a `cap-std` handle, which cannot reach outside its folder.

use std::{
    io::{self, Write},
    path::Path,
};

use cap_std::{
    ambient_authority,
    fs::{Dir, File, OpenOptions, OpenOptionsExt},
};
use jibyard_meta::ReadOptions;

use super::{
    contents::{self, Content, Stop},
    inspect_source,
    source::Source,
    unpack_foreign,
};
use crate::{FileEntry, FileKind, Package, ReadError, error::damaged, stream};

/// Unpacks the data member into `data_into` and, if asked, the control member into `control_into`. A release of another
/// ecosystem is all data, and the warnings name any member of it that is left out or renamed.
///
/// The whole file is inspected first, so a package that is refused leaves nothing behind. Missing folders are created,
/// and no file is overwritten. Of an entry's mode, only whether it is executable is kept.
pub fn unpack(path: &Path, data_into: &Path, control_into: Option<&Path>) -> Result<Package, ReadError> {
    Source::open(path, |source| {
        let mut package = inspect_source(source, &ReadOptions::default())?;
        if package.metadata.identity().native_file().is_some() {
            let (_, mut warnings) = unpack_foreign::extract_release(source, data_into)?;
            warnings.retain(|warning| !package.warnings.contains(warning));
            package.warnings.extend(warnings);
            return Ok(package);
        }
        let mut data = Destination::open(data_into, "")?;
        let mut control = control_into.map(|folder| Destination::open(folder, "_jib/")).transpose()?;
        let contents = contents::walk(source, &mut |entry, content| {
            let destination = if entry.path.as_str().starts_with("_jib/") { control.as_mut() } else { Some(&mut data) };
            destination.map_or(Ok(()), |destination| destination.put(entry, content))
        })?;
        if contents.sha256 != package.sha256 {
            return Err(source.refuse(None, damaged("the file changed while it was read")));
        }
        data.link(&contents.files)?;
        Ok(package)
    })
}

pub(super) struct Destination<'a> {
    path: &'a Path,
    dir: Dir,
    /// What the paths that belong here start with.
    prefix: &'static str,
    last_parent: String,
}

impl<'a> Destination<'a> {
    pub(super) fn open(path: &'a Path, prefix: &'static str) -> Result<Self, ReadError> {
        let dir = std::fs::create_dir_all(path)
            .and_then(|()| Dir::open_ambient_dir(path, ambient_authority()))
            .map_err(|source| ReadError::Write { path: path.to_owned(), source })?;
        Ok(Self { path, dir, prefix, last_parent: String::new() })
    }

    /// Makes the links among `entries`. They come last, so that nothing is ever written through one.
    pub(super) fn link(&mut self, entries: &[FileEntry]) -> Result<(), ReadError> {
        for entry in entries {
            if let FileKind::Link(target) = &entry.kind {
                let path = entry.path.as_str();
                self.make_parent(path).and_then(|()| self.dir.symlink(&**target, path)).map_err(self.failed(path))?;
            }
        }
        Ok(())
    }

    pub(super) fn put(&mut self, entry: &FileEntry, content: Content) -> Result<(), Stop> {
        let path = &entry.path.as_str()[self.prefix.len()..];
        let failed = self.failed(path);
        let failed = |error| Stop::Other(failed(error));
        match (&entry.kind, content) {
            (FileKind::Link(_), _) => Ok(()),
            (FileKind::Folder, _) => self.dir.create_dir_all(path).map_err(failed),
            (kind, Content::Here(reader)) => {
                let mut file = self.create(path, kind).map_err(failed)?;
                stream::drain(reader, |bytes| file.write_all(bytes).map_err(failed)).map(drop)
            }
            (kind, Content::SameAs(original)) => {
                let mut original = self.dir.open(&original.as_str()[self.prefix.len()..]).map_err(failed)?;
                io::copy(&mut original, &mut self.create(path, kind).map_err(failed)?).map(drop).map_err(failed)
            }
        }
    }

    fn create(&mut self, path: &str, kind: &FileKind) -> io::Result<File> {
        self.make_parent(path)?;
        self.dir.open_with(path, OpenOptions::new().write(true).create_new(true).mode(kind.mode()))
    }

    fn make_parent(&mut self, path: &str) -> io::Result<()> {
        if let Some((parent, _)) = path.rsplit_once('/').filter(|(parent, _)| *parent != self.last_parent) {
            self.dir.create_dir_all(parent)?;
            parent.clone_into(&mut self.last_parent);
        }
        Ok(())
    }

    fn failed<'p>(&self, path: &'p str) -> impl Fn(io::Error) -> ReadError + use<'a, 'p> {
        let folder = self.path;
        move |source| ReadError::Write { path: folder.join(path), source }
    }
}
