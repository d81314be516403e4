//! A distribution's prerequisites, each of which names a module.

use std::collections::BTreeMap;

use jibyard_text::quote;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    dashed,
    document::text,
    version::{ModuleVersion, Range},
};
use crate::{Need, Role, Source, code};

/// What a prerequisite is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Purpose {
    /// Required to run.
    Run,
    /// Required to configure or to build.
    Build,
    /// Required by the tests.
    Test,
    /// Recommended.
    Recommended,
    /// Suggested.
    Suggested,
    /// It must not be there.
    Conflict,
}

impl Purpose {
    pub(crate) fn role(self) -> Role {
        match self {
            Self::Run => Role::Run,
            Self::Build => Role::Build,
            Self::Test => Role::Test,
            Self::Recommended => Role::Optional,
            Self::Suggested => Role::Suggested,
            Self::Conflict => Role::Conflict,
        }
    }
}

/// One module that a distribution asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Prerequisite {
    /// `Foo::Bar`.
    pub module: String,
    /// A valid [`Range`].
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub range: String,
    /// What it is for.
    pub purpose: Purpose,
    /// The feature or the phase that a wish is limited to, for people.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub condition: Option<String>,
}

impl Prerequisite {
    pub(super) fn need(&self) -> Need {
        Need {
            name: self.module.clone(),
            range: self.range.clone(),
            extras: Vec::new(),
            role: self.purpose.role(),
            condition: self.condition.clone(),
            source: if self.comes_with_perl() { Source::SystemOrRegistry } else { Source::Registry },
            written: format!("{} {}", self.module, self.range).trim_end().to_owned(),
        }
    }

    fn comes_with_perl(&self) -> bool {
        // No registry has Perl itself, whichever version is wanted.
        if self.module == "perl" {
            return true;
        }

        let Some(version) = code::perl::core_version(&self.module) else { return false };
        let version = ModuleVersion::parse(version).unwrap_or_default();
        Range::parse(&self.range).is_ok_and(|range| range.admits(&version))
    }
}

/// Each purpose, with its phase and relationship in version 2 of the specification, and its key before that.
const SECTIONS: [(Purpose, &str, &str, Option<&str>); 13] = [
    (Purpose::Run, "runtime", "requires", Some("requires")),
    (Purpose::Build, "configure", "requires", Some("configure_requires")),
    (Purpose::Build, "build", "requires", Some("build_requires")),
    (Purpose::Test, "test", "requires", Some("test_requires")),
    (Purpose::Recommended, "runtime", "recommends", Some("recommends")),
    (Purpose::Recommended, "configure", "recommends", None),
    (Purpose::Recommended, "build", "recommends", None),
    (Purpose::Recommended, "test", "recommends", None),
    (Purpose::Suggested, "runtime", "suggests", Some("suggests")),
    (Purpose::Suggested, "configure", "suggests", None),
    (Purpose::Suggested, "build", "suggests", None),
    (Purpose::Suggested, "test", "suggests", None),
    (Purpose::Conflict, "runtime", "conflicts", Some("conflicts")),
];

/// The ranges that are asked of each module, by purpose, condition and module.
type Asked = BTreeMap<(Purpose, Option<String>, String), Vec<String>>;

/// Fails, with the cause, if a list of prerequisites has the wrong shape.
pub(super) fn read(document: &Value, warnings: &mut Vec<String>) -> Result<Vec<Prerequisite>, String> {
    let mut asked = Asked::new();
    gather(document, None, &mut asked)?;

    for (feature, description) in features(document) {
        if let Err(cause) = gather(description, Some(feature), &mut asked) {
            warnings.push(format!("the optional feature {} is ignored: {cause}", quote(feature)));
        }
    }

    let mut prerequisites = Vec::new();
    for ((purpose, condition, module), ranges) in asked {
        let range = match dashed(&module).map(|_| Range::parse(&ranges.join(", "))) {
            Ok(Ok(range)) => range,
            Ok(Err(cause)) if purpose != Purpose::Conflict => {
                warnings.push(format!("any version of {} is taken: {cause}", quote(&module)));
                Range::default()
            }
            Ok(Err(cause)) | Err(cause) => {
                warnings.push(format!("{} is left out of the prerequisites: {cause}", quote(&module)));
                continue;
            }
        };
        prerequisites.push(Prerequisite { module, range: range.to_string(), purpose, condition });
    }
    Ok(prerequisites)
}

/// Before version 1.4 of the specification, features were a list of mappings.
fn features(document: &Value) -> impl Iterator<Item = (&String, &Value)> {
    super::document::items(&document["optional_features"]).iter().filter_map(Value::as_object).flatten()
}

/// Adds what a distribution, or one `feature` of it, asks for.
fn gather(document: &Value, feature: Option<&str>, asked: &mut Asked) -> Result<(), String> {
    let prereqs = &document["prereqs"];

    for (purpose, phase, relationship, old_key) in SECTIONS {
        let (place, listed) = match (prereqs, old_key) {
            (Value::Null, None) => continue,
            (Value::Null, Some(old_key)) => (old_key.to_owned(), &document[old_key]),
            (Value::Object(_), _) if prereqs[phase].is_object() || prereqs[phase].is_null() => {
                (format!("prereqs.{phase}.{relationship}"), &prereqs[phase][relationship])
            }
            _ => return Err("`prereqs` must map each phase to its relationships".to_owned()),
        };

        let (purpose, condition) = match feature {
            Some(_) if purpose == Purpose::Conflict => continue,
            Some(feature) => (Purpose::Suggested, Some(format!("feature {feature}"))),
            None if old_key.is_none() => (purpose, Some(format!("to {phase}"))),
            None => (purpose, None),
        };

        for (module, range) in entries(listed).ok_or_else(|| format!("`{place}` must map modules to versions"))? {
            asked.entry((purpose, condition.clone(), module.to_owned())).or_default().extend(range);
        }
    }
    Ok(())
}

/// Each module with its range. Old files also have lists, of names or of mappings.
fn entries(listed: &Value) -> Option<Vec<(&str, Option<String>)>> {
    match listed {
        Value::Null => Some(Vec::new()),
        Value::String(blank) if blank.trim().is_empty() => Some(Vec::new()),
        Value::Object(modules) => Some(modules.iter().map(|(module, range)| (module.trim(), text(range))).collect()),
        Value::Array(items) => {
            let mut all = Vec::new();
            for item in items {
                match item.as_str() {
                    Some(module) => all.push((module, None)),
                    None => all.extend(entries(item)?),
                }
            }
            Some(all)
        }
        _ => None,
    }
}
