//! Installing, listing and uninstalling.

use std::{collections::BTreeMap, fs, os::unix::fs::symlink, path::PathBuf};

use crate::support::{Run, Sandbox, server::Server};

/// Writes the source folder `src/NAME-VERSION`, whose commands each print the name and version.
pub(crate) fn source(sandbox: &Sandbox, name: &str, version: &str, more: &str, commands: &[&str]) -> String {
    let folder = format!("src/{name}-{version}");
    sandbox.write(format!("{folder}/_jib/META.info"), format!("Name: {name}\nVersion: {version}\n{more}\n"));
    sandbox.write(format!("{folder}/README"), "text\n");
    for command in commands {
        sandbox.write(format!("{folder}/bin/{command}"), format!("#!/bin/sh\necho {name} {version}\n"));
    }
    folder
}

/// `jib`, with the prefix `p`.
pub(crate) fn jib(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[args, &["--prefix", "p"]].concat())
}

pub(crate) fn publish(sandbox: &Sandbox) {
    sandbox.jib(&["publish", "src", "--repo", "repo"]).succeeds();
}

/// What a command of the prefix prints in a clean environment.
pub(crate) fn output(sandbox: &Sandbox, command: &str) -> String {
    Run::of(sandbox.command(sandbox.path("p/bin").join(command)).env_clear()).succeeds().stdout.trim().to_owned()
}

pub(crate) fn installed(sandbox: &Sandbox) -> Vec<String> {
    let label =
        |it: &serde_json::Value| format!("{} {}", it["Name"].as_str().unwrap(), it["Version"].as_str().unwrap());
    jib(sandbox, &["list", "--json"]).succeeds().json().iter().map(label).collect()
}

/// Every path in the prefix, with its content or target.
pub(crate) fn snapshot(sandbox: &Sandbox) -> BTreeMap<PathBuf, String> {
    let entries = walkdir::WalkDir::new(sandbox.path("p")).into_iter().flatten().map(walkdir::DirEntry::into_path);
    let content = |path: &PathBuf| match path.read_link() {
        Ok(target) => target.display().to_string(),
        Err(_) => fs::read_to_string(path).unwrap_or_default(),
    };
    entries.map(|path| (path.clone(), content(&path))).collect()
}

/// Publishes `from`, and installs `specs` over HTTP.
fn install_over_http(sandbox: &Sandbox, from: &str, specs: &[&str]) {
    sandbox.jib(&["publish", from, "--repo", "repo"]).succeeds();
    let server = Server::start(sandbox.path("repo"));
    let trust = format!("sha256:{}", jibyard_meta::Digest::of(&sandbox.read("repo/trust/1.root.json")));
    jib(sandbox, &[&["install", "--repo", &server.url(), "--trust", &trust], specs].concat()).succeeds();
}

#[test]
#[ignore = "needs perl, python3 and node"]
fn the_examples_install_over_http_run_and_leave_nothing() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("p")).unwrap();
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
    install_over_http(&sandbox, examples, &["sh-wordreport", "c-roman"]);
    jib(&sandbox, &["install", "js-dotchart", "--repo", "repo"]).succeeds();
    assert_eq!(installed(&sandbox).len(), 9);
    sandbox.write("text", "tack tack gybe\n");
    assert_eq!(sandbox.shell("p/bin/roman 14").succeeds().stdout.trim(), "XIV");
    for script in
        ["p/bin/wordfreq text | p/bin/barchart", "p/bin/wordfreq text | p/bin/dotchart", "p/bin/wordreport text"]
    {
        assert!(sandbox.shell(script).succeeds().stdout.contains("tack"), "{script}");
    }
    assert!(sandbox.path("p/share/man/man1/wordfreq.1").is_file());
    jib(&sandbox, &["list", "--verify"]).succeeds();
    jib(&sandbox, &["uninstall", "sh-wordreport", "c-roman", "js-dotchart", "--autoremove"]).succeeds();
    assert_eq!(fs::read_dir(sandbox.path("p")).unwrap().count(), 0);
}

