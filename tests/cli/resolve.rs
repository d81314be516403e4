//! `resolve`, `deps`, `why` and `check`, and the options that other commands have for them.

use crate::{
    support::{Run, Sandbox, server::Server},
    trust::{files_in, fingerprint_of},
};

const GRAPH: &str = "app 1; Depends: [left, right]; Recommends: [extra, gone]
    left 1; Depends: [base >= 2]; Build-Depends: [tool]
    right 1; Depends: [gone | mail]
    base 1
    base 2; Depends: [tool]
    tool 1
    post 3; Provides: [mail]
    extra 1";

/// Publishes a graph of one line a package: `NAME VERSION; Key: value; ...`.
fn publish(sandbox: &Sandbox, repo: &str, graph: &str, args: &[&str]) -> Run {
    let mut folders = Vec::new();
    for line in graph.lines().map(str::trim) {
        let (name, rest) = line.split_once(' ').unwrap();
        let folder = format!("src/{repo}/{}", line.split(';').next().unwrap());
        sandbox.package(&folder, &format!("Name: {name}\nVersion: {}\n", rest.replace("; ", "\n")));
        folders.push(folder);
    }
    let folders: Vec<_> = folders.iter().map(String::as_str).collect();
    sandbox.jib(&[&["publish", "--json", "--repo", repo], args, &folders].concat())
}

fn published() -> Sandbox {
    let sandbox = Sandbox::new();
    publish(&sandbox, "public", GRAPH, &[]).succeeds();
    sandbox
}

fn ask(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[args, &["--repo", "public"]].concat())
}

fn names(run: Run) -> String {
    run.json().iter().map(|record| record["Name"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn resolve_lists_dependencies_first_to_the_depth_asked() {
    let sandbox = published();
    assert_eq!(names(ask(&sandbox, &["resolve", "left", "--json"]).succeeds()), "tool base left");
    assert_eq!(names(ask(&sandbox, &["resolve", "app", "--json", "--follow", "none"])), "app");
    let wide = ask(&sandbox, &["resolve", "app", "--json", "--follow", "recommends"]);
    assert!(names(wide.says("left out: app 1 recommends gone")).contains("extra"));
    assert!(ask(&sandbox, &["resolve", "base < 2"]).says("1 package, ").stdout.contains("\nbase  1  "));
}

#[test]
fn no_plan_is_exit_1_with_the_chain_and_a_bad_spec_is_exit_2() {
    let sandbox = published();
    ask(&sandbox, &["resolve", "app", "base < 2"]).exits(1).says("left 1 needs base >= 2").says("one version of base");
    ask(&sandbox, &["resolve", "rihgt"]).exits(1).says("did you mean `right`?");
    ask(&sandbox, &["resolve", "app >"]).exits(2);
    ask(&sandbox, &["resolve", "app == $"]).exits(2).says("only a package can use it");
}

#[test]
fn deps_draws_a_tree_and_a_graph() {
    let sandbox = published();
    assert_eq!(
        ask(&sandbox, &["deps", "app", "base"]).succeeds().stdout,
        "app 1
├── left 1
│   ├── base 2  (base >= 2)
│   │   └── tool 1
│   └── tool 1  (build-depends)
└── right 1
    └── post 3  (gone | mail)
base 2 (*)
"
    );
    let dot = ask(&sandbox, &["deps", "left", "--dot"]).succeeds().stdout;
    assert!(dot.contains("  \"left 1\" -> \"base 2\";\n  \"left 1\" -> \"tool 1\" [style=dashed];\n"), "{dot}");
    assert_eq!(
        ask(&sandbox, &["deps", "base", "--json"]).json()[1]["Relations"][0]["Met-By"][0]["Package"],
        "tool-1-local"
    );
}

#[test]
fn reverse_dependencies_go_through_provides_and_respect_versions() {
    let sandbox = published();
    let users = |spec| ask(&sandbox, &["deps", "--reverse", spec, "--json"]);
    assert_eq!(names(users("tool").succeeds()), "base left");
    assert_eq!(names(users("post").succeeds()), "right");
    users("base < 2").exits(1).says("nothing depends on `base < 2`");
}

#[test]
fn why_gives_the_shortest_chain() {
    let sandbox = published();
    assert_eq!(
        ask(&sandbox, &["why", "tool", "app"]).succeeds().stdout,
        "app 1 was asked for\n  app 1 needs left: left 1\n  left 1 is built with tool: tool 1\n"
    );
    ask(&sandbox, &["why", "extra", "app"]).exits(1).says("`extra` is not in the plan for `app`");
}

#[test]
fn check_lists_what_cannot_be_installed_and_publish_can_refuse_it() {
    let sandbox = published();
    ask(&sandbox, &["check"]).succeeds();
    let (sad, before) = ("sad 1; Depends: [app]; Conflicts: [tool]", files_in(sandbox.path("public")));
    publish(&sandbox, "public", sad, &["--check"]).exits(1).says("sad 1 conflicts with tool");
    ask(&sandbox, &["remove", "post", "--check"]).exits(1).says("2 packages could not be installed");
    assert_eq!(files_in(sandbox.path("public")), before);
    publish(&sandbox, "public", sad, &[]).succeeds();
    assert_eq!(names(ask(&sandbox, &["check", "--json"]).exits(1).says("1 of 9 packages")), "sad");
    publish(&sandbox, "public", "fine 1; Depends: [tool]", &["--check"]).succeeds();
}

#[test]
fn a_mirror_with_dependencies_holds_what_its_packages_could_need() {
    let sandbox = published();
    sandbox.jib(&["mirror", "public", "copy", "--only", "module=left", "--with-deps"]).succeeds();
    let pool: Vec<_> = files_in(sandbox.path("copy/pool")).into_keys().filter(|path| path.ends_with(".jib")).collect();
    assert_eq!(pool, ["b/base-2-local.jib", "l/left-1-local.jib", "t/tool-1-local.jib"]);
}

#[test]
fn complements_and_prerequisites_are_followed_over_http_by_their_fingerprints() {
    let (sandbox, client) = (Sandbox::new(), Sandbox::new());
    let base = fingerprint_of(publish(&sandbox, "www/base", "lib 1\napp 9", &[]));
    let extra = fingerprint_of(publish(&sandbox, "www/extra", "plugin 1; Depends: [app]", &[]));
    sandbox.write("config", format!("prerequisites: ../base {base}\ncomplements: [../extra {extra}]\n"));
    let main =
        fingerprint_of(publish(&sandbox, "www/main", "app 1; Depends: [lib]", &["--config", "config", "--check"]));
    let manifest = String::from_utf8(sandbox.read("www/main/repositories.manifest")).unwrap();
    assert!(manifest.ends_with(&format!(":\nrole: prerequisite\nlocation: ../base\ntrust: {base}\n")), "{manifest}");

    let server = Server::start(sandbox.path("www"));
    let address = format!("{}/main", server.url().trim_end_matches('/'));
    let resolve = |name| client.jib(&["resolve", name, "--json", "--repo", &address, "--trust", &main]);
    let plan = resolve("plugin").succeeds().json();
    assert_eq!(
        plan.iter().map(|one| &one["Package"]).collect::<Vec<_>>(),
        ["lib-1-local", "app-1-local", "plugin-1-local"]
    );
    resolve("lib").exits(1).says("only a prerequisite archive has lib");

    let wrong = format!("prerequisites=../base sha256:{}", "0".repeat(64));
    sandbox.jib(&["config", "--repo", "www/main", &wrong]).succeeds();
    resolve("app").exits(1).says("counts on ../base");
}
