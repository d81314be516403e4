//! `jib mirror`: copy an archive, or bring a copy up to date.

use std::{cell::RefCell, collections::HashSet, rc::Rc};

use jibyard_catalog::{Catalog, Period, Query};
use jibyard_indexer::{IndexError, MirrorOptions, Mirrored, Subset, mirror};
use jibyard_meta::Record;
use jibyard_signer::Fingerprint;
use jibyard_store::{Address, Options};
use serde_json::json;

use crate::{
    archives::Target,
    failure::Outcome,
    options::write::AddressParser,
    ui::{self, Out, progress::Progress},
};

/// How many of the names that a partial mirror lacks are listed for people.
const MAX_LACKS_LISTED: usize = 50;

/// What the packages of a partial mirror could need and it does not hold, as of the generation that was last searched.
type Lacks = Rc<RefCell<Vec<Record>>>;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The archive to copy: a folder or address, or a remote's name
    repo: String,
    /// The mirror: a folder, or a bucket such as s3://BUCKET/PATH (also gs:// and az://)
    #[arg(value_parser = AddressParser)]
    dest: Address,
    /// Hold only the pool files of packages that match all these search terms, and delete the others
    #[arg(long, value_name = "TERM", num_args = 1..)]
    only: Vec<String>,
    /// Also hold whatever those packages could need: under any condition, in every version that fits
    #[arg(long, requires = "only")]
    with_deps: bool,
    /// Check every file of the mirror, and copy the damaged ones again
    #[arg(long)]
    repair: bool,
    /// The fingerprint that the archive must have; a remote archive needs it once
    #[arg(long, value_name = "FINGERPRINT")]
    trust: Option<Fingerprint>,
    /// Accept signatures for this long past their expiry, such as 90d
    #[arg(long, value_name = "PERIOD")]
    grace: Option<Period>,
    /// Say what would change, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Print the result as a line of JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let mut options = MirrorOptions::default();
    options.repair = args.repair;
    options.dry_run = args.dry_run;
    let lacks = Lacks::default();
    let mut target = Target::named(&args.repo)?;
    target.trust(args.trust.clone());
    args.grace.into_iter().for_each(|grace| target.allow(grace));
    if args.only.is_empty() {
        // Only a search reads a catalog object twice.
        target.access.cache = None;
    } else {
        options.only = Some(matching(&args.only, args.with_deps, lacks.clone())?);
    }
    let destination = jibyard_store::open_writable(&args.dest, &Options::from_env())?;
    let progress = Progress::default();
    let result = target.with_trust(|target| {
        let open = || Catalog::open(target.origin.clone(), &target.mirrors, &target.access);
        match mirror(&open, &destination, &options, &progress) {
            Err(IndexError::Open(cause)) => Err(cause),
            result => Ok(result),
        }
    });
    progress.finish();
    report(&result??, &lacks.take(), &args)
}

fn matching(terms: &[String], with_deps: bool, lacks: Lacks) -> Outcome<Subset> {
    let query = Query::parse(terms)?;
    let description = terms.iter().map(|term| ui::quote(term)).collect::<Vec<_>>().join(" ");
    Ok(Subset::new(description + if with_deps { " --with-deps" } else { "" }, move |generation| {
        let records = generation.parse_records(&generation.search(&query)?.join("\n"))?;
        let mut needed = generation.with_dependencies(records.clone())?;
        if with_deps {
            return Ok(needed);
        }

        let held: HashSet<_> = records.iter().map(|record| &record.location).collect();
        needed.retain(|record| !held.contains(&record.location));
        needed.sort_by(|a, b| a.metadata.identity().cmp(b.metadata.identity()));
        lacks.replace(needed);
        Ok(records)
    }))
}

fn report(done: &Mirrored, lacks: &[Record], args: &Args) -> Outcome {
    if done.held == 0 && !args.only.is_empty() {
        ui::warning("no package matches `--only`\nhint: all terms must match; try them with `jib search`");
    }
    let mut out = Out::new();
    if args.json {
        let lacks: Vec<_> = lacks.iter().map(|record| record.metadata.identity().to_string()).collect();
        out.json(&json!({
            "Fingerprint": done.fingerprint, "Generation": done.generation, "Previous": done.previous,
            "Packages": done.packages, "Held": done.held, "Files": done.files, "Bytes": done.bytes,
            "Deleted": done.deleted, "Changed": done.changed, "Dry-Run": args.dry_run, "Lacks": lacks,
        }))?;
        return out.finish();
    }
    let (copy, delete, has) = match args.dry_run && done.changed {
        true => ("would copy", "delete", "would have"),
        false => ("copied", "deleted", "has"),
    };
    let deleted =
        if done.deleted > 0 { format!(" and {delete} {}", ui::count(done.deleted, "file")) } else { String::new() };
    let work = match done.changed {
        true => format!("{copy} {} ({}){deleted}", ui::count(done.files, "file"), ui::size(done.bytes)),
        false => "nothing to do".to_owned(),
    };
    let share = if args.only.is_empty() { String::new() } else { format!("{} of ", done.held) };
    let packages = ui::count(done.packages as usize, "package");
    out.line(format_args!("{work}; {} {has} generation {}, with {share}{packages}", args.dest, done.generation))?;
    if done.previous.is_none() {
        out.line(format_args!("fingerprint: {}", done.fingerprint))?;
    }
    if !lacks.is_empty() {
        list_lacks(lacks, &mut out)?;
    }
    out.finish()
}

fn list_lacks(lacks: &[Record], out: &mut Out) -> Outcome {
    let count = ui::count(lacks.len(), "package");
    out.line(format_args!("it lacks {count} that those could need, which `--with-deps` would add:"))?;

    let names: Vec<_> = lacks.chunk_by(|a, b| a.metadata.name() == b.metadata.name()).collect();
    for namesakes in names.iter().take(MAX_LACKS_LISTED) {
        let mut versions: Vec<_> = namesakes.iter().map(|record| record.metadata.shown_version()).collect();
        versions.dedup();
        out.line(format_args!("  {} {}", namesakes[0].metadata.shown_name(), versions.join(", ")))?;
    }
    if names.len() > MAX_LACKS_LISTED {
        out.line(format_args!("  and {} more names, which `--json` lists", names.len() - MAX_LACKS_LISTED))?;
    }
    Ok(())
}
