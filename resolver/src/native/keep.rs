//! What must stay in an archive so that some releases lose nothing that they could need.

use std::{collections::BTreeMap, rc::Rc};

use ahash::AHashSet;
use jibyard_ecosystems::Unreadable;

use super::{
    graph::{Graph, Link, MemberId, Situation},
    planner::{DemandId, Planner, UseId},
    search::{Outcome, search},
    words::describe,
};

/// A member that another needs.
pub(crate) struct Needed {
    pub(crate) member: MemberId,
    pub(crate) dependent: MemberId,
    /// The need, or whatever else says why.
    pub(crate) reason: String,
}

struct Keeper<'a> {
    graph: &'a Graph,
    stays: &'a dyn Fn(MemberId) -> bool,
    found: BTreeMap<MemberId, Needed>,
}

/// The members that `dependents` need, among those that would not stay. What those need in turn is left to the caller.
///
/// That is the first choice for every need in every situation, whatever its condition. Where first choices do not go
/// together, it is also the plan that a client would come to.
pub(crate) fn needed_by(
    graph: &Graph,
    dependents: &[MemberId],
    stays: &dyn Fn(MemberId) -> bool,
) -> Result<Vec<Needed>, Unreadable> {
    let mut keeper = Keeper { graph, stays, found: BTreeMap::new() };
    let dependents = keeper.at_risk(dependents);
    let groups = graph.by_situation(&dependents);

    keeper.keep_best_matches(&dependents);
    for (situation, dependents) in &groups {
        keeper.keep_first_choices(situation, dependents);
    }
    for (situation, dependents) in &groups {
        let mut planner = Planner::new(graph, situation);
        for dependent in dependents {
            keeper.keep_plans(&mut planner, *dependent)?;
        }
    }
    Ok(keeper.found.into_values().collect())
}

impl Keeper<'_> {
    fn keep(&mut self, member: MemberId, dependent: MemberId, reason: impl FnOnce() -> String) {
        if !(self.stays)(member) {
            self.found.entry(member).or_insert_with(|| Needed { member, dependent, reason: reason() });
        }
    }

    fn links_of(&self, id: MemberId) -> Vec<Rc<Link>> {
        let member = &self.graph[id];
        member.needs.iter().map(|need| self.graph.link(member.ecosystem, need)).collect()
    }

    /// Those of `ids` from which some chain of needs leads to a name that may lose a release.
    fn at_risk(&self, ids: &[MemberId]) -> Vec<MemberId> {
        let mut users = vec![Vec::new(); self.graph.members().len()];
        let mut open = Vec::new();
        for (id, links) in self.reach(ids) {
            for candidate in links.iter().flat_map(|link| &link.candidates) {
                users[*candidate].push(id);
            }
            if !(self.stays)(id) {
                open.push(id);
            }
        }

        let mut at_risk = AHashSet::new();
        while let Some(id) = open.pop() {
            open.extend(users[id].iter().filter(|user| at_risk.insert(**user)));
        }
        ids.iter().copied().filter(|id| at_risk.contains(id)).collect()
    }

    /// `ids` and every member that they could lead to, each with its links.
    fn reach(&self, ids: &[MemberId]) -> Vec<(MemberId, Vec<Rc<Link>>)> {
        let mut seen: AHashSet<_> = ids.iter().copied().collect();
        let mut open = ids.to_vec();
        let mut reached = Vec::new();
        while let Some(id) = open.pop() {
            let links = self.links_of(id);
            open.extend(links.iter().flat_map(|link| &link.candidates).filter(|other| seen.insert(**other)));
            reached.push((id, links));
        }
        reached
    }

    fn keep_best_matches(&mut self, dependents: &[MemberId]) {
        let graph = self.graph;
        for &dependent in dependents {
            for link in self.links_of(dependent) {
                // With no choice left, a lock file may still name a yanked release.
                let is_admitted = |id: &&MemberId| graph[**id].ecosystem.admits(&link.need, &graph[**id].release);
                let best = link.choices.first().or_else(|| link.candidates.iter().rfind(is_admitted));
                if let Some(best) = best {
                    self.keep(*best, dependent, || describe(&link.need));
                }
            }
        }
    }

    fn keep_first_choices(&mut self, situation: &Situation, dependents: &[MemberId]) {
        for &dependent in dependents {
            for link in self.links_of(dependent) {
                if let Some(first) = self.graph.choices_in(&link, situation).first() {
                    self.keep(*first, dependent, || format!("{}, with {}", describe(&link.need), situation.words));
                }
            }
        }
    }

    /// Keeps a plan for `dependent` alone, and plans with the needs that it has only on request.
    fn keep_plans(&mut self, planner: &mut Planner<'_>, dependent: MemberId) -> Result<(), Unreadable> {
        let request = planner.request(dependent)?;
        if !self.keep_plan(planner, request, &[]) {
            return Ok(());
        }

        let mut by_condition = BTreeMap::<_, Vec<DemandId>>::new();
        for need in &self.graph[dependent].needs {
            let id = planner.demand(need)?;
            let demand = &planner.demands[id];
            if !demand.is_met_outside && !demand.is_hopeless() && !planner.uses[request].demands.contains(&id) {
                by_condition.entry(&need.condition).or_default().push(id);
            }
        }

        // A plan that meets them all serves any choice of extras.
        let all: Vec<_> = by_condition.values().flatten().copied().collect();
        if all.is_empty() || self.keep_plan(planner, request, &all) {
            return Ok(());
        }
        for wishes in by_condition.values() {
            if !self.keep_plan(planner, request, wishes) {
                for wish in wishes {
                    self.keep_plan(planner, request, &[*wish]);
                }
            }
        }

        // One extra may have needs under several conditions, and a user may ask for several extras.
        let groups: Vec<_> = by_condition.values().collect();
        for (place, first) in groups.iter().enumerate() {
            for second in &groups[place + 1..] {
                self.keep_plan(planner, request, &[&first[..], &second[..]].concat());
            }
        }
        Ok(())
    }

    /// False if there is no such plan.
    fn keep_plan(&mut self, planner: &Planner<'_>, request: UseId, wishes: &[DemandId]) -> bool {
        let dependent = planner.uses[request].member;
        match search(planner, request, wishes) {
            Outcome::Plan(steps) => {
                for ((_, demand), chosen) in steps {
                    let Some(chosen) = chosen else { continue };
                    let need = &planner.demands[demand].link.need;
                    let reason = || format!("{}, where no later release fits the plan", describe(need));
                    self.keep(planner.uses[chosen].member, dependent, reason);
                }
                true
            }
            Outcome::GaveUp => {
                for (member, _) in self.reach(&[dependent]) {
                    self.keep(member, dependent, || {
                        "the search for a plan gave up, so any release may be in it".into()
                    });
                }
                true
            }
            Outcome::Doomed | Outcome::Clash(_) => false,
        }
    }
}
