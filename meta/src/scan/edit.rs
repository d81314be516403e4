//! Changes a list or a mapping in a `META.info`, and leaves its comments and layout as they are.

use std::ops::Range;

use crate::{Dependency, Metadata, ReadOptions, Relation, RelationKind, decode_text, metadata::keys};

const MARK: &str = "\u{feff}";
/// How many spellings of an edit are tried. Each costs a reading of the file.
const MAX_ATTEMPTS: usize = 64;

/// A `META.info` is laid out in a way that cannot be added to safely.
#[derive(Debug, thiserror::Error)]
#[error(
    "cannot add to `{key}` in {origin} as it is laid out\nhint: write it as a {shape}, or add these yourself: {items}"
)]
pub struct EditError {
    origin: String,
    key: String,
    shape: &'static str,
    items: String,
}

/// The file `bytes` with `items` at the end of the list under `key`, as UTF-8. `origin` names it in messages.
pub fn add_items(bytes: &[u8], origin: &str, key: &str, items: &[String]) -> Result<Vec<u8>, EditError> {
    if items.is_empty() {
        return Ok(bytes.to_vec());
    }
    let edits = |text: &str| Vec::from_iter(edited(text, key, items));
    let is_right = |before: &Metadata, after: &Metadata| {
        before.values(key).into_iter().chain(items.iter().map(String::as_str)).eq(after.values(key))
    };
    first_right(bytes, origin, key, edits, is_right).ok_or_else(|| refusal(origin, key, "list", items.join(", ")))
}

/// Like [`add_items`] for one relation. If that is one dependency, it replaces an item that is only about that name.
pub fn set_relation(bytes: &[u8], origin: &str, kind: RelationKind, new: &Relation) -> Result<Vec<u8>, EditError> {
    let stated = read(bytes, origin).map(|metadata| metadata.relations(kind).to_vec()).unwrap_or_default();
    if stated.contains(new) {
        return Ok(bytes.to_vec());
    }
    let namesake = stated.iter().enumerate().find_map(|(place, old)| match (old, new) {
        (Relation::One(old), Relation::One(new)) if old.name == new.name => Some((place, new)),
        _ => None,
    });
    let Some((place, dependency)) = namesake else { return add_items(bytes, origin, kind.key(), &[new.to_string()]) };

    let mut wanted = stated;
    wanted[place] = new.clone();
    let edits = |text: &str| with_dependency(text, kind.key(), dependency);
    first_right(bytes, origin, kind.key(), edits, |_, after| after.relations(kind) == wanted)
        .ok_or_else(|| refusal(origin, kind.key(), "list", new.to_string()))
}

/// The file `bytes` with `location` under `label` in `Locations`, in place of what that label had.
pub fn set_location(bytes: &[u8], origin: &str, label: &str, location: &str) -> Result<Vec<u8>, EditError> {
    let entry = format!("{}: {}", scalar(label), scalar(location));
    let locations = |metadata: &Metadata| {
        metadata.get(keys::LOCATIONS).and_then(|value| value.as_object()).cloned().unwrap_or_default()
    };
    let is_right = |before: &Metadata, after: &Metadata| {
        let mut wanted = locations(before);
        wanted.insert(label.to_owned(), location.into());
        wanted == locations(after)
    };
    let edits = |text: &str| {
        let mut edits = replacements(text, keys::LOCATIONS, label, std::slice::from_ref(&entry));
        edits.extend(with_entry(text, keys::LOCATIONS, &entry));
        edits
    };
    first_right(bytes, origin, keys::LOCATIONS, edits, is_right)
        .ok_or_else(|| refusal(origin, keys::LOCATIONS, "mapping", entry.clone()))
}

fn refusal(origin: &str, key: &str, shape: &'static str, items: String) -> EditError {
    EditError { origin: origin.to_owned(), key: key.to_owned(), shape, items }
}

