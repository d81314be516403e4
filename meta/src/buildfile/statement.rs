//! The syntax of statements and blocks.

use std::rc::Rc;

use super::{
    BuildfileError, MAX_DEPTH, MAX_TEXT_BYTES,
    expression::{EQUAL, Expr, Mode, Parser},
    is_name_character, lines,
};
use crate::parse::quote;

/// A package's `root.build`, parsed.
#[derive(Debug)]
pub struct Script(pub(super) Vec<Statement>);

/// Gives the text of the buildfile at a path from the package's top.
type Sourced<'a> = &'a dyn Fn(&str) -> Option<&'a str>;

#[derive(Debug)]
pub(super) struct Statement {
    /// Its first line, for messages.
    pub(super) text: String,
    pub(super) action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Set,
    Append,
    Prepend,
    Default,
}

#[derive(Debug)]
pub(super) enum Action {
    Assign {
        name: String,
        attributes: Vec<String>,
        operator: Operator,
        value: Expr,
    },
    Declare {
        name: String,
        attributes: Vec<String>,
        default: Option<Expr>,
    },
    /// `if` or `switch`: the first branch whose condition holds is run.
    Branch(Vec<(Expr, Vec<Statement>)>),
    For {
        name: String,
        list: Expr,
        body: Vec<Statement>,
    },
    Assert {
        holds: Expr,
        message: Expr,
    },
    /// The statements of a file that is run only the first time that it is included.
    Include {
        path: String,
        body: Vec<Statement>,
    },
    /// It may define variables that we cannot see.
    Unseen,
    Nothing,
}

const OPERATORS: [(&str, Operator); 4] =
    [("=+", Operator::Prepend), ("+=", Operator::Append), ("?=", Operator::Default), ("=", Operator::Set)];

impl Script {
    /// Lines that are not understood are passed over. It fails only if quotes or blocks do not close, or at a limit.
    pub fn parse(text: &str) -> Result<Self, BuildfileError> {
        Reader::default().file(text).map(Self).map_err(BuildfileError::Invalid)
    }

    /// Like [`Script::parse`], with the buildfiles that it sources as far as `sourced` has them.
    pub(crate) fn parse_with<'a>(text: &str, sourced: Sourced<'a>) -> Result<Self, BuildfileError> {
        Reader { sourced: Some(sourced), ..Reader::default() }.file(text).map(Self).map_err(BuildfileError::Invalid)
    }
}

/// The statements of a clause. Every line must be understood, unless the clause is a whole buildfile with targets.
pub(super) fn clause(text: &str) -> Result<Vec<Statement>, String> {
    let has_targets = lines::split(text)?.iter().any(|line| declares_target(line));
    Reader { is_clause: !has_targets, ..Reader::default() }.file(text)
}

/// Whether `line` starts like `lib{name}:`.
fn declares_target(line: &str) -> bool {
    let Some((kind, rest)) = line.split_once('{') else { return false };
    !kind.is_empty() && kind.chars().all(is_name_character) && rest.contains("}:")
}

/// The path from the package's top that `written` means in the scope of `folder`. `None` if it leads outside.
fn from_top(folder: &str, written: &str) -> Option<String> {
    let written = written.replace(['"', '\''], "");
    let below = |variable: &str| {
        let rest = written.strip_prefix(&format!("${variable}/"));
        rest.or_else(|| written.strip_prefix(&format!("$({variable})/")))
    };
    let whole = match (below("src_root"), below("src_base")) {
        (Some(rest), _) => rest.to_owned(),
        (_, Some(rest)) => format!("{folder}/{rest}"),
        _ if written.starts_with('/') => return None,
        _ => format!("{folder}/{written}"),
    };

    let mut parts = Vec::new();
    for part in whole.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

fn truth(value: bool) -> Expr {
    Expr::Text(value.to_string())
}

/// The directive that `line` starts with, and the rest. A variable may have a directive's name.
fn keyword(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find(|c: char| c.is_whitespace() || c == '(').unwrap_or(line.len()));
    if OPERATORS.iter().any(|(token, _)| rest.trim_start().starts_with(token)) { ("", line) } else { (word, rest) }
}

