//! Real C libraries, from the upstream tarballs that `.ci/debian-sources` unpacks: cJSON builds with CMake, Lua with a
//! makefile of its own, and popt with autotools.

use std::{fs, path::Path};

use crate::support::{Run, Sandbox, server::Server};

const LIBRARIES: [(&str, &str); 3] = [("cjson", "cjson"), ("lua", "lua5.4"), ("popt", "popt")];
/// These keep the builds short.
const OPTIONS: [&str; 3] = [
    "--var=cjson:OPT=-DENABLE_CJSON_TEST=OFF -DENABLE_CUSTOM_COMPILER_FLAGS=OFF",
    "--var=lua:OPT=MYCFLAGS=-O0",
    "--var=popt:OPT=--disable-nls --disable-static CFLAGS=-O0",
];
/// Lua is linked statically, so only this mark tells our copy from the system's.
const LUA_MARK: &str = "the pinned Lua";

const PROGRAM: &str = r#"#define _GNU_SOURCE
#include <cjson/cJSON.h>
#include <dlfcn.h>
#include <lua.h>
#include <popt.h>
#include <stdio.h>
#include <string.h>

static void say_file(const char *constant) {
    Dl_info found;
    puts(dladdr(constant, &found) ? found.dli_fname : "unknown");
}

int main(void) {
    char *json = cJSON_PrintUnformatted(cJSON_Parse("[1, 2]"));
    say_file(dlsym(RTLD_DEFAULT, "cJSON_Parse"));
    say_file(poptStrerror(POPT_ERROR_NOARG));
    puts(lua_ident);
    return strcmp(json, "[1,2]");
}
"#;

/// It finds one library in each of the usual ways.
const PROJECT: &str = "cmake_minimum_required(VERSION 3.16)
project(which C)
find_package(cJSON REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(POPT REQUIRED IMPORTED_TARGET popt)
find_library(LUA lua REQUIRED)
add_executable(which-copy main.c)
target_link_libraries(which-copy cjson PkgConfig::POPT ${LUA} m dl)
install(TARGETS which-copy)
";

/// A sandbox with the three libraries and the program `app` as source folders.
fn sources() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, folder) in LIBRARIES {
        let unpacked = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/ci-sources").join(folder);
        assert!(unpacked.is_dir(), "{} is missing: run .ci/debian-sources", unpacked.display());
        Run::of(sandbox.command("cp").arg("-R").arg(unpacked).arg(name)).succeeds();
        sandbox.write(format!("{name}/_jib/META.info"), format!("Name: {name}\nVersion: 1\n"));
    }
    sandbox.shell(&format!("sed -i 's/$LuaVersion: /{LUA_MARK} /' lua/src/lapi.c")).succeeds();

    sandbox.write("app/_jib/META.info", "Name: app\nVersion: 1\nDepends: [cjson, lua, popt]\n");
    sandbox.write("app/main.c", PROGRAM);
    sandbox.write("app/CMakeLists.txt", PROJECT);
    sandbox
}

/// Runs `jib pack` with each of `packings`, publishes the files, and serves the archive.
fn serve(sandbox: &Sandbox, packings: &[&[&str]]) -> Server {
    let mut report = String::new();
    for arguments in packings {
        let file = sandbox.jib(&[&["pack", "--out", "files"], *arguments].concat()).succeeds().stdout;
        let published = sandbox.jib(&["publish", file.trim(), "--repo", "public"]).succeeds();
        report = published.stdout + &published.stderr;
    }
    let fingerprint = report.split_whitespace().find(|word| word.starts_with("sha256:")).unwrap();
    let server = Server::start(sandbox.path("public"));
    sandbox.jib(&["show", "cjson", "--repo", &server.url(), "--trust", fingerprint]).succeeds();
    server
}

