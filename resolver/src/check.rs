//! Which packages of an archive cannot be installed.

use std::sync::Arc;

use jibyard_meta::Record;

use crate::{AnyHost, Archive, Explanation, LookupError, Request, Settings, survey::Survey};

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
    let records: Vec<_> = records.into_iter().map(Arc::new).collect();
    check_some(&records, &|_| true, others, settings)
}

/// Like [`check`], for those records that `is_asked` accepts. The rest only meet their needs.
#[doc(hidden)]
pub fn check_some(
    records: &[Arc<Record>],
    is_asked: &dyn Fn(&Record) -> bool,
    others: &[&dyn Archive],
    settings: &Settings,
) -> Result<Vec<Broken>, LookupError> {
    let asked: Vec<_> = (0..records.len()).filter(|id| is_asked(&records[*id])).collect();
    if asked.is_empty() {
        return Ok(Vec::new());
    }

    let request = Request { archives: others.to_vec(), settings: settings.clone(), ..Request::default() };
    let mut survey = Survey::new(records, &request, &AnyHost)?;
    let mut broken = Vec::new();
    for id in survey.doubtful(asked)? {
        if let Some(why) = survey.objection(id)? {
            broken.push(Broken { record: records[id].clone(), why });
        }
    }
    Ok(broken)
}
