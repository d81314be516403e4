//! Version specifiers: PEP 440's, and Poetry's.

use jibyard_text::quote;

use super::version::{Number, Pep440};

const MAX_CLAUSES: usize = 200;

/// One comparison.
#[derive(Clone, Debug)]
pub enum Clause {
    /// `==1.2`
    Equal(Pep440),
    /// `!=1.2`
    NotEqual(Pep440),
    /// `==1.2.*`
    StartsWith(Pep440),
    /// `!=1.2.*`
    NotStartsWith(Pep440),
    /// `===1.2`, which compares text.
    Identical(String),
    /// `>=1.2`
    AtLeast(Pep440),
    /// `>1.2`
    Above(Pep440),
    /// `<=1.2`
    AtMost(Pep440),
    /// `<1.2`
    Below(Pep440),
}

impl Clause {
    fn admits(&self, version: &Pep440) -> bool {
        match self {
            Self::Equal(bound) => is_equal(version, bound),
            Self::NotEqual(bound) => !is_equal(version, bound),
            Self::StartsWith(start) => starts_with(version, start),
            Self::NotStartsWith(start) => !starts_with(version, start),
            Self::Identical(text) => version.to_string().eq_ignore_ascii_case(text),
            Self::AtLeast(bound) => version >= bound,
            Self::Above(bound) => version.cmp_public(bound).is_gt() && !is_post_release_of(version, bound),
            Self::AtMost(bound) => version.cmp_public(bound).is_le(),
            Self::Below(bound) if bound.is_prerelease() => version < bound,
            // `<2` is not meant to let in `2rc1`.
            Self::Below(bound) => *version < Pep440 { dev: Some(Number::default()), ..bound.clone() },
        }
    }

    fn names_prerelease(&self) -> bool {
        match self {
            Self::NotEqual(_) | Self::StartsWith(_) | Self::NotStartsWith(_) => false,
            Self::Identical(text) => Pep440::parse(text).is_ok_and(|version| version.is_prerelease()),
            Self::Equal(bound) | Self::AtLeast(bound) | Self::AtMost(bound) => bound.is_prerelease(),
            Self::Above(bound) | Self::Below(bound) => bound.is_prerelease(),
        }
    }
}

fn is_equal(version: &Pep440, bound: &Pep440) -> bool {
    if bound.local.is_empty() { version.cmp_public(bound).is_eq() } else { version == bound }
}

fn starts_with(version: &Pep440, start: &Pep440) -> bool {
    let zero = Number::default();
    let padded = version.release.iter().chain(std::iter::repeat(&zero));
    version.epoch == start.epoch && start.release.iter().zip(padded).all(|(wanted, found)| wanted == found)
}

fn is_post_release_of(version: &Pep440, base: &Pep440) -> bool {
    let is_same_base =
        version.epoch == base.epoch && version.significant() == base.significant() && version.pre == base.pre;
    is_same_base && version.post.is_some() && base.post.is_none() && base.dev.is_none()
}

/// The versions that meet all the clauses of some alternative. Only Poetry has several alternatives.
#[derive(Clone, Debug)]
pub struct Range {
    alternatives: Vec<Vec<Clause>>,
}

impl Range {
    /// Every version.
    pub fn any() -> Self {
        Self { alternatives: vec![Vec::new()] }
    }

    /// Reads `>=1.2, !=1.5.*`.
    pub fn parse(text: &str) -> Result<Self, String> {
        check_length(text, &[','])?;
        let mut all = Vec::new();
        for written in text.split(',').map(str::trim).filter(|written| !written.is_empty()) {
            let (operator, version) = split_operator(written);
            all.extend(clauses(operator, version)?);
        }
        Ok(Self { alternatives: vec![all] })
    }

