//! The shell script that builds or cleans one node, under the contract of an installation's build.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use super::{Graph, NOTICE, quote::shell_word};
use crate::{
    paths::tidy_or_dot,
    stage,
    surroundings::{DEFAULT_PATH, SEARCH_PATHS, capitals, is_for, place_variable},
    tree::Node,
};

pub(super) const FOLDER: &str = ".jib/scripts";

pub(super) fn is_needed(node: &Node) -> bool {
    node.build.is_some() || node.clean.is_some()
}

pub(super) fn path(node: &Node) -> PathBuf {
    Path::new(FOLDER).join(format!("{}.sh", node.id))
}

pub(crate) fn parameter_variable(name: &str) -> String {
    format!("JIB_PARAM_{}", capitals(name))
}

pub(super) fn file(graph: &Graph, index: usize) -> String {
    let top = r#"jib_top=$(CDPATH= cd -P -- "$(dirname -- "$0")/../.." && pwd -P) || exit 2"#;
    format!("#!/bin/sh\n{NOTICE}{top}\n{}", body(graph, index))
}

/// The script for a workspace that stays where it is, and that may have no glue.
pub(crate) fn in_place(graph: &Graph, index: usize) -> Vec<u8> {
    let top = graph.workspace.as_os_str().as_encoded_bytes().split(|byte| *byte == b'\'').collect::<Vec<_>>();
    [b"jib_top='", &top.join(&br"'\''"[..])[..], b"'\n", body(graph, index).as_bytes()].concat()
}

fn place(path: &Path) -> String {
    match tidy_or_dot(path).display().to_string().as_str() {
        "." => r#""$jib_top""#.into(),
        path => format!(r#""$jib_top"/{}"#, shell_word(path)),
    }
}

fn body(graph: &Graph, index: usize) -> String {
    let node = &graph.nodes[index];
    let (sharers, owns_out) = (&graph.folders[node.folder.as_path()], node.result.is_none() && node.build.is_some());
    let lock = Path::new(".jib/locks").join(&graph.nodes[sharers[0]].id);
    let link = graph.way(Path::new(".jib/out"), &node.folder);
    let options: Vec<_> = node.options.iter().map(|word| shell_word(word)).collect();
    let settings = [
        ("folder", place(&node.folder)),
        ("out", place(&node.result_folder())),
        ("owns_out", if owns_out { "1".into() } else { String::new() }),
        ("makes_result", if node.makes_result { "1".into() } else { String::new() }),
        ("link", if graph.is_needed(index) { shell_word(&link) } else { String::new() }),
        ("lock", if sharers.len() > 1 { place(&lock) } else { String::new() }),
        ("build", shell_word(node.build.as_deref().unwrap_or_default())),
        ("options", shell_word(&options.join(" "))),
        ("clean", shell_word(node.clean.as_deref().unwrap_or_default())),
        ("search", shell_word(&search_words(<[_]>::is_empty))),
        ("default_path", shell_word(DEFAULT_PATH)),
    ];
    let mut text: String = settings.iter().map(|(name, value)| format!("jib_{name}={value}\n")).collect();
    text += "\njib_surroundings() {\n";
    text.extend(variables(graph, index).iter().map(|(name, value)| format!("    export {name}={value}\n")));
    for other in graph.below(index).into_iter().rev().map(|other| &graph.nodes[other]) {
        let words = search_words(|languages| !languages.is_empty() && is_for(languages, &other.languages));
        text += format!("    jib_use {} {words}", place(&other.result_folder())).trim_end();
        text += "\n";
    }
    text + "}\n\n# The rest is the same for every package.\n\n" + &stage::functions() + include_str!("contract.sh")
}

/// `VARIABLE:SUBFOLDER` for each search path whose languages are `wanted`. Each goes in front of those before it.
fn search_words(wanted: impl Fn(&[&'static str]) -> bool) -> String {
    let rows = SEARCH_PATHS.iter().filter(|(.., languages)| wanted(languages));
    let words =
        rows.flat_map(|(variable, inner, _)| inner.iter().rev().map(move |inner| format!("{variable}:{inner}")));
    words.collect::<Vec<_>>().join(" ")
}

/// A label wins over a name, and a nearer package over a further one.
fn variables(graph: &Graph, index: usize) -> BTreeMap<String, String> {
    let (node, mut variables) = (&graph.nodes[index], BTreeMap::new());
    for other in graph.below(index).into_iter().rev().map(|other| &graph.nodes[other]) {
        let names = other.provides.iter().chain([&other.name]);
        variables.extend(names.map(|name| (place_variable(name), place(&other.result_folder()))));
    }
    variables.extend(graph.needs(index).map(|(need, _, folder)| (place_variable(&need.label), place(&folder))));
    variables.extend(node.environment.iter().map(|(name, value)| (name.clone(), shell_word(value))));
    variables.extend(node.parameters.iter().map(|(name, value)| (parameter_variable(name), shell_word(value))));
    let own = [("JIB_NODE", &node.id), ("JIB_NAME", &node.name), ("JIB_VERSION", &node.version)];
    variables.extend(own.map(|(name, value)| (name.to_owned(), shell_word(value))));
    variables
}
