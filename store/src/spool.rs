//! Bytes that wait for a later step of one job: the first in memory, and the rest in a temporary file.

use std::{
    borrow::Cow,
    fs::File,
    io,
    os::unix::fs::FileExt,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use crate::StoreError;

/// Takes bytes from any thread. Its file has no name, so it goes with the last [`Kept`], even after a kill.
#[derive(Debug)]
pub struct Spool {
    memory: u64,
    taken: AtomicU64,
    /// The file, and its length.
    file: Mutex<Option<(Arc<File>, u64)>>,
}

/// Bytes that a [`Spool`] has taken.
#[derive(Clone, Debug, Default)]
pub struct Kept(Place);

#[derive(Clone, Debug)]
enum Place {
    Memory(Arc<[u8]>),
    Disk { file: Arc<File>, offset: u64, len: usize },
}

impl Default for Place {
    fn default() -> Self {
        Self::Memory(Arc::default())
    }
}

impl Spool {
    /// A spool that keeps its first `memory` bytes in memory.
    pub fn new(memory: u64) -> Self {
        Self { memory, taken: AtomicU64::new(0), file: Mutex::default() }
    }

    /// Takes a copy of `bytes`.
    pub fn keep(&self, bytes: impl AsRef<[u8]>) -> Result<Kept, StoreError> {
        let (bytes, len) = (bytes.as_ref(), bytes.as_ref().len());
        if len == 0 {
            return Ok(Kept::default());
        }
        if self.taken.fetch_add(len as u64, Relaxed) + len as u64 <= self.memory {
            return Ok(bytes.into());
        }
        let (file, offset) = self.reserve(len as u64).map_err(failure("make"))?;
        file.write_all_at(bytes, offset).map_err(failure("write"))?;
        Ok(Kept(Place::Disk { file, offset, len }))
    }

    fn reserve(&self, len: u64) -> io::Result<(Arc<File>, u64)> {
        let mut slot = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let (file, end) = match &mut *slot {
            Some(open) => open,
            None => slot.insert((Arc::new(tempfile::tempfile()?), 0)),
        };
        *end += len;
        Ok((file.clone(), *end - len))
    }
}

impl Kept {
    /// How many bytes there are.
    pub fn len(&self) -> usize {
        match &self.0 {
            Place::Memory(bytes) => bytes.len(),
            Place::Disk { len, .. } => *len,
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes.
    pub fn bytes(&self) -> Result<Cow<'_, [u8]>, StoreError> {
        match &self.0 {
            Place::Memory(bytes) => Ok(Cow::Borrowed(bytes)),
            Place::Disk { file, offset, len } => {
                let mut bytes = vec![0; *len];
                file.read_exact_at(&mut bytes, *offset).map_err(failure("read"))?;
                Ok(bytes.into())
            }
        }
    }

    /// The bytes, which were text.
    pub fn text(&self) -> Result<Cow<'_, str>, StoreError> {
        let text = match self.bytes()? {
            Cow::Borrowed(bytes) => str::from_utf8(bytes).map(Cow::Borrowed),
            Cow::Owned(bytes) => String::from_utf8(bytes).map(Cow::Owned).map_err(|error| error.utf8_error()),
        };
        text.map_err(io::Error::other).map_err(failure("read"))
    }
}

/// Keeps a copy in memory.
impl From<&[u8]> for Kept {
    fn from(bytes: &[u8]) -> Self {
        Self(Place::Memory(bytes.into()))
    }
}

fn failure(action: &'static str) -> impl FnOnce(io::Error) -> StoreError {
    move |cause| {
        let address = format!("a temporary file in {} (set by TMPDIR)", std::env::temp_dir().display());
        StoreError::Io { action, address, cause }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_past_the_budget_go_to_disk_and_outlive_the_spool() {
        let (spool, texts) = (Spool::new(5), ["one", "", "two", "three"]);
        let kept = texts.map(|text| spool.keep(text).unwrap());
        drop(spool);
        assert_eq!(kept.each_ref().map(|kept| matches!(kept.0, Place::Disk { .. })), [false, false, true, true]);
        assert_eq!(kept.each_ref().map(|kept| kept.text().unwrap()), texts);
    }
}
