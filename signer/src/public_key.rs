//! The public half of a key.

use std::{fmt, str::FromStr};

use ed25519_dalek::{Signature, VerifyingKey};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use ssh_key::{HashAlg, public::Ed25519PublicKey};

/// An Ed25519 public key, written as OpenSSH's `ssh-ed25519 AAAA...` line without a comment.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PublicKey([u8; 32]);

/// Text that is not an Ed25519 public key. It is not quoted, as it may be a private key given by mistake.
#[derive(Debug, thiserror::Error)]
#[error("not an Ed25519 public key: {0}\nhint: `jib key show` prints one, as `ssh-ed25519 AAAA...`")]
pub struct PublicKeyError(String);

impl PublicKey {
    /// `SHA256:...`, as `ssh-keygen -l` prints it.
    pub fn fingerprint(&self) -> String {
        self.to_ssh().fingerprint(HashAlg::Sha256).to_string()
    }

    /// Refuses what is not on the curve, and the weak keys for which anyone can sign.
    pub(crate) fn from_bytes(bytes: [u8; 32]) -> Option<Self> {
        VerifyingKey::from_bytes(&bytes).is_ok_and(|key| !key.is_weak()).then_some(Self(bytes))
    }

    pub(crate) fn of(key: &ed25519_dalek::SigningKey) -> Self {
        Self(key.verifying_key().to_bytes())
    }

    pub(crate) fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    pub(crate) fn verifies(&self, message: &[u8], signature: &[u8]) -> bool {
        let verify = || VerifyingKey::from_bytes(&self.0)?.verify_strict(message, &Signature::from_slice(signature)?);
        verify().is_ok()
    }

    fn to_ssh(&self) -> ssh_key::PublicKey {
        Ed25519PublicKey(self.0).into()
    }
}

impl fmt::Display for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_ssh().to_string())
    }
}

impl fmt::Debug for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for PublicKey {
    type Err = PublicKeyError;

    fn from_str(text: &str) -> Result<Self, PublicKeyError> {
        let line = text.trim_start_matches('\u{feff}').split_whitespace().take(2).collect::<Vec<_>>().join(" ");
        let key = ssh_key::PublicKey::from_openssh(&line).map_err(|error| PublicKeyError(error.to_string()))?;
        let point =
            key.key_data().ed25519().ok_or_else(|| PublicKeyError(format!("its type is {}", key.algorithm())))?;
        Self::from_bytes(point.0).ok_or_else(|| PublicKeyError("it is not a usable point of the curve".into()))
    }
}

impl Serialize for PublicKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for PublicKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
