//! A relation, then one version a line.
#![no_main]

use jibyard_fuzz::{accepted, assert_reads_back};
use jibyard_meta::{Constraint, Relation, Version};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut lines = text.lines();
    let Some(relation) = accepted(lines.next().unwrap_or_default().parse::<Relation>()) else { return };
    assert_reads_back(&relation);
    let mut versions: Vec<Version> = lines.take(4).filter_map(|line| line.parse().ok()).collect();
    versions.sort();
    for constraint in relation.dependencies().filter_map(|dependency| dependency.constraint.as_ref()) {
        assert_reads_back(constraint);
        for complete in versions.iter().filter_map(|dependent| accepted(constraint.complete(dependent))) {
            assert!(!complete.mentions_dependent());
            assert_reads_back(&complete);
            let text = complete.to_string();
            let mut matches: Vec<_> = versions.iter().map(|version| complete.matches(version)).collect();
            let again: Constraint = text.parse().unwrap();
            assert!(versions.iter().map(|version| again.matches(version)).eq(matches.iter().copied()));
            // Only `!=` has a gap.
            matches.dedup();
            assert!(text.starts_with("!=") || matches.iter().filter(|it| **it).count() <= 1, "{text}");
        }
    }
});
