//! A distribution's dependencies, in each of the forms that `META6.json` allows.

use jibyard_text::quote;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    Description, Need, Source,
    code::Language,
    cpan::{
        Purpose,
        document::{items, text},
    },
};

/// One item of a list of dependencies.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Requirement {
    /// This dependency.
    One(Dependency),
    /// Whichever of these can be had.
    Any(Vec<Requirement>),
}

/// A name with its adverbs: `Foo::Bar:ver<1.2+>:auth<zef:me>`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dependency {
    /// The name alone.
    pub name: String,
    /// What kind of thing has that name.
    pub origin: Origin,
    /// `None` if any version will do.
    pub range: Option<String>,
    /// Whether it has `:auth` or `:api`.
    pub is_qualified: bool,
    /// All of it.
    pub written: String,
}

/// What `:from` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    /// A Raku module.
    Raku,
    /// A Perl module.
    Perl,
    /// A program.
    Program,
    /// A C library.
    Library,
}

impl Requirement {
    pub(super) fn needs(&self, purpose: Purpose) -> Vec<Need> {
        match self {
            Self::One(dependency) => vec![dependency.need(purpose)],
            Self::Any(choices) => {
                let needs = choices.iter().flat_map(|choice| choice.needs(purpose));
                needs.map(|need| Need { condition: Some("one of several".to_owned()), ..need }).collect()
            }
        }
    }
}

impl Dependency {
    fn need(&self, purpose: Purpose) -> Need {
        let source = match self.origin {
            Origin::Raku if Language::Raku.is_core(&self.name) => Source::SystemOrRegistry,
            Origin::Raku => Source::Registry,
            Origin::Perl => Source::Elsewhere("the CPAN".to_owned()),
            Origin::Program | Origin::Library => Source::Elsewhere("the system".to_owned()),
        };
        Need {
            name: self.name.clone(),
            range: self.range.clone().unwrap_or_default(),
            role: purpose.role(),
            source,
            written: self.written.clone(),
            ..Need::default()
        }
    }
}

/// Fails, with the cause, if a dependency has the wrong shape.
pub(super) fn read(document: &Value, description: &mut Description) -> Result<Vec<(Purpose, Requirement)>, String> {
    let depends = &document["depends"];
    let lists = [
        (Purpose::Run, if depends.is_object() { &depends["runtime"] } else { depends }),
        (Purpose::Build, &document["build-depends"]),
        (Purpose::Build, &depends["build"]),
        (Purpose::Test, &document["test-depends"]),
        (Purpose::Test, &depends["test"]),
        (Purpose::Recommended, &depends["runtime"]["recommends"]),
        (Purpose::Recommended, &document["recommends"]),
        (Purpose::Conflict, &document["conflicts"]),
    ];

    let mut requirements = Vec::new();
    for (purpose, list) in lists {
        let mut reader = ListReader { description, purpose };
        for item in items(required_part(list)) {
            let requirement =
                reader.requirement(item).map_err(|cause| format!("a dependency cannot be read: {cause}"))?;
            requirements.extend(requirement.map(|requirement| (purpose, requirement)));
        }
    }
    Ok(requirements)
}

/// A phase is a list, or a mapping from relationships to lists.
fn required_part(list: &Value) -> &Value {
    let is_item = |key: &String| matches!(key.as_str(), "name" | "any") || key.starts_with("by-");
    match list.as_object() {
        Some(keys) if !keys.keys().any(is_item) => &list["requires"],
        _ => list,
    }
}

/// Reads the items of one list.
struct ListReader<'a> {
    description: &'a mut Description,
    purpose: Purpose,
}

