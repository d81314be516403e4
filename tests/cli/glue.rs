//! `jib make`, and the glue as make, CMake and the shell read it.

use std::fs;

use crate::support::{Run, Sandbox};

/// Text that each of the three tools would take for syntax.
const AWKWARD: &str = r#"$(x) ${y} #a 'b' "c" ;d @e@ \#f\"#;

/// `app` needs `left` and `right`, which need the two variants of `base`. Each build adds to `log`.
fn diamond(left_build: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let note = r#"echo "$JIB_NODE" >> ../log"#;
    let base = format!(
        "Workspace:\n  Parameters: {{v: [a, b]}}\nBuild: |\n  mkdir busy; sleep 0.2; rmdir busy; {note}\n  \
         mkdir \"$JIB_OUT/share\"; echo $JIB_PARAM_V $(cat lib/code.txt) > \"$JIB_OUT/share/made\""
    );
    let copy = format!(r#"{note}; cp "$JIB_DEP_BASE/share/made" ."#);
    for (name, more) in [
        ("base", base),
        ("left", format!("Locations: {{base: '../base?v=a'}}\nBuild: |\n  {copy}\n  {left_build}")),
        ("right", format!("Locations: {{base: '../base?v=b', other: '../base?v=a'}}\nBuild: |\n  {copy}")),
    ] {
        sandbox.package(&format!("app/{name}"), &format!("Name: {name}\nVersion: 1\n{more}"));
    }
    let build = r#"cat "$JIB_DEP_LEFT/made" "$JIB_DEP_RIGHT/made" > made"#;
    sandbox
        .package("app", &format!("Name: app\nVersion: 1\nLocations: {{left: ./left, right: ./right}}\nBuild: {build}"));
    sandbox
}

fn text(sandbox: &Sandbox, path: &str) -> String {
    String::from_utf8(sandbox.read(path)).unwrap()
}

/// Gets `app`, and moves it to `to`.
fn get_and_move(sandbox: &Sandbox, to: &str) {
    sandbox.jib(&["get", "app"]).succeeds();
    fs::rename(sandbox.path("app"), sandbox.path(to)).unwrap();
}

fn make(sandbox: &Sandbox, args: &[&str]) -> Run {
    Run::of(sandbox.command("make").arg("--no-print-directory").args(args))
}

#[test]
fn jib_make_builds_each_node_once_and_again_after_an_edit() {
    let sandbox = diamond("");
    sandbox.jib(&["make", "app", "-j4"]).succeeds().says("5 done");
    assert_eq!(text(&sandbox, "app/made"), "a some code\nb some code\n");
    assert_eq!(text(&sandbox, "app/log").lines().count(), 4);
    sandbox.write("app/base/lib/code.txt", "edited");
    Run::of(sandbox.jib_command(&["make"]).current_dir(sandbox.path("app"))).succeeds();
    assert_eq!(text(&sandbox, "app/made"), "a edited\nb edited\n");
}

#[test]
fn jib_make_exits_with_the_builds_own_code() {
    let sandbox = diamond("exit 7");
    sandbox.jib(&["make", "app"]).exits(7).says("`left` (exit code 7)");
    assert!(!sandbox.path("app/made").exists());
}

#[test]
fn variants_that_build_in_place_are_warned_of() {
    let sandbox = Sandbox::new();
    sandbox.package("app/base", "Name: base\nVersion: 1\nBuild: touch made\nWorkspace: {Parameters: {v: [a, b]}}");
    sandbox.package("app", "Name: app\nVersion: 1\nLocations: {one: './base?v=a', two: './base?v=b'}");
    sandbox.jib(&["make", "app"]).succeeds().says("warning: base-a was built in a folder that it shares");
}

#[test]
fn conflicting_glue_is_reported_before_anything_is_written() {
    let sandbox = diamond("");
    sandbox.package("app/base", "Name: base\nVersion: 1\nWorkspace: {Parameters: {v: [a, b]}, Glue: {v.h: v.j2}}");
    sandbox.write("app/base/v.j2", "{{ parameters.v }}");
    let run = sandbox.jib(&["make", "app"]).says("conflicting glue").says("`base-a`").says("`base-b`").says("v.h");
    assert_ne!(run.code, Some(0));
    assert!(!sandbox.path("app/jib.mk").exists() && !sandbox.path("app/base/v.h").exists());
}

#[test]
#[ignore = "needs make"]
fn make_builds_a_moved_tree_in_parallel_from_any_folder() {
    let (sandbox, top) = (diamond("make -s"), "it's  a #tree");
    // Each half waits for the other, which takes two job slots.
    let halves = "all: x y\nx y:\n\ttouch $@.on; for i in $$(seq 600); do [ -f x.on -a -f y.on ] && exit; sleep 0.05; done; false\n";
    sandbox.write("app/left/Makefile", halves);
    get_and_move(&sandbox, top);
    let (file, log) = (&format!("{top}/tree.mk"), &format!("{top}/log"));
    make(&sandbox, &["-n", "-f", file]).succeeds();
    assert!(!sandbox.path(log).exists());

    assert_eq!(make(&sandbox, &["-j8", "-f", sandbox.path(file).to_str().unwrap()]).succeeds().stderr, "");
    assert_eq!(text(&sandbox, &format!("{top}/made")), "a some code\nb some code\n");
    assert_eq!(text(&sandbox, log).lines().count(), 4);

    fs::remove_file(sandbox.path(log)).unwrap();
    make(&sandbox, &["-j8", "-f", file, "tree_clean", "left"]).succeeds();
    assert_eq!(text(&sandbox, log), "base-a\nleft\n");
    assert!(!sandbox.path(top).join(".jib/out/base-b").exists());
}

#[test]
#[ignore = "needs make"]
fn a_makefile_can_include_the_glue_and_each_variant_sees_its_own_dependencies() {
    let sandbox = Sandbox::new();
    let parameters = "Version: 1\nWorkspace: {Parameters: {v: [a, b]}, Result: 'out $#/{v}'}";
    sandbox.package("app/base", &format!("Name: base\n{parameters}"));
    sandbox.package("app/mid", &format!("Name: mid\n{parameters}\nLocations: {{base: '../base?v={{v}}'}}"));
    sandbox.write("app/mid/Makefile", "include jib.mk\nall:\n\t@echo '$(JIB_PARAM_V) $(base)' >> ../log\n");
    sandbox.package("app", "Name: app\nVersion: 1\nLocations: {one: './mid?v=a', two: './mid?v=b'}");
    sandbox.write("app/Makefile", "include jib.mk tree.mk\nall: tree\n\t@echo 'top $(two)' >> log\n");
    get_and_move(&sandbox, "moved");
    make(&sandbox, &["-C", "moved"]).succeeds();
    let top = "top mid/out $#/b\n";
    assert_eq!(text(&sandbox, "moved/log"), format!("a ../base/out $#/a\nb ../base/out $#/b\n{top}{top}"));
    sandbox.write("far.mk", "include moved/jib.mk\nall:\n\t@echo '$(one)'\n");
    assert_eq!(make(&sandbox, &["-f", "far.mk"]).succeeds().stdout, "moved/mid/out $#/a\n");
    make(&sandbox, &["-C", "moved", "tree_clean"]).succeeds();
}

#[test]
#[ignore = "needs make and cmake"]
fn a_parameter_stays_text_in_make_cmake_and_the_shell() {
    let sandbox = Sandbox::new();
    let workspace = format!(
        "Workspace: {{Parameters: {{p: {{default: '{}'}}}}, Glue: {{say: say.j2}}}}",
        AWKWARD.replace('\'', "''")
    );
    sandbox.package("app", &format!("Name: app\nVersion: 1\nBuild: printf '%s\\n' \"$JIB_PARAM_P\"\n{workspace}"));
    sandbox.write("app/say.j2", "#!/bin/sh\nprintf '%s\\n' {{ parameters.p|shell }}\n");
    sandbox.write("app/say.mk", "include jib.mk\n$(info $(JIB_PARAM_P))\nall: ; @:\n");
    sandbox.write("app/say.cmake", "include(jib.cmake)\nmessage(\"${JIB_PARAM_P}\")\n");
    get_and_move(&sandbox, "a $b");
    let said = sandbox.shell("cd 'a $b'; ./say; .jib/scripts/app*.sh; make -f say.mk; cmake -P say.cmake 2>&1");
    assert_eq!(said.succeeds().stdout, format!("{AWKWARD}\n").repeat(4));
}

#[test]
#[ignore = "needs make and cmake"]
fn cmake_builds_the_dependencies_and_loads_each_export_once_in_order() {
    let sandbox = diamond("");
    for name in ["base", "left"] {
        let meta = text(&sandbox, &format!("app/{name}/_jib/META.info"));
        let exports = "Workspace:\n  Exports: [x*.cmake]\n";
        let meta = if name == "base" { meta.replace("Workspace:\n", exports) } else { format!("{meta}\n{exports}") };
        sandbox.write(format!("app/{name}/_jib/META.info"), meta);
        let export = format!("include(\"${{CMAKE_CURRENT_LIST_DIR}}/jib.cmake\")\nlist(APPEND loaded {name})\n");
        sandbox.write(format!("app/{name}/x.cmake"), export);
    }
    let list = "cmake_minimum_required(VERSION 3.16)\nproject(app NONE)\ninclude(jib.cmake)\ninclude(jib.cmake)\n\
                file(READ \"${right}/made\" made)\nmessage(\"${loaded}: ${made}\")\n\
                add_custom_target(app ALL)\nadd_dependencies(app jib_dependencies)\n";
    sandbox.write("app/CMakeLists.txt", list);
    get_and_move(&sandbox, "a tree");
    sandbox.shell("cmake -S 'a tree' -B build").succeeds().says("base;left: b some code");
    assert_eq!(text(&sandbox, "a tree/log").lines().count(), 4);
    sandbox.write("a tree/base/lib/code.txt", "edited");
    sandbox.shell("cmake --build build").succeeds();
    assert_eq!(text(&sandbox, "a tree/right/made"), "b edited\n");
}

#[test]
#[ignore = "needs git, make and cmake"]
fn the_diamond_example_builds_with_jib_then_moves_and_builds_with_make_and_cmake() {
    let sandbox = Sandbox::new();
    let mut script = sandbox.command(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/diamond/run"));
    let run = Run::of(script.arg("work").env("JIB", env!("CARGO_BIN_EXE_jib"))).succeeds();
    assert_eq!(run.stdout, "Hello, diamond\nIT WORKS!\ndebug: assertions on; release: assertions off\n".repeat(3));

    // With no cleaning, and with the CMake cache of the old place.
    let again = "cp -R 'work/moved tree' copy; rm -r work; cd copy; sed 's/%s!/%s?/' deps/shout/shout.c > new; \
                 mv new deps/shout/shout.c; make >&2; ./app";
    assert!(sandbox.shell(again).succeeds().stdout.contains("IT WORKS?"));
}
