//! `jib check`: the packages of an archive that cannot be installed.

use std::collections::HashSet;

use jibyard_catalog::Generation;
use jibyard_meta::Record;
use jibyard_resolver::{Archive, Broken, ResolveError, Settings, check_with};

use crate::{
    conditions::ConditionArgs,
    failure::{Failure, Outcome},
    planning::label,
    reading::{Archives, ReadArgs},
    resolving::companions_of,
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    conditions: ConditionArgs,
    /// Print the record of each such package, with its `Reasons`
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let (archives, mut out) = (args.read.open()?, Out::new());
    let (mut total, mut failed) = (0, 0);
    for generation in archives.0.iter().map(|catalog| catalog.generation()) {
        let broken = broken_in(
            generation,
            generation.all_records()?,
            Some(&archives),
            args.read.offline,
            &args.conditions.settings(),
        )?;
        (total, failed) = (total + generation.package_count() as usize, failed + broken.len());
        for Broken { record, why, .. } in broken {
            if args.json {
                let mut fields = record.to_fields();
                fields.insert("Reasons".into(), why.reasons().collect());
                out.json(&fields)?;
            } else {
                out.line(format_args!("{}\n{why}", label(&record)))?;
            }
        }
    }
    out.finish()?;
    if failed > 0 {
        return Err(Failure::no(format_args!("{failed} of {} cannot be installed", ui::count(total, "package"))));
    }
    ui::note(format_args!("every package can be installed ({} checked)", ui::count(total, "package")));
    Ok(())
}

fn broken_in(
    generation: &Generation,
    records: Vec<Record>,
    beside: Option<&Archives>,
    offline: bool,
    settings: &Settings,
) -> Outcome<Vec<Broken>> {
    if records.is_empty() {
        return Ok(Vec::new());
    }
    let companions = companions_of(generation, offline)?;
    let others =
        beside.into_iter().chain([&companions]).flat_map(|archives| &archives.0).map(|catalog| catalog.generation());
    let others: Vec<_> = others
        .filter(|other| other.source().address() != generation.source().address())
        .map(|other| other as &dyn Archive)
        .collect();
    Ok(check_with(records, &others, settings).map_err(ResolveError::from)?)
}

/// Objects to a draft with a package that cannot be installed, unless that was so in the generation before.
pub(crate) fn breakage(before: &Generation, after: &Generation) -> Result<Option<String>, String> {
    let broken = newly_broken(before, after).map_err(|failure| failure.message().to_owned())?;
    let each: String = broken.iter().map(|one| format!("\n{}\n{}", label(&one.record), one.why)).collect();
    Ok((!broken.is_empty()).then(|| {
        format!(
            "after this change, {} could not be installed{each}\n\
             hint: nothing was changed; what is missing can be published here, or be in one of the `prerequisites`",
            ui::count(broken.len(), "package")
        )
    }))
}

fn newly_broken(before: &Generation, after: &Generation) -> Outcome<Vec<Broken>> {
    let mut broken = broken_in(after, after.all_records()?, None, false, &Settings::default())?;
    if !broken.is_empty() {
        let earlier = broken_in(before, before.all_records()?, None, false, &Settings::default())?;
        let earlier: HashSet<_> = earlier.iter().map(|one| one.record.metadata.identity()).collect();
        broken.retain(|one| !earlier.contains(one.record.metadata.identity()));
    }
    Ok(broken)
}
