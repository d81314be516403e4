//! Lock files: a plan written down with its hashes, so that it can be repeated.

mod error;
mod file;
mod workspace;

use std::collections::{BTreeMap, HashSet};

use jibyard_meta::{Authority, Dependency, Digest, Identity, Metadata, PackageName, Record, Relation, Version};
use jibyard_resolver::{
    Follow, Host, LookupError, OnSystem, Origin, Plan, Request, ResolveError, Settings, Standing, resolve,
};
use serde::{Deserialize, Serialize};

pub use self::error::LockError;

const FORMAT: u64 = 1;

/// A request keeps its versions as they were typed.
fn as_typed<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Vec<Relation>, D::Error> {
    let read = |text: &String| jibyard_meta::native::Spec::relation(text, |_| false).map_err(serde::de::Error::custom);
    Vec::<String>::deserialize(from)?.iter().map(read).collect()
}

/// A request and the packages that met it. It holds nothing of the machine or of where the archives are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lock {
    format: u64,
    #[serde(deserialize_with = "as_typed")]
    request: Vec<Relation>,
    #[serde(with = "FollowText")]
    follow: Follow,
    #[serde(flatten)]
    settings: Settings,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    picked: Vec<Dependency>,
    packages: BTreeMap<PackageName, Locked>,
    /// Present in a workspace's lock, and only there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    locations: Option<BTreeMap<String, Pin>>,
}

/// What makes a location exact.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pin {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) revision: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sha256: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Follow", rename_all = "lowercase")]
enum FollowText {
    None,
    Depends,
    Recommends,
    Suggests,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Locked {
    version: Version,
    authority: Authority,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    platform: Option<String>,
    sha256: Digest,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    config: BTreeMap<String, String>,
}

impl Locked {
    fn is(&self, identity: &Identity) -> bool {
        (&self.version, &self.authority, self.platform.as_deref())
            == (identity.version(), identity.authority(), identity.platform())
    }
}

impl Lock {
    /// Records `plan`, which met `request` on `host`.
    pub fn record(request: &Request<'_>, host: &dyn Host, plan: &Plan) -> Result<Self, LockError> {
        let lock = Self::of(request, plan);
        if !plan.steps.iter().any(|step| matches!(step.origin, Origin::Installed(_))) {
            return Ok(lock);
        }
        // The plan lacks what the installed packages were built with, which an empty prefix will need.
        let mut afresh = request.clone();
        afresh.installed.clear();
        afresh.settings.clone_from(&lock.settings);
        match resolve(&afresh, &Keeper { lock: &lock, host, admits_others: true }) {
            Ok(whole) => Ok(Self::of(&afresh, &whole)),
            // One of them came from a file or from another archive.
            Err(ResolveError::NoPlan { .. }) => Ok(lock),
            Err(other) => Err(other.into()),
        }
    }

    fn of(request: &Request<'_>, plan: &Plan) -> Self {
        let files = request.files.iter().map(|file| Dependency::new(file.metadata.name().clone(), None).into());
        let packages = plan.steps.iter().map(|step| {
            let identity = step.record.metadata.identity();
            let (version, authority) = (identity.version().clone(), identity.authority().clone());
            let platform = identity.platform().map(str::to_owned);
            (
                identity.name().clone(),
                Locked {
                    version,
                    authority,
                    platform,
                    sha256: step.record.sha256,
                    config: step.configuration.values.clone(),
                },
            )
        });
        let wanted = files.chain(request.wanted.iter().cloned()).collect();
        let mut settings = request.settings.clone();
        plan.steps.iter().for_each(|step| settings.fill_from(&step.configuration.settings));
        Self {
            format: FORMAT,
            request: wanted,
            settings,
            picked: request.picked.clone(),
            follow: request.follow,
            packages: packages.collect(),
            locations: None,
        }
    }

    /// Meets `request` from the locked packages alone, yanked or not. A request for nothing becomes the recorded one.
    pub fn repeat(&self, request: &mut Request<'_>, host: &dyn Host) -> Result<Plan, LockError> {
        if request.wanted.is_empty() && request.files.is_empty() {
            request.wanted.clone_from(&self.request);
        }
        request.follow = self.follow;
        self.check_presence(request)?;
        request.settings.fill_from(&self.settings);
        request.picked.extend(self.picked.iter().cloned());
        let plan = resolve(request, &Keeper { lock: self, host, admits_others: false })?;
        self.check_configurations(&plan)?;
        Ok(plan)
    }

    fn check_configurations(&self, plan: &Plan) -> Result<(), LockError> {
        for step in &plan.steps {
            let Some(Locked { config, .. }) = self.packages.get(step.record.metadata.name()) else { continue };
            let values = &step.configuration.values;
            if let Some(name) = config.keys().chain(values.keys()).find(|name| config.get(*name) != values.get(*name)) {
                let [locked, found] = [config, values]
                    .map(|all| all.get(name).map_or(format!("no `{name}`"), |value| format!("`{name}={value}`")));
                return Err(LockError::Reconfigured { package: step.record.metadata.label(), locked, found });
            }
        }
        Ok(())
    }

    /// The resolver would pass over a missing alternative or recommendation, and so give another plan.
    fn check_presence(&self, request: &Request<'_>) -> Result<(), LockError> {
        let locked_name = |record: &Record| {
            let identity = record.metadata.identity();
            self.packages.get(identity.name()).filter(|locked| locked.is(identity)).map(|_| identity.name().clone())
        };
        let mut present: HashSet<_> = request.installed.iter().chain(&request.files).filter_map(locked_name).collect();
        for archive in request.archives.iter().chain(&request.prerequisites) {
            let open: Vec<_> = self.packages.keys().filter(|name| !present.contains(name)).cloned().collect();
            present.extend(archive.records(&open).map_err(LockError::Lookup)?.iter().flatten().filter_map(locked_name));
        }
        match self.packages.iter().find(|(name, _)| !present.contains(name)) {
            Some((name, gone)) => {
                Err(LockError::Gone { package: format!("{name} {} ({})", gone.version, gone.authority) })
            }
            None => Ok(()),
        }
    }
}

/// A host that pins the locked packages and vetoes the rest.
struct Keeper<'a> {
    lock: &'a Lock,
    host: &'a dyn Host,
    /// Whether names that the lock does not have may be used, as a last resort.
    admits_others: bool,
}

impl Host for Keeper<'_> {
    fn judge(&self, record: &Record) -> Result<Standing, LookupError> {
        let (identity, mut standing) = (record.metadata.identity(), self.host.judge(record)?);
        match self.lock.packages.get(identity.name()) {
            Some(locked) if !locked.is(identity) => {
                standing.veto = Some(format!("is not the locked {} ({})", locked.version, locked.authority));
            }
            Some(locked) if locked.sha256 == record.sha256 => {
                standing.pinned = true;
                standing.preference = if self.admits_others { i64::MAX } else { standing.preference };
            }
            Some(locked) => {
                let package = identity.to_string();
                return Err(LockError::Changed { package, locked: locked.sha256, found: record.sha256 }.into());
            }
            None if self.admits_others => {}
            None => standing.veto = Some("is not in the lock".to_owned()),
        }
        Ok(standing)
    }

    fn has_preferences(&self) -> bool {
        self.admits_others || self.host.has_preferences()
    }

    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        self.host.probe(dependency)
    }

    fn tool(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        self.host.tool(dependency)
    }

    fn system_package(&self, name: &PackageName, packages: &[&Metadata]) -> Result<OnSystem, LookupError> {
        self.host.system_package(name, packages)
    }
}
