//! `jib yank`: mark versions so that only an exact pin gets them.

use jibyard_indexer::yank;

use crate::{
    failure::Outcome,
    options::{selection::SelectionArgs, write::CheckedWriteArgs},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    packages: SelectionArgs,
    /// Why, for those who meet the package
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
    #[command(flatten)]
    checked: CheckedWriteArgs,
}

pub(crate) fn run(Args { packages, reason, checked }: Args) -> Outcome {
    checked.apply(|archive| yank(archive, &packages.selection(), reason.as_deref()))
}
