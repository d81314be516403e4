//! The scripts that a package runs when it arrives in a workspace, and on every `get`.

use std::{
    io,
    path::Path,
    process::{Command, Stdio},
};

use super::{
    error::{Result, WorkspaceError},
    locate::Finder,
    visit::Graph,
};
use crate::{Child, Surroundings, glue::script::parameter_variable, paths::tidy, tree::Tree, withhold_settings};

/// Runs `script` for the node at `index`, in its folder. What it prints goes to standard error.
pub(super) fn run(finder: &Finder<'_>, graph: &Graph, tree: &Tree, index: usize, hook: (&'static str, &str)) -> Result {
    let ((hook, script), node) = (hook, &tree.nodes()[index]);
    let at = |path: &Path| tidy(&finder.top.workspace.join(path));
    let mut around = Surroundings::default();
    for edge in &graph.variants[index].edges {
        let result = at(&tree.nodes()[edge.variant].result_folder());
        if let Ok(label) = edge.label.parse() {
            let meant = tidy(&result.join(edge.subfolder.as_deref().unwrap_or(Path::new(""))));
            around.add_system(&jibyard_meta::Dependency::new(label, None), &meant.to_string_lossy());
        }
        if let Some(package) = finder.packages[graph.variants[edge.variant].package].metadata() {
            around.add_package(package, &result);
        }
    }
    let mut command = Command::new("/bin/sh");
    let script = around.shell_preamble() + script;
    command.args(["-e", "-c", "--", &script, hook]).current_dir(at(&node.folder));
    withhold_settings(&mut command);
    command.envs(&node.environment).envs(around.variables());
    for (name, value) in &node.parameters {
        command.env(parameter_variable(name), value);
    }
    command.env("JIB_HOOK", hook).env("JIB_WORKSPACE", &finder.top.workspace);
    command.env("JIB_NODE", &node.id).env("JIB_NAME", &node.name).env("JIB_VERSION", &node.version);
    let status = Child::start(command.stdin(Stdio::null()).stdout(io::stderr()))?.wait()?;
    if status.success() { Ok(()) } else { Err(WorkspaceError::Hook { package: node.id.clone(), hook, status }) }
}
