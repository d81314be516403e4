//! `jib log`: what each generation changed.

use jibyard_catalog::{Event, Tally};
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Outcome},
    options::read::ReadArgs,
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    read: ReadArgs,
    /// Show only the latest N generations
    #[arg(long, short = 'n', value_name = "N")]
    limit: Option<usize>,
    /// Print a line of JSON for each generation
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let archives = args.read.open()?;
    let [catalog] = archives.0.as_slice() else {
        return Err(Failure::error("each archive has a log of its own\nhint: name one with `--repo`"));
    };
    let (live, mut out) = (catalog.generation(), Out::new());
    for number in (1..=live.number()).rev().take(args.limit.unwrap_or(usize::MAX)) {
        let Some(event) = live.event(number)? else { break };
        if args.json { out.json(&fields(&event))? } else { describe(&mut out, &event)? }
    }
    out.finish()
}

fn tallies(event: &Event) -> [(&'static str, &Tally); 4] {
    [("Added", &event.added), ("Removed", &event.removed), ("Yanked", &event.yanked), ("Unyanked", &event.unyanked)]
}

/// The keys are those with which the change was reported. The log keeps only the start of each list, and its length.
fn fields(event: &Event) -> Value {
    let mut fields = json!({
        "Generation": event.generation, "Time": event.time, "Action": event.action, "Signers": event.signers,
        "Packages": event.packages, "Settings": event.settings, "Root": event.root,
        "Added-Keys": event.added_keys, "Retired-Keys": event.retired_keys,
    });
    for (key, tally) in tallies(event) {
        (fields[key], fields[format!("{key}-Count")]) = (json!(tally.first), json!(tally.count));
    }
    fields
}

fn describe(out: &mut Out, event: &Event) -> Outcome {
    let Event { generation, time, action, .. } = event;
    out.line(format_args!(
        "generation {generation}  {time:.0}  {action}  ({})",
        ui::count(event.packages as usize, "package")
    ))?;
    for (key, tally) in tallies(event) {
        let verb = key.to_lowercase();
        tally.first.iter().try_for_each(|package| out.line(format_args!("  {verb} {package}")))?;
        if let more @ 1.. = tally.count.saturating_sub(tally.first.len()) {
            out.line(format_args!("  {verb} {}", ui::count(more, "more package")))?;
        }
    }
    for (verb, keys) in [("added", &event.added_keys), ("retired", &event.retired_keys)] {
        keys.iter().try_for_each(|key| out.line(format_args!("  {verb} the key {key}")))?;
    }
    event.root.iter().try_for_each(|version| out.line(format_args!("  signed root {version}")))?;
    if event.settings.is_empty() { Ok(()) } else { out.line(format_args!("  set {}", event.settings.join(", "))) }
}
