//! `jib verify`: check every file of an archive.

use jibyard_catalog::{OpenError, Period};
use jibyard_indexer::{Verification, verify};
use jibyard_signer::Fingerprint;
use jibyard_store::Options;
use serde_json::{Value, json};

use crate::{
    archives::Target,
    failure::{Failure, Outcome},
    ui::{self, Out, progress::Progress},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// An archive's folder or address, or a remote's name
    #[arg(value_name = "REPO", required_unless_present = "repo")]
    archive: Option<String>,
    /// The same as REPO
    #[arg(long, conflicts_with = "archive")]
    repo: Option<String>,
    /// The fingerprint that the archive must have; a remote archive needs it once
    #[arg(long, value_name = "FINGERPRINT")]
    trust: Option<Fingerprint>,
    /// Accept signatures for this long past their expiry, such as 90d
    #[arg(long, value_name = "PERIOD")]
    grace: Option<Period>,
    /// Accept a partial mirror, if the files that it lists are intact
    #[arg(long)]
    partial: bool,
    /// Print the result as a line of JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let mut target = Target::named(&args.archive.or(args.repo).unwrap_or_default())?;
    target.trust(args.trust);
    args.grace.into_iter().for_each(|grace| target.allow(grace));
    // A web server cannot list its files.
    let listing = jibyard_store::open_writable(&target.address, &Options::from_env()).ok();
    let progress = Progress::default();
    let result =
        target.with_trust(|target| match verify(&target.origin, listing.as_deref(), &target.access, &progress) {
            Err(OpenError::Catalog(fault)) if fault.is_absent() => Ok(Err(Failure::no(fault))),
            result => result.map(Ok),
        });
    progress.finish();
    let (found, address) = (result??, target.address.to_string());
    if args.json { ui::print_json(&fields(&found)) } else { describe(&found, &address) }?;
    judge(&found, &address, args.partial)
}

fn fields(found: &Verification) -> Value {
    let faults: Vec<_> = found.faults.iter().map(|it| json!({"Path": it.path, "Problem": it.problem})).collect();
    json!({
        "Fingerprint": found.fingerprint, "Generation": found.generation, "Packages": found.packages,
        "Held": found.partial.as_ref().map_or(found.packages, |partial| partial.held),
        "Files": found.files, "Expires": found.expires, "Faults": faults,
    })
}

fn describe(found: &Verification, address: &str) -> Outcome {
    let mut out = Out::new();
    found.faults.iter().try_for_each(|fault| out.line(format_args!("{}: {}", fault.path, fault.problem)))?;
    if found.faults.is_empty() {
        let (packages, files) = (ui::count(found.packages as usize, "package"), ui::count(found.files, "file"));
        let (state, share) = match &found.partial {
            Some(partial) => {
                (format!("an intact partial mirror (only {:.200})", partial.only), format!("{} of ", partial.held))
            }
            None => ("whole".to_owned(), String::new()),
        };
        let generation = found.generation;
        out.line(format_args!("{address} is {state}: generation {generation}, {share}{packages}, {files} checked"))?;
        out.line(format_args!("fingerprint: {}\nvalid until: {:.0}", found.fingerprint, found.expires))?;
    }
    out.finish()
}

fn judge(found: &Verification, address: &str, may_be_partial: bool) -> Outcome {
    if let Some(partial) = found.partial.as_ref().filter(|_| found.faults.is_empty() && !may_be_partial) {
        return Err(Failure::no(format_args!(
            "{address} is not whole: it leaves out {}\nhint: `--partial` accepts that",
            ui::count(found.packages.saturating_sub(partial.held) as usize, "pool file")
        )));
    }
    let hint = match found.is_unsettled {
        _ if found.faults.is_empty() => return Ok(()),
        _ if found.faults.len() == 1 && found.expires <= jiff::Timestamp::now() => {
            "`jib refresh --repo REPO` renews the archive; a mirror then needs `jib mirror`"
        }
        true => {
            "a change is under way, or was interrupted; `jib publish --repo REPO` finishes it, or on a mirror `jib mirror`"
        }
        false => {
            "`jib publish --repair` mends modes and owners, and writes indexes again, and pool files from their sources; for a mirror, use `jib mirror --repair`"
        }
    };
    Err(Failure::no(format_args!("{address} has {}\nhint: {hint}", ui::count(found.faults.len(), "fault"))))
}
