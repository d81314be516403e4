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
