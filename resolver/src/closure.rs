//! Everything that a goal could draw in, and which of it is doomed whatever else is chosen.

use ahash::{AHashMap, AHashSet};

use crate::{
    LookupError,
    terms::{AtomId, Depth, Id, Term},
    universe::Universe,
};

/// Loads and lists the candidates that `goals` could lead to, the nearest first.
pub(crate) fn closure(universe: &mut Universe<'_>, goals: &[Term]) -> Result<Vec<Id>, LookupError> {
    let (mut found, mut seen, mut seen_atoms) = (Vec::new(), AHashSet::new(), AHashSet::new());
    let mut wave = goals.to_vec();
    while !wave.is_empty() {
        // What the system meets by itself leads to no package.
        wave.retain(|term| !universe.holds(term, &|_, _| false));
        let mut atoms = Vec::new();
        wave.iter().for_each(|term| term.each_atom(&mut |atom| atoms.extend(seen_atoms.insert(atom).then_some(atom))));
        let names: Vec<_> = atoms.iter().map(|atom| universe.atoms[*atom].name).collect();
        universe.load(names, Depth::Providers)?;
        let mut reached: Vec<_> =
            wave.drain(..).filter_map(|term| if let Term::Is(id) = term { Some(id) } else { None }).collect();
        for atom in atoms {
            let (options, is_exact) = (universe.options(atom), universe.atoms[atom].is_exact());
            reached.extend(options.iter().filter(|id| is_exact || !universe.candidates[**id].is_withheld()));
        }
        for id in reached {
            if seen.insert(id) {
                found.push(id);
                wave.extend(universe.needs(id)?.iter().map(|need| need.term.clone()));
            }
        }
    }
    Ok(found)
}

/// Whether `term` has options that are not known to be doomed.
pub(crate) fn is_alive(universe: &mut Universe<'_>, term: &Term) -> bool {
    universe.holds(term, &|universe, id| {
        universe.candidates[id].fatal_need.is_none() && universe.candidates[id].standing.veto.is_none()
    })
}

/// Marks each member of a closure that has a need with no option, or with only doomed ones.
pub(crate) fn mark_doomed(universe: &mut Universe<'_>, closure: &[Id]) {
    let mut users = AHashMap::<AtomId, Vec<(Id, usize)>>::new();
    let mut doubtful = Vec::new();
    for &id in closure.iter().rev() {
        for (index, need) in universe.known_needs(id).iter().enumerate().rev() {
            need.term.each_atom(&mut |atom| users.entry(atom).or_default().push((id, index)));
            doubtful.push((id, index));
        }
    }
    let mut offered_to = AHashMap::<Id, Vec<AtomId>>::new();
    for atom in crate::universe::distinct(users.keys().copied()) {
        universe.options(atom).iter().for_each(|id| offered_to.entry(*id).or_default().push(atom));
    }
    while let Some((id, index)) = doubtful.pop() {
        if universe.candidates[id].fatal_need.is_none()
            && !is_alive(universe, &universe.known_needs(id)[index].term.clone())
        {
            universe.candidates[id].fatal_need = Some(index);
            for atom in offered_to.remove(&id).unwrap_or_default() {
                if !is_alive(universe, &Term::One(atom)) {
                    doubtful.extend(users.remove(&atom).unwrap_or_default());
                }
            }
        }
    }
}
