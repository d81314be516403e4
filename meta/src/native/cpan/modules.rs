//! The modules of a distribution: those under `provides`, else those that its files declare.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{
    document::{is_true, text, texts},
    version,
};
use crate::{MetaError, code::Language, native::Files};

/// Top folders that hold tests, examples, build products and other people's code.
const NOT_INSTALLED: [&str; 11] =
    ["t", "xt", "inc", "local", "perl5", "fatlib", "blib", "_build", "eg", "example", "examples"];

/// Each module with its version as written, if it has a valid one.
pub(super) type Modules = BTreeMap<String, Option<String>>;

pub(super) fn is_library(path: &str) -> bool {
    path.ends_with(".pm") && !path.split_once('/').is_some_and(|(top, _)| NOT_INSTALLED.contains(&top))
}

pub(super) fn is_module(name: &str) -> bool {
    let is_part =
        |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    name.split("::").all(is_part)
}

pub(super) fn find(files: &dyn Files, document: &Value) -> Result<Modules, MetaError> {
    let hidden = NoIndex::of(document);
    let mut modules = match document["provides"].as_object().filter(|provides| !provides.is_empty()) {
        Some(provides) => {
            let is_shown = |entry: &Value| {
                !is_true(&entry["x_private"]) && !text(&entry["file"]).is_some_and(|file| hidden.has_file(&file))
            };
            let shown = provides.iter().filter(|(_, entry)| is_shown(entry));
            shown.map(|(name, entry)| (name.clone(), text(&entry["version"]))).collect()
        }
        None => scan(files, document, &hidden)?,
    };
    modules.retain(|name, _| is_module(name) && !hidden.has_package(name));
    modules.values_mut().for_each(|stated| _ = stated.take_if(|stated| version::of_module(stated).is_err()));
    Ok(modules)
}

fn scan(files: &dyn Files, document: &Value, hidden: &NoIndex) -> Result<Modules, MetaError> {
    let main = text(&document["name"]).unwrap_or_default().replace('-', "::");
    let mut modules = Modules::new();
    let mut paths = files.paths();
    paths.sort();
    for path in paths.iter().filter(|path| is_library(path) && !hidden.has_file(path)) {
        // A library's bytes need not be text in any encoding.
        let bytes = files.read(path).map_err(|cause| files.error(path, None, cause))?.unwrap_or_default();
        let code = crate::decode_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes));
        let stem = path.trim_end_matches(".pm").rsplit('/').next();
        for declared in Language::Perl.scan(&code).declared.into_iter().filter(|declared| !declared.is_private) {
            let is_home = declared.name.rsplit("::").next() == stem;
            // Elsewhere, a file only adds to one of Perl's own packages.
            if !is_home && Language::Perl.is_core(&declared.name) {
                continue;
            }
            // The build computed the distribution's version from this very variable.
            let is_computed = is_home && declared.name == main && code.contains("VERSION");
            let version = declared.version.or_else(|| text(&document["version"]).filter(|_| is_computed));
            let known = modules.entry(declared.name).or_default();
            if version.is_some() && (is_home || known.is_none()) {
                *known = version;
            }
        }
    }
    Ok(modules)
}

/// What the author keeps out of indexes.
struct NoIndex {
    files: Vec<String>,
    folders: Vec<String>,
    packages: Vec<String>,
    namespaces: Vec<String>,
}

impl NoIndex {
    fn of(document: &Value) -> Self {
        // `private` and `dir` are the older spellings.
        let under = |key: &str| ["no_index", "private"].map(|section| texts(&document[section][key])).concat();
        let ending = |items: Vec<String>, end: &str| {
            items.iter().map(|item| [item.trim_start_matches("./").trim_end_matches(end), end].concat()).collect()
        };
        Self {
            files: under("file"),
            folders: ending([under("directory"), under("dir")].concat(), "/"),
            packages: under("package"),
            namespaces: ending(under("namespace"), "::"),
        }
    }

    fn has_file(&self, path: &str) -> bool {
        self.files.iter().any(|file| file.trim_start_matches("./") == path)
            || self.folders.iter().any(|folder| path.starts_with(folder))
    }

    fn has_package(&self, name: &str) -> bool {
        self.packages.iter().any(|package| package == name)
            || self.namespaces.iter().any(|namespace| name.starts_with(namespace))
    }
}
