//! YAML, read and written with every scalar as text, so that the version `1.10` never becomes `1.1`.

mod operators;
mod tree;
mod write;

use std::borrow::Cow;

use serde_json::Value;
pub use write::write;

use crate::{
    decode_text,
    node::{Content, Node, check_characters},
    problem::{Fault, MetaError},
};

/// The size of the largest YAML document that is read.
pub const MAX_YAML_BYTES: u64 = 1 << 20;

const NO_BREAK_SPACE: char = '\u{a0}';

/// Reads one YAML document. Scalars become strings, but for `~`, `null` and an omitted value, which become null.
///
/// `origin` names the file in messages.
pub fn read_yaml(bytes: &[u8], origin: &str) -> Result<Value, MetaError> {
    read(bytes, |root| Ok(root.into_value())).map_err(|fault| fault.error(origin))
}

/// Where a value of a document starts, and where the values inside it do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct YamlLines {
    /// Counted from 1. For a value in a mapping, it is the line of its key.
    pub line: usize,
    /// One for each item of a list or entry of a mapping, in order.
    pub inner: Vec<YamlLines>,
}

impl YamlLines {
    fn of(node: &Node, line: Option<usize>) -> Self {
        let inner = match &node.content {
            Content::List(items) => items.iter().map(|item| Self::of(item, item.line)).collect(),
            Content::Map(entries) => entries.iter().map(|entry| Self::of(&entry.value, entry.line)).collect(),
            _ => Vec::new(),
        };
        Self { line: line.unwrap_or(1), inner }
    }
}

/// [`read_yaml`] for a caller whose own messages name lines.
pub fn read_yaml_with_lines(bytes: &[u8], origin: &str) -> Result<(YamlLines, Value), MetaError> {
    read(bytes, |root| Ok((YamlLines::of(&root, root.line), root.into_value()))).map_err(|fault| fault.error(origin))
}

/// Hands the document to `consume`, which may borrow its text.
pub fn read<T>(bytes: &[u8], consume: impl FnOnce(Node) -> Result<T, Fault>) -> Result<T, Fault> {
    if bytes.len() as u64 > MAX_YAML_BYTES {
        return Err(Fault::new(None, "the file is larger than 1 MiB"));
    }
    let text = decode_text(bytes).map_err(|cause| Fault::new(None, cause))?;
    let text =
        if text.contains(NO_BREAK_SPACE) { text.split_inclusive('\n').map(plain_layout).collect() } else { text };
    for (line, number) in text.lines().zip(1..) {
        // Other code pages have bytes that Windows-1252 reads as control characters.
        let miscoded = || crate::decode::decode_unicode(bytes).err().filter(|cause| cause.line() == number);
        check_characters(line, Some(number))
            .map_err(|fault| miscoded().map_or(fault, |cause| Fault::new(None, cause)))?;
    }
    let masked = operators::mask(&text);
    consume(tree::parse(&masked, matches!(masked, Cow::Owned(_)))?)
}

/// Text pasted from a web page brings no-break spaces, which YAML takes for content. This makes plain spaces of those
/// in a line's indentation and after its key.
fn plain_layout(line: &str) -> String {
    let mut rest = line.trim_start_matches([' ', '-', NO_BREAK_SPACE]);
    if let Some(value) =
        rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_+-.".contains(c)).strip_prefix(':')
    {
        rest = value.trim_start_matches([' ', NO_BREAK_SPACE]);
    }
    line[..line.len() - rest.len()].replace(NO_BREAK_SPACE, " ") + rest
}

/// A warning, if the encoding of `bytes` is a guess.
pub fn guessed_encoding(bytes: &[u8]) -> Option<Fault> {
    let line = crate::decode::first_guessed_line(bytes)?;
    Some(Fault::new(Some(line), "this is not UTF-8, so it is read as Windows-1252\nhint: save the file as UTF-8"))
}
