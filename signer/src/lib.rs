//! Keys, package signatures and trust metadata for Jibyard.
//!
//! Keys are OpenSSH Ed25519 keys, and key files are the only files that this crate touches. A package carries an SSH
//! signature ([`SigningKey::sign`], [`verify_signature`]); an archive carries [`tuf`] metadata.

mod fingerprint;
mod key_file;
mod keyring;
mod public_key;
mod signature;
mod signing_key;
pub mod tuf;

pub use fingerprint::{Fingerprint, FingerprintError};
pub use key_file::KeyError;
pub use keyring::Keyring;
pub use public_key::{PublicKey, PublicKeyError};
pub use signature::{SignatureError, verify_signature};
pub use signing_key::SigningKey;
