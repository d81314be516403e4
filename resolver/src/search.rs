//! The complete search, by `resolvo`.
//!
//! Each candidate is a solvable with two version sets: itself, and the other versions of its name. A need is a union
//! of the first kind, in our order of preference, and a clash is a constraint of the second. An "and" inside an "or"
//! becomes a helper solvable, which never appears in what this module returns.

use std::fmt::Display;

use ahash::{AHashMap, AHashSet};
use petgraph::visit::EdgeRef;
use resolvo::{
    Candidates, Condition, ConditionId, Dependencies, DependencyProvider, Interner, KnownDependencies, NameId, Problem,
    Requirement, SolvableId, Solver, SolverCache, StringId, UnsolvableOrCancelled, VersionSetId, VersionSetUnionId,
    conflict::{ConflictCause, ConflictEdge, ConflictNode},
};

use crate::{
    explain::Core,
    selection::Selection,
    terms::{AtomId, Id, Term},
    universe::{Universe, distinct},
};

/// The solvable that its name does not list, so that a need with no option can be stated.
const NOTHING: u32 = 0;

/// Finds members of `closure` that meet `goals` together with `selection`. Those in `exact_only` meet only an exact pin.
pub(crate) fn search(
    universe: &mut Universe<'_>,
    selection: &Selection,
    goals: &[Term],
    closure: &[Id],
    exact_only: &AHashSet<Id>,
) -> Result<Vec<Id>, Core> {
    let (solvables, unions) = (AHashMap::new(), AHashMap::new());
    let mut encoder = Encoder { universe, selection, exact_only, solvables, unions, formula: Formula::default() };
    encoder.add_candidates(closure);
    encoder.demand_pins(closure, goals);
    let roots: Vec<_> = goals.iter().map(|goal| encoder.requirement(goal)).collect();
    let mut solver = Solver::new(encoder.formula);
    let outcome =
        solver.solve(Problem::new().requirements(roots.iter().flatten().map(|root| (*root).into()).collect()));
    let formula = solver.provider();
    let conflict = match outcome {
        Ok(chosen) => {
            return Ok(chosen.into_iter().filter_map(|solvable| formula.solvable(solvable).candidate).collect());
        }
        Err(UnsolvableOrCancelled::Unsolvable(conflict)) => conflict.graph(&solver).graph,
        Err(UnsolvableOrCancelled::Cancelled(_)) => return Err(Core::default()),
    };
    let solvable = |node| match conflict[node] {
        ConflictNode::Solvable(solvable) => Some(formula.solvable(solvable)),
        _ => None,
    };
    let mut core = Core::default();
    for edge in conflict.edge_references() {
        let (source, target) = (solvable(edge.source()), solvable(edge.target()));
        let ends = source.and_then(|one| one.candidate).zip(target.and_then(|one| one.candidate));
        match edge.weight() {
            ConflictEdge::Requires(requirement) => {
                let listed = source.map_or(&roots, |source| &source.needs);
                let index = listed.iter().position(|need| *need == Some(*requirement));
                match source {
                    Some(source) => core.needs.extend(source.candidate.zip(index)),
                    None => core.goals.extend(index),
                }
            }
            ConflictEdge::Conflict(ConflictCause::Constrains(_) | ConflictCause::ForbidMultipleInstances) => {
                core.clashes.extend(ends.map(|(a, b)| (a.min(b), a.max(b))));
            }
            ConflictEdge::Conflict(_) => {}
        }
    }
    Err(core)
}

#[derive(Default)]
struct Solvable {
    candidate: Option<Id>,
    name: u32,
    /// One for each need, and then any for a pin; `None` where it is met already.
    needs: Vec<Option<Requirement>>,
    clashes: Vec<u32>,
}

struct Formula {
    solvables: Vec<Solvable>,
    names: Vec<Vec<SolvableId>>,
    unions: Vec<Vec<u32>>,
}

impl Default for Formula {
    fn default() -> Self {
        Self { solvables: vec![Solvable::default()], names: vec![Vec::new()], unions: Vec::new() }
    }
}

impl Formula {
    fn solvable(&self, solvable: SolvableId) -> &Solvable {
        &self.solvables[solvable.into_raw() as usize]
    }

    fn new_name(&mut self) -> u32 {
        self.names.push(Vec::new());
        self.names.len() as u32 - 1
    }

    fn add(&mut self, solvable: Solvable) -> u32 {
        let id = self.solvables.len() as u32;
        self.names[solvable.name as usize].push(SolvableId::from_raw(id));
        self.solvables.push(solvable);
        id
    }
}

struct Encoder<'a, 'u> {
    universe: &'a mut Universe<'u>,
    selection: &'a Selection,
    exact_only: &'a AHashSet<Id>,
    solvables: AHashMap<Id, u32>,
    unions: AHashMap<AtomId, Requirement>,
    formula: Formula,
}

