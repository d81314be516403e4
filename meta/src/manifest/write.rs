//! Writing manifests. Long lines are not wrapped, so that `grep` finds what they hold.

use std::borrow::Cow;

use super::{BLANK, find_forbidden, is_forbidden};
use crate::text::unix_newlines;

/// Appends one pair, which [`parse`](super::parse) reads back as it was given.
///
/// What the format cannot hold is replaced, so that no input can break the file or add a pair to it. In a value, CRLF
/// and CR become LF, and any other control character but a tab becomes U+FFFD. In a name, `:`, white space, control
/// characters and a leading `#` become `-`, as does an empty name.
pub fn write_value(out: &mut String, name: &str, value: &str) {
    push_name(out, name);
    out.push(':');
    let value = writable(value);
    if value.contains('\n') || value.starts_with(BLANK) || value.ends_with(BLANK) {
        out.push_str("\n\\\n");
        value.split('\n').for_each(|line| push_line(out, line));
        out.push_str("\\\n");
    } else {
        if !value.is_empty() {
            out.push(' ');
        }
        push_line(out, &value);
    }
}

pub(super) fn push_name(out: &mut String, name: &str) {
    if name.is_empty() || name.starts_with('#') {
        out.push('-');
    }
    let name = name.strip_prefix('#').unwrap_or(name);
    if name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b':') {
        out.push_str(name);
    } else {
        out.extend(name.chars().map(|c| if c == ':' || c == ' ' || c.is_control() { '-' } else { c }));
    }
}

pub(super) fn writable(value: &str) -> Cow<'_, str> {
    match find_forbidden(value) {
        Some(_) => unix_newlines(value.into()).replace(is_forbidden, "\u{fffd}").into(),
        None => value.into(),
    }
}

fn push_line(out: &mut String, line: &str) {
    out.push_str(line);
    out.push_str(if line.ends_with('\\') { "\\\n" } else { "\n" });
}
