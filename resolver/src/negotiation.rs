//! Has dependents agree on the configuration of their dependencies, by cooperative refinement.
//!
//! In a *turn*, one demand withdraws the values that it was the first to set, and its `require` or `prefer` runs again.
//! A *round* gives each demand a turn. After a round that changes nothing, each must accept the values. Since none is
//! asked earlier, a dependent may rely on what a later one sets.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::{
    Alternative,
    buildfile::{Origin, Variable, Variables},
};

use crate::{
    evaluation::{Agreement, Exported, Scope, Skeleton, Values},
    failure::Failure,
};

const MAX_ROUNDS: usize = 100;

/// A dependency whose configuration is asked for.
pub(crate) struct Subject {
    pub(crate) skeleton: Skeleton,
    /// It is built already, so nothing changes its values.
    pub(crate) is_fixed: bool,
}

/// Subjects by their places in the plan.
pub(crate) type Subjects = BTreeMap<usize, Subject>;

/// A dependent's `require`, or `prefer` and `accept`, and its variables at that point.
pub(crate) struct Demand {
    pub(crate) scope: Scope,
    pub(crate) alternative: Alternative,
    /// The places of its subjects. A group has several.
    pub(crate) on: Vec<usize>,
    /// How the variables start of those members that the system supplies, which are taken as they are.
    pub(crate) exempt: Vec<String>,
}

/// A subject's place, and the name of one of its variables.
type Key = (usize, String);
/// Each value that a demand set, and which was the first to do so.
type Proposals = BTreeMap<Key, (String, usize)>;

/// What a demand's last turn left.
struct Turn {
    /// With the clause's temporaries, which `accept` may read.
    variables: Variables,
    set: Vec<Key>,
}

struct Table<'a> {
    subjects: &'a Subjects,
    demands: &'a [&'a Demand],
    proposals: Proposals,
}

/// Has `demands` agree on the variables of `subjects`. If they cannot, it gives [`Failure::Refused`].
pub(crate) fn negotiate(subjects: &Subjects, demands: &[&Demand]) -> Result<BTreeMap<usize, Agreement>, Failure> {
    let (mut table, mut seen) = (Table { subjects, demands, proposals: Proposals::new() }, BTreeSet::new());
    loop {
        let (mut turns, mut moves) = (Vec::new(), Vec::new());
        for index in 0..demands.len() {
            let before = table.proposals.clone();
            turns.push(table.turn(index));
            let value = |proposals: &Proposals, key: &Key| proposals.get(key).map(|(text, _)| text.clone());
            let keys: BTreeSet<_> = before.keys().chain(table.proposals.keys()).collect();
            let moved = keys.into_iter().filter(|key| value(&before, key) != value(&table.proposals, key));
            moves.extend(moved.map(|key| (key.1.clone(), index, value(&table.proposals, key))));
        }
        if moves.is_empty() {
            return table.conclude(turns.into_iter().collect::<Result<_, _>>()?);
        }
        if seen.len() == MAX_ROUNDS || !seen.insert(table.proposals.clone()) {
            turns.into_iter().try_for_each(|turn| turn.map(drop))?;
            return Err(table.yo_yo(moves));
        }
    }
}

/// A value for a message.
fn shown(text: Option<&str>) -> String {
    text.map_or_else(|| "no value".into(), |text| format!("`{}`", text.escape_debug().take(80).collect::<String>()))
}

