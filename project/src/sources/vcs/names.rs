//! A repository's tags and branches, and which of them a version means.

use jibyard_meta::Version;
use serde::{Deserialize, Serialize};

use super::revision::{BRANCHES, TAGS};
use crate::Location;

const MAX_SUGGESTIONS: usize = 5;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::sources) enum Kind {
    /// What a location with no version means.
    Default,
    Tag,
    Branch,
}

#[derive(Serialize, Deserialize)]
pub(in crate::sources) struct Name {
    pub(super) kind: Kind,
    pub(super) name: String,
    /// A commit; for Subversion, a folder.
    pub(super) target: String,
}

/// A tag wins over a branch, and either over the tag with a `v` added.
pub(super) fn find<'a>(names: &'a [Name], version: Option<&str>) -> Option<&'a Name> {
    let get = |kind, name: &str| names.iter().find(|known| known.kind == kind && known.name == name);
    let Some(version) = version.filter(|version| *version != "HEAD") else { return get(Kind::Default, "") };
    let below = |kind, folder| get(kind, version.trim_start_matches("refs/").strip_prefix(folder)?);
    get(Kind::Tag, version)
        .or_else(|| get(Kind::Branch, version))
        .or_else(|| get(Kind::Tag, &format!("v{version}")))
        .or_else(|| below(Kind::Tag, "tags/"))
        .or_else(|| below(Kind::Branch, "heads/"))
        .or_else(|| below(Kind::Branch, "branches/"))
}

/// Why [`find`] found nothing, and the nearest names.
pub(super) fn missing(names: &[Name], version: Option<&str>) -> String {
    let tag = version.and_then(|it| it.strip_prefix(TAGS));
    let branch = version.and_then(|it| it.strip_prefix(BRANCHES));
    let version = tag.or(branch).or(version);
    let problem = match version {
        Some(version) if tag.is_some() => format!("the repository has no tag `{version}`"),
        Some(version) if branch.is_some() => format!("the repository has no branch `{version}`"),
        Some(version) => format!("the repository has no tag, branch or commit `{version}`"),
        None => "the repository has no default branch".into(),
    };
    let mut near: Vec<_> = names.iter().filter(|it| it.kind != Kind::Default).map(|it| it.name.as_str()).collect();
    near.sort_by_cached_key(|name| (strsim::levenshtein(name, version.unwrap_or("main")), std::cmp::Reverse(*name)));
    near.dedup();
    near.truncate(MAX_SUGGESTIONS);
    if near.is_empty() {
        return format!("{problem}\nhint: it has no tags or branches");
    }
    let near: Vec<_> = near.iter().map(|name| format!("`{}`", name.escape_debug())).collect();
    format!("{problem}\nhint: the nearest names are {}", near.join(", "))
}

/// The version that `tag` states, as written and as read. Before it may stand `release` or the package folder's name.
pub(super) fn release<'a>(tag: &'a str, at: &Location) -> Option<(&'a str, Version)> {
    let address = at.address();
    let own = at.subfolder().unwrap_or(&address).trim_end_matches("/trunk").trim_end_matches(".git");
    let prefixes = ["release", own, own.rsplit(['/', ':']).next().unwrap_or(own)];
    let bare = prefixes.iter().find_map(|prefix| tag.strip_prefix(prefix)?.strip_prefix(['-', '/', '_']));
    let bare = bare.unwrap_or(tag);
    let bare = bare.strip_prefix(['v', 'V']).unwrap_or(bare);
    Some((bare, bare.parse().ok().filter(|_| bare.starts_with(|c: char| c.is_ascii_digit()))?))
}

/// The tags that are releases, oldest first.
pub(super) fn releases<'a>(names: &'a [Name], at: &Location) -> Vec<&'a Name> {
    let tags = names.iter().filter(|name| name.kind == Kind::Tag);
    let mut releases: Vec<_> = tags.filter_map(|tag| Some((release(&tag.name, at)?.1, tag))).collect();
    releases.sort_by(|(a, a_tag), (b, b_tag)| (a, &a_tag.name).cmp(&(b, &b_tag.name)));
    releases.dedup_by(|(a, a_tag), (b, b_tag)| a == b && a_tag.target == b_tag.target);
    releases.into_iter().map(|(_, tag)| tag).collect()
}
