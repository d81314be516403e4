//! Raku's versions, and the ranges that `:ver<>` takes.

use std::cmp::Ordering;

use crate::cpan::version::Number;

/// A version, as its runs of digits and of letters. A word sorts below a number, so the first word starts a pre-release.
#[derive(Clone, Debug)]
pub struct Version {
    /// The runs before the first word.
    pub numbers: Vec<String>,
    /// The first word, and all runs after it.
    pub words: Vec<String>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Part<'a> {
    Word(&'a str),
    Number(Number),
}

impl Version {
    /// Raku takes any text for a version.
    pub fn parse(text: &str) -> Self {
        let bare = text.strip_prefix('v').filter(|rest| is_number(rest)).unwrap_or(text);
        let is_alike = |a: &u8, b: &u8| {
            (a.is_ascii_digit() && b.is_ascii_digit()) || (a.is_ascii_alphabetic() && b.is_ascii_alphabetic())
        };
        let runs = bare.as_bytes().chunk_by(is_alike).map(|run| String::from_utf8_lossy(run).into_owned());

        let mut numbers: Vec<String> = runs.filter(|run| !matches!(run.as_str(), "." | "-" | "_" | "+")).collect();
        let first_word = numbers.iter().position(|run| !is_number(run)).unwrap_or(numbers.len());
        let words = numbers.split_off(first_word);
        Self { numbers, words }
    }

    /// Past its end, a version goes on with zeros.
    fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let runs = self.numbers.iter().chain(&self.words).map(String::as_str).chain(std::iter::repeat("0"));
        runs.map(|run| if is_number(run) { Part::Number(Number::new(run)) } else { Part::Word(run) })
    }

    fn length(&self) -> usize {
        self.numbers.len() + self.words.len()
    }

    fn compare_first(&self, count: usize, other: &Self) -> Ordering {
        self.parts().take(count).cmp(other.parts().take(count))
    }
}

fn is_number(run: &str) -> bool {
    run.starts_with(|c: char| c.is_ascii_digit())
}

impl Ord for Version {
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare_first(self.length().max(other.length()), other)
    }
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Version {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Version {}

/// The versions that a dependency takes.
#[derive(Clone, Copy, Debug)]
pub enum Range<'a> {
    /// `1.2+` or `1.2 .. *`.
    AtLeast(&'a str),
    /// `1.2-`.
    AtMost(&'a str),
    /// `1 .. 2`, with both ends.
    Between(&'a str, &'a str),
    /// `1.2.*`.
    Series(&'a str),
    /// `1.2`.
    Exactly(&'a str),
}

impl<'a> Range<'a> {
    /// Reads the text between the brackets of `:ver<>`.
    pub fn parse(text: &'a str) -> Self {
        let open_ended = text.strip_suffix('*').and_then(|rest| rest.trim().strip_suffix(".."));

        if let Some(least) = text.strip_suffix('+').or(open_ended) {
            Self::AtLeast(least.trim_end_matches(".*").trim())
        } else if let Some(most) = text.strip_suffix('-') {
            Self::AtMost(most.trim())
        } else if let Some((least, most)) = text.split_once("..") {
            Self::Between(least.trim(), most.trim())
        } else if text.ends_with(".*") {
            Self::Series(text.trim_end_matches(".*").trim())
        } else {
            Self::Exactly(text.trim())
        }
    }

    pub(super) fn admits(self, version: &str) -> bool {
        let version = Version::parse(version);
        match self {
            Self::AtLeast(least) => version >= Version::parse(least),
            Self::AtMost(most) => version <= Version::parse(most),
            Self::Between(least, most) => (Version::parse(least)..=Version::parse(most)).contains(&version),
            Self::Exactly(only) => version == Version::parse(only),
            Self::Series(stem) => {
                let stem = Version::parse(stem);
                version.compare_first(stem.length(), &stem).is_eq()
            }
        }
    }
}
