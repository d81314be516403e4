//! Has the disk take a large change while the cores still work on it. The sync that counts comes before the commit.

use std::{
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError, Sender},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use jibyard_store::{StoreError, WriteStore};

/// Each sync writes the folders' blocks again, so syncing without a pause would cost more than it saves.
const PAUSE: Duration = Duration::from_millis(500);

/// A thread that syncs a store again and again, until this is finished or dropped.
pub(super) struct Flusher {
    stop: Sender<()>,
    thread: Option<JoinHandle<Result<(), StoreError>>>,
}

impl Flusher {
    /// `None` if the system grants no thread, which only makes the last sync longer.
    pub(super) fn start(store: Arc<dyn WriteStore>) -> Option<Self> {
        let (stop, stopped) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || {
            while stopped.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
                store.sync()?;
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
