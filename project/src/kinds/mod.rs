//! Kinds: how to tell what sort of package a folder holds, and the commands that act on that sort.
//!
//! A *kind* is predicates and named actions. A folder is of every kind whose predicates it meets, and takes each
//! action from the first of those that has it. A kind without predicates only lends its actions to others.

mod expand;
mod inherit;
mod options;
mod parse;
mod predicate;
#[cfg(test)]
mod tests;

use std::{
    collections::BTreeMap,
    fmt,
    path::{Path, PathBuf},
};

use jibyard_meta::{Metadata, decode_unicode, read_at_most};

use self::predicate::Predicate;

/// The first kind that matches a folder, and has an action, supplies it. `install` runs in place of `build` when a
/// package is installed, and fills `$JIB_OUT`. An empty one copies the files.
const BUNDLED: &str = concat!(
    include_str!("bundled/rust.kinds"),
    include_str!("bundled/cmake.kinds"),
    include_str!("bundled/perl.kinds"),
    include_str!("bundled/python.kinds"),
    include_str!("bundled/javascript.kinds"),
    include_str!("bundled/meson.kinds"),
    include_str!("bundled/autotools.kinds"),
    include_str!("bundled/make.kinds"),
    include_str!("bundled/build2.kinds"),
    include_str!("bundled/git.kinds"),
    include_str!("bundled/standard.kinds"),
);
const MAX_FILE_BYTES: u64 = 1 << 20;
/// The pseudo-action that names the shell for a kind's other actions.
pub(crate) const SHELL_ACTION: &str = "externalshell";

/// The kind that every package takes [`STANDARD_ACTIONS`] from, if none of its own has them.
pub(crate) const STANDARD_KIND: &str = "standard";
pub(crate) const STANDARD_ACTIONS: [&str; 4] = ["shipglobal", "shipproject", "shiplocal", "mkdep"];

/// The values that predicates and actions read.
pub type Variables = BTreeMap<String, String>;

/// A kinds file that cannot be used, or an action that cannot be run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum KindError {
    /// A definition is wrong.
    #[error("{place}: {cause}")]
    Invalid {
        /// The file and the line.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// An action lacks a value.
    #[error("the action `{action}` of {kind} needs {need}\nhint: pass `--var {variable}=VALUE`")]
    Unset {
        /// The kind.
        kind: String,
        /// The action.
        action: String,
        /// What it needs, in words.
        need: String,
        /// The variable.
        variable: String,
    },
    /// A file cannot be read or made.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// One kind, with all that it inherits.
#[derive(Clone, Debug)]
pub struct Kind {
    name: String,
    place: String,
    predicates: Vec<Predicate>,
    actions: BTreeMap<String, String>,
}

/// The known kinds, the first choice first.
#[derive(Clone, Debug)]
pub struct Kinds {
    kinds: Vec<Kind>,
    variables: Variables,
}

/// A command that is ready to run in a package's folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// The kind that it comes from.
    pub(crate) kind: String,
    /// A script for `/bin/sh`.
    pub script: String,
}

impl Kinds {
    /// The bundled kinds, overridden by those of each of `files` in turn. `variables` add to, and override, `ostype`,
    /// `hosttype` and `platform`.
    pub fn load(files: &[PathBuf], variables: Variables) -> Result<Self, KindError> {
        let mut texts = vec![("bundled kinds".to_owned(), BUNDLED.to_owned())];
        for path in files {
            let place = path.display().to_string();
            let invalid = |cause: &dyn ToString| KindError::Invalid { place: place.clone(), cause: cause.to_string() };
            let bytes = read_at_most(fs_err::File::open(path)?, MAX_FILE_BYTES).map_err(|cause| invalid(&cause))?;
            texts.push((place.clone(), decode_unicode(&bytes).map_err(|cause| invalid(&cause))?.into_owned()));
        }
        Self::of_texts(&texts, variables)
    }

    fn of_texts(texts: &[(String, String)], given: Variables) -> Result<Self, KindError> {
        let (mut order, mut definitions) = (Vec::new(), BTreeMap::new());
        for (origin, text) in texts.iter().rev() {
            for definition in parse::definitions(origin, text)? {
                definitions.entry(definition.kind.name.to_lowercase()).or_insert_with_key(|key| {
                    order.push(key.clone());
                    definition
                });
            }
        }
        options::check(&given)?;
        let kinds = inherit::kinds(&order, &definitions)?;
        let (os, cpu) = (std::env::consts::OS, std::env::consts::ARCH);
        let host = [
            ("ostype", format!("{} {os}", std::env::consts::FAMILY)),
            ("hosttype", cpu.into()),
            ("platform", format!("{cpu}-{os}")),
        ];
        Ok(Self {
            kinds,
            variables: host.map(|(name, value)| (name.to_owned(), value)).into_iter().chain(given).collect(),
        })
    }

