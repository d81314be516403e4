//! A generation as the resolver's supply of packages.

use std::{collections::HashSet, sync::Arc};

use jibyard_meta::{PackageName, Record};
use jibyard_resolver::{Archive, LookupError, with_dependencies};
use rayon::prelude::*;

use crate::{CatalogError, Generation, Query, layout, needs::Loader};

/// Up to this many packages, a suggestion is worth fetching every record.
const SMALL_ARCHIVE: u64 = 5000;
const MAX_SUGGESTIONS: usize = 3;

impl Archive for Generation {
    fn records(&self, names: &[PackageName]) -> Result<Vec<Vec<Record>>, LookupError> {
        let keys: Vec<_> = names.iter().map(PackageName::key).collect();
        let lines = self.table(layout::RECORDS).lines_of(&keys)?;
        Ok(lines.par_iter().with_min_len(64).map(|lines| self.parse_records(lines)).collect::<Result<_, _>>()?)
    }

    fn providers(&self, names: &[PackageName]) -> Result<Vec<Vec<PackageName>>, LookupError> {
        Ok(Self::providers(self, names)?)
    }

    fn similar(&self, name: &PackageName) -> Vec<PackageName> {
        self.similar_names(name).unwrap_or_default()
    }
}

impl Generation {
    /// Every record, in the catalog's order.
    pub fn all_records(&self) -> Result<Vec<Record>, CatalogError> {
        self.scan_records(|leaf| self.parse_records(&leaf))
    }

    /// `records`, and every record that one of them could need: with `jib install`, or with its ecosystem's own client.
    pub fn with_dependencies(&self, records: Vec<Record>) -> Result<Vec<Record>, CatalogError> {
        let mut loader = Loader::new(self, &[]);
        let mut seen = HashSet::new();
        let mut all = Vec::new();

        // What is found in one way may need more in the other.
        let mut wave = records;
        while !wave.is_empty() {
            let mut related = with_dependencies(wave, self).map_err(|error| self.as_ours(error))?;
            related.retain(|record| seen.insert(record.location.clone()));
            let needed = loader.reach(&related)?.into_iter().filter(|record| !seen.contains(&record.location));
            wave = needed.map(Arc::unwrap_or_clone).collect();
            all.extend(related.into_iter().map(Arc::unwrap_or_clone));
        }
        Ok(all)
    }

    /// The resolver hands back the errors of this catalog in a box.
    fn as_ours(&self, error: LookupError) -> CatalogError {
        match error.downcast() {
            Ok(ours) => *ours,
            Err(other) => self.source().malformed(other),
        }
    }

    /// Names that are `name` with a prefix, or a slip away from it. Of a large archive that is not cached, it reads
    /// only the neighbouring names and one facet.
    fn similar_names(&self, name: &PackageName) -> Result<Vec<PackageName>, CatalogError> {
        let (table, typed) = (self.table(layout::RECORDS), name.key());
        let close = |text: String| Ok(text.lines().filter_map(|line| distance(&typed, line)).collect::<Vec<_>>());
        let mut found = if self.package_count() <= SMALL_ARCHIVE || !self.source().is_remote() || table.is_at_hand() {
            self.scan_records(close)?
        } else {
            let query = Query::parse(&[format!("module={name}")]).ok();
            close(table.lines_near(&typed)? + &query.and_then(|query| self.facet_for(&query)).unwrap_or_default())?
        };
        found.sort();
        found.dedup();
        let nearest = found.first().map_or(0, |(distance, _)| *distance);
        let names = found.into_iter().filter(|(distance, _)| *distance == nearest).map(|(_, name)| name);
        Ok(names.take(MAX_SUGGESTIONS).collect())
    }
}

/// How many slips part `typed` from the name in a record's `line`, with or without its prefix, if they are few.
fn distance(typed: &str, line: &str) -> Option<(usize, PackageName)> {
    let (prefix, module) = Record::name_in_line(line)?;
    let full = prefix.map_or_else(|| module.to_owned(), |prefix| [prefix, module].join("-"));
    let allowed = if typed.len() < 8 { 1 } else { 2 };
    let spellings = [full.as_str(), module].into_iter().filter(|name| name.len().abs_diff(typed.len()) <= allowed);
    let distance = spellings.map(|name| strsim::osa_distance(typed, &name.to_ascii_lowercase())).min()?;
    (distance <= allowed).then(|| Some((distance, full.parse().ok()?)))?
}
