//! Lets constraints stand unquoted, as in `a: > 2`, `a: != 2` and `a: [1 2)`.
//!
//! To YAML, these begin a block of text, a tag and a list. Before parsing, the first character is swapped for a
//! noncharacter, which makes the value a plain scalar; afterwards it is swapped back. A swap inside a comment or a
//! longer text therefore changes nothing.

use std::borrow::Cow;

/// Each operator and its stand-in. Documents that hold a stand-in themselves are refused before masking.
const MASKS: [(char, char); 3] = [('>', '\u{fdd0}'), ('!', '\u{fdd1}'), ('[', '\u{fdd2}')];

pub(super) fn mask(text: &str) -> Cow<'_, str> {
    let (mut masked, mut copied, mut line_end) = (String::new(), 0, 0);
    for line in text.split_inclusive('\n') {
        line_end += line.len();
        for colon in memchr::memchr_iter(b':', line.as_bytes()) {
            let after = &line[colon + 1..];
            let value = after.trim_start_matches([' ', '\t']);
            let operator = MASKS.iter().find(|(operator, _)| value.starts_with(*operator));
            let Some(&(_, stand_in)) = operator.filter(|_| value.len() < after.len()) else { continue };
            let header = block_header(value);
            if header.map_or_else(|| starts_constraint(value), |header| is_version(header, line, &text[line_end..])) {
                let at = line_end - value.len();
                masked.push_str(&text[copied..at]);
                masked.push(stand_in);
                copied = at + 1;
            }
            // Only a comment can follow a header. Stopping keeps the time linear.
            if header.is_some() {
                break;
            }
        }
    }
    if copied == 0 { text.into() } else { (masked + &text[copied..]).into() }
}

pub(super) fn unmask(text: &str) -> String {
    text.chars().map(|c| MASKS.iter().find(|(_, stand_in)| *stand_in == c).map_or(c, |mask| mask.0)).collect()
}

fn starts_constraint(value: &str) -> bool {
    match value.strip_prefix('[') {
        Some(range) => {
            range.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || " .+-$".contains(c)).starts_with(')')
        }
        None => value.starts_with('>') || value.starts_with("!="),
    }
}

/// What follows the `>`, if `value` has the form of the header of a block of text.
fn block_header(value: &str) -> Option<&str> {
    let rest = value.strip_prefix('>')?;
    let (header, tail) = rest.split_at(rest.find(|c| !matches!(c, '0'..='9' | '+' | '-')).unwrap_or(rest.len()));
    let tail = tail.trim_ascii_start();
    (tail.is_empty() || tail.starts_with('#')).then_some(header)
}

/// `>2` is both a constraint and the header of a block indented by two. It is the header if such a block follows.
fn is_version(header: &str, line: &str, following: &str) -> bool {
    let indent = |line: &str, blanks: &[char]| line.len() - line.trim_start_matches(blanks).len();
    let is_block = |next: &str| indent(next, &[' ']) > indent(line, &[' ', '-']) && !next.trim_start().starts_with('#');
    header.parse::<u64>().is_ok()
        && !header.starts_with('+')
        && !following.lines().find(|next| !next.trim().is_empty()).is_some_and(is_block)
}
