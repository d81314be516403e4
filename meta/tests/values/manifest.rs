use jibyard_meta::manifest::{FIRST, NEXT, Position, join_comment, parse, split_comment, write_value};
use proptest::prelude::*;

use crate::seeded;

const FORMAT_1: &str = include_str!("../data/format-1.manifest");

fn pairs(text: &str) -> Vec<Vec<(String, String)>> {
    let manifests = parse(text).unwrap().into_iter();
    manifests.map(|manifest| manifest.pairs.into_iter().map(|pair| (pair.name, pair.value)).collect()).collect()
}

fn written(name: &str, value: &str) -> String {
    let mut text = String::new();
    write_value(&mut text, name, value);
    text
}

#[test]
fn format_1_is_read_with_positions() {
    let [library, program] = &parse(FORMAT_1).unwrap()[..] else { panic!("expected two manifests") };
    assert_eq!(library.get("summary"), Some("Roman numerals # in C"));
    assert_eq!(library.get("description"), Some("  Converts numbers.\n#\nBoth ways."));
    assert_eq!((program.get("depends"), program.get("Depends")), (Some("libroman ^1.0.0"), None));
    let at = |line, column| Position { line, column };
    assert_eq!((library.pairs[3].name_position, library.pairs[3].value_position), (at(6, 1), at(8, 1)));
    assert_eq!((program.position, program.pairs[1].value_position), (at(13, 1), at(15, 10)));
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    assert_eq!(parse(&format!("\u{feff}{}", FORMAT_1.replace('\n', "\r\n"))).unwrap(), parse(FORMAT_1).unwrap());
}

#[test]
fn escapes_and_multi_line_values_are_undone() {
    for (text, value) in [
        (" \ta \t: \tx y \t\n", "x y"),
        ("a:\n", ""),
        ("a:x:y", "x:y"),
        ("a: x \\\n# y\n", "x # y"),
        ("a: x\\", "x"),
        ("a: C:\\x\\\\y\\\\\n", "C:\\x\\\\y\\"),
        ("a: x\\\n\\\ny\n", "x\ny"),
        ("a: x\\\n\\\n\\\n\\\ny\n", "x\n\ny"),
        ("a:\n\\\n\\\n", ""),
        ("a:\n\\\n x\n\n\\\n", " x\n"),
        ("a:\n\\\n x\n", " x\n"),
        ("a:\n\\\nx \\\ny\n\\\\\n: 1\n\\", "x y\n\\\n: 1"),
        ("a: x #y\n  # z\n", "x #y"),
        ("# x \\\na: y\n", "y"),
        ("a: x\\\ny\n", "xy"),
        ("a:\n\\\nx\n#\ny\n\\\n", "x\n#\ny"),
        ("a: x \\\ny\\\n\\\nz\n", "x y\nz"),
        ("a: x ; Why.\n", "x ; Why."),
        ("a:\\\nx\ny\n\\\n", "x\ny"),
    ] {
        assert_eq!(pairs(&format!(": 1\n{text}")), [[("a".into(), value.into())]], "{text:?}");
    }
}

#[test]
fn a_name_holds_anything_but_a_colon_or_white_space() {
    assert_eq!(pairs(": 1\né/#;\\.*: x"), [[("é/#;\\.*".into(), "x".into())]]);
}

#[test]
fn files_and_manifests_may_be_empty() {
    assert!(pairs("\n  # nothing\n").is_empty());
    assert_eq!(pairs(": 1\n:\n : 1 "), [[], [], []]);
}

#[test]
fn faults_are_named_with_line_and_column() {
    for (text, message) in [
        ("a: x\n", "line 1, column 1: the format version is missing"),
        (":\n", "line 1, column 2: the format version is missing"),
        (": 2\n", "line 1, column 3: the format version is `2`, and only version 1"),
        (":\n\\\n1\n\\\n", "line 1, column 2: the format version is missing"),
        (": \\\n1\n", "line 1, column 3: the format version is `\\`"),
        (": 1\na: x\n: 2\n", "line 3, column 3: the format version is `2`"),
        (": 1\na:\n\\\nx\n\\\nné x: y\n", "line 6, column 4: expected `:` after the name `né`"),
        (": 1\n\na: é\x0c\n", "line 3, column 5: the control character U+000C"),
        (": 1\na: \u{85}\n", "line 2, column 4: the control character U+0085"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn values_are_fenced_only_when_they_must_be() {
    assert_eq!(written("a", "x y"), "a: x y\n");
    assert_eq!(written("a", ""), "a:\n");
    assert_eq!(written("a", "x\\"), "a: x\\\\\n");
    assert_eq!(written("a", "x\ny"), "a:\n\\\nx\ny\n\\\n");
    assert_eq!(written("a", "x "), "a:\n\\\nx \n\\\n");
}

#[test]
fn what_the_format_cannot_hold_is_replaced() {
    assert_eq!(written("a", "x\r\ny\rz\x1b"), "a:\n\\\nx\ny\nz\u{fffd}\n\\\n");
    assert_eq!(written("#a b:\nc", "x"), "-a-b--c: x\n");
    assert_eq!(written("", "1"), "-: 1\n");
}

#[test]
fn a_comment_is_split_from_its_value() {
    for (text, value, comment) in [
        ("MIT", "MIT", ""),
        ("MIT ;  Mostly; see NOTICE.", "MIT", "Mostly; see NOTICE."),
        (r"a\;b\\c\d\\; e", r"a;b\c\d\", "e"),
        (r"https://example.org/?r=roman\;v=log", "https://example.org/?r=roman;v=log", ""),
        ("other: odd\n\\;\nterms", "other: odd\n;\nterms", ""),
        ("a;b\n;\nc\n;\nd", "a;b", "c\n;\nd"),
        ("a\\;\n\\;\n\\\\;\n\\\\\\;", "a\\;\n;\n\\;\n\\;", ""),
    ] {
        assert_eq!(split_comment(text), (value.into(), comment), "{text:?}");
    }
    assert_eq!(join_comment("a;b", "Why."), r"a\;b; Why.");
}

const VALUE: &str = "[\\\\\n\t :#;aé]{0,8}";

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn values_read_back_as_they_were_written(
        manifests in prop::collection::vec(prop::collection::vec(("[aé\\\\]#?", VALUE), 0..3), 1..3)
    ) {
        let bodies: Vec<String> = manifests.iter().map(|m| m.iter().map(|(n, v)| written(n, v)).collect()).collect();
        prop_assert_eq!(pairs(&(FIRST.to_owned() + &bodies.join(NEXT))), manifests);
    }

    #[test]
    fn no_name_or_value_can_add_a_pair(name in "[\\\\\n\r\0 :#a]{0,4}", value in "[\\\\\n\r\0 :#a]{0,8}") {
        let manifests = pairs(&format!("{FIRST}{}last: x\n", written(&name, &value)));
        prop_assert_eq!(manifests.iter().map(Vec::len).collect::<Vec<_>>(), [2]);
    }

    #[test]
    fn comments_read_back_as_they_were_joined(value in VALUE, comment in VALUE) {
        let text = join_comment(&value, &comment);
        prop_assert_eq!(split_comment(&text), (value, comment.as_str()));
    }

    #[test]
    fn a_fault_in_any_text_lies_inside_it(text in ": 1\n[\\\\\n\t :#aé\0]{0,16}") {
        if let Err(error) = parse(&text) {
            let Position { line, column } = error.position();
            prop_assert!(column <= text.split('\n').nth(line - 1).unwrap().chars().count() + 1);
        }
    }
}
