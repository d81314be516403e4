//! What the resolver is given.

use std::collections::HashMap;

use jibyard_meta::{Dependency, Metadata, PackageName, Record, Relation};

use crate::{Configuration, OnSystem, Settings, is_system_name};

/// Why an [`Archive`] or a [`Host`] could not answer.
pub type LookupError = Box<dyn std::error::Error + Send + Sync>;

/// A supply of packages. Each answer has one item for each name asked, in the same order.
pub trait Archive {
    /// The packages of each name.
    fn records(&self, names: &[PackageName]) -> Result<Vec<Vec<Record>>, LookupError>;

    /// For each name, the packages of which some version provides it.
    fn providers(&self, names: &[PackageName]) -> Result<Vec<Vec<PackageName>>, LookupError>;

    /// What someone who typed the unknown `name` may have meant, the likeliest first.
    fn similar(&self, name: &PackageName) -> Vec<PackageName>;
}

/// The machine that a plan is for.
pub trait Host {
    /// What the policy and the platform make of a package.
    fn judge(&self, record: &Record) -> Result<Standing, LookupError>;

    /// Whether [`Host::judge`] may prefer one package to another. If so, every alternative has to be looked up.
    fn has_preferences(&self) -> bool;

    /// Where the system itself has `dependency`, if it does.
    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError>;

    /// Where the system has `build2` or `bpkg`, which a package may ask for to be built but no plan supplies.
    fn tool(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        self.probe(dependency)
    }

    /// What the system's package manager has for `name`. Its `packages`, the latest first, may say how to ask.
    fn system_package(&self, _name: &PackageName, _packages: &[&Metadata]) -> Result<OnSystem, LookupError> {
        Ok(OnSystem::Missing("no package manager was asked".into()))
    }
}

/// A machine of any platform, with no policy, that has whatever a package asks of the system.
#[derive(Clone, Copy, Debug)]
pub struct AnyHost;

impl Host for AnyHost {
    fn judge(&self, _: &Record) -> Result<Standing, LookupError> {
        Ok(Standing::default())
    }

    fn has_preferences(&self) -> bool {
        false
    }

    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        Ok(is_system_name(&dependency.name).then(String::new))
    }
}

/// A host's view of one package.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Standing {
    /// Higher is preferred. It counts for less than being installed, and for more than all else.
    pub preference: i64,
    /// Why the package may not be used, worded to follow its name: "is for another platform".
    pub veto: Option<String>,
    /// Whether exactly this version is pinned, which admits it even if it is yanked.
    pub pinned: bool,
    /// What it needs on this host besides its `Depends`, as under an environment marker that holds here.
    pub depends: Vec<Relation>,
}

/// How far to follow relations. Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Follow {
    /// Only what is asked for.
    None,
    /// `Depends`, and `Build-Depends` of what has to be built.
    #[default]
    Depends,
    /// `Recommends`, where they fit.
    Recommends,
    /// `Suggests`, where they fit.
    Suggests,
}

/// Where a package comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// This item of [`Request::installed`].
    Installed(usize),
    /// This item of [`Request::files`].
    File(usize),
    /// This item of [`Request::archives`], counting on through [`Request::prerequisites`].
    Archive(usize),
}

/// What to resolve. Start from `default()`.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Request<'a> {
    /// What is asked for by name.
    pub wanted: Vec<Relation>,
    /// Packages at hand that must be in the plan.
    pub files: Vec<Record>,
    /// What is there already. It is preferred, and its conflicts hold.
    pub installed: Vec<Record>,
    /// Installed names that are being upgraded: they are not preferred, and their conflicts need not hold.
    pub outgoing: Vec<PackageName>,
    /// A name belongs to the first of these that has or provides it.
    pub archives: Vec<&'a dyn Archive>,
    /// Further archives, which supply dependencies only.
    pub prerequisites: Vec<&'a dyn Archive>,
    /// How far to follow relations.
    pub follow: Follow,
    /// What conditions are evaluated for.
    pub settings: Settings,
    /// Alternatives to take wherever they are offered. They are not asked for in themselves.
    pub picked: Vec<Dependency>,
    /// What installed packages were built with, by their `Package` value.
    pub built: HashMap<String, Configuration>,
}
