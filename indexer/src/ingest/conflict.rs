//! Says how a package differs from another of its identity.

use std::{
    fs::{self, File},
    path::Path,
};

use jibyard_catalog::ObjectRef;
use jibyard_meta::Version;

use super::known::Known;
use crate::{IndexError, transaction::Transaction};

/// The paths at which the `.jib` file `fresh` differs from the `known` one. `None` if the two cannot be compared.
pub(super) fn changed_paths(
    transaction: &Transaction<'_>,
    known: &Known,
    fresh: &Path,
) -> Result<Option<Vec<String>>, IndexError> {
    let record = &known.record;
    if record.metadata.identity().native_file().is_some() {
        return Ok(None);
    }
    let (published, _) = transaction.stage.spare()?;
    let pool = transaction.base.source();
    let copied = pool.copy(&record.location, &ObjectRef::of_record(record), || File::create(&published));
    let changed = copied.ok().and_then(|_| jibyard_archive::changed_paths(&published, fresh).ok());
    // The stage goes as a whole in the end, so this only frees the space early.
    let _ = fs::remove_file(published);
    Ok(changed)
}

/// Why a package is refused that has the identity of the `known` one, and other content.
pub(super) fn refusal(known: &Known, changed: Option<&[String]>) -> String {
    let metadata = &known.record.metadata;
    let label = metadata.label();
    let state = if known.is_live { "is already published" } else { "was once published" };
    if let Some(file) = metadata.identity().native_file() {
        return format!(
            "`{label}` {state} as `{file}`, with other bytes\n\
             hint: clients keep a release's hash, so it never changes; raise the version and build it again"
        );
    }

    let has_upstream_version = metadata.get("Upstream-Version").is_some() && metadata.ecosystem().is_some();
    let remedy = if has_upstream_version {
        "raise the version".to_owned()
    } else {
        format!("set `Version: {}` to release a new revision", next_revision(metadata.version()))
    };
    let changed = changed.map(lines).unwrap_or_default();
    format!("`{label}` {state} with different content{changed}\nhint: published versions never change; {remedy}")
}

/// The lines of a message that name the `changed` paths.
pub(super) fn lines(changed: &[String]) -> String {
    const MOST: usize = 10;
    if changed.is_empty() {
        return "\n  the files are the same, but were packed in another order or mode".to_owned();
    }
    let mut lines: Vec<_> = changed.iter().take(MOST).map(|path| format!("\n  changed: {path}")).collect();
    if changed.len() > MOST {
        lines.push(format!("\n  and {} more", changed.len() - MOST));
    }
    lines.concat()
}

fn next_revision(version: &Version) -> String {
    if let Some((plain, revision)) = version.as_str().rsplit_once('+')
        && let Ok(revision) = revision.parse::<u16>()
    {
        return format!("{plain}+{}", u32::from(revision) + 1);
    }
    format!("{}+1", version.as_str())
}
