//! `jib info`.

use jibyard_meta::Digest;
use serde_json::Value;

use crate::support::Sandbox;

const META_INFO: &str = "Prefix: p5\nName: Foo-Bar\nVersion: 1.10\nTags: [a, b]\nDepends:\n  - a: > 2\n  - [b, c]\n";
const INFO: &str = include_str!("../../meta/tests/samples/record.info");

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.package("foo", META_INFO);
    sandbox
}

fn info(sandbox: &Sandbox, path: &str) -> Value {
    let [record] = sandbox.jib(&["info", path, "--json"]).succeeds().json().try_into().unwrap();
    record
}

#[test]
fn a_folder_is_listed_with_its_defaults() {
    let run = sandbox().jib(&["info", "foo", "--authority", "cpan:KANE"]).succeeds();
    insta::assert_snapshot!(run.stdout, @r"
    Package:   p5-Foo-Bar-1.10-cpan+KANE
    Prefix:    p5
    Name:      Foo-Bar
    Version:   1.10
    Authority: cpan+KANE
    Author:    KANE
    Language:  perl
    Tags:      a, b
    Depends:   a > 2
               b | c
    ");
}

#[test]
fn a_meta_info_file_of_any_name_reads_like_its_folder() {
    let sandbox = sandbox();
    sandbox.write("draft.info", META_INFO);
    assert_eq!(info(&sandbox, "foo")["Version"], "1.10");
    assert_eq!(info(&sandbox, "foo/_jib/META.info"), info(&sandbox, "foo"));
    assert_eq!(info(&sandbox, "draft.info"), info(&sandbox, "foo"));
}

#[test]
fn a_package_file_of_any_name_adds_its_size_and_hashes() {
    let sandbox = sandbox();
    sandbox.jib(&["pack", "foo", "--out", "out"]).succeeds();
    let path = "out/p5-Foo-Bar-1.10-local.jib";
    let (record, bytes) = (info(&sandbox, path), sandbox.read(path));
    assert_eq!(record["Depends"], info(&sandbox, "foo")["Depends"]);
    assert_eq!(record["Size"], bytes.len());
    assert_eq!(record["SHA256"], Digest::of(&bytes).to_string());
    sandbox.write("download", &bytes);
    assert_eq!(info(&sandbox, "download"), record);
    sandbox.write("cut.jib", &bytes[..600]);
    sandbox.jib(&["info", "cut.jib"]).exits(2).says("cut.jib");
}

#[test]
fn an_info_file_gives_the_whole_record() {
    let sandbox = Sandbox::new();
    sandbox.write("foo.jib.info", INFO);
    let run = sandbox.jib(&["info", "foo.jib.info", "--json"]).succeeds();
    assert_eq!((&*run.stdout, &*run.stderr), (include_str!("../../meta/tests/samples/record.jsonl"), ""));
    sandbox.write("foo.jib.info", META_INFO);
    sandbox.jib(&["info", "foo.jib.info"]).exits(2).says("foo.jib.info: `Location` is missing");
}

#[test]
fn a_meta_info_file_cannot_pass_for_a_record() {
    let sandbox = Sandbox::new();
    sandbox.write("META.info", INFO);
    let run = sandbox.jib(&["info", "META.info", "--json"]).succeeds().says("`Signer` is ignored");
    assert_eq!(run.json()[0].get("Signer"), None);
}

#[test]
fn errors_name_the_file_and_print_no_data() {
    let sandbox = Sandbox::new();
    sandbox.package("bad", "Version: 1\nName: Foo::Bar\n");
    let run = sandbox.jib(&["info", "bad"]).exits(2);
    assert_eq!(run.stdout, "");
    insta::assert_snapshot!(run.stderr, @r"
    error: bad/_jib/META.info:2: Name: `Foo::Bar` is not a valid package name: it holds `:`
    hint: write `-` in place of `::`
    ");
    sandbox.jib(&["info", "nowhere"]).exits(2).says("nowhere");
    sandbox.jib(&["info", "bad/lib"]).exits(2).says("META.info");
}

#[test]
fn every_example_reads_without_a_warning() {
    let examples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let workspaces = ["diamond", "banner"];
    let folders: Vec<_> = examples
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir() && !workspaces.iter().any(|name| path.ends_with(name)))
        .collect();
    assert!(!folders.is_empty());
    for folder in folders {
        assert_eq!(Sandbox::new().jib(&["info", folder.to_str().unwrap()]).succeeds().stderr, "");
    }
}