impl ListReader<'_> {
    /// `None` if nothing is needed.
    fn requirement(&mut self, item: &Value) -> Result<Option<Requirement>, String> {
        let item = self.settled(item);
        match item.get("any").unwrap_or(item) {
            Value::Null => Ok(None),
            Value::Array(choices) => self.any_of(choices),
            Value::String(written) => self.dependency(written.trim()),
            Value::Object(keys) if keys.contains_key("name") => {
                let Some(mut written) = text(self.settled(&item["name"])) else { return Ok(None) };
                for key in ["ver", "version", "auth", "api", "from"] {
                    written.extend(text(self.settled(&item[key])).map(|value| format!(":{key}<{value}>")));
                }
                self.dependency(&written)
            }
            other => Err(format!("{} is neither a name, a list nor a mapping with `name`", quote(&other.to_string()))),
        }
    }

    fn any_of(&mut self, items: &[Value]) -> Result<Option<Requirement>, String> {
        let mut choices = Vec::new();
        for item in items {
            choices.extend(self.requirement(item)?);
        }

        // If one choice needs nothing, neither does the whole.
        let is_needed = !choices.is_empty() && choices.len() == items.len();
        Ok(is_needed.then_some(Requirement::Any(choices)))
    }

    /// The default of a choice such as `by-distro.name`, which only the machine that installs can make.
    fn settled<'v>(&mut self, value: &'v Value) -> &'v Value {
        let choice = value.as_object().and_then(|keys| keys.iter().find(|(key, _)| key.starts_with("by-")));
        let Some((key, cases)) = choice else { return value };

        let Description { warnings, dynamic, .. } = self.description;
        match (cases.get(""), self.purpose) {
            (Some(_), _) => warnings.push(format!("a dependency varies {}; its default is taken", quote(key))),
            (None, Purpose::Test) => {
                warnings.push(format!("a dependency of the tests varies {}; it is left out", quote(key)))
            }
            (None, Purpose::Run) => dynamic.push("Depends"),
            (None, Purpose::Build) => dynamic.push("Build-Depends"),
            (None, Purpose::Recommended) => dynamic.push("Recommends"),
            (None, Purpose::Suggested) => dynamic.push("Suggests"),
            (None, Purpose::Conflict) => dynamic.push("Conflicts"),
        }
        self.settled(&cases[""])
    }

    fn dependency(&mut self, written: &str) -> Result<Option<Requirement>, String> {
        let (name, adverbs) = split_adverbs(written).ok_or_else(|| format!("{} is malformed", quote(written)))?;
        if name.is_empty() {
            return Ok(None);
        }
        let adverb = |keys: &[&str]| adverbs.iter().find(|(key, _)| keys.contains(key)).map(|(_, value)| *value);

        let origin = match adverb(&["from"]).map(str::to_ascii_lowercase).as_deref() {
            None | Some("raku" | "perl6") => Origin::Raku,
            Some("perl5") => Origin::Perl,
            Some("bin") => Origin::Program,
            Some("native") => Origin::Library,
            Some(_) => {
                self.description.warnings.push(format!("{} is left out: its `:from` is unknown", quote(written)));
                return Ok(None);
            }
        };

        Ok(Some(Requirement::One(Dependency {
            name: name.to_owned(),
            origin,
            range: adverb(&["ver", "version"]).filter(|range| !matches!(*range, "*" | "" | "0+")).map(str::to_owned),
            is_qualified: adverb(&["auth", "api"]).is_some(),
            written: written.to_owned(),
        })))
    }
}

/// Splits `Foo::Bar:ver<1.2+>:auth('zef:me')` into the name, and each adverb's key and value.
fn split_adverbs(written: &str) -> Option<(&str, Vec<(&str, &str)>)> {
    let Some(bracket) = written.find(['<', '(']) else { return Some((written, Vec::new())) };
    let (name, mut rest) = written.split_at(written[..bracket].rfind(':')?);

    let mut adverbs = Vec::new();
    while !rest.is_empty() {
        let adverb = rest.trim_start().strip_prefix(':')?;
        let (key, bracketed) = adverb.split_at(adverb.find(['<', '('])?);
        let closing = if bracketed.starts_with('<') { '>' } else { ')' };
        let (value, after) = bracketed[1..].split_once(closing)?;
        adverbs.push((key, value.trim_matches([' ', '\'', '"'])));
        rest = after;
    }
    Some((name.trim_end(), adverbs))
}
