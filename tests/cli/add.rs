//! `jib add`.

use crate::support::{Run, Sandbox};

const META: &str = "app/_jib/META.info";
const HEAD: &str = "# Ours\nName: app\nVersion: 1 # for now\n";

fn with_archive() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.package("sources/zip", "Name: zip\nVersion: 2.1.0\n");
    sandbox.package("sources/dated", "Name: dated\nVersion: 2024.1.2.3b\nProvides: calendar\n");
    sandbox.package("greet", "Name: greet\nVersion: 1\n");
    sandbox.jib(&["publish", "sources", "--repo", "repo", "--without", "site"]).succeeds();
    sandbox.jib(&["remote", "add", "main", "repo"]).succeeds();
    sandbox
}

fn add(sandbox: &Sandbox, words: &[&str]) -> Run {
    sandbox.jib(&[&["add", "--to", "app"], words].concat())
}

/// What becomes of `rest`, which follows the head of the file.
fn after(sandbox: &Sandbox, rest: &str, words: &[&str]) -> String {
    sandbox.write(META, format!("{HEAD}{rest}"));
    add(sandbox, words).succeeds();
    String::from_utf8(sandbox.read(META)).unwrap().strip_prefix(HEAD).unwrap().to_owned()
}

#[test]
fn a_name_gets_a_constraint_and_replaces_its_namesake_in_any_layout() {
    let sandbox = with_archive();
    for (before, expected) in [
        ("", "Depends:\n  - zip ^2.1.0\n"),
        ("Depends: [a] # why\n", "Depends: [a, zip ^2.1.0] # why\n"),
        ("Depends:\n- zip>=1 # old\n- zipper\n", "Depends:\n- zip ^2.1.0 # old\n- zipper\n"),
        ("Depends: [unzip, 'ZIP [1 2]', b]\n", "Depends: [unzip, zip ^2.1.0, b]\n"),
        ("Depends:\n  zip: '>= 1'\n  b:\n", "Depends:\n  zip: \"^2.1.0\"\n  b:\n"),
        ("Depends: [zip | tar]\n", "Depends: [zip | tar, zip ^2.1.0]\n"),
        ("Depends: [zip ^2.1.0]\n", "Depends: [zip ^2.1.0]\n"),
    ] {
        assert_eq!(after(&sandbox, before, &["zip"]), expected);
    }
    assert_eq!(after(&sandbox, "", &["zip >= 2", "--build"]), "Build-Depends:\n  - zip >= 2\n");
    assert_eq!(after(&sandbox, "Depends: []\n", &["calendar", "bin-sh"]), "Depends: [calendar, bin-sh]\n");
    assert_eq!(after(&sandbox, "Depends: []\n", &["dated"]), "Depends: [dated >= 2024.1.2.3b]\n");
}

#[test]
fn a_location_is_written_as_the_package_sees_it_and_is_then_fetched() {
    let sandbox = with_archive();
    for (before, expected) in [
        ("Locations: {a: ../a} # near\n", "Locations: {a: ../a, greet: ../greet} # near\n"),
        ("Locations:\n    a: ../a\n\nTags: x\n", "Locations:\n    a: ../a\n    greet: ../greet\n\nTags: x\n"),
        ("Locations:\n  greet: ../old/greet # moved\n", "Locations:\n  greet: ../greet # moved\n"),
        ("", "Locations:\n  greet: ../greet\n"),
    ] {
        assert_eq!(after(&sandbox, before, &["./greet"]), expected);
    }
    add(&sandbox, &["zip"]).succeeds();
    sandbox.jib(&["get", "app"]).succeeds();
    assert!(sandbox.path("app/deps/greet").is_dir() && sandbox.path("app/deps/zip").is_dir());
}

#[test]
fn a_password_is_not_recorded() {
    let words = ["git+https://me:secret@host.test/a.git@v1", "--label", "a", "--unchecked"];
    let written = after(&Sandbox::new(), "", &words);
    assert!(written.contains("host.test/a.git@v1") && !written.contains("secret"), "{written}");
}

#[test]
fn a_byte_order_mark_and_line_ends_stay() {
    let sandbox = with_archive();
    sandbox.write(META, "\u{feff}Name: app\r\nVersion: 1\r\nDepends: [zip]\r\n");
    add(&sandbox, &["zip", "./greet"]).succeeds();
    let expected = "\u{feff}Name: app\r\nVersion: 1\r\nDepends: [zip ^2.1.0]\r\nLocations:\r\n  greet: ../greet\r\n";
    assert_eq!(String::from_utf8(sandbox.read(META)).unwrap(), expected);
}

#[test]
fn nothing_is_written_unless_all_is_found() {
    let sandbox = with_archive();
    sandbox.write(META, HEAD);
    sandbox.write("plain/a.h", "");
    add(&sandbox, &["zip", "absent"]).exits(1).says("--unchecked");
    add(&sandbox, &["zip >= 3"]).exits(1).says("zip");
    add(&sandbox, &["zip", "./plain"]).exits(2).says("--label");
    add(&sandbox, &["app", "--unchecked"]).exits(2).says("the package itself");
    assert_eq!(sandbox.read(META), HEAD.as_bytes());

    assert_eq!(after(&sandbox, "", &["absent", "--unchecked"]), "Depends:\n  - absent\n");
    sandbox.write("js/package.json", r#"{"name": "js", "version": "1.0.0"}"#);
    sandbox.jib(&["add", "zip", "--to", "js"]).exits(2).says("a manifest of its own");
}
