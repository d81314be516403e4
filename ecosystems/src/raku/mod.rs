//! Raku distributions, as their `META6.json` describes them. They have no releases here: each becomes a `.jib` file.

mod needs;
mod read;
pub mod version;

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

pub use self::needs::{Dependency, Origin, Requirement};
use self::version::{Range, Version};
use crate::{
    Ecosystem, Need, Profile, Release, Unreadable,
    cpan::{Purpose, dashed},
};

static PROFILE: Profile = Profile {
    prefix: "p6",
    title: "Raku",
    manifests: &["META6.json"],
    // Rakudo's cache of compiled modules, which it puts in each folder that it loads from.
    litter: &[".precomp/"],
    ..Profile::PLAIN
};

/// The ecosystem.
pub struct Raku;

/// The details of a distribution.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Distribution {
    /// What it provides. Each has the distribution's version.
    pub modules: Vec<String>,
    /// What it asks for.
    pub requirements: Vec<(Purpose, Requirement)>,
}

impl Distribution {
    fn needs(&self) -> Vec<Need> {
        self.requirements.iter().flat_map(|(purpose, requirement)| requirement.needs(*purpose)).collect()
    }
}

impl Ecosystem for Raku {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn normal_name(&self, name: &str) -> Result<String, String> {
        dashed(name)
    }

    fn compare(&self, a: &str, b: &str) -> Ordering {
        Version::parse(a).cmp(&Version::parse(b))
    }

    fn is_prerelease(&self, version: &str) -> bool {
        !Version::parse(version).words.is_empty()
    }

    fn needs(&self, release: &Release) -> Result<Vec<Need>, Unreadable> {
        Ok(release.details::<Distribution>()?.needs())
    }

    fn admits(&self, need: &Need, release: &Release) -> bool {
        let provides = |distribution: Distribution| distribution.modules.contains(&need.name);
        let has_name = release.name == need.name || release.details().is_ok_and(provides);
        has_name && (need.range.is_empty() || Range::parse(&need.range).admits(&release.version))
    }

    fn install_command(&self, release: &Release, address: &str) -> Vec<String> {
        let name = format!("{}-{}", PROFILE.prefix, release.name.replace("::", "-"));
        ["jib", "install", &name, "--repo", address].map(str::to_owned).into()
    }
}
