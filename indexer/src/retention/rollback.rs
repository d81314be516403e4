//! Brings back an earlier package set as a new generation. Clients never see a number go down.

use std::collections::BTreeMap;

use jibyard_catalog::{CatalogError, DerivedFile, Generation, ObjectRef, chunks::Chunk, layout};
use jibyard_meta::Record;

use crate::{
    Archive, IndexError, Report,
    transaction::{Start, Transaction},
};

const ACTION: &str = "rollback";

/// Makes the packages, and their yanks, those of generation `number`; by default, of the one before the live one.
/// Settings stay as they are.
pub fn rollback(archive: &Archive, number: Option<u64>) -> Result<Report, IndexError> {
    archive.transact(&Start::change(ACTION), |transaction| {
        let number = target(transaction, number)?;
        match restore(transaction, number) {
            // Whatever an old generation lacks, `gc` has taken.
            Err(IndexError::Catalog(cause)) if cause.is_absent() => {
                Err(IndexError::Collected { number, cause: cause.to_string() })
            }
            outcome => outcome,
        }
    })
}

/// The number of the generation to go back to.
fn target(transaction: &Transaction<'_>, asked: Option<u64>) -> Result<u64, IndexError> {
    let live = transaction.base.number();

    // If a rollback was interrupted after its commit, running it again would undo it.
    if asked.is_none() && transaction.follows_interruption() {
        let last_event = transaction.base.event(live)?;
        if last_event.is_some_and(|event| event.action == ACTION) {
            return Err(IndexError::RepeatedRollback { live });
        }
    }

    let number = asked.unwrap_or(live.saturating_sub(1));
    if !(1..=live).contains(&number) {
        return Err(IndexError::NoGeneration { number, live });
    }
    Ok(number)
}

fn restore(transaction: &mut Transaction<'_>, number: u64) -> Result<(), IndexError> {
    let live = transaction.base.clone();
    let earlier = &live.earlier(number)?;
    for (key, [then, now]) in differing_names(earlier, &live)? {
        let removed = live.table(layout::REMOVED).lines_of(&[&key])?.concat();
        let mut records = Vec::new();
        for old in earlier.parse_records(&then)? {
            let identity = old.metadata.identity();
            let mut record = match live.record_among(&now, identity)? {
                Some(record) => record,
                None => {
                    // It may have been published again since, with equal content in other bytes.
                    let latest = live.record_among(&removed, identity)?;
                    revive(transaction, earlier, latest.unwrap_or_else(|| old.clone()))?
                }
            };
            record.yanked = old.yanked;
            records.push(record);
        }
        transaction.set_records(key, records)?;
    }
    Ok(())
}

/// Makes sure that the file of a removed `record` is still there, and brings back what the catalog held beside it.
fn revive(transaction: &mut Transaction<'_>, earlier: &Generation, record: Record) -> Result<Record, IndexError> {
    earlier.source().check(&record.location, &ObjectRef::of_record(&record))?;

    let texts = earlier.table(layout::TEXTS);
    let key = DerivedFile::key(&record.location);
    if let Some(value) = texts.value(&key)? {
        transaction.texts.push(&key, &texts.line(&key, &value)?)?;
    }
    Ok(record)
}

/// The lines of each name whose records differ between two generations.
fn differing_names(a: &Generation, b: &Generation) -> Result<BTreeMap<String, [String; 2]>, CatalogError> {
    let tables = [a.table(layout::RECORDS), b.table(layout::RECORDS)];
    let differences = tables[0].compare(&tables[1])?;
    let parse = |leaf| Ok(vec![Chunk::parse(leaf).map_err(|cause| a.source().malformed(cause))?]);

    let mut names = BTreeMap::<String, [String; 2]>::new();
    for (side, difference) in differences.into_iter().enumerate() {
        let leaves = tables[side].scan_leaves(&difference.leaves, parse)?;
        for (key, lines) in leaves.iter().flat_map(Chunk::entries) {
            names.entry(key.to_owned()).or_default()[side] = lines.to_owned();
        }
    }

    // A leaf that differs also holds names that do not.
    names.retain(|_, [a, b]| a != b);
    Ok(names)
}
