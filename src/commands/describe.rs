//! `jib describe`: draw the graph of a workspace, without making one.

use jibyard_installer::Scripts;
use jibyard_meta::native::with_upstream_names;
use jibyard_project::workspace::{Described, describe};

use crate::{
    failure::Outcome,
    options::workspace::GraphArgs,
    ui::{
        Out,
        tree::{self, Branch},
    },
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    graph: GraphArgs,
    /// Print a line of JSON for each package, after those that it needs
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let (all, mut out) = (args.graph.visit(Scripts::Skip, describe)?, Out::new());
    if args.json {
        all.iter().try_for_each(|package| out.json(package))?;
        return out.finish();
    }
    let branch = |label: Option<&String>, node: usize| Branch { text: line(label, &all[node]), node: Some(node) };
    let needs = |node: usize| all[node].needs.iter().map(|(label, node)| branch(Some(label), *node)).collect();
    tree::print(&mut out, Vec::from_iter(all.len().checked_sub(1).map(|top| branch(None, top))), needs)?;
    out.finish()
}

fn line(label: Option<&String>, package: &Described) -> String {
    let mut words =
        Vec::from_iter(label.filter(|it| !it.eq_ignore_ascii_case(&package.name)).map(|it| format!("{it}:")));
    words.extend([with_upstream_names(&package.name)].into_iter().chain(package.version.clone()));
    words.extend(package.parameters.iter().map(|(name, value)| format!("{name}={value}")));
    words.extend([(package.build, "[build]"), (package.swap, "[swap]")].iter().filter(|it| it.0).map(|it| it.1.into()));
    words.push(format!("from {}", package.from));
    words.extend(package.revision.iter().filter(|_| package.source != "archive").map(|it| format!("at {it:.12}")));
    words.join(" ")
}
