//! `jib rollback`: bring back an earlier package set.

use jibyard_indexer::rollback;

use crate::{failure::Outcome, summary, writing::WriteArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The generation whose packages to bring back, from `jib log` [default: the one before the live one]
    generation: Option<u64>,
    /// The same as GENERATION
    #[arg(long, value_name = "GENERATION", conflicts_with = "generation")]
    to: Option<u64>,
    #[command(flatten)]
    write: WriteArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    summary::print(&args.write.change(|archive| rollback(archive, args.generation.or(args.to)))?, &args.write)
}
