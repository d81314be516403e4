//! `jib resolve`: the packages that a request needs, in the order in which to install them.

use jibyard_meta::{Metadata, RelationKind, variable_prefix};
use jibyard_resolver::{Configuration, Origin};

use crate::{
    failure::Outcome,
    options::{lock::LockArgs, plan::PlanArgs},
    ui::{
        self, Out,
        labels::{label, version_label},
    },
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Names, each with a constraint if need be: 'p5-Foo >= 1.2'; '?name' picks an alternative
    #[arg(value_name = "SPEC", required_unless_present = "locked")]
    specs: Vec<String>,
    #[command(flatten)]
    plan: PlanArgs,
    #[command(flatten)]
    lock: LockArgs,
    /// Print a line of JSON for each package: its record
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let plan = args.plan.plan_with(&args.specs, &args.lock)?;
    for step in &plan.steps {
        for link in
            step.links.iter().filter(|link| link.suppliers.is_empty() && link.kind != RelationKind::BuildDepends)
        {
            let verb = link.kind.key().to_lowercase();
            ui::note(format_args!(
                "left out: {} {verb} {}, which does not fit",
                label(&step.record),
                step.record.metadata.shown_relation(&link.relation)
            ));
        }
    }
    if let Some((step, tool)) = plan.missing_tools().next() {
        ui::note(format_args!("{} is built with {tool}, which this system does not have", label(&step.record)));
    }
    let missing: Vec<_> = plan.steps.iter().filter(|step| !matches!(step.origin, Origin::Installed(_))).collect();
    let mut out = Out::new();
    if args.json {
        for step in missing {
            if step.configuration.values.is_empty() {
                out.json(&*step.record)?;
            } else {
                let mut fields = step.record.to_fields();
                fields.insert("Configuration".into(), serde_json::to_value(&step.configuration.values)?);
                out.json(&fields)?;
            }
        }
        return out.finish();
    }
    if missing.is_empty() {
        ui::note("nothing is missing");
        return Ok(());
    }
    let rows = missing.iter().map(|step| {
        let record = &*step.record;
        let (metadata, size) = (&record.metadata, ui::size(record.size));
        [
            metadata.shown_name().into_owned(),
            version_label(record),
            metadata.authority().to_string(),
            size,
            summary(metadata, &step.configuration),
        ]
    });
    if missing.iter().all(|step| step.configuration.values.is_empty()) {
        let rows = rows.map(|[name, version, authority, size, _]| [name, version, authority, size]);
        out.table(["NAME", "VERSION", "AUTHORITY", "SIZE"], &rows.collect::<Vec<_>>())?;
    } else {
        out.table(["NAME", "VERSION", "AUTHORITY", "SIZE", "CONFIGURATION"], &rows.collect::<Vec<_>>())?;
    }
    out.finish()?;
    let size = missing.iter().map(|step| step.record.size).fold(0, u64::saturating_add);
    ui::note(format_args!("{}, {} in all", ui::count(missing.len(), "package"), ui::size(size)));
    Ok(())
}

/// A package's values, without the start that their names share.
fn summary(package: &Metadata, configuration: &Configuration) -> String {
    let prefix = variable_prefix(package.name());
    let pair = |(name, value): (&String, &String)| format!("{}={value}", name.strip_prefix(&prefix).unwrap_or(name));
    configuration.values.iter().map(pair).collect::<Vec<_>>().join(" ")
}
