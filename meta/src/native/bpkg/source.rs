//! A file of manifests in either form, and places in it.

use std::{borrow::Cow, fmt::Display};

use crate::{
    MetaError, TextError, decode_text,
    manifest::{self, BINARY_START, Manifest, Pair, Position},
    problem::Fault,
};

/// What is wrong with a value, and at which byte of it.
pub(super) struct Flaw {
    pub(super) at: usize,
    pub(super) cause: String,
}

impl<T: Display> From<T> for Flaw {
    fn from(cause: T) -> Self {
        Self { at: 0, cause: cause.to_string() }
    }
}

pub(super) struct Source<'a> {
    origin: &'a str,
    text: Cow<'a, str>,
    pub(super) manifests: Vec<Manifest>,
}

/// Whether the first line that says anything is a format version.
pub(crate) fn starts_like_manifest(text: &str) -> bool {
    let first = text.split(['\n', '\0']).map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    first.and_then(|line| line.strip_prefix(':')).is_some_and(|rest| rest.trim().parse::<u32>().is_ok())
}

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    if bytes.starts_with(BINARY_START.as_bytes()) { Ok(String::from_utf8_lossy(bytes)) } else { decode_text(bytes) }
}

impl<'a> Source<'a> {
    pub(super) fn new(bytes: &'a [u8], origin: &'a str) -> Result<Self, MetaError> {
        let text = decode(bytes).map_err(|cause| Fault::new(Some(cause.line()), cause).error(origin))?;
        let parse = if text.starts_with(BINARY_START) { manifest::parse_binary } else { manifest::parse };
        let manifests = parse(&text).map_err(|error| Fault::at(error.position(), error.cause()).error(origin))?;
        Ok(Self { origin, text, manifests })
    }

    pub(super) fn origin(&self) -> &str {
        self.origin
    }

    pub(super) fn error(&self, position: Position, cause: impl Display) -> MetaError {
        Fault::at(position, cause).error(self.origin)
    }

    /// The error for a flaw in `value`, which is that of `pair` without its escapes or comment.
    pub(super) fn flaw(&self, pair: &Pair, value: &str, flaw: Flaw) -> MetaError {
        self.error(self.place(pair.value_position, value, flaw.at), format_args!("{}: {}", pair.name, flaw.cause))
    }

    /// Reading only drops characters, so a value is found again by passing over those that it lacks.
    fn place(&self, start: Position, value: &str, at: usize) -> Position {
        let Some((before, after)) = value.split_at_checked(at).filter(|_| at > 0) else { return start };
        if self.text.starts_with(BINARY_START) {
            return Position { column: start.column + before.chars().count(), ..start };
        }
        let lines = self.text.split_inclusive('\n').zip(1..).skip(start.line - 1);
        let characters = lines.flat_map(|(text, line)| text.chars().zip(1..).map(move |(c, column)| (c, line, column)));
        let mut characters = characters.skip(start.column - 1);
        let wanted = before.chars().chain(after.chars().next());
        let last = wanted.map_while(|wanted| characters.find(|(c, ..)| *c == wanted)).last();
        last.map_or(start, |(_, line, column)| Position { line, column: column + usize::from(after.is_empty()) })
    }
}
