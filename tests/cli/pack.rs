//! `jib pack` and `jib unpack`. The rules for a package's content are tested in the archive library.

use std::{fs, os::unix::fs::PermissionsExt};

use jibyard_meta::Digest;

use crate::support::{Run, Sandbox};

pub(crate) const FILE: &str = "demo-1.10-local.jib";

/// A sandbox with a package in `demo`.
pub(crate) fn demo() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.package("demo", "Name: demo\nVersion: 1.10\n");
    sandbox
}

fn names_in(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    fs::read_dir(sandbox.path(folder)).unwrap().map(|item| item.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn without_a_key_the_file_is_unsigned_and_says_so() {
    let sandbox = demo();
    let run = sandbox.jib(&["pack", "demo", "--out", "new/dist"]).succeeds().says("the file is unsigned");
    assert_eq!(run.stdout, format!("new/dist/{FILE}\n"));
    assert_eq!(names_in(&sandbox, "new/dist"), [FILE]);
    assert!(!sandbox.path("home").exists());
    let mode = |path: &str| fs::metadata(sandbox.path(path)).unwrap().permissions().mode();
    assert_eq!(mode(run.stdout.trim()), mode("demo/lib/code.txt"));
}

#[test]
fn the_publishing_key_signs_and_json_describes_the_file() {
    let sandbox = demo();
    sandbox.jib(&["key", "new"]).succeeds();
    let record = sandbox.jib(&["pack", "demo", "--json"]).succeeds().says("signed by SHA256:").json().remove(0);
    assert_eq!((&record["Path"], &record["Package"]), (&FILE.into(), &"demo-1.10-local".into()));
    assert_eq!(record["SHA256"], Digest::of(&sandbox.read(FILE)).to_string());
    assert_eq!(record["Size"], sandbox.read(FILE).len());
    sandbox.jib(&["unpack", FILE, "copy"]).succeeds().says(record["Signer"].as_str().unwrap());
    assert_eq!(sandbox.read("copy/lib/code.txt"), b"some code\n");
}

#[test]
fn the_thread_count_does_not_change_the_bytes() {
    let sandbox = demo();
    let lines = (0_u64..500_000).map(|line| format!("{line} {}\n", line * line % 99_991));
    sandbox.write("demo/big", lines.collect::<String>());
    for format in ["gzip", "zstd"] {
        let hashes = ["1", "2", "7"].map(|threads| {
            let mut command = sandbox.jib_command(&["pack", "demo", "--json", "--compress", format]);
            Run::of(command.env("RAYON_NUM_THREADS", threads)).succeeds().json()[0]["SHA256"].clone()
        });
        assert!(hashes[0].is_string() && hashes.iter().all(|hash| *hash == hashes[0]), "{format}: {hashes:?}");
    }
}

#[test]
fn packing_into_the_package_leaves_out_the_output_and_nothing_else() {
    let sandbox = demo();
    sandbox.jib(&["pack", "demo"]).succeeds();
    for out in [".", ".", "dist", "dist", "lib"] {
        Run::of(sandbox.jib_command(&["pack", ".", "--no-ignore", "--out", out]).current_dir(sandbox.path("demo")))
            .succeeds();
        assert!(sandbox.read(format!("demo/{out}/{FILE}")) == sandbox.read(FILE), "{out}");
    }
}

#[test]
fn list_previews_and_writes_nothing() {
    let sandbox = demo();
    sandbox.write("demo/.gitignore", ".gitignore\n");
    let list = |more: &[&str]| sandbox.jib(&[&["pack", "demo", "--list"], more].concat()).succeeds();
    assert_eq!(list(&[]).stdout, "_jib/format\n_jib/META.info\nlib/\nlib/code.txt\n");
    assert!(list(&["--no-ignore"]).stdout.contains("\n.gitignore\n"));
    assert_eq!(list(&["--json"]).json()[3], serde_json::json!({"Path": "lib/code.txt", "Kind": "file", "Size": 10}));
    assert_eq!(names_in(&sandbox, ""), ["demo"]);
}

#[test]
fn a_refused_package_leaves_the_earlier_file_as_it_was() {
    let sandbox = demo();
    sandbox.jib(&["pack", "demo", "--out", "dist"]).succeeds();
    let earlier = sandbox.read(format!("dist/{FILE}"));
    jibyard_signer::SigningKey::generate("").unwrap().save(sandbox.path("demo/lib/id"), None).unwrap();
    sandbox.jib(&["pack", "demo", "--out", "dist"]).exits(2).says("private key in `lib/id`");
    sandbox.jib(&["pack", "demo", "--list"]).exits(2).says("private key in `lib/id`");
    assert_eq!(names_in(&sandbox, "dist"), [FILE]);
    assert!(sandbox.read(format!("dist/{FILE}")) == earlier);

    let allowed = ["pack", "demo", "--allow-private-key", "lib/*"];
    sandbox.jib(&allowed).succeeds();
    sandbox.jib(&[&allowed[..], &["--key", "demo/lib/id"]].concat()).exits(2).says("holds the signing key");
    sandbox.write("home/keys/root", sandbox.read("demo/lib/id"));
    sandbox.jib(&allowed).exits(2).says("holds the signing key");
}

#[test]
fn a_given_authority_is_written_into_the_package() {
    let sandbox = demo();
    let file = "demo-1.10-cpan+KANE.jib\n";
    assert_eq!(sandbox.jib(&["pack", "demo", "--authority", "cpan:KANE"]).succeeds().stdout, file);
    sandbox.jib(&["unpack", file.trim(), "copy"]).succeeds();
    assert_eq!(sandbox.jib(&["pack", "copy", "--authority", "cpan+OTHER"]).succeeds().stdout, file);
}

#[test]
fn bad_sources_are_reported_with_file_and_line() {
    let sandbox = demo();
    sandbox.jib(&["pack", "absent"]).exits(2).says("cannot read `absent`");
    sandbox.jib(&["pack", "demo/lib"]).exits(2).says("is not a package").says("jib new");
    sandbox.write("demo/_jib/META.info", "Name: demo\nVersion: one two\n");
    sandbox.jib(&["pack", "demo"]).exits(2).says("demo/_jib/META.info:2");
}

#[test]
fn unpack_refuses_a_used_folder_and_a_damaged_file() {
    let sandbox = demo();
    sandbox.jib(&["pack", "demo"]).succeeds();
    sandbox.jib(&["unpack", FILE, "demo"]).exits(2).says("`demo` is not empty");
    sandbox.write("cut.jib", &sandbox.read(FILE)[..1600]);
    sandbox.jib(&["unpack", "cut.jib", "copy"]).exits(2).says("cut.jib").says("truncated");
    assert!(!sandbox.path("copy").exists());
}

#[test]
fn frozen_packages_open_and_pack_to_the_same_content() {
    for name in ["gzip.jib", "zstd.jib"] {
        let sandbox = Sandbox::new();
        let frozen = format!("{}/tests/frozen/packages/{name}", env!("CARGO_MANIFEST_DIR"));
        sandbox
            .jib(&["unpack", &frozen, "copy"])
            .succeeds()
            .says("signed by SHA256:KESwh+Jb9S9CY4DIupUo4pPhpabdOj9NLk3U7wgBcVQ");
        assert_eq!(sandbox.read("copy/run"), b"#!/bin/sh\necho frozen\n");
        // If this hash changes, every package that is already published looks changed to its own sources.
        assert_eq!(
            sandbox.jib(&["pack", "copy", "--json"]).succeeds().json()[0]["Content-SHA256"],
            "054d82dc333f623e7d4263593bd62f37db0bac23858af121512ea54cea8961b0"
        );
    }
}
