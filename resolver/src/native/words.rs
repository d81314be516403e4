//! Needs, and the reasons why there is no plan, for people.

use jibyard_ecosystems::{Need, Role};

use super::{
    graph::{Graph, Link},
    planner::{Planner, UseId},
    search::{Clash, Edge, MAX_DEAD_ENDS, Outcome},
};

pub(super) const MAX_LISTED: usize = 4;
/// A longer chain is shown without its middle.
const MAX_CHAIN: usize = 10;

/// Statements, each with its depth.
pub(super) type Lines = Vec<(usize, String)>;

/// A need in its ecosystem's notation, with its condition.
pub fn describe(need: &Need) -> String {
    match &need.condition {
        Some(condition) => format!("{} ({condition})", need.written),
        None => need.written.clone(),
    }
}

/// What the needs of one role are listed under. Where our own relations have a key for it, it is that key.
pub fn heading(role: Role) -> &'static str {
    match role {
        Role::Run => "Depends",
        Role::Build => "Build-Depends",
        Role::Test => "Test-Depends",
        Role::Optional => "Optional",
        Role::Suggested => "Suggests",
        Role::Conflict => "Conflicts",
    }
}

/// The first few of `items`, and how many more there are.
pub(super) fn some_of(items: &[&str]) -> String {
    match items.split_at_checked(MAX_LISTED) {
        Some((first, rest)) if !rest.is_empty() => format!("{} and {} more", first.join(", "), rest.len()),
        _ => items.join(", "),
    }
}

/// Why the search for `request` ended in `outcome`.
pub(super) fn explain(planner: &Planner<'_>, request: UseId, outcome: &Outcome) -> Lines {
    match outcome {
        Outcome::Plan(_) => Vec::new(),
        Outcome::Doomed => tell_doom(planner, request),
        Outcome::Clash(clash) => tell_clash(planner, clash),
        Outcome::GaveUp => vec![(0, format!("the search for a plan gave up after {MAX_DEAD_ENDS} dead ends"))],
    }
}

fn tell_doom(planner: &Planner<'_>, request: UseId) -> Lines {
    // A use is doomed only after all the options of its fatal demand, so this chain ends.
    let mut chain = Vec::new();
    let mut next = Some(request);
    while let Some(id) = next
        && let Some(demand) = planner.uses[id].fatal_demand
    {
        chain.push((id, demand));
        next = planner.demands[demand].options.first().copied();
    }

    let mut lines = tell_chain(planner, &chain);
    if let Some((_, demand)) = chain.last() {
        lines.push((lines.len(), tell_lack(planner.graph, &planner.demands[*demand].link)));
    }
    lines
}

/// Why nothing meets `link`.
pub(super) fn tell_lack(graph: &Graph, link: &Link) -> String {
    let members = || link.candidates.iter().rev().map(|id| &graph[*id]);
    let mut admitted = members().filter(|member| member.ecosystem.admits(&link.need, &member.release)).peekable();
    if !link.choices.is_empty() {
        return "no release in that range is made for this situation".to_owned();
    }
    if let Some(highest) = admitted.peek().map(|member| member.record.metadata.label()) {
        return match admitted.all(|member| member.release.yanked.is_some()) {
            true => format!("{highest} is yanked, and no other release is in that range"),
            false => format!("{highest} is in that range, but the client would not take it"),
        };
    }
    if link.was_met {
        return "what was in that range has been removed".to_owned();
    }

    let mut labels: Vec<_> = members().map(|member| member.record.metadata.label()).collect();
    labels.dedup();
    match labels.is_empty() {
        true => format!("the archive has no release of {} now", link.need.name),
        false => format!("the archive has only {}", some_of(&labels.iter().map(String::as_str).collect::<Vec<_>>())),
    }
}

fn tell_clash(planner: &Planner<'_>, clash: &Clash) -> Lines {
    let mut lines = tell_chain(planner, &clash.holder.0);
    lines.extend(tell_chain(planner, &clash.rival.0));

    let holder = label(planner, clash.holder.1);
    let rival = label(planner, clash.rival.1);
    lines.push((0, format!("{holder} and {rival} cannot be installed together, and no other choice helps")));
    lines
}

fn tell_chain(planner: &Planner<'_>, chain: &[Edge]) -> Lines {
    let tell = |(user, demand): &Edge| {
        format!("{} needs {}", label(planner, *user), describe(&planner.demands[*demand].link.need))
    };
    let mut lines: Vec<_> = chain.iter().map(tell).collect();
    if lines.len() > MAX_CHAIN {
        let middle = MAX_CHAIN / 2 - 1..lines.len() - MAX_CHAIN / 2;
        let gap = format!("… {} more steps …", middle.len());
        lines.splice(middle, [gap]);
    }
    lines.into_iter().enumerate().collect()
}

fn label(planner: &Planner<'_>, id: UseId) -> String {
    planner.graph[planner.uses[id].member].record.metadata.label()
}
