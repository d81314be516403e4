//! The syntax of values and expressions.

use std::{cmp::Ordering, rc::Rc};

use super::{MAX_DEPTH, lines};
use crate::parse::quote;

/// The outcomes for which a comparison holds.
pub(super) type Comparison = &'static [Ordering];

pub(super) const EQUAL: Comparison = &[Ordering::Equal];
const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", EQUAL),
    ("!=", &[Ordering::Less, Ordering::Greater]),
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
];

#[derive(Debug)]
pub(super) enum Expr {
    Text(String),
    /// Values with spaces between them.
    List(Vec<Expr>),
    /// Values with nothing between them.
    Joined(Vec<Expr>),
    Quoted(Vec<Expr>),
    /// The variable of this name.
    Variable(Box<Expr>),
    Call(String, Vec<Expr>),
    Subscript(Box<[Expr; 2]>),
    Attributed(Vec<String>, Box<Expr>),
    Not(Box<Expr>),
    Compare(Rc<Expr>, Vec<(Comparison, Expr)>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Choice(Box<[Expr; 3]>),
    /// Something that only a build system can evaluate, as a message calls it.
    Opaque(String),
}

/// Which characters end a word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// To the right of `=`.
    Value,
    /// After `switch` and `case`.
    Pattern,
    /// In round brackets.
    Eval,
}

pub(super) struct Parser<'a> {
    pub(super) rest: &'a str,
    depth: usize,
}

type Parsed = Result<Expr, String>;

/// An expression without its outer brackets.
pub(super) fn condition(text: &str) -> Parsed {
    let text = lines::split(text)?.join(" ");
    let mut parser = Parser::new(&text);
    let parsed = parser.choice().and_then(|expr| parser.present(expr)).and_then(|expr| parser.end().map(|()| expr));
    parsed.map_err(|why| format!("{why} in {}", quote(&text)))
}

fn one_or(mut parts: Vec<Expr>, several: fn(Vec<Expr>) -> Expr) -> Expr {
    if parts.len() == 1 { parts.swap_remove(0) } else { several(parts) }
}

impl<'a> Parser<'a> {
    pub(super) fn new(rest: &'a str) -> Self {
        Self { rest, depth: 0 }
    }

