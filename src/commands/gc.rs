//! `jib gc`: delete the files that no recent generation needs.

use jibyard_catalog::Period;
use jibyard_indexer::gc;
use serde_json::json;

use crate::{
    failure::Outcome,
    options::write::WriteArgs,
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// How long a replaced generation stays whole, for clients in mid-update and for `jib rollback`
    #[arg(long, value_name = "PERIOD", default_value = "7d")]
    grace: Period,
    #[command(flatten)]
    write: WriteArgs,
}

pub(crate) fn run(Args { grace, write }: Args) -> Outcome {
    let collection = write.change(None, |archive| gc(&archive, grace))?;
    let paths: Vec<_> = collection.deleted.iter().map(|(path, _)| path).collect();
    let (bytes, oldest) = (collection.deleted.iter().map(|(_, size)| size).sum(), collection.oldest_generation);
    if write.json {
        return ui::print_json(&json!({
            "Deleted": paths.len(), "Bytes": bytes, "Oldest-Generation": oldest, "Dry-Run": write.dry_run,
            "Paths": paths,
        }));
    }
    let mut out = Out::new();
    if write.dry_run {
        paths.iter().try_for_each(|path| out.line(path))?;
    }
    out.line(format_args!(
        "{} {} ({}); with a grace of {grace}, generation {oldest} and later ones stay",
        if write.dry_run { "would delete" } else { "deleted" },
        ui::count(paths.len(), "file"),
        ui::size(bytes)
    ))?;
    out.finish()
}
