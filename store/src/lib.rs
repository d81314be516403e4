//! File access to an archive, wherever it is hosted. A store moves bytes and trusts none of them: checking is
//! the caller's job.
//!
//! This is the only crate that sends a request. Besides the archive or file that it is given, it reads the variables,
//! `.netrc` and certificates that configure the network, and a [`Spool`] writes a nameless file in `TMPDIR`.

mod address;
mod bucket;
mod content_type;
mod credentials;
mod directory;
mod http;
mod interface;
mod interrupt;
mod local;
mod options;
mod parallel;
mod spool;

use std::sync::Arc;

use address::Place;
pub use address::{Address, AddressError};
use bucket::{BucketStore, Role};
pub use content_type::content_type;
pub use credentials::{Credentials, CredentialsError};
use directory::DirectoryStore;
pub use directory::{Barrier, LINKABLE_FOLDER, LocalArchive, SCRATCH_FOLDER, folders_of, lock_holder};
use http::HttpStore;
pub use http::api::{Api, ApiError, Page};
pub use http::download::download;
pub use http::fault::Advised;
pub use interface::{Body, Creation, Entry, Holder, Lock, Store, StoreError, Tag, WriteStore};
pub use interrupt::{InterruptGuard, interrupt, on_interrupt};
pub use local::{real_path, replace_file};
pub use options::Options;
pub use parallel::in_parallel;
pub use spool::{Kept, Spool};

/// Opens an archive for reading. Nothing is created and no request is sent.
pub fn open(address: &Address, options: &Options) -> Result<Arc<dyn Store>, StoreError> {
    Ok(match &address.0 {
        Place::Directory(path) => Arc::new(DirectoryStore::new(path)?),
        Place::Http { url, credentials } => Arc::new(HttpStore::new(url, credentials.as_ref(), options)?),
        Place::Bucket(location) => Arc::new(BucketStore::new(location, options, Role::Reader)?),
    })
}

/// Opens an archive, which need not exist yet, for writing. Nothing is created.
pub fn open_writable(address: &Address, options: &Options) -> Result<Arc<dyn WriteStore>, StoreError> {
    match &address.0 {
        Place::Directory(path) => Ok(Arc::new(DirectoryStore::new(path)?)),
        Place::Bucket(location) => Ok(Arc::new(BucketStore::new(location, options, Role::Writer)?)),
        Place::Http { .. } => Err(StoreError::ReadOnly { address: address.to_string() }),
    }
}
