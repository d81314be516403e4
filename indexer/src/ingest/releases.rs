//! What the indexes of other ecosystems cannot tell apart: they know no authority, and mostly one file a version.

use std::collections::BTreeMap;

use jibyard_catalog::layout;
use jibyard_meta::Metadata;

use super::rivals::{Contest, Losers};
use crate::{IndexError, transaction::Transaction};

/// The releases that clash with a published one, or with one that comes before them in the `contest`.
pub(super) fn clashes(transaction: &Transaction<'_>, contest: &Contest<'_>) -> Result<Losers, IndexError> {
    let mut by_name = BTreeMap::<String, Vec<(usize, &Metadata)>>::new();
    for (index, package) in contest.kept() {
        if let Some(release) = &package.release {
            by_name.entry(release.name().key()).or_default().push((index, release));
        }
    }
    let base = &transaction.base;
    let keys: Vec<_> = by_name.keys().collect();
    let live = base.table(layout::RECORDS).lines_of(&keys)?;
    let removed = base.table(layout::REMOVED).lines_of(&keys)?;

    let mut losers = Losers::new();
    for ((mut arriving, live), removed) in by_name.into_values().zip(live).zip(removed) {
        let live = base.parse_records(&live)?;
        let removed = base.parse_records(&removed)?;
        let mut held: Vec<_> = live.iter().map(|record| &record.metadata).collect();

        // A file that may be a backup gives way to one that is surely meant.
        arriving.sort_by_key(|(index, _)| contest.packages[*index].is_guess);
        for (index, release) in arriving {
            // A removal frees a name's spelling, but never a version.
            let mut ever_held = held.iter().copied().chain(removed.iter().map(|record| &record.metadata));
            let respelling = held.iter().find_map(|other| respelled(release, other));
            match respelling.or_else(|| ever_held.find_map(|other| version_taken(release, other))) {
                Some(cause) => losers.push((index, cause)),
                None => held.push(release),
            }
        }
    }
    Ok(losers)
}

/// Why `release` may not have its name, if `other` spells that differently and their client would care.
fn respelled(release: &Metadata, other: &Metadata) -> Option<String> {
    let name = release.upstream_name();
    let taken = other.upstream_name();
    if other.identity().native_file().is_none() || name == taken || release.ecosystem()?.normalizes_names() {
        return None;
    }
    Some(format!("`{name}` counts as the same name as `{taken}`\nhint: spell it `{taken}`, or choose another name"))
}

/// Why `release` may not have its version, if `other` has it.
fn version_taken(release: &Metadata, other: &Metadata) -> Option<String> {
    let file = other.identity().native_file()?;
    if other.version() != release.version() {
        return None;
    }

    let label = other.label();
    let owner = other.authority();
    if owner != release.authority() {
        return Some(format!(
            "`{label}` belongs to the authority `{owner}`, and its own client could not tell two apart\n\
             hint: pass `--authority {owner}`, or release another version"
        ));
    }
    if release.identity() == other.identity() || release.ecosystem()?.has_several_files() {
        return None;
    }
    Some(format!(
        "`{label}` is taken by `{file}`, and its own client knows one file a version\nhint: release another version"
    ))
}
