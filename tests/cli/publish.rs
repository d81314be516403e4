//! `jib publish` with good packages, and the helpers for tests that need an archive in `public`.

use std::{collections::BTreeMap, fs, time::SystemTime};

use jibyard_archive::gzip::Piece;
use jibyard_meta::Digest;
use serde_json::Value;
use walkdir::WalkDir;

use crate::support::{Run, Sandbox};

pub(crate) const FOO: &str = "Prefix: p5\nName: Foo-Bar\nVersion: 1.10\nAuthority: cpan:KANE\nLanguage: perl\n";
pub(crate) const FOO_FILE: &str = "p5-Foo-Bar-1.10-cpan+KANE.jib";

/// Makes the package `src/NAME`, at version 1, with `more` metadata.
pub(crate) fn add(sandbox: &Sandbox, name: &str, more: &str) {
    sandbox.package(&format!("src/{name}"), &format!("Name: {name}\nVersion: 1\n{more}\n"));
}

/// Publishes to `public`.
pub(crate) fn publish(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[&["publish", "--repo", "public"], args].concat())
}

/// Publishes to `repo` under a fixed clock.
pub(crate) fn publish_at(sandbox: &Sandbox, seconds: u32, repo: &str, args: &[&str]) -> Run {
    let mut command = sandbox.jib_command(&["publish", "--repo", repo, "--expires", "500y"]);
    Run::of(command.args(args).env("SOURCE_DATE_EPOCH", seconds.to_string())).succeeds()
}

/// The hash of each file below `folder`.
pub(crate) fn tree(sandbox: &Sandbox, folder: &str) -> BTreeMap<String, Digest> {
    let root = sandbox.path(folder);
    let files = WalkDir::new(&root).into_iter().map(Result::unwrap).filter(|entry| !entry.file_type().is_dir());
    let describe = |entry: walkdir::DirEntry| {
        assert!(entry.file_type().is_file(), "{entry:?} is no plain file");
        let path = entry.path().strip_prefix(&root).unwrap().to_str().unwrap().to_owned();
        (path, Digest::of(&fs::read(entry.path()).unwrap()))
    };
    files.map(describe).collect()
}

/// The hash and time of each file in `public`.
pub(crate) fn state(sandbox: &Sandbox) -> Vec<(String, Digest, SystemTime)> {
    let time = |path: &str| fs::metadata(sandbox.path("public").join(path)).unwrap().modified().unwrap();
    tree(sandbox, "public").into_iter().map(|(path, digest)| (path.clone(), digest, time(&path))).collect()
}

/// The records in `public/dists/PATH.gz`.
pub(crate) fn index(sandbox: &Sandbox, path: &str) -> Vec<Value> {
    let file = sandbox.read(format!("public/dists/{path}.gz"));
    let text = String::from_utf8(Piece::within(&file).unwrap().inflate().unwrap()).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub(crate) fn column<'a>(records: &'a [Value], key: &str) -> Vec<&'a str> {
    records.iter().map(|record| record[key].as_str().unwrap()).collect()
}

pub(crate) fn fingerprint(sandbox: &Sandbox) -> String {
    format!("sha256:{}", Digest::of(&sandbox.read("public/trust/1.root.json")))
}

pub(crate) fn verify(sandbox: &Sandbox) {
    sandbox.jib(&["verify", "public"]).succeeds();
}

/// An archive of the package in `foo`.
pub(crate) fn with_foo() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.package("foo", FOO);
    publish(&sandbox, &["foo"]).succeeds();
    sandbox
}

#[test]
fn a_first_publish_says_what_changed_and_what_clients_run() {
    let sandbox = Sandbox::new();
    sandbox.package("foo", FOO);
    let run = publish(&sandbox, &["foo", "--base-url", "https://a.test/jib/"]).succeeds().says("facet-depth is full");
    let fingerprint = fingerprint(&sandbox);
    let changes = "added 1 package:\n  p5-Foo-Bar-1.10-cpan+KANE\npublic is now at generation 1, with 1 package\n";
    assert!(run.stdout.starts_with(&format!("{changes}fingerprint: {fingerprint}\n")), "{run:?}");
    assert!(run.stdout.ends_with(&format!(" https://a.test/jib --trust {fingerprint}\n")), "{run:?}");
}

#[test]
fn a_folder_is_packed_and_signed_into_the_pool_with_its_record() {
    let sandbox = with_foo();
    let (record, location) = (&index(&sandbox, "index")[0], format!("pool/f/{FOO_FILE}"));
    let file = sandbox.read(format!("public/{location}"));
    assert_eq!([&record["Location"], &record["Version"]], [&location, "1.10"]);
    assert_eq!(record["SHA256"], Digest::of(&file).to_string());
    assert_eq!(record["Size"], file.len());
    assert!(record["Signer"].is_string());
    let info = jibyard_meta::read_yaml(&sandbox.read(format!("public/{location}.info")), "info").unwrap();
    assert_eq!([&info["Version"], &info["SHA256"]], [&record["Version"], &record["SHA256"]]);
}

