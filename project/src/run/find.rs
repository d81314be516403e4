//! Finds the packages to run over: those of a workspace, or those that simply lie in a folder.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use jibyard_archive::{is_package_folder, read_folder_metadata};
use jibyard_meta::{Layout, Metadata, ReadOptions, Relation, RelationKind};

use super::RunError;
use crate::{
    Location,
    kinds::Kinds,
    paths::tidy_or_dot,
    tree::{Need, Node, Tree},
};

/// A tree, and the folder that its paths start from.
#[derive(Clone, Debug)]
pub struct Packages {
    pub(super) workspace: PathBuf,
    pub(super) tree: Tree,
}

impl Packages {
    /// The packages of the workspace that `jib get` made in `workspace`.
    pub fn of_workspace(workspace: &Path) -> Result<Self, RunError> {
        let workspace = fs_err::canonicalize(workspace)?;
        let tree = Tree::load(&workspace)?.ok_or_else(|| RunError::NoPackages(workspace.clone()))?;
        Ok(Self { workspace, tree })
    }

    /// The first of these: the workspace that `start` is part of; the package `start`; the packages directly in it;
    /// the package that it is inside; `start` itself, if it is of some kind.
    pub fn find(start: &Path, kinds: &Kinds) -> Result<Self, RunError> {
        let start = &fs_err::canonicalize(start)?;
        let around = start.ancestors().find(|folder| is_package_folder(folder));
        if let Some(workspace) = start.ancestors().find(|folder| folder.join(Tree::FILE).is_file()) {
            let found = Self::of_workspace(workspace)?;
            // A package that only lies inside another's workspace must not set off an action over all of that.
            let is_member = |package: &Path| {
                let holds = |node| found.folder(node) != workspace && package.starts_with(found.folder(node));
                workspace.starts_with(package) || found.tree.nodes().iter().any(holds)
            };
            if around.is_none_or(is_member) {
                return Ok(found);
            }
        }
        let mut inner = Vec::new();
        if around != Some(start) {
            for entry in fs_err::read_dir(start)? {
                let name = entry?.file_name();
                let is_member = !name.as_encoded_bytes().starts_with(b".") && is_package_folder(&start.join(&name));
                inner.extend(is_member.then(|| PathBuf::from(name)));
            }
            inner.sort();
        }
        match around {
            _ if !inner.is_empty() => Self::loose(start, &inner, kinds),
            Some(package) => Self::loose(package, &[".".into()], kinds),
            None if kinds.matching(start).next().is_some() => Self::loose(start, &[".".into()], kinds),
            None => Err(RunError::NoPackages(start.clone())),
        }
    }

    pub(super) fn folder(&self, node: &Node) -> PathBuf {
        tidy_or_dot(&self.workspace.join(&node.folder))
    }

    /// Packages that no `get` has seen. Each needs those of the others that it names, and has its default parameters.
    fn loose(workspace: &Path, folders: &[PathBuf], kinds: &Kinds) -> Result<Self, RunError> {
        let (mut nodes, mut described, mut ids) = (Vec::new(), Vec::new(), HashSet::new());
        for folder in folders {
            let path = tidy_or_dot(&workspace.join(folder));
            let package = is_package_folder(&path).then(|| read(&path)).transpose()?;
            let layout = package.as_ref().map(|it| it.layout(&path.to_string_lossy())).transpose()?.unwrap_or_default();
            let mut node = Node::new(&short_name(&path, &mut ids), folder, package.as_ref());
            lay_out(&mut node, &layout);
            // A kind whose build lacks a value is reported if, and when, that action is asked for.
            let _ = node.choose_scripts(package.as_ref(), &workspace.join(&node.folder), kinds);
            nodes.push(node);
            described.push((package, layout));
        }
        let provided = nodes.iter().enumerate().flat_map(|(at, node)| node.provides.iter().map(move |name| (name, at)));
        let named = provided.chain(nodes.iter().enumerate().map(|(at, node)| (&node.name, at)));
        let named: HashMap<_, _> = named.map(|(name, at)| (name.to_ascii_lowercase(), at)).collect();
        let mut edges = Vec::new();
        for (index, (package, layout)) in described.iter().enumerate() {
            let relations = package.iter().flat_map(|package| {
                [RelationKind::Depends, RelationKind::BuildDepends].into_iter().flat_map(|kind| package.relations(kind))
            });
            let mut needs: Vec<_> = relations.flat_map(|relation| present(relation, &named)).collect();
            for (label, location) in &layout.locations {
                let path = location.parse::<Location>().ok().and_then(|it| it.local_path().map(Path::to_owned));
                let path = path.map(|path| tidy_or_dot(&folders[index].join(path)));
                needs.extend(path.and_then(|path| folders.binary_search(&path).ok()).map(|at| (label.clone(), at)));
            }
            needs.retain(|(_, other)| *other != index);
            let need = |(label, other): &(String, usize)| Need {
                label: label.clone(),
                node: nodes[*other].id.clone(),
                subfolder: None,
            };
            nodes[index].needs = needs.iter().map(need).collect();
            edges.push(needs.into_iter().map(|(_, other)| other).collect());
        }
        let order =
            order(&edges).map_err(|cycle| RunError::Cycle(cycle.iter().map(|&at| nodes[at].id.clone()).collect()))?;
        let tree = Tree::new(order.into_iter().map(|at| std::mem::take(&mut nodes[at])).collect());
        Ok(Self { workspace: workspace.to_owned(), tree })
    }
}

