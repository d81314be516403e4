//! `PKG-INFO` and a wheel's `METADATA`: mail headers, then a description.

use super::project::{Project, Requirement, person};
use crate::{MetaError, native::Files};

pub(super) struct Headers {
    fields: Vec<(String, String)>,
    body: String,
}

impl Headers {
    pub(super) fn read(files: &dyn Files, path: &str) -> Result<Option<Self>, MetaError> {
        let Some(text) = files.text(path)? else { return Ok(None) };
        let mut headers: Vec<(String, String)> = Vec::new();
        let mut lines = text.lines().enumerate().skip_while(|(_, line)| line.is_empty());
        for (index, line) in lines.by_ref().take_while(|(_, line)| !line.is_empty()) {
            match (headers.last_mut(), line.split_once(':')) {
                (Some((_, value)), _) if line.starts_with([' ', '\t']) => value.extend(["\n", line.trim()]),
                (_, Some((key, value))) => headers.push((key.trim().into(), value.trim().into())),
                (None, None) => return Err(files.error(path, Some(index + 1), "expected `Key: value`")),
                // Old tools left the later lines of a value unindented.
                (Some((_, value)), None) => value.extend(["\n", line.trim()]),
            }
        }
        Ok(Some(Self { fields: headers, body: lines.flat_map(|(_, line)| [line, "\n"]).collect() }))
    }

    pub(super) fn all(&self, key: &str) -> impl Iterator<Item = &str> {
        let values =
            self.fields.iter().filter(move |(own, _)| own.eq_ignore_ascii_case(key)).map(|(_, value)| value.trim());
        values.filter(|value| !matches!(*value, "" | "UNKNOWN"))
    }

    pub(super) fn first(&self, key: &str) -> Option<&str> {
        self.all(key).next()
    }
}

/// The project that the file at `path` describes, if there is such a file.
pub(super) fn read(files: &dyn Files, path: &str) -> Result<Option<Project>, MetaError> {
    let Some(headers) = Headers::read(files, path)? else { return Ok(None) };
    let text = |key| headers.first(key).map(str::to_owned);
    let labelled = headers.all("Project-URL").filter_map(|url| Some(url.split_once(',')?.1));
    let keywords = headers.first("Keywords").unwrap_or_default();
    let mut requirements: Vec<_> = headers.all("Requires-Dist").map(Requirement::parse).collect();
    if requirements.is_empty() && !path.contains('/') {
        requirements = egg_requirements(files)?;
    }
    let is_markdown = headers.first("Description-Content-Type").is_some_and(|it| it.starts_with("text/markdown"));
    let has_body = !matches!(headers.body.trim(), "" | "UNKNOWN");
    Ok(Some(Project {
        readme: has_body.then(|| (if is_markdown { "README.md" } else { "README" }, headers.body.clone())),
        name: text("Name"),
        version: text("Version"),
        summary: text("Summary"),
        license: text("License-Expression").or_else(|| text("License")),
        requires_python: text("Requires-Python"),
        authors: Vec::from_iter(person(headers.first("Author"), headers.first("Author-email"))),
        urls: headers.all("Home-page").chain(labelled).map(str::to_owned).collect(),
        keywords: keywords.split(if keywords.contains(',') { ',' } else { ' ' }).map(str::to_owned).collect(),
        classifiers: headers.all("Classifier").map(str::to_owned).collect(),
        requirements,
    }))
}

/// Whether `path` is where older setuptools lists an sdist's requirements, in place of `PKG-INFO`.
pub(super) fn is_egg_requirements(path: &str) -> bool {
    path.strip_prefix("src/").unwrap_or(path).strip_suffix(".egg-info/requires.txt").is_some_and(|it| !it.contains('/'))
}

/// Its sections are called `[extra]`, `[extra:marker]` or `[:marker]`.
fn egg_requirements(files: &dyn Files) -> Result<Vec<Requirement>, MetaError> {
    let Some(path) = files.paths().into_iter().find(|path| is_egg_requirements(path)) else { return Ok(Vec::new()) };
    let text = files.text(&path)?.unwrap_or_default();
    let (mut requirements, mut extra, mut marker) = (Vec::new(), "", "");
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(section) = line.strip_prefix('[').and_then(|line| line.strip_suffix(']')) {
            (extra, marker) = section.split_once(':').unwrap_or((section, ""));
            continue;
        }
        let requirement = Requirement::parse(&[line, if marker.is_empty() { "" } else { " ; " }, marker].concat());
        requirements.push(if extra.is_empty() { requirement } else { requirement.for_extra(extra) });
    }
    Ok(requirements)
}
