//! `jib search`: find packages.

use jibyard_catalog::Query;
use jibyard_meta::Record;

use crate::{
    failure::{Failure, Outcome},
    options::read::ReadArgs,
    ui::{Out, labels::version_label},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// `key:value` (a substring or regex), `key=value` (exact), or a word; all must match, in any case
    #[arg(value_name = "TERM")]
    terms: Vec<String>,
    #[command(flatten)]
    read: ReadArgs,
    /// Print a line of JSON for each package: its record
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let query = Query::parse(&args.terms)?;
    let archives = args.read.open()?;
    let labels = args.read.labels(&archives)?;
    let mut lines = Vec::new();
    for (catalog, label) in archives.0.iter().zip(&labels) {
        lines.extend(catalog.generation().search(&query)?.into_iter().map(|line| (line, label)));
    }
    if lines.is_empty() {
        return Err(Failure::no(if args.terms.is_empty() { "there are no packages" } else { "no package matches" }));
    }
    lines.sort_by_cached_key(|(line, _)| query.rank(line));
    let mut out = Out::new();
    match (args.json, labels.len() > 1) {
        (true, false) => lines.iter().try_for_each(|(line, _)| out.json_line(line))?,
        (true, true) => {
            for (line, label) in lines {
                let mut fields = Record::from_line(&line)?.to_fields();
                fields.insert("Archive".into(), label.as_str().into());
                out.json(&fields)?;
            }
        }
        (false, is_several) => {
            let rows = lines.into_iter().map(|(line, label)| Ok((row(&Record::from_line(&line)?), label)));
            let mut rows = rows.collect::<Outcome<Vec<_>>>()?;
            // A version's sdist and wheel look alike.
            rows.dedup();
            if is_several {
                let with_label = |([name, version, authority, description], label): ([String; 4], &String)| {
                    [name, version, authority, label.clone(), description]
                };
                let rows: Vec<_> = rows.into_iter().map(with_label).collect();
                out.table(["NAME", "VERSION", "AUTHORITY", "ARCHIVE", "DESCRIPTION"], &rows)?;
            } else {
                let rows: Vec<_> = rows.into_iter().map(|(row, _)| row).collect();
                out.table(["NAME", "VERSION", "AUTHORITY", "DESCRIPTION"], &rows)?;
            }
        }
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
