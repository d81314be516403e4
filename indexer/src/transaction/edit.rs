//! Changing the records that an archive has already.

use jibyard_catalog::layout;
use jibyard_meta::Record;

use super::Transaction;
use crate::{IndexError, output::NameChange};

impl Transaction<'_> {
    /// Makes `records` those of the name whose key is `key`. A name is set at most once in a transaction.
    pub(crate) fn set_records(&mut self, key: String, mut records: Vec<Record>) -> Result<(), IndexError> {
        records.sort_by(|a, b| a.metadata.identity().cmp(b.metadata.identity()));
        let before = self.base.table(layout::RECORDS).lines_of(&[&key])?.concat();
        let after = records.iter().map(|record| record.to_line() + "\n").collect();
        let at = self.names.partition_point(|name| name.key < key);
        self.names.insert(at, NameChange { key, before, after });
        Ok(())
    }

    /// Gives a package that comes back its line in the table of texts.
    pub(crate) fn restore_texts(&mut self, line: String) {
        self.texts.extend(Some(line).filter(|line| !line.is_empty()));
    }
}
