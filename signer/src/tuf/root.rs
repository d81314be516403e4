//! Roots: which keys may sign what, and the chain that leads from a fingerprint to today's keys.

use std::{
    collections::{BTreeMap, BTreeSet},
    num::NonZeroU32,
};

use jibyard_meta::Digest;
use jiff::Timestamp;
use serde::Deserialize;
use serde_json::Value;

use super::{
    MAX_ROOTS, TrustError, canonical,
    document::{Document, Header, Kind},
};
use crate::{Fingerprint, PublicKey};

/// The keys that may sign a kind of file, and how many different ones must.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Role {
    pub keys: Vec<PublicKey>,
    pub threshold: u32,
}

impl Role {
    /// A role that one key fills alone.
    pub fn single(key: &PublicKey) -> Self {
        Self { keys: vec![key.clone()], threshold: 1 }
    }

    /// Whether `signers` include enough different keys of this role.
    pub fn is_met_by<'a>(&self, signers: impl IntoIterator<Item = &'a PublicKey>) -> bool {
        self.count(signers) as u64 >= u64::from(self.threshold)
    }

    pub(super) fn count<'a>(&self, signers: impl IntoIterator<Item = &'a PublicKey>) -> usize {
        signers.into_iter().filter(|key| self.keys.contains(key)).collect::<BTreeSet<_>>().len()
    }
}

/// A verified root.
#[derive(Clone, Debug)]
pub struct Root {
    pub(super) document: Document,
    header: Header,
    /// In the order of [`Kind`].
    roles: [Listing; 4],
}

/// A role as a root lists it. One key may stand under several ids, since an id covers any extra fields too.
#[derive(Clone, Debug)]
struct Listing {
    by_id: BTreeMap<String, PublicKey>,
    role: Role,
}

#[derive(Deserialize)]
struct RootFields {
    consistent_snapshot: bool,
    keys: BTreeMap<String, Value>,
    roles: BTreeMap<String, RoleFields>,
}

#[derive(Deserialize)]
struct RoleFields {
    keyids: BTreeSet<String>,
    threshold: NonZeroU32,
}

impl Root {
    /// Its place in the chain, from 1.
    pub fn version(&self) -> u64 {
        self.header.version
    }

    /// When it must have been replaced.
    pub fn expires(&self) -> Timestamp {
        self.header.expires
    }

    /// Who signs the next root.
    pub fn root_role(&self) -> &Role {
        &self.listing(Kind::Root).role
    }

    /// Who signs a release. We write the same keys for targets, snapshot and timestamp; this is the targets role.
    pub fn publishing_role(&self) -> &Role {
        &self.listing(Kind::Targets).role
    }

    fn read(document: Document) -> Result<Self, TrustError> {
        let (header, fields) = document.read::<RootFields>(Kind::Root)?;
        if !fields.consistent_snapshot {
            return Err(TrustError::malformed(&document.file, "it does not use consistent snapshots"));
        }
        if let Some((id, _)) = fields.keys.iter().find(|(id, key)| **id != canonical::key_id(key)) {
            let cause = format_args!("the key id `{:.64}` is not the hash of its key", id.escape_debug().to_string());
            return Err(TrustError::malformed(&document.file, cause));
        }
        let listing = |kind: Kind| {
            let absent = || TrustError::malformed(&document.file, format_args!("it has no {} role", kind.name()));
            let RoleFields { keyids, threshold } = fields.roles.get(kind.name()).ok_or_else(absent)?;
            let entry = |id: &String| Some((id.clone(), ed25519(fields.keys.get(id)?)?));
            let by_id: BTreeMap<_, _> = keyids.iter().filter_map(entry).collect();
            let keys = by_id.values().cloned().collect::<BTreeSet<_>>().into_iter().collect();
            Ok(Listing { by_id, role: Role { keys, threshold: threshold.get() } })
        };
        let roles =
            [listing(Kind::Root)?, listing(Kind::Timestamp)?, listing(Kind::Snapshot)?, listing(Kind::Targets)?];
        Ok(Self { document, header, roles })
    }

