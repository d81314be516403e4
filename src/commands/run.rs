//! `jib run`: a kind's action, over a workspace.

use std::path::PathBuf;

use jibyard_project::run::{Packages, Plan};

use crate::{
    failure::{Failure, Outcome},
    options::{
        kinds::KindArgs,
        run::{RunArgs, show},
    },
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// An action of the packages' kinds, such as build, test, clean or status
    action: String,
    /// A workspace or a folder in one, a package, or a folder of packages
    #[arg(default_value = ".")]
    dir: PathBuf,
    #[command(flatten)]
    running: RunArgs,
    /// Print the commands, and run nothing
    #[arg(long)]
    dry_run: bool,
    /// Print a line of JSON for each package, with what its command printed
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    kinds: KindArgs,
}

pub(crate) fn run(mut args: Args) -> Outcome {
    if !args.dir.is_dir() {
        return Err(Failure::error(format_args!("there is no folder `{}`", args.dir.display())));
    }
    args.kinds.name_this_program();
    let kinds = args.kinds.load()?;
    let packages = Packages::find(&args.dir, &kinds)?;
    let plan = Plan::action(&packages, &kinds, &args.action)?;
    args.kinds.warn_of_idle(plan.steps().map(|step| step.node.name.as_str()))?;
    if args.dry_run {
        return show(&plan, args.json);
    }
    match args.running.run(&plan, &args.action, args.json) {
        Err(Failure::Exit(_, message)) => Err(Failure::No(message)),
        other => other,
    }
}
