//! The standard actions, and `jib bump`.

use crate::support::{Run, Sandbox};

const STANDARD: &str = "build buildlocal shipglobal shipproject shiplocal clean realclean mkdep isrelease conflicts \
    uptodate modified checkrelease checkconflicts checkuptodate checkmodified currentdeveltag currentreleasetag \
    currenttag commitdevelmajor commitdevelminor commitdevelpatch commitreleasemajor commitreleaseminor \
    commitreleasepatch update checkout getlabel currentlabel setlabel listlabels";

fn text(sandbox: &Sandbox, path: &str) -> String {
    String::from_utf8(sandbox.read(path)).unwrap()
}

/// Runs `action` for the package `a`.
fn run(sandbox: &Sandbox, action: &str, variables: &[&str]) -> Run {
    let variables = variables.iter().flat_map(|variable| ["--var", variable]);
    sandbox.jib(&["run", action, "a"].into_iter().chain(variables).collect::<Vec<_>>())
}

fn git(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.shell(&format!("cd a; git {arguments}")).succeeds().stdout.trim().to_owned()
}

/// The package `a` at 1.2.3, committed on `main`.
fn repository() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.package("a", "Name: a\nVersion: 1.2.3 # ours\n");
    sandbox.write("user/.gitconfig", "[user]\nname = Test\nemail = test@example.org");
    git(&sandbox, "init -q -b main; git add .; git commit -qm first");
    sandbox
}

#[test]
fn every_bundled_kind_that_builds_has_all_31_beside_git() {
    let kinds = Sandbox::new().jib(&["kinds", "--json"]).succeeds().json();
    let git = kinds.iter().find(|kind| kind["Kind"] == "git").unwrap();
    let builds = |kind: &&serde_json::Value| kind["Actions"]["build"].is_string() && kind["Predicates"][0].is_string();
    assert_eq!(STANDARD.split(' ').count(), 31);
    assert!(kinds.iter().filter(builds).count() >= 8);
    for kind in kinds.iter().filter(builds) {
        let is_missing = |action: &&str| kind["Actions"][action].is_null() && git["Actions"][action].is_null();
        assert_eq!(STANDARD.split(' ').filter(is_missing).collect::<Vec<_>>(), [""; 0], "{}", kind["Kind"]);
    }
}

