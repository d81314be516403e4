//! Opens archives for reading, on the terms on which the user trusts them, and looks things up in them.

pub(crate) mod installable;
pub(crate) mod matches;
pub(crate) mod subscription;
pub(crate) mod supply;
mod target;
pub(crate) mod trust;

use jibyard_catalog::Catalog;

pub(crate) use self::target::Target;
use crate::ui;

/// Open archives, in order of priority. When dropped, it warns of the mirrors that were passed over.
pub(crate) struct Archives(pub(crate) Vec<Catalog>);

impl Drop for Archives {
    fn drop(&mut self) {
        self.0.iter().flat_map(|catalog| catalog.generation().source().warnings()).for_each(ui::warning);
    }
}
