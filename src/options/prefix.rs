//! The option of every command that works on installed packages.

use std::{env, path::PathBuf};

use jibyard_installer::{Change, Installed, Machine, Prefixes};
use jibyard_meta::{
    Dependency,
    native::{Spec, with_upstream_names},
};
use jibyard_resolver::meets;
use jibyard_store::Holder;

use crate::{
    failure::{Failure, Outcome},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct PrefixArgs {
    /// Where packages are installed. Repeat it to stack several: all are read, and the first is written [env:
    /// JIB_PREFIX, joined by `:`]
    #[arg(long, value_name = "DIR")]
    prefix: Vec<PathBuf>,
}

impl PrefixArgs {
    /// The prefixes that were given, if any.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        if !self.prefix.is_empty() {
            return self.prefix.clone();
        }
        let joined = env::var_os("JIB_PREFIX").unwrap_or_default();
        env::split_paths(&joined).filter(|path| !path.as_os_str().is_empty()).collect()
    }

    /// At least one prefix.
    pub(crate) fn required(&self) -> Outcome<Vec<PathBuf>> {
        Some(self.paths()).filter(|paths| !paths.is_empty()).ok_or_else(|| {
            Failure::error("no prefix was given\nhint: pass one, such as `--prefix ~/.local`, or set JIB_PREFIX")
        })
    }

    pub(crate) fn open(&self) -> Outcome<Prefixes> {
        Ok(Prefixes::open(&self.required()?)?)
    }
}

/// Starts a change to the first of `paths`, once no other jib is changing it.
pub(crate) fn begin<'a>(paths: &[PathBuf], machine: &'a Machine) -> Outcome<Change<'a>> {
    Ok(Change::begin_after(paths, machine, &|holder| note_waiting("prefix", holder))?)
}

/// Says who has the `place`, as far as the system can tell.
pub(crate) fn note_waiting(place: &str, holder: &Holder) {
    let who = holder.who.as_ref().map(|who| format!(", which is held by {who}")).unwrap_or_default();
    ui::note(format_args!("waiting for another jib to finish with the {place}{who}"));
}

/// What each of `specs` asks for among the `installed`.
pub(crate) fn wanted(specs: &[Spec], installed: &[Installed]) -> Vec<Dependency> {
    specs.iter().map(|spec| spec.among(|name| installed.iter().any(|it| it.metadata().name() == name))).collect()
}

/// The packages that meet one of `specs`, or all if there is none.
pub(crate) fn select<'a>(prefixes: &'a Prefixes, specs: &[Dependency]) -> Outcome<Vec<&'a Installed>> {
    let all = prefixes.installed();
    if let Some(spec) = specs.iter().find(|spec| !all.iter().any(|package| meets(package.metadata(), spec))) {
        return Err(Failure::no(with_upstream_names(&format!("`{spec}` is not installed"))));
    }
    Ok(all.iter().filter(|it| specs.is_empty() || specs.iter().any(|spec| meets(it.metadata(), spec))).collect())
}
