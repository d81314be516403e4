//! Metadata that our own writer refuses to make.

use std::collections::BTreeMap;

use jibyard_meta::Digest;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::{write::key_id, *};
use crate::SigningKey;

type Files = BTreeMap<String, Vec<u8>>;

fn key(seed: u8) -> SigningKey {
    SigningKey::from_seed(&[seed; 32], "")
}

fn expires() -> Timestamp {
    "2030-01-01T00:00:00Z".parse().unwrap()
}

/// An archive whose root key is `key(0)`, and whose release is signed by `signers`.
fn archive(publishing: &Role, signers: &[&SigningKey]) -> Files {
    let root = sign_root(1, &Role::single(key(0).public()), publishing, expires(), &[&key(0)], None).unwrap();
    let release = sign_release(1, Target { digest: Digest::of(b""), size: 0 }, expires(), signers).unwrap();
    [root, release.targets, release.snapshot, release.timestamp].map(|file| (file.name, file.bytes)).into()
}

fn check(files: &Files) -> Result<Trusted, TrustError> {
    update(files, None, &mut State::default(), &Policy { now: Timestamp::UNIX_EPOCH, expiry: Expiry::Ignore })
}

fn parse(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes).unwrap()
}

#[test]
fn one_key_counted_twice_does_not_meet_a_threshold() {
    let (one, two) = (key(1), key(2));
    let role = Role { keys: vec![one.public().clone(), two.public().clone()], threshold: 2 };
    check(&archive(&role, &[&one, &two])).unwrap();

    // The root lists the one key under a second id as well.
    let mut files = archive(&role, &[&one]);
    let (id, mut root) = (key_id(one.public()), parse(&files["1.root.json"])["signed"].take());
    let mut entry = root["keys"][&id].clone();
    entry["x-owner"] = "again".into();
    let alias = canonical::key_id(&entry);
    root["keys"][&alias] = entry;
    root["roles"]["timestamp"]["keyids"] = json!([id, alias]);
    files.insert("1.root.json".into(), write::envelope(&root, &[&key(0)]));
    let mut timestamp = parse(&files[TIMESTAMP]);
    let signature = timestamp["signatures"][0]["sig"].clone();
    let mut signed_twice = |second: &str| {
        timestamp["signatures"] = json!([{ "keyid": id, "sig": signature }, { "keyid": second, "sig": signature }]);
        files.insert(TIMESTAMP.into(), timestamp.to_string().into_bytes());
        check(&files).unwrap_err()
    };
    let error = signed_twice(&alias);
    assert!(matches!(&error, TrustError::TooFewSignatures { file, found: 1, needed: 2 } if file == TIMESTAMP));
    assert!(signed_twice(&id).to_string().contains("two signatures under one key id"));
}

#[test]
fn a_key_id_must_be_the_hash_of_its_key() {
    let mut files = archive(&Role::single(key(1).public()), &[&key(1)]);
    let mut root = parse(&files["1.root.json"])["signed"].take();
    root["keys"][key_id(key(2).public())] = root["keys"][key_id(key(1).public())].clone();
    files.insert("1.root.json".into(), write::envelope(&root, &[&key(0)]));
    assert!(check(&files).unwrap_err().to_string().contains("is not the hash of its key"));
}

#[test]
fn a_root_must_be_signed_by_the_previous_root_and_by_itself() {
    let (old, publishing, new) = (key(0), key(1), key(2));
    let (role, new_role) = (Role::single(publishing.public()), Role::single(new.public()));
    let mut files = archive(&role, &[&publishing]);
    let first = check(&files).unwrap();
    let sign = |signers: &[&SigningKey]| sign_root(2, &new_role, &role, expires(), signers, Some(first.root()));
    assert!(matches!(sign(&[&new]), Err(SignError::TooFewSigners { version: 1, .. })));

    let second = sign(&[&old, &new]).unwrap();
    let signed = parse(&second.bytes)["signed"].take();
    for signers in [&[&new][..], &[&old], &[&publishing, &new]] {
        files.insert(second.name.clone(), write::envelope(&signed, signers));
        assert!(matches!(check(&files), Err(TrustError::UnknownKey { file, .. }) if file == second.name));
    }
    files.insert(second.name, second.bytes);
    assert_eq!(check(&files).unwrap().root().version(), 2);
}
