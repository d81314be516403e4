//! A file that can be read more than once.

use std::{
    cell::Cell,
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom},
    os::unix::fs::OpenOptionsExt,
    path::Path,
};

use jibyard_meta::Warning;
use rustix::fs::OFlags;

use super::decoder::{Decoder, GZIP_MAGIC};
use crate::{
    Compression, ReadError,
    error::{Fault, damaged},
    stream,
};

/// A file below this size costs one `open` and one `read`.
const BUFFER_LEN: usize = 128 << 10;

thread_local! {
    static BUFFER: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

pub(super) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub(super) struct Source<'a> {
    pub(super) path: &'a Path,
    pub(super) size: u64,
    /// The whole file, or its start if there is a `file`.
    start: &'a [u8],
    file: Option<&'a File>,
}

impl<'a> Source<'a> {
    pub(super) fn in_memory(path: &'a Path, bytes: &'a [u8]) -> Self {
        Self { path, size: bytes.len() as u64, start: bytes, file: None }
    }

    pub(super) fn open<T>(path: &Path, then: impl FnOnce(&Source) -> Result<T, ReadError>) -> Result<T, ReadError> {
        let unreadable = |source| ReadError::Io { path: path.to_owned(), source };
        // Without the flag, a named pipe would block here for ever.
        let flags = OFlags::NONBLOCK.bits().cast_signed();
        let mut file = File::options().read(true).custom_flags(flags).open(path).map_err(unreadable)?;
        let mut buffer = BUFFER.take();
        buffer.resize(BUFFER_LEN, 0);
        // A regular file gives less than is asked only at its end.
        let len = file.read(&mut buffer).map_err(unreadable)?;
        let mut source = Source::in_memory(path, &buffer[..len]);
        if len == BUFFER_LEN {
            (source.size, source.file) = (file.metadata().map_err(unreadable)?.len(), Some(&file));
        }
        let result = then(&source);
        BUFFER.set(buffer);
        result
    }

    /// Whether the outer tar is inside a gzip stream.
    pub(super) fn is_wrapped(&self) -> bool {
        self.start.starts_with(&GZIP_MAGIC)
    }

    /// The first bytes of the file.
    pub(super) fn start(&self) -> &[u8] {
        self.start
    }

    /// The file, for a format that is not read in order. Only the latest reader may be used.
    pub(super) fn seekable(&self) -> Box<dyn Seekable + 'a> {
        match self.file {
            Some(file) => Box::new(BufReader::new(file)),
            None => Box::new(io::Cursor::new(self.start)),
        }
    }

    /// False only if no member can be called `name`.
    pub(super) fn may_hold(&self, name: &str) -> bool {
        self.file.is_some() || self.is_wrapped() || memchr::memmem::find(self.start, name.as_bytes()).is_some()
    }

    /// The file's own bytes from `offset` on. Only the latest reader may be used.
    pub(super) fn bytes(&self, offset: u64) -> io::Result<Box<dyn BufRead + 'a>> {
        let Some(mut file) = self.file else {
            return Ok(Box::new(self.start.get(offset as usize..).unwrap_or_default()));
        };
        file.seek(SeekFrom::Start(offset))?;
        let left = self.size.checked_sub(offset).ok_or_else(|| damaged("the file changed while it was read"))?;
        Ok(Box::new(BufReader::with_capacity(BUFFER_LEN, file.take(left))))
    }

    /// The outer tar from `offset` on.
    pub(super) fn tar(&self, offset: u64) -> io::Result<Box<dyn BufRead + 'a>> {
        if !self.is_wrapped() {
            return self.bytes(offset);
        }
        let mut tar = Decoder::new(self.bytes(0)?, Compression::Gzip);
        stream::skip(&mut tar, offset)?;
        Ok(Box::new(tar))
    }

    pub(super) fn warning(&self, remark: String) -> Warning {
        jibyard_text::problem::Fault::new(None, remark).warning(&self.path.to_string_lossy())
    }

    pub(super) fn refuse(&self, member: Option<&'static str>, fault: impl Into<Fault>) -> ReadError {
        ReadError::Invalid { path: self.path.to_owned(), member, fault: fault.into() }
    }
}
