//! An archive's trust metadata: The Update Framework (TUF) 1.0 with Ed25519, consistent snapshots and no delegations.
//!
//! A *root* lists the keys of the four *roles*, and each root is signed by the one before. A *release* is the three
//! files that vouch for one generation: `timestamp.json` names a snapshot, which names a targets file, which names
//! the catalog. Nothing here does I/O or reads a clock, and file names are relative to the archive's `trust/` folder.

mod canonical;
mod client;
mod document;
mod error;
mod release;
mod root;
mod state;
#[cfg(test)]
mod tests;
mod trusted;
mod write;

pub use client::{Expiry, Fetch, Policy, offline, update};
pub use error::TrustError;
pub use release::Target;
pub use root::{Role, Root};
pub use state::State;
pub use trusted::Trusted;
pub use write::{File, Release, SignError, sign_first_root, sign_release, sign_root};

/// The one file that is replaced in place. Replacing it commits a generation.
pub const TIMESTAMP: &str = "timestamp.json";

/// The most bytes read for one file. Ours have about a thousand; the rest is room to recognise a host's error page.
pub const MAX_FILE: u64 = 1 << 20;
/// The longest chain of roots, as the specification suggests.
const MAX_ROOTS: u64 = 1024;
/// The most keys in one role. During a rotation a file carries the signatures of two such sets.
const MAX_KEYS: usize = 32;
