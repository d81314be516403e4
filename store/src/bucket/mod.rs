//! An archive in a bucket of S3 or a store like it, of Google Cloud Storage, or of Azure Blob Storage.
//!
//! `object_store` signs requests and reads answers, `client` knows how the services differ, `transport` carries the
//! requests, `requests` repeats them, and `lease` keeps writers apart.

mod azure;
mod client;
mod completion;
mod headers;
mod lease;
mod refusal;
mod requests;
mod settings;
mod tenure;
mod transport;
mod twins;
mod upload;

use std::{
    cell::LazyCell,
    env, fs,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Condvar, Mutex, PoisonError},
    time::Duration,
};

use bytes::Bytes;
use jibyard_meta::RelativePath;
use tempfile::TempDir;

use self::{
    lease::Lease,
    requests::{Bucket, Key, present},
    tenure::Tenure,
    twins::Twins,
    upload::Upload,
};
use crate::{
    Body, Creation, Entry, Holder, InterruptGuard, Lock, Options, SCRATCH_FOLDER, Store, StoreError, Tag, WriteStore,
    address::Location,
    http::{CONNECTIONS, lock},
    in_parallel, on_interrupt,
};

/// A late write of an earlier holder of the lease can get in the way of ours.
const REPLACE_ATTEMPTS: usize = 3;
/// Other threads may still be adding files to a scratch folder that a signal removes.
const REMOVAL_ATTEMPTS: usize = 5;

/// What a bucket is opened for. A writer has more to lose, and so waits longer for a busy store.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Reader,
    Writer,
}

pub(crate) struct BucketStore {
    bucket: Bucket,
    twins: Twins,
    term: Duration,
    seat: Arc<Seat>,
    /// The writer that was last seen to have the lease.
    rival: Mutex<Holder>,
}

/// The store's one writer. Threads take turns here, so that none can write under the lease of another.
#[derive(Default)]
struct Seat {
    writer: Mutex<Option<Writer>>,
    vacated: Condvar,
}

#[derive(Default)]
struct Writer {
    tenure: Option<Arc<Tenure>>,
    scratch: Option<TempDir>,
}

impl Seat {
    fn remove_scratch(&self) {
        let mut writer = lock(&self.writer);
        let Some(folder) = writer.as_mut().and_then(|writer| writer.scratch.as_ref()) else { return };
        for _ in 0..REMOVAL_ATTEMPTS {
            if fs::remove_dir_all(folder).is_ok() {
                return;
            }
        }
    }
}

struct Turn {
    seat: Arc<Seat>,
    _on_signal: InterruptGuard,
}

impl Turn {
    fn new(seat: &Arc<Seat>) -> Self {
        let watched = Arc::clone(seat);
        Self { seat: Arc::clone(seat), _on_signal: on_interrupt(move || watched.remove_scratch()) }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *lock(&self.seat.writer) = None;
        self.seat.vacated.notify_one();
    }
}

struct Held {
    lease: Lease,
    _turn: Turn,
}

impl Lock for Held {
    fn check(&self) -> Result<(), StoreError> {
        self.lease.tenure.permit().map(drop)
    }
}

impl BucketStore {
    pub(crate) fn new(location: &Location, options: &Options, role: Role) -> Result<Self, StoreError> {
        let term = options.variables.seconds("JIB_LEASE", 1.0)?.unwrap_or(lease::DEFAULT_TERM);
        let bucket = Bucket::new(location, options.effective()?, role)?;
        let twins = Twins::new(&bucket);
        Ok(Self { bucket, twins, term, seat: Arc::default(), rival: Mutex::default() })
    }

    fn tenure(&self) -> Option<Arc<Tenure>> {
        lock(&self.seat.writer).as_ref().and_then(|writer| writer.tenure.clone())
    }

    fn upload(&self, key: &Key, body: Body<'_>, expected: Option<&Tag>) -> Result<bool, StoreError> {
        Upload { bucket: &self.bucket, key, expected, tenure: self.tenure().as_deref() }.send(body)
    }

    /// A process can be stopped between checking its lease and sending. So even this write is conditional, on a
    /// state that was read under the lease: however late it comes, it cannot undo the next writer's.
    fn replace(&self, key: &Key, body: Body<'_>) -> Result<(), StoreError> {
        for _ in 0..REPLACE_ATTEMPTS {
            if self.upload(key, body, self.bucket.tag(key)?.as_ref())? {
                return Ok(());
            }
        }
        Err(StoreError::Conflict { address: self.bucket.address_of(key) })
    }

    /// Gives the twin of `page` this content. Says whether it has one.
    fn write_twin(&self, page: &RelativePath, body: Body<'_>) -> Result<bool, StoreError> {
        let Some(twin) = self.twins.to_write(page, self.tenure().as_deref())? else { return Ok(false) };
        self.replace(&twin, body).map(|()| true)
    }
}

impl Store for BucketStore {
    fn address(&self) -> &str {
        &self.bucket.address
    }

    fn open(&self, path: &RelativePath) -> Result<Box<dyn Read + Send + '_>, StoreError> {
        Ok(Box::new(self.bucket.open(Key::of(path))?))
    }

    fn get(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError> {
        Ok(self.bucket.get(&Key::of(path), limit)?.0)
    }

    fn absence_hint(&self) -> Option<String> {
        self.bucket.doubt_about_endpoint()
    }

    fn concurrency(&self) -> usize {
        CONNECTIONS
    }
}

