//! `jib search`: find packages.

use jibyard_catalog::Query;
use jibyard_meta::Record;

use crate::{
    failure::{Failure, Outcome},
    reading::ReadArgs,
    ui::Out,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// `key:value` (a substring or regex), `key=value` (exact), or a word; all must match, in any case
    #[arg(value_name = "TERM")]
    terms: Vec<String>,
    #[command(flatten)]
    read: ReadArgs,
    /// Print one record a line
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let query = Query::parse(&args.terms)?;
    let archives = args.read.open()?;
    let mut lines = Vec::new();
    for catalog in &archives.0 {
        lines.extend(catalog.generation().search(&query)?);
    }
    if lines.is_empty() {
        return Err(Failure::no(if args.terms.is_empty() { "there are no packages" } else { "no package matches" }));
    }
    lines.sort_by_cached_key(|line| query.rank(line));
    let mut out = Out::new();
    if args.json {
        lines.iter().try_for_each(|line| out.json_line(line))?;
    } else {
        let mut rows =
            lines.into_iter().map(|line| Ok(row(&Record::from_line(&line)?))).collect::<Outcome<Vec<_>>>()?;
        // A version's sdist and wheel look alike.
        rows.dedup();
        out.table(["NAME", "VERSION", "AUTHORITY", "DESCRIPTION"], &rows)?;
    }
    out.finish()
}

fn row(record: &Record) -> [String; 4] {
    let metadata = &record.metadata;
    let description = metadata.description().unwrap_or_default().trim();
    [
        metadata.shown_name().into_owned(),
        version_label(record),
        metadata.authority().to_string(),
        description.to_owned(),
    ]
}

/// The version, with what sets this record apart from others that have it.
pub(crate) fn version_label(record: &Record) -> String {
    let notes = record.metadata.identity().platform().into_iter().chain(record.yanked.as_ref().map(|_| "yanked"));
    notes.fold(record.metadata.shown_version().to_owned(), |label, note| format!("{label} ({note})"))
}
