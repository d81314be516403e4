//! `jib key rotate`.

use std::fs;

use jibyard_signer::verify_signature;

use crate::{
    support::{Run, Sandbox},
    trust::{Hosted, files_in, fingerprint_of, load_key, publish},
    tuf_client::python_tuf,
};

fn rotate(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[&["key", "rotate", "--repo", "public"], args].concat())
}

fn new_keys(sandbox: &Sandbox, names: &[&str]) {
    names.iter().for_each(|name| drop(sandbox.jib(&["key", "new", name]).succeeds()));
}

/// The archive is whole, and both an old client and a new one read it.
#[track_caller]
fn assert_sound(hosted: &Hosted) {
    hosted.maintainer.jib(&["verify", "public"]).succeeds();
    assert_readable(hosted);
}

#[track_caller]
fn assert_readable(hosted: &Hosted) {
    hosted.search().succeeds();
    Sandbox::new().jib(&["search", "--repo", &hosted.server.url(), "--trust", &hosted.fingerprint]).succeeds();
}

#[test]
fn clients_follow_a_rotation_and_then_refuse_the_retired_key() {
    let hosted = Hosted::added();
    let (maintainer, old) = (&hosted.maintainer, load_key(&hosted.maintainer, "publish"));
    let current = format!("{}@2", hosted.fingerprint);
    assert!(rotate(maintainer, &[]).succeeds().stdout.contains(&current));
    assert_sound(&hosted);
    assert_eq!(load_key(maintainer, "retired/publish").public(), old.public());
    assert!(maintainer.jib(&["verify", "public"]).stdout.contains(&current));
    let log = maintainer.jib(&["log", "--repo", "public"]).succeeds().stdout;
    assert!(log.contains(&format!("retired the key {}", old.public().fingerprint())), "{log}");

    let manifest = String::from_utf8(maintainer.read("public/signature.manifest")).unwrap();
    let sum = manifest.lines().find_map(|line| line.strip_prefix("sha256sum: ")).unwrap();
    let signature = &manifest[manifest.find("-----BEGIN").unwrap()..manifest.rfind("-----").unwrap() + 5];
    assert_eq!(
        &verify_signature("jib", sum.as_bytes(), signature.as_bytes()).unwrap(),
        load_key(maintainer, "publish").public()
    );

    assert_eq!(fingerprint_of(publish(maintainer, "beta", &[])), current);
    publish(maintainer, "gamma", &["--key", "home/keys/retired/publish"]).exits(2).says("publishing keys");
    let live = hosted.trusted();
    hosted.release(&live, 9, live.expires(), &old);
    hosted.search().exits(1).says("retired key");
}

#[test]
fn a_dry_run_writes_no_file_and_no_key() {
    let maintainer = Hosted::new().maintainer;
    let before = files_in(maintainer.path(""));
    assert!(rotate(&maintainer, &["--dry-run"]).succeeds().stdout.contains("would retire"));
    rotate(&maintainer, &["--role", "root", "--dry-run"]).succeeds();
    assert_eq!(files_in(maintainer.path("")), before);
}

#[test]
fn publishing_needs_no_root_key_and_rotating_does() {
    let hosted = Hosted::added();
    let maintainer = &hosted.maintainer;
    fs::rename(maintainer.path("home/keys/root"), maintainer.path("safe")).unwrap();
    publish(maintainer, "beta", &[]).succeeds();
    let keys = files_in(maintainer.path("home/keys"));
    rotate(maintainer, &[]).exits(2).says("root keys");
    assert_eq!(files_in(maintainer.path("home/keys")), keys);
    rotate(maintainer, &["--role", "root", "--root-key", "safe"]).succeeds();
    rotate(maintainer, &[]).succeeds();
    assert_sound(&hosted);
    fs::remove_file(maintainer.path("home/keys/root")).unwrap();
    rotate(maintainer, &["--root-key", "safe"]).exits(2).says("root keys");
}

#[test]
fn the_root_key_alone_replaces_a_lost_publishing_key() {
    let hosted = Hosted::added();
    let maintainer = &hosted.maintainer;
    fs::rename(maintainer.path("home/keys/root"), maintainer.path("safe")).unwrap();
    fs::remove_dir_all(maintainer.path("home")).unwrap();
    rotate(maintainer, &["--key", "safe"]).succeeds();
    assert_sound(&hosted);
    publish(maintainer, "beta", &[]).succeeds();
}

#[test]
fn a_key_that_serves_as_both_is_replaced_role_by_role() {
    let sandbox = Sandbox::new();
    new_keys(&sandbox, &["both"]);
    publish(&sandbox, "alpha", &["--key", "both"]).succeeds();
    rotate(&sandbox, &["--key", "both"]).succeeds().says("is still a root key");
    rotate(&sandbox, &["--key", "both", "--role", "root"]).succeeds();
    rotate(&sandbox, &[]).succeeds();
    publish(&sandbox, "beta", &[]).succeeds();
    sandbox.jib(&["verify", "public"]).succeeds();
}

#[test]
fn another_archive_still_finds_a_retired_default_key() {
    let maintainer = Hosted::new().maintainer;
    publish(&maintainer, "alpha", &["--repo", "other"]).succeeds();
    rotate(&maintainer, &[]).succeeds();
    publish(&maintainer, "beta", &["--repo", "other"]).succeeds();
    maintainer.jib(&["key", "rotate", "--repo", "other"]).succeeds();
    for repo in ["public", "other"] {
        publish(&maintainer, "gamma", &["--repo", repo]).succeeds();
    }
}

