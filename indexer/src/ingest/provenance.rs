//! What is known of sources that were fetched from elsewhere.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use jibyard_meta::{Authority, Record};

use super::Rejection;

/// Where a source came from. Start from `default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Provenance {
    /// What messages call the source, in place of its path.
    pub label: String,
    /// The location to record. It becomes public.
    pub location: Option<String>,
    /// The commit to record.
    pub commit: Option<String>,
    /// The authority of a file that names none, in place of the run's.
    pub authority: Option<Authority>,
    /// Why it is yanked where it came from. It then arrives yanked.
    pub yanked: Option<String>,
}

impl Provenance {
    /// That of the innermost source that holds `path`.
    pub(super) fn of<'a>(path: &Path, all: &'a BTreeMap<PathBuf, Self>) -> Option<&'a Self> {
        if all.is_empty() { None } else { path.ancestors().find_map(|source| all.get(source)) }
    }

    pub(super) fn note_in(&self, record: &mut Record) {
        record.published_from.clone_from(&self.location);
        record.published_commit.clone_from(&self.commit);
        record.yanked.clone_from(&self.yanked);
    }

    /// A message about `path` alone, with its label in place of a path that means nothing to the user.
    pub(super) fn labelled(message: String, path: &Path, all: &BTreeMap<PathBuf, Self>) -> String {
        let source = path.ancestors().find_map(|source| all.get_key_value(source));
        source.map(|(path, it)| message.replace(&*path.to_string_lossy(), &it.label)).unwrap_or(message)
    }

    /// Likewise for a message that may name any source.
    fn relabel(message: &str, all: &BTreeMap<PathBuf, Self>) -> String {
        // In reverse, a path comes before those that it starts with.
        let named = all.iter().rev().filter(|(path, _)| message.contains(&*path.to_string_lossy()));
        named.fold(message.to_owned(), |text, (path, it)| text.replace(&*path.to_string_lossy(), &it.label))
    }
}

impl Rejection {
    pub(super) fn relabel(&mut self, all: &BTreeMap<PathBuf, Provenance>) {
        self.message = Provenance::relabel(&self.message, all);
        if Provenance::of(&self.source, all).is_some() {
            self.source = Provenance::relabel(&self.source.to_string_lossy(), all).into();
        }
    }
}