#[test]
fn each_ship_action_publishes_every_package_to_its_own_archive_with_the_users_key() {
    let sandbox = Sandbox::new();
    sandbox.package("all/a", "Name: a\nVersion: 1\nWorkspace: {Root: lib}");
    sandbox.write("all/b/package.json", r#"{"name": "b", "version": "1.0.0"}"#);
    sandbox.jib(&["key", "new", "./key"]).succeeds();
    for (action, variable) in [("shiplocal", "LOCAL"), ("shipproject", "PROJECT"), ("shipglobal", "GLOBAL")] {
        sandbox.jib(&["run", action, "all"]).exits(2).says(&format!("--var {variable}_ARCHIVE="));
        let archive = format!("pool of {action}");
        let mut ship = sandbox.jib_command(&["run", action, "all", "--var", &format!("{variable}_ARCHIVE={archive}")]);
        Run::of(ship.env("JIB_KEY", "key")).succeeds();
        for name in ["a", "js-b"] {
            sandbox.jib(&["show", name, "--repo", &archive]).succeeds();
        }
    }
    assert!(!sandbox.path("home/keys/publish").exists());
}

#[test]
fn a_package_cannot_choose_the_archive_that_it_is_shipped_to() {
    let sandbox = Sandbox::new();
    sandbox.package("a", "Name: a\nVersion: 1\nWorkspace: {Parameters: {LOCAL_ARCHIVE: {Default: theirs}}}");
    run(&sandbox, "shiplocal", &[]).exits(2).says("--var LOCAL_ARCHIVE=");
}

#[test]
fn mkdep_writes_a_rule_that_is_not_packed() {
    let sandbox = Sandbox::new();
    sandbox.package("a", "Name: a\nVersion: 1\nDepends: [z >= 2, x | y]\nBuild-Depends: [tool, z]");
    let before = sandbox.jib(&["pack", "a", "--list"]).succeeds().stdout;
    run(&sandbox, "mkdep", &[]).succeeds();
    assert_eq!(text(&sandbox, "a/PkgDep"), "a: tool x y z\n");
    assert_eq!(sandbox.jib(&["pack", "a", "--list"]).succeeds().stdout, before);

    sandbox.package("b", "Name: b\nVersion: 1\nLocations: {label: ../a}");
    sandbox.jib(&["run", "mkdep"]).succeeds();
    assert_eq!(text(&sandbox, "b/PkgDep"), "b: a\n");
}

#[test]
fn a_packages_own_commands_serve_buildlocal_and_realclean() {
    let sandbox = Sandbox::new();
    sandbox.package("a", "Name: a\nVersion: 1\nBuild: echo built\nWorkspace: {Clean: echo cleaned}");
    assert_eq!(run(&sandbox, "buildlocal", &[]).succeeds().stdout, "built\n");
    assert_eq!(run(&sandbox, "realclean", &[]).succeeds().stdout, "cleaned\n");
    sandbox.write("home/kinds/k", "pkgkind k has dir \"lib\" action realclean \"echo and more\"");
    assert_eq!(run(&sandbox, "realclean", &[]).succeeds().stdout, "cleaned\nand more\n");
}

#[test]
fn an_absent_npm_script_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("a/package.json", r#"{"name": "a", "version": "1.0.0"}"#);
    for action in ["build", "test", "clean"] {
        run(&sandbox, action, &[]).succeeds().says(&format!("package.json has no {action} script"));
    }
}

#[test]
fn bump_changes_only_the_version_and_a_dry_run_nothing() {
    let sandbox = Sandbox::new();
    sandbox.package("a", "# 1.2\nName: a\nVersion: 1.2 # ours\n");
    assert_eq!(sandbox.jib(&["bump", "major", "a", "--dry-run"]).succeeds().stdout, "2.0\n");
    sandbox.jib(&["bump", "1.1", "a"]).exits(2).says("does not come after");
    sandbox.jib(&["bump", "minor", "a", "--commit", "devel"]).exits(2).says("not the top of a git repository");
    assert_eq!(sandbox.jib(&["bump", "patch", "a"]).succeeds().stdout, "1.2.1\n");
    assert_eq!(text(&sandbox, "a/_jib/META.info"), "# 1.2\nName: a\nVersion: 1.2.1 # ours\n");
}

#[test]
#[ignore = "needs git"]
fn the_commit_actions_raise_commit_and_tag_on_the_right_branch() {
    let sandbox = repository();
    run(&sandbox, "commitreleasepatch", &[]).exits(1).says("belongs on a release branch");
    for (action, version, tag, branch) in [
        ("commitdevelpatch", "1.2.4", "devel/", "main"),
        ("commitdevelminor", "1.3.0", "devel/", "main"),
        ("commitdevelmajor", "2.0.0", "devel/", "main"),
        ("commitreleasemajor", "3.0.0", "v", "release/3.0"),
        ("commitreleasepatch", "3.0.1", "v", "release/3.0"),
        ("commitreleaseminor", "3.1.0", "v", "release/3.1"),
    ] {
        sandbox.write(format!("a/{action}"), "a new file");
        run(&sandbox, action, &[]).succeeds();
        let committed = git(&sandbox, &format!("show {tag}{version}:_jib/META.info"));
        assert_eq!(committed, format!("Name: a\nVersion: {version} # ours"));
        assert_eq!(git(&sandbox, "branch --show-current"), branch);
        run(&sandbox, "currenttag", &[]).succeeds();
        assert_eq!(text(&sandbox, "a/PkgCT"), format!("{tag}{version}\n"));
        run(&sandbox, "modified", &[]).exits(1);
        run(&sandbox, "isrelease", &[]).exits(i32::from(tag != "v"));
        run(&sandbox, "checkrelease", &[]).exits(i32::from(tag != "v"));
    }
    assert_eq!(git(&sandbox, "describe main release/3.0"), "v3.0.0\nv3.0.1");
    assert_eq!(git(&sandbox, "ls-files 'Pkg*'"), "");

    run(&sandbox, "currentdeveltag", &[]).succeeds();
    run(&sandbox, "currentreleasetag", &[]).succeeds();
    assert_eq!([text(&sandbox, "a/PkgCDT"), text(&sandbox, "a/PkgCRT")], ["devel/2.0.0\n", "v3.1.0\n"]);
    run(&sandbox, "commitdevelpatch", &[]).exits(1).says("belongs on the trunk");
    git(&sandbox, "checkout -q main");
    run(&sandbox, "commitreleaseminor", &[]).exits(1).says("already has `v3.1.0`");
    run(&sandbox, "modified", &[]).exits(1);
}

#[test]
#[ignore = "needs git"]
fn a_commit_that_a_hook_refuses_leaves_all_as_it_was() {
    let sandbox = repository();
    git(&sandbox, "checkout -q -b release/1.2");
    sandbox.write("a/new", "");
    sandbox.shell("cd a/.git; mkdir -p hooks; echo 'exit 1' >hooks/pre-commit; chmod +x hooks/pre-commit").succeeds();
    run(&sandbox, "commitreleaseminor", &[]).exits(1).says("`git commit` failed");
    assert_eq!(git(&sandbox, "status --short --branch; git tag"), "## release/1.2\n?? new");

    sandbox.shell("rm a/.git/hooks/pre-commit").succeeds();
    run(&sandbox, "commitreleaseminor", &["MESSAGE=it's done"]).succeeds();
    assert_eq!(git(&sandbox, "log -1 --format=%s v1.3.0"), "it's done");
}

#[test]
#[ignore = "needs git"]
fn labels_belong_to_versions() {
    let sandbox = repository();
    run(&sandbox, "commitdevelpatch", &[]).succeeds();
    run(&sandbox, "commitdevelpatch", &[]).succeeds();
    run(&sandbox, "currentlabel", &[]).succeeds().says("has no label");
    run(&sandbox, "setlabel", &["TAG=devel/1.2.4", "LABEL=known good"]).succeeds();
    run(&sandbox, "setlabel", &["TAG=devel/1.2.5", "LABEL=broken"]).succeeds();
    run(&sandbox, "setlabel", &["TAG=absent", "LABEL=x"]).exits(1);

    run(&sandbox, "getlabel", &["TAG=devel/1.2.4"]).succeeds();
    assert_eq!(text(&sandbox, "a/.label"), "known good\n");
    run(&sandbox, "currentlabel", &[]).succeeds();
    assert_eq!(text(&sandbox, "a/.label"), "broken\n");
    run(&sandbox, "listlabels", &[]).succeeds();
    assert_eq!(text(&sandbox, "a/.labels"), "devel/1.2.4 known good\ndevel/1.2.5 broken\n");

    run(&sandbox, "setlabel", &["TAG=devel/1.2.5", "LABEL="]).succeeds();
    assert_eq!(run(&sandbox, "listlabels", &[]).succeeds().stdout, "devel/1.2.4 known good\n");
    run(&sandbox, "getlabel", &["TAG=absent"]).exits(1);
    assert!(!sandbox.path("a/.label").exists());
}

#[test]
#[ignore = "needs git"]
fn checkout_and_update_reach_a_tag_and_conflicts_are_listed() {
    let sandbox = repository();
    git(&sandbox, "tag old");
    sandbox.write("a/lib/code.txt", "later\n");
    run(&sandbox, "commitdevelminor", &[]).succeeds();

    run(&sandbox, "checkout", &["TAG=old", "LOCATION=else where"]).succeeds();
    assert_eq!(text(&sandbox, "else where/a/lib/code.txt"), "some code\n");
    run(&sandbox, "checkout", &["TAG=old"]).succeeds();
    assert_eq!(text(&sandbox, "a/lib/code.txt"), "some code\n");
    run(&sandbox, "commitdevelpatch", &[]).exits(1).says("no branch is checked out");

    sandbox.write("a/lib/code.txt", "mine\n");
    assert_eq!(run(&sandbox, "checkmodified", &[]).succeeds().stdout, " M lib/code.txt\n");
    run(&sandbox, "conflicts", &[]).exits(1);
    run(&sandbox, "update", &["TAG=main"]).succeeds();
    run(&sandbox, "conflicts", &[]).succeeds();
    assert_eq!(run(&sandbox, "checkconflicts", &[]).succeeds().stdout, "lib/code.txt\n");
    run(&sandbox, "commitdevelpatch", &[]).exits(1).says("it has conflicts");
}

#[test]
#[ignore = "needs git"]
fn checkuptodate_lists_the_files_that_upstream_has_not_changed() {
    let sandbox = repository();
    sandbox.shell("mv a origin; git clone -q origin a").succeeds();
    run(&sandbox, "uptodate", &[]).succeeds();
    assert_eq!(run(&sandbox, "checkuptodate", &[]).succeeds().stdout, "_jib/META.info\nlib/code.txt\n");
    sandbox.shell("cd origin; echo more | tee new >lib/code.txt; git add .; git commit -qm more").succeeds();
    run(&sandbox, "uptodate", &[]).exits(1);
    assert_eq!(run(&sandbox, "checkuptodate", &[]).exits(1).stdout, "_jib/META.info\n");
    run(&sandbox, "commitdevelpatch", &[]).exits(1).says("behind its upstream");
}
