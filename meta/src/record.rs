//! A published package: its metadata, and what the archive knows of its file.

use std::{borrow::Cow, fmt, str::FromStr};

use jiff::Timestamp;
use serde::{Deserialize, Deserializer, de};
use serde_json::{Map, Value};

use crate::{
    Digest, MetaError, Metadata, ReadOptions, RelativePath,
    metadata::{
        Field, entries_of,
        keys::{self, RECORD_ONLY},
    },
    problem::Fault,
    yaml,
};

/// One line of an index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// What the package says about itself.
    pub metadata: Metadata,
    /// Where its file is in the archive.
    pub location: RelativePath,
    /// The file's size in bytes.
    pub size: u64,
    /// The file's hash.
    pub sha256: Digest,
    /// The hash of its uncompressed control and data, which no key or compressor changes.
    pub content_sha256: Digest,
    /// When it entered the archive. Records keep milliseconds.
    pub published: Timestamp,
    /// The location that it was published from, unless that was on the publisher's machine.
    pub published_from: Option<String>,
    /// The commit or revision that it was packed from.
    pub published_commit: Option<String>,
    /// The fingerprint of the key that signed the file.
    pub signer: Option<String>,
    /// Why it was yanked, if it was.
    pub yanked: Option<String>,
}

/// The values of the keys in [`RECORD_ONLY`], in that order.
type FileValues = [Option<Value>; RECORD_ONLY.len()];

impl Record {
    /// A record that is neither signed nor yanked.
    pub fn new(
        metadata: Metadata,
        location: RelativePath,
        size: u64,
        sha256: Digest,
        content_sha256: Digest,
        published: Timestamp,
    ) -> Self {
        let published = Timestamp::from_millisecond(published.as_millisecond()).unwrap_or(published);
        Self {
            metadata,
            location,
            size,
            sha256,
            content_sha256,
            published,
            published_from: None,
            published_commit: None,
            signer: None,
            yanked: None,
        }
    }

    /// Reads what [`Record::to_line`] wrote.
    pub fn from_line(line: &str) -> Result<Self, MetaError> {
        let record = serde_json::from_str(line).map_err(|cause| cause.to_string());
        let record = record.and_then(|Split(fields, file)| Self::assemble(Metadata::from_stored(fields)?, file));
        record.map_err(|cause| {
            let origin =
                Self::name_in_line(line).map_or("a record".into(), |(_, name)| format!("the record of {name}"));
            Fault::new(None, cause).error(&origin)
        })
    }

    /// Reads what [`Record::to_info`] wrote. `origin` names the file in messages.
    pub fn from_info(bytes: &[u8], origin: &str) -> Result<Self, MetaError> {
        let record = yaml::read(bytes, |root| {
            let (mut entries, mut file) = (Vec::new(), FileValues::default());
            for entry in entries_of(root)? {
                match RECORD_ONLY.iter().position(|key| key.eq_ignore_ascii_case(&entry.key)) {
                    Some(position) => file[position] = Some(entry.value.into_value()),
                    None => entries.push(entry),
                }
            }
            let (metadata, _) =
                Metadata::from_entries(entries, &ReadOptions { is_release: true, ..ReadOptions::default() })?;
            Self::assemble(metadata, file).map_err(|cause| Fault::new(None, cause))
        });
        record.map_err(|fault| fault.error(origin))
    }

