//! The search for one plan: take the first choice for each demand, and at a dead end go back to the latest choice that
//! had a part in it.

use std::collections::BTreeSet;

use ahash::{AHashMap, AHashSet};

use super::planner::{DemandId, Planner, SlotId, UseId};

/// How many dead ends the search for one plan may meet.
pub(super) const MAX_DEAD_ENDS: usize = 100_000;

/// A demand, and the use that has it.
pub(super) type Edge = (UseId, DemandId);

pub(super) enum Outcome {
    /// Every demand of the plan, with the use that was added for it, if one was.
    Plan(Vec<(Edge, Option<UseId>)>),
    /// The request has a demand that nothing can meet.
    Doomed,
    /// Every way leads to two members in one slot. This is one of them.
    Clash(Clash),
    GaveUp,
}

/// Two uses that want one slot, each with the chain of demands that leads to it from the request.
pub(super) struct Clash {
    pub(super) holder: (Vec<Edge>, UseId),
    pub(super) rival: (Vec<Edge>, UseId),
}

/// A place in the agenda. `None` stands for the request.
type Place = Option<usize>;

/// One demand that the plan must meet.
struct Task {
    edge: Edge,
    /// The task whose choice brought it in.
    parent: Place,
}

/// How far the task at the same place has come.
#[derive(Default)]
struct Attempt {
    /// How many options were tried.
    tried: usize,
    chosen: Option<UseId>,
    /// The length of the agenda before the choice.
    agenda_len: usize,
    /// The earlier choices that ruled out an option.
    culprits: BTreeSet<usize>,
    clash: Option<Clash>,
}

struct Search<'a, 'g> {
    planner: &'a Planner<'g>,
    agenda: Vec<Task>,
    attempts: Vec<Attempt>,
    active: AHashSet<UseId>,
    /// Who holds each slot, and by which choice.
    holders: AHashMap<SlotId, (UseId, Place)>,
}

/// Looks for a plan that holds `request`, and also meets the demands in `wishes`.
pub(super) fn search(planner: &Planner<'_>, request: UseId, wishes: &[DemandId]) -> Outcome {
    if planner.uses[request].fatal_demand.is_some() {
        return Outcome::Doomed;
    }
    let mut search =
        Search { planner, agenda: Vec::new(), attempts: Vec::new(), active: AHashSet::new(), holders: AHashMap::new() };
    search.take(request, None);
    search.agenda.extend(wishes.iter().map(|wish| Task { edge: (request, *wish), parent: None }));
    search.run()
}

impl Search<'_, '_> {
    fn run(mut self) -> Outcome {
        let mut dead_ends = 0;
        let mut attempt = Attempt::default();
        while self.attempts.len() < self.agenda.len() {
            if self.advance(&mut attempt) {
                self.attempts.push(std::mem::take(&mut attempt));
                continue;
            }

            dead_ends += 1;
            if dead_ends > MAX_DEAD_ENDS {
                return Outcome::GaveUp;
            }
            attempt.culprits.extend(self.agenda[self.attempts.len()].parent);
            let Some(latest) = attempt.culprits.pop_last() else {
                return attempt.clash.map_or(Outcome::Doomed, Outcome::Clash);
            };
            let mut earlier = self.go_back_to(latest);
            earlier.culprits.append(&mut attempt.culprits);
            earlier.clash = earlier.clash.or(attempt.clash);
            attempt = earlier;
        }

        let steps = self.agenda.iter().zip(&self.attempts);
        Outcome::Plan(steps.map(|(task, attempt)| (task.edge, attempt.chosen)).collect())
    }

    /// Meets the next task with an option that `attempt` has not tried. False if none is left.
    fn advance(&mut self, attempt: &mut Attempt) -> bool {
        let planner = self.planner;
        let place = self.attempts.len();
        let demand = &planner.demands[self.agenda[place].edge.1];
        attempt.agenda_len = self.agenda.len();
        if demand.is_met_outside || demand.options.iter().any(|option| self.active.contains(option)) {
            return true;
        }

        while let Some(&option) = demand.options.get(attempt.tried) {
            attempt.tried += 1;
            if planner.uses[option].fatal_demand.is_some() {
                continue;
            }
            let Some((holder, holder_place)) = self.holder_in_the_way(option) else {
                attempt.chosen = Some(option);
                self.take(option, Some(place));
                return true;
            };
            attempt.culprits.extend(holder_place);
            attempt.clash.get_or_insert_with(|| Clash {
                holder: (self.chain_to(holder_place), holder),
                rival: (self.chain_to(Some(place)), option),
            });
        }
        false
    }

    fn holder_in_the_way(&self, option: UseId) -> Option<(UseId, Place)> {
        let uses = &self.planner.uses;
        let holders = uses[option].slots.iter().filter_map(|slot| self.holders.get(slot)).copied();
        holders.filter(|(holder, _)| uses[*holder].member != uses[option].member).min_by_key(|(_, place)| *place)
    }

    fn take(&mut self, id: UseId, place: Place) {
        let taken = &self.planner.uses[id];
        self.active.insert(id);
        for slot in &taken.slots {
            self.holders.entry(*slot).or_insert((id, place));
        }
        self.agenda.extend(taken.demands.iter().map(|demand| Task { edge: (id, *demand), parent: place }));
    }

    /// Undoes the choice at `place` and all later ones, and gives the attempt that made it.
    fn go_back_to(&mut self, place: usize) -> Attempt {
        let undone = self.attempts.split_off(place);
        for id in undone.iter().filter_map(|attempt| attempt.chosen) {
            self.active.remove(&id);
            for slot in &self.planner.uses[id].slots {
                if self.holders.get(slot).is_some_and(|(holder, _)| *holder == id) {
                    self.holders.remove(slot);
                }
            }
        }

        let mut attempt = undone.into_iter().next().unwrap_or_default();
        attempt.chosen = None;
        self.agenda.truncate(attempt.agenda_len);
        attempt
    }

    fn chain_to(&self, place: Place) -> Vec<Edge> {
        let places = std::iter::successors(place, |place| self.agenda[*place].parent);
        let mut chain: Vec<_> = places.map(|place| self.agenda[place].edge).collect();
        chain.reverse();
        chain
    }
}
