//! Raises the version of a source folder, and changes nothing else in its files.
//!
//! No format is parsed here. Each place where the old version is spelt is tried, and the format's own reader says
//! which was the right one. So comments and layout stay as they are, and a new kind of manifest needs no code.

mod companions;
mod next;
#[cfg(test)]
mod tests;

use std::{borrow::Cow, collections::BTreeMap};

pub use self::next::Raise;
use super::{Ecosystem, Files, Sourced, read_manifest, read_source};
use crate::{MetaError, ReadOptions};

/// Each try reads the whole file again.
const MAX_TRIES: usize = 1000;

/// A version that cannot be raised.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BumpError {
    /// The package cannot be read.
    #[error(transparent)]
    Unreadable(#[from] MetaError),
    /// The version has no numbers to count up.
    #[error("cannot tell what follows the version `{0}`\nhint: give the new version itself, as in `jib bump 2.0.0`")]
    NoSuccessor(String),
    /// The new version would not be the later one.
    #[error("`{new}` does not come after `{old}`\nhint: give a later version")]
    NotLater { old: String, new: String },
    /// No edit of one spelling of the version has the wanted effect.
    #[error(
        "cannot change the version from `{old}` to `{new}` in {origin}\n\
         hint: the file must be UTF-8 and spell out the old version itself, and the new one must be valid there"
    )]
    NotEditable { origin: String, old: String, new: String },
}

/// A raised version, and the edits that make it so.
#[derive(Debug)]
#[non_exhaustive]
pub struct Bump {
    /// The package's name, as its ecosystem spells it.
    pub name: String,
    /// The version that it had.
    pub old: String,
    /// The version that it gets.
    pub new: String,
    /// The new content of each file that changes, by its path in the package.
    pub files: BTreeMap<String, Vec<u8>>,
}

/// A folder as it would be after some edits.
struct Edited<'a> {
    original: &'a dyn Files,
    changed: BTreeMap<String, Vec<u8>>,
    old: &'a str,
    new: &'a str,
}

/// Works out the edits that raise the version of the package in `files`. `meta_info` is the path of its META.info.
pub fn bump(files: &dyn Files, meta_info: Option<&str>, raise: &Raise) -> Result<Bump, BumpError> {
    let before = read_package(files, meta_info)?;
    let old = before.metadata.upstream_version();
    let is_perl = !before.is_plain && before.metadata.prefix() == Some("p5");
    let is_prerelease = before.metadata.version().is_prerelease();
    let new = raise.applied_to(old, is_perl, is_prerelease).ok_or_else(|| BumpError::NoSuccessor(old.into()))?;
    let not_later = || BumpError::NotLater { old: old.into(), new: new.clone() };
    if new == old {
        return Err(not_later());
    }

    let mut edited = Edited { original: files, changed: BTreeMap::new(), old, new: &new };
    let mut unchanged = None;
    for manifest in Ecosystem::all().flat_map(Ecosystem::manifests) {
        // It may only borrow its version from another file, and so be raised along with that.
        if let Err(error) = edited.raise_manifest(manifest) {
            unchanged.get_or_insert(error);
        }
    }
    companions::raise_in_code(&mut edited, before.metadata.module());

    let is_raised = |files: &dyn Files| {
        read_package(files, meta_info).is_ok_and(|package| package.metadata.upstream_version() == new)
    };
    if !is_raised(&edited) {
        edited.replace_one(meta_info.unwrap_or("."), is_raised).map_err(|error| unchanged.unwrap_or(error))?;
    }

    if read_package(&edited, meta_info)?.metadata.version() <= before.metadata.version() {
        return Err(not_later());
    }
    let files = edited.changed;
    Ok(Bump { name: before.metadata.upstream_name().into(), old: old.into(), new, files })
}

fn read_package(files: &dyn Files, meta_info: Option<&str>) -> Result<Sourced, MetaError> {
    let path = meta_info.unwrap_or(".");
    let origin = files.origin(path);
    let bytes = match meta_info {
        Some(path) => files.read(path).map_err(|cause| files.error(path, None, cause))?,
        None => None,
    };
    let own = bytes.as_deref().map(|bytes| (bytes, origin.as_str()));
    let package = read_source(files, own, &ReadOptions::default())?;
    package.ok_or_else(|| files.error(path, None, "this is not a package"))
}

impl Edited<'_> {
    /// A manifest with another version describes something else, such as the tools that build the package's docs.
    fn raise_manifest(&mut self, manifest: &str) -> Result<(), BumpError> {
        let name_at = |files: &dyn Files, version: &str| {
            let metadata = read_manifest(files, manifest, &ReadOptions::default()).ok()??.metadata;
            (metadata.upstream_version() == version).then(|| metadata.upstream_name().to_owned())
        };
        let Some(name) = self.content(manifest).and_then(|_| name_at(self, self.old)) else {
            return Ok(());
        };
        let new = self.new;
        self.replace_one(manifest, |files| name_at(files, new).is_some())?;
        companions::raise_beside(self, manifest, &name);
        Ok(())
    }

    /// Replaces the first spelling of the old version in `path` after which the folder `is_right`.
    fn replace_one(&mut self, path: &str, is_right: impl Fn(&dyn Files) -> bool) -> Result<(), BumpError> {
        let bytes = self.content(path).unwrap_or_default();
        for place in self.places(&bytes).into_iter().take(MAX_TRIES) {
            let earlier = self.changed.insert(path.into(), self.replaced(&bytes, &[place]));
            if is_right(self) {
                return Ok(());
            }
            self.changed.remove(path);
            self.changed.extend(earlier.map(|content| (path.into(), content)));
        }
        Err(BumpError::NotEditable { origin: self.origin(path), old: self.old.into(), new: self.new.into() })
    }

    /// Replaces each spelling of the old version in `path` that `is_meant`, given the file's content and the offset.
    fn replace_each(&mut self, path: &str, is_meant: impl Fn(&Self, &[u8], usize) -> bool) {
        let bytes = self.content(path).unwrap_or_default();
        let mut places = self.places(&bytes);
        places.truncate(MAX_TRIES);
        places.retain(|place| is_meant(self, &bytes, *place));
        if !places.is_empty() {
            self.changed.insert(path.into(), self.replaced(&bytes, &places));
        }
    }

    fn content(&self, path: &str) -> Option<Vec<u8>> {
        Some(self.read(path).ok()??.into_owned())
    }

    /// Where the old version stands in `bytes`, other than as a part of a longer word.
    fn places(&self, bytes: &[u8]) -> Vec<usize> {
        let continues = |byte: &u8| byte.is_ascii_alphanumeric() || b"._".contains(byte);
        let stands_alone = |place: &usize| {
            !bytes[..*place].last().is_some_and(continues) && !bytes.get(place + self.old.len()).is_some_and(continues)
        };
        memchr::memmem::find_iter(bytes, self.old).filter(stands_alone).collect()
    }

    fn replaced(&self, bytes: &[u8], places: &[usize]) -> Vec<u8> {
        let mut result = bytes.to_vec();
        for place in places.iter().rev() {
            result.splice(*place..place + self.old.len(), self.new.bytes());
        }
        result
    }
}

impl Files for Edited<'_> {
    fn paths(&self) -> Vec<String> {
        self.original.paths()
    }

    fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, String> {
        match self.changed.get(path) {
            Some(bytes) => Ok(Some(Cow::Borrowed(bytes))),
            None => self.original.read(path),
        }
    }

    fn origin(&self, path: &str) -> String {
        self.original.origin(path)
    }
}
