//! Everything that some packages could ever need.

use std::sync::Arc;

use jibyard_meta::Record;

use crate::{AnyHost, Archive, LookupError, Origin, Request, closure::closure, terms::Term, universe::Universe};

/// `records`, and each package of `archive` that could be in a plan for one of them: every alternative and version.
pub fn with_dependencies(records: Vec<Record>, archive: &dyn Archive) -> Result<Vec<Arc<Record>>, LookupError> {
    let mut universe = Universe::new(&Request { archives: vec![archive], ..Request::default() }, &NoSystem)?;
    (universe.views, universe.trusts_stubs) = (None, true);
    let goals =
        records.into_iter().enumerate().map(|(index, record)| universe.add(record, Origin::File(index)).map(Term::Is));
    let goals = goals.collect::<Result<Vec<_>, _>>()?;
    let reached = closure(&mut universe, &goals)?;
    Ok(reached.into_iter().map(|id| universe.candidates[id].record.clone()).collect())
}

/// A machine that has nothing of its own, and so needs every package that stands in for the system.
struct NoSystem;

impl crate::Host for NoSystem {
    fn judge(&self, record: &Record) -> Result<crate::Standing, LookupError> {
        AnyHost.judge(record)
    }

    fn has_preferences(&self) -> bool {
        false
    }

    fn probe(&self, _: &jibyard_meta::Dependency) -> Result<Option<String>, LookupError> {
        Ok(None)
    }
}
