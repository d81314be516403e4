//! Walks the graph from the top.
//!
//! A located package can need others by name, and one from an archive can have locations. So the walk and the resolver
//! take turns, until a walk raises the question that the last plan answered.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    path::PathBuf,
    sync::Arc,
};

use jibyard_meta::{Dependency, Metadata, PackageName, Relation, RelationKind};
use jibyard_resolver::{Configuration, Origin, Plan, Step, Supplier};

use super::{
    conflicts,
    error::{Result, WorkspaceError, invalid},
    locate::{Finder, Found, Id, Target, check_redirect, redirection},
    names::{LOCATED, Question, answer},
    package::{Package, parse},
    pak::{self, Reading},
    parameters::{Given, Values, expand, validate},
};
use crate::{
    lock::Pin,
    pakfile::{Instance, Object},
};

const MAX_NODES: usize = 5000;
const MAX_DEPTH: usize = 200;

/// The variants that the top needs, each after its own needs, and so the top last.
#[derive(Default)]
pub(super) struct Graph {
    pub(super) variants: Vec<Variant>,
    /// The package that each label was first given to.
    pub(super) labels: BTreeMap<PackageName, Found>,
    /// Who names each located package, and how.
    pub(super) wants: BTreeSet<(Id, Id, String)>,
    /// Without what only swaps need.
    pub(super) pins: BTreeMap<String, Pin>,
    pub(super) plan: Plan,
    /// Each variant as scripts see it. It is empty if there is none to look.
    pub(super) objects: Vec<Object>,
}

/// One package with one set of parameters.
pub(super) struct Variant {
    pub(super) package: Id,
    pub(super) values: Values,
    pub(super) edges: Vec<Edge>,
    pub(super) configuration: Configuration,
    /// What it needs of the system, and where that is.
    pub(super) system: Vec<(Dependency, String)>,
    /// Whether it is a swap, or was reached through one.
    pub(super) is_swapped: bool,
    /// What its pakfile states, if it has one or is plain.
    pub(super) instance: Option<Arc<Instance>>,
}

impl Variant {
    /// `None` if it has no pakfile.
    pub(super) fn object(&self) -> Option<&Object> {
        self.instance.as_ref()?.object.as_ref()
    }
}

/// What tells variants apart: the package, its parameters, and the URI of its instance.
type Key = (Id, Values, Option<String>);

pub(super) struct Edge {
    pub(super) label: String,
    pub(super) variant: usize,
    pub(super) subfolder: Option<PathBuf>,
}

pub(super) fn visit(finder: &mut Finder<'_>) -> Result<Graph> {
    let (mut asked, mut plan, mut labels) = (None::<Question>, Plan::default(), BTreeMap::new());
    for _ in 0..MAX_DEPTH {
        let mut walk = Walk {
            steps: plan.steps.iter().map(|step| (step.record.metadata.name().clone(), step)).collect(),
            question: Question { unlocated: asked.clone().unwrap_or_default().unlocated, ..Question::default() },
            answered: (&asked.clone().unwrap_or_default(), &plan),
            earlier_labels: &labels,
            finder,
            graph: Graph::default(),
            unmet: BTreeSet::new(),
            undecided: BTreeSet::new(),
            done: HashMap::new(),
            path: Vec::new(),
        };
        let top = walk.finder.top;
        let values = walk.values(0, top.instance.as_deref(), &top.given, top.is_lenient)?;
        walk.variant(0, values, top.instance.clone())?;
        let (graph, question) = walk.finish();
        conflicts::check(&finder.packages, &graph)?;
        if asked.as_ref() == Some(&question) && labels.keys().eq(graph.labels.keys()) {
            let mut graph = Graph { plan, ..graph };
            pak::finish_visit(finder, &mut graph)?;
            return Ok(graph);
        }
        plan = answer(finder, &question)?;
        (asked, labels) = (Some(question), graph.labels);
    }
    Err(invalid("the choice of packages does not settle: their `Locations` keep changing which versions fit"))
}

struct Walk<'w, 'a> {
    finder: &'w mut Finder<'a>,
    /// The last question, and its plan.
    answered: (&'w Question, &'w Plan),
    steps: HashMap<PackageName, &'w Step>,
    earlier_labels: &'w BTreeMap<PackageName, Found>,
    question: Question,
    graph: Graph,
    /// Names that the plan left to locations which the walk has not met.
    unmet: BTreeSet<PackageName>,
    /// Labels whose locations are not followed, since no plan has found their `when` true.
    undecided: BTreeSet<PackageName>,
    done: HashMap<Key, usize>,
    path: Vec<Key>,
}

