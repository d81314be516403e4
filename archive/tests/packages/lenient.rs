//! Files that other tools make, and that a reader takes.

use std::fs;

use jibyard_archive::read_metadata;
use jibyard_meta::{Digest, ReadOptions};
use tar::EntryType;

use crate::support::*;

#[test]
fn two_members_are_an_unsigned_package_of_format_one() {
    let package = inspect(&two_members().end()).unwrap();
    assert_eq!((paths(&package), package.signer), (vec!["a.txt".to_owned()], None));
}

#[test]
fn wrapping_order_prefixes_and_extra_members_do_not_matter() {
    let key = key();
    let outer = tar()
        .entry(EntryType::Directory, "./", "")
        .file("./sha256sums.sig", key.sign("jib", sums().as_bytes()).unwrap())
        .file("./data.tgz", data())
        .file("./META.info", "Name: unlisted\nVersion: 9\n")
        .file("./sha256sums", sums())
        .file("./control.tgz", control())
        .end();
    let plain = inspect(&two_members().end()).unwrap();
    for bytes in [gzip(&outer), outer] {
        let package = inspect(&bytes).unwrap();
        assert_eq!(package.signer.as_ref(), Some(key.public()));
        assert_eq!((package.content_sha256, package.sha256), (plain.content_sha256, Digest::of(&bytes)));
        assert_eq!(package.metadata.identity(), plain.metadata.identity());
    }
}

#[test]
fn a_large_wrapped_file_is_read_from_disk() {
    let noise: Vec<u8> = (0_u32..10_000).flat_map(|at| *Digest::of(&at.to_le_bytes()).as_bytes()).collect();
    let folder = tempfile::tempdir().unwrap();
    unpack_in(folder.path(), &gzip(&with_data(tar().file("noise", &noise)))).unwrap();
    assert!(fs::read(folder.path().join("out/noise")).unwrap() == noise);
}

#[test]
fn checksums_may_be_binary_mode_upper_case_and_crlf() {
    let sums = format!("{} *./data.tgz\r\n{}  control.tgz\r\n", Digest::of(&data()), Digest::of(&control()));
    let sums = sums[..64].to_uppercase() + &sums[64..];
    assert!(inspect(&two_members().file("sha256sums", sums).end()).is_ok());
}

#[test]
fn pax_names_implied_folders_and_hard_links_unpack() {
    let data = tar()
        .entry(EntryType::XGlobalHeader, "global", "15 comment=abc\n")
        .entry(EntryType::Directory, "./", "")
        .entry(EntryType::XHeader, "pax", "19 path=./lib/real\n")
        .file("short", "text")
        .header(EntryType::Link, "./copy", "./lib/real", 0);
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(paths(&unpack_in(folder.path(), &with_data(data)).unwrap()), ["lib/real", "copy"]);
    assert_eq!(fs::read(folder.path().join("out/copy")).unwrap(), b"text");
}

#[test]
fn a_data_member_may_be_several_gzip_members() {
    let inner = tar().file("a.txt", "text").end();
    let data = [gzip(&inner[..700]), gzip(&inner[700..])].concat();
    assert_eq!(paths(&inspect(&tar().file("control.tgz", control()).file("data.tgz", data).end()).unwrap()), ["a.txt"]);
}

#[test]
fn reading_metadata_stops_after_the_first_member() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, tar().file("control.tgz", control()).0).unwrap();
    let (metadata, _) = read_metadata(file.path(), &ReadOptions::default()).unwrap();
    assert_eq!(metadata.identity().file_name(), "demo-1.10-local.jib");
}
