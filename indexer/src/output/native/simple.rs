//! `simple/`, the index that pip and uv read (PEP 503), and the metadata file beside each wheel (PEP 658).

use std::{
    collections::{BTreeSet, HashSet},
    fmt::Write,
};

use jibyard_catalog::Generation;
use jibyard_meta::{Record, RelativePath};
use rayon::prelude::*;

use super::{changed, releases};
use crate::{
    IndexError,
    output::{Change, Files, NameChange, Output},
};

const NAME: &str = "simple";
const PREFIX: &str = "py";

pub(super) struct Simple;

impl Output for Simple {
    fn name(&self) -> &'static str {
        NAME
    }

    fn recipe(&self, _: &Generation) -> Option<String> {
        Some("1".into())
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let names = changed(change, PREFIX)?.into_par_iter();
        let turns: Vec<_> = names.map(|name| update_project(change, &name, files)).collect::<Result<_, _>>()?;
        let turns: Vec<_> = turns.into_iter().flatten().collect();
        if turns.is_empty() { Ok(()) } else { update_list(&turns, files) }
    }
}

/// A project's entry into the list of projects, or its exit.
enum Turn<'a> {
    Comes(&'a str),
    Goes(&'a str),
}

fn update_project<'a>(
    change: &Change<'_>,
    name: &NameChange<'a>,
    files: &Files<'_>,
) -> Result<Option<Turn<'a>>, IndexError> {
    let (before, after) = (releases(change.after, &name.before)?, releases(change.after, &name.after)?);
    let had: HashSet<_> = before.iter().filter_map(metadata_file).collect();
    for record in after.iter().filter(|record| metadata_file(record).is_some_and(|file| !had.contains(&file))) {
        let details = change.after.texts(record)?.details;
        let missing = || IndexError::output(NAME, format!("the catalog lacks the METADATA of {}", record.location));
        let text = details["metadata"].as_str().ok_or_else(missing)?;
        files.put(path(format!("{}.metadata", record.location))?, text.as_bytes())?;
    }
    let kept: HashSet<_> = after.iter().filter_map(metadata_file).map(|(wheel, _)| wheel).collect();
    for (wheel, _) in had.iter().filter(|(wheel, _)| !kept.contains(wheel)) {
        files.remove(&path(format!("{wheel}.metadata"))?)?;
    }

    // A release's `Name` is its project's normal name.
    let project = &name.key[PREFIX.len() + 1..];
    let page = path(format!("{NAME}/{project}/index.html"))?;
    if after.is_empty() {
        files.remove(&page)?;
        return Ok(Some(Turn::Goes(project)));
    }
    files.put(page, document(project, after.iter().map(link)).as_bytes())?;
    Ok(before.is_empty().then_some(Turn::Comes(project)))
}

fn update_list(turns: &[Turn<'_>], files: &Files<'_>) -> Result<(), IndexError> {
    let page = path(format!("{NAME}/index.html"))?;
    let previous = files.previous(&page)?.unwrap_or_default();
    let previous = String::from_utf8_lossy(&previous);
    let mut projects: BTreeSet<_> =
        previous.lines().filter_map(|line| Some(line.strip_prefix("<a href=\"")?.split_once('/')?.0)).collect();
    for turn in turns {
        match *turn {
            Turn::Comes(project) => projects.insert(project),
            Turn::Goes(project) => projects.remove(project),
        };
    }
    if projects.is_empty() {
        return files.remove(&page);
    }
    let links = projects.iter().map(|project| format!("<a href=\"{project}/\">{project}</a>"));
    files.put(page, document("Python projects", links).as_bytes())
}

/// The place of a wheel whose metadata is served, and that metadata's hash.
fn metadata_file(record: &Record) -> Option<(&str, &str)> {
    Some((record.location.as_str(), record.metadata.get("Metadata-SHA256")?.as_str()?))
}

fn link(record: &Record) -> String {
    // Of all that a release's path may hold, only these two are not safe in an address.
    let address = record.location.as_str().replace('+', "%2B").replace('!', "%21");
    let metadata = metadata_file(record).map(|(_, hash)| format!("sha256={hash}"));
    let attributes = [
        ("data-requires-python", record.metadata.get("Requires-Python").and_then(|value| value.as_str())),
        ("data-yanked", record.yanked.as_deref()),
        ("data-core-metadata", metadata.as_deref()),
        // The name that clients knew before PEP 714.
        ("data-dist-info-metadata", metadata.as_deref()),
    ];
    let mut link = format!("<a href=\"../../{}#sha256={}\"", escape(&address), record.sha256);
    for (key, value) in attributes {
        link.extend(value.map(|value| format!(" {key}=\"{}\"", escape(value))));
    }
    link + ">" + &escape(record.location.file_name()) + "</a>"
}

fn document(title: &str, links: impl Iterator<Item = String>) -> String {
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"pypi:repository-version\" content=\"1.0\">\n<title>{title}</title>\n</head>\n<body>\n"
    );
    page.extend(links.map(|link| link + "<br>\n"));
    page + "</body>\n</html>\n"
}

/// Gives ASCII alone, since a static server may name no encoding.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            ' '..='~' => escaped.push(c),
            _ if c.is_control() => escaped.push(' '),
            _ => _ = write!(escaped, "&#{};", u32::from(c)),
        }
    }
    escaped
}

fn path(path: String) -> Result<RelativePath, IndexError> {
    RelativePath::new(path).map_err(|cause| IndexError::output(NAME, cause))
}
