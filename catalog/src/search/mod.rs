//! Finds records, fetching no more than the terms need.

mod query;

pub use query::{Query, QueryError};

use crate::{CatalogError, Generation, facets, layout, object};

impl Generation {
    /// The lines of the records that match, in the catalog's order.
    pub fn search(&self, query: &Query) -> Result<Vec<String>, CatalogError> {
        let matching =
            |text: String| Ok(text.lines().filter(|line| query.matches_line(line)).map(str::to_owned).collect());
        match self.facet_for(query) {
            Some(text) => matching(text),
            None => self.scan_records(matching),
        }
    }

    /// The smallest facet index that holds every match, if there is one and it is as signed. Facets change in
    /// place, so a mismatch is no fault: the catalog's own objects answer instead.
    pub(crate) fn facet_for(&self, query: &Query) -> Option<String> {
        self.outputs().get(layout::FACETS_OUTPUT)?;
        let settings = self.settings();
        let steps: Vec<_> = (settings.facets.iter())
            .filter_map(|key| Some((key.as_str(), facets::segment(query.exact_value(key)?))))
            .collect();
        if steps.is_empty() || (self.source().is_remote() && self.table(layout::RECORDS).is_at_hand()) {
            return None;
        }
        let steps: Vec<_> = steps.iter().map(|(key, segment)| (*key, segment.as_str())).collect();
        let mut indexes = Vec::new();
        for steps in steps.chunks(Some(settings.depth()).filter(|depth| *depth > 0)?) {
            let path = facets::index_path(steps.iter().copied()).ok()?;
            match self.derived_file(layout::FACETS_OUTPUT, &path).ok()? {
                Some(index) => indexes.push(index),
                None => return Some(String::new()),
            }
        }
        let index = indexes.into_iter().min_by_key(|index| index.content.size)?;
        object::decode(&self.source().fetch_cached(&index.path, &index.content).ok()?).ok()
    }
}
