//! A published release, as its ecosystem sees it.

use jiff::Timestamp;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

/// A release in an archive.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Release {
    /// Its name.
    pub name: String,
    /// Its version.
    pub version: String,
    /// The name that its ecosystem gives the file.
    pub file_name: String,
    /// Where the file is, from the archive's root.
    pub location: String,
    /// The file's SHA-256, in hex.
    pub sha256: String,
    /// The file's length.
    pub size: u64,
    /// When it entered the archive.
    pub published: Timestamp,
    /// Why it was yanked, if it was. The reason may be empty.
    pub yanked: Option<String>,
    /// Those keys of its record that the ecosystem's [`Profile`](crate::Profile) asks for.
    pub fields: Map<String, Value>,
    /// What its reader noted of it.
    pub details: Details,
}

/// What an ecosystem notes of a release. Inside that ecosystem's folder it has a type; all others only store it.
///
/// Details that are stored must stay readable, so a key that is added needs a default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Details(Value);

/// Something that an ecosystem stored is not as it would have stored it.
#[derive(Debug, thiserror::Error)]
#[error("what the catalog holds of {subject} cannot be read: {cause}")]
pub struct Unreadable {
    subject: String,
    cause: Box<dyn std::error::Error + Send + Sync>,
}

impl Unreadable {
    /// `subject` is a release's location, or a name.
    pub fn new(subject: &str, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self { subject: subject.to_owned(), cause: cause.into() }
    }
}

impl Details {
    /// From an ecosystem's own type, whose maps have text for keys.
    pub fn of(details: &impl Serialize) -> Self {
        Self(serde_json::to_value(details).unwrap_or_default())
    }

    /// Back to that type. `subject` names their owner in a message.
    pub fn read<T: DeserializeOwned>(&self, subject: &str) -> Result<T, Unreadable> {
        T::deserialize(&self.0).map_err(|cause| Unreadable::new(subject, cause))
    }

    /// From their stored form.
    pub fn from_stored(stored: Value) -> Self {
        Self(stored)
    }

    /// Their stored form, which is null if there are none.
    pub fn into_stored(self) -> Value {
        self.0
    }
}

impl Release {
    /// Its details, as its ecosystem's own type.
    pub fn details<T: DeserializeOwned>(&self) -> Result<T, Unreadable> {
        self.details.read(&self.location)
    }

    /// The text under `key`.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.fields.get(key)?.as_str()
    }

    /// The text under `key`, or the texts of the list under it.
    pub fn texts(&self, key: &str) -> Vec<&str> {
        match self.fields.get(key) {
            Some(Value::Array(items)) => items.iter().filter_map(Value::as_str).collect(),
            _ => self.text(key).into_iter().collect(),
        }
    }
}
