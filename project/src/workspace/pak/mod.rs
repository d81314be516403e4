//! Pakfiles in the graph.
//!
//! The package is the pakfile's root folder, read as plain files. Each run of the pakfile is a variant of it, and brings
//! what metadata would: its dependencies, commands, result and glue.

mod files;
mod linking;
mod naming;
mod opening;
mod placing;

pub(super) use self::{
    files::resolve_folder,
    linking::{finish_visit, run_glue_hooks, top_message},
    naming::{in_depot, parse},
    opening::{Folders, Loose, Reading, open},
    placing::{fill_nodes, trim_files},
};
