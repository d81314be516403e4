//! Reads `depends`, and the values that share its grammar.
//!
//! ```text
//! value       = ["*"] alternative { "|" alternative }
//! alternative = packages ( ["?" "(" expression ")"] [name "=" value] | block )
//! packages    = dependency | "{" dependency { dependency } "}" [constraint]
//! block       = "{" [enable] [require | prefer accept] [reflect] "}"
//! ```
//!
//! The braces of a block, and of a clause in it, stand on lines of their own.

use std::fmt::Display;

use super::{source::Flaw, values::first_snapshot};
use crate::{Constraint, Dependency, Version, metadata::check_clause, parse::quote};

/// Alone on a line, it opens a comment that the next such line closes.
const LONG_COMMENT: &str = "#\\";

/// A value without its comment.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Depends {
    pub(super) is_build_time: bool,
    pub(super) choices: Vec<Choice>,
}

/// An alternative. Expressions lack their outer brackets, and fragments their braces.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Choice {
    pub(super) packages: Vec<Dependency>,
    pub(super) when: Option<String>,
    pub(super) require: Option<String>,
    pub(super) prefer: Option<String>,
    pub(super) accept: Option<String>,
    pub(super) reflect: Option<String>,
}

/// What a value may hold, besides the grammar.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules<'a> {
    /// What `$` stands for.
    pub(super) own: Option<&'a Version>,
    /// What a variable that is reflected on one line starts with.
    pub(super) reflects: &'a str,
    /// Whether the name and the condition may be left out, as in `requires`.
    pub(super) may_be_vague: bool,
    /// Whether the clauses will be evaluated, so that their syntax matters.
    pub(super) is_evaluated: bool,
}

pub(super) fn parse(text: &str, rules: Rules<'_>) -> Result<Depends, Flaw> {
    let mut parser = Parser { text, rest: text, rules };
    parser.skip_lines();
    let is_build_time = parser.eat("*");
    let mut choices = Vec::new();
    loop {
        parser.skip_lines();
        choices.push(parser.choice()?);
        parser.skip_lines();
        if parser.rest.is_empty() {
            return Ok(Depends { is_build_time, choices });
        }
        if !parser.eat("|") {
            let mut flaw = parser.expected("`|` or the end of the value");
            if parser.rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
                flaw.cause += "\nhint: a version needs an operator, as in `>= 1.2`, and several packages need `{ }`";
            }
            return Err(flaw);
        }
    }
}

