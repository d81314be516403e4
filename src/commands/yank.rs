//! `jib yank`, `jib unyank` and `jib remove`: take packages back.

use jibyard_indexer::{self as indexer, Selection};
use jibyard_meta::{Authority, native::Spec};

use crate::{failure::Outcome, summary, ui, writing::WriteArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A name with a constraint, such as 'p5-Foo == 1.2', or a package's identity; a name alone is every version
    #[arg(value_name = "SPEC", required = true)]
    specs: Vec<Spec>,
    /// Only the packages of this authority
    #[arg(long)]
    authority: Option<Authority>,
    #[command(flatten)]
    write: WriteArgs,
}

#[derive(clap::Args)]
pub(crate) struct YankArgs {
    #[command(flatten)]
    packages: Args,
    /// Why, for those who meet the package
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
}

pub(crate) fn selection(specs: &[Spec], authority: Option<&Authority>) -> Selection {
    let mut selection = Selection::default();
    (selection.specs, selection.authority) = (specs.to_vec(), authority.cloned());
    selection
}

pub(crate) fn yank(YankArgs { packages: Args { specs, authority, write }, reason }: YankArgs) -> Outcome {
    let selection = selection(&specs, authority.as_ref());
    summary::print(&write.change(|archive| indexer::yank(archive, &selection, reason.as_deref()))?, &write)
}

pub(crate) fn unyank(Args { specs, authority, write }: Args) -> Outcome {
    summary::print(&write.change(|archive| indexer::unyank(archive, &selection(&specs, authority.as_ref())))?, &write)
}

pub(crate) fn remove(Args { specs, authority, write }: Args) -> Outcome {
    summary::print(&write.change(|archive| indexer::remove(archive, &selection(&specs, authority.as_ref())))?, &write)?;
    if !write.dry_run {
        ui::note("the files stay in the pool until `jib gc` deletes them; until then `jib rollback` undoes this");
    }
    Ok(())
}
