//! What each generation changed.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::{CatalogError, Generation, ObjectRef, layout};

/// How many packages of each kind of change an event names.
const MAX_NAMED: usize = 20;

/// The making of one generation.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "PascalCase")]
#[non_exhaustive]
pub struct Event {
    /// The generation's number.
    pub generation: u64,
    /// When it was made.
    pub time: Timestamp,
    /// If `time` is not the real time, as under `SOURCE_DATE_EPOCH`: a time by which it had been committed.
    #[serde(rename = "Committed-By", skip_serializing_if = "Option::is_none")]
    pub committed_by: Option<Timestamp>,
    /// The command that made it.
    pub action: String,
    /// The fingerprints of the keys that signed it first.
    pub signers: Vec<String>,
    /// How many records it has.
    pub packages: u64,
    /// The packages that it added.
    #[serde(skip_serializing_if = "Tally::is_empty")]
    pub added: Tally,
    /// The packages that it removed.
    #[serde(skip_serializing_if = "Tally::is_empty")]
    pub removed: Tally,
    /// The packages that it yanked.
    #[serde(skip_serializing_if = "Tally::is_empty")]
    pub yanked: Tally,
    /// The packages whose yank it undid.
    #[serde(skip_serializing_if = "Tally::is_empty")]
    pub unyanked: Tally,
    /// The settings that it changed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub settings: Vec<String>,
    /// The version of the root that it was committed for, if it rotated keys.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root: Option<u64>,
    /// The fingerprints of the keys that it gave a role.
    #[serde(rename = "Added-Keys", skip_serializing_if = "Vec::is_empty")]
    pub added_keys: Vec<String>,
    /// The fingerprints of the keys that it took that role from.
    #[serde(rename = "Retired-Keys", skip_serializing_if = "Vec::is_empty")]
    pub retired_keys: Vec<String>,
    /// The head of the generation before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub previous: Option<ObjectRef>,
}

/// A number of packages, with the first few by name.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "PascalCase")]
#[non_exhaustive]
pub struct Tally {
    /// How many there are.
    pub count: usize,
    /// The identities of up to 20.
    pub first: Vec<String>,
}

impl Tally {
    /// Counts `packages`.
    pub fn of(packages: &[String]) -> Self {
        Self { count: packages.len(), first: packages.iter().take(MAX_NAMED).cloned().collect() }
    }

    /// Whether there are none.
    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }
}

fn key(generation: u64) -> String {
    format!("{generation:012}")
}

impl Generation {
    /// How generation `number`, this one or an earlier one, was made.
    pub fn event(&self, number: u64) -> Result<Option<Event>, CatalogError> {
        let json = self.table(layout::HISTORY).value(&key(number))?;
        json.map(|json| serde_json::from_str(&json).map_err(|cause| self.source().malformed(cause))).transpose()
    }

    /// Generation `number`, which is this one or an earlier one whose files have not been deleted.
    pub fn earlier(&self, number: u64) -> Result<Self, CatalogError> {
        if number == self.number() {
            return Ok(self.clone());
        }
        let head = self.event(number.saturating_add(1))?.and_then(|successor| successor.previous);
        let head =
            head.ok_or_else(|| self.source().malformed(format_args!("its history lacks generation {number}")))?;
        let source = self.source().clone();
        // The cache may hold a head that the archive has dropped.
        source.check(&layout::head_path(&head.digest), &head)?;
        Self::load(source, &head)
    }

    /// Notes in a draft how it was made.
    pub fn record_event(&mut self, event: &Event) -> Result<(), CatalogError> {
        let json = serde_json::to_string(event).map_err(|cause| self.source().malformed(cause))?;
        let key = key(self.number());
        let line = self.table(layout::HISTORY).line(&key, &json)?;
        self.edit(layout::HISTORY, vec![(key.into(), line.into())])
    }
}
