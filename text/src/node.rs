//! A document as its author wrote it, whatever its format: text, lists and maps that remember their lines.

use std::borrow::Cow;

use serde_json::Value;

use crate::problem::{Fault, Line};

#[derive(Clone, Debug)]
pub struct Node<'a> {
    pub line: Line,
    pub content: Content<'a>,
}

#[derive(Clone, Debug)]
pub enum Content<'a> {
    Nothing,
    /// Has passed [`check_characters`].
    Text(Cow<'a, str>),
    List(Vec<Node<'a>>),
    /// No key comes twice.
    Map(Vec<Entry<'a>>),
}

#[derive(Clone, Debug)]
pub struct Entry<'a> {
    pub line: Line,
    pub key: Cow<'a, str>,
    pub value: Node<'a>,
}

impl Node<'_> {
    /// What another format says. A control character, which its author cannot mend in a release, becomes a space.
    pub fn of(value: Value) -> Self {
        let clean = |text: String| match check_characters(&text, None) {
            Ok(()) => Cow::Owned(text),
            Err(_) => text.replace(|c: char| check_characters(c.encode_utf8(&mut [0; 4]), None).is_err(), " ").into(),
        };
        let entry = |(key, value)| Entry { line: None, key: clean(key), value: Self::of(value) };
        let content = match value {
            Value::Null => Content::Nothing,
            Value::String(text) => Content::Text(clean(text)),
            Value::Array(items) => Content::List(items.into_iter().map(Self::of).collect()),
            Value::Object(entries) => Content::Map(entries.into_iter().map(entry).collect()),
            other => Content::Text(other.to_string().into()),
        };
        Self { line: None, content }
    }

    /// The text without the space around it, if this is text.
    pub fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Text(text) => Some(text.trim()),
            _ => None,
        }
    }

    /// Whether the author gave no value: nothing, blank text or an empty list or map.
    pub fn is_blank(&self) -> bool {
        match &self.content {
            Content::Nothing => true,
            Content::Text(text) => text.trim().is_empty(),
            Content::List(items) => items.is_empty(),
            Content::Map(entries) => entries.is_empty(),
        }
    }

    /// The fault of finding this node where `wanted` belongs.
    pub fn is_not(&self, wanted: &str) -> Fault {
        let (found, hint) = match self.content {
            Content::List(_) => ("a list", "\nhint: text that starts with `[` needs quotes"),
            Content::Map(_) => ("a mapping", "\nhint: text that holds `: ` or starts with `{` needs quotes"),
            _ if self.is_blank() => ("nothing", ""),
            _ => ("text", ""),
        };
        Fault::new(self.line, format_args!("expected {wanted}, found {found}{hint}"))
    }

    pub fn into_value(self) -> Value {
        match self.content {
            Content::Nothing => Value::Null,
            Content::Text(text) => text.into(),
            Content::List(items) => items.into_iter().map(Self::into_value).collect(),
            Content::Map(entries) => entries.into_iter().map(|entry| (entry.key, entry.value.into_value())).collect(),
        }
    }
}

/// Refuses control characters besides tab and newline, and Unicode's noncharacters.
pub fn check_characters(text: &str, line: Line) -> Result<(), Fault> {
    // Without an early exit, this common case is vectorised.
    if text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
        return Ok(());
    }
    let refused = |&c: &char| match c {
        '\t' | '\n' => false,
        '\u{fdd0}'..='\u{fdef}' | '\u{fffe}' | '\u{ffff}' => true,
        _ => c.is_control(),
    };
    match text.chars().find(refused) {
        Some(c) => Err(Fault::new(line, format_args!("the control character U+{:04X} is not allowed", u32::from(c)))),
        None => Ok(()),
    }
}
