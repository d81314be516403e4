//! `jib.cmake`.

use std::path::Path;

use super::{NOTICE, Site, quote::cmake, script};
use crate::paths::tidy_or_dot;

/// With a space in it, neither side can be taken for a variable's name.
const CONDITION: [&str; 4] = [
    r#"if("node $ENV{JIB_NODE}" STREQUAL "node {}")"#,
    r#"elseif("node $ENV{JIB_NODE}" STREQUAL "node {}")"#,
    "else()",
    "endif()",
];

pub(super) fn file(site: &Site) -> String {
    format!("{NOTICE}\n{}\n{}", include_str!("prelude.cmake"), site.by_variant(CONDITION, |index| section(site, index)))
}

fn section(site: &Site, index: usize) -> String {
    let (graph, node) = (site.graph, &site.graph.nodes[index]);
    let place = |path: &Path| format!(r#""${{CMAKE_CURRENT_LIST_DIR}}/{}""#, cmake(&site.way(path)));
    let set = |name: &str, path: &Path| format!("get_filename_component({name} {} ABSOLUTE)\n", place(path));
    let mut below = graph.below(index);
    let prefixes: String =
        below.iter().map(|&other| format!("\n  {}", place(&graph.nodes[other].result_folder()))).collect();
    below.sort_unstable();
    let below = || below.iter().map(|&other| &graph.nodes[other]);

    let built: String = below().filter(|other| other.build.is_some()).map(|other| format!(" {}", other.id)).collect();
    let mut text = format!("jib_build({}{built})\n", place(Path::new(script::FOLDER)));
    text += &format!("set(CMAKE_PREFIX_PATH{prefixes}\n  ${{CMAKE_PREFIX_PATH}})\n");
    text += &format!("jib_run_paths({prefixes})\n");
    for other in below() {
        for export in &other.exports {
            text += &set("JIB_RESULT", &other.result_folder());
            text += &format!(
                "jib_first_load(jib_first {0})\nif(jib_first)\n  include({0})\nendif()\n",
                place(&tidy_or_dot(export))
            );
        }
    }
    // After the exported files, which may set the same variables by including their own package's glue.
    text.extend(graph.needs(index).map(|(need, _, folder)| set(&need.label, &folder)));
    text += &set("JIB_RESULT", &node.result_folder());
    let parameter =
        |(name, value): (&String, &String)| format!("set({} \"{}\")\n", script::parameter_variable(name), cmake(value));
    text.extend(node.parameters.iter().map(parameter));
    text
}
