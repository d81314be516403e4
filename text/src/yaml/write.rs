//! Writes YAML that means the same to readers of versions 1.1 and 1.2: whatever could be taken for a number, a date or
//! a truth value is quoted.

use serde_json::Value;

/// YAML allows a key without a leading `?` up to 1024 characters; an escape takes up to six for one.
const MAX_IMPLICIT_KEY: usize = 160;

/// A mapping with one key a line, and one line for each item of a list.
pub fn write<'a>(fields: impl IntoIterator<Item = (&'a str, &'a Value)>) -> String {
    let mut out = String::with_capacity(1024);
    for (key, value) in fields {
        if key.len() > MAX_IMPLICIT_KEY {
            out.push_str("? ");
            text(&mut out, key);
            out.push('\n');
        } else {
            text(&mut out, key);
        }
        out.push(':');
        match value {
            Value::Array(items) if !items.is_empty() => items.iter().for_each(|each| item(&mut out, "\n  - ", each)),
            _ => item(&mut out, " ", value),
        }
        out.push('\n');
    }
    out
}

fn item(out: &mut String, lead: &str, value: &Value) {
    out.push_str(lead);
    match value {
        Value::String(value) => text(out, value),
        _ => flow(out, value),
    }
}

fn flow(out: &mut String, value: &Value) {
    match value {
        Value::String(value) => quote(out, value),
        Value::Array(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                flow(out, item);
            }
            out.push(']');
        }
        Value::Object(entries) => {
            out.push('{');
            for (index, (key, value)) in entries.iter().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                out.push_str(if key.len() > MAX_IMPLICIT_KEY { "? " } else { "" });
                quote(out, key);
                out.push_str(": ");
                flow(out, value);
            }
            out.push('}');
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => out.push_str(&value.to_string()),
    }
}

fn text(out: &mut String, text: &str) {
    const WORDS: [&str; 9] = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"];
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'#')
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !WORDS.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_plain { out.push_str(text) } else { quote(out, text) }
}

fn quote(out: &mut String, text: &str) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if c.is_control() || matches!(c, '\u{a0}' | '\u{2028}' | '\u{2029}' | '\u{feff}') => {
                out.push_str(&format!("\\u{:04x}", u32::from(c)));
            }
            _ => out.push(c),
        }
    }
    out.push('"');
}