impl WriteStore for BucketStore {
    fn lock(&self, waiting: &dyn Fn()) -> Result<Box<dyn Lock>, StoreError> {
        let told = LazyCell::new(waiting);
        let mut writer = lock(&self.seat.writer);
        while writer.is_some() {
            LazyCell::force(&told);
            writer = self.seat.vacated.wait(writer).unwrap_or_else(PoisonError::into_inner);
        }
        *writer = Some(Writer::default());
        drop(writer);
        let turn = Turn::new(&self.seat);
        let lease = Lease::acquire(&self.bucket, self.term, &|holder| {
            *lock(&self.rival) = holder;
            LazyCell::force(&told);
        })?;
        *lock(&self.seat.writer) = Some(Writer { tenure: Some(Arc::clone(&lease.tenure)), scratch: None });
        Ok(Box::new(Held { lease, _turn: turn }))
    }

    fn holder(&self) -> Holder {
        lock(&self.rival).clone()
    }

    fn scratch(&self) -> Result<PathBuf, StoreError> {
        let failed = |cause| StoreError::Io {
            action: "make a folder in",
            address: env::temp_dir().display().to_string(),
            cause,
        };
        let mut writer = lock(&self.seat.writer);
        let writer = writer.as_mut().ok_or_else(|| failed(io::Error::other("the archive is not locked")))?;
        let folder = writer.scratch.take().map_or_else(|| TempDir::with_prefix("jib-"), Ok).map_err(failed)?;
        Ok(writer.scratch.insert(folder).path().to_owned())
    }

    fn create(&self, path: &RelativePath, body: Body<'_>) -> Result<Creation, StoreError> {
        if !self.upload(&Key::of(path), body, None)? {
            return Ok(Creation::Exists);
        }
        // Only now is it known that this content is the page's.
        self.write_twin(path, body)?;
        Ok(Creation::Created)
    }

    fn put(&self, path: &RelativePath, body: Body<'_>) -> Result<(), StoreError> {
        self.write_twin(path, body)?;
        self.replace(&Key::of(path), body)
    }

    fn put_tree(&self, tree: &Path, paths: &[RelativePath]) -> Result<(), StoreError> {
        in_parallel(CONNECTIONS, paths, |path| self.put(path, Body::Scratch(&tree.join(path)))).map(drop)
    }

    fn copy(&self, from: &RelativePath, to: &RelativePath, size: u64) -> Result<(), StoreError> {
        // A store that does not know the request may take it for the upload of an empty file.
        let is_copied = self.bucket.copy(&Key::of(from), &Key::of(to), self.tenure().as_deref())?
            && self.stat(to)?.is_some_and(|copy| copy.size == size);
        if is_copied { Ok(()) } else { crate::interface::copy_through_scratch(self, from, to, size) }
    }

    fn get_tagged(&self, path: &RelativePath, limit: u64) -> Result<Option<(Vec<u8>, Tag)>, StoreError> {
        present(self.bucket.get(&Key::of(path), limit))
    }

    fn put_if(&self, path: &RelativePath, bytes: &[u8], expected: Option<&Tag>) -> Result<(), StoreError> {
        let tag =
            self.bucket.put(&Key::of(path), &Bytes::copy_from_slice(bytes), expected, self.tenure().as_deref())?;
        tag.ok_or_else(|| StoreError::Conflict { address: self.bucket.address_of(path) })?;
        self.write_twin(path, Body::Bytes(bytes)).map(drop)
    }

    fn delete(&self, path: &RelativePath) -> Result<(), StoreError> {
        let tenure = self.tenure();
        if let Some(twin) = self.twins.to_write(path, tenure.as_deref())? {
            self.bucket.delete(&twin, tenure.as_deref())?;
        }
        self.bucket.delete(&Key::of(path), tenure.as_deref())
    }

    fn stat(&self, path: &RelativePath) -> Result<Option<Entry>, StoreError> {
        self.bucket.stat(&Key::of(path))
    }

    fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Entry>, StoreError> {
        let mut objects = self.bucket.list(folder)?;
        self.twins.hide(&mut objects);
        let entries = objects.into_iter().map(|object| object.entry);
        Ok(entries.filter(|entry| entry.path.as_str().split('/').next() != Some(SCRATCH_FOLDER)).collect())
    }

    fn stale_twins(&self) -> Result<Vec<RelativePath>, StoreError> {
        self.twins.stale()
    }

    fn mend_twins(&self) -> Result<Vec<RelativePath>, StoreError> {
        let mended = in_parallel(CONNECTIONS, &self.twins.stale()?, |page| {
            let Some(bytes) = self.twins.content(page)? else { return Ok(None) };
            Ok::<_, StoreError>(self.write_twin(page, Body::Bytes(&bytes))?.then(|| page.clone()))
        })?;
        Ok(mended.into_iter().flatten().collect())
    }

    /// A write that the store has answered is durable.
    fn sync(&self) -> Result<(), StoreError> {
        Ok(())
    }
}
