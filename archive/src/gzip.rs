//! Single-member gzip joined from *pieces*.
//!
//! A piece is a run of deflate blocks that ends on a byte boundary and holds no final block, so pieces can be
//! compressed on different threads, or at different times, and laid end to end.

use std::{cell::RefCell, io};

use flate2::{Compress, Compression, Decompress, FlushCompress, FlushDecompress, Status};

use crate::error::damaged;

/// No name, no time and an unknown system, so that the bytes depend on the content alone.
const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
const EMPTY_FINAL_BLOCK: [u8; 2] = [3, 0];
const TRAILER_LEN: usize = EMPTY_FINAL_BLOCK.len() + 8;

/// Where the first piece starts in a joined file.
pub const HEADER_LEN: usize = HEADER.len();
/// What a joined file holds besides its pieces.
pub const FRAME_LEN: usize = HEADER_LEN + TRAILER_LEN;

/// Deflated bytes, with what a gzip trailer needs to know of the original.
#[derive(Clone, Copy, Debug)]
pub struct Piece<B = Vec<u8>> {
    /// The deflate blocks.
    pub deflated: B,
    /// CRC-32 of the original.
    pub crc: u32,
    /// Length of the original.
    pub len: u64,
}

thread_local! {
    // Setting a compressor up costs more than deflating a small piece.
    static COMPRESSOR: RefCell<Option<(u32, Compress)>> = const { RefCell::new(None) };
    static DECOMPRESSOR: RefCell<Decompress> = RefCell::new(Decompress::new(false));
}

impl Piece {
    /// Deflates `data` at `level` (1 to 9). With `preceding` not empty, the piece may refer back into it, and is
    /// valid only straight after those bytes.
    pub fn deflate(data: &[u8], preceding: &[u8], level: u32) -> io::Result<Self> {
        COMPRESSOR.with_borrow_mut(|slot| {
            slot.take_if(|(known, _)| *known != level);
            let (_, compressor) = slot.get_or_insert_with(|| (level, Compress::new(Compression::new(level), false)));
            compressor.reset();
            Self::deflate_with(compressor, data, preceding)
        })
    }

    /// Like [`Piece::deflate`] with nothing preceding, but data that fits a packet as it is gets stored. To work out
    /// its codes would cost as much as to write the file.
    pub fn deflate_unless_tiny(data: &[u8], level: u32) -> io::Result<Self> {
        let Some(len) = u16::try_from(data.len()).ok().filter(|len| *len <= 1024) else {
            return Self::deflate(data, &[], level);
        };
        let deflated = [&[0][..], &len.to_le_bytes(), &(!len).to_le_bytes(), data].concat();
        Ok(Self { deflated, crc: crc32fast::hash(data), len: len.into() })
    }

    pub(crate) fn deflate_with(compressor: &mut Compress, data: &[u8], preceding: &[u8]) -> io::Result<Self> {
        if !preceding.is_empty() {
            compressor.set_dictionary(preceding)?;
        }
        // Deflate's worst case with room to spare, so that one call finishes the flush.
        let mut deflated = Vec::with_capacity(data.len() + data.len() / 7 + 128);
        compressor.compress_vec(data, &mut deflated, FlushCompress::Sync)?;
        if compressor.total_in() < data.len() as u64 || deflated.len() == deflated.capacity() {
            return Err(io::Error::other("the compressor stopped early"));
        }
        deflated.shrink_to_fit();
        Ok(Self { deflated, crc: crc32fast::hash(data), len: data.len() as u64 })
    }
}

impl<'a> Piece<&'a [u8]> {
    /// All that lies between the header and the trailer of a file that [`join`] wrote.
    pub fn within(file: &'a [u8]) -> Option<Self> {
        let (rest, len) = file.strip_prefix(&HEADER)?.split_last_chunk()?;
        let (rest, crc) = rest.split_last_chunk()?;
        let deflated = rest.strip_suffix(&EMPTY_FINAL_BLOCK)?;
        Some(Self { deflated, crc: u32::from_le_bytes(*crc), len: u32::from_le_bytes(*len).into() })
    }

    /// Finds the CRC and length of a piece that refers to nothing before it. Keeps none of the original, and stops
    /// once that is longer than `max` bytes.
    pub fn measure(deflated: &'a [u8], max: u64) -> io::Result<Self> {
        DECOMPRESSOR.with_borrow_mut(|decompressor| {
            decompressor.reset(false);
            let (mut crc, mut buffer) = (crc32fast::Hasher::new(), Vec::with_capacity(128 << 10));
            // Only after a whole piece is the final block read as one.
            for mut input in [deflated, &EMPTY_FINAL_BLOCK] {
                loop {
                    let before = decompressor.total_in();
                    buffer.clear();
                    let status = decompressor
                        .decompress_vec(input, &mut buffer, FlushDecompress::None)
                        .map_err(|_| invalid())?;
                    let (read, len) = (decompressor.total_in(), decompressor.total_out());
                    if len > max {
                        return Err(damaged(format!("the compressed data expands past the limit of {max} bytes")));
                    }
                    crc.update(&buffer);
                    if status == Status::StreamEnd {
                        let is_whole = read == (deflated.len() + EMPTY_FINAL_BLOCK.len()) as u64;
                        return is_whole.then(|| Self { deflated, crc: crc.finalize(), len }).ok_or_else(invalid);
                    }
                    if read == before && buffer.is_empty() {
                        break;
                    }
                    input = input.get((read - before) as usize..).unwrap_or_default();
                }
            }
            Err(invalid())
        })
    }
}

