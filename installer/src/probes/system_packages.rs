//! The built-in probe for the packages of the system's own package manager. It only asks, and installs nothing.

use std::sync::OnceLock;

use jibyard_meta::{Metadata, PackageName};
use jibyard_resolver::OnSystem;

use super::{
    command::ProbeCommand,
    distribution::{Distribution, downstream_version},
    files,
};
use crate::MachineError;

#[derive(Debug)]
struct Manager {
    program: &'static str,
    /// With a name after them, the program prints `installed VERSION` if that is so.
    arguments: &'static [&'static str],
    /// The distributions that use it, their base first.
    family: &'static [&'static str],
    /// What the package with a library's headers ends with.
    headers: &'static str,
}

const MANAGERS: [Manager; 2] = [
    Manager {
        program: "dpkg-query",
        arguments: &["--show", "--showformat=${db:Status-Status} ${Version}\\n"],
        family: &["debian", "ubuntu"],
        headers: "-dev",
    },
    Manager {
        program: "rpm",
        arguments: &["--query", "--queryformat", "installed %|EPOCH?{%{EPOCH}:}|%{VERSION}-%{RELEASE}\\n"],
        family: &["fedora", "rhel", "centos"],
        headers: "-devel",
    },
];

/// The endings of the parts of a package that nothing needs in order to be built.
const OPTIONAL: [&str; 5] = ["-doc", "-dbg", "-debuginfo", "-debugsource", "-static"];

/// The managers in `PATH`, which are looked for only when one is needed.
#[derive(Debug, Default)]
pub(crate) struct SystemPackages(OnceLock<Vec<Asker>>);

#[derive(Debug)]
struct Asker {
    manager: &'static Manager,
    command: ProbeCommand,
    distribution: Distribution,
    /// Whether it is this distribution's own manager. Any other is asked only for names that a package states.
    is_native: bool,
}

impl SystemPackages {
    /// What the system has for `name`, whose `packages` may say what it is called there.
    pub(crate) fn find(&self, name: &PackageName, packages: &[&Metadata]) -> Result<OnSystem, MachineError> {
        let mut first_reason = None;
        for asker in self.0.get_or_init(askers) {
            for names in asker.names(name, packages) {
                match asker.ask(&names, packages)? {
                    OnSystem::Missing(why) => _ = first_reason.get_or_insert(why),
                    installed => return Ok(installed),
                }
            }
        }
        Ok(OnSystem::Missing(first_reason.unwrap_or_else(|| "jib can ask no package manager of this system".into())))
    }
}

fn askers() -> Vec<Asker> {
    let here = Distribution::here();
    let mut askers = Vec::new();
    for manager in &MANAGERS {
        let Some(program) = files::find(&format!("bin-{}", manager.program)) else { continue };
        askers.push(Asker {
            manager,
            command: ProbeCommand::built_in(manager.program, program.into(), manager.arguments),
            distribution: here.within(manager.family),
            is_native: here.is_among(manager.family),
        });
    }
    askers.sort_by_key(|asker| !asker.is_native);
    askers
}

impl Asker {
    /// The lists of system packages of which any one would do.
    fn names(&self, name: &PackageName, packages: &[&Metadata]) -> Vec<String> {
        if let Some(stated) = self.distribution.values(packages, "-name").first() {
            return stated.iter().map(|names| (*names).to_owned()).collect();
        }
        if !self.is_native {
            return Vec::new();
        }
        let kind = packages.iter().find_map(|package| package.get("Type")?.as_str()?.split(',').next());
        let is_library = kind.map_or_else(|| name.key().starts_with("lib"), |kind| kind == "lib");
        vec![name.key() + if is_library { self.manager.headers } else { "" }]
    }

    /// All of `names` must be installed, and the first gives the version.
    fn ask(&self, names: &str, packages: &[&Metadata]) -> Result<OnSystem, MachineError> {
        let mut names = names.split(|c: char| c == ',' || c.is_whitespace()).filter(|name| !name.is_empty());
        let missing =
            |name: &str| OnSystem::Missing(format!("the system package `{}` is not installed", name.escape_debug()));
        let main = names.next().unwrap_or_default();
        let Some(theirs) = self.version_of(main)? else { return Ok(missing(main)) };
        for name in names.filter(|name| !OPTIONAL.iter().any(|ending| name.ends_with(ending))) {
            if self.version_of(name)?.is_none() {
                return Ok(missing(name));
            }
        }

        let rules = self.distribution.values(packages, "-to-downstream-version").concat();
        let ours = match downstream_version(&theirs, &rules) {
            Ok(ours) => ours,
            Err(bad) => return Ok(OnSystem::Missing(bad.to_string())),
        };
        Ok(ours.parse().map_or_else(
            |cause| OnSystem::Missing(format!("`{main}` {} needs a version mapping: {cause}", theirs.escape_debug())),
            OnSystem::Installed,
        ))
    }

    fn version_of(&self, name: &str) -> Result<Option<String>, MachineError> {
        // Both programs take patterns, and a package must not match whatever happens to be installed.
        if !name.chars().all(|c| c.is_ascii_alphanumeric() || "+-._:".contains(c)) {
            return Ok(None);
        }
        let Some(found) = self.command.ask(name)? else { return Ok(None) };
        Ok(found.output.lines().find_map(|line| line.strip_prefix("installed ")).map(str::to_owned))
    }
}
