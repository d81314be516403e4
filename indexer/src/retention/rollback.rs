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
        let live = transaction.base.clone();
        if number.is_none()
            && transaction.follows_interruption()
            && live.event(live.number())?.is_some_and(|event| event.action == ACTION)
        {
            return Err(IndexError::RepeatedRollback { live: live.number() });
        }
        let number = number.unwrap_or(live.number().saturating_sub(1));
        if !(1..=live.number()).contains(&number) {
            return Err(IndexError::NoGeneration { number, live: live.number() });
        }
        let restored =
            live.earlier(number).map_err(IndexError::from).and_then(|earlier| restore(transaction, &earlier));
        restored.map_err(|error| match error {
            IndexError::Catalog(cause) if cause.is_absent() => {
                IndexError::Collected { number, cause: cause.to_string() }
            }
            error => error,
        })
    })
}

fn restore(transaction: &mut Transaction<'_>, earlier: &Generation) -> Result<(), IndexError> {
    let live = transaction.base.clone();
    for (key, [then, now]) in differing_names(earlier, &live)? {
        let removed = live.table(layout::REMOVED).lines_of(&[&key])?.concat();
        let mut records = Vec::new();
        for old in earlier.parse_records(&then)? {
            // It may have been published again since, with equal content in other bytes.
            let latest = |lines: &str| live.record_among(lines, old.metadata.identity());
            let mut record = match latest(&now)? {
                Some(record) => record,
                None => revive(transaction, earlier, latest(&removed)?.unwrap_or_else(|| old.clone()))?,
            };
            record.yanked = old.yanked;
            records.push(record);
        }
        transaction.set_records(key, records)?;
    }
    Ok(())
}

fn revive(transaction: &mut Transaction<'_>, earlier: &Generation, record: Record) -> Result<Record, IndexError> {
    earlier.source().check(&record.location, &ObjectRef::of_record(&record))?;
    let (texts, key) = (earlier.table(layout::TEXTS), DerivedFile::key(&record.location));
    if let Some(value) = texts.value(&key)? {
        transaction.texts.push(&key, &texts.line(&key, &value)?)?;
    }
    Ok(record)
}

/// The lines of each name whose records differ between two generations.
fn differing_names(a: &Generation, b: &Generation) -> Result<BTreeMap<String, [String; 2]>, CatalogError> {
    let tables = [a, b].map(|generation| generation.table(layout::RECORDS));
    let mut names = BTreeMap::<String, [String; 2]>::new();
    for (side, difference) in tables[0].compare(&tables[1])?.into_iter().enumerate() {
        let parse = |leaf| Chunk::parse(leaf).map(|leaf| vec![leaf]).map_err(|cause| a.source().malformed(cause));
        for (key, lines) in tables[side].scan_leaves(&difference.leaves, parse)?.iter().flat_map(Chunk::entries) {
            names.entry(key.to_owned()).or_default()[side] = lines.to_owned();
        }
    }
    names.retain(|_, [a, b]| a != b);
    Ok(names)
}
