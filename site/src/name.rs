//! The records of one name, and which of them its page shows.

use std::borrow::Cow;

use jibyard_catalog::Generation;
use jibyard_indexer::{
    IndexError,
    output::{Change, NameChange},
};
use jibyard_meta::Record;

use crate::package::needs::{self, ShownNeed};

pub(crate) struct Name {
    /// In lower case.
    pub(crate) key: String,
    /// The lowest version first. Never empty.
    pub(crate) records: Vec<Record>,
    shown: usize,
    /// Those of the shown record, if it is a release of another ecosystem.
    pub(crate) needs: Option<Vec<ShownNeed>>,
}

/// A name before and after a change.
pub(crate) type Sides = [Option<Name>; 2];

impl Name {
    /// From its `lines` in `generation`. `None` if there are none.
    pub(crate) fn read(generation: &Generation, key: &str, lines: &str) -> Result<Option<Self>, IndexError> {
        let records = generation.parse_records(lines)?;
        let rank = |record: &Record| {
            let identity = record.metadata.identity();
            (
                record.yanked.is_none(),
                !identity.version().is_prerelease(),
                identity.version().clone(),
                identity.platform().is_none(),
            )
        };
        let Some(shown) = (0..records.len()).max_by_key(|index| rank(&records[*index])) else { return Ok(None) };
        let needs = needs::of(generation, &records[shown])?;
        Ok(Some(Self { key: key.to_owned(), records, shown, needs }))
    }

    pub(crate) fn sides(change: &Change<'_>, name: &NameChange<'_>) -> Result<Sides, IndexError> {
        let before = Self::read(change.before, name.key, &name.before)?;
        let after = Self::read(change.after, name.key, &name.after)?;
        Ok([before, after])
    }

    /// The highest release that is not yanked, or the nearest thing to it.
    pub(crate) fn shown(&self) -> &Record {
        &self.records[self.shown]
    }
}

/// The name as people know it.
pub(crate) fn title(record: &Record) -> Cow<'_, str> {
    record.metadata.shown_name()
}

/// The version as people know it.
pub(crate) fn version(record: &Record) -> &str {
    record.metadata.upstream_version()
}

/// The start of the description.
pub(crate) fn summary(record: &Record) -> String {
    const MAX_CHARS: usize = 200;
    let line = record.metadata.description().unwrap_or_default().trim().lines().next().unwrap_or_default();
    line.char_indices().nth(MAX_CHARS).map_or_else(|| line.to_owned(), |(end, _)| format!("{}…", &line[..end]))
}
