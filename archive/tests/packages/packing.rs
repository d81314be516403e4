//! What goes into a package comes out again, and the same sources give the same bytes.

use std::{
    fs::{self, File, Permissions},
    io::Read,
    os::unix::fs::PermissionsExt,
    path::Path,
    time::{Duration, SystemTime},
};

use jibyard_archive::{Compression, Folder, PackOptions, changed_paths};
use jibyard_meta::Digest;

use crate::support::*;

fn members(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = tar::Archive::new(bytes);
    let entries = archive.entries().unwrap().map(|entry| {
        let (mut entry, mut content) = (entry.unwrap(), Vec::new());
        entry.read_to_end(&mut content).unwrap();
        (entry.path().unwrap().display().to_string(), content)
    });
    entries.collect()
}

/// Reads one gzip member, and asserts that no other follows.
fn gunzip(bytes: &[u8]) -> Vec<u8> {
    let (mut decoder, mut plain) = (flate2::bufread::GzDecoder::new(bytes), Vec::new());
    decoder.read_to_end(&mut plain).unwrap();
    assert!(decoder.into_inner().is_empty());
    plain
}

#[test]
fn the_file_has_four_members_and_each_tar_is_one_gzip_member() {
    let source = Source::with(&["_jib/hooks/install"]);
    let packed = source.write("big", prose(900_000)).pack_with(&PackOptions::default(), Some(&key())).unwrap();
    let names = |tar: &[u8]| members(tar).into_iter().map(|(name, _)| name).collect::<Vec<_>>();
    assert_eq!(names(&packed.bytes), ["control.tgz", "data.tgz", "sha256sums", "sha256sums.sig"]);
    let [control, data] = [0, 1].map(|index| gunzip(&members(&packed.bytes)[index].1));
    assert_eq!(names(&control), ["format", "META.info", "hooks/", "hooks/install"]);
    assert_eq!(members(&control)[0].1, b"1\n");
    assert_eq!(members(&data), [("big".to_owned(), prose(900_000))]);
    assert_eq!(packed.package.content_sha256, Digest::of(&[control, data].concat()));
    assert_eq!(packed.package.sha256, Digest::of(&packed.bytes));
}

#[test]
fn long_and_non_ascii_paths_modes_empty_folders_and_links_round_trip() {
    let long = format!("{}/{}", "d".repeat(200), "ü".repeat(120));
    let exact = ["e".repeat(99), "e".repeat(100), "e".repeat(101)];
    let source = Source::with(&[&long, &exact[0], &exact[1], &exact[2], "日本語/ファイル 1.txt", "bin/run"]);
    fs::set_permissions(source.place("bin/run"), Permissions::from_mode(0o700)).unwrap();
    fs::create_dir(source.place("empty/inner")).unwrap();
    source.write("zero", "").link("far", &long).link("bin/up", "..").link("dangling", "built/later");
    for compression in [Compression::Gzip, Compression::Zstd] {
        let packed = source.pack_with(&options(|options| options.compression = compression), None).unwrap();
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(unpack_in(folder.path(), &packed.bytes).unwrap().files, packed.package.files);
        let out = folder.path().join("out");
        for path in [&long, &exact[0], &exact[1], &exact[2], "日本語/ファイル 1.txt"] {
            assert_eq!(fs::read_to_string(out.join(path)).unwrap(), path);
        }
        let mode = |path| fs::metadata(out.join(path)).unwrap().permissions().mode();
        assert_eq!((mode("bin/run") & 0o100, mode("zero") & 0o111), (0o100, 0));
        assert!(out.join("empty/inner").is_dir());
        assert_eq!(fs::read_link(out.join("far")).unwrap(), Path::new(&long));
        let again = Folder::scan(&out, &PackOptions::default()).unwrap();
        assert_eq!(again.content_digest().unwrap(), packed.package.content_sha256);
    }
}

#[test]
fn times_permissions_and_creation_order_do_not_change_the_bytes() {
    let (first, second) = (Source::with(&["a", "b/c", "b.d", "z"]), Source::with(&["z", "b.d", "b/c", "a"]));
    File::open(second.place("a")).unwrap().set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(5)).unwrap();
    for (path, mode) in [("a", 0o600), ("z", 0o666), ("b", 0o700), ("_jib/META.info", 0o755)] {
        fs::set_permissions(second.place(path), Permissions::from_mode(mode)).unwrap();
    }
    let key = key();
    let [first, second] = [first, second].map(|source| source.pack_with(&PackOptions::default(), Some(&key)).unwrap());
    assert!(first.bytes == second.bytes);
    assert_eq!(paths(&first.package), ["a", "b", "b/c", "b.d", "z"]);
}

