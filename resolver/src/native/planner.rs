//! The graph as a client sees it in one situation, and which of it is doomed whatever else is chosen.
//!
//! A *use* is a member with the extras or features that are asked of it. A *demand* is a need with the uses that could
//! meet it here.

use std::rc::Rc;

use ahash::AHashMap;
use jibyard_ecosystems::{Need, Role, Unreadable};

use super::graph::{Fallback, Graph, Link, MemberId, Situation};

pub(super) type UseId = usize;
pub(super) type DemandId = usize;
pub(super) type SlotId = usize;

pub(super) struct Use {
    pub(super) member: MemberId,
    /// `None` if a user asks for the member by itself.
    extras: Option<Vec<String>>,
    pub(super) slots: Vec<SlotId>,
    pub(super) demands: Vec<DemandId>,
    /// A demand of its own that nothing can meet, if there is one.
    pub(super) fatal_demand: Option<DemandId>,
    offered_to: Vec<DemandId>,
}

pub(super) struct Demand {
    pub(super) link: Rc<Link>,
    /// The first choice first.
    pub(super) options: Vec<UseId>,
    /// Whether something other than a member meets it.
    pub(super) is_met_outside: bool,
    /// How many of its options are not doomed.
    alive: usize,
    users: Vec<UseId>,
}

impl Demand {
    pub(super) fn is_hopeless(&self) -> bool {
        self.alive == 0 && !self.is_met_outside
    }
}

pub(super) struct Planner<'a> {
    pub(super) graph: &'a Graph,
    situation: &'a Situation,
    pub(super) uses: Vec<Use>,
    pub(super) demands: Vec<Demand>,
    use_ids: AHashMap<(MemberId, Option<Vec<String>>), UseId>,
    demand_ids: AHashMap<Need, DemandId>,
    slot_ids: AHashMap<String, SlotId>,
    /// The uses before this one have their demands.
    explored: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn new(graph: &'a Graph, situation: &'a Situation) -> Self {
        Self {
            graph,
            situation,
            uses: Vec::new(),
            demands: Vec::new(),
            use_ids: AHashMap::new(),
            demand_ids: AHashMap::new(),
            slot_ids: AHashMap::new(),
            explored: 0,
        }
    }

    /// `member` as a user asks for it, with all that it could lead to.
    pub(super) fn request(&mut self, member: MemberId) -> Result<UseId, Unreadable> {
        let id = self.use_of(member, None);
        self.explore()?;
        Ok(id)
    }

    /// `need` as a demand, with all that it could lead to.
    pub(super) fn demand(&mut self, need: &Need) -> Result<DemandId, Unreadable> {
        let id = self.demand_of(need);
        self.explore()?;
        Ok(id)
    }

    fn explore(&mut self) -> Result<(), Unreadable> {
        while self.explored < self.uses.len() {
            let id = self.explored;
            self.explored += 1;

            let member = &self.graph[self.uses[id].member];
            let extras = self.uses[id].extras.as_deref();
            let needs = member.ecosystem.required_needs(&member.release, &self.situation.words, extras)?;
            for need in needs.iter().filter(|need| need.role != Role::Conflict) {
                let demand = self.demand_of(need);
                self.uses[id].demands.push(demand);
                self.demands[demand].users.push(id);
                if self.demands[demand].is_hopeless() {
                    self.doom(id, demand);
                }
            }
        }
        Ok(())
    }

    fn use_of(&mut self, member: MemberId, extras: Option<Vec<String>>) -> UseId {
        let key = (member, extras);
        if let Some(id) = self.use_ids.get(&key) {
            return *id;
        }

        let mut slots = Vec::new();
        for slot in self.situation.ecosystem.slots(&self.graph[member].release) {
            let next = self.slot_ids.len();
            slots.push(*self.slot_ids.entry(slot).or_insert(next));
        }
        let id = self.uses.len();
        let extras = key.1.clone();
        self.uses.push(Use { member, extras, slots, demands: Vec::new(), fatal_demand: None, offered_to: Vec::new() });
        self.use_ids.insert(key, id);
        id
    }

    fn demand_of(&mut self, need: &Need) -> DemandId {
        if let Some(id) = self.demand_ids.get(need) {
            return *id;
        }

        let link = self.graph.link(self.situation.ecosystem, need);
        let choices = match link.fallback {
            Fallback::System => Vec::new(),
            _ => self.graph.choices_in(&link, self.situation),
        };
        let is_met_outside = choices.is_empty() && link.fallback != Fallback::Nothing;
        let options: Vec<_> =
            choices.into_iter().map(|member| self.use_of(member, Some(need.extras.clone()))).collect();

        let id = self.demands.len();
        for option in &options {
            self.uses[*option].offered_to.push(id);
        }
        let alive = options.iter().filter(|option| self.uses[**option].fatal_demand.is_none()).count();
        self.demands.push(Demand { link, options, is_met_outside, alive, users: Vec::new() });
        self.demand_ids.insert(need.clone(), id);
        id
    }

    /// Marks `id` as doomed by `demand`, and then each use that has no other way left.
    fn doom(&mut self, id: UseId, demand: DemandId) {
        let mut open = vec![(id, demand)];
        while let Some((id, cause)) = open.pop() {
            if self.uses[id].fatal_demand.is_some() {
                continue;
            }
            self.uses[id].fatal_demand = Some(cause);
            for &offered_to in &self.uses[id].offered_to {
                let demand = &mut self.demands[offered_to];
                demand.alive -= 1;
                if demand.is_hopeless() {
                    open.extend(demand.users.iter().map(|user| (*user, offered_to)));
                }
            }
        }
    }
}
