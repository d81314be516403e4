//! Glue: the files through which make, CMake and the shell find and build a tree with no `jib` at hand.
//!
//! Each node has one script, which alone knows the build contract; the makefiles and CMake files only order the
//! scripts. A *site* is a folder that gets glue, with the nodes that share it.

mod cmake;
mod labels;
pub(crate) mod mak;
mod make;
mod quote;
pub(crate) mod script;
mod template;
#[cfg(test)]
mod tests;

use std::{
    collections::{BTreeMap, HashSet, btree_map::Entry},
    path::{Path, PathBuf},
};

pub use self::quote::shell_word;
use crate::{
    paths::{between, or_dot, tidy, tidy_or_dot},
    tree::{Need, Node, Tree},
};

const NOTICE: &str = "# Written by `jib get`, which replaces it unless it has been edited.\n";
/// What all the templates of a workspace may hold, and what they may give.
pub(crate) const MAX_TEMPLATE_TOTAL: usize = 64 << 20;

/// One file to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GlueFile {
    /// Relative to the workspace.
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
    pub(crate) executable: bool,
}

/// A tree for which no glue can be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GlueError {
    /// Two parties want one file, folder, variable or target.
    #[error("conflicting glue: {first} and {second} both need {what}\nhint: {hint}")]
    Conflict { what: String, first: String, second: String, hint: &'static str },
    /// A name, a value or a path that the glue cannot hold.
    #[error("cannot write the glue of `{package}`: {cause}")]
    Unfit { package: String, cause: String },
    /// The nodes are not a tree.
    #[error("cannot write the glue: {0}")]
    Malformed(String),
}

/// A tree whose names and paths have been checked.
pub(crate) struct Graph<'a> {
    pub(crate) nodes: &'a [Node],
    /// For each node, the index of each of its needs.
    pub(crate) edges: Vec<Vec<usize>>,
    /// The nodes in each folder.
    folders: BTreeMap<&'a Path, Vec<usize>>,
    needed: HashSet<usize>,
    workspace: PathBuf,
}

struct Site<'a> {
    graph: &'a Graph<'a>,
    folder: &'a Path,
    members: &'a [usize],
}

/// All the glue of `tree`. It reads and writes nothing; the absolute path `workspace` only serves to find the way back
/// from a folder outside it.
pub(crate) fn render(tree: &Tree, workspace: &Path) -> Result<Vec<GlueFile>, GlueError> {
    let (graph, mut files) = (&Graph::new(tree, workspace)?, Files::default());
    let mut given = 0;
    labels::check(graph)?;
    for (index, node) in graph.nodes.iter().enumerate().filter(|(_, node)| script::is_needed(node)) {
        files.add(&script::path(node), script::file(graph, index), format!("the script of `{}`", node.id))?;
    }
    for node in graph.nodes {
        for (path, text) in &node.glue {
            files.add(path, text.clone(), format!("the pakfile of `{}`", node.id))?;
        }
    }
    for (folder, members) in &graph.folders {
        if members.iter().any(|index| graph.nodes[*index].read_only) {
            continue;
        }
        let site = Site { graph, folder, members };
        let own =
            [("jib.mk", make::variables(&site)), ("tree.mk", make::tree(&site)), ("jib.cmake", cmake::file(&site))];
        for (name, text) in own {
            files.add(&folder.join(name), text, format!("the standard glue of `{}`", graph.nodes[members[0]].id))?;
        }
        for &index in members {
            for (path, source) in &graph.nodes[index].templates {
                let text = template::render(graph, index, path, source, &mut given)?;
                files.add(path, text, format!("a template of `{}`", graph.nodes[index].id))?;
            }
        }
    }
    Ok(files.0.into_values().map(|(file, _)| file).collect())
}

/// Each file and who asked for it, by its path in small letters, since a tree may be copied to a disk that ignores case.
#[derive(Default)]
struct Files(BTreeMap<PathBuf, (GlueFile, String)>);

