//! What is the user's in a workspace stays, and what is ours is never packed.

use std::{fs, os::unix::fs::symlink};

use crate::{
    support::Sandbox,
    workspace::{app, changes_nothing, deps, jib, package, text},
};

fn fetched() -> Sandbox {
    let sandbox = Sandbox::new();
    package(&sandbox, "lib", "lib", "1", "Build: echo built > \"$JIB_OUT/file\"\nWorkspace: {Result: out}");
    sandbox.write("lib/notes", "notes");
    app(&sandbox, "Locations: {lib: ../lib}");
    jib(&sandbox, "get app").succeeds();
    sandbox
}

#[test]
fn an_edit_stays_and_blocks_only_an_update_of_that_file() {
    let sandbox = fetched();
    sandbox.write("app/deps/lib/notes", "mine");
    sandbox.write("app/deps/lib/code.o", "product");
    changes_nothing(&sandbox, "get app").succeeds().says("deps/lib/notes is edited, and stays");
    sandbox.write("lib/code", "2");
    jib(&sandbox, "get app").succeeds();
    assert_eq!(
        ["code", "notes", "code.o"].map(|it| text(&sandbox, &format!("app/deps/lib/{it}"))),
        ["2", "mine", "product"]
    );
    sandbox.write("lib/notes", "theirs");
    sandbox.write("lib/code", "3");
    changes_nothing(&sandbox, "get app").exits(1).says("deps/lib/notes: edited, and has a new version");
    fs::remove_file(sandbox.path("lib/notes")).unwrap();
    jib(&sandbox, "get app").succeeds().says("stays since it is edited");
    assert_eq!(text(&sandbox, "app/deps/lib/notes"), "mine");
}

#[test]
fn edited_glue_stays() {
    let sandbox = fetched();
    sandbox.write("app/jib.mk", text(&sandbox, "app/jib.mk") + "MINE = 1\n");
    changes_nothing(&sandbox, "get app").succeeds().says("jib.mk is edited");
    app(&sandbox, "Locations: {other: ../lib}");
    changes_nothing(&sandbox, "get app").exits(1).says("jib.mk: edited");
}

#[test]
fn a_dropped_dependency_goes_only_if_it_is_unedited() {
    let sandbox = fetched();
    sandbox.write("app/deps/lib/notes", "mine");
    sandbox.write("app/deps/lib/out/file", "built");
    app(&sandbox, "");
    jib(&sandbox, "get app").succeeds().says("stays since `notes` is edited");
    assert!(sandbox.path("app/deps/lib/code").exists());
    sandbox.write("app/deps/lib/notes", "notes");
    sandbox.write("app/deps/lib/new.c", "mine");
    jib(&sandbox, "get app").succeeds().says("the files that were added to it stay");
    let left: Vec<_> = sandbox.path("app/deps/lib").read_dir().unwrap().map(|it| it.unwrap().file_name()).collect();
    assert_eq!(left, ["new.c"]);
    assert_eq!(sandbox.read("app/.jib/dropped/lib-1/file"), b"built");
    app(&sandbox, "Locations: {lib: ../lib}");
    jib(&sandbox, "get app").succeeds();
    fs::remove_file(sandbox.path("app/deps/lib/new.c")).unwrap();
    app(&sandbox, "");
    jib(&sandbox, "get app").succeeds().says("removed app/deps/lib");
    assert!(!sandbox.path("app/deps").exists());
}

#[test]
fn the_users_own_files_folders_and_links_are_never_replaced() {
    for (file, message) in [
        ("tree.mk", "tree.mk: a file that jib did not write"),
        ("deps/lib/mine", "deps/lib: a folder that jib did not make"),
        ("deps", "deps: a file or link, where a folder belongs"),
        ("jib.mk/mine", "jib.mk: a folder, where a file belongs"),
    ] {
        let sandbox = Sandbox::new();
        package(&sandbox, "lib", "lib", "1", "");
        app(&sandbox, "Locations: {lib: ../lib}");
        sandbox.write(format!("app/{file}"), "mine");
        changes_nothing(&sandbox, "get app").exits(1).says(message);
    }
    let sandbox = fetched();
    fs::rename(sandbox.path("app/deps/lib"), sandbox.path("mine")).unwrap();
    symlink("../../mine", sandbox.path("app/deps/lib")).unwrap();
    changes_nothing(&sandbox, "get app").exits(1).says("deps/lib: a file or link");
    sandbox.write("app/jib.lock", "my notes");
    changes_nothing(&sandbox, "get app").exits(2).says("is not a lock file");
}

