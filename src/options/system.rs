//! `?sys:NAME` and `sys:NAME`, which leave a name to the system.

use jibyard_meta::{Dependency, PackageName, ParseError, Version, native::Spec};
use jibyard_resolver::Request;

/// A `SPEC` that starts with `?sys:` or `sys:`.
#[derive(Clone)]
pub(crate) struct SystemSpec {
    dependency: Dependency,
    /// What follows a `/`: the version to take it for without asking, or `*` for any.
    stated: String,
    /// Whether it is asked for in itself.
    is_wanted: bool,
}

impl SystemSpec {
    pub(crate) fn is_one(text: &str) -> bool {
        text.starts_with("?sys:") || text.starts_with("sys:")
    }

    /// `None` if `text` is another kind of `SPEC`.
    pub(crate) fn read(text: &str) -> Option<Result<Self, ParseError>> {
        let (mark, rest) = text.split_once("sys:").filter(|_| Self::is_one(text))?;
        Some(Self::after_mark(rest, mark.is_empty()))
    }

    fn after_mark(text: &str, is_wanted: bool) -> Result<Self, ParseError> {
        let Some((name, stated)) = text.split_once('/') else {
            return Ok(Self { dependency: text.parse()?, stated: String::new(), is_wanted });
        };
        if stated != "*" {
            stated.parse::<Version>()?;
        }
        let dependency = Dependency::new(name.parse::<PackageName>()?, None);
        Ok(Self { dependency, stated: stated.to_owned(), is_wanted })
    }

    pub(crate) fn add_to(self, request: &mut Request<'_>) {
        request.settings.system.insert(self.dependency.name.clone(), self.stated);
        if self.is_wanted {
            request.wanted.push(self.dependency.into());
        } else {
            request.picked.push(self.dependency);
        }
    }
}

/// A `SPEC` of a command that works on what is installed.
#[derive(Clone)]
pub(crate) enum InstalledOrSystem {
    Installed(Spec),
    System(SystemSpec),
}

impl std::str::FromStr for InstalledOrSystem {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match SystemSpec::read(text) {
            Some(system) => system.map(|system| Self::System(SystemSpec { is_wanted: false, ..system })),
            None => text.parse().map(Self::Installed),
        }
    }
}

/// Adds to `request` what `specs` leave to the system, and gives the others.
pub(crate) fn installed_specs(specs: &[InstalledOrSystem], request: &mut Request<'_>) -> Vec<Spec> {
    let mut installed = Vec::new();
    for spec in specs.iter().cloned() {
        match spec {
            InstalledOrSystem::Installed(spec) => installed.push(spec),
            InstalledOrSystem::System(system) => system.add_to(request),
        }
    }
    installed
}
