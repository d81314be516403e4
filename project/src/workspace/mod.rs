//! Workspaces: a package and all that it needs, in one folder that builds with nothing installed.
//!
//! The *top* is the package that is asked for. A *located* package is named by a location; the others are chosen from
//! archives by the resolver. A *variant* is a package with one set of parameters. A *swap* is what the user puts in the
//! place of a dependency.

mod apply;
mod changes;
mod check;
mod clients;
mod conflicts;
mod describe;
mod editable;
mod error;
mod files;
mod generated;
mod get;
mod hooks;
mod links;
mod locate;
mod map;
mod names;
mod package;
mod pak;
mod parameters;
mod settings;
mod state;
mod swaps;
mod top;
mod turn;
mod visit;

use std::path::PathBuf;

use jibyard_catalog::Generation;
use jibyard_resolver::{Host, Request};
use jibyard_store::Holder;

pub use self::{
    check::check,
    clients::{Mapped, map_clients},
    describe::{Described, describe, visit_graph},
    error::WorkspaceError,
    get::{GetOptions, Gotten, get},
};
use crate::{Location, Pakfiles, kinds::Kinds, sources::Sources};

const LOCK: &str = "jib.lock";

/// What a graph is found with.
#[non_exhaustive]
pub struct Context<'a> {
    /// For locations.
    pub(crate) sources: &'a Sources,
    /// For names: a request for nothing yet.
    pub request: Request<'a>,
    /// The request's archives, then its prerequisites.
    pub archives: Vec<&'a Generation>,
    /// The cache of their files.
    pub(crate) downloads: PathBuf,
    /// The machine.
    pub(crate) host: &'a dyn Host,
    /// For packages with no `Build`.
    pub(crate) kinds: &'a Kinds,
    /// Names or labels, and what to use for them. These come before the workspace's own.
    pub swaps: &'a [(String, Location)],
    /// Chooses anew what the lock pins.
    pub refresh: bool,
    /// Runs pakfiles, with the user's settings for them.
    pub pakfiles: Pakfiles,
    /// Called when `get` has to wait for another process to finish with the workspace.
    pub waiting: &'a (dyn Fn(&Holder) + Sync),
}

impl<'a> Context<'a> {
    /// A context with no archives and no swaps, which follows the lock. `downloads` caches the archives' files.
    pub fn new(sources: &'a Sources, host: &'a dyn Host, kinds: &'a Kinds, downloads: PathBuf) -> Self {
        let (request, archives, pakfiles) = Default::default();
        Self {
            sources,
            request,
            archives,
            downloads,
            host,
            kinds,
            swaps: &[],
            refresh: false,
            pakfiles,
            waiting: &|_| {},
        }
    }
}
