//! Where a facet's index is. Writers and readers must agree on it.

use std::{borrow::Cow, fmt::Write};

use jibyard_meta::{Digest, PathError, RelativePath};
use serde_json::{Map, Value};

/// The facet whose values keep their case in paths.
pub const MODULE: &str = "module";

const MAX_SEGMENT_BYTES: usize = 120;

/// A key as facets and search terms spell it: lower case, and `module` for `Name`.
pub(crate) fn normal_key(key: &str) -> String {
    if key.eq_ignore_ascii_case("name") { MODULE.to_owned() } else { key.to_ascii_lowercase() }
}

/// Turns any value into a file name that is safe on Linux, macOS, Windows and S3.
///
/// ASCII letters, digits and `_+-.` stand for themselves, and any other byte becomes `~` and two hex digits. So
/// does a dot at either end, the dot of a final `.gz` or `.html`, and the first letter of a Windows device name. A
/// result over 120 bytes is cut, and ends in `~~` and part of the value's hash.
pub fn escape(value: &str) -> String {
    let is_among = |text: &[u8], words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes()));
    let is_device = match value.as_bytes().split(|byte| *byte == b'.').next().unwrap_or_default() {
        [port @ .., b'0'..=b'9'] => is_among(port, &["com", "lpt"]),
        stem => is_among(stem, &["con", "prn", "aux", "nul"]),
    };
    let mut name = String::with_capacity(value.len());
    for (index, byte) in value.bytes().enumerate() {
        let plain = match byte {
            _ if index == 0 && is_device => false,
            b'.' => index > 0 && !is_among(&value.as_bytes()[index..], &[".", ".gz", ".html"]),
            _ => byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'+' | b'-'),
        };
        if plain { name.push(byte.into()) } else { _ = write!(name, "~{byte:02x}") }
    }
    if name.len() > MAX_SEGMENT_BYTES {
        name.truncate(MAX_SEGMENT_BYTES - 34);
        _ = write!(name, "~~{:.32}", Digest::of(value.to_ascii_lowercase().as_bytes()));
    }
    name
}

/// The name that stands for `value` in the paths of any facet but [`MODULE`], and for any facet in table keys.
pub fn segment(value: &str) -> String {
    escape(&value.to_lowercase())
}

/// Every text that a search for `key` looks at in a record's `fields`.
pub fn values<'a>(fields: &'a Map<String, Value>, key: &str) -> Vec<Cow<'a, str>> {
    let key = if key == MODULE { "name" } else { key };
    let mut found = Vec::new();
    fields.iter().filter(|field| field.0.eq_ignore_ascii_case(key)).for_each(|field| gather(field.1, &mut found));
    found
}

/// Adds the scalars in `value`, however deep.
pub(crate) fn gather<'a>(value: &'a Value, found: &mut Vec<Cow<'a, str>>) {
    match value {
        Value::Null => {}
        Value::String(text) => found.push(text.into()),
        Value::Array(items) => items.iter().for_each(|item| gather(item, found)),
        Value::Object(fields) => fields.values().for_each(|item| gather(item, found)),
        other => found.push(other.to_string().into()),
    }
}

/// The index that holds the records with all of these facet keys and segments.
pub fn index_path<'a>(steps: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<RelativePath, PathError> {
    let mut path = String::from("dists");
    steps.into_iter().for_each(|(key, segment)| path.extend(["/", key, "/", segment]));
    RelativePath::new(path + ".gz")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_values_become_safe_and_distinct_names() {
        for (value, name) in [
            ("c++", "c++"),
            ("Foo.Bar", "Foo.Bar"),
            ("a.gz", "a~2egz"),
            ("a.GZ", "a~2eGZ"),
            ("..", "~2e~2e"),
            ("a/b c", "a~2fb~20c"),
            ("a~2fb", "a~7e2fb"),
            ("nul", "~6eul"),
            ("COM1.x", "~43OM1.x"),
            ("é", "~c3~a9"),
        ] {
            assert_eq!(escape(value), name);
        }
        let long = ["a", "b"].map(|end| escape(&("é".repeat(500) + end)));
        assert_ne!(long[0], long[1]);
        assert_eq!(long[0].len(), MAX_SEGMENT_BYTES);
    }
}
