//! The modules of a distribution: those under `provides`, else those that its files declare.
//!
//! A module's *home* is the file that `use` loads for it, once the distribution is installed. A package that is declared
//! anywhere else is *inner*. It may be the distribution's own helper, or another's module that is bundled or reopened.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_text::{MetaError, decode_text, quote};
use serde_json::Value;

use super::{
    BUILD_SCRIPTS,
    document::{is_true, text, texts},
    version::leading_version,
};
use crate::{
    Files,
    code::{Declared, Language},
};

/// Top folders that hold tests, examples, build products and other people's code.
const NOT_INSTALLED: [&str; 11] =
    ["t", "xt", "inc", "local", "perl5", "fatlib", "blib", "_build", "eg", "example", "examples"];

/// The modules that a distribution offers.
#[derive(Default)]
pub(super) struct Modules {
    /// Each with its version as written, if it has a valid one.
    pub(super) versions: BTreeMap<String, Option<String>>,
    /// Those that have no home in it.
    pub(super) inner: BTreeSet<String>,
}

/// Whether the file at `path` may be a module, or a script that writes one.
pub(super) fn may_declare(path: &str) -> bool {
    let is_code = path.ends_with(".pm") || path.ends_with(".PL");
    is_code && !path.split_once('/').is_some_and(|(top, _)| NOT_INSTALLED.contains(&top))
}

fn is_module(name: &str) -> bool {
    let is_part =
        |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    name.split("::").all(is_part)
}

pub(super) fn find(files: &dyn Files, document: &Value, warnings: &mut Vec<String>) -> Result<Modules, MetaError> {
    let survey = Survey {
        files,
        paths: files.paths().into_iter().collect(),
        hidden: NoIndex::of(document),
        main: text(&document["name"]).unwrap_or_default().replace('-', "::"),
        version: text(&document["version"]),
    };

    let mut modules = match document["provides"].as_object().filter(|provides| !provides.is_empty()) {
        Some(provides) => survey.listed(provides)?,
        None => survey.scanned(warnings)?,
    };
    for version in modules.versions.values_mut() {
        *version = version.as_deref().and_then(leading_version).map(str::to_owned);
    }
    Ok(modules)
}

/// One `package` statement.
struct Declaration<'a> {
    module: String,
    version: Option<String>,
    path: &'a str,
}

/// A distribution whose modules are sought.
struct Survey<'a> {
    files: &'a dyn Files,
    paths: BTreeSet<String>,
    hidden: NoIndex,
    /// The module that the distribution is named after.
    main: String,
    /// The distribution's.
    version: Option<String>,
}

