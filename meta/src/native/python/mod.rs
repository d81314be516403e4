//! Python's names, versions and requirements, as ours.

mod specifier;
mod version;

use std::collections::HashSet;

use jibyard_ecosystems::{
    Description, Ecosystem, Need,
    python::{self, Pep440, REQUIRES_DIST, Range, Requirement},
};
use serde_json::Value;

use self::specifier::Allowed;
use super::{Draft, UpstreamBound, projection::Projection};
use crate::{Metadata, Relation, RelationKind, Version, parse::quote};

pub(super) struct Python;

impl Projection for Python {
    fn prefix(&self) -> &'static str {
        python::Python.profile().prefix
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        python::Python.normal_name(upstream)
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        version::of_release(&Pep440::parse(upstream)?)
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        let (version, is_above) = version::source_of(ours)?;
        Some(UpstreamBound { version: version.to_string(), is_above })
    }

    fn is_one_version(&self, from: &Version, to: &Version) -> bool {
        // Every other range ends on a number or on `-`, and a resolver asks about many.
        if !to.as_str().ends_with(['a', 's']) {
            return false;
        }
        let Some((pinned, true)) = version::source_of(to) else { return false };
        version::at(&pinned).as_ref() == Ok(from) && version::above_locals(&pinned).is_ok_and(|end| *to <= end)
    }

    fn relate(&self, description: &Description, draft: &mut Draft) -> Result<(), String> {
        let own_name = description.name.as_deref().ok().and_then(|name| self.module(name).ok());
        let requirements = description.fields.get(REQUIRES_DIST).and_then(Value::as_array);

        let mut seen = HashSet::new();
        for text in requirements.into_iter().flatten().filter_map(Value::as_str) {
            let requirement = Requirement::parse(text);
            let name = match self.module(&requirement.name) {
                // An extra may gather other extras of its own project.
                Ok(name) if own_name.as_ref() == Some(&name) => continue,
                Ok(name) => name,
                Err(cause) => {
                    draft.warnings.push(format!("the requirement {} is no relation: {cause}", quote(text)));
                    continue;
                }
            };
            let allowed = requirement.range().and_then(|range| Allowed::of(&range)).unwrap_or_else(|cause| {
                draft.warnings.push(format!("the relation for {} takes any version: {cause}", quote(text)));
                Allowed::any()
            });

            let kind = if requirement.is_conditional() { RelationKind::Suggests } else { RelationKind::Depends };
            let relation = allowed.relation(&format!("{}-{name}", self.prefix()));
            if seen.insert((kind.key(), relation.clone())) {
                draft.relate(kind, relation);
            }
        }
        Ok(())
    }
}

impl Metadata {
    /// One of its needs as a relation, for a machine on which that need's condition holds. Only Python's conditions are
    /// evaluated, so any other package gives `None`.
    #[doc(hidden)]
    pub fn relation_for(&self, need: &Need) -> Option<Relation> {
        let prefix = self.prefix().filter(|prefix| *prefix == Python.prefix())?;
        let name = format!("{prefix}-{}", Python.module(&need.name).ok()?);
        let allowed = Allowed::of(&Range::parse_leniently(&need.range)).unwrap_or_else(|_| Allowed::any());
        allowed.relation(&name).parse().ok()
    }
}
