//! A `.jib` file, or an archive that another program wrote. The first byte says how the rest is used:
//!
//! | Byte | The rest is |
//! |---|---|
//! | `F` | the whole file |
//! | `D`, `C`, `O` | the entries of the data, control or outer tar, one a line as `TYPE NAME[ TARGET-OR-CONTENT]` |
//! | `T` | such entries of a tar that is no `.jib` file |
//! | `R` | such entries after a `package/package.json`, as a gzipped tar with no end blocks |
//! | `H` | the data tar, whose header checksums are then put right |
//! | `G`, `Z` | the data member, as gzip or zstd |
#![no_main]

use std::{collections::BTreeSet, fs, path::Path};

use jibyard_archive::{FileKind, Package, inspect_bytes, unpack, unpack_foreign};
use jibyard_fuzz::{
    accepted,
    container::{END, entries, gzip, member, with_checksums},
};
use jibyard_meta::{Digest, ReadOptions};
use walkdir::WalkDir;

fn build(mode: u8, rest: &[u8]) -> Vec<u8> {
    let meta_info = member(b'0', b"META.info", b"Name: demo\nVersion: 1\n");
    let only = |wanted: u8| if mode == wanted { entries(rest) } else { Vec::new() };
    let control = member(b'0', b"control.tgz", &gzip(&[&only(b'C'), &meta_info, &END[..]].concat()));
    let data = match mode {
        b'F' => return rest.to_vec(),
        b'T' => return [&entries(rest), &END[..]].concat(),
        b'R' => {
            let manifest = member(b'0', b"package/package.json", br#"{"name":"demo","version":"1.0.0"}"#);
            return gzip(&[manifest, entries(rest)].concat());
        }
        b'G' => member(b'0', b"data.tgz", rest),
        b'Z' => member(b'0', b"data.tar.zst", rest),
        b'H' => member(b'0', b"data.tgz", &gzip(&with_checksums(rest))),
        _ => member(b'0', b"data.tgz", &gzip(&[&only(b'D'), &END[..]].concat())),
    };
    [&control, &data, &only(b'O'), &END[..]].concat()
}

/// The files and links below `folder`. The kernel must resolve no link to a place outside.
fn listing(folder: &Path) -> BTreeSet<String> {
    let found = WalkDir::new(folder).into_iter().flatten().filter(|entry| !entry.file_type().is_dir());
    let checked = found.inspect(|entry| {
        assert!(entry.path().canonicalize().ok().is_none_or(|real| real.starts_with(folder)), "{entry:?} leads out");
    });
    checked.map(|entry| entry.path().strip_prefix(folder).unwrap().to_str().unwrap().to_owned()).collect()
}

fn stated_paths(package: &Package) -> BTreeSet<String> {
    let stated = package.files.iter().filter(|entry| entry.kind != FileKind::Folder);
    stated.map(|entry| entry.path.to_string()).collect()
}

fn assert_unpacked(package: &Package, folder: &Path) {
    assert_eq!(listing(folder), stated_paths(package));
    for entry in package.files.iter().filter(|entry| entry.kind.is_file()) {
        assert_eq!(fs::symlink_metadata(folder.join(&entry.path)).unwrap().len(), entry.size);
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&mode, rest)) = input.split_first() else { return };
    let (bytes, scratch) = (build(mode, rest), tempfile::tempdir().unwrap());
    let top = scratch.path().canonicalize().unwrap();
    let [file, data, control, foreign] = ["in.jib", "data", "control", "foreign"].map(|name| top.join(name));
    fs::write(&file, &bytes).unwrap();

    let inspected = accepted(inspect_bytes(&bytes, &file, &ReadOptions::default()));
    match (inspected, unpack(&file, &data, Some(&control))) {
        // A release is published for its own client even if our rules for paths keep it from being unpacked.
        (Some(package), outcome) if package.metadata.identity().native_file().is_some() => match accepted(outcome) {
            Some(_) => assert_eq!(listing(&data), stated_paths(&package)),
            None => assert!(!data.exists(), "a refused release left files"),
        },
        (Some(package), Ok(_)) => {
            assert_eq!(package.sha256, Digest::of(&bytes));
            assert_unpacked(&package, &data);
            assert!(!listing(&control).is_empty());
        }
        (None, Err(_)) => assert!(!data.exists() && !control.exists(), "a refused package left files"),
        (_, outcome) => panic!("inspecting and unpacking disagree: {outcome:?}"),
    }
    if matches!(mode, b'F' | b'T' | b'R') {
        match accepted(unpack_foreign(&file, &foreign)) {
            Some(_) => drop(listing(&foreign)),
            None => assert!(!foreign.exists(), "a refused archive left files"),
        }
    }
    for path in fs::read_dir(&top).unwrap().map(|entry| entry.unwrap().path()) {
        assert!([&file, &data, &control, &foreign].contains(&&path), "{path:?} was written");
    }
});
