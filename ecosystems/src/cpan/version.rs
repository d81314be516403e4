//! Perl's versions and version ranges.
//!
//! Perl compares lists of numbers. A *dotted* version (`v1.2.3`, `1.2.3`) spells its list, and a *decimal* one has a
//! number for each three digits of its fraction, so `1.10` is `1.100.0`. Modules have such versions. The version of a
//! distribution is never compared by Perl, so the CPAN also has *loose* ones, such as `1.2b`.

use std::{cmp::Ordering, fmt};

use jibyard_text::quote;

pub(super) const TRIAL: &str = "-TRIAL";

/// A whole number of any length.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number {
    /// It comes first, so that the derived order is that of numbers.
    length: usize,
    /// Without zeros in front, so zero has none.
    digits: String,
}

impl Number {
    pub(crate) fn new(digits: &str) -> Self {
        let digits = digits.trim_start_matches('0');
        Self { length: digits.len(), digits: digits.to_owned() }
    }

    fn is_zero(&self) -> bool {
        self.length == 0
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:0>1}", self.digits)
    }
}

/// The version of a module. The default is 0, which Perl takes a missing version for.
#[derive(Clone, Debug, Default)]
pub struct ModuleVersion(Vec<Number>);

impl ModuleVersion {
    /// Reads a decimal or a dotted version.
    pub fn parse(text: &str) -> Result<Self, String> {
        let refuse = || format!("{} is not a Perl version, such as `1.02`, `1.02_01` or `v1.2.3`", quote(text));
        let has_v = text.starts_with('v');
        let plain = without_underscore(text.strip_prefix('v').unwrap_or(text)).ok_or_else(refuse)?;

        let parts: Vec<&str> = plain.split('.').collect();
        if !parts.iter().all(|part| is_digits(part)) || parts.iter().all(|part| part.is_empty()) {
            return Err(refuse());
        }

        let mut numbers = match parts[..] {
            [whole, fraction] if !has_v => decimal(whole, fraction),
            _ if parts[1..].contains(&"") => return Err(refuse()),
            _ => parts.into_iter().map(Number::new).collect(),
        };
        numbers.resize(numbers.len().max(3), Number::default());
        Ok(Self(numbers))
    }

    /// The list that Perl compares, with at least three numbers if it was parsed.
    pub fn numbers(&self) -> &[Number] {
        &self.0
    }

    /// Whether it is the lowest version.
    pub fn is_zero(&self) -> bool {
        self.significant().is_empty()
    }

    fn significant(&self) -> &[Number] {
        let end = self.0.iter().rposition(|number| !number.is_zero()).map_or(0, |last| last + 1);
        &self.0[..end]
    }
}

impl Ord for ModuleVersion {
    fn cmp(&self, other: &Self) -> Ordering {
        self.significant().cmp(other.significant())
    }
}

impl PartialOrd for ModuleVersion {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ModuleVersion {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ModuleVersion {}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Perl allows one underscore, within the last part, and ignores it when it compares.
fn without_underscore(text: &str) -> Option<String> {
    let Some((head, tail)) = text.split_once('_') else { return Some(text.to_owned()) };
    let is_allowed = head.contains('.') && !head.ends_with('.') && !tail.is_empty() && is_digits(tail);
    is_allowed.then(|| [head, tail].concat())
}

fn decimal(whole: &str, fraction: &str) -> Vec<Number> {
    let mut numbers = vec![Number::new(whole)];
    for group in fraction.as_bytes().chunks(3) {
        numbers.push(Number::new(&format!("{:0<3}", String::from_utf8_lossy(group))));
    }
    numbers
}

/// The start of `text` that is a version: `1.2` of `1.2b`. Clients take that for the version of a module.
pub(super) fn leading_version(text: &str) -> Option<&str> {
    if ModuleVersion::parse(text).is_ok() {
        return Some(text);
    }

    let rest = text.strip_prefix('v').unwrap_or(text).trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let start = text[..text.len() - rest.len()].trim_end_matches('.');
    ModuleVersion::parse(start).is_ok().then_some(start)
}

/// A run of digits or of letters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Run {
    /// Digits.
    Number(Number),
    /// Letters, in lower case.
    Word(String),
}

fn runs(text: &str) -> Vec<Run> {
    let is_alike = |a: &u8, b: &u8| {
        a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && a.is_ascii_digit() == b.is_ascii_digit()
    };

    let mut runs = Vec::new();
    for run in text.as_bytes().chunk_by(is_alike).map(String::from_utf8_lossy) {
        if is_digits(&run) {
            runs.push(Run::Number(Number::new(&run)));
        } else if run.starts_with(char::is_alphabetic) {
            runs.push(Run::Word(run.to_ascii_lowercase()));
        }
    }
    runs
}

/// Whether a release is meant for everyone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Maturity {
    /// It has an underscore or `-TRIAL`, which may be followed by the number of a round.
    Trial(Option<Number>),
    /// It has neither.
    Stable,
}

