//! One rule of a policy, and the packages that it selects.

use std::fmt;

use jibyard_meta::{Authority, Constraint, Metadata, PackageName};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Prefer,
    Pin,
    Forbid,
    Allow,
}

impl Action {
    pub(super) const ALL: [Self; 4] = [Self::Prefer, Self::Pin, Self::Forbid, Self::Allow];

    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Prefer => "prefer",
            Self::Pin => "pin",
            Self::Forbid => "forbid",
            Self::Allow => "allow",
        }
    }
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub(super) action: Action,
    pub(super) selector: Selector,
    /// The file and line.
    pub(super) place: String,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} {}", self.place, self.action.key(), self.selector)
    }
}

/// Every part that is given must match. A prefix that comes with a name is part of that name.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Selector {
    /// In lower case.
    prefix: Option<String>,
    pub(super) name: Option<PackageName>,
    version: Option<Constraint>,
    authority: Option<Authority>,
}

impl Selector {
    /// Reads `p5-Foo < 2`, or a mapping of the parts. Fails with the cause.
    pub(super) fn read(value: &Value, action: Action) -> Result<Self, String> {
        let mut selector = Self::default();
        match value {
            Value::String(text) => {
                let text = text.trim();
                let (name, version) = text.split_at(text.find(|c| " \t<>=!^~[(".contains(c)).unwrap_or(text.len()));
                selector.set("name", name)?;
                if !version.is_empty() {
                    selector.set("version", version.trim())?;
                }
            }
            Value::Object(parts) if !parts.is_empty() => {
                for (key, value) in parts {
                    let text = value.as_str().ok_or_else(|| format!("`{key}` takes one value"))?;
                    selector.set(key, text.trim())?;
                }
            }
            _ => return Err("a rule is a name, or a mapping of `prefix`, `name`, `version` and `authority`".into()),
        }
        if let Some(name) = &selector.name
            && let Some(prefix) = selector.prefix.take()
            && !name.key().starts_with(&format!("{prefix}-"))
        {
            selector.name = Some(parse(&format!("{prefix}-{name}"))?);
        }
        if selector.version.as_ref().is_some_and(Constraint::mentions_dependent) {
            return Err("`$` has no meaning in a policy".into());
        }
        if action == Action::Pin && selector.version.is_none() && selector.authority.is_none() {
            return Err("a pin needs a `version` or an `authority`".into());
        }
        Ok(selector)
    }

    fn set(&mut self, key: &str, text: &str) -> Result<(), String> {
        let was_set = match key.trim().to_ascii_lowercase().as_str() {
            "prefix" => self.prefix.replace(parse::<PackageName>(text.trim_end_matches('-'))?.key()).is_some(),
            "name" => self.name.replace(parse(text)?).is_some(),
            "authority" => self.authority.replace(parse(text)?).is_some(),
            // In a relation a bare version means at least that, but nobody who pins or forbids one means that.
            "version" => {
                self.version.replace(text.parse().map(Constraint::exactly).or_else(|_| parse(text))?).is_some()
            }
            _ => {
                return Err(format!(
                    "unknown key `{key}`\nhint: a rule takes `prefix`, `name`, `version` and `authority`"
                ));
            }
        };
        if was_set { Err(format!("`{key}` is given twice")) } else { Ok(()) }
    }

    /// Whether the prefix and the name match.
    pub(super) fn is_about(&self, package: &Metadata) -> bool {
        self.name.as_ref().is_none_or(|name| name == package.name())
            && self.prefix.as_ref().is_none_or(|own| package.prefix().is_some_and(|it| own.eq_ignore_ascii_case(it)))
    }

    pub(super) fn matches(&self, package: &Metadata) -> bool {
        let origin = || package.authority().as_str().split('+').next().unwrap_or_default();
        let is_from = |own: &Authority| own == package.authority() || own.as_str().eq_ignore_ascii_case(origin());
        self.is_about(package)
            && self.version.as_ref().is_none_or(|version| version.matches(package.version()))
            && self.authority.as_ref().is_none_or(is_from)
    }

    pub(super) fn is_exact(&self) -> bool {
        self.version.as_ref().is_some_and(|version| version.exact_version().is_some())
    }

    /// Whether it says more than `other` about name, version or authority, and less about none.
    pub(super) fn is_narrower_than(&self, other: &Self) -> bool {
        let (own, others) = (self.detail(), other.detail());
        own != others && own.iter().zip(others).all(|(own, others)| *own >= others)
    }

    fn detail(&self) -> [u8; 3] {
        [
            if self.name.is_some() { 2 } else { u8::from(self.prefix.is_some()) },
            u8::from(self.version.is_some()) + u8::from(self.is_exact()),
            self.authority.as_ref().map_or(0, |authority| 1 + u8::from(authority.author().is_some())),
        ]
    }
}

fn parse<T: std::str::FromStr<Err: fmt::Display>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|cause: T::Err| cause.to_string())
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.name, &self.prefix) {
            (Some(name), _) => write!(f, "{name}"),
            (_, Some(prefix)) => write!(f, "{prefix}-*"),
            _ => f.write_str("*"),
        }?;
        self.version.iter().try_for_each(|version| write!(f, " {version}"))?;
        self.authority.iter().try_for_each(|authority| write!(f, " from {authority}"))
    }
}
