//! Checking SSH signatures (OpenSSH's SSHSIG format), which packages and manifest lists carry.

use ssh_key::SshSig;

use crate::PublicKey;

/// Why an SSH signature was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SignatureError {
    #[error("the signature is not a readable SSH signature: {0}")]
    Malformed(String),
    #[error("the signature was made by a key of type {0}; only Ed25519 keys are accepted")]
    Unsupported(String),
    #[error("the signature was made for the namespace `{found}`, not `{expected}`\nhint: sign with `-n {expected}`")]
    Namespace { expected: String, found: String },
    #[error("bad signature: the content is not what the key {} signed", .0.fingerprint())]
    Bad(PublicKey),
}

/// Checks `armored` over `message`, and returns the key that made it. Whether to trust that key is the caller's choice.
pub fn verify_signature(namespace: &str, message: &[u8], armored: &[u8]) -> Result<PublicKey, SignatureError> {
    let malformed = |error: ssh_key::Error| SignatureError::Malformed(error.to_string());
    let signature = SshSig::from_pem(armored.trim_ascii()).map_err(malformed)?;
    let (Some(point), ssh_key::Algorithm::Ed25519) = (signature.public_key().ed25519(), signature.algorithm()) else {
        return Err(SignatureError::Unsupported(signature.public_key().algorithm().to_string()));
    };
    // Neither field is covered by the signature, so any other value would be a change that nothing notices.
    if signature.version() != SshSig::VERSION || !signature.reserved().is_empty() {
        return Err(SignatureError::Malformed("its version or reserved field is not OpenSSH's".into()));
    }
    if signature.namespace() != namespace {
        let found = signature.namespace().chars().take(80).collect();
        return Err(SignatureError::Namespace { expected: namespace.into(), found });
    }
    let key =
        PublicKey::from_bytes(point.0).ok_or_else(|| SignatureError::Malformed("its key is not usable".into()))?;
    let data = SshSig::signed_data(namespace, signature.hash_alg(), message).map_err(malformed)?;
    if key.verifies(&data, signature.signature_bytes()) { Ok(key) } else { Err(SignatureError::Bad(key)) }
}