impl Table<'_> {
    fn changed(&self, at: usize) -> Values {
        let own = self.proposals.iter().filter(|((subject, _), _)| *subject == at);
        own.map(|((_, name), (text, _))| (name.clone(), text.clone())).collect()
    }

    /// All of a subject's variables as the proposals stand, and those that dependents can see.
    fn load(&self, at: usize) -> Result<(Variables, Exported), Failure> {
        let skeleton = &self.subjects[&at].skeleton;
        // The subject objects to the agreed values, if at all, when its own clauses are evaluated.
        let (variables, _) = skeleton.load(&self.changed(at))?;
        let own = variables.iter().filter(|(name, _)| skeleton.owns(&variables, name));
        let exported = own.map(|(name, variable)| (name.clone(), variable.clone())).collect();
        Ok((variables, exported))
    }

    fn labels<'a>(&self, places: impl IntoIterator<Item = &'a usize>) -> String {
        places.into_iter().map(|at| &*self.subjects[at].skeleton.label).collect::<Vec<_>>().join(" and ")
    }

    fn turn(&mut self, index: usize) -> Result<Turn, Failure> {
        let Demand { scope, alternative, on, exempt } = self.demands[index];
        self.proposals.retain(|_, (_, first)| *first != index);
        let (mut variables, mut loaded) = ((*scope.variables).clone(), Vec::new());
        for at in on {
            let (all, exported) = self.load(*at)?;
            variables.show(&exported);
            loaded.push((*at, all));
        }
        let clause = alternative.require.as_deref().or(alternative.prefer.as_deref()).unwrap_or_default();
        let (label, mut set) = (&scope.skeleton.label, Vec::new());
        for (name, text) in variables.run(clause).map_err(|error| scope.skeleton.blame(error))? {
            if alternative.require.is_some() && text.as_ref().is_some_and(|text| text != "true") {
                return Err(Failure::Invalid(format!(
                    "{label} requires {} for `{name}`, but `require` can only set `true`\n\
                     hint: `prefer` and `accept` take any value",
                    shown(text.as_deref())
                )));
            }
            let Some((at, all)) = loaded.iter().find(|(at, all)| self.subjects[at].skeleton.owns(all, &name)) else {
                if exempt.iter().any(|prefix| name.starts_with(prefix)) {
                    continue;
                }
                let why = format!("{label} sets `{name}`, which is no variable of {}", self.labels(on));
                return Err(Failure::Refused(why));
            };
            let is_free =
                !self.subjects[at].is_fixed && all.get(&name).is_none_or(|it| it.origin() != Origin::Override);
            let key = (*at, name);
            if let Some(text) = text.filter(|text| is_free && self.proposals.get(&key).is_none_or(|it| it.0 != *text)) {
                self.proposals.insert(key.clone(), (text, index));
            }
            set.push(key);
        }
        Ok(Turn { variables, set })
    }

    fn conclude(&self, turns: Vec<Turn>) -> Result<BTreeMap<usize, Agreement>, Failure> {
        let mut agreed = BTreeMap::new();
        for at in self.subjects.keys() {
            agreed.insert(*at, Agreement { variables: self.load(*at)?.1, changed: self.changed(*at), set_by: vec![] });
        }
        for (demand, Turn { mut variables, set }) in self.demands.iter().zip(turns) {
            demand.on.iter().for_each(|at| variables.show(&agreed[at].variables));
            let text = |(at, name): &Key| agreed[at].variables.get(name).and_then(Variable::text);
            let faults: Vec<Key> = match &demand.alternative.accept {
                None => set.iter().filter(|key| text(key).as_deref() != Some("true")).cloned().collect(),
                Some(accept) if variables.test(accept).map_err(|it| demand.scope.skeleton.blame(it))? => Vec::new(),
                Some(accept) => {
                    let words: Vec<_> = accept.split(|c: char| !c.is_alphanumeric() && !"._".contains(c)).collect();
                    let all = demand.on.iter().flat_map(|at| agreed[at].variables.keys().map(|it| (*at, it.clone())));
                    let read: Vec<_> = all.filter(|(_, name)| words.contains(&name.as_str())).collect();
                    return Err(self.refusal(demand, if read.is_empty() { &set } else { &read }, &agreed));
                }
            };
            if !faults.is_empty() {
                return Err(self.refusal(demand, &faults, &agreed));
            }
            for (at, agreement) in agreed.iter_mut().filter(|(at, _)| demand.on.contains(at)) {
                agreement.set_by.push(set.iter().filter(|key| key.0 == *at).map(|key| key.1.clone()).collect());
            }
        }
        Ok(agreed)
    }

    fn refusal(&self, demand: &Demand, faults: &[Key], agreed: &BTreeMap<usize, Agreement>) -> Failure {
        let (label, subjects) = (&demand.scope.skeleton.label, self.labels(&demand.on));
        let mut why = format!("{label} does not accept the configuration of {subjects}");
        why += &match &demand.alternative.accept {
            Some(accept) => {
                let words = accept.split_whitespace().filter(|word| *word != "\\");
                format!("\n  it needs `{}`", words.collect::<Vec<_>>().join(" ").replace(char::is_control, "?"))
            }
            None => faults.iter().map(|(_, name)| format!("\n  it needs `{name}` to be true")).collect(),
        };
        for key @ (at, name) in faults {
            let variable = agreed[at].variables.get(name);
            let source = match self.proposals.get(key) {
                Some((_, first)) => format!(", as {} asks", self.demands[*first].scope.skeleton.label),
                None if self.subjects[at].is_fixed => String::new(),
                None if variable.is_some_and(|it| it.origin() == Origin::Override) => ", from `--set`".into(),
                None => ", by default".into(),
            };
            why += &format!("\n  `{name}` has {}{source}", shown(variable.and_then(Variable::text).as_deref()));
        }
        Failure::Refused(why)
    }

    /// `moves` are the last round's: a variable, the demand that changed it, and to what.
    fn yo_yo(&self, mut moves: Vec<(String, usize, Option<String>)>) -> Failure {
        moves.sort();
        let mut why = format!("the dependents of {} cannot agree", self.labels(self.subjects.keys()));
        for (name, index, text) in &moves {
            let label = &self.demands[*index].scope.skeleton.label;
            why += &match text {
                Some(text) => format!("\n  {label} keeps setting `{name}` to {}", shown(Some(text))),
                None => format!("\n  {label} keeps giving `{name}` its default back"),
            };
        }
        if let Some((name, ..)) = moves.first() {
            why += &format!("\nhint: `--set {name}=VALUE` decides it, if all of them accept that value");
        }
        Failure::Refused(why)
    }
}
