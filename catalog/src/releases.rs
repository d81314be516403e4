//! Records of other ecosystems' releases, as those ecosystems see them.

use jibyard_ecosystems::Release;
use jibyard_meta::{PackageName, Record};
use jibyard_store::in_parallel;
use serde_json::Value;

use crate::{CatalogError, DerivedFile, Generation, layout};

impl Generation {
    /// For each of `records`, the release that its own ecosystem sees, if it has one. Bulky details are left out.
    #[doc(hidden)]
    pub fn releases(&self, records: &[&Record]) -> Result<Vec<Option<Release>>, CatalogError> {
        let wanted: Vec<_> = records.iter().copied().filter(|record| has_details_apart(record)).collect();
        let mut details = self.details(&wanted)?.into_iter();
        let release = |record: &&Record| {
            let details = if has_details_apart(record) { details.next() } else { None };
            record.as_release(details.unwrap_or_default())
        };
        Ok(records.iter().map(release).collect())
    }

    /// For each of `names`, the releases that the archive holds or has held. One that version 0.1.0 removed does not
    /// count: it has no details, and its dependents have long been sent elsewhere.
    #[doc(hidden)]
    pub fn ever_held(&self, names: &[PackageName]) -> Result<Vec<Vec<Record>>, CatalogError> {
        let keys: Vec<_> = names.iter().map(PackageName::key).collect();
        let live = self.table(layout::RECORDS).lines_of(&keys)?;
        let removed = self.table(layout::REMOVED).lines_of(&keys)?;

        let mut held = Vec::new();
        for (live, removed) in live.iter().zip(&removed) {
            let mut records = self.parse_records(live)?;
            let removed = self.parse_records(removed)?;
            let paths: Vec<_> = removed.iter().map(|record| DerivedFile::key(&record.location)).collect();
            let details = self.table(layout::DETAILS).lines_of(&paths)?;
            records.extend(removed.into_iter().zip(details).filter(|(_, line)| !line.is_empty()).map(|(it, _)| it));
            records.retain(|record| record.metadata.own_ecosystem().is_some());
            held.push(records);
        }
        Ok(held)
    }

    /// The stored details of each of `records`, bulky or not.
    #[doc(hidden)]
    pub fn details(&self, records: &[&Record]) -> Result<Vec<Value>, CatalogError> {
        let table = self.table(layout::DETAILS);
        let keys: Vec<_> = records.iter().map(|record| DerivedFile::key(&record.location)).collect();
        let lines: Vec<_> = table.lines_of(&keys)?.into_iter().zip(records).collect();

        in_parallel(self.source().concurrency(), &lines, |(line, record)| match line.as_str() {
            // Bulky details are with the texts, and so are all those of an archive that has not been migrated.
            "" => Ok(self.stored_texts(record)?.details),
            line => serde_json::from_str(&table.value_in(line)?).map_err(|cause| self.source().malformed(cause)),
        })
    }
}

/// Whether the details of `record` belong in the table of details.
#[doc(hidden)]
pub fn has_details_apart(record: &Record) -> bool {
    record.metadata.own_ecosystem().is_some_and(|ecosystem| !ecosystem.profile().has_bulky_details)
}
