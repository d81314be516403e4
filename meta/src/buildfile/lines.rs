//! From text to logical lines: continuations joined, comments and recipes dropped.

use super::MAX_TEXT_BYTES;
use crate::parse::quote;

/// The lines that hold anything, trimmed.
pub(super) fn split(text: &str) -> Result<Vec<String>, String> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(format!("the text is over the limit of {} MiB", MAX_TEXT_BYTES >> 20));
    }
    let mut physical = text.trim_start_matches('\u{feff}').lines();
    let (mut lines, mut line, mut open) = (Vec::new(), String::new(), Vec::new());
    while let Some(next) = physical.next() {
        if line.is_empty()
            && let Some(end) = end_of_skipped(next.trim())
        {
            if !physical.any(|line| line.trim() == end) {
                return Err(format!("{} is never closed", quote(next.trim())));
            }
            continue;
        }
        if append(next, &mut line, &mut open) {
            continue;
        }
        if matches!(open.last(), Some('\'' | '"')) {
            line.push('\n');
            continue;
        }
        lines.push(std::mem::take(&mut line).trim().to_owned());
        open.clear();
    }
    if matches!(open.last(), Some('\'' | '"')) {
        return Err(format!("a quote is never closed in {}", quote(line.trim())));
    }
    lines.push(line.trim().to_owned());
    lines.retain(|line| !line.is_empty());
    Ok(lines)
}

/// If `line` opens a long comment or a recipe, which is in another language, the line that closes it.
fn end_of_skipped(line: &str) -> Option<String> {
    let braces = line.bytes().take_while(|byte| *byte == b'{').count();
    (line == "#\\").then(|| line.to_owned()).or_else(|| (braces > 1).then(|| "}".repeat(braces)))
}

/// Adds `text` without its comment. `open` holds the quotes and brackets around this point. True if it is continued.
fn append(text: &str, line: &mut String, open: &mut Vec<char>) -> bool {
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match (open.last(), c) {
            (Some('\''), '\'') | (Some('"'), '"') | (Some('('), ')') => _ = open.pop(),
            (Some('\''), _) => {}
            (_, '\\') => {
                let Some(escaped) = chars.next() else { return true };
                line.extend([c, escaped]);
                continue;
            }
            (_, '(') => open.push(c),
            (Some('"'), _) => {}
            (_, '\'' | '"') => open.push(c),
            (_, '#') => break,
            _ => {}
        }
        line.push(c);
    }
    false
}
