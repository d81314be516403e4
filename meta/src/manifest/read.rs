//! Reading manifests, a line at a time.
//!
//! A *fence* is a line that holds only a backslash. A line that ends with one backslash is *continued*; one that ends
//! with more is not, and loses the last.

use std::{iter::Peekable, str::Split};

use super::{BLANK, Manifest, ManifestError, Pair, Position, find_forbidden};
use crate::{parse::quote, text::unix_newlines};

const FENCE: &str = "\\";

/// Reads every manifest in `text`. A text of nothing but comments and blank lines holds none.
pub fn parse(text: &str) -> Result<Vec<Manifest>, ManifestError> {
    let text = unix_newlines(text.trim_start_matches('\u{feff}').into());
    refuse_control_characters(&text)?;
    let mut lines = Lines { rest: text.split('\n').peekable(), number: 0 };
    let mut manifests: Vec<Manifest> = Vec::new();
    while let Some(line) = lines.next() {
        let start = line.trim_start_matches(BLANK);
        if start.is_empty() || start.starts_with('#') {
            continue;
        }
        let number = lines.number;
        let place = |rest: &str| Position { line: number, column: line[..line.len() - rest.len()].chars().count() + 1 };
        let error = |rest: &str, cause: String| ManifestError { position: place(rest), cause };
        let (name, after_name) = start.split_at(start.find([':', ' ', '\t']).unwrap_or(start.len()));
        let colon = after_name.trim_start_matches(BLANK);
        let Some(value) = colon.strip_prefix(':').map(|value| value.trim_start_matches(BLANK)) else {
            return Err(error(colon, format!("expected `:` after the name {}", quote(name))));
        };
        if name.is_empty() {
            check_format(value.trim_end_matches(BLANK), &manifests).map_err(|cause| error(value, cause))?;
            manifests.push(Manifest { pairs: Vec::new(), position: place(start) });
        } else {
            let manifest = manifests.last_mut().ok_or_else(|| error(start, NO_FORMAT.into()))?;
            let (value, value_position) = lines.value(value, place(value));
            manifest.pairs.push(Pair { name: name.into(), value, name_position: place(start), value_position });
        }
    }
    Ok(manifests)
}

const NO_FORMAT: &str = "the format version is missing\nhint: start the file with the line `: 1`";

fn check_format(version: &str, earlier: &[Manifest]) -> Result<(), String> {
    match version {
        "" if earlier.is_empty() => Err(NO_FORMAT.into()),
        "" | "1" => Ok(()),
        _ => Err(format!("the format version is {}, and only version 1 can be read", quote(version))),
    }
}

fn refuse_control_characters(text: &str) -> Result<(), ManifestError> {
    let Some(at) = find_forbidden(text) else { return Ok(()) };
    let (before, after) = text.split_at(at);
    let position = Position {
        line: before.matches('\n').count() + 1,
        column: before.chars().rev().take_while(|c| *c != '\n').count() + 1,
    };
    let code = after.chars().next().map_or(0, u32::from);
    Err(ManifestError { position, cause: format!("the control character U+{code:04X} is not allowed") })
}

struct Lines<'a> {
    rest: Peekable<Split<'a, char>>,
    /// The number of the line that was read last.
    number: usize,
}

impl<'a> Lines<'a> {
    fn next(&mut self) -> Option<&'a str> {
        self.number += 1;
        self.rest.next()
    }

    fn skip_fence(&mut self) -> bool {
        self.rest.peek() == Some(&FENCE) && self.next().is_some()
    }

    /// The value that starts with `first`, which is what follows the colon, at `position`.
    fn value(&mut self, first: &'a str, position: Position) -> (String, Position) {
        // The older spelling has the opening fence on the line of the name.
        if first == FENCE || (first.is_empty() && self.skip_fence()) {
            let position = Position { line: self.number + 1, column: 1 };
            (self.fenced_value(), position)
        } else {
            (self.simple_value(first), position)
        }
    }

    fn simple_value(&mut self, mut line: &'a str) -> String {
        let mut value = String::new();
        while push_line(&mut value, line) == Ending::Continued {
            if self.skip_fence() {
                value.push('\n');
            }
            line = self.next().unwrap_or_default();
        }
        value.truncate(value.trim_end_matches(BLANK).len());
        value
    }

    fn fenced_value(&mut self) -> String {
        let mut value = String::new();
        let mut ending = Ending::Continued;
        while let Some(line) = self.next().filter(|line| *line != FENCE) {
            if ending == Ending::Break {
                value.push('\n');
            }
            ending = push_line(&mut value, line);
        }
        value
    }
}

#[derive(PartialEq, Eq)]
enum Ending {
    Break,
    Continued,
}

fn push_line(value: &mut String, line: &str) -> Ending {
    let stripped = line.strip_suffix('\\');
    value.push_str(stripped.unwrap_or(line));
    if stripped.is_some_and(|text| !text.ends_with('\\')) { Ending::Continued } else { Ending::Break }
}
