//! What is known of a package besides its record, kept apart so that records stay small.

use jibyard_archive::{Document, FileKind, Package};
use jibyard_meta::Record;
use serde::{Deserialize, Serialize};

use crate::{CatalogError, DerivedFile, Generation, has_details_apart, layout};

/// A package's long texts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Texts {
    /// The path and size of each file and link.
    pub files: Vec<(String, u64)>,
    /// Its README.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub readme: Option<Document>,
    /// Its change log.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changes: Option<Document>,
    /// What another ecosystem's index needs of a release.
    #[serde(skip_serializing_if = "serde_json::Value::is_null")]
    pub details: serde_json::Value,
}

impl Texts {
    /// Those of a package that has been read.
    pub fn of(package: Package) -> Self {
        let files = package.files.into_iter().filter(|entry| entry.kind != FileKind::Folder);
        let files = files.map(|entry| (entry.path.to_string(), entry.size)).collect();
        Self { files, readme: package.readme, changes: package.changes, details: package.details }
    }

    /// What a bpkg manifest says of the packaging, apart from the project.
    pub fn package_description(&self) -> Option<Document> {
        Document::deserialize(self.details.get("package-description")?).ok()
    }
}

impl Generation {
    /// The long texts of `record`.
    pub fn texts(&self, record: &Record) -> Result<Texts, CatalogError> {
        let mut texts = self.stored_texts(record)?;
        if texts.details.is_null() && has_details_apart(record) {
            texts.details = self.details(&[record])?.pop().unwrap_or_default();
        }
        Ok(texts)
    }

    /// Those that are in the table of texts.
    pub(crate) fn stored_texts(&self, record: &Record) -> Result<Texts, CatalogError> {
        let Some(json) = self.table(layout::TEXTS).value(&DerivedFile::key(&record.location))? else {
            return Ok(Texts::default());
        };
        serde_json::from_str(&json).map_err(|cause| self.source().malformed(cause))
    }
}
