//! Prefixes: folders that hold installed packages, each version in a folder of its own.
//!
//! [`Prefixes`] reads a stack of them. A [`Change`] is drafted in memory under the first one's lock, and then committed.

mod change;
mod commit;
mod disk;
mod error;
mod files;
mod hooks;
mod journal;
mod layout;
mod libraries;
mod links;
mod release;
mod state;
mod upgrade;
mod uses;

use std::path::{Path, PathBuf};

use jibyard_meta::{Record, RelativePath};

pub use self::{
    change::{Change, Incoming},
    commit::Scripts,
    error::PrefixError,
    files::Damage,
    state::Installed,
};
use self::{error::Result, journal::Lock, layout::Layout, state::State, uses::Pool};

/// A stack of prefixes, as it was when opened. All are read, and only the first is ever written.
#[derive(Debug)]
pub struct Prefixes {
    layouts: Vec<Layout>,
    installed: Vec<Installed>,
}

impl Prefixes {
    /// A missing folder is an empty prefix. If a change to the first was cut short, this repairs it.
    pub fn open(paths: &[PathBuf]) -> Result<Self> {
        let layouts = layouts(paths)?;
        layouts.first().map(Lock::repair_if_idle).transpose()?;
        let mut installed = Vec::new();
        for (layer, layout) in layouts.iter().enumerate() {
            installed.extend(State::read(layout, layer)?.packages);
        }
        Ok(Self { layouts, installed })
    }

    /// The absolute path of each prefix.
    pub fn roots(&self) -> impl Iterator<Item = &Path> {
        self.layouts.iter().map(|layout| layout.root.as_path())
    }

    /// By prefix, then by name and version.
    pub fn installed(&self) -> &[Installed] {
        &self.installed
    }

    /// The record of each of [`Self::installed`].
    pub fn records(&self) -> Vec<Record> {
        self.installed.iter().map(|package| package.record.clone()).collect()
    }

    /// `package`, then all that it uses at run time, the nearest first, with one version of each name.
    pub fn closure<'a>(&'a self, package: &'a Installed) -> Vec<&'a Installed> {
        Pool::new(&self.installed).closure(vec![package])
    }

    /// The paths in its prefix that lead to `package`.
    pub fn links(&self, package: &Installed) -> Vec<&RelativePath> {
        let is_near = |other: &&Installed| {
            other.layer == package.layer && package.offers.keys().any(|path| other.offers.contains_key(path))
        };
        let owners = links::owners(&self.installed.iter().filter(is_near).collect::<Vec<_>>());
        owners.into_iter().filter(|(_, owner)| owner.folder == package.folder).map(|(path, _)| path).collect()
    }
}

fn layouts(paths: &[PathBuf]) -> Result<Vec<Layout>> {
    let mut layouts = Vec::<Layout>::new();
    for path in paths {
        let layout = Layout::new(path)?;
        if layouts.iter().all(|earlier| earlier.root != layout.root) {
            layouts.push(layout);
        }
    }
    Ok(layouts)
}