#[test]
fn a_command_finds_its_dependencies_in_a_clean_environment() {
    let sandbox = Sandbox::new();
    source(&sandbox, "lib", "1", "Language: perl", &["helper"]);
    sandbox.write("src/lib-1/lib/words", "from the library\n");
    source(&sandbox, "app", "1", "Depends: [lib]", &[]);
    sandbox.write("src/app-1/bin/app", "#!/bin/sh\nhelper; cat \"$PERL5LIB/words\"\n");
    install_over_http(&sandbox, "src", &["app"]);
    assert_eq!(output(&sandbox, "app"), "lib 1\nfrom the library");
    jib(&sandbox, &["uninstall", "lib"]).exits(1).says("app 1 needs `lib`");
    jib(&sandbox, &["uninstall", "app", "--autoremove"]).succeeds();
    assert!(!sandbox.path("p").exists());
}

#[test]
fn shell_characters_in_a_prefix_stay_text() {
    let (sandbox, prefix) = (Sandbox::new(), "it's $(a) \"b\"");
    let lib = source(&sandbox, "lib", "1", "", &["helper"]);
    let app = source(&sandbox, "app", "1", "Depends: [lib]", &["app"]);
    sandbox.jib(&["install", &app, &lib, "--prefix", prefix]).succeeds();
    assert_eq!(Run::of(&mut sandbox.command(sandbox.path(prefix).join("bin/app"))).succeeds().stdout, "app 1\n");
}

#[test]
fn versions_stand_side_by_side_and_one_is_active() {
    let sandbox = Sandbox::new();
    for version in ["1.10", "1.9"] {
        jib(&sandbox, &["install", &source(&sandbox, "tool", version, "", &["tool"])]).succeeds();
    }
    assert_eq!(output(&sandbox, "tool"), "tool 1.10");
    jib(&sandbox, &["alternatives", "--pin", "tool == 1.9"]).succeeds();
    jib(&sandbox, &["install", &source(&sandbox, "tool", "2", "", &["tool", "extra"])]).succeeds();
    assert_eq!(output(&sandbox, "tool"), "tool 1.9");
    jib(&sandbox, &["alternatives", "--unpin", "tool"]).succeeds();
    assert_eq!(output(&sandbox, "extra"), "tool 2");
    jib(&sandbox, &["uninstall", "tool == 2"]).succeeds();
    assert_eq!(output(&sandbox, "tool"), "tool 1.10");
    assert!(!sandbox.path("p/bin/extra").is_symlink());
}

#[test]
fn two_packages_share_a_command_only_if_one_replaces_the_other() {
    let sandbox = Sandbox::new();
    jib(&sandbox, &["install", &source(&sandbox, "old", "1", "", &["x"])]).succeeds();
    let before = snapshot(&sandbox);
    jib(&sandbox, &["install", &source(&sandbox, "rival", "1", "", &["x"])]).exits(2).says("both have bin/x");
    assert_eq!(snapshot(&sandbox), before);
    jib(&sandbox, &["install", &source(&sandbox, "new", "1", "Replaces: [old]", &["x"])]).succeeds();
    assert_eq!(output(&sandbox, "x"), "new 1");
    jib(&sandbox, &["uninstall", "new"]).succeeds();
    assert_eq!(output(&sandbox, "x"), "old 1");

    jib(&sandbox, &["install", &source(&sandbox, "user", "1", "Depends: [old]", &[])]).succeeds();
    let heir = "Replaces: [old]\nConflicts: [old]";
    jib(&sandbox, &["install", &source(&sandbox, "heir", "1", heir, &["x"])]).exits(1).says("user 1 needs `old`");
    jib(&sandbox, &["install", &source(&sandbox, "heir", "2", &format!("{heir}\nProvides: [old]"), &["x"])]).succeeds();
    assert_eq!(installed(&sandbox), ["heir 2", "user 1"]);
}

