//! `cpan/`: what Perl's clients read. Its index names, for each module, the release that has its highest version.
//!
//! A note under each module lists every distribution's best *claim* to it, so a change reads only its own releases.

mod authors;

use std::collections::{BTreeMap, BTreeSet};

use jibyard_archive::gzip::{self, Piece};
use jibyard_catalog::Generation;
use jibyard_meta::{Record, RelativePath, Version, native::Ecosystem};
use jiff::{Timestamp, fmt::rfc2822::DateTimePrinter};
use rayon::prelude::*;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{changed, releases};
use crate::{
    IndexError,
    output::{Change, Files, Output},
};

const NAME: &str = "cpan";
const INDEX: &str = "cpan/modules/02packages.details.txt.gz";
const AUTHORS: &str = "cpan/authors/id/";
/// CPAN.pm does not start without the list of registered modules, though it may be empty.
const MODULE_LIST: (&str, &str) =
    ("cpan/modules/03modlist.data.gz", "Modcount: 0\n\npackage CPAN::Modulelist;\nsub data { return {} }\n1;\n");
/// The key of the note that counts the releases of each day. No module is called so.
const RELEASES: &str = "#releases";
const DAY: i64 = 24 * 60 * 60;
const LEVEL: u32 = 6;

pub(super) struct Cpan;

/// A release's offer of one module. The greatest wins.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Claim {
    version: Option<Version>,
    /// Whether the distribution is named after the module.
    is_namesake: bool,
    release: Version,
    path: String,
    written: Option<String>,
}

/// By the key of the distribution's name. `None` withdraws a claim.
type Claims = BTreeMap<String, Option<Claim>>;
/// The lines by module, in the order that clients search by: that of the names in lower case.
type Lines = BTreeMap<(String, String), String>;

impl Output for Cpan {
    fn name(&self) -> &'static str {
        NAME
    }

    fn recipe(&self, _: &Generation) -> Option<String> {
        Some("2".into())
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let names = changed(change, "p5")?;
        if names.is_empty() {
            return Ok(());
        }
        let mut days: BTreeMap<i64, i64> = noted(files, RELEASES)?;
        let (mut edits, mut authors) = (BTreeMap::<String, Claims>::new(), authors::Edits::default());
        for name in names {
            let (before, after) = (releases(change.before, &name.before)?, releases(change.after, &name.after)?);
            for (record, step) in before.iter().map(|it| (it, -1)).chain(after.iter().map(|it| (it, 1))) {
                *days.entry(record.published.as_second() / DAY).or_default() += step;
            }
            authors.replace(&before, &after);
            let (before, mut after) = (claims(change.before, &before)?, claims(change.after, &after)?);
            for module in before.keys().chain(after.keys()).cloned().collect::<BTreeSet<_>>() {
                let claim = after.remove(&module);
                if before.get(&module) != claim.as_ref() {
                    edits.entry(module).or_default().insert(name.key.to_owned(), claim);
                }
            }
        }
        let path = RelativePath::new(INDEX).map_err(failure)?;
        let mut lines = files.previous(&path)?.map(|file| parse(&file)).transpose()?.unwrap_or_default();
        for (module, edits) in edits {
            let key = (module.to_ascii_lowercase(), module.clone());
            match settle(files, &module, edits)? {
                Some(Claim { written, path, .. }) => {
                    lines.insert(key, format!("{module:<32} {:>8}  {path}\n", written.as_deref().unwrap_or("undef")))
                }
                None => lines.remove(&key),
            };
        }
        authors.apply(files)?;
        days.retain(|_, count| *count > 0);
        let note = serde_json::to_string(&days).map_err(failure)?;
        files.set_state(RELEASES.into(), (!days.is_empty()).then_some(&note))?;
        // With every release yanked the index stays, empty, or clients would go on with the copy that they have.
        let index = days.keys().last().map(|day| render(&lines, *day)).transpose()?;
        for (path, text) in [MODULE_LIST, (INDEX, index.as_deref().unwrap_or_default())] {
            let path = RelativePath::new(path).map_err(failure)?;
            if index.is_some() { files.put(path, &compress(text)?) } else { files.remove(&path) }?;
        }
        Ok(())
    }
}

