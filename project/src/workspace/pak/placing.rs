//! Once each package has a folder: the commands, results and glue that its pakfile states.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    path::{Path, PathBuf},
};

use jibyard_meta::RelativePath;

use super::files::reader;
use crate::{
    glue::{MAX_TEMPLATE_TOTAL, mak},
    pakfile::{GlueEntry, Placed},
    paths::{between, or_dot, tidy},
    tree::{Node, Tree},
    workspace::{
        LOCK,
        error::{Result, invalid},
        locate::{Finder, Id},
        map::Place,
        swaps,
        visit::Graph,
    },
};

const RESERVED: [&str; 6] = [".jib", ".git", ".hg", ".svn", LOCK, swaps::FILE];

/// Completes the nodes of `tree`, which are those of the variants of `graph`.
pub(in crate::workspace) fn fill_nodes(finder: &Finder<'_>, graph: &Graph, tree: &mut Tree) -> Result {
    let workspace = &finder.top.workspace;
    let absolute = |path: &Path| tidy(&workspace.join(path));
    let mut glue = Vec::new();
    for (index, (variant, object)) in graph.variants.iter().zip(&graph.objects).enumerate() {
        let root = absolute(&tree.nodes[index].folder);
        if variant.object().is_none() {
            object.set_folders(&root, &absolute(&tree.nodes[index].result_folder()))?;
            continue;
        }

        let mut results = BTreeMap::new();
        for edge in &variant.edges {
            let result = tree.nodes[edge.variant].result_folder().join(edge.subfolder.clone().unwrap_or_default());
            results.insert(edge.label.clone(), absolute(&result));
        }
        let placed = finder.context.pakfiles.place(object, &root, results.clone(), &reader(finder.context))?;
        if !results.values().chain([&root]).any(|allowed| placed.result.starts_with(allowed)) {
            let result = between(&root, &placed.result);
            return Err(invalid(format_args!(
                "`{}`: result: `{}` lies neither in the package nor in the result of a dependency",
                object.uri,
                result.display()
            )));
        }
        let node = &mut tree.nodes[index];
        node.options = finder.context.kinds.options(&node.name);
        fill_node(node, &placed, workspace);
        glue.extend(placed.glue.into_iter().map(|entry| (index, entry)));
    }
    add_glue(finder, graph, tree, glue)
}

fn fill_node(node: &mut Node, placed: &Placed, workspace: &Path) {
    node.result = Some(or_dot(between(workspace, &placed.result)));
    node.build = placed.make.clone().filter(|command| !command.trim().is_empty());
    node.clean = placed.clean.clone().filter(|command| node.build.is_some() && !command.trim().is_empty());
    let stated = [("build", &node.build), ("clean", &node.clean)];
    node.stated = stated.into_iter().filter(|(_, command)| command.is_some()).map(|(name, _)| name.into()).collect();
    node.makes_result = true;
    node.read_only = node.read_only && node.build.is_none();
}

/// Of two variants that want one file with different content, the first has it.
fn add_glue(finder: &Finder<'_>, graph: &Graph, tree: &mut Tree, glue: Vec<(usize, GlueEntry)>) -> Result {
    let mut files = BTreeMap::<PathBuf, (usize, String)>::new();
    let mut bytes = 0;
    for (index, entry) in glue {
        let uri = &graph.objects[index].uri;
        let refuse = |cause: &str| invalid(format_args!("`{uri}`: glue: `{}` {cause}", entry.path));
        let inner = glue_path(&entry.path).ok_or_else(|| refuse("is no path below the root that a package may use"))?;
        let text = match &entry.text {
            Some(text) => text.clone(),
            None => mak::file(tree, &finder.top.workspace, index, entry.is_verbose)?,
        };
        bytes += text.len();
        if bytes > MAX_TEMPLATE_TOTAL {
            return Err(refuse("takes the workspace's glue past the limit of 64 MiB"));
        }
        entry.set_text(&text)?;

        match files.entry(tidy(&tree.nodes[index].folder.join(inner))) {
            Entry::Vacant(place) => drop(place.insert((index, text))),
            Entry::Occupied(taken) if taken.get().1 != text => finder.context.pakfiles.warn(format!(
                "conflicting glue: `{}` and `{uri}` both write {}, with different content, and the first has it\n\
                 hint: give each variant its own file, or set the parameters that make no difference to nil",
                graph.objects[taken.get().0].uri,
                taken.key().display()
            )),
            Entry::Occupied(_) => {}
        }
    }
    for (path, (index, text)) in files {
        tree.nodes[index].glue.push((path, text));
    }
    Ok(())
}

fn glue_path(written: &str) -> Option<RelativePath> {
    let path = RelativePath::new(tidy(written.as_ref()).to_str()?).ok()?;
    let is_reserved = path.as_str().split('/').any(|part| RESERVED.iter().any(|it| it.eq_ignore_ascii_case(part)));
    (!is_reserved).then_some(path)
}

/// Leaves out of each copy the glue that an earlier run left in its source, and all of a package with no `files`.
pub(in crate::workspace) fn trim_files(graph: &Graph, tree: &Tree, places: &mut BTreeMap<Id, Place>) {
    for (id, place) in places {
        let Some(files) = &mut place.files else { continue };
        let mut wants_none = *id != 0;
        for (variant, node) in graph.variants.iter().zip(tree.nodes()).filter(|(variant, _)| variant.package == *id) {
            wants_none &= variant.instance.as_ref().is_some_and(|instance| instance.files.is_empty());
            for (glue, _) in &node.glue {
                files.retain(|path, _| place.folder.join(path) != *glue);
            }
        }
        if wants_none {
            files.clear();
        }
    }
}
