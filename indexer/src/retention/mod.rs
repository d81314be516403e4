//! Taking packages back: yank, remove, prune and rollback. Each is one transaction, and deletes no pool file.

mod prune;
mod rollback;

use std::collections::BTreeMap;

use jibyard_catalog::Generation;
use jibyard_meta::{Authority, Dependency, PackageName, Record};

pub use self::{
    prune::{PruneOptions, prune},
    rollback::rollback,
};
use crate::{Archive, IndexError, Report, transaction::Start};

const MAX_REASON_BYTES: usize = 4096;

/// Some of an archive's packages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Each is a name with an optional constraint, or a whole identity, and must match something.
    pub specs: Vec<Dependency>,
    /// Leaves out the packages of all other authorities.
    pub authority: Option<Authority>,
}

/// The records of some names, by key, each with whether it is selected.
type Selected = BTreeMap<String, Vec<(Record, bool)>>;

impl Selection {
    fn find(&self, generation: &Generation) -> Result<Selected, IndexError> {
        let mut selected = Selected::new();
        for spec in &self.specs {
            let (name, is_identity) = name_in(generation, spec)?;
            let records = generation.records(&name)?;
            let is_meant = |record: &Record| match is_identity {
                true => record.metadata.identity().to_string().eq_ignore_ascii_case(spec.name.as_str()),
                false => spec.constraint.as_ref().is_none_or(|wanted| wanted.matches(record.metadata.version())),
            };
            let matches = |record: &Record| {
                is_meant(record) && self.authority.as_ref().is_none_or(|wanted| wanted == record.metadata.authority())
            };
            if !records.iter().any(matches) {
                let published = records.iter().rev().take(10).map(|record| record.metadata.identity().to_string());
                return Err(IndexError::NoMatch { spec: spec.to_string(), published: published.collect() });
            }
            let marked =
                selected.entry(name.key()).or_insert(records.into_iter().map(|record| (record, false)).collect());
            marked.iter_mut().for_each(|(record, is_selected)| *is_selected |= matches(record));
        }
        Ok(selected)
    }
}

/// The package name that `spec` is about, and whether `spec` is the whole identity of one of its records.
fn name_in(generation: &Generation, spec: &Dependency) -> Result<(PackageName, bool), IndexError> {
    let text = spec.name.as_str();
    if spec.constraint.is_none() && generation.records(&spec.name)?.is_empty() {
        for name in text.match_indices('-').filter_map(|(end, _)| text[..end].parse().ok()) {
            let records = generation.records(&name)?;
            if records.iter().any(|record| record.metadata.identity().to_string().eq_ignore_ascii_case(text)) {
                return Ok((name, true));
            }
        }
    }
    Ok((spec.name.clone(), false))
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
    revise(archive, "remove", selection, |_| None)
}

fn revise(
    archive: &Archive,
    action: &str,
    selection: &Selection,
    revised: impl Fn(Record) -> Option<Record>,
) -> Result<Report, IndexError> {
    archive.transact(&Start::change(action), |transaction| {
        for (key, records) in selection.find(&transaction.base)? {
            let records = records.into_iter().filter_map(|(record, is_selected)| match is_selected {
                true => revised(record),
                false => Some(record),
            });
            transaction.set_records(key, records.collect())?;
        }
        Ok(())
    })
}
