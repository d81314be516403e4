//! `jib deps`: what a package needs, or what needs it.

mod reverse;

use std::collections::HashSet;

use jibyard_meta::{Relation, RelationKind};
use jibyard_resolver::{Link, Origin, Plan, Step, Supplier};
use serde_json::json;

use crate::{
    failure::Outcome,
    options::plan::PlanArgs,
    ui::{
        Out,
        labels::label,
        tree::{self, Branch},
    },
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Names, each with a constraint if need be
    #[arg(value_name = "SPEC", required = true)]
    specs: Vec<String>,
    #[command(flatten)]
    plan: PlanArgs,
    /// List the packages that depend on it: those of the archives or, with --prefix, the installed ones
    #[arg(long)]
    reverse: bool,
    /// With --reverse, also list what depends on those packages, and so on
    #[arg(long, requires = "reverse")]
    transitive: bool,
    /// Print a graph for Graphviz
    #[arg(long, conflicts_with_all = ["json", "reverse"])]
    dot: bool,
    /// Print a line of JSON for each package: its relations and what meets each or, with --reverse, its record
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    if args.reverse {
        return reverse::run(&args);
    }
    let (plan, mut out) = (args.plan.plan(&args.specs)?, Out::new());
    match (args.dot, args.json) {
        (true, _) => dot(&plan, &mut out)?,
        (_, true) => json(&plan, &mut out)?,
        _ => draw(&plan, &mut out)?,
    }
    out.finish()
}

/// `user` is the package that needs the supplier, if it was not asked for.
fn supplier_label(plan: &Plan, user: Option<&Step>, supplier: &Supplier) -> String {
    match supplier {
        Supplier::Step(index) => label(&plan.steps[*index].record),
        Supplier::System(dependency, _) => match user {
            Some(step) => step.record.metadata.shown_relation(&dependency.clone().into()),
            None => dependency.shown(),
        },
    }
}

/// The clauses of the alternative that was taken, if the link has any.
fn condition(step: &Step, link: &Link) -> Option<String> {
    let index = link.conditional?;
    let conditionals = [step.record.metadata.conditionals(), step.record.metadata.constraints()].concat();
    let taken = conditionals.get(index)?.alternatives.get((*step.configuration.chosen.get(index)?)?)?;
    Some(taken.remark()).filter(|remark| !remark.is_empty())
}

fn shown(step: &Step, link: &Link) -> String {
    step.record.metadata.shown_relation(&link.relation)
}

/// What a tree says of a link, where the supplier's name does not say it all.
fn remarks(plan: &Plan, step: &Step, link: &Link, supplier: &Supplier) -> Vec<String> {
    let is_plain = match (&link.relation, supplier) {
        (Relation::One(one), Supplier::Step(index)) => {
            one.constraint.is_none() && one.name == *plan.steps[*index].record.metadata.name()
        }
        (relation, _) => matches!(relation, Relation::One(_)),
    };
    let kind = (link.kind != RelationKind::Depends).then(|| link.kind.key().to_lowercase());
    kind.into_iter().chain((!is_plain).then(|| shown(step, link))).collect()
}

fn draw(plan: &Plan, out: &mut Out) -> Outcome {
    let branch = |user: Option<&Step>, supplier: &Supplier, mut remarks: Vec<String>| {
        let node = match supplier {
            Supplier::Step(index) => Some(*index),
            Supplier::System(..) => None,
        };
        match supplier {
            Supplier::System(_, place) if place.is_empty() => remarks.push("on the system".into()),
            Supplier::System(_, place) => remarks.push(format!("on the system: {place}")),
            Supplier::Step(index) if matches!(plan.steps[*index].origin, Origin::Installed(_)) => {
                remarks.push("installed".into())
            }
            Supplier::Step(_) => {}
        }
        let remarks = if remarks.is_empty() { String::new() } else { format!("  ({})", remarks.join("; ")) };
        Branch { text: supplier_label(plan, user, supplier) + &remarks, node }
    };
    let of_link = |step: &Step, link: &Link| match link.suppliers.as_slice() {
        [] if link.kind == RelationKind::BuildDepends => {
            vec![Branch { text: format!("{}  (build-depends; not on this system)", shown(step, link)), node: None }]
        }
        [] => vec![Branch {
            text: format!("{}  ({}; does not fit)", shown(step, link), link.kind.key().to_lowercase()),
            node: None,
        }],
        suppliers => {
            let said =
                |supplier| remarks(plan, step, link, supplier).into_iter().chain(condition(step, link)).collect();
            suppliers.iter().map(|supplier| branch(Some(step), supplier, said(supplier))).collect()
        }
    };
    let roots = plan.requested.iter().flatten().map(|supplier| branch(None, supplier, Vec::new())).collect();
    tree::print(out, roots, |index| {
        plan.steps[index].links.iter().flat_map(|link| of_link(&plan.steps[index], link)).collect()
    })
}

fn dot(plan: &Plan, out: &mut Out) -> Outcome {
    let quoted = |text: String| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    out.line("digraph dependencies {\n  node [shape=box];")?;
    let mut drawn = HashSet::new();
    for step in plan.steps.iter().rev() {
        let from = quoted(label(&step.record));
        out.line(format_args!("  {from};"))?;
        for (link, supplier) in step.links.iter().flat_map(|link| link.suppliers.iter().map(move |one| (link, one))) {
            let style = match link.kind {
                RelationKind::Depends => "",
                RelationKind::BuildDepends => " [style=dashed]",
                _ => " [style=dotted]",
            };
            let edge = format!("  {from} -> {}{style};", quoted(supplier_label(plan, Some(step), supplier)));
            if drawn.insert(edge.clone()) {
                out.line(edge)?;
            }
        }
    }
    out.line("}")
}

fn json(plan: &Plan, out: &mut Out) -> Outcome {
    let supplier = |supplier: &Supplier| match supplier {
        Supplier::Step(index) => json!({"Package": plan.steps[*index].record.metadata.identity().to_string()}),
        Supplier::System(dependency, place) => json!({"System": dependency, "Path": place}),
    };
    let link = |link: &Link| {
        let suppliers: Vec<_> = link.suppliers.iter().map(supplier).collect();
        json!({"Kind": link.kind.key(), "Relation": link.relation, "Met-By": suppliers})
    };
    plan.steps.iter().try_for_each(|step| {
        let marked = |one: &Link| {
            let mut fields = link(one);
            condition(step, one).into_iter().for_each(|text| fields["Condition"] = text.into());
            fields
        };
        let links: Vec<_> = step.links.iter().map(marked).collect();
        let mut fields = json!({"Package": step.record.metadata.identity().to_string(), "Relations": links});
        if !step.configuration.values.is_empty() {
            fields["Configuration"] = json!(step.configuration.values);
        }
        out.json(&fields)
    })
}
