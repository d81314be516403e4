//! Packages that pakfiles describe, and the `.pakman` file.

use crate::{
    support::{Run, Sandbox, depot::Depot},
    workspace::{app, changes_nothing, deps, jib, package, text},
};

fn with_files(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (path, content) in files {
        sandbox.write(path, content);
    }
    sandbox
}

/// What `make` gives for `words` in the folder `app`, once it has read `file`.
fn in_make(sandbox: &Sandbox, file: &str, words: &str) -> String {
    sandbox.write("app/probe.mk", format!("include {file}\nprobe: ; @echo '{words}'\n"));
    sandbox.shell("make -s -C app -f probe.mk probe").succeeds().stdout.trim().to_owned()
}

#[track_caller]
fn has_line(sandbox: &Sandbox, path: &str, line: &str) {
    let content = text(sandbox, path);
    assert!(content.lines().any(|it| it == line), "no {line:?} in {path}:\n{content}");
}

#[test]
#[ignore = "needs make and a C compiler"]
fn the_example_builds_with_plain_make_after_a_move() {
    let sandbox = Sandbox::new();
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/banner/app");
    sandbox.jib(&["get", example, "--into", "banner"]).succeeds();
    let run =
        sandbox.shell("mv banner 'moved tree' && cd 'moved tree' && make && ./banner-plain hi && ./banner-heavy hi");
    assert_eq!(run.succeeds().stdout, "making deps/frame\nmaking deps/frame\nmaking .\n--\nhi\n--\n==\nhi\n==\n");
    sandbox.shell("cd 'moved tree' && make tree_clean && ! ls banner-plain && ! ls deps/frame/out/heavy").succeeds();
}

#[test]
fn dependencies_are_named_by_file_by_folder_or_as_plain() {
    let sandbox = with_files(&[
        (
            "app/pak",
            r#"deps = {A = "../a/srcpak", B = "../b", C = "../c", D = "../d/...", E = {path = "../e f"}}
            glue = {{path = "x.min", template = '#{defs}'}}"#,
        ),
        ("a/srcpak", "result = 'built'"),
        ("b/pak", "result = 'lib'"),
        ("c/Makefile", "all: ; false"),
        ("d/pak", "error 'not to be run'"),
        ("e f/file", ""),
    ]);
    let run = jib(&sandbox, "get app").succeeds();
    assert!(!run.stderr.contains("build with"), "{run:?}");
    assert_eq!(text(&sandbox, "app/x.min"), "A = deps/a/built\nB = deps/b/lib\nC = deps/c\nD = deps/d\nE = deps/e_f");
    changes_nothing(&sandbox, "get app").succeeds();
}

#[test]
fn metadata_and_pakfiles_name_each_other() {
    let sandbox = with_files(&[("a/pak", "deps = {B = '../b/...', C = '../c'}"), ("b/b.h", ""), ("d/d.h", "")]);
    app(&sandbox, "Locations: {A: ../a}");
    package(&sandbox, "c", "c", "1", "Locations: {d: ../d}");
    jib(&sandbox, "get app").succeeds();
    assert_eq!(deps(&sandbox), ["a", "b", "c", "d"]);
}

#[test]
fn files_and_fragments_narrow_what_is_fetched() {
    let sandbox = with_files(&[
        ("app/pak", "deps = {LIB = '../lib/pak#bin', PART = '../big/...#b/c/'} glue = {'x.min'}"),
        ("lib/pak", "files = {'src/...', 'Makefile', 'inc/....h'} result = 'out'"),
    ]);
    let kept = ["lib/src/x/a.c", "lib/Makefile", "lib/inc/a.h", "lib/inc/x/b.h", "big/b/c/file"];
    let left = ["lib/doc/a", "lib/inc/a.txt", "big/b/other"];
    kept.iter().chain(&left).for_each(|path| sandbox.write(path, ""));
    jib(&sandbox, "get app").succeeds();
    for path in kept.iter().chain(&left) {
        assert_eq!(sandbox.path("app/deps").join(path).exists(), kept.contains(path), "{path}");
    }
    has_line(&sandbox, "app/x.min", "LIB = deps/lib/out/bin");
    has_line(&sandbox, "app/x.min", "PART = deps/big/b/c");
}

