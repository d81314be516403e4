//! The answer: packages in the order in which to install them, and what each uses.

use std::sync::Arc;

use ahash::AHashMap;
use jibyard_meta::{Dependency, Record, Relation, RelationKind};
use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use crate::{
    Configuration, Origin,
    selection::Selection,
    terms::{Id, Need, Source, Term},
    universe::{Universe, distinct},
};

/// Packages that meet a request: one of each name, with no conflict and nothing unneeded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    /// Dependencies come first. Within a cycle, build dependencies do.
    pub steps: Vec<Step>,
    /// What meets each of the request's files, then each of its relations.
    pub requested: Vec<Vec<Supplier>>,
}

impl Plan {
    /// The build tools that the system lacks, each with the step that asks for it.
    pub fn missing_tools(&self) -> impl Iterator<Item = (&Step, &Relation)> {
        let links = self.steps.iter().flat_map(|step| step.links.iter().map(move |link| (step, link)));
        let missing = links.filter(|(_, link)| link.kind == RelationKind::BuildDepends && link.suppliers.is_empty());
        missing.map(|(step, link)| (step, &link.relation))
    }
}

/// One package of a plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The package.
    pub record: Arc<Record>,
    /// Where it comes from. One that is installed needs no work.
    pub origin: Origin,
    /// Its relations, as far as they were followed.
    pub links: Vec<Link>,
    /// What was agreed for it or, if it is installed, what it was built with.
    pub configuration: Configuration,
    pub(crate) id: Id,
}

/// One relation of a step, and what meets it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// The key that it stands under.
    pub kind: RelationKind,
    /// The relation.
    pub relation: Relation,
    /// Empty for a recommendation or suggestion that does not fit, and for a build tool that the system lacks.
    pub suppliers: Vec<Supplier>,
    /// The item of the package's `Conditions` that it comes from, if any.
    pub conditional: Option<usize>,
}

/// Something that meets a dependency.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Supplier {
    /// This item of [`Plan::steps`].
    Step(usize),
    /// The system, which has the dependency at this place.
    System(Dependency, String),
}

pub(crate) fn plan(universe: &mut Universe<'_>, selection: &Selection, goals: &[Term], wishes: &[(Id, Need)]) -> Plan {
    let mut members = selection.members.clone();
    members.retain(|id| !universe.candidates[*id].is_on_system());
    let places: AHashMap<Id, usize> = members.iter().copied().zip(0..).collect();
    let suppliers = |universe: &mut Universe<'_>, term: &Term| {
        let mut found = Vec::new();
        if selection.meets(universe, term) {
            selection.suppliers(universe, term, &mut found);
        }
        let atoms = term.atoms();
        let supplier = |term: Term| match term {
            Term::Is(id) if universe.candidates[id].is_on_system() => {
                let atom = atoms.iter().find(|atom| universe.options(**atom).contains(&id))?;
                Some(Supplier::System(universe.atoms[*atom].dependency.clone(), String::new()))
            }
            Term::Is(id) => places.get(&id).copied().map(Supplier::Step),
            Term::System(atom) => {
                let atom = &universe.atoms[atom];
                Some(Supplier::System(atom.dependency.clone(), atom.on_system.clone()?))
            }
            _ => None,
        };
        found.into_iter().filter_map(supplier).collect::<Vec<_>>()
    };
    let mut links = vec![Vec::new(); members.len()];
    let needs = members.iter().flat_map(|id| universe.known_needs(*id).to_vec().into_iter().map(|need| (*id, need)));
    for (id, need) in needs.collect::<Vec<_>>().iter().chain(wishes) {
        let relation = universe.relation(*id, need).clone();
        let conditional = if let Source::Conditional(index, _) = need.source { Some(index) } else { None };
        links[places[id]].push(Link {
            kind: need.kind,
            relation,
            conditional,
            suppliers: suppliers(universe, &need.term),
        });
    }
    let mut requested: Vec<_> = goals.iter().map(|goal| suppliers(universe, goal)).collect();

    let order = install_order(&links);
    let mut new_places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(new, old)| new_places[*old] = new);
    for supplier in links.iter_mut().flatten().map(|link| &mut link.suppliers).chain(&mut requested).flatten() {
        if let Supplier::Step(place) = supplier {
            *place = new_places[*place];
        }
    }
    let step = |place: usize| {
        let candidate = &universe.candidates[members[place]];
        Step {
            id: members[place],
            configuration: Configuration::default(),
            record: candidate.record.clone(),
            origin: candidate.origin,
            links: std::mem::take(&mut links[place]),
        }
    };
    Plan { steps: order.into_iter().map(step).collect(), requested }
}

fn install_order(links: &[Vec<Link>]) -> Vec<usize> {
    let all: Vec<_> = (0..links.len()).collect();
    let cycles = components(links, &all, &[RelationKind::Depends, RelationKind::BuildDepends]);
    cycles.iter().flat_map(|cycle| components(links, cycle, &[RelationKind::BuildDepends])).flatten().collect()
}

/// The cycles and single steps among `places`, each after those that it links to by one of `kinds`.
fn components(links: &[Vec<Link>], places: &[usize], kinds: &[RelationKind]) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<usize, ()>::new();
    let nodes: AHashMap<_, _> = places.iter().map(|place| (*place, graph.add_node(*place))).collect();
    for place in places {
        for supplier in links[*place].iter().filter(|link| kinds.contains(&link.kind)).flat_map(|link| &link.suppliers)
        {
            if let Supplier::Step(other) = supplier
                && let Some(other) = nodes.get(other)
            {
                graph.add_edge(nodes[place], *other, ());
            }
        }
    }
    kosaraju_scc(&graph).into_iter().map(|nodes| distinct(nodes.into_iter().map(|node| graph[node]))).collect()
}