impl Encoder<'_, '_> {
    fn add_candidates(&mut self, closure: &[Id]) {
        let admitted: Vec<_> = closure.iter().copied().filter(|id| self.selection.admits(self.universe, *id)).collect();
        let mut names = AHashMap::new();
        for &id in &admitted {
            let name = *names.entry(self.universe.candidates[id].name).or_insert_with(|| self.formula.new_name());
            self.solvables.insert(id, self.formula.add(Solvable { candidate: Some(id), name, ..Solvable::default() }));
        }
        for id in admitted {
            let needs = self.universe.known_needs(id).iter().map(|need| self.requirement(&need.term)).collect();
            let clashes = distinct(self.universe.clashes(id, |other| self.solvables.contains_key(&other)));
            let solvable = &mut self.formula.solvables[self.solvables[&id] as usize];
            (solvable.needs, solvable.clashes) = (needs, clashes.iter().map(|other| self.solvables[other]).collect());
        }
    }

    /// Makes each yanked candidate that no goal pins need one of the candidates that do.
    fn demand_pins(&mut self, closure: &[Id], goals: &[Term]) {
        for (id, pinners) in self.universe.pinners(closure, goals) {
            let Some(solvable) = self.solvables.get(&id).copied() else { continue };
            let need = self.requirement(&Term::any_of(&pinners));
            self.formula.solvables[solvable as usize].needs.push(need);
        }
    }

    fn requirement(&mut self, term: &Term) -> Option<Requirement> {
        let atom = if let Term::One(atom) = term { Some(*atom) } else { None };
        if let Some(known) = atom.and_then(|atom| self.unions.get(&atom)) {
            return Some(*known);
        }
        if self.selection.meets(self.universe, term) {
            return None;
        }
        let (mut ways, mut seen) = (self.ways(term), AHashSet::new());
        ways.retain(|way| seen.insert(*way));
        self.formula.unions.push(if ways.is_empty() { vec![NOTHING] } else { ways });
        let requirement = Requirement::Union(VersionSetUnionId(self.formula.unions.len() as u32 - 1));
        self.unions.extend(atom.map(|atom| (atom, requirement)));
        Some(requirement)
    }

    /// The solvables of which any one meets the unmet `term`, the preferred first.
    fn ways(&mut self, term: &Term) -> Vec<u32> {
        match term {
            Term::System(_) => Vec::new(),
            Term::Is(id) => self.solvables.get(id).copied().into_iter().collect(),
            Term::One(atom) => {
                let (options, is_exact) = (self.universe.options(*atom), self.universe.atoms[*atom].is_exact());
                let offered = options.iter().filter(|id| is_exact || !self.exact_only.contains(id));
                offered.filter_map(|id| self.solvables.get(id).copied()).collect()
            }
            Term::Any(members) => {
                let ranked = self.universe.ranked(members, &|_, id| self.solvables.contains_key(&id));
                ranked.iter().flat_map(|member| self.ways(member)).collect()
            }
            Term::All(members) => {
                let needs = members.iter().map(|member| self.requirement(member)).collect();
                let name = self.formula.new_name();
                vec![self.formula.add(Solvable { name, needs, ..Solvable::default() })]
            }
        }
    }
}

fn only(solvable: u32) -> VersionSetId {
    VersionSetId(solvable * 2)
}

fn all_but(solvable: u32) -> VersionSetId {
    VersionSetId(solvable * 2 + 1)
}

/// Nothing that `resolvo` words is shown, so things display as their numbers.
impl Interner for Formula {
    type NameId = NameId;
    type SolvableId = SolvableId;

    fn display_solvable(&self, solvable: SolvableId) -> impl Display + '_ {
        solvable.into_raw()
    }

    fn display_name(&self, name: NameId) -> impl Display + '_ {
        name.into_raw()
    }

    fn display_version_set(&self, set: VersionSetId) -> impl Display + '_ {
        set.0
    }

    fn display_string(&self, string: StringId) -> impl Display + '_ {
        string.0
    }

    fn version_set_name(&self, set: VersionSetId) -> NameId {
        self.solvable_name(SolvableId::from_raw(set.0 / 2))
    }

    fn solvable_name(&self, solvable: SolvableId) -> NameId {
        NameId::from_raw(self.solvable(solvable).name)
    }

    fn version_sets_in_union(&self, union: VersionSetUnionId) -> impl Iterator<Item = VersionSetId> {
        self.unions[union.0 as usize].iter().copied().map(only)
    }

    /// No requirement has a condition.
    fn resolve_condition(&self, _: ConditionId) -> Condition {
        Condition::Requirement(only(NOTHING))
    }
}

impl DependencyProvider for Formula {
    async fn filter_candidates(&self, candidates: &[SolvableId], set: VersionSetId, inverse: bool) -> Vec<SolvableId> {
        let (subject, is_only) = (set.0 / 2, set == only(set.0 / 2));
        candidates.iter().copied().filter(|one| ((one.into_raw() == subject) == is_only) != inverse).collect()
    }

    async fn get_candidates(&self, name: NameId) -> Option<Candidates> {
        Some(Candidates { candidates: self.names[name.into_raw() as usize].clone(), ..Candidates::default() })
    }

    async fn sort_candidates(&self, _: &SolverCache<Self>, _: &mut [SolvableId]) {}

    async fn get_dependencies(&self, solvable: SolvableId) -> Dependencies {
        let Solvable { needs, clashes, .. } = self.solvable(solvable);
        Dependencies::Known(KnownDependencies {
            requirements: needs.iter().flatten().map(|need| (*need).into()).collect(),
            constrains: clashes.iter().copied().map(all_but).collect(),
        })
    }
}
