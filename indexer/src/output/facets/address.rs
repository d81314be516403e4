//! Which indexes a record is in, and which paths an index has.

use std::{borrow::Cow, fmt};

use jibyard_catalog::{
    Settings,
    facets::{self, MODULE},
};
use jibyard_meta::RelativePath;
use serde::{Deserialize, Deserializer, de};
use serde_json::{Map, Value};

use super::NAME;
use crate::IndexError;

/// The most index files that one record may be in. With the default facets it is in 15.
const MAX_PATHS: u64 = 20_000;

/// Names an index: for each of its facets, in the settings' order, that facet's number and a value's segment.
pub(super) type Address = Vec<(usize, String)>;

/// What places one record.
pub(super) struct Values {
    /// For each facet, the record's different segments.
    segments: Vec<Vec<String>>,
    package: String,
    pub(super) module: String,
    /// In a form that sorts as text.
    pub(super) published: String,
}

pub(super) struct Layout<'a> {
    keys: &'a [String],
    pub(super) depth: usize,
    module: Option<usize>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        let keys = settings.facets.as_slice();
        Self { keys, depth: settings.depth(), module: keys.iter().position(|key| key == MODULE) }
    }

    pub(super) fn values(&self, line: &str) -> Result<Values, IndexError> {
        let fields = serde_json::Deserializer::from_str(line).deserialize_map(Wanted(self.keys));
        let fields = fields.map_err(|cause| IndexError::output(NAME, cause))?;
        let segments = |key: &String| {
            let values = facets::values(&fields, key).into_iter().filter(|value| !value.is_empty());
            let mut segments: Vec<_> = values.map(|value| facets::segment(&value)).collect();
            segments.sort_unstable();
            segments.dedup();
            segments
        };
        let text = |key: &str| fields.get(key).and_then(Value::as_str).unwrap_or_default().to_owned();
        let segments = self.keys.iter().map(segments).collect();
        Ok(Values { segments, package: text("Package"), module: text("Name"), published: text("Published") })
    }

    /// Every index that holds a record with these values.
    pub(super) fn addresses(&self, values: &Values) -> Result<Vec<Address>, IndexError> {
        self.within_limit(values).ok_or_else(|| IndexError::output(NAME, too_many(values)))
    }

    /// Whether any record of this length can be indexed. At depth 1, a value makes one path.
    pub(super) fn has_room_for(&self, line_len: usize) -> bool {
        self.depth <= 1 && line_len as u64 <= MAX_PATHS
    }

    /// Why the record in `line` cannot be indexed, if it has too many values.
    pub(super) fn objection(&self, line: &str) -> Option<String> {
        self.values(line).ok().filter(|values| self.within_limit(values).is_none()).as_ref().map(too_many)
    }

    fn within_limit(&self, values: &Values) -> Option<Vec<Address>> {
        let (mut addresses, mut paths) = (vec![Address::new()], 0);
        for (facet, segments) in values.segments.iter().enumerate() {
            for shorter in 0..addresses.len() {
                for segment in segments.iter().take_while(|_| addresses[shorter].len() < self.depth).collect::<Vec<_>>()
                {
                    let address = [addresses[shorter].as_slice(), &[(facet, segment.clone())]].concat();
                    paths += (1..=address.len() as u64).product::<u64>();
                    if paths > MAX_PATHS {
                        return None;
                    }
                    addresses.push(address);
                }
            }
        }
        addresses.swap_remove(0);
        Some(addresses)
    }

    /// The segment of the module that `address` involves.
    pub(super) fn module_in<'b>(&self, address: &'b Address) -> Option<&'b str> {
        address.iter().find(|(facet, _)| Some(*facet) == self.module).map(|(_, segment)| segment.as_str())
    }

    /// The path, in lower case, that has the facets in the settings' order.
    pub(super) fn path(&self, address: &Address) -> Result<RelativePath, IndexError> {
        let steps = address.iter().map(|(facet, segment)| (self.keys[*facet].as_str(), segment.as_str()));
        facets::index_path(steps).map_err(|cause| IndexError::output(NAME, cause))
    }

    /// The path for each order of the facets. A `module` that is not empty spells the module's segment.
    pub(super) fn paths(&self, address: &Address, module: &str) -> Result<Vec<RelativePath>, IndexError> {
        let mut orders = vec![Address::new()];
        for (facet, segment) in address {
            let step =
                (*facet, if Some(*facet) == self.module && !module.is_empty() { module } else { segment }.to_owned());
            let with_step =
                |order: &Address, at: usize| [&order[..at], std::slice::from_ref(&step), &order[at..]].concat();
            orders = orders.iter().flat_map(|order| (0..=order.len()).map(|at| with_step(order, at))).collect();
        }
        orders.iter().map(|order| self.path(order)).collect()
    }
}

/// Reads the fields of a record that [`Values`] needs under these facets, and passes over the rest.
struct Wanted<'a>(&'a [String]);

impl<'de> de::Visitor<'de> for Wanted<'_> {
    type Value = Map<String, Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON object")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        #[derive(Deserialize)]
        struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

        let mut fields = Map::with_capacity(self.0.len() + 3);
        while let Some(Key(key)) = map.next_key()? {
            if matches!(&*key, "Package" | "Name" | "Published")
                || self.0.iter().any(|it| it.eq_ignore_ascii_case(&key))
            {
                fields.insert(key.into_owned(), map.next_value()?);
            } else {
                map.next_value::<de::IgnoredAny>()?;
            }
        }
        Ok(fields)
    }
}

fn too_many(values: &Values) -> String {
    format!(
        "`{}` would be in more than {MAX_PATHS} indexes\nhint: give it fewer values, lower `--facet-depth`, or use fewer facets",
        values.package
    )
}
