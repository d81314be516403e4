//! The environment in which code finds the packages that it uses.

use std::{
    collections::{BTreeMap, HashSet},
    env,
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
};

use jibyard_meta::{Dependency, Metadata, variable_prefix};
use jibyard_resolver::Configuration;

use crate::shell_word;

/// Each variable, the folders of a package that belong in it, and the languages that it is for, if not for all.
pub(crate) const SEARCH_PATHS: [(&str, &[&str], &[&str]); 10] = [
    ("PATH", &["bin"], &[]),
    ("MANPATH", &["man", "share/man"], &[]),
    ("CPATH", &["include"], &[]),
    ("PKG_CONFIG_PATH", &["lib/pkgconfig", "share/pkgconfig"], &[]),
    ("CMAKE_PREFIX_PATH", &["lib/cmake", "share/cmake"], &[]),
    ("PERL5LIB", &["lib", "lib/perl5"], &["perl"]),
    ("RAKULIB", &["lib"], &["raku"]),
    ("PYTHONPATH", &["lib"], &["python"]),
    ("NODE_PATH", &["lib", "lib/node_modules"], &["javascript", "typescript"]),
    ("RUBYLIB", &["lib"], &["ruby"]),
];
const MACOS_LOADER_PATH: &str = "DYLD_LIBRARY_PATH";
const LOADER_PATH: &str = if cfg!(target_os = "macos") { MACOS_LOADER_PATH } else { "LD_LIBRARY_PATH" };
/// What a shell searches if `PATH` is not set.
pub(crate) const DEFAULT_PATH: &str = "/usr/local/bin:/usr/bin:/bin";

/// The places of some packages, as environment variables. What is added first is found first.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    places: BTreeMap<String, OsString>,
    paths: BTreeMap<&'static str, Vec<PathBuf>>,
    folders: HashSet<PathBuf>,
}

/// A variable that lists folders, and those to put at its front.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SearchPath<'a> {
    /// Its name.
    pub variable: &'static str,
    /// Never empty.
    pub folders: &'a [PathBuf],
    /// What stands between two folders.
    pub separator: &'static str,
    /// What must follow the folders and a separator if the variable had no value, so that the defaults still apply.
    pub fallback: Option<&'static str>,
}

impl SearchPath<'_> {
    /// The variable's new value: our folders, then the others of `old`.
    pub fn before(&self, old: Option<&OsStr>) -> OsString {
        use std::os::unix::ffi::OsStrExt;
        let ours = self.folders.iter().map(|folder| folder.as_os_str());
        let known: HashSet<_> = ours.clone().collect();
        let old = old.filter(|old| !old.is_empty()).or(self.fallback.map(OsStr::new));
        let old = old.into_iter().flat_map(|old| old.as_bytes().split(|byte| self.separator.as_bytes() == [*byte]));
        let all: Vec<_> = ours.chain(old.map(OsStr::from_bytes).filter(|folder| !known.contains(folder))).collect();
        all.join(OsStr::new(self.separator))
    }
}

impl Surroundings {
    /// Adds the package whose files are in `folder`.
    pub fn add_package(&mut self, package: &Metadata, folder: &Path) {
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        if !self.folders.insert(folder.clone()) {
            return;
        }
        for name in [package.name()].into_iter().chain(package.provides().map(|(name, _)| name)) {
            self.places.entry(place_variable(name.as_str())).or_insert_with(|| folder.clone().into());
        }
        let mut add = |variable, inner| self.paths.entry(variable).or_default().push(folder.join(inner));
        let own = package.values("Language");
        for (variable, inner, languages) in SEARCH_PATHS {
            if is_for(languages, &own) {
                inner.iter().filter(|inner| folder.join(inner).is_dir()).for_each(|inner| add(variable, *inner));
            }
        }
        for inner in ["lib", "lib64"] {
            let listing = folder.join(inner).read_dir().into_iter().flatten().flatten();
            let names: Vec<_> = listing.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
            let is_shared = |name: &String| name.ends_with(".so") || name.contains(".so.") || name.ends_with(".dylib");
            if names.iter().any(is_shared) {
                add(LOADER_PATH, inner);
            }
            if names.iter().any(|name| is_shared(name) || name.ends_with(".a")) {
                add("LIBRARY_PATH", inner);
            }
        }
    }

