use jibyard_meta::{Constraint, Version};
use proptest::prelude::*;

use crate::{hash, read, refuses, seeded};

/// Each case is a constraint, versions that meet it, and versions that do not.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for (text, inside, outside) in cases {
        for (versions, expected) in [(inside, true), (outside, false)] {
            for version in versions.split_whitespace() {
                assert_eq!(read::<Constraint>(text).matches(&read(version)), expected, "{version} against {text}");
            }
        }
    }
}

#[test]
fn comparisons_and_ranges_admit_what_they_say() {
    check(&[
        ("== 3.4", "3.4 3.4.0", "3.4.1 3.4-rc"),
        ("!=3.4", "3.3 3.4-rc", "3.4.0"),
        ("< 3.4", "3.3 3.4-rc", "3.4"),
        ("< 3.4-", "3.3.99", "3.4-0 3.4-a"),
        ("<=3.4", "3.4", "3.4.1"),
        ("> 3.4", "3.4.1-a", "3.4"),
        (">= 3.4", "3.4 +2-1", "3.4-rc"),
        ("3.4", "3.4 9", "3.3"),
        ("0", "0 0.0.1 +0-1", ""),
        ("[3 5]", "3 5", "2.9 5.1"),
        ("[3 5)", "3 5-rc", "5"),
        ("( 3\t5 ]", "3.1 5", "3"),
        ("(3 5)", "4", "3 5"),
    ]);
}

#[test]
fn a_revision_counts_only_where_the_bound_has_one() {
    check(&[
        ("== 4", "4+3", ""),
        ("<= 4", "4+3", ""),
        ("> 4", "", "4+3"),
        ("!= 4", "", "4+3"),
        ("== +2-4", "+2-4+3", ""),
        ("== 4+0", "4", "4+3"),
        ("> 4+1", "4+2", "4 4+1"),
        ("[4+2 4]", "4+2 4+9", "4+1 4.1"),
        ("(4+2 4]", "4+3", "4+2"),
        ("[4 4+0]", "4", "4+1"),
    ]);
    assert_ne!(read::<Constraint>("== 4"), read("== 4+0"));
}

#[test]
fn shortcuts_stand_for_ranges() {
    for (shortcut, range) in [
        ("~3.4.5", "[3.4.5 3.5.0-)"),
        ("^3.4.5", "[3.4.5 4.0.0-)"),
        ("^0.4.5", "[0.4.5 0.5.0-)"),
        ("^0.0.5", "[0.0.5 0.1.0-)"),
        ("^3.0.0-b.2", "[3.0.0-b.2 4-)"),
        ("^3.0.0-rc1", "[3-rc1 4-)"),
        ("^3.0.0-", "[3- 4-)"),
        ("~ +2-3.4.5+1", "[+2-3.4.5+1 +2-3.5-)"),
        ("^3.4", "[3.4 4-)"),
        ("~3.4", "[3.4 3.5-)"),
        ("^3", "[3 4-)"),
        ("~3", "[3 4-)"),
        ("^0", "[0 1-)"),
        ("^0.0", "[0 0.1-)"),
    ] {
        let (shortcut, range): (Constraint, Constraint) = (read(shortcut), read(range));
        assert_eq!((&shortcut, hash(&shortcut)), (&range, hash(&range)));
    }
    check(&[
        ("^3.0.0-b.4", "3.0.0-b.4 3.0.0 3.1.0-a.1", "3.0.0-b.3 4.0.0-a.1"),
        ("~3.4.5", "3.4.9", "3.4.4 3.5.0-a.1"),
    ]);
    check(&[("^3.4", "3.4 3.99", "3.4-rc 4-a 4"), ("^0", "0 0.9", "1")]);
}

#[test]
fn constraints_are_written_in_their_simplest_form() {
    for (text, written) in [
        (" >=3.04 ", ">= 3.04"),
        ("3", ">= 3"),
        ("[3 3.0]", "== 3"),
        ("[3.4.5 4-)", "^3.4.5"),
        ("~3.4", "~3.4"),
        ("~0.4.5", "^0.4.5"),
        ("[ 3  4 )", "[3 4)"),
        ("(3 $]", "(3 $]"),
        ("~ $", "~$"),
    ] {
        assert_eq!(read::<Constraint>(text).to_string(), written);
    }
}

#[test]
fn only_equality_pins_a_version() {
    let version: Version = read("3.4");
    assert_eq!(Constraint::exactly(version.clone()), read("== 3.4"));
    assert_eq!(read::<Constraint>("[3.4 3.4]").exact_version(), Some(&version));
    for text in ["3.4", "!= 3.4", "== $", "~3.4"] {
        assert_eq!(read::<Constraint>(text).exact_version(), None);
    }
}

