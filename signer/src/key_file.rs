//! Key files on disk: telling what a file holds, and writing one safely.

use std::{
    fs::{DirBuilder, File, Permissions},
    io::{self, Write},
    os::unix::fs::{DirBuilderExt, PermissionsExt},
    path::{Path, PathBuf},
};

use jibyard_meta::read_at_most;

use crate::PublicKey;

/// An Ed25519 key file has about 400 bytes, the largest RSA key about 13,000.
const MAX_KEY_FILE: u64 = 1 << 20;
const BEGIN: &str = "-----BEGIN OPENSSH PRIVATE KEY-----";
const END: &str = "-----END OPENSSH PRIVATE KEY-----";

/// Why a key could not be made, read, saved or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum KeyError {
    #[error("there is no key file `{path}`\nhint: check the path, or make a key with `jib key new`")]
    NotFound { path: PathBuf },
    #[error("cannot read the key `{path}`: {source}")]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write the key `{path}`: {source}")]
    Write { path: PathBuf, source: io::Error },
    #[error("`{path}` already exists, and a key never overwrites a file\nhint: choose another name")]
    Exists { path: PathBuf },
    #[error("`{path}` holds {found}, not an OpenSSH Ed25519 key\nhint: make one with `jib key new`")]
    Unsupported { path: PathBuf, found: String },
    #[error("`{path}` is a public key, which cannot sign\nhint: name the private key, usually the file without `.pub`")]
    PublicOnly { path: PathBuf },
    #[error("the key `{path}` is damaged: {cause}\nhint: copy the whole file again, with its BEGIN and END lines")]
    Damaged { path: PathBuf, cause: String },
    #[error("the key `{path}` needs a passphrase: {source}")]
    NoPassphrase { path: PathBuf, source: io::Error },
    #[error("wrong passphrase for the key `{path}`")]
    WrongPassphrase { path: PathBuf },
    #[error("a key operation failed: {0}")]
    Failed(String),
}

impl KeyError {
    pub(crate) fn failed(cause: impl ToString) -> Self {
        Self::Failed(cause.to_string())
    }
}

/// What a key file holds. The public half of an encrypted key is in the clear.
pub(crate) enum KeyFile {
    Private(PublicKey, Box<ssh_key::PrivateKey>),
    Public(PublicKey),
}

impl KeyFile {
    pub(crate) fn read(path: &Path) -> Result<Self, KeyError> {
        match File::open(path).and_then(|file| read_at_most(file, MAX_KEY_FILE)) {
            Ok(bytes) => Self::parse(path, &bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Err(KeyError::NotFound { path: path.into() }),
            Err(source) => Err(KeyError::Read { path: path.into(), source }),
        }
    }

    pub(crate) fn parse(path: &Path, bytes: &[u8]) -> Result<Self, KeyError> {
        let unsupported = |found: &str| KeyError::Unsupported { path: path.into(), found: found.into() };
        let damaged = |cause: String| KeyError::Damaged { path: path.into(), cause };
        let text = String::from_utf8_lossy(bytes);
        let text = text.trim_start_matches('\u{feff}').trim();
        let checked = |data: &ssh_key::public::KeyData| match data.ed25519() {
            Some(key) => PublicKey::from_bytes(key.0).ok_or_else(|| damaged("it is not a usable Ed25519 key".into())),
            None => Err(unsupported(&format!("a key of type {}", data.algorithm()))),
        };
        if let Some((_, rest)) = text.split_once(BEGIN) {
            let (body, _) = rest.split_once(END).ok_or_else(|| damaged("its END line is missing".into()))?;
            let key = ssh_key::PrivateKey::from_openssh(rewrapped(body)).map_err(|error| damaged(error.to_string()))?;
            Ok(Self::Private(checked(key.public_key().key_data())?, Box::new(key)))
        } else if text.lines().filter(|line| line.trim_start().starts_with("ssh-")).count() > 1 {
            Err(unsupported("a list of keys"))
        } else if let Ok(key) = ssh_key::PublicKey::from_openssh(text) {
            Ok(Self::Public(checked(key.key_data())?))
        } else {
            Err(unsupported(&describe(text)))
        }
    }
}

impl PublicKey {
    /// Reads a `.pub` file, or the public half of a private key file, which needs no passphrase.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, KeyError> {
        let (KeyFile::Private(key, _) | KeyFile::Public(key)) = KeyFile::read(path.as_ref())?;
        Ok(key)
    }

    /// The public half, if `bytes` hold an OpenSSH Ed25519 private key, encrypted or not.
    pub fn of_private_file(bytes: &[u8]) -> Option<Self> {
        match KeyFile::parse(Path::new(""), bytes) {
            Ok(KeyFile::Private(key, _)) => Some(key),
            _ => None,
        }
    }
}

/// Restores OpenSSH's layout, which pasting into a CI secret or an indented file loses and the parser demands.
fn rewrapped(body: &str) -> String {
    let mut text = String::from(BEGIN);
    for (index, digit) in body.split("\\n").flat_map(str::chars).filter(|c| !c.is_whitespace()).enumerate() {
        if index % 70 == 0 {
            text.push('\n');
        }
        text.push(digit);
    }
    text + "\n" + END + "\n"
}

/// Names the format of a file that is not ours, without quoting what may be a secret.
fn describe(text: &str) -> String {
    let label = text.split_once("-----BEGIN ").and_then(|(_, rest)| rest.split_once("-----")).map(|(label, _)| label);
    match label {
        Some(label) if label.starts_with("PGP") => "an OpenPGP block".into(),
        Some(label) if label.len() < 40 => format!("a PEM block ({label})"),
        _ if text.starts_with("PuTTY-User-Key-File") => "a PuTTY key".into(),
        _ if text.is_empty() => "nothing".into(),
        _ => "data of an unknown kind".into(),
    }
}

/// Writes `path` and `path.pub`. Each appears whole or not at all, so that a racing reader never meets half a key.
pub(crate) fn write_pair(path: &Path, private: &str, public: &str) -> Result<(), KeyError> {
    let public_path = path.with_added_extension("pub");
    // A public half whose private key was taken offline may be replaced; any other file may not.
    if public_path.exists() && !matches!(KeyFile::read(&public_path), Ok(KeyFile::Public(_))) {
        return Err(KeyError::Exists { path: public_path });
    }
    let failed = |source| KeyError::Write { path: path.into(), source };
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    DirBuilder::new().recursive(true).mode(0o700).create(folder).map_err(failed)?;
    let staged = |text: &str, mode| {
        let mut file = tempfile::Builder::new().permissions(Permissions::from_mode(mode)).tempfile_in(folder)?;
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all().map(|()| file)
    };
    let (private, public) = (staged(private, 0o600).map_err(failed)?, staged(public, 0o644).map_err(failed)?);
    private.persist_noclobber(path).map_err(|refusal| match refusal.error.kind() {
        io::ErrorKind::AlreadyExists => KeyError::Exists { path: path.into() },
        _ => failed(refusal.error),
    })?;
    public.persist(&public_path).map_err(|refusal| KeyError::Write { path: public_path, source: refusal.error })?;
    File::open(folder).and_then(|folder| folder.sync_all()).map_err(failed)
}