impl Files {
    fn add(&mut self, path: &Path, text: String, party: String) -> Result<(), GlueError> {
        let file = GlueFile { path: tidy_or_dot(path), executable: text.starts_with("#!"), bytes: text.into_bytes() };
        let key = PathBuf::from(file.path.to_string_lossy().to_lowercase());
        let above = key.ancestors().find_map(|folder| self.0.get(folder));
        let below = || self.0.range(key.clone()..).next().filter(|(other, _)| other.starts_with(&key)).map(|it| it.1);
        if let Some((_, first)) = above.or_else(below).filter(|(other, _)| *other != file) {
            return Err(GlueError::Conflict {
                what: format!("`{}`, with different content", file.path.display()),
                first: first.clone(),
                second: party,
                hint: "give each its own path under `Glue`; variants share their files, and differ by `JIB_PARAM_` variables",
            });
        }
        if let Entry::Vacant(place) = self.0.entry(key) {
            place.insert((file, party));
        }
        Ok(())
    }
}

impl<'a> Graph<'a> {
    pub(crate) fn new(tree: &'a Tree, workspace: &Path) -> Result<Self, GlueError> {
        let (nodes, edges) = (tree.nodes(), tree.edges().map_err(GlueError::Malformed)?);
        let mut folders = BTreeMap::<_, Vec<_>>::new();
        for (index, node) in nodes.iter().enumerate() {
            quote::check(node).map_err(|cause| GlueError::Unfit { package: node.id.clone(), cause })?;
            folders.entry(node.folder.as_path()).or_default().push(index);
        }
        let needed = edges.iter().flatten().copied().collect();
        Ok(Self { nodes, edges, folders, needed, workspace: workspace.to_owned() })
    }

    pub(crate) fn is_needed(&self, index: usize) -> bool {
        self.needed.contains(&index)
    }

    /// Each need of a node, and the folder that it stands for.
    fn needs(&self, index: usize) -> impl Iterator<Item = (&'a Need, usize, PathBuf)> {
        self.nodes[index].needs.iter().zip(&self.edges[index]).map(|(need, &other)| {
            let result = self.nodes[other].result_folder();
            (need, other, need.subfolder.as_ref().map_or(result.clone(), |inner| result.join(inner)))
        })
    }

    /// All that a node needs, directly or not, the nearest first. Sorted, they are in the order to build them.
    fn below(&self, index: usize) -> Vec<usize> {
        let (mut found, mut seen, mut next) = (vec![index], HashSet::new(), 0);
        while let Some(&node) = found.get(next) {
            found.extend(self.edges[node].iter().filter(|other| seen.insert(**other)));
            next += 1;
        }
        found.split_off(1)
    }

    /// The way from the folder `from` to `to`.
    fn way(&self, from: &Path, to: &Path) -> String {
        let [from, to] = [from, to].map(|path| tidy(&self.workspace.join(path)));
        or_dot(between(&from, &to)).display().to_string()
    }
}

impl Site<'_> {
    fn way(&self, to: &Path) -> String {
        self.graph.way(self.folder, to)
    }

    /// The text for each member: as it is if all agree, else under a test of `JIB_NODE` made of `[if, else if, else,
    /// end]`, with `{}` for the id. Outside a build the last member's holds.
    fn by_variant(&self, syntax: [&str; 4], text: impl Fn(usize) -> String) -> String {
        let mut texts: Vec<_> = self.members.iter().map(|&index| (&self.graph.nodes[index].id, text(index))).collect();
        let last = texts.pop().map(|(_, text)| text).unwrap_or_default();
        texts.retain(|(_, text)| *text != last);
        if texts.is_empty() {
            return last;
        }
        let branch = |(at, (id, text)): (usize, (&String, String))| syntax[at.min(1)].replace("{}", id) + "\n" + &text;
        format!("{}{}\n{last}{}\n", texts.into_iter().enumerate().map(branch).collect::<String>(), syntax[2], syntax[3])
    }
}
