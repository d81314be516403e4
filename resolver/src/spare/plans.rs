//! Keeps a whole plan for each package whose best matches do not go together.

use std::collections::BTreeSet;

use jibyard_meta::{Dependency, Record};

use super::{Shelf, offers::Offers};
use crate::{
    Host, LookupError, Request, Standing, is_system_name,
    survey::{Survey, Verdict},
};

/// A machine that gets from elsewhere every name that the archive lacks, as it may from a prerequisite archive.
pub(super) struct OpenWorld<'a>(pub(super) &'a Offers<'a>);

impl Host for OpenWorld<'_> {
    fn judge(&self, _: &Record) -> Result<Standing, LookupError> {
        Ok(Standing::default())
    }

    fn has_preferences(&self) -> bool {
        false
    }

    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        Ok((is_system_name(&dependency.name) || !self.0.has(&dependency.name)).then(String::new))
    }
}

/// Which binaries a machine can use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binaries<'a> {
    All,
    None,
    Of(&'a str),
}

pub(super) struct Plans<'a> {
    request: &'a Request<'a>,
    host: &'a dyn Host,
    /// It is made when it is first needed.
    survey: Option<Survey<'a>>,
}

impl<'a> Plans<'a> {
    pub(super) fn new(request: &'a Request<'a>, host: &'a dyn Host) -> Self {
        Self { request, host, survey: None }
    }

    /// Keeps the plan of each of `dependents` that has one now, and would have none among the records that stay.
    pub(super) fn keep(&mut self, shelf: &mut Shelf<'_>, dependents: &[usize]) -> Result<(), LookupError> {
        if dependents.is_empty() {
            return Ok(());
        }
        let records = shelf.records;
        let survey = match &mut self.survey {
            Some(survey) => survey,
            empty => empty.insert(Survey::new(records, self.request, self.host)?),
        };

        let platform_of =
            |place: usize| records[place].metadata.identity().platform().filter(|_| !shelf.is_release(place));
        let platforms: Vec<_> = (0..records.len()).map(platform_of).collect();
        let mut machines: BTreeSet<_> = platforms.iter().flatten().copied().map(Binaries::Of).collect();
        if !machines.is_empty() {
            machines.insert(Binaries::None);
        }
        machines.insert(Binaries::All);

        for machine in machines {
            let is_usable = |place: usize| match platforms[place] {
                Some(platform) => machine == Binaries::All || machine == Binaries::Of(platform),
                None => true,
            };
            let usable = dependents.iter().copied().filter(|place| is_usable(*place)).collect();

            survey.allow_only(|place| is_usable(place) && shelf.stays[place]);
            let stranded = without_plan(survey, usable)?;
            if stranded.is_empty() {
                continue;
            }

            survey.allow_only(is_usable);
            for dependent in survey.prepare(stranded)? {
                let Verdict::Plan(plan) = survey.verdict(dependent)? else { continue };
                for place in plan {
                    shelf.keep(place, dependent, Some("no later version fits its plan".to_owned()));
                }
            }
        }
        Ok(())
    }
}

fn without_plan(survey: &mut Survey<'_>, places: Vec<usize>) -> Result<Vec<usize>, LookupError> {
    let mut stranded = Vec::new();
    for place in survey.doubtful(places)? {
        if matches!(survey.verdict(place)?, Verdict::Unmet(_) | Verdict::Refused(_)) {
            stranded.push(place);
        }
    }
    Ok(stranded)
}
