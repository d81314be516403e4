//! Enters checked packages in a transaction.

use std::collections::BTreeMap;

use jibyard_catalog::{DerivedFile, layout};
use jibyard_meta::Identity;
use jibyard_store::Kept;

use super::Batch;
use crate::{IndexError, transaction::Transaction};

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
            let mut lines = BTreeMap::<Identity, Kept>::new();
            for line in before.split_inclusive('\n') {
                lines.insert(self.base.parse_record(line)?.metadata.identity().clone(), line.as_bytes().into());
            }
            while let Some(package) = packages.next_if(|next| next.identity.name().as_str().eq_ignore_ascii_case(&key))
            {
                self.texts.push(&DerivedFile::key(&package.location), &package.texts.text()?)?;
                self.pool.extend(package.is_staged().then_some((package.location, package.file)));
                self.report.repaired += usize::from(lines.insert(package.identity, package.line).is_some());
            }
            let after = match lines.first_key_value() {
                Some((_, line)) if lines.len() == 1 => line.clone(),
                _ => self.spool.keep(lines.values().map(Kept::text).collect::<Result<String, _>>()?)?,
            };
            self.push_name(key, &before, after)?;
        }
        Ok(())
    }
}
