//! Carries out a plan on this machine: builds, hooks, prefixes and their alternatives, policy and probes.
//!
//! It writes only to the first prefix and the cache that it is given. A package's own code may do anything.

mod machine;
mod machine_error;
mod policy;
mod prefix;
mod probes;

pub use machine::{Machine, MachineOptions};
pub use machine_error::MachineError;
pub use policy::{Layer, check_published_policy};
pub use prefix::{Change, Damage, Incoming, Installed, PrefixError, Prefixes, Scripts};