/// The version of a distribution.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ReleaseVersion {
    /// As much of it as Perl reads.
    pub number: ModuleVersion,
    /// What follows that in a loose version.
    pub suffix: Option<Vec<Run>>,
    /// Whether it is a trial.
    pub maturity: Maturity,
}

impl ReleaseVersion {
    /// Reads a version of Perl's or a loose one, either of which may be marked as a trial.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (written, maturity) = match text.split_once(TRIAL) {
            Some((written, "")) => (written, Maturity::Trial(None)),
            Some((written, round)) if is_digits(round) => (written, Maturity::Trial(Some(Number::new(round)))),
            _ if is_trial(text) => (text, Maturity::Trial(None)),
            _ => (text, Maturity::Stable),
        };

        let cause = match ModuleVersion::parse(written) {
            Ok(number) => return Ok(Self { number, suffix: None, maturity }),
            Err(cause) => cause,
        };

        // It goes into a file name, which cpanm hands to a shell unquoted.
        let is_plain = written.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
        let written = written.to_ascii_lowercase();
        let start = leading_version(&written).filter(|_| is_plain).ok_or(cause)?;
        Ok(Self { number: ModuleVersion::parse(start)?, suffix: Some(runs(&written[start.len()..])), maturity })
    }
}

/// Whether the index leaves out a release of this version.
pub(super) fn is_trial(version: &str) -> bool {
    version.contains('_') || version.contains(TRIAL)
}

/// The order of two versions of a distribution. What is no version comes first.
pub(super) fn compare(a: &str, b: &str) -> Ordering {
    ReleaseVersion::parse(a).ok().cmp(&ReleaseVersion::parse(b).ok())
}

/// A range such as `>= 1.2, != 1.5, < 2`. The default admits any version.
#[derive(Clone, Debug, Default)]
pub struct Range {
    /// All of them hold.
    pub terms: Vec<Term>,
}

/// One comparison of a range.
#[derive(Clone, Debug)]
pub struct Term {
    /// `>=`, `>`, `<=`, `<`, `==` or `!=`.
    pub operator: &'static str,
    /// What is compared with.
    pub version: ModuleVersion,
    written: String,
}

impl Range {
    /// Reads a range. A version alone is the least that will do.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut terms = Vec::new();
        for term in text.split(',').map(str::trim).filter(|term| !matches!(*term, "" | "undef")) {
            let stated = [">=", "<=", "==", "!=", ">", "<"].into_iter().find(|operator| term.starts_with(operator));
            let operator = stated.unwrap_or(">=");
            let written = term[stated.map_or(0, str::len)..].trim_start();

            let version = ModuleVersion::parse(written)?;
            if operator != ">=" || !version.is_zero() {
                terms.push(Term { operator, version, written: written.to_owned() });
            }
        }
        Ok(Self { terms })
    }

    /// Whether a module of this version will do.
    pub fn admits(&self, version: &ModuleVersion) -> bool {
        self.terms.iter().all(|term| match term.operator {
            ">=" => *version >= term.version,
            ">" => *version > term.version,
            "<=" => *version <= term.version,
            "<" => *version < term.version,
            "==" => *version == term.version,
            _ => *version != term.version,
        })
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms: Vec<String> = self.terms.iter().map(|term| format!("{} {}", term.operator, term.written)).collect();
        f.write_str(&terms.join(", "))
    }
}
