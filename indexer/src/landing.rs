//! The order in which a generation's files reach the store. A mirror keeps to it too, but does the first two
//! steps ahead, file by file, so that a kill loses little.
//!
//! 1. The journal, which names every pool file and derived file below.
//! 2. Immutable files. Nothing refers to them yet.
//! 3. A sync, then the commit: the timestamp is replaced if it is still the one that we built on.
//! 4. New roots, then derived files, which change in place.
//! 5. A sync, and the journal goes.

use std::sync::Arc;

use jibyard_catalog::{ObjectRef, Source, layout};
use jibyard_meta::RelativePath;
use jibyard_signer::tuf;
use jibyard_store::{Body, Creation, Kept, LocalArchive, Lock, StoreError, Tag, WriteStore, in_parallel};

use crate::{IndexError, Observer, journal::Journal, stage::Stage};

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
    /// Staged derived files.
    pub(crate) derived: Vec<RelativePath>,
    /// Derived files and orphans to delete.
    pub(crate) deleted: Vec<RelativePath>,
}

/// Where a landing happens.
pub(crate) struct Ground<'a> {
    pub(crate) store: &'a Arc<dyn WriteStore>,
    pub(crate) lock: &'a dyn Lock,
    pub(crate) stage: &'a Stage,
    pub(crate) observer: &'a dyn Observer,
}

impl Ground<'_> {
    /// Stores an immutable file. One that is there with other bytes is a leftover, and is replaced.
    pub(crate) fn create(
        &self,
        path: &RelativePath,
        body: Body<'_>,
        content: &dyn Fn() -> ObjectRef,
    ) -> Result<(), IndexError> {
        let is_intact = || Source::uncached(Arc::clone(self.store) as _).is_intact(path, &content());
        if self.store.create(path, body)? == Creation::Exists && !is_intact()? {
            self.store.put(path, body)?;
            if !path.as_str().starts_with("catalog/") && !path.as_str().starts_with("trust/") {
                self.observer.note(&format!("replaced `{path}`, which was not as the catalog has it"));
            }
        }
        self.observer.advance();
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
}

impl Landing {
    pub(crate) fn land(mut self, ground: &Ground<'_>) -> Result<(), IndexError> {
        let Ground { store, lock, stage, observer } = ground;
        // With no client and no file in the way, whole folders can move at once, derived files and all.
        let is_bare = self.replaces.is_none() && self.inherited.is_none() && store.directory().is_some();
        let pool = self.pool.iter().map(|(path, _)| path);
        let objects = self.objects.iter().map(|(path, _)| path);
        ground.demand_writable(pool.chain(objects).chain(&self.derived), &self.deleted)?;
        self.announce(ground)?;
        if is_bare {
            let mut paths = std::mem::take(&mut self.derived);
            paths.extend(std::mem::take(&mut self.pool).into_iter().map(|(path, _)| path));
            store.put_tree(stage.tree(), &paths)?;
        }
        self.create_immutable_files(ground)?;
        if let Some(root) = &self.bridge {
            ground.add_root(root)?;
        }
        observer.step("syncing", None);
        store.sync()?;
        lock.check()?;
        store.put_if(&layout::fixed(layout::TIMESTAMP), &self.timestamp, self.replaces.as_ref())?;
        tracing::info!("committed");
        self.finish(ground).map_err(|cause| IndexError::Unfinished(Box::new(cause)))
    }

    fn announce(&mut self, ground: &Ground<'_>) -> Result<(), IndexError> {
        let Journal { everything, mirroring, pool, derived, .. } = self.inherited.take().unwrap_or_default();
        let pool: Vec<_> = pool.iter().chain(self.pool.iter().map(|(path, _)| path)).collect();
        let derived: Vec<_> = derived.iter().chain(&self.derived).chain(&self.deleted).collect();
        let journal = Journal { founding: self.replaces.is_none(), everything, mirroring, pool, derived };
        journal.store(ground.store.as_ref(), ground.stage)
    }

    fn create_immutable_files(&self, ground: &Ground<'_>) -> Result<(), IndexError> {
        let Ground { store, stage, observer, .. } = ground;
        observer.step("storing", Some(self.pool.len() + self.objects.len()));
        in_parallel(store.concurrency(), &self.pool, |(path, content)| {
            ground.create(path, Body::Scratch(&stage.locate(path)), &|| *content)
        })?;
        in_parallel(store.concurrency(), &self.objects, |(path, bytes)| {
            let bytes = bytes.bytes()?;
            ground.create(path, Body::Bytes(&bytes), &|| ObjectRef::of(&bytes))
        })?;
        for file in &self.claims {
            let path = layout::trust_path(&file.name);
            if store.create(&path, Body::Bytes(&file.bytes))? == Creation::Exists {
                return Err(StoreError::Conflict { address: format!("{}/{path}", store.address()) }.into());
            }
        }
        Ok(())
    }

    fn finish(&self, ground: &Ground<'_>) -> Result<(), IndexError> {
        let Ground { store, lock, stage, observer } = ground;
        for root in &self.roots {
            ground.add_root(root)?;
        }
        if !self.derived.is_empty() || !self.deleted.is_empty() {
            observer.step("updating indexes", None);
            // Deleting first frees a name that comes back in another case, or as a folder.
            in_parallel(store.concurrency(), &self.deleted, |path| store.delete(path))?;
            store.put_tree(stage.tree(), &self.derived)?;
            store.sync()?;
        }
        lock.check()?;
        Ok(store.delete(&Journal::path())?)
    }
}
