//! The three files of a release. Each is a signed link to the next, and the last leads to the catalog.

use std::{collections::BTreeMap, num::NonZeroU64};

use jibyard_meta::Digest;
use serde::Deserialize;

use super::{
    TrustError,
    document::{Document, Header, Kind},
    root::Chain,
};

/// The name of the one target.
pub(super) const CATALOG: &str = "catalog.json";

/// The hash and size of the catalog's top object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub digest: Digest,
    pub size: u64,
}

/// A file whose signatures satisfy the latest root, and what it says of the next file.
#[derive(Clone, Debug)]
pub(super) struct Signed<T> {
    pub(super) document: Document,
    pub(super) header: Header,
    pub(super) next: T,
}

/// What a timestamp says of its snapshot, or a snapshot of its targets file. TUF requires only the version.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) struct Link {
    version: NonZeroU64,
    length: Option<u64>,
    hashes: Option<Hashes>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
struct Hashes {
    sha256: Digest,
}

impl Signed<Link> {
    /// Reads a timestamp or a snapshot.
    pub(super) fn link(chain: &Chain, kind: Kind, file: &str, bytes: &[u8]) -> Result<Self, TrustError> {
        #[derive(Deserialize)]
        struct Fields {
            meta: BTreeMap<String, Link>,
        }

        let document = chain.open(kind, file, bytes)?;
        let (header, Fields { meta }) = document.read(kind)?;
        let name = if kind == Kind::Timestamp { "snapshot.json" } else { "targets.json" };
        let next = *meta.get(name).ok_or_else(|| TrustError::malformed(file, format_args!("it lists no {name}")))?;
        Ok(Self { document, header, next })
    }
}

impl Signed<Target> {
    pub(super) fn targets(chain: &Chain, file: &str, bytes: &[u8]) -> Result<Self, TrustError> {
        #[derive(Deserialize)]
        struct Fields {
            targets: BTreeMap<String, Entry>,
        }
        #[derive(Deserialize)]
        struct Entry {
            length: u64,
            hashes: Hashes,
        }

        let document = chain.open(Kind::Targets, file, bytes)?;
        let (header, Fields { targets }) = document.read(Kind::Targets)?;
        let absent = || TrustError::malformed(file, format_args!("it lists no {CATALOG}, so this is no jib archive"));
        let entry = targets.get(CATALOG).ok_or_else(absent)?;
        Ok(Self { document, header, next: Target { digest: entry.hashes.sha256, size: entry.length } })
    }
}

impl Link {
    pub(super) fn version(&self) -> u64 {
        self.version.get()
    }

    pub(super) fn check_bytes(&self, file: &str, bytes: &[u8]) -> Result<(), TrustError> {
        let cause = if let Some(length) = self.length.filter(|length| *length != bytes.len() as u64) {
            format!("it has {} bytes, not the {length} that were signed for", bytes.len())
        } else if self.hashes.is_some_and(|hashes| hashes.sha256 != Digest::of(bytes)) {
            "its hash is not the one that was signed for".into()
        } else {
            return Ok(());
        };
        Err(TrustError::Mixed { file: file.into(), cause })
    }

    pub(super) fn check_version<T>(&self, file: &Signed<T>) -> Result<(), TrustError> {
        if file.header.version == self.version() {
            return Ok(());
        }
        let cause = format!("it holds version {}, not {}", file.header.version, self.version);
        Err(TrustError::Mixed { file: file.document.file.clone(), cause })
    }

    /// Whether `file` is the one that this link leads to.
    pub(super) fn leads_to<T>(&self, file: &Signed<T>) -> bool {
        self.check_version(file).is_ok() && self.check_bytes(&file.document.file, file.document.text.as_bytes()).is_ok()
    }
}
