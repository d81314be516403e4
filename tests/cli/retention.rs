//! `jib yank`, `unyank`, `remove`, `log` and `rollback`, and `--dry-run` on all that changes an archive.

use std::fs;

use crate::{
    publish::{column, index, publish, state, verify},
    support::{Run, Sandbox},
};

/// Makes the package folder `src/NAME-VERSION`, with `more` metadata.
pub(crate) fn source(sandbox: &Sandbox, name: &str, version: &str, more: &str) {
    sandbox.package(&format!("src/{name}-{version}"), &format!("Name: {name}\nVersion: {version}\n{more}\n"));
}

/// Runs a command on `public`.
pub(crate) fn jib(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[args, &["--repo", "public"]].concat())
}

pub(crate) fn packages(sandbox: &Sandbox) -> Vec<String> {
    column(&index(sandbox, "index"), "Package").into_iter().map(str::to_owned).collect()
}

/// Two generations: `foo 1` and `bar 1`, then `foo 2` as well.
pub(crate) fn founded() -> Sandbox {
    let sandbox = Sandbox::new();
    source(&sandbox, "foo", "1", "");
    source(&sandbox, "bar", "1", "");
    publish(&sandbox, &["src"]).succeeds();
    source(&sandbox, "foo", "2", "");
    sandbox.write("src/foo-2/README.md", "The second foo.\n");
    publish(&sandbox, &["src"]).succeeds();
    sandbox
}

fn yanks(sandbox: &Sandbox) -> Vec<String> {
    let describe =
        |record: &serde_json::Value| Some(format!("{}: {}", record["Package"].as_str()?, record["Yanked"].as_str()?));
    index(sandbox, "index").iter().filter_map(describe).collect()
}

#[test]
fn a_yank_keeps_its_reason_until_it_is_undone() {
    let sandbox = founded();
    let before = index(&sandbox, "index");
    jib(&sandbox, &["yank", "foo == 2", "--reason", "eats files"]).succeeds();
    assert!(jib(&sandbox, &["yank", "foo == 2"]).succeeds().stdout.contains("nothing changed"));
    publish(&sandbox, &["src"]).succeeds().says("stays yanked");
    assert_eq!(yanks(&sandbox), ["foo-2-local: eats files"]);
    assert!(jib(&sandbox, &["show", "foo == 2"]).succeeds().stdout.contains("eats files"));
    verify(&sandbox);
    jib(&sandbox, &["yank", "bar", "--reason", "two\nlines"]).exits(2).says("one line");
    jib(&sandbox, &["unyank", "FOO"]).succeeds();
    assert_eq!(index(&sandbox, "index"), before);
}

#[test]
fn packages_are_selected_by_name_constraint_identity_or_authority() {
    let sandbox = founded();
    source(&sandbox, "foo", "3.0-b.1+2", "Authority: cpan:KANE");
    source(&sandbox, "foo", "4", "Authority: cpan:KANE");
    publish(&sandbox, &["src"]).succeeds();
    let chosen = |args: &[&str]| {
        jib(&sandbox, &[&["remove", "--dry-run", "--json"], args].concat()).succeeds().json()[0]["Removed"].clone()
    };
    for identity in packages(&sandbox) {
        assert_eq!(chosen(&[&identity]), serde_json::json!([identity]));
    }
    assert_eq!(
        chosen(&["foo < 2", "foo >= 4", "bar"]),
        serde_json::json!(["bar-1-local", "foo-1-local", "foo-4-cpan+KANE"])
    );
    assert_eq!(chosen(&["foo", "--authority", "local"]), serde_json::json!(["foo-1-local", "foo-2-local"]));
}

#[test]
fn one_spec_without_a_match_stops_the_whole_change() {
    let sandbox = founded();
    let before = state(&sandbox);
    for command in ["yank", "unyank", "remove"] {
        jib(&sandbox, &[command, "bar", "foo > 2"]).exits(1).says("published: foo-2-local");
        sandbox.jib(&[command, "bar", "--repo", "nowhere"]).exits(2).says("no archive");
    }
    assert_eq!(state(&sandbox), before);
    assert!(!sandbox.path("nowhere").exists());
}

