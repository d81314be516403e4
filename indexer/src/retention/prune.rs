//! Removes old versions, but none that a remaining package needs.

use std::{collections::HashSet, sync::Arc};

use jibyard_catalog::{Generation, Period};
use jibyard_meta::Record;
use jibyard_resolver::{Spared, spare};
use jiff::Timestamp;

use super::{Selection, newest::newest};
use crate::{
    Archive, IndexError, Report,
    transaction::{Start, Transaction},
};

/// Which versions are old. Start from `default()`. A version goes only if it is old by every measure given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PruneOptions {
    /// How many of the newest versions of each name, authority and platform stay. One always does.
    pub keep: usize,
    /// How long ago a version must have been published.
    pub older_than: Option<Period>,
    /// What may go. With no specs, any name may.
    pub selection: Selection,
}

/// Removes the old versions that no remaining package needs.
pub fn prune(archive: &Archive, options: &PruneOptions) -> Result<Report, IndexError> {
    archive.transact_removal(&Start::change("prune"), |transaction| {
        let base = transaction.base.clone();
        let records: Vec<_> = base.all_records()?.into_iter().map(Arc::new).collect();

        let mut stays = staying_by_themselves(&base, &records, options, transaction.now)?;
        if !stays.contains(&false) {
            return Ok(());
        }

        let graph = base.graph_of(&records)?;
        let spared = spare(&records, &graph, &mut stays).map_err(|cause| base.source().malformed(cause))?;
        for one in &spared {
            archive.observer.note(&why_spared(&records, one));
        }
        remove_the_rest(transaction, &records, &stays)
    })
}

/// For each of `records`, whether it is too new to go, or is not selected.
fn staying_by_themselves(
    generation: &Generation,
    records: &[Arc<Record>],
    options: &PruneOptions,
    now: Timestamp,
) -> Result<Vec<bool>, IndexError> {
    let selection = &options.selection;
    let marked = selection.find(generation)?.into_values().flatten();
    let selected: HashSet<_> = marked.filter(|one| one.is_selected).map(|one| one.record.location).collect();
    let may_go = |record: &Record| match selection.specs.is_empty() {
        true => selection.has_authority_of(record),
        false => selected.contains(&record.location),
    };
    let cutoff = options.older_than.map_or(Timestamp::MAX, |age| age.before(now));

    let mut stays = Vec::with_capacity(records.len());
    for namesakes in by_name(records) {
        let mut marks = newest(namesakes, options.keep.max(1));
        for (record, stays) in namesakes.iter().zip(&mut marks) {
            *stays |= record.published > cutoff || !may_go(record);
        }
        keep_files_together(namesakes, &mut marks);
        stays.extend(marks);
    }
    Ok(stays)
}

/// The files of one release go together, though they may have been published apart.
fn keep_files_together(namesakes: &[Arc<Record>], stays: &mut [bool]) {
    let release_of = |place: usize| {
        let identity = namesakes[place].metadata.identity();
        identity.native_file().map(|_| (identity.version(), identity.authority()))
    };
    let staying: HashSet<_> = (0..namesakes.len()).filter(|place| stays[*place]).filter_map(release_of).collect();
    for (place, stays) in stays.iter_mut().enumerate() {
        *stays |= release_of(place).is_some_and(|release| staying.contains(&release));
    }
}

fn why_spared(records: &[Arc<Record>], spared: &Spared) -> String {
    let kept = name_for_people(&records[spared.place]);
    let dependent = name_for_people(&records[spared.dependent]);
    match &spared.reason {
        Some(reason) => format!("keeping {kept}, which {dependent} needs: {reason}"),
        None => format!("keeping {kept}, which {dependent} needs"),
    }
}

fn name_for_people(record: &Record) -> String {
    match record.metadata.own_ecosystem() {
        Some(_) => record.metadata.label(),
        None => record.metadata.identity().to_string(),
    }
}

fn remove_the_rest(
    transaction: &mut Transaction<'_>,
    records: &[Arc<Record>],
    mut stays: &[bool],
) -> Result<(), IndexError> {
    for namesakes in by_name(records) {
        let (marks, later) = stays.split_at(namesakes.len());
        stays = later;
        if marks.contains(&false) {
            let kept = namesakes.iter().zip(marks).filter(|(_, stays)| **stays);
            let kept = kept.map(|(record, _)| Record::clone(record)).collect();
            transaction.set_records(namesakes[0].metadata.name().key(), kept)?;
        }
    }
    Ok(())
}

fn by_name(records: &[Arc<Record>]) -> impl Iterator<Item = &[Arc<Record>]> {
    records.chunk_by(|a, b| a.metadata.name() == b.metadata.name())
}