#[test]
fn what_is_not_ours_is_neither_overwritten_nor_removed() {
    let sandbox = Sandbox::new();
    let tool = source(&sandbox, "tool", "1", "", &["a", "b"]);
    sandbox.write("elsewhere/b", "mine");
    fs::create_dir(sandbox.path("p")).unwrap();
    symlink("../elsewhere", sandbox.path("p/bin")).unwrap();
    let before = snapshot(&sandbox);
    jib(&sandbox, &["install", &tool]).exits(2).says("was not made by jib");
    assert_eq!(snapshot(&sandbox), before);
    fs::rename(sandbox.path("p/bin/b"), sandbox.path("saved")).unwrap();
    jib(&sandbox, &["install", &tool]).succeeds();
    assert_eq!(output(&sandbox, "a"), "tool 1");
    fs::rename(sandbox.path("saved"), sandbox.path("p/bin/b")).unwrap();
    jib(&sandbox, &["uninstall", "tool"]).succeeds();
    assert_eq!((snapshot(&sandbox), sandbox.read("p/bin/b")), (before, b"mine".to_vec()));
}

#[test]
fn verify_names_changed_files_and_a_dry_run_changes_nothing() {
    let sandbox = Sandbox::new();
    let tool = source(&sandbox, "tool", "1", "", &["tool"]);
    assert_eq!(jib(&sandbox, &["install", &tool, "--dry-run"]).succeeds().stdout, "would install tool 1 (local)\n");
    assert!(!sandbox.path("p").exists());
    jib(&sandbox, &["install", &tool]).succeeds();
    jib(&sandbox, &["uninstall", "tool", "--dry-run"]).succeeds();
    jib(&sandbox, &["list", "--verify"]).succeeds();
    assert!(jib(&sandbox, &["list", "--files"]).stdout.contains("tool-1-local/README"));
    sandbox.write("p/packages/tool-1-local/README", "test\n");
    fs::remove_file(sandbox.path("p/bin/tool")).unwrap();
    let found = jib(&sandbox, &["list", "--verify"]).exits(1).stdout;
    assert_eq!(found.lines().map(|line| &line[..7]).collect::<Vec<_>>(), ["changed", "missing"]);
    sandbox.write(format!("{tool}/README"), "other\n");
    jib(&sandbox, &["install", &tool]).exits(2).says("different content");
}

#[test]
fn a_later_prefix_supplies_dependencies_and_is_not_written() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["install", &source(&sandbox, "lib", "1", "", &["helper"]), "--prefix", "base"]).succeeds();
    let app = source(&sandbox, "app", "1", "Depends: [lib]", &[]);
    sandbox.write("src/app-1/bin/app", "#!/bin/sh\nhelper\n");
    sandbox.jib(&["install", &app, "--prefix", "p", "--prefix", "base"]).succeeds();
    sandbox.jib(&["uninstall", "lib", "--prefix", "p", "--prefix", "base"]).exits(1);
    jib(&sandbox, &["install", &source(&sandbox, "other", "1", "", &[])]).succeeds();
    assert_eq!(installed(&sandbox), ["app 1", "other 1"]);
    assert_eq!(output(&sandbox, "app"), "lib 1");
}

#[test]
fn upgrade_keeps_the_authority_and_what_a_dependent_needs() {
    let sandbox = Sandbox::new();
    source(&sandbox, "lib", "1", "", &["helper"]);
    for (name, depends) in [("loose", "lib"), ("strict", "lib < 2")] {
        let folder = source(&sandbox, name, "1", &format!("Depends: ['{depends}']"), &[]);
        sandbox.write(format!("{folder}/bin/{name}"), "#!/bin/sh\nhelper\n");
    }
    source(&sandbox, "tool", "1", "", &["tool"]);
    publish(&sandbox);
    jib(&sandbox, &["install", "loose", "strict", "tool", "--repo", "repo"]).succeeds();
    source(&sandbox, "lib", "2", "", &["helper"]);
    source(&sandbox, "tool", "2", "", &["tool"]);
    source(&sandbox, "tool", "3", "Authority: some+OTHER", &["tool"]);
    source(&sandbox, "lib", "3", "Authority: some+OTHER", &["helper"]);
    publish(&sandbox);
    jib(&sandbox, &["upgrade", "tool", "--repo", "repo"]).succeeds();
    assert_eq!(installed(&sandbox), ["lib 1", "loose 1", "strict 1", "tool 2"]);
    jib(&sandbox, &["upgrade", "--repo", "repo"]).succeeds();
    assert_eq!([output(&sandbox, "loose"), output(&sandbox, "strict")], ["lib 2", "lib 1"]);
    jib(&sandbox, &["upgrade", "--repo", "repo"]).succeeds().says("nothing to upgrade");
    jib(&sandbox, &["uninstall", "strict", "--autoremove"]).succeeds();
    assert_eq!(installed(&sandbox), ["lib 2", "loose 1", "tool 2"]);
}

