//! What people type to ask for a package, in our spelling or in its ecosystem's.

use std::{borrow::Cow, fmt, str::FromStr};

use super::Ecosystem;
use crate::{Constraint, Dependency, Metadata, PackageName, ParseError, Relation, dependency::split_name};

/// A name with an optional constraint, such as `py-Foo_Bar == 1.0.post1`, `p5-Foo::Bar` or `@types/node`.
#[derive(Clone, Debug)]
pub struct Spec {
    /// What it means if no package has the `upstream` name.
    plain: Dependency,
    /// Our name for it, if it is read as its ecosystem spells names.
    upstream: Option<PackageName>,
}

impl Spec {
    /// What it asks for. `js-Foo` may be an npm name or one of ours, so `is_known` says which names exist.
    pub fn among(&self, is_known: impl Fn(&PackageName) -> bool) -> Dependency {
        let upstream = self.upstream.as_ref().filter(|name| **name != self.plain.name && is_known(name));
        Dependency::new(upstream.unwrap_or(&self.plain.name).clone(), self.plain.constraint.clone())
    }

    /// Reads a relation whose members are specs.
    pub fn relation(text: &str, is_known: impl Fn(&PackageName) -> bool) -> Result<Relation, ParseError> {
        refuse_lone_constraint(text)?;
        Relation::parse_with(text, &|member| Ok(member.parse::<Self>()?.among(&is_known)))
    }
}

impl FromStr for Spec {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        refuse_lone_constraint(text)?;
        let (name, constraint) = split_name(text.trim_ascii());
        let mut profiles = jibyard_ecosystems::ALL.iter().map(|ecosystem| ecosystem.profile());
        let (prefix, rest) = match profiles.find(|profile| profile.sigil.is_some_and(|sigil| name.starts_with(sigil))) {
            Some(profile) => (profile.prefix, name),
            None => name.split_once('-').unwrap_or_default(),
        };
        let Some(ecosystem) = Ecosystem::of_prefix(prefix) else {
            return Ok(Self { plain: text.parse()?, upstream: None });
        };
        let upstream = ecosystem.name(&rest.replace("::", "-")).ok();
        let name = name.parse().or_else(|error| upstream.clone().ok_or(error))?;
        let constraint = (!constraint.is_empty()).then(|| typed(ecosystem, constraint.trim_ascii())).transpose()?;
        Ok(Self { plain: Dependency::new(name, constraint), upstream })
    }
}

/// What a shell leaves of `foo >= 1.2` without quotes.
fn refuse_lone_constraint(text: &str) -> Result<(), ParseError> {
    let is_version = text.contains('.') && text.chars().all(|c| c.is_ascii_digit() || c == '.');
    if is_version || text.starts_with(['<', '>', '=', '!', '^', '~']) {
        let hint = "a name and its constraint are one argument, in quotes: 'NAME >= 1.2'";
        return Err(ParseError::new("package name", text, "it must start with a letter").hint(hint));
    }
    Ok(())
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&super::with_upstream_names(&self.plain.to_string()))
    }
}

/// What stands before the versions of a constraint, those versions, and what stands after them.
pub(super) fn split_constraint(text: &str) -> (&str, &str, &str) {
    let rest = text.trim_start_matches(['<', '>', '=', '!', '^', '~', '[', '(', ' ']);
    let words = rest.trim_end_matches([']', ')']);
    (&text[..text.len() - rest.len()], words, &rest[words.len()..])
}

fn typed(ecosystem: Ecosystem, text: &str) -> Result<Constraint, ParseError> {
    let (start, words, end) = split_constraint(text);
    let versions = words.split_ascii_whitespace().map(|word| ecosystem.version(word).map(|ours| ours.to_string()));
    let mapped = versions
        .collect::<Result<Vec<_>, _>>()
        .ok()
        .and_then(|versions| [start, &versions.join(" "), end].concat().parse().ok());
    match (mapped, text.parse()) {
        (None, plain) => plain,
        (Some(mapped), Ok(plain)) if mapped == plain => Ok(plain),
        (Some(mapped), plain) => Ok(Constraint::typed(text, mapped, plain.ok())),
    }
}

impl Constraint {
    /// Whether the version of `package` is in the set. Unlike [`Self::matches`], this reads a typed version as the
    /// package spells its own.
    pub fn admits(&self, package: &Metadata) -> bool {
        self.as_read_by(package).matches(package.version())
    }

    /// The constraint for the versions that `package` states, its own or those that it provides.
    pub fn as_read_by(&self, package: &Metadata) -> &Self {
        self.plain().filter(|_| !package.has_mapped_version()).unwrap_or(self)
    }
}

impl Metadata {
    /// The ecosystem that its `Prefix` names.
    pub fn ecosystem(&self) -> Option<Ecosystem> {
        Ecosystem::of_prefix(self.prefix()?)
    }

    /// The name that people see and may type: `js-@types/node`.
    pub fn shown_name(&self) -> Cow<'_, str> {
        let upstream = self.upstream_name();
        let leads_here = |one: &Ecosystem| one.name(upstream).is_ok_and(|name| name == *self.name());
        match (upstream != self.module()).then(|| self.ecosystem().filter(leads_here)).flatten() {
            Some(ecosystem) => format!("{}-{upstream}", ecosystem.prefix()).into(),
            None => self.name().as_str().into(),
        }
    }

    /// The version that people see and may type.
    pub fn shown_version(&self) -> &str {
        if self.has_mapped_version() { self.upstream_version() } else { self.version().as_str() }
    }

    /// Both of those, for messages.
    pub fn label(&self) -> String {
        format!("{} {}", self.shown_name(), self.shown_version())
    }

    /// Whether `Version` is what its ecosystem makes of `Upstream-Version`.
    pub(crate) fn has_mapped_version(&self) -> bool {
        self.get(crate::metadata::keys::UPSTREAM_VERSION).is_some()
            && self.ecosystem().and_then(|one| one.version(self.upstream_version()).ok()).as_ref()
                == Some(self.version())
    }
}