#[test]
fn a_removed_identity_comes_back_only_with_the_same_content() {
    let sandbox = founded();
    jib(&sandbox, &["remove", "bar"]).succeeds();
    jib(&sandbox, &["search", "bar"]).exits(1);
    assert!(
        sandbox.path("public/pool/b/bar-1-local.jib").exists() && !sandbox.path("public/dists/module/bar.gz").exists()
    );
    sandbox.package("other", "Name: BAR\nVersion: 1.0\n");
    publish(&sandbox, &["other"]).exits(2).says("was once published with different content");
    jib(&sandbox, &["gc", "--grace", "0"]).succeeds();
    publish(&sandbox, &["other"]).exits(2).says("was once published with different content");
    publish(&sandbox, &["src"]).succeeds();
    assert_eq!(packages(&sandbox), ["bar-1-local", "foo-1-local", "foo-2-local"]);
    verify(&sandbox);
}

#[test]
fn the_log_tells_each_generation_newest_first() {
    let sandbox = founded();
    jib(&sandbox, &["yank", "bar"]).succeeds();
    jib(&sandbox, &["remove", "foo == 1"]).succeeds();
    jib(&sandbox, &["gc", "--grace", "0"]).succeeds();
    assert_eq!(
        column(&jib(&sandbox, &["log", "--json"]).succeeds().json(), "Action"),
        ["remove", "yank", "publish", "publish"]
    );
    let log = jib(&sandbox, &["log", "-n", "2"]).succeeds().stdout;
    let lines: Vec<_> = log.lines().collect();
    assert!(lines[0].starts_with("generation 4  ") && lines[0].ends_with("  remove  (2 packages)"), "{log}");
    assert_eq!((lines[1], lines[3], lines.len()), ("  removed foo-1-local", "  yanked bar-1-local", 4));
}

#[test]
fn a_rollback_is_a_higher_generation_with_the_earlier_packages_and_todays_settings() {
    let sandbox = founded();
    let show = || jib(&sandbox, &["show", "foo == 2"]).succeeds().stdout;
    let (second, shown) = (index(&sandbox, "index"), show());
    jib(&sandbox, &["remove", "foo == 2"]).succeeds();
    jib(&sandbox, &["yank", "bar"]).succeeds();
    source(&sandbox, "new", "1", "");
    publish(&sandbox, &["src/new-1", "--title", "Ours"]).succeeds();
    assert_eq!(jib(&sandbox, &["rollback", "2", "--json"]).succeeds().json()[0]["Generation"], 6);
    assert_eq!((index(&sandbox, "index"), show()), (second, shown));
    assert_eq!(jib(&sandbox, &["config", "title"]).stdout, "Ours\n");
    verify(&sandbox);
    jib(&sandbox, &["rollback"]).succeeds();
    assert_eq!(packages(&sandbox), ["bar-1-local", "foo-1-local", "new-1-local"]);
    assert_eq!(yanks(&sandbox), ["bar-1-local: no reason given"]);
}

#[test]
fn a_rollback_needs_a_generation_that_is_whole() {
    let sandbox = founded();
    jib(&sandbox, &["remove", "bar"]).succeeds();
    jib(&sandbox, &["rollback", "9"]).exits(2).says("no generation 9");
    sandbox.write("public/pool/b/bar-1-local.jib", "something else");
    jib(&sandbox, &["rollback"]).exits(1).says("bar-1-local.jib");
    fs::remove_file(sandbox.path("public/pool/b/bar-1-local.jib")).unwrap();
    jib(&sandbox, &["rollback"]).exits(2).says("no longer whole");
    jib(&sandbox, &["gc", "--grace", "0"]).succeeds();
    jib(&sandbox, &["rollback", "1"]).exits(2).says("no longer whole");
    verify(&sandbox);
}

#[test]
fn every_dry_run_leaves_the_tree_as_it_was_even_after_a_crash() {
    let sandbox = founded();
    jib(&sandbox, &["yank", "bar"]).succeeds();
    source(&sandbox, "new", "1", "");
    let commands = [
        "publish src",
        "yank foo",
        "unyank bar",
        "remove foo",
        "prune --keep 1",
        "rollback 1",
        "gc --grace 0",
        "config title=Ours",
        "refresh",
        "key rotate",
    ];
    for is_interrupted in [false, true] {
        if is_interrupted {
            sandbox.write("public/.pending", "");
        }
        let before = state(&sandbox);
        for command in commands {
            let run = jib(&sandbox, &command.split(' ').chain(["--dry-run"]).collect::<Vec<_>>()).succeeds();
            assert!(run.stdout.contains("would"), "{command}: {}", run.stdout);
            assert_eq!(state(&sandbox), before, "{command}");
        }
        jib(&sandbox, &["remove", "never", "--dry-run"]).exits(1);
        assert_eq!(state(&sandbox), before);
    }
}
