//! All that the resolver asks of the buildfile language.
//!
//! Nothing evaluates that language yet, so a plan that holds a package with conditions is refused.

use std::collections::BTreeMap;

use jibyard_meta::{Alternative, Metadata};

use crate::{Settings, settle::Failure};

/// Values as text, by the variable's full name.
pub(crate) type Values = BTreeMap<String, String>;

/// One package's variables, at some point among its clauses.
#[derive(Clone)]
pub(crate) struct Scope(Never);

/// No scope can be made.
#[derive(Clone)]
enum Never {}

/// A dependent's `require`, or `prefer` and `accept`, and its variables at that point.
#[expect(dead_code, reason = "only a negotiation reads it")]
pub(crate) struct Demand {
    pub(crate) scope: Scope,
    pub(crate) alternative: Alternative,
}

/// What the dependents of one package agreed.
#[derive(PartialEq)]
pub(crate) struct Agreement {
    /// Every variable of the package.
    pub(crate) values: Values,
    /// Those that a dependent set.
    pub(crate) changed: Values,
    /// For each demand, the names that it set.
    pub(crate) set_by: Vec<Vec<String>>,
}

impl Scope {
    /// Loads [`Metadata::skeleton`], with `agreed` in place of defaults and the user's settings above all.
    pub(crate) fn of(package: &Metadata, _: &Settings, _agreed: &Values) -> Result<Self, Failure> {
        Err(unsupported(package))
    }

    /// The value of a `when`.
    pub(crate) fn test(&self, _expression: &str) -> Result<bool, Failure> {
        match self.0 {}
    }

    /// Runs a `reflect`, if there is one, with all agreed values in sight. Of those, the listed names stay in sight.
    pub(crate) fn reflect(&mut self, _: Option<&str>, _: &[(&Agreement, &Vec<String>)]) -> Result<(), Failure> {
        match self.0 {}
    }

    /// The package's own variables.
    pub(crate) fn values(&self) -> Values {
        match self.0 {}
    }
}

/// Has `demands` agree on the variables of `package`. If they cannot, it gives [`Failure::Refused`].
pub(crate) fn negotiate(package: &Metadata, _: &Settings, _demands: &[Demand]) -> Result<Agreement, Failure> {
    Err(unsupported(package))
}

fn unsupported(package: &Metadata) -> Failure {
    Failure::Unknown(format!("{} has conditions, which this jib cannot evaluate", package.label()))
}
