//! Plans for many packages of one archive, which share what is learnt about it.

use std::sync::Arc;

use ahash::{AHashMap, AHashSet};
use jibyard_meta::Record;

use crate::{
    Explanation, Host, LookupError, Origin, Request,
    attempt::extend,
    closure::{closure, mark_doomed},
    explain::{Core, explain},
    failure::{Bans, Failure},
    selection::Selection,
    settle::settle,
    sift::sift,
    terms::{Depth, Id, Term},
    universe::Universe,
};

/// What came of looking for one package's plan.
pub(crate) enum Verdict {
    /// These candidates are a plan.
    Plan(Vec<Id>),
    /// Only a further setting could decide.
    Open,
    Unmet(Core),
    Refused(Explanation),
}

/// A whole archive. The id of each of its records is that record's place.
pub(crate) struct Survey<'a> {
    pub(crate) universe: Universe<'a>,
    request: &'a Request<'a>,
    selection: Selection,
    /// The candidates that have conditions, or could need a package that has.
    conditional: AHashSet<Id>,
}

impl<'a> Survey<'a> {
    /// The archives of `request` supply what `records` lack.
    pub(crate) fn new(
        records: &[Arc<Record>],
        request: &'a Request<'a>,
        host: &'a dyn Host,
    ) -> Result<Self, LookupError> {
        let mut universe = Universe::new(request, host)?;
        universe.trusts_stubs = true;
        universe.archives.insert(0, None);
        universe.requestable += 1;
        for record in records {
            universe.add(record.clone(), Origin::Archive(0))?;
        }
        for slot in universe.slots.iter_mut().filter(|slot| !slot.answered_by.is_empty()) {
            slot.owner = Some(0);
            slot.depth = Depth::Providers;
        }
        Ok(Self { universe, request, selection: Selection::default(), conditional: AHashSet::new() })
    }

    /// From now on, plans hold only the candidates that `is_allowed` accepts.
    pub(crate) fn allow_only(&mut self, is_allowed: impl Fn(Id) -> bool) {
        self.universe.look_through(&AHashMap::new(), &Bans::new());
        for (id, candidate) in self.universe.candidates.iter_mut().enumerate() {
            candidate.standing.veto = (!is_allowed(id)).then(String::new);
        }
        for atom in &mut self.universe.atoms.all {
            atom.options = None;
        }
    }

    /// Loads all that `ids` could need, and gives them in the order in which to ask for their [`Survey::verdict`].
    pub(crate) fn prepare(&mut self, mut ids: Vec<Id>) -> Result<Vec<Id>, LookupError> {
        self.load(&ids)?;

        // Evaluating conditions forgets what is doomed, so those packages come last.
        ids.sort_by_key(|id| self.conditional.contains(id));
        Ok(ids)
    }

    /// Gives all that `ids` could need.
    fn load(&mut self, ids: &[Id]) -> Result<Vec<Id>, LookupError> {
        let goals: Vec<_> = ids.iter().copied().map(Term::Is).collect();
        let everything = closure(&mut self.universe, &goals)?;
        mark_doomed(&mut self.universe, &everything);
        self.conditional = near_conditions(&mut self.universe, &everything);
        Ok(everything)
    }

    /// Like [`Survey::prepare`], without the many for which a plan is quickly found.
    pub(crate) fn doubtful(&mut self, ids: Vec<Id>) -> Result<Vec<Id>, LookupError> {
        let everything = self.load(&ids)?;
        let (conditional, plain) = ids.into_iter().partition::<Vec<_>, _>(|id| self.conditional.contains(id));
        let mut doubtful = sift(&mut self.universe, &everything, plain)?;
        doubtful.extend(conditional);
        Ok(doubtful)
    }

    pub(crate) fn verdict(&mut self, id: Id) -> Result<Verdict, LookupError> {
        let goals = [Term::Is(id)];
        if self.conditional.contains(&id) {
            return match settle(&mut self.universe, self.request, &goals) {
                Ok(plan) => Ok(Verdict::Plan(plan.steps.iter().map(|step| step.id).collect())),
                Err(Failure::Unknown(_)) => Ok(Verdict::Open),
                Err(Failure::Unmet(why, _)) => Ok(Verdict::Refused(why)),
                Err(Failure::Refused(why) | Failure::Invalid(why)) => Ok(Verdict::Refused(Explanation::of_text(&why))),
                Err(Failure::Lookup(cause)) => Err(cause),
            };
        }
        if self.universe.candidates[id].fatal_need.is_some() {
            return Ok(Verdict::Unmet(Core::of_goal(0)));
        }

        let outcome = extend(&mut self.universe, &mut self.selection, &goals)?;
        let members = self.selection.cut(&self.universe, 0);
        Ok(outcome.map_or_else(Verdict::Unmet, |()| Verdict::Plan(members)))
    }

    /// Why there is no plan for `id`, if there is none.
    pub(crate) fn objection(&mut self, id: Id) -> Result<Option<Explanation>, LookupError> {
        Ok(match self.verdict(id)? {
            Verdict::Plan(_) | Verdict::Open => None,
            Verdict::Unmet(core) => Some(explain(&mut self.universe, &[Term::Is(id)], &core)),
            Verdict::Refused(why) => Some(why),
        })
    }
}

/// Those of `ids` that have conditions, or could need a package that has.
fn near_conditions(universe: &mut Universe<'_>, ids: &[Id]) -> AHashSet<Id> {
    let mut open = ids.to_vec();
    open.retain(|id| universe.candidates[*id].metadata().is_configurable());
    let mut found: AHashSet<_> = open.iter().copied().collect();
    if found.is_empty() {
        return found;
    }

    let mut users = AHashMap::<Id, Vec<Id>>::new();
    for &id in ids {
        for atom in universe.known_needs(id).iter().flat_map(|need| need.term.atoms()) {
            universe.options(atom).iter().for_each(|option| users.entry(*option).or_default().push(id));
        }
    }
    while let Some(id) = open.pop() {
        open.extend(users.remove(&id).into_iter().flatten().filter(|user| found.insert(*user)));
    }
    found
}
