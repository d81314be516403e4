//! Words a failure as a chain from the request to what stands in its way.

use std::{collections::BTreeSet, fmt};

use ahash::AHashSet;
use jibyard_meta::{PackageName, RelationKind, native::with_upstream_names};

use crate::{
    conflict, is_system_name,
    terms::{AtomId, Id, Need, Term},
    universe::Universe,
};

/// A longer chain is shown without its middle.
const MAX_SHOWN: usize = 20;
const MAX_GATHERED: usize = 200;
const MAX_INDENT: usize = 10;
const MAX_LISTED: usize = 4;

/// Why there is no plan: indented lines, and perhaps a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    lines: Vec<(usize, String)>,
    suggestions: Vec<PackageName>,
}

impl Explanation {
    pub(crate) fn of_text(text: &str) -> Self {
        let line = |line: &str| (usize::from(line.starts_with(' ')), line.trim_start().to_owned());
        Self { lines: text.lines().map(line).collect(), suggestions: Vec::new() }
    }

    /// From statements, each with its depth.
    #[doc(hidden)]
    pub fn of_lines(lines: Vec<(usize, String)>) -> Self {
        Self { lines, suggestions: Vec::new() }
    }

    /// Its statements, without indentation.
    pub fn reasons(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(|(_, line)| line.as_str())
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.lines.iter().map(|(depth, line)| "  ".repeat(1 + depth.min(&MAX_INDENT)) + line);
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))?;
        if self.suggestions.is_empty() {
            return Ok(());
        }
        write!(
            f,
            "\nhint: did you mean {}?",
            list(self.suggestions.iter().map(|name| with_upstream_names(&format!("`{name}`"))), "or")
        )
    }
}

/// The facts that cannot all hold. Doomed candidates carry their own.
#[derive(Default)]
pub(crate) struct Core {
    pub(crate) goals: BTreeSet<usize>,
    /// A candidate, and the place of one of its needs.
    pub(crate) needs: BTreeSet<(Id, usize)>,
    /// Pairs that conflict, or that have one name.
    pub(crate) clashes: BTreeSet<(Id, Id)>,
}

impl Core {
    pub(crate) fn of_goal(goal: usize) -> Self {
        Self { goals: [goal].into(), ..Self::default() }
    }
}

pub(crate) fn explain(universe: &mut Universe<'_>, goals: &[Term], core: &Core) -> Explanation {
    let mut teller = Teller { universe, core, told: AHashSet::new(), lines: Vec::new(), skipped: 0 };
    let mut suggestions = Vec::new();
    for goal in core.goals.iter().map(|index| &goals[*index]) {
        teller.tell_term(goal, 0);
        for atom in goal.atoms().into_iter().filter(|atom| teller.universe.entitled(*atom).is_empty()) {
            let (universe, name) = (&*teller.universe, &teller.universe.atoms[atom].dependency.name);
            let archives = universe.archives.iter().take(universe.requestable).flatten();
            suggestions.extend(archives.flat_map(|archive| archive.similar(name)).filter(|other| other != name));
        }
    }
    teller.tell_clashes();
    let (mut lines, mut seen) = (teller.lines, AHashSet::new());
    if lines.len() > MAX_SHOWN {
        let cut = MAX_SHOWN / 3..lines.len() - MAX_SHOWN / 2;
        let gap = (lines[cut.start].0, format!("… {} more steps …", cut.len() + teller.skipped));
        lines.splice(cut, [gap]);
    }
    suggestions.retain(|name| seen.insert(name.clone()));
    suggestions.truncate(MAX_LISTED - 1);
    lines.iter_mut().for_each(|(_, line)| *line = with_upstream_names(line));
    Explanation { lines, suggestions }
}

struct Teller<'a, 'u> {
    universe: &'a mut Universe<'u>,
    core: &'a Core,
    told: AHashSet<Id>,
    lines: Vec<(usize, String)>,
    /// How many steps of long chains have no line.
    skipped: usize,
}