fn whole(text: &str) -> Result<Expr, String> {
    let mut parser = Parser::new(text);
    let value = parser.value(Mode::Value)?;
    parser.end().map(|()| value)
}

/// The condition of `if` or `elif`, whose keyword ends in `suffix`.
fn condition(suffix: &str, text: &str) -> Result<Expr, String> {
    let value = Parser::new("").present(whole(text)?)?;
    let test = match suffix.trim_end_matches('!') {
        "n" => Expr::Call("null".into(), vec![value]),
        "e" => Expr::Call("empty".into(), vec![value]),
        _ => value,
    };
    Ok(if suffix.ends_with('!') { Expr::Not(test.into()) } else { test })
}

fn suffix_of<'a>(word: &'a str, stem: &str) -> Option<&'a str> {
    word.strip_prefix(stem).filter(|suffix| matches!(*suffix, "" | "!" | "n" | "n!" | "e" | "e!"))
}

/// The values after `switch`.
fn subjects(text: &str) -> Result<Vec<Rc<Expr>>, String> {
    let (mut parser, mut subjects) = (Parser::new(text), Vec::new());
    while subjects.is_empty() || parser.eat(",") {
        let mut subject = parser.value(Mode::Pattern)?;
        if parser.eat(":") {
            parser.value(Mode::Pattern)?;
            subject = Expr::Opaque("a `switch` with a match function".into());
        }
        subjects.push(subject.into());
    }
    parser.end().map(|()| subjects)
}

/// The patterns after `case`, as a condition.
fn case(subjects: &[Rc<Expr>], text: &str) -> Result<Expr, String> {
    let (mut parser, mut all) = (Parser::new(text), Vec::new());
    while all.is_empty() || parser.eat(",") {
        let (subject, mut any) = (subjects.get(all.len()).ok_or("more patterns than values")?, Vec::new());
        while any.is_empty() || parser.eat("|") {
            any.push(Expr::Compare(subject.clone(), vec![(EQUAL, parser.value(Mode::Pattern)?)]));
        }
        all.push(Expr::Any(any));
    }
    parser.end().map(|()| Expr::All(all))
}

/// The attributes, name and operator of an assignment, and the text of its value.
fn assignment(line: &str) -> Option<(Vec<String>, String, Operator, &str)> {
    let mut parser = Parser::new(line);
    let (attributes, name) = (parser.attributes().ok()?, parser.name());
    let (_, operator) = OPERATORS.into_iter().find(|(token, _)| parser.eat(token))?;
    (!name.is_empty()).then(|| (attributes, name.to_owned(), operator, parser.rest))
}

#[derive(Default)]
struct Reader<'a> {
    /// Those still to be read, the next one last.
    lines: Vec<String>,
    sourced: Option<Sourced<'a>>,
    is_clause: bool,
    depth: usize,
    /// Of all files read, each as often as it is sourced.
    bytes: usize,
    /// The files that are being included, the innermost last. Relative paths start from that one's folder.
    including: Vec<String>,
}

impl<'a> Reader<'a> {
    fn file(&mut self, text: &str) -> Result<Vec<Statement>, String> {
        self.bytes += text.len();
        if self.bytes > MAX_TEXT_BYTES {
            return Err(format!("the text is over the limit of {} MiB", MAX_TEXT_BYTES >> 20));
        }
        let outer = std::mem::replace(&mut self.lines, lines::split(text)?.into_iter().rev().collect());
        let statements = self.until(&[])?;
        let rest = std::mem::replace(&mut self.lines, outer);
        if rest.is_empty() { Ok(statements) } else { Err("a `}` closes nothing".into()) }
    }

    fn next_if(&mut self, is_wanted: impl FnOnce(&str) -> bool) -> Option<String> {
        self.lines.pop_if(|line| is_wanted(line))
    }

    /// The path and the text of a buildfile that the package holds.
    fn held(&self, written: &str) -> Option<(String, &'a str)> {
        let folder = self.including.last().and_then(|path| path.rsplit_once('/')).map_or("", |(folder, _)| folder);
        let path = from_top(folder, written)?;
        let text = self.sourced?(&path)?;
        Some((path, text))
    }

