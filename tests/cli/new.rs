//! `jib new`.

use crate::support::{Run, Sandbox};

#[test]
fn a_new_package_packs_as_it_is_without_warnings() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["new", "work/hello"]).succeeds().says("created the package `hello`");
    let run = sandbox.jib(&["pack", "work/hello"]).succeeds();
    assert_eq!(run.stdout, "hello-0.1.0-local.jib\n");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn a_new_package_publishes_as_it_is_and_its_packed_file_is_the_same_content() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["new", "hello"]).succeeds();
    sandbox.jib(&["publish", "hello", "--repo", "public"]).succeeds();
    let packed = sandbox.jib(&["pack", "hello", "--json", "--compress", "zstd"]).succeeds().json();
    let found = sandbox.jib(&["search", "hello", "--repo", "public", "--json"]).succeeds().json();
    assert_eq!(found[0]["Package"], "hello-0.1.0-local");
    assert_eq!(found[0]["Content-SHA256"], packed[0]["Content-SHA256"]);
}

#[test]
fn the_name_comes_from_the_folder_or_the_option() {
    let sandbox = Sandbox::new();
    for (args, file) in [
        (&["my tool"][..], "my-tool-0.1.0-local.jib\n"),
        (&["False"], "False-0.1.0-local.jib\n"),
        (&["x", "--name", "Foo-Bar", "--authority", "cpan:KANE"], "Foo-Bar-0.1.0-cpan+KANE.jib\n"),
    ] {
        sandbox.jib(&[&["new"], args].concat()).succeeds();
        assert_eq!(sandbox.jib(&["pack", args[0]]).succeeds().stdout, file);
    }
}

#[test]
fn a_name_that_cannot_be_used_creates_nothing() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["new", "x", "--name", "a\nVersion: 2"]).exits(2).says("--name");
    assert!(!sandbox.path("x").exists());
}

#[test]
fn existing_files_are_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("tool/README.md", "mine");
    Run::of(sandbox.jib_command(&["new", "."]).current_dir(sandbox.path("tool"))).succeeds();
    assert_eq!(sandbox.read("tool/README.md"), b"mine");
    assert!(sandbox.read("tool/_jib/META.info").starts_with(b"Name: tool\n"));

    sandbox.write("tool/_jib/META.info", "mine");
    sandbox.jib(&["new", "tool"]).exits(2).says("already a package");
    assert_eq!(sandbox.read("tool/_jib/META.info"), b"mine");
}

#[test]
fn a_layout_is_named_for_the_package_and_keeps_what_is_there() {
    let sandbox = Sandbox::new();
    sandbox.write("p5-Foo-Bar/t/00_load.t", "mine");
    sandbox.jib(&["new", "p5-Foo-Bar", "--language", "Perl"]).succeeds().says("00_load.t` is there already");
    assert!(sandbox.read("p5-Foo-Bar/lib/Foo/Bar.pm").starts_with(b"package Foo::Bar;"));
    assert_eq!(sandbox.read("p5-Foo-Bar/t/00_load.t"), b"mine");

    for (name, module) in [("py-3d.view", "my_3d_view"), ("class", "my_class")] {
        sandbox.jib(&["new", name, "--kind", "python"]).succeeds();
        assert!(sandbox.path(format!("{name}/lib/{module}/__init__.py")).is_file());
    }
}

#[test]
fn a_kind_adds_no_sources_to_those_that_are_there() {
    let sandbox = Sandbox::new();
    sandbox.write("tool/tool.c", "");
    sandbox.jib(&["new", "tool", "--kind", "cmake"]).succeeds();
    assert!(sandbox.read("tool/CMakeLists.txt").is_empty() && !sandbox.path("tool/src").exists());
}

#[test]
fn a_language_without_a_layout_creates_nothing() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["new", "x", "--language", "cobol"]).exits(2).says("there are c, c++");
    sandbox.jib(&["new", "x", "--language", "c", "--kind", "npm"]).exits(2).says("its kinds are make, CMake");
    assert!(!sandbox.path("x").exists());
}

/// Takes a new package through its actions to a prefix, where `greet` must work. `source` holds the greeting.
fn assert_layout_works(language: &str, kind: &str, source: &str, greet: &str) {
    let sandbox = Sandbox::new();
    let user = std::path::PathBuf::from(std::env::var_os("HOME").unwrap_or_default());
    let rustup = std::env::var_os("RUSTUP_HOME").unwrap_or(user.join(".rustup").into());
    let jib = |line: &str| {
        let mut command = sandbox.jib_command(&line.split(' ').collect::<Vec<_>>());
        Run::of(command.env("RUSTUP_HOME", &rustup).env("npm_config_update_notifier", "false"))
    };
    // Cargo's lock file is a source, though a build writes it.
    let files = || sandbox.shell("find my-app -type f ! -name Cargo.lock | sort").succeeds().stdout;
    jib(&format!("new my-app --language {language} --kind {kind}")).succeeds();
    let sources = files();
    for action in ["test", "clean", "build", "clean", "buildlocal", "realclean"] {
        jib(&format!("run {action} my-app")).succeeds();
    }
    assert_eq!(files(), sources);

    jib("bump minor my-app").succeeds();
    assert_eq!(sandbox.shell("grep -rF 0.1.0 my-app || true").stdout, "");
    let packed = jib("pack my-app").succeeds();
    assert!(!packed.stderr.contains("warning"), "{}", packed.stderr);
    jib("run shiplocal my-app --var LOCAL_ARCHIVE=public").succeeds();
    jib("install my-app --repo public --prefix prefix").succeeds();
    let paths = jib("env --prefix prefix").succeeds().stdout;
    assert_eq!(sandbox.shell(&format!("set +u\n{paths}\n{greet}")).succeeds().stdout, "Hello from my-app\n");

    let path = format!("my-app/{source}");
    sandbox.write(&path, String::from_utf8(sandbox.read(&path)).unwrap().replace("Hello", "Goodbye"));
    jib("run test my-app").exits(1);
}

#[test]
#[ignore = "needs cc, c++, make and cmake"]
fn the_layouts_of_c_and_cpp_work() {
    for kind in ["make", "cmake"] {
        assert_layout_works("c", kind, "src/greeting.c", "my-app");
        assert_layout_works("c++", kind, "src/greeting.cpp", "my-app");
    }
}

#[test]
#[ignore = "needs make, and perl with Module::Build"]
fn the_layout_of_perl_works() {
    for kind in ["MakeMaker", "Module::Build"] {
        assert_layout_works("perl", kind, "lib/My/App.pm", "perl -MMy::App -E 'say My::App::greeting()'");
    }
}

#[test]
#[ignore = "needs python3"]
fn the_layout_of_python_works() {
    let greet = "python3 -c 'import my_app; print(my_app.greeting())'";
    assert_layout_works("python", "python", "lib/my_app/__init__.py", greet);
}

#[test]
#[ignore = "needs npm"]
fn the_layout_of_javascript_works() {
    assert_layout_works("javascript", "npm", "lib/my-app.js", "node -p 'require(\"my-app\").greeting()'");
}

#[test]
#[ignore = "needs cargo"]
fn the_layout_of_rust_works() {
    assert_layout_works("rust", "cargo", "src/lib.rs", "my-app");
}
