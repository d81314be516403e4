//! A store that wraps a real one.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use jibyard_meta::RelativePath;
use jibyard_store::{Address, Body, Creation, Entry, Lock, Options, Store, StoreError, Tag, WriteStore};

/// How writes fail, from a given one on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// That write alone fails.
    Once,
    /// It leaves half a file if it can, and every later write fails too.
    ForGood,
    /// It takes effect, and its answer is lost.
    Unanswered,
}

pub(crate) struct Probe {
    inner: Arc<dyn WriteStore>,
    fault: Option<(usize, Fault)>,
    reads: Mutex<Vec<String>>,
    writes: Mutex<Vec<String>>,
}

impl Probe {
    pub(crate) fn new(folder: &Path, fault: Option<(usize, Fault)>) -> Arc<Self> {
        let inner = jibyard_store::open_writable(&Address::directory(folder), &Options::default()).unwrap();
        Arc::new(Self { inner, fault, reads: Mutex::default(), writes: Mutex::default() })
    }

    pub(crate) fn reads(&self) -> Vec<String> {
        self.reads.lock().unwrap().clone()
    }

    /// Each as a verb and a path.
    pub(crate) fn writes(&self) -> Vec<String> {
        self.writes.lock().unwrap().clone()
    }

    fn reading(&self, what: impl ToString) -> &dyn WriteStore {
        self.reads.lock().unwrap().push(what.to_string());
        self.inner.as_ref()
    }

    fn write<T>(&self, what: String, act: impl FnOnce() -> Result<T, StoreError>) -> Result<T, StoreError> {
        let mut writes = self.writes.lock().unwrap();
        let number = writes.len();
        writes.push(what.clone());
        let failure = StoreError::Io { action: "do", address: what, cause: io::Error::other("injected fault") };
        match self.fault {
            Some((at, Fault::Once)) if number == at => Err(failure),
            Some((at, Fault::ForGood)) if number >= at => Err(failure),
            Some((at, Fault::Unanswered)) if number == at => act().and(Err(failure)),
            _ => act(),
        }
    }
}

impl Store for Probe {
    fn address(&self) -> &str {
        self.inner.address()
    }

    fn directory(&self) -> Option<&Path> {
        self.inner.directory()
    }

    fn open(&self, path: &RelativePath) -> Result<Box<dyn Read + Send + '_>, StoreError> {
        self.reading(path).open(path)
    }

    fn get(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError> {
        self.reading(path).get(path, limit)
    }

    fn concurrency(&self) -> usize {
        1
    }
}

/// `put_tree` is left to its default, so that each of its files is a write of its own.
impl WriteStore for Probe {
    fn lock(&self, waiting: &dyn Fn()) -> Result<Box<dyn Lock>, StoreError> {
        self.inner.lock(waiting)
    }

    fn scratch(&self) -> Result<PathBuf, StoreError> {
        self.inner.scratch()
    }

    fn create(&self, path: &RelativePath, body: Body<'_>) -> Result<Creation, StoreError> {
        if self.fault == Some((self.writes().len(), Fault::ForGood)) {
            let bytes = match body {
                Body::Bytes(bytes) => bytes.to_vec(),
                Body::Scratch(file) => std::fs::read(file).unwrap(),
            };
            self.inner.create(path, Body::Bytes(&bytes[..bytes.len() / 2]))?;
        }
        self.write(format!("create {path}"), || self.inner.create(path, body))
    }

    fn put(&self, path: &RelativePath, body: Body<'_>) -> Result<(), StoreError> {
        self.write(format!("put {path}"), || self.inner.put(path, body))
    }

    fn get_tagged(&self, path: &RelativePath, limit: u64) -> Result<Option<(Vec<u8>, Tag)>, StoreError> {
        self.reading(path).get_tagged(path, limit)
    }

    fn put_if(&self, path: &RelativePath, bytes: &[u8], expected: Option<&Tag>) -> Result<(), StoreError> {
        self.write(format!("commit {path}"), || self.inner.put_if(path, bytes, expected))
    }

    fn delete(&self, path: &RelativePath) -> Result<(), StoreError> {
        self.write(format!("delete {path}"), || self.inner.delete(path))
    }

    fn stat(&self, path: &RelativePath) -> Result<Option<Entry>, StoreError> {
        self.inner.stat(path)
    }

    fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Entry>, StoreError> {
        self.reading(format!("{}/*", folder.map_or("", RelativePath::as_str))).list(folder)
    }

    /// No test cuts the power, so this is only recorded.
    fn sync(&self) -> Result<(), StoreError> {
        self.write("sync".into(), || Ok(()))
    }
}
