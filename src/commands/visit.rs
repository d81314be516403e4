//! `jib visit`: walk a graph as `get` does, and stop there.

use jibyard_installer::Scripts;
use jibyard_project::workspace::{describe, visit_graph};

use crate::{failure::Outcome, options::workspace::GraphArgs, ui};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    graph: GraphArgs,
    /// Run no hook, and let no pakfile reach a file or a program
    #[arg(long)]
    no_scripts: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let visited = match args.no_scripts {
        true => args.graph.visit(Scripts::Skip, describe)?,
        false => args.graph.visit(Scripts::Run, visit_graph)?,
    };
    ui::note(format_args!("visited {}", ui::count(visited.len(), "package")));
    Ok(())
}
