//! What this machine has seen of each archive, so that it notices a swapped or rolled-back one.

use std::{io, path::PathBuf};

use jibyard_meta::Digest;
use jibyard_signer::tuf::State;
use serde::{Deserialize, Serialize};

use crate::{StateError, state_file};

/// The trust metadata last verified at each address.
#[derive(Clone, Debug)]
pub struct Pins {
    folder: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Pin<S> {
    address: String,
    trust: S,
}

impl Pins {
    /// Pins kept in `folder`.
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    fn path(&self, address: &str) -> PathBuf {
        self.folder.join(format!("{:.32}.json", Digest::of(address.as_bytes())))
    }

    /// What was last seen at `address`; empty if nothing was.
    pub fn load(&self, address: &str) -> Result<State, StateError> {
        Ok(state_file::read(&self.path(address))?.map(|pin: Pin<State>| pin.trust).unwrap_or_default())
    }

    /// Remembers `state` for `address`, unless another process has meanwhile seen a later state of that archive.
    pub fn save(&self, address: &str, state: &State) -> Result<(), StateError> {
        let _lock = state_file::lock(&self.folder)?;
        if self.load(address).is_ok_and(|stored| stored.supersedes(state)) {
            return Ok(());
        }
        state_file::write(&self.path(address), &Pin { address: address.to_owned(), trust: state })
    }

    /// Drops the pin, and says whether there was one.
    pub fn forget(&self, address: &str) -> Result<bool, StateError> {
        let path = self.path(address);
        match std::fs::remove_file(&path) {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
            Err(cause) => Err(StateError::Io { action: "remove", path, cause }),
        }
    }
}
