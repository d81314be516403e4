//! `jib rollback`: bring back an earlier package set.

use jibyard_indexer::rollback;

use crate::{failure::Outcome, options::write::CheckedWriteArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The generation whose packages to bring back, from `jib log` [default: the one before the live one]
    generation: Option<u64>,
    #[command(flatten)]
    checked: CheckedWriteArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    args.checked.apply(|archive| rollback(archive, args.generation))
}