/// The offset of the first character that `ends` picks outside quotes and round brackets, or else the length. `None`
/// if a quote or bracket stays open.
pub(super) fn end_of(text: &str, ends: impl Fn(char) -> bool) -> Option<usize> {
    let (mut depth, mut open_quote, mut characters) = (0_usize, None, text.char_indices());
    while let Some((at, c)) = characters.next() {
        match (open_quote, c) {
            (Some(open), _) if c == open => open_quote = None,
            (None | Some('"'), '\\') => _ = characters.next(),
            (Some(_), _) => {}
            (None, _) if depth == 0 && ends(c) => return Some(at),
            (None, '\'' | '"') => open_quote = Some(c),
            (None, '(') => depth += 1,
            (None, ')') => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    (depth == 0 && open_quote.is_none()).then_some(text.len())
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    rules: Rules<'a>,
}

impl Parser<'_> {
    fn choice(&mut self) -> Result<Choice, Flaw> {
        let is_nameless = self.rules.may_be_vague && (self.rest.is_empty() || self.rest.starts_with('?'));
        let mut choice =
            Choice { packages: if is_nameless { Vec::new() } else { self.packages()? }, ..Choice::default() };
        if self.eat("?") {
            let is_vague = self.rules.may_be_vague && self.rest.trim().is_empty();
            choice.when = Some(if is_vague { String::new() } else { self.expression()? });
        }
        self.skip_blanks();
        if self.rest.starts_with("config.") {
            choice.reflect = Some(self.assignment()?);
        }
        self.skip_lines();
        if self.rest.starts_with('{') {
            if choice.when.is_some() || choice.reflect.is_some() {
                return Err(
                    self.flaw("a block cannot follow `?` or an assignment\nhint: use `enable` and `reflect` in it")
                );
            }
            self.block(&mut choice)?;
        }
        Ok(choice)
    }

    fn packages(&mut self) -> Result<Vec<Dependency>, Flaw> {
        if !self.eat("{") {
            return Ok(vec![self.dependency("a package name")?]);
        }
        self.skip_lines();
        let mut packages = vec![self.dependency("a package name")?];
        loop {
            self.skip_lines();
            if self.eat("}") {
                break;
            }
            packages.push(self.dependency("a package name or `}`")?);
        }
        let shared = self.constraint()?;
        packages.iter_mut().filter(|it| it.constraint.is_none()).for_each(|it| it.constraint.clone_from(&shared));
        Ok(packages)
    }

    fn dependency(&mut self, wanted: &str) -> Result<Dependency, Flaw> {
        let length = self.rest.find(|c: char| c.is_whitespace() || "<>=!^~[(){}|?".contains(c));
        let name = &self.rest[..length.unwrap_or(self.rest.len())];
        if name.is_empty() {
            return Err(self.expected(wanted));
        }
        let parsed = name.parse().map_err(|cause| self.flaw(cause))?;
        self.take(name.len());
        Ok(Dependency::new(parsed, self.constraint()?))
    }

    fn constraint(&mut self) -> Result<Option<Constraint>, Flaw> {
        self.skip_blanks();
        let operand = self.rest.trim_start_matches(['<', '>', '=', '!', '^', '~']);
        let length = if self.rest.starts_with(['[', '(']) {
            self.rest.find([']', ')']).map(|close| close + 1)
        } else if operand.len() < self.rest.len() {
            let operand = operand.trim_start_matches([' ', '\t']);
            operand
                .find(|c: char| c.is_whitespace() || "{}|?".contains(c))
                .map(|end| self.rest.len() - operand.len() + end)
        } else {
            return Ok(None);
        };
        let text = &self.rest[..length.unwrap_or(self.rest.len())];
        let mut constraint: Constraint = text.parse().map_err(|cause| self.flaw(cause))?;
        if let Some(own) = self.rules.own {
            let completed = constraint.complete(own).or_else(|cause| match first_snapshot(own) {
                Some(snapshot) => constraint.complete(&snapshot),
                None => Err(cause),
            });
            constraint = completed.map_err(|cause| self.flaw(cause))?;
        }
        self.take(text.len());
        Ok(Some(constraint))
    }

    fn expression(&mut self) -> Result<String, Flaw> {
        self.skip_blanks();
        let inside = self.rest.strip_prefix('(').ok_or_else(|| self.expected("a condition in round brackets"))?;
        let end = end_of(inside, |c| c == ')').filter(|end| *end < inside.len());
        let end = end.ok_or_else(|| self.flaw("this bracket, or a quote in it, is not closed"))?;
        let expression = inside[..end].trim();
        if expression.is_empty() {
            return Err(self.flaw("the condition is empty"));
        }
        self.check(expression, true)?;
        self.take(end + 2);
        Ok(expression.to_owned())
    }

    fn assignment(&mut self) -> Result<String, Flaw> {
        let end = end_of(self.rest, |c| matches!(c, '|' | '\n'));
        let end = end.ok_or_else(|| self.flaw("a bracket or quote in this assignment is not closed"))?;
        let assignment = self.rest[..end].trim_end();
        if !assignment.contains('=') {
            return Err(self.expected("`variable=value`"));
        }
        if !assignment.starts_with(self.rules.reflects) {
            return Err(self.flaw(format_args!("a reflected variable must start with `{}`", self.rules.reflects)));
        }
        self.check(assignment, false)?;
        self.take(end);
        Ok(assignment.to_owned())
    }

    fn block(&mut self, choice: &mut Choice) -> Result<(), Flaw> {
        self.take(1);
        self.end_line()?;
        if self.keyword("enable") {
            choice.when = Some(self.expression()?);
            self.end_line()?;
        }
        if self.keyword("require") {
            choice.require = Some(self.fragment()?);
        } else if self.keyword("prefer") {
            choice.prefer = Some(self.fragment()?);
            if !self.keyword("accept") {
                return Err(self.expected("`accept`, which must follow `prefer`"));
            }
            choice.accept = Some(self.expression()?);
            self.end_line()?;
        }
        if self.keyword("reflect") {
            choice.reflect = Some(self.fragment()?);
        }
        if !self.eat("}") {
            let mut flaw = self.expected("`}`");
            flaw.cause += "\nhint: the clauses are `enable`, then `require` or `prefer` and `accept`, then `reflect`";
            return Err(flaw);
        }
        Ok(())
    }

    /// The lines between two braces, without the indentation that they share.
    fn fragment(&mut self) -> Result<String, Flaw> {
        self.end_line()?;
        if !self.rest.starts_with('{') {
            return Err(self.expected("`{`"));
        }
        let (mut depth, mut length, mut lines) = (0_usize, 0, Vec::new());
        let mut is_comment = false;
        for line in self.rest.split_inclusive('\n') {
            is_comment ^= line.trim() == LONG_COMMENT;
            match line.split('#').next().unwrap_or_default().trim() {
                _ if is_comment => {}
                "{" => depth += 1,
                _ if depth == 0 => return Err(self.flaw("this `{` must stand on a line of its own")),
                "}" => depth -= 1,
                _ => {}
            }
            length += line.len();
            if depth == 0 {
                let fragment = dedent(lines.get(1..).unwrap_or_default());
                self.check(&fragment, false)?;
                self.take(length);
                self.skip_comments()?;
                return Ok(fragment);
            }
            lines.push(line);
        }
        Err(self.flaw("this `{` is not closed by a `}` on a line of its own"))
    }

    fn check(&self, clause: &str, is_expression: bool) -> Result<(), Flaw> {
        if self.rules.is_evaluated {
            check_clause(clause, is_expression).map_err(|cause| self.flaw(cause))
        } else {
            Ok(())
        }
    }

    fn keyword(&mut self, word: &str) -> bool {
        let is_next = |rest: &str| !rest.starts_with(|c: char| c.is_alphanumeric());
        self.rest.strip_prefix(word).is_some_and(is_next) && self.eat(word)
    }

    fn end_line(&mut self) -> Result<(), Flaw> {
        self.skip_blanks();
        if !self.rest.is_empty() && !self.rest.starts_with(['\n', '#']) {
            return Err(self.expected("the end of the line"));
        }
        self.skip_comments()
    }

    fn skip_comments(&mut self) -> Result<(), Flaw> {
        self.skip_lines();
        while self.rest.starts_with('#') {
            let mut lines = self.rest.split_inclusive('\n');
            let first = lines.next().unwrap_or_default();
            let mut length = first.len();
            let mut is_open = first.trim() == LONG_COMMENT;
            while is_open {
                let line = lines.next().ok_or_else(|| self.flaw("this comment is not closed by another `#\\`"))?;
                length += line.len();
                is_open = line.trim() != LONG_COMMENT;
            }
            self.take(length);
            self.skip_lines();
        }
        Ok(())
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
    }

    fn skip_lines(&mut self) {
        self.rest = self.rest.trim_start();
    }

    fn eat(&mut self, word: &str) -> bool {
        self.skip_blanks();
        self.rest.strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) {
        self.rest = &self.rest[length..];
    }

    fn flaw(&self, cause: impl Display) -> Flaw {
        Flaw { at: self.text.len() - self.rest.len(), cause: cause.to_string() }
    }

    fn expected(&self, what: &str) -> Flaw {
        let found = self.rest.split_whitespace().next().map_or("the end of the value".into(), quote);
        self.flaw(format_args!("expected {what}, found {found}"))
    }
}

fn dedent(lines: &[&str]) -> String {
    let indent = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.iter().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let lines: String = lines.iter().map(|line| &line[shared.min(indent(line))..]).collect();
    lines.trim().to_owned()
}
