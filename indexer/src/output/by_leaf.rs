//! Files that list every record are made of one part for each leaf of the catalog, so a change makes only the
//! parts of its own leaves, and takes the rest from the previous file. The output's state has each part's measures.

use std::{collections::HashMap, fmt};

use jibyard_archive::gzip::Piece;
use jibyard_catalog::{ObjectRef, layout};
use jibyard_store::Spool;
use rayon::prelude::*;

use super::{Change, Files, spans::Span};
use crate::IndexError;

/// New parts are read only once, in order, so little is gained by holding many.
const MEMORY_BYTES: u64 = 4 << 20;

/// What it takes to find a part again, and to join it to others without inflating it.
pub(super) struct Measures {
    pub(super) size: u64,
    pub(super) crc: u32,
    pub(super) len: u64,
}

impl Measures {
    pub(super) fn parse(note: &str) -> Option<Self> {
        let mut numbers = note.split(' ');
        Some(Self {
            size: numbers.next()?.parse().ok()?,
            crc: numbers.next()?.parse().ok()?,
            len: numbers.next()?.parse().ok()?,
        })
    }
}

impl fmt::Display for Measures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.size, self.crc, self.len)
    }
}

/// The parts of the new file. Those of the previous one start at `offset`, and `make` gives a new leaf's. In a file
/// that is not compressed, `crc` and `len` are 0.
pub(super) fn parts(
    change: &Change<'_>,
    files: &Files<'_>,
    mut offset: u64,
    make: impl Fn(&ObjectRef) -> Result<Piece, IndexError> + Sync,
) -> Result<Vec<Piece<Span>>, IndexError> {
    let mut old = HashMap::new();
    for leaf in change.before.table(layout::RECORDS).leaves()? {
        let measures = files.state(&key(&leaf))?.as_deref().and_then(Measures::parse);
        let Measures { size, crc, len } =
            measures.ok_or_else(|| change.after.source().malformed("a leaf has no part"))?;
        let range = offset..offset.saturating_add(size);
        offset = range.end;
        old.insert(leaf, Piece { deflated: Span::Old(range), crc, len });
    }
    let leaves = change.after.table(layout::RECORDS).leaves()?;
    let reused: Vec<_> = leaves.iter().map(|leaf| (leaf, old.remove(leaf))).collect();
    old.keys().try_for_each(|gone| files.set_state(key(gone), None))?;
    let spool = Spool::new(MEMORY_BYTES);
    let make = |leaf: &ObjectRef| {
        let Piece { deflated, crc, len } = make(leaf)?;
        let span = Span::New(spool.keep(deflated)?);
        files.set_state(key(leaf), Some(&Measures { size: span.len(), crc, len }.to_string()))?;
        Ok(Piece { deflated: span, crc, len })
    };
    reused.into_par_iter().map(|(leaf, part)| part.map_or_else(|| make(leaf), Ok)).collect()
}

fn key(leaf: &ObjectRef) -> String {
    format!("{:.32}", leaf.digest)
}
