//! How a package is named to people.

use jibyard_meta::Record;

/// A package's name and version.
pub(crate) fn label(record: &Record) -> String {
    format!("{} {}", record.metadata.shown_name(), version_label(record))
}

/// The version, with what sets this record apart from others that have it.
pub(crate) fn version_label(record: &Record) -> String {
    let notes = record.metadata.identity().platform().into_iter().chain(record.yanked.as_ref().map(|_| "yanked"));
    notes.fold(record.metadata.shown_version().to_owned(), |label, note| format!("{label} ({note})"))
}
