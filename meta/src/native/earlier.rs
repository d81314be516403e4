//! What Jibyard 0.1.0 made of a source folder, where that differs from today.
//!
//! A folder that it published must count as published for as long as the folder itself does not change.

use crate::Metadata;

/// Keys that it never drew from a manifest.
const ADDED_KEYS: [&str; 5] = ["Author-Email", "Credits-Email", "Repository", "Documentation", "Test-Depends"];
/// Keys to which it gave other values.
const CHANGED_KEYS: [&str; 4] = ["Author", "Credits", "Url", "Build-Depends"];
/// Folders that it packed.
const DROPPED_FOLDERS: [&str; 1] = [".precomp"];

/// Whether `published` may be what it made of the manifest that gives `fresh` today. The keys that the folder's own
/// META.info has `stated` come from no manifest, so they must be equal.
pub fn may_have_made(published: &Metadata, fresh: &Metadata, stated: &[String]) -> bool {
    let is_stated = |key: &str| stated.iter().any(|it| it.eq_ignore_ascii_case(key));
    if ADDED_KEYS.iter().any(|key| published.get(key).is_some() && !is_stated(key)) {
        return false;
    }

    let may_differ = |key: &str| (ADDED_KEYS.contains(&key) || CHANGED_KEYS.contains(&key)) && !is_stated(key);
    let mut keys = published.fields().chain(fresh.fields()).map(|(key, _)| key);
    keys.all(|key| published.get(key) == fresh.get(key) || may_differ(key))
}

/// Whether it packed the entry at `path`, which is left out today.
pub fn alone_packed(path: &str) -> bool {
    path.split('/').any(|name| DROPPED_FOLDERS.contains(&name))
}
