//! Cargo's names, versions and dependencies, as ours.

use jibyard_ecosystems::{
    Description, Ecosystem,
    cargo::{self, Kind},
};

use super::{Draft, UpstreamBound, escape::escape, projection::Projection, semver, semver_range};
use crate::{Dependency, RelationKind, Version, parse::quote};

pub(super) struct Cargo;

impl Projection for Cargo {
    fn prefix(&self) -> &'static str {
        cargo::Cargo.profile().prefix
    }

    /// Our names ignore letter case by themselves, so the spelling keeps its capitals.
    fn module(&self, upstream: &str) -> Result<String, String> {
        cargo::Cargo.normal_name(upstream)?;
        Ok(escape(&upstream.replace('_', "-"), |_| false))
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        semver::version(upstream.trim())
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        semver::upstream(ours).map(UpstreamBound::at)
    }

    fn relate(&self, description: &Description, draft: &mut Draft) -> Result<(), String> {
        for dependency in cargo::dependencies(&description.details).map_err(|cause| cause.to_string())? {
            let kind = match dependency.kind {
                Kind::Dev => continue,
                _ if dependency.optional || dependency.target.is_some() => RelationKind::Suggests,
                Kind::Build => RelationKind::BuildDepends,
                Kind::Normal => RelationKind::Depends,
            };
            match self.relation(&dependency) {
                Some(relation) => draft.relate(kind, relation),
                None => draft.warnings.push(format!(
                    "`jib install` will not follow the dependency on {}: it has no `version` that a relation can say",
                    quote(&dependency.name)
                )),
            }
        }
        Ok(())
    }
}

impl Cargo {
    fn relation(&self, dependency: &cargo::Dependency) -> Option<Dependency> {
        let module = self.module(dependency.real_name()).ok()?;
        let name = format!("{}-{module}", self.prefix()).parse().ok()?;
        semver_range::cargo(&name, dependency.req.as_deref()?)
    }
}
