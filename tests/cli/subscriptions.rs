//! Policies that archives publish.

use crate::{
    publish::column,
    support::{Run, Sandbox},
};

fn jib(sandbox: &Sandbox, line: &str) -> Run {
    sandbox.jib(&line.split(' ').collect::<Vec<_>>())
}

fn advise(sandbox: &Sandbox, policy: impl AsRef<[u8]>) -> Run {
    sandbox.write("advice.yaml", policy);
    jib(sandbox, "config policy=advice.yaml --repo repo")
}

/// The remote `main` has three versions of `lib`.
fn with_remote() -> Sandbox {
    let sandbox = Sandbox::new();
    for version in 1..=3 {
        sandbox.package(&format!("sources/{version}"), &format!("Name: lib\nVersion: {version}\n"));
    }
    jib(&sandbox, "publish sources --repo repo --without site").succeeds();
    jib(&sandbox, "remote add main repo").succeeds();
    sandbox
}

fn chosen(sandbox: &Sandbox) -> String {
    column(&jib(sandbox, "resolve lib --json").succeeds().json(), "Version")[0].to_owned()
}

#[test]
fn a_policy_holds_from_subscribing_until_unsubscribing() {
    let sandbox = with_remote();
    jib(&sandbox, "remote subscribe main").exits(1).says("publishes no policy");
    advise(&sandbox, "forbid: [lib > 2]").succeeds();
    assert_eq!(chosen(&sandbox), "3");

    jib(&sandbox, "remote subscribe main").succeeds();
    assert_eq!(chosen(&sandbox), "2");
    assert_eq!(jib(&sandbox, "remote list --json").json()[0]["Subscribed"], true);
    jib(&sandbox, "resolve lib==3").exits(1).says("subscriptions/main.yaml:1");

    jib(&sandbox, "remote unsubscribe main").succeeds();
    assert_eq!(chosen(&sandbox), "3");
}

#[test]
fn a_change_holds_for_the_very_command_that_learns_of_it() {
    let sandbox = with_remote();
    advise(&sandbox, "forbid: [lib > 2]").succeeds();
    jib(&sandbox, "remote subscribe main").succeeds();

    advise(&sandbox, "forbid: [lib > 1]").succeeds();
    jib(&sandbox, "install lib --prefix p").succeeds().says("the policy of `main` has changed");
    assert!(sandbox.path("p/packages/lib-1-local").exists());

    advise(&sandbox, "pin: [lib == 2]").succeeds();
    jib(&sandbox, "upgrade --prefix p").succeeds();
    assert!(sandbox.path("p/packages/lib-2-local").exists());

    advise(&sandbox, "pin: [lib == 1]").succeeds();
    sandbox.package("app", "Name: app\nVersion: 1\nDepends: [lib]\n");
    jib(&sandbox, "get app").succeeds().says("lib 1");

    jib(&sandbox, "config policy= --repo repo").succeeds();
    jib(&sandbox, "resolve lib==3").succeeds().says("is withdrawn");
}

#[test]
fn the_user_overrules_it_and_it_goes_with_its_remote() {
    let sandbox = with_remote();
    advise(&sandbox, "forbid: [lib > 1]").succeeds();
    jib(&sandbox, "remote subscribe main").succeeds();
    sandbox.write("home/policy.yaml", "allow: [lib == 2]");
    assert_eq!(chosen(&sandbox), "2");

    jib(&sandbox, "remote remove main").succeeds();
    jib(&sandbox, "remote add main repo").succeeds();
    assert_eq!(chosen(&sandbox), "3");
}

#[test]
fn another_archive_at_the_address_cannot_change_it() {
    let sandbox = with_remote();
    advise(&sandbox, "forbid: [lib > 1]").succeeds();
    jib(&sandbox, "remote subscribe main").succeeds();

    sandbox.shell("rm -r repo").succeeds();
    let mut stranger = sandbox.jib_command(&["publish", "sources", "--repo", "repo", "--json"]);
    let report = Run::of(stranger.env("JIB_HOME", sandbox.path("stranger"))).succeeds().json();
    jib(&sandbox, "search lib").exits(1);
    jib(&sandbox, &format!("search lib --trust {}", report[0]["Fingerprint"].as_str().unwrap())).succeeds();

    assert_eq!(sandbox.read("home/subscriptions/main.yaml"), b"forbid: [lib > 1]\n");
}

#[test]
fn only_sound_rules_are_published_however_the_file_is_saved() {
    let sandbox = with_remote();
    advise(&sandbox, "prefer: a\nforbit: b").exits(2).says("advice.yaml:2");
    advise(&sandbox, "pin: [a == 1, a == 2]").exits(2).says("pins twice");
    advise(&sandbox, "probes: {pc: [pkg-config]}").exits(2).says("cannot have `probes`");
    advise(&sandbox, "provided: {bin-perl: 5.36}").exits(2).says("`provided`");

    let utf16 = "\u{feff}  forbid:\r\n    - lib\r\n  allow: a\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    advise(&sandbox, utf16.collect::<Vec<_>>()).succeeds();
    jib(&sandbox, "remote subscribe main").succeeds();
    assert_eq!(sandbox.read("home/subscriptions/main.yaml"), b"  forbid:\n    - lib\n  allow: a\n");
}
