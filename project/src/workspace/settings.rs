//! The lock, the swaps and the checkouts that a walk of the graph starts from.

use std::path::Path;

use super::{Context, LOCK, editable::Editables, error::Result, locate::Finder, package::Package, swaps, top::Top};
use crate::{Location, Lock};

/// What the workspace and the user have decided already.
pub(super) struct Settings {
    pub(super) lock: Option<Lock>,
    swaps: Vec<(String, Location)>,
    pub(super) editables: Editables,
}

impl Settings {
    pub(super) fn read(context: &Context<'_>, top: &Top) -> Result<Self> {
        let editables = if top.root.is_some() { Editables::read(&top.workspace)? } else { Editables::default() };
        editables.lend_to(context.sources, &top.workspace);

        let (mut lock, mut swaps) = (None, Vec::new());
        if let Some(root) = &top.root {
            // A new version of the top brings its own lock.
            let [old, new] = [&top.state.origin, &top.origin].map(|origin| origin.as_ref().map(|it| &it.location));
            let brought = if old == new { None } else { read_lock(root)? };
            (lock, swaps) = (brought.or(read_lock(&top.workspace)?), swaps::read(&top.workspace)?);
        }
        let here = std::env::current_dir()?;
        swaps.extend(context.swaps.iter().map(|(name, at)| (name.clone(), swaps::anchored(at, &here))));
        Ok(Self { lock, swaps, editables })
    }

    pub(super) fn finder<'a>(&'a self, context: &'a Context<'a>, top: &'a Top, package: Package) -> Finder<'a> {
        let mut finder = Finder::new(context, top, package);
        (finder.lock, finder.swaps) = (self.lock.as_ref().filter(|_| !context.refresh), &self.swaps);
        finder
    }

    pub(super) fn idle_swaps(&self, finder: &Finder<'_>) -> Vec<String> {
        let idle = self.swaps.iter().filter(|(name, _)| !finder.used_swaps.contains(&name.to_ascii_lowercase()));
        idle.map(|(name, _)| format!("`{name}` is swapped, but no dependency has that name or label")).collect()
    }
}

pub(super) fn read_lock(folder: &Path) -> Result<Option<Lock>> {
    let path = folder.join(LOCK);
    Ok(path.metadata().is_ok_and(|file| file.len() > 0).then(|| Lock::read(&path)).transpose()?)
}
