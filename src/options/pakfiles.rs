//! The settings that pakfiles run with.

use std::{ffi::OsString, path::Path};

use jibyard_installer::Scripts;
use jibyard_project::Pakfiles;

use crate::{
    failure::{Failure, Outcome},
    ui,
};

const DEFAULT_NAME: &str = ".pakman";

#[derive(clap::Args)]
pub(crate) struct PakfileArgs {
    /// The Lua settings file to look for in this folder and above; empty for none [default: .pakman]
    #[arg(long = "config", value_name = "NAME")]
    settings: Option<OsString>,
}

impl PakfileArgs {
    pub(crate) fn load(&self, scripts: Scripts) -> Outcome<Pakfiles> {
        let name = self.settings.as_deref().map_or(Path::new(DEFAULT_NAME), Path::new);
        if name.as_os_str().is_empty() {
            return Ok(Pakfiles::default());
        }
        let pakfiles = match Pakfiles::find_settings(&std::env::current_dir()?, name)? {
            Some(path) => self.run_settings(&path, matches!(scripts, Scripts::Run))?,
            None if self.settings.is_none() => Pakfiles::default(),
            None => {
                let name = name.display();
                return Err(Failure::error(format_args!("there is no `{name}` in this folder, or in one above it")));
            }
        };
        if pakfiles.is_verbose() {
            ui::log::raise();
        }
        Ok(pakfiles)
    }

    /// A file that was merely found may have come with someone's checkout, so its commands need consent as hooks do.
    fn run_settings(&self, path: &Path, has_consent: bool) -> Outcome<Pakfiles> {
        let pakfiles = Pakfiles::with_settings(path, has_consent)?;
        let is_chosen = self.settings.is_some() || path.parent() == std::env::home_dir().as_deref();
        if !has_consent && !is_chosen && pakfiles.withhold_commands() {
            ui::warning(format_args!(
                "`vcs.p4.command` of `{}` is not used, since no script may run\n\
                 hint: if you trust that file, pass `--config {DEFAULT_NAME}`",
                path.display()
            ));
        }
        Ok(pakfiles)
    }
}

/// Shows what scripts have printed, and what is amiss in them.
pub(crate) fn report(pakfiles: &Pakfiles) {
    pakfiles.take_printed().lines().for_each(ui::note);
    pakfiles.take_warnings().iter().for_each(ui::warning);
}
