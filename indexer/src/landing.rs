//! The order in which a generation's files reach the store. A mirror keeps to it too, but does the first two
//! steps ahead, file by file, so that a kill loses little.
//!
//! 1. The journal, which names every pool file and derived file below.
//! 2. Immutable files. Nothing refers to them yet.
//! 3. A sync, then the commit: the timestamp is replaced if it is still the one that we built on.
//! 4. New roots.
//! 5. Derived files, which change in place. Other ecosystems' clients read them with no regard for the commit, so
//!    they go in phases: what indexes point to, then indexes, then entry points, then deletions.
//! 6. A sync, and the journal goes.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use jibyard_catalog::{DerivedFile, ObjectRef, Source, layout};
use jibyard_ecosystems::{Phase, kind_of_path};
use jibyard_meta::RelativePath;
use jibyard_signer::tuf;
use jibyard_store::{Body, Creation, Kept, LocalArchive, Lock, StoreError, Tag, WriteStore, folders_of, in_parallel};

use crate::{IndexError, Observer, journal::Journal, stage::Stage};

/// For each alias, the pool file whose bytes it has.
pub(crate) type Aliases = HashMap<RelativePath, DerivedFile>;

/// All that one commit writes.
#[derive(Default)]
pub(crate) struct Landing {
    /// The journal of a writer that did not finish. Its paths stay on record until this landing ends.
    pub(crate) inherited: Option<Journal>,
    /// Staged pool files.
    pub(crate) pool: Vec<(RelativePath, ObjectRef)>,
    /// Other immutable files. One that is there with other bytes is a leftover, and is replaced.
    pub(crate) objects: Vec<(RelativePath, Kept)>,
    /// Numbered trust files that only this commit may have written.
    pub(crate) claims: Vec<tuf::File>,
    /// A root under which both the old timestamp and the new one verify.
    pub(crate) bridge: Option<tuf::File>,
    /// The new timestamp.
    pub(crate) timestamp: Vec<u8>,
    /// The state of the timestamp that it replaces.
    pub(crate) replaces: Option<Tag>,
    /// Roots that would strand clients if they came before the timestamp.
    pub(crate) roots: Vec<tuf::File>,
    /// Derived files to write. They are staged, unless they are among `aliases`.
    pub(crate) derived: Vec<RelativePath>,
    pub(crate) aliases: Aliases,
    /// Derived files and orphans to delete.
    pub(crate) deleted: Vec<RelativePath>,
}

/// The archive that a landing changes, with the lock on it and the stage that feeds it.
pub(crate) struct LandingTarget<'a> {
    pub(crate) store: &'a Arc<dyn WriteStore>,
    pub(crate) lock: &'a dyn Lock,
    pub(crate) stage: &'a Stage,
    pub(crate) observer: &'a dyn Observer,
}

impl LandingTarget<'_> {
    /// Stores an immutable file. One that is there with other bytes is a leftover, and is replaced.
    pub(crate) fn create(
        &self,
        path: &RelativePath,
        body: Body<'_>,
        content: &dyn Fn() -> ObjectRef,
    ) -> Result<(), IndexError> {
        if self.store.create(path, body)? == Creation::Exists {
            let held = Source::uncached(Arc::clone(self.store) as _);
            if !held.is_intact(path, &content())? {
                self.replace_leftover(path, body)?;
            }
        }
        self.observer.advance();
        Ok(())
    }

    fn replace_leftover(&self, path: &RelativePath, body: Body<'_>) -> Result<(), StoreError> {
        self.store.put(path, body)?;
        if !layout::is_trust_or_catalog(path) {
            self.observer.note(&format!("replaced `{path}`, which was not as the catalog has it"));
        }
        Ok(())
    }

    /// Refuses what would stop a file from being written, such as a link or a folder in its way, while that is harmless.
    pub(crate) fn demand_writable<'p>(
        &self,
        written: impl Iterator<Item = &'p RelativePath>,
        deleted: &[RelativePath],
    ) -> Result<(), StoreError> {
        let Some(root) = self.store.directory() else { return Ok(()) };
        LocalArchive::at(root)?.map_or(Ok(()), |archive| archive.demand_writable(written, deleted))
    }

    /// Clients look for a root by name, so it must never be seen in part.
    pub(crate) fn add_root(&self, root: &tuf::File) -> Result<(), StoreError> {
        self.store.put_if(&layout::trust_path(&root.name), &root.bytes, None)
    }

    fn delete_all(&self, paths: &[RelativePath]) -> Result<(), StoreError> {
        in_parallel(self.store.concurrency(), paths, |path| self.store.delete(path)).map(drop)
    }

    /// A pool file that is lost must not keep every later change from finishing.
    fn put_alias(&self, path: &RelativePath, original: &DerivedFile) -> Result<(), StoreError> {
        match self.store.copy(&original.path, path, original.content.size) {
            Err(StoreError::NotFound { .. }) => {
                self.observer.warn(&format!(
                    "`{path}` is not served, since `{}` is missing\nhint: publish its source again with `--repair`",
                    original.path
                ));
                Ok(())
            }
            copied => copied,
        }
    }
}

