//! Makes a large file from ranges of its previous content and new bytes, in one pass and in little memory.

use std::{
    fs::File,
    io::{self, Write},
    ops::Range,
    sync::mpsc::{self, SyncSender},
    thread,
};

use jibyard_catalog::{CatalogError, DerivedFile, ObjectRef, Source};
use jibyard_meta::Hasher;
use jibyard_store::Kept;

/// How many blocks may wait between the thread that reads and the one that writes.
const QUEUE: usize = 8;
const BLOCK_BYTES: usize = 256 << 10;

/// A stretch of the new file.
pub(super) enum Span {
    /// From the previous file. Such ranges come in order, and do not overlap.
    Old(Range<u64>),
    New(Kept),
}

impl Span {
    pub(super) fn len(&self) -> u64 {
        match self {
            Self::Old(range) => range.end.saturating_sub(range.start),
            Self::New(bytes) => bytes.len() as u64,
        }
    }
}

/// Writes `spans` to `out`, and describes the result. One core checks `previous` while another hashes the new file.
pub(super) fn write(
    source: &Source,
    previous: Option<&DerivedFile>,
    spans: &[Span],
    mut out: &File,
) -> Result<io::Result<ObjectRef>, CatalogError> {
    let (sender, blocks) = mpsc::sync_channel::<Vec<u8>>(QUEUE);
    thread::scope(|scope| {
        let writer = thread::Builder::new().spawn_scoped(scope, move || {
            let (mut hasher, mut size) = (Hasher::default(), 0);
            for block in blocks {
                hasher.update(&block);
                out.write_all(&block)?;
                size += block.len() as u64;
            }
            Ok(ObjectRef { digest: hasher.finish(), size })
        });
        let mut splicer = Some(Splicer { spans, offset: 0, sender });
        // A writer has one store, so there is no second attempt that would find the splicer gone.
        let mut start = move || splicer.take().ok_or(io::ErrorKind::Other.into());
        let read = match previous {
            Some(previous) => source.copy(&previous.path, &previous.content, start).map(Ok),
            None => Ok(start()),
        };
        let rest = read.map(|splicer| splicer.and_then(Splicer::finish));
        let written =
            writer.and_then(|writer| writer.join().unwrap_or_else(|_| Err(io::Error::other("a thread died"))));
        match written {
            Ok(content) => Ok(rest?.map(|()| content)),
            failed => Ok(failed),
        }
    })
}

/// Takes the previous file, and sends on the new one.
struct Splicer<'a> {
    spans: &'a [Span],
    /// How much of the previous file has passed.
    offset: u64,
    sender: SyncSender<Vec<u8>>,
}

impl Splicer<'_> {
    fn finish(mut self) -> io::Result<()> {
        self.pass(&[])?;
        if self.spans.is_empty() {
            Ok(())
        } else {
            Err(io::Error::other("the previous file is shorter than its parts"))
        }
    }

    fn send(&self, block: Vec<u8>) -> io::Result<()> {
        self.sender.send(block).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn pass(&mut self, old: &[u8]) -> io::Result<()> {
        let (start, end) = (self.offset, self.offset + old.len() as u64);
        let within = |at: u64| (at.clamp(start, end) - start) as usize;
        let mut block = Vec::with_capacity(old.len());
        while let Some((span, rest)) = self.spans.split_first() {
            if block.len() > BLOCK_BYTES {
                self.send(std::mem::take(&mut block))?;
            }
            match span {
                Span::New(bytes) => block.extend_from_slice(&bytes.bytes().map_err(io::Error::other)?),
                Span::Old(range) => {
                    block.extend_from_slice(old.get(within(range.start)..within(range.end)).unwrap_or_default());
                    if range.end > end {
                        break;
                    }
                }
            }
            self.spans = rest;
        }
        self.offset = end;
        self.send(block)
    }
}

impl Write for Splicer<'_> {
    fn write(&mut self, old: &[u8]) -> io::Result<usize> {
        self.pass(old).map(|()| old.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_result_does_not_depend_on_how_the_previous_file_is_cut() {
        let new = |text: &str| Span::New(text.as_bytes().into());
        let spans = [new("<"), Span::Old(1..4), Span::Old(4..5), new("+"), Span::Old(8..10), new(">")];
        for size in 1..=10 {
            let (sender, blocks) = mpsc::sync_channel(20);
            let mut splicer = Splicer { spans: &spans, offset: 0, sender };
            b"0123456789".chunks(size).for_each(|block| splicer.write_all(block).unwrap());
            assert_eq!(blocks.try_iter().flatten().collect::<Vec<_>>(), b"<1234+89>");
        }
    }
}
