//! One attempt at a plan: the walk, then the complete search, then the wishes.

use ahash::AHashSet;
use jibyard_meta::RelationKind;

use crate::{
    Follow, LookupError, Plan,
    closure::{closure, is_alive, mark_doomed},
    explain::{Core, explain},
    failure::Failure,
    plan::plan,
    prune::prune,
    search::search,
    selection::Selection,
    terms::{Depth, Id, Need, Term},
    universe::Universe,
    walk::walk,
};

/// The plan for `goals`, with the conditional needs that count for now.
pub(crate) fn attempt(universe: &mut Universe<'_>, goals: &[Term]) -> Result<Plan, Failure> {
    let mut selection = Selection::default();
    if let Err(core) = extend(universe, &mut selection, goals)? {
        return Err(Failure::Unmet(explain(universe, goals, &core), core.goals));
    }
    let wishes = follow_wishes(universe, &mut selection)?;
    Ok(plan(universe, &selection, goals, &wishes))
}

/// Adds to `selection` the least that meets `goals`, or leaves it as it was and says what stands in the way.
pub(crate) fn extend(
    universe: &mut Universe<'_>,
    selection: &mut Selection,
    goals: &[Term],
) -> Result<Result<(), Core>, LookupError> {
    let fixed = selection.members.len();
    if walk(universe, selection, goals)? {
        prune(universe, selection, fixed, goals);
        if unpinned(universe, selection, fixed, goals).is_empty() {
            return Ok(Ok(()));
        }
    }
    selection.cut(universe, fixed);
    let closure = closure(universe, goals)?;
    mark_doomed(universe, &closure);
    if let Some(goal) = goals.iter().position(|goal| !is_alive(universe, goal)) {
        return Ok(Err(Core::of_goal(goal)));
    }
    let closure: Vec<_> = closure.into_iter().filter(|id| !selection.has(universe, *id)).collect();
    let mut exact_only = AHashSet::new();
    loop {
        match search(universe, selection, goals, &closure, &exact_only) {
            Ok(chosen) => chosen.into_iter().for_each(|id| selection.add(universe, id)),
            Err(core) => return Ok(Err(core)),
        }
        prune(universe, selection, fixed, goals);
        let unpinned = unpinned(universe, selection, fixed, goals);
        if unpinned.is_empty() {
            return Ok(Ok(()));
        }
        selection.cut(universe, fixed);
        exact_only.extend(unpinned);
    }
}

/// The new members that are yanked, and that neither a goal nor a new member pins.
fn unpinned(universe: &mut Universe<'_>, selection: &Selection, fixed: usize, goals: &[Term]) -> Vec<Id> {
    let pinners = universe.pinners(&selection.members[fixed..], goals);
    pinners.into_iter().filter(|(_, pinners)| pinners.is_empty()).map(|(id, _)| id).collect()
}

/// Adds what the new members recommend or suggest, as far as it fits. Gives all those wishes, met or not.
fn follow_wishes(universe: &mut Universe<'_>, selection: &mut Selection) -> Result<Vec<(Id, Need)>, LookupError> {
    let kinds: &[_] = match universe.follow {
        Follow::None | Follow::Depends => &[],
        Follow::Recommends => &[RelationKind::Recommends],
        Follow::Suggests => &[RelationKind::Recommends, RelationKind::Suggests],
    };
    let (mut wishes, mut done) = (Vec::new(), 0);
    while done < selection.members.len() && !kinds.is_empty() {
        let mut wave = Vec::new();
        for &id in &selection.members[std::mem::replace(&mut done, selection.members.len())..] {
            if !universe.candidates[id].is_installed() {
                wave.extend(universe.needs_of(id, kinds)?.into_iter().map(|need| (id, need)));
            }
        }
        wave.sort_by_key(|(_, need)| need.kind);
        let firsts = wave.iter().filter_map(|(_, need)| need.term.atoms().first().copied());
        universe.load(firsts.map(|atom| universe.atoms[atom].name).collect::<Vec<_>>(), Depth::Own)?;
        for (_, need) in &wave {
            // The plan lists a wish that does not fit.
            let _ = extend(universe, selection, std::slice::from_ref(&need.term))?;
        }
        wishes.extend(wave);
    }
    Ok(wishes)
}
