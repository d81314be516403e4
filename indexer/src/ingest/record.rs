//! Enters checked packages in a transaction.

use std::collections::BTreeMap;

use jibyard_catalog::{DerivedFile, layout};
use jibyard_meta::Identity;
use jibyard_store::Kept;

use super::{Batch, Incoming};
use crate::{IndexError, transaction::Transaction};

/// The records of one name, as text.
type Lines = BTreeMap<Identity, Kept>;

impl Transaction<'_> {
    /// Records `packages`, which are in the catalog's order.
    pub(crate) fn add(&mut self, packages: Batch<'_>) -> Result<(), IndexError> {
        let mut keys: Vec<_> = packages.iter().map(|package| package.identity.name().key()).collect();
        keys.dedup();
        let before = self.base.table(layout::RECORDS).lines_of(&keys)?;
        self.names.reserve_exact(keys.len());
        self.pool.reserve_exact(packages.len());

        let mut packages = packages.into_iter().peekable();
        for (key, before) in keys.into_iter().zip(before) {
            let mut lines = self.lines_by_identity(&before)?;
            let has_this_name = |package: &Incoming<'_>| package.identity.name().as_str().eq_ignore_ascii_case(&key);
            while let Some(package) = packages.next_if(|package| has_this_name(package)) {
                self.add_package(*package, &mut lines)?;
            }
            let after = self.joined(&lines)?;
            self.push_name(key, &before, after)?;
        }
        Ok(())
    }

    fn lines_by_identity(&self, text: &str) -> Result<Lines, IndexError> {
        let mut lines = Lines::new();
        for line in text.split_inclusive('\n') {
            let record = self.base.parse_record(line)?;
            lines.insert(record.metadata.identity().clone(), line.as_bytes().into());
        }
        Ok(lines)
    }

    fn add_package(&mut self, package: Incoming<'_>, lines: &mut Lines) -> Result<(), IndexError> {
        self.texts.push(&DerivedFile::key(&package.location), &package.texts.text()?)?;
        if package.is_staged() {
            self.pool.push((package.location, package.file));
        }
        // A live identity gets this far only if its file was damaged.
        if lines.insert(package.identity, package.line).is_some() {
            self.report.repaired += 1;
        }
        Ok(())
    }

    fn joined(&self, lines: &Lines) -> Result<Kept, IndexError> {
        // Most names have one record, which is in the spool already.
        if lines.len() == 1
            && let Some(line) = lines.values().next()
        {
            return Ok(line.clone());
        }
        let text: String = lines.values().map(Kept::text).collect::<Result<_, _>>()?;
        Ok(self.spool.keep(text)?)
    }
}
