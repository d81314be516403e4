//! Which releases their own client could not install, and what they leave to other registries.

use std::{collections::BTreeMap, sync::Arc};

use ahash::AHashSet;
use jibyard_ecosystems::{Need, Unreadable};
use jibyard_meta::Record;

use super::{
    graph::{Fallback, Graph, Member, MemberId},
    planner::Planner,
    search::{Edge, Outcome, search},
    words::{Lines, MAX_LISTED, describe, explain, some_of, tell_lack},
};
use crate::Explanation;

/// How many different reasons are told for one release.
const MAX_REASONS: usize = 3;

/// What [`check`] finds.
#[derive(Debug, Default)]
pub struct Findings {
    /// In the order of the graph's members.
    pub troubles: Vec<Trouble>,
    /// Likewise.
    pub public_needs: Vec<PublicNeed>,
}

/// A package for which there is no plan in some situation.
#[derive(Debug)]
pub struct Trouble {
    /// The package.
    pub record: Arc<Record>,
    /// The situations in which it fails. An optional need that it has lost counts as one.
    pub situations: Vec<String>,
    /// Whether it fails in every situation that it is made for.
    pub is_total: bool,
    /// Why.
    pub why: Explanation,
}

/// A need that is not meant for the archive.
#[derive(Debug)]
pub struct PublicNeed {
    /// Who has it.
    pub record: Arc<Record>,
    /// The need.
    pub need: Need,
    /// The registry or address that it is left to.
    pub registry: String,
}

/// How one release fared.
#[derive(Default)]
struct Tally {
    /// The first few situations in which it works.
    successes: Vec<String>,
    /// Each reason for a failure, with the situations that it holds in.
    failures: Vec<(Lines, Vec<String>)>,
    /// Each with the registry that it is left to.
    public_needs: Vec<(Need, String)>,
}

/// Looks for a plan for each member of the first archive, in each situation that it is made for.
pub fn check(graph: &Graph) -> Result<Findings, Unreadable> {
    let ours: Vec<_> = (0..graph.members().len()).filter(|id| graph[*id].archive == 0).collect();
    let mut tallies = BTreeMap::<MemberId, Tally>::new();
    for (situation, members) in graph.by_situation(&ours) {
        let mut planner = Planner::new(graph, &situation);
        let mut outside = AHashSet::new();
        for member in members {
            let request = planner.request(member)?;
            let tally = tallies.entry(member).or_default();
            match search(&planner, request, &[]) {
                Outcome::Plan(steps) => {
                    tally.succeed(&situation.words);
                    let edges = steps.into_iter().map(|(edge, _)| edge);
                    outside.extend(edges.filter(|(_, demand)| planner.demands[*demand].is_met_outside));
                }
                failure => tally.fail(explain(&planner, request, &failure), &situation.words),
            }
        }
        note_public_needs(&planner, outside, &mut tallies);
    }

    let mut findings = Findings::default();
    for (member, mut tally) in tallies {
        if !tally.successes.is_empty() {
            note_lost_options(graph, member, &mut tally)?;
        }
        let record = &graph[member].record;
        findings.troubles.extend(tally.trouble(record));
        for (need, registry) in tally.public_needs {
            findings.public_needs.push(PublicNeed { record: record.clone(), need, registry });
        }
    }
    Ok(findings)
}

fn note_public_needs(planner: &Planner<'_>, edges: AHashSet<Edge>, tallies: &mut BTreeMap<MemberId, Tally>) {
    let mut edges: Vec<_> = edges.into_iter().collect();
    edges.sort_unstable();
    for (user, demand) in edges {
        let link = &planner.demands[demand].link;
        let Fallback::Outside(registry) = &link.fallback else { continue };
        let known = &mut tallies.entry(planner.uses[user].member).or_default().public_needs;
        if known.iter().all(|(need, _)| *need != link.need) {
            known.push((link.need.clone(), registry.clone()));
        }
    }
}

/// Notes each optional need that the archive could meet until something was removed or yanked. A client installs the
/// release all the same, but perhaps without the part that makes it run.
fn note_lost_options(graph: &Graph, id: MemberId, tally: &mut Tally) -> Result<(), Unreadable> {
    let member = &graph[id];
    for need in &member.needs {
        let link = graph.link(member.ecosystem, need);
        if link.fallback != Fallback::Nothing || !link.choices.is_empty() {
            continue;
        }
        let is_yanked_match = |other: &MemberId| {
            let release = &graph[*other].release;
            release.yanked.is_some() && member.ecosystem.admits(need, release)
        };
        let is_lost = link.was_met || link.candidates.iter().any(is_yanked_match);
        if is_lost && !is_ever_required(member, need)? {
            tally.fail(vec![(0, tell_lack(graph, &link))], &format!("its need for {}", describe(need)));
        }
    }
    Ok(())
}

fn is_ever_required(member: &Member, need: &Need) -> Result<bool, Unreadable> {
    for situation in member.ecosystem.situations() {
        let required = member.ecosystem.required_needs(&member.release, &situation, None)?;
        if required.iter().any(|other| other.written == need.written && other.condition == need.condition) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Tally {
    fn succeed(&mut self, situation: &str) {
        if self.successes.len() <= MAX_LISTED {
            self.successes.push(situation.to_owned());
        }
    }

    fn fail(&mut self, reason: Lines, situation: &str) {
        match self.failures.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, situations)) => situations.push(situation.to_owned()),
            None => self.failures.push((reason, vec![situation.to_owned()])),
        }
    }

    fn trouble(&self, record: &Arc<Record>) -> Option<Trouble> {
        let lines = match &self.failures[..] {
            [] => return None,
            [(reason, _)] if self.successes.is_empty() => reason.clone(),
            _ => self.reasons_by_situation(),
        };
        Some(Trouble {
            record: record.clone(),
            situations: self.failures.iter().flat_map(|(_, situations)| situations).cloned().collect(),
            is_total: self.successes.is_empty(),
            why: Explanation::of_lines(lines),
        })
    }

    fn reasons_by_situation(&self) -> Lines {
        let mut lines = Lines::new();
        for (reason, situations) in self.failures.iter().take(MAX_REASONS) {
            let situations: Vec<_> = situations.iter().map(String::as_str).collect();
            lines.push((0, format!("with {}:", some_of(&situations))));
            lines.extend(reason.iter().map(|(depth, line)| (depth + 1, line.clone())));
        }

        let untold = self.failures.iter().skip(MAX_REASONS).flat_map(|(_, situations)| situations);
        let untold: Vec<_> = untold.map(String::as_str).collect();
        if !untold.is_empty() {
            lines.push((0, format!("and for other reasons with {}", some_of(&untold))));
        }

        // Where it works in few situations, those say more than the many in which it fails.
        let failed: usize = self.failures.iter().map(|(_, situations)| situations.len()).sum();
        if failed > MAX_LISTED && (1..=MAX_LISTED).contains(&self.successes.len()) && !self.successes[0].is_empty() {
            lines.push((0, format!("it works with {}", self.successes.join(", "))));
        }
        lines
    }
}
