//! Once the graph is known: which files its pakfiles need, and its packages as scripts and hooks see them.

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

use super::{files::reader, naming::uri};
use crate::{
    pakfile::Object,
    paths::tidy,
    sources::Resolved,
    workspace::{
        error::{Result, invalid},
        locate::{Finder, Id},
        visit::Graph,
    },
};

/// Gives `graph` its objects if any script will look at them, and runs the `onVisit` hooks.
pub(in crate::workspace) fn finish_visit(finder: &mut Finder<'_>, graph: &mut Graph) -> Result {
    choose_files(finder, graph)?;
    let pakfiles = &finder.context.pakfiles;
    if graph.variants.iter().all(|variant| variant.object().is_none()) && pakfiles.file_with_hooks().is_none() {
        return Ok(());
    }

    let mut objects: Vec<Object> = Vec::new();
    for variant in &graph.variants {
        let children = variant.edges.iter().map(|edge| (edge.label.as_str(), &objects[edge.variant])).collect();
        // The top is the same package, whether it is read from its source or from the workspace.
        let origin = finder.top.origin.as_ref().filter(|_| variant.package == 0);
        let origin = origin.map(|origin| Resolved { exact: origin.at("".as_ref()), metadata: None });
        let root = uri(origin.as_ref().unwrap_or(&finder.packages[variant.package].resolved), "");
        objects.push(pakfiles.link(variant.object(), &root, children)?);
    }
    pakfiles.finish_visit(&objects, &reader(finder.context))?;
    graph.objects = objects;
    Ok(())
}

/// Variants share a folder, which gets all that any of them needs.
fn choose_files(finder: &mut Finder<'_>, graph: &Graph) -> Result {
    let mut wanted = BTreeMap::<Id, BTreeSet<String>>::new();
    for variant in &graph.variants {
        let globs = wanted.entry(variant.package).or_default();
        let Some(instance) = &variant.instance else {
            globs.insert(EVERYTHING.into());
            continue;
        };
        for pattern in &instance.files {
            globs.insert(glob(pattern).ok_or_else(|| {
                invalid(format_args!("`{}`: files: `{pattern}` does not lie below the root", instance.uri))
            })?);
        }
    }
    // A later `get` in the workspace needs it.
    if let (Some(globs), Some(pakfile)) = (wanted.get_mut(&0), &finder.top.pakfile) {
        globs.insert(globset::escape(pakfile));
    }

    for (id, globs) in wanted.into_iter().filter(|(_, globs)| !globs.contains(EVERYTHING)) {
        if let Some(package) = Rc::get_mut(&mut finder.packages[id]) {
            package.layout.files = Vec::from_iter(globs);
        }
    }
    Ok(())
}

const EVERYTHING: &str = "**";

/// Our pattern for one of Perforce's, in which `...` stands for anything and `*` for anything within a folder.
fn glob(pattern: &str) -> Option<String> {
    let path = tidy(pattern.as_ref());
    let text = path.to_str().filter(|text| !text.is_empty() && path.is_relative() && !path.starts_with(".."))?;
    if text == "..." {
        return Some(EVERYTHING.into());
    }
    let within_folder = |part: &str| part.split('*').map(globset::escape).collect::<Vec<_>>().join("*");
    let text = text.strip_suffix("/...").unwrap_or(text);
    Some(text.split("...").map(within_folder).collect::<Vec<_>>().join("{*,*/**/*}"))
}

/// The files are in place by now, so a hook can add its own to them.
pub(in crate::workspace) fn run_glue_hooks(finder: &Finder<'_>, graph: &Graph) -> Result {
    for object in &graph.objects {
        finder.context.pakfiles.run_glue_hooks(object, &reader(finder.context))?;
    }
    Ok(())
}

pub(in crate::workspace) fn top_message(finder: &Finder<'_>, graph: &Graph) -> Result<Option<String>> {
    let Some(object) = graph.variants.last().and_then(|top| top.object()) else { return Ok(None) };
    Ok(finder.context.pakfiles.message(object, &reader(finder.context))?)
}
