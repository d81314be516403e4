//! Semantic versions, which npm and cargo share, as versions of ours with the same order.

use std::fmt::Write;

use super::encoding::shortened;
use crate::{Version, parse::quote};

/// The longest number that our versions compare as one.
const NUMBER_DIGITS: usize = 16;
/// The longest version of ours.
const MAX_BYTES: usize = 128;
/// Our `0.0.0` has the epoch 0, but its pre-releases would have 1 without this.
const EPOCH_ZERO: &str = "+0-";

/// A version as a range may give it: `1`, `1.x`, `1.2.3-beta`. Build metadata has no part in order, and is dropped.
pub(super) struct Partial<'a> {
    /// The numbers before the first that is missing or a wildcard.
    pub(super) numbers: Vec<u64>,
    pub(super) has_wildcard: bool,
    prerelease: Option<&'a str>,
}

impl<'a> Partial<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let (text, build) = split(text, '+');
        let (core, prerelease) = split(text, '-');

        let mut numbers = Vec::new();
        let mut has_wildcard = false;
        for (index, part) in core.split('.').enumerate() {
            match part {
                _ if index > 2 => return None,
                "x" | "X" | "*" => has_wildcard = true,
                _ if !is_number(part) || is_padded(part) => return None,
                _ if has_wildcard => {}
                _ => numbers.push(part.parse().ok()?),
            }
        }

        let is_sound = build.is_none_or(|build| build.split('.').all(is_word))
            && prerelease.is_none_or(|words| words.split('.').all(|word| is_word(word) && !is_padded(word)));
        is_sound.then_some(Self { prerelease: prerelease.filter(|_| numbers.len() == 3), numbers, has_wildcard })
    }

    /// Our version for it, with zeros for what is missing.
    pub(super) fn floor(&self) -> Result<Version, String> {
        let core = dotted(&self.numbers);
        let text = match self.prerelease {
            None => core,
            Some(words) => with_prerelease(&core, words),
        };
        text.parse().map_err(|cause| format!("{cause}"))
    }
}

fn with_prerelease(core: &str, words: &str) -> String {
    let epoch = if core == "0.0.0" { EPOCH_ZERO } else { "" };
    let codes: Vec<String> = words.split('.').map(identifier).collect();
    let text = format!("{epoch}{core}-{}", codes.join("."));
    if text.len() <= MAX_BYTES {
        return text;
    }

    // The cut may fall before the dash, and the version must stay a pre-release.
    let short = shortened(&text);
    if short[epoch.len()..].contains('-') { short } else { short + "-pre" }
}

/// Three numbers, with zeros for those that are missing.
pub(super) fn dotted(numbers: &[u64]) -> String {
    [0, 1, 2].map(|index| number_code(&numbers.get(index).unwrap_or(&0).to_string())).join(".")
}

/// Our version for a whole semantic version.
pub(super) fn version(upstream: &str) -> Result<Version, String> {
    let whole = Partial::parse(upstream).filter(|partial| partial.numbers.len() == 3);
    let malformed = || format!("{} is not a semantic version, such as `1.2.3` or `1.2.3-beta.1`", quote(upstream));
    whole.ok_or_else(malformed)?.floor()
}

/// The semantic version that one of our bounds was made from.
pub(super) fn upstream(bound: &Version) -> Option<String> {
    let text = bound.as_str().trim_start_matches(EPOCH_ZERO);
    let (core, codes) = text.split_once('-').unwrap_or((text, ""));
    let numbers: Vec<&str> = core.split('.').map(|code| long_number_of(code).unwrap_or(code)).collect();
    let core = numbers.join(".");
    if codes.is_empty() {
        return Some(core);
    }

    let mut codes = codes.split('.');
    let mut words = Vec::new();
    while let Some(code) = codes.next() {
        words.push(if code == "0" { codes.next().map(|_| code.to_owned())? } else { word_of(code)? });
    }
    Some(format!("{core}-{}", words.join("."))).filter(|text| version(text).as_ref() == Ok(bound))
}

/// The inverse of [`identifier`].
fn word_of(code: &str) -> Option<String> {
    if is_number(code) {
        return Some(code.to_owned());
    }
    if let Some(number) = long_number_of(code) {
        return Some(number.to_owned());
    }

    let mut rest = code.strip_prefix("9z").unwrap_or(code).chars();
    let mut word = String::new();
    while let Some(c) = rest.next() {
        word.push(match (c, matches!(c, '0' | '9').then(|| rest.next()).flatten()) {
            ('0', Some('0')) => '-',
            ('9', Some('0')) => '9',
            ('9', Some(letter)) => letter.to_ascii_uppercase(),
            _ => c,
        });
    }
    Some(word)
}

/// A number that is too long to compare as one becomes a word that sorts above all others, and by its length.
fn number_code(number: &str) -> String {
    if number.len() <= NUMBER_DIGITS { number.to_owned() } else { format!("9n{:03}{number}", number.len()) }
}

fn long_number_of(code: &str) -> Option<&str> {
    code.strip_prefix("9n")?.get(3..)
}

fn split(text: &str, sign: char) -> (&str, Option<&str>) {
    text.split_once(sign).map_or((text, None), |(head, tail)| (head, Some(tail)))
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_padded(text: &str) -> bool {
    is_number(text) && text.len() > 1 && text.starts_with('0')
}

/// Semver puts numbers below words, and words in ASCII order: `-`, digits, capitals, small letters. No code here is the
/// start of another, so codes in a row order as what they stand for.
fn identifier(word: &str) -> String {
    match word {
        // We would drop a final zero, and `a` is below `a.0`.
        "0" => return "0.1".into(),
        _ if is_number(word) => return number_code(word),
        _ => {}
    }
    let mut code = String::from(if word.starts_with(|c: char| c.is_ascii_lowercase()) { "" } else { "9z" });
    for c in word.chars() {
        match c {
            '-' => code.push_str("00"),
            '0' => code.push_str("01"),
            '9' => code.push_str("90"),
            'A'..='Z' => _ = write!(code, "9{}", c.to_ascii_lowercase()),
            _ => code.push(c),
        }
    }
    code
}
