//! `PKG-INFO` and a wheel's `METADATA`: mail headers, then a description.

use jibyard_text::MetaError;

use super::{
    REQUIRES_DIST, REQUIRES_PYTHON,
    project::{Link, Project, people},
    requirement::for_extra,
};
use crate::Files;

pub(super) struct Headers {
    fields: Vec<(String, String)>,
    body: String,
}

impl Headers {
    pub(super) fn read(files: &dyn Files, path: &str) -> Result<Option<Self>, MetaError> {
        let Some(text) = files.text(path)? else { return Ok(None) };
        let mut lines = text.lines().enumerate().skip_while(|(_, line)| line.is_empty());

        let mut fields: Vec<(String, String)> = Vec::new();
        for (index, line) in lines.by_ref().take_while(|(_, line)| !line.is_empty()) {
            match (fields.last_mut(), line.split_once(':')) {
                (Some((_, value)), _) if line.starts_with([' ', '\t']) => value.extend(["\n", line.trim()]),
                (_, Some((key, value))) => fields.push((key.trim().into(), value.trim().into())),
                (None, None) => return Err(files.error(path, Some(index + 1), "expected `Key: value`")),
                // Old tools left the later lines of a value unindented.
                (Some((_, value)), None) => value.extend(["\n", line.trim()]),
            }
        }

        let body = lines.flat_map(|(_, line)| [line, "\n"]).collect();
        Ok(Some(Self { fields, body }))
    }

    pub(super) fn all(&self, key: &str) -> impl Iterator<Item = &str> {
        let fields = self.fields.iter().filter(move |(own, _)| own.eq_ignore_ascii_case(key));
        fields.map(|(_, value)| value.trim()).filter(|value| is_given(value))
    }

    pub(super) fn first(&self, key: &str) -> Option<&str> {
        self.all(key).next()
    }

    fn text(&self, key: &str) -> Option<String> {
        self.first(key).map(str::to_owned)
    }

    fn links(&self) -> Vec<Link> {
        let mut links: Vec<_> = self.all("Home-page").map(|address| Link::new("homepage", address)).collect();
        for (label, address) in self.all("Project-URL").filter_map(|value| value.split_once(',')) {
            links.push(Link::new(label, address));
        }
        links
    }

    fn keywords(&self) -> Vec<String> {
        let keywords = self.first("Keywords").unwrap_or_default();
        let separator = if keywords.contains(',') { ',' } else { ' ' };
        keywords.split(separator).map(str::to_owned).collect()
    }

    fn readme(&self) -> Option<(&'static str, String)> {
        let is_markdown = self.first("Description-Content-Type").is_some_and(|it| it.starts_with("text/markdown"));
        let file_name = if is_markdown { "README.md" } else { "README" };
        is_given(self.body.trim()).then(|| (file_name, self.body.clone()))
    }
}

/// Old tools wrote `UNKNOWN` for all that they were not told.
fn is_given(value: &str) -> bool {
    !matches!(value, "" | "UNKNOWN")
}

/// The project that the file at `path` describes, if there is such a file.
pub(super) fn read(files: &dyn Files, path: &str) -> Result<Option<Project>, MetaError> {
    let Some(headers) = Headers::read(files, path)? else { return Ok(None) };

    let mut requirements: Vec<_> = headers.all(REQUIRES_DIST).map(str::to_owned).collect();
    let is_of_wheel = path.contains('/');
    if requirements.is_empty() && !is_of_wheel {
        requirements = egg_requirements(files)?;
    }

    Ok(Some(Project {
        name: headers.text("Name"),
        version: headers.text("Version"),
        summary: headers.text("Summary"),
        license: headers.text("License-Expression").or_else(|| headers.text("License")),
        requires_python: headers.text(REQUIRES_PYTHON),
        authors: people(headers.first("Author"), headers.first("Author-email")),
        links: headers.links(),
        keywords: headers.keywords(),
        classifiers: headers.all("Classifier").map(str::to_owned).collect(),
        requirements,
        readme: headers.readme(),
    }))
}

/// Whether `path` is where older setuptools lists an sdist's requirements, in place of `PKG-INFO`.
pub(super) fn is_egg_requirements(path: &str) -> bool {
    let path = path.strip_prefix("src/").unwrap_or(path);
    path.strip_suffix(".egg-info/requires.txt").is_some_and(|project| !project.contains('/'))
}

/// Its sections are called `[extra]`, `[extra:marker]` or `[:marker]`.
fn egg_requirements(files: &dyn Files) -> Result<Vec<String>, MetaError> {
    let Some(path) = files.paths().into_iter().find(|path| is_egg_requirements(path)) else { return Ok(Vec::new()) };
    let text = files.text(&path)?.unwrap_or_default();

    let mut requirements = Vec::new();
    let mut section = "";
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(title) = line.strip_prefix('[').and_then(|line| line.strip_suffix(']')) {
            section = title;
            continue;
        }
        let (extra, marker) = section.split_once(':').unwrap_or((section, ""));
        let requirement = if marker.is_empty() { line.to_owned() } else { format!("{line} ; {marker}") };
        requirements.push(if extra.is_empty() { requirement } else { for_extra(&requirement, extra) });
    }
    Ok(requirements)
}
