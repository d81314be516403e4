//! Keeps each release's details in a table of their own, so that making an index reads no README.
//!
//! A package arrives with its details among its texts, which is also where version 0.1.0 left them. So one step
//! serves new releases, and migrates an archive.

use jibyard_catalog::{DerivedFile, Generation, Texts, has_details_apart, layout};
use jibyard_meta::Record;
use rayon::prelude::*;

use crate::{
    IndexError,
    output::{KeptName, Output, batches},
};

/// Moves the details of the releases among `names`, in the draft `next`.
pub(super) fn set_apart(next: &mut Generation, names: &[KeptName]) -> Result<(), IndexError> {
    let names: Vec<_> = names.iter().filter(|name| may_have_details(&name.key)).cloned().collect();
    for batch in batches(&names) {
        let mut records = Vec::new();
        for name in batch? {
            let before: std::collections::HashSet<_> = name.before.lines().collect();
            records.extend(releases_among(next, name.after.lines().filter(|line| !before.contains(line)))?);
        }
        move_details(next, &records)?;
    }
    Ok(())
}

/// Moves those of all the releases of each ecosystem whose index was last made in another way.
pub(super) fn migrate(live: &Generation, next: &mut Generation, outputs: &[Box<dyn Output>]) -> Result<(), IndexError> {
    for ecosystem in jibyard_ecosystems::ALL.iter().filter(|it| !it.profile().has_bulky_details) {
        let output = ecosystem.index().and_then(|index| outputs.iter().find(|output| output.name() == index.name()));
        if output.is_none_or(|output| output.recipe(live).as_ref() == live.outputs().get(output.name())) {
            continue;
        }
        let entries = live.table(layout::RECORDS).entries_below(&format!("{}-", ecosystem.profile().prefix))?;
        let records = releases_among(live, entries.iter().flat_map(|(_, lines)| lines.lines()))?;
        // A release that this very change removes has lost its texts in the draft.
        for batch in records.chunks(crate::output::BATCH) {
            copy_details(live, next, batch)?;
            move_details(next, batch)?;
        }
    }
    Ok(())
}

fn may_have_details(key: &str) -> bool {
    let ecosystem = key.split_once('-').and_then(|(prefix, _)| jibyard_ecosystems::of_prefix(prefix));
    ecosystem.is_some_and(|ecosystem| !ecosystem.profile().has_bulky_details)
}

fn releases_among<'a>(
    generation: &Generation,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Vec<Record>, IndexError> {
    let lines = lines.filter(|line| line.contains("\"Native-File\""));
    let mut records = lines.map(|line| generation.parse_record(line)).collect::<Result<Vec<_>, _>>()?;
    records.retain(has_details_apart);
    Ok(records)
}

/// Gives `next` an entry for each of `records` that `live` has only among its texts.
fn copy_details(live: &Generation, next: &mut Generation, records: &[Record]) -> Result<(), IndexError> {
    let details = live.details(&records.iter().collect::<Vec<_>>())?;
    let mut edits = Vec::new();
    for (record, details) in records.iter().zip(details) {
        let key = DerivedFile::key(&record.location);
        let line = next.table(layout::DETAILS).line(&key, &details.to_string())?;
        edits.push((key.into(), line.into()));
    }
    Ok(next.edit(layout::DETAILS, edits)?)
}

fn move_details(next: &mut Generation, records: &[Record]) -> Result<(), IndexError> {
    let keys: Vec<_> = records.iter().map(|record| DerivedFile::key(&record.location)).collect();
    let lines = next.table(layout::TEXTS).lines_of(&keys)?;
    let parted = keys.par_iter().zip(&lines).map(|(key, line)| part(next, key, line));
    let parted = parted.collect::<Result<Vec<_>, _>>()?;

    let mut texts = Vec::new();
    let mut details = Vec::new();
    for (key, lines) in keys.iter().zip(parted) {
        if let Some([texts_line, details_line]) = lines {
            texts.push((key.into(), texts_line.into()));
            details.push((key.into(), details_line.into()));
        }
    }
    next.edit(layout::TEXTS, texts)?;
    Ok(next.edit(layout::DETAILS, details)?)
}

/// The lines for the two tables, if the `line` of texts holds details.
fn part(next: &Generation, key: &str, line: &str) -> Result<Option<[String; 2]>, IndexError> {
    if line.is_empty() {
        return Ok(None);
    }
    let table = next.table(layout::TEXTS);
    let malformed = |cause| next.source().malformed(cause);
    let mut texts: Texts = serde_json::from_str(&table.value_in(line)?).map_err(malformed)?;
    let details = texts.details.take();
    if details.is_null() {
        return Ok(None);
    }
    let texts = serde_json::to_string(&texts).map_err(malformed)?;
    Ok(Some([table.line(key, &texts)?, table.line(key, &details.to_string())?]))
}
