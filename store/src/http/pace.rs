//! The timeout for bodies. A limit on the whole would fail a large download, and one on each read would let a
//! server drip bytes for ever, so each step of a few KiB gets the same time.
//!
//! Steps are counted in bytes of the file, above any decoding, while the waiting happens at the socket. `ureq` has
//! no way to pass a deadline between the two, so the reading thread carries it.

use std::{
    cell::Cell,
    io::{self, Read},
    time::{Duration, Instant},
};

use ureq::{Error, Timeout, unversioned::transport::NextTimeout};

const STEP: usize = 4 << 10;

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Only time inside `read` counts, so a slow consumer is not held against the server.
pub(crate) struct Paced<R> {
    inner: R,
    patience: Duration,
    waited: Duration,
    received: usize,
}

impl<R> Paced<R> {
    pub(crate) fn new(inner: R, patience: Duration) -> Self {
        Self { inner, patience, waited: Duration::ZERO, received: 0 }
    }
}

impl<R: Read> Read for Paced<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let started = Instant::now();
        DEADLINE.set(started.checked_add(self.patience.saturating_sub(self.waited)));
        let read = self.inner.read(buffer);
        DEADLINE.set(None);
        self.waited += started.elapsed();
        self.received += read.as_ref().unwrap_or(&0);
        if self.received >= STEP {
            (self.waited, self.received) = (Duration::ZERO, 0);
        }
        read
    }
}

/// The timeout for a socket's next read: that of the [`Paced`] reader which is waiting for it, else `usual`.
pub(crate) fn timeout(usual: NextTimeout) -> Result<NextTimeout, Error> {
    match DEADLINE.get().map(|deadline| deadline.saturating_duration_since(Instant::now())) {
        None => Ok(usual),
        Some(Duration::ZERO) => Err(Error::Timeout(Timeout::RecvBody)),
        Some(left) => Ok(NextTimeout { after: left.into(), reason: Timeout::RecvBody, ..usual }),
    }
}
