//! `jib.mk` and `tree.mk`, for GNU make.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use super::{NOTICE, Site, quote::make, script};

const CONDITION: [&str; 4] = ["ifeq ($(JIB_NODE),{})", "else ifeq ($(JIB_NODE),{})", "else", "endif"];

/// Sets `jib_here` to the way to the file `name` that is being read, which is empty or ends in a slash.
fn find_self(name: &str) -> String {
    format!(
        r#"{NOTICE}
# This file is the longest ending of MAKEFILE_LIST that exists, since its path may hold spaces.
jib_hash := \#
jib_here := $(shell f='$(subst ','\'',$(value MAKEFILE_LIST))'; \
  while [ ! -f "$$f" ] && [ "$$f" != "$${{f$(jib_hash)* }}" ]; do f=$${{f$(jib_hash)* }}; done; printf %s "$${{f%{name}}}")

"#
    )
}

pub(super) fn variables(site: &Site) -> String {
    let assignments = |index: usize| {
        let node = &site.graph.nodes[index];
        let needs = site.graph.needs(index).map(|(need, _, folder)| (need.label.clone(), folder));
        let places = needs.chain([("JIB_RESULT".to_owned(), node.result_folder())]);
        let places = places.map(|(name, folder)| format!("{name} := $(jib_here){}\n", make(&site.way(&folder))));
        let parameter =
            |(name, value): (&String, &String)| format!("{} := {}\n", script::parameter_variable(name), make(value));
        places.chain(node.parameters.iter().map(parameter)).collect::<String>() + &run_path(site, index)
    };
    find_self("jib.mk") + &site.by_variant(CONDITION, assignments)
}

/// For a program that plain `make` links in this folder, or in one directly below it. A node's script sets its own.
fn run_path(site: &Site, index: usize) -> String {
    let mut folders = Vec::new();
    for other in site.graph.below(index) {
        let way = make(&site.way(&site.graph.nodes[other].result_folder().join("lib")));
        folders.push(format!("$$ORIGIN/{way}:$$ORIGIN/../{way}"));
    }
    if folders.is_empty() {
        return String::new();
    }
    format!("ifndef JIB_NODE\nexport LD_RUN_PATH := {}\nendif\n", folders.join(":"))
}

pub(super) fn tree(site: &Site) -> String {
    let graph = site.graph;
    let all: BTreeSet<_> =
        site.members.iter().flat_map(|&index| graph.below(index).into_iter().chain([index])).collect();
    let mut labels = BTreeMap::<_, BTreeSet<_>>::new();
    for (need, other, _) in site.members.iter().flat_map(|&index| graph.needs(index)) {
        labels.entry(need.label.as_str()).or_default().insert(other);
    }
    let public: String = labels.keys().map(|label| format!(" {label} {label}_clean")).collect();
    let ids: Vec<_> = site.members.iter().map(|&index| graph.nodes[index].id.as_str()).collect();
    let mut text = find_self("tree.mk");
    text += &format!(
        r#"jib_scripts := '$(subst ','\'',$(jib_here){scripts})'
# `+` hands the job server down. It would also run a command under -n, -q and -t.
jib_flags := $(filter-out --%,$(firstword -$(MAKEFLAGS)))
jib_plus := $(if $(findstring n,$(jib_flags))$(findstring q,$(jib_flags))$(findstring t,$(jib_flags)),,+)
jib_goal := $(.DEFAULT_GOAL)

.PHONY: tree tree_clean{public}

ifneq ($(filter {ids},$(JIB_NODE)),)
# This is the package's own build, so all that it needs is built.
tree tree_clean{public}: ; @:
else

ifneq ($(filter %_clean,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

"#,
        scripts = make(&site.way(Path::new(script::FOLDER))),
        ids = ids.join(" "),
    );
    text += &format!("tree:{}\n", targets(site, site.members));
    text += &format!("tree_clean:\n{}", cleaning(site, &all));
    for (label, nodes) in &labels {
        text += &format!("{label}:{}\n{label}_clean:\n{}", targets(site, nodes), cleaning(site, nodes));
    }
    text += &format!("\n.PHONY:{}\n", targets(site, &all));
    for &index in &all {
        let node = &graph.nodes[index];
        text += &format!("jib_build_{}:{}\n", node.id, targets(site, &graph.edges[index]));
        if node.build.is_some() {
            text += &format!("\t$(jib_plus)@echo building {0} && /bin/sh $(jib_scripts)/{0}.sh build\n", node.id);
        }
    }
    text + "
endif

# A makefile that includes this one keeps its own default goal.
ifneq ($(strip $(value MAKEFILE_LIST)),$(strip $(jib_here)tree.mk))
.DEFAULT_GOAL := $(jib_goal)
endif
"
}

fn targets<'a>(site: &Site, nodes: impl IntoIterator<Item = &'a usize>) -> String {
    nodes.into_iter().map(|&index| format!(" jib_build_{}", site.graph.nodes[index].id)).collect()
}

/// Dependents go first, while what their makefiles read is still there. A failure does not keep the rest from running.
fn cleaning(site: &Site, nodes: &BTreeSet<usize>) -> String {
    let nodes = nodes.iter().rev().map(|&index| &site.graph.nodes[index]).filter(|node| script::is_needed(node));
    let ids: String = nodes.map(|node| format!(" {}", node.id)).collect();
    match ids.is_empty() {
        true => "\t@:\n".into(),
        false => format!(
            "\t$(jib_plus)@status=0; for node in{ids}; do \\\n\t  echo cleaning $$node; \
             /bin/sh $(jib_scripts)/$$node.sh clean || status=$$?; done; exit $$status\n"
        ),
    }
}
