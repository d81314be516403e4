//! `archive-releases`, which Jibyard 0.1.0 wrote and signed with the keys of `home`.
//!
//! It has wheels, an sdist, npm tarballs with and without a scope, crates, CPAN tarballs, and a `.jib` file whose prefix
//! is `deb`. The crate `hawser 1.1.0` is yanked. `dock-chart 0.9` was removed, and `gc` has deleted its file.

use std::{collections::BTreeMap, fs::File, io::Write};

use serde_json::{Value, json};
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{FROZEN, jib, text, thawed};
use crate::{
    cargo::crate_file,
    npm::tarball,
    perl::distribution,
    publish::column,
    support::{Run, Sandbox},
    trust::files_in,
};

const FINGERPRINT: &str = "sha256:a85c096e282f4168f29f00ced3c72dea92a811e6a0b162e77fd1bfaa0916fded";

fn in_archive(sandbox: &Sandbox, line: &str) -> Run {
    jib(sandbox, &format!("{line} --repo archive-releases --trust {FINGERPRINT}"))
}

fn publish(sandbox: &Sandbox, sources: &str) -> Run {
    in_archive(sandbox, &format!("publish {sources} --key home/keys/TEST-publish"))
}

fn verify(sandbox: &Sandbox) {
    let run = jib(sandbox, &format!("verify archive-releases --trust {FINGERPRINT}")).succeeds();
    assert!(run.stdout.contains("is whole"), "{}", run.stdout);
}

