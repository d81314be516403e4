//! Version specifiers, PEP 440's and Poetry's, as sets of our versions.

use super::version::Pep440;
use crate::{Version, parse::quote};

const MAX_CLAUSES: usize = 200;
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

    /// Reads `>=1.2, !=1.5.*`.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        check_length(text, &[','])?;
        let mut clauses = text.split(',').map(str::trim).filter(|clause| !clause.is_empty());
        clauses.try_fold(Self::any(), |allowed, clause| {
            let (operator, version) = split_operator(clause);
            Ok(allowed.within(&spans(operator, version)?))
        })
    }

    /// Reads Poetry's form, which adds `^1.2`, `~1.2`, `*`, a bare version, `||`, and spaces in place of commas.
    pub(super) fn parse_poetry(text: &str) -> Result<Self, String> {
        check_length(text, &[',', ' ', '|'])?;
        let mut union = Vec::new();
        for choice in text.replace("||", "|").split('|') {
            let (mut allowed, mut rest) = (Self::any(), choice.trim());
            while !rest.is_empty() {
                let (operator, after) = split_operator(rest);
                let (version, after) = after.split_once([',', ' ']).unwrap_or((after, ""));
                allowed = allowed.within(&poetry_spans(operator, version)?);
                rest = after.trim_start_matches([',', ' ']);
            }
            union.extend(allowed.0);
        }
        Ok(Self(union))
    }

    fn within(self, others: &[Span]) -> Self {
        let overlap = |(from, to): &Span, (other_from, other_to): &Span| {
            let (from, to) = (from.max(other_from).clone(), [to, other_to].into_iter().flatten().min().cloned());
            from.as_ref().zip(to.as_ref()).is_none_or(|(from, to)| from < to).then_some((from, to))
        };
        Self(self.0.iter().flat_map(|own| others.iter().filter_map(move |other| overlap(own, other))).collect())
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

fn check_length(text: &str, separators: &[char]) -> Result<(), String> {
    match text.matches(separators).count() {
        ..MAX_CLAUSES => Ok(()),
        _ => Err(format!("it has more than the limit of {MAX_CLAUSES} clauses")),
    }
}

fn split_operator(clause: &str) -> (&str, &str) {
    let version = clause.trim_start_matches(['<', '>', '=', '!', '~', '^']);
    (&clause[..clause.len() - version.len()], version.trim_start())
}

fn spans(operator: &str, text: &str) -> Result<Vec<Span>, String> {
    let stem = text.strip_suffix(".*");
    let version = Pep440::parse(stem.unwrap_or(text))?;
    let length = version.release.len();
    let is_plain = version.pre.is_none() && version.post.or(version.dev).is_none() && version.local.is_empty();
    let invalid = || format!("{} is not a version specifier", quote(&format!("{operator}{text}")));
    let (from, to) = match (operator, stem) {
        ("==" | "!=", Some(_)) if is_plain => (Some(version.earliest()?), Some(version.prefix(length, 1).earliest()?)),
        (_, Some(_)) => return Err(invalid()),
        ("==" | "!=", _) => (Some(version.ours()?), Some(version.above_locals()?)),
        ("===", _) => (Some(version.ours()?), Some(version.just_above()?)),
        _ if !version.local.is_empty() => return Err(invalid()),
        (">=", _) => (Some(version.ours()?), None),
        (">", _) => (Some(version.above_posts()?), None),
        ("<=", _) => (None, Some(version.above_locals()?)),
        ("<", _) => (None, Some(version.earliest()?)),
        ("~=", _) if length > 1 => (Some(version.ours()?), Some(version.prefix(length - 1, 1).earliest()?)),
        _ => return Err(invalid()),
    };
    Ok(if operator == "!=" { vec![(None, from), (to, None)] } else { vec![(from, to)] })
}

fn poetry_spans(operator: &str, text: &str) -> Result<Vec<Span>, String> {
    match operator {
        "" if text == "*" => Ok(Allowed::any().0),
        "" | "=" => spans("==", text),
        "^" | "~" => {
            let version = Pep440::parse(text)?;
            let first_positive = version.release.iter().take(3).position(|number| *number > 0);
            let fixed = if operator == "~" { 2 } else { first_positive.map_or(3, |at| at + 1) };
            Ok(vec![(Some(version.ours()?), Some(version.prefix(fixed, 1).earliest()?))])
        }
        _ => spans(operator, text),
    }
}
