//! Python's ranges, as sets of our versions.

use jibyard_ecosystems::python::{Clause, Pep440, Range};

use super::version::{above_locals, above_posts, at, earliest, just_above};
use crate::Version;

/// No Python version lies below this bound.
const FLOOR: &str = "+1-0-";

/// From the first bound up to, but without, the second. `None` is no bound.
type Span = (Option<Version>, Option<Version>);

/// The versions in any of its spans.
pub(super) struct Allowed(Vec<Span>);

impl Allowed {
    pub(super) fn any() -> Self {
        Self(vec![(None, None)])
    }

    pub(super) fn of(range: &Range) -> Result<Self, String> {
        let mut union = Vec::new();
        for clauses in range.alternatives() {
            let mut allowed = Self::any();
            for clause in clauses {
                allowed = allowed.within(&spans(clause)?);
            }
            union.extend(allowed.0);
        }
        Ok(Self(union))
    }

    fn within(self, others: &[Span]) -> Self {
        let mut overlaps = Vec::new();
        for own in &self.0 {
            overlaps.extend(others.iter().filter_map(|other| overlap(own, other)));
        }
        Self(overlaps)
    }

    /// A relation, in our notation, on these versions of `name`. The highest are preferred.
    pub(super) fn relation(&self, name: &str) -> String {
        let choice = |span: &Span| match span {
            (None, None) => name.to_owned(),
            (Some(from), None) => format!("{name} >= {from}"),
            (None, Some(to)) => format!("{name} < {to}"),
            (Some(from), Some(to)) => format!("{name} [{from} {to})"),
        };
        let choices: Vec<_> = self.0.iter().rev().map(choice).collect();
        if choices.is_empty() { format!("{name} < {FLOOR}") } else { choices.join(" | ") }
    }
}

fn overlap((from, to): &Span, (other_from, other_to): &Span) -> Option<Span> {
    let from = from.max(other_from).clone();
    let to = [to, other_to].into_iter().flatten().min().cloned();
    match (&from, &to) {
        (Some(start), Some(end)) if start >= end => None,
        _ => Some((from, to)),
    }
}

fn spans(clause: &Clause) -> Result<Vec<Span>, String> {
    let between = |from, to| vec![(Some(from), Some(to))];
    let outside = |from, to| vec![(None, Some(from)), (Some(to), None)];
    let end_of = |start: &Pep440| earliest(&start.next_at(start.release.len()));
    Ok(match clause {
        Clause::Equal(version) => between(at(version)?, above_locals(version)?),
        Clause::NotEqual(version) => outside(at(version)?, above_locals(version)?),
        Clause::StartsWith(start) => between(earliest(start)?, end_of(start)?),
        Clause::NotStartsWith(start) => outside(earliest(start)?, end_of(start)?),
        Clause::Identical(text) => {
            let version = Pep440::parse(text)?;
            between(at(&version)?, just_above(&version)?)
        }
        Clause::AtLeast(version) => vec![(Some(at(version)?), None)],
        Clause::Above(version) => vec![(Some(above_posts(version)?), None)],
        Clause::AtMost(version) => vec![(None, Some(above_locals(version)?))],
        Clause::Below(version) => vec![(None, Some(earliest(version)?))],
    })
}
