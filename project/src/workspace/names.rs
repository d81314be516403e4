//! Asks the resolver for what is needed by name, with the located packages as given.

use std::{cell::RefCell, collections::BTreeSet};

use jibyard_meta::{Dependency, Digest, Metadata, PackageName, Record, Relation};
use jibyard_resolver::{Host, LookupError, OnSystem, Plan, ResolveError, Standing, resolve};

use super::{
    error::Result,
    locate::{Finder, Id},
};

/// The place that the resolver is told for a name that a location or a swap will supply.
pub(super) const LOCATED: &str = "a location";

/// All that a plan depends on.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Question {
    /// The located packages that have metadata.
    pub(super) files: Vec<Id>,
    /// What `jib:` locations ask for.
    pub(super) wanted: Vec<Relation>,
    /// Labels of packages that are called otherwise, or of plain files.
    pub(super) labels: BTreeSet<PackageName>,
    /// Labels that only packages which were not chosen have.
    pub(super) unlocated: BTreeSet<PackageName>,
}

pub(super) fn answer(finder: &Finder<'_>, question: &Question) -> Result<Plan> {
    let mut request = finder.context.request.clone();
    request.files = question.files.iter().filter_map(|id| finder.packages[*id].metadata()).map(as_record).collect();
    request.wanted.clone_from(&question.wanted);
    if let Some(lock) = finder.lock {
        request.settings.fill_from(lock.settings());
    }
    let given = request.files.iter().map(|record| record.metadata.name().clone()).collect();
    let host = Workspace { finder, question, given, offered: RefCell::default() };
    loop {
        let known = host.offered.borrow().len();
        match resolve(&request, &host) {
            // A name may have been sought before the package that locates it was read.
            Err(ResolveError::NoPlan { .. }) if host.offered.borrow().len() > known => {}
            plan => return Ok(plan?),
        }
    }
}

fn as_record(metadata: &Metadata) -> Record {
    let nothing = Digest::of(b"");
    Record::new(metadata.clone(), metadata.pool_path(), 0, nothing, nothing, jiff::Timestamp::UNIX_EPOCH)
}

/// The machine, on which what has a location counts as present, and what is locked is preferred.
struct Workspace<'a> {
    finder: &'a Finder<'a>,
    question: &'a Question,
    given: BTreeSet<PackageName>,
    /// The labels of the packages read from archives so far.
    offered: RefCell<BTreeSet<PackageName>>,
}

impl Host for Workspace<'_> {
    fn judge(&self, record: &Record) -> Result<Standing, LookupError> {
        let mut standing = self.finder.context.host.judge(record)?;
        if self.given.contains(record.metadata.name()) {
            return Ok(standing);
        }
        let labels = record.metadata.get("Locations").and_then(|it| it.as_object()).into_iter().flatten();
        let labels = labels.filter(|(_, location)| location.as_str().is_some_and(|it| !it.starts_with("jib:")));
        self.offered.borrow_mut().extend(labels.filter_map(|(label, _)| label.parse().ok()));
        if let Some(lock) = self.finder.lock {
            lock.prefer(record, &mut standing)?;
        }
        Ok(standing)
    }

    /// Even before there is a lock, so that the first `get` caches all that the next one needs offline.
    fn has_preferences(&self) -> bool {
        true
    }

    fn probe(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        let name = &dependency.name;
        if self.given.contains(name) {
            return Ok(None);
        }
        let is_swapped = self.finder.swap_for(name.as_str()).is_some_and(|(_, at)| at.scheme() != Some("jib"));
        let is_offered = self.offered.borrow().contains(name) && !self.question.unlocated.contains(name);
        if is_swapped || is_offered || self.question.labels.contains(name) {
            return Ok(Some(LOCATED.into()));
        }
        self.finder.context.host.probe(dependency)
    }

    fn tool(&self, dependency: &Dependency) -> Result<Option<String>, LookupError> {
        self.finder.context.host.tool(dependency)
    }

    fn system_package(&self, name: &PackageName, packages: &[&Metadata]) -> Result<OnSystem, LookupError> {
        self.finder.context.host.system_package(name, packages)
    }
}
