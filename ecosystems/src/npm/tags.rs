//! Dist-tags, and which version npm takes for a range or a tag.

use std::collections::BTreeMap;

use super::{Details, range::Range, version};
use crate::{Release, semantic};

const LATEST: &str = "latest";

/// Each tag, and the index of the release that it points to. `releases` come lowest version first, each with its
/// details, so a tag ends on the highest that has it.
pub(super) fn dist_tags(releases: &[(&Release, Details)]) -> BTreeMap<String, usize> {
    let mut tags = BTreeMap::new();
    let mut latest = None;
    for (index, (release, details)) in releases.iter().enumerate() {
        let tag = details.tag.as_deref().filter(|tag| !matches!(*tag, "" | LATEST));
        if let (Some(tag), None) = (tag, &release.yanked) {
            tags.insert(tag.to_owned(), index);
        }

        // Every package has a `latest`, even one whose versions are all yanked.
        let merit = (release.yanked.is_none(), tag.is_none(), !semantic::is_prerelease(&release.version));
        latest = latest.max(Some((merit, index)));
    }
    tags.extend(latest.map(|(_, index)| (LATEST.to_owned(), index)));
    tags
}

/// Whether npm could take `release` for `wanted`, if the archive held no better version.
pub(super) fn admits(wanted: &str, release: &Release) -> bool {
    if takes_any_latest(wanted) {
        return true;
    }
    match Range::parse(wanted) {
        Some(range) => is_within(&range, release),
        None => details_of(release).tag.as_deref() == Some(wanted),
    }
}

/// The versions that npm would take for `wanted`, the first choice first.
pub(super) fn choices(wanted: &str, candidates: &[&Release]) -> Vec<usize> {
    let releases: Vec<_> = candidates.iter().map(|release| (*release, details_of(release))).collect();
    let tags = dist_tags(&releases);
    let Some(range) = Range::parse(wanted) else { return tags.get(wanted).copied().into_iter().collect() };

    let is_latest = |index: usize| tags.get(LATEST) == Some(&index);
    let is_deprecated = |index: usize| {
        let (release, details) = &releases[index];
        release.yanked.is_some() || details.manifest.get("deprecated").is_some_and(|message| message != "")
    };
    let fits = |index: &usize| {
        is_within(&range, candidates[*index])
            || (takes_any_latest(wanted) && is_latest(*index) && !is_deprecated(*index))
    };

    // A yank only deprecates, so npm still takes such a version when nothing else fits.
    let mut choices: Vec<usize> = (0..candidates.len()).rev().filter(fits).collect();
    choices.sort_by_key(|index| (is_deprecated(*index), is_deprecated(*index) || !is_latest(*index)));
    choices
}

/// For these npm takes whatever is `latest`, even a pre-release.
fn takes_any_latest(wanted: &str) -> bool {
    matches!(wanted, "" | "*" | LATEST)
}

fn is_within(range: &Range, release: &Release) -> bool {
    version::parse(&release.version).is_some_and(|version| range.contains(&version))
}

/// Details that cannot be read are reported where the release's own needs are asked for. Here they mean no tag.
fn details_of(release: &Release) -> Details {
    release.details().unwrap_or_default()
}