    /// Takes `token` if it comes next, spaces aside.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.touch(token)
    }

    /// Takes `token` if it comes at once.
    fn touch(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.split_whitespace().next() {
            Some(found) => format!("expected {what} before {}", quote(found)),
            None => format!("expected {what} at the end"),
        }
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&quote(token))) }
    }

    pub(super) fn end(&self) -> Result<(), String> {
        self.rest.split_whitespace().next().map_or(Ok(()), |found| Err(format!("unexpected {}", quote(found))))
    }

    pub(super) fn present(&self, expr: Expr) -> Parsed {
        if matches!(&expr, Expr::List(items) if items.is_empty()) { Err(self.expected("a value")) } else { Ok(expr) }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(format!("nesting is over the limit of {MAX_DEPTH}"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// A variable's or function's name, which may be empty. A dot at its end is not part of it.
    pub(super) fn name(&mut self) -> &'a str {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '_' | '.'));
        let name = self.rest[..end.unwrap_or(self.rest.len())].trim_end_matches('.');
        self.rest = &self.rest[name.len()..];
        name
    }

    /// `[string, null]`, if that comes next.
    pub(super) fn attributes(&mut self) -> Result<Vec<String>, String> {
        if !self.eat("[") {
            return Ok(Vec::new());
        }
        let (inside, rest) = self.rest.split_once(']').ok_or("expected `]`")?;
        self.rest = rest.trim_start();
        Ok(inside.split(',').map(|it| it.trim().to_owned()).filter(|it| !it.is_empty()).collect())
    }

    fn choice(&mut self) -> Parsed {
        self.nested(|this| {
            let test = this.chain("||", Expr::Any, |this| this.chain("&&", Expr::All, Self::comparison))?;
            if !this.eat("?") {
                return Ok(test);
            }
            let (test, then) = (this.present(test)?, this.choice()?);
            this.expect(":")?;
            Ok(Expr::Choice(Box::new([test, then, this.choice()?])))
        })
    }

    fn chain(&mut self, token: &str, join: fn(Vec<Expr>) -> Expr, operand: fn(&mut Self) -> Parsed) -> Parsed {
        let (mut parts, mut last) = (Vec::new(), operand(self)?);
        while self.eat(token) {
            parts.push(self.present(last)?);
            last = operand(self).and_then(|expr| self.present(expr))?;
        }
        parts.push(last);
        Ok(one_or(parts, join))
    }

    fn comparison(&mut self) -> Parsed {
        let (first, mut others) = (self.negation()?, Vec::new());
        while let Some((_, comparison)) = COMPARISONS.into_iter().find(|(token, _)| self.eat(token)) {
            others.push((comparison, self.negation().and_then(|expr| self.present(expr))?));
        }
        Ok(if others.is_empty() { first } else { Expr::Compare(self.present(first)?.into(), others) })
    }

    fn negation(&mut self) -> Parsed {
        if self.rest.trim_start().starts_with("!=") || !self.eat("!") {
            return self.value(Mode::Eval);
        }
        let operand = self.nested(Self::negation)?;
        Ok(Expr::Not(self.present(operand)?.into()))
    }

    /// Attributes and words, of which there may be none.
    pub(super) fn value(&mut self, mode: Mode) -> Parsed {
        let (attributes, mut words) = (self.attributes()?, Vec::new());
        while let Some(word) = self.word(mode)? {
            words.push(word);
        }
        let value = one_or(words, Expr::List);
        Ok(if attributes.is_empty() { value } else { Expr::Attributed(attributes, value.into()) })
    }

    fn ends_word(&self, mode: Mode) -> bool {
        let Some(c) = self.rest.chars().next().filter(|c| !c.is_whitespace() && *c != ')') else { return true };
        match mode {
            Mode::Value => false,
            Mode::Pattern => ",:|".contains(c),
            Mode::Eval => ",:?<>]".contains(c) || ["==", "!=", "&&", "||"].iter().any(|it| self.rest.starts_with(it)),
        }
    }

    pub(super) fn word(&mut self, mode: Mode) -> Result<Option<Expr>, String> {
        self.rest = self.rest.trim_start();
        if mode == Mode::Eval && self.rest.starts_with(['=', '&', '|']) && !self.ends_word(mode) {
            return Err("the operators are `==`, `&&` and `||`, but one stands single".into());
        }
        let (start, mut parts, mut is_pattern) = (self.rest, Vec::new(), false);
        while !self.ends_word(mode)
            && let Some(c) = self.next()
        {
            match c {
                '\'' => {
                    let (text, rest) = self.rest.split_once('\'').ok_or("a quote is never closed")?;
                    parts.push(Expr::Text(text.to_owned()));
                    self.rest = rest;
                }
                '"' => parts.push(self.quoted()?),
                '$' | '(' => {
                    let mut expr = if c == '$' { self.expansion()? } else { self.group()? };
                    if mode == Mode::Eval && self.touch("[") {
                        expr = Expr::Subscript(Box::new([expr, self.choice()?]));
                        self.expect("]")?;
                    }
                    parts.push(expr);
                }
                '\\' => push(&mut parts, self.next().unwrap_or(c)),
                _ => {
                    is_pattern |= mode != Mode::Pattern && "{}*?".contains(c);
                    push(&mut parts, c);
                }
            }
        }
        if is_pattern {
            return Ok(Some(Expr::Opaque(quote(&start[..start.len() - self.rest.len()]))));
        }
        Ok((!parts.is_empty()).then(|| one_or(parts, Expr::Joined)))
    }

    /// After `"`.
    fn quoted(&mut self) -> Parsed {
        let mut parts = Vec::new();
        loop {
            match self.next().ok_or("a quote is never closed")? {
                '"' => return Ok(Expr::Quoted(parts)),
                '$' => parts.push(self.expansion()?),
                '(' => parts.push(self.group()?),
                '\\' if self.rest.starts_with(['\\', '"', '$', '(', ')']) => {
                    push(&mut parts, self.next().unwrap_or('\\'));
                }
                c => push(&mut parts, c),
            }
        }
    }

    /// After `(`.
    fn group(&mut self) -> Parsed {
        let mut inside = self.choice()?;
        if self.eat(":") {
            self.choice()?;
            inside = Expr::Opaque("a target's variable".into());
        }
        self.expect(")").map(|()| inside)
    }

    /// After `$`.
    fn expansion(&mut self) -> Parsed {
        if self.touch("(") {
            return Ok(Expr::Variable(self.group()?.into()));
        }
        if self.touch("\\") {
            return Ok(Expr::Opaque(quote(&format!("$\\{}", self.next().unwrap_or(' ')))));
        }
        let name = self.name().to_owned();
        if name.is_empty() {
            return Err(self.expected("a name after `$`"));
        }
        if !self.touch("(") {
            return Ok(Expr::Variable(Expr::Text(name).into()));
        }
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.expected("`)`"));
            }
            arguments.push(self.choice()?);
        }
        Ok(Expr::Call(name, arguments))
    }
}

fn push(parts: &mut Vec<Expr>, c: char) {
    match parts.last_mut() {
        Some(Expr::Text(text)) => text.push(c),
        _ => parts.push(Expr::Text(c.into())),
    }
}