impl<B: AsRef<[u8]>> Piece<B> {
    /// The original bytes of a piece that refers to nothing before it. Allocates `len` bytes and no more.
    pub fn inflate(&self) -> io::Result<Vec<u8>> {
        let deflated = self.deflated.as_ref();
        // Deflate cannot expand more than 1,032 times.
        let len = usize::try_from(self.len).ok().filter(|len| len / 1032 <= deflated.len()).ok_or_else(invalid)?;
        let mut data = Vec::with_capacity(len + 1);
        DECOMPRESSOR.with_borrow_mut(|decompressor| {
            decompressor.reset(false);
            decompressor.decompress_vec(deflated, &mut data, FlushDecompress::Sync).map_err(|_| invalid())
        })?;
        if data.len() == len && crc32fast::hash(&data) == self.crc { Ok(data) } else { Err(invalid()) }
    }
}

fn invalid() -> io::Error {
    damaged("the compressed data is damaged")
}

/// Writes pieces as one gzip member.
pub(crate) struct Joiner<W> {
    out: W,
    crc: crc32fast::Hasher,
    len: u64,
}

impl<W: io::Write> Joiner<W> {
    /// Writes the header.
    pub(crate) fn new(mut out: W) -> io::Result<Self> {
        out.write_all(&HEADER)?;
        Ok(Self { out, crc: crc32fast::Hasher::new(), len: 0 })
    }

    /// Appends the next piece.
    pub(crate) fn push(&mut self, piece: &Piece<impl AsRef<[u8]>>) -> io::Result<()> {
        self.crc.combine(&crc32fast::Hasher::new_with_initial_len(piece.crc, piece.len));
        self.len += piece.len;
        self.out.write_all(piece.deflated.as_ref())
    }

    /// Writes the trailer.
    pub(crate) fn finish(mut self) -> io::Result<W> {
        self.out.write_all(&EMPTY_FINAL_BLOCK)?;
        self.out.write_all(&self.crc.finalize().to_le_bytes())?;
        self.out.write_all(&self.len.to_le_bytes()[..4])?;
        Ok(self.out)
    }
}

/// The gzip file that holds `pieces`.
pub fn join(pieces: &[Piece<impl AsRef<[u8]>>]) -> io::Result<Vec<u8>> {
    let size = pieces.iter().map(|piece| piece.deflated.as_ref().len()).sum::<usize>() + FRAME_LEN;
    let mut joiner = Joiner::new(Vec::with_capacity(size))?;
    pieces.iter().try_for_each(|piece| joiner.push(piece))?;
    joiner.finish()
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn joined_pieces_are_one_gzip_member() {
        let pieces = [("hello ", ""), ("", ""), ("hello again", "hello ")]
            .map(|(data, preceding)| Piece::deflate(data.as_bytes(), preceding.as_bytes(), 6).unwrap());
        let file = join(&pieces).unwrap();
        let mut text = String::new();
        flate2::read::GzDecoder::new(&file[..]).read_to_string(&mut text).unwrap();
        assert_eq!(text, "hello hello again");
        assert_eq!(Piece::within(&file).unwrap().inflate().unwrap(), text.as_bytes());
    }

    #[test]
    fn measuring_finds_what_deflating_knew() {
        for len in [0, 1, 128 << 10, 400_000] {
            let data: Vec<u8> = (0..len).map(|at: u32| (at % 251) as u8).collect();
            let piece = Piece::deflate(&data, &[], 6).unwrap();
            let measured = Piece::measure(&piece.deflated, len.into()).unwrap();
            assert_eq!((measured.crc, measured.len), (piece.crc, piece.len));
        }
    }

    #[test]
    fn measuring_refuses_what_is_too_long_cut_or_finished() {
        let piece = Piece::deflate(&[7; 300_000], &[], 6).unwrap().deflated;
        assert!(Piece::measure(&piece, 299_999).unwrap_err().to_string().contains("limit of 299999 bytes"));
        assert!(Piece::measure(&piece[..piece.len() / 2], u64::MAX).is_err());
        assert!(Piece::measure(&[&piece[..], &EMPTY_FINAL_BLOCK].concat(), u64::MAX).is_err());
    }

    #[test]
    fn a_piece_does_not_depend_on_what_its_thread_deflated_before() {
        let mut state = 1_u32;
        let mut next = move || {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            state >> 16
        };
        for level in [1, 2, 4, 6, 9] {
            for _ in 0..200 {
                let data: Vec<u8> = (0..next() % 3000).map(|_| b"\0ab"[next() as usize % 3]).collect();
                let fresh = Piece::deflate_with(&mut Compress::new(Compression::new(level), false), &data, &[]);
                assert!(
                    Piece::deflate(&data, &[], level).unwrap().deflated == fresh.unwrap().deflated,
                    "level {level}"
                );
            }
        }
    }

    #[test]
    fn a_piece_longer_than_it_claims_is_refused() {
        let piece = Piece::deflate(&[0; 10_000], &[], 6).unwrap();
        assert!(Piece { len: 10, ..piece }.inflate().is_err());
    }
}
