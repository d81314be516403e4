//! What is known of sources that were fetched from elsewhere.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use jibyard_meta::{Authority, Record};

use super::{LeftOut, Rejection};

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
        match source {
            Some((path, provenance)) => message.replace(&*path.to_string_lossy(), &provenance.label),
            None => message,
        }
    }

    /// Likewise for a message that may name any source.
    fn relabel(message: &str, all: &BTreeMap<PathBuf, Self>) -> String {
        let mut text = message.to_owned();
        // In reverse, a path comes before those that it starts with.
        for (path, provenance) in all.iter().rev() {
            let path = path.to_string_lossy();
            if message.contains(&*path) {
                text = text.replace(&*path, &provenance.label);
            }
        }
        text
    }
}

impl LeftOut {
    pub(super) fn relabelled(self, all: &BTreeMap<PathBuf, Provenance>) -> Self {
        let source = Provenance::labelled(self.source.to_string_lossy().into_owned(), &self.source, all);
        Self::new(source.as_ref(), Provenance::labelled(self.reason(), &self.source, all))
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