    /// The `Prefix` and `Name` in a line that [`Record::to_line`] wrote, found without parsing the rest.
    pub fn name_in_line(line: &str) -> Option<(Option<&str>, &str)> {
        // No part of an identity needs an escape in JSON, so the next quote ends each value.
        fn value<'a>(text: &'a str, opening: &str) -> Option<(&'a str, &'a str)> {
            let rest = text.strip_prefix(opening)?;
            rest.split_at_checked(memchr::memchr(b'"', rest.as_bytes())?)
        }
        let (_, rest) = value(line, r#"{"Package":""#)?;
        let (prefix, rest) = value(rest, r#"","Prefix":""#).map_or((None, rest), |(prefix, rest)| (Some(prefix), rest));
        Some((prefix, value(rest, r#"","Name":""#)?.0))
    }

    /// One JSON object, with no newline. Equal records give equal lines.
    pub fn to_line(&self) -> String {
        let mut line = Vec::with_capacity(1024);
        // Text keys and JSON values always serialise, as UTF-8, and writing to memory cannot fail.
        let _ = serde::Serialize::serialize(self, &mut serde_json::Serializer::new(&mut line));
        String::from_utf8(line).unwrap_or_default()
    }

    /// Every key and value, in record order.
    pub fn to_fields(&self) -> Map<String, Value> {
        self.fields(&self.file_values()).map(|(key, value)| (key.to_owned(), value.clone())).collect()
    }

    /// Those of its fields that `keys` name, in any letter case. It copies no others.
    pub fn fields_among(&self, keys: &[&str]) -> Map<String, Value> {
        let is_named = |key: &str| keys.iter().any(|named| named.eq_ignore_ascii_case(key));
        let file = if RECORD_ONLY.into_iter().any(is_named) { self.file_values() } else { FileValues::default() };
        self.fields(&file)
            .filter(|(key, _)| is_named(key))
            .map(|(key, value)| (key.to_owned(), value.clone()))
            .collect()
    }

    /// The `.info` file that lies beside the package: the record as YAML.
    pub fn to_info(&self) -> String {
        yaml::write(self.fields(&self.file_values()))
    }

    fn fields<'a>(&'a self, file: &'a FileValues) -> impl Iterator<Item = (&'a str, &'a Value)> {
        let file = RECORD_ONLY.iter().zip(file).filter_map(|(key, value)| Some((*key, value.as_ref()?)));
        self.metadata.fields().chain(file)
    }

    fn file_values(&self) -> FileValues {
        [
            Some(self.location.as_str().into()),
            Some(self.size.into()),
            Some(self.sha256.to_string().into()),
            Some(self.content_sha256.to_string().into()),
            Some(format!("{:.3}", self.published).into()),
            self.published_from.as_deref().map(Value::from),
            self.published_commit.as_deref().map(Value::from),
            self.signer.as_deref().map(Value::from),
            self.yanked.as_deref().map(Value::from),
        ]
    }

    fn assemble(metadata: Metadata, mut file: FileValues) -> Result<Self, String> {
        let [location, size, sha256, content_sha256, published, from, commit, signer, yanked] =
            std::array::from_fn(|position| (RECORD_ONLY[position], file[position].take()));
        Ok(Self {
            metadata,
            location: required(location)?,
            size: size.1.as_ref().and_then(Value::as_u64).map_or_else(|| required(size), Ok)?,
            sha256: required(sha256)?,
            content_sha256: required(content_sha256)?,
            published: required(published)?,
            published_from: optional(from)?,
            published_commit: optional(commit)?,
            signer: optional(signer)?,
            yanked: optional(yanked)?,
        })
    }
}

fn optional<T: FromStr<Err: fmt::Display>>((key, value): (&str, Option<Value>)) -> Result<Option<T>, String> {
    match value {
        None => Ok(None),
        Some(Value::String(text)) => text.parse().map(Some).map_err(|cause| format!("{key}: {cause}")),
        Some(_) => Err(format!("`{key}` holds the wrong kind of value")),
    }
}

fn required<T: FromStr<Err: fmt::Display>>(field: (&str, Option<Value>)) -> Result<T, String> {
    let key = field.0;
    optional(field)?.ok_or_else(|| format!("`{key}` is missing"))
}

impl serde::Serialize for Record {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields(&self.file_values()))
    }
}

/// A record's fields, split into the metadata's and the file's. Known keys take no allocation.
struct Split(Vec<Field>, FileValues);

impl<'de> Deserialize<'de> for Split {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(12), FileValues::default()))
    }
}

impl<'de> de::Visitor<'de> for Split {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON object")
    }

    fn visit_map<A: de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        #[derive(Deserialize)]
        struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

        while let Some((Key(key), value)) = map.next_entry()? {
            match RECORD_ONLY.iter().position(|own| *own == key) {
                Some(position) => self.1[position] = Some(value),
                None => self.0.push((keys::known(&key).map_or_else(|| key.into_owned().into(), Cow::from), value)),
            }
        }
        Ok(self)
    }
}
