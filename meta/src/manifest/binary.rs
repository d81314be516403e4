//! The binary form: each pair is `name:value` and a NUL, with no comments, escapes or padding.

use super::{Manifest, ManifestError, Pair, Position, find_forbidden, write};
use crate::parse::quote;

/// What every manifest starts with in the binary form, where the format version is never left out.
pub const BINARY_START: &str = ":1\0";

/// Reads every manifest in `text`. In positions, each pair counts as a line.
pub fn parse_binary(text: &str) -> Result<Vec<Manifest>, ManifestError> {
    let mut manifests: Vec<Manifest> = Vec::new();
    for (pair, line) in text.split_inclusive('\0').zip(1..) {
        let place = |at: usize| Position { line, column: pair[..at].chars().count() + 1 };
        let error = |at: usize, cause: &str| ManifestError { position: place(at), cause: cause.into() };
        let pair = pair.strip_suffix('\0').ok_or_else(|| error(pair.len(), "the last pair does not end with a NUL"))?;
        if let Some(at) = find_forbidden(&pair.replace('\r', "\n")) {
            return Err(error(at, "a control character is not allowed"));
        }
        let (name, value) = pair.split_once(':').ok_or_else(|| error(pair.len(), "expected `:` after the name"))?;
        if name.starts_with('#') || name.contains([' ', '\t', '\r', '\n']) {
            return Err(error(0, &format!("the name {} starts with `#` or holds white space", quote(name))));
        }
        match (name, value, manifests.last_mut()) {
            ("", "1", _) => manifests.push(Manifest { pairs: Vec::new(), position: place(0) }),
            ("", "", _) | (_, _, None) if !name.is_empty() || value.is_empty() => {
                return Err(error(0, "the format version is missing\nhint: start each manifest with the pair `:1`"));
            }
            ("", _, _) | (_, _, None) => {
                return Err(error(
                    1,
                    &format!("the format version is {}, and only version 1 can be read", quote(value)),
                ));
            }
            (_, _, Some(manifest)) => manifest.pairs.push(Pair {
                name: name.into(),
                value: crate::text::unix_newlines(value.into()).into(),
                name_position: place(0),
                value_position: place(name.len() + 1),
            }),
        }
    }
    Ok(manifests)
}

/// Appends one pair. What the format cannot hold is replaced as in [`write_value`](super::write_value).
pub fn write_binary_value(out: &mut String, name: &str, value: &str) {
    write::push_name(out, name);
    out.push(':');
    out.push_str(&write::writable(value));
    out.push('\0');
}
