//! The machine that packages are installed on: its platform, its policy and what its system has.

use std::env::consts;

use jibyard_meta::{Dependency, Metadata, PackageName, Record, Relation};
use jibyard_resolver::{Host, LookupError, OnSystem, Standing};

use crate::{
    Layer, MachineError,
    policy::{Policy, PolicyFile},
    probes::{Probes, Runtimes},
};

/// What describes a machine. Start from `default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MachineOptions {
    /// The name of the platform. Without it, that is the processor and the system: `x86_64-linux`.
    pub platform: Option<String>,
    /// Policy files, the lowest layer first. One that does not exist is empty.
    pub layers: Vec<Layer>,
}

/// This machine, as the resolver sees it.
#[derive(Debug)]
pub struct Machine {
    platform: String,
    policy: Policy,
    probes: Probes,
    runtimes: Runtimes,
}

impl Machine {
    /// Reads the policy files, and the search paths of this process.
    pub fn open(options: &MachineOptions) -> Result<Self, MachineError> {
        let (mut policy, mut probes) = (Policy::default(), Probes::default());
        for layer in &options.layers {
            let file = PolicyFile::load(layer)?;
            policy.push(file.rules)?;
            probes.extend(file.commands, file.provided);
        }
        let platform = options.platform.clone().unwrap_or_else(|| format!("{}-{}", consts::ARCH, consts::OS));
        Ok(Self { platform, policy, probes, runtimes: Runtimes::default() })
    }

    /// The `Platform` of the binary packages that run here.
    pub fn platform(&self) -> &str {
        &self.platform
    }

    /// What the platform and the policy make of a package.
    pub fn standing(&self, package: &Metadata) -> Result<Standing, MachineError> {
        if let Some(veto) = self.objection(package) {
            let mut standing = Standing::default();
            standing.veto = Some(veto);
            return Ok(standing);
        }
        let mut standing = self.policy.judge(package)?;
        standing.depends = self.conditional_needs(package);
        Ok(standing)
    }

    /// Those needs of a release whose condition holds here. Its record can only suggest them.
    fn conditional_needs(&self, package: &Metadata) -> Vec<Relation> {
        let Some(ecosystem) = package.own_ecosystem() else { return Vec::new() };
        let Some(Ok(runtime)) = self.runtimes.of(ecosystem) else { return Vec::new() };
        let needs = runtime.required_needs(&package.as_release(ecosystem), &[]);
        needs.iter().filter(|need| need.condition.is_some()).filter_map(|need| package.relation_for(need)).collect()
    }

    /// Why `package` cannot run here, if it cannot.
    fn objection(&self, package: &Metadata) -> Option<String> {
        let platform = package.identity().platform();
        if platform.is_some_and(|platform| platform.eq_ignore_ascii_case(&self.platform)) {
            return None;
        }

        // A release's platform is in its ecosystem's terms, so only its interpreter can tell.
        if let Some(ecosystem) = package.own_ecosystem() {
            match self.runtimes.of(ecosystem) {
                Some(Ok(runtime)) => return runtime.objection(&package.as_release(ecosystem)),
                Some(Err(cause)) => return platform.map(|platform| format!("is for {platform}, and {cause}")),
                None => {}
            }
        }
        platform.map(|platform| format!("is for {platform}, and this machine is {}", self.platform))
    }
}

impl Host for Machine {
    fn judge(&self, record: &Record) -> Result<Standing, LookupError> {
        Ok(self.standing(&record.metadata)?)
    }

    fn has_preferences(&self) -> bool {
        self.policy.has_preferences()
    }

    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        Ok(self.probes.find(dependency)?)
    }

    fn tool(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        Ok(self.probes.find_tool(dependency)?)
    }

    fn system_package(&self, name: &PackageName, packages: &[&Metadata]) -> Result<OnSystem, LookupError> {
        Ok(self.probes.system_packages.find(name, packages)?)
    }
}
