//! `jib get`: fetch a package and all that it needs into a workspace.

use jibyard_installer::Scripts;

use crate::{
    failure::Outcome,
    options::workspace::{GetArgs, from_here},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    get: GetArgs,
    /// Run none of a package's code
    #[arg(long)]
    no_scripts: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let gotten = args.get.get(if args.no_scripts { Scripts::Skip } else { Scripts::Run })?;
    let (nodes, folder) = (gotten.tree.nodes(), from_here(&gotten.workspace));
    // `jib make` gets again, and so would need the same `--repo`.
    let jib = if args.get.graph.resolve.names_archives() { "jib run build" } else { "jib make" };
    let (place, commands) = match (folder.as_str(), ui::quote(&folder)) {
        (".", _) => ("the workspace", format!("`{jib}` or `make -f tree.mk`")),
        (place, word) => (place, format!("`{jib} {word}` or `make -C {word} -f tree.mk`")),
    };
    let has_build = nodes.iter().any(|node| node.build.is_some());
    let next = if has_build { format!("; build with {commands}") } else { String::new() };
    let folders: std::collections::HashSet<_> = nodes.iter().map(|node| &node.folder).collect();
    ui::note(format_args!("{place} has {}{next}", ui::count(folders.len(), "package")));
    Ok(())
}
