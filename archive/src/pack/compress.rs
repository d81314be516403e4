//! Compression on all cores, with output that does not depend on how many there are.
//!
//! The work goes to plain threads. Packing is itself called from rayon, where a job that waits for others takes up
//! further jobs, and with them further buffers, without bound. The threads come from one allowance for the whole
//! process, and a packer that gets none compresses by itself.

use std::{
    collections::VecDeque,
    io::{self, Write},
    mem,
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering},
        mpsc::{self, Receiver, SyncSender, TrySendError},
    },
    thread,
};

use flate2::Compress;
use zstd::stream::raw::CParameter;

use crate::{
    Compression,
    gzip::{Joiner, Piece},
};

const GZIP_LEVEL: u32 = 5;
const BLOCK_LEN: usize = 256 << 10;
/// Each block is primed with the end of the one before, so cutting costs almost no size.
const WINDOW_LEN: usize = 32 << 10;
const GZIP_HELPERS: usize = 15;

const ZSTD_LEVEL: i32 = 7;
const ZSTD_JOB_LEN: u32 = 4 << 20;
const ZSTD_HELPERS: usize = 3;

static BUSY_HELPERS: AtomicUsize = AtomicUsize::new(0);

/// The right to run this many more threads.
struct Helpers(usize);

impl Helpers {
    fn take(wanted: usize) -> Self {
        let allowance = rayon::current_num_threads().saturating_sub(1).min(GZIP_HELPERS);
        let free = |busy: usize| allowance.saturating_sub(busy).min(wanted);
        let busy = BUSY_HELPERS.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |busy| Some(busy + free(busy)));
        Self(busy.map_or(0, free))
    }
}

impl Drop for Helpers {
    fn drop(&mut self) {
        BUSY_HELPERS.fetch_sub(self.0, Ordering::Relaxed);
    }
}

/// Compresses to `out` the `len` bytes that `produce` writes. `failed` makes an `E` of an error in writing.
pub(super) fn compress<E>(
    compression: Compression,
    len: u64,
    out: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    failed: impl Fn(io::Error) -> E,
) -> Result<(), E> {
    match compression {
        Compression::Gzip => {
            let helpers = Helpers::take(usize::try_from(len / BLOCK_LEN as u64).unwrap_or(usize::MAX));
            thread::scope(|scope| {
                let mut gzip = Gzip::new(out, scope, helpers.0).map_err(&failed)?;
                produce(&mut gzip)?;
                gzip.finish().map_err(&failed)
            })
        }
        Compression::Zstd => {
            // Zstd writes the same bytes for any number of workers but none, so only the size may choose none.
            let helpers = (len > ZSTD_JOB_LEN.into()).then(|| Helpers::take(ZSTD_HELPERS));
            let workers = helpers.as_ref().map_or(0, |helpers| helpers.0 as u32 + 1);
            let mut zstd = zstd_encoder(out, len, workers).map_err(&failed)?;
            produce(&mut zstd)?;
            zstd.finish().map(drop).map_err(failed)
        }
    }
}

fn zstd_encoder<W: Write>(out: W, len: u64, workers: u32) -> io::Result<zstd::Encoder<'static, W>> {
    let mut encoder = zstd::Encoder::new(out, ZSTD_LEVEL)?;
    encoder.include_checksum(true)?;
    encoder.set_pledged_src_size(Some(len))?;
    encoder.multithread(workers)?;
    encoder.set_parameter(CParameter::JobSize(ZSTD_JOB_LEN))?;
    Ok(encoder)
}

struct Job {
    /// The end of the block before, then the block.
    bytes: Vec<u8>,
    primer_len: usize,
    done: SyncSender<io::Result<Piece>>,
}

impl Job {
    fn run(self) {
        let (primer, block) = self.bytes.split_at(self.primer_len);
        // A new compressor, so that nothing this thread deflated earlier can sway the choice of matches.
        let mut compressor = Compress::new(flate2::Compression::new(GZIP_LEVEL), false);
        // Nobody listens if packing has failed meanwhile.
        let _ = self.done.send(Piece::deflate_with(&mut compressor, block, primer));
    }
}

/// Cuts its input into blocks. The caller's thread keeps the helpers' queue full, and deflates a block when it is.
struct Gzip<W> {
    joiner: Joiner<W>,
    bytes: Vec<u8>,
    primer_len: usize,
    queue: SyncSender<Job>,
    /// In the order of the output.
    pieces: VecDeque<Receiver<io::Result<Piece>>>,
    most_pieces: usize,
}

impl<W: Write> Gzip<W> {
    fn new<'scope>(out: W, scope: &'scope thread::Scope<'scope, '_>, helpers: usize) -> io::Result<Self> {
        let (queue, jobs) = mpsc::sync_channel::<Job>(2 * helpers + 1);
        let jobs = Arc::new(Mutex::new(jobs));
        for _ in 0..helpers {
            let jobs = Arc::clone(&jobs);
            let next = move || jobs.lock().ok()?.recv().ok();
            // A thread that the system refuses only makes packing slower.
            let _ = thread::Builder::new().spawn_scoped(scope, || std::iter::from_fn(next).for_each(Job::run));
        }
        let (joiner, most_pieces) = (Joiner::new(out)?, 6 * helpers + 4);
        Ok(Self { joiner, bytes: Vec::new(), primer_len: 0, queue, pieces: VecDeque::new(), most_pieces })
    }

    /// Ends the block, and returns its job.
    fn cut(&mut self) -> Job {
        let (done, piece) = mpsc::sync_channel(1);
        self.pieces.push_back(piece);
        Job { bytes: mem::take(&mut self.bytes), primer_len: mem::replace(&mut self.primer_len, WINDOW_LEN), done }
    }

    /// Writes pieces until only `keep` are outstanding.
    fn write_pieces(&mut self, keep: usize) -> io::Result<()> {
        for piece in self.pieces.drain(..self.pieces.len().saturating_sub(keep)) {
            self.joiner.push(&piece.recv().map_err(io::Error::other)??)?;
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        self.cut().run();
        self.write_pieces(0)?;
        self.joiner.finish().map(drop)
    }
}

impl<W: Write> Write for Gzip<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() == self.primer_len + BLOCK_LEN {
            let job = self.cut();
            self.bytes.reserve_exact(WINDOW_LEN + BLOCK_LEN);
            self.bytes.extend_from_slice(&job.bytes[job.bytes.len() - WINDOW_LEN..]);
            if let Err(TrySendError::Full(job) | TrySendError::Disconnected(job)) = self.queue.try_send(job) {
                job.run();
            }
            self.write_pieces(self.most_pieces)?;
        }
        let len = bytes.len().min(self.primer_len + BLOCK_LEN - self.bytes.len());
        self.bytes.extend_from_slice(&bytes[..len]);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
