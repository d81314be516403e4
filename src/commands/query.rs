//! `jib query`: the exact locations that a loose one stands for.

use std::path::PathBuf;

use jibyard_meta::ReadOptions;

use crate::{
    failure::{Failure, Outcome},
    locations::{location, published_hint, refuse_name},
    options::sources::{FetchArgs, exact_to_json},
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A path or address, such as git+https://host/lib.git@v1.2.0 or github:OWNER
    location: PathBuf,
    /// List every release
    #[arg(long)]
    all_tags: bool,
    #[command(flatten)]
    fetch: FetchArgs,
    /// Print a line of JSON for each location
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(Args { location: typed, all_tags, fetch, json }: Args) -> Outcome {
    refuse_name(&typed, published_hint)?;
    let (at, sources) = (location(&typed)?, fetch.sources(&ReadOptions::default())?);
    let found = if all_tags { sources.releases(&at) } else { sources.query(&at) }?;
    sources.take_blocked().iter().for_each(|it| ui::warning(format_args!("left out {it}")));
    sources.take_left_out().iter().for_each(|it| ui::note(format_args!("left out {it}")));
    if found.is_empty() {
        return Err(Failure::no(format_args!("`{at}` has no {}", if all_tags { "releases" } else { "packages" })));
    }
    let mut out = Out::new();
    for exact in &found {
        match exact.named.version().filter(|name| Some(*name) != exact.location.version()) {
            _ if json => out.json(&exact_to_json(exact)),
            Some(name) if all_tags => out.line(format_args!("{}  {name}", exact.location)),
            _ => out.line(&exact.location),
        }?;
    }
    out.finish()
}
