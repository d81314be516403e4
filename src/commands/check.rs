//! `jib check`: the packages of an archive that cannot be installed.

use jibyard_resolver::Broken;

use crate::{
    archives::installable::broken_in,
    failure::{Failure, Outcome},
    options::{conditions::ConditionArgs, read::ReadArgs},
    ui::{self, Out, labels::label},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    conditions: ConditionArgs,
    /// Print a line of JSON for each such package: its record, with `Reasons`
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let (archives, mut out) = (args.read.open()?, Out::new());
    let (mut total, mut failed) = (0, 0);
    for generation in archives.0.iter().map(|catalog| catalog.generation()) {
        let broken = broken_in(generation, Some(&archives), args.read.offline, &args.conditions.settings())?;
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
