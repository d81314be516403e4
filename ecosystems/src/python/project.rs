//! What any of Python's files says about a project, and the description that follows from it.

use std::collections::HashSet;

use super::{REQUIRES_DIST, REQUIRES_PYTHON, needs};
use crate::{Description, Person};

/// Longer text under `License` is the licence itself, not its name.
const MAX_LICENSE_BYTES: usize = 200;
/// Labels of links in their normal form (PEP 753), the surest first.
const REPOSITORY_LABELS: [&str; 8] =
    ["repository", "source", "sourcecode", "sources", "code", "repo", "github", "gitlab"];
const DOCUMENTATION_LABELS: [&str; 3] = ["documentation", "docs", "doc"];

#[derive(Default)]
pub(super) struct Project {
    pub(super) name: Option<String>,
    pub(super) version: Option<String>,
    pub(super) summary: Option<String>,
    pub(super) license: Option<String>,
    pub(super) requires_python: Option<String>,
    pub(super) authors: Vec<Person>,
    pub(super) links: Vec<Link>,
    pub(super) keywords: Vec<String>,
    pub(super) classifiers: Vec<String>,
    pub(super) requirements: Vec<String>,
    pub(super) readme: Option<(&'static str, String)>,
}

pub(super) struct Link {
    label: String,
    address: String,
}

impl Link {
    pub(super) fn new(label: &str, address: &str) -> Self {
        let label = label.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        Self { label, address: one_line(address) }
    }
}

impl Project {
    pub(super) fn describe(self, manifest: &str) -> Description {
        let name = self.name.clone().ok_or_else(|| "it states no name".to_owned());
        let version = self.version.clone().ok_or_else(|| "it states no version".to_owned());
        let mut description = Description::new(manifest, name, version);

        description.set("Description", distinct_lines(&self.summary));
        description.set(REQUIRES_PYTHON, distinct_lines(&self.requires_python));
        description.set_people("Author", &self.authors);
        description.set("License", distinct_lines(self.licenses()));
        description.set("Url", distinct_lines(self.links.iter().map(|link| &link.address)));
        description.set_links(self.link(&REPOSITORY_LABELS), self.link(&DOCUMENTATION_LABELS));

        let requirements = distinct_lines(&self.requirements);
        let own_name = self.name.as_deref().unwrap_or_default();
        description.needs = needs::all(own_name, requirements.iter().map(String::as_str));

        // These are lists even if they have one item.
        for (key, list) in [("Tags", distinct_lines(&self.keywords)), (REQUIRES_DIST, requirements)] {
            if !list.is_empty() {
                description.fields.insert(key.to_owned(), list.into());
            }
        }
        description.readme = self.readme;
        description
    }

    fn licenses(&self) -> Vec<&str> {
        if let Some(license) = &self.license
            && license.len() <= MAX_LICENSE_BYTES
            && !license.contains('\n')
        {
            return vec![license];
        }
        let classified = self.classifiers.iter().filter_map(|classifier| classifier.strip_prefix("License :: "));
        classified.filter_map(|path| path.rsplit(" :: ").next()).collect()
    }

    fn link(&self, labels: &[&str]) -> Option<&str> {
        let link = labels.iter().find_map(|label| self.links.iter().find(|link| link.label == *label))?;
        Some(&link.address)
    }
}

/// The people in a field of `names` and one of `addresses`. Either may be a list such as `A <a@x>, B <b@x>`.
pub(super) fn people(names: Option<&str>, addresses: Option<&str>) -> Vec<Person> {
    let names = one_line(names.unwrap_or_default());
    let addresses = one_line(addresses.unwrap_or_default());
    let addresses = split_people(&addresses);

    // A comma may be part of a name, as in `Acme, Inc.`, unless there is an address for each part.
    let parts: Vec<_> = names.split(',').collect();
    let names = if addresses.len() > 1 && parts.len() == addresses.len() { parts } else { split_people(&names) };
    names.into_iter().chain(addresses).filter_map(Person::parse).collect()
}

/// Splits at each comma that follows an address, and is outside quotes and brackets.
fn split_people(list: &str) -> Vec<&str> {
    let mut people = Vec::new();
    let mut start = 0;
    let mut has_address = false;
    let mut awaited = None;
    for (index, c) in list.char_indices() {
        match (awaited, c) {
            (Some('"'), '@') => {}
            (_, '@') => has_address = true,
            (Some(closing), _) if c == closing => awaited = None,
            (None, '"') => awaited = Some('"'),
            (None, '<') => awaited = Some('>'),
            (None, '(') => awaited = Some(')'),
            (None, ',' | ';') if has_address => {
                people.push(&list[start..index]);
                start = index + 1;
                has_address = false;
            }
            _ => {}
        }
    }
    people.push(&list[start..]);
    people
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").trim().to_owned()
}

/// Each text once, on one line.
fn distinct_lines(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut seen = HashSet::new();
    let lines = texts.into_iter().map(|text| one_line(text.as_ref()));
    lines.filter(|line| !line.is_empty() && seen.insert(line.clone())).collect()
}
