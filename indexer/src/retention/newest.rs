//! Which versions of a name are its newest.

use std::{cmp::Ordering, collections::BTreeMap, sync::Arc};

use jibyard_meta::Record;

/// The records of one name that can replace each other.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    authority: String,
    /// A release has none, since one version is one release for all its platforms.
    platform: Option<String>,
    /// An ecosystem's own client cannot see a `.jib` file, so that replaces no release.
    has_own_client: bool,
}

impl Line {
    fn of(record: &Record) -> Self {
        let identity = record.metadata.identity();
        let platform = identity.platform().filter(|_| identity.native_file().is_none());
        Self {
            authority: identity.authority().as_str().to_ascii_lowercase(),
            platform: platform.map(str::to_ascii_lowercase),
            has_own_client: record.metadata.own_ecosystem().is_some(),
        }
    }
}

/// For each of `namesakes`, whether it is among the `keep` newest versions of its line. Yanked versions do not count
/// toward `keep`, and the newest stable version stays however many pre-releases follow it.
pub(super) fn newest(namesakes: &[Arc<Record>], keep: usize) -> Vec<bool> {
    let mut lines = BTreeMap::<Line, Vec<usize>>::new();
    for (place, record) in namesakes.iter().enumerate() {
        lines.entry(Line::of(record)).or_default().push(place);
    }

    let mut is_newest = vec![false; namesakes.len()];
    for places in lines.into_values() {
        let mut versions: Vec<&Record> = places.iter().map(|place| namesakes[*place].as_ref()).collect();
        versions.retain(|record| record.yanked.is_none());
        versions.sort_by(|a, b| compare(b, a));
        versions.dedup_by(|a, b| compare(a, b).is_eq());

        let oldest_kept = versions.get(keep - 1);
        let newest_stable = versions.iter().find(|record| !is_prerelease(record));
        for place in places {
            let record = &namesakes[place];
            is_newest[place] = oldest_kept.is_none_or(|oldest| compare(record, oldest).is_ge())
                || newest_stable.is_some_and(|stable| compare(record, stable).is_eq());
        }
    }
    is_newest
}

/// The order of two versions of one line.
fn compare(a: &Record, b: &Record) -> Ordering {
    match a.metadata.own_ecosystem() {
        Some(ecosystem) => ecosystem.compare(a.metadata.upstream_version(), b.metadata.upstream_version()),
        None => a.metadata.version().cmp(b.metadata.version()),
    }
}

fn is_prerelease(record: &Record) -> bool {
    match record.metadata.own_ecosystem() {
        Some(ecosystem) => ecosystem.is_prerelease(record.metadata.upstream_version()),
        None => record.metadata.version().is_prerelease(),
    }
}
