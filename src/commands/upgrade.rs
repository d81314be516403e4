//! `jib upgrade`: move installed packages to later versions from the same authority.

use crate::{
    failure::Outcome,
    options::{
        change::ChangeArgs,
        kinds::KindArgs,
        prefix::wanted,
        resolve::ResolveArgs,
        system::{InstalledOrSystem, installed_specs},
    },
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// An installed name, with an optional constraint on the new version [default: everything]
    #[arg(value_name = "SPEC")]
    specs: Vec<InstalledOrSystem>,
    #[command(flatten)]
    change: ChangeArgs,
    #[command(flatten)]
    resolve: ResolveArgs,
    #[command(flatten)]
    kinds: KindArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let supply = args.resolve.open()?;
    let machine = args.change.machine()?;
    let mut change = args.change.begin(&machine)?;
    let mut request = supply.request();
    let specs = wanted(&installed_specs(&args.specs, &mut request), change.packages());
    for error in change.upgrade(&specs, &request)? {
        if !specs.is_empty() {
            return Err(error.into());
        }
        ui::warning(error);
    }
    for reason in change.held_back(&specs, &request)? {
        ui::note(format_args!("held back: {reason}"));
    }
    let is_new = |name| change.incoming().iter().any(|new| new.record.metadata.name() == name);
    for pinned in change.packages().iter().filter(|it| it.is_pinned && is_new(it.metadata().name())) {
        let (label, name) = (pinned.label(), pinned.metadata().name());
        ui::note(format_args!("{label} is pinned and stays active\nhint: `jib alternatives --unpin {name}` ends that"));
    }
    if change.incoming().is_empty() && change.outgoing().is_empty() {
        ui::note("nothing to upgrade");
    }
    args.change.finish(change, Some(&supply), &[], &args.kinds)
}
