//! `jib run`.

use crate::support::{Run, Sandbox};

/// `all/` holds a diamond, whose folders sort against their order, and one package apart. Each has the action `go`,
/// which runs its `go.sh`.
fn diamond() -> Sandbox {
    let sandbox = Sandbox::new();
    let packages = [
        ("app", "Depends: [left, missing | side]"),
        ("left", "Build-Depends: [zbase ^1.0]"),
        ("right", "Provides: [side]\nLocations: {under: ../zbase}"),
        ("zbase", ""),
        ("zz", ""),
    ];
    for (name, more) in packages {
        sandbox.package(&format!("all/{name}"), &format!("Name: {name}\nVersion: 1.0\n{more}"));
        sandbox.write(format!("all/{name}/go.sh"), "echo $JIB_NAME");
    }
    sandbox.write("home/kinds/mine", "pkgkind Go has file \"go.sh\" action go \"sh go.sh {?WORD}\"");
    sandbox
}

fn statuses(run: &Run) -> Vec<String> {
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let mut all: Vec<_> = run.json().iter().map(|line| text(&line["Id"]) + " " + &text(&line["Status"])).collect();
    all.sort();
    all
}

#[test]
fn a_folder_of_packages_runs_in_dependency_order() {
    let run = diamond().jib(&["run", "go", "all", "-j1"]).succeeds().says("go: 5 done, 0 failed, 0 skipped");
    assert_eq!(run.stdout, "zbase\nleft\nright\napp\nzz\n");
}

#[test]
fn packages_that_can_run_together_do_and_their_output_stays_whole() {
    let sandbox = diamond();
    for (name, other) in [("left", "right"), ("right", "left")] {
        let wait = format!("for i in $(seq 600); do [ -f ../{other}/here ] && break; sleep 0.05; done");
        let script = format!("echo {name} 1; touch here; {wait}; [ -f ../{other}/here ] && echo {name} 2");
        sandbox.write(format!("all/{name}/go.sh"), script);
    }
    let run = sandbox.jib(&["run", "go", "all", "--jobs", "3"]).succeeds();
    assert!(run.stdout.contains("left 1\nleft 2\n") && run.stdout.contains("right 1\nright 2\n"), "{run:?}");
}

#[test]
fn a_failure_stops_everything_or_with_keep_going_only_its_dependents() {
    let sandbox = diamond();
    sandbox.write("all/left/go.sh", "echo why >&2; exit 7");
    let run = sandbox.jib(&["run", "go", "all", "-j1", "--json"]).exits(1).says("`left` (exit code 7)");
    assert_eq!(statuses(&run), ["app skipped", "left failed", "right skipped", "zbase done", "zz skipped"]);
    assert_eq!((&run.json()[1]["Code"], &run.json()[1]["Stderr"]), (&7.into(), &"why\n".into()));
    let run = sandbox.jib(&["run", "go", "all", "--keep-going", "--json"]).exits(1);
    assert_eq!(statuses(&run), ["app skipped", "left failed", "right done", "zbase done", "zz done"]);

    std::fs::remove_file(sandbox.path("all/left/go.sh")).unwrap();
    std::fs::remove_file(sandbox.path("all/right/go.sh")).unwrap();
    sandbox.write("all/zbase/go.sh", "kill -9 $$");
    sandbox.jib(&["run", "go", "all", "-k"]).exits(1).says("skipped, since zbase failed").says("exit code 137");
}

#[test]
fn a_lone_package_is_found_from_inside_and_values_stay_text() {
    let sandbox = diamond();
    sandbox.write("all/zz/go.sh", "printf %s \"$1${JIB_PASSPHRASE-}\"; touch ran");
    let (word, inside) = ("WORD=a  '$(touch x)'; \"#", "all/zz/lib");
    let dry = sandbox.jib(&["run", "go", inside, "--dry-run"]).succeeds();
    assert!(dry.stdout.starts_with("== zz (Go)\nsh go.sh") && !sandbox.path("all/zz/ran").exists(), "{dry:?}");
    let mut command = sandbox.jib_command(&["run", "GO", "--var", word]);
    assert_eq!(Run::of(command.current_dir(sandbox.path(inside)).env("JIB_PASSPHRASE", "secret")).stdout, word[5..]);
}

