//! From a request to a plan.

use ahash::AHashSet;
use jibyard_meta::RelationKind;

use crate::{
    Explanation, Follow, Host, LookupError, Origin, Plan, Request,
    closure::{closure, is_alive, mark_doomed},
    explain::{Core, explain},
    plan::plan,
    prune::prune,
    search::search,
    selection::Selection,
    settle::{Failure, settle},
    terms::{Need, Term},
    universe::{Depth, Id, Universe},
    walk::walk,
};

/// Why [`resolve`] gave no plan.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ResolveError {
    /// No set of packages meets the request.
    #[error("there is no plan for {}\n{why}", jibyard_meta::native::with_upstream_names(request))]
    NoPlan {
        /// What was asked for, in the user's words.
        request: String,
        /// The chain from the request to the clash.
        why: Explanation,
    },
    /// The packages cannot agree on a configuration.
    #[error("{0}")]
    Configuration(String),
    /// A condition of a package that the plan needs cannot be evaluated.
    #[error("{0}")]
    Condition(String),
    /// An archive or the host could not answer.
    #[error("{0}")]
    Lookup(LookupError),
}

impl From<LookupError> for ResolveError {
    fn from(error: LookupError) -> Self {
        Self::Lookup(error)
    }
}

/// Finds the packages that `request` needs on `host`. If any set of packages will do, it finds one.
pub fn resolve(request: &Request<'_>, host: &dyn Host) -> Result<Plan, ResolveError> {
    let mut universe = Universe::new(request, host)?;
    let (mut goals, mut words) = (Vec::new(), Vec::new());
    for (index, record) in request.files.iter().enumerate() {
        let id = universe.add(record.clone(), Origin::File(index))?;
        goals.push(Term::Is(id));
        words.push(universe.label(id));
    }
    for relation in &request.wanted {
        goals.push(universe.term(relation, true)?);
        words.push(relation.to_string());
    }
    settle(&mut universe, request, &goals).map_err(|failure| match failure {
        Failure::Unmet(why, at_fault) => {
            let at_fault = words.iter().enumerate().filter(|(index, _)| at_fault.contains(index));
            let request = at_fault.map(|(_, words)| format!("`{words}`")).collect::<Vec<_>>().join(" with ");
            ResolveError::NoPlan { request, why }
        }
        Failure::Refused(why) => ResolveError::Configuration(why),
        Failure::Unknown(why) | Failure::Invalid(why) => ResolveError::Condition(why),
        Failure::Lookup(cause) => ResolveError::Lookup(cause),
    })
}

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