#[test]
fn the_dependent_version_completes_a_constraint() {
    for (text, dependent, expected) in [
        ("== $", "3.4+2", "== 3.4"),
        ("> $", "+2-3.x-rc", "> +2-3.x-rc"),
        ("[$ 9)", "3+1", "[3 9)"),
        ("[$ $]", "3", "== 3"),
        ("~$", "3.4.0", "[3.4 3.5-)"),
        ("~$", "3.4.7+1", "[3.4 3.5-)"),
        ("^$", "3.0.0", "[3 4-)"),
        ("^$", "3.4.7", "[3 4-)"),
        ("^$", "0.4.7", "[0.4 0.5-)"),
        ("^$", "0.0.7", "[0 0.1-)"),
        ("^$", "+2-3.10", "[+2-3 +2-4-)"),
        ("~$", "3", "[3 3.1-)"),
        ("~$", "3.4.0-a.1", "[3.4-a.1 3.5-)"),
        ("~$", "3.4.0-b.6", "[3.4-a.1 3.5-)"),
        ("~$", "3.4.1-a.1", "[3.4 3.5-)"),
        ("~$", "3.4.7-b.6", "[3.4 3.5-)"),
        ("^$", "3.0.0-a.1", "[3-a.1 4-)"),
        ("^$", "3.0.0-b.6", "[3-a.1 4-)"),
        ("^$", "3.4.1-a.0.77", "[3 4-)"),
        ("^$", "3.4.0-a.0.77", "[3.4-a.0.1 3.4-a.1)"),
        ("~$", "3.0.0-b.6.77", "[3-b.6.1 3-b.7)"),
        ("^$", "3.0.1-a.1", "[3 4-)"),
        ("^$", "3.1.0-b.6", "[3 4-)"),
        ("^$", "0.4.0-a.1", "[0.4 0.5-)"),
        ("^$", "3.0.0-1", "[3- 4-)"),
        ("~$", "3.4.1-a.0.77", "[3.4 3.5-)"),
        ("~$", "3.4.0-a.0.77", "[3.4-a.0.1 3.4-a.1)"),
        ("^$", "3.4.0-b.6.77.cafe", "[3.4-b.6.1 3.4-b.7)"),
    ] {
        let constraint: Constraint = read(text);
        assert!(constraint.mentions_dependent() && !constraint.matches(&read(dependent)));
        let complete = constraint.complete(&read(dependent)).unwrap();
        assert_eq!(complete, read(expected), "{text} for {dependent}");
        assert!(!complete.mentions_dependent());
    }
    assert_eq!(read::<Constraint>("^3").complete(&read("x")).unwrap(), read("^3"));
}

#[test]
fn a_dependent_version_that_does_not_fit_is_named() {
    for (text, dependent, cause) in [
        ("^$", "0+1", "no series"),
        ("~$", "3.x", "one to three numbers"),
        ("~$", "3.4.0-a.1.z", "no serial number"),
        ("[5 $]", "3", "`[5 $]` is not a valid constraint for version 3: its lower end is above"),
    ] {
        let message = read::<Constraint>(text).complete(&read(dependent)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn bad_constraints_are_refused_with_their_cause() {
    refuses::<Constraint>(&[
        ("", "must start with"),
        ("latest", "must start with"),
        ("= 3", "hint: write `==`"),
        (">=", "version is missing"),
        (">> 3", "one operator and one version"),
        (">= 3 < 4", "one operator and one version"),
        ("3.*", "one operator and one version"),
        (">= 3_1", "`3_1` is not a valid version"),
        ("== 3-", "no package has"),
        ("[3- 3-]", "no package has"),
        ("[3 4", "must end with"),
        ("[3]", "two versions"),
        ("[3, 4)", "two versions"),
        ("(>= 3)", "two versions"),
        ("[4 3]", "above its upper end"),
        ("[3+1 3)", "above its upper end"),
        ("[3+2 3+1]", "above its upper end"),
        ("[3 3)", "equal ends"),
        ("($ $]", "equal ends"),
        ("^3.x", "one to three numbers"),
        ("~1.2.3.4", "one to three numbers"),
        ("^9999999999999999", "outside the valid versions"),
    ]);
}

const BOUND: &str = r"(\$|(\+[012]-)?[012](\.[012]){0,2}(-(0|a|a\.1|b\.0\.2)?)?(\+[01])?)";

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn constraints_read_back_as_they_are_written(
        text in prop::string::string_regex(&format!(r"(|[<>=!]=|[<>^~]){BOUND}|[\[(]{BOUND} {BOUND}[\])]")).unwrap(),
        dependent in prop::string::string_regex(BOUND).unwrap(),
    ) {
        let parsed = text.parse::<Constraint>().ok();
        let completed = parsed.as_ref().and_then(|parsed| parsed.complete(&dependent.parse().ok()?).ok());
        for constraint in parsed.into_iter().chain(completed) {
            prop_assert_eq!(constraint.to_string().parse(), Ok(constraint));
        }
    }
}
