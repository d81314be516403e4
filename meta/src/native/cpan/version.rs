//! Perl's versions and ranges as ours. Our version is the list of numbers that Perl compares.

use jibyard_ecosystems::cpan::version::{Maturity, ModuleVersion, Number, Range, ReleaseVersion, Run};

use crate::{
    Constraint, Version,
    native::{encoding::shortened, spec::split_constraint},
};

/// The most digits that a number in one of our versions has.
const MAX_DIGITS: usize = 16;

/// The version of a module.
pub(crate) fn of_module(text: &str) -> Result<Version, String> {
    of_number(&ModuleVersion::parse(text)?)
}

fn of_number(version: &ModuleVersion) -> Result<Version, String> {
    fitted(&components(version).join("."), "")
}

/// The version of a distribution. A trial is a pre-release of the number that Perl takes it for.
pub(super) fn of_distribution(text: &str) -> Result<Version, String> {
    let ReleaseVersion { number, suffix, maturity } = ReleaseVersion::parse(text)?;
    if suffix.is_some() && is_our_spelling(text) {
        return of_module(text);
    }

    let mut components = components(&number);
    if let Some(runs) = &suffix {
        // The mark keeps `1.0-1` apart from `1.0.0.1`.
        components.push("x".to_owned());
        components.extend(runs.iter().map(|run| match run {
            Run::Number(number) => component(number),
            Run::Word(word) => word.clone(),
        }));
    }

    let trial = match &maturity {
        Maturity::Stable => String::new(),
        Maturity::Trial(None) => "-trial".to_owned(),
        Maturity::Trial(Some(round)) => format!("-trial.{}", component(round)),
    };

    // Our version 0 is in epoch 0, and its pre-releases are not unless they say so.
    let epoch = if number.is_zero() && suffix.is_none() && !trial.is_empty() { "+0-" } else { "" };
    fitted(&format!("{epoch}{}", components.join(".")), &trial)
}

/// Whether `text` is a bound of ours, or what [`of_distribution`] gives. People type those too, and they must not be
/// mapped a second time for looking like a loose version.
fn is_our_spelling(text: &str) -> bool {
    let has_our_mark = text.contains("-trial") || text.contains(".x.");
    text.ends_with('-') || (has_our_mark && text.matches('.').count() >= 2)
}

fn components(version: &ModuleVersion) -> Vec<String> {
    version.numbers().iter().map(component).collect()
}

/// A number that is too long becomes a word. That sorts above every number, and among its kind by length.
fn component(number: &Number) -> String {
    let digits = number.to_string();
    if digits.len() > MAX_DIGITS { format!("n{:03}{digits}", digits.len()) } else { digits }
}

fn fitted(release: &str, trial: &str) -> Result<Version, String> {
    let whole = format!("{release}{trial}").parse();
    whole.or_else(|_| format!("{}{trial}", shortened(release)).parse()).map_err(|cause| format!("{cause}"))
}

/// The decimal version that is equal to one of ours. `None` where the dotted form, which Perl reads too, is the likelier.
pub(super) fn upstream(ours: &Version) -> Option<String> {
    let numbers: Vec<u64> = ours.as_str().split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (whole, groups) = numbers.split_first()?;

    let fraction: Vec<String> = groups.iter().map(|group| format!("{group:03}")).collect();
    let decimal = format!("{whole}.{:0<2}", fraction.concat().trim_end_matches('0'));
    let is_likely = groups.len() > 1 && !matches!(groups.last(), Some(1..100));
    (is_likely && of_module(&decimal).as_ref() == Ok(ours)).then_some(decimal)
}

/// The constraints that a range such as `>= 1.2, != 1.5, < 2` stands for. All of them hold; `0` gives none.
pub(super) fn constraints(range: &str) -> Result<Vec<Constraint>, String> {
    let mut lower = Vec::new();
    let mut upper = Vec::new();
    let mut others = Vec::new();
    for term in Range::parse(range)?.terms {
        let version = of_number(&term.version)?;
        match term.operator {
            ">=" | ">" => lower.push((version, term.operator == ">")),
            "<" | "<=" => upper.push((version, term.operator == "<=")),
            operator => others.push(format!("{operator} {version}")),
        }
    }

    let ends = match (lower.into_iter().max(), upper.into_iter().min()) {
        (Some((min, is_open)), Some((max, is_closed))) => {
            Some(format!("{}{min} {max}{}", if is_open { '(' } else { '[' }, if is_closed { ']' } else { ')' }))
        }
        (Some((min, is_open)), None) => Some(format!("{} {min}", if is_open { ">" } else { ">=" })),
        (None, Some((max, is_closed))) => Some(format!("{} {max}", if is_closed { "<=" } else { "<" })),
        (None, None) => None,
    };
    ends.into_iter().chain(others).map(|text| text.parse().map_err(|cause| format!("{cause}"))).collect()
}

/// The way back from one of [`constraints`].
pub(super) fn range_of(constraint: &Constraint) -> String {
    let text = constraint.to_string();
    let (start, words, end) = split_constraint(&text);
    let respelled = |word: &str| word.parse().ok().as_ref().and_then(upstream).unwrap_or_else(|| format!("v{word}"));

    match words.split_once(' ') {
        Some((min, max)) => {
            let above = if start == "(" { ">" } else { ">=" };
            let below = if end == ")" { "<" } else { "<=" };
            format!("{above} {}, {below} {}", respelled(min), respelled(max))
        }
        None => format!("{start}{}", respelled(words)),
    }
}
