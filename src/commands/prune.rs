//! `jib prune`: remove old versions.

use std::num::NonZero;

use jibyard_catalog::Period;
use jibyard_indexer::{PruneOptions, prune};
use jibyard_meta::{Authority, native::Spec};

use super::yank::selection;
use crate::{failure::Outcome, summary, writing::WriteArgs};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("measure").args(["keep", "older_than"]).required(true).multiple(true)))]
pub(crate) struct Args {
    /// The packages that may go [default: all]
    #[arg(value_name = "SPEC")]
    specs: Vec<Spec>,
    /// Keep the newest N versions of each name, authority and platform [default: 1]
    #[arg(long, value_name = "N")]
    keep: Option<NonZero<usize>>,
    /// Remove only what was published longer ago than this, such as 90d
    #[arg(long, value_name = "PERIOD")]
    older_than: Option<Period>,
    /// Only the packages of this authority
    #[arg(long)]
    authority: Option<Authority>,
    #[command(flatten)]
    write: WriteArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let mut options = PruneOptions::default();
    (options.keep, options.older_than) = (args.keep.map_or(1, NonZero::get), args.older_than);
    options.selection = selection(&args.specs, args.authority.as_ref());
    summary::print(&args.write.change(|archive| prune(archive, &options))?, &args.write)
}