/// Runs `program` with no search path set, and asserts that each library came from below `home`.
#[track_caller]
fn assert_loads_from(sandbox: &Sandbox, program: &str, home: &str) {
    let printed = Run::of(&mut sandbox.command(sandbox.path(program))).succeeds().stdout;
    let lines: Vec<_> = printed.lines().collect();
    let home = fs::canonicalize(sandbox.path(home)).unwrap();
    for (line, name) in lines[..2].iter().zip(["libcjson", "libpopt"]) {
        let file = fs::canonicalize(line).unwrap();
        assert!(file.starts_with(&home) && line.contains(name), "{program} loaded {}", file.display());
    }
    assert!(lines[2].starts_with(LUA_MARK), "{printed}");
}

fn program_in(sandbox: &Sandbox, prefix: &str) -> String {
    sandbox.shell(&format!("ls {prefix}/packages/app-*/bin/which-copy")).succeeds().stdout.trim().to_owned()
}

#[test]
#[ignore = "needs cc, make, cmake, pkg-config and .ci/debian-sources"]
fn sources_install_over_http_and_a_program_loads_them_even_after_the_prefix_moves() {
    let sandbox = sources();
    let server = serve(&sandbox, &[&["cjson"], &["lua"], &["popt"], &["app"]]);
    sandbox.jib(&[&["install", "app", "--repo", &server.url(), "--prefix", "p"], &OPTIONS[..]].concat()).succeeds();

    assert_loads_from(&sandbox, "p/bin/which-copy", "p/packages");
    assert_eq!(sandbox.shell("p/bin/lua -e 'print(6 * 7)'").succeeds().stdout, "42\n");
    fs::rename(sandbox.path("p"), sandbox.path("moved")).unwrap();
    assert_loads_from(&sandbox, &program_in(&sandbox, "moved"), "moved/packages");
}

#[test]
#[ignore = "needs cc, make, cmake, pkg-config and .ci/debian-sources"]
fn binary_packages_can_be_built_against_and_run_in_another_prefix() {
    let sandbox = sources();
    let packings = [0, 1, 2].map(|index| [LIBRARIES[index].0, "--binary", OPTIONS[index]]);
    let libraries = serve(&sandbox, &[&packings[0], &packings[1], &packings[2]]);
    sandbox.jib(&["install", "cjson", "lua", "popt", "--repo", &libraries.url(), "--prefix", "tools"]).succeeds();
    let all = serve(&sandbox, &[&["app", "--binary", "--prefix", "tools"]]);
    fs::remove_dir_all(sandbox.path("tools")).unwrap();

    sandbox.jib(&["install", "app", "--repo", &all.url(), "--prefix", "other place", "--no-scripts"]).succeeds();
    assert_loads_from(&sandbox, "other place/bin/which-copy", "other place/packages");
    assert_loads_from(&sandbox, &program_in(&sandbox, "'other place'"), "other place/packages");
}

#[test]
#[ignore = "needs cc, make, cmake, pkg-config and .ci/debian-sources"]
fn a_moved_workspace_runs_as_it_is_and_builds_without_jib() {
    let sandbox = sources();
    let server = serve(&sandbox, &[&["cjson"], &["lua"], &["popt"]]);
    sandbox.jib(&[&["make", "app", "--repo", &server.url()], &OPTIONS[..]].concat()).succeeds();

    fs::rename(sandbox.path("app"), sandbox.path("moved")).unwrap();
    assert_loads_from(&sandbox, "moved/.jib/out/app/bin/which-copy", "moved/.jib/out");
    assert_loads_from(&sandbox, "moved/build/which-copy", "moved/.jib/out");

    // The program alone is built first, against the pkg-config and CMake files that were made before the move.
    for command in ["sh .jib/scripts/app.sh build", "make -f tree.mk"] {
        sandbox.shell(&format!("cd moved && {command}")).succeeds();
        assert_loads_from(&sandbox, "moved/.jib/out/app/bin/which-copy", "moved/.jib/out");
    }
}
