//! Strict gzip and zstd decoding whose state is reused: setting it up costs more than decoding a small member.

use std::{
    cell::RefCell,
    io::{self, BufRead, Read},
};

use flate2::{Decompress, FlushDecompress, Status};
use zstd::stream::raw::{self, DParameter, Operation};

use crate::{
    Compression,
    error::{damaged, truncated},
    limits, stream,
};

pub(super) const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const BUFFER_LEN: usize = 128 << 10;

#[derive(Default)]
struct Tools {
    buffer: Vec<u8>,
    inflate: Option<Decompress>,
    zstd: Option<raw::Decoder<'static>>,
}

thread_local! {
    static SPARE_TOOLS: RefCell<Vec<Tools>> = const { RefCell::new(Vec::new()) };
}

/// Decodes frames (gzip calls them members) up to the end of the input. It ends well only after a whole frame.
pub(super) struct Decoder<R> {
    input: R,
    compression: Compression,
    tools: Tools,
    ready: std::ops::Range<usize>,
    crc: crc32fast::Hasher,
    started: bool,
    in_frame: bool,
}

impl<R: BufRead> Decoder<R> {
    pub(super) fn new(input: R, compression: Compression) -> Self {
        let mut tools = SPARE_TOOLS.with_borrow_mut(Vec::pop).unwrap_or_default();
        tools.buffer.resize(BUFFER_LEN, 0);
        Self { input, compression, tools, ready: 0..0, crc: crc32fast::Hasher::new(), started: false, in_frame: false }
    }

    /// Whether the input is over. Like gzip, this passes over the zeros that bsdtar pads its output with.
    fn at_end(&mut self) -> io::Result<bool> {
        if self.input.fill_buf()?.first().is_some_and(|byte| *byte != 0) {
            return Ok(false);
        }
        stream::drain(&mut self.input, |bytes| if stream::is_zero(bytes) { Ok(()) } else { Err(garbage()) })?;
        Ok(true)
    }

    /// Reads a header as RFC 1952 lays it out.
    fn skip_gzip_header(&mut self) -> io::Result<()> {
        const HEADER_CRC: u8 = 2;
        const EXTRA: u8 = 4;
        const NAME: u8 = 8;
        const COMMENT: u8 = 16;
        const RESERVED: u8 = 0xe0;
        let wrong = if self.started { garbage } else { || damaged("the data is not in gzip format") };
        if !self.take_array().is_ok_and(|magic| magic == GZIP_MAGIC) {
            return Err(wrong());
        }
        let [method, flags, ..] = self.take_array::<8>()?;
        if method != 8 || flags & RESERVED != 0 {
            return Err(wrong());
        }
        if flags & EXTRA != 0 {
            let len = u16::from_le_bytes(self.take_array()?);
            stream::skip(&mut self.input, len.into())?;
        }
        for _ in 0..(flags & (NAME | COMMENT)).count_ones() {
            self.input.skip_until(0)?;
        }
        stream::skip(&mut self.input, if flags & HEADER_CRC == 0 { 0 } else { 2 })
    }

    fn take_array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        stream::read_exactly(&mut self.input, &mut bytes)?;
        Ok(bytes)
    }

    /// Returns how many bytes it read and wrote.
    fn inflate(&mut self) -> io::Result<(usize, usize)> {
        if !self.in_frame {
            self.skip_gzip_header()?;
            self.crc.reset();
        }
        let inflate = self.tools.inflate.get_or_insert_with(|| Decompress::new(false));
        if !self.in_frame {
            inflate.reset(false);
        }
        let before = (inflate.total_in(), inflate.total_out());
        let status = inflate
            .decompress(self.input.fill_buf()?, &mut self.tools.buffer, FlushDecompress::None)
            .map_err(|_| damaged("the gzip data is damaged"))?;
        let total = inflate.total_out();
        let (read, written) = ((inflate.total_in() - before.0) as usize, (total - before.1) as usize);
        self.input.consume(read);
        self.crc.update(&self.tools.buffer[..written]);
        self.in_frame = status != Status::StreamEnd;
        if !self.in_frame {
            let stated = [self.take_array()?, self.take_array()?].map(u32::from_le_bytes);
            if stated != [self.crc.clone().finalize(), total as u32] {
                return Err(damaged("the gzip data is damaged: its CRC or length does not match"));
            }
        }
        Ok((read, written))
    }

    /// Returns how many bytes it read and wrote.
    fn unzstd(&mut self) -> io::Result<(usize, usize)> {
        let zstd = match &mut self.tools.zstd {
            Some(zstd) => zstd,
            none => none.insert(raw::Decoder::new()?),
        };
        if !self.started {
            zstd.reinit()?;
            zstd.set_parameter(DParameter::WindowLogMax(limits::ZSTD_WINDOW_LOG))?;
        }
        let status = zstd.run_on_buffers(self.input.fill_buf()?, &mut self.tools.buffer).map_err(|error| {
            let window = 1 << (limits::ZSTD_WINDOW_LOG - 20);
            damaged(format!("the zstd data is damaged, or its window passes the limit of {window} MiB: {error}"))
        })?;
        self.input.consume(status.bytes_read);
        self.in_frame = status.remaining != 0;
        Ok((status.bytes_read, status.bytes_written))
    }
}

fn garbage() -> io::Error {
    damaged("garbage follows the compressed data")
}

impl<R: BufRead> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.ready.is_empty() {
            if self.started && !self.in_frame && self.at_end()? {
                break;
            }
            let (read, written) = match self.compression {
                Compression::Gzip => self.inflate()?,
                Compression::Zstd => self.unzstd()?,
            };
            if self.in_frame && read + written == 0 {
                return Err(truncated());
            }
            self.started = true;
            self.ready = 0..written;
        }
        Ok(&self.tools.buffer[self.ready.clone()])
    }

    fn consume(&mut self, count: usize) {
        self.ready.start += count.min(self.ready.len());
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        stream::read_buffered(self, into)
    }
}

impl<R> Drop for Decoder<R> {
    fn drop(&mut self) {
        SPARE_TOOLS.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.tools)));
    }
}
