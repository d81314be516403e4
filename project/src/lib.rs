//! Packages as their developers have them: sources, workspaces with their glue, and kinds.
//!
//! It writes only to the workspace and the cache that it is given. A package's own commands may do anything.

mod build;
mod glue;
pub mod kinds;
mod location;
mod lock;
pub mod run;
pub mod sources;
mod surroundings;
pub mod tree;
pub mod workspace;

pub use build::{BuildError, BuildJob, build, build_command, withhold_settings};
pub use glue::GlueError;
pub use location::{Location, LocationError};
pub use lock::{Lock, LockError};
pub use surroundings::{SearchPath, Surroundings};
