//! The `pkgkind` notation: words and quoted texts, in any layout, with comments from `#` to the end of the line.

use std::{
    collections::{BTreeMap, BTreeSet},
    iter::Peekable,
    vec,
};

use super::{Kind, KindError, predicate::Predicate};

const FORMAT: u64 = 1;
/// In one file. A few bytes of pattern can compile to a megabyte.
const MAX_PATTERNS: usize = 256;

pub(super) struct Definition {
    /// Without what it inherits.
    pub(super) kind: Kind,
    pub(super) parents: Vec<Parent>,
}

pub(super) struct Parent {
    pub(super) name: String,
    pub(super) place: String,
    /// Otherwise it lends actions.
    pub(super) lends_predicates: bool,
}

struct Token {
    text: String,
    line: usize,
    is_quoted: bool,
}

struct Parser<'a> {
    origin: &'a str,
    tokens: Peekable<vec::IntoIter<Token>>,
    line: usize,
    patterns: usize,
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub(super) fn definitions(origin: &str, text: &str) -> Result<Vec<Definition>, KindError> {
    let tokens = tokens(text).map_err(|line| KindError::Invalid {
        place: format!("{origin}:{line}"),
        cause: "this quotation mark is never closed".into(),
    })?;
    let mut parser = Parser { origin, tokens: tokens.into_iter().peekable(), line: 1, patterns: 0 };
    parser.definitions().map_err(|cause| KindError::Invalid { place: parser.place(), cause })
}

/// Fails with the line of an open quotation. In one, a backslash escapes only a quotation mark or a backslash.
fn tokens(text: &str) -> Result<Vec<Token>, usize> {
    let (mut tokens, mut chars, mut line) = (Vec::new(), text.chars().peekable(), 1);
    while let Some(first) = chars.next() {
        let mut token = Token { text: String::new(), line, is_quoted: first == '"' };
        match first {
            '\n' => line += 1,
            '#' => while chars.next_if(|c| *c != '\n').is_some() {},
            '"' => {
                while let Some(c) = Some(chars.next().ok_or(token.line)?).filter(|c| *c != '"') {
                    line += usize::from(c == '\n');
                    token.text.push(chars.next_if(|next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
                }
                tokens.push(token);
            }
            _ if first.is_whitespace() => {}
            _ => {
                token.text.push(first);
                token.text.extend(std::iter::from_fn(|| chars.next_if(|c| !c.is_whitespace() && *c != '"')));
                tokens.push(token);
            }
        }
    }
    Ok(tokens)
}

impl Parser<'_> {
    fn place(&self) -> String {
        format!("{}:{}", self.origin, self.line)
    }

    fn next(&mut self, wanted: &str) -> Result<Token, String> {
        let token = self.tokens.next().ok_or_else(|| format!("the file ends where {wanted} belongs"))?;
        self.line = token.line;
        Ok(token)
    }

    fn word(&mut self, wanted: &str) -> Result<String, String> {
        let token = self.next(wanted)?;
        let is_plain = token.text.chars().all(|c| c.is_alphanumeric() || "_-.+:".contains(c));
        match is_plain && !token.is_quoted {
            true => Ok(token.text),
            false => Err(format!("expected {wanted}, found {:.60}", quoted(&token.text))),
        }
    }

    fn keyword(&mut self, wanted: &str) -> Result<String, String> {
        self.word(wanted).map(|word| word.to_lowercase())
    }

    fn predicate(&mut self, keyword: &str, wanted: &str) -> Result<Predicate, String> {
        let predicate = Predicate::new(keyword, self.next(wanted)?.text)?;
        self.patterns += predicate.patterns();
        if self.patterns > MAX_PATTERNS {
            return Err(format!("the file has more than the limit of {MAX_PATTERNS} patterns"));
        }
        Ok(predicate)
    }

    fn definitions(&mut self) -> Result<Vec<Definition>, String> {
        let (mut definitions, mut names) = (Vec::<Definition>::new(), BTreeSet::new());
        while self.tokens.peek().is_some() {
            match (self.keyword("a keyword")?.as_str(), definitions.last_mut()) {
                ("pkgkind", _) => {
                    let name = self.word("the kind's name")?;
                    if !names.insert(name.to_lowercase()) {
                        return Err(format!("the kind `{name}` is defined twice"));
                    }
                    let kind = Kind { name, place: self.place(), predicates: Vec::new(), actions: BTreeMap::new() };
                    definitions.push(Definition { kind, parents: Vec::new() });
                }
                ("format", None) => match self.word("a format number")?.parse() {
                    Ok(1..=FORMAT) => {}
                    _ => return Err(format!("this jib reads kinds of format {FORMAT} only\nhint: upgrade jib")),
                },
                (other, None) => return Err(format!("expected `pkgkind`, found `{other:.60}`")),
                (keyword, Some(definition)) => self.statement(keyword, definition)?,
            }
        }
        Ok(definitions)
    }

    fn statement(&mut self, keyword: &str, Definition { kind, parents }: &mut Definition) -> Result<(), String> {
        match keyword {
            "inherit" => {
                let lends_predicates = match self.keyword("`predicates` or `actions`")?.as_str() {
                    "predicates" if parents.iter().any(|parent| parent.lends_predicates) => {
                        return Err("a kind inherits predicates from one other only".into());
                    }
                    what @ ("predicates" | "actions") => what == "predicates",
                    other => return Err(format!("expected `predicates` or `actions`, found `{other:.60}`")),
                };
                parents.push(Parent { name: self.word("a kind's name")?, place: self.place(), lends_predicates });
            }
            "action" => {
                let (name, command) = (self.keyword("the action's name")?, self.next("a command")?);
                if !command.is_quoted {
                    return Err(format!("the command of `{name}` needs quotation marks"));
                }
                if kind.actions.insert(name.clone(), command.text).is_some() {
                    return Err(format!("the action `{name}` is defined twice"));
                }
            }
            "has" | "and" => {
                let test = self.keyword("a predicate")?;
                let test = if test == "has" { self.keyword("a predicate")? } else { test };
                kind.predicates.push(self.predicate(&test, "a path or pattern")?);
            }
            "ostype" | "hosttype" | "platform" => kind.predicates.push(self.predicate(keyword, "a pattern")?),
            other => {
                return Err(format!(
                    "expected `has`, `and`, `ostype`, `hosttype`, `platform`, `inherit`, `action` or `pkgkind`, found `{other:.60}`"
                ));
            }
        }
        Ok(())
    }
}