impl Teller<'_, '_> {
    /// Says why each way to meet `term` fails.
    fn tell_term(&mut self, term: &Term, depth: usize) {
        match term {
            _ if self.lines.len() > MAX_GATHERED => {}
            Term::System(_) => {}
            Term::Is(id) => {
                self.tell_refusals(&[*id], true, depth);
                self.tell_needs(&[*id], depth);
            }
            Term::One(atom) => {
                let mut fitting = self.universe.entitled(*atom);
                fitting.retain(|id| self.universe.fits(*id, *atom));
                if fitting.is_empty() {
                    self.lines.push((depth, self.absence(*atom)));
                }
                self.tell_refusals(&fitting, self.universe.atoms[*atom].is_exact(), depth);
                let mut options = self.universe.options(*atom);
                if let (&[only], MAX_SHOWN) = (&*options, depth) {
                    options = [self.near_the_end(only)].into();
                }
                self.tell_needs(&options, depth);
            }
            Term::Any(members) | Term::All(members) => members.iter().for_each(|member| self.tell_term(member, depth)),
        }
    }

    /// Follows a chain of doomed candidates that offers no choice, and stops soon enough to fill the last lines shown.
    fn near_the_end(&mut self, first: Id) -> Id {
        let (mut chain, mut seen) = (vec![first], AHashSet::new());
        while let Some(next) = self.sole_cause(chain[chain.len() - 1]).filter(|next| seen.insert(*next)) {
            chain.push(next);
        }
        let skipped = chain.len().saturating_sub(MAX_SHOWN);
        self.skipped += skipped;
        chain[skipped]
    }

    /// The one candidate that could have met the need that dooms `id`.
    fn sole_cause(&mut self, id: Id) -> Option<Id> {
        let need = self.universe.known_needs(id).get(self.universe.candidates[id].fatal_need?)?.clone();
        let Term::One(atom) = need.term else { return None };
        let options = self.universe.options(atom);
        options.first().copied().filter(|next| options.len() == 1 && !self.told.contains(next))
    }

    fn absence(&self, atom: AtomId) -> String {
        let (universe, wanted) = (&*self.universe, &self.universe.atoms[atom].dependency);
        let name = &wanted.name;
        let (mut own, providers): (Vec<Id>, Vec<Id>) =
            universe.entitled(atom).iter().partition(|id| universe.is_own(**id, atom));
        own.sort_by_key(|id| std::cmp::Reverse(universe.candidates[*id].metadata().version()));
        let shortfall = universe.system_shortfall(atom);
        match (own.is_empty(), providers.first()) {
            _ if let Some(why) = shortfall.as_ref().filter(|_| universe.left_to_system.contains_key(name)) => {
                format!("nothing matches {wanted}: {why}")
            }
            _ if own.iter().all(|id| universe.candidates[*id].metadata().is_stub()) && !own.is_empty() => {
                let why = shortfall.map(|why| format!(" ({why})")).unwrap_or_default();
                format!("nothing matches {wanted}{why}: {name} is {}", crate::universe::STUB)
            }
            (false, _) => format!("nothing matches {wanted}: there is only {}", self.labels(&own)),
            (true, Some(id)) => {
                let mut provided = universe.candidates[*id].metadata().provides().filter(|(other, _)| *other == name);
                let version = provided.find_map(|(_, version)| version);
                let version = version.map_or("without a version".into(), |version| format!("at {version}"));
                format!("nothing matches {wanted}: {} provides it {version}", universe.label(*id))
            }
            _ if universe.atoms[atom].is_typed && jibyard_meta::scan::core_module(name).is_some() => {
                format!("there is no package {name}; a module of that name comes with its language")
            }
            _ if is_system_name(name) && wanted.constraint.is_some() => format!(
                "this system is not known to have {}; the policy's `provided` can state its version",
                wanted.shown()
            ),
            _ if is_system_name(name) => {
                format!("{} is not on this system, and no package provides it", wanted.shown())
            }
            _ if universe.slots[universe.atoms[atom].name].owner.is_some_and(|owner| owner >= universe.requestable) => {
                format!("only a prerequisite archive has {name}, and that supplies dependencies alone")
            }
            _ => format!("there is no package {name}"),
        }
    }

    fn tell_refusals(&mut self, ids: &[Id], is_pinned: bool, depth: usize) {
        let refusal = |id: Id| {
            let candidate = &self.universe.candidates[id];
            let yanked = candidate.record.yanked.as_ref().filter(|_| candidate.is_withheld() && !is_pinned);
            let reason = |why: &String| if why.is_empty() { String::new() } else { format!(" ({why})") };
            let yanked = yanked.map(|why| format!("is yanked{}, and only an exact pin gets it", reason(why)));
            Some((id, candidate.standing.veto.clone().or(yanked)?))
        };
        for (ids, refusal) in self.grouped(ids.iter().copied().filter_map(refusal)) {
            let each = if ids.len() > 1 { "each of " } else { "" };
            self.lines.push((depth, format!("{each}{} {refusal}", self.labels(&ids))));
        }
    }

