//! The `CHECKSUMS` file in each author's folder, against which CPAN.pm checks a release. It is Perl code, here with one
//! line for each release.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::{Record, RelativePath};

use super::{AUTHORS, failure};
use crate::{IndexError, output::Files};

const INDENT: &str = "  ";

/// The lines that go and those that come, by author's folder.
#[derive(Default)]
pub(super) struct Edits(BTreeMap<String, [BTreeSet<String>; 2]>);

impl Edits {
    pub(super) fn replace(&mut self, before: &[Record], after: &[Record]) {
        for (side, records) in [before, after].into_iter().enumerate() {
            for (folder, line) in records.iter().filter_map(entry) {
                self.0.entry(folder.to_owned()).or_default()[side].insert(line);
            }
        }
    }

    pub(super) fn apply(self, files: &Files<'_>) -> Result<(), IndexError> {
        for (folder, [gone, come]) in self.0.into_iter().filter(|(_, [gone, come])| gone != come) {
            let path = RelativePath::new(format!("{AUTHORS}{folder}/CHECKSUMS")).map_err(failure)?;
            let previous = String::from_utf8(files.previous(&path)?.unwrap_or_default()).map_err(failure)?;
            let kept = previous.split_inclusive('\n').filter(|line| line.starts_with(INDENT) && !gone.contains(*line));
            let lines: BTreeSet<_> = kept.chain(come.iter().map(String::as_str)).collect();
            if lines.is_empty() {
                files.remove(&path)?;
            } else {
                files.put(path, format!("$cksum = {{\n{}}};\n", String::from_iter(lines)).as_bytes())?;
            }
        }
        Ok(())
    }
}

fn entry(record: &Record) -> Option<(&str, String)> {
    let (folder, file) = record.location.as_str().strip_prefix(AUTHORS)?.rsplit_once('/')?;
    let [name, place] = [file, folder].map(|text| text.replace('\\', "\\\\").replace('\'', "\\'"));
    let Record { sha256, size, .. } = record;
    Some((folder, format!("{INDENT}'{name}' => {{cpan_path => '{place}', sha256 => '{sha256}', size => {size}}},\n")))
}
