//! What a constraint compares a version with.

use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    str::FromStr,
};

use crate::{parse::ParseError, version::Version};

#[derive(Clone)]
pub(super) enum Bound {
    Version(Version),
    /// `$`.
    Dependent,
}

impl Bound {
    /// Where `candidate` lies relative to this bound. Its revision counts only if the bound spells one out.
    pub(super) fn place(&self, candidate: &Version) -> Option<Ordering> {
        match self {
            Self::Version(bound) if bound.has_revision() => Some(candidate.cmp(bound)),
            Self::Version(bound) => {
                Some(candidate.canonical_without_revision().cmp(bound.canonical_without_revision()))
            }
            Self::Dependent => None,
        }
    }

    pub(super) fn complete(&self, dependent: &Version) -> Self {
        match self {
            Self::Version(_) => self.clone(),
            Self::Dependent => Self::Version(dependent.clone()),
        }
    }

    /// `1` and `1+0` are equal versions but different bounds.
    fn identity(&self) -> Option<(&Version, bool)> {
        match self {
            Self::Version(version) => Some((version, version.has_revision())),
            Self::Dependent => None,
        }
    }
}

impl PartialEq for Bound {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Bound {}

impl Hash for Bound {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl FromStr for Bound {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if text == "$" { Ok(Self::Dependent) } else { Version::parse_bound(text).map(Self::Version) }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Version(version) => version.as_str(),
            Self::Dependent => "$",
        })
    }
}
