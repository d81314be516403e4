//! A set of candidates with one of each name and no clash.

use crate::{
    terms::{Id, Term},
    universe::Universe,
};

#[derive(Default)]
pub(crate) struct Selection {
    /// In the order in which they were added.
    pub(crate) members: Vec<Id>,
    by_name: Vec<Option<Id>>,
}

impl Selection {
    fn namesake(&self, universe: &Universe<'_>, id: Id) -> Option<Id> {
        *self.by_name.get(universe.candidates[id].name)?
    }

    pub(crate) fn has(&self, universe: &Universe<'_>, id: Id) -> bool {
        self.namesake(universe, id) == Some(id)
    }

    /// Whether `id` is a member or, for all that is known, could become one.
    pub(crate) fn admits(&self, universe: &Universe<'_>, id: Id) -> bool {
        let candidate = &universe.candidates[id];
        match self.namesake(universe, id) {
            Some(member) => member == id,
            None if candidate.fatal_need.is_some() || candidate.standing.veto.is_some() => false,
            None => universe.clashes(id, |other| self.has(universe, other)).next().is_none(),
        }
    }

    pub(crate) fn meets(&self, universe: &mut Universe<'_>, term: &Term) -> bool {
        universe.holds(term, &|universe, id| self.has(universe, id))
    }

    pub(crate) fn add(&mut self, universe: &Universe<'_>, id: Id) {
        self.by_name.resize(universe.slots.len(), None);
        self.by_name[universe.candidates[id].name] = Some(id);
        self.members.push(id);
    }

    /// Takes out all but the first `count` members, and gives them.
    pub(crate) fn cut(&mut self, universe: &Universe<'_>, count: usize) -> Vec<Id> {
        let taken = self.members.split_off(count);
        taken.iter().for_each(|id| self.by_name[universe.candidates[*id].name] = None);
        taken
    }

    /// Adds to `found` what meets `term` among the members, as [`Term::Is`] and [`Term::System`].
    pub(crate) fn suppliers(&self, universe: &mut Universe<'_>, term: &Term, found: &mut Vec<Term>) {
        match term {
            Term::System(_) | Term::Is(_) => found.push(term.clone()),
            Term::One(atom) => {
                found
                    .extend(universe.options(*atom).iter().find(|id| self.has(universe, **id)).map(|id| Term::Is(*id)));
            }
            Term::All(members) => members.iter().for_each(|member| self.suppliers(universe, member, found)),
            Term::Any(members) => {
                let ranked = universe.ranked(members, &|universe, id| self.has(universe, id));
                if let Some(member) = ranked.iter().find(|member| self.meets(universe, member)) {
                    self.suppliers(universe, member, found);
                }
            }
        }
    }
}
