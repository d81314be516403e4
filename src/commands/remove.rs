//! `jib remove`: take packages out of an archive.

use jibyard_indexer::remove;

use crate::{
    failure::Outcome,
    options::{selection::SelectionArgs, write::CheckedWriteArgs},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    packages: SelectionArgs,
    #[command(flatten)]
    checked: CheckedWriteArgs,
}

pub(crate) fn run(Args { packages, checked }: Args) -> Outcome {
    checked.apply(|archive| remove(archive, &packages.selection()))?;
    if !checked.write.dry_run {
        ui::note("the files stay in the pool until `jib gc` deletes them; until then `jib rollback` undoes this");
    }
    Ok(())
}
