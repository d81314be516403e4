//! Zip files and tars that other programs wrote.

use std::{
    fs,
    io::{Cursor, Write},
};

use jibyard_archive::unpack_foreign;
use tar::EntryType;
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::support::{assert_refused, gzip, tar};

/// A content that starts with `->` makes a link.
fn zip(entries: &[(&str, &str)]) -> Vec<u8> {
    let (mut zip, options) = (ZipWriter::new(Cursor::new(Vec::new())), SimpleFileOptions::default());
    for (name, content) in entries {
        if let Some(target) = content.strip_prefix("->") {
            zip.add_symlink(*name, target, options).unwrap();
        } else {
            zip.start_file(*name, options).unwrap();
            zip.write_all(content.as_bytes()).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

/// A zip file of one entry, whose directory says that it has `size` bytes.
fn zip_claiming(size: u32) -> Vec<u8> {
    let mut bytes = zip(&[("a", "some text")]);
    let directory = bytes.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    bytes[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
    bytes
}

/// The start of an xz file with a dictionary of 256 MiB.
const GREEDY_XZ: &[u8] = b"\xfd7zXZ\x00\x00\x01\x69\x22\xde\x36\x02\x00\x21\x01\x20\x00\x00\x00\x09\x88\xa5\x76";

#[test]
fn the_top_folder_is_left_out() {
    let hard_link = tar().file("top/d/a", "text").header(EntryType::Link, "top/b", "top/d/a", 0).end();
    for bytes in [zip(&[("top/d/a", "text"), ("top/b", "->d/a")]), gzip(&hard_link), hard_link] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("in"), bytes).unwrap();
        unpack_foreign(&folder.path().join("in"), &folder.path().join("out")).unwrap();
        assert_eq!(fs::read(folder.path().join("out/b")).unwrap(), b"text");
    }
}

#[test]
fn a_bad_archive_is_refused_and_leaves_nothing() {
    let (good_zip, good_tar) = (zip(&[("a", "text")]), gzip(&tar().file("a", "text").end()));
    for (bytes, cause) in [
        (good_zip[..good_zip.len() - 30].to_vec(), "zip file cannot be read"),
        (good_tar[..good_tar.len() - 12].to_vec(), "bad.zip"),
        (zip_claiming(u32::MAX - 1), "limit"),
        (GREEDY_XZ.to_vec(), "limit of 128 MiB"),
        (zip_claiming(2), "bad.zip"),
        (tar().header(EntryType::Regular, "a", "", 1 << 32).end(), "limit"),
        (zip(&[("../a", "")]), ".."),
        (tar().file("top/../../a", "").end(), ".."),
        (zip(&[("a", "->/etc")]), "leaves the package"),
        (tar().link("top/a", "../beside").end(), "leaves the package"),
        (zip(&[("a", "->b"), ("a/c", "")]), "passes through the link"),
        (zip(&[("a", ""), ("A", "")]), "differ only in case"),
        (tar().header(EntryType::Link, "a", "absent", 0).end(), "not an earlier file"),
        (tar().header(EntryType::Fifo, "a", "", 0).end(), "special file"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("bad.zip"), bytes).unwrap();
        assert_refused(unpack_foreign(&folder.path().join("bad.zip"), &folder.path().join("out")), cause);
        assert!(!folder.path().join("out").exists());
    }
}
