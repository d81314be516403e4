//! Which versions an archive holds, or has held, of the names that an index asks about.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_catalog::Generation;
use jibyard_ecosystems::Ecosystem;
use jibyard_meta::{PackageName, Record, native};

use crate::IndexError;

#[derive(Default)]
pub(super) struct Holdings {
    /// By the name as it was asked: the key of our name for it, and the versions.
    names: BTreeMap<String, (String, Vec<String>)>,
}

impl Holdings {
    pub(super) fn load<'a>(
        generation: &Generation,
        ecosystem: &dyn Ecosystem,
        asked: impl Iterator<Item = &'a String>,
    ) -> Result<Self, IndexError> {
        let projection = native::Ecosystem::of_prefix(ecosystem.profile().prefix);
        // What is no name cannot be held, and the archive does not answer for a public one.
        let ours = |name: &str| projection?.name(name).ok().filter(|ours| !generation.settings().is_public(ours));
        let asked: BTreeSet<_> = asked.collect();
        let (asked, names): (Vec<_>, Vec<PackageName>) =
            asked.into_iter().filter_map(|name| Some((name.clone(), ours(name)?))).unzip();

        let mut holdings = Self::default();
        for ((asked, name), records) in asked.into_iter().zip(&names).zip(generation.ever_held(&names)?) {
            let version = |record: &Record| record.metadata.upstream_version().to_owned();
            let versions: BTreeSet<_> = records.iter().map(version).collect();
            holdings.names.insert(asked, (name.key(), versions.into_iter().collect()));
        }
        Ok(holdings)
    }

    pub(super) fn key_of(&self, asked: &str) -> Option<String> {
        self.names.get(asked).map(|(key, _)| key.clone())
    }

    /// The answer for one name's part.
    pub(super) fn of(&self, asked: &BTreeSet<String>) -> jibyard_ecosystems::Holdings {
        let versions = |name: &String| self.names.get(name).map(|(_, versions)| versions.clone()).unwrap_or_default();
        asked.iter().map(|name| (name.clone(), versions(name))).collect()
    }
}