impl Landing {
    pub(crate) fn land(mut self, target: &LandingTarget<'_>) -> Result<(), IndexError> {
        let LandingTarget { store, lock, observer, .. } = target;
        let is_bare = self.replaces.is_none() && self.inherited.is_none() && store.directory().is_some();

        let pool = self.pool.iter().map(|(path, _)| path);
        let objects = self.objects.iter().map(|(path, _)| path);
        target.demand_writable(pool.chain(objects).chain(&self.derived), &self.deleted)?;
        self.announce(target)?;

        if is_bare {
            self.move_whole_stage(target)?;
        }
        self.create_immutable_files(target)?;
        if let Some(root) = &self.bridge {
            target.add_root(root)?;
        }

        observer.step("syncing", None);
        store.sync()?;
        lock.check()?;
        store.put_if(&layout::fixed(layout::TIMESTAMP), &self.timestamp, self.replaces.as_ref())?;
        tracing::info!("committed");

        self.finish(target).map_err(|cause| IndexError::Unfinished(Box::new(cause)))
    }

    fn announce(&mut self, target: &LandingTarget<'_>) -> Result<(), IndexError> {
        let inherited = self.inherited.take().unwrap_or_default();
        let pool = inherited.pool.iter().chain(self.pool.iter().map(|(path, _)| path));
        let derived = inherited.derived.iter().chain(&self.derived).chain(&self.deleted);
        let journal = Journal::<Vec<_>> {
            founding: self.replaces.is_none(),
            everything: inherited.everything,
            mirroring: inherited.mirroring,
            pool: pool.collect(),
            derived: derived.collect(),
        };
        journal.store(target.store.as_ref(), target.stage)
    }

    /// With no client yet and no file in the way, whole folders can move at once, derived files and all.
    fn move_whole_stage(&mut self, target: &LandingTarget<'_>) -> Result<(), StoreError> {
        let mut staged = std::mem::take(&mut self.derived);
        self.derived = staged.extract_if(.., |path| self.aliases.contains_key(path)).collect();
        staged.extend(std::mem::take(&mut self.pool).into_iter().map(|(path, _)| path));
        target.store.put_tree(target.stage.tree(), &staged)
    }

    fn create_immutable_files(&self, target: &LandingTarget<'_>) -> Result<(), IndexError> {
        let LandingTarget { store, stage, observer, .. } = target;
        observer.step("storing", Some(self.pool.len() + self.objects.len()));
        in_parallel(store.concurrency(), &self.pool, |(path, content)| {
            target.create(path, Body::Scratch(&stage.locate(path)), &|| *content)
        })?;
        in_parallel(store.concurrency(), &self.objects, |(path, bytes)| {
            let bytes = bytes.bytes()?;
            target.create(path, Body::Bytes(&bytes), &|| ObjectRef::of(&bytes))
        })?;

        // One that is there already is another writer's, who has got in first.
        for file in &self.claims {
            let path = layout::trust_path(&file.name);
            if store.create(&path, Body::Bytes(&file.bytes))? == Creation::Exists {
                return Err(StoreError::Conflict { address: format!("{}/{path}", store.address()) }.into());
            }
        }
        Ok(())
    }

    fn finish(self, target: &LandingTarget<'_>) -> Result<(), IndexError> {
        for root in &self.roots {
            target.add_root(root)?;
        }
        if !self.derived.is_empty() || !self.deleted.is_empty() {
            target.observer.step("updating indexes", None);
            self.update_derived_files(target)?;
            target.store.sync()?;
        }
        target.lock.check()?;
        Ok(target.store.delete(&Journal::path())?)
    }

    fn update_derived_files(mut self, target: &LandingTarget<'_>) -> Result<(), IndexError> {
        let LandingTarget { store, stage, .. } = target;
        let in_the_way = self.take_deletions_in_the_way();
        let content = self.take_phase(Phase::Content);
        // They are taken off the stage, since a new folder moves with all that is staged in it.
        let entry_points = self.take_phase(Phase::EntryPoint);
        let entry_points = entry_points.into_iter().map(|path| Ok((stage.set_aside(&path)?, path)));
        let entry_points = entry_points.collect::<Result<Vec<_>, IndexError>>()?;

        target.delete_all(&in_the_way)?;
        in_parallel(store.concurrency(), &content, |path| match self.aliases.get(path) {
            Some(original) => target.put_alias(path, original),
            None => store.put(path, Body::Scratch(&stage.locate(path))),
        })?;
        store.put_tree(stage.tree(), &self.derived)?;
        in_parallel(store.concurrency(), &entry_points, |(file, path)| store.put(path, Body::Scratch(file)))?;
        Ok(target.delete_all(&self.deleted)?)
    }

    fn take_phase(&mut self, phase: Phase) -> Vec<RelativePath> {
        self.derived.extract_if(.., |path| kind_of_path(path.as_str()).phase == phase).collect()
    }

    /// Those that cannot wait: a name that comes back in another letter case, as a folder, or in place of a folder.
    fn take_deletions_in_the_way(&mut self) -> Vec<RelativePath> {
        if self.deleted.is_empty() {
            return Vec::new();
        }
        let written: HashSet<_> = self.derived.iter().map(|path| path.as_str().to_ascii_lowercase()).collect();
        let folders: HashSet<_> = written.iter().flat_map(|path| folders_of(path)).collect();
        let is_in_the_way = |path: &mut RelativePath| {
            let path = path.as_str().to_ascii_lowercase();
            written.contains(&path)
                || folders.contains(path.as_str())
                || folders_of(&path).any(|it| written.contains(it))
        };
        self.deleted.extract_if(.., is_in_the_way).collect()
    }
}