#[test]
fn a_pakfile_can_return_a_table_redirect_and_lie_outside_its_root() {
    let sandbox = with_files(&[
        ("app/build/pak", "root = '..' deps.LIB = '../paks/old.pak' glue = {'x.min'}"),
        ("paks/old.pak", "redir = 'new.pak?fast'"),
        ("paks/new.pak", "result = 'ignored' return {root = '../lib', result = params[1], deps = {SUB = 'sub/...'}}"),
        ("lib/sub/file", ""),
    ]);
    jib(&sandbox, "get app/build/pak").succeeds();
    has_line(&sandbox, "app/x.min", "LIB = deps/lib/fast");
    changes_nothing(&sandbox, "get app").succeeds();

    sandbox.write("paks/new.pak", "redir = 'old.pak'");
    changes_nothing(&sandbox, "get app").exits(2).says("redirect loop");
}

#[test]
fn a_schema_checks_parameters_and_fills_them_in() {
    let sandbox = with_files(&[(
        "lib/pak",
        r#"local system, mode = params {
              {"bsd", "linux", default = "linux"}, {"debug", "release"},
              a = {values = {"x", "y"}, default = "y"}, b = {"x", "y", default = "x", alias = "bee"},
              c = {}, d = {default = "x"}, e = {optional = true},
           }
           print(system, mode, params.a, params.b, params.c, params.d, params.e, params.bee)"#,
    )]);
    let visit = |query: &str| jib(&sandbox, &format!("visit lib/pak?{query}"));
    let words = |query: &str| visit(query).succeeds().stderr.split_whitespace().take(8).collect::<Vec<_>>().join(" ");
    assert_eq!(words(";debug;c=1"), "linux debug y x 1 x nil nil");
    assert_eq!(words("bsd&release&c=1&c=2&bee=y&e=3"), "bsd release y y 2 x 3 nil");
    visit("bsd;debug").exits(2).says("pak:1: the parameter `c` needs a value");
    visit("dos;debug;c=1").exits(2).says(r#"cannot be "dos"; it can be "bsd", "linux""#);
    visit("bsd;debug;c=1;f=1").exits(2).says("there is no parameter `f`");
}

const VARIANTS: &str = r#"
    local variant = "release"
    if params.debug then
       variant = "debug"
       deps.Checks = {path = "../checks", params = {debug = "1"}}
    end
    shared.runs = (shared.runs or 0) + 1
    print("run " .. shared.runs)
    commands.make = "echo " .. variant .. " >> log"
    glue = {variant .. ".min"}
    result = variant
"#;

fn with_variants(more: &str) -> Sandbox {
    with_files(&[
        (
            "app/pak",
            "deps = {Debug = '../lib/pak?debug=1', Release = '../lib/pak', Tuned = '../lib/pak?opt=1'}
            glue = {'x.min', 'x.mak'}",
        ),
        ("lib/pak", &format!("{more} {VARIANTS}")),
        ("checks/pak", "assert(params.debug == '1')"),
    ])
}

#[test]
fn variants_share_a_folder_and_normalize_their_parameters() {
    let sandbox = with_variants("");
    jib(&sandbox, "get app").succeeds().says("run 3").says("warning: conflicting glue");
    assert_eq!(deps(&sandbox), ["checks", "lib"]);
    for line in ["Debug = deps/lib/debug", "Release = deps/lib/release", "Tuned = deps/lib/release"] {
        has_line(&sandbox, "app/x.min", line);
    }
    has_line(&sandbox, "app/deps/lib/debug.min", "Checks = ../checks");

    let run = jib(&with_variants("params.opt = nil"), "get app").succeeds();
    assert!(!run.stderr.contains("warning"), "{run:?}");
    jib(&with_variants("params {debug = {'', '1', default = ''}}"), "get app").exits(2).says("no parameter `opt`");
}

#[test]
#[ignore = "needs make"]
fn aliases_of_one_variant_are_built_once() {
    let sandbox = with_variants("");
    jib(&sandbox, "get app").succeeds();
    sandbox.shell("make -C app -f x.mak").succeeds();
    assert_eq!(text(&sandbox, "app/deps/lib/log"), "debug\nrelease\n");
}

