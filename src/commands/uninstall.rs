//! `jib uninstall`: take packages out of a prefix.

use jibyard_meta::native::Spec;

use crate::{
    failure::Outcome,
    options::{change::ChangeArgs, kinds::KindArgs, prefix::wanted},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A name with an optional constraint; every installed version that matches goes
    #[arg(value_name = "SPEC", required_unless_present = "autoremove")]
    specs: Vec<Spec>,
    /// Also remove what came along with other packages and is no longer used
    #[arg(long)]
    autoremove: bool,
    #[command(flatten)]
    change: ChangeArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let machine = args.change.machine()?;
    let mut change = args.change.begin(&machine)?;
    change.uninstall(&wanted(&args.specs, change.packages()), args.autoremove)?;
    let (is_idle, unneeded) = (change.outgoing().is_empty(), change.unneeded().len());
    args.change.finish(change, None, &[], &KindArgs::default())?;
    if is_idle {
        ui::note("nothing to remove");
    } else if unneeded > 0 {
        let unneeded = ui::count(unneeded, "package");
        ui::note(format_args!("hint: `jib uninstall --autoremove` removes {unneeded} that nothing uses"));
    }
    Ok(())
}
