//! `cpan/`: what Perl's clients read.
//!
//! One list has every distribution's best offers, and gives the index of modules. Each author's folder has a list too,
//! which gives the `CHECKSUMS` file against which CPAN.pm checks a release.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::Write,
};

use flate2::{Compression, write::GzEncoder};
use jiff::{Timestamp, fmt::rfc2822::DateTimePrinter};
use serde::{Deserialize, Serialize};

use super::{
    AUTHORS, Cpan,
    offers::{self, Offer},
    remarks,
};
use crate::{Details, File, Holdings, Hosting, Index, Part, Release, Revision, Row, Unreadable};

pub(super) const PACKAGES: &str = "cpan/modules/02packages.details.txt.gz";
const AUTHOR_LIST: &str = "cpan/authors/01mailrc.txt.gz";
const MODULE_LIST: &str = "cpan/modules/03modlist.data.gz";
/// CPAN.pm does not start without the list of registered modules, though it may be empty.
const NO_REGISTERED_MODULES: &str = "Modcount: 0\n\npackage CPAN::Modulelist;\nsub data { return {} }\n1;\n";
/// The list of all distributions. Any other is called by an author's folder, such as `K/KA/KANE`.
const DISTRIBUTIONS: &str = "distributions";
const DAY: i64 = 24 * 60 * 60;

/// A row of [`DISTRIBUTIONS`].
#[derive(Serialize, Deserialize)]
struct Summary {
    offers: BTreeMap<String, Offer>,
    authors: BTreeSet<String>,
    /// The day of its latest release, counted from 1970.
    day: i64,
}

/// A row of an author's list is some of these, by file name.
#[derive(Serialize, Deserialize)]
struct Checksum {
    sha256: String,
    size: u64,
}

type Checksums = BTreeMap<String, Checksum>;

impl Index for Cpan {
    fn name(&self) -> &'static str {
        "cpan"
    }

    fn recipe(&self, _: &Hosting<'_>) -> String {
        "3".into()
    }

    fn part(&self, releases: &[Release], _: &Holdings, _: &Hosting<'_>) -> Result<Part, Unreadable> {
        let mut folders = BTreeMap::<&str, Checksums>::new();
        for release in releases {
            let Some((folder, file_name)) = offers::path_of(release).rsplit_once('/') else { continue };
            let checksum = Checksum { sha256: release.sha256.clone(), size: release.size };
            folders.entry(folder).or_default().insert(file_name.to_owned(), checksum);
        }

        // With every release yanked the row stays, and so does the index, or clients would go on with their copy.
        let summary = Summary {
            offers: offers::best(releases, |_| true)?,
            authors: folders.keys().filter_map(|folder| folder.rsplit('/').next()).map(str::to_owned).collect(),
            day: releases.iter().map(|release| release.published.as_second() / DAY).max().unwrap_or_default(),
        };

        let mut part = Part::default();
        part.rows.insert(DISTRIBUTIONS.to_owned(), Details::of(&summary));
        part.rows.extend(folders.iter().map(|(folder, checksums)| ((*folder).to_owned(), Details::of(checksums))));
        Ok(part)
    }

    fn list_files(&self, list: &str, rows: &[Row], _: &Hosting<'_>) -> Result<Vec<File>, Unreadable> {
        if list != DISTRIBUTIONS {
            return Ok(vec![checksums_file(list, rows)?]);
        }

        let summaries = rows.iter().map(|row| row.value.read(&row.owner)).collect::<Result<Vec<Summary>, _>>()?;
        Ok(vec![
            compressed(AUTHOR_LIST, &author_list(&summaries))?,
            compressed(MODULE_LIST, NO_REGISTERED_MODULES)?,
            compressed(PACKAGES, &packages(&summaries)?)?,
        ])
    }

    fn watches(&self, path: &str) -> bool {
        path == PACKAGES
    }

    fn remarks(&self, revision: &Revision<'_>) -> Vec<String> {
        remarks::on_packages(revision)
    }
}

fn packages(summaries: &[Summary]) -> Result<String, Unreadable> {
    // Clients search by the names in lower case.
    let mut winners = BTreeMap::<(String, &str), &Offer>::new();
    for (module, offer) in summaries.iter().flat_map(|summary| &summary.offers) {
        let known = winners.entry((module.to_ascii_lowercase(), module)).or_insert(offer);
        if !std::ptr::eq(*known, offer) && offer.beats(known) {
            *known = offer;
        }
    }

    let day = summaries.iter().map(|summary| summary.day).max().unwrap_or_default();
    let date = Timestamp::from_second(day * DAY)
        .and_then(|midnight| DateTimePrinter::new().timestamp_to_rfc9110_string(&midnight))
        .map_err(|cause| Unreadable::new(PACKAGES, cause.to_string()))?;

    let mut text = format!(
        "File:         02packages.details.txt\n\
         Description:  The release that has the highest version of each module\n\
         Columns:      package name, version, path\n\
         Written-By:   Jibyard\n\
         Last-Updated: {date}\n\
         Line-Count:   {}\n\n",
        winners.len()
    );
    text.extend(winners.iter().map(|((_, module), offer)| {
        format!("{module:<32} {:>8}  {}\n", offer.version.as_deref().unwrap_or("undef"), offer.path)
    }));
    Ok(text)
}

fn author_list(summaries: &[Summary]) -> String {
    let authors: BTreeSet<&String> = summaries.iter().flat_map(|summary| &summary.authors).collect();
    // `CENSORED` is the CPAN's word for an address that is not given.
    let lines: Vec<String> = authors.iter().map(|id| format!("alias {id} \"{id} <CENSORED>\"\n")).collect();
    lines.concat()
}

/// The file is Perl code, here with one line for each release.
fn checksums_file(folder: &str, rows: &[Row]) -> Result<File, Unreadable> {
    let mut checksums = Checksums::new();
    for row in rows {
        checksums.extend(row.value.read::<Checksums>(&row.owner)?);
    }

    let place = perl_string(folder);
    let mut code = String::from("$cksum = {\n");
    code.extend(checksums.iter().map(|(file_name, Checksum { sha256, size })| {
        format!("  {} => {{cpan_path => {place}, sha256 => '{sha256}', size => {size}}},\n", perl_string(file_name))
    }));
    code += "};\n";
    Ok(File::new(format!("{AUTHORS}{folder}/CHECKSUMS"), code))
}

fn perl_string(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
}

/// The header has no time and no name, so one text always gives the same bytes.
fn compressed(path: &str, text: &str) -> Result<File, Unreadable> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    let bytes = encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish());
    Ok(File::new(path, bytes.map_err(|cause| Unreadable::new(path, cause))?))
}