#[test]
fn strings_and_functions_are_expanded() {
    let sandbox = with_files(&[
        (
            "app/pak",
            r##"deps = {A = "../a", B = "../b"}
            commands.maketree = "go #{paths.A}"
            glue = function(env) return {
               {path = "sub/all", type = "min", template = "#{#} #{vars} #{paths.A} #{toroot} #{glueFile.type} #{pkg.children.A.result}"},
               {path = "more.min", template = "+EXTRA = #{paths.B}"},
            } end
            message = function(pkg) return "ready: " .. pkg.expanded.commands.maketree end"##,
        ),
        ("a/pak", "deps.C = '../c/...' result = '#{paths.C}'"),
        ("b/pak", "deps.C = '../c/...' result = function(env) return env.paths.C end"),
        ("c/file", ""),
    ]);
    jib(&sandbox, "get app").succeeds().says("ready: go deps/c");
    assert_eq!(text(&sandbox, "app/sub/all"), "# A B ../deps/c .. min #{paths.C}");
    has_line(&sandbox, "app/more.min", "B = deps/c");
    has_line(&sandbox, "app/more.min", "EXTRA = deps/c");
}

#[test]
#[ignore = "needs make"]
fn min_files_give_paths_from_where_make_runs() {
    let sandbox = with_files(&[
        (
            "app/pak",
            "deps = {LIB = '../lib', ALT = '../alt'} result = 'out'
            glue = {'x.y.min', {path = 'a/x.min'}, {path = 'b/x', type = 'min'}}",
        ),
        ("app/choose.mk", "include x.y.min\nifdef USE_ALT\nLIB = $(ALT)\nendif\n"),
        ("lib/pak", "deps.BASE = '../alt/...' glue = {'x.min'}"),
        ("alt/file", ""),
    ]);
    jib(&sandbox, "get app").succeeds();
    assert_eq!(in_make(&sandbox, "x.y.min", "$(LIB) $(__pkg_deps) $(__pkg_result)"), "deps/lib ALT LIB ./out");
    assert_eq!(in_make(&sandbox, "a/x.min", "$(LIB) $(__pkg_dir)"), "a/../deps/lib a/..");
    assert_eq!(text(&sandbox, "app/a/x.min"), text(&sandbox, "app/b/x"));
    let through = in_make(&sandbox, "x.y.min\ninclude $(LIB)/x.min", "$(BASE) $(__pkg_dir) $(notdir $(__pkg_uri))");
    assert_eq!(through, "deps/lib/../alt . pak");
    assert_eq!(in_make(&sandbox, "x.y.min\nUSE_ALT = 1\ninclude choose.mk", "$(LIB)"), "deps/alt");
}

#[test]
#[ignore = "needs make"]
fn mak_files_build_the_tree_in_order_and_quietly() {
    let sandbox = with_files(&[
        (
            "app/pak",
            "get {LIB = '../lib'} mak 'x.mak' min 'x.min' cmd('make')
            glue:Append {path = 'loud.mak', verbose = true}",
        ),
        ("app/Makefile", "include x.mak x.min\nall: ; cp $(LIB) copy\nclean: ; rm copy\n"),
        (
            "lib/pak",
            "commands.make = 'echo noise; test -z \"$FAIL\"; echo made > file' commands.clean = 'rm file'
            result = 'file'",
        ),
    ]);
    jib(&sandbox, "get app").succeeds().says("`make -f x.mak` builds it");
    let make = |words: &str| sandbox.shell(&format!("cd app && make {words}"));
    assert_eq!(make("-f x.mak").succeeds().stdout, "making deps/lib\nmaking .\n");
    assert_eq!(text(&sandbox, "app/copy"), "made\n");
    assert_eq!(
        make("-f x.mak LIB_clean LIB VERBOSE=1").succeeds().stdout,
        "cleaning deps/lib\nmaking deps/lib\nnoise\n"
    );
    assert_eq!(make("-f loud.mak LIB").succeeds().stdout, "making deps/lib\nnoise\n");
    make("-f x.mak FAIL=1").exits(2).says("noise");
    make("tree_clean").succeeds();
    assert!(!sandbox.path("app/copy").exists());
    jib(&sandbox, "make app").succeeds();
    assert_eq!(text(&sandbox, "app/copy"), "made\n");
}

#[test]
#[ignore = "needs make"]
fn a_wrapper_builds_any_package_and_an_edit_switches_it() {
    let sandbox =
        with_files(&[("source/pak", "commands.make = 'touch built;'; commands.clean = ':'"), ("ready/built", "")]);
    for (location, log) in [("../ready", ""), ("../source", "cleaning deps/source\nmaking deps/source\n")] {
        sandbox.write("app/tmp.pak", format!("deps = {{ A = '{location}' }} ; glue = {{ 'x.mak' }}"));
        jib(&sandbox, "get app/tmp.pak").succeeds();
        let run = sandbox.shell("cd app && make -s -f x.mak tree_clean tree").succeeds();
        assert_eq!(run.stdout, log);
    }
    assert!(sandbox.path("app/deps/source/built").exists());
}

