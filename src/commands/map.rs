//! `jib map`: give each package in Perforce a place in the client's view.

use jibyard_installer::Scripts;
use jibyard_project::workspace::map_clients;

use crate::{
    failure::Outcome,
    options::workspace::{ClientArgs, GraphArgs},
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    graph: GraphArgs,
    #[command(flatten)]
    client: ClientArgs,
}

pub(crate) fn run(Args { graph, client }: Args) -> Outcome {
    let mapped = graph.visit_with(&client.options(Some("")), Scripts::Run, map_clients)?;
    mapped.warnings.iter().for_each(ui::warning);
    mapped.notes.iter().for_each(ui::note);
    if mapped.folders.is_empty() {
        ui::note("no package comes from Perforce, so there is nothing to map");
    }
    let mut out = Out::new();
    for (depot, folder) in &mapped.folders {
        out.line(format_args!("{depot}  {}", folder.display()))?;
    }
    out.finish()
}
