//! `jib scan`: fill `Contains` and propose `Depends` from a package's source.

use std::{
    collections::BTreeSet,
    io::Read,
    path::{Path, PathBuf},
};

use jibyard_archive::{Folder, PackOptions};
use jibyard_catalog::Generation;
use jibyard_meta::{
    Metadata, RelationKind, decode_text,
    scan::{Language, Proposal, Survey, add_items},
};
use jibyard_store::replace_file;
use serde_json::json;

use crate::{
    failure::{Failure, Outcome},
    options::read::ReadArgs,
    ui::{self, Out},
};

/// Larger files are data, whatever their names.
const MAX_SOURCE_BYTES: u64 = 32 << 20;
/// Enough for a `#!` line.
const START_BYTES: u64 = 512;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The package's folder
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Write the proposed relations to META.info too
    #[arg(long, conflicts_with = "dry_run")]
    apply: bool,
    /// Say what would change, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    read: ReadArgs,
    /// Print a line of JSON for each finding
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let folder = Folder::scan(&args.dir, &PackOptions::default())?;
    folder.warnings().iter().for_each(ui::warning);
    let survey = survey(&args.dir, &folder)?;
    let (wanted, mut holders) = (survey.wanted(), Vec::new());
    if !wanted.is_empty() {
        for catalog in &args.read.open_if_any()?.0 {
            holders.push(holders_in(catalog.generation(), &wanted)?);
        }
        if holders.is_empty() {
            ui::warning("there is no archive to look modules up in\nhint: pass `--repo`, or run `jib remote add`");
        }
    }
    let proposal = survey.propose(folder.metadata(), &holders);
    let path = folder.meta_info_path();
    if folder.is_native() {
        // A key in META.info would replace the manifest's whole list, and then go stale.
        print(&proposal, &args, false)?;
        ui::note("nothing was written, since this folder has a manifest of its own\nhint: add what is missing there");
        return Ok(());
    }
    let is_changed = !args.dry_run && write(path, &proposal, args.apply)?;
    print(&proposal, &args, is_changed)?;
    if is_changed {
        ui::note(format_args!("updated `{}`", path.display()));
    } else if proposal.contains.is_empty() && proposal.relations.is_empty() {
        ui::note(format_args!("found nothing to add to `{}`", path.display()));
    }
    if !(args.apply || proposal.relations.is_empty()) {
        ui::note("relations are only proposed\nhint: `--apply` writes them");
    }
    Ok(())
}

/// Looks at the files that `jib pack` would take.
fn survey(dir: &Path, folder: &Folder) -> Outcome<Survey> {
    let mut survey = Survey::default();
    for entry in folder.entries().iter().filter(|entry| entry.kind.is_file()) {
        let path = entry.path.as_str();
        if !path.starts_with("_jib/") {
            survey.add(path, source(dir, path, entry.size)?.as_deref());
        }
    }
    Ok(survey)
}

/// The text of a file, if it is in a language that can be scanned.
fn source(dir: &Path, path: &str, size: u64) -> Outcome<Option<String>> {
    let (mut file, mut bytes) = (fs_err::File::open(dir.join(path))?, Vec::new());
    Read::by_ref(&mut file).take(START_BYTES).read_to_end(&mut bytes)?;
    if Language::of_file(path, &decode_text(&bytes).unwrap_or_default()).is_none() {
        return Ok(None);
    }
    if size > MAX_SOURCE_BYTES {
        ui::warning(format_args!("`{path}` is not scanned: it is larger than {} MiB", MAX_SOURCE_BYTES >> 20));
        return Ok(None);
    }
    file.take(MAX_SOURCE_BYTES).read_to_end(&mut bytes)?;
    let text = decode_text(&bytes).inspect_err(|cause| ui::warning(format_args!("`{path}` is not scanned: {cause}")));
    Ok(text.ok().map(String::from))
}

/// The packages that are not yanked, and whose records hold one of `modules` as a whole string.
fn holders_in(archive: &Generation, modules: &BTreeSet<&str>) -> Outcome<Vec<Metadata>> {
    let mentions = |line: &&str| line.contains("\"Contains\"") && line.split('"').any(|text| modules.contains(text));
    let records =
        archive.scan_records(|leaf| leaf.lines().filter(mentions).map(|line| archive.parse_record(line)).collect())?;
    Ok(records.into_iter().filter(|record| record.yanked.is_none()).map(|record| record.metadata).collect())
}

/// Replaces the file in one step, and says whether there was anything to change.
fn write(path: &Path, proposal: &Proposal, with_relations: bool) -> Outcome<bool> {
    let (old, origin) = (fs_err::read(path)?, path.to_string_lossy());
    let mut new = add_items(&old, &origin, "Contains", &proposal.contains)?;
    for kind in RelationKind::ALL.into_iter().filter(|_| with_relations) {
        let additions = proposal.relations.iter().filter(|addition| addition.kind == kind);
        let items: Vec<_> = additions.map(|addition| addition.dependency.to_string()).collect();
        new = add_items(&new, &origin, kind.key(), &items)?;
    }
    if new == old {
        return Ok(false);
    }
    replace_file(path, &new, 0o666)
        .map_err(|cause| Failure::error(format_args!("cannot write `{origin}`: {cause}")))?;
    Ok(true)
}

fn print(proposal: &Proposal, args: &Args, is_changed: bool) -> Outcome {
    let contains = proposal.contains.iter().map(|name| ("Contains", name.clone(), None));
    let relations = proposal.relations.iter().map(|each| (each.kind.key(), each.dependency.to_string(), Some(each)));
    let (mut out, mut rows) = (Out::new(), Vec::new());
    for (key, item, reason) in contains.chain(relations) {
        if args.json {
            let (module, place) = (reason.map(|reason| &reason.module), reason.map(|reason| &reason.place));
            let is_written = is_changed && (args.apply || reason.is_none());
            out.json(&json!({"Key": key, "Item": item, "Module": module, "Place": place, "Written": is_written}))?;
        } else {
            let reason = reason.map(|reason| format!("{} at {}", reason.module, reason.place));
            rows.push([key.to_owned(), item, reason.unwrap_or_default()]);
        }
    }
    if !rows.is_empty() {
        out.table(["KEY", "NEW ITEM", "FOR"], &rows)?;
    }
    for remark in &proposal.unsure {
        if args.json {
            out.json(&json!({"Unsure": remark.text, "Place": remark.place}))?;
        } else {
            out.line(format_args!("unsure: {}: {}", remark.place, remark.text))?;
        }
    }
    out.finish()
}
