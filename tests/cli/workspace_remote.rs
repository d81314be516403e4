//! Workspaces whose packages are in Git or on the web.

use std::fs;

use crate::{
    support::{Run, Sandbox, server::Server},
    workspace::{app, changes_nothing, deps, jib, package, snapshot, text},
};

/// Commits all of `folder`, with a tag if `tag` is not empty. Gives the commit.
fn commit(sandbox: &Sandbox, folder: &str, tag: &str) -> String {
    let git = "git -c user.name=Test -c user.email=test@example.test";
    let script = format!("cd {folder}; git init -qb main; git add -A; {git} commit -qm change; git rev-parse HEAD");
    let tag = if tag.is_empty() { String::new() } else { format!("; git tag {tag}") };
    sandbox.shell(&(script + &tag)).succeeds().stdout.trim().to_owned()
}

fn address(sandbox: &Sandbox, folder: &str) -> String {
    format!("git+file://{}", sandbox.path(folder).display())
}

#[test]
#[ignore = "needs git"]
fn a_moved_branch_changes_nothing_until_it_is_refreshed() {
    let sandbox = Sandbox::new();
    package(&sandbox, "base", "base", "1", "");
    package(&sandbox, "lib", "lib", "1", "Locations: {base: ../base, part: part}");
    package(&sandbox, "lib/part", "part", "1", "");
    let commits = [commit(&sandbox, "base", ""), commit(&sandbox, "lib", "")];
    app(&sandbox, "Locations: {lib: ../lib@main}");
    commit(&sandbox, "app", "");
    jib(&sandbox, "get app").succeeds();
    assert_eq!(deps(&sandbox), ["base", "lib", "part"]);
    let lock = text(&sandbox, "app/jib.lock");
    assert!(commits.iter().all(|it| lock.contains(it)) && !lock.contains(sandbox.path("").to_str().unwrap()), "{lock}");
    assert_eq!(sandbox.shell("git -C app status --porcelain").succeeds().stdout, "?? jib.lock\n");

    for folder in ["base", "lib"] {
        sandbox.write(format!("{folder}/code"), "2");
        commit(&sandbox, folder, "");
    }
    fs::remove_dir_all(sandbox.path("home")).unwrap();
    changes_nothing(&sandbox, "get app").succeeds();
    changes_nothing(&sandbox, "get app --refresh --locked").exits(1).says("`../lib@main`");
    jib(&sandbox, "get app --refresh").succeeds();
    assert_eq!(text(&sandbox, "app/deps/base/code") + &text(&sandbox, "app/deps/lib/code"), "22");
}

#[test]
#[ignore = "needs git"]
fn a_remote_top_keeps_its_neighbours_and_its_edits() {
    let sandbox = Sandbox::new();
    package(&sandbox, "git/lib", "lib", "1", "");
    package(&sandbox, "git/app/inner", "inner", "1", "Locations: {lib: ../../lib}");
    package(&sandbox, "git/app/pkg", "app", "1", "Locations: {inner: ../inner}\nWorkspace: {Root: ..}");
    ["git/lib", "git/app"].iter().for_each(|folder| drop(commit(&sandbox, folder, "v1")));
    let top = |tag: &str| format!("{}@{tag}#pkg", address(&sandbox, "git/app"));
    let drawn = jib(&sandbox, &format!("describe {}", top("v1"))).succeeds().stdout;
    assert!(drawn.contains("└── lib 1") && !sandbox.path("app").exists(), "{drawn}");
    jib(&sandbox, &format!("get {}", top("v1"))).succeeds();
    assert_eq!(deps(&sandbox), ["lib"]);
    changes_nothing(&sandbox, &format!("get {}", top("v1"))).succeeds();
    changes_nothing(&sandbox, "get app --locked").succeeds();

    sandbox.write("git/app/pkg/code", "2");
    commit(&sandbox, "git/app", "v2");
    changes_nothing(&sandbox, &format!("get {}", top("v2"))).exits(2).says("v2");
    sandbox.shell("git -C git/lib tag v2").succeeds();
    sandbox.write("app/pkg/code", "mine");
    changes_nothing(&sandbox, &format!("get {} --refresh", top("v2"))).exits(1).says("pkg/code: edited");
    sandbox.write("app/pkg/code", "1");
    jib(&sandbox, &format!("get {}", top("v2"))).succeeds();
    assert_eq!(text(&sandbox, "app/pkg/code"), "2");
    jib(&sandbox, &format!("get {} --into git", top("v2"))).exits(2).says("already exists");
}