fn read(bytes: &[u8], origin: &str) -> Option<Metadata> {
    Some(Metadata::from_meta_info(bytes, origin, &ReadOptions::default()).ok()?.0)
}

/// The first of `edits` that changes `key` as is right, and nothing else. Lines are only a guess at YAML's structure,
/// so the reader has the last word.
fn first_right(
    bytes: &[u8],
    origin: &str,
    key: &str,
    edits: impl Fn(&str) -> Vec<String>,
    is_right: impl Fn(&Metadata, &Metadata) -> bool,
) -> Option<Vec<u8>> {
    let before = read(bytes, origin)?;
    let has_crlf = bytes.windows(2).any(|pair| matches!(pair, b"\r\n" | b"\r\0"));
    let mark = if bytes.starts_with(MARK.as_bytes()) { MARK } else { "" };
    let as_saved = |text: String| {
        let text = if has_crlf { text.replace('\n', "\r\n") } else { text };
        [mark, &text].concat().into_bytes()
    };
    let is_other = |field: &(&str, &serde_json::Value)| field.0 != key;
    edits(&decode_text(bytes).ok()?).into_iter().map(as_saved).find(|new| {
        read(new, origin).is_some_and(|after| {
            is_right(&before, &after) && before.fields().filter(is_other).eq(after.fields().filter(is_other))
        })
    })
}

fn lines_of(text: &str) -> Vec<String> {
    text.lines().map(str::to_owned).collect()
}

/// The lines from the one that has `key` to the last of its value.
fn span_of(lines: &[String], key: &str) -> Option<Range<usize>> {
    let has_key = |line: &String| {
        line.split_once(':').is_some_and(|(own, _)| own.trim_end().trim_matches(['"', '\'']).eq_ignore_ascii_case(key))
    };
    let first = lines.iter().position(has_key)?;
    let is_blank = |index: &usize| code(&lines[*index]).is_empty();
    let belongs = |index: &usize| is_blank(index) || lines[*index].starts_with([' ', '\t', '-', ']', '}']);
    let last = (first + 1..lines.len()).take_while(belongs).filter(|index| !is_blank(index)).last();
    Some(first..last.unwrap_or(first) + 1)
}

/// `lines` with a new key at their end.
fn with_key(mut lines: Vec<String>, key: &str, body: Vec<String>) -> String {
    let end = lines.iter().position(|line| line.trim_end() == "...").unwrap_or(lines.len());
    lines.splice(end..end, [format!("{key}:")].into_iter().chain(body));
    lines.join("\n") + "\n"
}

/// Guesses at `text` with `new` for the item of that name, which a list or a mapping may hold.
fn with_dependency(text: &str, key: &str, new: &Dependency) -> Vec<String> {
    let constraint = new.constraint.as_ref().map(|constraint| scalar(&constraint.to_string())).unwrap_or_default();
    let spellings = [scalar(&new.to_string()), format!("{}: {constraint}", new.name)];
    replacements(text, key, new.name.as_str(), &spellings)
}

/// Guesses at `text` with one of `spellings` for what starts with `name` under `key`.
fn replacements(text: &str, key: &str, name: &str, spellings: &[String]) -> Vec<String> {
    let lines = lines_of(text);
    let span = span_of(&lines, key).unwrap_or_default();
    let extents = span.flat_map(|index| extents_of(code(&lines[index]), name).into_iter().map(move |it| (index, it)));
    let guesses = extents.flat_map(|(index, extent)| spellings.iter().map(move |new| (index, extent.clone(), new)));
    let apply = |(index, extent, new): (usize, Range<usize>, &String)| {
        let mut lines = lines.clone();
        lines[index].replace_range(extent, new);
        lines.join("\n") + "\n"
    };
    guesses.take(MAX_ATTEMPTS).map(apply).collect()
}

