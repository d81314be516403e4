//! Where the user's kinds and their variables come from.

use std::path::PathBuf;

use jibyard_project::kinds::{Kind, Kinds};

use crate::{
    failure::{Failure, Outcome},
    home::home,
};

#[derive(Default, clap::Args)]
pub(crate) struct KindArgs {
    /// A file of kinds, which override the bundled ones and those in JIB_HOME/kinds
    #[arg(long = "kinds", value_name = "FILE", help_heading = "Kinds")]
    files: Vec<PathBuf>,
    /// Set a variable that actions and predicates read, such as OPT for build options; PACKAGE:NAME sets it for one package
    #[arg(long = "var", value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Kinds")]
    variables: Vec<(String, String)>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or("write it as NAME=VALUE")?;
    Ok((name.into(), value.into()))
}

impl KindArgs {
    /// Lets actions run this very program, which may not be on the `PATH`.
    pub(crate) fn name_this_program(&mut self) {
        let program = std::env::current_exe().unwrap_or_else(|_| "jib".into());
        self.variables.insert(0, ("JIB_PROGRAM".into(), program.display().to_string()));
    }

    pub(crate) fn load(&self) -> Outcome<Kinds> {
        let own = home().ok().map(|home| home.config.join("kinds"));
        let mut files = match own {
            Some(folder) if folder.is_dir() => {
                fs_err::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Outcome<_>>()?
            }
            file => Vec::from_iter(file),
        };
        let is_stray = |name: &[u8]| name.starts_with(b".") || name.ends_with(b"~");
        files.retain(|file| file.is_file() && !is_stray(file.file_name().unwrap_or_default().as_encoded_bytes()));
        files.sort();
        files.extend(self.files.iter().cloned());
        Ok(Kinds::load(&files, Kinds::variables_of(&self.variables))?)
    }

    /// The variables alone, for which no file of kinds is read.
    pub(crate) fn variables(&self) -> Outcome<Kinds> {
        Ok(Kinds::load(&[], Kinds::variables_of(&self.variables))?)
    }

    /// Warns of each `--var PACKAGE:NAME` that is meant for none of `packages`.
    pub(crate) fn warn_of_idle<'a>(&self, packages: impl Iterator<Item = &'a str>) -> Outcome {
        if self.variables.is_empty() {
            return Ok(());
        }
        let packages: Vec<_> = packages.collect();
        for variable in self.variables()?.idle_variables(&packages) {
            crate::ui::warning(format_args!("`--var {variable}` has no effect, since no such package is being built"));
        }
        Ok(())
    }
}

pub(crate) fn named<'a>(kinds: &'a Kinds, name: &str) -> Outcome<&'a Kind> {
    let known = || kinds.all().iter().map(Kind::name).collect::<Vec<_>>().join(", ");
    kinds
        .named(name)
        .ok_or_else(|| Failure::error(format_args!("there is no kind `{name}`\nhint: there are {}", known())))
}
