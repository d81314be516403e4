//! Taking packages back: yank, remove, prune and rollback. Each is one transaction, and deletes no pool file.

mod newest;
mod prune;
mod rollback;
mod selection;

use jibyard_meta::Record;

use self::selection::Marked;
pub use self::{
    prune::{PruneOptions, prune},
    rollback::rollback,
    selection::Selection,
};
use crate::{
    Archive, IndexError, Report,
    transaction::{Start, Transaction},
};

const MAX_REASON_BYTES: usize = 4096;

/// Marks packages so that only an exact pin gets them. Without a `reason`, any earlier one stands.
pub fn yank(archive: &Archive, selection: &Selection, reason: Option<&str>) -> Result<Report, IndexError> {
    let reason = reason.map(str::trim).filter(|reason| !reason.is_empty());
    if reason.is_some_and(|reason| reason.len() > MAX_REASON_BYTES || reason.contains(char::is_control)) {
        return Err(IndexError::Reason);
    }

    let yanked = |mut record: Record| {
        let reason = reason.or(record.yanked.as_deref()).unwrap_or("no reason given");
        record.yanked = Some(reason.to_owned());
        Some(record)
    };
    archive.transact(&Start::change("yank"), |transaction| revise(transaction, selection, yanked))
}

/// Undoes [`yank`].
pub fn unyank(archive: &Archive, selection: &Selection) -> Result<Report, IndexError> {
    let unyanked = |mut record: Record| {
        record.yanked = None;
        Some(record)
    };
    archive.transact(&Start::change("unyank"), |transaction| revise(transaction, selection, unyanked))
}

/// Takes packages out of the archive. Their identities stay taken, and [`gc`](crate::gc) deletes their files.
pub fn remove(archive: &Archive, selection: &Selection) -> Result<Report, IndexError> {
    archive.transact_removal(&Start::change("remove"), |transaction| {
        // A removal that was interrupted after its commit is run again, and finds its packages gone.
        let selection = match transaction.follows_interruption() {
            true => selection.without_removed(&transaction.base)?,
            false => selection.clone(),
        };
        revise(transaction, &selection, |_| None)
    })
}

/// Replaces each selected record by what `revised` makes of it, which may be nothing.
fn revise(
    transaction: &mut Transaction<'_>,
    selection: &Selection,
    revised: impl Fn(Record) -> Option<Record>,
) -> Result<(), IndexError> {
    for (key, marked) in selection.find(&transaction.base)? {
        let mut records = Vec::new();
        for Marked { record, is_selected } in marked {
            records.extend(if is_selected { revised(record) } else { Some(record) });
        }
        transaction.set_records(key, records)?;
    }
    Ok(())
}