#[test]
fn finished_files_are_published_byte_for_byte_signed_or_not() {
    let sandbox = Sandbox::new();
    ["plain", "signed"].iter().for_each(|name| add(&sandbox, name, ""));
    sandbox.jib(&["pack", "src/plain", "--out", "out"]).succeeds();
    sandbox.jib(&["key", "new", "author"]).succeeds();
    sandbox.jib(&["pack", "src/signed", "--out", "out", "--key", "author"]).succeeds();
    publish(&sandbox, &["out/plain-1-local.jib", "out/signed-1-local.jib"]).succeeds();
    for (record, is_signed) in index(&sandbox, "index").iter().zip([false, true]) {
        let [location, package] = ["Location", "Package"].map(|key| record[key].as_str().unwrap());
        assert_eq!(sandbox.read(format!("public/{location}")), sandbox.read(format!("out/{package}.jib")));
        assert_eq!(record["Signer"].is_string(), is_signed);
    }
}

#[test]
fn a_search_finds_folders_and_files_but_not_hidden_or_nested_ones() {
    let sandbox = Sandbox::new();
    for (folder, name) in [("src/x/y", "deep"), ("src/x/y/t", "nested"), ("src/.old", "hidden"), ("apart", "file")] {
        sandbox.package(folder, &format!("Name: {name}\nVersion: 1\n"));
    }
    sandbox.jib(&["pack", "apart"]).succeeds();
    fs::rename(sandbox.path("file-1-local.jib"), sandbox.path("src/ANY NAME.JIB")).unwrap();
    std::os::unix::fs::symlink("..", sandbox.path("src/x/loop")).unwrap();
    publish(&sandbox, &["src"]).succeeds();
    assert_eq!(column(&index(&sandbox, "index"), "Name"), ["deep", "file"]);
}

#[test]
fn a_later_publish_adds() {
    let sandbox = with_foo();
    sandbox.package("older", &FOO.replace("1.10", "1.9"));
    let report = &publish(&sandbox, &["foo", "older", "--json"]).succeeds().json()[0];
    assert_eq!([&report["Generation"], &report["Packages"], &report["Unchanged"]], [2, 2, 1]);
    assert_eq!(column(&index(&sandbox, "index"), "Version"), ["1.9", "1.10"]);
    verify(&sandbox);
}

#[test]
fn the_same_content_writes_nothing_even_under_a_new_key_or_compressor() {
    let sandbox = with_foo();
    let before = state(&sandbox);
    sandbox.jib(&["key", "new", "other"]).succeeds();
    sandbox.jib(&["pack", "foo", "--key", "other", "--compress", "zstd"]).succeeds();
    for args in [&["foo"][..], &["foo", "--compress", "zstd"], &[FOO_FILE], &["public/pool"]] {
        assert!(publish(&sandbox, args).succeeds().stdout.contains("nothing changed"));
        assert_eq!(state(&sandbox), before);
    }
}

#[test]
fn one_package_given_several_times_is_added_once() {
    let sandbox = Sandbox::new();
    sandbox.package("foo", FOO);
    sandbox.jib(&["pack", "foo", "--compress", "zstd"]).succeeds();
    publish(&sandbox, &[FOO_FILE, "foo", "foo", FOO_FILE]).succeeds();
    assert_eq!(index(&sandbox, "index").len(), 1);
    verify(&sandbox);
}

#[test]
fn a_dry_run_writes_nothing() {
    let sandbox = Sandbox::new();
    ["a", "b"].iter().for_each(|name| add(&sandbox, name, ""));
    assert!(publish(&sandbox, &["src", "--dry-run"]).succeeds().stdout.starts_with("would add 2 packages:"));
    assert!(!sandbox.path("public").exists() && !sandbox.path("home/keys").exists());
    publish(&sandbox, &["src/a"]).succeeds();
    let before = state(&sandbox);
    assert!(publish(&sandbox, &["src", "--dry-run"]).succeeds().stdout.starts_with("would add 1 package:\n  b-1"));
    assert_eq!(state(&sandbox), before);
}

