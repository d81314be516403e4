//! What a finished `get` leaves: the packages of a workspace, where they are, and how each is built.
//!
//! A *node* is one package with one set of parameters, so the variants of a package are several nodes with one folder.
//! Every path is relative to the workspace.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{FormatError, Metadata, read_versioned};
use jibyard_resolver::Configuration;
use serde::{Deserialize, Serialize};

use crate::{
    Surroundings, build_command,
    kinds::{KindError, Kinds, Variables},
};

const FORMAT: u64 = 1;

/// The nodes of a workspace: each after all that it needs, and so the top last.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tree {
    pub(crate) nodes: Vec<Node>,
}

/// One package with one set of parameters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Node {
    /// Short, unique in any letter case, and made of ASCII letters, digits and `_+-.`: `mode-debug`.
    pub id: String,
    /// The package's name.
    pub name: String,
    /// Its version; empty for plain files.
    pub version: String,
    /// The version as its ecosystem spells it.
    pub(crate) upstream_version: String,
    /// Where its files are, and its commands run. It is `.` for the workspace itself.
    pub folder: PathBuf,
    /// The result folder that the package states, if it does. See [`Node::result_folder`].
    pub(crate) result: Option<PathBuf>,
    /// Its parameters, defaults included.
    pub(crate) parameters: BTreeMap<String, String>,
    /// Its direct dependencies.
    pub(crate) needs: Vec<Need>,
    /// The script that builds it.
    pub build: Option<String>,
    /// The arguments of its own `Build`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) options: Vec<String>,
    /// The script that undoes a build.
    pub(crate) clean: Option<String>,
    /// Which of `build` and `clean` are its own, and not its kind's.
    pub(crate) stated: Vec<String>,
    /// The CMake files that its dependents load.
    pub(crate) exports: Vec<PathBuf>,
    /// Each file of custom glue, and the text of its template.
    pub(crate) templates: Vec<(PathBuf, String)>,
    /// Each file of glue whose text is known already. Only the `get` that writes them needs them.
    #[serde(skip)]
    pub(crate) glue: Vec<(PathBuf, String)>,
    /// Whether its build makes the result, which may be a file, with nothing prepared for it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) makes_result: bool,
    /// Whether its folder is only read: it gets no glue, and no action runs there.
    pub(crate) read_only: bool,
    /// The other names that it goes by.
    pub(crate) provides: Vec<String>,
    /// Its languages, which choose the search paths that it goes into.
    pub(crate) languages: Vec<String>,
    /// More variables for its commands.
    pub(crate) environment: BTreeMap<String, String>,
}

/// One dependency of a node.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Need {
    /// What the dependent calls it. It names the variable and the target.
    pub(crate) label: String,
    /// The [`Node::id`] of the dependency.
    pub(crate) node: String,
    /// The part of its result that is meant, if not all.
    #[serde(default)]
    pub(crate) subfolder: Option<PathBuf>,
}

/// A stored tree that cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TreeError {
    /// The disk failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The content makes no sense.
    #[error("{} is damaged: {cause}\nhint: `jib get` writes it anew", path.display())]
    Damaged { path: PathBuf, cause: String },
    /// A later version wrote it.
    #[error("{} has format {found}, and this jib reads up to {FORMAT}\nhint: upgrade jib", path.display())]
    Newer { path: PathBuf, found: u64 },
}

impl Node {
    /// A node with no needs and no build. `package` is `None` for plain files.
    pub(crate) fn new(id: &str, folder: &Path, package: Option<&Metadata>) -> Self {
        let mut node = Self { id: id.into(), name: id.into(), folder: folder.into(), ..Self::default() };
        if let Some(package) = package {
            (node.name, node.version) = (package.name().to_string(), package.version().to_string());
            node.upstream_version = package.upstream_version().into();
            node.provides = package.provides().map(|(name, _)| name.to_string()).collect();
            node.languages = package.values("Language").into_iter().map(str::to_owned).collect();
        }
        node
    }

