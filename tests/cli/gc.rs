//! `jib gc`.

use std::{
    fs::File,
    time::{Duration, SystemTime},
};

use jibyard_signer::tuf;

use crate::{
    publish::{tree, verify},
    retention::{founded, jib, source},
    support::{Run, Sandbox},
};

const BAR: &str = "pool/b/bar-1-local.jib";

/// Makes every file below `folder` 30 days old.
fn age(sandbox: &Sandbox, folder: &str) {
    let time = SystemTime::now() - Duration::from_secs(30 * 24 * 60 * 60);
    for path in tree(sandbox, folder).keys() {
        File::open(sandbox.path(folder).join(path)).unwrap().set_modified(time).unwrap();
    }
}

fn gc(sandbox: &Sandbox, args: &[&str]) -> Vec<String> {
    let deleted = jib(sandbox, &[&["gc", "--json"], args].concat()).succeeds().json();
    serde_json::from_value(deleted[0]["Paths"].clone()).unwrap()
}

/// Asserts that a client which fetched this timestamp can still read all that it leads to.
fn still_serves(sandbox: &Sandbox, timestamp: &[u8]) {
    let client = Sandbox::new();
    tree(sandbox, "public")
        .keys()
        .for_each(|path| client.write(format!("public/{path}"), sandbox.read(format!("public/{path}"))));
    client.write("public/trust/timestamp.json", timestamp);
    assert_eq!(jib(&client, &["search", "--json"]).succeeds().json().len(), 3);
    assert!(client.path("public").join(BAR).exists());
}

#[test]
fn grace_runs_from_when_a_generation_was_replaced() {
    let sandbox = founded();
    assert_eq!(gc(&sandbox, &[]), [""; 0]);
    let timestamp = sandbox.read("public/trust/timestamp.json");
    age(&sandbox, "public");
    jib(&sandbox, &["remove", "bar"]).succeeds();
    assert!(gc(&sandbox, &[]).contains(&"trust/1.targets.json".into()));
    still_serves(&sandbox, &timestamp);
    age(&sandbox, "public");
    assert_eq!(gc(&sandbox, &["--grace", "60d"]), [""; 0]);
    assert!(gc(&sandbox, &[]).contains(&BAR.into()));
    assert!(!sandbox.path("public/pool/b").exists());
    verify(&sandbox);
}

#[test]
fn grace_runs_from_the_commit_even_if_an_earlier_attempt_wrote_the_catalog() {
    let sandbox = founded();
    let timestamp = sandbox.read("public/trust/timestamp.json");
    age(&sandbox, "public");
    jib(&sandbox, &["remove", "bar"]).succeeds();
    age(&sandbox, "public/catalog");
    gc(&sandbox, &[]);
    still_serves(&sandbox, &timestamp);
}

#[test]
fn only_our_files_go_as_the_dry_run_said_and_no_key_is_needed() {
    let sandbox = founded();
    jib(&sandbox, &["remove", "bar"]).succeeds();
    jib(&sandbox, &["key", "rotate"]).succeeds();
    let misplaced = format!("catalog/zz/{}", "0".repeat(64));
    let foreign = [
        "CNAME",
        ".git/HEAD",
        "pool/b/theirs.jib",
        "dists/old.gz",
        "catalog/notes.json",
        "trust/01.targets.json",
        &misplaced,
    ];
    foreign.iter().for_each(|path| sandbox.write(format!("public/{path}"), "theirs"));
    std::fs::remove_dir_all(sandbox.path("home")).unwrap();
    let (mut expected, planned) = (tree(&sandbox, "public"), gc(&sandbox, &["--grace", "0", "--dry-run"]));
    assert_eq!(gc(&sandbox, &["--grace", "0"]), planned);
    expected.retain(|path, _| !planned.contains(path));
    assert_eq!(tree(&sandbox, "public"), expected);
    assert!(foreign.iter().all(|path| expected.contains_key(*path)) && !expected.contains_key(BAR));
    assert_eq!(gc(&sandbox, &["--grace", "0"]), [""; 0]);
    verify(&sandbox);
}

#[test]
fn a_damaged_catalog_stops_it_before_anything_goes() {
    let sandbox = founded();
    for path in tree(&sandbox, "public/catalog").keys().filter(|path| !path.ends_with(".json")) {
        sandbox.write(format!("public/catalog/{path}"), "damaged");
    }
    let before = tree(&sandbox, "public");
    jib(&sandbox, &["gc", "--grace", "0"]).exits(1);
    assert_eq!(tree(&sandbox, "public"), before);
}

