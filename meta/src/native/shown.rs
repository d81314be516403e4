//! Relations as people know them: with the names and versions of their own ecosystem.

use super::{Ecosystem, spec::split_constraint, with_upstream_names};
use crate::{Constraint, Dependency, Metadata, Relation, Version};

/// The upstream version that one of our bounds was made from.
pub(crate) struct UpstreamBound {
    pub(crate) version: String,
    /// Whether the bound lies just above that version, rather than at it or below its pre-releases.
    pub(crate) is_above: bool,
}

impl UpstreamBound {
    pub(super) fn at(version: String) -> Self {
        Self { version, is_above: false }
    }
}

impl Metadata {
    /// One of its relations, for people to read. A package that states its own version in our form states those of
    /// its relations so too, and they stay as they are.
    pub fn shown_relation(&self, relation: &Relation) -> String {
        let respelled = self.has_mapped_version().then(|| relation.clone().try_map(|one| Ok::<_, ()>(respell(one))));
        let text = respelled.and_then(Result::ok).as_ref().unwrap_or(relation).to_string();
        Dependency::with_slashes(&with_upstream_names(&text))
    }
}

impl Dependency {
    /// Whether it asks for one version. In Python `== 1.2` does, though it is a range that holds `1.2+local` too.
    pub fn is_pin(&self) -> bool {
        let Some(constraint) = &self.constraint else { return false };
        let is_one = |(from, to)| ecosystem_of(self).is_some_and(|one| one.0.is_one_version(from, to));
        constraint.exact_version().is_some() || constraint.half_open_ends().is_some_and(is_one)
    }
}

fn ecosystem_of(dependency: &Dependency) -> Option<Ecosystem> {
    Ecosystem::of_prefix(dependency.name.as_str().split_once('-')?.0)
}

fn respell(mut dependency: Dependency) -> Dependency {
    if let Some(text) = upstream_constraint(&dependency) {
        dependency.constraint = dependency.constraint.map(|ours| Constraint::typed(&text, ours, None));
    }
    dependency
}

/// `None` if a bound is not one that the ecosystem's versions give.
fn upstream_constraint(dependency: &Dependency) -> Option<String> {
    let (ecosystem, text) = (ecosystem_of(dependency)?, dependency.constraint.as_ref()?.to_string());
    let (start, words, end) = split_constraint(&text);
    let bound = |word: &str| ecosystem.0.upstream_bound(&Version::parse_bound(word).ok()?);
    let bounds = words.split(' ').map(bound).collect::<Option<Vec<_>>>()?;
    match &bounds[..] {
        [only] => {
            let start = match (start, only.is_above) {
                (_, false) => start,
                (">= ", true) => "> ",
                ("< ", true) => "<= ",
                _ => return None,
            };
            Some(format!("{start}{}", only.version))
        }
        [from, _] if dependency.is_pin() => Some(format!("== {}", from.version)),
        [from, to] => {
            let (start, end) = (if from.is_above { "(" } else { start }, if to.is_above { "]" } else { end });
            Some(format!("{start}{} {}{end}", from.version, to.version))
        }
        _ => None,
    }
}
