//! `cpan/modules/02packages.details.txt.gz`: for each Perl module, the release that has its highest version.
//!
//! A note under each module lists every distribution's best *claim* to it, so a change reads only its own releases.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_archive::gzip::{self, Piece};
use jibyard_catalog::Generation;
use jibyard_meta::{Record, RelativePath, Version, native::Ecosystem};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{changed, releases};
use crate::{
    IndexError,
    output::{Change, Files, Output},
};

const NAME: &str = "cpan";
const INDEX: &str = "cpan/modules/02packages.details.txt.gz";
const AUTHORS: &str = "cpan/authors/id/";
/// The key of the note that counts the releases. No module is called so.
const RELEASES: &str = "#releases";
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
        Some("1".into())
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let names = changed(change, "p5")?;
        if names.is_empty() {
            return Ok(());
        }
        let mut count: usize = files.state(RELEASES)?.map_or(Ok(0), |count| count.parse()).map_err(failure)?;
        let mut edits = BTreeMap::<String, Claims>::new();
        for name in names {
            let (before, after) = (releases(change.before, &name.before)?, releases(change.after, &name.after)?);
            count = (count + after.len()).saturating_sub(before.len());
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
        files.set_state(RELEASES.into(), (count > 0).then(|| count.to_string()).as_deref())?;
        // With every release yanked the file stays, empty, or clients would go on with the copy that they have.
        if count == 0 { files.remove(&path) } else { files.put(path, &render(&lines)?) }
    }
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
    let noted = files.state(module)?.map(|note| serde_json::from_str(&note)).transpose().map_err(failure)?;
    let mut claims: Claims = noted.unwrap_or_default();
    claims.extend(edits);
    claims.retain(|_, claim| claim.is_some());
    let note = serde_json::to_string(&claims).map_err(failure)?;
    files.set_state(module.to_owned(), (!claims.is_empty()).then_some(&note))?;
    Ok(claims.into_values().flatten().max())
}

fn parse(file: &[u8]) -> Result<Lines, IndexError> {
    let piece = Piece::within(file).ok_or_else(|| failure("the index is not in gzip form"))?;
    let text = String::from_utf8(piece.inflate().map_err(failure)?).map_err(failure)?;
    let entry = |line: &str| {
        let module = line.split(' ').next().unwrap_or_default();
        ((module.to_ascii_lowercase(), module.to_owned()), line.to_owned())
    };
    Ok(text.split_once("\n\n").unwrap_or_default().1.split_inclusive('\n').map(entry).collect())
}

fn render(lines: &Lines) -> Result<Vec<u8>, IndexError> {
    let mut text = format!(
        "File:         02packages.details.txt\n\
         Description:  The release that has the highest version of each module\n\
         Columns:      package name, version, path\n\
         Written-By:   Jibyard\n\
         Line-Count:   {}\n\n",
        lines.len()
    );
    text.extend(lines.values().map(String::as_str));
    gzip::join(&[Piece::deflate(text.as_bytes(), &[], LEVEL).map_err(failure)?]).map_err(failure)
}
