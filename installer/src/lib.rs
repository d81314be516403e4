//! Carries out a plan on this machine: builds, hooks, prefixes and their alternatives, policy and probes.
//!
//! It writes only to the first prefix and the cache that it is given. A package's own code may do anything.

mod machine;
mod policy;
mod prefix;
mod probes;

pub use jibyard_project::{BuildError, BuildJob, SearchPath, Surroundings, build, build_command};
pub use machine::{Layer, Machine, MachineError, MachineOptions};
pub use prefix::{Change, Damage, Incoming, Installed, PrefixError, Prefixes, Scripts};
