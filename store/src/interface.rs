//! What every kind of store offers.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use jibyard_meta::RelativePath;

/// A failed store operation. `address` is the file's full path or URL, without credentials.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// There is no such file.
    #[error("{address} does not exist")]
    NotFound { address: String },
    /// The file is larger than the caller allows.
    #[error("{address} is larger than the {limit} bytes allowed for it")]
    TooLarge { address: String, limit: u64 },
    /// A conditional write found that someone else wrote first.
    #[error("{address} was changed by another writer")]
    Conflict { address: String },
    /// The disk or the network failed.
    #[error("cannot {action} {address}: {cause}")]
    Io { action: &'static str, address: String, cause: io::Error },
    /// The server wants credentials, or other ones.
    #[error("{address} {problem}\nhint: {hint}")]
    Unauthorized { address: String, problem: &'static str, hint: String },
    /// The archive's address allows no writing.
    #[error(
        "cannot write to {address}: an archive is read-only over HTTP\n\
         hint: name the folder or s3:// bucket that the server serves, or write to a local folder and upload it"
    )]
    ReadOnly { address: String },
    /// A variable or file that configures the network cannot be used.
    #[error("cannot use {name}: {problem}")]
    Setting { name: String, problem: String },
}

impl StoreError {
    pub(crate) fn setting(name: impl ToString, problem: impl ToString) -> Self {
        Self::Setting { name: name.to_string(), problem: problem.to_string() }
    }
}

/// Read access to the files of an archive.
pub trait Store: Send + Sync {
    /// The archive's path or URL in one normal form: absolute, with no final slash and no credentials.
    fn address(&self) -> &str;

    /// The folder that holds the archive, if it is on this machine.
    fn directory(&self) -> Option<&Path> {
        None
    }

    /// Streams a file. The caller bounds how much it reads.
    fn open(&self, path: &RelativePath) -> Result<Box<dyn Read + Send + '_>, StoreError>;

    /// A whole file of at most `limit` bytes.
    fn get(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError>;

    /// Like [`Store::get`], for a file that changes or may appear: caches on the way must ask the origin.
    fn get_fresh(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError> {
        self.get(path, limit)
    }

    /// What to add when telling the user of a [`StoreError::NotFound`], if the server said something other than
    /// "not found" for the latest absent file: 403, or a web page. It is one sentence, fit to follow `hint: `.
    fn absence_hint(&self) -> Option<String> {
        None
    }

    /// How many operations are worth running at once.
    fn concurrency(&self) -> usize;
}

/// The content of a file to be written.
#[derive(Clone, Copy, Debug)]
pub enum Body<'a> {
    /// Bytes in memory.
    Bytes(&'a [u8]),
    /// A file under [`WriteStore::scratch`], which the store may move away instead of copying.
    Scratch(&'a Path),
}

/// The outcome of [`WriteStore::create`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Creation {
    /// The file was written.
    Created,
    /// A file was there already. It and the body are untouched.
    Exists,
}

/// Identifies one state of a file, for [`WriteStore::put_if`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag(pub(crate) String);

/// A file in a listing.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its path from the archive's root.
    pub path: RelativePath,
    /// Its length in bytes.
    pub size: u64,
    /// When it was last written.
    pub modified: SystemTime,
}

/// The right to write to an archive, given up on drop or when the process dies.
pub trait Lock: Send + Sync {
    /// Fails if the right may have passed to another writer.
    fn check(&self) -> Result<(), StoreError>;
}

/// The writer that has an archive's lock, as far as the store can tell.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Holder {
    /// Who it is, in words, such as `process 4242 on build-7`. The other writer chose them.
    pub who: Option<String>,
    /// How long the lock lasts unless it is renewed. Without this, it lasts until its process ends.
    pub lapses_in: Option<Duration>,
}

/// Write access to the files of an archive. Folders come and go with the files in them.
pub trait WriteStore: Store {
    /// Takes the archive's one lock, calling `waiting` once if another writer holds it.
    fn lock(&self, waiting: &dyn Fn()) -> Result<Box<dyn Lock>, StoreError>;

    /// The writer that [`WriteStore::lock`] is waiting for. Ask from within `waiting`.
    fn holder(&self) -> Holder {
        Holder::default()
    }

    /// An existing local folder from which files move cheaply into the store. It belongs to the lock's holder,
    /// starts empty, and is removed with the lock.
    fn scratch(&self) -> Result<PathBuf, StoreError>;

    /// Writes an immutable file, unless one is there. A crash may leave part of it, so nothing may refer to it
    /// before [`WriteStore::sync`].
    fn create(&self, path: &RelativePath, body: Body<'_>) -> Result<Creation, StoreError>;

    /// Writes or replaces a file. Readers see the old content or the new.
    fn put(&self, path: &RelativePath, body: Body<'_>) -> Result<(), StoreError>;

    /// Does [`WriteStore::put`] for each of `paths`, which are all the files in `tree`, a scratch folder laid out
    /// like the archive.
    fn put_tree(&self, tree: &Path, paths: &[RelativePath]) -> Result<(), StoreError> {
        paths.iter().try_for_each(|path| self.put(path, Body::Scratch(&tree.join(path))))
    }

    /// Gives `to` the content of `from`, which is `size` bytes long and never changes, as cheaply as the store can.
    /// The caller holds the lock.
    fn copy(&self, from: &RelativePath, to: &RelativePath, size: u64) -> Result<(), StoreError> {
        copy_through_scratch(self, from, to, size)
    }

    /// A small file and the tag of its state, or `None` if it is absent.
    fn get_tagged(&self, path: &RelativePath, limit: u64) -> Result<Option<(Vec<u8>, Tag)>, StoreError>;

    /// Writes a file atomically and durably if it is still as `expected` (`None`: absent), else fails with
    /// [`StoreError::Conflict`].
    fn put_if(&self, path: &RelativePath, bytes: &[u8], expected: Option<&Tag>) -> Result<(), StoreError>;

    /// Deletes a file. An absent one is no error.
    fn delete(&self, path: &RelativePath) -> Result<(), StoreError>;

    /// The file at `path`, if there is one.
    fn stat(&self, path: &RelativePath) -> Result<Option<Entry>, StoreError>;

    /// Every file below `folder`, or in the whole archive, in no set order and without scratch files.
    fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Entry>, StoreError>;

    /// The pages whose twin is absent or differs, in order of path. A bucket serves no `index.html` for a folder, so it
    /// keeps some pages under the folder's own key too. Every write keeps that twin in step, but older programs do not.
    fn stale_twins(&self) -> Result<Vec<RelativePath>, StoreError> {
        Ok(Vec::new())
    }

    /// Writes the twins of [`WriteStore::stale_twins`], and gives those pages. The caller holds the lock.
    fn mend_twins(&self) -> Result<Vec<RelativePath>, StoreError> {
        Ok(Vec::new())
    }

    /// Makes all that was written so far, scratch files too, survive a power cut.
    fn sync(&self) -> Result<(), StoreError>;
}

/// [`WriteStore::copy`] for a store that cannot do it by itself.
pub(crate) fn copy_through_scratch<S: WriteStore + ?Sized>(
    store: &S,
    from: &RelativePath,
    to: &RelativePath,
    size: u64,
) -> Result<(), StoreError> {
    let failure = |cause| StoreError::Io { action: "copy", address: format!("{}/{from}", store.address()), cause };
    let mut content = store.open(from)?.take(size);
    let mut file = tempfile::NamedTempFile::new_in(store.scratch()?).map_err(failure)?;
    io::copy(&mut content, &mut file).map_err(failure)?;
    store.put(to, Body::Scratch(file.path()))
}
