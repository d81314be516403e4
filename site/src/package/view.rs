//! What `package.html` and `badge.svg` are given. A field named `html` is markup that is safe as it stands.

use std::{borrow::Cow, fmt::Write};

use jibyard_catalog::{Texts, facets, layout};
use jibyard_indexer::IndexError;
use jibyard_meta::{Metadata, PackageName, Record, Relation, RelationKind, native::with_upstream_names};
use jibyard_resolver::{is_system_name, native::heading};
use serde::Serialize;

use super::{
    dependents::{Dependents, LINKED},
    needs::{ROLES, ShownNeed},
    picture, prose,
};
use crate::{
    Job, browse, fault,
    name::{self, Name},
    paths,
};

const MAX_FILES: usize = 200;
const MAX_VALUES: usize = 40;
/// The keys that a page shows beside the text, with their labels. The archive's other facets follow them.
const FACTS: [(&str, &str); 13] = [
    ("license", "Licence"),
    ("url", "Links"),
    ("repository", "Repository"),
    ("documentation", "Documentation"),
    ("doc-url", "Documentation"),
    ("src-url", "Source"),
    ("package-url", "Packaging"),
    ("author", "Author"),
    ("authority", "Authority"),
    ("language", "Language"),
    ("upstream-name", "Upstream name"),
    ("tags", "Tags"),
    ("contains", "Contains"),
];

#[derive(Serialize)]
struct Page<'a> {
    name: Cow<'a, str>,
    /// Absent for a name that is only depended on.
    package: Option<Package<'a>>,
    providers: Vec<Link>,
    dependents: &'a Dependents,
}

#[derive(Serialize)]
struct Package<'a> {
    version: &'a str,
    summary: String,
    /// What the summary leaves out of the description.
    description: &'a str,
    yanked: Option<&'a str>,
    install: Vec<Command>,
    documents: Vec<Document>,
    relations: Vec<Relations>,
    picture_html: Option<String>,
    /// The highest first.
    versions: Vec<Release<'a>>,
    files: Vec<(String, String)>,
    file_count: usize,
    facts: Vec<Fact>,
    index_href: Option<String>,
    badge_href: String,
}

#[derive(Serialize)]
struct Link {
    name: String,
    href: String,
}

#[derive(Serialize)]
struct Command {
    tool: String,
    command: String,
    /// A sentence on what else the tool needs, and the text that it introduces.
    note: Option<(&'static str, String)>,
}

#[derive(Serialize)]
struct Document {
    id: &'static str,
    title: &'static str,
    html: String,
}

#[derive(Serialize)]
struct Relations {
    key: &'static str,
    /// An `li` for each item.
    html: String,
}

#[derive(Serialize)]
struct Fact {
    label: String,
    /// A `dd` for each value.
    html: String,
}

#[derive(Serialize)]
struct Release<'a> {
    version: &'a str,
    /// The version that constraints go by, if people know it as another.
    archive_version: Option<&'a str>,
    is_shown: bool,
    platform: Option<&'a str>,
    date: String,
    size: String,
    file: &'a str,
    href: String,
    sha256: String,
    published_from: Option<&'a str>,
    commit: Option<&'a str>,
    signer: Option<&'a str>,
    yanked: Option<&'a str>,
}

/// The page of the name `key`. `name` is `None` if no package has that name.
pub(crate) fn page<'a>(
    job: Job<'_>,
    key: &'a str,
    name: Option<&'a Name>,
    providers: &[PackageName],
    dependents: &'a Dependents,
) -> Result<impl Serialize + use<'a>, IndexError> {
    let link = |name: &PackageName| Link {
        name: with_upstream_names(name.as_str()),
        href: paths::href(&paths::package(&name.key())),
    };
    Ok(Page {
        name: name.map_or_else(|| with_upstream_names(key).into(), |name| name::title(name.shown())),
        package: name.map(|name| package(job, name)).transpose()?,
        providers: providers.iter().map(link).collect(),
        dependents,
    })
}

