//! `dists/index.gz`: every record.
//!
//! It is the deflated bytes of the catalog's leaves, end to end. So it costs no compressing, and a client can fetch
//! it in place of all the leaves.

use jibyard_archive::gzip::{self, Piece};
use jibyard_catalog::{Generation, layout};

use super::{Change, Files, Output, by_leaf, spans::Span};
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
        let source = change.after.source();
        let parts = by_leaf::parts(change, files, gzip::HEADER_LEN as u64, |leaf| {
            let stored = source.stored(leaf)?;
            let stored = stored.bytes()?;
            let piece = Piece::within(&stored).ok_or_else(|| source.malformed("a leaf is not in gzip form"))?;
            Ok(Piece { deflated: piece.deflated.to_vec(), crc: piece.crc, len: piece.len })
        })?;
        let hollow: Vec<_> = parts.iter().map(|part| Piece { deflated: [], crc: part.crc, len: part.len }).collect();
        let mut header = gzip::join(&hollow).map_err(|cause| IndexError::output(self.name(), cause))?;
        let trailer = header.split_off(gzip::HEADER_LEN);
        let spans = [Span::New(header[..].into())]
            .into_iter()
            .chain(parts.into_iter().map(|part| part.deflated))
            .chain([Span::New(trailer[..].into())]);
        files.splice(layout::fixed(layout::INDEX), &spans.collect::<Vec<_>>()).map(drop)
    }
}
