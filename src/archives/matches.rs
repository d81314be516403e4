//! Finds the published versions that meet a `SPEC`.

use jibyard_catalog::{Generation, Query};
use jibyard_meta::{
    Dependency, Record,
    native::{Spec, with_upstream_names},
};
use jibyard_resolver::Archive as _;

use crate::{
    archives::Archives,
    failure::{Failure, Outcome},
    ui::labels::version_label,
};

/// The published versions that meet a `SPEC`.
pub(crate) struct Matches<'a> {
    pub(crate) generation: &'a Generation,
    pub(crate) best: Record,
    pub(crate) others: Vec<Record>,
    /// The label of every version of the name.
    pub(crate) versions: Vec<String>,
}

impl<'a> Matches<'a> {
    pub(crate) fn find(archives: &'a Archives, asked: &Spec) -> Outcome<Self> {
        let spec = asked.among(|name| {
            archives.0.iter().any(|catalog| catalog.generation().records(name).is_ok_and(|records| !records.is_empty()))
        });
        let (generation, mut records) = find(archives, &spec)?;
        records.reverse();
        let mut versions: Vec<_> = records.iter().map(version_label).collect();
        versions.dedup();
        records.retain(|record| spec.constraint.as_ref().is_none_or(|wanted| wanted.admits(&record.metadata)));
        records.sort_by_key(|record| (record.yanked.is_some(), record.metadata.version().is_prerelease()));
        let mut records = records.into_iter();
        let Some(best) = records.next() else {
            return Err(Failure::no(format_args!("no version matches `{asked}`; there are {}", versions.join(", "))));
        };
        Ok(Self { generation, best, others: records.collect(), versions })
    }
}

/// The records of the name in the first archive that has it.
fn find<'a>(archives: &'a Archives, spec: &Dependency) -> Outcome<(&'a Generation, Vec<Record>)> {
    let generations = || archives.0.iter().map(|catalog| catalog.generation());
    for generation in generations() {
        let records = generation.records(&spec.name)?;
        if !records.is_empty() {
            return Ok((generation, records));
        }
    }
    let query = Query::parse(&[format!("module={}", spec.name)])?;
    let lines = generations().flat_map(|generation| generation.search(&query).unwrap_or_default());
    let unprefixed = lines.filter_map(|line| Record::from_line(&line).ok()).next();
    let unprefixed = unprefixed.map(|it| format!("a name includes its prefix, as in `{}`", it.metadata.shown_name()));
    let provided = || {
        let providers = |generation: &Generation| generation.providers(std::slice::from_ref(&spec.name)).ok();
        generations().filter_map(providers).flatten().flatten().next().map(|name| format!("`{name}` provides it"))
    };
    let mistyped = || {
        let mut similar = generations().flat_map(|generation| generation.similar(&spec.name));
        similar.next().map(|name| format!("did you mean `{name}`?"))
    };
    let hint = unprefixed.or_else(provided).or_else(mistyped);
    let hint = hint.unwrap_or_else(|| format!("`jib search {}` looks in names and descriptions", spec.name));
    Err(Failure::no(with_upstream_names(&format!("there is no package `{}`\nhint: {hint}", spec.name))))
}
