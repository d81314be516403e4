//! A pakfile's `mak` glue: a makefile that builds a package and all that it needs, in order.

use std::{
    collections::{BTreeSet, HashMap},
    path::Path,
};

use super::{GlueError, Graph, NOTICE, quote::shell_word, script};
use crate::tree::Tree;

/// `mak_job` takes a line to print and a command. `+` hands the job server down, but would also run it under -n.
const PRELUDE: &str = r#"
mak_flags := $(filter-out --%,$(firstword -$(MAKEFLAGS)))
mak_plus := $(if $(findstring n,$(mak_flags))$(findstring q,$(mak_flags))$(findstring t,$(mak_flags)),,+)
mak_loud = printf '%s\n' $1 && $2
mak_quiet = printf '%s\n' $1 && log=$$($2 2>&1) || { status=$$?; printf '%s\n' "$$log" >&2; exit $$status; }
"#;

/// The file for the node at `index`, to be used from that node's folder.
pub(crate) fn file(tree: &Tree, workspace: &Path, index: usize, is_verbose: bool) -> Result<String, GlueError> {
    let graph = Graph::new(tree, workspace)?;
    let top = &graph.nodes[index];
    let all: BTreeSet<_> = graph.below(index).into_iter().chain([index]).collect();
    let targets = |verb: &str, nodes: &[usize]| -> String {
        nodes.iter().map(|node| format!(" mak_{verb}_{}", graph.nodes[*node].id)).collect()
    };

    let public: String = top.needs.iter().map(|need| format!(" {0} {0}_clean", need.label)).collect();
    let job = if is_verbose { "$(mak_loud)" } else { "$(if $(VERBOSE),$(mak_loud),$(mak_quiet))" };
    let mut text = format!("{NOTICE}{PRELUDE}mak_job = {job}\n\n");
    text += &format!("ifeq ($(JIB_NODE),{})\n", top.id);
    text += "# The package's own makefile includes this one, and all that it needs is built.\n";
    text +=
        &format!("mak_goal := $(.DEFAULT_GOAL)\ntree tree_clean{public}: ; @:\n.DEFAULT_GOAL := $(mak_goal)\nelse\n\n");
    text += "ifneq ($(filter %_clean,$(MAKECMDGOALS)),)\n.NOTPARALLEL:\nendif\n\n";
    text += &format!("tree:{}\ntree_clean:{}\n", targets("build", &[index]), targets("clean", &[index]));
    for (need, other, _) in graph.needs(index) {
        text +=
            &format!("{0}:{1}\n{0}_clean:{2}\n", need.label, targets("build", &[other]), targets("clean", &[other]));
    }

    // Variants that come to the same command share one run of it.
    let mut first_with_command = HashMap::new();
    for &member in &all {
        let node = &graph.nodes[member];
        let first = *first_with_command
            .entry((&node.folder, &node.build, &node.clean, &graph.edges[member], node.result_folder()))
            .or_insert(member);
        let script = word(&graph.way(&top.folder, &script::path(node)));
        for (verb, doing, command) in [("build", "making", &node.build), ("clean", "cleaning", &node.clean)] {
            let before = if first == member { targets(verb, &graph.edges[member]) } else { targets(verb, &[first]) };
            text += &format!("\n.PHONY: mak_{verb}_{0}\nmak_{verb}_{0}:{before}\n", node.id);
            if command.is_some() && first == member {
                let line = word(&format!("{doing} {}", graph.way(&top.folder, &node.folder)));
                text += &format!("\t$(mak_plus)@line={line}; script={script}; ");
                text += &format!("$(call mak_job,\"$$line\",/bin/sh \"$$script\" {verb})\n");
            }
        }
    }
    Ok(text + &format!("\nendif\n.PHONY: tree tree_clean{public}\n"))
}

/// One word of a recipe.
fn word(text: &str) -> String {
    shell_word(text).replace('$', "$$")
}
