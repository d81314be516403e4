//! Quick ways to show that most packages of an archive have a plan, so that few are left for the complete search.
//!
//! Any plan will do for that, so it need not be the preferred one, and it may hold far more than one package needs.

use ahash::AHashSet;
use petgraph::{
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
};

use crate::{
    LookupError,
    selection::Selection,
    terms::{Id, NameId, Term},
    universe::Universe,
    walk::walk,
};

/// Each round tries to fit all that is still in doubt into one selection. Later rounds settle little.
const ROUNDS: usize = 3;

/// Gives those of `ids` for which no plan was found. `everything` is all that they could need, and is loaded.
pub(crate) fn sift(universe: &mut Universe<'_>, everything: &[Id], ids: Vec<Id>) -> Result<Vec<Id>, LookupError> {
    let votes = votes(universe);
    shift_preferences(universe, &votes, 1);

    let mut left = shared_round(universe, ids, &|_| false)?;
    if !left.is_empty() {
        let cyclic = names_in_cycles(universe, everything);
        for _ in 0..ROUNDS {
            left = shared_round(universe, left, &|name| !cyclic.contains(&name))?;
        }
    }

    // Some fail only for the company that they had.
    let mut selection = Selection::default();
    let mut doubtful = Vec::new();
    for id in left {
        if !fits(universe, &mut selection, &[Term::Is(id)])? {
            doubtful.push(id);
        }
        selection.cut(universe, 0);
    }

    shift_preferences(universe, &votes, -1);
    Ok(doubtful)
}

/// Each candidate, once for every version range that it meets. The version in most ranges seldom leads to a clash.
fn votes(universe: &Universe<'_>) -> Vec<Id> {
    let ranges = universe.atoms.all.iter().filter(|atom| atom.dependency.constraint.is_some());
    ranges.filter_map(|atom| atom.options.as_ref()).flat_map(|(_, options)| options.iter().copied()).collect()
}

fn shift_preferences(universe: &mut Universe<'_>, votes: &[Id], weight: i64) {
    for id in votes {
        universe.candidates[*id].standing.preference += weight;
    }
    for atom in &mut universe.atoms.all {
        atom.options.take_if(|(_, options)| options.len() > 1);
    }
}

/// Gives those of `ids` that do not fit into one selection.
///
/// A package whose name `is_acyclic` cannot be needed by what it needs. Only its needs have to fit, whichever version of
/// that name the selection holds for others.
fn shared_round(
    universe: &mut Universe<'_>,
    ids: Vec<Id>,
    is_acyclic: &dyn Fn(NameId) -> bool,
) -> Result<Vec<Id>, LookupError> {
    let mut selection = Selection::default();
    let mut left = Vec::new();
    for id in ids {
        let candidate = &universe.candidates[id];
        let has_plan = if candidate.fatal_need.is_some() || candidate.standing.veto.is_some() {
            false
        } else if is_acyclic(candidate.name) {
            let needs: Vec<_> = universe.needs(id)?.iter().map(|need| need.term.clone()).collect();
            fits(universe, &mut selection, &needs)?
                && universe.clashes(id, |other| selection.has(universe, other)).next().is_none()
        } else {
            fits(universe, &mut selection, &[Term::Is(id)])?
        };
        if !has_plan {
            left.push(id);
        }
    }
    Ok(left)
}

/// Grows `selection` until it meets `goals`, or leaves it as it was.
fn fits(universe: &mut Universe<'_>, selection: &mut Selection, goals: &[Term]) -> Result<bool, LookupError> {
    let fixed = selection.members.len();
    let is_met = walk(universe, selection, goals)?;

    // A yanked member would meet needs that it must not, so none may stay.
    if !is_met || selection.members[fixed..].iter().any(|id| universe.candidates[*id].is_withheld()) {
        selection.cut(universe, fixed);
        return Ok(false);
    }
    Ok(true)
}

/// The names from which some chain of needs leads back to the same name, in any version.
fn names_in_cycles(universe: &mut Universe<'_>, everything: &[Id]) -> AHashSet<NameId> {
    let mut cyclic = AHashSet::new();
    let mut graph = DiGraph::<(), ()>::new();
    for _ in &universe.slots {
        graph.add_node(());
    }
    for &id in everything {
        let name = universe.candidates[id].name;
        for atom in universe.known_needs(id).iter().flat_map(|need| need.term.atoms()) {
            for option in universe.options(atom).iter() {
                let needed = universe.candidates[*option].name;
                if needed == name {
                    cyclic.insert(name);
                }
                graph.add_edge(NodeIndex::new(name), NodeIndex::new(needed), ());
            }
        }
    }

    let cycles = kosaraju_scc(&graph).into_iter().filter(|names| names.len() > 1);
    cyclic.extend(cycles.flatten().map(NodeIndex::index));
    cyclic
}
