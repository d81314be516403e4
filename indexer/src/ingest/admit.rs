//! Compares a package that has been read with what the archive has, and stages it if it is new.

use std::{fs::File, io::Write, path::Path};

use jibyard_archive::Package;
use jibyard_catalog::{DerivedFile, ObjectRef, Texts, layout};
use jibyard_meta::{Record, RelativePath, native::earlier};

use super::{
    Bytes, Found, Incoming, Provenance, Rejection, conflict,
    intake::{Intake, Taken, Unstaged},
    known::Known,
};
use crate::IndexError;

impl Intake<'_> {
    pub(super) fn admit<'f>(
        &self,
        found: &'f Found,
        known: Option<Known>,
        package: Package,
        file: Unstaged<'_>,
    ) -> Result<Taken<'f>, IndexError> {
        let source = found.path();
        let mut record = self.record(source, &package);
        let mut is_in_pool = false;
        if let Some(known) = &known {
            if known.record.content_sha256 != record.content_sha256 {
                return self.judge_other_content(source, known, &package, &file);
            }
            is_in_pool = (known.is_live && !self.options.repair) || self.is_intact(&known.record)?;
            if known.is_live && is_in_pool {
                self.warn_of_unused_version(source, &package.warnings);
                return Ok(self.unchanged(&known.record));
            }
            record = record_on_return(known, record, is_in_pool);
        }

        // Restoring the very bytes of a live package publishes nothing.
        let is_restored = known.as_ref().is_some_and(|known| known.is_live && known.record.sha256 == package.sha256);
        if !is_restored && let Some(objection) = self.ownership.objection(&package)? {
            return Ok(Taken::Refused(Rejection::of(source, objection)));
        }
        self.warn(source, &package.warnings);

        let content = ObjectRef::of_record(&record);
        let bytes =
            if is_in_pool { Some(Bytes::Unneeded) } else { self.stage(source, &record.location, content, file)? };
        let Some(bytes) = bytes else {
            return Ok(Taken::Refused(Rejection::of(source, "it changed while it was being read")));
        };

        let texts = serde_json::to_string(&Texts::of(package)).unwrap_or_default();
        let texts = self.transaction.base.table(layout::TEXTS).line(&DerivedFile::key(&record.location), &texts)?;
        let identity = record.metadata.identity();
        Ok(Taken::New(Box::new(Incoming {
            source,
            identity: identity.clone(),
            line: self.transaction.spool.keep(record.to_line() + "\n")?,
            texts: self.transaction.spool.keep(texts)?,
            provides: record.metadata.provides().map(|(name, _)| name.clone()).collect(),
            release: identity.native_file().map(|_| Box::new(record.metadata.clone())),
            location: record.location,
            file: content,
            content: record.content_sha256,
            is_signed: record.signer.is_some(),
            is_known: known.is_some(),
            is_guess: found.is_guess(),
            bytes,
        })))
    }

    fn record(&self, source: &Path, package: &Package) -> Record {
        let mut record = Record::new(
            package.metadata.clone(),
            package.location.clone(),
            package.size,
            package.sha256,
            package.content_sha256,
            self.transaction.now,
        );
        record.signer = package.signer.as_ref().map(|key| key.fingerprint());
        if let Some(provenance) = Provenance::of(source, &self.options.provenance) {
            provenance.note_in(&mut record);
        }
        record
    }

    /// Refuses a package whose content is not that of the `known` one, unless only our own packing has changed.
    fn judge_other_content<'f>(
        &self,
        source: &Path,
        known: &Known,
        package: &Package,
        file: &Unstaged<'_>,
    ) -> Result<Taken<'f>, IndexError> {
        let (fresh, is_folder) = match file {
            Unstaged::Packed(spare) => (spare.as_path(), true),
            Unstaged::Memory(_) | Unstaged::AtSource => (source, false),
        };
        let mut changed = conflict::changed_paths(self.transaction, known, fresh)?;

        if is_folder
            && known.is_live
            && let Some(changed) = changed.as_mut().filter(|paths| !paths.is_empty())
        {
            let packs_them_still = package.files.iter().any(|entry| earlier::alone_packed(entry.path.as_str()));
            changed.retain(|path| packs_them_still || !earlier::alone_packed(path));
            if changed.is_empty() {
                return Ok(self.unchanged(&known.record));
            }
        }
        Ok(Taken::Refused(Rejection::of(source, conflict::refusal(known, changed.as_deref()))))
    }

    fn is_intact(&self, record: &Record) -> Result<bool, IndexError> {
        Ok(self.transaction.base.source().is_intact(&record.location, &ObjectRef::of_record(record))?)
    }

    /// Puts the file on the stage. `None` if the source is no longer `content`.
    fn stage(
        &self,
        source: &Path,
        location: &RelativePath,
        content: ObjectRef,
        file: Unstaged<'_>,
    ) -> Result<Option<Bytes>, IndexError> {
        let stage = &self.transaction.stage;
        match file {
            Unstaged::Packed(spare) => Ok(Some(Bytes::Spare(spare))),
            _ if stage.is_rehearsal() => Ok(Some(Bytes::Unneeded)),
            Unstaged::Memory(bytes) => {
                // A rival may have claimed the location first. Which of them keeps it is settled later.
                let (place, mut out) = match stage.claim(location)? {
                    Some(out) => (Bytes::Staged, out),
                    None => {
                        let (spare, out) = stage.spare()?;
                        (Bytes::Spare(spare), out)
                    }
                };
                out.write_all(bytes).map_err(IndexError::io("copy", source))?;
                Ok(Some(place))
            }
            Unstaged::AtSource => {
                let (spare, mut out) = stage.spare()?;
                let copied = File::open(source).and_then(|from| ObjectRef::copy(from, &mut out, content.size));
                let copied = copied.map_err(IndexError::io("copy", source))?;
                Ok((copied == content).then_some(Bytes::Spare(spare)))
            }
        }
    }
}

/// The record of a package that was removed and comes back, or whose file is being repaired.
///
/// Mirrors and caches may still hold the published bytes, so those and their record stand wherever they can.
fn record_on_return(known: &Known, mut fresh: Record, is_in_pool: bool) -> Record {
    let is_packed_anew = !is_in_pool && known.record.sha256 != fresh.sha256;
    if is_packed_anew && !known.is_live {
        fresh.location = known.record.location.clone();
        return fresh;
    }

    let mut record = known.record.clone();
    if !known.is_live {
        record.yanked = fresh.yanked;
    }
    if !is_in_pool {
        record.size = fresh.size;
        record.sha256 = fresh.sha256;
        record.signer = fresh.signer;
    }
    record
}
