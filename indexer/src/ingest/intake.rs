//! Reads one file or folder, unless it can tell more cheaply that the archive has it.

use std::{
    borrow::Cow,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Once,
};

use jibyard_archive::{
    Folder, PackError, PackOptions, ReadError, holds_package_folder, inspect, inspect_bytes, is_jib_name,
    is_packed_folder,
};
use jibyard_meta::{Authority, Digest, ReadOptions, Record, Warning};

use super::{
    Found, Incoming, Provenance, Rejection,
    known::{self, Known},
    ownership::Ownership,
};
use crate::{IndexError, PublishOptions, transaction::Transaction};

/// A file up to this size is read once, into memory.
const SMALL_FILE: u64 = 1 << 20;

/// What became of one file or folder.
pub(super) enum Taken<'a> {
    New(Box<Incoming<'a>>),
    Unchanged,
    Refused(Rejection),
    /// A file that is no package, but holds source folders.
    PackedFolder(&'a Path),
}

/// A package's file, before it is known to be needed.
pub(super) enum Unstaged<'a> {
    Memory(&'a [u8]),
    AtSource,
    /// A folder's, in a spare file of the stage.
    Packed(PathBuf),
}

/// What all the packages of one publish are read with.
pub(super) struct Intake<'a> {
    pub(super) transaction: &'a Transaction<'a>,
    pub(super) options: &'a PublishOptions,
    pub(super) ownership: Ownership<'a>,
    pack: PackOptions,
    native_note: Once,
}

impl<'a> Intake<'a> {
    pub(super) fn new(transaction: &'a Transaction<'a>, options: &'a PublishOptions) -> Result<Self, IndexError> {
        let mut pack = options.pack.clone();
        pack.exclude.extend(transaction.archive.store.directory().map(Path::to_owned));
        pack.signing_keys.extend(transaction.archive.keys.public());
        pack.signing_keys.extend(transaction.root_keys());
        Ok(Self { transaction, options, ownership: Ownership::new(transaction)?, pack, native_note: Once::new() })
    }

