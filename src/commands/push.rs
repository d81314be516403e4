//! `jib push`: store a folder at a location.

use std::path::PathBuf;

use jibyard_meta::ReadOptions;

use crate::{
    failure::Outcome,
    locations::location,
    options::sources::{SourceArgs, exact_to_json},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder to store
    dir: PathBuf,
    /// A new folder or archive file, or a folder of packages
    location: PathBuf,
    /// Print the result as a line of JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(Args { dir, location: typed, json }: Args) -> Outcome {
    let exact = SourceArgs::default().sources(false, &ReadOptions::default())?.push(&dir, &location(&typed)?)?;
    if json { ui::print_json(&exact_to_json(&exact)) } else { ui::print(&exact.location) }
}
