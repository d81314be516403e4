//! Outputs: the files that are functions of the catalog.
//!
//! An [`Output`] is told which names changed, and writes the files that this touches. The same call with an empty
//! `before` and every name builds it from nothing, which is how it is switched on, upgraded and repaired.

mod by_leaf;
mod details;
pub(crate) mod facets;
mod files;
mod index;
mod info;
mod manifests;
mod names;
mod native;
mod run;
mod sorter;
mod spans;

use jibyard_catalog::Generation;
use jibyard_signer::SigningKey;

pub use self::{
    files::Files,
    names::NameChange,
    sorter::{Group, Sorter},
};
pub(crate) use self::{
    names::{BATCH, KeptName, batches, spool},
    native::aliases_of,
    run::{Damage, Derived, Run, edit_table, waits_for_gc},
};
use crate::IndexError;

/// One family of derived files. For a given generation and recipe, they must not depend on how it came about.
pub trait Output: Send + Sync {
    /// Its name in the catalog, and in the `without` setting.
    fn name(&self) -> &'static str;

    /// `None` if it has no files in `generation`. Otherwise all that most of its files depend on besides the
    /// records: a version of their form, and settings. When this changes, it is built from nothing.
    fn recipe(&self, generation: &Generation) -> Option<String>;

    /// Writes and removes the files that `change` touches.
    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError>;
}

/// The step from one generation to the next.
#[non_exhaustive]
pub struct Change<'a> {
    /// What the output's files now stand for.
    pub before: &'a Generation,
    /// What they must stand for.
    pub after: &'a Generation,
    names: &'a [KeptName],
    /// The keys that sign the change.
    pub(crate) signers: &'a [SigningKey],
}

impl<'a> Change<'a> {
    /// The names whose records differ, in order, a few thousand at a time.
    pub fn names(&self) -> impl Iterator<Item = Result<Vec<NameChange<'a>>, IndexError>> + use<'a> {
        batches(self.names)
    }
}

/// The largest file comes first, so that the disk has the longest to take it.
pub(crate) fn built_in() -> Vec<Box<dyn Output>> {
    let own: [Box<dyn Output>; 5] = [
        Box::new(manifests::Manifests),
        Box::new(index::Index),
        Box::new(info::Info),
        Box::new(facets::Facets),
        Box::new(details::DetailsMark),
    ];
    own.into_iter().chain(native::outputs()).collect()
}
