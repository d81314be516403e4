//! Finds the packages that a user means.

use std::collections::BTreeMap;

use jibyard_catalog::{CatalogError, Generation, layout};
use jibyard_meta::{Authority, PackageName, Record, native::Spec};

use crate::IndexError;

/// How many of a name's packages are listed when a spec matches none.
const MAX_LISTED: usize = 10;

/// Some of an archive's packages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Each is a name with an optional constraint, or a whole identity, and must match something.
    pub specs: Vec<Spec>,
    /// Leaves out the packages of all other authorities.
    pub authority: Option<Authority>,
}

/// A record of a name that a spec is about.
pub(super) struct Marked {
    pub(super) record: Record,
    pub(super) is_selected: bool,
}

/// What one spec finds.
struct Found {
    name: PackageName,
    /// All the records of that name.
    records: Vec<Marked>,
}

impl Found {
    fn has_match(&self) -> bool {
        self.records.iter().any(|marked| marked.is_selected)
    }
}

impl Selection {
    /// All the records of each name that a spec is about, by the name's key.
    pub(super) fn find(&self, generation: &Generation) -> Result<BTreeMap<String, Vec<Marked>>, IndexError> {
        let mut names = BTreeMap::<String, Vec<Marked>>::new();
        for spec in &self.specs {
            let mut found = self.look_up(generation, layout::RECORDS, spec)?;
            if !found.has_match() {
                let newest = found.records.iter().rev().take(MAX_LISTED);
                let published = newest.map(|marked| listed(&marked.record)).collect();
                return Err(IndexError::NoMatch { spec: spec.to_string(), published });
            }

            // Several specs may be about one name.
            let earlier = names.remove(&found.name.key()).unwrap_or_default();
            for (marked, earlier) in found.records.iter_mut().zip(earlier) {
                marked.is_selected |= earlier.is_selected;
            }
            names.insert(found.name.key(), found.records);
        }
        Ok(names)
    }

    /// The same without the specs that match removed packages only.
    pub(super) fn without_removed(&self, generation: &Generation) -> Result<Self, IndexError> {
        let mut specs = Vec::new();
        for spec in &self.specs {
            let is_live = self.look_up(generation, layout::RECORDS, spec)?.has_match();
            if is_live || !self.look_up(generation, layout::REMOVED, spec)?.has_match() {
                specs.push(spec.clone());
            }
        }
        Ok(Self { specs, authority: self.authority.clone() })
    }

    pub(super) fn has_authority_of(&self, record: &Record) -> bool {
        self.authority.as_ref().is_none_or(|wanted| wanted == record.metadata.authority())
    }

    fn look_up(&self, generation: &Generation, table: &str, spec: &Spec) -> Result<Found, IndexError> {
        let is_known =
            |name: &PackageName| records_in(generation, table, name).is_ok_and(|records| !records.is_empty());
        let wanted = spec.among(is_known);
        let records = records_in(generation, table, &wanted.name)?;

        // A whole identity reads as a name that nothing has.
        if wanted.constraint.is_none()
            && records.is_empty()
            && let Some(found) = self.look_up_identity(generation, table, wanted.name.as_str())?
        {
            return Ok(found);
        }

        let constraint = wanted.constraint.as_ref();
        let is_meant = |record: &Record| constraint.is_none_or(|constraint| constraint.admits(&record.metadata));
        Ok(Found { records: self.mark(records, is_meant), name: wanted.name })
    }

    fn look_up_identity(&self, generation: &Generation, table: &str, text: &str) -> Result<Option<Found>, IndexError> {
        let is_meant = |record: &Record| record.metadata.identity().to_string().eq_ignore_ascii_case(text);

        // The name may end at any dash.
        for (end, _) in text.match_indices('-') {
            let Ok(name) = text[..end].parse() else { continue };
            let records = records_in(generation, table, &name)?;
            if records.iter().any(is_meant) {
                return Ok(Some(Found { name, records: self.mark(records, is_meant) }));
            }
        }
        Ok(None)
    }

    fn mark(&self, records: Vec<Record>, is_meant: impl Fn(&Record) -> bool) -> Vec<Marked> {
        let mark = |record| Marked { is_selected: self.has_authority_of(&record) && is_meant(&record), record };
        records.into_iter().map(mark).collect()
    }
}

fn records_in(generation: &Generation, table: &str, name: &PackageName) -> Result<Vec<Record>, CatalogError> {
    let lines = generation.table(table).lines_of(&[name.key()])?;
    generation.parse_records(&lines.concat())
}

fn listed(record: &Record) -> String {
    match record.metadata.identity().native_file() {
        Some(file) => format!("{} ({file})", record.metadata.label()),
        None => record.metadata.identity().to_string(),
    }
}