    /// Sets `build` as `jib install` would choose it, and `clean` if that is unset. The kind is that of `content`,
    /// where the package's files are now. Set the parameters first, since a kind's actions can read them.
    pub(crate) fn choose_scripts(
        &mut self,
        package: Option<&Metadata>,
        content: &Path,
        kinds: &Kinds,
    ) -> Result<(), KindError> {
        let own = self.kind_variables(Path::new("."));
        let stated = [("build", package.and_then(build_command).is_some()), ("clean", self.clean.is_some())];
        self.stated = stated.into_iter().filter(|(_, is_stated)| *is_stated).map(|(name, _)| name.into()).collect();
        if package.and_then(build_command).is_some() {
            self.options = kinds.options(&self.name);
        }
        self.build = match (package.and_then(build_command), package) {
            (Some(script), _) => Some(script.to_owned()),
            (None, Some(package)) => kinds.installation_with(content, package, &own)?.map(|action| action.script),
            (None, None) => kinds.first_action(content, &own, &["install", "build"])?.map(|action| action.script),
        }
        .filter(|script| !script.trim().is_empty());
        if self.clean.is_none() && self.build.is_some() {
            self.clean = kinds.first_action(content, &own, &["clean"])?.map(|action| action.script);
        }
        Ok(())
    }

    /// Gives its commands the variables of its configuration.
    pub(crate) fn configure(&mut self, package: &Metadata, configuration: &Configuration) {
        let mut around = Surroundings::default();
        around.add_configuration(package, configuration);
        self.environment
            .extend(around.variables().into_iter().map(|(name, value)| (name, value.display().to_string())));
    }

    /// Where its dependents find it: the folder that it states, else one of ours if it is built, else its own.
    pub fn result_folder(&self) -> PathBuf {
        match (&self.result, &self.build) {
            (Some(stated), _) => stated.clone(),
            (None, Some(_)) => Path::new(".jib/out").join(&self.id),
            (None, None) => self.folder.clone(),
        }
    }

    pub(crate) fn kind_variables(&self, location: &Path) -> Variables {
        let own = [
            ("PKG", self.name.clone()),
            ("VERSION", self.upstream_version.clone()),
            ("LOCATION", location.display().to_string()),
        ];
        self.parameters.clone().into_iter().chain(own.map(|(name, value)| (name.to_owned(), value))).collect()
    }
}

impl Tree {
    /// Where a workspace keeps its tree.
    pub(crate) const FILE: &str = ".jib/tree.json";

    /// A tree of `nodes`, each of which must come after all that it needs.
    pub(crate) fn new(nodes: Vec<Node>) -> Self {
        Self { nodes }
    }

    /// The nodes, each after all that it needs.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The tree of `workspace`, if it has one.
    pub(crate) fn load(workspace: &Path) -> Result<Option<Self>, TreeError> {
        let path = workspace.join(Self::FILE);
        let bytes = match fs_err::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            read => read?,
        };
        let damaged = |cause| TreeError::Damaged { path: path.clone(), cause };
        let tree: Self = read_versioned(&bytes, FORMAT).map_err(|error| match error {
            FormatError::Newer { found, .. } => TreeError::Newer { path: path.clone(), found },
            FormatError::Damaged(cause) => damaged(cause),
        })?;
        tree.edges().map_err(damaged)?;
        Ok(Some(tree))
    }

    /// The content of [`Tree::FILE`].
    pub(crate) fn to_bytes(&self) -> io::Result<Vec<u8>> {
        let nodes = serde_json::to_value(&self.nodes)?;
        Ok(format!("{:#}\n", serde_json::json!({"format": FORMAT, "nodes": nodes})).into_bytes())
    }

    /// For each node, the index of each of its needs. Fails if the nodes break the rules for ids or order.
    pub(crate) fn edges(&self) -> Result<Vec<Vec<usize>>, String> {
        let (mut earlier, mut folded, mut edges) = (HashMap::new(), BTreeSet::new(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let id = node.id.as_str();
            let fits = |c: char| c.is_ascii_alphanumeric() || "_+-.".contains(c);
            if id.is_empty() || id.starts_with(['.', '-']) || !id.chars().all(fits) {
                return Err(format!("`{id}` cannot be the short name of a package"));
            }
            if !folded.insert(id.to_ascii_lowercase()) {
                return Err(format!("two packages have the short name `{id}`"));
            }
            let find = |need: &Need| {
                let found = earlier.get(need.node.as_str()).copied();
                found.ok_or_else(|| format!("`{id}` needs `{}`, which does not come before it", need.node))
            };
            edges.push(node.needs.iter().map(find).collect::<Result<_, _>>()?);
            earlier.insert(id, index);
        }
        Ok(edges)
    }
}