/// Where in `line` an item that starts with `name` may lie, with its quotation marks.
fn extents_of(line: &str, name: &str) -> Vec<Range<usize>> {
    let is_name_char = |c: char| c.is_alphanumeric() || "-_.+".contains(c);
    let mut extents = Vec::new();
    for (start, found) in line.to_ascii_lowercase().match_indices(&name.to_ascii_lowercase()) {
        let after = start + found.len();
        if line[..start].ends_with(is_name_char) || line[after..].starts_with(is_name_char) {
            continue;
        }
        let start = start - usize::from(line[..start].ends_with(['"', '\'']));
        let ends = line[after..].match_indices([',', ']', '}']).map(|(at, _)| after + at);
        extents.extend(ends.take(MAX_ATTEMPTS).chain([line.len()]).map(|end| start..end));
        if extents.len() >= MAX_ATTEMPTS {
            break;
        }
    }
    extents
}

/// `text` with `entry` at the end of the mapping under `key`.
fn with_entry(text: &str, key: &str, entry: &str) -> Option<String> {
    let mut lines = lines_of(text);
    let Some(span) = span_of(&lines, key) else { return Some(with_key(lines, key, vec![format!("  {entry}")])) };
    let value = code(&lines[span.start]).split_once(':')?.1.trim().to_owned();
    let second = lines[span.start + 1..span.end].iter().map(|line| code(line)).find(|line| !line.is_empty());
    let opening = second.filter(|_| value.is_empty()).unwrap_or(&value).to_owned();

    if opening.trim_start().starts_with('{') {
        append_in_brackets(&mut lines[span], '}', entry)?;
    } else {
        let indent = if opening.is_empty() { "  " } else { &opening[..opening.len() - opening.trim_start().len()] };
        lines.insert(span.end, format!("{indent}{entry}"));
    }
    Some(lines.join("\n") + "\n")
}

/// Puts `items` before the bracket that ends `lines`. A bracket on a line of its own stays there.
fn append_in_brackets(lines: &mut [String], bracket: char, items: &str) -> Option<()> {
    let mut filled = lines.iter_mut().rev().filter(|line| !code(line).is_empty());
    let last = filled.next()?;
    let before_bracket = code(last).strip_suffix(bracket)?.trim_end().len();
    let line = if before_bracket == 0 { filled.next()? } else { last };
    let end = if before_bracket == 0 { code(line).len() } else { before_bracket };
    let added = match line[..end].chars().last() {
        Some('[' | '{') => items.to_owned(),
        Some(',') => format!(" {items},"),
        _ => format!(", {items}"),
    };
    line.insert_str(end, &added);
    Some(())
}

fn edited(text: &str, key: &str, items: &[String]) -> Option<String> {
    let mut lines = lines_of(text);
    let items: Vec<_> = items.iter().map(|item| scalar(item)).collect();
    let block = |indent: &str| items.iter().map(|item| format!("{indent}- {item}")).collect::<Vec<_>>();
    let Some(span) = span_of(&lines, key) else { return Some(with_key(lines, key, block("  "))) };
    let (first, last) = (span.start, span.end - 1);
    let body: Vec<_> = (first + 1..span.end).filter(|index| !code(&lines[*index]).is_empty()).collect();
    let head = lines[first].clone();
    let (name, value) = code(&head).split_once(':')?;
    let (value, comment) = (value.trim(), &head[code(&head).len()..]);
    let opening = body.first().filter(|_| value.is_empty()).map_or(value, |index| code(&lines[*index])).to_owned();
    let indent = &opening[..opening.len() - opening.trim_start().len()];
    match opening.trim_start().chars().next() {
        Some('[') => append_in_brackets(&mut lines[span], ']', &items.join(", "))?,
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
    let is_plain = (item.starts_with(char::is_alphabetic) || item.starts_with("../") || item.starts_with("./"))
        && item.chars().all(|c| c.is_alphanumeric() || "_+-.:/ >=^@".contains(c))
        && !(item.contains(": ") || item.ends_with([':', ' ']) || item.eq_ignore_ascii_case("null"));
    if is_plain { item.to_owned() } else { serde_json::Value::from(item).to_string() }
}