#[test]
fn the_content_digest_ignores_key_and_compressor_but_not_content() {
    let source = Source::with(&["a"]);
    let plain = source.pack().unwrap().package;
    let other = source.pack_with(&options(|options| options.compression = Compression::Zstd), Some(&key())).unwrap();
    assert_ne!(plain.sha256, other.package.sha256);
    assert_eq!(plain.content_sha256, inspect(&other.bytes).unwrap().content_sha256);
    assert_ne!(plain.content_sha256, source.write("a", "b").pack().unwrap().package.content_sha256);
}

#[test]
fn changed_paths_names_what_differs() {
    let (source, folder) = (Source::with(&["same", "lib/edited", "gone"]), tempfile::tempdir().unwrap());
    let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
    fs::write(&old, source.pack().unwrap().bytes).unwrap();
    fs::remove_file(source.place("gone")).unwrap();
    fs::write(&new, source.write("lib/edited", "!").write("_jib/added", "").pack().unwrap().bytes).unwrap();
    assert_eq!(changed_paths(&old, &new).unwrap(), ["_jib/added", "gone", "lib/edited"]);
}

#[test]
fn packing_and_reading_pick_the_same_readme_and_change_log() {
    let packed = Source::with(&["README", "README.md", "doc/README.md", "Changes", "news.py"]).pack().unwrap();
    for package in [inspect(&packed.bytes).unwrap(), packed.package] {
        assert!(package.readme.as_ref().unwrap().is_markdown());
        assert_eq!([package.readme.unwrap().text, package.changes.unwrap().text], ["README.md", "Changes"]);
    }
}

#[test]
fn links_that_leave_the_package_are_refused_by_name() {
    for target in ["/etc/passwd", "../../outside", "../missing/../../outside", "../top/../outside"] {
        let cause = format!("\"lib/out\" is a link to {target:?}, which leaves the package");
        assert_refused(Source::with(&[]).link("top", ".").link("lib/out", target).pack(), &cause);
    }
    assert_refused(Source::with(&[]).link("a", "b").link("b", "a").pack(), "loops");
}

#[test]
fn every_link_on_the_way_to_a_target_counts_in_whatever_order_they_come() {
    for (count, is_refused) in [(32, false), (33, true)] {
        let [forwards, backwards, repeated] = [(); 3].map(|()| Source::with(&[]));
        for n in 0..count {
            forwards.link(&format!("{n:02}"), &format!("{:02}", n + 1));
            backwards.link(&format!("{:02}", n + 1), &format!("{n:02}"));
        }
        repeated.link("here", ".").link("far", &"here/".repeat(count - 1));
        for source in [forwards, backwards, repeated] {
            let refusal = source.pack().err().map(|error| error.to_string().contains("limit of 32 links"));
            assert_eq!(refusal, is_refused.then_some(true));
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn paths_that_differ_only_in_case_are_refused_by_name() {
    assert_refused(Source::with(&["Makefile", "makefile"]).pack(), "\"makefile\" and \"Makefile\" differ only in case");
    assert_refused(Source::with(&["Lib/a", "lib/b"]).pack(), "\"lib\" and \"Lib\" differ only in case");
    assert_refused(Source::with(&["É", "é"]).pack(), "differ only in case");
    assert_refused(Source::with(&["\u{e9}", "e\u{301}"]).pack(), "Unicode form");
}

#[test]
#[cfg(target_os = "linux")]
fn odd_names_and_special_files_are_refused_unless_ignored() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    assert_refused(Source::with(&[]).write(OsStr::from_bytes(b"caf\xe9"), "").pack(), "not UTF-8");
    assert_refused(Source::with(&["a\nb"]).pack(), "control character");
    let source = Source::with(&[]);
    rustix::fs::mkfifoat(rustix::fs::CWD, source.place("pipe"), rustix::fs::Mode::RWXU).unwrap();
    assert_refused(source.pack(), "\"pipe\" is a device, pipe or socket");
    assert_eq!(source.write(".jibignore", "pipe").packed_paths(), [".jibignore"]);
}

#[test]
fn a_file_that_changes_size_while_it_is_packed_is_refused() {
    for content in ["", "much longer"] {
        let source = Source::with(&["abc"]);
        let folder = Folder::scan(source.root(), &PackOptions::default()).unwrap();
        source.write("abc", content);
        assert_refused(folder.content_digest(), "changed while it was being packed");
    }
}

#[test]
fn the_control_folder_is_found_in_any_case() {
    let source = Source::with(&["a"]);
    let usual = source.pack().unwrap().bytes;
    fs::rename(source.place("_jib/META.info"), source.place("_jib/meta.INFO")).unwrap();
    fs::rename(source.place("_jib"), source.place("_JIB")).unwrap();
    assert!(source.pack().unwrap().bytes == usual);
}

#[test]
fn a_source_folder_of_a_newer_format_is_refused() {
    assert_refused(Source::with(&[]).write("_jib/format", "2\n").pack(), "has format 2");
}
