//! `jib get` and `jib describe` on folders and archives.

use std::{collections::BTreeMap, fs, os::unix::fs::symlink, path::PathBuf, time::SystemTime};

use crate::support::{Run, Sandbox};

pub(crate) fn package(sandbox: &Sandbox, folder: &str, name: &str, version: &str, more: &str) {
    sandbox.write(format!("{folder}/_jib/META.info"), format!("Name: {name}\nVersion: {version}\n{more}\n"));
    sandbox.write(format!("{folder}/code"), version);
}

pub(crate) fn app(sandbox: &Sandbox, more: &str) {
    package(sandbox, "app", "app", "1", more);
}

pub(crate) fn publish(sandbox: &Sandbox, name: &str, version: &str, more: &str) {
    let folder = format!("src/{name}-{version}");
    package(sandbox, &folder, name, version, more);
    sandbox.jib(&["publish", &folder, "--repo", "repo"]).succeeds();
}

pub(crate) fn jib(sandbox: &Sandbox, line: &str) -> Run {
    sandbox.jib(&line.split(' ').collect::<Vec<_>>())
}

pub(crate) fn text(sandbox: &Sandbox, path: &str) -> String {
    String::from_utf8(sandbox.read(path)).unwrap()
}

/// Every path in `folder`, with its content and time.
pub(crate) fn snapshot(sandbox: &Sandbox, folder: &str) -> BTreeMap<PathBuf, (Vec<u8>, SystemTime)> {
    let entries = walkdir::WalkDir::new(sandbox.path(folder)).into_iter().flatten();
    let facts =
        |it: &walkdir::DirEntry| (fs::read(it.path()).unwrap_or_default(), it.metadata().unwrap().modified().unwrap());
    entries.map(|entry| (entry.path().to_owned(), facts(&entry))).collect()
}

/// Runs `line`, which must leave `app` as it was.
#[track_caller]
pub(crate) fn changes_nothing(sandbox: &Sandbox, line: &str) -> Run {
    let (before, run) = (snapshot(sandbox, "app"), jib(sandbox, line));
    assert!(before == snapshot(sandbox, "app"), "`{line}` changed the workspace: {}", run.stderr);
    run
}

