//! Files that list every record are made of one part for each leaf of the catalog, so a change makes only the
//! parts of its own leaves, and takes the rest from the previous file. The output's state has each part's length.

use std::{borrow::Cow, collections::HashMap};

use jibyard_archive::gzip::Piece;
use jibyard_catalog::{ObjectRef, layout};
use rayon::prelude::*;

use super::{Change, Files};
use crate::IndexError;

/// Bytes of a file. In one that is not compressed, `crc` and `len` are 0.
pub(super) type Part<'a> = Piece<Cow<'a, [u8]>>;

/// The parts of the new file. `previous` ends with those of the old one, and `make` gives a new leaf's.
pub(super) fn parts<'a>(
    change: &Change<'_>,
    files: &Files<'_>,
    mut previous: &'a [u8],
    make: impl Fn(&ObjectRef) -> Result<Part<'a>, IndexError> + Sync,
) -> Result<Vec<Part<'a>>, IndexError> {
    let mut old = HashMap::new();
    for leaf in change.before.table(layout::RECORDS).leaves()?.into_iter().rev() {
        let note = files.state(&key(&leaf))?.unwrap_or_default();
        let part = split_off_last(&mut previous, &note);
        old.insert(leaf, part.ok_or_else(|| change.after.source().malformed("an index does not match its parts"))?);
    }
    let leaves = change.after.table(layout::RECORDS).leaves()?;
    let reused: Vec<_> = leaves.iter().map(|leaf| (leaf, old.remove(leaf))).collect();
    old.keys().try_for_each(|gone| files.set_state(key(gone), None))?;
    let make = |leaf: &ObjectRef| {
        let part = make(leaf)?;
        files.set_state(key(leaf), Some(&describe(&part)))?;
        Ok(part)
    };
    reused.into_par_iter().map(|(leaf, part)| part.map_or_else(|| make(leaf), Ok)).collect()
}

fn key(leaf: &ObjectRef) -> String {
    format!("{:.32}", leaf.digest)
}

/// What it takes to find a part again, and to use it without inflating it.
pub(super) fn describe(part: &Part<'_>) -> String {
    format!("{} {} {}", part.deflated.len(), part.crc, part.len)
}

/// Takes the part that [`describe`] gave `note` for off the end of `bytes`.
pub(super) fn split_off_last<'a>(bytes: &mut &'a [u8], note: &str) -> Option<Part<'a>> {
    let mut numbers = note.split(' ');
    let (rest, part) = bytes.split_at(bytes.len().checked_sub(numbers.next()?.parse().ok()?)?);
    *bytes = rest;
    Some(Piece { deflated: part.into(), crc: numbers.next()?.parse().ok()?, len: numbers.next()?.parse().ok()? })
}
