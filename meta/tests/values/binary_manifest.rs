use jibyard_meta::manifest::{BINARY_START, parse_binary, write_binary_value};

#[test]
fn values_are_kept_to_the_last_space() {
    let mut text = String::from(BINARY_START);
    write_binary_value(&mut text, "note", " a: b\n# c\\");
    text += BINARY_START;
    write_binary_value(&mut text, "a:b", "x\0y:z");
    assert_eq!(text, ":1\0note: a: b\n# c\\\0:1\0a-b:x\u{fffd}y:z\0");
    let manifests = parse_binary(&text).unwrap();
    assert_eq!(manifests.len(), 2);
    assert_eq!(manifests[0].get("note"), Some(" a: b\n# c\\"));
}

#[test]
fn faults_are_named_with_their_place() {
    for (text, cause) in [
        ("a:b\0", "line 1, column 1: the format version is missing"),
        (":1\0:\0", "line 2, column 1: the format version is missing"),
        (":2\0", "only version 1"),
        (":1\0a:b", "line 2, column 4: the last pair"),
        (":1\0a\0", "expected `:`"),
        (":1\0a :b\0", "white space"),
        (":1\0a:\x07\0", "line 2, column 3: a control character"),
    ] {
        let message = parse_binary(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text:?} gave: {message}");
    }
}
