//! Keys, defaults and identity.

use std::collections::HashSet;

use jibyard_meta::{Metadata, ReadOptions};
use serde_json::{Value, json};

use crate::{assert_refused, foo, read, try_read};

fn warnings(text: &str) -> Vec<String> {
    try_read(text).unwrap().1.iter().map(ToString::to_string).collect()
}

#[test]
fn keys_match_in_any_case_and_order_and_defaults_are_filled_in() {
    let metadata = read("x-b: 2\nAUTHORITY: cpan:KANE\nversion: 1.10\nX-A: {n: 1.0}\nname: Foo-Bar\nprefix: p5\n");
    assert_eq!(
        Value::from(metadata.to_fields()).to_string(),
        r#"{"Package":"p5-Foo-Bar-1.10-cpan+KANE","Prefix":"p5","Name":"Foo-Bar","Version":"1.10","#.to_owned()
            + r#""Authority":"cpan+KANE","Author":"KANE","Language":"perl","X-A":{"n":"1.0"},"x-b":"2"}"#
    );
    assert_eq!((metadata.name().as_str(), metadata.prefix(), metadata.module()), ("p5-Foo-Bar", Some("p5"), "Foo-Bar"));
    assert_eq!(metadata.get("X-B"), Some(&json!("2")));
    assert_eq!(metadata.pool_path().as_str(), "pool/f/p5-Foo-Bar-1.10-cpan+KANE.jib");
}

#[test]
fn the_authority_comes_from_the_file_then_the_option_then_is_local() {
    let mut options = ReadOptions::default();
    options.authority = Some("acme+ops".parse().unwrap());
    let with_option = |rest| Metadata::from_meta_info(foo(rest).as_bytes(), "", &options).unwrap().0;
    let summary = |metadata: Metadata| (metadata.authority().to_string(), metadata.authority_was_stated());
    assert_eq!(summary(with_option("Authority: cpan+KANE")), ("cpan+KANE".into(), true));
    assert_eq!(summary(with_option("Authority:")), ("acme+ops".into(), false));
    assert_eq!(summary(read(foo(""))), ("local".into(), false));
    assert_eq!(with_option("").values("author"), ["ops"]);
}

#[test]
fn lists_may_be_written_as_one_text() {
    let metadata =
        read(foo("Tags: a, b\nContains: Foo::Bar\nLanguage: perl, c\nAuthor: Lee, Kim\nLicense: [MIT, ISC]"));
    assert_eq!(metadata.get("Tags"), Some(&json!(["a", "b"])));
    assert_eq!(metadata.get("Contains"), Some(&json!(["Foo::Bar"])));
    assert_eq!(metadata.values("language"), ["perl", "c"]);
    assert_eq!(metadata.values("author"), ["Lee, Kim"]);
    assert_eq!(metadata.values("license"), ["MIT", "ISC"]);
}

#[test]
fn a_key_without_a_value_is_absent() {
    assert_eq!(read(foo("Prefix: null\nDescription: ' '\nDepends:\nProvides: []\nTags: ['']\nX: ~")), read(foo("")));
}

#[test]
fn a_near_miss_is_kept_with_a_warning() {
    let text = foo("Depend: [a]\nLicence: MIT\nbuild_depends: b\nDate: 2005");
    assert_eq!(
        warnings(&text),
        [
            "META.info:3: unknown key `Depend`; did you mean `Depends`?",
            "META.info:4: unknown key `Licence`; did you mean `License`?",
            "META.info:5: unknown key `build_depends`; did you mean `Build-Depends`?",
        ]
    );
    assert_eq!(try_read(&text).unwrap().0.values("Licence"), ["MIT"]);
}

#[test]
fn a_package_cannot_set_what_publishing_sets() {
    for key in ["Location", "size", "SHA256", "content-sha256", "Published", "SIGNER", "Yanked", "'Size '"] {
        let (metadata, warnings) = try_read(foo(&format!("{key}: 1"))).unwrap();
        assert_eq!(metadata, read(foo("")));
        assert!(warnings[0].to_string().ends_with("is ignored: only publishing sets it"), "{key}");
    }
}

#[test]
fn package_follows_from_the_other_keys() {
    assert_eq!(read(foo("Package: FOO-1.2.3-local")), read(foo("")));
    assert_eq!(
        warnings(&foo("Package: bar-9-x")),
        ["META.info:3: `Package` is `bar-9-x`, but the other keys make `foo-1.2.3-local`, which is used"]
    );
}

#[test]
fn bad_fields_are_refused_with_their_line() {
    assert_refused("# nothing\n", "META.info: the file is empty");
    assert_refused("Name:foo\n", "META.info:1: expected lines of `Key: value`");
    assert_refused("Name: foo\n", "META.info: `Version` is missing");
    assert_refused("Version: 1\nName:\n", "META.info:2: `Name` has no value");
    assert_refused("Version: 1\nNmae: foo\n", "META.info:2: `Name` is missing; is `Nmae` a typo?");
    assert_refused("Prefix: p5\nName: ../x\nVersion: 1\n", "META.info:2: Name: ");
    assert_refused("Prefix: 5p\nName: x\nVersion: 1\n", "META.info:1: Prefix: ");
    assert_refused("Name: foo\nVersion: 1/2\n", "META.info:2: Version: ");
    assert_refused("Name: foo\nVersion: 1.0-\n", "META.info:2: Version: ");
    assert_refused("Name: foo\nVersion: [1]\n", "META.info:2: Version: expected text, found a list");
    assert_refused(foo("Authority: a/b"), "META.info:3: Authority: ");
    assert_refused(foo("Platform: ../x"), "META.info:3: `../x` is not a platform");
    assert_refused(foo("Tags:\n- a\n- [b]"), "META.info:5: Tags: expected text, found a list");
    assert_refused(foo("NAME: bar"), "META.info:3: the key `NAME` is given twice");
    assert_refused(foo("x-a: 1\nX-A: 2"), "META.info:4: the key `X-A` is given twice");
}

#[test]
fn a_file_name_leaves_room_for_its_info_file() {
    let with_platform = |length| foo(&format!("Platform: {}", "x".repeat(length)));
    assert_eq!(format!("{}.info", read(with_platform(230)).pool_path().file_name()).len(), 255);
    assert_refused(with_platform(231), "META.info:1: the file name `foo-1.2.3-local.xxx");
}

#[test]
fn a_name_that_starts_with_punctuation_stays_inside_the_pool() {
    assert_eq!(read("Prefix: js\nName: .a\nVersion: 1").pool_path().as_str(), "pool/_/js-.a-1-local.jib");
}

#[test]
fn identities_compare_by_meaning_not_by_spelling() {
    let identity = |fields: &str| read(format!("{{{fields}}}")).identity().clone();
    let same = ["Name: p5-foo, Version: 1.2", "Prefix: P5, Name: Foo, Version: 1.2.0"];
    assert_eq!(HashSet::from(same.map(identity)).len(), 1);
    let ascending = [
        "Name: a, Version: 1.9",
        "Name: a, Version: 1.10, Authority: a+b",
        "Name: a, Version: 1.10",
        "Name: a, Version: 1.10, Platform: arm64",
        "Name: B, Version: 1",
    ];
    assert!(ascending.map(identity).is_sorted_by(|a, b| a < b));
}
