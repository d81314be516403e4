//! Builds nodes from the parser's events, within limits.

use std::{borrow::Cow, collections::HashMap};

use granit_parser::{ErrorKind, Event, Parser, ScanError, StrInput, Tag};

use super::{MAX_YAML_BYTES, operators};
use crate::{
    node::{Content, Entry, Node, check_characters},
    problem::{Fault, Line},
    quote,
};

const MAX_DEPTH: usize = 32;
/// How much anchors and aliases may copy, in bytes of text plus [`NODE_WEIGHT`] for each node.
const MAX_COPIED: usize = MAX_YAML_BYTES as usize;
const NODE_WEIGHT: usize = 16;

/// Parses the one document in `text`, which is `masked` if [`operators::mask`] changed it.
pub(super) fn parse(text: &str, masked: bool) -> Result<Node<'_>, Fault> {
    let parser = Parser::new_from_str_with_options(text, granit_parser::options! { emit_comments: false });
    let mut builder = Builder { parser, masked, anchors: HashMap::new(), copied: 0 };
    let mut root = Node { line: None, content: Content::Nothing };
    loop {
        match builder.next()? {
            (Event::StreamEnd { .. }, _) => return Ok(root),
            (event, line) if event.is_node() => match builder.node(event, line, 0)? {
                Node { content: Content::Nothing, .. } => {}
                node if matches!(root.content, Content::Nothing) => root = node,
                _ => return Err(Fault::new(line, "a second YAML document starts here, and only one is allowed")),
            },
            _ => {}
        }
    }
}

struct Builder<'a> {
    parser: Parser<'a, StrInput<'a>>,
    masked: bool,
    anchors: HashMap<usize, Node<'a>>,
    copied: usize,
}

impl<'a> Builder<'a> {
    fn next(&mut self) -> Result<(Event<'a>, Line), Fault> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, Some(span.start.line()))),
            Some(Err(error)) => Err(syntax_fault(&error)),
            None => Err(Fault::new(None, "the document ends too early")),
        }
    }

    fn node(&mut self, event: Event<'a>, line: Line, depth: usize) -> Result<Node<'a>, Fault> {
        check_depth(depth, line)?;
        check_tag(event.tag(), line)?;
        let anchor = event.anchor_id();
        let content = match event {
            Event::Scalar { value, style, tag: None, .. } if style.is_plain() && is_null(&value) => Content::Nothing,
            Event::Scalar { value, .. } => Content::Text(self.text(value, line)?),
            Event::SequenceStart { .. } => Content::List(self.items(depth + 1)?),
            Event::MappingStart { .. } => Content::Map(self.entries(depth + 1)?),
            Event::Alias { anchor_id, .. } => {
                let target = self.anchors.get(&anchor_id);
                let target = target.ok_or_else(|| Fault::new(line, "an alias refers to a value that contains it"))?;
                charge(target, depth, &mut self.copied, line)?;
                target.content.clone()
            }
            _ => return Err(Fault::new(line, "expected a value")),
        };
        let node = Node { line, content };
        if let Some(anchor) = anchor {
            charge(&node, depth, &mut self.copied, line)?;
            self.anchors.insert(anchor, node.clone());
        }
        Ok(node)
    }

    fn text(&self, text: Cow<'a, str>, line: Line) -> Result<Cow<'a, str>, Fault> {
        let text = if self.masked && !text.is_ascii() { operators::unmask(&text).into() } else { text };
        // Escapes such as "\e" can spell what the file itself may not hold.
        check_characters(&text, line)?;
        Ok(text)
    }

    fn items(&mut self, depth: usize) -> Result<Vec<Node<'a>>, Fault> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd { .. }, _) => return Ok(items),
                (event, line) => items.push(self.node(event, line, depth)?),
            }
        }
    }

    fn entries(&mut self, depth: usize) -> Result<Vec<Entry<'a>>, Fault> {
        let mut entries = Vec::new();
        loop {
            let (event, line) = self.next()?;
            let key = match event {
                Event::MappingEnd { .. } => return check_keys(&entries).map(|()| entries),
                Event::Scalar { value, style, .. } if style.is_plain() && value == "<<" => {
                    return Err(Fault::new(line, "merge keys (`<<`) are not supported"));
                }
                Event::Scalar { value, style, tag: None, .. } if is_null(&value) && !style.is_omitted() => value,
                event => match self.node(event, line, depth)? {
                    Node { content: Content::Text(key), .. } => key,
                    other => return Err(other.is_not("a key")),
                },
            };
            let (event, value_line) = self.next()?;
            entries.push(Entry { line, key, value: self.node(event, value_line, depth)? });
        }
    }
}

