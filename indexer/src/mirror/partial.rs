//! The list that a partial mirror keeps of its pool files.
//!
//! It is not signed. So it can show that a copy is partial, and never that it is whole.

use std::collections::BTreeSet;

use jibyard_catalog::layout;
use jibyard_meta::{FormatError, RelativePath, read_versioned};
use jibyard_store::{Body, Store, StoreError, WriteStore};
use serde::{Deserialize, Serialize};

use crate::IndexError;

const FORMAT: u64 = 1;
/// Room for ten million paths.
const MAX_BYTES: u64 = 1 << 30;

#[derive(Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Holding {
    /// 0 if the file cannot be understood.
    format: u64,
    /// How the packages were chosen, for people.
    pub(crate) only: String,
    pub(crate) pool: BTreeSet<RelativePath>,
}

impl Holding {
    pub(super) fn new(only: String, pool: BTreeSet<RelativePath>) -> Self {
        Self { format: FORMAT, only, pool }
    }

    fn path() -> RelativePath {
        layout::fixed(".partial")
    }

    /// `None` if the copy does not say that it is partial. A damaged list promises no file.
    pub(crate) fn read(store: &dyn Store) -> Result<Option<Self>, IndexError> {
        let bytes = match store.get_fresh(&Self::path(), MAX_BYTES) {
            Err(StoreError::NotFound { .. }) => return Ok(None),
            bytes => bytes?,
        };
        match read_versioned(&bytes, FORMAT) {
            Err(FormatError::Newer { found, .. }) => {
                let what = format!("format {found} for the list of a partial mirror");
                Err(IndexError::Newer { address: store.address().to_owned(), what })
            }
            read => Ok(Some(read.unwrap_or_default())),
        }
    }

    pub(crate) fn is_damaged(&self) -> bool {
        self.format == 0
    }

    /// Stores the list, or for a full mirror deletes it.
    pub(super) fn write(holding: Option<&Self>, store: &dyn WriteStore) -> Result<(), StoreError> {
        match holding {
            Some(holding) => store.put(&Self::path(), Body::Bytes(&serde_json::to_vec(holding).unwrap_or_default())),
            None => store.delete(&Self::path()),
        }
    }
}
