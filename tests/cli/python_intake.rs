//! Which files are taken as wheels and sdists, and under which names.

use std::io::{Cursor, Write};

use zip::{ZipWriter, write::SimpleFileOptions};

use crate::support::{Run, Sandbox};

fn write_zip(sandbox: &Sandbox, file: &str, members: &[(&str, &str)]) {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, text) in members {
        zip.start_file(*path, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    sandbox.write(file, zip.finish().unwrap().into_inner());
}

/// A wheel of the project `a`, whose module holds its own file's name.
pub(crate) fn write_wheel(sandbox: &Sandbox, file: &str, version: &str, headers: &str) {
    let metadata = format!("Metadata-Version: 2.1\nName: a\nVersion: {version}\n{headers}");
    let members = [
        ("a.py", file),
        ("a-1.dist-info/METADATA", &metadata),
        ("a-1.dist-info/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n"),
        ("a-1.dist-info/RECORD", ""),
    ];
    write_zip(sandbox, file, &members);
}

fn publish(sandbox: &Sandbox, path: &str) -> Run {
    sandbox.jib(&["publish", path, "--repo", "repo"])
}

#[test]
fn a_file_name_that_disagrees_with_the_metadata_is_refused() {
    let sandbox = Sandbox::new();
    for (file, said) in [("a-2.8+gpu-py3-none-any.whl", "says `2.8+gpu`"), ("b-2.8-py3-none-any.whl", "says `b`")] {
        write_wheel(&sandbox, file, "2.8", "");
        publish(&sandbox, file).exits(2).says(said).says("a-2.8-py3-none-any.whl");
    }
    for (file, said) in [("a-b-2.zip", "says `2`"), ("c-1.zip", "says `c`")] {
        write_zip(&sandbox, file, &[("x/PKG-INFO", "Name: A_b\nVersion: 1\n"), ("x/setup.py", "")]);
        publish(&sandbox, file).exits(2).says(said);
    }
}

#[test]
fn another_spelling_of_the_same_release_is_no_disagreement() {
    let sandbox = Sandbox::new();
    for (file, version) in [("A-1.0.0-py3-none-any.whl", "1.0"), ("a-2.0_cpu-py3-none-any.whl", "2.0+cpu")] {
        write_wheel(&sandbox, file, version, "");
        publish(&sandbox, file).succeeds();
        assert!(sandbox.path(format!("repo/pool/a/a-{version}-py3-none-any.whl")).exists());
    }
}

#[test]
fn a_wheel_is_known_by_its_content() {
    let sandbox = Sandbox::new();
    write_wheel(&sandbox, "dist/download.zip", "1", "");
    publish(&sandbox, "dist").succeeds().says("it is called `a-1-py3-none-any.whl`");
    assert_eq!(sandbox.read("repo/pool/a/a-1-py3-none-any.whl"), sandbox.read("dist/download.zip"));
}

#[test]
fn what_no_client_installs_is_refused_with_the_reason() {
    let metadata = "Name: a\nVersion: 1\n";
    for (file, members, said) in [
        ("a-1-py3.9.egg", &[("EGG-INFO/PKG-INFO", metadata), ("a.py", "")][..], "an egg, which pip and uv cannot"),
        ("a-1-py3-none-any.whl", &[("top/a-1.dist-info/METADATA", metadata)], "in the folder `top`"),
        ("a-1.zip", &[("a-1/PKG-INFO", metadata), ("a-1/setup.py", ""), ("stray", "")], "`stray` lies beside"),
        ("a-2004d.zip", &[("a/PKG-INFO", "Name: a\nVersion: 2004d\n")], "pip since 24.1"),
    ] {
        let sandbox = Sandbox::new();
        write_zip(&sandbox, file, members);
        publish(&sandbox, file).exits(2).says(said);
    }
}

#[test]
fn what_some_client_would_refuse_is_warned_of() {
    let sandbox = Sandbox::new();
    write_wheel(&sandbox, "a-1-py3-none-any.whl", "1", "Requires-Dist: b; os_name = 'nt'\n");
    publish(&sandbox, "a-1-py3-none-any.whl").succeeds().says("is not an environment marker");
    write_zip(&sandbox, "a-2-py3-none-any.whl", &[("a-2.dist-info/METADATA", "Name: a\nVersion: 2\n")]);
    publish(&sandbox, "a-2-py3-none-any.whl").succeeds().says("it has no `a-2.dist-info/RECORD`");
    write_zip(&sandbox, "a-3.zip", &[("a-3/setup.py", "")]);
    publish(&sandbox, "a-3.zip").succeeds().says("its requirements are unknown");
}

#[test]
fn a_version_of_any_length_publishes_and_installs() {
    for version in ["1.0.dev20261224180000123".to_owned(), "70000!1".into(), format!("1.0+{}", "x".repeat(200))] {
        let sandbox = Sandbox::new();
        let file = format!("a-{version}-py3-none-any.whl");
        write_wheel(&sandbox, &file, &version, "");
        publish(&sandbox, &file).succeeds();
        sandbox.jib(&["install", &format!("py-a == {version}"), "--repo", "repo", "--prefix", "p"]).succeeds();
        sandbox.jib(&["list", "--verify", "--prefix", "p"]).succeeds();
        sandbox.jib(&["uninstall", "py-a", "--prefix", "p"]).succeeds();
        assert!(!sandbox.path("p").exists());
    }
}
