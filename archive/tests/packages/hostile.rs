//! Files that are made to write outside their folder, or to use up time and memory.

use std::{fs, io::Write, os::unix::fs::PermissionsExt};

use tar::EntryType;

use crate::support::*;

#[test]
fn absolute_and_climbing_paths_are_refused_in_every_tar() {
    for (name, cause) in
        [("/absolute", "is absolute"), ("../up", "climbs"), ("a/../../up", "climbs"), ("a\\b", "backslash")]
    {
        assert_bad(&with_data(tar().file("fine", "").file(name, "")), cause);
        assert_bad(&with_control(tar().file("META.info", META).file(name, "")), cause);
        assert_bad(&two_members().file(name, "").end(), cause);
    }
    assert_bad(&with_data(tar().entry(EntryType::GNULongName, "long", "../up\0").file("fine", "")), "climbs");
    assert_bad(&with_data(tar().entry(EntryType::XHeader, "pax", "14 path=../up\n").file("fine", "")), "climbs");
}

#[test]
fn a_path_through_a_link_is_refused_in_either_order() {
    assert_bad(&with_data(tar().link("door", "sub").file("door/x", "")), "\"door/x\" passes through the link \"door\"");
    assert_bad(&with_data(tar().file("door/x", "").link("door", "sub")), "other entries pass through it");
    assert_bad(&with_data(tar().link("door", "..").file("DOOR/x", "")), "differ only in case");
    assert_bad(&with_data(tar().link("door", "../x").file("door", "")), "appears twice");
}

#[test]
fn links_that_lead_outside_are_refused() {
    assert_bad(&with_data(tar().link("a", "/outside")), "leaves the package");
    assert_bad(&with_data(tar().link("a", "b/c/..").link("b/c", "..")), "leaves the package");
    assert_bad(&with_data(tar().header(EntryType::Link, "a", "../test.jib", 0)), "not an earlier file");
    assert_bad(&with_control(tar().file("META.info", META).link("hook", "../a.txt")), "only files and folders");
}

#[test]
fn special_files_and_unprintable_names_are_refused() {
    for kind in [EntryType::Char, EntryType::Block, EntryType::Fifo, EntryType::GNUSparse] {
        assert_bad(&with_data(tar().entry(kind, "odd", "")), "\"odd\" is a device");
    }
    assert_bad(&with_data(tar().file("a\x1b[2J", "")), "control character");
    assert_bad(&with_data(tar().header(EntryType::Regular, b"caf\xe9", "", 0)), "not UTF-8");
}

#[test]
fn the_data_member_cannot_replace_the_metadata() {
    assert_bad(&with_data(tar().file("_JIB/META.info", "")), "belongs in `control.tgz`");
    assert_bad(&with_control(tar().file("META.info", META).file("./META.info", META)), "appears twice");
}

#[test]
fn set_id_bits_are_dropped() {
    let folder = tempfile::tempdir().unwrap();
    unpack_in(folder.path(), &two_members().end()).unwrap();
    assert_eq!(fs::metadata(folder.path().join("out/a.txt")).unwrap().permissions().mode() & 0o7122, 0o100);
}

#[test]
fn unpacking_neither_overwrites_nor_follows_a_link_that_was_there() {
    let source = Source::with(&["out/a.txt", "elsewhere/kept"]);
    assert_refused(unpack_in(source.root(), &two_members().end()), "out/a.txt");
    assert_eq!(fs::read(source.place("out/a.txt")).unwrap(), b"out/a.txt");
    fs::remove_dir_all(source.place("out/_jib")).unwrap();
    source.link("out/lib", "../elsewhere");
    assert_refused(unpack_in(source.root(), &with_data(tar().file("lib/new", ""))), "out/lib/new");
    assert!(!source.place("elsewhere/new").exists());
}

#[test]
fn bombs_are_refused_by_their_headers_before_they_are_inflated() {
    for size in [600 << 20, u64::MAX >> 1] {
        let bomb = || tar().header(EntryType::Regular, "zeros", "", size);
        assert_bad(&with_data(bomb()), "decompression bombs");
        assert_bad(&gzip(&bomb().end()), "decompression bombs");
    }
    assert_bad(&with_control(tar().header(EntryType::Regular, "META.info", "", 17 << 20)), "limit of 16 MiB");
    assert_bad(&with_data(tar().header(EntryType::GNULongName, "long", "", 2 << 20)), "limit of 1 MiB");
    assert_bad(&two_members().header(EntryType::Regular, "sha256sums", "", 2 << 20).end(), "limit of 1 MiB");
}

#[test]
fn hard_links_count_as_the_copies_that_they_become() {
    let copy = |tar: Tar, at: u32| tar.header(EntryType::Link, at.to_string(), "zeros", 0);
    assert_bad(&with_data((0..600).fold(tar().file("zeros", vec![0; 1 << 20]), copy)), "decompression bombs");
}

#[test]
fn zeros_after_the_end_of_a_tar_count_too() {
    let control = [control(), gzip(&vec![0; 1 << 20]).repeat(17)].concat();
    assert_bad(&tar().file("control.tgz", control).file("data.tgz", data()).end(), "limit of 16 MiB");
}

#[test]
fn a_zstd_window_that_would_take_much_memory_is_refused() {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.window_log(27).unwrap();
    encoder.write_all(&tar().file("a", "").end()).unwrap();
    let outer = tar().file("control.tgz", control()).file("data.tar.zst", encoder.finish().unwrap());
    assert_bad(&outer.end(), "limit of 32 MiB");
}

#[test]
fn members_and_nesting_are_limited() {
    assert_bad(&(0..255).fold(two_members(), |tar, at| tar.file(&at.to_string(), "")).end(), "limit of 256 members");
    let deep = tar().entry(EntryType::GNULongName, "long", "a/".repeat(256) + "a").file("short", "");
    assert_bad(&with_data(deep), "limit of 256 levels");
}

#[test]
fn hostile_metadata_is_refused_with_its_file() {
    let levels =
        (1..30).map(|level| format!("k{level}: &a{level} [{}]\n", vec![format!("*a{}", level - 1); 9].join(",")));
    let aliases = format!("{META}k0: &a0 [x]\n{}", levels.collect::<String>());
    assert_bad(&with_control(tar().file("META.info", aliases)), "alias");
    assert_bad(&with_control(tar().file("META.info", format!("{META}Description: \"a\\e[2J\"\n"))), "META.info:3");
}