fn package<'a>(job: Job<'_>, name: &'a Name) -> Result<Package<'a>, IndexError> {
    let (generation, shown) = (job.change.after, name.shown());
    let (texts, summary) = (generation.texts(shown)?, name::summary(shown));
    let description = shown.metadata.description().unwrap_or_default().trim();
    let index =
        facets::index_path([(facets::MODULE, facets::escape(shown.metadata.module()).as_str())]).map_err(fault)?;
    Ok(Package {
        version: name::version(shown),
        description: description.strip_prefix(&summary).unwrap_or(description).trim(),
        summary,
        yanked: shown.yanked.as_deref(),
        install: install(shown, generation.settings().base_url.as_deref()),
        documents: documents(&texts),
        relations: match &name.needs {
            Some(needs) => needs_by_role(shown, needs),
            None => RelationKind::ALL.into_iter().filter_map(|kind| relations(shown, kind)).collect(),
        },
        picture_html: match &name.needs {
            Some(needs) => picture::draw_needs(&shown.metadata, needs),
            None => picture::draw(&shown.metadata),
        },
        versions: name.records.iter().rev().map(|record| release(record, shown)).collect(),
        file_count: texts.files.len(),
        files: texts.files.into_iter().take(MAX_FILES).map(|(path, bytes)| (path, size(bytes))).collect(),
        facts: facts(job, name),
        index_href: generation.derived_file(layout::FACETS_OUTPUT, &index)?.map(|file| paths::href(file.path.as_str())),
        badge_href: paths::href(&paths::badge(&name.key)),
    })
}

/// A release's own client comes first.
fn install(record: &Record, base_url: Option<&str>) -> Vec<Command> {
    let metadata = &record.metadata;
    let (name, version) = (metadata.shown_name(), metadata.shown_version());
    let spec = if record.yanked.is_some() { format!("{name} == {version}") } else { name.into_owned() };
    let command = format!("jib install {} --prefix ~/.local", quote(&spec));
    let jib = Command { tool: "jib".into(), command, note: None };
    let ecosystem = metadata.identity().native_file().and(metadata.ecosystem());
    let native = ecosystem.filter(|one| base_url.is_some() || !one.needs_base_url()).and_then(|one| {
        let address = base_url.unwrap_or("https://ADDRESS");
        let words = one.install_command(metadata, address);
        let command = words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ");
        Some(Command { tool: words.first()?.clone(), command, note: one.install_note(address) })
    });
    native.into_iter().chain([jib]).collect()
}

fn quote(word: &str) -> Cow<'_, str> {
    shlex::try_quote(word).unwrap_or_default()
}

fn documents(texts: &Texts) -> Vec<Document> {
    let packaging = texts.package_description();
    let documents = [
        ("readme", "Readme", &texts.readme),
        ("packaging", "About this package", &packaging),
        ("changes", "Changes", &texts.changes),
    ]
    .into_iter();
    let documents = documents.filter_map(|(id, title, document)| {
        let document = document.as_ref().filter(|document| !document.text.trim().is_empty())?;
        let html =
            if document.is_markdown() { prose::markdown(&document.text, id) } else { prose::plain(&document.text) };
        Some(Document { id, title, html })
    });
    documents.collect()
}

/// The `needs` of the release `record`, and then what it provides.
fn needs_by_role(record: &Record, needs: &[ShownNeed]) -> Vec<Relations> {
    let mut groups = Vec::new();
    for role in ROLES {
        let mut html = String::new();
        for one in needs.iter().filter(|one| one.need.role == role) {
            one.write(&mut html);
        }
        if !html.is_empty() {
            groups.push(Relations { key: heading(role), html });
        }
    }
    groups.extend(relations(record, RelationKind::Provides));
    groups
}

fn relations(record: &Record, kind: RelationKind) -> Option<Relations> {
    let mut html = String::new();
    for (relation, remark) in record.metadata.relations(kind).iter().zip(record.metadata.remarks(kind)) {
        html += "<li>";
        write_relation(&mut html, &record.metadata, relation, kind);
        if let Some(remark) = remark {
            _ = write!(html, " <small><i>{}</i></small>", prose::escape(&remark));
        }
        html += "</li>";
    }
    (!html.is_empty()).then(|| Relations { key: kind.key(), html })
}

