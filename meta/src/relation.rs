//! Dependencies joined by "or" and "and", and their notation as one string.
//!
//! ```text
//! list    = choice  { "," choice }
//! choice  = group   { "|" group }
//! group   = operand { "&" operand }
//! operand = "(" list ")" | dependency
//! ```
//!
//! A round bracket right after a name opens a range; anywhere else it opens a list.

use std::{fmt, slice, str::FromStr};

use crate::{
    dependency::{Dependency, split_name},
    parse::{ParseError, quote, written_as_string},
};

const MAX_DEPTH: usize = 100;

/// What a package needs, offers or clashes with: `a ^1.2.0 | (b & c)`.
///
/// A group without members has no notation: it is displayed as `()`, which is not read back.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Relation {
    /// This dependency.
    One(Dependency),
    /// At least one of these; the first is preferred.
    Any(Vec<Relation>),
    /// All of these.
    All(Vec<Relation>),
}

impl Relation {
    /// One of `members`. Nested `Any` groups are merged, and a single member stands for itself.
    pub fn any(members: Vec<Self>) -> Self {
        Self::group(members, Self::Any, |member| matches!(member, Self::Any(_)))
    }

    /// All of `members`. Nested `All` groups are merged, and a single member stands for itself.
    pub fn all(members: Vec<Self>) -> Self {
        Self::group(members, Self::All, |member| matches!(member, Self::All(_)))
    }

    fn group(members: Vec<Self>, kind: fn(Vec<Self>) -> Self, is_same_kind: fn(&Self) -> bool) -> Self {
        let mut flat = Vec::with_capacity(members.len());
        for member in members {
            match (is_same_kind(&member), member) {
                (true, Self::Any(inner) | Self::All(inner)) => flat.extend(inner),
                (_, member) => flat.push(member),
            }
        }
        <[Self; 1]>::try_from(flat).map_or_else(kind, |[only]| only)
    }

    /// Every dependency, from left to right.
    pub fn dependencies(&self) -> impl Iterator<Item = &Dependency> {
        let mut current = slice::from_ref(self).iter();
        let mut outer = Vec::new();
        std::iter::from_fn(move || {
            loop {
                match current.next() {
                    Some(Self::One(dependency)) => return Some(dependency),
                    Some(Self::Any(members) | Self::All(members)) => {
                        outer.push(std::mem::replace(&mut current, members.iter()));
                    }
                    None => current = outer.pop()?,
                }
            }
        })
    }

    /// The same relation with each dependency replaced, or the first error.
    pub(crate) fn try_map<E>(self, mut change: impl FnMut(Dependency) -> Result<Dependency, E>) -> Result<Self, E> {
        self.map_with(&mut change)
    }

    fn map_with<E>(self, change: &mut impl FnMut(Dependency) -> Result<Dependency, E>) -> Result<Self, E> {
        let mut each = |members: Vec<Self>| members.into_iter().map(|m| m.map_with(change)).collect::<Result<_, E>>();
        match self {
            Self::Any(members) => each(members).map(Self::Any),
            Self::All(members) => each(members).map(Self::All),
            Self::One(dependency) => change(dependency).map(Self::One),
        }
    }

    fn depth(&self) -> usize {
        match self {
            Self::One(_) => 0,
            Self::Any(members) | Self::All(members) => 1 + members.iter().map(Self::depth).max().unwrap_or(0),
        }
    }
}

impl From<Dependency> for Relation {
    fn from(dependency: Dependency) -> Self {
        Self::One(dependency)
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    open_brackets: usize,
    member: Member<'a>,
}

/// Reads one dependency.
type Member<'a> = &'a dyn Fn(&str) -> Result<Dependency, ParseError>;

type Parsed = Result<Relation, ParseError>;

impl Parser<'_> {
    fn list(&mut self) -> Parsed {
        self.joined(',', Relation::all, |choice| {
            choice.joined('|', Relation::any, |group| group.joined('&', Relation::all, Self::operand))
        })
    }

    fn joined(&mut self, sign: char, join: fn(Vec<Relation>) -> Relation, member: fn(&mut Self) -> Parsed) -> Parsed {
        let first = member(self)?;
        if !self.eat(sign) {
            return Ok(first);
        }
        let mut members = vec![first, member(self)?];
        while self.eat(sign) {
            members.push(member(self)?);
        }
        Ok(join(members))
    }

    fn operand(&mut self) -> Parsed {
        if self.eat('(') {
            self.open_brackets += 1;
            if self.open_brackets > MAX_DEPTH {
                return Err(self.too_deep());
            }
            let inner = self.list()?;
            self.open_brackets -= 1;
            return if self.eat(')') { Ok(inner) } else { Err(self.expected("`|`, `&` or `)`")) };
        }
        let (name, after_name) = split_name(self.rest);
        if name.is_empty() {
            return Err(self.expected("a package name"));
        }
        let constraint = after_name.trim_ascii_start();
        let length = if constraint.starts_with(['[', '(']) {
            constraint.find([']', ')']).map(|close| close + 1)
        } else {
            constraint.find(['|', '&', ',', ')'])
        };
        let end = self.rest.len() - constraint.len() + length.unwrap_or(constraint.len());
        let (dependency, rest) = self.rest.split_at(end);
        self.rest = rest;
        (self.member)(dependency).map(Relation::One)
    }

    /// Skips white space, and then `sign` if it comes next.
    fn eat(&mut self, sign: char) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> ParseError {
        let place = if self.rest.is_empty() { "the end".to_owned() } else { quote(self.rest) };
        ParseError::new("relation", self.text, format_args!("expected {what} at {place}"))
    }

    fn too_deep(&self) -> ParseError {
        ParseError::new("relation", self.text, format_args!("it is nested more than {MAX_DEPTH} levels deep"))
    }
}

impl FromStr for Relation {
    type Err = ParseError;

    fn from_str(text: &str) -> Parsed {
        Self::parse_with(text, &str::parse)
    }
}

impl Relation {
    pub(crate) fn parse_with(text: &str, member: Member<'_>) -> Parsed {
        let mut parser = Parser { text, rest: text, open_brackets: 0, member };
        let relation = parser.list()?;
        if !parser.rest.is_empty() {
            return Err(parser.expected("`|` or `&`"));
        }
        // Display brackets every inner group, so a limit on brackets alone would admit what cannot be read back.
        if relation.depth() > MAX_DEPTH { Err(parser.too_deep()) } else { Ok(relation) }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (members, sign) = match self {
            Self::One(dependency) => return dependency.fmt(f),
            Self::Any(members) => (members, " | "),
            Self::All(members) => (members, " & "),
        };
        if members.is_empty() {
            return f.write_str("()");
        }
        members.iter().enumerate().try_for_each(|(index, member)| {
            let sign = if index == 0 { "" } else { sign };
            match member {
                Self::One(dependency) => write!(f, "{sign}{dependency}"),
                group => write!(f, "{sign}({group})"),
            }
        })
    }
}

written_as_string!(Relation, "a relation");

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::read;

    #[test]
    fn dependencies_are_mapped_from_left_to_right() {
        let relation: Relation = read("a | (b == $ & (c | d)) | e");
        let bare = relation.clone().try_map(|d| Ok::<_, ()>(Dependency::new(d.name, None)));
        assert_eq!(bare, Ok(read("a | (b & (c | d)) | e")));
        assert_eq!(relation.try_map(|d| if d.name < read("c") { Ok(d) } else { Err(d.name) }), Err(read("c")));
    }
}
