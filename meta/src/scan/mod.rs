//! Finds what a package's metadata lacks, by the modules that its source code declares and uses.

mod edit;
mod proposal;
mod survey;

pub use self::{
    edit::{EditError, add_items, set_location, set_relation},
    proposal::{Addition, Proposal, Remark},
    survey::Survey,
};
pub use crate::{code::Language, native::core_modules::core_module};
