//! An index file as a row of pieces that are deflated on their own, so that an edit compresses only its own piece.
//!
//! For a file of several pieces, the output's state has a line for each: its last key, a tab and its measures.

use std::{borrow::Cow, collections::BTreeMap, ops::Bound, sync::Arc};

use jibyard_archive::gzip::{self, Piece};
use jibyard_catalog::chunks::{self, Chunk, Cut, Edit, Found};
use jibyard_meta::RelativePath;
use rayon::prelude::*;

use super::NAME;
use crate::{
    IndexError,
    output::{Files, by_leaf::Measures},
};

const CUT: Cut = Cut::Bytes(128 << 10);
/// Half of a record is hex digits, on which higher levels spend much time for little.
const LEVEL: u32 = 2;

type Part<'a> = Piece<Cow<'a, [u8]>>;
/// Pieces by their last key.
type Row<'a> = BTreeMap<String, Part<'a>>;

fn failure(cause: impl ToString) -> IndexError {
    IndexError::output(NAME, cause)
}

/// The entries of a whole file.
pub(super) fn read(file: &[u8]) -> Result<Chunk, IndexError> {
    parse(&Piece::within(file).ok_or_else(|| failure("an index is not in gzip form"))?)
}

fn parse(piece: &Piece<impl AsRef<[u8]>>) -> Result<Chunk, IndexError> {
    Chunk::parse(String::from_utf8(piece.inflate().map_err(failure)?).map_err(failure)?).map_err(failure)
}

/// The file that holds `entries`, unless there are none.
pub(super) fn build(entries: &[Edit<'_>]) -> Result<Option<Vec<u8>>, IndexError> {
    join(splice(Row::new(), entries)?)
}

/// The file at `path` after each batch of `edits`, unless that leaves it empty.
pub(super) fn edit<'a>(
    files: &Files<'_>,
    path: &RelativePath,
    edits: impl Iterator<Item = Result<Vec<Edit<'a>>, IndexError>>,
) -> Result<Option<Vec<u8>>, IndexError> {
    let (previous, notes) = (files.previous(path)?, files.state(path.as_str())?);
    let mut row = previous.as_deref().map(|file| split(file, notes.as_deref())).transpose()?.unwrap_or_default();
    for batch in edits {
        row = splice(row, &batch?)?;
    }
    let describe = |(key, part): (&String, &Part<'_>)| {
        format!("{key}\t{}\n", Measures { size: part.deflated.len() as u64, crc: part.crc, len: part.len })
    };
    let new_notes = (row.len() > 1).then(|| row.iter().map(describe).collect::<String>());
    if new_notes != notes {
        files.set_state(path.to_string(), new_notes.as_deref())?;
    }
    join(row)
}

fn split<'a>(file: &'a [u8], notes: Option<&str>) -> Result<Row<'a>, IndexError> {
    let mismatch = || failure("an index does not match its pieces");
    let Piece { deflated: mut rest, crc, len } = Piece::within(file).ok_or_else(mismatch)?;
    let Some(notes) = notes else {
        let whole = Piece { deflated: rest.into(), crc, len };
        let last_key = parse(&whole)?.entries().last().ok_or_else(mismatch)?.0.to_owned();
        return Ok(Row::from([(last_key, whole)]));
    };
    let piece = |line: &str| {
        let (key, note) = line.split_once('\t')?;
        let Measures { size, crc, len } = Measures::parse(note)?;
        Some((key.to_owned(), Piece { deflated: rest.split_off(..usize::try_from(size).ok()?)?.into(), crc, len }))
    };
    notes.lines().map(piece).collect::<Option<_>>().ok_or_else(mismatch)
}

fn splice<'a>(mut row: Row<'a>, edits: &[Edit<'_>]) -> Result<Row<'a>, IndexError> {
    let find = |from: Bound<&str>| {
        let last = row.last_key_value();
        let Some((key, piece)) = row.range::<str, _>((from, Bound::Unbounded)).next().or(last) else { return Ok(None) };
        parse(piece)
            .map(|chunk| Some(Found { chunk: Arc::new(chunk), is_last: last.is_some_and(|last| last.0 == key) }))
    };
    let splice = chunks::splice(edits, CUT, find)?;
    splice.replaced.iter().for_each(|key| drop(row.remove(key)));
    let deflate = |(key, text): (String, Vec<Cow<'_, str>>)| {
        let Piece { deflated, crc, len } =
            Piece::deflate_unless_tiny(text.concat().as_bytes(), LEVEL).map_err(failure)?;
        Ok((key, Piece { deflated: deflated.into(), crc, len }))
    };
    row.extend(splice.chunks.into_par_iter().map(deflate).collect::<Result<Vec<_>, IndexError>>()?);
    Ok(row)
}

fn join(row: Row<'_>) -> Result<Option<Vec<u8>>, IndexError> {
    (!row.is_empty()).then(|| gzip::join(&row.into_values().collect::<Vec<_>>()).map_err(failure)).transpose()
}
