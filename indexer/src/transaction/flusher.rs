//! Has the disk take a large change while the cores still work on it. The sync that counts comes before the commit.

use std::{
    sync::mpsc::{self, RecvTimeoutError, Sender},
    thread::{self, JoinHandle},
    time::Duration,
};

use jibyard_store::StoreError;

/// Each sync writes the folders' blocks again, and folders grow with the change. So the pause grows with it too.
const PAUSE_A_FILE: Duration = Duration::from_micros(8);
const LEAST_PAUSE: Duration = Duration::from_millis(500);

/// A thread that calls `sync` again and again, until this is finished or dropped.
pub(super) struct Flusher {
    stop: Sender<()>,
    thread: Option<JoinHandle<Result<(), StoreError>>>,
}

impl Flusher {
    /// `None` if the system grants no thread, which only makes the last sync longer.
    pub(super) fn start(files: usize, sync: impl Fn() -> Result<(), StoreError> + Send + 'static) -> Option<Self> {
        let pause = PAUSE_A_FILE.saturating_mul(files.try_into().unwrap_or(u32::MAX)).max(LEAST_PAUSE);
        let (stop, stopped) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || {
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                sync()?;
            }
            Ok(())
        });
        Some(Self { stop, thread: Some(thread.ok()?) })
    }

    /// The system reports a failed write to one sync only, so an error here must stop the commit.
    pub(super) fn finish(&mut self) -> Result<(), StoreError> {
        let _ = self.stop.send(());
        let ended = self.thread.take().map(JoinHandle::join);
        ended.map_or(Ok(()), |ended| ended.unwrap_or_else(|cause| std::panic::resume_unwind(cause)))
    }
}

/// The thread must not outlive the archive's lock.
impl Drop for Flusher {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_early_sync_that_fails_is_reported_at_the_finish() {
        let (called, calls) = mpsc::channel();
        let failing = move || {
            called.send(()).unwrap();
            Err(StoreError::Io { action: "flush", address: "here".into(), cause: std::io::Error::other("a bad disk") })
        };
        let mut flusher = Flusher::start(1, failing).unwrap();
        calls.recv().unwrap();
        assert!(flusher.finish().unwrap_err().to_string().contains("a bad disk"));
    }
}
