//! Small tools for buffered streams, which hand out their bytes without a copy.

use std::io::{self, BufRead, Read};

use jibyard_meta::Hasher;

use crate::error::truncated;

/// Passes all that is left of `reader` to `each`, and counts it.
pub(crate) fn drain<E: From<io::Error>>(
    mut reader: impl BufRead,
    mut each: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<u64, E> {
    let mut count = 0;
    loop {
        let bytes = reader.fill_buf()?;
        let len = bytes.len();
        if len == 0 {
            return Ok(count);
        }
        each(bytes)?;
        reader.consume(len);
        count += len as u64;
    }
}

/// Adds all that is left of `reader` to `hasher`.
pub(crate) fn hash(reader: impl BufRead, hasher: &mut Hasher) -> io::Result<()> {
    drain(reader, |bytes| io::Write::write_all(hasher, bytes)).map(drop)
}

/// Passes over exactly `count` bytes.
pub(crate) fn skip(reader: impl BufRead, count: u64) -> io::Result<()> {
    if drain(reader.take(count), |_| io::Result::Ok(()))? == count { Ok(()) } else { Err(truncated()) }
}

/// Fills `into`, or says that the archive is truncated.
pub(crate) fn read_exactly(mut reader: impl Read, into: &mut [u8]) -> io::Result<()> {
    reader
        .read_exact(into)
        .map_err(|error| if error.kind() == io::ErrorKind::UnexpectedEof { truncated() } else { error })
}

/// Fills as much of `into` as `reader` has bytes for, and says how much that is.
pub(crate) fn read_up_to(mut reader: impl Read, into: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < into.len() {
        match reader.read(&mut into[filled..])? {
            0 => break,
            count => filled += count,
        }
    }
    Ok(filled)
}

pub(crate) fn is_zero(bytes: &[u8]) -> bool {
    // Without an early exit, this compiles to vector instructions.
    bytes.iter().fold(0, |all, byte| all | byte) == 0
}

/// `Read::read` for a type whose real work is in `BufRead`.
pub(crate) fn read_buffered(reader: &mut impl BufRead, into: &mut [u8]) -> io::Result<usize> {
    let len = reader.fill_buf()?.read(into)?;
    reader.consume(len);
    Ok(len)
}

/// Hashes the bytes that are consumed.
pub(crate) struct Hashing<'a, R>(pub(crate) R, pub(crate) &'a mut Hasher);

impl<R: BufRead> Read for Hashing<'_, R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, into)
    }
}

impl<R: BufRead> BufRead for Hashing<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        // The bytes are still buffered, so asking again neither reads nor fails.
        if count > 0
            && let Ok(bytes) = self.0.fill_buf()
        {
            self.1.update(&bytes[..count.min(bytes.len())]);
        }
        self.0.consume(count);
    }
}