fn noted<T: DeserializeOwned + Default>(files: &Files<'_>, key: &str) -> Result<T, IndexError> {
    files.state(key)?.map_or_else(|| Ok(T::default()), |note| serde_json::from_str(&note).map_err(failure))
}

fn failure(cause: impl std::fmt::Display) -> IndexError {
    IndexError::output(NAME, cause.to_string())
}

/// One distribution's best claim to each module. Trials and yanked releases make none.
fn claims(generation: &Generation, releases: &[Record]) -> Result<BTreeMap<String, Claim>, IndexError> {
    let stable = releases.par_iter().filter(|it| it.yanked.is_none() && !it.metadata.version().is_prerelease());
    let details = stable.map(|record| Ok((record, generation.texts(record)?.details)));
    let mut best = BTreeMap::new();
    for (record, details) in details.collect::<Result<Vec<_>, IndexError>>()? {
        let Some(path) = record.location.as_str().strip_prefix(AUTHORS) else { continue };
        for (module, written) in details["modules"].as_object().into_iter().flatten() {
            let number = written.as_str().map(|written| written.replace('_', ""));
            let claim = Claim {
                version: number.and_then(|number| Ecosystem::of_prefix("p5")?.version(&number).ok()),
                is_namesake: module.replace("::", "-") == record.metadata.module(),
                release: record.metadata.version().clone(),
                path: path.to_owned(),
                written: written.as_str().map(str::to_owned),
            };
            if best.get(module).is_none_or(|known| *known < claim) {
                best.insert(module.clone(), claim);
            }
        }
    }
    Ok(best)
}

/// Brings the note on `module` up to date, and gives the claim that wins.
fn settle(files: &Files<'_>, module: &str, edits: Claims) -> Result<Option<Claim>, IndexError> {
    let mut claims: Claims = noted(files, module)?;
    claims.extend(edits);
    claims.retain(|_, claim| claim.is_some());
    let note = serde_json::to_string(&claims).map_err(failure)?;
    files.set_state(module.to_owned(), (!claims.is_empty()).then_some(&note))?;
    Ok(claims.into_values().flatten().max())
}

fn inflate(file: &[u8]) -> Result<String, IndexError> {
    let piece = Piece::within(file).ok_or_else(|| failure("an index is not in gzip form"))?;
    String::from_utf8(piece.inflate().map_err(failure)?).map_err(failure)
}

fn parse(file: &[u8]) -> Result<Lines, IndexError> {
    let text = inflate(file)?;
    let entry = |line: &str| {
        let module = line.split(' ').next().unwrap_or_default();
        ((module.to_ascii_lowercase(), module.to_owned()), line.to_owned())
    };
    Ok(text.split_once("\n\n").unwrap_or_default().1.split_inclusive('\n').map(entry).collect())
}

/// `day` is that of the latest release, counted from 1970.
fn render(lines: &Lines, day: i64) -> Result<String, IndexError> {
    let date = Timestamp::from_second(day * DAY).and_then(|at| DateTimePrinter::new().timestamp_to_rfc9110_string(&at));
    let mut text = format!(
        "File:         02packages.details.txt\n\
         Description:  The release that has the highest version of each module\n\
         Columns:      package name, version, path\n\
         Written-By:   Jibyard\n\
         Last-Updated: {}\n\
         Line-Count:   {}\n\n",
        date.map_err(failure)?,
        lines.len()
    );
    text.extend(lines.values().map(String::as_str));
    Ok(text)
}

fn compress(text: &str) -> Result<Vec<u8>, IndexError> {
    gzip::join(&[Piece::deflate(text.as_bytes(), &[], LEVEL).map_err(failure)?]).map_err(failure)
}