fn write_relation(html: &mut String, package: &Metadata, relation: &Relation, kind: RelationKind) {
    let (word, members) = match relation {
        Relation::Any(members) => (" <i>or</i> ", members),
        Relation::All(members) => (" <i>and</i> ", members),
        Relation::One(dependency) => {
            let (name, shown) = (&dependency.name, prose::escape(&package.shown_relation(relation)));
            let (title, constraint) = shown.split_once(' ').unwrap_or((&shown, ""));
            if LINKED.contains(&kind) && !is_system_name(name) {
                _ = write!(html, "<a href=\"{}\">{title}</a>", paths::beside_package(name));
            } else {
                *html += title;
            }
            if !constraint.is_empty() {
                _ = write!(html, " <small>{constraint}</small>");
            }
            return;
        }
    };
    for (index, member) in members.iter().enumerate() {
        let (open, close) = if matches!(member, Relation::One(_)) { ("", "") } else { ("(", ")") };
        html.extend([if index == 0 { "" } else { word }, open]);
        write_relation(html, package, member, kind);
        *html += close;
    }
}

fn facts(job: Job<'_>, name: &Name) -> Vec<Fact> {
    let (generation, root) = (job.change.after, paths::root(&paths::package(&name.key)));
    let others = generation.settings().facets.iter().map(String::as_str);
    let others = others.filter(|key| *key != facets::MODULE && FACTS.iter().all(|fact| fact.0 != *key));
    let fact = |(key, label): (&str, &str)| {
        let (values, mut html) = (name.shown().metadata.values(key), String::new());
        for value in values.iter().filter(|value| !value.is_empty()).take(MAX_VALUES) {
            let (place, text) = (format!("/{key}/{}", facets::segment(value)), prose::escape(value));
            _ = if is_link(key) && prose::is_live(value) {
                write!(html, "<dd><a rel=\"nofollow\" href=\"{text}\">{}</a></dd>", text.trim_start_matches("https://"))
            } else if browse::keys(generation.settings()).any(|facet| facet == key) {
                write!(html, "<dd><a href=\"{root}{}.html\">{text}</a></dd>", paths::href(&browse::stem(&place)))
            } else {
                write!(html, "<dd>{text}</dd>")
            };
        }
        if values.len() > MAX_VALUES {
            _ = write!(html, "<dd>and {} more</dd>", values.len() - MAX_VALUES);
        }
        (!html.is_empty()).then(|| Fact { label: label.to_owned(), html })
    };
    FACTS.into_iter().chain(others.map(|key| (key, key))).filter_map(fact).collect()
}

fn is_link(key: &str) -> bool {
    key.ends_with("url") || matches!(key, "repository" | "documentation")
}

fn release<'a>(record: &'a Record, shown: &Record) -> Release<'a> {
    Release {
        version: name::version(record),
        archive_version: Some(record.metadata.version().as_str()).filter(|own| *own != name::version(record)),
        is_shown: record.location == shown.location,
        platform: record.metadata.identity().platform(),
        date: record.published.strftime("%Y-%m-%d").to_string(),
        size: size(record.size),
        file: record.metadata.identity().native_file().unwrap_or(record.location.file_name()),
        href: paths::href(record.location.as_str()),
        sha256: record.sha256.to_string(),
        published_from: record.published_from.as_deref(),
        commit: record.published_commit.as_deref(),
        signer: record.signer.as_deref(),
        yanked: record.yanked.as_deref(),
    }
}

fn size(bytes: u64) -> String {
    let units = [(1_000_000_000, "GB"), (1_000_000, "MB"), (1000, "kB")];
    match units.into_iter().find(|(unit, _)| bytes >= *unit) {
        Some((unit, name)) => format!("{}.{} {name}", bytes / unit, bytes % unit * 10 / unit),
        None => format!("{bytes} B"),
    }
}

#[derive(Serialize)]
struct Badge<'a> {
    version: &'a str,
    is_yanked: bool,
    /// Of the version's text, in pixels.
    width: usize,
}

pub(crate) fn badge(name: &Name) -> impl Serialize {
    let version = name::version(name.shown());
    Badge { version, is_yanked: name.shown().yanked.is_some(), width: version.chars().count() * 7 }
}
