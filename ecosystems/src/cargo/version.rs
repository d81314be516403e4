//! Requirements, by the `semver` crate, which cargo itself uses.

use semver::{Version, VersionReq};

/// False if either cannot be read.
pub(super) fn matches(requirement: &str, version: &str) -> bool {
    let Ok(version) = Version::parse(version) else { return false };
    requirement.is_empty() || VersionReq::parse(requirement).is_ok_and(|requirement| requirement.matches(&version))
}

/// A version up to its first number that is not zero. A build holds one version of each such class.
pub(super) fn compatibility_class(version: &str) -> String {
    match Version::parse(version) {
        Ok(Version { major: 0, minor: 0, patch, .. }) => format!("0.0.{patch}"),
        Ok(Version { major: 0, minor, .. }) => format!("0.{minor}"),
        Ok(Version { major, .. }) => major.to_string(),
        Err(_) => version.to_owned(),
    }
}
