//! Canonical JSON, the form in which TUF signs: sorted keys, no white space, whole numbers, and only `"` and `\` escaped.

use jibyard_meta::Digest;
use serde_json::Value;

/// Encodes `value`. Callers refuse fractions first, with [`has_fraction`]; the JSON parser bounds the depth.
pub(super) fn encode(value: &Value) -> String {
    let mut out = String::new();
    write(value, &mut out);
    out
}

/// The id of a key, as a root lists it.
pub(super) fn key_id(entry: &Value) -> String {
    Digest::of(encode(entry).as_bytes()).to_string()
}

/// Whether `value` holds a number that has no canonical form.
pub(super) fn has_fraction(value: &Value) -> bool {
    match value {
        Value::Number(number) => number.is_f64(),
        Value::Array(items) => items.iter().any(has_fraction),
        Value::Object(members) => members.values().any(has_fraction),
        _ => false,
    }
}

fn write(value: &Value, out: &mut String) {
    match value {
        Value::String(text) => write_string(text, out),
        Value::Array(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { "," });
                write(item, out);
            }
            out.push(']');
        }
        Value::Object(members) => {
            let mut members: Vec<_> = members.iter().collect();
            members.sort_unstable_by_key(|(key, _)| *key);
            out.push('{');
            for (index, (key, member)) in members.into_iter().enumerate() {
                out.push_str(if index == 0 { "" } else { "," });
                write_string(key, out);
                out.push(':');
                write(member, out);
            }
            out.push('}');
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => out.push_str(&value.to_string()),
    }
}

fn write_string(text: &str, out: &mut String) {
    out.push('"');
    out.push_str(&text.replace('\\', "\\\\").replace('"', "\\\""));
    out.push('"');
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn keys_are_sorted_and_only_quotes_and_backslashes_are_escaped() {
        let value = json!({ "b": [1, -2, null, true], "a": { "é": "\"\\\n", "Z": {} } });
        assert_eq!(encode(&value), "{\"a\":{\"Z\":{},\"é\":\"\\\"\\\\\n\"},\"b\":[1,-2,null,true]}");
        assert!(!has_fraction(&value));
        assert!(has_fraction(&json!({ "a": [1.5] })));
    }
}
