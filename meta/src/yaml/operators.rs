//! Lets constraints stand unquoted, as in `a: > 2`, `a: != 2` and `a: [1 2)`.
//!
//! To YAML, these begin a block of text, a tag and a list. Before parsing, the first character is swapped for a
//! noncharacter, which makes the value a plain scalar; afterwards it is swapped back. A swap inside a comment or a
//! longer text therefore changes nothing.

use std::borrow::Cow;

/// Each operator and its stand-in. Documents that hold a stand-in themselves are refused before masking.
const MASKS: [(char, char); 3] = [('>', '\u{fdd0}'), ('!', '\u{fdd1}'), ('[', '\u{fdd2}')];

pub(super) fn mask(text: &str) -> Cow<'_, str> {
    let (mut masked, mut copied) = (String::new(), 0);
    for colon in memchr::memchr_iter(b':', text.as_bytes()) {
        let after = &text[colon + 1..];
        let value = after.trim_start_matches([' ', '\t']);
        let at = text.len() - value.len();
        if value.len() < after.len()
            && let Some(&(_, stand_in)) = MASKS.iter().find(|(operator, _)| value.starts_with(*operator))
            && starts_constraint(&text[..colon], value)
        {
            masked.push_str(&text[copied..at]);
            masked.push(stand_in);
            copied = at + 1;
        }
    }
    if copied == 0 { text.into() } else { (masked + &text[copied..]).into() }
}

pub(super) fn unmask(text: &str) -> String {
    text.chars().map(|c| MASKS.iter().find(|(_, stand_in)| *stand_in == c).map_or(c, |mask| mask.0)).collect()
}

fn starts_constraint(before: &str, value: &str) -> bool {
    if let Some(range) = value.strip_prefix('[') {
        return range.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || " .+-$".contains(c)).starts_with(')');
    }
    match value.strip_prefix('>') {
        Some(rest) => !is_block_header(before, rest),
        None => value.starts_with("!="),
    }
}

/// Whether a `>` between a key's colon and `rest` begins a block of text.
fn is_block_header(before: &str, rest: &str) -> bool {
    let after_header = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '+' || c == '-');
    let header = &rest[..rest.len() - after_header.len()];
    let tail = after_header.trim_start_matches([' ', '\t']);
    if !(tail.is_empty() || tail.starts_with(['\n', '#'])) {
        return false;
    }
    if header.is_empty() || !header.bytes().all(|byte| byte.is_ascii_digit()) {
        return true;
    }
    // `>2` is also the header of a block indented by two, but then such a block follows.
    let indent = |line: &str, blanks: &[char]| line.len() - line.trim_start_matches(blanks).len();
    let key_indent = indent(before.rsplit('\n').next().unwrap_or_default(), &[' ', '-']);
    let next = tail.lines().skip(1).find(|line| !line.trim().is_empty());
    next.is_some_and(|line| indent(line, &[' ']) > key_indent && !line.trim_start().starts_with('#'))
}
