//! Says what a change to an archive did.

use jibyard_indexer::Report;
use jibyard_meta::Metadata;
use serde_json::json;

use crate::{
    failure::Outcome,
    options::write::WriteArgs,
    ui::{self, Out},
};

/// How many packages of one kind are named. `--json` names all.
const MAX_NAMED: usize = 20;

impl WriteArgs {
    pub(crate) fn print(&self, report: &Report) -> Outcome {
        let mut out = Out::new();
        if self.json {
            out.json(&self.to_json(report))?
        } else {
            describe(&mut out, report, self)?
        }
        out.finish()
    }

    pub(crate) fn to_json(&self, report: &Report) -> serde_json::Value {
        let skipped = report.skipped.iter();
        let skipped: Vec<_> =
            skipped.map(|bad| json!({"Source": bad.source().to_string_lossy(), "Error": bad.to_string()})).collect();
        let left_out = report.left_out.iter();
        let left_out: Vec<_> =
            left_out.map(|it| json!({"Source": it.source().to_string_lossy(), "Reason": it.reason()})).collect();
        json!({
            "Fingerprint": report.fingerprint,
            "Generation": report.generation,
            "Packages": report.packages,
            "Expires": report.expires,
            "Changed": report.changed,
            "Dry-Run": self.dry_run,
            "Added": report.added,
            "Removed": report.removed,
            "Yanked": report.yanked,
            "Unyanked": report.unyanked,
            "Settings": report.settings,
            "Unchanged": report.unchanged,
            "Repaired": report.repaired,
            "Skipped": skipped,
            "Left-Out": left_out,
        })
    }
}

fn describe(out: &mut Out, report: &Report, args: &WriteArgs) -> Outcome {
    let say = |done: &str, planned: &str| if args.dry_run { format!("would {planned}") } else { done.to_owned() };
    for (done, planned, packages) in [
        ("added", "add", &report.added),
        ("removed", "remove", &report.removed),
        ("yanked", "yank", &report.yanked),
        ("unyanked", "unyank", &report.unyanked),
    ] {
        if !packages.is_empty() {
            out.line(format_args!("{} {}:", say(done, planned), ui::count(packages.len(), "package")))?;
        }
        let named = if args.dry_run { packages.len() } else { MAX_NAMED };
        for package in packages.iter().take(named) {
            out.line(format_args!("  {}", report.native.get(package).map_or_else(|| package.clone(), label)))?;
        }
        if let more @ 1.. = packages.len().saturating_sub(named) {
            out.line(format_args!("  and {} more", indicatif::HumanCount(more as u64)))?;
        }
    }
    if !report.settings.is_empty() && !report.created {
        out.line(format_args!("{} {}", say("changed", "change"), report.settings.join(", ")))?;
    }
    if report.repaired > 0 {
        out.line(format_args!("{} {}", say("repaired", "repair"), ui::count(report.repaired, "file")))?;
    }
    if report.unchanged > 0 {
        out.line(format_args!("{} already published", ui::count(report.unchanged, "package")))?;
    }
    if !report.skipped.is_empty() {
        out.line(format_args!("{} {}", say("skipped", "skip"), ui::count(report.skipped.len(), "invalid package")))?;
    }
    let state = format!("generation {}, with {}", report.generation, ui::count(report.packages as usize, "package"));
    let repo = &args.repo;
    match (report.changed, args.dry_run) {
        (true, true) => out.line(format_args!("{repo} would be at {state}; nothing was written")),
        (true, false) => out.line(format_args!("{repo} is now at {state}")),
        (false, _) if report.signed => {
            out.line(format_args!("{} {repo} at {state}, until {:.0}", say("signed", "sign"), report.expires))
        }
        (false, _) => out.line(format_args!("nothing changed: {repo} stays at {state}")),
    }
}

/// A package as its own ecosystem knows it, with what sets it apart from others of its version.
fn label(package: &Metadata) -> String {
    let identity = package.identity();
    match identity.native_file() {
        Some(file) => format!("{} ({file})", package.label()),
        None if package.shown_name() == identity.name().as_str()
            && package.shown_version() == identity.version().as_str() =>
        {
            identity.to_string()
        }
        None => format!("{} ({})", package.label(), identity.file_name()),
    }
}
