//! From a request to a plan.

use crate::{
    Explanation, Host, LookupError, Origin, Plan, Request, failure::Failure, settle::settle, terms::Term,
    universe::Universe,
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
