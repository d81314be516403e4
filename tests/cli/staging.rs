//! Staged installs, run paths and build options, on small projects of each C kind.

use std::fs;

use crate::support::{Run, Sandbox};

fn package(sandbox: &Sandbox, name: &str, more: &str, files: &[(&str, &str)]) {
    sandbox.write(format!("{name}/_jib/META.info"), format!("Name: {name}\nVersion: 1\n{more}\n"));
    for (path, text) in files {
        sandbox.write(format!("{name}/{path}"), text);
    }
}

/// Builds the package `q` in each of the three ways. Gives the run and the result folder of each.
fn build_three_ways(sandbox: &Sandbox, options: &[&str]) -> [(Run, &'static str); 3] {
    let jib = |arguments: &[&str]| sandbox.jib(&[arguments, options].concat()).succeeds();
    let installed = jib(&["install", "./q", "--prefix", "a prefix"]);
    let packed = jib(&["pack", "q", "--binary"]);
    sandbox.jib(&["unpack", packed.stdout.trim(), "unpacked"]).succeeds();
    let made = jib(&["make", "q"]);
    [(installed, "a prefix/packages/q-1-local"), (packed, "unpacked"), (made, "q/.jib/out/q")]
}

fn text(sandbox: &Sandbox, folder: &str, file: &str) -> String {
    String::from_utf8(sandbox.read(format!("{folder}/{file}"))).unwrap()
}

#[test]
fn what_a_build_installs_under_any_prefix_ends_in_its_result() {
    let sandbox = Sandbox::new();
    let script = r#"Build: |
  mkdir -p "$DESTDIR$JIB_FINAL/share" "$DESTDIR/usr/local/share" "$DESTDIR/etc" "$DESTDIR$PWD/own"
  echo a >"$DESTDIR$JIB_FINAL/share/a"
  echo b >"$DESTDIR/usr/local/share/b"
  echo c >"$DESTDIR/etc/c"
  echo d >"$DESTDIR$PWD/own/d"
  cp own/d "$DESTDIR$JIB_OUT"
  ln -s "$JIB_FINAL/share/a" "$JIB_OUT/share/link""#;
    package(&sandbox, "q", script, &[]);
    for (run, result) in build_three_ways(&sandbox, &[]) {
        run.says("`/etc/c` is `etc/c`");
        let found = ["share/a", "share/b", "etc/c", "d", "share/link"].map(|file| text(&sandbox, result, file));
        assert_eq!(found.concat(), "a\nb\nc\nd\na\n");
    }
}

#[test]
fn a_build_that_only_fills_its_folder_sees_no_destdir_and_gets_options_as_arguments() {
    let sandbox = Sandbox::new();
    let script = ("build.sh", r#"printf '[%s]' "${DESTDIR-none}" "$@""#);
    package(&sandbox, "q", r#"Build: sh build.sh "$@" >"$JIB_OUT/seen""#, &[script]);
    let options = ["--var", "OPT=a 'b c'", "--var", "q:OPT=$(id);", "--var", "other:OPT=x"];
    for (run, result) in build_three_ways(&sandbox, &options) {
        run.says("`--var other:OPT` has no effect");
        assert_eq!(text(&sandbox, result, "seen"), "[none][a][b c][$(id);]");
    }
    sandbox.jib(&["run", "build", "q", "--var", "OPT=d e"]).succeeds();
    assert_eq!(text(&sandbox, "q/.jib/out/q", "seen"), "[none][d][e]");
}

#[test]
fn descriptions_in_a_binary_package_are_relocated_or_refused() {
    let sandbox = Sandbox::new();
    let script = r#"Build: |
  mkdir -p "$JIB_OUT/lib/pkgconfig"
  echo "prefix=$JIB_FINAL libdir=$JIB_OUT/lib" >"$JIB_OUT/lib/pkgconfig/q.pc"
  echo "set(Q $JIB_FINAL/include $JIB_DEP_BASE)" >"$JIB_OUT/lib/q.cmake""#;
    package(&sandbox, "q", script, &[]);
    let [_, (_, binary), (_, workspace)] = build_three_ways(&sandbox, &[]);
    for result in [binary, workspace] {
        let expected = "prefix=${pcfiledir}/../.. libdir=${pcfiledir}/../../lib\n";
        assert_eq!(text(&sandbox, result, "lib/pkgconfig/q.pc"), expected);
        assert_eq!(text(&sandbox, result, "lib/q.cmake"), "set(Q ${CMAKE_CURRENT_LIST_DIR}/../include )\n");
    }

    package(&sandbox, "base", "", &[("file", "")]);
    package(&sandbox, "r", &format!("Depends: base\n{script}"), &[]);
    sandbox.jib(&["install", "./base", "--prefix", "p"]).succeeds();
    sandbox.jib(&["pack", "r", "--binary", "--prefix", "p"]).exits(2).says("`lib/q.cmake` names");
}

#[test]
fn a_package_with_build_files_is_never_left_unbuilt_in_silence() {
    let sandbox = Sandbox::new();
    package(&sandbox, "q", "", &[("SConstruct", "")]);
    for (run, _) in build_three_ways(&sandbox, &[]) {
        run.says("has a `SConstruct`, but is left unbuilt");
    }
    package(&sandbox, "r", "", &[("Makefile", "")]);
    sandbox.jib(&["install", "./r", "--prefix", "p", "--no-scripts"]).succeeds().says("unbuilt, since `--no-scripts`");
}

/// The real `b` is in no registry, so a stand-in records its arguments.
#[test]
fn build2_is_given_its_root_its_stage_and_the_configuration() {
    let sandbox = Sandbox::new();
    let stand_in = r#"#!/bin/sh
for word; do case $word in config.install.root=*) root=${word#*=} ;; config.install.chroot=*) stage=${word#*=} ;; esac; done
if [ -n "$stage" ]; then printf '%s\n' "$@" >"$stage$root/arguments"; else echo "$@"; fi
"#;
    sandbox.write("tools/b", stand_in);
    package(&sandbox, "q", "Config: {config.q.fast: {type: bool, default: true}}", &[("build/bootstrap.build", "")]);
    let with_b = |arguments: &str| {
        let jib = env!("CARGO_BIN_EXE_jib");
        sandbox.shell(&format!("chmod +x tools/b; PATH=$PWD/tools:$PATH '{jib}' {arguments}")).succeeds()
    };

    with_b("install ./q --prefix p --var 'OPT=-j 2'");
    let arguments = text(&sandbox, "p/packages/q-1-local", "arguments");
    let lines: Vec<_> = arguments.lines().collect();
    assert!(lines[0].starts_with("config.cc.loptions+='-Wl,-rpath,$ORIGIN:"), "{arguments}");
    assert_eq!(lines[1], "config.q.fast=true");
    assert!(lines[2].starts_with("config.install.root=/") && lines[2].ends_with("/p/packages/q-1-local"));
    assert_eq!(lines[4..], ["-j", "2", "install"]);
    for (action, last) in [("build", "update"), ("test", "test"), ("clean", "clean"), ("realclean", "disfigure")] {
        assert!(with_b(&format!("run {action} q")).stdout.trim_end().ends_with(last), "{action}");
    }

    let mut without_b = sandbox.jib_command(&["install", "./q", "--prefix", "bare"]);
    sandbox.shell("mkdir plain; for it in ln mkdir rm find sed; do ln -s $(command -v $it) plain; done").succeeds();
    Run::of(without_b.env("PATH", sandbox.path("plain"))).succeeds().says("left unbuilt");
    assert!(sandbox.path("bare/packages/q-1-local/build/bootstrap.build").is_file());
}

#[test]
#[ignore = "needs make"]
fn a_makefile_installs_whichever_convention_it_follows() {
    for folder in [
        "$(DESTDIR)$(PREFIX)",
        "$(DESTDIR)$(prefix)",
        "$(PREFIX)",
        "$(INSTALL_TOP)",
        "$(DESTDIR)$(INSTALL_TOP)",
        "$(DESTDIR)/usr",
    ] {
        let sandbox = Sandbox::new();
        let makefile = format!(
            "made:\n\techo $(A)$(B) >made\ninstall: made\n\tmkdir -p {folder}/share\n\tcp made {folder}/share\n"
        );
        package(&sandbox, "q", "", &[("Makefile", &makefile)]);
        for (_, result) in build_three_ways(&sandbox, &["--var", "OPT=A=1 B=2"]) {
            assert_eq!(text(&sandbox, result, "share/made"), "12\n", "{folder}");
        }
    }
}

#[test]
#[ignore = "needs make"]
fn an_install_target_that_would_leave_the_stage_is_not_run() {
    for staged in ["", "\tcp made $(DESTDIR)$(PREFIX)\n"] {
        let sandbox = Sandbox::new();
        let outside = sandbox.path("outside");
        let makefile = format!("made:\n\ttouch made\ninstall:\n{staged}\tcp made {}\n", outside.display());
        package(&sandbox, "q", "", &[("Makefile", &makefile)]);
        for (run, _) in build_three_ways(&sandbox, &[]) {
            run.says("`make install` was not run");
        }
        assert!(sandbox.path("unpacked/made").is_file() && !outside.exists());
    }
}

const LIBRARY: (&str, &str) = ("q.c", "int q(void) { return NUMBER; }\n");
const PROGRAM: (&str, &str) = ("main.c", "#include <stdio.h>\nint q(void);\nint main(void) { printf(\"%d\", q()); }\n");

/// Builds the shared library `q` and the program `app` from these files, and runs the program wherever it can be.
fn assert_program_loads_library(library: &[(&str, &str)], options: &str, program: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    package(&sandbox, "q", "", &[library, &[LIBRARY]].concat());
    package(&sandbox, "app", "Depends: q", &[program, &[PROGRAM]].concat());
    let answer = |program: &str| sandbox.shell(program).succeeds().stdout;
    let option = |number: u8| format!("--var=q:OPT={options}{number}");

    sandbox.jib(&["install", "./q", "./app", "--prefix", "p", &option(1)]).succeeds();
    assert_eq!(answer("p/bin/app; p/packages/app-*/bin/app"), "11");

    // The program was built against another version, in another prefix.
    let binary = sandbox.jib(&["pack", "app", "--binary", "--prefix", "p"]).succeeds().stdout;
    for version in [2, 3] {
        sandbox.write("q/_jib/META.info", format!("Name: q\nVersion: {version}\n"));
        sandbox.jib(&["publish", "q", "--repo", "public"]).succeeds();
        let command = if version == 2 { ["install", binary.trim()] } else { ["upgrade", "q"] };
        sandbox.jib(&[&command[..], &["--repo", "public", "--prefix", "other", &option(version)]].concat()).succeeds();
        assert_eq!(answer("other/packages/app-*/bin/app"), version.to_string());
    }

    sandbox.jib(&["make", "app", "--repo", "public", &option(4)]).succeeds();
    fs::rename(sandbox.path("app"), sandbox.path("moved")).unwrap();
    assert_eq!(answer("moved/.jib/out/app/bin/app"), "4");
    sandbox.shell("cd moved && make -f tree.mk").succeeds();
    assert_eq!(answer("moved/.jib/out/app/bin/app"), "4");

    for action in ["buildlocal", "clean", "realclean"] {
        sandbox.jib(&["run", action, "moved", &option(4)]).succeeds();
    }
    assert_eq!(answer("find moved -name '*.o' -o -name CMakeCache.txt -o -name config.status -o -name _build"), "");
}

const MADE_LIBRARY: (&str, &str) = (
    "Makefile",
    "libq.so:\n\tcc -shared -fPIC -DNUMBER=$(NUMBER) -o $@ q.c\n\
     install:\n\tinstall -D libq.so $(DESTDIR)$(PREFIX)/lib/libq.so\n",
);

#[test]
#[ignore = "needs cc and make"]
fn a_program_made_by_make_loads_its_library() {
    let makefile = "app:\n\tcc -o $@ main.c -lq\ninstall:\n\tinstall -D app $(DESTDIR)$(PREFIX)/bin/app\n";
    assert_program_loads_library(&[MADE_LIBRARY], "NUMBER=", &[("Makefile", makefile)]);
}

#[test]
#[ignore = "needs cc, make and cmake"]
fn a_program_made_by_cmake_loads_a_library_with_an_absolute_destination() {
    let library = "cmake_minimum_required(VERSION 3.16)\nproject(q C)\nadd_library(q SHARED q.c)\n\
        add_compile_definitions(NUMBER=${NUMBER})\ninstall(TARGETS q DESTINATION ${CMAKE_INSTALL_PREFIX}/lib)\n";
    let program = "cmake_minimum_required(VERSION 3.16)\nproject(app C)\nfind_library(Q q REQUIRED)\n\
        add_executable(app main.c)\ntarget_link_libraries(app ${Q})\ninstall(TARGETS app)\n";
    assert_program_loads_library(&[("CMakeLists.txt", library)], "-DNUMBER=", &[("CMakeLists.txt", program)]);
}

#[test]
#[ignore = "needs cc, make and meson"]
fn a_program_made_by_meson_loads_its_library() {
    let library = "project('q', 'c')\nshared_library('q', 'q.c', install: true)\n";
    let program = "project('app', 'c')\nq = meson.get_compiler('c').find_library('q')\n\
        executable('app', 'main.c', dependencies: q, install: true)\n";
    assert_program_loads_library(&[("meson.build", library)], "-Dc_args=-DNUMBER=", &[("meson.build", program)]);
}

#[test]
#[ignore = "needs cc, make, automake and libtool"]
fn a_program_made_by_autotools_loads_its_own_library_and_anothers() {
    let configure = "AC_INIT([app], [1])\nAM_INIT_AUTOMAKE([foreign])\nLT_INIT([disable-static])\n\
        AC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n";
    let makefile = "lib_LTLIBRARIES = libown.la\nlibown_la_SOURCES = own.c\n\
        bin_PROGRAMS = app\napp_SOURCES = main.c use.c\napp_LDADD = libown.la -lq\n";
    let own = ("own.c", "void own(void) {}\n");
    let user = ("use.c", "void own(void);\nvoid use(void) { own(); }\n");
    let program = [("configure.ac", configure), ("Makefile.am", makefile), own, user];
    assert_program_loads_library(&[MADE_LIBRARY], "NUMBER=", &program);
}

#[test]
#[ignore = "needs cc, make and cmake"]
fn programs_that_plain_make_and_cmake_build_with_the_glue_survive_a_move() {
    let sandbox = Sandbox::new();
    package(&sandbox, "q", "", &[MADE_LIBRARY, LIBRARY]);
    let makefile = "include jib.mk tree.mk\nplain: | q\n\tcc -o $@ main.c -L$(q)/lib -lq\n";
    let project = "cmake_minimum_required(VERSION 3.16)\nproject(app C)\ninclude(jib.cmake)\n\
        find_library(Q q REQUIRED)\nadd_executable(app main.c)\ntarget_link_libraries(app ${Q})\n";
    package(&sandbox, "app", "Locations: {q: ../q}", &[PROGRAM, ("Makefile", makefile), ("CMakeLists.txt", project)]);
    sandbox.jib(&["get", "app", "--var", "OPT=NUMBER=7"]).succeeds();

    sandbox.shell("cd app && make plain && cmake -S . -B build && cmake --build build").succeeds();
    assert_eq!(sandbox.shell("mv app moved && moved/plain && moved/build/app").succeeds().stdout, "77");
}
