//! The list of authors, and the `CHECKSUMS` file in each one's folder, against which CPAN.pm checks a release. That
//! file is Perl code, here with one line for each release.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::{Record, RelativePath};

use super::{AUTHORS, compress, failure, inflate};
use crate::{IndexError, output::Files};

const LIST: &str = "cpan/authors/01mailrc.txt.gz";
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
        let list = RelativePath::new(LIST).map_err(failure)?;
        let listed = files.previous(&list)?.map(|file| inflate(&file)).transpose()?.unwrap_or_default();
        let mut authors: BTreeSet<_> = listed.split_inclusive('\n').map(str::to_owned).collect();
        for (folder, [gone, come]) in self.0.into_iter().filter(|(_, [gone, come])| gone != come) {
            let path = RelativePath::new(format!("{AUTHORS}{folder}/CHECKSUMS")).map_err(failure)?;
            let previous = String::from_utf8(files.previous(&path)?.unwrap_or_default()).map_err(failure)?;
            let kept = previous.split_inclusive('\n').filter(|line| line.starts_with(INDENT) && !gone.contains(*line));
            let lines: BTreeSet<_> = kept.chain(come.iter().map(String::as_str)).collect();
            let id = folder.rsplit('/').next().unwrap_or_default();
            // The CPAN's word for an address that is not given.
            let author = format!("alias {id} \"{id} <CENSORED>\"\n");
            if lines.is_empty() {
                authors.remove(&author);
                files.remove(&path)?;
            } else {
                authors.insert(author);
                files.put(path, format!("$cksum = {{\n{}}};\n", String::from_iter(lines)).as_bytes())?;
            }
        }
        if authors.is_empty() { files.remove(&list) } else { files.put(list, &compress(&String::from_iter(authors))?) }
    }
}

fn entry(record: &Record) -> Option<(&str, String)> {
    let (folder, file) = record.location.as_str().strip_prefix(AUTHORS)?.rsplit_once('/')?;
    let [name, place] = [file, folder].map(|text| text.replace('\\', "\\\\").replace('\'', "\\'"));
    let Record { sha256, size, .. } = record;
    Some((folder, format!("{INDENT}'{name}' => {{cpan_path => '{place}', sha256 => '{sha256}', size => {size}}},\n")))
}
