//! What the driver keeps in an index's `state` table, so that a change reads only what it touches.
//!
//! | Key | Value |
//! |---|---|
//! | `name NAME` | A [`NameNote`] |
//! | `row LIST NAME` | That name's row in the list |
//! | `list LIST` | The paths of the list's files |
//! | `asks ASKED NAME` | Nothing: the part of `NAME` depends on the versions of `ASKED` |

use std::collections::{BTreeMap, BTreeSet};

use jibyard_ecosystems::Details;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{IndexError, output::Files};

/// What one name's part consists of.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct NameNote {
    pub(super) files: BTreeSet<String>,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) lists: BTreeSet<String>,
    /// The keys of the names that it asks about.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) asks: BTreeSet<String>,
}

/// Reads give what was noted before this change.
pub(super) struct Notes<'a> {
    pub(super) output: &'static str,
    pub(super) files: &'a Files<'a>,
}

impl Notes<'_> {
    pub(super) fn of_name(&self, name: &str) -> Result<NameNote, IndexError> {
        Ok(self.read(&format!("name {name}"))?.unwrap_or_default())
    }

    pub(super) fn set_name(&self, name: &str, old: &NameNote, new: Option<&NameNote>) -> Result<(), IndexError> {
        let nothing = BTreeSet::new();
        let asks = new.map_or(&nothing, |new| &new.asks);
        for asked in old.asks.symmetric_difference(asks) {
            self.files.set_state(format!("asks {asked} {name}"), asks.contains(asked).then_some("1"))?;
        }
        self.write(format!("name {name}"), new)
    }

    /// The names whose parts depend on the versions of `asked`.
    pub(super) fn who_asks(&self, asked: &str) -> Result<Vec<String>, IndexError> {
        Ok(self.files.state_below(&format!("asks {asked} "))?.into_iter().map(|(name, _)| name).collect())
    }

    /// Every row of `list`, by name.
    pub(super) fn rows(&self, list: &str) -> Result<BTreeMap<String, Details>, IndexError> {
        let stored = self.files.state_below(&format!("row {list} "))?;
        stored.into_iter().map(|(name, row)| Ok((name, Details::from_stored(self.parse(&row)?)))).collect()
    }

    /// Whether `list` has just these `rows` for their names already.
    pub(super) fn has_rows(&self, list: &str, rows: &BTreeMap<String, Option<Details>>) -> Result<bool, IndexError> {
        for (name, row) in rows {
            if self.read(&format!("row {list} {name}"))?.map(Details::from_stored) != *row {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn set_row(&self, list: &str, name: &str, row: Option<&Details>) -> Result<(), IndexError> {
        self.write(format!("row {list} {name}"), row.map(|row| row.clone().into_stored()).as_ref())
    }

    pub(super) fn files_of_list(&self, list: &str) -> Result<BTreeSet<String>, IndexError> {
        Ok(self.read(&format!("list {list}"))?.unwrap_or_default())
    }

    pub(super) fn set_files_of_list(&self, list: &str, paths: &BTreeSet<String>) -> Result<(), IndexError> {
        self.write(format!("list {list}"), Some(paths).filter(|paths| !paths.is_empty()))
    }

    fn read<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, IndexError> {
        self.files.state(key)?.map(|note| self.parse(&note)).transpose()
    }

    fn parse<T: DeserializeOwned>(&self, note: &str) -> Result<T, IndexError> {
        serde_json::from_str(note).map_err(|cause| IndexError::output(self.output, cause))
    }

    fn write(&self, key: String, note: Option<&impl Serialize>) -> Result<(), IndexError> {
        let text =
            note.map(serde_json::to_string).transpose().map_err(|cause| IndexError::output(self.output, cause))?;
        self.files.set_state(key, text.as_deref())
    }
}
