//! What the indexes of other ecosystems cannot tell apart: they know no authority, and mostly one file a version.

use std::collections::BTreeMap;

use jibyard_catalog::layout;
use jibyard_meta::Metadata;

use super::{Batch, Rejection};
use crate::{IndexError, transaction::Transaction};

/// The releases among the `kept` that clash with a published one, or with an earlier one of `packages`.
pub(super) fn clashes(
    transaction: &Transaction<'_>,
    packages: &Batch<'_>,
    kept: &[bool],
) -> Result<Vec<(usize, Rejection)>, IndexError> {
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for (index, package) in packages.iter().enumerate().filter(|(index, _)| kept[*index]) {
        if let Some(release) = &package.release {
            by_name.entry(release.name().key()).or_default().push((index, &**release));
        }
    }
    let (base, keys) = (&transaction.base, by_name.keys().collect::<Vec<_>>());
    let [live, removed] = [layout::RECORDS, layout::REMOVED].map(|table| base.table(table).lines_of(&keys));
    let mut found = Vec::new();
    for ((arriving, live), removed) in by_name.values().zip(live?).zip(removed?) {
        let (live, removed) = (base.parse_records(&live)?, base.parse_records(&removed)?);
        let mut held: Vec<_> = live.iter().map(|record| &record.metadata).collect();
        for &(index, release) in arriving {
            let same_version = held.iter().copied().chain(removed.iter().map(|record| &record.metadata));
            let cause = held.iter().find_map(|other| respelled(release, other));
            match cause.or_else(|| same_version.filter_map(|other| version_taken(release, other)).next()) {
                Some(cause) => found.push((index, Rejection::of(packages[index].source, cause))),
                None => held.push(release),
            }
        }
    }
    Ok(found)
}

fn respelled(release: &Metadata, other: &Metadata) -> Option<String> {
    let (name, taken) = (release.upstream_name(), other.upstream_name());
    other.identity().native_file()?;
    (name != taken && !release.ecosystem()?.normalizes_names()).then(|| {
        format!("`{name}` counts as the same name as `{taken}`\nhint: spell it `{taken}`, or choose another name")
    })
}

fn version_taken(release: &Metadata, other: &Metadata) -> Option<String> {
    let file = other.identity().native_file().filter(|_| other.version() == release.version())?;
    let (label, owner) = (other.label(), other.authority());
    if owner != release.authority() {
        return Some(format!(
            "`{label}` belongs to the authority `{owner}`, and its own client could not tell two apart\n\
             hint: pass `--authority {owner}`, or release another version"
        ));
    }
    (release.identity() != other.identity() && !release.ecosystem()?.has_several_files()).then(|| {
        format!(
            "`{label}` is taken by `{file}`, and its own client knows one file a version\nhint: release another version"
        )
    })
}
