//! Packages as their developers have them: sources, workspaces with their glue, and kinds.
//!
//! It writes only to the workspace and the cache that it is given. A package's own commands may do anything.

pub mod kinds;
mod location;
pub mod sources;

pub use location::{Location, LocationError};
