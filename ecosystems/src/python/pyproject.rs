//! `pyproject.toml`: its `[project]` table (PEP 621 and 639), and Poetry's own.

use jibyard_text::MetaError;
use serde_json::Value;

use super::{
    PKG_INFO, PYPROJECT, core_metadata,
    project::{Link, Project, people},
    requirement::for_extra,
};
use crate::{Description, Files, Person};

/// False only for good TOML that holds nothing but tools' settings.
pub(super) fn describes_package(text: &str) -> bool {
    let Ok(root) = toml::from_str::<Value>(text) else { return true };
    let poetry = &root["tool"]["poetry"];
    !root["project"].is_null() || (!poetry["name"].is_null() && poetry["package-mode"] != false)
}

pub(super) fn read(files: &dyn Files) -> Result<Description, MetaError> {
    let refuse = |cause: String| files.error(PYPROJECT, None, cause);
    let root = files.toml(PYPROJECT)?.ok_or_else(|| refuse("there is no such file".into()))?;
    let tables = Tables {
        standard: Table { value: &root["project"], name: "project" },
        poetry: Table { value: &root["tool"]["poetry"], name: "tool.poetry" },
    };
    if tables.standard.value.is_null() && tables.poetry.value.is_null() {
        return Err(refuse("it has neither a `[project]` nor a `[tool.poetry]` table".into()));
    }
    let mut project = tables.project().map_err(refuse)?;

    let dynamic = tables.standard.list("dynamic").map_err(refuse)?;
    let is_dynamic = |key: &str| dynamic.iter().any(|one| one == key);
    let lacks_requirements = is_dynamic("dependencies") && !tables.poetry.has("dependencies");

    // An unpacked sdist has what its build worked out.
    let built = if dynamic.is_empty() { None } else { core_metadata::read(files, PKG_INFO)? };
    let mut unknown = Vec::new();
    if let Some(built) = built {
        project.version = project.version.or(built.version);
        project.summary = project.summary.or(built.summary);
        if lacks_requirements {
            project.requirements = built.requirements;
        }
    } else {
        if lacks_requirements {
            unknown.push("Depends");
        }
        if is_dynamic("description") && project.summary.is_none() {
            unknown.push("Description");
        }
    }

    let mut description = project.describe(PYPROJECT);
    if is_dynamic("version") && description.version.is_err() {
        description.version = Err("its `version` is dynamic: only running code could give it".into());
    }
    description.dynamic = unknown;
    Ok(description)
}

/// The two places that may describe the project.
#[derive(Clone, Copy)]
struct Tables<'a> {
    standard: Table<'a>,
    poetry: Table<'a>,
}

impl<'a> Tables<'a> {
    /// Where both have a key, the standard one counts.
    fn holder(self, key: &str) -> Table<'a> {
        if self.standard.has(key) { self.standard } else { self.poetry }
    }

    fn text(self, key: &str) -> Result<Option<String>, String> {
        self.holder(key).text(key)
    }

    fn list(self, key: &str) -> Result<Vec<String>, String> {
        self.holder(key).list(key)
    }

    fn project(self) -> Result<Project, String> {
        let poetry_python = self.poetry.value["dependencies"]["python"].as_str().map(str::to_owned);
        Ok(Project {
            links: self.links()?,
            requirements: self.requirements()?,
            name: self.text("name")?,
            version: self.text("version")?,
            summary: self.text("description")?,
            license: self.license()?,
            requires_python: self.standard.text("requires-python")?.or(poetry_python),
            authors: self.authors()?,
            keywords: self.list("keywords")?,
            classifiers: self.list("classifiers")?,
            readme: None,
        })
    }

    fn license(self) -> Result<Option<String>, String> {
        match &self.standard.value["license"] {
            value @ Value::Object(_) => Table { value, name: "project.license" }.text("text"),
            _ => self.text("license"),
        }
    }

    fn authors(self) -> Result<Vec<Person>, String> {
        let mut authors = Vec::new();
        for author in self.holder("authors").items("authors")? {
            let name = author.as_str().or(author["name"].as_str());
            authors.extend(people(name, author["email"].as_str()));
        }
        Ok(authors)
    }

    fn links(self) -> Result<Vec<Link>, String> {
        let mut links = Vec::new();
        for label in ["homepage", "repository", "documentation"] {
            links.extend(self.poetry.value[label].as_str().map(|address| Link::new(label, address)));
        }
        for (label, address) in self.holder("urls").entries("urls")? {
            links.extend(address.as_str().map(|address| Link::new(label, address)));
        }
        Ok(links)
    }

    fn requirements(self) -> Result<Vec<String>, String> {
        let mut requirements = self.standard.list("dependencies")?;
        if !self.standard.has("dependencies") {
            for (name, value) in self.poetry.entries("dependencies")?.filter(|(name, _)| *name != "python") {
                let choices = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
                requirements.extend(choices.iter().map(|choice| format!("{name} = {choice}")));
            }
        }

        let extras =
            Table { value: &self.standard.value["optional-dependencies"], name: "project.optional-dependencies" };
        for (extra, _) in self.standard.entries("optional-dependencies")? {
            requirements.extend(extras.list(extra)?.iter().map(|requirement| for_extra(requirement, extra)));
        }
        Ok(requirements)
    }
}

/// A table, which may be absent.
#[derive(Clone, Copy)]
struct Table<'a> {
    value: &'a Value,
    name: &'a str,
}

impl<'a> Table<'a> {
    fn has(self, key: &str) -> bool {
        !self.value[key].is_null()
    }

    fn wrong(self, key: &str, expected: &str) -> String {
        format!("`{}.{}` must be {expected}", self.name, key.escape_debug())
    }

    fn text(self, key: &str) -> Result<Option<String>, String> {
        match &self.value[key] {
            Value::Null => Ok(None),
            Value::String(text) => Ok(Some(text.clone())),
            _ => Err(self.wrong(key, "text, in quotes")),
        }
    }

    fn items(self, key: &str) -> Result<&'a [Value], String> {
        match &self.value[key] {
            Value::Null => Ok(&[]),
            Value::Array(items) => Ok(items),
            _ => Err(self.wrong(key, "a list")),
        }
    }

    fn list(self, key: &str) -> Result<Vec<String>, String> {
        let texts = self.items(key)?.iter().map(|item| item.as_str().map(str::to_owned));
        texts.collect::<Option<_>>().ok_or_else(|| self.wrong(key, "a list of texts"))
    }

    fn entries(self, key: &str) -> Result<impl Iterator<Item = (&'a String, &'a Value)> + use<'a>, String> {
        match &self.value[key] {
            value @ (Value::Null | Value::Object(_)) => Ok(value.as_object().into_iter().flatten()),
            _ => Err(self.wrong(key, "a table")),
        }
    }
}