impl Walk<'_, '_> {
    fn finish(mut self) -> (Graph, Question) {
        let packages = &self.finder.packages;
        let ids: BTreeSet<_> = self.graph.variants.iter().map(|variant| variant.package).collect();
        let is_file = |id: &Id| (*id == 0 || packages[*id].record.is_none()) && packages[*id].metadata().is_some();
        self.question.files = ids.into_iter().filter(is_file).collect();
        self.question.labels = self.graph.labels.keys().cloned().collect();
        self.question.unlocated.extend(self.unmet.into_iter().filter(|name| !self.graph.labels.contains_key(name)));
        self.question.labels.extend(self.undecided.difference(&self.question.unlocated).cloned());
        (self.graph, self.question)
    }

    fn values(&self, id: Id, instance: Option<&Instance>, given: &Given, is_lenient: bool) -> Result<Values> {
        if let Some(instance) = instance {
            return Ok(instance.params.clone());
        }
        let package = &self.finder.packages[id];
        validate(&package.name, &package.layout.parameters, given, is_lenient)
    }

    /// Gives its place in the graph.
    fn variant(&mut self, id: Id, values: Values, instance: Option<Arc<Instance>>) -> Result<usize> {
        let key = (id, values.clone(), instance.as_ref().map(|instance| instance.uri.clone()));
        if let Some(done) = self.done.get(&key) {
            return Ok(*done);
        }
        let packages = &self.finder.packages;
        if let Some(start) = self.path.iter().position(|open| *open == key) {
            let cycle = self.path[start..].iter().chain([&key]).map(|(id, ..)| packages[*id].name.clone());
            return Err(WorkspaceError::Cycle(cycle.collect()));
        }
        let package = packages[id].clone();
        if self.path.len() >= MAX_DEPTH || self.done.len() + self.path.len() >= MAX_NODES {
            return Err(invalid(format_args!(
                "at `{}`, the graph passes its limit of {MAX_NODES} packages and variants, or of {MAX_DEPTH} levels",
                package.label()
            )));
        }
        self.path.push(key.clone());
        let is_swapped = self.path.iter().any(|(id, ..)| packages[*id].is_swap);
        let (edges, system, configuration) = Default::default();
        let mut variant = Variant { package: id, values, edges, configuration, system, is_swapped, instance };
        let step = package.metadata().and_then(|metadata| self.steps.get(metadata.name()).copied());
        let step = step.filter(|step| Some(&step.record.metadata) == package.metadata());
        match variant.instance.clone() {
            Some(instance) => self.add_deps(&mut variant, &package, &instance)?,
            None => self.add_locations(&mut variant, &package, step)?,
        }
        if let Some(step) = step {
            variant.configuration.clone_from(&step.configuration);
            for supplier in step.links.iter().flat_map(|link| &link.suppliers) {
                self.supplied(&mut variant, supplier)?;
            }
        }
        self.path.pop();
        self.done.insert(key, self.graph.variants.len());
        self.graph.variants.push(variant);
        Ok(self.graph.variants.len() - 1)
    }

    fn add_deps(&mut self, variant: &mut Variant, package: &Package, instance: &Instance) -> Result {
        let origin = self.finder.top.origin.as_ref().filter(|_| variant.package == 0);
        let in_depot = origin.and_then(pak::in_depot);
        for (label, written) in &instance.deps {
            let within = |it: WorkspaceError| it.within(format_args!("`{}`: deps.{label}", instance.uri));
            let location = pak::parse(written, in_depot.as_ref().unwrap_or(&package.resolved)).map_err(within)?;
            let target = self.finder.locate(variant.package, label, location, Reading::ByPakfile).map_err(within)?;
            self.need(variant, label, target)?;
        }
        Ok(())
    }

    /// `step` is the package in the last plan.
    fn add_locations(&mut self, variant: &mut Variant, package: &Package, step: Option<&Step>) -> Result {
        for (label, written) in &package.layout.locations {
            let name = label.parse::<PackageName>().ok();
            let conditional = name.filter(|name| package.metadata().is_some_and(|it| is_conditional(it, name)));
            if let Some(name) = conditional.filter(|name| !step.is_some_and(|step| is_linked(step, name))) {
                self.undecided.insert(name);
                continue;
            }
            let within = |it: WorkspaceError| it.within(format_args!("`{}`: Locations: {label}", package.label()));
            let written = expand(written, &package.layout.parameters, &variant.values).map_err(within)?;
            let location = parse(&written).map_err(within)?;
            let target = self.finder.locate(variant.package, label, location, Reading::Usual).map_err(within)?;
            self.need(variant, label, target)?;
        }
        Ok(())
    }

