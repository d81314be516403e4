//! What any of Python's files says about a project, and the draft that follows from it.

use serde_json::Value;

use super::{PREFIX, normalize, specifier::Allowed, version::is_separator};
use crate::{RelationKind, native::Draft, parse::quote};

/// Longer text under `License` is the licence itself, not its name.
const MAX_LICENSE_BYTES: usize = 200;

pub(super) struct Project {
    pub(super) name: Option<String>,
    pub(super) version: Option<String>,
    pub(super) summary: Option<String>,
    pub(super) license: Option<String>,
    pub(super) requires_python: Option<String>,
    pub(super) authors: Vec<String>,
    pub(super) urls: Vec<String>,
    pub(super) keywords: Vec<String>,
    pub(super) classifiers: Vec<String>,
    pub(super) requirements: Vec<Requirement>,
    pub(super) readme: Option<(&'static str, String)>,
}

pub(super) struct Requirement {
    /// As it was written.
    pub(super) text: String,
    pub(super) name: String,
    pub(super) versions: Result<Allowed, String>,
    /// Whether only an extra, or only some environments, need it.
    pub(super) is_conditional: bool,
}

impl Requirement {
    /// Reads PEP 508's `name[extras] specifiers ; marker`.
    pub(super) fn parse(text: &str) -> Self {
        let text = text.trim();
        let after_name = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || is_separator(c));
        let rest = after_name.trim_start();
        let rest = rest.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(rest, |(_, rest)| rest.trim());
        let (versions, is_conditional) = if rest.starts_with('@') {
            // An address may hold a `;` of its own.
            (Err("it names an address, not a version".into()), rest.contains(" ;") || rest.contains("; "))
        } else {
            let specifiers = rest.split_once(';').map_or(rest, |(specifiers, _)| specifiers.trim_end());
            let bare = specifiers.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
            (Allowed::parse(bare.unwrap_or(specifiers)), rest.contains(';'))
        };
        Self { text: text.into(), name: text[..text.len() - after_name.len()].into(), versions, is_conditional }
    }

    /// The same, needed only for `extra`.
    pub(super) fn for_extra(self, extra: &str) -> Self {
        let text = match self.text.rsplit_once(';').filter(|_| self.is_conditional) {
            Some((head, marker)) => format!("{head}; ({}) and extra == \"{extra}\"", marker.trim()),
            None => format!("{} ; extra == \"{extra}\"", self.text),
        };
        Self { text, is_conditional: true, ..self }
    }
}

impl Project {
    pub(super) fn into_draft(self, manifest: &str) -> Draft {
        let stated = |value: Option<String>, key: &str| value.ok_or_else(|| format!("it states no {key}"));
        let own = self.name.as_deref().and_then(|name| normalize(name).ok());
        let mut draft = Draft::new(manifest, stated(self.name, "name"), stated(self.version, "version"));
        draft.readme = self.readme;
        let (mut depends, mut suggests, mut verbatim) = (Vec::new(), Vec::new(), Vec::new());
        for Requirement { text, name, versions, is_conditional } in self.requirements {
            match normalize(&name) {
                Err(cause) => draft.warnings.push(format!("the requirement {} is no relation: {cause}", quote(&text))),
                // An extra may gather other extras of its own project.
                Ok(name) if own.as_ref() == Some(&name) => {}
                Ok(name) => {
                    let versions = versions.unwrap_or_else(|cause| {
                        draft.warnings.push(format!("the relation for {} takes any version: {cause}", quote(&text)));
                        Allowed::any()
                    });
                    let list = if is_conditional { &mut suggests } else { &mut depends };
                    list.push(versions.relation(&format!("{PREFIX}-{name}")));
                }
            }
            verbatim.push(text);
        }
        let license = self.license.filter(|text| text.len() <= MAX_LICENSE_BYTES && !text.contains('\n'));
        let classified =
            self.classifiers.iter().filter_map(|one| one.strip_prefix("License :: ")?.rsplit(" :: ").next());
        let licenses = license.map_or_else(|| classified.map(str::to_owned).collect(), |license| vec![license]);
        let texts = [
            ("Description", Vec::from_iter(self.summary)),
            ("Requires-Python", Vec::from_iter(self.requires_python)),
            ("Author", self.authors),
            ("License", licenses),
            ("Url", self.urls),
        ];
        let lists = [
            ("Tags", self.keywords),
            (RelationKind::Depends.key(), depends),
            (RelationKind::Suggests.key(), suggests),
            ("Requires-Dist", verbatim),
        ];
        let fields = texts.map(|field| (field, true)).into_iter().chain(lists.map(|field| (field, false)));
        for ((key, values), may_be_text) in fields {
            let value = match &distinct_lines(values)[..] {
                [] => continue,
                [only] if may_be_text => Value::from(only.as_str()),
                values => Value::from(values),
            };
            draft.fields.insert(key.into(), value);
        }
        draft
    }
}

/// Each text once, on one line.
fn distinct_lines(texts: Vec<String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    let lines = texts.into_iter().map(|text| text.replace(char::is_control, " ").trim().to_owned());
    lines.filter(|line| !line.is_empty() && seen.insert(line.clone())).collect()
}

/// `Name <address>`, or the one that is given.
pub(super) fn person(name: Option<&str>, email: Option<&str>) -> Option<String> {
    match (name, email) {
        (Some(name), Some(email)) if !email.contains('<') => Some(format!("{name} <{email}>")),
        (Some(name), Some(email)) if !email.contains(name) => Some(format!("{name}, {email}")),
        _ => email.or(name).map(str::to_owned),
    }
}
