//! `pyproject.toml`: its `[project]` table (PEP 621 and 639), and Poetry's own.

use serde_json::Value;

use super::{
    PKG_INFO, core_metadata,
    project::{Project, Requirement, person},
    specifier::Allowed,
};
use crate::{
    MetaError,
    native::{Draft, Files},
};

/// False only for good TOML that holds nothing but tools' settings.
pub(super) fn describes_package(text: &str) -> bool {
    toml::from_str::<Value>(text).map_or(true, |root| {
        let poetry = &root["tool"]["poetry"];
        !root["project"].is_null() || (!poetry["name"].is_null() && poetry["package-mode"] != false)
    })
}

pub(super) fn read(files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
    let root = files.toml(manifest)?.ok_or_else(|| files.error(manifest, None, "there is no such file"))?;
    let refuse = |cause: String| files.error(manifest, None, cause);
    let (standard, poetry) = (Table(&root["project"], "project"), Table(&root["tool"]["poetry"], "tool.poetry"));
    if standard.0.is_null() && poetry.0.is_null() {
        return Err(refuse("it has neither a `[project]` nor a `[tool.poetry]` table".into()));
    }
    let mut project = project(standard, poetry).map_err(refuse)?;

    let dynamic = standard.list("dynamic").map_err(refuse)?;
    let is_dynamic = |key: &str| dynamic.iter().any(|one| one == key);
    let mut lacks_requirements = is_dynamic("dependencies") && poetry.0["dependencies"].is_null();
    let mut lacks_summary = is_dynamic("description") && project.summary.is_none();
    // An unpacked sdist has what its build worked out.
    if let Some(built) = if dynamic.is_empty() { None } else { core_metadata::read(files, PKG_INFO)? } {
        project.version = project.version.or(built.version);
        project.summary = project.summary.or(built.summary);
        if lacks_requirements {
            project.requirements = built.requirements;
        }
        (lacks_requirements, lacks_summary) = (false, false);
    }
    let lacks_version = is_dynamic("version") && project.version.is_none();
    let mut draft = project.into_draft(manifest);
    if lacks_version {
        draft.version = Err("its `version` is dynamic: only running code could give it".into());
    }
    draft
        .dynamic
        .extend(lacks_requirements.then_some("Depends").into_iter().chain(lacks_summary.then_some("Description")));
    Ok(draft)
}

/// A table, which may be absent, and its name.
#[derive(Clone, Copy)]
struct Table<'a>(&'a Value, &'a str);

impl<'a> Table<'a> {
    fn wrong(self, key: &str, expected: &str) -> String {
        format!("`{}.{}` must be {expected}", self.1, key.escape_debug())
    }

    fn text(self, key: &str) -> Result<Option<String>, String> {
        match &self.0[key] {
            Value::Null => Ok(None),
            Value::String(text) => Ok(Some(text.clone())),
            _ => Err(self.wrong(key, "text, in quotes")),
        }
    }

    fn items(self, key: &str) -> Result<&'a [Value], String> {
        match &self.0[key] {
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
        match &self.0[key] {
            value @ (Value::Null | Value::Object(_)) => Ok(value.as_object().into_iter().flatten()),
            _ => Err(self.wrong(key, "a table")),
        }
    }
}

/// Where both tables have a key, the standard one counts.
fn project(standard: Table<'_>, poetry: Table<'_>) -> Result<Project, String> {
    let holder = |key: &str| if standard.0[key].is_null() { poetry } else { standard };
    let (text, list) = (|key| holder(key).text(key), |key| holder(key).list(key));
    let author = |one: &Value| one.as_str().map(str::to_owned).or(person(one["name"].as_str(), one["email"].as_str()));
    let links = ["homepage", "repository", "documentation"].map(|key| &poetry.0[key]);
    let urls = links.into_iter().chain(holder("urls").entries("urls")?.map(|(_, url)| url));

    let mut requirements: Vec<_> = standard.list("dependencies")?.iter().map(|one| Requirement::parse(one)).collect();
    if standard.0["dependencies"].is_null() {
        for (name, value) in poetry.entries("dependencies")?.filter(|(name, _)| *name != "python") {
            let choices = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            requirements.extend(choices.iter().map(|choice| poetry_requirement(name, choice)));
        }
    }
    let extras = Table(&standard.0["optional-dependencies"], "project.optional-dependencies");
    for (extra, _) in standard.entries("optional-dependencies")? {
        requirements.extend(extras.list(extra)?.iter().map(|one| Requirement::parse(one).for_extra(extra)));
    }
    Ok(Project {
        name: text("name")?,
        version: text("version")?,
        summary: text("description")?,
        license: match &standard.0["license"] {
            table @ Value::Object(_) => Table(table, "project.license").text("text")?,
            _ => text("license")?,
        },
        requires_python: standard
            .text("requires-python")?
            .or(poetry.0["dependencies"]["python"].as_str().map(Into::into)),
        authors: holder("authors").items("authors")?.iter().filter_map(author).collect(),
        urls: urls.filter_map(Value::as_str).map(str::to_owned).collect(),
        keywords: list("keywords")?,
        classifiers: list("classifiers")?,
        requirements,
        readme: None,
    })
}

fn poetry_requirement(name: &str, value: &Value) -> Requirement {
    let has_condition = ["markers", "python", "platform"].iter().any(|key| !value[key].is_null());
    Requirement {
        text: format!("{name} = {value}"),
        name: name.to_owned(),
        versions: match value.as_str().or(value["version"].as_str()) {
            Some(versions) => Allowed::parse_poetry(versions),
            None => Err("it names no version".into()),
        },
        is_conditional: has_condition || value["optional"] == true,
    }
}
