//! Packages as their developers have them: sources, workspaces with their glue, kinds, locks, and the build step.
//!
//! It reads archives and never publishes to one or installs. It writes only to the workspace, lock file, destination
//! and cache that it is given, and runs `git`, `hg`, `svn` and `p4`, which may be asked to sync a client. A package's own commands may do anything.

mod build;
mod child;
mod glue;
pub mod kinds;
mod location;
mod lock;
mod pakfile;
mod paths;
pub mod run;
pub mod sources;
mod stage;
mod surroundings;
mod template_limits;
pub mod tree;
pub mod workspace;

pub use build::{BuildError, BuildJob, build, build_command, withhold_settings};
pub use child::Child;
pub use glue::{GlueError, shell_word};
pub use location::{Location, LocationError};
pub use lock::{Lock, LockError};
pub use pakfile::{PakfileError, Pakfiles};
pub use paths::between as path_between;
pub use stage::build_file;
pub use surroundings::{SearchPath, Surroundings};
pub use template_limits::TemplateLimits;
