//! Relations to single modules, for releases that provide each of their modules by name.

use super::cpan;
use crate::{Dependency, Metadata};

/// Whether `package` provides each of its modules, at a version that is numbered as Perl orders them.
pub(crate) fn are_provided_by(package: &Metadata) -> bool {
    package.prefix() == Some("p5") && package.get("Upstream-Version").is_some()
}

/// The need for `module` at the version `least`, as Perl spells it, or a later one.
pub(crate) fn at_least(module: &str, least: &str) -> Option<Dependency> {
    let name = cpan::package_name(module).ok()?;
    let version = cpan::version::of_module(least).ok()?;
    format!("{name} >= {version}").parse().ok()
}
