//! `--lock` and `--locked`.

use crate::support::{Run, Sandbox};

const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen");

fn publish(sandbox: &Sandbox, name: &str, version: &str, more: &str) {
    sandbox.package(name, &format!("Name: {name}\nVersion: {version}\n{more}"));
    sandbox.jib(&["publish", name, "--repo", "public"]).succeeds();
}

fn jib(sandbox: &Sandbox, words: &str) -> Run {
    sandbox.jib(&words.split(' ').chain(["--repo", "public"]).collect::<Vec<_>>())
}

fn packages(run: Run) -> Vec<String> {
    run.succeeds().json().iter().map(|record| record["Package"].as_str().unwrap().to_owned()).collect()
}

/// `app` and `base`, locked in `jib.lock`.
fn locked() -> Sandbox {
    let sandbox = Sandbox::new();
    publish(&sandbox, "base", "1", "");
    publish(&sandbox, "app", "1", "Depends: [base]\n");
    jib(&sandbox, "resolve app --lock jib.lock").succeeds();
    sandbox
}

#[test]
fn a_lock_outlives_releases_and_yanks() {
    let sandbox = locked();
    let text = sandbox.read("jib.lock");
    jib(&sandbox, "resolve app --lock again.lock").succeeds();
    assert_eq!(sandbox.read("again.lock"), text);
    publish(&sandbox, "base", "2", "");
    jib(&sandbox, "yank base==1").succeeds();
    assert_eq!(packages(jib(&sandbox, "resolve app --json")), ["base-2-local", "app-1-local"]);
    for words in ["resolve --locked --json", "resolve app --locked --lock again.lock --json"] {
        assert_eq!(packages(jib(&sandbox, words)), ["base-1-local", "app-1-local"]);
    }
    assert_eq!(sandbox.read("jib.lock"), text);
}

#[test]
fn what_the_lock_does_not_cover_is_refused() {
    let sandbox = locked();
    publish(&sandbox, "other", "1", "");
    publish(&sandbox, "base", "2", "");
    jib(&sandbox, "resolve other --locked").exits(1).says("is not in the lock");
    jib(&sandbox, "resolve base>=2 --locked").exits(1).says("is not the locked 1");
    jib(&sandbox, "remove base==1").succeeds();
    jib(&sandbox, "resolve --locked").exits(1).says("`base 1 (local)` is locked, but");
}

#[test]
fn a_changed_hash_is_refused() {
    let other = Sandbox::new();
    other.write("jib.lock", locked().read("jib.lock"));
    publish(&other, "base", "1", "");
    publish(&other, "app", "1", "Depends: [base]\nDescription: not the same\n");
    jib(&other, "resolve --locked").exits(1).says("`app-1-local` is not the file that was locked");
}

#[test]
fn only_a_lock_is_read_or_replaced() {
    let sandbox = locked();
    sandbox.write("notes", "mine");
    jib(&sandbox, "resolve app --lock notes").exits(2).says("`notes` is not a lock file");
    assert_eq!(sandbox.read("notes"), b"mine");
    sandbox.write("newer", r#"{"format": 2}"#);
    jib(&sandbox, "resolve --locked --lock newer").exits(2).says("upgrade jib");
    jib(&sandbox, "resolve --locked --lock absent").exits(2).says("cannot read the lock file `absent`");
}

#[test]
fn the_frozen_lock_is_repeated() {
    let (lock, archive) = (format!("{FROZEN}/state/jib.lock"), format!("{FROZEN}/archive"));
    let run = Sandbox::new().jib(&["resolve", "--locked", "--lock", &lock, "--repo", &archive, "--json"]);
    assert_eq!(packages(run), ["p5-Foo-Bar-1.10-cpan+KANE", "tally-1-local"]);
}

#[test]
fn a_lock_from_a_used_prefix_fills_an_empty_one() {
    let sandbox = Sandbox::new();
    publish(&sandbox, "tool", "1", "");
    publish(&sandbox, "base", "1", "Build-Depends: [tool]\nBuild: cp -R lib \"$JIB_OUT\"\n");
    publish(&sandbox, "app", "1", "Depends: [base]\n");
    jib(&sandbox, "install base --prefix used").succeeds();
    publish(&sandbox, "base", "2", "");
    jib(&sandbox, "install app --prefix used --lock jib.lock --dry-run").succeeds();
    assert!(!sandbox.path("jib.lock").exists());
    jib(&sandbox, "install app --prefix used --lock jib.lock").succeeds();
    jib(&sandbox, "yank base==1").succeeds();
    jib(&sandbox, "install --locked --prefix empty").succeeds();
    let listed = |prefix| packages(sandbox.jib(&["list", "--json", "--prefix", prefix]));
    assert!(listed("empty").contains(&"base-1-local".to_owned()));
    assert_eq!(listed("empty"), listed("used"));
}