pub(super) fn read(folder: &Path) -> Result<Metadata, RunError> {
    let mut options = ReadOptions::default();
    options.is_preview = true;
    Ok(read_folder_metadata(folder, &options)?.0)
}

fn short_name(folder: &Path, taken: &mut HashSet<String>) -> String {
    let name = folder.file_name().unwrap_or("top".as_ref()).to_string_lossy();
    let mut name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !"_+-.".contains(c), "_");
    if name.starts_with(['.', '-']) {
        name.insert(0, '_');
    }
    let mut choices = (1_usize..).map(|number| if number == 1 { name.clone() } else { format!("{name}-{number}") });
    choices.find(|choice| taken.insert(choice.to_ascii_lowercase())).unwrap_or_default()
}

fn lay_out(node: &mut Node, layout: &Layout) {
    node.folder = tidy_or_dot(&node.folder.join(layout.root.as_deref().unwrap_or(".")));
    node.clean = layout.clean.clone();
    let mut result = layout.result.clone();
    for parameter in &layout.parameters {
        let value = parameter.default.as_deref().unwrap_or_default();
        result = result.map(|result| result.replace(&format!("{{{}}}", parameter.name), value));
        node.parameters.extend(parameter.default.clone().map(|value| (parameter.name.clone(), value)));
    }
    node.result = result.map(|result| node.folder.join(result.trim_start_matches('/')));
}

/// The names in `relation` that are at hand. Of alternatives, only the first with any counts.
fn present(relation: &Relation, named: &HashMap<String, usize>) -> Vec<(String, usize)> {
    match relation {
        Relation::One(one) => named.get(&one.name.key()).map(|at| (one.name.to_string(), *at)).into_iter().collect(),
        Relation::All(members) => members.iter().flat_map(|member| present(member, named)).collect(),
        Relation::Any(members) => {
            members.iter().map(|member| present(member, named)).find(|found| !found.is_empty()).unwrap_or_default()
        }
    }
}

/// Each index after those that it points to, or else a cycle.
fn order(edges: &[Vec<usize>]) -> Result<Vec<usize>, Vec<usize>> {
    let (mut order, mut is_done, mut next) = (Vec::new(), vec![false; edges.len()], vec![0; edges.len()]);
    for start in 0..edges.len() {
        let mut path = Vec::from_iter((!is_done[start]).then_some(start));
        while let Some(&at) = path.last() {
            next[at] += 1;
            match edges[at].get(next[at] - 1) {
                Some(&other) if is_done[other] => {}
                Some(&other) if next[other] > 0 => {
                    return Err(path.into_iter().skip_while(|at| *at != other).chain([other]).collect());
                }
                Some(&other) => path.push(other),
                None => {
                    is_done[at] = true;
                    order.extend(path.pop());
                }
            }
        }
    }
    Ok(order)
}
