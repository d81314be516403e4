//! Which packages of an archive cannot be installed.

use std::sync::Arc;

use ahash::{AHashMap, AHashSet};
use jibyard_meta::Record;

use crate::{
    AnyHost, Archive, Explanation, LookupError, Origin, Request, Settings,
    attempt::extend,
    closure::{closure, mark_doomed},
    explain::{Core, explain},
    failure::Failure,
    selection::Selection,
    settle::settle,
    terms::{Depth, Id, Term},
    universe::Universe,
    walk::walk,
};

/// Each round tries to fit all that is still in doubt into one selection. Later rounds settle little.
const SHARED_ROUNDS: usize = 4;

/// A package for which there is no plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Broken {
    /// The package.
    pub record: Arc<Record>,
    /// Why.
    pub why: Explanation,
}

/// Lists those of an archive's `records` that no [`AnyHost`] could install, even with help from `others`.
/// Conditions are evaluated for `settings`. One that only a further setting could decide breaks nothing.
pub fn check(records: Vec<Record>, others: &[&dyn Archive], settings: &Settings) -> Result<Vec<Broken>, LookupError> {
    let request = Request { archives: others.to_vec(), settings: settings.clone(), ..Request::default() };
    let mut universe = Universe::new(&request, &AnyHost)?;
    universe.trusts_stubs = true;
    universe.archives.insert(0, None);
    universe.requestable += 1;
    let ids = records.into_iter().map(|record| universe.add(record, Origin::Archive(0)));
    let mut doubtful: Vec<Id> = ids.collect::<Result<_, _>>()?;
    for slot in universe.slots.iter_mut().filter(|slot| !slot.answered_by.is_empty()) {
        (slot.owner, slot.depth) = (Some(0), Depth::Providers);
    }
    let mut selection = Selection::default();
    let everything = closure(&mut universe, &doubtful.iter().map(|id| Term::Is(*id)).collect::<Vec<_>>())?;
    mark_doomed(&mut universe, &everything);
    let conditional = near_conditions(&mut universe, &everything);
    let (conditional, plain): (Vec<_>, _) = doubtful.into_iter().partition(|id| conditional.contains(id));
    doubtful = plain;
    for _ in 0..SHARED_ROUNDS {
        doubtful = shared_round(&mut universe, &mut selection, doubtful)?;
        selection.cut(&universe, 0);
    }
    let mut broken = Vec::new();
    for id in doubtful {
        let goals = [Term::Is(id)];
        let outcome = match universe.candidates[id].fatal_need {
            Some(_) => Err(Core::of_goal(0)),
            None => extend(&mut universe, &mut selection, &goals)?,
        };
        selection.cut(&universe, 0);
        if let Err(core) = outcome {
            let why = explain(&mut universe, &goals, &core);
            broken.push(Broken { record: universe.candidates[id].record.clone(), why });
        }
    }
    for id in conditional {
        let why = match settle(&mut universe, &request, &[Term::Is(id)]) {
            Ok(_) | Err(Failure::Unknown(_)) => continue,
            Err(Failure::Unmet(why, _)) => why,
            Err(Failure::Refused(why) | Failure::Invalid(why)) => Explanation::of_text(&why),
            Err(Failure::Lookup(cause)) => return Err(cause),
        };
        broken.push(Broken { record: universe.candidates[id].record.clone(), why });
    }
    Ok(broken)
}

/// Those of `ids` that have conditions, or could need a package that has.
fn near_conditions(universe: &mut Universe<'_>, ids: &[Id]) -> AHashSet<Id> {
    let mut open: Vec<_> =
        ids.iter().copied().filter(|id| universe.candidates[*id].metadata().is_configurable()).collect();
    let (mut found, mut users): (AHashSet<_>, AHashMap<Id, Vec<Id>>) =
        (open.iter().copied().collect(), AHashMap::new());
    for &id in ids.iter().filter(|_| !open.is_empty()) {
        for atom in universe.known_needs(id).iter().flat_map(|need| need.term.atoms()) {
            universe.options(atom).iter().for_each(|option| users.entry(*option).or_default().push(id));
        }
    }
    while let Some(id) = open.pop() {
        open.extend(users.remove(&id).into_iter().flatten().filter(|user| found.insert(*user)));
    }
    found
}

/// Gives those of `ids` that do not fit. A yanked member would meet needs that it must not, so none may stay.
fn shared_round(universe: &mut Universe<'_>, selection: &mut Selection, ids: Vec<Id>) -> Result<Vec<Id>, LookupError> {
    let mut left = Vec::new();
    for id in ids {
        let fixed = selection.members.len();
        let fits = walk(universe, selection, &[Term::Is(id)])?;
        if !fits || selection.members[fixed..].iter().any(|id| universe.candidates[*id].is_withheld()) {
            selection.cut(universe, fixed);
            left.push(id);
        }
    }
    Ok(left)
}
