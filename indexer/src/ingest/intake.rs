//! Reads one package, compares it with what the archive has, and stages it if it is new.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    fs::{self, File},
    io::{Read, Write},
    path::{Path, PathBuf},
    sync::Once,
};

use jibyard_archive::{Folder, PackError, PackOptions, Package, inspect, inspect_bytes};
use jibyard_catalog::{DerivedFile, ObjectRef, Texts, layout};
use jibyard_meta::{Identity, Record, RelativePath, Version, Warning};

use super::{Bytes, Found, Incoming, Provenance, Rejection, differences, options::Check, ownership::Ownership};
use crate::{IndexError, PublishOptions, transaction::Transaction};

/// A file up to this size is read once, into memory.
const SMALL_FILE: u64 = 1 << 20;
const NATIVE_NOTE: &str = "a source folder becomes a .jib file; pip, npm, cargo and cpanm get only finished releases\n\
                           hint: for them, publish what `python -m build`, `npm pack`, `cargo package` or `make dist` writes";

pub(super) enum Taken<'a> {
    New(Box<Incoming<'a>>),
    Unchanged,
    Refused(Rejection),
}

/// A package's file, before it is known to be needed.
enum Unstaged<'a> {
    Memory(&'a [u8]),
    AtSource,
    Packed(PathBuf),
}

/// What the archive knows of an identity.
struct Known {
    record: Record,
    is_live: bool,
}

pub(super) struct Intake<'a> {
    transaction: &'a Transaction<'a>,
    ownership: Ownership<'a>,
    pack: PackOptions,
    repair: bool,
    check: Option<Check>,
    provenance: &'a BTreeMap<PathBuf, Provenance>,
    native_note: Once,
}

impl<'a> Intake<'a> {
    pub(super) fn new(transaction: &'a Transaction<'a>, options: &'a PublishOptions) -> Result<Self, IndexError> {
        let mut pack = options.pack.clone();
        pack.exclude.extend(transaction.archive.store.directory().map(Path::to_owned));
        pack.signing_keys.extend(transaction.archive.keys.public());
        pack.signing_keys.extend(transaction.root_keys());
        Ok(Self {
            transaction,
            ownership: Ownership::new(transaction)?,
            pack,
            repair: options.repair,
            check: options.check,
            provenance: &options.provenance,
            native_note: Once::new(),
        })
    }