    /// Every kind.
    pub fn all(&self) -> &[Kind] {
        &self.kinds
    }

    /// The kind of that name, in any letter case.
    pub fn named(&self, name: &str) -> Option<&Kind> {
        self.kinds.iter().find(|kind| kind.name.eq_ignore_ascii_case(name))
    }

    /// Each predicate of `kind` in its notation, and whether `folder` meets it.
    pub fn findings(&self, kind: &Kind, folder: &Path) -> Vec<(String, bool)> {
        kind.predicates.iter().map(|one| (one.to_string(), one.holds(folder, &self.variables))).collect()
    }

    /// The kinds that `folder` is of.
    pub fn matching<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = &'a Kind> {
        let all_hold = |kind: &&Kind| kind.predicates.iter().all(|one| one.holds(folder, &self.variables));
        self.kinds.iter().filter(|kind| !kind.predicates.is_empty()).filter(all_hold)
    }

    /// The action `name` for the package in `folder`, if one of its kinds has it.
    pub fn action(&self, folder: &Path, package: Option<&Metadata>, name: &str) -> Result<Option<Action>, KindError> {
        self.first_action(folder, &described(folder, package), &[name])
    }

    /// What turns a package that has no `Build` into the files to install: its kind's `install`, or else `build`.
    /// A binary, and a release that its ecosystem does not build, is finished already.
    pub fn installation(&self, folder: &Path, package: &Metadata) -> Result<Option<Action>, KindError> {
        self.installation_with(folder, package, &described(folder, Some(package)))
    }

    pub(crate) fn installation_with(
        &self,
        folder: &Path,
        package: &Metadata,
        own: &Variables,
    ) -> Result<Option<Action>, KindError> {
        if !crate::build::is_source(package) {
            return Ok(None);
        }
        Ok(self.first_action(folder, own, &["install", "build"])?.filter(|action| !action.script.trim().is_empty()))
    }

    /// `own` are the package's variables, which the user's override.
    pub(crate) fn first_action(
        &self,
        folder: &Path,
        own: &Variables,
        names: &[&str],
    ) -> Result<Option<Action>, KindError> {
        let offered = |kind: &Kind| {
            names
                .iter()
                .map(|name| name.to_lowercase())
                .find(|name| name != SHELL_ACTION && kind.actions.contains_key(name))
        };
        let standard = self.named(STANDARD_KIND).filter(|_| names.iter().all(|name| STANDARD_ACTIONS.contains(name)));
        let Some((kind, action)) = self.matching(folder).chain(standard).find_map(|kind| Some((kind, offered(kind)?)))
        else {
            return Ok(None);
        };
        let variables = self.variables_for(own);
        let script = expand::expand(&kind.actions[&action], &variables)
            .map_err(|(variable, need)| KindError::Unset { kind: kind.name.clone(), action, need, variable })?;
        let script = match kind.actions.get(SHELL_ACTION) {
            Some(shell) => format!("{} -c {}", shell.trim().trim_end_matches(" -c"), expand::quote(&script)),
            None => script,
        };
        Ok(Some(Action { kind: kind.name.clone(), script }))
    }
}

fn described(folder: &Path, package: Option<&Metadata>) -> Variables {
    let mut variables = Variables::from([("LOCATION".to_owned(), folder.to_string_lossy().into_owned())]);
    variables.extend(package.map(|package| ("PKG".to_owned(), package.name().to_string())));
    variables.extend(package.map(|package| ("VERSION".to_owned(), package.upstream_version().to_owned())));
    variables
}

impl Kind {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file and line of its definition.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// Its predicates, in their notation.
    pub fn predicates(&self) -> impl Iterator<Item = String> {
        self.predicates.iter().map(ToString::to_string)
    }

    /// Each action's name and command, before any value is filled in.
    pub fn actions(&self) -> &BTreeMap<String, String> {
        &self.actions
    }

    /// Makes in `folder` the folders and empty files that its predicates ask for and that are not there.
    pub fn scaffold(&self, folder: &Path) -> Result<(), KindError> {
        Ok(self.predicates.iter().try_for_each(|predicate| predicate.make(folder))?)
    }
}

/// A definition that reads back as this kind.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pkgkind {}", self.name)?;
        self.predicates.iter().try_for_each(|predicate| write!(f, "\n  {predicate}"))?;
        self.actions.iter().try_for_each(|(name, command)| write!(f, "\n  action {name} {}", parse::quoted(command)))
    }
}