    /// Reads Poetry's form, which adds `^1.2`, `~1.2`, `*`, a bare version, `||`, and spaces in place of commas.
    pub(super) fn parse_poetry(text: &str) -> Result<Self, String> {
        check_length(text, &[',', ' ', '|'])?;
        let mut alternatives = Vec::new();
        for alternative in text.replace("||", "|").split('|') {
            let mut all = Vec::new();
            let mut rest = alternative.trim();
            while !rest.is_empty() {
                let (operator, after) = split_operator(rest);
                let (version, after) = after.split_once([',', ' ']).unwrap_or((after, ""));
                all.extend(poetry_clauses(operator, version)?);
                rest = after.trim_start_matches([',', ' ']);
            }
            alternatives.push(all);
        }
        Ok(Self { alternatives })
    }

    /// Reads either form. What is neither rules nothing out, so that whatever a lenient client takes is kept.
    pub fn parse_leniently(text: &str) -> Self {
        Self::parse(text).or_else(|_| Self::parse_poetry(text)).unwrap_or_else(|_| Self::any())
    }

    /// Its alternatives, each with its clauses.
    pub fn alternatives(&self) -> &[Vec<Clause>] {
        &self.alternatives
    }

    /// Whether `version` is in it, be that a pre-release or not.
    pub(super) fn admits(&self, version: &Pep440) -> bool {
        self.alternatives.iter().any(|all| all.iter().all(|clause| clause.admits(version)))
    }

    /// Whether it asks for one version, and so may have one that is yanked.
    pub(super) fn is_pin(&self) -> bool {
        self.alternatives.iter().flatten().any(|clause| matches!(clause, Clause::Equal(_) | Clause::Identical(_)))
    }

    /// Whether it asks for pre-releases, by naming one.
    pub(super) fn names_prerelease(&self) -> bool {
        self.alternatives.iter().flatten().any(Clause::names_prerelease)
    }
}

fn check_length(text: &str, separators: &[char]) -> Result<(), String> {
    if text.matches(separators).count() >= MAX_CLAUSES {
        return Err(format!("it has more than the limit of {MAX_CLAUSES} clauses"));
    }
    Ok(())
}

fn split_operator(written: &str) -> (&str, &str) {
    let version = written.trim_start_matches(['<', '>', '=', '!', '~', '^']);
    (&written[..written.len() - version.len()], version.trim_start())
}

fn clauses(operator: &str, text: &str) -> Result<Vec<Clause>, String> {
    if operator == "===" {
        return Ok(vec![Clause::Identical(text.to_owned())]);
    }
    let invalid = || format!("{} is not a version specifier", quote(&format!("{operator}{text}")));

    if let Some(start) = text.strip_suffix(".*") {
        let start = Pep440::parse(start)?;
        let has_only_numbers = !start.is_prerelease() && start.post.is_none() && start.local.is_empty();
        return match operator {
            "==" if has_only_numbers => Ok(vec![Clause::StartsWith(start)]),
            "!=" if has_only_numbers => Ok(vec![Clause::NotStartsWith(start)]),
            _ => Err(invalid()),
        };
    }

    let version = Pep440::parse(text)?;
    let length = version.release.len();
    Ok(match operator {
        "==" => vec![Clause::Equal(version)],
        "!=" => vec![Clause::NotEqual(version)],
        _ if !version.local.is_empty() => return Err(invalid()),
        ">=" => vec![Clause::AtLeast(version)],
        ">" => vec![Clause::Above(version)],
        "<=" => vec![Clause::AtMost(version)],
        "<" => vec![Clause::Below(version)],
        "~=" if length > 1 => compatible(version, length - 1),
        _ => return Err(invalid()),
    })
}

fn poetry_clauses(operator: &str, text: &str) -> Result<Vec<Clause>, String> {
    match operator {
        "" if text == "*" => Ok(Vec::new()),
        "" | "=" => clauses("==", text),
        "~" => Ok(compatible(Pep440::parse(text)?, 2)),
        "^" => {
            let version = Pep440::parse(text)?;
            let first_positive = version.release.iter().take(3).position(|number| !number.is_zero());
            Ok(compatible(version, first_positive.map_or(3, |index| index + 1)))
        }
        _ => clauses(operator, text),
    }
}

/// `version`, and those above it that keep its first `fixed` numbers.
fn compatible(version: Pep440, fixed: usize) -> Vec<Clause> {
    let end = version.next_at(fixed);
    vec![Clause::AtLeast(version), Clause::Below(end)]
}
