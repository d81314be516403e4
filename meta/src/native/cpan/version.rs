//! Perl's versions and version ranges.
//!
//! Perl compares lists of numbers. A *dotted* version (`v1.2.3`, `1.2.3`) spells its list, and a *decimal* one has a
//! number for each three digits of its fraction, so `1.10` is `1.100.0`. Our version is that list.

use crate::{Constraint, Version, parse::quote};

pub(super) const TRIAL: &str = "-TRIAL";

/// The version of a module. Perl ignores an underscore when it compares.
pub(crate) fn of_module(text: &str) -> Result<Version, String> {
    let refuse = || format!("{} is not a Perl version, such as `1.02`, `1.02_01` or `v1.2.3`", quote(text));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let bare = text.strip_prefix('v').unwrap_or(text);
    let plain = match bare.split_once('_') {
        None => bare.to_owned(),
        Some((head, tail)) if head.contains('.') && !head.ends_with('.') && !tail.is_empty() && is_digits(tail) => {
            [head, tail].concat()
        }
        Some(_) => return Err(refuse()),
    };
    let parts: Vec<_> = plain.split('.').collect();
    if !parts.iter().all(|part| is_digits(part)) || parts.iter().all(|part| part.is_empty()) {
        return Err(refuse());
    }
    let mut numbers: Vec<String> = match parts[..] {
        [whole, fraction] if bare == text => {
            let groups = fraction.as_bytes().chunks(3).map(|group| format!("{:0<3}", String::from_utf8_lossy(group)));
            [whole.to_owned()].into_iter().chain(groups).collect()
        }
        _ if parts[1..].contains(&"") => return Err(refuse()),
        _ => parts.into_iter().map(str::to_owned).collect(),
    };
    numbers.resize(numbers.len().max(3), String::new());
    let numbers = numbers.iter().map(|number| format!("{:0>1}", number.trim_start_matches('0')));
    numbers.collect::<Vec<_>>().join(".").parse().map_err(|cause| format!("{} is too long: {cause}", quote(text)))
}

/// The decimal version that is equal to one of ours. `None` where the dotted form, which Perl reads too, is the likelier.
pub(super) fn upstream(ours: &Version) -> Option<String> {
    let numbers: Vec<u64> = ours.as_str().split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [whole, groups @ ..] = &numbers[..] else { return None };
    let fraction: String = groups.iter().map(|group| format!("{group:03}")).collect();
    let decimal = format!("{whole}.{:0<2}", fraction.trim_end_matches('0'));
    let is_likely = groups.len() > 1 && !matches!(groups.last(), Some(1..100));
    (is_likely && of_module(&decimal).as_ref() == Ok(ours)).then_some(decimal)
}

/// The version of a distribution. A trial is a pre-release of the number that Perl takes it for.
pub(super) fn of_distribution(text: &str) -> Result<Version, String> {
    let (number, round) = text.split_once(TRIAL).map_or((text, None), |(number, round)| (number, Some(round)));
    let version = of_module(number)?;
    // Our version 0 is in epoch 0, and its pre-releases are not unless they say so.
    let epoch = if version.parts().is_stub() { "+0-" } else { "" };
    let trial = match round {
        None if !number.contains('_') => return Ok(version),
        None | Some("") => format!("{epoch}{version}-trial"),
        Some(round) => format!("{epoch}{version}-trial.{round}"),
    };
    trial.parse().map_err(|cause| format!("{cause}"))
}

/// The constraints that a range such as `>= 1.2, != 1.5, < 2` stands for. All of them hold; `0` gives none.
pub(super) fn range(text: &str) -> Result<Vec<Constraint>, String> {
    let (mut lower, mut upper, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for term in text.split(',').map(str::trim).filter(|term| !matches!(*term, "" | "undef")) {
        let number = term.trim_start_matches(['<', '>', '=', '!']);
        let (operator, version) = (&term[..term.len() - number.len()], of_module(number.trim_start())?);
        match operator {
            "" | ">=" if version.parts().is_stub() => {}
            "" | ">=" | ">" => lower.push((version, operator == ">")),
            "<" | "<=" => upper.push((version, operator == "<=")),
            _ => others.push(format!("{operator} {version}")),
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
