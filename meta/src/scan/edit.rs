//! Adds items to a list in a `META.info`, and leaves its comments and layout as they are.

use crate::{Metadata, ReadOptions, decode_text};

const MARK: &str = "\u{feff}";

/// A `META.info` is laid out in a way that cannot be added to safely.
#[derive(Debug, thiserror::Error)]
#[error(
    "cannot add to `{key}` in {origin} as it is laid out\nhint: write it as a list, or add these yourself: {items}"
)]
pub struct EditError {
    origin: String,
    key: String,
    items: String,
}

/// The file `bytes` with `items` at the end of the list under `key`, as UTF-8. `origin` names it in messages.
pub fn add_items(bytes: &[u8], origin: &str, key: &str, items: &[String]) -> Result<Vec<u8>, EditError> {
    if items.is_empty() {
        return Ok(bytes.to_vec());
    }
    let attempt = || {
        let text = edited(&decode_text(bytes).ok()?, key, items)?;
        let has_crlf = bytes.windows(2).any(|pair| matches!(pair, b"\r\n" | b"\r\0"));
        let text = if has_crlf { text.replace('\n', "\r\n") } else { text };
        let new = [if bytes.starts_with(MARK.as_bytes()) { MARK } else { "" }, &text].concat().into_bytes();
        // Lines are only a guess at YAML's structure, so the reader has the last word.
        let read = |bytes: &[u8]| Some(Metadata::from_meta_info(bytes, origin, &ReadOptions::default()).ok()?.0);
        let (before, after) = (read(bytes)?, read(&new)?);
        let wanted = before.values(key).into_iter().chain(items.iter().map(String::as_str));
        let is_other = |field: &(&str, &serde_json::Value)| field.0 != key;
        (wanted.eq(after.values(key)) && before.fields().filter(is_other).eq(after.fields().filter(is_other)))
            .then_some(new)
    };
    attempt().ok_or_else(|| EditError { origin: origin.to_owned(), key: key.to_owned(), items: items.join(", ") })
}

fn edited(text: &str, key: &str, items: &[String]) -> Option<String> {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    let items: Vec<_> = items.iter().map(|item| scalar(item)).collect();
    let block = |indent: &str| items.iter().map(|item| format!("{indent}- {item}")).collect::<Vec<_>>();
    let has_key = |line: &String| {
        line.split_once(':').is_some_and(|(own, _)| own.trim_end().trim_matches(['"', '\'']).eq_ignore_ascii_case(key))
    };
    let Some(first) = lines.iter().position(has_key) else {
        let end = lines.iter().position(|line| line.trim_end() == "...").unwrap_or(lines.len());
        lines.splice(end..end, [format!("{key}:")].into_iter().chain(block("  ")));
        return Some(lines.join("\n") + "\n");
    };
    let belongs = |index: &usize| code(&lines[*index]).is_empty() || lines[*index].starts_with([' ', '\t', '-', ']']);
    let body: Vec<_> =
        (first + 1..lines.len()).take_while(belongs).filter(|index| !code(&lines[*index]).is_empty()).collect();
    let last = body.last().copied().unwrap_or(first);
    let head = lines[first].clone();
    let (name, value) = code(&head).split_once(':')?;
    let (value, comment) = (value.trim(), &head[code(&head).len()..]);
    let opening = body.first().filter(|_| value.is_empty()).map_or(value, |index| code(&lines[*index])).to_owned();
    let indent = &opening[..opening.len() - opening.trim_start().len()];
    match opening.trim_start().chars().next() {
        Some('[') => {
            let close = code(&lines[last]).strip_suffix(']')?.trim_end().len();
            // A bracket on a line of its own stays there.
            let line = if close == 0 { body.iter().rev().nth(1).copied().unwrap_or(first) } else { last };
            let end = if close == 0 { code(&lines[line]).len() } else { close };
            let added = match lines[line][..end].chars().last() {
                Some('[') => items.join(", "),
                Some(',') => format!(" {},", items.join(", ")),
                _ => format!(", {}", items.join(", ")),
            };
            lines[line].insert_str(end, &added);
        }
        Some('-') => _ = lines.splice(last + 1..last + 1, block(indent)),
        Some(_) if value.is_empty() => {
            _ = lines.splice(last + 1..last + 1, items.iter().map(|item| format!("{indent}{item}:")));
        }
        _ if matches!(value, "" | "~" | "null") => {
            lines.splice(first..=first, [format!("{name}:{comment}")].into_iter().chain(block("  ")));
        }
        _ if key == "Contains" => {
            lines[first] = format!("{name}: [{}, {}]{comment}", value.trim_matches(['"', '\'']), items.join(", "));
        }
        _ => {
            _ = lines.splice(
                first..=first,
                [format!("{name}:{comment}"), format!("  - {value}")].into_iter().chain(block("  ")),
            )
        }
    }
    Some(lines.join("\n") + "\n")
}

/// A line up to its comment.
fn code(line: &str) -> &str {
    let starts_comment = |at: &usize| *at == 0 || line[..*at].ends_with([' ', '\t']);
    line[..line.match_indices('#').map(|(at, _)| at).find(starts_comment).unwrap_or(line.len())].trim_end()
}

/// `item` as YAML that means the same inside brackets and outside.
fn scalar(item: &str) -> String {
    let is_plain = item.starts_with(char::is_alphabetic)
        && item.chars().all(|c| c.is_alphanumeric() || "_+-.:/ >=".contains(c))
        && !(item.contains(": ") || item.ends_with([':', ' ']) || item.eq_ignore_ascii_case("null"));
    if is_plain { item.to_owned() } else { serde_json::Value::from(item).to_string() }
}
