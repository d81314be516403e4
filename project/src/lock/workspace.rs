//! A lock as a workspace uses it: it holds for as long as it fits, and pins locations too.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::Record;
use jibyard_resolver::{Plan, Request, Settings, Standing};

use super::{Lock, LockError, Locked, Pin};

impl Lock {
    pub(crate) fn of_workspace(request: &Request<'_>, plan: &Plan, locations: BTreeMap<String, Pin>) -> Self {
        Self { locations: Some(locations), ..Self::of(request, plan) }
    }

    pub(crate) fn is_of_workspace(&self) -> bool {
        self.locations.is_some()
    }

    pub(crate) fn pin(&self, location: &str) -> Option<&Pin> {
        self.locations.as_ref()?.get(location)
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Puts `record` before all others if it is the one that is locked, yanked or not.
    pub(crate) fn prefer(&self, record: &Record, standing: &mut Standing) -> Result<(), LockError> {
        let identity = record.metadata.identity();
        let Some(locked) = self.packages.get(identity.name()).filter(|it| it.is(identity)) else { return Ok(()) };
        if locked.sha256 != record.sha256 {
            return Err(LockError::Changed {
                package: identity.to_string(),
                locked: locked.sha256,
                found: record.sha256,
            });
        }
        (standing.pinned, standing.preference) = (true, i64::MAX);
        Ok(())
    }

    /// This lock, with the packages and locations of `other` that it lacks.
    pub(crate) fn filled_from(mut self, other: &Self) -> Self {
        self.packages = other.packages.clone().into_iter().chain(self.packages).collect();
        self.locations = Some(other.locations.clone().into_iter().chain(self.locations).flatten().collect());
        self
    }

    /// One line for each way in which this lock differs from `old`.
    pub(crate) fn differences(&self, old: Option<&Self>) -> Vec<String> {
        let Some(old) = old else { return vec!["there is none yet".into()] };
        let (before, after) = (old.facts(), self.facts());
        let keys: BTreeSet<_> = before.keys().chain(after.keys()).collect();
        let line = |key: &String| {
            let [old, new] = [&before, &after].map(|facts| facts.get(key).map_or("nothing", |(shown, _)| shown));
            format!("{key}: {old} -> {new}")
        };
        keys.into_iter().filter(|key| before.get(*key) != after.get(*key)).map(line).collect()
    }

    /// For each thing that is locked, what people are told of it, and the rest.
    fn facts(&self) -> BTreeMap<String, (String, String)> {
        let package = |Locked { version, sha256, config, .. }: &Locked| {
            let values: String = config.iter().map(|(name, value)| format!(" {name}={value}")).collect();
            (format!("{version}{values}"), sha256.to_string())
        };
        let pin =
            |pin: &Pin| (pin.revision.iter().chain(&pin.sha256).cloned().collect::<Vec<_>>().join(" "), String::new());
        let packages = self.packages.iter().map(|(name, locked)| (name.to_string(), package(locked)));
        let locations = self.locations.iter().flatten().map(|(location, it)| (format!("`{location}`"), pin(it)));
        let set = self.settings.set.iter().map(|(name, value)| (format!("--set {name}"), value));
        let settings = set.chain(self.settings.target.iter().map(|target| ("--target".to_owned(), target)));
        packages.chain(locations).chain(settings.map(|(key, value)| (key, (value.clone(), String::new())))).collect()
    }
}
