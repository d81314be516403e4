//! Ranges, as npm's `semver` package reads them in its loose mode.
//!
//! A range is *alternatives* with `||` between them, and each of those comes down to *bounds* that must all hold.

use semver::{Prerelease, Version};

use super::version::{Partial, padded};

/// The longer come first, so that each is found whole.
const OPERATORS: [&str; 8] = ["~>", "<=", ">=", "~", "^", "<", ">", "="];

pub(super) struct Range {
    alternatives: Vec<Vec<Bound>>,
}

#[derive(PartialEq)]
enum Bound {
    Below(Version),
    AtMost(Version),
    AtLeast(Version),
    Above(Version),
}

impl Range {
    /// `None` if no part of `text` is a range. npm then takes it for a tag.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut alternatives: Vec<_> = text.split("||").filter_map(read_alternative).collect();
        // npm lets `*` stand for the whole range, even if another alternative names a pre-release.
        if alternatives.iter().any(Vec::is_empty) {
            alternatives = vec![Vec::new()];
        }
        (!alternatives.is_empty()).then_some(Self { alternatives })
    }

    pub(super) fn contains(&self, version: &Version) -> bool {
        self.alternatives.iter().any(|bounds| {
            let is_within = bounds.iter().all(|bound| bound.holds_for(version));
            is_within && (version.pre.is_empty() || bounds.iter().any(|bound| bound.invites(version)))
        })
    }
}

impl Bound {
    fn holds_for(&self, version: &Version) -> bool {
        match self {
            Self::Below(end) => version < end,
            Self::AtMost(end) => version <= end,
            Self::AtLeast(end) => version >= end,
            Self::Above(end) => version > end,
        }
    }

    /// A pre-release is taken only if a bound is a pre-release with the same three numbers.
    fn invites(&self, version: &Version) -> bool {
        let (Self::Below(end) | Self::AtMost(end) | Self::AtLeast(end) | Self::Above(end)) = self;
        !end.pre.is_empty() && (end.major, end.minor, end.patch) == (version.major, version.minor, version.patch)
    }
}

/// npm passes over each word that it cannot read. `None` if that leaves none.
fn read_alternative(text: &str) -> Option<Vec<Bound>> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let comparators = read_hyphen_range(&words).unwrap_or_else(|| read_comparators(&words));
    if comparators.is_empty() && !words.is_empty() {
        return None;
    }

    let mut bounds: Vec<_> = comparators.iter().flat_map(|(operator, version)| bounds(operator, version)).collect();
    // npm reads `>=0.0.0` as no bound, although the pre-releases of 0.0.0 lie below it.
    bounds.retain(|bound| *bound != Bound::AtLeast(padded(&[])));
    Some(bounds)
}

fn read_hyphen_range(words: &[&str]) -> Option<Vec<(&'static str, Partial)>> {
    let [low, "-", high] = words else { return None };
    Some(vec![(">=", Partial::parse(low)?), ("<=", Partial::parse(high)?)])
}

fn read_comparators(words: &[&str]) -> Vec<(&'static str, Partial)> {
    let mut comparators = Vec::new();
    let mut words = words.iter().peekable();
    while let Some(word) = words.next() {
        // A space may follow an operator. `~` and `^` then take any next word, and the others only a version.
        let takes = |next: &&&str| word.starts_with(['~', '^']) || Partial::parse(next).is_some();
        let operand = if OPERATORS.contains(word) { words.next_if(takes) } else { None };
        let comparator = format!("{word}{}", operand.unwrap_or(&""));

        let operator = OPERATORS.into_iter().find(|operator| comparator.starts_with(operator)).unwrap_or_default();
        comparators.extend(Partial::parse(&comparator[operator.len()..]).map(|version| (operator, version)));
    }
    comparators
}

fn bounds(operator: &str, version: &Partial) -> Vec<Bound> {
    let numbers = &version.numbers[..];
    if numbers.is_empty() {
        let admits_nothing = matches!(operator, "<" | ">");
        return if admits_nothing { vec![below_all_of(&[])] } else { Vec::new() };
    }

    let bottom = Bound::AtLeast(version.floor());
    let top = if version.is_whole() { Bound::AtMost(version.floor()) } else { below_all_of(&next(numbers)) };
    match operator {
        ">=" => vec![bottom],
        "<=" => vec![top],
        ">" if version.is_whole() => vec![Bound::Above(version.floor())],
        ">" => vec![Bound::AtLeast(padded(&next(numbers)))],
        "<" if version.is_whole() => vec![Bound::Below(version.floor())],
        "<" => vec![below_all_of(numbers)],
        "~" | "~>" => vec![bottom, below_all_of(&next(&numbers[..numbers.len().min(2)]))],
        "^" => {
            let fixed = numbers.iter().position(|number| *number != 0).map_or(numbers.len(), |index| index + 1);
            vec![bottom, below_all_of(&next(&numbers[..fixed]))]
        }
        _ => vec![bottom, top],
    }
}

/// The first numbers that do not start with these.
fn next(numbers: &[u64]) -> Vec<u64> {
    let mut next = numbers.to_vec();
    if let Some(last) = next.last_mut() {
        *last += 1;
    }
    next
}

/// Below the release with these numbers, and below its pre-releases too.
fn below_all_of(numbers: &[u64]) -> Bound {
    Bound::Below(Version { pre: Prerelease::new("0").unwrap_or_default(), ..padded(numbers) })
}
