//! Versions, and their order (PEP 440).

use std::{cmp::Ordering, fmt};

use jibyard_text::quote;

use super::is_separator;

/// Each spelling of a stage. One that starts another comes after it.
const STAGES: [(&str, Stage); 8] = [
    ("alpha", Stage::Alpha),
    ("a", Stage::Alpha),
    ("beta", Stage::Beta),
    ("b", Stage::Beta),
    ("preview", Stage::Candidate),
    ("pre", Stage::Candidate),
    ("rc", Stage::Candidate),
    ("c", Stage::Candidate),
];

/// A whole number of any size, as Python's are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Number {
    /// Without leading zeros, so zero has none.
    digits: String,
}

impl Number {
    fn parse(text: &str) -> Option<Self> {
        let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then(|| Self { digits: text.trim_start_matches('0').to_owned() })
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// The number that is greater by one.
    #[must_use]
    pub fn successor(&self) -> Self {
        let head = self.digits.trim_end_matches('9');
        let zeros = "0".repeat(self.digits.len() - head.len());
        let digits = match head.bytes().last() {
            Some(last) => format!("{}{}{zeros}", &head[..head.len() - 1], char::from(last + 1)),
            None => format!("1{zeros}"),
        };
        Self { digits }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.digits.len(), &self.digits).cmp(&(other.digits.len(), &other.digits))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_zero() { "0" } else { &self.digits })
    }
}

/// How far a pre-release has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// `a`
    Alpha,
    /// `b`
    Beta,
    /// `rc`
    Candidate,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Alpha => "a",
            Self::Beta => "b",
            Self::Candidate => "rc",
        })
    }
}

/// One part of what follows the `+`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Segment {
    /// It has a letter.
    Text(String),
    /// It has only digits, and lies above any text.
    Number(Number),
}

impl Segment {
    fn parse(text: &str) -> Option<Self> {
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        Some(Number::parse(text).map_or_else(|| Self::Text(text.to_owned()), Self::Number))
    }
}

/// A version. It displays in its normal form, and `1.2` equals `1.2.0`.
#[derive(Clone, Debug, Default)]
pub struct Pep440 {
    /// What stands before the `!`.
    pub epoch: Number,
    /// The dotted numbers.
    pub release: Vec<Number>,
    /// As in `rc1`.
    pub pre: Option<(Stage, Number)>,
    /// As in `.post1`.
    pub post: Option<Number>,
    /// As in `.dev1`.
    pub dev: Option<Number>,
    /// What follows the `+`.
    pub local: Vec<Segment>,
}

impl Pep440 {
    /// Reads any spelling that the standard allows.
    pub fn parse(text: &str) -> Result<Self, String> {
        Self::read(&text.trim().to_ascii_lowercase()).ok_or_else(|| {
            format!("{} is not a Python version (PEP 440), such as `1.2`, `1.2rc1` or `1.2.post1`", quote(text))
        })
    }

    fn read(text: &str) -> Option<Self> {
        let mut version = Self::default();
        let public = match text.split_once('+') {
            Some((public, local)) => {
                version.local = local.split(is_separator).map(Segment::parse).collect::<Option<_>>()?;
                public
            }
            None => text,
        };

        let mut cursor = Cursor(public.strip_prefix('v').unwrap_or(public));
        let mut first = cursor.number_after("")?;
        if let Some(second) = cursor.number_after("!") {
            version.epoch = first;
            first = second;
        }
        version.release.push(first);
        while let Some(number) = cursor.number_after(".") {
            version.release.push(number);
        }

        version.pre = STAGES.iter().find_map(|(word, stage)| Some((*stage, cursor.labelled(word)?)));
        version.post = match cursor.number_after("-") {
            Some(number) => Some(number),
            None => ["post", "rev", "r"].iter().find_map(|word| cursor.labelled(word)),
        };
        version.dev = cursor.labelled("dev");
        cursor.0.is_empty().then_some(version)
    }

    /// Whether clients pass over it unless it is asked for.
    pub fn is_prerelease(&self) -> bool {
        self.pre.is_some() || self.dev.is_some()
    }

    /// Its release numbers without the zeros at their end, which mean nothing.
    pub fn significant(&self) -> &[Number] {
        let length = self.release.iter().rposition(|number| !number.is_zero()).map_or(0, |last| last + 1);
        &self.release[..length]
    }

    /// The first final version that does not start with its first `length` numbers: `1.3` for `1.2.5` and 2.
    #[must_use]
    pub fn next_at(&self, length: usize) -> Self {
        let mut release: Vec<_> = self.release.iter().take(length).cloned().collect();
        if let Some(last) = release.last_mut() {
            *last = last.successor();
        }
        Self { epoch: self.epoch.clone(), release, ..Self::default() }
    }

    /// The order, apart from what follows the `+`.
    pub(super) fn cmp_public(&self, other: &Self) -> Ordering {
        self.public_key().cmp(&other.public_key())
    }

    fn public_key(&self) -> impl Ord + '_ {
        // `1.0.dev1` lies below `1.0a1`, and that below `1.0`.
        let is_above_stages = self.pre.is_none() && (self.post.is_some() || self.dev.is_none());
        (&self.epoch, self.significant(), is_above_stages, &self.pre, &self.post, self.dev.is_none(), &self.dev)
    }
}

impl Ord for Pep440 {
    fn cmp(&self, other: &Self) -> Ordering {
        self.cmp_public(other).then_with(|| self.local.cmp(&other.local))
    }
}

impl PartialOrd for Pep440 {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pep440 {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Pep440 {}

impl fmt::Display for Pep440 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.epoch.is_zero() {
            write!(f, "{}!", self.epoch)?;
        }
        let numbers: Vec<_> = self.release.iter().map(Number::to_string).collect();
        f.write_str(&numbers.join("."))?;

        if let Some((stage, number)) = &self.pre {
            write!(f, "{stage}{number}")?;
        }
        if let Some(number) = &self.post {
            write!(f, ".post{number}")?;
        }
        if let Some(number) = &self.dev {
            write!(f, ".dev{number}")?;
        }
        for (index, segment) in self.local.iter().enumerate() {
            let sign = if index == 0 { '+' } else { '.' };
            match segment {
                Segment::Text(text) => write!(f, "{sign}{text}")?,
                Segment::Number(number) => write!(f, "{sign}{number}")?,
            }
        }
        Ok(())
    }
}

/// What is left to read of a version.
struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    /// Takes `sign` and the number after it, or nothing.
    fn number_after(&mut self, sign: &str) -> Option<Number> {
        let rest = self.0.strip_prefix(sign)?;
        let length = rest.bytes().take_while(u8::is_ascii_digit).count();
        let number = Number::parse(&rest[..length])?;
        self.0 = &rest[length..];
        Some(number)
    }

    /// Takes `word` and its number, which is 0 if absent, with any separators.
    fn labelled(&mut self, word: &str) -> Option<Number> {
        let rest = self.0.strip_prefix(is_separator).unwrap_or(self.0).strip_prefix(word)?;
        self.0 = rest.strip_prefix(is_separator).unwrap_or(rest);
        Some(self.number_after("").unwrap_or_default())
    }
}
