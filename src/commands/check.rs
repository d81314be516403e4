//! `jib check`: the packages of an archive that cannot be installed.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_resolver::{
    Explanation,
    native::{Findings, PublicNeed, Trouble, describe},
};

use crate::{
    archives::installable::{examine, warn_of_limits},
    failure::{Failure, Outcome},
    options::{conditions::ConditionArgs, read::ReadArgs},
    ui::{self, Out, labels::label},
};

/// How many names are listed for one public registry.
const MAX_PUBLIC_NAMES: usize = 12;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    conditions: ConditionArgs,
    /// Also fail for each package that needs something from a public registry, or from any other place
    #[arg(long)]
    self_contained: bool,
    /// Print a line of JSON for each such package: its record, with `Reasons`
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let archives = args.read.open()?;
    let mut total = 0;
    let mut findings = Findings::default();
    for generation in archives.0.iter().map(|catalog| catalog.generation()) {
        let found = examine(generation, Some(&archives), args.read.offline, &args.conditions.settings())?;
        total += generation.package_count() as usize;
        findings.troubles.extend(found.troubles);
        findings.public_needs.extend(found.public_needs);
    }

    let (mut broken, limited): (Vec<_>, Vec<_>) = findings.troubles.into_iter().partition(|one| one.is_total);
    limited.iter().for_each(warn_of_limits);
    if args.self_contained {
        broken.extend(not_self_contained(&findings.public_needs, &broken));
    } else {
        note_public_needs(&findings.public_needs);
    }
    print(&broken, &args)?;

    let total = ui::count(total, "package");
    if !broken.is_empty() {
        return Err(Failure::no(format_args!("{} of {total} cannot be installed", broken.len())));
    }
    match limited.len() {
        0 => ui::note(format_args!("every package can be installed ({total} checked)")),
        some => {
            ui::note(format_args!("every package can be installed ({total} checked), {some} only in some situations"))
        }
    }
    Ok(())
}

fn print(broken: &[Trouble], args: &Args) -> Outcome {
    let mut out = Out::new();
    for Trouble { record, why, .. } in broken {
        if args.json {
            let mut fields = record.to_fields();
            fields.insert("Reasons".into(), why.reasons().collect());
            out.json(&fields)?;
        } else {
            out.line(format_args!("{}\n{why}", label(record)))?;
        }
    }
    out.finish()
}

/// The packages that have `needs`, apart from those that are `broken` anyway.
fn not_self_contained(needs: &[PublicNeed], broken: &[Trouble]) -> Vec<Trouble> {
    let broken: BTreeSet<_> = broken.iter().map(|one| one.record.metadata.identity()).collect();
    let mut troubles = Vec::new();
    for needs in needs.chunk_by(|a, b| a.record.location == b.record.location) {
        let record = needs[0].record.clone();
        if broken.contains(record.metadata.identity()) {
            continue;
        }
        let reason = |one: &PublicNeed| {
            (0, format!("{} needs {}, which is left to {}", record.metadata.label(), describe(&one.need), one.registry))
        };
        let why = Explanation::of_lines(needs.iter().map(reason).collect());
        troubles.push(Trouble { record, situations: Vec::new(), is_total: true, why });
    }
    troubles
}

fn note_public_needs(needs: &[PublicNeed]) {
    let mut registries = BTreeMap::<&str, BTreeSet<&str>>::new();
    for one in needs {
        registries.entry(&one.registry).or_default().insert(&one.need.name);
    }

    for (registry, names) in &registries {
        let mut listed = names.iter().copied().take(MAX_PUBLIC_NAMES).collect::<Vec<_>>().join(", ");
        if names.len() > MAX_PUBLIC_NAMES {
            listed += &format!(" and {} more", names.len() - MAX_PUBLIC_NAMES);
        }
        ui::note(format_args!("left to {registry}, and not checked: {listed}"));
    }
    if !registries.is_empty() {
        ui::note("hint: `--self-contained` lists who needs each, and fails for them");
    }
}
