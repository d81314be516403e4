//! What an archive already knows of a package that arrives.

use std::{collections::BTreeSet, path::Path};

use jibyard_catalog::{Generation, layout};
use jibyard_meta::{Identity, Record, native::Ecosystem};

use crate::IndexError;

/// What the archive has, or once had, under an identity.
pub(super) struct Known {
    pub(super) record: Record,
    /// False if it was removed.
    pub(super) is_live: bool,
}

impl Known {
    pub(super) fn of(base: &Generation, identity: &Identity) -> Result<Option<Self>, IndexError> {
        for (table, is_live) in [(layout::RECORDS, true), (layout::REMOVED, false)] {
            let lines = base.table(table).lines_of(&[identity.name().key()])?.concat();
            if let Some(record) = base.record_among(&lines, identity)? {
                return Ok(Some(Self { record, is_live }));
            }
        }
        Ok(None)
    }
}

/// The live releases that a file at `path` of this `size` may be, going by its name.
///
/// The catalog has no index by hash, and needs none for this: a miss only means that the file is read in full.
pub(super) fn releases_like(base: &Generation, path: &Path, size: u64) -> Result<Vec<Record>, IndexError> {
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let keys: Vec<String> = name_keys(&file_name).into_iter().collect();
    let size_text = size.to_string();

    let mut records = Vec::new();
    for lines in base.table(layout::RECORDS).lines_of(&keys)? {
        // A name may have thousands of records, and parsing one costs far more than this search.
        for line in lines.lines().filter(|line| line.contains(&size_text)) {
            let record = base.parse_record(line)?;
            if record.size == size && record.metadata.identity().native_file().is_some() {
                records.push(record);
            }
        }
    }
    Ok(records)
}

/// The keys of the names that a release may have whose file is called `NAME-VERSION...`.
fn name_keys(file_name: &str) -> BTreeSet<String> {
    let starts_version = |rest: &str| rest.trim_start_matches('v').starts_with(|first: char| first.is_ascii_digit());
    let seams = file_name.match_indices(['-', '_']).map(|(at, _)| at);

    let mut keys = BTreeSet::new();
    for stem in seams.filter(|at| starts_version(&file_name[at + 1..])).map(|at| &file_name[..at]) {
        for ecosystem in Ecosystem::all() {
            let names = spellings(ecosystem, stem).into_iter().filter_map(|name| ecosystem.name(&name).ok());
            keys.extend(names.map(|name| name.key()));
        }
    }
    keys
}

/// The names that `stem` may stand for. A file's name has `SCOPE-NAME` for a name such as `@SCOPE/NAME`.
fn spellings(ecosystem: Ecosystem, stem: &str) -> Vec<String> {
    let mut names = vec![stem.to_owned()];
    if let Some(sigil) = ecosystem.own_rules().and_then(|rules| rules.profile().sigil) {
        let stem = stem.trim_start_matches(sigil);
        names.extend(stem.match_indices('-').map(|(at, _)| format!("{sigil}{}/{}", &stem[..at], &stem[at + 1..])));
    }
    names
}

#[cfg(test)]
mod tests {
    use jibyard_meta::native::Ecosystem;

    use super::name_keys;

    #[test]
    fn a_file_name_leads_to_the_name_of_its_release() {
        for (file_name, prefix, name) in [
            ("Foo_Bar-1.0-py3-none-any.whl", "py", "foo-bar"),
            ("my-scope-linux-x64-0.20.2.tgz", "js", "@my-scope/linux-x64"),
            ("left-pad-v1.3.0.tgz", "js", "left-pad"),
            ("utf-8-0.7.6.crate", "rs", "utf-8"),
            ("Foo-Bar-1.10-TRIAL.tar.gz", "p5", "Foo-Bar"),
        ] {
            let key = Ecosystem::of_prefix(prefix).unwrap().name(name).unwrap().key();
            assert!(name_keys(file_name).contains(&key), "{file_name}");
        }
    }
}
