//! Packages that the system's own package manager supplies: stubs, and names that the user leaves to it.

use std::{cmp::Reverse, collections::BTreeMap};

use jibyard_meta::{Dependency, Metadata, PackageName, Version};

use crate::{
    LookupError, Origin, Request, Step, Supplier,
    terms::{AtomId, Depth},
    universe::Universe,
};

/// What the system's package manager says of a package.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnSystem {
    /// It is installed in this version, which is in the package's own terms.
    Installed(Version),
    /// Why it cannot be used, as a sentence of its own: "`libfoo-dev` is not installed".
    Missing(String),
}

impl OnSystem {
    /// Why it does not meet `wanted`, if it does not.
    pub(crate) fn shortfall(&self, wanted: &Dependency) -> Option<String> {
        match self {
            Self::Installed(version) if wanted.constraint.as_ref().is_none_or(|it| it.matches(version)) => None,
            Self::Installed(version) => Some(format!("the system has {} {version}", wanted.name)),
            Self::Missing(why) => Some(why.clone()),
        }
    }
}

/// As in [`crate::Settings::system`].
pub(crate) type Choices = BTreeMap<PackageName, String>;

/// What the user may say in place of a version.
const ASK: &str = "";
const ANY: &str = "*";

/// The names that installed packages were told to take from the system, and that are not installed themselves.
pub(crate) fn remembered(request: &Request<'_>) -> Choices {
    let mut chosen = Choices::new();
    let mut built: Vec<_> = request.built.iter().collect();
    built.sort_by_key(|(package, _)| *package);
    for (_, configuration) in built {
        chosen.extend(configuration.settings.system.clone());
    }
    chosen.retain(|name, _| request.installed.iter().all(|record| record.metadata.name() != name));
    chosen
}

/// Those of `chosen` that `step` takes from the system.
pub(crate) fn taken_by(step: &Step, chosen: &Choices) -> Choices {
    let suppliers = step.links.iter().flat_map(|link| &link.suppliers);
    let taken = suppliers.filter_map(|supplier| match supplier {
        Supplier::System(dependency, _) => chosen.get_key_value(&dependency.name),
        Supplier::Step(_) => None,
    });
    taken.map(|(name, stated)| (name.clone(), stated.clone())).collect()
}

impl Universe<'_> {
    /// Whether the system meets `wanted` because the user left that name to it. An earlier choice yields to a `SPEC`.
    pub(crate) fn is_left_to_system(&mut self, wanted: &Dependency, is_typed: bool) -> Result<bool, LookupError> {
        let earlier = self.left_earlier.get(&wanted.name).filter(|_| !is_typed);
        let Some(stated) = self.left_to_system.get(&wanted.name).or(earlier).cloned() else { return Ok(false) };
        let answer = match stated.as_str() {
            ANY => return Ok(true),
            ASK => self.ask_system(&wanted.name)?,
            version => OnSystem::Installed(version.parse()?),
        };

        let picks = self.picked.iter().filter(|picked| picked.name == wanted.name);
        let shortfall = picks.chain([wanted]).find_map(|wanted| answer.shortfall(wanted));
        let Some(why) = shortfall else { return Ok(true) };
        self.shortfalls.insert(wanted.clone(), why);
        Ok(false)
    }

    /// Any version of the package may say what the system calls it, and the latest is heard first.
    fn ask_system(&mut self, name: &PackageName) -> Result<OnSystem, LookupError> {
        let slot = self.name_id(name);
        self.load([slot], Depth::Own)?;
        let candidates = self.slots[slot].answered_by.iter().map(|id| &self.candidates[*id]);
        let mut packages: Vec<_> = candidates.filter(|it| it.name == slot).map(|it| it.metadata()).collect();
        packages.sort_by_key(|package| Reverse(package.version()));
        self.host.system_package(name, &packages)
    }

    /// What the system has for a stub of an archive. Nothing is asked if stubs are taken for granted.
    pub(crate) fn behind_stub(&self, package: &Metadata, origin: Origin) -> Result<Option<OnSystem>, LookupError> {
        if self.trusts_stubs || !package.is_stub() || !matches!(origin, Origin::Archive(_)) {
            return Ok(None);
        }
        self.host.system_package(package.name(), &[package]).map(Some)
    }

    /// Why the system does not meet an atom for which it was the only hope.
    pub(crate) fn system_shortfall(&self, atom: AtomId) -> Option<String> {
        let wanted = &self.atoms[atom].dependency;
        if self.left_to_system.contains_key(&wanted.name) {
            let why = self.shortfalls.get(wanted)?;
            return Some(format!("`?sys:{0}` leaves it to the system, but {why}", wanted.name));
        }
        let mut stubs = self.entitled(atom).into_iter().filter_map(|id| self.candidates[id].on_system.as_ref());
        stubs.find_map(|answer| answer.shortfall(wanted))
    }
}