impl Survey<'_> {
    fn listed(&self, provides: &serde_json::Map<String, Value>) -> Result<Modules, MetaError> {
        let mut modules = Modules::default();
        // Many packages may be in one file, which is scanned once.
        let mut unversioned = BTreeMap::<String, BTreeSet<&str>>::new();

        for (module, entry) in provides {
            let path = text(&entry["file"]).map(|path| path.trim_start_matches("./").to_owned());
            let is_hidden =
                is_true(&entry["x_private"]) || path.as_ref().is_some_and(|path| self.hidden.has_file(path));
            if is_hidden || !self.is_shown(module) {
                continue;
            }

            if path.as_ref().is_some_and(|path| !self.is_home(module, path)) {
                modules.inner.insert(module.clone());
            }
            let version = text(&entry["version"]);
            if version.is_none() {
                let path = path.unwrap_or_else(|| format!("lib/{}.pm", module.replace("::", "/")));
                unversioned.entry(path).or_default().insert(module);
            }
            modules.versions.insert(module.clone(), version);
        }

        // A client goes by the version in the file. With none, an older release would keep the module in the index.
        for (path, wanted) in unversioned.iter().filter(|(path, _)| may_declare(path) && self.paths.contains(*path)) {
            for found in self.declarations(path)?.into_iter().filter(|found| wanted.contains(&*found.module)) {
                modules.versions.insert(found.module, found.version);
            }
        }
        Ok(modules)
    }

    fn scanned(&self, warnings: &mut Vec<String>) -> Result<Modules, MetaError> {
        let mut declarations = Vec::new();
        for path in self.paths.iter().filter(|path| may_declare(path) && !self.hidden.has_file(path)) {
            declarations.extend(self.declarations(path)?);
        }
        declarations.retain(|found| self.is_shown(&found.module));

        // If nothing lies where we expect it, the build script has a layout of its own.
        let is_usual = declarations.iter().any(|found| self.is_home(&found.module, found.path));
        let (homes, others): (Vec<_>, Vec<_>) = declarations.into_iter().partition(|found| {
            if is_usual { self.is_home(&found.module, found.path) } else { is_named_after(found.path, &found.module) }
        });

        let mut modules = Modules::default();
        for home in &homes {
            let known = modules.versions.entry(home.module.clone()).or_default();
            *known = home.version.clone().or(known.take());
            if !is_usual {
                // That is only a guess, so it gives way to a distribution that surely has the module.
                modules.inner.insert(home.module.clone());
            }
        }

        let namespaces: BTreeSet<&str> = homes.iter().map(|home| &*home.module).chain([&*self.main]).collect();

        let mut foreign = BTreeSet::new();
        for Declaration { module, version, .. } in others {
            let mut parents = module.match_indices("::").map(|(end, _)| &module[..end]);
            let is_own = module == self.main || parents.any(|parent| namespaces.contains(parent));
            if let Some(known) = modules.versions.get_mut(&module) {
                *known = known.take().or(version);
            } else if Language::Perl.is_core(&module) {
                // The file only adds to one of Perl's own packages.
            } else if is_own {
                modules.inner.insert(module.clone());
                modules.versions.insert(module, version);
            } else {
                foreign.insert(module);
            }
        }

        foreign.retain(|module| !modules.versions.contains_key(module));
        if !foreign.is_empty() {
            warnings.push(format!(
                "it seems only to bundle or reopen {}, so that is not among its modules\n\
                 hint: list its own modules under `provides`, or the others under `no_index`",
                some_of(&Vec::from_iter(foreign))
            ));
        }
        Ok(modules)
    }

    fn is_shown(&self, module: &str) -> bool {
        is_module(module) && !self.hidden.has_package(module)
    }

    fn declarations<'p>(&self, path: &'p str) -> Result<Vec<Declaration<'p>>, MetaError> {
        if BUILD_SCRIPTS.contains(&path.rsplit('/').next().unwrap_or(path)) {
            return Ok(Vec::new());
        }

        let code = read_code(self.files, path)?;
        let is_generator = path.ends_with(".PL");
        let declared = if is_generator { self.generated(path, &code) } else { Language::Perl.scan(&code).declared };

        let mut declarations = Vec::new();
        for Declared { name, version, .. } in declared.into_iter().filter(|declared| !declared.is_private) {
            // The build computed the distribution's version from this very variable.
            let is_computed = name == self.main && self.is_home(&name, path) && code.contains("VERSION");
            let version = version.or_else(|| self.version.clone().filter(|_| is_computed));
            declarations.push(Declaration { module: name, version, path });
        }
        Ok(declarations)
    }

    /// The module that the script at `path` writes. Its code is data to the script, so a scan of that would pass it over.
    fn generated(&self, path: &str, script: &str) -> Vec<Declared> {
        let code = script.replace("\\$", "$").replace("\\n", "\n");

        for (start, keyword) in code.match_indices("package ") {
            let rest = code[start + keyword.len()..].trim_start_matches(' ');
            let name = rest.split([';', '{', ' ', '\n']).next().unwrap_or_default();
            if is_module(name) && self.is_home(name, path) && !code[..start].ends_with(char::is_alphanumeric) {
                let declared = Language::Perl.scan(&code[start..]).declared.into_iter().find(|it| it.name == name);
                return vec![declared.unwrap_or_else(|| unversioned(name))];
            }
        }

        // The code comes from elsewhere, so only the script's own name tells.
        let Some(stem) = generated_stem(path) else { return Vec::new() };
        match stem.strip_prefix("lib/") {
            Some(below) => vec![unversioned(&below.replace('/', "::"))],
            None if is_named_after(path, &self.main) => vec![unversioned(&self.main)],
            None => Vec::new(),
        }
    }

    /// Whether the usual build tools install the file at `path`, or what it writes, as `module`.
    fn is_home(&self, module: &str, path: &str) -> bool {
        let is_own = is_within(module, &self.main);
        if path.ends_with(".PL") && generated_stem(path).is_none() {
            // Only the build script knows which file this writes.
            return is_own || is_named_after(path, module);
        }

        let wanted = module.replace("::", "/");
        let stem = self.within_build(stem(path));
        match stem.strip_prefix("lib/") {
            Some(below) => below == wanted,
            // MakeMaker installs what lies at the top beside the main module.
            None => format!("/{wanted}").ends_with(&format!("/{stem}")) || (is_own && is_named_after(path, module)),
        }
    }

    /// `path` from the innermost folder that MakeMaker builds by itself, as it does each that has a `Makefile.PL`.
    fn within_build<'p>(&self, path: &'p str) -> &'p str {
        let mut start = 0;
        for (slash, _) in path.match_indices('/') {
            if !self.paths.contains(&format!("{}/Makefile.PL", &path[..slash])) {
                break;
            }
            start = slash + 1;
        }
        &path[start..]
    }
}

/// A file of code, whose bytes need not be text in any encoding.
pub(super) fn read_code(files: &dyn Files, path: &str) -> Result<String, MetaError> {
    let bytes = files.read(path).map_err(|cause| files.error(path, None, cause))?.unwrap_or_default();
    Ok(decode_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes)).into_owned())
}

fn unversioned(module: &str) -> Declared {
    Declared { name: module.to_owned(), version: None, is_private: false }
}

fn generated_stem(path: &str) -> Option<&str> {
    path.strip_suffix(".pm.PL").or_else(|| path.strip_suffix("_pm.PL"))
}

fn stem(path: &str) -> &str {
    generated_stem(path).unwrap_or_else(|| path.rsplit_once('.').map_or(path, |(stem, _)| stem))
}

fn is_named_after(path: &str, module: &str) -> bool {
    stem(path).rsplit('/').next() == module.rsplit("::").next()
}

fn is_within(module: &str, namespace: &str) -> bool {
    module.strip_prefix(namespace).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// The first few `modules`, for a message.
pub(super) fn some_of(modules: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 5;
    let shown: Vec<String> = modules.iter().take(SHOWN).map(|module| quote(module.as_ref())).collect();
    match modules.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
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
        Self {
            files: under("file"),
            folders: ending_in("/", &[under("directory"), under("dir")].concat()),
            packages: under("package"),
            namespaces: ending_in("::", &under("namespace")),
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

fn ending_in(end: &str, items: &[String]) -> Vec<String> {
    items.iter().map(|item| [item.trim_start_matches("./").trim_end_matches(end), end].concat()).collect()
}
