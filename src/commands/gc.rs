//! `jib gc`: delete the files that no recent generation needs.

use indicatif::DecimalBytes;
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
    let mut out = Out::new();
    for (path, size) in &collection.deleted {
        match (write.json, write.dry_run) {
            (true, _) => out.json(&json!({ "Path": path, "Size": size }))?,
            (false, true) => out.line(path)?,
            (false, false) => {}
        }
    }
    if !write.json {
        let files = ui::count(collection.deleted.len(), "file");
        let size = DecimalBytes(collection.deleted.iter().map(|(_, size)| size).sum());
        let (verb, oldest) = (if write.dry_run { "would delete" } else { "deleted" }, collection.oldest_generation);
        out.line(format_args!(
            "{verb} {files} ({size}); with a grace of {grace}, generation {oldest} and later ones stay"
        ))?;
    }
    out.finish()
}