    /// Fails only for what is no fault of the package.
    pub(super) fn take<'f>(&self, found: &'f Found) -> Result<Taken<'f>, IndexError> {
        match found {
            Found::File(path) => self.take_file(path),
            Found::Folder(path) => self.take_folder(path),
            Found::Unreadable(path, cause) => Ok(unreadable(path, cause)),
            Found::Refused(path, cause) => Ok(Taken::Refused(Rejection::new(path, cause))),
        }
    }

    fn take_file<'f>(&self, source: &'f Path) -> Result<Taken<'f>, IndexError> {
        let small = match read_if_small(source) {
            Ok(small) => small,
            Err(cause) => return Ok(unreadable(source, cause)),
        };
        let mut read = Cow::Borrowed(&self.pack.read);
        if let Some(authority) = Provenance::of(source, self.provenance).and_then(|it| it.authority.clone()) {
            read.to_mut().authority = Some(authority);
        }
        let (package, file) = match &small {
            Some(bytes) => (inspect_bytes(bytes, source, &read), Unstaged::Memory(bytes)),
            None => (inspect(source, &read), Unstaged::AtSource),
        };
        match package {
            Ok(package) => self.admit(source, self.known(package.metadata.identity())?, package, file),
            Err(cause) => Ok(Taken::Refused(Rejection::new(source, cause))),
        }
    }

    fn take_folder<'f>(&self, source: &'f Path) -> Result<Taken<'f>, IndexError> {
        let refused = |cause: PackError| Ok(Taken::Refused(Rejection::new(source, cause)));
        let folder = match Folder::scan(source, &self.pack) {
            Ok(folder) => folder,
            Err(cause) => return refused(cause),
        };
        if let Some(Err(cause)) = self.check.map(|check| check(folder.metadata())) {
            return Ok(Taken::Refused(Rejection::of(source, cause)));
        }
        if folder.is_native() && folder.metadata().ecosystem().is_some() {
            self.native_note.call_once(|| self.transaction.archive.observer.note(NATIVE_NOTE));
        }
        let known = self.known(folder.metadata().identity())?;
        if let Some(known) = known.as_ref().filter(|known| known.is_live && !self.repair) {
            match folder.content_digest() {
                Ok(content) if content == known.record.content_sha256 => {
                    self.warn_of_unused_version(source, folder.warnings());
                    return Ok(self.unchanged(known));
                }
                Ok(_) => {}
                Err(cause) => return refused(cause),
            }
        }
        let (spare, mut file) = self.transaction.stage.spare()?;
        match folder.write(&mut file, self.ownership.key_for(folder.metadata())?.as_ref()) {
            Ok(package) => self.admit(source, known, package, Unstaged::Packed(spare)),
            Err(PackError::Write { source: cause, .. }) => Err(IndexError::Io { action: "write", path: spare, cause }),
            Err(cause) => refused(cause),
        }
    }

    fn known(&self, identity: &Identity) -> Result<Option<Known>, IndexError> {
        let base = &self.transaction.base;
        for (table, is_live) in [(layout::RECORDS, true), (layout::REMOVED, false)] {
            let lines = base.table(table).lines_of(&[identity.name().key()])?.concat();
            if let Some(record) = base.record_among(&lines, identity)? {
                return Ok(Some(Known { record, is_live }));
            }
        }
        Ok(None)
    }

    fn admit<'f>(
        &self,
        source: &'f Path,
        known: Option<Known>,
        package: Package,
        file: Unstaged<'_>,
    ) -> Result<Taken<'f>, IndexError> {
        let mut record = self.record(&package);
        let provenance = Provenance::of(source, self.provenance);
        provenance.inspect(|provenance| provenance.note_in(&mut record));
        let mut is_in_pool = false;
        if let Some(known) = &known {
            if known.record.content_sha256 != record.content_sha256 {
                return Ok(Taken::Refused(Rejection::of(source, self.conflict(known, source, &file)?)));
            }
            is_in_pool = (known.is_live && !self.repair) || self.is_intact(&known.record)?;
            if known.is_live && is_in_pool {
                self.warn_of_unused_version(source, &package.warnings);
                return Ok(self.unchanged(known));
            }
            record.location = known.record.location.clone();
            // Mirrors and caches may still hold the published bytes, so those stand wherever they can.
            if is_in_pool || known.record.sha256 == record.sha256 || known.is_live {
                let fresh = std::mem::replace(&mut record, known.record.clone());
                if !known.is_live {
                    record.yanked = fresh.yanked;
                }
                if !is_in_pool {
                    (record.size, record.sha256, record.signer) = (fresh.size, fresh.sha256, fresh.signer);
                }
            }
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
        Ok(Taken::New(Box::new(Incoming {
            source,
            identity: record.metadata.identity().clone(),
            line: self.transaction.spool.keep(record.to_line() + "\n")?,
            texts: self.transaction.spool.keep(texts)?,
            provides: record.metadata.provides().map(|(name, _)| name.clone()).collect(),
            release: record.metadata.identity().native_file().is_some().then(|| Box::new(record.metadata.clone())),
            location: record.location,
            file: content,
            content: record.content_sha256,
            is_signed: record.signer.is_some(),
            is_known: known.is_some(),
            bytes,
        })))
    }

    fn record(&self, package: &Package) -> Record {
        let Package { metadata, size, sha256, content_sha256, .. } = package;
        let (location, now) = (package.location.clone(), self.transaction.now);
        let mut record = Record::new(metadata.clone(), location, *size, *sha256, *content_sha256, now);
        record.signer = package.signer.as_ref().map(|key| key.fingerprint());
        record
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
        let memory = match file {
            Unstaged::Packed(spare) => return Ok(Some(Bytes::Spare(spare))),
            _ if stage.is_rehearsal() => return Ok(Some(Bytes::Unneeded)),
            Unstaged::Memory(bytes) => Some(bytes),
            Unstaged::AtSource => None,
        };
        let (place, mut out) = match memory.map(|_| stage.claim(location)).transpose()?.flatten() {
            Some(out) => (Bytes::Staged, out),
            None => stage.spare().map(|(spare, out)| (Bytes::Spare(spare), out))?,
        };
        let copied = match memory {
            Some(bytes) => out.write_all(bytes).map(|()| content),
            None => File::open(source).and_then(|from| ObjectRef::copy(from, &mut out, content.size)),
        };
        Ok((copied.map_err(IndexError::io("copy", source))? == content).then_some(place))
    }

    fn unchanged<'f>(&self, known: &Known) -> Taken<'f> {
        if known.record.yanked.is_some() {
            let identity = known.record.metadata.identity();
            self.transaction
                .archive
                .observer
                .warn(&format!("`{identity}` stays yanked\nhint: `jib unyank` undoes that"));
        }
        Taken::Unchanged
    }

    /// A package that is published already has had its warnings, unless they may be about this run's `--version`.
    fn warn_of_unused_version(&self, source: &Path, warnings: &[Warning]) {
        if self.pack.read.version.is_some() {
            self.warn(source, warnings);
        }
    }

    fn warn(&self, source: &Path, warnings: &[Warning]) {
        for warning in warnings {
            self.transaction.archive.observer.warn(&Provenance::labelled(warning.to_string(), source, self.provenance));
        }
    }

    fn conflict(&self, known: &Known, source: &Path, file: &Unstaged<'_>) -> Result<String, IndexError> {
        let Known { record, is_live } = known;
        let state = if *is_live { "is already published" } else { "was once published" };
        let label = record.metadata.label();
        if let Some(file) = record.metadata.identity().native_file() {
            return Ok(format!(
                "`{label}` {state} as `{file}`, with other bytes\n\
                 hint: clients keep a release's hash, so it never changes; raise the version and build it again"
            ));
        }
        let (published, _) = self.transaction.stage.spare()?;
        let pool = self.transaction.base.source();
        let changed = match pool.copy(&record.location, &ObjectRef::of_record(record), || File::create(&published)) {
            Ok(_) => differences(&published, if let Unstaged::Packed(spare) = file { spare } else { source }),
            Err(_) => String::new(),
        };
        let _ = fs::remove_file(published);
        let remedy = match record.metadata.get("Upstream-Version").and(record.metadata.ecosystem()) {
            Some(_) => "raise the version".to_owned(),
            None => format!("set `Version: {}` to release a new revision", next_revision(record.metadata.version())),
        };
        Ok(format!(
            "`{label}` {state} with different content{changed}\nhint: published versions never change; {remedy}"
        ))
    }
}

fn unreadable<'f>(path: &Path, cause: impl std::fmt::Display) -> Taken<'f> {
    Taken::Refused(Rejection::new(path, format_args!("cannot read `{}`: {cause}", path.display())))
}

/// Anything but a small regular file is left to `inspect`, which also knows how to refuse a pipe.
fn read_if_small(path: &Path) -> std::io::Result<Option<Vec<u8>>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() || metadata.len() > SMALL_FILE {
        return Ok(None);
    }
    let mut bytes = vec![0; metadata.len() as usize];
    File::open(path)?.read_exact(&mut bytes)?;
    Ok(Some(bytes))
}

fn next_revision(version: &Version) -> String {
    let revision = version.as_str().rsplit_once('+').and_then(|(rest, last)| Some((rest, last.parse::<u16>().ok()?)));
    let (rest, revision) = revision.unwrap_or((version.as_str(), 0));
    format!("{rest}+{}", u32::from(revision) + 1)
}
