//! Values such as `license` and `email`, which may end with `; comment`.
//!
//! On one line, the first bare `;` starts the comment, and `\;` and `\\` are escapes. On several, a line that holds
//! only `;` starts it, and only lines of backslashes and a final `;` are escaped.

use super::BLANK;

/// Splits a value that may carry a comment into the value proper and the comment, which is empty if there is none.
pub fn split_comment(text: &str) -> (String, &str) {
    if text.contains('\n') { split_lines(text) } else { split_line(text) }
}

fn split_line(text: &str) -> (String, &str) {
    let mut value = String::new();
    let mut chars = text.chars();
    while let Some(c) = chars.next().filter(|c| *c != ';') {
        if c == '\\' && chars.as_str().starts_with([';', '\\']) {
            value.extend(chars.next());
        } else {
            value.push(c);
        }
    }
    value.truncate(value.trim_end_matches(BLANK).len());
    (value, chars.as_str().trim_start_matches(BLANK))
}

fn split_lines(text: &str) -> (String, &str) {
    let mut lines = Vec::new();
    let mut rest = Some(text);
    while let Some(text) = rest {
        let (line, after) = text.split_once('\n').map_or((text, None), |(line, after)| (line, Some(after)));
        rest = after;
        match backslashes_before_semicolon(line) {
            Some(0) => break,
            Some(count) => lines.push(&line[count.div_ceil(2)..]),
            None => lines.push(line),
        }
    }
    (lines.join("\n"), rest.unwrap_or_default())
}

/// The text that [`split_comment`] takes apart into `value` and `comment`.
pub fn join_comment(value: &str, comment: &str) -> String {
    if !(value.contains('\n') || comment.contains('\n') || value.ends_with(BLANK) || comment.starts_with(BLANK)) {
        let value = value.replace('\\', "\\\\").replace(';', "\\;");
        return if comment.is_empty() { value } else { format!("{value}; {comment}") };
    }
    let escape = |line: &str| "\\".repeat(backslashes_before_semicolon(line).map_or(0, |count| count + 1)) + line;
    let value = value.split('\n').map(escape).collect::<Vec<_>>().join("\n");
    if comment.is_empty() && value.contains('\n') { value } else { format!("{value}\n;\n{comment}") }
}

fn backslashes_before_semicolon(line: &str) -> Option<usize> {
    line.strip_suffix(';').filter(|start| start.bytes().all(|byte| byte == b'\\')).map(str::len)
}
