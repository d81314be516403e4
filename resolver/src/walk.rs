//! The first attempt: take the preferred option at every turn, and never go back.
//!
//! It goes in waves, each with one batch of look-ups. Alternatives and providers wait until nothing else is left,
//! since by then the selection often meets them.

use std::mem::take;

use crate::{
    LookupError,
    selection::Selection,
    terms::{AtomId, Depth, Id, NameId, Term},
    universe::Universe,
};

/// Grows `selection` until it meets `goals`. If this fails, the caller cuts it back.
pub(crate) fn walk(
    universe: &mut Universe<'_>,
    selection: &mut Selection,
    goals: &[Term],
) -> Result<bool, LookupError> {
    let mut walk = Walk { universe, selection, wave: goals.to_vec(), choices: Vec::new() };
    while !(walk.wave.is_empty() && walk.choices.is_empty()) {
        let is_choosing = walk.wave.is_empty();
        let mut terms = take(if is_choosing { &mut walk.choices } else { &mut walk.wave });
        if is_choosing {
            terms.retain(|term| !walk.selection.meets(walk.universe, term));
        }
        let mut names = Vec::new();
        terms.iter().for_each(|term| walk.names_to_load(term, is_choosing, &mut names));
        walk.universe.load(names, Depth::Own)?;
        for term in terms {
            if !walk.step(term, is_choosing)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

struct Walk<'a, 'u> {
    universe: &'a mut Universe<'u>,
    selection: &'a mut Selection,
    wave: Vec<Term>,
    choices: Vec<Term>,
}

impl Walk<'_, '_> {
    fn names_to_load(&self, term: &Term, is_choosing: bool, names: &mut Vec<NameId>) {
        let members = match term {
            Term::One(atom) => return names.push(self.universe.atoms[*atom].name),
            Term::All(members) => members,
            Term::Any(members) if self.universe.host.has_preferences() => members,
            Term::Any(members) if is_choosing => members.get(..1).unwrap_or_default(),
            _ => &[][..],
        };
        members.iter().for_each(|member| self.names_to_load(member, is_choosing, names));
    }

    /// Meets `term` or puts it off. False if it cannot be met.
    fn step(&mut self, term: Term, is_choosing: bool) -> Result<bool, LookupError> {
        let is_typed = matches!(term, Term::One(atom) if self.universe.atoms[atom].is_typed);
        if (is_choosing || !is_typed) && self.selection.meets(self.universe, &term) {
            return Ok(true);
        }
        match &term {
            Term::System(_) => {}
            Term::Is(id) if self.selection.admits(self.universe, *id) => self.select(*id)?,
            Term::Is(_) => return Ok(false),
            Term::All(members) => self.wave.extend(members.iter().cloned()),
            Term::One(atom) if is_choosing => match self.best(*atom)? {
                Some(id) => self.select(id)?,
                None => return Ok(false),
            },
            Term::One(atom) => match self.best_known(*atom).filter(|id| self.universe.is_own(*id, *atom)) {
                Some(id) => self.select(id)?,
                None => self.choices.push(term),
            },
            Term::Any(members) if is_choosing => {
                for member in self.universe.ranked(members, &|universe, id| self.selection.admits(universe, id)) {
                    if self.is_open(&member)? {
                        return self.step(member, true);
                    }
                }
                return Ok(false);
            }
            Term::Any(_) => self.choices.push(term),
        }
        Ok(true)
    }

    fn select(&mut self, id: Id) -> Result<(), LookupError> {
        if !self.selection.has(self.universe, id) {
            self.selection.add(self.universe, id);
            self.wave.extend(self.universe.needs(id)?.iter().map(|need| need.term.clone()));
        }
        Ok(())
    }

    fn best_known(&mut self, atom: AtomId) -> Option<Id> {
        let options = self.universe.options(atom);
        let (universe, selection) = (&*self.universe, &*self.selection);
        let is_offered = |id: Id| {
            !universe.candidates[id].is_withheld() || universe.atoms[atom].is_exact() || selection.has(universe, id)
        };
        options.iter().copied().find(|id| is_offered(*id) && selection.admits(universe, *id))
    }

    /// The preferred option that fits. Providers are looked up only if they could be that.
    fn best(&mut self, atom: AtomId) -> Result<Option<Id>, LookupError> {
        let name = self.universe.atoms[atom].name;
        self.universe.load([name], Depth::Own)?;
        let best = self.best_known(atom);
        if best.is_some_and(|id| self.universe.is_own(id, atom) || self.universe.candidates[id].is_kept) {
            return Ok(best);
        }
        self.universe.load([name], Depth::Providers)?;
        Ok(self.best_known(atom))
    }

    /// Whether `term` has options that each fit the selection.
    fn is_open(&mut self, term: &Term) -> Result<bool, LookupError> {
        let (members, deciding) = match term {
            Term::System(_) => return Ok(true),
            Term::Is(id) => return Ok(self.selection.admits(self.universe, *id)),
            Term::One(atom) => return Ok(self.best(*atom)?.is_some()),
            Term::Any(members) => (members, true),
            Term::All(members) => (members, false),
        };
        for member in members.iter() {
            if self.is_open(member)? == deciding {
                return Ok(deciding);
            }
        }
        Ok(!deciding)
    }
}
