//! Raku distributions in our model.

use std::collections::BTreeSet;

use jibyard_ecosystems::{
    Description,
    raku::{self, Distribution, Origin, Requirement, version::Range},
};

use super::{Draft, cpan, projection::Projection};
use crate::{Constraint, Dependency, PackageName, Relation, RelationKind, Version, parse::quote};

pub(super) struct Raku;

impl Projection for Raku {
    fn prefix(&self) -> &'static str {
        "p6"
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        cpan::dashed(upstream)
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        let raku::version::Version { numbers, words } = raku::version::Version::parse(upstream);
        let release = numbers.join(".");
        let ours = if words.is_empty() { release } else { format!("{release:0>1}-{}", words.join(".")) };
        ours.parse().map_err(|_| format!("{} is not a Raku version, such as `1.2.3`", quote(upstream)))
    }

    fn relate(&self, description: &Description, draft: &mut Draft) -> Result<(), String> {
        let distribution: Distribution =
            description.details.read(&draft.manifest).map_err(|cause| cause.to_string())?;
        cpan::check_authority(draft, "auth");

        let own_name = draft.name.as_ref().ok().and_then(|name| package_name(name).ok());
        let names = distribution.modules.iter().filter_map(|module| package_name(module).ok());
        for name in names.filter(|name| Some(name) != own_name.as_ref()) {
            draft.relate(RelationKind::Provides, format_args!("{name} == $"));
        }

        let mut unchecked = BTreeSet::new();
        for (purpose, requirement) in &distribution.requirements {
            let relation = relation(requirement, &mut unchecked)
                .map_err(|cause| format!("a dependency cannot be read: {cause}"))?;
            cpan::add_relation(draft, *purpose, relation.to_string());
        }
        if !unchecked.is_empty() {
            draft.fields.insert("Raku-Requires".into(), unchecked.into_iter().collect());
        }
        Ok(())
    }
}

fn package_name(module: &str) -> Result<PackageName, String> {
    prefixed("p6", &cpan::dashed(module)?)
}

fn prefixed(prefix: &str, name: &str) -> Result<PackageName, String> {
    format!("{prefix}-{name}").parse().map_err(|cause| format!("{cause}"))
}

/// `unchecked` gains the dependencies, as written, that ask for more than their relations say.
fn relation(requirement: &Requirement, unchecked: &mut BTreeSet<String>) -> Result<Relation, String> {
    let wanted = match requirement {
        Requirement::One(wanted) => wanted,
        Requirement::Any(choices) => {
            let choices = choices.iter().map(|choice| relation(choice, unchecked));
            return Ok(Relation::any(choices.collect::<Result<_, _>>()?));
        }
    };

    let range = wanted.range.as_deref();
    let dependency = match wanted.origin {
        Origin::Raku => Dependency::new(package_name(&wanted.name)?, range.and_then(constraint)),
        Origin::Perl => Dependency::new(cpan::package_name(&wanted.name)?, range.and_then(perl_constraint)),
        Origin::Program => Dependency::new(prefixed("bin", &wanted.name)?, None),
        Origin::Library => Dependency::new(prefixed("c_lib", &wanted.name)?, None),
    };

    if wanted.is_qualified || (range.is_some() && dependency.constraint.is_none()) {
        unchecked.insert(wanted.written.clone());
    }
    Ok(dependency.into())
}

/// In Perl, a version is the least that will do.
fn perl_constraint(range: &str) -> Option<Constraint> {
    let least = cpan::version::of_module(range.trim_end_matches('+')).ok()?;
    format!(">= {least}").parse().ok()
}

/// `None` if no constraint of ours says the same.
fn constraint(range: &str) -> Option<Constraint> {
    let ours = |text: &str| Raku.version(text).ok();
    let text = match Range::parse(range) {
        Range::AtLeast(least) => format!(">= {}", ours(least)?),
        Range::AtMost(most) => format!("<= {}", ours(most)?),
        Range::Between(least, most) => format!("[{} {}]", ours(least)?, ours(most)?),
        Range::Exactly(only) => format!("== {}", ours(only)?),
        Range::Series(stem) => {
            let stem = ours(stem)?.to_string();
            let (head, last) = stem.split_at(stem.rfind('.').map_or(0, |dot| dot + 1));
            format!("[{stem} {head}{}-)", last.parse::<u64>().ok()? + 1)
        }
    };
    text.parse().ok()
}
