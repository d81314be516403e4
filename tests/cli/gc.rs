//! `jib gc`.

use std::{
    fs::File,
    time::{Duration, SystemTime},
};

use crate::{
    publish::{tree, verify},
    retention::{founded, jib},
    support::Sandbox,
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
