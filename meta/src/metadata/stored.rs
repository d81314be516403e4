//! From the fields of a record, which are complete and in their usual spelling, back to metadata.

use std::fmt::Display;

use serde_json::Value;

use super::{Field, Metadata, RelationKind, keys};
use crate::{Identity, PackageName, ParseError, Relation};

impl Metadata {
    /// Keeps `fields` as they are, so that a record is written back as it was read. Fails with the cause.
    pub(crate) fn from_stored(fields: Vec<Field>) -> Result<Self, String> {
        let get = |key: &str| fields.iter().find(|(own, _)| own == key).map(|(_, value)| value);
        let optional = |key: &str| get(key).map(|value| text_of(key, value)).transpose();
        let required = |key: &str| optional(key)?.ok_or_else(|| format!("`{key}` is missing"));
        let identity = Identity::new(
            full_name(optional(keys::PREFIX)?, required(keys::NAME)?).map_err(under(keys::NAME))?,
            required(keys::VERSION)?.parse().map_err(under(keys::VERSION))?,
            required(keys::AUTHORITY)?.parse().map_err(under(keys::AUTHORITY))?,
            optional(keys::PLATFORM)?,
            optional(keys::FILE)?,
        )?;
        let mut relations = Vec::new();
        for kind in RelationKind::ALL {
            let key = kind.key();
            let Some(value) = get(key) else { continue };
            let items = value.as_array().ok_or_else(|| format!("`{key}` is not a list"))?;
            let parsed = items.iter().map(|item| text_of(key, item)?.parse::<Relation>().map_err(under(key)));
            relations.push((kind, parsed.collect::<Result<_, _>>()?));
        }
        Ok(Self { fields, identity, relations, authority_was_stated: true })
    }
}

pub(super) fn full_name(prefix: Option<&str>, module: &str) -> Result<PackageName, ParseError> {
    match prefix {
        Some(prefix) => [prefix, "-", module].concat().parse(),
        None => module.parse(),
    }
}

fn text_of<'a>(key: &str, value: &'a Value) -> Result<&'a str, String> {
    value.as_str().ok_or_else(|| format!("`{key}` holds something other than text"))
}

fn under<E: Display>(key: &str) -> impl Fn(E) -> String {
    move |cause| format!("{key}: {cause}")
}