#[test]
fn what_cannot_run_is_said_before_anything_does() {
    let sandbox = diamond();
    sandbox.jib(&["run", "gone", "all"]).exits(2).says("no package here has the action `gone`").says("here are go");
    sandbox.jib(&["run", "go", "home"]).exits(2).says("no workspace or package");
    sandbox.write("more", "pkgkind Last has file \"last\" action go \"echo {!WORD}\"");
    sandbox.write("all/zz/last", "");
    assert_eq!(sandbox.jib(&["run", "go", "all", "--kinds", "more"]).exits(2).says("--var WORD=").stdout, "");
    sandbox.package("all/zbase", "Name: zbase\nVersion: 1.0\nDepends: [app]");
    sandbox.jib(&["run", "go", "all"]).exits(2).says("app -> left -> zbase -> app");
}

#[test]
fn a_packages_own_build_finds_its_dependencies_and_can_run_again() {
    let sandbox = Sandbox::new();
    let tool = "mkdir \"$JIB_OUT/bin\"; echo 'echo made' > \"$JIB_OUT/bin/maker\"; chmod +x \"$JIB_OUT/bin/maker\"";
    sandbox.package("it's all/tool", &format!("Name: tool\nVersion: 1\nBuild: |\n  {tool}"));
    sandbox.package("it's all/app", "Name: app\nVersion: 1\nDepends: [tool]\nBuild: maker");
    for _ in 0..2 {
        assert_eq!(sandbox.jib(&["run", "build", "it's all"]).succeeds().stdout, "made\n");
    }
    sandbox.jib(&["run", "build", "it's all/tool"]).succeeds();
    sandbox.jib(&["pack", "it's all/tool"]).succeeds();
    sandbox.jib(&["unpack", "tool-1-local.jib", "again"]).succeeds();
    assert!(!sandbox.path("again/.jib").exists());
}

#[test]
fn the_frozen_kinds_file_still_reads() {
    let sandbox = Sandbox::new();
    sandbox.package("a", "Name: a\nVersion: 1");
    sandbox.write("home/kinds/mine", include_str!("../frozen/state/mine.kinds"));
    assert_eq!(sandbox.jib(&["run", "say", "a", "--var", "WORD=hi"]).succeeds().stdout, "hi from a\n");
    assert_eq!(sandbox.jib(&["run", "quote", "a"]).succeeds().stdout, "a \\ b\n");
}

#[test]
fn the_frozen_tree_still_builds_and_a_newer_or_damaged_one_is_refused() {
    let (sandbox, frozen) = (Sandbox::new(), include_str!("../frozen/state/tree.json"));
    sandbox.write("app/.jib/tree.json", frozen);
    sandbox.jib(&["run", "build", "app"]).exits(2).says("`deps/mode` of `mode-debug` is missing");
    sandbox.package("app/deps/mode", "Name: mode\nVersion: 1.0");
    assert_eq!(sandbox.jib(&["run", "build", "app/deps/mode/lib"]).succeeds().stdout, "debug true\ndebug true\n");
    sandbox.package("app/stranger", "Name: stranger\nVersion: 1\nBuild: echo alone");
    assert_eq!(sandbox.jib(&["run", "build", "app/stranger"]).succeeds().stdout, "alone\n");
    sandbox.write("app/.jib/tree.json", frozen.replace("\"format\": 1", "\"format\": 2"));
    sandbox.jib(&["run", "build", "app"]).exits(2).says("upgrade jib");
    sandbox.write("app/.jib/tree.json", frozen.replace("\"node\": \"mode-debug\"", "\"node\": \"app\""));
    sandbox.jib(&["run", "build", "app"]).exits(2).says("tree.json is damaged");
}

#[test]
#[ignore = "needs git"]
fn git_tells_the_status_and_tags_a_release() {
    let sandbox = Sandbox::new();
    sandbox.package("a", "Name: a\nVersion: 1.2");
    sandbox.write("user/.gitconfig", "[user]\nname = Test\nemail = test@example.org");
    sandbox.shell("cd a; git init -q; git add .").succeeds();
    assert!(sandbox.jib(&["run", "status", "a"]).succeeds().stdout.contains("A  lib/code.txt"));
    sandbox.jib(&["run", "modified", "a"]).succeeds();
    sandbox.jib(&["run", "release", "a"]).exits(1).says("uncommitted changes");
    sandbox.jib(&["run", "commit", "a", "--var", "MESSAGE=it's done"]).succeeds();
    sandbox.jib(&["run", "isrelease", "a"]).exits(1);
    sandbox.jib(&["run", "release", "a"]).succeeds();
    sandbox.jib(&["run", "isrelease", "a"]).succeeds();
    assert_eq!(sandbox.jib(&["run", "currenttag", "a"]).succeeds().stdout, "v1.2\n");
}