    /// Says what `ids` need, as far as it matters. Versions with the same need share a line.
    fn tell_needs(&mut self, ids: &[Id], depth: usize) {
        let mut facts = Vec::new();
        for id in ids.iter().copied().filter(|id| self.told.insert(*id)) {
            let in_core = self.core.needs.range((id, 0)..(id + 1, 0)).map(|(_, index)| *index);
            for index in in_core.chain(self.universe.candidates[id].fatal_need) {
                let Some(need) = self.universe.known_needs(id).get(index).cloned() else { continue };
                let relation =
                    self.universe.candidates[id].metadata().shown_relation(self.universe.relation(id, &need));
                facts.push((id, Said(relation, need)));
            }
        }
        for (ids, Said(relation, need)) in self.grouped(facts) {
            let verb = if ids.len() > 1 { "need" } else { "needs" };
            let purpose = if need.kind == RelationKind::BuildDepends { " to build" } else { "" };
            self.lines.push((depth, format!("{} {verb} {relation}{purpose}", self.labels(&ids))));
            self.tell_term(&need.term, depth + 1);
        }
    }

    fn tell_clashes(&mut self) {
        let (universe, mut conflicts, mut versions) = (&*self.universe, Vec::new(), BTreeSet::new());
        for &(a, b) in &self.core.clashes {
            let hit = |(a, b): (Id, Id)| {
                let item = conflict(universe.candidates[a].metadata(), universe.candidates[b].metadata())?;
                let victim = universe.candidates[b].metadata().name();
                let through = if *victim == item.name { String::new() } else { format!(", which {victim} provides") };
                Some((a, format!("{item}{through}")))
            };
            match hit((a, b)).or_else(|| hit((b, a))) {
                Some(found) => conflicts.push(found),
                None => _ = versions.insert(universe.candidates[a].metadata().name()),
            }
        }
        conflicts.sort();
        conflicts.dedup();
        let mut lines = Vec::new();
        for (ids, item) in self.grouped(conflicts) {
            lines.push(format!(
                "{} {} with {item}",
                self.labels(&ids),
                if ids.len() > 1 { "conflict" } else { "conflicts" }
            ));
        }
        lines.extend(versions.iter().map(|name| format!("a plan holds only one version of {name}")));
        self.lines.extend(lines.into_iter().map(|line| (0, line)));
    }

    /// Joins the candidates of one name of which the same is said.
    fn grouped<T: PartialEq>(&self, facts: impl IntoIterator<Item = (Id, T)>) -> Vec<(Vec<Id>, T)> {
        let name = |id: Id| self.universe.candidates[id].name;
        let mut groups = Vec::<(Vec<Id>, T)>::new();
        for (id, fact) in facts {
            match groups.iter().position(|(ids, said)| name(ids[0]) == name(id) && *said == fact) {
                Some(group) => groups[group].0.push(id),
                None if groups.len() < MAX_GATHERED => groups.push((vec![id], fact)),
                None => break,
            }
        }
        groups
    }

    /// Candidates of one name: `a 1, 2 and 3`.
    fn labels(&self, ids: &[Id]) -> String {
        // The files of one release have one label.
        let mut ids = ids.to_vec();
        ids.dedup_by_key(|id| self.universe.version_label(*id));
        let label = |(index, id): (usize, &Id)| match index {
            0 => self.universe.label(*id),
            _ => self.universe.version_label(*id),
        };
        let more = (ids.len() > MAX_LISTED).then(|| format!("{} more", ids.len() - MAX_LISTED));
        list(ids.iter().enumerate().take(MAX_LISTED).map(label).chain(more), "and")
    }
}

/// A need, and its relation as text, by which it compares.
struct Said(String, Need);

impl PartialEq for Said {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 && self.1.kind == other.1.kind
    }
}

fn list(items: impl Iterator<Item = String>, last_joint: &str) -> String {
    let mut items: Vec<_> = items.collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {last_joint} {last}", items.join(", ")) }
}