fn is_null(plain: &str) -> bool {
    matches!(plain, "" | "~" | "null" | "Null" | "NULL")
}

fn check_depth(depth: usize, line: Line) -> Result<(), Fault> {
    if depth > MAX_DEPTH { Err(too_deep(line)) } else { Ok(()) }
}

fn too_deep(line: Line) -> Fault {
    Fault::new(line, format_args!("values are nested more than {MAX_DEPTH} deep"))
}

/// A tag is dropped, so one that is really the first word of a text must not pass in silence.
fn check_tag(tag: Option<&Tag>, line: Line) -> Result<(), Fault> {
    match tag {
        Some(tag) if !tag.is_yaml_core_schema() && !tag.suffix().starts_with("perl/") => {
            let tag = quote(&tag.original());
            Err(Fault::new(line, format_args!("unknown YAML tag {tag}\nhint: text that starts with `!` needs quotes")))
        }
        _ => Ok(()),
    }
}

fn check_keys(entries: &[Entry]) -> Result<(), Fault> {
    if entries.len() < 2 {
        return Ok(());
    }
    let mut keys: Vec<_> = entries.iter().map(|entry| (&*entry.key, entry.line)).collect();
    keys.sort_unstable();
    match keys.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some([_, (key, line)]) => Err(Fault::new(*line, format_args!("the key {} is given twice", quote(key)))),
        _ => Ok(()),
    }
}

/// Counts a copy of `node` placed at `depth`, before the copy is made.
fn charge(node: &Node, depth: usize, copied: &mut usize, line: Line) -> Result<(), Fault> {
    check_depth(depth, line)?;
    *copied += NODE_WEIGHT;
    match &node.content {
        Content::Nothing => {}
        Content::Text(text) => *copied += text.len(),
        Content::List(items) => items.iter().try_for_each(|item| charge(item, depth + 1, copied, line))?,
        Content::Map(entries) => entries.iter().try_for_each(|entry| {
            *copied += entry.key.len();
            charge(&entry.value, depth + 1, copied, line)
        })?,
    }
    if *copied > MAX_COPIED { Err(Fault::new(line, "anchors and aliases expand to more than 1 MiB")) } else { Ok(()) }
}

fn syntax_fault(error: &ScanError) -> Fault {
    let line = Some(error.marker().line());
    let hint = match error.kind() {
        ErrorKind::RecursionLimitExceeded => return too_deep(line),
        ErrorKind::MappingValueNotAllowed | ErrorKind::InvalidColonPlacement => {
            "\nhint: text that holds `: ` needs quotes, and keys of one mapping start in the same column"
        }
        ErrorKind::SimpleKeyExpected => "\nhint: write `Key: value`, with a space after the colon",
        ErrorKind::TabNotAllowed | ErrorKind::TabInBlockIndentation | ErrorKind::TabInIndentation => {
            "\nhint: indent with spaces"
        }
        ErrorKind::UnknownAnchor | ErrorKind::MissingAnchorOrAliasName | ErrorKind::UnexpectedCharacter { .. } => {
            "\nhint: text that starts with punctuation needs quotes"
        }
        _ => "",
    };
    Fault::new(line, format_args!("not valid YAML: {}{hint}", error.info()))
}
