//! The ranges of npm and cargo, as relations.
//!
//! A relation admits the same releases as its range. It also admits every pre-release between its ends, which those
//! clients take only when a range names one.

use super::semver::{Partial, dotted};
use crate::{Dependency, PackageName, Relation, Version};

/// `None` if `range` is not one of npm's, or admits nothing.
pub(super) fn npm(name: &PackageName, range: &str) -> Option<Relation> {
    let mut choices = range.split("||").map(npm_choice).collect::<Option<Vec<_>>>()?;
    // A relation prefers its first choice, and npm the highest version.
    choices.sort_by(|a, b| b.low.cmp(&a.low));
    let members: Vec<_> = choices.iter().filter_map(|choice| choice.of(name)).map(Relation::One).collect();
    (!members.is_empty()).then(|| Relation::any(members))
}

/// `None` if `requirement` is not one of cargo's, or admits nothing.
pub(super) fn cargo(name: &PackageName, requirement: &str) -> Option<Dependency> {
    let mut interval = Interval::default();
    for comparator in requirement.split(',') {
        let (operator, version) = split_operator(comparator.trim());
        let version = Partial::parse(version)?;
        interval.narrow(if operator.is_empty() && !version.has_wildcard { "^" } else { operator }, &version)?;
    }
    interval.of(name)
}

fn npm_choice(text: &str) -> Option<Interval> {
    fn partial(text: &str) -> Option<Partial<'_>> {
        Partial::parse(text.trim_start_matches(['v', '=']))
    }
    let mut interval = Interval::default();
    if let [low, "-", high] = text.split_whitespace().collect::<Vec<_>>()[..] {
        interval.narrow(">=", &partial(low)?)?;
        interval.narrow("<=", &partial(high)?)?;
        return Some(interval);
    }
    let mut rest = text.trim();
    while !rest.is_empty() {
        let (operator, tail) = split_operator(rest);
        let (version, tail) = tail.split_once(char::is_whitespace).unwrap_or((tail, ""));
        interval.narrow(operator, &partial(version)?)?;
        rest = tail.trim_start();
    }
    Some(interval)
}

fn split_operator(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(['<', '>', '=', '^', '~']);
    (&text[..text.len() - rest.len()], rest.trim_start())
}

/// Each end has a flag that says whether it lies just above its version, rather than just below.
#[derive(Default)]
struct Interval {
    low: Option<(Version, bool)>,
    high: Option<(Version, bool)>,
    is_empty: bool,
}

impl Interval {
    fn narrow(&mut self, operator: &str, version: &Partial<'_>) -> Option<()> {
        let numbers = &version.numbers[..];
        let floor = version.floor().ok()?;
        let is_whole = numbers.len() == 3;
        let earliest = |numbers: &[u64]| Version::parse_bound(&format!("{}-", dotted(numbers))).ok();
        // The first numbers that do not start with the first `count` of these.
        let next = |count: usize| Some([&numbers[..count - 1], &[numbers[count - 1].checked_add(1)?]].concat());
        let end_of = |count: usize| Some((earliest(&next(count)?)?, false));
        let top = || if is_whole { Some((floor.clone(), true)) } else { end_of(numbers.len()) };
        let bottom = Some((floor.clone(), false));

        let (low, high) = match operator {
            "<" | ">" if numbers.is_empty() => return self.empty(),
            "" | "=" | ">=" | "<=" | "^" | "~" | "~>" if numbers.is_empty() => (None, None),
            "" | "=" => (bottom, Some(top()?)),
            ">=" => (bottom, None),
            "<=" => (None, Some(top()?)),
            ">" if is_whole => (top(), None),
            ">" => (Some((dotted(&next(numbers.len())?).parse().ok()?, false)), None),
            "<" if is_whole => (None, bottom),
            "<" if numbers.iter().all(|number| *number == 0) => return self.empty(),
            "<" => (None, Some((earliest(numbers)?, false))),
            "~" | "~>" => (bottom, Some(end_of(numbers.len().min(2))?)),
            "^" => {
                let fixed = numbers.iter().position(|number| *number != 0).map_or(numbers.len(), |index| index + 1);
                (bottom, Some(end_of(fixed)?))
            }
            _ => return None,
        };

        self.low = self.low.take().max(low);
        self.high = self.high.take().into_iter().chain(high).min();
        Some(())
    }

    fn empty(&mut self) -> Option<()> {
        self.is_empty = true;
        Some(())
    }

    fn of(&self, name: &PackageName) -> Option<Dependency> {
        let sign = |is_above: &bool, [below, above]: [&'static str; 2]| if *is_above { above } else { below };
        let constraint = match (&self.low, &self.high) {
            _ if self.is_empty => return None,
            (None, None) => return Some(Dependency::new(name.clone(), None)),
            (Some(low), Some(high)) if low >= high => return None,
            (Some((low, side)), None) => format!("{} {low}", sign(side, [">=", ">"])),
            (None, Some((high, side))) => format!("{} {high}", sign(side, ["<", "<="])),
            (Some((low, left)), Some((high, right))) => {
                format!("{}{low} {high}{}", sign(left, ["[", "("]), sign(right, [")", "]"]))
            }
        };
        Some(Dependency::new(name.clone(), Some(constraint.parse().ok()?)))
    }
}
