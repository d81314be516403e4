//! Perforce, through the `p4` program.

mod options;

pub use self::options::{PerforceMapping, PerforceOptions};
