//! Gathers the findings of a package's files.

use std::collections::{BTreeMap, BTreeSet};

use super::{Language, Remark};
use crate::{
    RelationKind,
    code::{Used, extension},
};

/// What a file is for, by where it lies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Running,
    Building,
    /// Examples, documents and the author's own tests.
    Neither,
}

/// One use of a module, and where it is.
#[derive(Clone, Debug)]
pub(super) struct Sighting {
    pub(super) used: Used,
    pub(super) path: String,
    pub(super) kind: RelationKind,
}

/// What the files of one package hold and use.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub(super) contains: BTreeSet<String>,
    /// What the package needs no other for: every module that it declares, and every tail of its paths.
    pub(super) own: BTreeSet<String>,
    pub(super) uses: BTreeMap<(Language, String), Vec<Sighting>>,
    pub(super) remarks: Vec<Remark>,
}

impl Survey {
    /// Takes in the file at `path` from the package's root. `text` is `None` unless it is source code.
    pub fn add(&mut self, path: &str, text: Option<&str>) {
        let purpose = purpose(path);
        self.own.extend(path.match_indices('/').map(|(at, _)| path[at + 1..].to_owned()).chain([path.to_owned()]));
        match path.split_once('/') {
            Some(("bin" | "script", command)) if !command.contains('/') && !command.starts_with('.') => {
                self.contains.insert(command.to_owned());
            }
            Some(("include", header)) if extension(header).starts_with('h') => _ = self.contains.insert(header.into()),
            _ => {}
        }
        let Some((text, language)) = text.and_then(|text| Some((text, Language::of_file(path, text)?))) else { return };
        if purpose == Purpose::Neither {
            return;
        }
        let found = language.scan(text);
        let is_library = purpose == Purpose::Running && matches!(&*extension(path), "pm" | "pm6" | "rakumod");
        // Raku loads a file by its path, whatever it declares.
        let by_path = path.strip_prefix("lib/").and_then(|path| path.rsplit_once('.')).map(|(stem, _)| stem);
        if let Some(stem) = by_path.filter(|_| is_library && language == Language::Raku) {
            self.contains.insert(stem.replace('/', "::"));
        }
        for declared in found.declared {
            if is_library && !declared.is_private && !language.is_core(&declared.name) {
                self.contains.insert(declared.name.clone());
            }
            self.own.insert(declared.name);
        }
        let is_for_building = purpose == Purpose::Building || language == Language::C;
        let kind = if is_for_building { RelationKind::BuildDepends } else { RelationKind::Depends };
        for used in found.used {
            let sightings = self.uses.entry((used.language, used.name.clone())).or_default();
            sightings.push(Sighting { used, path: path.to_owned(), kind });
        }
        self.remarks.extend(found.doubts.into_iter().map(|doubt| Remark {
            place: format!("{path}:{}", doubt.line),
            text: format!("`{}` loads a name that is computed", doubt.keyword),
        }));
    }

    /// The uses of modules that are neither the package's own nor the language's.
    pub(super) fn foreign(&self) -> impl Iterator<Item = (Language, &str, &[Sighting])> {
        let uses = self.uses.iter().map(|((language, name), uses)| (*language, name.as_str(), uses.as_slice()));
        uses.filter(|(language, name, _)| !self.has(name) && !language.is_core(name))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        let as_file = format!("{}.pm", name.replace("::", "/"));
        let mut spellings = [name, name.trim_start_matches(['.', '/']), &as_file].into_iter();
        self.contains.contains(name) || spellings.any(|name| self.own.contains(name))
    }

    /// The modules that other packages must supply.
    pub fn wanted(&self) -> BTreeSet<&str> {
        self.foreign().map(|(_, name, _)| name).collect()
    }
}

fn purpose(path: &str) -> Purpose {
    match path.to_ascii_lowercase().split('/').next().unwrap_or_default() {
        "t" | "test" | "tests" | "inc" | "test.pl" | "makefile.pl" | "build.pl" | "build.rakumod" => Purpose::Building,
        "xt" | "eg" | "example" | "examples" | "doc" | "docs" | "local" | "blib" => Purpose::Neither,
        _ if matches!(&*extension(path), "t" | "t6" | "rakutest") => Purpose::Building,
        _ => Purpose::Running,
    }
}
