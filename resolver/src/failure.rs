//! Why an attempt gave no plan, and what could be done without.

use std::collections::BTreeSet;

use crate::{Explanation, LookupError, terms::Id};

/// Something to do without.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Ban {
    /// A package, one of its conditionals, and an alternative of that.
    Alternative(Id, usize, usize),
    Package(Id),
}

pub(crate) type Bans = BTreeSet<Ban>;

pub(crate) enum Failure {
    /// No set of packages meets these goals.
    Unmet(Explanation, BTreeSet<usize>),
    /// No configuration suits everyone.
    Refused(String),
    /// A condition needs a value that the user could give.
    Unknown(String),
    /// A condition makes no sense.
    Invalid(String),
    Lookup(LookupError),
}

impl From<LookupError> for Failure {
    fn from(cause: LookupError) -> Self {
        Self::Lookup(cause)
    }
}

/// A failure, and the bans of which any one might get around it, the likeliest first.
pub(crate) struct DeadEnd(pub(crate) Failure, pub(crate) Vec<Ban>);
