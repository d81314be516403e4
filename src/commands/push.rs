//! `jib push`: store a folder at a location.

use std::path::PathBuf;

use jibyard_meta::ReadOptions;

use crate::{
    failure::Outcome,
    locations::location,
    options::sources::{SourceArgs, exact_to_json},
    ui::Out,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder to store
    folder: PathBuf,
    /// A new folder or archive file, or a folder of packages
    location: PathBuf,
    /// Print the result as a line of JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(Args { folder, location: typed, json }: Args) -> Outcome {
    let exact = SourceArgs::default().sources(false, &ReadOptions::default())?.push(&folder, &location(&typed)?)?;
    let mut out = Out::new();
    if json { out.json(&exact_to_json(&exact)) } else { out.line(&exact.location) }?;
    out.finish()
}
