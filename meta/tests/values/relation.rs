use jibyard_meta::{Dependency, Relation};
use proptest::prelude::*;

use crate::{read, refuses, seeded};

fn one(text: &str) -> Relation {
    Relation::One(read(text))
}

#[test]
fn a_dependency_is_a_name_and_perhaps_a_constraint() {
    for (text, constraint) in [
        (" p5-Foo ", None),
        ("p5-Foo >= 1.2", Some(">= 1.2")),
        ("p5-Foo>=1.2", Some(">= 1.2")),
        ("p5-Foo 1.2", Some(">= 1.2")),
        ("p5-Foo^1.2", Some("^1.2")),
        ("p5-Foo (1 2]", Some("(1 2]")),
    ] {
        assert_eq!(read::<Dependency>(text), Dependency::new(read("p5-Foo"), constraint.map(read)));
    }
    refuses::<Dependency>(&[(">= 1", "start with a package name"), ("a b", "constraint"), ("a | b", "constraint")]);
}

#[test]
fn a_slash_is_escaped_only_in_names_that_stand_for_files() {
    assert_eq!(read::<Dependency>("c_header-sys/types.h").name.as_str(), "c_header-sys+2Ftypes.h");
    assert_eq!(read::<Relation>("File-/etc/hosts | a"), read("file-+2Fetc+2Fhosts | a"));
    refuses::<Dependency>(&[("p5-Foo/1.2", "holds `/`")]);
}

#[test]
fn and_binds_tighter_than_or_and_a_comma_is_loosest() {
    let expected = Relation::Any(vec![one("a"), Relation::All(vec![one("b"), one("c")])]);
    for text in ["a | b & c", "a|(b&c)", "((a) | (b, c))"] {
        assert_eq!(read::<Relation>(text), expected);
    }
    assert_eq!(expected.to_string(), "a | (b & c)");
    assert_eq!(read::<Relation>("a | b > 1, c").to_string(), "(a | b > 1) & c");
}

#[test]
fn round_brackets_after_a_name_are_a_range() {
    assert_eq!(
        read::<Relation>("(a (1 2) | b [1 2)) & (c >= 1) & (d(1 2])"),
        Relation::All(vec![Relation::Any(vec![one("a (1 2)"), one("b [1 2)")]), one("c 1"), one("d (1 2]")])
    );
}

#[test]
fn constructors_merge_like_groups_and_drop_needless_ones() {
    assert_eq!(Relation::any(vec![read("a | b"), read("c & d")]).to_string(), "a | b | (c & d)");
    assert_eq!(Relation::all(vec![read("a | b"), read("c & d")]).to_string(), "(a | b) & c & d");
    assert_eq!(Relation::all(vec![Relation::any(vec![one("a")])]), one("a"));
}

#[test]
fn dependencies_are_visited_from_left_to_right() {
    let relation: Relation = read("a | (b == $ & (c | d)) | e");
    assert_eq!(relation.dependencies().map(|d| d.name.as_str()).collect::<String>(), "abcde");
}

#[test]
fn bad_relations_are_refused_with_the_place() {
    refuses::<Relation>(&[
        ("", "expected a package name at the end"),
        ("a |", "expected a package name at the end"),
        ("a || b", "expected a package name at `| b`"),
        ("a > 1, < 2", "expected a package name at `< 2`"),
        ("()", "expected a package name at `)`"),
        ("(a | b", "or `)` at the end"),
        ("a) | b", "at `) | b`"),
        ("a [1 2) b", "expected `|` or `&` at `b`"),
        ("a [1 2 | b", "must end with"),
        ("a (>= 1)", "two versions"),
    ]);
}

#[test]
fn nesting_is_limited_but_width_is_not() {
    let nested = |pairs: usize| format!("{}z{}", "a | b & (".repeat(pairs), ")".repeat(pairs));
    let deepest: Relation = read(&nested(50));
    assert_eq!(read::<Relation>(&deepest.to_string()), deepest);
    refuses::<Relation>(&[(&nested(51), "100 levels"), (&"(".repeat(1_000_000), "100 levels")]);
    assert_eq!(read::<Relation>(&["(a [1 2))"; 20_000].join("|")).dependencies().count(), 20_000);
}

fn relations() -> impl Strategy<Value = Relation> {
    let leaf = r"[a-c]\+?( >= 1| \^1\.2| \(1 2\)| \[1 2\)| \(1 \$\]| ~\$| < 2-)?".prop_map(|text| one(&text));
    leaf.prop_recursive(4, 24, 4, |inner| {
        let members = prop::collection::vec(inner, 1..4);
        prop_oneof![members.clone().prop_map(Relation::any), members.prop_map(Relation::all)]
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn relations_read_back_from_json(relation in relations()) {
        let json = serde_json::to_string(&relation).unwrap();
        prop_assert_eq!(serde_json::from_str::<Relation>(&json).unwrap(), relation);
    }

    #[test]
    fn any_text_is_refused_or_reads_back(text in r"a?([ab12 ]|[-+|&,()\[\]<>=^~$/é]){0,10}") {
        match text.parse::<Relation>() {
            Ok(relation) => prop_assert_eq!(relation.to_string().parse(), Ok(relation)),
            Err(error) => prop_assert!(error.to_string().contains(" is not a valid ")),
        }
    }
}
