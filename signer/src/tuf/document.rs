//! What all four kinds of file share: signatures around a signed part, which starts with a header.

use std::{
    collections::{BTreeMap, BTreeSet},
    num::NonZeroU64,
};

use jiff::Timestamp;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};

use super::{MAX_KEYS, TIMESTAMP, TrustError, canonical};
use crate::PublicKey;

/// The four roles, and the kind of file that each signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Root,
    Timestamp,
    Snapshot,
    Targets,
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Root => "root",
            Self::Timestamp => "timestamp",
            Self::Snapshot => "snapshot",
            Self::Targets => "targets",
        }
    }

    pub(super) fn file(self, version: u64) -> String {
        if self == Self::Timestamp { TIMESTAMP.into() } else { format!("{version}.{}.json", self.name()) }
    }
}

/// One file, parsed but not yet believed.
#[derive(Clone, Debug)]
pub(super) struct Document {
    pub(super) file: String,
    pub(super) text: String,
    /// The signed part in canonical form. It is made from `signed`, so what is checked is what is read.
    pub(super) message: String,
    signed: Value,
    /// Signatures in hex, by key id.
    signatures: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) version: u64,
    pub(super) expires: Timestamp,
}

#[derive(Deserialize)]
struct Envelope {
    #[serde(default)]
    signatures: Vec<Signature>,
    signed: Value,
}

#[derive(Deserialize)]
struct Signature {
    keyid: String,
    sig: String,
}

impl Document {
    pub(super) fn parse(file: &str, bytes: &[u8]) -> Result<Self, TrustError> {
        let text = str::from_utf8(bytes).map_err(|error| TrustError::malformed(file, error))?;
        let Envelope { signatures, signed } =
            serde_json::from_str(text).map_err(|error| TrustError::malformed(file, error))?;
        if signatures.len() > 2 * MAX_KEYS {
            return Err(TrustError::malformed(file, format_args!("it has more than {} signatures", 2 * MAX_KEYS)));
        }
        if canonical::has_fraction(&signed) {
            return Err(TrustError::malformed(file, "it holds a number that is not whole"));
        }
        let count = signatures.len();
        let signatures: BTreeMap<_, _> = signatures.into_iter().map(|it| (it.keyid, it.sig)).collect();
        if signatures.len() < count {
            return Err(TrustError::malformed(file, "it has two signatures under one key id"));
        }
        Ok(Self { file: file.into(), text: text.into(), message: canonical::encode(&signed), signed, signatures })
    }

    /// The one encoding that we write: canonical JSON, with signatures in order of key id and in lower case.
    pub(super) fn encode(signed: &Value, signatures: &BTreeMap<String, String>) -> String {
        let entry = |(id, hex): (&String, &String)| json!({ "keyid": id, "sig": hex.to_ascii_lowercase() });
        canonical::encode(&json!({ "signatures": signatures.iter().map(entry).collect::<Value>(), "signed": signed }))
    }

    pub(super) fn is_canonical(&self) -> bool {
        self.text == Self::encode(&self.signed, &self.signatures)
    }

    pub(super) fn key_ids(&self) -> impl Iterator<Item = &String> {
        self.signatures.keys()
    }

    /// Whether the signature filed under `id` is `key`'s.
    pub(super) fn is_signed(&self, id: &str, key: &PublicKey) -> bool {
        let signature = self.signatures.get(id).and_then(|hex| base16ct::mixed::decode_vec(hex).ok());
        signature.is_some_and(|signature| key.verifies(self.message.as_bytes(), &signature))
    }

    /// Demands signatures by `threshold` different keys among `keys`, which are listed by id.
    pub(super) fn verify(&self, keys: &BTreeMap<String, PublicKey>, threshold: u32) -> Result<(), TrustError> {
        // Other TUF tools leave an empty signature as the place for a key that has not signed yet.
        let present = || self.signatures.iter().filter(|(_, hex)| !hex.is_empty()).map(|(id, _)| id);
        let (mut good, mut bad) = (BTreeSet::new(), None);
        for (id, key) in present().filter_map(|id| keys.get_key_value(id)) {
            if self.is_signed(id, key) {
                good.insert(key);
            } else {
                bad = Some(key);
            }
        }
        if good.len() as u64 >= u64::from(threshold) {
            return Ok(());
        }
        let file = self.file.clone();
        Err(match (bad, present().next()) {
            (Some(key), _) => TrustError::BadSignature { file, key: key.fingerprint() },
            (None, None) => TrustError::Unsigned { file },
            (None, Some(id)) if good.is_empty() => TrustError::UnknownKey { file, key_id: id.clone() },
            (None, Some(_)) => TrustError::TooFewSignatures { file, found: good.len(), needed: threshold },
        })
    }

    /// Reads the signed part as a file of this `kind`.
    pub(super) fn read<T: DeserializeOwned>(&self, kind: Kind) -> Result<(Header, T), TrustError> {
        #[derive(Deserialize)]
        struct Fields {
            version: NonZeroU64,
            expires: Timestamp,
        }

        let spec = self.signed["spec_version"].as_str().unwrap_or_default();
        match spec.split_once('.').and_then(|(major, _)| major.parse::<u64>().ok()) {
            Some(1) => {}
            Some(2..) => return Err(TrustError::NewerSpec { file: self.file.clone(), version: spec.into() }),
            _ => return Err(TrustError::malformed(&self.file, "its `spec_version` is not 1.x")),
        }
        // One key serves several roles, so only this stops a file from standing in for another kind.
        if self.signed["_type"] != kind.name() {
            return Err(TrustError::malformed(&self.file, format_args!("its `_type` is not `{}`", kind.name())));
        }
        let malformed = |error| TrustError::malformed(&self.file, error);
        let Fields { version, expires } = Fields::deserialize(&self.signed).map_err(malformed)?;
        Ok((Header { version: version.get(), expires }, T::deserialize(&self.signed).map_err(malformed)?))
    }
}
