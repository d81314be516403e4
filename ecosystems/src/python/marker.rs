//! Environment markers (PEP 508), which say where a requirement applies.

use std::collections::BTreeMap;

use jibyard_text::quote;

use super::{fold_name, range::Range, version::Pep440};

const MAX_DEPTH: usize = 100;
const EXTRA: &str = "extra";
/// The variables that are compared as versions.
const VERSIONS: [&str; 4] = ["implementation_version", "platform_release", "python_full_version", "python_version"];
const TEXTS: [&str; 8] = [
    EXTRA,
    "implementation_name",
    "os_name",
    "platform_machine",
    "platform_python_implementation",
    "platform_system",
    "platform_version",
    "sys_platform",
];
/// One that starts another comes after it.
const OPERATORS: [&str; 8] = ["===", "==", "!=", "<=", ">=", "~=", "<", ">"];

/// The value of each variable but `extra`.
pub(super) type Environment = BTreeMap<String, String>;

pub(super) enum Marker<'a> {
    Any(Vec<Self>),
    All(Vec<Self>),
    Comparison(Operand<'a>, &'static str, Operand<'a>),
}

#[derive(Clone, Copy)]
pub(super) enum Operand<'a> {
    Variable(&'static str),
    Text(&'a str),
}

impl<'a> Marker<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, String> {
        let mut parser = Parser { rest: text };
        match parser.any(0) {
            Some(marker) if parser.rest.trim().is_empty() => Ok(marker),
            _ => Err(format!("{} is not an environment marker", quote(text))),
        }
    }

    pub(super) fn mentions_extra(&self) -> bool {
        match self {
            Self::Any(members) | Self::All(members) => members.iter().any(Self::mentions_extra),
            Self::Comparison(left, _, right) => left.is_among(&[EXTRA]) || right.is_among(&[EXTRA]),
        }
    }

    /// `extra` is empty for the package itself.
    pub(super) fn holds(&self, environment: &Environment, extra: &str) -> bool {
        let (left, operator, right) = match self {
            Self::Any(members) => return members.iter().any(|member| member.holds(environment, extra)),
            Self::All(members) => return members.iter().all(|member| member.holds(environment, extra)),
            Self::Comparison(left, operator, right) => (left, *operator, right),
        };
        let left_value = left.value(environment, extra);
        let right_value = right.value(environment, extra);

        if self.mentions_extra() {
            return compare_texts(&fold_name(left_value), operator, &fold_name(right_value));
        }
        if (left.is_among(&VERSIONS) || right.is_among(&VERSIONS))
            && let Ok(range) = Range::parse(&format!("{operator}{right_value}"))
        {
            return Pep440::parse(left_value).is_ok_and(|version| range.admits(&version));
        }
        compare_texts(left_value, operator, right_value)
    }
}

impl<'a> Operand<'a> {
    fn is_among(self, variables: &[&str]) -> bool {
        matches!(self, Self::Variable(name) if variables.contains(&name))
    }

    fn value(self, environment: &'a Environment, extra: &'a str) -> &'a str {
        match self {
            Self::Variable(EXTRA) => extra,
            Self::Variable(name) => environment.get(name).map_or("", String::as_str),
            Self::Text(text) => text,
        }
    }
}

/// Texts have no order, so of `<=` and `>=` only the equality is left.
fn compare_texts(left: &str, operator: &str, right: &str) -> bool {
    match operator {
        "in" => right.contains(left),
        "not in" => !right.contains(left),
        "==" | "===" | "<=" | ">=" => left == right,
        "!=" => left != right,
        _ => false,
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn any(&mut self, depth: usize) -> Option<Marker<'a>> {
        let mut members = vec![self.all(depth)?];
        while self.take_word("or") {
            members.push(self.all(depth)?);
        }
        Some(Marker::Any(members))
    }

    fn all(&mut self, depth: usize) -> Option<Marker<'a>> {
        let mut members = vec![self.one(depth)?];
        while self.take_word("and") {
            members.push(self.one(depth)?);
        }
        Some(Marker::All(members))
    }

    fn one(&mut self, depth: usize) -> Option<Marker<'a>> {
        if depth < MAX_DEPTH && self.take("(") {
            let inner = self.any(depth + 1)?;
            return self.take(")").then_some(inner);
        }
        Some(Marker::Comparison(self.operand()?, self.operator()?, self.operand()?))
    }

    fn operand(&mut self) -> Option<Operand<'a>> {
        for mark in ["\"", "'"] {
            if self.take(mark) {
                let (text, rest) = self.rest.split_once(mark)?;
                self.rest = rest;
                return Some(Operand::Text(text));
            }
        }

        // Old releases have the spellings of PEP 345.
        let (word, rest) = self.next_word();
        let name = match word {
            "python_implementation" => "platform_python_implementation".to_owned(),
            _ => word.replace('.', "_"),
        };
        self.rest = rest;
        VERSIONS.into_iter().chain(TEXTS).find(|known| *known == name).map(Operand::Variable)
    }

    fn operator(&mut self) -> Option<&'static str> {
        if self.take_word("not") {
            return self.take_word("in").then_some("not in");
        }
        if self.take_word("in") {
            return Some("in");
        }
        OPERATORS.into_iter().find(|operator| self.take(operator))
    }

    fn take(&mut self, sign: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(sign) else { return false };
        self.rest = rest;
        true
    }

    fn take_word(&mut self, wanted: &str) -> bool {
        self.next_word().0 == wanted && self.take(wanted)
    }

    fn next_word(&self) -> (&'a str, &'a str) {
        let text = self.rest.trim_start();
        let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.');
        text.split_at(text.len() - rest.len())
    }
}
