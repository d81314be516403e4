use jibyard_meta::Version;
use proptest::prelude::*;

use crate::{hash, read, refuses, seeded};

#[test]
fn versions_order_by_epoch_upstream_prerelease_and_revision() {
    let ascending = "0 0+1 +0-20240101 0-a 0.0.1 0.9 1- 1-2 1-10 1-alpha 1-alpha+9 1-alpha.1 1-alpha.beta 1-BETA \
        1-rc10 1-rc2 1 1+1 1+2 1+10 1+65535 1.0.1 1.2 1.9 1.10 1.10a 1.1a 1.9999999999999999 1.a 1.B 2 12 20240101 \
        v1 +2-0 +2-0.1 +10-0.1 +65535-0";
    let versions: Vec<_> = ascending.split(' ').map(|text| Version::parse_bound(text).unwrap()).collect();
    for (i, a) in versions.iter().enumerate() {
        for (j, b) in versions.iter().enumerate() {
            assert_eq!(a.cmp(b), i.cmp(&j), "{a} against {b}");
        }
    }
}

#[test]
fn spellings_of_one_version_are_equal_and_are_kept() {
    for (a, b) in [
        ("3.4", "3.4.0.00"),
        ("3.04", "03.4"),
        ("3.4", "+1-3.4+0"),
        ("3.X-RC.1", "3.x-rc.01.0"),
        ("0.0.0", "+0-0"),
        ("3.40", "3.040.0"),
    ] {
        let (x, y): (Version, Version) = (read(a), read(b));
        assert_eq!((&x, hash(&x)), (&y, hash(&y)));
        assert_eq!((x.as_str(), y.to_string().as_str()), (a, b));
    }
    assert_eq!(read::<Version>("3-0"), Version::parse_bound("3-").unwrap());
}

#[test]
fn common_numbering_schemes_order_as_meant_but_hex_needs_padding() {
    for ascending in [
        "3.4.5 34.4",
        "3.gamma 3.Omega",
        "20310709 20310809",
        "2031.7.30 2031.08.09",
        "20310709235958 20310709235959",
        "3.4.5-a2 3.4.5-alpha.2 3.4.5-alpha2 3.4.5-b1 3.4.5-beta.1 3.4.5-rc1 3.4.5 3.4.5+2",
        "+0-20310709 0.1 +3-0.1-alpha.2+4 +3-0.1",
        "0+7 +0-0.1 0.0.1",
        "3.4 3.4.a",
        "2C C",
        "00C 02C",
    ] {
        let versions: Vec<Version> = ascending.split(' ').map(read).collect();
        assert!(versions.is_sorted_by(|a, b| a < b), "{ascending}");
    }
}

#[test]
fn only_a_prerelease_part_makes_a_prerelease() {
    for (text, expected) in [("1-b", true), ("1-0", true), ("1-b+2", true), ("+2-1", false), ("1.beta+1", false)] {
        assert_eq!(read::<Version>(text).is_prerelease(), expected, "{text}");
    }
}

#[test]
fn bad_versions_are_refused_with_their_cause() {
    refuses::<Version>(&[
        ("", "is empty"),
        ("1..2", "between two components"),
        ("1.", "between two components"),
        ("1-.a", "between two components"),
        ("-1", "upstream part is missing"),
        ("+1-", "upstream part is missing"),
        ("1-a-b", "second `-`"),
        ("1_01", "holds `_`"),
        ("1#2", "holds `#`"),
        ("+3-1+1#2", "holds `#`"),
        ("1 ", "holds a space"),
        ("+3.1", "must follow the epoch"),
        ("+a-1", "the epoch"),
        ("++1-1", "the epoch"),
        ("+65536-1", "the epoch"),
        ("1+", "the revision"),
        ("1++1", "the revision"),
        ("1+build5", "the revision"),
        ("1+65536", "the revision"),
        ("1.00000000000000000", "16 digits"),
        ("1-12345678901234567", "16 digits"),
        ("1.2-", "only the bound"),
        ("1.2-+1", "takes no revision"),
        ("+0-0-", "reserved"),
        (&"a".repeat(129), "longer than 128"),
    ]);
}

#[test]
fn json_holds_the_spelling_as_a_string() {
    assert_eq!(serde_json::to_string(&read::<Version>("1.10")).unwrap(), r#""1.10""#);
    assert_eq!(serde_json::from_str::<Version>(r#""1.1\u0030""#).unwrap().as_str(), "1.10");
    assert!(serde_json::from_str::<Version>("1.10").unwrap_err().to_string().contains("a version as a string"));
}

/// The rules, spelled out slowly, as a key whose order is total by construction.
type Model = (u16, String, String, u16);

fn canonical(components: &[String]) -> String {
    let pad = |text: &String| text.parse::<u64>().map_or_else(|_| text.to_lowercase(), |n| format!("{n:016}"));
    let mut padded: Vec<_> = components.iter().map(pad).collect();
    while padded.pop_if(|last| last.parse() == Ok(0)).is_some() {}
    padded.join(".")
}

prop_compose! {
    fn modelled()(
        epoch in prop::option::weighted(0.2, 0..3u16),
        upstream in prop::collection::vec("[01]|[019aA]{1,2}", 1..4),
        prerelease in prop::option::of(prop::collection::vec("[01]|[019aA]{1,2}", 1..3)),
        revision in prop::option::of(0..12u16),
    ) -> (String, Model) {
        let text = [
            epoch.map(|epoch| format!("+{epoch}-")),
            Some(upstream.join(".")),
            prerelease.as_ref().map(|parts| format!("-{}", parts.join("."))),
            revision.map(|revision| format!("+{revision}")),
        ];
        let epoch = epoch.unwrap_or(u16::from(prerelease.is_some() || !canonical(&upstream).is_empty()));
        let prerelease = prerelease.map_or("~".into(), |parts| canonical(&parts));
        (text.into_iter().flatten().collect(), (epoch, canonical(&upstream), prerelease, revision.unwrap_or(0)))
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, ..seeded() })]

    #[test]
    fn the_order_is_that_of_the_model(samples in prop::collection::vec(modelled(), 30)) {
        let versions: Vec<(Version, _)> = samples.iter().map(|(text, model)| (read(text), model)).collect();
        for (a, model_a) in &versions {
            for (b, model_b) in &versions {
                prop_assert_eq!(a.cmp(b), model_a.cmp(model_b), "{} against {}", a, b);
                prop_assert_eq!(hash(a) == hash(b), a == b);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_is_kept_or_named_in_an_error(text in "[-+.019a]{0,8}é?") {
        match text.parse::<Version>() {
            Ok(version) => prop_assert_eq!(version.as_str(), text),
            Err(error) => prop_assert!(error.to_string().contains(&text)),
        }
    }
}
