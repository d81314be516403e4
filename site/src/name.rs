//! The records of one name, and which of them its page shows.

use std::borrow::Cow;

use jibyard_catalog::Generation;
use jibyard_indexer::{IndexError, output::NameChange};
use jibyard_meta::Record;

pub(crate) struct Name {
    /// In lower case.
    pub(crate) key: String,
    /// The lowest version first. Never empty.
    pub(crate) records: Vec<Record>,
    shown: usize,
}

/// A name before and after a change.
pub(crate) type Sides = [Option<Name>; 2];

impl Name {
    pub(crate) fn new(key: &str, records: Vec<Record>) -> Option<Self> {
        let rank = |record: &Record| {
            let identity = record.metadata.identity();
            (
                record.yanked.is_none(),
                !identity.version().is_prerelease(),
                identity.version().clone(),
                identity.platform().is_none(),
            )
        };
        let shown = (0..records.len()).max_by_key(|index| rank(&records[*index]))?;
        Some(Self { key: key.to_owned(), records, shown })
    }

    pub(crate) fn sides(generation: &Generation, change: &NameChange<'_>) -> Result<Sides, IndexError> {
        let side = |lines| generation.parse_records(lines).map(|records| Self::new(change.key, records));
        Ok([side(&change.before)?, side(&change.after)?])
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
