//! `jib get`: fetch a package and all that it needs into a workspace.

use crate::{
    failure::Outcome,
    ui,
    workspace::{GetArgs, from_here},
};

pub(crate) fn run(args: &GetArgs) -> Outcome {
    let gotten = args.get()?;
    let (nodes, folder) = (gotten.tree.nodes(), from_here(&gotten.workspace));
    let (place, option) = match folder.as_str() {
        "." => ("the workspace".to_owned(), String::new()),
        _ => (folder.clone(), format!(" -C {}", ui::quote(&folder))),
    };
    let has_build = nodes.iter().any(|node| node.build.is_some());
    let next = if has_build { format!("; build with `jib make` or `make{option} -f tree.mk`") } else { String::new() };
    let folders: std::collections::HashSet<_> = nodes.iter().map(|node| &node.folder).collect();
    ui::note(format_args!("{place} has {}{next}", ui::count(folders.len(), "package")));
    Ok(())
}
