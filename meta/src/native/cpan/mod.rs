//! Perl distributions in our model.
//!
//! Prerequisites name modules. So a distribution provides the name of each of its modules at that module's version,
//! and no record depends on what else an archive holds.

mod prerequisites;
pub(crate) mod version;

use jibyard_ecosystems::{
    Description, Details,
    cpan::{self, Distribution},
};

use super::{Draft, UpstreamBound, escape::escape, projection::Projection};
use crate::{Authority, Metadata, PackageName, RelationKind, Version, metadata::keys};

pub(super) use self::prerequisites::add_relation;

pub(super) struct Cpan;

impl Projection for Cpan {
    fn prefix(&self) -> &'static str {
        "p5"
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        dashed(upstream)
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        version::of_distribution(upstream)
    }

    fn is_loose(&self, upstream: &str) -> bool {
        cpan::version::ReleaseVersion::parse(upstream).is_ok_and(|version| version.suffix.is_some())
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        version::upstream(ours).map(UpstreamBound::at)
    }

    fn relate(&self, description: &Description, draft: &mut Draft) -> Result<(), String> {
        let distribution: Distribution =
            description.details.read(&draft.manifest).map_err(|cause| cause.to_string())?;
        check_authority(draft, "x_authority");
        prerequisites::relate(distribution.prerequisites.as_deref().unwrap_or_default(), draft);
        provide(&distribution, draft);
        Ok(())
    }

    fn completed(&self, metadata: &Metadata, details: Details) -> Details {
        match details.read::<Distribution>(metadata.name().as_str()) {
            Ok(stored) if stored.prerequisites.is_none() => {
                Details::of(&Distribution { prerequisites: Some(prerequisites::of_record(metadata)), ..stored })
            }
            _ => details,
        }
    }
}

/// Our spelling of a distribution's or a module's name, in Perl or in Raku.
pub(super) fn dashed(upstream: &str) -> Result<String, String> {
    Ok(escape(&cpan::dashed(upstream)?, |_| false))
}

/// The name by which relations ask for a Perl module.
pub(crate) fn package_name(module: &str) -> Result<PackageName, String> {
    format!("p5-{}", dashed(module)?).parse().map_err(|cause| format!("{cause}"))
}

/// Keeps the authority that a manifest states under `key` only if it is valid.
pub(super) fn check_authority(draft: &mut Draft, key: &str) {
    let Some(stated) = draft.fields.remove(keys::AUTHORITY) else { return };
    match stated.as_str().unwrap_or_default().parse::<Authority>() {
        Ok(authority) => _ = draft.fields.insert(keys::AUTHORITY.into(), authority.as_str().into()),
        Err(cause) => draft.warnings.push(format!("`{key}` is ignored: {cause}")),
    }
}

/// Provides each module's name and version, unless the distribution's own say the same.
fn provide(distribution: &Distribution, draft: &mut Draft) {
    let own_name = draft.name.as_ref().ok().and_then(|name| package_name(name).ok());
    let own_version = draft.version.as_ref().ok().and_then(|version| version::of_distribution(version).ok());

    for (module, written) in &distribution.modules {
        let Ok(name) = package_name(module) else { continue };
        let version = written.as_ref().and_then(|written| version::of_module(written).ok());
        if own_name.as_ref() == Some(&name) && (version.is_none() || version == own_version) {
            continue;
        }

        match version {
            Some(version) => draft.relate(RelationKind::Provides, format_args!("{name} == {version}")),
            None => draft.relate(RelationKind::Provides, name),
        }
    }
}
