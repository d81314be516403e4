//! Taking packages back: yank, remove, prune and rollback. Each is one transaction, and deletes no pool file.

mod prune;
mod rollback;

use std::collections::BTreeMap;

use jibyard_catalog::{Generation, layout};
use jibyard_meta::{Authority, PackageName, Record, native::Spec};

pub use self::{
    prune::{PruneOptions, prune},
    rollback::rollback,
};
use crate::{
    Archive, IndexError, Report,
    transaction::{Start, Transaction},
};

const REMOVE: &str = "remove";
const MAX_REASON_BYTES: usize = 4096;

/// Some of an archive's packages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Each is a name with an optional constraint, or a whole identity, and must match something.
    pub specs: Vec<Spec>,
    /// Leaves out the packages of all other authorities.
    pub authority: Option<Authority>,
}

/// The records of one name, each with whether it is selected.
type Marked = Vec<(Record, bool)>;
/// Those of some names, by key.
type Selected = BTreeMap<String, Marked>;

impl Selection {
    fn find(&self, generation: &Generation) -> Result<Selected, IndexError> {
        let mut selected = Selected::new();
        for spec in &self.specs {
            let (name, records) = self.mark(generation, layout::RECORDS, spec)?;
            if !is_any_selected(&records) {
                let published =
                    records.iter().rev().take(10).map(|(record, _)| match record.metadata.identity().native_file() {
                        Some(file) => format!("{} ({file})", record.metadata.label()),
                        None => record.metadata.identity().to_string(),
                    });
                return Err(IndexError::NoMatch { spec: spec.to_string(), published: published.collect() });
            }
            let marked = selected.entry(name.key()).or_insert_with(|| records.clone());
            marked.iter_mut().zip(records).for_each(|((_, is_selected), (_, matches))| *is_selected |= matches);
        }
        Ok(selected)
    }

    /// The same without the specs that match removed packages only.
    fn without_removed(&self, generation: &Generation) -> Result<Self, IndexError> {
        let mut specs = Vec::new();
        for spec in &self.specs {
            let is_in = |table| self.mark(generation, table, spec).map(|(_, records)| is_any_selected(&records));
            if is_in(layout::RECORDS)? || !is_in(layout::REMOVED)? {
                specs.push(spec.clone());
            }
        }
        Ok(Self { specs, authority: self.authority.clone() })
    }

    /// The name that `spec` is about, and its records in `table`.
    fn mark(&self, generation: &Generation, table: &str, spec: &Spec) -> Result<(PackageName, Marked), IndexError> {
        let records_of =
            |name: &PackageName| generation.parse_records(&generation.table(table).lines_of(&[name.key()])?.concat());
        let mark = |records: Vec<Record>, is_meant: &dyn Fn(&Record) -> bool| {
            let mark = |record: Record| {
                let is_theirs = self.authority.as_ref().is_none_or(|wanted| wanted == record.metadata.authority());
                let is_selected = is_theirs && is_meant(&record);
                (record, is_selected)
            };
            records.into_iter().map(mark).collect()
        };
        let spec = spec.among(|name| records_of(name).is_ok_and(|records| !records.is_empty()));
        let (text, records) = (spec.name.as_str(), records_of(&spec.name)?);
        if spec.constraint.is_none() && records.is_empty() {
            let is_identity = |record: &Record| record.metadata.identity().to_string().eq_ignore_ascii_case(text);
            for name in text.match_indices('-').filter_map(|(end, _)| text[..end].parse().ok()) {
                let records = records_of(&name)?;
                if records.iter().any(is_identity) {
                    return Ok((name, mark(records, &is_identity)));
                }
            }
        }
        let meets = |record: &Record| spec.constraint.as_ref().is_none_or(|wanted| wanted.admits(&record.metadata));
        Ok((spec.name.clone(), mark(records, &meets)))
    }
}

fn is_any_selected(records: &Marked) -> bool {
    records.iter().any(|(_, is_selected)| *is_selected)
}

/// Marks packages so that only an exact pin gets them. Without a `reason`, any earlier one stands.
pub fn yank(archive: &Archive, selection: &Selection, reason: Option<&str>) -> Result<Report, IndexError> {
    let reason = reason.map(str::trim).filter(|reason| !reason.is_empty());
    if reason.is_some_and(|reason| reason.len() > MAX_REASON_BYTES || reason.contains(char::is_control)) {
        return Err(IndexError::Reason);
    }
    revise(archive, "yank", selection, |mut record| {
        record.yanked = reason.map(str::to_owned).or(record.yanked).or_else(|| Some("no reason given".into()));
        Some(record)
    })
}

/// Undoes [`yank`].
pub fn unyank(archive: &Archive, selection: &Selection) -> Result<Report, IndexError> {
    revise(archive, "unyank", selection, |mut record| {
        record.yanked = None;
        Some(record)
    })
}

/// Takes packages out of the archive. Their identities stay taken, and [`gc`](crate::gc) deletes their files.
pub fn remove(archive: &Archive, selection: &Selection) -> Result<Report, IndexError> {
    revise(archive, REMOVE, selection, |_| None)
}

fn revise(
    archive: &Archive,
    action: &str,
    selection: &Selection,
    revised: impl Fn(Record) -> Option<Record>,
) -> Result<Report, IndexError> {
    let change = |transaction: &mut Transaction<'_>| {
        // A removal that was interrupted after its commit is run again, and finds its packages gone.
        let is_rerun = action == REMOVE && transaction.follows_interruption();
        let selection = if is_rerun { selection.without_removed(&transaction.base)? } else { selection.clone() };
        for (key, records) in selection.find(&transaction.base)? {
            let records = records.into_iter().filter_map(|(record, is_selected)| match is_selected {
                true => revised(record),
                false => Some(record),
            });
            transaction.set_records(key, records.collect())?;
        }
        Ok(())
    };
    let start = Start::change(action);
    if action == REMOVE { archive.transact_removal(&start, change) } else { archive.transact(&start, change) }
}
