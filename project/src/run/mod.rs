//! Runs one command for each package of a workspace, every package after those that it needs.

mod find;
mod schedule;
mod standard;

use std::{collections::HashSet, io, path::PathBuf};

use jibyard_archive::PackError;
use jibyard_meta::MetaError;

pub use self::{
    find::Packages,
    schedule::{Ending, Event, Output, RunOptions},
};
use crate::{
    glue::{GlueError, Graph},
    kinds::{KindError, Kinds, STANDARD_ACTIONS},
    tree::{Node, TreeError},
};

/// The mode of a standard action. It runs none of the package's code, so it keeps our environment and its keys.
const DIRECT: &str = "direct";

/// Nothing could be run, or a command could not be started.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// There is nothing to run over.
    #[error("there is no workspace or package in `{}` or above it\nhint: `jib get` makes a workspace", .0.display())]
    NoPackages(PathBuf),
    /// No package has the action.
    #[error("no package here has the action `{action}`\nhint: {hint}")]
    NoAction { action: String, hint: String },
    /// The packages have no order.
    #[error("these packages need one another, so none can go first: {}", .0.join(" -> "))]
    Cycle(Vec<String>),
    /// A package of the workspace is gone.
    #[error("the folder `{}` of `{id}` is missing\nhint: `jib get` fetches it again", folder.display())]
    Missing { id: String, folder: PathBuf },
    /// A package's action lacks a value.
    #[error("`{id}`: {cause}")]
    Kind { id: String, cause: KindError },
    /// The stored tree is unusable.
    #[error(transparent)]
    Tree(#[from] TreeError),
    /// A path or a value cannot go into a script.
    #[error(transparent)]
    Glue(#[from] GlueError),
    /// A package cannot be read.
    #[error(transparent)]
    Package(#[from] PackError),
    /// Its `Workspace` is wrong.
    #[error(transparent)]
    Layout(#[from] MetaError),
    /// The disk or the system failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What is to run for one node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The package.
    pub node: &'a Node,
    /// The kind that the command comes from, if it is not the package's own.
    pub kind: Option<String>,
    /// A script for `/bin/sh`.
    pub script: String,
    /// The first argument of the node's script: `build`, `clean` or `run`. It is [`DIRECT`] if that script is not used.
    mode: &'static str,
}

/// The commands for a workspace, ready to run.
pub struct Plan<'a> {
    packages: &'a Packages,
    graph: Graph<'a>,
    /// One for each node.
    steps: Vec<Option<Step<'a>>>,
}

impl<'a> Plan<'a> {
    /// The builds that the glue would run.
    pub fn builds(packages: &'a Packages) -> Result<Self, RunError> {
        let step = |node: &'a Node| Some(Step { node, kind: None, script: node.build.clone()?, mode: "build" });
        let steps = packages.tree.nodes().iter().map(step).collect();
        Ok(Self { packages, graph: Graph::new(&packages.tree, &packages.workspace)?, steps })
    }

    /// The action `name` of each package that has it. A package's own `Build` and `Clean` come before its kind's.
    pub fn action(packages: &'a Packages, kinds: &Kinds, name: &str) -> Result<Self, RunError> {
        let mut plan = Self { steps: Vec::new(), ..Self::builds(packages)? };
        let (name, mut seen) = (name.to_lowercase(), HashSet::new());
        for (index, node) in packages.tree.nodes().iter().enumerate() {
            if !packages.folder(node).is_dir() {
                return Err(RunError::Missing { id: node.id.clone(), folder: node.folder.clone() });
            }
            let step = plan.step(index, kinds, &name).map_err(|cause| RunError::Kind { id: node.id.clone(), cause })?;
            // A kind that builds nothing, such as git, acts on the folder and not on its variants.
            let builds = |kind: &String| kinds.named(kind).is_some_and(|kind| kind.actions().contains_key("build"));
            let is_new = |step: &Step| {
                (step.mode != DIRECT && step.kind.iter().all(builds))
                    || seen.insert((&node.folder, step.script.clone()))
            };
            plan.steps.push(step.filter(is_new));
        }
        if plan.steps().next().is_none() {
            let folders: Vec<_> = packages.tree.nodes().iter().map(|node| packages.folder(node)).collect();
            let matching = folders.iter().flat_map(|folder| kinds.matching(folder));
            let mut known: Vec<_> = matching.flat_map(|kind| kind.actions().keys().cloned()).collect();
            known.retain(|action| action != crate::kinds::SHELL_ACTION);
            for node in packages.tree.nodes() {
                let own = [("build", &node.build), ("clean", &node.clean)];
                known.extend(own.into_iter().filter(|(_, script)| script.is_some()).map(|(name, _)| name.to_owned()));
            }
            if packages.tree.nodes().iter().any(|node| !node.version.is_empty()) && !known.is_empty() {
                known.extend(STANDARD_ACTIONS.map(str::to_owned));
            }
            known.sort();
            known.dedup();
            let hint = match known.is_empty() {
                true => "actions come from a package's kind, and none matches here; `jib kinds` lists them".to_owned(),
                false => format!("the actions here are {}", known.join(", ")),
            };
            return Err(RunError::NoAction { action: name, hint });
        }
        Ok(plan)
    }

    fn step(&self, index: usize, kinds: &Kinds, name: &str) -> Result<Option<Step<'a>>, KindError> {
        let node = &self.graph.nodes[index];
        let (mode, chosen) = match name {
            "build" | "buildlocal" => ("build", node.build.as_ref()),
            "clean" | "realclean" => ("clean", node.clean.as_ref()),
            _ => ("run", None),
        };
        let own = chosen.filter(|_| node.stated.iter().any(|stated| stated == mode));
        if let Some(script) = own.filter(|_| name != "realclean") {
            let options: Vec<_> = kinds.options(&node.name).iter().map(|word| crate::shell_word(word)).collect();
            let arguments = if options.is_empty() { String::new() } else { format!("set -- {}; ", options.join(" ")) };
            return Ok(Some(Step { node, kind: None, script: arguments + script, mode }));
        }
        if node.read_only && chosen.is_none() {
            return Ok(None);
        }
        let folder = self.packages.folder(node);
        let mut variables = node.kind_variables(&folder);
        let is_standard = standard::supplies(kinds, &folder, name);
        if is_standard {
            // Plain files are no package, so they can be neither shipped nor a target.
            if node.version.is_empty() && kinds.matching(&folder).next().is_none() {
                return Ok(None);
            }
            variables = standard::variables(node, self.graph.nodes, &folder);
        }
        variables.insert("JIB_START".into(), std::env::current_dir()?.display().to_string());
        let Some(action) = kinds.first_action(&folder, &variables, &[name])? else {
            return Ok(own.map(|script| Step { node, kind: None, script: script.clone(), mode }));
        };
        let mode = if is_standard { DIRECT } else { mode };
        let mut step = Step { node, kind: Some(action.kind), script: action.script, mode };
        if let Some(clean) = own {
            step.script = format!("({clean}\n)\n({}\n)", step.script);
        }
        if mode == "build" {
            let installs = |kind: &str| kinds.named(kind).is_some_and(|kind| kind.actions().contains_key("install"));
            if node.build.is_none() {
                step.mode = "run";
            } else if step.kind.as_deref().is_some_and(installs) {
                // Its `build` leaves the result folder empty, and dependents look there.
                match kinds.first_action(&folder, &variables, &["install"])?.filter(|_| self.graph.is_needed(index)) {
                    Some(install) => step.script = format!("({}\n) && ({}\n)", step.script, install.script),
                    None => step.mode = "run",
                }
            }
        }
        Ok(Some(step))
    }

    /// The steps, in an order in which they could run one by one.
    pub fn steps(&self) -> impl Iterator<Item = &Step<'a>> {
        self.steps.iter().flatten()
    }
}
