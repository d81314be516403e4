//! `jib prune`: remove old versions.

use std::num::NonZero;

use jibyard_catalog::Period;
use jibyard_indexer::{PruneOptions, prune};

use crate::{
    failure::Outcome,
    options::{selection::SelectionArgs, write::CheckedWriteArgs},
};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("measure").args(["keep", "older_than"]).required(true).multiple(true)))]
#[command(mut_arg("specs", |specs| specs.required(false).help("The packages that may go [default: all]")))]
pub(crate) struct Args {
    /// Keep the newest N versions of each name, authority and platform [default: 1]
    #[arg(long, value_name = "N")]
    keep: Option<NonZero<usize>>,
    /// Remove only what was published longer ago than this, such as 90d
    #[arg(long, value_name = "PERIOD")]
    older_than: Option<Period>,
    #[command(flatten)]
    packages: SelectionArgs,
    #[command(flatten)]
    checked: CheckedWriteArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let mut options = PruneOptions::default();
    (options.keep, options.older_than) = (args.keep.map_or(1, NonZero::get), args.older_than);
    options.selection = args.packages.selection();
    args.checked.apply(|archive| prune(archive, &options))
}
