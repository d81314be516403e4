//! The note that a writer leaves while it works, from which the next one finishes or undoes the job.
//!
//! It is not signed, so it only says where to look: what belongs at each path is decided by the catalog.

use std::io::{BufWriter, Write};

use jibyard_catalog::layout;
use jibyard_meta::{FormatError, RelativePath, read_versioned};
use jibyard_store::{Body, LINKABLE_FOLDER, Store, StoreError, WriteStore};
use serde::{Deserialize, Serialize};

use crate::{IndexError, stage::Stage};

const FORMAT: u64 = 1;
/// Room for ten million paths.
const MAX_BYTES: u64 = 1 << 30;

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Journal<Paths = Vec<RelativePath>> {
    /// Whether the archive had no generation yet.
    pub(crate) founding: bool,
    /// Whether any derived file may be wrong, and not only those listed.
    pub(crate) everything: bool,
    /// Whether the writer was `mirror`, whose work no publisher may finish: that would sign a fork.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) mirroring: bool,
    /// The pool files to be made.
    pub(crate) pool: Paths,
    /// The derived files to be written or deleted.
    pub(crate) derived: Paths,
}

#[derive(Serialize)]
struct Versioned<T> {
    format: u64,
    #[serde(flatten)]
    journal: T,
}

impl Journal {
    pub(crate) fn path() -> RelativePath {
        layout::fixed(".pending")
    }

    /// Paths that the catalog does not know get deleted. So a planted journal and a planted link for a pool could
    /// delete files anywhere, unless it keeps to paths such as a pool has.
    fn confined(mut self, store: &dyn Store) -> Self {
        if store.directory().is_some_and(|root| root.join(LINKABLE_FOLDER).is_symlink()) {
            self.pool.retain(is_plausible);
            self.derived.retain(is_plausible);
        }
        self
    }

    /// What an unfinished writer has left, if anything.
    pub(crate) fn read(store: &dyn Store) -> Result<Option<Self>, IndexError> {
        let bytes = match store.get_fresh(&Self::path(), MAX_BYTES) {
            Err(StoreError::NotFound { .. }) => return Ok(None),
            bytes => bytes?,
        };
        match read_versioned(&bytes, FORMAT) {
            Ok(journal) => Ok(Some(Self::confined(journal, store))),
            Err(FormatError::Newer { found, .. }) => {
                let what = format!("format {found} for an unfinished change");
                Err(IndexError::Newer { address: store.address().to_owned(), what })
            }
            // A power cut can tear it, but only before the commit.
            Err(FormatError::Damaged(_)) => Ok(Some(Self { founding: true, everything: true, ..Self::default() })),
        }
    }
}

impl<Paths: Serialize> Journal<Paths> {
    /// It goes through a file, since it may list millions of paths.
    pub(crate) fn store(&self, store: &dyn WriteStore, stage: &Stage) -> Result<(), IndexError> {
        let (spare, file) = stage.spare()?;
        let mut out = BufWriter::with_capacity(64 << 10, file);
        let written = serde_json::to_writer(&mut out, &Versioned { format: FORMAT, journal: self });
        written.map_err(Into::into).and_then(|()| out.flush()).map_err(IndexError::io("write", &spare))?;
        Ok(store.put(&Journal::path(), Body::Scratch(&spare))?)
    }
}

fn is_plausible(path: &RelativePath) -> bool {
    let parts: Vec<_> = path.as_str().split('/').collect();
    match parts[..] {
        [LINKABLE_FOLDER, initial, _] if initial.len() == 1 => true,
        _ if jibyard_ecosystems::is_in_own_pool_folder(path.as_str()) => true,
        [top, ..] => !top.eq_ignore_ascii_case(LINKABLE_FOLDER),
        [] => false,
    }
}
