//! Releases of other ecosystems, however they are packed and called.

use std::{fs, io::Write, path::Path};

use jibyard_archive::{Package, ReadError, inspect_bytes, unpack, unpack_foreign};
use jibyard_meta::ReadOptions;
use tar::EntryType;

use crate::support::{Tar, assert_refused, gzip, paths, prose, tar, two_members};

const MANIFEST: &str = r#"{"name":"demo","version":"1.0.0"}"#;

fn tarball() -> Tar {
    tar().file("package/package.json", MANIFEST)
}

fn sdist() -> Tar {
    tar()
        .file("demo-1.0/PKG-INFO", "Metadata-Version: 2.2\nName: demo\nVersion: 1.0\n")
        .file("demo-1.0/setup.py", prose(700))
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn inspect_as(name: &str, bytes: &[u8]) -> Result<Package, ReadError> {
    inspect_bytes(bytes, Path::new(name), &ReadOptions::default())
}

/// Unpacks to `out` in a new folder, and gives the warnings as one text.
fn unpacked(bytes: &[u8]) -> Result<(tempfile::TempDir, String), ReadError> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.tgz"), bytes).unwrap();
    let package = unpack(&folder.path().join("in.tgz"), &folder.path().join("out"), None)?;
    Ok((folder, package.warnings.iter().map(ToString::to_string).collect()))
}

#[test]
fn a_file_is_known_whatever_it_is_called() {
    for name in ["download", "a.jib", "a.tgz", "a.zip", "a.tar.xz"] {
        for (bytes, file_name) in [
            (gzip(&tarball().end()), "demo-1.0.0.tgz"),
            (gzip(&sdist().end()), "demo-1.0.tar.gz"),
            (bzip2(&sdist().end()), "demo-1.0.tar.bz2"),
            (xz(&sdist().end()), "demo-1.0.tar.xz"),
            (two_members().end(), "demo-1.10-local.jib"),
        ] {
            assert_eq!(inspect_as(name, &bytes).unwrap().metadata.identity().file_name(), file_name, "{name}");
        }
    }
}

#[test]
fn only_a_compressed_tar_may_lack_its_end() {
    for zeros in [0, 100, 512, 700] {
        let bytes = [sdist().0, vec![0; zeros]].concat();
        assert!(inspect_as("a", &gzip(&bytes)).is_ok(), "{zeros}");
        assert_eq!(inspect_as("a", &bytes).is_ok(), zeros > 0, "{zeros}");
    }
    assert_refused(inspect_as("a.tgz", &gzip(&two_members().0)), "truncated");
}

#[test]
fn a_cut_or_damaged_release_is_refused() {
    let plain = sdist().0;
    for compress in [gzip, bzip2, xz] {
        let whole = compress(&plain);
        assert!(inspect_as("a", &whole).is_ok());
        for len in (0..whole.len()).rev().step_by(7) {
            assert!(inspect_as("a", &whole[..len]).is_err(), "{len} of {}", whole.len());
        }
        let mut damaged = whole.clone();
        damaged[whole.len() / 2] ^= 1;
        assert!(inspect_as("a", &damaged).is_err());
        for len in [1100, 1536, 2048] {
            assert_refused(inspect_as("a", &compress(&plain[..len])), "truncated");
        }
    }
    assert_refused(inspect_as("a", &bzip2(&tarball().header(EntryType::Regular, "package/a", "", 1 << 32).0)), "limit");
}

#[test]
fn a_member_may_be_repeated_with_equal_bytes() {
    let twice = tarball().file("package/./a", "same").file("package/a", "same");
    let bytes = gzip(&twice.header(EntryType::Link, "package/a", "package/a", 0).end());
    assert_eq!(paths(&inspect_as("a.tgz", &bytes).unwrap()), ["package.json", "a"]);
    let (folder, _) = unpacked(&bytes).unwrap();
    assert_eq!(fs::read(folder.path().join("out/a")).unwrap(), b"same");
    unpack_foreign(&folder.path().join("in.tgz"), &folder.path().join("again")).unwrap();

    let differing = gzip(&tarball().file("package/a", "this").file("package/a", "that").end());
    let warnings = inspect_as("a.tgz", &differing).unwrap().warnings;
    assert!(warnings.iter().any(|warning| warning.to_string().contains("twice with different content")));
    assert_refused(unpacked(&differing), "appears twice");
}

#[test]
fn what_lies_beside_the_top_folder_is_named() {
    let bytes = gzip(&tar().file("NOTICE", "").file("._package", "").file("package/package.json", MANIFEST).end());
    let (folder, warnings) = unpacked(&bytes).unwrap();
    assert!(folder.path().join("out/package.json").is_file());
    assert!(warnings.contains(r#"not unpacked: "NOTICE", "._package""#), "{warnings}");
}

#[test]
fn odd_names_are_escaped_and_named() {
    let odd = tarball().file("package/a\\b", "").file("package/c\nd", "");
    let (folder, warnings) = unpacked(&gzip(&odd.header(EntryType::Regular, b"package/e\xff", "", 0).end())).unwrap();
    for name in ["a%5Cb", "c%0Ad", "e%FF"] {
        assert!(folder.path().join("out").join(name).is_file() && warnings.contains(name), "{name}: {warnings}");
    }
    assert_refused(unpack_foreign(&folder.path().join("in.tgz"), &folder.path().join("strict")), "backslash");

    for name in ["package/..\\..\\a", "C:\\a", "\\a", "package/../../a\n"] {
        assert!(inspect_as("a.tgz", &gzip(&tarball().file(name, "").end())).is_err(), "{name}");
    }
}
