//! The edits that a change makes to listings. They wait as text, which is small and can go to disk.

use std::collections::BTreeSet;

use jibyard_indexer::{IndexError, output::Sorter};

use super::{Entry, Row};
use crate::{
    fault,
    name::{Name, Sides},
};

/// Sets or deletes the row of a key. A change has at most one edit for a key. Edits of like keys sort together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edit(String);

impl Edit {
    pub(crate) fn new(key: &str, row: Option<&Row>) -> Result<Self, IndexError> {
        serde_json::to_string(&(key, row)).map(Self).map_err(fault)
    }

    pub(super) fn read(self) -> Result<(Box<str>, Option<Row>), IndexError> {
        serde_json::from_str(&self.0).map_err(fault)
    }
}

/// The edits to each listing of one family.
#[derive(Default)]
pub(crate) struct Edits(Sorter);

impl Edits {
    /// Replaces the entries that a name had by those that it has. `entries` gives each with its listing.
    pub(crate) fn gather(
        &self,
        sides: &Sides,
        entries: impl Fn(&Name) -> Vec<(String, Entry)>,
    ) -> Result<(), IndexError> {
        let [before, after] = sides.each_ref().map(|side| side.as_ref().map(&entries).unwrap_or_default());
        let mut gone: BTreeSet<_> = before.iter().map(|(list, (key, _))| (list, key)).collect();
        for (list, (key, row)) in &after {
            gone.remove(&(list, key));
            self.0.push(list, &Edit::new(key, Some(row))?.0)?;
        }
        gone.into_iter().try_for_each(|(list, key)| self.0.push(list, &Edit::new(key, None)?.0))
    }

    /// Has `listing` come up, even if it has no edits.
    pub(crate) fn touch(&self, listing: &str) -> Result<(), IndexError> {
        self.0.push(listing, "")
    }

    /// Gives the listings and their edits to `visit`, in order, a batch at a time.
    pub(crate) fn drain(
        self,
        mut visit: impl FnMut(Vec<(String, Vec<Edit>)>) -> Result<(), IndexError>,
    ) -> Result<(), IndexError> {
        let edits = |texts: Vec<String>| texts.into_iter().filter(|text| !text.is_empty()).map(Edit).collect();
        self.0.drain(|batch| visit(batch.into_iter().map(|(listing, texts)| (listing, edits(texts))).collect()))
    }
}

/// The edits to a listing of every name. They are filed under their own keys, and so come back a batch at a time.
#[derive(Default)]
pub(crate) struct Stream(Edits);

impl Stream {
    /// Replaces the entries that a name had by those that it has.
    pub(crate) fn gather(&self, sides: &Sides, entries: impl Fn(&Name) -> Vec<Entry>) -> Result<(), IndexError> {
        self.0.gather(sides, |name| entries(name).into_iter().map(|entry| (entry.0.to_string(), entry)).collect())
    }

    pub(super) fn drain(self, mut visit: impl FnMut(Vec<Edit>) -> Result<(), IndexError>) -> Result<(), IndexError> {
        self.0.drain(|batch| visit(batch.into_iter().flat_map(|(_, edits)| edits).collect()))
    }
}
