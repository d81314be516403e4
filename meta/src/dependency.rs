//! A name with an optional constraint.

use std::{fmt, str::FromStr};

use crate::{
    constraint::Constraint,
    name::PackageName,
    parse::{ParseError, written_as_string},
};

/// Names with these prefixes stand for a file on the system, and so may be written with `/`.
const PATH_PREFIXES: [&str; 3] = ["c_header-", "c_inc-", "file-"];
/// What a `/` becomes, since a package name must be safe as a file name.
const ESCAPED_SLASH: &str = "+2F";

/// A package that is asked for: `p5-Foo`, or `p5-Foo >= 1.2`.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Dependency {
    /// The package, or a name that packages provide.
    pub name: PackageName,
    /// The versions that will do; `None` takes any.
    pub constraint: Option<Constraint>,
}

impl Dependency {
    /// A dependency on `name`.
    pub fn new(name: PackageName, constraint: Option<Constraint>) -> Self {
        Self { name, constraint }
    }

    /// As it was written: `c_header-sys/types.h`, though its name holds an escape for the slash.
    pub fn shown(&self) -> String {
        Self::with_slashes(&self.to_string())
    }

    /// `text`, which holds names or parts of them, with the slashes back that a name cannot hold.
    pub fn with_slashes(text: &str) -> String {
        text.replace(ESCAPED_SLASH, "/").replace(&ESCAPED_SLASH.to_ascii_lowercase(), "/")
    }
}

/// Splits `text` where the name at its start ends.
pub(crate) fn split_name(text: &str) -> (&str, &str) {
    let ends_name = |byte: u8| {
        byte.is_ascii_whitespace()
            || matches!(byte, b'<' | b'>' | b'=' | b'!' | b'^' | b'~' | b'[' | b'(' | b')' | b'|' | b'&' | b',')
    };
    text.split_at(text.bytes().position(ends_name).unwrap_or(text.len()))
}

fn names_a_path(name: &str) -> bool {
    let has_prefix = |prefix: &&str| name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
    name.contains('/') && PATH_PREFIXES.iter().any(has_prefix)
}

impl FromStr for Dependency {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (name, constraint) = split_name(text.trim_ascii());
        if name.is_empty() {
            return Err(ParseError::new("dependency", text, "it must start with a package name"));
        }
        let name = if names_a_path(name) { name.replace('/', ESCAPED_SLASH).parse() } else { name.parse() }?;
        Ok(Self { name, constraint: (!constraint.is_empty()).then(|| constraint.parse()).transpose()? })
    }
}

impl fmt::Display for Dependency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name.as_str())?;
        self.constraint.iter().try_for_each(|constraint| write!(f, " {constraint}"))
    }
}

written_as_string!(Dependency, "a dependency");
