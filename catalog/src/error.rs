//! Why a verified read can fail.

use jibyard_store::StoreError;

/// A part of the archive could not be read, or is not what was signed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CatalogError {
    /// The store failed.
    #[error(transparent)]
    Store(#[from] StoreError),
    /// A file's bytes differ from the signed hash.
    #[error("{address} does not match its signed hash\nhint: the copy is damaged; `jib verify` lists every fault")]
    Mismatch { address: String },
    /// A correctly signed file makes no sense.
    #[error("the catalog of {archive} is malformed: {cause}")]
    Malformed { archive: String, cause: String },
    /// The catalog is in a format that this version does not know.
    #[error("{archive} has catalog format {found}, and this jib reads up to {known}\nhint: upgrade jib")]
    Newer { archive: String, found: u64, known: u64 },
    /// The cache cannot answer.
    #[error("the cache holds too little of {archive} to answer\nhint: run this once without --offline")]
    NotCached { archive: String },
}

impl CatalogError {
    /// Whether verification said no, as opposed to failing to run.
    pub fn is_verdict(&self) -> bool {
        matches!(self, Self::Mismatch { .. } | Self::Store(StoreError::TooLarge { .. }))
    }

    /// Whether it is a file of the archive at `archive` that is missing or damaged.
    #[doc(hidden)]
    pub fn is_about(&self, archive: &str) -> bool {
        let address = match self {
            Self::Mismatch { address }
            | Self::Store(StoreError::NotFound { address } | StoreError::TooLarge { address, .. }) => address,
            _ => return false,
        };
        address.strip_prefix(archive).is_some_and(|path| path.starts_with('/'))
    }

    /// Whether the file is simply not there.
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Store(StoreError::NotFound { .. }))
    }
}
