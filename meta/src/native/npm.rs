//! npm's names, versions and dependencies, as ours.

use jibyard_ecosystems::{Description, Ecosystem, Role, npm};

use super::{Draft, UpstreamBound, escape::escape, projection::Projection, semver, semver_range};
use crate::{PackageName, RelationKind, Version, parse::quote};

pub(super) struct Npm;

impl Projection for Npm {
    fn prefix(&self) -> &'static str {
        npm::Npm.profile().prefix
    }

    /// To npm, `JSONStream` and `jsonstream` are two packages.
    fn module(&self, upstream: &str) -> Result<String, String> {
        Ok(escape(&npm::Npm.normal_name(upstream)?, |byte| byte.is_ascii_uppercase()))
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        let bare = upstream.trim().trim_start_matches(['=', 'v']);
        semver::version(bare.split_once('+').map_or(bare, |(version, _build)| version))
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        semver::upstream(ours).map(UpstreamBound::at)
    }

    fn relate(&self, description: &Description, draft: &mut Draft) -> Result<(), String> {
        for dependency in npm::dependencies(&description.details).map_err(|cause| cause.to_string())? {
            let kind = match dependency.role {
                Role::Optional => RelationKind::Recommends,
                Role::Suggested => RelationKind::Suggests,
                _ => RelationKind::Depends,
            };
            match self.name(&dependency.name).and_then(|name| semver_range::npm(&name, &dependency.spec)) {
                Some(relation) => draft.relate(kind, relation),
                None => draft.warnings.push(format!(
                    "`jib install` will not follow the dependency on {}: no relation can say {}",
                    quote(&dependency.name),
                    quote(&dependency.spec)
                )),
            }
        }
        Ok(())
    }
}

impl Npm {
    fn name(&self, upstream: &str) -> Option<PackageName> {
        format!("{}-{}", self.prefix(), self.module(upstream).ok()?).parse().ok()
    }
}