#[test]
fn settings_hold_until_changed_and_options_override_the_file() {
    let sandbox = Sandbox::new();
    ["a", "b"].iter().for_each(|name| add(&sandbox, name, "Tags: x"));
    sandbox.write("jib.yaml", "\u{feff}Title: Ours\r\nfacets: [tags, module]\r\nfacet_depth: 2\r\n");
    publish(&sandbox, &["src/a", "--config", "jib.yaml", "--facet-depth", "1"]).succeeds();
    publish(&sandbox, &["src/b"]).succeeds();
    assert!(tree(&sandbox, "public/dists").keys().eq(["index.gz", "module/a.gz", "module/b.gz", "tags/x.gz"]));
    assert!(String::from_utf8(sandbox.read("public/repositories.manifest")).unwrap().contains("summary: Ours\n"));
    assert!(publish(&sandbox, &["--facet-depth", "full"]).succeeds().stdout.starts_with("changed facet-depth\n"));
    assert_eq!(index(&sandbox, "tags/x/module/b").len(), 1);
    sandbox.write("jib.yaml", "colour: red\n");
    publish(&sandbox, &["--config", "jib.yaml"]).exits(2).says("jib.yaml: there is no setting `colour`");
}

#[test]
fn outputs_are_switched_off_and_on() {
    let sandbox = with_foo();
    let derived = || ["public/dists", "public/pool"].map(|folder| tree(&sandbox, folder));
    let before = derived();
    publish(&sandbox, &["--without", "facets,info,site"]).succeeds();
    assert_eq!(derived().map(|files| files.len()), [1, 1]);
    assert!(!sandbox.path("public/dists/author").exists());
    verify(&sandbox);
    publish(&sandbox, &["--without", "none"]).succeeds();
    assert_eq!(derived(), before);
}

#[test]
fn an_archive_inside_the_source_is_neither_searched_nor_packed() {
    for folder in [".", "src/a"] {
        let sandbox = Sandbox::new();
        add(&sandbox, "a", "");
        let repo = format!("{folder}/public");
        for changed in [true, false] {
            let report = &sandbox.jib(&["publish", folder, "--repo", &repo, "--json"]).succeeds().json()[0];
            assert_eq!(report["Changed"], changed);
            assert_eq!(report["Unchanged"], u8::from(!changed));
        }
    }
}

#[test]
fn a_foreign_file_is_never_overwritten() {
    for path in ["packages.manifest", "dists/index.gz", &format!("pool/f/{FOO_FILE}")] {
        let sandbox = Sandbox::new();
        sandbox.package("foo", FOO);
        sandbox.write(format!("public/{path}"), "mine");
        sandbox.write("public/CNAME", "mine");
        let before = state(&sandbox);
        publish(&sandbox, &["foo"]).exits(2).says("would be overwritten");
        assert_eq!(state(&sandbox), before);
        fs::remove_file(sandbox.path(format!("public/{path}"))).unwrap();
        publish(&sandbox, &["foo"]).succeeds();
        assert_eq!(sandbox.read("public/CNAME"), b"mine");
    }
}

#[test]
fn one_clock_and_key_give_one_tree_whatever_the_thread_count() {
    let sandbox = Sandbox::new();
    (0..12).for_each(|n| add(&sandbox, &format!("p{n}"), &format!("Author: a{}\nLanguage: [c, sh]", n % 3)));
    sandbox.jib(&["key", "new", "key"]).succeeds();
    let [one, many] = ["1", "7"].map(|threads| {
        let mut command =
            sandbox.jib_command(&["publish", "src", "--repo", threads, "--key", "key", "--expires", "500y"]);
        Run::of(command.env("SOURCE_DATE_EPOCH", "1700000000").env("RAYON_NUM_THREADS", threads)).succeeds();
        tree(&sandbox, threads)
    });
    assert_eq!(one, many);
}

#[test]
fn the_tree_is_plain_files_without_secrets_and_works_as_a_copy() {
    let sandbox = with_foo();
    for path in tree(&sandbox, "public").keys() {
        let bytes = sandbox.read(format!("public/{path}"));
        let inflated = Piece::within(&bytes).map(|piece| piece.inflate().unwrap());
        let text = String::from_utf8_lossy(inflated.as_ref().unwrap_or(&bytes));
        // These look like addresses, but only name things.
        let text = text.replace("http://www.w3.org/", "").replace("ni:///", "");
        for unwanted in ["PRIVATE KEY", "://", sandbox.path("").to_str().unwrap()] {
            assert!(!text.contains(unwanted), "{path} holds {unwanted}");
        }
    }
    Run::of(sandbox.command("cp").args(["-r", "public", "copy"])).succeeds();
    fs::remove_dir_all(sandbox.path("public")).unwrap();
    add(&sandbox, "a", "Author: kane");
    sandbox.jib(&["publish", "src", "--repo", "copy"]).succeeds();
    sandbox.jib(&["verify", "copy"]).succeeds();
    assert_eq!(sandbox.jib(&["search", "author=kane", "--repo", "copy", "--json"]).succeeds().json().len(), 2);
}
