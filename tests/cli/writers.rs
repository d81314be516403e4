//! The keys that a writer makes, and what it demands of an archive before it signs.

use std::{fs, os::unix::fs::PermissionsExt};

use jibyard_signer::{
    SigningKey,
    tuf::{self, Role},
};

use crate::{
    support::{Run, Sandbox},
    trust::{TIMESTAMP, files_in, fingerprint_of, load_key, publish},
};

fn founded() -> Sandbox {
    let sandbox = Sandbox::new();
    publish(&sandbox, "alpha", &[]).succeeds();
    sandbox
}

/// Publishes to the archive of `first` from a new machine that has only its publishing key.
fn publish_from_elsewhere(first: &Sandbox, name: &str) -> Run {
    let (repo, key) = (first.path("public"), first.path("home/keys/publish"));
    publish(&Sandbox::new(), name, &["--repo", repo.to_str().unwrap(), "--key", key.to_str().unwrap()])
}

#[test]
fn a_first_publish_makes_two_private_keys_outside_the_tree() {
    let sandbox = founded();
    for key in ["home/keys/root", "home/keys/publish"] {
        assert_eq!(fs::metadata(sandbox.path(key)).unwrap().permissions().mode() & 0o777, 0o600);
    }
    assert_ne!(load_key(&sandbox, "root").public(), load_key(&sandbox, "publish").public());
    let is_key = |bytes: &Vec<u8>| String::from_utf8_lossy(bytes).contains("PRIVATE KEY");
    assert!(!files_in(sandbox.path("public")).values().any(is_key));
}

#[test]
fn one_named_key_serves_as_both_with_a_warning() {
    let sandbox = Sandbox::new();
    SigningKey::generate("").unwrap().save(sandbox.path("key"), None).unwrap();
    publish(&sandbox, "alpha", &["--key", "key"]).succeeds().says("both the root key and the publishing key");
    assert!(!sandbox.path("home/keys").exists());
    sandbox.jib(&["verify", "public"]).succeeds();
}

#[test]
fn a_protected_key_signs_only_with_its_passphrase() {
    let sandbox = Sandbox::new();
    SigningKey::generate("").unwrap().save(sandbox.path("key"), Some("sesame")).unwrap();
    publish(&sandbox, "alpha", &["--key", "key"]).exits(2).says("JIB_PASSPHRASE");
    let args = ["publish", "alpha", "--repo", "public", "--key", "key"];
    Run::of(sandbox.jib_command(&args).env("JIB_PASSPHRASE", "barley")).exits(2).says("passphrase");
    assert!(!sandbox.path(TIMESTAMP).exists());
    Run::of(sandbox.jib_command(&args).env("JIB_PASSPHRASE", "sesame")).succeeds();
}

#[test]
fn a_second_machine_adds_with_the_publishing_key_alone() {
    let first = founded();
    assert_eq!(publish_from_elsewhere(&first, "beta").succeeds().json()[0]["Packages"], 2);
    assert_eq!(publish(&first, "gamma", &[]).succeeds().json()[0]["Packages"], 3);
    first.jib(&["verify", "public"]).succeeds();
}

#[test]
fn a_wrong_key_is_refused() {
    let sandbox = founded();
    let before = files_in(sandbox.path("public"));
    publish(&sandbox, "beta", &["--key", "home/keys/root"]).exits(2).says("publishing keys");
    assert_eq!(files_in(sandbox.path("public")), before);
}

/// Puts in place a first root that lists our publishing key beside that of a stranger.
fn swap_root(sandbox: &Sandbox) -> (SigningKey, tuf::File) {
    let (ours, stranger) = (load_key(sandbox, "publish"), SigningKey::generate("").unwrap());
    let both = Role { keys: vec![ours.public().clone(), stranger.public().clone()], threshold: 1 };
    let expires = "2999-01-01T00:00:00Z".parse().unwrap();
    let root = tuf::sign_root(1, &Role::single(stranger.public()), &both, expires, &[&stranger], None).unwrap();
    sandbox.write("public/trust/1.root.json", &root.bytes);
    (stranger, root)
}

#[test]
fn our_own_signatures_under_a_swapped_root_are_refused() {
    let sandbox = founded();
    swap_root(&sandbox);
    publish_from_elsewhere(&sandbox, "beta").exits(1).says("catalog of another archive");
}

#[test]
fn a_swapped_tree_that_lists_our_key_is_refused() {
    let sandbox = founded();
    let old_root = jibyard_meta::Digest::of(&sandbox.read("public/trust/1.root.json"));
    let (stranger, root) = swap_root(&sandbox);
    let objects = files_in(sandbox.path("public/catalog"));
    let head = objects.iter().find(|(name, _)| name.ends_with(".catalog.json")).unwrap().1;
    let new_root = jibyard_meta::Digest::of(&root.bytes);
    let head = str::from_utf8(head).unwrap().replace(&old_root.to_string(), &new_root.to_string());
    let target = tuf::Target { digest: jibyard_meta::Digest::of(head.as_bytes()), size: head.len() as u64 };
    sandbox.write(format!("public/catalog/{}.catalog.json", target.digest), head);
    let release = tuf::sign_release(2, target, "2999-01-01T00:00:00Z".parse().unwrap(), &[&stranger]).unwrap();
    for file in [release.targets, release.snapshot, release.timestamp] {
        sandbox.write(format!("public/trust/{}", file.name), file.bytes);
    }
    let before = files_in(sandbox.path("public"));
    publish(&sandbox, "beta", &[]).exits(1).says("unknown key");
    publish_from_elsewhere(&sandbox, "beta").exits(2).says("not last signed by your key");
    assert_eq!(files_in(sandbox.path("public")), before);
}

#[test]
fn a_rolled_back_tree_is_refused_until_its_pin_is_forgotten() {
    let sandbox = founded();
    sandbox.shell("cp -r public backup").succeeds();
    publish(&sandbox, "beta", &[]).succeeds();
    sandbox.shell("rm -r public; mv backup public").succeeds();
    publish(&sandbox, "gamma", &[]).exits(1).says("rolled back").says("jib remote forget");
    sandbox.jib(&["remote", "forget", "public"]).succeeds();
    publish(&sandbox, "gamma", &[]).succeeds();
}

#[test]
fn a_root_key_that_is_away_keeps_its_name() {
    let sandbox = founded();
    let public_half = sandbox.read("home/keys/root.pub");
    fs::rename(sandbox.path("home/keys/root"), sandbox.path("safe")).unwrap();
    let first = fingerprint_of(publish(&sandbox, "beta", &[]));
    assert_ne!(fingerprint_of(publish(&sandbox, "beta", &["--repo", "second"]).says("keys/root-2")), first);
    assert_eq!(sandbox.read("home/keys/root.pub"), public_half);
    assert!(!sandbox.path("home/keys/root").exists());
    assert!(!publish(&sandbox, "beta", &["--repo", "third"]).succeeds().stderr.contains("made the root key"));
}

#[test]
fn archives_founded_together_with_the_same_keys_have_different_fingerprints() {
    let sandbox = Sandbox::new();
    let found = |repo| crate::trust::fingerprint_of(publish(&sandbox, "alpha", &["--repo", repo, "--without", "site"]));
    assert_eq!(std::collections::HashSet::from(["a", "b", "c", "d"].map(found)).len(), 4);
}
