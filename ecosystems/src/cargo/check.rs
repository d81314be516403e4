//! What cargo demands of a crate. It passes over a line of an index that it cannot read, so a fault that is not caught
//! here shows only when someone tries to use the crate.

use std::collections::BTreeSet;

use cargo_platform::Platform;
use jibyard_text::quote;
use semver::{Version, VersionReq};

use super::{
    Dependency, Details, Kind,
    features::{Features, Item},
};
use crate::{Container, Outside};

pub(super) const REPACK: &str = "hint: make the file with `cargo package`";

/// Cargo unpacks only gzip, and only members below `NAME-VERSION/`.
pub(super) fn layout(outside: &Outside<'_>, name: &str, version: &str) -> Result<(), String> {
    if outside.container != Container::Gzip {
        return Err(format!("cargo cannot unpack a `{}` file\n{REPACK}", outside.container.ending()));
    }

    let wanted = format!("{name}-{version}");
    let fault = match (outside.top, outside.beside.first()) {
        (None, _) => return Ok(()),
        (Some(""), _) => "it has no top folder".to_owned(),
        (Some(top), _) if top != wanted => format!("its top folder is {}", quote(top)),
        (_, Some(member)) => format!("it also holds {}", quote(member)),
        _ if outside.first_member.starts_with("./") => "its paths start with `./`".to_owned(),
        _ => return Ok(()),
    };
    Err(format!("cargo takes only a crate whose files are all in {}, and {fault}\n{REPACK}", quote(&wanted)))
}

/// Whether cargo could read the crate's line in an index.
pub(super) fn index_line(details: &Details) -> Result<(), String> {
    for dependency in &details.deps {
        check_dependency(dependency).map_err(|fault| format!("the dependency {} {fault}", quote(&dependency.name)))?;
    }
    if let Some(version) = details.rust_version.as_deref().filter(|version| !is_rust_version(version)) {
        return Err(format!("cargo cannot read the `rust-version` {}\nhint: write one such as `1.70`", quote(version)));
    }
    check_features(details)
}

fn check_dependency(dependency: &Dependency) -> Result<(), String> {
    let Some(requirement) = &dependency.req else { return Err(format!("has no `version`\n{REPACK}")) };
    if let Err(cause) = VersionReq::parse(requirement) {
        let hint = "hint: write one such as `1.2` or `>=1.2, <1.5`";
        return Err(format!("has the requirement {}, which cargo cannot parse: {cause}\n{hint}", quote(requirement)));
    }
    if let Some(target) = dependency.target.as_deref().filter(|target| !is_target(target)) {
        return Err(format!("is for the target {}, which cargo cannot parse\n{REPACK}", quote(target)));
    }
    if dependency.optional && dependency.kind == Kind::Dev {
        return Err(format!("is optional, which no development dependency may be\n{REPACK}"));
    }
    Ok(())
}

fn is_target(target: &str) -> bool {
    // The parser calls itself for each bracket.
    const MAX_BRACKETS: usize = 256;
    target.matches('(').count() <= MAX_BRACKETS && target.parse::<Platform>().is_ok()
}

/// One to three numbers.
fn is_rust_version(version: &str) -> bool {
    let is_whole = |zeros: &&str| Version::parse(&format!("{version}{zeros}")).is_ok();
    !version.contains(['-', '+']) && ["", ".0", ".0.0"].iter().any(is_whole)
}

fn check_features(details: &Details) -> Result<(), String> {
    let features = Features::of(details);
    let dependencies: BTreeSet<&str> = details.deps.iter().map(|dependency| &*dependency.name).collect();

    for (feature, items) in &details.features {
        if !is_feature_name(feature) {
            return Err(format!("cargo does not take {} as the name of a feature\n{REPACK}", quote(feature)));
        }
        for item in items {
            let is_known = match Item::parse(item) {
                Item::Feature(name) => features.items.contains_key(name),
                Item::FeatureOf { feature, .. } if feature.contains('/') => false,
                Item::FeatureOf { dependency, is_weak: false, .. } => dependencies.contains(dependency),
                Item::FeatureOf { dependency, .. } | Item::Dependency(dependency) => {
                    features.optional.contains(dependency)
                }
            };
            if !is_known {
                let fault = "which is no feature or optional dependency that it can turn on";
                return Err(format!("the feature {} lists {}, {fault}\n{REPACK}", quote(feature), quote(item)));
            }
        }
    }

    let naming = features.naming();
    match features.optional.iter().find(|name| !naming.contains_key(*name)) {
        Some(name) => Err(format!("no feature turns on the optional dependency {}\n{REPACK}", quote(name))),
        None => Ok(()),
    }
}

/// Beyond ASCII cargo follows Unicode's rules for identifiers, which are left to it.
fn is_feature_name(name: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii();
    name.starts_with(is_plain) && name.chars().all(|c| is_plain(c) || "-+.".contains(c))
}
