//! Moves verified files from the origin to the copy.
//!
//! An immutable file is stored as soon as it is whole, so a kill loses only those on their way. A derived file waits
//! in the stage for the commit, unless the copy has no generation yet, and so no client.

use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
    fs::{self, File},
    io::{self, Seek},
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
};

use jibyard_catalog::{CatalogError, DerivedFile, ObjectRef, Source};
use jibyard_meta::RelativePath;
use jibyard_store::{Body, in_parallel};

use super::{copy::Copy, plan::Plan};
use crate::{IndexError, Observer, landing::LandingTarget, stage::Stage};

type Files = Mutex<HashMap<RelativePath, ObjectRef>>;

/// What this run has done so far, which a further attempt need not do again.
#[derive(Default)]
pub(super) struct Transfer {
    /// Found in the copy.
    intact: Files,
    stored: Files,
    staged: Files,
}

fn locked(files: &Files) -> MutexGuard<'_, HashMap<RelativePath, ObjectRef>> {
    files.lock().unwrap_or_else(PoisonError::into_inner)
}

fn has(files: &Files, file: &DerivedFile) -> bool {
    locked(files).get(&file.path) == Some(&file.content)
}

fn note(files: &Files, file: &DerivedFile) {
    locked(files).insert(file.path.clone(), file.content);
}

impl Transfer {
    pub(super) fn sizes_stored(&self) -> Vec<u64> {
        locked(&self.stored).values().map(|content| content.size).collect()
    }

    /// Takes out of `plan` what the copy has already. It looks only if the copy may differ from what its catalog says.
    pub(super) fn drop_what_is_there(
        &self,
        plan: &mut Plan,
        copy: &Copy,
        observer: &dyn Observer,
    ) -> Result<(), IndexError> {
        if !copy.is_in_doubt && copy.journal.is_none() {
            return Ok(());
        }
        let width = copy.store.concurrency();
        observer.step("checking the mirror", Some(plan.immutable.len() + plan.derived.len()));
        // Where case does not count, deleting an old spelling takes the new one too.
        let doomed: HashSet<_> = plan.deleted.iter().map(DerivedFile::key).collect();
        for files in [&mut plan.immutable, &mut plan.derived] {
            let there = in_parallel(width, files, |file| {
                observer.advance();
                if doomed.contains(&DerivedFile::key(&file.path)) {
                    return Ok(false);
                }
                if has(&self.stored, file) || has(&self.intact, file) {
                    return Ok(true);
                }
                let is_intact = copy.source.is_intact(&file.path, &file.content)?;
                is_intact.then(|| note(&self.intact, file));
                Ok::<_, IndexError>(is_intact)
            })?;
            let mut there = there.into_iter();
            files.retain(|_| there.next() != Some(true));
        }
        if copy.is_in_doubt {
            let mut found = in_parallel(width, &plan.deleted, |path| copy.store.stat(path))?.into_iter();
            plan.deleted.retain(|_| found.next().flatten().is_some());
        }
        Ok(())
    }

    /// Fetches the files of `plan`, and gives those that wait in the stage.
    pub(super) fn run(
        &self,
        origin: &Source,
        plan: &Plan,
        is_first: bool,
        target: &LandingTarget<'_>,
    ) -> Result<Vec<RelativePath>, IndexError> {
        let LandingTarget { store, stage, observer, .. } = target;
        let width = origin.concurrency().max(store.concurrency());
        if is_first {
            in_parallel(width, &plan.deleted, |path| store.delete(path))?;
        }
        self.discard_outdated(plan, stage)?;
        let groups = self.equal_files(plan);
        observer.step("copying", Some(plan.immutable.len() + groups.len()));
        in_parallel(width, &plan.immutable, |file| {
            if file.path == file.content.path() {
                target.create(&file.path, Body::Bytes(&origin.stored(&file.content)?.bytes()?), &|| file.content)?;
            } else {
                let (spare, _) = download(origin, file, stage)?;
                target.create(&file.path, Body::Scratch(&spare), &|| file.content)?;
                // A bucket leaves the file here, where the whole pool would pile up.
                let _ = fs::remove_file(spare);
            }
            self.note_stored(file);
            Ok::<_, IndexError>(())
        })?;
        // A file that has changed at the origin must not hold up the others, or a busy origin could never be caught.
        let faults = in_parallel(width, &groups, |group| match self.derive(origin, group, is_first, target) {
            Err(IndexError::Catalog(fault)) if fault.is_verdict() || fault.is_absent() => Ok(Some(fault)),
            result => result.map(|()| None::<CatalogError>),
        })?;
        match faults.into_iter().flatten().next() {
            Some(fault) => Err(fault.into()),
            None => Ok(locked(&self.staged).keys().cloned().collect()),
        }
    }

