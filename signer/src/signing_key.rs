//! A private key in memory.

use std::{fmt, io, path::Path};

use ed25519_dalek::Signer;
use ssh_key::{
    Algorithm, HashAlg, LineEnding, PrivateKey, Signature, SshSig,
    getrandom::{self, SysRng},
    private::Ed25519Keypair,
};

use crate::{
    PublicKey,
    key_file::{self, KeyError, KeyFile},
};

/// An Ed25519 private key. Its `Debug` form shows only the public half.
#[derive(Clone)]
pub struct SigningKey {
    secret: ed25519_dalek::SigningKey,
    public: PublicKey,
    comment: String,
}

impl SigningKey {
    /// Makes a key from the system's random numbers. `comment` is kept in its files, on one line.
    pub fn generate(comment: &str) -> Result<Self, KeyError> {
        let mut seed = [0; 32];
        getrandom::fill(&mut seed).map_err(KeyError::failed)?;
        Ok(Self::from_seed(&seed, comment))
    }

    pub(crate) fn from_seed(seed: &[u8; 32], comment: &str) -> Self {
        let secret = ed25519_dalek::SigningKey::from_bytes(seed);
        Self { public: PublicKey::of(&secret), secret, comment: comment.replace(char::is_control, " ").trim().into() }
    }

    /// Reads an OpenSSH private key file. `passphrase` is called only if the key is encrypted.
    pub fn load(path: impl AsRef<Path>, passphrase: &dyn Fn() -> io::Result<String>) -> Result<Self, KeyError> {
        let path = path.as_ref();
        let KeyFile::Private(public, mut key) = KeyFile::read(path)? else {
            return Err(KeyError::PublicOnly { path: path.into() });
        };
        if key.is_encrypted() {
            let passphrase = passphrase().map_err(|source| KeyError::NoPassphrase { path: path.into(), source })?;
            *key = key.decrypt(passphrase).map_err(|_| match key.cipher() {
                ssh_key::Cipher::TdesCbc => {
                    KeyError::Unsupported { path: path.into(), found: "a key encrypted with 3DES".into() }
                }
                _ => KeyError::WrongPassphrase { path: path.into() },
            })?;
        }
        let comment = key.comment().as_str_lossy();
        let loaded = key.key_data().ed25519().map(|pair| Self::from_seed(pair.private.as_ref(), comment));
        loaded
            .filter(|loaded| loaded.public == public)
            .ok_or_else(|| KeyError::Damaged { path: path.into(), cause: "its two halves do not match".into() })
    }

    /// Writes the key to `path` with mode 0600, and its public half to `path.pub`. Fails if `path` exists.
    pub fn save(&self, path: impl AsRef<Path>, passphrase: Option<&str>) -> Result<(), KeyError> {
        let encode = || {
            let mut key = PrivateKey::new(Ed25519Keypair::from_seed(self.secret.as_bytes()).into(), &*self.comment)?;
            let public = key.public_key().to_openssh()? + "\n";
            if let Some(passphrase) = passphrase.filter(|passphrase| !passphrase.is_empty()) {
                key = key.encrypt(&mut SysRng, passphrase)?;
            }
            Ok::<_, ssh_key::Error>((key.to_openssh(LineEnding::LF)?, public))
        };
        let (private, public) = encode().map_err(KeyError::failed)?;
        key_file::write_pair(path.as_ref(), &private, &public)
    }

    /// The public half.
    pub fn public(&self) -> &PublicKey {
        &self.public
    }

    /// An armored SSH signature, byte for byte what `ssh-keygen -Y sign -n NAMESPACE` writes.
    pub fn sign(&self, namespace: &str, message: &[u8]) -> Result<String, KeyError> {
        let sign = || {
            let data = SshSig::signed_data(namespace, HashAlg::Sha512, message)?;
            let signature = Signature::new(Algorithm::Ed25519, self.sign_raw(&data))?;
            let key = ssh_key::public::Ed25519PublicKey::from(self.secret.verifying_key());
            SshSig::new(key.into(), namespace, HashAlg::Sha512, signature)?.to_pem(LineEnding::LF)
        };
        sign().map_err(KeyError::failed)
    }

    pub(crate) fn sign_raw(&self, message: &[u8]) -> [u8; 64] {
        self.secret.sign(message).to_bytes()
    }
}

impl fmt::Debug for SigningKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SigningKey").field("public", &self.public).finish_non_exhaustive()
    }
}
