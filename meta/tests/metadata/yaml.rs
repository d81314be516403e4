//! Files as people save them, and files made to do harm.

use jibyard_meta::read_yaml;
use serde_json::json;

use crate::{assert_refused, foo, read, try_read};

#[test]
fn every_scalar_stays_text() {
    let value = read_yaml(b"a: [1.10, 0x10, no, true, 2005-11-03, 'null']\nnull: ~\nb: &x {c: 1}\nd: *x", "f").unwrap();
    let texts = ["1.10", "0x10", "no", "true", "2005-11-03", "null"];
    assert_eq!(value, json!({"a": texts, "null": null, "b": {"c": "1"}, "d": {"c": "1"}}));
}

#[test]
fn text_that_looks_like_a_constraint_is_unchanged() {
    let text = b"a: |\n  x: > 2\n  y: != [1 2)\nb: 'x: >= 1'\nc: >2\n   deep\nd: >- # note\n  one\n  two\ne: >\n  x\n";
    let expected = json!({"a": "x: > 2\ny: != [1 2)\n", "b": "x: >= 1", "c": " deep\n", "d": "one two", "e": "x\n"});
    assert_eq!(read_yaml(text, "f").unwrap(), expected);
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = foo("Description: |\n  café\n  crème\nDepends:\n  a: >2");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts =
        [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r"), format!("---\n{text}---")];
    for variant in texts.map(String::into_bytes).into_iter().chain([utf16, text.chars().map(|c| c as u8).collect()]) {
        assert_eq!(crate::try_read(variant).unwrap().0, read(&text));
    }
    assert_eq!(read(&text).description(), Some("café\ncrème"));
}

#[test]
fn a_guessed_code_page_gives_a_warning() {
    let (metadata, warnings) = try_read(b"Name: foo\nVersion: 1\nDescription: caf\xe9\n").unwrap();
    assert_eq!(metadata.description(), Some("café"));
    assert!(warnings[0].to_string().starts_with("META.info:3: this is not UTF-8"));
}

#[test]
fn no_break_spaces_in_the_layout_are_spaces() {
    let text = foo("Tags: [a, b]\nDepends:\n  a: 1\nSuggests:\n  - b: 2");
    assert_eq!(read(text.replace(' ', "\u{a0}")), read(&text));
    assert_eq!(read(foo("Description: 5\u{a0}km")).description(), Some("5\u{a0}km"));
}

#[test]
fn control_characters_are_refused_raw_or_escaped() {
    for (rest, code) in
        [("X: a\x1b[2J", "001B"), ("# \x07", "0007"), (r#"X: ["\e"]"#, "001B"), (r#""\u009b": 1"#, "009B")]
    {
        assert_refused(foo(rest), &format!("META.info:3: the control character U+{code} is not allowed"));
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    assert_refused(foo("X:\n  a: 1\n  a: 2"), "META.info:5: the key `a` is given twice");
    assert_refused(foo("---\nName: bar"), "META.info:4: a second YAML document");
    assert_refused(foo("Description: !important news"), "META.info:3: unknown YAML tag `!important`");
    assert_refused(foo("<<: {a: 1}"), "META.info:3: merge keys");
    assert_refused(foo("[a]: 1"), "META.info:3: expected a key, found a list");
    assert_refused(foo("Description: foo: a tool"), "META.info:3: not valid YAML");
}

#[test]
fn alias_bombs_are_refused() {
    let levels = (1..30).map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9)));
    assert_refused(
        foo(&format!("a0: &a0 x\n{}", levels.collect::<String>())),
        "META.info:8: anchors and aliases expand",
    );
    let wide = format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a,".repeat(100));
    assert_refused(foo(&wide), "META.info:4: anchors and aliases expand");
    assert_refused(foo("a: &a [*a]"), "META.info:3: an alias refers to a value that contains it");
}

#[test]
fn depth_and_size_are_limited() {
    let nested = |inner: &str, depth| format!("{}{inner}{}", "[".repeat(depth), "]".repeat(depth));
    read(foo(&format!("X: {}", nested("x", 31))));
    for deep in [nested("x", 32), nested("x", 100_000), format!("[&a {}, {}]", nested("x", 20), nested("*a", 20))] {
        assert_refused(foo(&format!("X: {deep}")), "META.info:3: values are nested more than 32 deep");
    }
    assert_refused(foo(&"#".repeat(1 << 20)), "META.info: the file is larger than 1 MiB");
}
