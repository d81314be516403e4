//! `jib why`: the shortest chain from each request to a package.

use std::collections::{HashMap, VecDeque};

use jibyard_installer::Installed;
use jibyard_meta::native::Spec;
use jibyard_meta::{Dependency, Record, Relation, RelationKind};
use jibyard_resolver::{Plan, Supplier, meets};
use serde_json::json;

use crate::{
    failure::{Failure, Outcome},
    options::plan::PlanArgs,
    ui::{Out, labels::label},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The package in question
    #[arg(value_name = "NAME")]
    subject: Spec,
    /// The request whose plan holds it [default: what was asked for in --prefix]
    #[arg(value_name = "SPEC")]
    specs: Vec<String>,
    #[command(flatten)]
    plan: PlanArgs,
    /// Print a line of JSON for each chain
    #[arg(long)]
    json: bool,
}

/// A package, and its relations with the place of a package that meets each.
struct Node<'a> {
    record: &'a Record,
    edges: Vec<(RelationKind, &'a Relation, usize)>,
}

pub(crate) fn run(args: Args) -> Outcome {
    if args.specs.is_empty() {
        return why_installed(&args);
    }
    let plan = args.plan.plan(&args.specs)?;
    let roots: Vec<_> = plan.requested.iter().flatten().filter_map(step_of).collect();
    tell(&args, &nodes_of(&plan), &roots, &format!("the plan for `{}`", args.specs.join("`, `")))
}

fn why_installed(args: &Args) -> Outcome {
    if args.plan.prefix.paths().is_empty() {
        return Err(Failure::error(format_args!(
            "say where to look for `{0}`\nhint: `jib why {0} SPEC` looks in the plan for SPEC, and `--prefix` among what is installed",
            args.subject
        )));
    }
    let prefixes = args.plan.prefix.open()?;
    let installed = prefixes.installed();
    let places: HashMap<_, _> = installed.iter().map(Installed::key).zip(0..).collect();
    let mut nodes = Vec::new();
    for package in installed {
        let kinds = [RelationKind::Depends, RelationKind::Recommends, RelationKind::Suggests];
        let edge = |to: &usize| {
            let mut all =
                kinds.iter().flat_map(|kind| package.metadata().relations(*kind).iter().map(|one| (*kind, one, *to)));
            all.find(|(_, relation, _)| relation.dependencies().any(|one| meets(installed[*to].metadata(), one)))
        };
        nodes.push(Node {
            record: &package.record,
            edges: package.uses.iter().filter_map(|key| edge(places.get(key)?)).collect(),
        });
    }
    let roots: Vec<_> = (0..installed.len()).filter(|index| installed[*index].is_requested).collect();
    tell(args, &nodes, &roots, "the prefix")
}

fn step_of(supplier: &Supplier) -> Option<usize> {
    if let Supplier::Step(index) = supplier { Some(*index) } else { None }
}

fn nodes_of(plan: &Plan) -> Vec<Node<'_>> {
    let nodes = plan.steps.iter().map(|step| {
        let edges = step
            .links
            .iter()
            .flat_map(|link| link.suppliers.iter().filter_map(step_of).map(|to| (link.kind, &link.relation, to)));
        Node { record: &step.record, edges: edges.collect() }
    });
    nodes.collect()
}

/// The edges from `root` to the nearest node that meets `subject`, each with the node that it starts at.
fn chain(nodes: &[Node<'_>], root: usize, subject: &Dependency) -> Option<Vec<(usize, usize)>> {
    let (mut reached_by, mut open) = (HashMap::from([(root, None)]), VecDeque::from([root]));
    while let Some(node) = open.pop_front() {
        if meets(&nodes[node].record.metadata, subject) {
            let mut chain: Vec<_> = std::iter::successors(reached_by[&node], |(from, _)| reached_by[from]).collect();
            chain.reverse();
            return Some(chain);
        }
        for (edge, (_, _, to)) in nodes[node].edges.iter().enumerate() {
            reached_by.entry(*to).or_insert_with(|| {
                open.push_back(*to);
                Some((node, edge))
            });
        }
    }
    None
}

fn tell(args: &Args, nodes: &[Node<'_>], roots: &[usize], whole: &str) -> Outcome {
    let subject = args.subject.among(|name| nodes.iter().any(|node| node.record.metadata.name() == name));
    let chains: Vec<_> = roots.iter().filter_map(|root| Some((*root, chain(nodes, *root, &subject)?))).collect();
    if chains.is_empty() {
        let is_there = nodes.iter().any(|node| meets(&node.record.metadata, &subject));
        return Err(Failure::no(match is_there {
            true => format!("nothing needs `{}` any more\nhint: `jib uninstall --autoremove` removes it", args.subject),
            false => format!("`{}` is not in {whole}", args.subject),
        }));
    }
    let (mut out, identity) = (Out::new(), |node: usize| nodes[node].record.metadata.identity().to_string());
    for (root, chain) in chains {
        let edges = chain.iter().map(|(from, edge)| nodes[*from].edges[*edge]);
        if args.json {
            let edges = edges
                .map(|(kind, relation, to)| json!({"Kind": kind.key(), "Relation": relation, "Package": identity(to)}));
            out.json(&json!({"Package": identity(root), "Chain": edges.collect::<Vec<_>>()}))?;
            continue;
        }
        out.line(format_args!("{} was asked for", label(nodes[root].record)))?;
        for ((from, _), (kind, relation, to)) in chain.iter().zip(edges) {
            let verb = match kind {
                RelationKind::Depends => "needs".into(),
                RelationKind::BuildDepends => "is built with".into(),
                kind => kind.key().to_lowercase(),
            };
            let relation = nodes[*from].record.metadata.shown_relation(relation);
            out.line(format_args!("  {} {verb} {relation}: {}", label(nodes[*from].record), label(nodes[to].record)))?;
        }
    }
    out.finish()
}
