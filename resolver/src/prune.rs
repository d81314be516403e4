//! Takes out of a selection whatever its goals can do without.

use ahash::{AHashMap, AHashSet};

use crate::{
    selection::Selection,
    terms::{Id, Pinners, Term},
    universe::Universe,
};

/// Leaves a selection of which no smaller part meets `goals`. The first `fixed` members stay, and so does a package
/// that was asked for by its own name.
pub(crate) fn prune(universe: &mut Universe<'_>, selection: &mut Selection, fixed: usize, goals: &[Term]) {
    let pinners = universe.pinners(&selection.members[fixed..], goals);
    let mut members = reached(universe, selection, fixed, goals, &pinners);
    replace(universe, selection, fixed, &members);
    let mut trial = Trial { selection, users: AHashMap::new(), gone: AHashSet::new(), needed: AHashSet::new() };
    goals.iter().for_each(|goal| trial.add_user(universe, None, goal));
    for &id in &members {
        universe.known_needs(id).iter().for_each(|need| trial.add_user(universe, Some(id), &need.term));
        for pinner in pinners.get(&id).into_iter().flatten() {
            trial.users.entry(*pinner).or_default().push((Some(id), Term::any_of(&pinners[&id])));
        }
    }
    for goal in goals {
        let asked = match goal {
            Term::One(atom) if universe.atoms[*atom].is_typed => universe
                .options(*atom)
                .iter()
                .copied()
                .find(|id| trial.has(universe, *id) && universe.is_own(*id, *atom)),
            Term::Is(id) => Some(*id),
            _ => None,
        };
        asked.into_iter().for_each(|id| trial.mark_needed(universe, id));
    }
    let (kept, new): (Vec<Id>, Vec<Id>) = members.iter().partition(|id| universe.candidates[**id].is_kept);
    for id in new.into_iter().chain(kept) {
        if !trial.gone.contains(&id) && !trial.needed.contains(&id) && !trial.remove(universe, id) {
            trial.mark_needed(universe, id);
        }
    }
    members.retain(|id| !trial.gone.contains(id));
    replace(universe, selection, fixed, &members);
    if !pinners.is_empty() {
        // To pin a yanked version is no reason to be in a plan.
        let members = reached(universe, selection, fixed, goals, &Pinners::new());
        replace(universe, selection, fixed, &members);
    }
}

fn replace(universe: &Universe<'_>, selection: &mut Selection, fixed: usize, members: &[Id]) {
    selection.cut(universe, fixed);
    members.iter().for_each(|id| selection.add(universe, *id));
}

/// The new members that the goals lead to by way of preferred suppliers, the nearest first.
fn reached(
    universe: &mut Universe<'_>,
    selection: &Selection,
    fixed: usize,
    goals: &[Term],
    pinners: &Pinners,
) -> Vec<Id> {
    let mut unseen: AHashSet<_> = selection.members[fixed..].iter().copied().collect();
    let (mut reached, mut wave) = (Vec::new(), goals.to_vec());
    while !wave.is_empty() {
        let mut suppliers = Vec::new();
        wave.drain(..).for_each(|term| selection.suppliers(universe, &term, &mut suppliers));
        for supplier in suppliers {
            if let Term::Is(id) = supplier
                && unseen.remove(&id)
            {
                reached.push(id);
                wave.extend(universe.known_needs(id).iter().map(|need| need.term.clone()));
                wave.extend(pinners.get(&id).map(|pinners| Term::any_of(pinners)));
            }
        }
    }
    reached
}

struct Trial<'a> {
    selection: &'a Selection,
    /// The terms that each member can meet, with the member that has each; `None` for a goal.
    users: AHashMap<Id, Vec<(Option<Id>, Term)>>,
    gone: AHashSet<Id>,
    needed: AHashSet<Id>,
}

impl Trial<'_> {
    fn has(&self, universe: &Universe<'_>, id: Id) -> bool {
        self.selection.has(universe, id) && !self.gone.contains(&id)
    }

    fn add_user(&mut self, universe: &mut Universe<'_>, user: Option<Id>, term: &Term) {
        term.each_atom(&mut |atom| {
            for id in universe.options(atom).iter().filter(|id| self.selection.has(universe, **id)) {
                self.users.entry(*id).or_default().push((user, term.clone()));
            }
        });
    }

    /// Marks `id`, and what it cannot do without.
    fn mark_needed(&mut self, universe: &mut Universe<'_>, id: Id) {
        let mut open = vec![id];
        while let Some(id) = open.pop() {
            if !self.needed.insert(id) {
                continue;
            }
            for need in universe.known_needs(id).iter() {
                let Term::One(atom) = need.term else { continue };
                let options = universe.options(atom);
                let mut present = options.iter().filter(|id| self.has(universe, **id));
                open.extend(present.next().filter(|_| present.next().is_none()));
            }
        }
    }

    /// Removes `id` and all that then breaks, unless that takes something needed.
    fn remove(&mut self, universe: &mut Universe<'_>, id: Id) -> bool {
        let (mut removed, mut next) = (vec![id], 0);
        self.gone.insert(id);
        while let Some(id) = removed.get(next).copied() {
            next += 1;
            for (user, term) in self.users.get(&id).into_iter().flatten() {
                let is_present = user.is_none_or(|user| !self.gone.contains(&user));
                if !is_present || universe.holds(term, &|universe, id| self.has(universe, id)) {
                    continue;
                }
                let Some(user) = user.filter(|user| !self.needed.contains(user)) else {
                    removed.iter().for_each(|id| _ = self.gone.remove(id));
                    return false;
                };
                self.gone.insert(user);
                removed.push(user);
            }
        }
        true
    }
}