/// Gives each file of `folder` a time in the future, in the order in which a copy of its folders would write them.
fn as_if_just_copied(sandbox: &Sandbox, folder: &str, is_reversed: bool) {
    let mut paths: Vec<_> = tree(sandbox, folder).into_keys().collect();
    if is_reversed {
        paths.reverse();
    }
    for (index, path) in paths.iter().enumerate() {
        let time = SystemTime::now() + Duration::from_secs(3600 + index as u64);
        File::open(sandbox.path(folder).join(path)).unwrap().set_modified(time).unwrap();
    }
}

const ONE_SECOND: [&str; 2] = ["--grace", "1s"];

fn let_a_second_pass() {
    std::thread::sleep(Duration::from_millis(1100));
}

#[test]
fn a_fresh_copy_is_aged_by_the_signed_history() {
    for is_reversed in [false, true] {
        let sandbox = founded();
        jib(&sandbox, &["remove", "bar"]).succeeds();
        let_a_second_pass();
        as_if_just_copied(&sandbox, "public", is_reversed);

        assert_eq!(gc(&sandbox, &[]), [""; 0]);
        let everything = gc(&sandbox, &["--grace", "0", "--dry-run"]);
        assert!(everything.contains(&BAR.into()));
        assert_eq!(gc(&sandbox, &ONE_SECOND), everything);
        verify(&sandbox);
    }
}

#[test]
fn an_old_source_date_epoch_does_not_shorten_the_grace_of_a_copy() {
    let yesterday = jiff::Timestamp::now().as_second() - 86_400;
    for time in [315_532_800, yesterday] {
        let sandbox = founded();
        let mut remove = sandbox.jib_command(&["remove", "bar", "--repo", "public"]);
        Run::of(remove.env("SOURCE_DATE_EPOCH", time.to_string())).succeeds();
        as_if_just_copied(&sandbox, "public", false);
        assert_eq!(gc(&sandbox, &["--grace", "1h"]), [""; 0]);
    }
}

#[test]
fn a_mirrors_grace_counts_from_its_own_sync() {
    let sandbox = Sandbox::new();
    source(&sandbox, "bar", "1", "");
    sandbox.jib(&["publish", "src", "--repo", "origin"]).succeeds();
    sandbox.jib(&["mirror", "origin", "public"]).succeeds();
    sandbox.jib(&["remove", "bar", "--repo", "origin"]).succeeds();
    let_a_second_pass();

    let before = tree(&sandbox, "public");
    sandbox.jib(&["mirror", "origin", "public"]).succeeds();
    // However slow this machine is, the sync is then less than a second ago.
    for path in tree(&sandbox, "public").keys().filter(|path| !before.contains_key(*path)) {
        let file = File::open(sandbox.path("public").join(path)).unwrap();
        file.set_modified(SystemTime::now() + Duration::from_secs(3600)).unwrap();
    }
    assert_eq!(gc(&sandbox, &ONE_SECOND), [""; 0]);
}

#[test]
fn an_archive_that_a_later_version_has_extended_is_refused() {
    for (key, entry, what) in [
        ("settings", "\"quota\":1", "the setting `quota`"),
        ("outputs", "\"apt\":\"1\"", "the output `apt`"),
        ("tables", "\"channels\":{\"level\":0,\"node\":\"NODE\"}", "the table `channels`"),
    ] {
        let sandbox = founded();
        extend_head(&sandbox, key, entry);
        let before = tree(&sandbox, "public");
        jib(&sandbox, &["gc", "--grace", "0"]).exits(2).says(what).says("upgrade jib");
        jib(&sandbox, &["remove", "bar"]).exits(2).says(what);
        assert_eq!(tree(&sandbox, "public"), before);
    }
}

/// Signs the head of generation 2 again, with one more `entry` in its object `key`.
fn extend_head(sandbox: &Sandbox, key: &str, entry: &str) {
    let heads = tree(sandbox, "public/catalog").into_keys().filter(|path| path.ends_with(".json"));
    let mut heads = heads.map(|path| String::from_utf8(sandbox.read(format!("public/catalog/{path}"))).unwrap());
    let head = heads.find(|head| head.contains("\"generation\":2")).unwrap();
    let entry = entry.replace("NODE", &format!("{} 1", "0".repeat(64)));
    let head = head.replace(&format!("\"{key}\":{{"), &format!("\"{key}\":{{{entry},"));

    let target = tuf::Target { digest: jibyard_meta::Digest::of(head.as_bytes()), size: head.len() as u64 };
    sandbox.write(format!("public/catalog/{}.catalog.json", target.digest), head);
    let expires = "2999-01-01T00:00:00Z".parse().unwrap();
    let release = tuf::sign_release(3, target, expires, &[&crate::trust::load_key(sandbox, "publish")]).unwrap();
    for file in [release.targets, release.snapshot, release.timestamp] {
        sandbox.write(format!("public/trust/{}", file.name), file.bytes);
    }
}
