//! Versions as npm reads them, which is more loosely than the specification: `v1.02.3beta` is `1.2.3-beta`.

use semver::{Prerelease, Version};

/// npm reads no longer version.
pub(super) const MAX_LENGTH: usize = 256;
/// Nor a larger number: this is the largest whole one that JavaScript holds exactly.
pub(super) const MAX_NUMBER: u64 = (1 << 53) - 1;

/// A version as a range may give it: `1`, `1.x`, `1.2.3-beta`.
pub(super) struct Partial {
    /// The numbers before the first that is missing or a wildcard.
    pub(super) numbers: Vec<u64>,
    prerelease: Prerelease,
}

impl Partial {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim_start_matches(|c: char| matches!(c, 'v' | '=') || c.is_whitespace());
        let (text, build) = text.split_once('+').unwrap_or((text, "0"));
        if !build.split('.').all(is_identifier) {
            return None;
        }

        let mut parts: Vec<&str> = text.splitn(3, '.').collect();
        let mut prerelease = Prerelease::EMPTY;
        if let Some(third) = parts.get_mut(2) {
            let (patch, tail) = split_patch(third)?;
            prerelease = read_prerelease(tail)?;
            *third = patch;
        }
        if !parts.iter().all(|part| is_number(part) || is_wildcard(part)) {
            return None;
        }

        let mut numbers = Vec::new();
        for part in parts.iter().take_while(|part| is_number(part)) {
            numbers.push(part.parse().ok().filter(|number| *number <= MAX_NUMBER)?);
        }
        Some(Self { numbers, prerelease })
    }

    pub(super) fn is_whole(&self) -> bool {
        self.numbers.len() == 3
    }

    /// The version with zeros for what is missing.
    pub(super) fn floor(&self) -> Version {
        let pre = if self.is_whole() { self.prerelease.clone() } else { Prerelease::EMPTY };
        Version { pre, ..padded(&self.numbers) }
    }
}

/// A whole version. `to_string` gives the spelling under which npm would publish it.
pub(super) fn parse(text: &str) -> Option<Version> {
    let partial = Partial::parse(text.trim())?;
    (partial.is_whole() && text.len() <= MAX_LENGTH).then(|| partial.floor())
}

/// The release that starts with `numbers`, and goes on with zeros.
pub(super) fn padded(numbers: &[u64]) -> Version {
    let number = |index: usize| numbers.get(index).copied().unwrap_or(0);
    Version::new(number(0), number(1), number(2))
}

/// The third number or wildcard, and what follows it.
fn split_patch(text: &str) -> Option<(&str, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    // npm's pattern backs off by one digit to find a pre-release, so `1.2.34.5` is `1.2.3-4.5`.
    let backs_off = text[digits..].starts_with('.');
    text.split_at_checked(digits.saturating_sub(usize::from(backs_off)).max(1))
}

/// The dash may be missing, and numbers may have zeros before them.
fn read_prerelease(text: &str) -> Option<Prerelease> {
    if text.is_empty() {
        return Some(Prerelease::EMPTY);
    }
    let text = text.strip_prefix('-').filter(|rest| !rest.is_empty() && !rest.starts_with('.')).unwrap_or(text);

    let mut words = Vec::new();
    for word in text.split('.') {
        if !is_identifier(word) {
            return None;
        }
        words.push(if is_number(word) { without_leading_zeros(word) } else { word });
    }
    Prerelease::new(&words.join(".")).ok()
}

fn without_leading_zeros(number: &str) -> &str {
    match number.trim_start_matches('0') {
        "" => "0",
        rest => rest,
    }
}

fn is_identifier(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_wildcard(word: &str) -> bool {
    matches!(word, "x" | "X" | "*")
}
