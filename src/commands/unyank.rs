//! `jib unyank`: undo a yank.

use jibyard_indexer::unyank;

use crate::{
    failure::Outcome,
    options::{selection::SelectionArgs, write::CheckedWriteArgs},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    packages: SelectionArgs,
    #[command(flatten)]
    checked: CheckedWriteArgs,
}

pub(crate) fn run(Args { packages, checked }: Args) -> Outcome {
    checked.apply(|archive| unyank(archive, &packages.selection()))
}