#[test]
#[ignore = "needs git"]
fn a_missing_tag_a_cycle_and_two_commits_leave_no_trace() {
    let sandbox = Sandbox::new();
    package(&sandbox, "git/lib", "lib", "1", "");
    commit(&sandbox, "git/lib", "v1");
    sandbox.write("git/lib/code", "changed");
    commit(&sandbox, "git/lib", "v1.1");
    package(&sandbox, "git/ring", "ring", "1", "Locations: {top: ../top}");
    commit(&sandbox, "git/ring", "c");
    let lib = address(&sandbox, "git/lib");
    app(&sandbox, &format!("Locations: {{lib: '{lib}@v1'}}"));
    jib(&sandbox, "get app").succeeds();
    for (tag, locations, code, message) in [
        ("a", format!("lib: '{lib}@v9'"), 2, "v9"),
        ("b", format!("one: '{lib}@v1', two: '{lib}@v1.1'"), 1, "version conflict over `lib`"),
        ("c", format!("ring: '{}@c'", address(&sandbox, "git/ring")), 1, "dependency cycle: "),
        ("d", format!("lib: '{}@v1'", address(&sandbox, "git/absent")), 2, "absent"),
    ] {
        package(&sandbox, "git/top", "top", "1", &format!("Locations: {{{locations}}}"));
        commit(&sandbox, "git/top", tag);
        app(&sandbox, &format!("Locations: {{{locations}}}"));
        changes_nothing(&sandbox, "get app --refresh").exits(code).says(message);
        jib(&sandbox, &format!("get {}@{tag} --refresh", address(&sandbox, "git/top"))).exits(code).says(message);
        assert!(!sandbox.path("top").exists());
    }
}

#[test]
fn a_missing_program_leaves_no_trace() {
    let sandbox = Sandbox::new();
    sandbox.write("empty/lib/file", "");
    app(&sandbox, &format!("Locations: {{lib: '{}@v1'}}", address(&sandbox, "empty/lib")));
    let before = snapshot(&sandbox, "app");
    Run::of(sandbox.jib_command(&["get", "app"]).env("PATH", sandbox.path("empty")))
        .exits(2)
        .says("`git` is not installed");
    assert!(before == snapshot(&sandbox, "app"));
}

#[test]
fn a_web_archive_is_pinned_by_its_hash_and_may_not_name_a_local_path() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.path("www"));
    let url = |name: &str| format!("{}/{name}.tar.gz", server.url().trim_end_matches('/'));
    let serve = |name: &str, version: &str, more: &str| {
        package(&sandbox, "source", name, version, more);
        let _ = fs::remove_file(sandbox.path(format!("www/{name}.tar.gz")));
        jib(&sandbox, &format!("push source www/{name}.tar.gz")).succeeds();
    };
    serve("lib", "1", "Workspace: {Parameters: {variant: [debug, release]}}");
    app(&sandbox, &format!("Locations: {{lib: '{}?token=x&variant=debug'}}", url("lib")));
    jib(&sandbox, "get app").succeeds();
    assert!(
        text(&sandbox, "app/jib.lock").contains(&jibyard_meta::Digest::of(&sandbox.read("www/lib.tar.gz")).to_string())
    );
    serve("lib", "2", "");
    changes_nothing(&sandbox, "get app").succeeds();
    fs::remove_dir_all(sandbox.path("home")).unwrap();
    changes_nothing(&sandbox, "get app").says("as jib.lock pins it");
    jib(&sandbox, "get app --refresh").succeeds();
    assert_eq!(text(&sandbox, "app/deps/lib/code"), "2");

    serve("top", "1", &format!("Locations: {{mine: '{}'}}", sandbox.path("app").display()));
    jib(&sandbox, &format!("get {}", url("top"))).exits(2).says("only a local package may name a local path");
    assert!(!sandbox.path("top").exists());
    server.intercept(|_| Some(crate::support::server::Response::new(403, "closed")));
    changes_nothing(&sandbox, "get app --refresh").exits(2).says("`app 1`: Locations: lib: ");
}

#[test]
#[ignore = "needs hg and svn"]
fn mercurial_and_subversion_revisions_are_pinned() {
    let sandbox = Sandbox::new();
    let top = sandbox.path("").display().to_string();
    sandbox.shell(&format!("hg init hg; svnadmin create svn; svn checkout -q file://{top}/svn work")).succeeds();
    let release = |version: &str| {
        package(&sandbox, "hg", "one", version, "");
        package(&sandbox, "work/trunk", "two", version, "");
        sandbox
            .shell("hg -R hg commit -qA -u test -m change; cd work; svn add -q --force .; svn commit -qm change")
            .succeeds();
    };
    let versions = || text(&sandbox, "app/deps/one/code") + &text(&sandbox, "app/deps/two/code");
    release("1");
    app(&sandbox, &format!("Locations: {{one: 'hg+file://{top}/hg', two: 'svn+file://{top}/svn'}}"));
    jib(&sandbox, "get app").succeeds();
    release("2");
    fs::remove_dir_all(sandbox.path("home")).unwrap();
    changes_nothing(&sandbox, "get app --locked").succeeds();
    assert_eq!(versions(), "11");
    jib(&sandbox, "get app --refresh").succeeds();
    assert_eq!(versions(), "22");
}

#[test]
fn what_one_get_has_fetched_is_enough_for_the_next_one_offline() {
    let sandbox = Sandbox::new();
    crate::workspace::publish(&sandbox, "lib", "1", "Provides: [virtual]");
    let server = Server::start(sandbox.path("repo"));
    let fingerprint = jibyard_meta::Digest::of(&sandbox.read("repo/trust/1.root.json"));
    jib(&sandbox, &format!("remote add main {} --trust sha256:{fingerprint}", server.url())).succeeds();
    app(&sandbox, "Depends: [lib]");
    jib(&sandbox, "get app").succeeds();
    changes_nothing(&sandbox, "get app --offline").succeeds();
}
