//! Asks the system for what no package supplies. The built-in probes never run a program that a package names.

mod command;
mod core_modules;
mod distribution;
mod files;
mod runtimes;
mod system_packages;
mod tools;

use std::collections::HashMap;

pub(crate) use command::ProbeCommand;
use jibyard_meta::{Dependency, PackageName, Version, scan::core_module};
pub(crate) use runtimes::Runtimes;

use crate::MachineError;

#[derive(Debug, Default)]
pub(crate) struct Probes {
    /// Those of the lowest layer first.
    commands: Vec<ProbeCommand>,
    provided: HashMap<PackageName, Version>,
    core_modules: core_modules::CoreModules,
    tools: tools::Tools,
    pub(crate) system_packages: system_packages::SystemPackages,
}

impl Probes {
    /// Adds the settings of a higher layer.
    pub(crate) fn extend(&mut self, commands: Vec<ProbeCommand>, provided: Vec<(PackageName, Version)>) {
        self.commands.extend(commands);
        self.provided.extend(provided);
    }

    /// Where the system has `build2` or `bpkg`, in a version that will do.
    pub(crate) fn find_tool(&self, tool: &Dependency) -> Result<Option<String>, MachineError> {
        if self.provided.contains_key(&tool.name) {
            return self.find(tool);
        }
        let fits = |version: &Version| tool.constraint.as_ref().is_none_or(|wanted| wanted.matches(version));
        let found = self.tools.find(tool.name.as_str())?;
        Ok(found.filter(|found| found.version.as_ref().is_some_and(fits)).map(|found| found.place))
    }

    /// Where the system has `dependency`. A constraint is met only by a version that is known.
    pub(crate) fn find(&self, dependency: &Dependency) -> Result<Option<String>, MachineError> {
        let name = dependency.name.as_str();
        let fits = |version: Option<&Version>| {
            dependency.constraint.as_ref().is_none_or(|wanted| version.is_some_and(|version| wanted.matches(version)))
        };
        if let Some(version) = self.provided.get(&dependency.name) {
            return Ok(fits(Some(version)).then(|| files::find(name).unwrap_or_default()));
        }
        let commands = self.commands.iter().filter_map(|command| Some((command, after(name, &command.prefix)?)));
        let found = match (commands.max_by_key(|(command, _)| command.prefix.len()), core_module(&dependency.name)) {
            (Some((command, subject)), _) => command.ask(&Dependency::with_slashes(subject))?,
            (None, Some((language, module))) => self.core_modules.find(language, module)?,
            (None, None) => return Ok(fits(None).then(|| files::find(name)).flatten()),
        };
        Ok(found.filter(|found| fits(found.version.as_ref())).map(|found| found.place))
    }
}

/// What follows `prefix` and a dash in `name`.
fn after<'a>(name: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = name.split_at_checked(prefix.len())?;
    rest.strip_prefix('-').filter(|_| start.eq_ignore_ascii_case(prefix))
}
