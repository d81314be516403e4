//! `dists/index.gz`: every record.
//!
//! It is the deflated bytes of the catalog's leaves, end to end. So it costs no compressing, and a client can fetch
//! it in place of all the leaves.

use jibyard_archive::gzip::{self, Piece};
use jibyard_catalog::{Generation, layout};

use super::{Change, Files, Output, by_leaf};
use crate::IndexError;

pub(super) struct Index;

impl Output for Index {
    fn name(&self) -> &'static str {
        layout::INDEX_OUTPUT
    }

    fn recipe(&self, _: &Generation) -> Option<String> {
        Some("1".into())
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let (path, source) = (layout::fixed(layout::INDEX), change.after.source());
        let previous = files.previous(&path)?.unwrap_or_default();
        let previous = Piece::within(&previous).map_or(&[][..], |whole| whole.deflated);
        let parts = by_leaf::parts(change, files, previous, |leaf| {
            let stored = source.stored(leaf)?;
            let piece = Piece::within(&stored).ok_or_else(|| source.malformed("a leaf is not in gzip form"))?;
            Ok(Piece { deflated: piece.deflated.to_vec().into(), crc: piece.crc, len: piece.len })
        })?;
        files.put(path, &gzip::join(&parts).map_err(|cause| IndexError::output(self.name(), cause))?)
    }
}
