//! `.jib/installed.json`: what a prefix holds. Replacing it commits a transaction.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
};

use jibyard_meta::{Dependency, Metadata, Record, Relation, RelationKind, RelativePath};
use jibyard_resolver::{Configuration, Request};
use serde::{Deserialize, Deserializer, Serialize, de};

use super::{
    disk,
    error::{PrefixError, Result},
    layout::Layout,
};

/// A package in a prefix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Installed {
    /// What the archive or the file said of it.
    #[serde(deserialize_with = "record")]
    pub record: Record,
    /// Holds its files.
    #[serde(skip)]
    pub folder: PathBuf,
    /// Which of the stacked prefixes holds it, counted from 0.
    #[serde(skip)]
    pub layer: usize,
    /// Whether it was asked for, and did not just come along.
    #[serde(rename = "requested")]
    pub is_requested: bool,
    /// Whether the links of its name lead to this version.
    #[serde(rename = "active")]
    pub is_active: bool,
    /// Whether it was made active by hand.
    #[serde(rename = "pinned")]
    pub is_pinned: bool,
    /// The [keys](Self::key) of the installed packages that meet its run-time relations.
    pub uses: Vec<String>,
    /// The dependencies that the system meets, each with its place.
    pub(crate) system: Vec<(Dependency, String)>,
    /// What it was built with.
    #[serde(default, skip_serializing_if = "Configuration::is_empty")]
    pub(crate) configuration: Configuration,
    /// Its commands and man pages: from the path in the prefix to the path in its folder.
    pub offers: BTreeMap<RelativePath, RelativePath>,
    /// Whether its code was allowed to run when it was installed.
    pub(super) scripts: bool,
    /// What its launchers set. With none, it needs no launcher.
    pub(super) environment: Vec<Setting>,
}

/// A variable that a launcher sets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Setting {
    pub(super) name: String,
    pub(super) value: String,
    /// For a search path, what joins the value to the caller's own.
    pub(super) separator: Option<char>,
    /// What stands for the caller's value if there is none.
    pub(super) fallback: Option<String>,
}

fn record<'de, D: Deserializer<'de>>(from: D) -> Result<Record, D::Error> {
    Record::from_line(&serde_json::Value::deserialize(from)?.to_string()).map_err(de::Error::custom)
}

impl Installed {
    /// What the package says about itself.
    pub fn metadata(&self) -> &Metadata {
        &self.record.metadata
    }

    /// The items of one relation key that apply as it was built.
    pub(crate) fn relations(&self, kind: RelationKind) -> Cow<'_, [Relation]> {
        self.configuration.relations(self.metadata(), kind)
    }

    /// Tells `request` that `packages` are installed, and what they were built with.
    pub fn declare(packages: &[Self], request: &mut Request<'_>) {
        request.installed = packages.iter().map(|package| package.record.clone()).collect();
        let configured = packages.iter().rev().filter(|package| !package.configuration.is_empty());
        request.built = configured.map(|package| (package.key(), package.configuration.clone())).collect();
    }

    /// Its `Package` value, which names its folder.
    pub fn key(&self) -> String {
        self.metadata().identity().to_string()
    }

    /// Its name and version, for messages.
    pub fn label(&self) -> String {
        self.metadata().label()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct State {
    pub(super) made: Made,
    pub(super) packages: Vec<Installed>,
}

/// The folders that were not there before, and so go when they are empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Made {
    /// How many of the last parts of the prefix's own path.
    pub(super) levels: usize,
    pub(super) folders: BTreeSet<RelativePath>,
}

impl State {
    pub(super) fn read(layout: &Layout, layer: usize) -> Result<Self> {
        let mut state: Self = disk::read_json(&layout.state())?.unwrap_or_default();
        let mut keys = BTreeSet::new();
        for package in &mut state.packages {
            if !keys.insert(package.key()) {
                let cause = format!("it lists {} twice", package.key());
                return Err(PrefixError::Damaged { path: layout.state(), cause });
            }
            (package.folder, package.layer) = (layout.folder(&package.key()), layer);
        }
        Ok(state)
    }
}
