//! Where verified bytes come from: memory, the cache, then each mirror in turn.

use std::{
    collections::HashMap,
    fmt::Display,
    io::{self, Write},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use jibyard_meta::{Digest, RelativePath};
use jibyard_store::{Kept, Spool, Store, StoreError, in_parallel};

use crate::{
    CatalogError, ObjectRef,
    cache::Cache,
    chunks::Chunk,
    object::{self, MAX_OBJECT_BYTES},
};

/// How much inflated text is kept for repeated look-ups.
const PARSED_BUDGET: usize = 32 << 20;
/// How much of a draft's new objects waits in memory.
const DRAFT_BUDGET: u64 = 64 << 20;

/// The files of one archive, each checked against the hash by which it is asked for.
pub struct Source {
    address: String,
    /// Empty when offline.
    mirrors: Vec<Arc<dyn Store>>,
    pub(crate) cache: Option<Cache>,
    /// Objects that were fetched ahead of need, or made here and not yet stored.
    held: Mutex<HashMap<Digest, Kept>>,
    drafts: Spool,
    parsed: Mutex<(HashMap<Digest, Arc<Chunk>>, usize)>,
    /// The first complaint about each mirror.
    warnings: Mutex<HashMap<String, String>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Source {
    /// Reads straight from `store`, with no cache.
    pub fn uncached(store: Arc<dyn Store>) -> Arc<Self> {
        Arc::new(Self::new(store.address().to_owned(), vec![store], None))
    }

    pub(crate) fn new(address: String, mirrors: Vec<Arc<dyn Store>>, cache: Option<Cache>) -> Self {
        Self {
            address,
            mirrors,
            cache,
            held: Mutex::default(),
            drafts: Spool::new(DRAFT_BUDGET),
            parsed: Mutex::default(),
            warnings: Mutex::default(),
        }
    }

    /// The archive's address.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// How many reads are worth running at once.
    pub fn concurrency(&self) -> usize {
        self.mirrors.first().map_or_else(rayon::current_num_threads, |store| store.concurrency())
    }

    /// Whether reads cost a request.
    pub(crate) fn is_remote(&self) -> bool {
        self.mirrors.first().is_none_or(|store| store.directory().is_none())
    }

    /// Says which mirrors were passed over so far, and why.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<_> = locked(&self.warnings).values().cloned().collect();
        warnings.sort();
        warnings
    }

    pub(crate) fn pass_over(&self, mirror: &str, cause: impl Display) {
        let cause = cause.to_string();
        let warning = format!("passed over the mirror {mirror}: {}", cause.lines().next().unwrap_or_default());
        self.warn(mirror, warning);
    }

    pub(crate) fn warn(&self, subject: &str, warning: String) {
        locked(&self.warnings).entry(subject.to_owned()).or_insert(warning);
    }

    /// Tries `read` on each mirror until one succeeds. A mirror that merely lacks the file may be a partial one,
    /// and earns no warning.
    fn on_any_mirror<T>(&self, mut read: impl FnMut(&dyn Store) -> Result<T, CatalogError>) -> Result<T, CatalogError> {
        let mut failures = Vec::new();
        let mut mirrors: Vec<_> = self.mirrors.iter().collect();
        if mirrors.len() > 1 {
            let warned = locked(&self.warnings);
            mirrors.sort_by_key(|mirror| warned.contains_key(mirror.address()));
        }
        for mirror in mirrors {
            match read(mirror.as_ref()) {
                Ok(value) => {
                    let faults = failures.iter().filter(|(_, error): &&(&str, CatalogError)| !error.is_absent());
                    faults.for_each(|(mirror, error)| self.pass_over(mirror, error));
                    return Ok(value);
                }
                Err(error) => failures.push((mirror.address(), error)),
            }
        }
        let worst = failures.into_iter().map(|(_, error)| error).min_by_key(CatalogError::is_absent);
        Err(worst.unwrap_or_else(|| CatalogError::NotCached { archive: self.address.clone() }))
    }

    /// The file at `path`, which must be `expected`. Does not use the cache.
    pub fn fetch(&self, path: &RelativePath, expected: &ObjectRef) -> Result<Vec<u8>, CatalogError> {
        self.on_any_mirror(|mirror| {
            let bytes = mirror.get(path, expected.size)?;
            if ObjectRef::of(&bytes) == *expected {
                Ok(bytes)
            } else {
                Err(CatalogError::Mismatch { address: format!("{}/{path}", mirror.address()) })
            }
        })
    }

    /// Streams the file at `path` into a writer that `start` gives, which is called again for each further mirror.
    /// What was written is `expected` only if this succeeds.
    pub fn copy<W: Write>(
        &self,
        path: &RelativePath,
        expected: &ObjectRef,
        mut start: impl FnMut() -> io::Result<W>,
    ) -> Result<W, CatalogError> {
        self.on_any_mirror(|mirror| {
            let address = || format!("{}/{path}", mirror.address());
            let reader = mirror.open(path)?;
            let copied = start().and_then(|mut out| Ok((ObjectRef::copy(reader, &mut out, expected.size)?, out)));
            match copied.map_err(|cause| StoreError::Io { action: "copy", address: address(), cause })? {
                (found, out) if found == *expected => Ok(out),
                _ => Err(CatalogError::Mismatch { address: address() }),
            }
        })
    }

    /// Checks that the file at `path` is `expected`, without keeping it.
    pub fn check(&self, path: &RelativePath, expected: &ObjectRef) -> Result<(), CatalogError> {
        self.copy(path, expected, || Ok(io::sink())).map(drop)
    }

    /// Whether the file at `path` is there, and is `expected`.
    pub fn is_intact(&self, path: &RelativePath, expected: &ObjectRef) -> Result<bool, CatalogError> {
        match self.check(path, expected) {
            Err(fault) if fault.is_verdict() || fault.is_absent() => Ok(false),
            checked => checked.map(|()| true),
        }
    }

    /// Whether any mirror has a file at `path`. Nothing vouches for the answer.
    pub fn has(&self, path: &RelativePath) -> bool {
        self.mirrors.iter().any(|mirror| matches!(mirror.get_fresh(path, 0), Ok(_) | Err(StoreError::TooLarge { .. })))
    }

    /// Like [`Source::fetch`], through the cache.
    pub(crate) fn fetch_cached(&self, path: &RelativePath, expected: &ObjectRef) -> Result<Vec<u8>, CatalogError> {
        if expected.size > MAX_OBJECT_BYTES {
            return Err(self.malformed(format_args!("{path} is larger than 256 MiB")));
        }
        let Some(cache) = &self.cache else { return self.fetch(path, expected) };
        match cache.get(expected) {
            Some(bytes) => Ok(bytes),
            None => self.fetch(path, expected).inspect(|bytes| cache.put(expected, bytes)),
        }
    }

    /// An object's stored bytes.
    pub fn stored(&self, object: &ObjectRef) -> Result<Kept, CatalogError> {
        let held = locked(&self.held).get(&object.digest).cloned();
        held.map_or_else(|| self.fetch_cached(&object.path(), object).map(|bytes| bytes[..].into()), Ok)
    }

    pub(crate) fn text(&self, object: &ObjectRef) -> Result<String, CatalogError> {
        object::decode(&self.stored(object)?.bytes()?)
            .map_err(|cause| self.malformed(format_args!("{}: {cause}", object.path())))
    }

    pub(crate) fn chunk(&self, object: &ObjectRef) -> Result<Arc<Chunk>, CatalogError> {
        if let Some(chunk) = locked(&self.parsed).0.get(&object.digest) {
            return Ok(chunk.clone());
        }
        let text = self.text(object)?;
        let size = text.len();
        let chunk = Chunk::parse(text).map_err(|cause| self.malformed(format_args!("{}: {cause}", object.path())))?;
        let chunk = Arc::new(chunk);
        let (chunks, used) = &mut *locked(&self.parsed);
        if *used > PARSED_BUDGET {
            chunks.clear();
            *used = 0;
        }
        *used += size;
        chunks.insert(object.digest, chunk.clone());
        Ok(chunk)
    }

    /// Whether an object can be had without a request.
    pub(crate) fn is_at_hand(&self, object: &ObjectRef) -> bool {
        let held = locked(&self.held).contains_key(&object.digest);
        held || self.cache.as_ref().is_some_and(|cache| cache.has(object))
    }

    /// Downloads in parallel those of `objects` that are not at hand.
    pub(crate) fn prefetch(&self, objects: &[ObjectRef]) -> Result<(), CatalogError> {
        if !self.is_remote() {
            return Ok(());
        }
        let missing: Vec<_> = objects.iter().filter(|object| !self.is_at_hand(object)).collect();
        in_parallel(self.concurrency(), &missing, |object| {
            self.fetch_cached(&object.path(), object).map(|bytes| self.hold(object, bytes[..].into()))
        })
        .map(drop)
    }

    pub(crate) fn hold(&self, object: &ObjectRef, bytes: Kept) {
        locked(&self.held).insert(object.digest, bytes);
    }

    /// Makes a new object. It can be read at once, and reaches the archive if a committed generation refers to it.
    pub(crate) fn add(&self, text: &str) -> Result<ObjectRef, CatalogError> {
        let bytes = object::encode(text).map_err(|cause| self.malformed(cause))?;
        let object = ObjectRef::of(&bytes);
        self.hold(&object, self.drafts.keep(bytes)?);
        Ok(object)
    }

    /// An error for signed content that makes no sense.
    pub fn malformed(&self, cause: impl Display) -> CatalogError {
        CatalogError::Malformed { archive: self.address.clone(), cause: cause.to_string() }
    }
}
