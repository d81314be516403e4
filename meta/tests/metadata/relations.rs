//! Relations written in YAML.

use jibyard_meta::{Relation, RelationKind};

use crate::{assert_refused, foo, read};

#[track_caller]
fn assert_depends(yaml: &str, expected: &[&str]) {
    let expected: Vec<Relation> = expected.iter().map(|text| text.parse().unwrap()).collect();
    assert_eq!(read(foo(&format!("Depends:{yaml}"))).relations(RelationKind::Depends), expected, "{yaml}");
}

#[test]
fn the_serialization_examples_of_synopsis_22_read_as_written() {
    assert_depends("\n    - a\n    - b", &["a", "b"]);
    assert_depends("\n    -\n      - a\n      - b", &["a | b"]);
    assert_depends("\n    a: > 2", &["a > 2"]);
    assert_depends("\n    a: 1", &["a >= 1"]);
    assert_depends("\n    - !perl/ref:\n      =:\n        - a\n        - b", &["a", "b"]);
    assert_depends("\n  -\n    - a\n    - !perl/ref:\n      =:\n        - b\n        - c", &["a | (b & c)"]);
}

#[test]
fn groups_nest() {
    assert_depends(" [[a, {all: [b, {any: [c, {d: 2}]}]}]]", &["a | (b & (c | d >= 2))"]);
    assert_depends(" [[a, {b: 1, c: < 2}]]", &["a | (b >= 1 & c < 2)"]);
    assert_depends("\n- a ^1.2.0 | b [1 2)", &["a ^1.2.0 | b [1 2)"]);
    assert_depends(" {c_header-sys/stat.h: }", &["c_header-sys/stat.h"]);
    assert_depends(" a, b > 1", &["a", "b > 1"]);
    assert_depends(" [{any: 2}, {b: }, {c: '*'}]", &["any >= 2", "b", "c"]);
}

#[test]
fn no_constraint_needs_quotes() {
    for constraint in
        ["> 2", ">2", ">2.1", ">10", ">= 2", "!= 2", "!=2", "<2", "== 2", "~1.2", "[1 2)", "[1 2]", "(1 2]"]
    {
        let expected = format!("a {constraint}");
        assert_depends(&format!("\n  - a: {constraint}\n  - b"), &[&expected, "b"]);
        assert_depends(&format!("\n  - a: {constraint}  # why\n    b: 1"), &[&expected, "b >= 1"]);
        assert_depends(&format!("\n  a: {constraint}\n    # why\nTags: x"), &[&expected]);
    }
    assert_depends(" [{a: > 2}, {b: != 3}, {c: >4}]", &["a > 2", "b != 3", "c > 4"]);
}

#[test]
fn a_dollar_is_the_version_of_the_package_itself() {
    assert_depends(" [a == $, [b, {c: '>= $'}]]", &["a == 1.2.3", "b | c >= 1.2.3"]);
    assert_eq!(read(foo("Conflicts: a < $")).values("Conflicts"), ["a < 1.2.3"]);
}

#[test]
fn a_provided_version_is_exact() {
    let metadata = read(foo("Provides: [a, {b: 3}, c 4, d == 5, {e: $}, 'f, g=6']"));
    assert_eq!(metadata.values("Provides"), ["a", "b == 3", "c == 4", "d == 5", "e == 1.2.3", "f", "g == 6"]);
    let provided: Vec<_> = metadata.provides().map(|(name, at)| (name.as_str(), at.map(|at| at.as_str()))).collect();
    assert_eq!(provided[..2], [("a", None), ("b", Some("3"))]);
}

#[test]
fn bad_relations_are_refused_with_their_line() {
    assert_refused(foo("Provides:\n- a: > 2"), "META.info:4: Provides: a provided version is exact, and `> 2` is not");
    assert_refused(foo("Provides: [[a, b]]"), "META.info:3: Provides: alternatives and groups cannot be provided");
    assert_refused(foo("Provides: a | b"), "META.info:3: Provides: alternatives and groups cannot be provided");
    assert_refused(foo("Depends:\n- a\n- []"), "META.info:5: Depends: an item is empty");
    assert_refused(foo("Depends:\n- a < 1: 2"), "META.info:4: Depends: `a` has two constraints");
    assert_refused(foo("Depends:\n- any: []"), "META.info:4: Depends: a group is empty");
    assert_refused(foo("Depends:\n- a: [1, 2]"), "META.info:4: Depends: expected a version or a constraint");
    assert_refused(foo("Suggests:\n- a\n- - b\n  - c >> 1"), "META.info:6: Suggests: ");
}
