//! Writing metadata. The same inputs give the same bytes, whatever the order of keys and signers.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::Digest;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::{
    MAX_KEYS, MAX_ROOTS, Role, Root, Target, canonical,
    document::{Document, Kind},
    release::CATALOG,
};
use crate::{PublicKey, SigningKey};

const SPEC_VERSION: &str = "1.0.31";

/// A file to put in `trust/`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The files that vouch for one generation, in the order to write them. Writing `timestamp` commits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Release {
    pub targets: File,
    pub snapshot: File,
    pub timestamp: File,
}

/// Why metadata was not signed: no client would have accepted it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SignError {
    #[error(
        "a new root must be signed by {needed} of the keys of root {version}, and {found} of them are at hand\n\
         hint: name each root key with `--key`"
    )]
    TooFewSigners { version: u64, found: usize, needed: u32 },
    #[error(
        "the {role} role would have {keys} different keys, so its threshold cannot be {threshold}\n\
         hint: a threshold is from 1 to the number of keys; `--threshold` changes it"
    )]
    Threshold { role: &'static str, keys: usize, threshold: u32 },
    #[error("the {role} role has more than {MAX_KEYS} keys")]
    TooManyKeys { role: &'static str },
    #[error("a release needs from 1 to {most} signing keys, not {0}", most = 2 * MAX_KEYS)]
    Signers(usize),
    #[error("the next root is version {expected}, not {found}")]
    RootVersion { found: u64, expected: u64 },
    #[error("an archive can have no more than {MAX_ROOTS} roots")]
    TooManyRoots,
    #[error("versions start at 1")]
    VersionZero,
    #[error("metadata cannot expire at {0}, before 1970")]
    Expiry(Timestamp),
}

/// Signs root `version`, the successor of `previous`. `signers` must meet the root threshold of both; those that are
/// root keys of neither are left out.
pub fn sign_root(
    version: u64,
    root: &Role,
    publishing: &Role,
    expires: Timestamp,
    signers: &[&SigningKey],
    previous: Option<&Root>,
) -> Result<File, SignError> {
    sign_salted_root(version, [root, publishing], expires, signers, previous, None)
}

/// Signs the first root of an archive. `salt` sets its fingerprint apart from that of any other archive which is
/// founded with these keys in the same second.
pub fn sign_first_root(
    root: &SigningKey,
    publishing: &PublicKey,
    expires: Timestamp,
    salt: Option<&str>,
) -> Result<File, SignError> {
    sign_salted_root(1, [&Role::single(root.public()), &Role::single(publishing)], expires, &[root], None, salt)
}

fn sign_salted_root(
    version: u64,
    [root, publishing]: [&Role; 2],
    expires: Timestamp,
    signers: &[&SigningKey],
    previous: Option<&Root>,
    salt: Option<&str>,
) -> Result<File, SignError> {
    let expected = previous.map_or(1, |previous| previous.version() + 1);
    if version != expected {
        return Err(SignError::RootVersion { found: version, expected });
    }
    if version > MAX_ROOTS {
        return Err(SignError::TooManyRoots);
    }
    let online = role_entry("publishing", publishing)?;
    let keys = root.keys.iter().chain(&publishing.keys).map(|key| (key_id(key), key_entry(key)));
    let mut body = json!({
        "consistent_snapshot": true,
        "keys": keys.collect::<BTreeMap<_, _>>(),
        "roles": { "root": role_entry("root", root)?, "snapshot": online, "targets": online, "timestamp": online },
    });
    salt.into_iter().for_each(|salt| body["x-salt"] = salt.into());
    let mut signing = Vec::new();
    let earlier = previous.map(|previous| (previous.version(), previous.root_role()));
    for (version, role) in earlier.into_iter().chain([(version, root)]) {
        let at_hand = || signers.iter().map(|signer| signer.public());
        if !role.is_met_by(at_hand()) {
            return Err(SignError::TooFewSigners { version, found: role.count(at_hand()), needed: role.threshold });
        }
        signing.extend(signers.iter().filter(|signer| role.keys.contains(signer.public())));
    }
    sign(Kind::Root, version, expires, body, &signing)
}

/// Signs one generation with every one of `signers`: a rotation passes the old and the new keys. The three files
/// share `version`, which may skip numbers.
pub fn sign_release(
    version: u64,
    catalog: Target,
    expires: Timestamp,
    signers: &[&SigningKey],
) -> Result<Release, SignError> {
    if version == 0 {
        return Err(SignError::VersionZero);
    }
    if !(1..=2 * MAX_KEYS).contains(&signers.len()) {
        return Err(SignError::Signers(signers.len()));
    }
    let sign = |kind, body| sign(kind, version, expires, body, signers);
    let link = |file: &File| json!({ "hashes": { "sha256": Digest::of(&file.bytes) }, "length": file.bytes.len(), "version": version });
    let target = json!({ "hashes": { "sha256": catalog.digest }, "length": catalog.size });
    let targets = sign(Kind::Targets, json!({ "targets": { CATALOG: target } }))?;
    let snapshot = sign(Kind::Snapshot, json!({ "meta": { "targets.json": link(&targets) } }))?;
    let timestamp = sign(Kind::Timestamp, json!({ "meta": { "snapshot.json": link(&snapshot) } }))?;
    Ok(Release { targets, snapshot, timestamp })
}

fn sign(
    kind: Kind,
    version: u64,
    expires: Timestamp,
    mut body: Value,
    signers: &[&SigningKey],
) -> Result<File, SignError> {
    if expires < Timestamp::UNIX_EPOCH {
        return Err(SignError::Expiry(expires));
    }
    body["_type"] = kind.name().into();
    body["spec_version"] = SPEC_VERSION.into();
    body["version"] = version.into();
    body["expires"] = format!("{expires:.0}").into();
    Ok(File { name: kind.file(version), bytes: envelope(&body, signers) })
}

pub(super) fn envelope(signed: &Value, signers: &[&SigningKey]) -> Vec<u8> {
    let message = canonical::encode(signed);
    let signature = |key: &SigningKey| base16ct::lower::encode_string(&key.sign_raw(message.as_bytes()));
    Document::encode(signed, &signers.iter().map(|key| (key_id(key.public()), signature(key))).collect()).into_bytes()
}

fn role_entry(name: &'static str, role: &Role) -> Result<Value, SignError> {
    let ids: BTreeSet<_> = role.keys.iter().map(key_id).collect();
    if ids.len() > MAX_KEYS {
        return Err(SignError::TooManyKeys { role: name });
    }
    if !(1..=ids.len() as u64).contains(&role.threshold.into()) {
        return Err(SignError::Threshold { role: name, keys: ids.len(), threshold: role.threshold });
    }
    Ok(json!({ "keyids": ids, "threshold": role.threshold }))
}

fn key_entry(key: &PublicKey) -> Value {
    let public = base16ct::lower::encode_string(key.as_bytes());
    json!({ "keytype": "ed25519", "keyval": { "public": public }, "scheme": "ed25519" })
}

pub(super) fn key_id(key: &PublicKey) -> String {
    canonical::key_id(&key_entry(key))
}
