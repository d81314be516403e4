//! The result of verification.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::{
    Root, Target,
    document::{Document, Kind},
    release::{Link, Signed},
    root::Chain,
};
use crate::{Fingerprint, PublicKey};

/// One verified generation of an archive. Only [`update`](super::update) and [`offline`](super::offline) make one.
#[derive(Clone, Debug)]
pub struct Trusted {
    pub(super) chain: Chain,
    pub(super) timestamp: Signed<Link>,
    pub(super) snapshot: Signed<Link>,
    pub(super) targets: Signed<Target>,
}

impl Trusted {
    /// The archive's fingerprint, without `@N`.
    pub fn fingerprint(&self) -> Fingerprint {
        self.chain.fingerprint.clone()
    }

    /// The fingerprint to give a new client: with `@N` once there is more than one root.
    pub fn current_fingerprint(&self) -> Fingerprint {
        self.chain.fingerprint.at(self.root().version())
    }

    /// The keys that an earlier root listed, and the latest does not.
    pub fn retired_keys(&self) -> Vec<PublicKey> {
        let keys = |root: &Root| [root.root_role(), root.publishing_role()].map(|role| role.keys.clone()).concat();
        let (ever, now): (BTreeSet<_>, _) = (self.chain.roots().flat_map(keys).collect(), keys(self.root()));
        ever.into_iter().filter(|key| !now.contains(key)).collect()
    }

    /// The latest root.
    pub fn root(&self) -> &Root {
        &self.chain.latest
    }

    /// The timestamp's version.
    pub fn version(&self) -> u64 {
        self.timestamp.header.version
    }

    /// The catalog that this generation vouches for.
    pub fn catalog(&self) -> Target {
        self.targets.next
    }

    /// When the first of timestamp, snapshot and targets expires. The root has its own date.
    pub fn expires(&self) -> Timestamp {
        self.timestamp.header.expires.min(self.snapshot.header.expires).min(self.targets.header.expires)
    }

    /// Whether `key` has a role, and itself signed for it: the latest root, or this generation's targets and timestamp.
    pub fn signed_by(&self, key: &PublicKey) -> bool {
        let signed = |kind, document: &Document| {
            self.root().keys(kind).iter().any(|(id, listed)| listed == key && document.is_signed(id, key))
        };
        signed(Kind::Root, &self.root().document)
            || (signed(Kind::Targets, &self.targets.document) && signed(Kind::Timestamp, &self.timestamp.document))
    }

    /// Every file by name, in a safe order for a first copy: the roots, targets, snapshot, and the timestamp last.
    pub fn files(&self) -> Vec<(String, &[u8])> {
        self.documents().map(|document| (document.file.clone(), document.text.as_bytes())).collect()
    }

    /// Each file and fault that a client overlooks but that shows a file is not exactly as written: another
    /// encoding, or a spare signature that does not verify.
    pub fn audit(&self) -> Vec<(String, String)> {
        let mut faults = Vec::new();
        for document in self.documents() {
            let encoding = (!document.is_canonical()).then(|| "it is not in the encoding that jib writes".to_owned());
            let signatures = document.key_ids().filter_map(|id| self.signature_fault(document, id));
            faults.extend(encoding.into_iter().chain(signatures).map(|fault| (document.file.clone(), fault)));
        }
        faults
    }

    fn signature_fault(&self, document: &Document, id: &str) -> Option<String> {
        match self.chain.roots().find_map(|root| root.key(id)) {
            Some(key) if document.is_signed(id, key) => None,
            Some(key) => Some(format!("its signature by the key {} is bad", key.fingerprint())),
            None => Some(format!(
                "it is also signed by a key that no root lists (id {id:.16}): it was changed, or a key rotation is unfinished"
            )),
        }
    }

    fn documents(&self) -> impl Iterator<Item = &Document> {
        let release = [&self.targets.document, &self.snapshot.document, &self.timestamp.document];
        self.chain.roots().map(|root| &root.document).chain(release)
    }
}
