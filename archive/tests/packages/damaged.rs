//! Files that are cut short, changed or wrongly put together.

use jibyard_archive::{Compression, PackOptions};
use jibyard_meta::Digest;
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use crate::support::*;

#[test]
fn a_file_cut_anywhere_is_refused() {
    let bytes = Source::with(&["a"]).pack_with(&PackOptions::default(), Some(&key())).unwrap().bytes;
    for bytes in [gzip(&bytes), bytes] {
        for len in 2..bytes.len() {
            assert_refused(inspect(&bytes[..len]), "truncated");
        }
    }
}

#[test]
fn a_member_cut_anywhere_is_refused() {
    let inner = tar().file("a.txt", prose(600)).end();
    for (name, member) in [("data.tgz", gzip(&inner)), ("data.tar.zst", zstd::encode_all(&inner[..], 3).unwrap())] {
        let with = |member: &[u8]| inspect(&tar().file("control.tgz", control()).file(name, member).end());
        assert!(with(&member).is_ok());
        (0..member.len()).for_each(|len| assert_refused(with(&member[..len]), name));
    }
    for len in (512..inner.len()).step_by(256) {
        let cut = tar().file("control.tgz", control()).file("data.tgz", gzip(&inner[..len]));
        assert_bad(&cut.end(), "truncated");
    }
}

#[test]
fn a_changed_byte_never_passes_as_other_content_under_the_same_signer() {
    let zstd = options(|options| options.compression = Compression::Zstd);
    let packed = Source::with(&["a"]).pack_with(&zstd, Some(&key())).unwrap();
    for at in (0..packed.bytes.len()).step_by(7) {
        let mut bytes = packed.bytes.clone();
        bytes[at] ^= 1;
        if let Ok(package) = inspect(&bytes) {
            assert_eq!(package.content_sha256, packed.package.content_sha256, "byte {at}");
            assert_eq!(package.signer, packed.package.signer, "byte {at}");
        }
    }
}

#[test]
fn what_is_no_package_is_called_so() {
    assert_bad(b"", "not a tar archive");
    assert_bad("<html>Not found</html>\n".repeat(50).as_bytes(), "not a tar archive");
    assert_bad(&data(), "not a .jib file");
    assert_bad(&tar().file("control.tgz", control()).end(), "there is no `data.tgz`");
    assert_bad(&with_control(tar().file("sub/META.info", META)), "no `META.info` at its top");
    assert_bad(&[two_members().end(), two_members().end()].concat(), "garbage follows");
}

#[test]
fn a_repeated_member_or_a_second_data_member_is_an_error() {
    assert_bad(&two_members().file("./control.tgz", control()).end(), "\"control.tgz\" appears twice");
    assert_bad(&two_members().file("extra", "").file("extra", "").end(), "\"extra\" appears twice");
    assert_bad(&two_members().file("data.tar.zst", "").end(), "two data members");
}

#[test]
fn checksums_must_hold_and_cover_both_members() {
    let wrong = sums().replace(&Digest::of(&data()).to_string(), &Digest::of(b"").to_string());
    assert_bad(&two_members().file("sha256sums", wrong).end(), "\"data.tgz\" does not match its checksum");
    assert_bad(&two_members().file("sha256sums", sums().lines().next().unwrap()).end(), "does not list `data.tgz`");
    assert_bad(&two_members().file("sha256sums", sums() + "what\n").end(), "line 3 of `sha256sums`");
}

#[test]
fn a_signature_must_sign_these_checksums_for_jib() {
    let sign = |namespace, text: &str| key().sign(namespace, text.as_bytes()).unwrap();
    let signed = |signature| two_members().file("sha256sums", sums()).file("sha256sums.sig", signature).end();
    assert_bad(&signed(sign("jib", "other")), "bad signature");
    assert_bad(&signed(sign("git", &sums())), "namespace `git`");
    assert_bad(&two_members().file("sha256sums.sig", sign("jib", &sums())).end(), "no `sha256sums`");
}

#[test]
fn a_newer_format_is_refused_as_such_whatever_else_it_changes() {
    let control = gzip(&tar().file("format", "2\n").file("META.cbor", "").end());
    assert_bad(&tar().file("control.tgz", control).file("data.new", "").end(), "has format 2");
    assert_bad(&with_control(tar().file("META.info", META).file("format", "one")), "format number");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_passes_inspection_unpacks_and_stays_inside(
        entries in prop::collection::vec(("[abA](/[ab]){0,2}", 0..4, "(\\.\\.|[abA.])(/(\\.\\.|[ab])){0,3}"), 1..5),
    ) {
        let bytes = with_data(entries.iter().fold(tar(), |tar, (name, kind, target)| match kind {
            0 => tar.file(name, "x"),
            1 => tar.entry(tar::EntryType::Directory, name, ""),
            _ => tar.link(name, target),
        }));
        let folder = tempfile::tempdir().unwrap();
        prop_assert_eq!(inspect(&bytes).is_ok(), unpack_in(folder.path(), &bytes).is_ok());
        let out = folder.path().canonicalize().unwrap().join("out");
        for real in entries.iter().filter_map(|(name, ..)| out.join(name).canonicalize().ok()) {
            prop_assert!(real.starts_with(&out));
        }
    }
}
