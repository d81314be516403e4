//! Plans and evaluates conditions by turns, until the plan stays the same.
//!
//! A package's conditional needs count only once they were evaluated, which they are only for members of a plan. At a
//! dead end, one of the alternatives or packages that led there is ruled out, and all starts again.

use ahash::{AHashMap, AHashSet};

use crate::{
    Plan, Request,
    attempt::attempt,
    configure::configure,
    failure::{Ban, Bans, DeadEnd, Failure},
    terms::{Id, Term},
    universe::{Universe, View},
};

/// How many plans are made for one request, over all dead ends.
const MAX_PLANS: usize = 1000;

/// The plan for `goals`, with each step's configuration. Of several failures, the first is told.
pub(crate) fn settle(universe: &mut Universe<'_>, request: &Request<'_>, goals: &[Term]) -> Result<Plan, Failure> {
    let (mut budget, mut open, mut seen) = (MAX_PLANS, Vec::new(), AHashSet::new());
    let (mut bans, mut first) = (Bans::new(), None);
    loop {
        let DeadEnd(failure, ways_out) = match converge(universe, request, goals, &bans, &mut budget) {
            Ok(plan) => return Ok(plan),
            Err(DeadEnd(failure @ (Failure::Lookup(_) | Failure::Unknown(_)), _)) => return Err(failure),
            Err(dead_end) => dead_end,
        };
        let wider = ways_out.into_iter().rev().map(|ban| &bans | &Bans::from([ban]));
        open.extend(wider.filter(|wider| seen.insert(wider.clone())));
        let failure = first.take().unwrap_or(failure);
        match open.pop().filter(|_| budget > 0) {
            Some(next) => (bans, first) = (next, Some(failure)),
            None => return Err(failure),
        }
    }
}

fn converge(
    universe: &mut Universe<'_>,
    request: &Request<'_>,
    goals: &[Term],
    bans: &Bans,
    budget: &mut usize,
) -> Result<Plan, DeadEnd> {
    let (mut views, mut suspects, mut earlier) = (AHashMap::new(), Vec::new(), Vec::new());
    let mut misfits = Vec::new();
    loop {
        universe.look_through(&views, bans);
        *budget = budget.saturating_sub(1);
        let mut plan = attempt(universe, goals).map_err(|failure| DeadEnd(failure, suspects))?;
        let round = configure(&mut plan, request, &views, bans);
        let is_new = |(id, view): &&(Id, View)| views.get(id).map_or(!view.is_empty(), |old| old != view);
        let Some((moved, _)) = round.views.iter().find(is_new) else { return round.trouble.map_or(Ok(plan), Err) };
        let moved = *moved;
        earlier.push(views.clone());
        views.extend(round.views);
        // A constraint that pushes its subject out of the plan stops counting, so its misfits are remembered.
        misfits.extend(round.misfits);
        suspects = [&misfits[..], &round.demands].concat();
        if *budget == 0 || earlier.contains(&views) {
            let why = format!(
                "the conditions of {} do not settle: each plan changes the dependencies that they enable\n\
                 hint: `--set` fixes the variables that they read",
                universe.label(moved)
            );
            return Err(DeadEnd(Failure::Refused(why), suspects));
        }
    }
}

impl Universe<'_> {
    /// Forgets what followed from other views and bans.
    pub(crate) fn look_through(&mut self, views: &AHashMap<Id, View>, bans: &Bans) {
        let old = self.views.replace(views.clone()).unwrap_or_default();
        old.keys().chain(views.keys()).for_each(|id| self.candidates[*id].needs = None);
        self.candidates.iter_mut().for_each(|candidate| candidate.fatal_need = None);
        for ban in bans {
            if let Ban::Package(id) = ban {
                // No need has this place, so no explanation names it.
                self.candidates[*id].fatal_need = Some(usize::MAX);
            }
        }
    }
}
