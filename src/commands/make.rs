//! `jib make`: get a workspace, and build it.

use jibyard_installer::Scripts;
use jibyard_project::{
    build_file,
    run::{Packages, Plan},
};

use crate::{
    failure::Outcome,
    options::{
        run::RunArgs,
        workspace::{GetArgs, from_here},
    },
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    get: GetArgs,
    #[command(flatten)]
    running: RunArgs,
    /// Print a line of JSON for each package, with what its build printed
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let gotten = args.get.get(Scripts::Run)?;
    let packages = Packages::of_workspace(&gotten.workspace)?;
    let plan = Plan::builds(&packages)?;
    args.get.graph.kinds.warn_of_idle(plan.steps().map(|step| step.node.name.as_str()))?;
    for node in gotten.tree.nodes().iter().filter(|node| node.build.is_none()) {
        if let Some(file) = build_file(&gotten.workspace.join(&node.folder)) {
            ui::warning(format_args!("`{}` has a `{file}`, but is left unbuilt, since no kind builds it", node.id));
        }
    }
    if plan.steps().next().is_none() {
        ui::note("there is nothing to build: no package has a `Build`, or a kind that builds");
        return Ok(());
    }
    args.running.run(&plan, "build", args.json)?;
    let result = gotten.tree.nodes().last().map(|top| gotten.workspace.join(top.result_folder()));
    if let Some(result) = result.filter(|result| result.is_dir() && *result != gotten.workspace) {
        ui::note(format_args!("the result is in {}", from_here(&result)));
    }
    Ok(())
}