#[test]
fn other_files_are_read_from_where_their_reader_is() {
    let sandbox = with_files(&[
        (
            "app/pak",
            r#"local common = require "../common/lib.lua"
            assert(common == require "../common/lib" and self.deps == deps and _G.deps == nil)
            assert(select(2, readfile "absent"):find "no such file")
            message = common.word .. dofile "../common/more.lua" .. loadfile "../common/more.lua" () .. #pmlib.hash(uri)"#,
        ),
        ("common/lib.lua", "return {word = readfile 'word'}"),
        ("common/more.lua", "return '!'"),
        ("common/word", "hello"),
    ]);
    jib(&sandbox, "get app --into other/copy").succeeds().says("hello!!5");
    jib(&sandbox, "get other/copy").succeeds().says("hello!!5");
}

#[test]
#[ignore = "needs git"]
fn pakfiles_in_a_repository_are_pinned_and_stay_off_this_machine() {
    let sandbox = with_files(&[
        ("mono/app/pak", "deps.LIB = '../lib/lib.pak#inc' glue = {'x.min'} message = 'first'"),
        ("mono/lib/lib.pak", "result = require '../name.lua'"),
        ("mono/name.lua", "return 'out'"),
    ]);
    let commit = "git add . && git -c user.name=t -c user.email=t@example.org commit -qm change";
    sandbox.shell(&format!("cd mono && git init -q && {commit}")).succeeds();
    let get = |more: &str| jib(&sandbox, &format!("get git+file://{}#app/pak{more}", sandbox.path("mono").display()));
    get("").succeeds().says("first");
    has_line(&sandbox, "app/x.min", "LIB = deps/lib/out/inc");

    sandbox.shell(&format!("cd mono && echo \"message = 'second'\" > app/pak && {commit}")).succeeds();
    get("").succeeds().says("first");
    jib(&sandbox, "get app").succeeds().says("first");
    get(" --refresh").succeeds().says("second");
}

#[test]
fn programs_and_files_need_consent() {
    for effect in ["os.execute 'touch mark'", "io.open('mark', 'w'):close()", "io.popen 'touch mark':close()"] {
        let sandbox = with_files(&[("app/pak", effect)]);
        for line in ["describe app", "get app --no-scripts", "visit app --no-scripts"] {
            changes_nothing(&sandbox, line).exits(2).says("needs the consent to run scripts");
            assert!(!sandbox.path("mark").exists());
        }
        jib(&sandbox, "get app").succeeds();
        assert!(sandbox.path("mark").exists());
    }

    let sandbox = with_files(&[("app/pak", "os.execute 'echo \"[$JIB_TOKEN]\"' assert(not os.getenv 'JIB_TOKEN')")]);
    Run::of(sandbox.jib_command(&["visit", "app"]).env("JIB_TOKEN", "secret")).succeeds().says("[]");
}

#[test]
fn settings_add_hooks() {
    let sandbox = with_files(&[
        (
            ".pakman",
            r#"addHook("onVisit", function(all) print("seen " .. #all.pkgs) end)
            addHook("packageGlue", function(pkg)
               local file = assert(io.open(pkg.fsRoot .. "/.places", "w"))
               for name, child in pairs(pkg.children) do file:write(name, "|", child.fsRoot:match "deps/.*", "\n") end
               for _, glue in ipairs(pkg.glue) do file:write(glue.data) end
               file:close()
            end)"#,
        ),
        ("app/pak", "deps.LIB = '../lib/...' glue = {{path = 'x.min', template = 'text'}}"),
        ("lib/file", ""),
        ("loud", "verbose = true"),
    ]);
    changes_nothing(&sandbox, "visit app").succeeds().says("seen 2").says("visited 2 packages");
    for line in ["describe app", "get app --no-scripts", "get app --config="] {
        assert!(!jib(&sandbox, line).succeeds().stderr.contains("seen"));
        assert!(!sandbox.path("app/.places").exists());
    }
    let mut from_below = sandbox.jib_command(&["get"]);
    Run::of(from_below.current_dir(sandbox.path("app"))).succeeds().says("seen 2");
    assert_eq!(text(&sandbox, "app/.places"), "LIB|deps/lib\ntext");
    assert_eq!(text(&sandbox, "app/deps/lib/.places"), "");
    jib(&sandbox, "get app --config=loud").succeeds().says("found the packages");
}