    /// Adds what the resolver chose, unless the package's own locations have supplied it.
    fn supplied(&mut self, variant: &mut Variant, supplier: &Supplier) -> Result {
        let name = match supplier {
            Supplier::Step(step) => self.answered.1.steps[*step].record.metadata.name(),
            Supplier::System(dependency, place) if place == LOCATED => &dependency.name,
            Supplier::System(dependency, place) => {
                variant.system.push((dependency.clone(), place.clone()));
                return Ok(());
            }
        };
        let (packages, label) = (&self.finder.packages, name.as_str());
        let is_it = |edge: &Edge| {
            let target = &packages[self.graph.variants[edge.variant].package];
            edge.label.eq_ignore_ascii_case(label) || target.name.eq_ignore_ascii_case(label)
        };
        if variant.edges.iter().any(is_it) || packages[variant.package].name.eq_ignore_ascii_case(label) {
            return Ok(());
        }
        let target = match (self.finder.swap(label, &Given::new())?, supplier) {
            (Some(swap), _) => Some(swap),
            (None, Supplier::Step(step)) => self.chosen(*step, Given::new())?,
            (None, _) => self.graph.labels.get(name).or(self.earlier_labels.get(name)).cloned().map(Target::Found),
        };
        match target {
            Some(target) => self.need(variant, label, target)?,
            None => drop(self.unmet.insert(name.clone())),
        }
        Ok(())
    }

    /// The package of a step of the plan or, if it redirects, where that leads.
    fn chosen(&mut self, step: usize, given: Given) -> Result<Option<Target>> {
        let step = &self.answered.1.steps[step];
        let id = match step.origin {
            Origin::File(index) => self.answered.0.files[index],
            Origin::Archive(archive) => self.finder.add(Package::of_record(archive, &step.record)?),
            Origin::Installed(_) => return Ok(None),
        };
        let package = self.finder.packages[id].clone();
        if let Some((written, passed)) = redirection(&package, &given, false)? {
            let within = |it: WorkspaceError| it.within(format_args!("`{}`: Workspace: Redirect", package.label()));
            return Ok(Some(
                match self.finder.follow(Some(id), &package.name, written, Reading::Usual).map_err(within)? {
                    Target::Found(found) => {
                        Target::Found(Found { given: [passed, found.given.clone()].concat(), ..found })
                    }
                    Target::Named(relation, given) => Target::Named(relation, [passed, given].concat()),
                },
            ));
        }
        let (shown, subfolder, pins) = Default::default();
        Ok(Some(Target::Found(Found { package: id, shown, given, is_lenient: false, subfolder, pins, instance: None })))
    }

    fn need(&mut self, variant: &mut Variant, label: &str, mut target: Target) -> Result {
        let mut seen = Vec::new();
        let found = loop {
            let (relation, given) = match target {
                Target::Found(found) => break found,
                Target::Named(relation, given) => (relation, given),
            };
            let Some(step) = self.ask(&relation) else { return Ok(()) };
            check_redirect(&mut seen, &Package::of_record(0, &self.answered.1.steps[step].record)?)?;
            let Some(next) = self.chosen(step, given)? else { return Ok(()) };
            target = next;
        };
        let by = self.finder.packages[variant.package].label();
        let values = self.values(found.package, found.instance.as_deref(), &found.given, found.is_lenient);
        let values = values.map_err(|error| error.within(format_args!("`{by}` needs `{label}`")))?;
        if !variant.is_swapped {
            self.graph.pins.extend(found.pins.iter().cloned());
        }
        if !found.shown.is_empty() {
            self.graph.wants.insert((found.package, variant.package, found.shown.clone()));
            if let Ok(name) = label.parse() {
                self.graph.labels.entry(name).or_insert_with(|| found.clone());
            }
        }
        let place = self.variant(found.package, values, found.instance)?;
        variant.edges.push(Edge { label: label.to_owned(), variant: place, subfolder: found.subfolder });
        Ok(())
    }

    /// Adds `relation` to the question, and gives the step that met it last time.
    fn ask(&mut self, relation: &Relation) -> Option<usize> {
        if !self.question.wanted.contains(relation) {
            self.question.wanted.push(relation.clone());
        }
        let (asked, plan) = self.answered;
        let place = asked.files.len() + asked.wanted.iter().position(|it| it == relation)?;
        match plan.requested.get(place)?.first()? {
            Supplier::Step(step) => Some(*step),
            Supplier::System(..) => None,
        }
    }
}

/// Whether `package` depends on `name`, and only ever under a `when`.
fn is_conditional(package: &Metadata, name: &PackageName) -> bool {
    let conditionals = package.conditionals();
    let mut has_when = Vec::new();
    for kind in [RelationKind::Depends, RelationKind::BuildDepends] {
        for (relation, claim) in package.relations(kind).iter().zip(package.claims(kind, &conditionals)) {
            match claim {
                Some(index) => {
                    let naming = conditionals[index].alternatives.iter().filter(|it| mentions(&it.on, name));
                    has_when.extend(naming.map(|alternative| alternative.when.is_some()));
                }
                None => has_when.extend(mentions(relation, name).then_some(false)),
            }
        }
    }
    !has_when.is_empty() && !has_when.contains(&false)
}

/// Whether a dependency of `step` on `name` counts, with its conditions applied.
fn is_linked(step: &Step, name: &PackageName) -> bool {
    step.links.iter().any(|link| mentions(&link.relation, name))
}

fn mentions(relation: &Relation, name: &PackageName) -> bool {
    relation.dependencies().any(|dependency| dependency.name == *name)
}
