//! Workspaces: a package and all that it needs, in one folder that builds with nothing installed.
//!
//! The *top* is the package that is asked for. A *located* package is named by a location; the others are chosen from
//! archives by the resolver. A *variant* is a package with one set of parameters. A *swap* is what the user puts in the
//! place of a dependency.

mod apply;
mod changes;
mod conflicts;
mod describe;
mod error;
mod files;
mod generated;
mod get;
mod hooks;
mod locate;
mod map;
mod names;
mod package;
mod parameters;
mod state;
mod swaps;
mod top;
mod visit;

use std::path::PathBuf;

use jibyard_catalog::Generation;
use jibyard_meta::Metadata;
use jibyard_resolver::{Host, Request};

pub use self::{
    describe::{Described, describe},
    error::WorkspaceError,
    get::{GetOptions, Gotten, get},
};
use self::{
    error::{Result, invalid},
    get::read_lock,
    locate::Finder,
    package::Package,
    top::Top,
};
use crate::{Location, Lock, kinds::Kinds, sources::Sources};

const LOCK: &str = "jib.lock";

/// What a graph is found with.
#[non_exhaustive]
pub struct Context<'a> {
    /// For locations.
    pub sources: &'a Sources,
    /// For names: a request for nothing yet.
    pub request: Request<'a>,
    /// The request's archives, then its prerequisites.
    pub archives: Vec<&'a Generation>,
    /// The cache of their files.
    pub downloads: PathBuf,
    /// The machine.
    pub host: &'a dyn Host,
    /// For packages with no `Build`.
    pub kinds: &'a Kinds,
    /// Names or labels, and what to use for them. These come before the workspace's own.
    pub swaps: &'a [(String, Location)],
    /// Chooses anew what the lock pins.
    pub refresh: bool,
}

impl<'a> Context<'a> {
    /// A context with no archives and no swaps, which follows the lock.
    pub fn new(sources: &'a Sources, host: &'a dyn Host, kinds: &'a Kinds, downloads: PathBuf) -> Self {
        let (request, archives) = Default::default();
        Self { sources, request, archives, downloads, host, kinds, swaps: &[], refresh: false }
    }
}

/// Checks the locations and patterns of `package`, which reading its metadata does not.
pub fn check(package: &Metadata) -> Result<(), WorkspaceError> {
    let origin = format!("the META.info of `{}`", package.label());
    let layout = package.layout(&origin)?;
    let values = layout.parameters.iter().map(|it| (it.name.clone(), "x".to_owned())).collect();
    let locations = layout.locations.iter().map(|(label, text)| (format!("Locations: {label}"), text));
    for (key, text) in locations.chain(layout.redirect.iter().map(|text| ("Workspace: Redirect".into(), text))) {
        let location = package::parse(&parameters::expand(text, &layout.parameters, &values)?);
        location.map_err(|error| error.within(format_args!("{origin}: {key}")))?;
    }
    for (key, patterns) in [("Files", &layout.files), ("Exports", &layout.exports)] {
        let checked = patterns.iter().try_for_each(|pattern| files::globs(pattern).map(drop));
        checked.map_err(|cause| invalid(format_args!("{origin}: Workspace: {key}: {cause}")))?;
    }
    Ok(())
}

/// What the workspace and the user have decided already.
struct Settings {
    lock: Option<Lock>,
    swaps: Vec<(String, Location)>,
}

impl Settings {
    fn read(context: &Context<'_>, top: &Top) -> Result<Self> {
        let (mut lock, mut swaps) = (None, Vec::new());
        if let Some(root) = &top.root {
            // A new version of the top brings its own lock.
            let [old, new] = [&top.state.origin, &top.origin].map(|origin| origin.as_ref().map(|it| &it.location));
            let brought = if old == new { None } else { read_lock(root)? };
            (lock, swaps) = (brought.or(read_lock(&top.workspace)?), swaps::read(&top.workspace)?);
        }
        let here = std::env::current_dir()?;
        swaps.extend(context.swaps.iter().map(|(name, at)| (name.clone(), swaps::anchored(at, &here))));
        Ok(Self { lock, swaps })
    }

    fn finder<'a>(&'a self, context: &'a Context<'a>, top: &'a Top, package: Package) -> Finder<'a> {
        let mut finder = Finder::new(context, top, package);
        (finder.lock, finder.swaps) = (self.lock.as_ref().filter(|_| !context.refresh), &self.swaps);
        finder
    }

    fn idle_swaps(&self, finder: &Finder<'_>) -> Vec<String> {
        let idle = self.swaps.iter().filter(|(name, _)| !finder.used_swaps.contains(&name.to_ascii_lowercase()));
        idle.map(|(name, _)| format!("`{name}` is swapped, but no dependency has that name or label")).collect()
    }
}
