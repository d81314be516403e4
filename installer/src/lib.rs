//! Carries out a plan on this machine: downloads, builds, hooks, prefixes and their alternatives, policy and probes.
//!
//! It writes only to the first prefix and the cache that it is given. A package's own code may do anything.

mod fetch;
mod lock;
mod prefix;

pub use fetch::{Downloads, FetchError, read_file};
pub use lock::{Lock, LockError};
pub use prefix::{Damage, Installed, PrefixError, Prefixes};