fn wheel(sandbox: &Sandbox, name: &str, version: &str) -> String {
    let path = format!("{name}-{version}-py3-none-any.whl");
    let metadata = format!("Metadata-Version: 2.2\nName: {name}\nVersion: {version}\n");
    let tags = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n";

    let mut zip = ZipWriter::new(File::create(sandbox.path(&path)).unwrap());
    for (file, content) in [("METADATA", metadata.as_str()), ("WHEEL", tags), ("RECORD", "")] {
        zip.start_file(format!("{name}-{version}.dist-info/{file}"), SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    path
}

/// Publishes a further version in each ecosystem, and one of the `.jib` file.
fn extend(sandbox: &Sandbox) {
    let wheel = wheel(sandbox, "dock_tide", "1.2");
    tarball(sandbox, "cleat", &json!({"name": "@dock/cleat", "version": "1.2.0"}), "");
    tarball(sandbox, "bollard", &json!({"name": "bollard", "version": "1.1.0"}), "");
    crate_file(sandbox, "hawser", "1.3.0", "", "");
    distribution(sandbox, ("Dock-Hoist", "0.06"), json!({}), &[("lib/Dock/Hoist.pm", "package Dock::Hoist 0.06;\n")]);
    sandbox.package("quay", "Prefix: deb\nName: quay\nVersion: 1.1\n");

    let report = publish(sandbox, &format!("{wheel} dist Dock-Hoist-0.06.tar.gz quay --json")).succeeds().json();
    assert_eq!(report[0]["Packages"], 17 + 6);
}

/// The files whose addresses and hashes are in users' lock files.
fn released_pool() -> BTreeMap<String, Vec<u8>> {
    let mut files = files_in(format!("{FROZEN}/archive-releases").into());
    files.retain(|path, _| path.starts_with("pool/") || path.starts_with("cpan/authors/id/"));
    // These are derived, and change in place.
    files.retain(|path, _| !path.ends_with(".info") && !path.ends_with("/CHECKSUMS"));
    files
}

#[test]
fn it_verifies_and_answers() {
    let sandbox = thawed();
    verify(&sandbox);

    assert_eq!(in_archive(&sandbox, "search --json").succeeds().json().len(), 17);
    assert_eq!(column(&in_archive(&sandbox, "search yanked: --json").succeeds().json(), "Yanked"), ["Frays"]);
    for (spec, needed) in [("js-bollard", "cleat"), ("rs-dock_winch", "hawser"), ("p5-Dock-Hoist", "Dock-Crane")] {
        let plan = in_archive(&sandbox, &format!("resolve {spec}")).succeeds().stdout;
        assert!(plan.contains(needed), "{plan}");
    }
}

#[test]
fn each_index_keeps_its_releases_and_gains_new_ones() {
    let sandbox = thawed();
    extend(&sandbox);
    verify(&sandbox);

    let page = text(&sandbox, "archive-releases/simple/dock-tide/index.html");
    for file in ["1.0.tar.gz", "1.0-py3", "1.1-py3", "1.2-py3", "2.0rc1-py3"] {
        assert!(page.contains(&format!("dock_tide-{file}")), "{file}: {page}");
    }

    // A folder holds an npm document either as a file, or as the index page of its address.
    let document = sandbox.shell("cd archive-releases/npm/@dock; cat cleat/index.html || cat cleat").succeeds();
    let document: Value = serde_json::from_str(&document.stdout).unwrap();
    assert_eq!(document["dist-tags"], json!({"latest": "1.2.0", "next": "2.0.0-beta.1"}));
    assert_eq!(document["versions"].as_object().unwrap().len(), 4);

    let lines = sandbox.shell("cat archive-releases/cargo/ha/ws/hawser").succeeds().json();
    let yanked: Vec<_> = lines.iter().map(|line| line["yanked"] == true).collect();
    assert_eq!(column(&lines, "vers"), ["1.0.0", "1.1.0", "1.2.0+tarred", "1.3.0"]);
    assert_eq!(yanked, [false, true, false, false]);

    let modules = sandbox.shell("gzip -dc archive-releases/cpan/modules/02packages.details.txt.gz").succeeds().stdout;
    assert!(modules.contains("Dock-Crane-1.9.tar.gz") && modules.contains("Dock-Hoist-0.06.tar.gz"), "{modules}");
}

#[test]
fn every_pool_address_serves_the_same_bytes_after_gc() {
    let sandbox = thawed();
    extend(&sandbox);
    jib(&sandbox, "gc --grace 0s --repo archive-releases").succeeds();
    verify(&sandbox);

    let released = released_pool();
    assert_eq!(released.len(), 17 + 4, "each package, and the metadata of each wheel");
    for (path, bytes) in released {
        let served = std::fs::read(sandbox.path("archive-releases").join(&path));
        assert!(served.is_ok_and(|served| served == bytes), "{path} is gone or changed");
    }
}

#[test]
fn a_removed_version_stays_taken() {
    let sandbox = thawed();
    let other_content = wheel(&sandbox, "dock_chart", "0.9");
    publish(&sandbox, &other_content).exits(2).says("was once published");
}

#[test]
fn a_jib_file_with_the_prefix_deb_is_no_debian_package() {
    let sandbox = thawed();
    extend(&sandbox);

    let records = in_archive(&sandbox, "search quay --json").succeeds().json();
    let mut locations = column(&records, "Location");
    locations.sort();
    assert_eq!(locations, ["pool/q/deb-quay-1.0-local.jib", "pool/q/deb-quay-1.1-local.jib"]);
    assert!(!sandbox.path("archive-releases/dists/stable").exists());

    in_archive(&sandbox, "install deb-quay==1.0 --prefix here").succeeds();
    assert_eq!(text(&sandbox, "here/packages/deb-quay-1.0-local/lib/quay.txt"), "not a Debian package\n");
}

#[test]
fn any_change_migrates_the_frozen_indexes_and_then_stops_the_version_that_wrote_them() {
    use std::os::unix::fs::MetadataExt;

    let sandbox = thawed();
    in_archive(&sandbox, "config title=Docks --key home/keys/TEST-publish").succeeds();
    verify(&sandbox);

    let document: Value = serde_json::from_str(&text(&sandbox, "archive-releases/npm/bollard/index.html")).unwrap();
    let released: Value =
        serde_json::from_slice(&std::fs::read(format!("{FROZEN}/archive-releases/npm/bollard")).unwrap()).unwrap();
    assert_eq!(document["versions"]["1.0.0"]["dist"]["integrity"], released["versions"]["1.0.0"]["dist"]["integrity"]);
    let inode = |path: &str| std::fs::metadata(sandbox.path("archive-releases").join(path)).unwrap().ino();
    assert_eq!(inode("npm/bollard/-/bollard-1.0.0.tgz"), inode("pool/npm/bollard/1.0.0.tgz"));

    // Version 0.1.0 refuses to change an archive with an output that it does not know.
    let heads = files_in(sandbox.path("archive-releases/catalog"));
    let mut heads = heads.iter().filter(|(name, _)| name.ends_with(".json")).map(|(_, head)| head);
    assert!(heads.any(|head| serde_json::from_slice::<Value>(head).unwrap()["outputs"]["details"] == "1"));
}