    fn include(&mut self, paths: &str) -> Result<Action, String> {
        let mut statements = Vec::new();
        for written in paths.split_whitespace() {
            let action = match self.held(written) {
                Some((path, _)) if self.including.contains(&path) => Action::Nothing,
                Some((path, text)) => {
                    self.including.push(path.clone());
                    let body = self.file(text)?;
                    self.including.pop();
                    Action::Include { path, body }
                }
                None if written.contains(".build") => Action::Unseen,
                // A folder's own buildfile has targets, and declares no variable of the package.
                None => Action::Nothing,
            };
            statements.push(Statement { text: format!("include {written}"), action });
        }
        Ok(Action::Branch(vec![(truth(true), statements)]))
    }

    fn source(&mut self, paths: &str) -> Result<Action, String> {
        let mut statements = Vec::new();
        for path in paths.split_whitespace() {
            match self.held(path) {
                Some((_, text)) => statements.extend(self.file(text)?),
                None => statements.push(Statement { text: format!("source {path}"), action: Action::Unseen }),
            }
        }
        Ok(Action::Branch(vec![(truth(true), statements)]))
    }

    /// Statements up to a `}`, or to one of `keywords`.
    fn until(&mut self, keywords: &[&str]) -> Result<Vec<Statement>, String> {
        let mut statements = Vec::new();
        while let Some(line) = self.next_if(|line| line != "}" && !keywords.contains(&keyword(line).0)) {
            statements.push(self.statement(line)?);
        }
        Ok(statements)
    }

    fn eat(&mut self, line: &str) -> bool {
        self.next_if(|next| next == line).is_some()
    }

    fn close<T>(&mut self, inside: T) -> Result<T, String> {
        if self.eat("}") { Ok(inside) } else { Err("a `{` is never closed by a `}` on a line of its own".into()) }
    }

    /// The block or single statement that belongs to `head`.
    fn body(&mut self, head: &str) -> Result<Vec<Statement>, String> {
        if self.eat("{") {
            return self.until(&[]).and_then(|inside| self.close(inside));
        }
        let line = self.next_if(|line| line != "}");
        Ok(vec![self.statement(line.ok_or_else(|| format!("expected a line or a block below {}", quote(head)))?)?])
    }

    /// In a root script, `instead` stands for what does not parse.
    fn or<T>(&self, parsed: Result<T, String>, line: &str, instead: impl FnOnce() -> T) -> Result<T, String> {
        parsed.or_else(|why| if self.is_clause { Err(format!("{why} in {}", quote(line))) } else { Ok(instead()) })
    }

    fn or_opaque(&self, parsed: Result<Expr, String>, line: &str) -> Result<Expr, String> {
        self.or(parsed, line, || Expr::Opaque(quote(line)))
    }

    fn statement(&mut self, text: String) -> Result<Statement, String> {
        if self.depth == MAX_DEPTH {
            return Err(format!("nesting is over the limit of {MAX_DEPTH}"));
        }
        self.depth += 1;
        let action = self.action(&text)?;
        self.depth -= 1;
        Ok(Statement { text, action })
    }

    fn action(&mut self, line: &str) -> Result<Action, String> {
        let (word, rest) = keyword(line);
        if let Some(suffix) = suffix_of(word, "if") {
            return self.branches(self.or_opaque(condition(suffix, rest), line)?, line);
        }
        Ok(match word {
            "switch" => self.switch(line, rest)?,
            "for" => self.repeat(line, rest)?,
            "config" if !self.is_clause => self.declaration(line, rest)?,
            "fail" => Action::Assert { holds: truth(false), message: self.or_opaque(whole(rest), line)? },
            "assert" | "assert!" => {
                let mut parser = Parser::new(rest);
                let holds = parser.word(Mode::Value).and_then(|it| it.ok_or_else(|| "expected a value".into()));
                let holds = self.or_opaque(holds, line)?;
                let holds = if word == "assert" { holds } else { Expr::Not(holds.into()) };
                Action::Assert { holds, message: self.or_opaque(whole(parser.rest), line)? }
            }
            "info" | "text" | "warn" | "print" | "dump" => Action::Nothing,
            "source" => self.source(rest)?,
            "include" if !self.is_clause => self.include(rest)?,
            "run" => Action::Unseen,
            "import" | "import!" | "import?" => match assignment(rest) {
                Some((_, name, operator, _)) => {
                    Action::Assign { name, attributes: Vec::new(), operator, value: Expr::Opaque("`import`".into()) }
                }
                None => Action::Nothing,
            },
            _ => match assignment(line) {
                Some((attributes, name, operator, value)) => {
                    Action::Assign { name, attributes, operator, value: self.or_opaque(whole(value), line)? }
                }
                None if self.is_clause => return Err(format!("expected an assignment or `if`, not {}", quote(line))),
                None => self.foreign(line, word)?,
            },
        })
    }