    fn listing(&self, kind: Kind) -> &Listing {
        &self.roles[kind as usize]
    }

    pub(super) fn keys(&self, kind: Kind) -> &BTreeMap<String, PublicKey> {
        &self.listing(kind).by_id
    }

    /// The key that any role lists under `id`.
    pub(super) fn key(&self, id: &str) -> Option<&PublicKey> {
        self.roles.iter().find_map(|listing| listing.by_id.get(id))
    }

    pub(super) fn verify(&self, kind: Kind, document: &Document) -> Result<(), TrustError> {
        document.verify(self.keys(kind), self.listing(kind).role.threshold)
    }

    /// Steps 5.3.4 (the new root's own keys) and 5.3.5.
    fn self_signed(document: Document, version: u64) -> Result<Self, TrustError> {
        let root = Self::read(document)?;
        root.verify(Kind::Root, &root.document)?;
        match root.version() {
            found if found == version => Ok(root),
            found if found < version => {
                Err(TrustError::RolledBack { file: root.document.file, found, seen: version - 1 })
            }
            found => {
                Err(TrustError::Mixed { file: root.document.file, cause: format!("it holds root version {found}") })
            }
        }
    }
}

/// A key of any other type counts toward no threshold.
fn ed25519(key: &Value) -> Option<PublicKey> {
    let bytes = base16ct::mixed::decode_vec(key["keyval"]["public"].as_str()?).ok()?;
    PublicKey::from_bytes(bytes.try_into().ok()?).filter(|_| key["keytype"] == "ed25519" && key["scheme"] == "ed25519")
}

/// Every root from the first, each signed by itself and by the one before.
#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub(super) fingerprint: Fingerprint,
    earlier: Vec<Root>,
    pub(super) latest: Root,
}

impl Chain {
    pub(super) fn start(bytes: &[u8], expected: Option<&Fingerprint>) -> Result<Self, TrustError> {
        let fingerprint = Fingerprint::new(Digest::of(bytes));
        check_fingerprint(&fingerprint, expected)?;
        let latest = Root::self_signed(Document::parse(&Kind::Root.file(1), bytes)?, 1)?;
        Ok(Self { fingerprint, earlier: Vec::new(), latest })
    }

    pub(super) fn next_file(&self) -> String {
        Kind::Root.file(self.latest.version() + 1)
    }

    /// Steps 5.3.4 to 5.3.7.
    pub(super) fn push(&mut self, bytes: &[u8]) -> Result<(), TrustError> {
        let document = self.open(Kind::Root, &self.next_file(), bytes)?;
        let root = Root::self_signed(document, self.latest.version() + 1)?;
        if root.version() > MAX_ROOTS {
            return Err(TrustError::TooManyRoots);
        }
        self.earlier.push(std::mem::replace(&mut self.latest, root));
        Ok(())
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = &Root> {
        self.earlier.iter().chain([&self.latest])
    }

    /// Parses a file, and demands the signatures that the latest root sets for its kind.
    pub(super) fn open(&self, kind: Kind, file: &str, bytes: &[u8]) -> Result<Document, TrustError> {
        let document = Document::parse(file, bytes)?;
        let retired = || document.key_ids().find_map(|id| self.earlier.iter().find_map(|root| root.keys(kind).get(id)));
        self.latest.verify(kind, &document).map_err(|error| match (&error, retired()) {
            (TrustError::UnknownKey { .. }, Some(key)) => {
                TrustError::RetiredKey { file: file.into(), key: key.fingerprint() }
            }
            _ => error,
        })?;
        Ok(document)
    }
}

pub(super) fn check_fingerprint(found: &Fingerprint, expected: Option<&Fingerprint>) -> Result<(), TrustError> {
    match expected.filter(|expected| expected.digest() != found.digest()) {
        Some(expected) => Err(TrustError::FingerprintMismatch { expected: expected.clone(), found: found.clone() }),
        None => Ok(()),
    }
}