    /// Fails only for what is no fault of the package.
    pub(super) fn take<'f>(&self, found: &'f Found) -> Result<Taken<'f>, IndexError> {
        match found {
            Found::Named(_) | Found::File(_) | Found::Guess(_) => self.take_file(found),
            Found::Folder(_) => self.take_folder(found),
            Found::Unreadable(path, cause) => Ok(unreadable(path, cause)),
            Found::Refused(path, cause) => Ok(Taken::Refused(Rejection::new(path, cause))),
        }
    }

    fn take_file<'f>(&self, found: &'f Found) -> Result<Taken<'f>, IndexError> {
        let source = found.path();
        let read = self.read_options(source);
        if let Some(record) = self.published_release(source, &read)? {
            return Ok(self.unchanged(&record));
        }

        let small = match read_if_small(source) {
            Ok(small) => small,
            Err(cause) => return Ok(unreadable(source, cause)),
        };
        let (outcome, file) = match &small {
            Some(bytes) => (inspect_bytes(bytes, source, &read), Unstaged::Memory(bytes)),
            None => (inspect(source, &read), Unstaged::AtSource),
        };

        let may_hand_back = self.options.hands_back_packed_folders && matches!(found, Found::Named(_));
        if may_hand_back && is_packed_folder(source, outcome.as_ref()) {
            if let Err(ReadError::Meta(cause)) = &outcome
                && !holds_package_folder(source)
            {
                let warning =
                    format!("`{}` is taken as a source folder, and not as a release: {cause}", source.display());
                self.transaction.archive.observer.warn(&warning);
            }
            return Ok(Taken::PackedFolder(source));
        }
        match outcome {
            Ok(package) if found.is_guess() && is_packed_folder(source, Ok(&package)) => {
                let cause = "it holds a source folder, which a search does not unpack\nhint: name the file itself";
                Ok(Taken::Refused(Rejection::of(source, cause)))
            }
            Ok(package) => {
                let known = Known::of(&self.transaction.base, package.metadata.identity())?;
                self.admit(found, known, package, file)
            }
            Err(cause) => Ok(Taken::Refused(Rejection::new(source, cause))),
        }
    }

    /// A file that was promoted keeps the authority that it had.
    fn read_options(&self, source: &Path) -> Cow<'_, ReadOptions> {
        let mut read = Cow::Borrowed(&self.pack.read);
        if let Some(provenance) = Provenance::of(source, &self.options.provenance)
            && provenance.authority.is_some()
        {
            read.to_mut().authority.clone_from(&provenance.authority);
        }
        read
    }

    /// The live release that the file `source` is, if one hash can tell. Nothing is inflated.
    fn published_release(&self, source: &Path, read: &ReadOptions) -> Result<Option<Record>, IndexError> {
        // A repair needs the file itself, and only the file's metadata can say what `--version` comes to.
        if self.options.repair || read.version.is_some() || is_jib_name(source) {
            return Ok(None);
        }
        let Some(file) = fs::metadata(source).ok().filter(fs::Metadata::is_file) else { return Ok(None) };
        let mut candidates = known::releases_like(&self.transaction.base, source, file.len())?;

        // Under another authority, the same bytes may be another package.
        let authority = read.authority.clone().unwrap_or_else(Authority::local);
        candidates.retain(|record| *record.metadata.authority() == authority);
        if candidates.is_empty() {
            return Ok(None);
        }

        // The full read reports a file that cannot be read.
        let Ok((sha256, _)) = File::open(source).and_then(Digest::of_reader) else { return Ok(None) };
        Ok(candidates.into_iter().find(|record| record.sha256 == sha256))
    }

    fn take_folder<'f>(&self, found: &'f Found) -> Result<Taken<'f>, IndexError> {
        let source = found.path();
        let refused = |cause: PackError| Ok(Taken::Refused(Rejection::new(source, cause)));
        let mut folder = match Folder::scan(source, &self.pack) {
            Ok(folder) => folder,
            Err(cause) => return refused(cause),
        };
        if let Some(check) = self.options.check
            && let Err(cause) = check(folder.metadata())
        {
            return Ok(Taken::Refused(Rejection::of(source, cause)));
        }
        if folder.is_native() && folder.metadata().ecosystem().is_some() {
            self.native_note.call_once(|| self.transaction.archive.observer.note(&native_note()));
        }

        let known = Known::of(&self.transaction.base, folder.metadata().identity())?;
        if let Some(known) = &known {
            folder.keep_earlier_metadata(&known.record.metadata);
            // Hashing is far cheaper than packing.
            if known.is_live && !self.options.repair {
                match folder.content_digest() {
                    Ok(content) if content == known.record.content_sha256 => {
                        self.warn_of_unused_version(source, folder.warnings());
                        return Ok(self.unchanged(&known.record));
                    }
                    Ok(_) => {}
                    Err(cause) => return refused(cause),
                }
            }
        }

        let key = self.ownership.key_for(folder.metadata())?;
        let (spare, mut file) = self.transaction.stage.spare()?;
        match folder.write(&mut file, key.as_ref()) {
            Ok(package) => self.admit(found, known, package, Unstaged::Packed(spare)),
            Err(PackError::Write { source: cause, .. }) => Err(IndexError::Io { action: "write", path: spare, cause }),
            Err(cause) => refused(cause),
        }
    }

    pub(super) fn unchanged<'f>(&self, record: &Record) -> Taken<'f> {
        if record.yanked.is_some() {
            let warning = format!("`{}` stays yanked\nhint: `jib unyank` undoes that", record.metadata.identity());
            self.transaction.archive.observer.warn(&warning);
        }
        Taken::Unchanged
    }

    /// A package that is published already has had its warnings, unless they may be about this run's `--version`.
    pub(super) fn warn_of_unused_version(&self, source: &Path, warnings: &[Warning]) {
        if self.pack.read.version.is_some() {
            self.warn(source, warnings);
        }
    }

    pub(super) fn warn(&self, source: &Path, warnings: &[Warning]) {
        for warning in warnings {
            let message = Provenance::labelled(warning.to_string(), source, &self.options.provenance);
            self.transaction.archive.observer.warn(&message);
        }
    }
}

/// Says that other clients do not get what is packed from a source folder.
fn native_note() -> String {
    let mut clients = Vec::new();
    let mut packers = Vec::new();
    for profile in jibyard_ecosystems::ALL.iter().map(|ecosystem| ecosystem.profile()) {
        if !profile.client.is_empty() && !profile.packer.is_empty() {
            clients.push(profile.client.to_owned());
            packers.push(format!("`{}`", profile.packer));
        }
    }
    format!(
        "a source folder becomes a .jib file; {} get only finished releases\nhint: for them, publish what {} writes",
        series(&clients, "and"),
        series(&packers, "or")
    )
}

/// `a, b and c`.
fn series(words: &[String], conjunction: &str) -> String {
    match words {
        [others @ .., last] if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => words.concat(),
    }
}

fn unreadable<'f>(path: &Path, cause: impl std::fmt::Display) -> Taken<'f> {
    Taken::Refused(Rejection::new(path, format_args!("cannot read `{}`: {cause}", path.display())))
}

/// Anything but a small regular file is left to `inspect`, which also knows how to refuse a pipe.
fn read_if_small(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() || metadata.len() > SMALL_FILE {
        return Ok(None);
    }
    let mut bytes = vec![0; metadata.len() as usize];
    File::open(path)?.read_exact(&mut bytes)?;
    Ok(Some(bytes))
}
