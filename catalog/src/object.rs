//! Catalog objects: gzip-compressed text, named by the hash of the stored bytes.

use std::{fmt, io, str::FromStr};

use jibyard_archive::gzip::{self, Piece};
use jibyard_meta::{Digest, Hasher, Record, RelativePath};

use crate::{as_text::stored_as_text, layout};

/// The most that an object may hold, stored or inflated.
pub(crate) const MAX_OBJECT_BYTES: u64 = 256 << 20;

const COPY_BUFFER: usize = 256 << 10;

/// Half of a record is hex digits, on which higher levels spend much time for about one percent.
const LEVEL: u32 = 2;

/// The hash and length of a stored file, written `HASH SIZE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectRef {
    /// SHA-256 of the stored bytes.
    pub digest: Digest,
    /// Their length.
    pub size: u64,
}

impl ObjectRef {
    /// Describes `bytes`.
    pub fn of(bytes: &[u8]) -> Self {
        Self { digest: Digest::of(bytes), size: bytes.len() as u64 }
    }

    /// Copies `from` to `to`, and describes what passed. It stops one byte past `limit`.
    pub fn copy(from: impl io::Read, to: &mut impl io::Write, limit: u64) -> io::Result<Self> {
        let mut from = from.take(limit.saturating_add(1));
        let mut buffer = vec![0; usize::try_from(limit).unwrap_or(usize::MAX).min(COPY_BUFFER) + 1];
        let (mut hasher, mut size) = (Hasher::default(), 0);
        loop {
            let read = match io::Read::read(&mut from, &mut buffer) {
                Ok(0) => return Ok(Self { digest: hasher.finish(), size }),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => &buffer[..read?],
            };
            hasher.update(read);
            to.write_all(read)?;
            size += read.len() as u64;
        }
    }

    /// The pool file of `record`.
    pub fn of_record(record: &Record) -> Self {
        Self { digest: record.sha256, size: record.size }
    }

    /// Where an object with these bytes is stored.
    pub fn path(&self) -> RelativePath {
        let hex = self.digest.to_string();
        layout::fixed(format!("catalog/{}/{hex}", &hex[..2]))
    }
}

impl fmt::Display for ObjectRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.digest, self.size)
    }
}

impl FromStr for ObjectRef {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once(' ').and_then(|(digest, size)| digest.parse().ok().zip(size.parse().ok()));
        parts.map(|(digest, size)| Self { digest, size }).ok_or_else(|| format!("`{text:.90}` is not a hash and size"))
    }
}

stored_as_text!(ObjectRef);

pub(crate) fn encode(text: &str) -> io::Result<Vec<u8>> {
    if text.len() as u64 > MAX_OBJECT_BYTES {
        return Err(io::Error::other("an object would be larger than 256 MiB"));
    }
    gzip::join(&[Piece::deflate(text.as_bytes(), &[], LEVEL)?])
}

pub(crate) fn decode(stored: &[u8]) -> io::Result<String> {
    let piece = Piece::within(stored).ok_or_else(|| io::Error::other("it is not in the catalog's gzip form"))?;
    if piece.len > MAX_OBJECT_BYTES {
        return Err(io::Error::other("it inflates to more than 256 MiB"));
    }
    String::from_utf8(piece.inflate()?).map_err(io::Error::other)
}
