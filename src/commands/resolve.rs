//! `jib resolve`: the packages that a request needs, in the order in which to install them.

use indicatif::DecimalBytes;
use jibyard_resolver::Origin;

use super::version_label;
use crate::{
    failure::Outcome,
    locking::LockArgs,
    planning::{PlanArgs, label},
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Names, each with a constraint if need be: 'p5-Foo >= 1.2'
    #[arg(value_name = "SPEC", required_unless_present = "locked")]
    specs: Vec<String>,
    #[command(flatten)]
    plan: PlanArgs,
    #[command(flatten)]
    lock: LockArgs,
    /// Print one record a line
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let plan = args.plan.plan_with(&args.specs, &args.lock)?;
    for step in &plan.steps {
        for link in step.links.iter().filter(|link| link.suppliers.is_empty()) {
            let verb = link.kind.key().to_lowercase();
            ui::note(format_args!("left out: {} {verb} {}, which does not fit", label(&step.record), link.relation));
        }
    }
    let missing = plan.steps.iter().filter(|step| !matches!(step.origin, Origin::Installed(_)));
    let missing: Vec<_> = missing.map(|step| &*step.record).collect();
    let mut out = Out::new();
    if args.json {
        missing.iter().try_for_each(|record| out.json(record))?;
        return out.finish();
    }
    if missing.is_empty() {
        ui::note("nothing is missing");
        return Ok(());
    }
    let rows = missing.iter().map(|record| {
        let (metadata, size) = (&record.metadata, DecimalBytes(record.size).to_string());
        [metadata.shown_name().into_owned(), version_label(record), metadata.authority().to_string(), size]
    });
    out.table(["NAME", "VERSION", "AUTHORITY", "SIZE"], &rows.collect::<Vec<_>>())?;
    out.finish()?;
    let size = missing.iter().map(|record| record.size).fold(0, u64::saturating_add);
    ui::note(format_args!("{}, {} in all", ui::count(missing.len(), "package"), DecimalBytes(size)));
    Ok(())
}
