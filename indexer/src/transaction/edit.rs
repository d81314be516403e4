//! Changing the records that an archive has already.

use jibyard_catalog::layout;
use jibyard_meta::Record;
use jibyard_store::Kept;

use super::Transaction;
use crate::{IndexError, output::KeptName};

impl Transaction<'_> {
    /// Makes `records` those of the name whose key is `key`. A name is set at most once in a transaction.
    pub(crate) fn set_records(&mut self, key: String, mut records: Vec<Record>) -> Result<(), IndexError> {
        records.sort_by(|a, b| a.metadata.identity().cmp(b.metadata.identity()));
        let before = self.base.table(layout::RECORDS).lines_of(&[&key])?.concat();
        let after = self.spool.keep(records.iter().map(|record| record.to_line() + "\n").collect::<String>())?;
        self.push_name(key, &before, after)
    }

    pub(crate) fn push_name(&mut self, key: String, before: &str, after: Kept) -> Result<(), IndexError> {
        if before.len() != after.len() || before != after.text()? {
            self.names.push(KeptName { key: key.into(), before: self.spool.keep(before)?, after });
        }
        Ok(())
    }
}