#[test]
fn a_faulty_pakfile_is_named_and_changes_nothing() {
    let cases = [
        ("\ndeps = {", "pak:2:"),
        ("deps = 'x'", "`deps` is a string, and must be a table"),
        ("deps = {'../lib'}", "needs a name"),
        ("deps.A = '../absent'", "deps.A: cannot find"),
        ("return 1", "may return only a table"),
        ("files = {'../x'}", "does not lie below the root"),
        ("glue = {'../x.min'}", "is no path below the root"),
        ("glue = {'.git/x.min'}", "is no path below the root"),
        ("glue = {'x.txt'}", "no known type"),
        ("result = '../elsewhere'", "lies neither in the package"),
        ("result = '#{paths.B}'", "`#{paths.B}` is not defined"),
        ("os.exit(3)", "os.exit(3)"),
    ];
    for (source, cause) in cases {
        changes_nothing(&with_files(&[("app/pak", source)]), "get app").exits(2).says("app/pak").says(cause);
    }
    changes_nothing(&with_files(&[("app/pak", "deps.A = '.'")]), "get app").exits(1).says("dependency cycle");
    jib(&with_files(&[("app/pak", "dpes = {}")]), "get app").succeeds().says("`dpes`, which is no property");
}

#[test]
fn a_location_is_followed_only_when_its_dependency_counts() {
    let sandbox = with_files(&[("plain/file", "")]);
    let on_windows = "when: $cxx.target.class == 'windows'";
    let depends = format!("Depends:\n- win: '>= 1'\n  {on_windows}\n- plain:\n  {on_windows}");
    app(&sandbox, &format!("{depends}\nLocations: {{win: ../win, plain: ../plain}}"));
    jib(&sandbox, "get app --target x86_64-linux-gnu").succeeds();
    assert_eq!(deps(&sandbox), [""; 0]);

    package(&sandbox, "win", "win", "1", "");
    jib(&sandbox, "get app --target x86_64-w64-mingw32").succeeds();
    assert_eq!(deps(&sandbox), ["plain", "win"]);
}

#[test]
#[ignore = "needs python3"]
fn pakfiles_come_from_perforce_at_one_changelist() {
    let sandbox = with_files(&[
        (
            "depot/app/main/app.pak",
            "mapping = pmlib.mapShort glue = {'x.min'}
            deps = {LIB = '../../lib/main/srcpak', INC = '/depot/common/...#inc', TOOL = 'p4://east/depot/tool'}",
        ),
        ("depot/lib/main/srcpak", "files = {'src/...'} result = readfile '../../tool/code'"),
        ("depot/lib/main/src/a.c", ""),
        ("depot/lib/main/doc/a", ""),
        ("depot/common/inc/a.h", ""),
        ("depot/tool/pak", "mapping = function(pkg) return {'/tools' .. pkg.version} end"),
        ("depot/tool/code", "old"),
    ]);
    let depot = Depot::new(&sandbox);
    depot.submit();
    sandbox.write("depot/tool/code", "new");
    depot.submit();

    depot.jib("get p4://east/depot/app/main/app.pak@1 --into app").succeeds();
    has_line(&sandbox, "app/x.min", "LIB = deps/main/old");
    has_line(&sandbox, "app/x.min", "__pkg_version ?= 1");
    assert_eq!(text(&sandbox, "app/deps/tool/code"), "old");
    assert!(sandbox.path("app/deps/inc/a.h").exists() && !sandbox.path("app/deps/main/doc").exists());
    depot.jib("get app --locked").succeeds();
    assert_eq!(text(&sandbox, "app/deps/tool/code"), "old");

    depot.jib("get p4://east/depot/app/main/app.pak@1 --p4-sync").succeeds();
    for line in ["LIB = ../lib/old", "INC = ../common/inc", "TOOL = ../../tools1", "__pkg_version ?= 1"] {
        has_line(&sandbox, "client/pkg/app/x.min", line);
    }
    assert!(sandbox.path("client/pkg/lib/src/a.c").exists() && !sandbox.path("client/pkg/lib/doc").exists());

    sandbox.write(".pakman", "vcs.p4.command = {east = 'absent-p4'}");
    depot.jib("describe p4://east/depot/tool --config .pakman").exits(2).says("absent-p4");
    depot.jib("get p4://east/depot/tool --into tool").exits(2).says("absent-p4");
    depot.jib("describe p4://east/depot/tool").succeeds().says("is not used, since no script may run");
}