    /// A line of a root script that is not for us, with its block.
    fn foreign(&mut self, line: &str, word: &str) -> Result<Action, String> {
        let is_about_targets = line.contains(':') || line.ends_with('/');
        if line == "{" || self.eat("{") {
            let inside = self.until(&[]).and_then(|inside| self.close(inside))?;
            if !is_about_targets {
                return Ok(Action::Branch(vec![(Expr::Opaque(quote(line)), inside)]));
            }
        }
        let has_computed_name = !is_about_targets && line.split_once('=').is_some_and(|(name, _)| name.contains('$'));
        Ok(if has_computed_name && word != "using" { Action::Unseen } else { Action::Nothing })
    }

    fn declaration(&self, line: &str, rest: &str) -> Result<Action, String> {
        let mut parser = Parser::new(rest);
        let Ok(attributes) = parser.attributes() else { return Ok(Action::Unseen) };
        let name = parser.name().to_owned();
        let default = match parser.eat("?=") {
            true => Some(self.or_opaque(whole(parser.rest), line)?),
            false if parser.end().is_ok() => None,
            false => return Ok(Action::Unseen),
        };
        // Other names ask only to be reported.
        Ok(if name.starts_with("config.") { Action::Declare { name, attributes, default } } else { Action::Nothing })
    }

    fn branches(&mut self, first: Expr, head: &str) -> Result<Action, String> {
        let mut branches = vec![(first, self.body(head)?)];
        while let Some(line) = self.next_if(|line| suffix_of(keyword(line).0, "elif").is_some()) {
            let (word, rest) = keyword(&line);
            let test = self.or_opaque(condition(word.trim_start_matches("elif"), rest), &line)?;
            branches.push((test, self.body(&line)?));
        }
        if self.eat("else") {
            branches.push((truth(true), self.body("else")?));
        }
        Ok(Action::Branch(branches))
    }

    fn switch(&mut self, head: &str, rest: &str) -> Result<Action, String> {
        const LABELS: [&str; 2] = ["case", "default"];
        let subjects = self.or(subjects(rest), head, Vec::new)?;
        if !self.eat("{") {
            return Err(format!("expected `{{` below {}", quote(head)));
        }
        let (mut branches, mut tests) = (Vec::new(), Vec::new());
        while let Some(line) = self.next_if(|line| LABELS.contains(&keyword(line).0)) {
            let (word, rest) = keyword(&line);
            tests.push(if word == "case" { self.or_opaque(case(&subjects, rest), &line)? } else { truth(true) });
            let is_block = self.lines.last().is_some_and(|line| line == "{");
            let body = if is_block { self.body(&line)? } else { self.until(&LABELS)? };
            if is_block || !body.is_empty() {
                branches.push((Expr::Any(std::mem::take(&mut tests)), body));
            }
        }
        self.close(Action::Branch(branches))
    }

    fn repeat(&mut self, head: &str, rest: &str) -> Result<Action, String> {
        let mut parser = Parser::new(rest);
        let name = parser.attributes().map(|_| parser.name().to_owned()).unwrap_or_default();
        let list = if parser.eat(":") { whole(parser.rest) } else { Err("expected `:`".into()) };
        Ok(Action::For { name, list: self.or_opaque(list, head)?, body: self.body(head)? })
    }
}
