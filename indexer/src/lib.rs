//! Changes, mirrors and verifies an archive.
//!
//! Every change is one transaction on an [`Archive`]: it takes the lock, verifies the live generation, drafts the
//! next one, lets each [`Output`](output::Output) update its files, and commits by replacing the timestamp. This
//! crate writes to the archive, to the user's pins and, for a new archive or key, to the keyring.

mod archive;
mod error;
mod foreign;
mod gc;
mod ingest;
mod journal;
mod keys;
mod landing;
mod mirror;
mod observer;
pub mod output;
mod publish;
mod refresh;
mod rejection;
mod report;
mod retention;
mod rights;
mod rotation;
mod stage;
mod transaction;
mod verify;

pub use archive::{Archive, WriteOptions};
pub use error::IndexError;
pub use gc::{Collection, gc};
pub use ingest::{LeftOut, Provenance, PublishOptions};
pub use keys::Keys;
pub use mirror::{MirrorOptions, Mirrored, Subset, mirror};
pub use observer::Observer;
pub use publish::{configure, publish};
pub use refresh::refresh;
pub use rejection::Rejection;
pub use report::Report;
pub use retention::{PruneOptions, Selection, prune, remove, rollback, unyank, yank};
pub use rotation::{KeyRole, Rotated, Rotation, rotate};
pub use verify::{Fault, Partial, Verification, verify};
