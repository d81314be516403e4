//! Sources and archives in a scratch folder, under one key and one clock.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use jibyard_catalog::{Access, Catalog, ObjectRef};
use jibyard_indexer::{Archive, IndexError, Keys, Observer, PublishOptions, Report, Selection, WriteOptions};
use jibyard_meta::Digest;
use jibyard_signer::{Keyring, SigningKey};
use jibyard_store::Store;
use jiff::Timestamp;
use walkdir::WalkDir;

use crate::probe::Probe;

pub(crate) struct Yard {
    folder: tempfile::TempDir,
    key: SigningKey,
    time: Timestamp,
}

impl Yard {
    pub(crate) fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), key: SigningKey::generate("").unwrap(), time: Timestamp::now() }
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    /// A new package folder, with `more` metadata.
    pub(crate) fn source(&self, name: &str, version: u32, more: &str) -> PathBuf {
        let meta = format!("Name: {name}\nVersion: {version}\n{more}\n");
        let folder = self.path(&format!("src/{:.16}", Digest::of(meta.as_bytes())));
        fs::create_dir_all(folder.join("_jib")).unwrap();
        fs::write(folder.join("_jib/META.info"), meta).unwrap();
        fs::write(folder.join("code.txt"), name).unwrap();
        folder
    }

    pub(crate) fn through(&self, store: &Arc<Probe>) -> Archive {
        let keys = Keys::new(vec![self.key.clone()], Keyring::new(self.path("keys")), |_| unreachable!());
        let mut options = WriteOptions::default();
        options.time = Some(self.time);
        Archive::new(store.clone(), keys, options, Arc::new(()))
    }

    pub(crate) fn archive(&self, repo: &Path) -> Archive {
        self.through(&Probe::new(repo, None))
    }
}

pub(crate) fn publish(archive: &Archive, sources: &[PathBuf]) -> Result<Report, IndexError> {
    jibyard_indexer::publish(archive, sources, &PublishOptions::default())
}

pub(crate) fn select(spec: &str) -> Selection {
    let mut selection = Selection::default();
    selection.specs = vec![spec.parse().unwrap()];
    selection
}

pub(crate) fn collect(archive: &Archive) {
    jibyard_indexer::gc(archive, Default::default()).unwrap();
}

fn access() -> Access {
    let mut access = Access::default();
    access.accept_unknown = true;
    access
}

pub(crate) fn open(repo: &Path) -> Catalog {
    Catalog::open(Probe::new(repo, None), &[], &access()).unwrap()
}

/// The packages that a client finds, having fetched the file of each. `None` if there is no archive yet.
pub(crate) fn client_view(repo: &Path) -> Option<Vec<String>> {
    let catalog = repo.join("trust/timestamp.json").exists().then(|| open(repo))?;
    let live = catalog.generation();
    let records = live.scan_records(|leaf| live.parse_records(&leaf)).unwrap();
    records.iter().for_each(|record| live.source().check(&record.location, &ObjectRef::of_record(record)).unwrap());
    Some(records.iter().map(|record| record.metadata.identity().to_string()).collect())
}

#[derive(Default)]
struct Warnings(Mutex<Vec<String>>);

impl Observer for Warnings {
    fn warn(&self, message: &str) {
        self.0.lock().unwrap().push(message.into());
    }
}

/// All that `verify` has to say against the archive.
pub(crate) fn complaints(repo: &Path) -> Vec<String> {
    let (store, warnings) = (Probe::new(repo, None), Warnings::default());
    let readable: Arc<dyn Store> = store.clone();
    let found = jibyard_indexer::verify(&readable, Some(store.as_ref()), &access(), &warnings).unwrap();
    let faults = found.faults.iter().map(|fault| format!("{}: {}", fault.path, fault.problem));
    faults.chain(warnings.0.into_inner().unwrap()).chain(found.is_unsettled.then(|| "unsettled".into())).collect()
}

/// The hash of each file, and `None` for each folder, but for those at or below `except`.
pub(crate) fn tree(repo: &Path, except: &[&str]) -> BTreeMap<String, Option<Digest>> {
    let describe = |entry: walkdir::DirEntry| {
        let path = entry.path().strip_prefix(repo).unwrap().to_str().unwrap().to_owned();
        (path, entry.file_type().is_file().then(|| Digest::of(&fs::read(entry.path()).unwrap())))
    };
    let entries = WalkDir::new(repo).min_depth(1).into_iter().map(Result::unwrap).map(describe);
    entries.filter(|(path, _)| !except.iter().any(|folder| path.starts_with(folder))).collect()
}

/// Makes `to` a copy of `from`, which need not exist.
pub(crate) fn copy(from: &Path, to: &Path) {
    let _ = fs::remove_dir_all(to);
    for entry in WalkDir::new(from).into_iter().flatten() {
        let target = to.join(entry.path().strip_prefix(from).unwrap());
        if entry.file_type().is_dir() { fs::create_dir_all(target) } else { fs::copy(entry.path(), target).map(drop) }
            .unwrap();
    }
}
