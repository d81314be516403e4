//! The names of releases' files, `NAME-VERSION.tar.gz`, from which clients take a distribution's name and version.

use super::version::{ReleaseVersion, TRIAL};

pub(super) const ENDINGS: &[&str] = &[".tar.gz", ".tgz", ".zip", ".tar.bz2", ".tbz", ".tar.xz", ".tar.zst", ".tar"];

/// What a file name or a top folder says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label<'a> {
    pub(super) name: &'a str,
    /// With any `-TRIAL`.
    pub(super) version: &'a str,
}

impl<'a> Label<'a> {
    /// `None` unless the last part of `path` has a known ending, and a version before that.
    pub(super) fn of_file(path: &'a str) -> Option<Self> {
        Self::of_folder(without_ending(path.rsplit('/').next()?)?)
    }

    pub(super) fn of_folder(folder: &'a str) -> Option<Self> {
        let mut labels = Vec::new();
        for (dash, _) in folder.match_indices('-') {
            let label = Self { name: &folder[..dash], version: &folder[dash + 1..] };
            if !label.name.is_empty() && ReleaseVersion::parse(label.version).is_ok() {
                labels.push(label);
            }
        }

        // A name may have a part such as `2D`, and a loose version may have a dash. A dot tells them apart.
        let has_dot = |label: &&Self| label.version.split('-').next().is_some_and(|first| first.contains('.'));
        labels.iter().find(has_dot).or(labels.last()).copied()
    }
}

pub(super) fn without_ending(file_name: &str) -> Option<&str> {
    let lower = file_name.to_ascii_lowercase();
    let ending = ENDINGS.iter().find(|ending| lower.ends_with(**ending))?;
    Some(&file_name[..file_name.len() - ending.len()])
}

pub(super) fn without_trial(version: &str) -> &str {
    version.split_once(TRIAL).map_or(version, |(number, _)| number)
}

/// A distribution's name as it stands in a file name, which must be safe in a shell and in a URL.
pub(super) fn spelled(dashed: &str) -> String {
    let mut spelled = String::new();
    for (index, byte) in dashed.bytes().enumerate() {
        let is_last = index + 1 == dashed.len();
        if byte.is_ascii_alphanumeric() || (b"_-.".contains(&byte) && !is_last) {
            spelled.push(byte.into());
        } else {
            spelled.extend([format!("_{byte:02X}")]);
        }
    }
    spelled
}
