//! One version a line, read as ours and as each ecosystem's.
#![no_main]

use std::cmp::Ordering;

use jibyard_fuzz::{accepted, assert_reads_back};
use jibyard_meta::{Constraint, Version, native::Ecosystem};

/// The order of `docs/versions.md`, without the canonical form that the library compares by.
fn model_order(a: &str, b: &str) -> Ordering {
    fn components(part: &str) -> Vec<String> {
        let pad = |it: &str| match it.bytes().all(|byte| byte.is_ascii_digit()) {
            true => format!("{it:0>16}"),
            false => it.to_ascii_lowercase(),
        };
        let mut all: Vec<_> = part.split('.').map(pad).collect();
        while all.pop_if(|last| last.bytes().all(|byte| byte == b'0')).is_some() {}
        all
    }
    let key = |text: &str| {
        let (epoch, rest) = text.strip_prefix('+').and_then(|rest| rest.split_once('-')).unwrap_or(("", text));
        let (rest, revision) = rest.split_once('+').unwrap_or((rest, "0"));
        let (upstream, prerelease) = rest.split_once('-').map_or((rest, None), |(a, b)| (a, Some(components(b))));
        let upstream = components(upstream);
        let epoch = epoch.parse().unwrap_or(u16::from(!upstream.is_empty() || prerelease.is_some()));
        (epoch, upstream, prerelease.is_none(), prerelease, revision.parse::<u16>().unwrap())
    };
    key(a).cmp(&key(b))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut versions: Vec<Version> = Vec::new();
    for line in text.lines().take(3) {
        versions.extend(accepted(line.parse::<Version>()).inspect(|version| assert_eq!(version.as_str(), line)));
        versions.extend(Ecosystem::all().filter_map(|ecosystem| accepted(ecosystem.version(line))));
    }
    versions.dedup_by(|a, b| a.as_str() == b.as_str());
    for a in &versions {
        assert_reads_back(a);
        assert!(Constraint::exactly(a.clone()).matches(a));
        for b in &versions {
            assert_eq!(a.cmp(b), model_order(a.as_str(), b.as_str()), "{a} and {b}");
            assert_eq!(a == b, a.cmp(b).is_eq());
        }
    }
});