pub(crate) fn deps(sandbox: &Sandbox) -> Vec<String> {
    let listing = sandbox.path("app/deps").read_dir().into_iter().flatten();
    let mut names: Vec<_> = listing.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Each node's id, and the labels of its needs with their ids.
pub(crate) fn nodes(sandbox: &Sandbox) -> Vec<String> {
    let tree: serde_json::Value =
        serde_json::from_slice(&fs::read(sandbox.path("app/.jib/tree.json")).unwrap()).unwrap();
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let need = |need: &serde_json::Value| format!(" {}={}", text(&need["label"]), text(&need["node"]));
    let needs = |node: &serde_json::Value| node["needs"].as_array().unwrap().iter().map(need).collect::<String>();
    tree["nodes"].as_array().unwrap().iter().map(|node| text(&node["id"]) + &needs(node)).collect()
}

#[test]
fn a_diamond_is_fetched_once_and_a_second_get_touches_nothing() {
    let sandbox = Sandbox::new();
    package(&sandbox, "base", "base", "1", "Prefix: c");
    package(&sandbox, "left", "left", "1", "Locations: {base: ../base}");
    package(&sandbox, "other", "base", "3", "Prefix: p5\nWorkspace: {Message: Read the manual}");
    package(&sandbox, "app/libs/right", "right", "1", "Depends: [c-base ^1]");
    app(&sandbox, "Locations: {left: ../left, right: libs/right, other: ../other}\nWorkspace: {Message: Ready}");
    jib(&sandbox, "get app")
        .succeeds()
        .says("fetched left 1 into app/deps/left")
        .says("p5-base: Read the manual\nReady");
    assert_eq!(deps(&sandbox), ["base", "left", "p5-base"]);
    assert_eq!(nodes(&sandbox)[..3], ["base", "left base=base", "right c-base=base"]);
    assert!(text(&sandbox, "app/libs/right/jib.mk").contains("../../deps/base"));
    assert!(!changes_nothing(&sandbox, "get app --locked").succeeds().stderr.contains("manual"));
    assert!(!sandbox.path("left/jib.mk").exists());

    jib(&sandbox, "get app --reference").succeeds().says("removed app/deps/left");
    assert!(deps(&sandbox).is_empty() && text(&sandbox, "app/jib.mk").contains("../left"));
}

#[test]
fn names_go_through_the_resolver_and_archive_packages_have_locations_too() {
    let sandbox = Sandbox::new();
    package(&sandbox, "far", "far", "2", "Depends: [tool]");
    jib(&sandbox, "push far files/far.tar.gz").succeeds();
    let server = crate::support::server::Server::start(sandbox.path("files"));
    let far = format!("{}/far.tar.gz", server.url().trim_end_matches('/'));
    publish(&sandbox, "tool", "1", "");
    publish(&sandbox, "mailer", "1", "Provides: [mail]");
    publish(&sandbox, "shout", "1", &format!("Depends: [far ^2, greet]\nLocations: {{far: '{far}'}}"));
    publish(&sandbox, "greet", "9", "");
    publish(&sandbox, "mode", "1", "Workspace: {Parameters: {variant: [debug, release]}}");
    publish(&sandbox, "mode", "2", "");
    package(&sandbox, "greet", "greet", "1", "");
    let located = "Locations: {greet: ../greet, m: 'jib:mode@1?debug'}";
    app(&sandbox, &format!("Depends: [absent | shout, mail]\nBuild-Depends: [tool]\n{located}"));
    changes_nothing(&sandbox, "get app").exits(1).says("there is no archive to look in");
    jib(&sandbox, "get app --repo repo").succeeds();
    assert_eq!(deps(&sandbox), ["far", "greet", "mailer", "mode", "shout", "tool"]);
    assert_eq!(text(&sandbox, "app/deps/greet/code") + &text(&sandbox, "app/deps/mode/code"), "11");
    assert!(nodes(&sandbox).contains(&"shout far=far greet=greet".into()), "{:?}", nodes(&sandbox));
    changes_nothing(&sandbox, "get app --repo repo --locked --offline").succeeds();

    jib(&sandbox, "get jib:shout --repo repo").succeeds();
    assert_eq!(text(&sandbox, "shout/deps/greet/code"), "9");
    publish(&sandbox, "shout", "2", "");
    jib(&sandbox, "get jib:shout --repo repo").succeeds();
    assert_eq!(text(&sandbox, "shout/code"), "1");
    jib(&sandbox, "get jib:shout --repo repo --refresh").succeeds();
    assert_eq!(text(&sandbox, "shout/code"), "2");
}

#[test]
fn a_location_in_an_archive_is_pinned_and_takes_only_declared_parameters() {
    let sandbox = Sandbox::new();
    publish(&sandbox, "lib", "1", "");
    let archive = format!("jib+file://{}", sandbox.path("repo").display());
    app(&sandbox, &format!("Locations: {{lib: '{archive}#lib'}}"));
    jib(&sandbox, "get app").succeeds();
    publish(&sandbox, "lib", "2", "");
    changes_nothing(&sandbox, "get app --locked").succeeds();
    jib(&sandbox, "get app --refresh").succeeds();
    assert_eq!(text(&sandbox, "app/deps/lib/code"), "2");
    app(&sandbox, &format!("Locations: {{lib: '{archive}?typo=1#lib'}}"));
    changes_nothing(&sandbox, "get app").exits(2).says("no parameter `typo`");
}

#[test]
fn conditions_choose_dependencies() {
    let sandbox = Sandbox::new();
    publish(&sandbox, "tls", "1", "");
    app(&sandbox, "Config: {tls: false}\nDepends:\n  - tls:\n    when: $config.app.tls");
    jib(&sandbox, "get app --repo repo").succeeds();
    assert!(deps(&sandbox).is_empty());
    jib(&sandbox, "get app --repo repo --set config.app.tls=true").succeeds();
    changes_nothing(&sandbox, "get app --repo repo --locked").succeeds();
    assert_eq!(deps(&sandbox), ["tls"]);
}

#[test]
fn the_lock_holds_until_it_is_refreshed_or_no_longer_fits() {
    let sandbox = Sandbox::new();
    publish(&sandbox, "lib", "1.0", "");
    app(&sandbox, "Depends: [lib]");
    changes_nothing(&sandbox, "get app --repo repo --locked").exits(1).says("there is none yet");
    jib(&sandbox, "get app --repo repo").succeeds();
    publish(&sandbox, "lib", "1.1", "");
    changes_nothing(&sandbox, "get app --repo repo").succeeds();
    changes_nothing(&sandbox, "get app --repo repo --refresh --locked").exits(1).says("lib: 1.0 -> 1.1");
    jib(&sandbox, "get app --repo repo --refresh").succeeds();
    assert_eq!(text(&sandbox, "app/deps/lib/code"), "1.1");
    app(&sandbox, "Depends: [lib < 1.1]");
    jib(&sandbox, "get app --repo repo").succeeds();
    assert_eq!(text(&sandbox, "app/deps/lib/code"), "1.0");
    assert_eq!(jib(&sandbox, "resolve --locked --lock app/jib.lock --repo repo --json").json()[0]["Version"], "1.0");
}

#[test]
fn conflicts_and_cycles_are_shown_and_change_nothing() {
    let sandbox = Sandbox::new();
    package(&sandbox, "old", "lib", "1", "");
    package(&sandbox, "new", "lib", "2", "");
    package(&sandbox, "mid", "mid", "1", "Locations: {lib: ../new}");
    app(&sandbox, "Locations: {lib: ../old}");
    jib(&sandbox, "get app").succeeds();
    app(&sandbox, "Locations: {lib: ../old, mid: ../mid}");
    let run = changes_nothing(&sandbox, "get app").exits(1).says("version conflict over `lib`");
    run.says("app 1 wants ../old, which is lib 1").says("mid 1 wants ../new, which is lib 2");
    jib(&sandbox, "describe app --swap lib=new").succeeds();
    app(&sandbox, "Depends: [lib ^2]\nLocations: {lib: ../old}");
    changes_nothing(&sandbox, "get app").exits(1).says("app 1 wants lib ^2").says("which is lib 1");
    publish(&sandbox, "user", "1", "Depends: [lib ^2]");
    app(&sandbox, "Depends: [user]\nLocations: {lib: ../old}");
    changes_nothing(&sandbox, "get app --repo repo").exits(1).says("user 1").says("lib ^2");

    package(&sandbox, "new", "lib", "2", "Locations: {app: ../app}");
    app(&sandbox, "Locations: {mid: ../mid}");
    changes_nothing(&sandbox, "get app").exits(1).says("dependency cycle: app -> mid -> lib -> app");
    app(&sandbox, "Locations: {gone: ../gone}");
    changes_nothing(&sandbox, "get app").exits(2).says("`app 1`: Locations: gone: cannot find");
    changes_nothing(&sandbox, "get src").exits(2);
}

#[test]
fn variants_share_a_folder_and_parameters_are_checked() {
    let sandbox = Sandbox::new();
    let parameters = "Parameters: {variant: {values: [debug, release], default: release}, tag: {optional: true}}";
    package(
        &sandbox,
        "mode",
        "mode",
        "1",
        &format!("Build: 'true'\nWorkspace: {{Result: 'o/{{variant}}{{tag}}', {parameters}}}"),
    );
    package(
        &sandbox,
        "mid",
        "mid",
        "1",
        &format!("Locations: {{m: '../mode?{{variant}}'}}\nWorkspace: {{{parameters}}}"),
    );
    app(&sandbox, "Depends: [mode]\nLocations: {a: '../mid?variant=debug', b: ../mode}");
    jib(&sandbox, "get app").succeeds();
    assert_eq!(deps(&sandbox), ["mid", "mode"]);
    assert_eq!(
        nodes(&sandbox),
        ["mode-debug", "mid-debug m=mode-debug", "mode-release", "app a=mid-debug b=mode-release"]
    );
    assert!(text(&sandbox, "app/jib.mk").contains("deps/mode/o/release"));
    for (query, message) in [
        ("variant=fast", "cannot be \"fast\"; it can be debug, release"),
        ("colour=red", "no parameter `colour`; it has variant, tag"),
        ("tag=/../../..", "so it cannot be \"/../../..\""),
    ] {
        app(&sandbox, &format!("Locations: {{a: '../mode?{query}'}}"));
        changes_nothing(&sandbox, "get app").exits(2).says(message);
    }
    package(&sandbox, "mode", "mode", "1", &format!("Build: 'true'\nWorkspace: {{Result: o, {parameters}}}"));
    app(&sandbox, "Locations: {a: '../mode?debug', b: ../mode}");
    changes_nothing(&sandbox, "get app").exits(2).says("would both be built into `deps/mode/o`");
}

#[test]
fn root_files_subfolders_and_redirects_shape_what_is_fetched() {
    let sandbox = Sandbox::new();
    package(&sandbox, "mono/pkg", "lib", "1", "Workspace: {Root: .., Files: [src/*.c, include], Result: .}");
    ["src/a.c", "src/a.o", "include/x/a.h", "big"].iter().for_each(|file| sandbox.write(format!("mono/{file}"), ""));
    package(&sandbox, "moved", "moved", "1", "Workspace: {Redirect: '../mono#pkg'}");
    package(&sandbox, "sdk", "sdk", "1", "Build: 'true'");
    app(&sandbox, "Locations: {lib: ../moved, headers: '../sdk#include'}");
    jib(&sandbox, "get app").succeeds();
    let has = |file: &str| sandbox.path("app/deps/lib").join(file).exists();
    assert!(has("src/a.c") && has("include/x/a.h") && has("pkg/_jib/META.info") && !has("src/a.o") && !has("big"));
    assert!(text(&sandbox, "app/jib.mk").contains(".jib/out/sdk/include"));
    package(&sandbox, "mono/pkg", "lib", "1", "Workspace: {Redirect: ../../moved}");
    changes_nothing(&sandbox, "get app").exits(2).says("redirect loop: moved 1 -> lib 1 -> moved 1");
}

#[test]
fn no_path_leaves_the_package_and_mistakes_name_their_key() {
    let sandbox = Sandbox::new();
    app(&sandbox, "Locations: {lib: ../lib}");
    sandbox.write("private", "text");
    for (keys, message) in [
        ("Result: ../x", "META.info:3: Workspace: Result: the path \"../x\" climbs"),
        ("Result: /x", "is absolute"),
        ("Files: [../private]", "Workspace: Files: the path"),
        ("Files: ['[']", "Workspace: Files: error parsing glob"),
        ("Glue: {../x: code}", "Workspace: Glue: the path"),
        ("Glue: {.git/config: code}", "`.git` is not a package's to use"),
        ("Root: /", "Workspace: Root: it must be a relative path"),
        ("Reslt: x", "unknown key `Reslt`; there are Result"),
        ("Result: '{x}'", "`{x}` is not one of the `Parameters`"),
        ("Redirect: 'ftp://x/y'", "Workspace: Redirect: `ftp:` locations are not supported"),
    ] {
        package(&sandbox, "lib", "lib", "1", &format!("Workspace: {{{keys}}}"));
        changes_nothing(&sandbox, "get app").exits(2).says(message);
        jib(&sandbox, "pack lib").exits(2).says(message);
    }
    symlink("..", sandbox.path("lib/up")).unwrap();
    for (keys, message) in [
        ("Root: ..", "leaves the source"),
        ("Root: up", "leaves the source"),
        ("Message: all files", "`up` is a link that leaves the package"),
        ("Files: [code], Result: up/out", "Result: `up/out` leads out"),
        ("Files: [code], Glue: {x: up/private}", "Glue: `up/private` leads out"),
        ("Files: [code], Glue: {code: code}", "conflicting glue: `deps/lib/code`"),
    ] {
        package(&sandbox, "lib", "lib", "1", &format!("Workspace: {{{keys}}}"));
        changes_nothing(&sandbox, "get app").exits(2).says(message);
    }
}

#[test]
fn hooks_run_when_due_and_see_no_secret() {
    let sandbox = Sandbox::new();
    let hooks = r#"Workspace:
  Hooks:
    install: test ! -e "$JIB_WORKSPACE/fail"; echo "install $JIB_VERSION$JIB_AUTH" >> "$JIB_WORKSPACE/../log"
    load: echo "$JIB_HOOK $(cat code)" >> "$JIB_WORKSPACE/../log""#;
    package(&sandbox, "lib", "lib", "1", hooks);
    app(&sandbox, "Locations: {lib: ../lib}");
    jib(&sandbox, "get app --no-scripts").succeeds();
    sandbox.write("app/fail", "");
    jib(&sandbox, "get app").exits(2).says("the install hook of `lib` failed");
    assert!(!sandbox.path("log").exists());
    fs::remove_file(sandbox.path("app/fail")).unwrap();
    Run::of(sandbox.jib_command(&["get", "app"]).env("JIB_AUTH", "example.test=secret")).succeeds();
    changes_nothing(&sandbox, "get app").succeeds();
    sandbox.write("lib/code", "new");
    jib(&sandbox, "get app").succeeds();
    assert_eq!(text(&sandbox, "log"), "install 1\nload 1\nload 1\ninstall 1\nload new\n");
}

#[test]
fn swaps_stand_in_and_leave_the_pins() {
    let sandbox = Sandbox::new();
    publish(&sandbox, "base", "1", "");
    publish(&sandbox, "extra", "1", "");
    publish(&sandbox, "lib", "1", "Depends: [base]");
    app(&sandbox, "Depends: [lib ^1]");
    jib(&sandbox, "get app --repo repo").succeeds();
    let lock = text(&sandbox, "app/jib.lock");
    package(&sandbox, "mine", "lib", "1.5", "Depends: [extra]");
    jib(&sandbox, "get mine --repo repo").succeeds();
    jib(&sandbox, "get app --repo repo --swap lib=mine --swap typo=mine --locked")
        .succeeds()
        .says("`typo` is swapped, but");
    assert_eq!(deps(&sandbox), ["extra"]);
    assert!(text(&sandbox, "mine/jib.mk").contains("../app/deps/extra"));
    jib(&sandbox, "get mine --repo repo").succeeds();
    assert!(!text(&sandbox, "mine/jib.mk").contains("../app"));

    sandbox.write("built/lib/liblib.a", "");
    sandbox.write("app/jib.workspace", "\u{feff}Swaps:\r\n  LIB: ../built\r\n");
    jib(&sandbox, "get app").succeeds();
    assert!(text(&sandbox, "app/jib.mk").contains("../built") && !sandbox.path("built/jib.mk").exists());
    assert!(sandbox.path("mine/jib.mk").exists());
    assert_eq!(text(&sandbox, "app/jib.lock"), lock);
    package(&sandbox, "mine", "lib", "2", "");
    changes_nothing(&sandbox, "get app --swap lib=mine").exits(1).says("gets the swap");
    sandbox.write("app/jib.workspace", "format: 2");
    changes_nothing(&sandbox, "get app").exits(2).says("upgrade jib");
}

#[test]
fn describe_draws_the_graph_and_writes_nothing() {
    let sandbox = Sandbox::new();
    package(&sandbox, "base", "base", "2", "Build: make\nWorkspace: {Parameters: {variant: {default: fast}}}");
    package(&sandbox, "mid", "mid", "1", "Locations: {core: ../base}");
    app(&sandbox, "Locations: {base: ../base, mid: ../mid}");
    let base = "base 2 variant=fast [build] from ../base";
    let drawn = changes_nothing(&sandbox, "describe app").succeeds().stdout;
    assert_eq!(drawn, format!("app 1 from app\n├── {base}\n└── mid 1 from ../mid\n    └── core: {base}\n"));
    let all = jib(&sandbox, "describe app --json").succeeds().json();
    assert_eq!((&all[2]["Needs"]["mid"], &all[0]["Build"]), (&1.into(), &true.into()));
}

#[test]
fn a_chain_past_the_limit_is_refused() {
    let sandbox = Sandbox::new();
    app(&sandbox, "Locations: {next: '../link?n=x'}");
    package(&sandbox, "link", "link", "1", "Locations: {next: '.?n={n}x'}\nWorkspace: {Parameters: {n: {}}}");
    changes_nothing(&sandbox, "get app").exits(2).says("or of 200 levels");
}

#[test]
fn a_graph_of_more_than_5000_variants_is_refused() {
    let sandbox = Sandbox::new();
    package(&sandbox, "leaf", "leaf", "1", "Workspace: {Parameters: {n: {}}}");
    let needing =
        |count| app(&sandbox, &(0..count).fold("Locations:".into(), |all, n| format!("{all}\n  l{n}: ../leaf?n={n}")));
    needing(4999);
    assert_eq!(jib(&sandbox, "describe app").succeeds().stdout.lines().count(), 5000);
    needing(5000);
    changes_nothing(&sandbox, "get app").exits(2).says("limit of 5000 packages and variants");
}
