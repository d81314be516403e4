//! Archives that are never written again. Their signatures last for 900 years, and their keys are gone.
//!
//! `archive` has two generations of catalog format 1. `archive-newer` has only a signed head of format 999.

use crate::{publish::column, support::Sandbox};

const ARCHIVE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/archive");
const FINGERPRINT: &str = "sha256:2e4c3680262600d8014cfa04b14416a560eec4855fb2294e807fe2e75a995362";

#[test]
fn a_format_1_archive_verifies() {
    Sandbox::new().jib(&["verify", ARCHIVE, "--trust", FINGERPRINT]).succeeds();
}

#[test]
fn a_format_1_archive_answers() {
    let sandbox = Sandbox::new();
    for (term, expected) in [("author=kane", "Foo-Bar"), ("language=c++", "tally"), ("counts", "tally")] {
        let run = sandbox.jib(&["search", term, "--repo", ARCHIVE, "--json"]).succeeds();
        assert_eq!(column(&run.json(), "Name"), [expected]);
    }
    assert_eq!(sandbox.jib(&["show", "tally", "--readme", "--repo", ARCHIVE]).succeeds().stdout, "Counts things.\n");
}

#[test]
fn a_newer_catalog_format_is_refused() {
    let newer = format!("{ARCHIVE}-newer");
    for args in [&["search", "--repo", &newer][..], &["verify", &newer]] {
        Sandbox::new().jib(args).exits(2).says("catalog format 999").says("upgrade jib");
    }
}