#[test]
fn missing_files_come_back_and_files_and_folders_trade_places() {
    let sandbox = fetched();
    fs::remove_dir_all(sandbox.path("app/.jib")).unwrap();
    fs::remove_file(sandbox.path("app/deps/lib/code")).unwrap();
    jib(&sandbox, "get app").succeeds();
    fs::remove_file(sandbox.path("lib/notes")).unwrap();
    sandbox.write("lib/notes/one", "1");
    jib(&sandbox, "get app").succeeds();
    assert_eq!(text(&sandbox, "app/deps/lib/notes/one") + &text(&sandbox, "app/deps/lib/code"), "11");
    fs::remove_dir_all(sandbox.path("lib/notes")).unwrap();
    symlink("code", sandbox.path("lib/notes")).unwrap();
    jib(&sandbox, "get app").succeeds();
    assert!(sandbox.path("app/deps/lib/notes").is_symlink());
}

#[test]
fn packing_and_copying_leave_out_what_a_workspace_generated() {
    let sandbox = fetched();
    package(&sandbox, "app/inner", "inner", "1", "Build: 'true'\nWorkspace: {Result: lib}");
    sandbox.write("app/inner/lib/source", "");
    app(
        &sandbox,
        "Build: 'true'\nLocations: {lib: ../lib, inner: inner}\nWorkspace: {Result: out, Glue: {made.h: code}}",
    );
    jib(&sandbox, "get app").succeeds();
    sandbox.write("app/out/program", "");
    jib(&sandbox, "get app").succeeds();
    let files = |folder: &str| {
        let all = jib(&sandbox, &format!("pack {folder} --list")).succeeds().stdout;
        all.lines().filter(|it| !it.contains("_jib/") && !it.ends_with('/')).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(files("app"), "code inner/code inner/lib/source jib.lock");
    assert_eq!(files("app/inner"), "code lib/source");
    package(&sandbox, "user", "user", "1", "Locations: {app: ../app}");
    jib(&sandbox, "get user").succeeds();
    assert!(["deps", ".jib", "out"].iter().all(|it| !sandbox.path("user/deps/app").join(it).exists()));
}

#[test]
fn the_frozen_workspace_files_open() {
    let sandbox = Sandbox::new();
    let frozen =
        |name: &str| fs::read(format!("{}/tests/frozen/workspace/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    for path in [".jib/state.json", ".jib/generated.json", "jib.workspace", "jib.lock"] {
        sandbox.write(format!("app/{path}"), frozen(path.trim_start_matches(".jib/")));
    }
    sandbox.write("app/deps/old/code", "1");
    sandbox.write("built/file", "");
    app(&sandbox, "Depends: [greet]");
    assert!(!jib(&sandbox, "pack app --list").succeeds().stdout.contains("deps"));
    jib(&sandbox, "get app --locked").succeeds().says("removed app/deps/old");
    assert!(deps(&sandbox).is_empty() && text(&sandbox, "app/jib.mk").contains("../built"));
    fs::remove_file(sandbox.path("app/jib.workspace")).unwrap();
    app(&sandbox, "");
    changes_nothing(&sandbox, "get app --locked").exits(1).says("`../greet.git@v1.0.0`: 0123456789abcdef");
    sandbox.write("app/.jib/state.json", r#"{"format": 2}"#);
    changes_nothing(&sandbox, "get app").exits(2).says("upgrade jib");
    sandbox.write("app/.jib/generated.json", r#"{"format": 2}"#);
    jib(&sandbox, "pack app").exits(2).says("upgrade jib");
}