    fn note_stored(&self, file: &DerivedFile) {
        locked(&self.intact).remove(&file.path);
        note(&self.stored, file);
    }

    /// Unstages what an earlier attempt fetched for a generation that has passed.
    fn discard_outdated(&self, plan: &Plan, stage: &Stage) -> Result<(), IndexError> {
        for files in [&self.stored, &self.intact] {
            let mut files = locked(files);
            plan.deleted.iter().for_each(|path| _ = files.remove(path));
        }
        let mut staged = locked(&self.staged);
        let mut outdated = std::mem::take(&mut *staged);
        for file in &plan.derived {
            if outdated.get(&file.path) == Some(&file.content) && !plan.aliases.contains_key(&file.path) {
                staged.extend(outdated.remove_entry(&file.path));
            }
        }
        outdated.keys().try_for_each(|path| stage.discard(path))
    }

    /// The derived files still to fetch, by content. The largest go first: they change most often, and take longest.
    fn equal_files<'a>(&self, plan: &'a Plan) -> Vec<Vec<&'a DerivedFile>> {
        let is_needed = |file: &&DerivedFile| !has(&self.staged, file) && !plan.aliases.contains_key(&file.path);
        let mut files: Vec<_> = plan.derived.iter().filter(is_needed).collect();
        files.sort_unstable_by_key(|file| (Reverse(file.content.size), file.content.digest));
        files.chunk_by(|a, b| a.content == b.content).map(<[_]>::to_vec).collect()
    }

    /// Fetches one of `group`, and makes the others hard links to it where the disk allows.
    fn derive(
        &self,
        origin: &Source,
        group: &[&DerivedFile],
        is_first: bool,
        target: &LandingTarget<'_>,
    ) -> Result<(), IndexError> {
        let (LandingTarget { store, stage, observer, .. }, [first, others @ ..]) = (target, group) else {
            return Ok(());
        };
        let (spare, handle) = download(origin, first, stage)?;
        stage.flush_early(handle);
        stage.adopt(&spare, &first.path)?;
        for other in others {
            if stage.link(&first.path, &other.path).is_err() {
                let (spare, mut twin) = stage.spare()?;
                let copied = File::open(stage.locate(&first.path)).and_then(|mut file| io::copy(&mut file, &mut twin));
                copied.map_err(IndexError::io("write", &spare))?;
                stage.adopt(&spare, &other.path)?;
            }
        }
        for file in group {
            if is_first {
                let staged = stage.locate(&file.path);
                store.put(&file.path, Body::Scratch(&staged))?;
                let _ = fs::remove_file(staged);
                self.note_stored(file);
            } else {
                note(&self.staged, file);
            }
        }
        observer.advance();
        Ok(())
    }
}

/// A spare file with the verified content of `file`.
fn download(origin: &Source, file: &DerivedFile, stage: &Stage) -> Result<(PathBuf, File), IndexError> {
    let (spare, handle) = stage.spare()?;
    let mut is_used = false;
    let start = || {
        let mut handle = &handle;
        if std::mem::replace(&mut is_used, true) {
            handle.set_len(0).and_then(|()| handle.rewind())?;
        }
        Ok(handle)
    };
    origin.copy(&file.path, &file.content, start).inspect_err(|_| drop(fs::remove_file(&spare)))?;
    Ok((spare, handle))
}