#[test]
fn a_frozen_prefix_is_read_and_repaired_and_a_newer_one_refused() {
    let sandbox = Sandbox::new();
    let frozen = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/prefix");
    Run::of(sandbox.command("cp").args(["-R", frozen, "p"])).succeeds();
    assert!(sandbox.path("p/packages/half-1-local").exists());
    assert_eq!(installed(&sandbox), ["app 1", "lib 1"]);
    assert!(!sandbox.path("p/packages/half-1-local").exists());
    assert_eq!(output(&sandbox, "app"), "app 1");
    jib(&sandbox, &["list", "--verify"]).succeeds();
    sandbox.write("p/.jib/installed.json", r#"{"format":2}"#);
    jib(&sandbox, &["uninstall", "app"]).exits(2).says("has format 2");
}

#[test]
fn one_upgrade_moves_all_that_can_move_and_says_what_is_held_back() {
    let sandbox = Sandbox::new();
    let first = [("app", ""), ("other", ""), ("old", ""), ("tool", ""), ("keep", "Depends: [lib < 2]")];
    for (name, more) in first.into_iter().chain([("lib", ""), ("picky", "Depends: [lib]")]) {
        source(&sandbox, name, "1", more, &[]);
    }
    publish(&sandbox);
    jib(&sandbox, &["install", "app", "other", "old", "tool", "keep", "picky", "--repo", "repo"]).succeeds();
    source(&sandbox, "app", "2", "Conflicts: [other < 2]", &[]);
    source(&sandbox, "other", "2", "", &[]);
    source(&sandbox, "tool", "1.5", "", &[]);
    source(&sandbox, "tool", "2", "Conflicts: [old]", &[]);
    source(&sandbox, "lib", "2", "", &[]);
    source(&sandbox, "picky", "2", "Depends: [lib]\nConflicts: [lib < 2]", &[]);
    publish(&sandbox);
    jib(&sandbox, &["upgrade", "app", "--repo", "repo"]).succeeds().says("app 2 conflicts with other 1");
    let run = jib(&sandbox, &["upgrade", "--repo", "repo"]).succeeds();
    run.says("held back: there is no plan for `tool == 2`").says("picky 2 conflicts with lib 1");
    assert_eq!(installed(&sandbox), ["app 2", "keep 1", "lib 1", "old 1", "other 2", "picky 1", "tool 1.5"]);
    jib(&sandbox, &["upgrade", "--repo", "repo"]).succeeds().says("nothing to upgrade");
}

#[test]
fn autoremove_takes_a_whole_cycle_unless_something_else_needs_it() {
    let sandbox = Sandbox::new();
    for (name, depends) in [("hen", "egg"), ("egg", "hen"), ("cook", "egg")] {
        source(&sandbox, name, "1", &format!("Depends: [{depends}]"), &[]);
    }
    publish(&sandbox);
    jib(&sandbox, &["install", "hen", "cook", "--repo", "repo"]).succeeds();
    jib(&sandbox, &["uninstall", "hen", "--autoremove"]).exits(1).says("egg 1 needs `hen`");
    jib(&sandbox, &["uninstall", "cook"]).succeeds();
    jib(&sandbox, &["uninstall", "hen", "--autoremove"]).succeeds();
    assert!(!sandbox.path("p").exists());
}
