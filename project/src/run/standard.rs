//! What the actions of the `standard` kind are told about a package.

use std::path::{Path, PathBuf};

use jibyard_meta::{Metadata, RelationKind};

use super::find::read;
use crate::{
    kinds::{Kind, Kinds, STANDARD_ACTIONS, STANDARD_KIND, Variables},
    tree::Node,
};

/// Whether the action `name` of `folder` is the standard one, inherited or not.
pub(super) fn supplies(kinds: &Kinds, folder: &Path, name: &str) -> bool {
    let command_of = |kind: &Kind| kind.actions().get(name).cloned();
    let Some(standard) = kinds.named(STANDARD_KIND).and_then(command_of) else {
        return false;
    };
    STANDARD_ACTIONS.contains(&name) && kinds.matching(folder).find_map(command_of).is_none_or(|own| own == standard)
}

/// The variables for `node`, one of `all`, whose commands run in `folder`.
///
/// Its parameters are not among them: these actions have the user's keys, so no package may choose their archive.
pub(super) fn variables(node: &Node, all: &[Node], folder: &Path) -> Variables {
    let (top, package) = match described(node, folder) {
        Some((top, package)) => (top, Some(package)),
        None => (folder.to_owned(), None),
    };
    let mut variables = node.kind_variables(folder);
    variables.retain(|name, _| ["PKG", "VERSION", "LOCATION"].contains(&name.as_str()));
    variables.insert("JIB_PACKAGE".into(), top.display().to_string());
    variables.insert("JIB_RULE".into(), rule(node, all, package.as_ref()));
    variables
}

/// The folder that describes `node`. It is above `folder` if the package states a `Root`.
fn described(node: &Node, folder: &Path) -> Option<(PathBuf, Metadata)> {
    if node.version.is_empty() {
        return None;
    }
    folder.ancestors().find_map(|top| {
        let package = read(top).ok().filter(|package| package.name().as_str() == node.name)?;
        Some((top.to_owned(), package))
    })
}

/// A line for make: the package, and each that it may use to build or run.
fn rule(node: &Node, all: &[Node], package: Option<&Metadata>) -> String {
    let mut names = Vec::new();
    for kind in [RelationKind::Depends, RelationKind::BuildDepends] {
        for relation in package.iter().flat_map(|package| package.relations(kind)) {
            names.extend(relation.dependencies().map(|dependency| dependency.name.to_string()));
        }
    }
    // By name and not by label, so that each is the target of its own rule.
    let is_needed = |other: &&Node| node.needs.iter().any(|need| need.node == other.id);
    names.extend(all.iter().filter(is_needed).map(|other| other.name.clone()));
    names.sort();
    names.dedup();
    names.insert(0, format!("{}:", node.name));
    names.join(" ")
}
