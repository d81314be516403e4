//! An output's access to its own files and state.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    sync::{Mutex, MutexGuard, PoisonError},
};

use jibyard_catalog::{DerivedFile, Generation, ObjectRef, layout};
use jibyard_meta::{Digest, RelativePath};

use jibyard_store::in_parallel;

use super::{
    Sorter,
    spans::{self, Span},
};
use crate::{IndexError, landing::Aliases, stage::Stage};

/// Takes an output's files, from any thread. A file that is already right is left alone.
pub struct Files<'a> {
    output: &'static str,
    /// Lists what the archive holds now.
    live: &'a Generation,
    /// Lists what the output may build on: `live`, or nothing.
    before: &'a Generation,
    stage: &'a Stage,
    /// The keys of files that are not as listed.
    damaged: &'a HashSet<String>,
    lists: Lists,
    changes: Mutex<Changes>,
    /// A staged file for each content that may be shared.
    originals: Mutex<HashMap<Digest, RelativePath>>,
}

/// What an output has done, as far as it grows with the number of its files.
#[derive(Default)]
pub(super) struct Lists {
    /// Keys and lines for the table of files. An empty line deletes.
    pub(super) listing: Sorter,
    /// The same for the table of state.
    pub(super) state: Sorter,
}

/// The rest of what it has done.
#[derive(Default)]
pub(super) struct Changes {
    /// The paths of the staged files that replace ours, a line each, which takes half the memory of a list.
    pub(super) replaced: String,
    /// Those of the other staged files.
    pub(super) new: String,
    pub(super) aliases: Aliases,
    pub(super) deleted: Vec<RelativePath>,
    pub(super) warnings: BTreeSet<String>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Files<'a> {
    pub(super) fn new(
        output: &'static str,
        [live, before]: [&'a Generation; 2],
        stage: &'a Stage,
        damaged: &'a HashSet<String>,
    ) -> Self {
        Self {
            output,
            live,
            before,
            stage,
            damaged,
            lists: Lists::default(),
            changes: Mutex::default(),
            originals: Mutex::default(),
        }
    }

    pub(super) fn into_changes(self) -> (Lists, Changes) {
        (self.lists, self.changes.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// Tells the user of something to act on. Equal messages are shown once.
    pub fn warn(&self, message: impl Into<String>) {
        locked(&self.changes).warnings.insert(message.into());
    }

    /// Sets the content of a file.
    pub fn put(&self, path: RelativePath, bytes: &[u8]) -> Result<(), IndexError> {
        self.set(DerivedFile { path, content: ObjectRef::of(bytes) }, |path| self.stage.write(path, bytes))
    }

    /// Sets the content of a large file to `spans`, and gives its hash.
    pub(super) fn splice(&self, path: RelativePath, spans: &[Span]) -> Result<Digest, IndexError> {
        let previous = self.before.derived_file(self.output, &path)?;
        let (spare, out) = self.stage.spare()?;
        let content = match spans::write(self.before.source(), previous.as_ref(), spans, &out) {
            Err(fault) if fault.is_verdict() || fault.is_absent() => return Err(IndexError::Stale(path)),
            written => written?.map_err(IndexError::io("write", &spare))?,
        };
        let stage = |path: &RelativePath| self.stage.adopt(&spare, path).map(|()| self.stage.flush_early(out));
        self.set(DerivedFile { path, content }, stage).map(|()| content.digest)
    }

    /// Gives each of `paths` the same content. They share storage with each other, and with equal files from other
    /// calls, where the file system allows.
    pub fn put_shared(&self, paths: Vec<RelativePath>, bytes: &[u8]) -> Result<(), IndexError> {
        let content = ObjectRef::of(bytes);
        let share = |path: &RelativePath| {
            let original = locked(&self.originals).get(&content.digest).cloned();
            if original.is_none_or(|original| self.stage.link(&original, path).is_err()) {
                self.stage.write(path, bytes)?;
                locked(&self.originals).insert(content.digest, path.clone());
            }
            Ok(())
        };
        paths.into_iter().try_for_each(|path| self.set(DerivedFile { path, content }, share))
    }

    /// Gives `path` the bytes of the pool file `original`, without reading them.
    pub(super) fn put_alias(&self, path: RelativePath, original: DerivedFile) -> Result<(), IndexError> {
        self.set(DerivedFile { path, content: original.content }, |path| {
            locked(&self.changes).aliases.insert(path.clone(), original);
            Ok(())
        })
    }

    fn set(
        &self,
        file: DerivedFile,
        stage: impl FnOnce(&RelativePath) -> Result<(), IndexError>,
    ) -> Result<(), IndexError> {
        let listed = self.live.derived_file(self.output, &file.path)?;
        let key = DerivedFile::key(&file.path);
        let is_in_place = listed.as_ref() == Some(&file) && !self.damaged.contains(&key);
        if !is_in_place {
            stage(&file.path)?;
        }
        self.lists.listing.push(&key, &file.to_line())?;
        let mut changes = locked(&self.changes);
        if !is_in_place {
            let list = if listed.is_some() { &mut changes.replaced } else { &mut changes.new };
            list.extend([file.path.as_str(), "\n"]);
        }
        if let Some(respelled) = listed.filter(|listed| listed.path != file.path) {
            changes.deleted.push(respelled.path);
        }
        Ok(())
    }

    /// Deletes a file, in whatever case it is spelled, if the output has it.
    pub fn remove(&self, path: &RelativePath) -> Result<(), IndexError> {
        if let Some(listed) = self.before.derived_file(self.output, path)? {
            self.lists.listing.push(&DerivedFile::key(path), "")?;
            locked(&self.changes).deleted.push(listed.path);
        }
        Ok(())
    }

    /// What a file held before this change, verified. If it is damaged, pass the error on: the output is then
    /// built from nothing.
    pub fn previous(&self, path: &RelativePath) -> Result<Option<Vec<u8>>, IndexError> {
        let Some(listed) = self.before.derived_file(self.output, path)? else { return Ok(None) };
        match self.before.source().fetch(&listed.path, &listed.content) {
            Err(fault) if fault.is_verdict() || fault.is_absent() => Err(IndexError::Stale(listed.path)),
            bytes => Ok(Some(bytes?)),
        }
    }

    /// The generation that clients see now.
    pub(super) fn live(&self) -> &Generation {
        self.live
    }

    /// What clients find in a file now, even if the output is being built from nothing. A damaged file counts as none.
    pub(super) fn live_content(&self, path: &RelativePath) -> Result<Option<Vec<u8>>, IndexError> {
        let Some(listed) = self.live.derived_file(self.output, path)? else { return Ok(None) };
        match self.live.source().fetch(&listed.path, &listed.content) {
            Err(fault) if fault.is_verdict() || fault.is_absent() => Ok(None),
            bytes => Ok(Some(bytes?)),
        }
    }

    /// Whether the output had noted anything before this change.
    pub(super) fn has_state(&self) -> bool {
        let state = layout::state_table(self.output);
        self.before.table_names().any(|table| table == state)
    }

    /// The notes whose keys start with `prefix`, each with the rest of its key.
    pub(super) fn state_below(&self, prefix: &str) -> Result<Vec<(String, String)>, IndexError> {
        let table = self.before.table(&layout::state_table(self.output));
        let entries = table.entries_below(prefix)?;
        let note = |(key, line): &(String, String)| Ok((key[prefix.len()..].to_owned(), table.value_in(line)?));
        in_parallel(self.before.source().concurrency(), &entries, note)
    }

    /// What the output noted under `key` before this change. Notes are signed with the catalog.
    pub fn state(&self, key: &str) -> Result<Option<String>, IndexError> {
        Ok(self.before.table(&layout::state_table(self.output)).value(key)?)
    }

    /// Sets or deletes a note, at most once in a change. A key has no tab or newline, and does not start with `{`.
    pub fn set_state(&self, key: String, value: Option<&str>) -> Result<(), IndexError> {
        let table = self.before.table(&layout::state_table(self.output));
        let line = value.map(|value| table.line(&key, value)).transpose()?.unwrap_or_default();
        self.lists.state.push(&key, &line)
    }
}
