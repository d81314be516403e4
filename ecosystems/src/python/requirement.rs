//! One requirement, as a record's `Requires-Dist` holds it.

use serde_json::Value;

use super::{is_separator, range::Range};

/// The keys by which Poetry makes a dependency conditional.
const POETRY_CONDITIONS: [&str; 3] = ["markers", "python", "platform"];

/// PEP 508's `name[extras] specifiers ; marker`, or a dependency of Poetry's as `name = JSON`.
pub struct Requirement {
    /// As it was written, which may be no valid name.
    pub name: String,
    pub(super) extras: Vec<String>,
    pub(super) versions: Versions,
    pub(super) marker: Option<String>,
}

pub(super) enum Versions {
    Specifiers(String),
    /// `None` for a path or a repository.
    Poetry(Option<String>),
    Address(String),
}

impl Requirement {
    /// Takes `text` apart. Whether each part is valid shows when it is used.
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || is_separator(c));
        let name = text[..text.len() - rest.len()].to_owned();
        if let Some(json) = rest.strip_prefix(" = ")
            && let Ok(value @ (Value::String(_) | Value::Object(_))) = serde_json::from_str(json)
        {
            return Self::of_poetry(name, &value);
        }

        let rest = rest.trim_start();
        let (extras, rest) = rest.strip_prefix('[').and_then(|rest| rest.split_once(']')).unwrap_or(("", rest));
        let extras = extras.split(',').map(str::trim).filter(|extra| !extra.is_empty()).map(str::to_owned).collect();

        let (versions, marker) = match rest.trim().strip_prefix('@') {
            Some(rest) => {
                // An address may hold a `;` of its own.
                let parts = rest.split_once(" ;").or_else(|| rest.split_once("; "));
                let address = parts.map_or(rest, |(address, _)| address);
                (Versions::Address(address.trim().to_owned()), parts.map(|(_, marker)| marker))
            }
            None => {
                let parts = rest.split_once(';');
                let specifiers = parts.map_or(rest, |(specifiers, _)| specifiers).trim();
                let bare = specifiers.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
                (Versions::Specifiers(bare.unwrap_or(specifiers).trim().to_owned()), parts.map(|(_, marker)| marker))
            }
        };
        Self { name, extras, versions, marker: marker.map(|marker| marker.trim().to_owned()) }
    }

    fn of_poetry(name: String, value: &Value) -> Self {
        let versions = value.as_str().or(value["version"].as_str()).map(str::to_owned);
        let extras = value["extras"].as_array().into_iter().flatten().filter_map(Value::as_str);

        // Only Poetry's backend turns these into a marker, so they are kept for people to read.
        let mut conditions = Vec::new();
        for key in POETRY_CONDITIONS.into_iter().filter(|key| !value[key].is_null()) {
            conditions.push(format!("{key} = {}", value[key]));
        }
        if value["optional"] == true {
            conditions.push("optional".to_owned());
        }
        Self {
            name,
            extras: extras.map(str::to_owned).collect(),
            versions: Versions::Poetry(versions),
            marker: (!conditions.is_empty()).then(|| conditions.join(", ")),
        }
    }

    /// Whether only an extra, or only some environments, need it.
    pub fn is_conditional(&self) -> bool {
        self.marker.is_some()
    }

    /// The versions that will do, or why it does not tell.
    pub fn range(&self) -> Result<Range, String> {
        match &self.versions {
            Versions::Specifiers(text) => Range::parse(text),
            Versions::Poetry(Some(text)) => Range::parse_poetry(text),
            Versions::Poetry(None) => Err("it names no version".into()),
            Versions::Address(_) => Err("it names an address, not a version".into()),
        }
    }
}

/// The requirement `text`, needed only for `extra`.
pub(super) fn for_extra(text: &str, extra: &str) -> String {
    let text = text.trim();
    match text.rsplit_once(';').filter(|_| Requirement::parse(text).is_conditional()) {
        Some((head, marker)) => format!("{head}; ({}) and extra == \"{extra}\"", marker.trim()),
        None => format!("{text} ; extra == \"{extra}\""),
    }
}
