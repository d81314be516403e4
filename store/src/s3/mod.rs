//! An archive in a bucket of S3, or of a store like it.
//!
//! `object_store` signs requests and reads answers, `transport` carries them, `bucket` repeats them, and `lease` keeps
//! writers apart.

mod bucket;
mod completion;
mod headers;
mod lease;
mod refusal;
mod settings;
mod transport;
mod upload;

use std::{
    cell::LazyCell,
    env,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Condvar, Mutex, PoisonError},
    time::Duration,
};

use bytes::Bytes;
use jibyard_meta::RelativePath;
use tempfile::TempDir;

use self::{
    bucket::{Bucket, present},
    lease::{Lease, Tenure},
    upload::Upload,
};
use crate::{
    Body, Creation, Entry, Lock, Options, SCRATCH_FOLDER, Store, StoreError, Tag, WriteStore,
    address::Location,
    http::{CONNECTIONS, lock},
    in_parallel,
};

/// A late write of an earlier holder of the lease can get in the way of ours.
const REPLACE_ATTEMPTS: usize = 3;

pub(crate) struct S3Store {
    bucket: Arc<Bucket>,
    term: Duration,
    seat: Arc<Seat>,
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

struct Turn(Arc<Seat>);

impl Drop for Turn {
    fn drop(&mut self) {
        *lock(&self.0.writer) = None;
        self.0.vacated.notify_one();
    }
}

struct Held {
    lease: Lease,
    _turn: Turn,
}

impl Lock for Held {
    fn check(&self) -> Result<(), StoreError> {
        self.lease.tenure.check()
    }
}

impl S3Store {
    pub(crate) fn new(location: &Location, options: &Options) -> Result<Self, StoreError> {
        let term = options.variables.seconds("JIB_LEASE", 1.0)?.unwrap_or(lease::DEFAULT_TERM);
        Ok(Self { bucket: Arc::new(Bucket::new(location, options.effective()?)), term, seat: Arc::default() })
    }

    fn upload(&self, path: &RelativePath, body: Body<'_>, expected: Option<&Tag>) -> Result<bool, StoreError> {
        Upload { bucket: &self.bucket, path, expected, permit: &|| self.permit() }.send(body)
    }

    fn permit(&self) -> Result<(), StoreError> {
        lock(&self.seat.writer).as_ref().and_then(|writer| writer.tenure.as_ref()).map_or(Ok(()), |held| held.check())
    }
}

impl Store for S3Store {
    fn address(&self) -> &str {
        &self.bucket.address
    }

    fn open(&self, path: &RelativePath) -> Result<Box<dyn Read + Send + '_>, StoreError> {
        Ok(Box::new(self.bucket.open(path)?))
    }

    fn get(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError> {
        Ok(self.bucket.get(path, limit)?.0)
    }

    fn concurrency(&self) -> usize {
        CONNECTIONS
    }
}

impl WriteStore for S3Store {
    fn lock(&self, waiting: &dyn Fn()) -> Result<Box<dyn Lock>, StoreError> {
        let told = LazyCell::new(waiting);
        let mut writer = lock(&self.seat.writer);
        while writer.is_some() {
            LazyCell::force(&told);
            writer = self.seat.vacated.wait(writer).unwrap_or_else(PoisonError::into_inner);
        }
        *writer = Some(Writer::default());
        drop(writer);
        let turn = Turn(Arc::clone(&self.seat));
        let lease = Lease::acquire(&self.bucket, self.term, &|| *told)?;
        *lock(&self.seat.writer) = Some(Writer { tenure: Some(Arc::clone(&lease.tenure)), scratch: None });
        Ok(Box::new(Held { lease, _turn: turn }))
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
        Ok(if self.upload(path, body, None)? { Creation::Created } else { Creation::Exists })
    }

    /// A process can be stopped between checking its lease and sending. So even this write is conditional, on a
    /// state that was read under the lease: however late it comes, it cannot undo the next writer's.
    fn put(&self, path: &RelativePath, body: Body<'_>) -> Result<(), StoreError> {
        for _ in 0..REPLACE_ATTEMPTS {
            if self.upload(path, body, self.bucket.tag(path)?.as_ref())? {
                return Ok(());
            }
        }
        Err(StoreError::Conflict { address: self.bucket.address_of(path) })
    }

    fn put_tree(&self, tree: &Path, paths: &[RelativePath]) -> Result<(), StoreError> {
        in_parallel(CONNECTIONS, paths, |path| self.put(path, Body::Scratch(&tree.join(path)))).map(drop)
    }

    fn get_tagged(&self, path: &RelativePath, limit: u64) -> Result<Option<(Vec<u8>, Tag)>, StoreError> {
        present(self.bucket.get(path, limit))
    }

    fn put_if(&self, path: &RelativePath, bytes: &[u8], expected: Option<&Tag>) -> Result<(), StoreError> {
        let tag = self.bucket.put(path, &Bytes::copy_from_slice(bytes), expected, &|| self.permit())?;
        tag.map(drop).ok_or_else(|| StoreError::Conflict { address: self.bucket.address_of(path) })
    }

    fn delete(&self, path: &RelativePath) -> Result<(), StoreError> {
        self.bucket.delete(path, &|| self.permit())
    }

    fn stat(&self, path: &RelativePath) -> Result<Option<Entry>, StoreError> {
        self.bucket.stat(path)
    }

    fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Entry>, StoreError> {
        let mut entries = self.bucket.list(folder)?;
        entries.retain(|entry| entry.path.as_str().split('/').next() != Some(SCRATCH_FOLDER));
        Ok(entries)
    }

    /// A write that the store has answered is durable.
    fn sync(&self) -> Result<(), StoreError> {
        Ok(())
    }
}
