//! When one package answers another's relation.

use jibyard_meta::{Dependency, Metadata, PackageName, RelationKind, Version, scan::core_module};

const SYSTEM_PREFIXES: [&str; 5] = ["bin-", "c_header-", "c_inc-", "c_lib-", "file-"];

/// Whether `name` stands for something on the system, such as a program, a header or a core module of Perl.
pub fn is_system_name(name: &PackageName) -> bool {
    SYSTEM_PREFIXES.iter().any(|prefix| strip_prefix(name.as_str(), prefix).is_some()) || core_module(name).is_some()
}

/// Whether `name`, alone in an item of `Build-Depends`, asks for a program of the build2 toolchain.
pub(crate) fn is_tool(name: &PackageName) -> bool {
    ["build2", "bpkg"].iter().any(|tool| name.as_str().eq_ignore_ascii_case(tool))
}

fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len()).filter(|(start, _)| start.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}

/// Whether `name` is the package's own, or its own with its authority.
pub(crate) fn is_called(package: &Metadata, name: &PackageName) -> bool {
    strip_prefix(name.as_str(), package.name().as_str()).is_some_and(|rest| {
        let is_authority = |rest: &str| rest.eq_ignore_ascii_case(package.authority().as_str());
        rest.is_empty() || rest.strip_prefix('-').is_some_and(is_authority)
    })
}

/// Whether `package` is, or provides, what `dependency` asks for.
pub fn meets(package: &Metadata, dependency: &Dependency) -> bool {
    let fits = |version: Option<&Version>| {
        let wanted = dependency.constraint.as_ref().map(|wanted| wanted.as_read_by(package));
        wanted.is_none_or(|wanted| version.is_some_and(|version| wanted.matches(version)))
    };
    (is_called(package, &dependency.name) && fits(Some(package.version())))
        || package.provides().any(|(name, version)| *name == dependency.name && fits(version))
}

fn hit<'a>(package: &'a Metadata, kind: RelationKind, other: &Metadata) -> Option<&'a Dependency> {
    let mut listed = package.relations(kind).iter().flat_map(|relation| relation.dependencies());
    listed.find(|dependency| meets(other, dependency)).filter(|_| package.name() != other.name())
}

/// The item of `package`'s `Conflicts` that hits `other`. Versions of one name never conflict.
pub fn conflict<'a>(package: &'a Metadata, other: &Metadata) -> Option<&'a Dependency> {
    hit(package, RelationKind::Conflicts, other)
}

/// Whether `package` lists `other` under `Replaces`.
pub fn replaces(package: &Metadata, other: &Metadata) -> bool {
    hit(package, RelationKind::Replaces, other).is_some()
}