#[test]
fn thresholds_hold_for_both_roles() {
    let hosted = Hosted::added();
    let maintainer = &hosted.maintainer;
    new_keys(maintainer, &["a", "b", "c", "r"]);
    rotate(maintainer, &["--threshold", "2"]).exits(2).says("threshold cannot be 2");
    rotate(maintainer, &["--new-key", "a.pub"]).exits(2).says("new publishing keys");
    rotate(maintainer, &["--new-key", "a", "--new-key", "b", "--new-key", "c.pub", "--threshold", "2"]).succeeds();
    publish(maintainer, "beta", &["--key", "a", "--key", "a"]).exits(2).says("needs 2");
    publish(maintainer, "beta", &["--key", "a", "--key", "c"]).succeeds();

    let with_two = |args: &[&str]| rotate(maintainer, &[&["--key", "b", "--key", "c"], args].concat());
    with_two(&["--role", "root", "--add-key", "r", "--threshold", "2"]).succeeds();
    with_two(&["--remove-key", "a.pub"]).exits(2).says("needs 2 of the archive's root keys");
    with_two(&["--remove-key", "r.pub", "--root-key", "r"]).exits(2).says("is not one of");
    with_two(&["--remove-key", "a.pub", "--root-key", "r"]).succeeds();
    assert_sound(&hosted);
    let keys = maintainer.jib(&["key", "show", "--repo", "public", "--json"]).succeeds().json();
    let roles: Vec<_> =
        keys.iter().map(|key| format!("{} {}", key["Role"].as_str().unwrap(), key["Threshold"])).collect();
    assert_eq!(roles, ["root 2", "root 2", "publishing 2", "publishing 2"]);
}

/// Rotates, then takes back every write from the last root on, and the files in `also`.
fn rotate_until_last_root(hosted: &Hosted, also: &[&str]) {
    let maintainer = &hosted.maintainer;
    let before = files_in(maintainer.path(""));
    rotate(maintainer, &[]).succeeds();
    fs::remove_file(maintainer.path(format!("public/trust/{}.root.json", hosted.trusted().root().version()))).unwrap();
    fs::rename(maintainer.path("home/keys/publish"), maintainer.path("home/keys/publish-2")).unwrap();
    fs::remove_dir_all(maintainer.path("home/keys/retired")).unwrap();
    let is_restored = |path: &str| path.starts_with("home/") || path.ends_with(".manifest") || also.contains(&path);
    before.iter().filter(|(path, _)| is_restored(path)).for_each(|(path, bytes)| maintainer.write(path, bytes));
    let journal = r#"{"format":1,"founding":false,"everything":false,"pool":[],"derived":["signature.manifest"]}"#;
    maintainer.write("public/.pending", journal);
}

#[test]
fn an_interrupted_rotation_strands_nobody_and_a_rerun_finishes() {
    for (is_lost, undone) in [(false, &[][..]), (true, &[]), (true, &["public/trust/timestamp.json"])] {
        let hosted = Hosted::added();
        let old = load_key(&hosted.maintainer, "publish");
        if is_lost {
            fs::remove_file(hosted.maintainer.path("home/keys/publish")).unwrap();
        }
        rotate_until_last_root(&hosted, undone);
        assert_readable(&hosted);
        rotate(&hosted.maintainer, &[]).succeeds();
        assert_sound(&hosted);
        assert!(hosted.trusted().retired_keys().contains(old.public()));
        assert_eq!(
            hosted.trusted().root().publishing_role().keys,
            [load_key(&hosted.maintainer, "publish").public().clone()]
        );
    }
}

#[test]
fn a_publish_after_an_interrupted_rotation_mends_the_archive_and_warns() {
    let hosted = Hosted::added();
    rotate_until_last_root(&hosted, &[]);
    publish(&hosted.maintainer, "beta", &[]).succeeds().says("old keys are still valid");
    assert_sound(&hosted);
}

#[test]
#[ignore = "needs python3 with python-tuf"]
fn python_tuf_follows_publishing_and_root_rotations() {
    let hosted = Hosted::new();
    let maintainer = &hosted.maintainer;
    let root = || python_tuf(&hosted).succeeds().json()[0]["root"].clone();
    assert_eq!(root(), 1);
    new_keys(maintainer, &["home/keys/a"]);
    for (args, version) in
        [(&[][..], 2), (&["--role", "root"], 3), (&["--add-key", "home/keys/a", "--threshold", "2"], 4)]
    {
        rotate(maintainer, args).succeeds();
        assert_eq!(root(), version);
    }
    let retired = load_key(maintainer, "publish");
    fs::remove_file(maintainer.path("home/keys/publish")).unwrap();
    rotate(maintainer, &["--new-key", "home/keys/a", "--threshold", "1"]).succeeds();
    publish(maintainer, "beta", &[]).succeeds();
    assert_eq!(root(), 6);
    let live = hosted.trusted();
    hosted.release(&live, 99, live.expires(), &retired);
    python_tuf(&hosted).exits(1).says("UnsignedMetadataError");
}
