//! What a package says about itself.

mod build;
mod clauses;
mod conditions;
pub(crate) mod keys;
mod relations;
mod stored;
mod variables;
mod workspace;

use std::borrow::Cow;

pub(crate) use clauses::check_clause;
pub use clauses::{Alternative, Conditional, variable_prefix};
pub use keys::RelationKind;
use serde_json::{Map, Value};
pub use workspace::{Layout, Parameter};

use crate::{
    Authority, Identity, MetaError, PackageName, Relation, RelativePath, Version, Warning,
    node::{Content, Entry, Node},
    problem::Fault,
    yaml,
};

/// A key, in its usual spelling if it is known, and its value.
pub(crate) type Field = (Cow<'static, str>, Value);

/// How to read metadata.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The authority of packages that state none. Without it, that is `local`.
    pub authority: Option<Authority>,
    /// The version, as its ecosystem spells it, of a package that has no META.info to state one.
    pub version: Option<String>,
    /// Whether the package is only looked at, so that a missing file or an open version is a warning, not an error.
    pub is_preview: bool,
    /// Whether `Native-File` may be given.
    pub(crate) is_release: bool,
}

/// A package's checked metadata, with defaults filled in. Two are equal if their fields are.
#[derive(Clone, Debug)]
pub struct Metadata {
    /// In record order. The members below are parsed from these.
    fields: Vec<Field>,
    identity: Identity,
    relations: Vec<(RelationKind, Vec<Relation>)>,
    authority_was_stated: bool,
}

impl Metadata {
    /// Reads a `META.info` file. `origin` names it in messages.
    pub fn from_meta_info(
        bytes: &[u8],
        origin: &str,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<Warning>), MetaError> {
        let (metadata, warnings) = yaml::read(bytes, |root| Self::from_entries(entries_of(root)?, options))
            .map_err(|fault| fault.error(origin))?;
        let warnings = yaml::guessed_encoding(bytes).into_iter().chain(warnings);
        Ok((metadata, warnings.map(|fault| fault.warning(origin)).collect()))
    }

    /// A `META.info` file that reads back as this metadata. `Package` is left out, as it follows from other keys.
    pub fn to_meta_info(&self) -> String {
        yaml::write(self.fields().filter(|(key, _)| *key != keys::PACKAGE))
    }

    /// Name, version, authority and platform.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// The name that relations and commands use: `<Prefix>-<Name>`, or `<Name>` with no prefix.
    pub fn name(&self) -> &PackageName {
        self.identity.name()
    }

    /// The `Version`.
    pub fn version(&self) -> &Version {
        self.identity.version()
    }

    /// The `Authority`, stated or by default.
    pub fn authority(&self) -> &Authority {
        self.identity.authority()
    }

    /// Whether the package named its authority itself, so that [`ReadOptions`] made no difference.
    pub fn authority_was_stated(&self) -> bool {
        self.authority_was_stated
    }

    /// The `Prefix`.
    pub fn prefix(&self) -> Option<&str> {
        self.get(keys::PREFIX)?.as_str()
    }

    /// The `Name`, without the prefix.
    pub fn module(&self) -> &str {
        self.get(keys::NAME).and_then(Value::as_str).unwrap_or_default()
    }

    /// The name as its ecosystem spells it, without the prefix.
    pub fn upstream_name(&self) -> &str {
        self.get(keys::UPSTREAM_NAME).and_then(Value::as_str).unwrap_or(self.module())
    }

    /// The version as its ecosystem spells it, which is what people see.
    pub fn upstream_version(&self) -> &str {
        self.get(keys::UPSTREAM_VERSION).and_then(Value::as_str).unwrap_or(self.version().as_str())
    }

    /// The `Description`.
    pub fn description(&self) -> Option<&str> {
        self.get(keys::DESCRIPTION)?.as_str()
    }

    /// The value of `key`, in any letter case.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.fields().find(|(own, _)| own.eq_ignore_ascii_case(key)).map(|(_, value)| value)
    }

    /// The text under `key`, or the texts of the list under it.
    pub fn values(&self, key: &str) -> Vec<&str> {
        match self.get(key) {
            Some(Value::Array(items)) => items.iter().filter_map(Value::as_str).collect(),
            value => value.and_then(Value::as_str).into_iter().collect(),
        }
    }

    /// Every key and value, in record order.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.fields.iter().map(|(key, value)| (&**key, value))
    }

    /// Every key and value, in record order, as a JSON object.
    pub fn to_fields(&self) -> Map<String, Value> {
        self.fields().map(|(key, value)| (key.to_owned(), value.clone())).collect()
    }

    /// The items of one relation key. Each of them holds; none is an "all of", and no `$` is left in them.
    pub fn relations(&self, kind: RelationKind) -> &[Relation] {
        self.relations.iter().find(|(own, _)| *own == kind).map_or(&[], |(_, relations)| relations)
    }

    /// The names under `Provides`, each with the exact version provided, if any.
    pub fn provides(&self) -> impl Iterator<Item = (&PackageName, Option<&Version>)> {
        self.relations(RelationKind::Provides).iter().filter_map(|relation| match relation {
            Relation::One(provided) => {
                Some((&provided.name, provided.constraint.as_ref().and_then(|exact| exact.exact_version())))
            }
            _ => None,
        })
    }

    /// Where the package's file goes in an archive: under the first character of `Name`, or `_` for punctuation.
    pub fn pool_path(&self) -> RelativePath {
        let initial = self.module().chars().next().filter(char::is_ascii_alphanumeric).unwrap_or('_');
        RelativePath::of_checked_parts(format!("pool/{}/{}", initial.to_ascii_lowercase(), self.identity.file_name()))
    }
}

impl PartialEq for Metadata {
    fn eq(&self, other: &Self) -> bool {
        self.fields == other.fields
    }
}

impl Eq for Metadata {}

/// The keys at the top of a document.
pub(crate) fn entries_of(root: Node) -> Result<Vec<Entry>, Fault> {
    match root.content {
        Content::Map(entries) => Ok(entries),
        Content::Nothing => Err(Fault::new(None, "the file is empty\nhint: it needs at least `Name` and `Version`")),
        _ => Err(Fault::new(root.line, "expected lines of `Key: value`, with a space after each colon")),
    }
}