    /// Adds the configuration of the package that is to be built.
    pub fn add_configuration(&mut self, package: &Metadata, configuration: &Configuration) {
        let (prefix, mut lines) = (variable_prefix(package.name()), Vec::new());
        for (name, value) in &configuration.values {
            let short = capitals(name.strip_prefix(&prefix).unwrap_or(name));
            self.places.insert(format!("JIB_CONFIG_{short}"), value.into());
            lines.push(format!("{name}={value}"));
        }
        self.places.extend((!lines.is_empty()).then(|| ("JIB_CONFIG".into(), lines.join("\n").into())));
        self.places.extend(configuration.settings.target.iter().map(|target| ("JIB_TARGET".into(), target.into())));
    }

    /// Adds what a probe found at `place`.
    pub fn add_system(&mut self, dependency: &Dependency, place: &str) {
        self.places.entry(place_variable(dependency.name.as_str())).or_insert_with(|| place.into());
    }

    /// The folders to put at the front of each search path, whatever the environment of this process.
    pub fn search_paths(&self) -> impl Iterator<Item = SearchPath<'_>> {
        self.paths.iter().map(|(&variable, folders)| SearchPath {
            variable,
            folders,
            separator: if variable == "RAKULIB" { "," } else { ":" },
            fallback: match variable {
                "PATH" => Some(DEFAULT_PATH),
                "MANPATH" => Some(""),
                _ => None,
            },
        })
    }

    /// `JIB_DEP_<NAME>` for each package, and the search paths in front of those of this process.
    pub fn variables(&self) -> Vec<(String, OsString)> {
        let paths = self.search_paths();
        let paths = paths.map(|path| (path.variable.to_owned(), path.before(env::var_os(path.variable).as_deref())));
        self.places.clone().into_iter().chain(paths).collect()
    }

    /// What a script for the system's shell must start with, since macOS drops `DYLD_LIBRARY_PATH` from that shell's
    /// environment. It is empty elsewhere, and adds no line, so the shell's messages keep their line numbers.
    pub fn shell_preamble(&self) -> String {
        let Some(path) = self.search_paths().find(|path| path.variable == MACOS_LOADER_PATH) else {
            return String::new();
        };
        let value = path.before(env::var_os(path.variable).as_deref());
        format!("export {MACOS_LOADER_PATH}={}; ", shell_word(&value.to_string_lossy()))
    }

    /// A folder that its search path cannot hold, and the separator in its name.
    pub fn unlistable(&self) -> Option<(&Path, &'static str)> {
        let mut all = self.search_paths().flat_map(|path| path.folders.iter().map(move |it| (&**it, path.separator)));
        all.find(|(folder, separator)| folder.to_string_lossy().contains(separator))
    }
}

/// Whether a search path for `languages` takes a package in the languages `own`.
pub(crate) fn is_for(languages: &[&str], own: &[impl AsRef<str>]) -> bool {
    let is_listed = |own: &str| languages.iter().any(|language| own.eq_ignore_ascii_case(language));
    languages.is_empty() || own.is_empty() || own.iter().any(|own| is_listed(own.as_ref()))
}

/// The variable that says where the package `name` is.
pub(crate) fn place_variable(name: &str) -> String {
    format!("JIB_DEP_{}", capitals(&Dependency::with_slashes(name)))
}

/// `name` as a part of a variable's name.
pub(crate) fn capitals(name: &str) -> String {
    name.to_ascii_uppercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_loader_path_of_macos_is_exported_inside_a_script() {
        let mut around = Surroundings::default();
        around.paths.insert("LD_LIBRARY_PATH", vec!["/other/lib".into()]);
        assert_eq!(around.shell_preamble(), "");

        around.paths.insert(MACOS_LOADER_PATH, vec!["/it's $here/lib".into()]);
        let script = around.shell_preamble() + "printf %s \"$DYLD_LIBRARY_PATH\"";
        assert!(script.starts_with("export DYLD_LIBRARY_PATH=") && !script.contains('\n'));
        let output = std::process::Command::new("/bin/sh").args(["-c", &script]).env_clear().output().unwrap();
        assert!(output.stdout.starts_with(b"/it's $here/lib"));
    }
}
