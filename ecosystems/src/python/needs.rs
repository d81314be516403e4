//! What a release may need, and what pip takes for a need.

use std::collections::BTreeSet;

use super::{
    REQUIRES_DIST, fold_name,
    marker::{Environment, Marker},
    range::Range,
    requirement::{Requirement, Versions},
    tags,
    version::Pep440,
};
use crate::{Need, Release, Role, Source};

/// All that the `requirements` of the project `own_name` may ask of other projects.
pub(super) fn all<'a>(own_name: &str, requirements: impl IntoIterator<Item = &'a str>) -> Vec<Need> {
    let own_name = fold_name(own_name);
    let mut needs = Vec::new();
    for requirement in requirements.into_iter().map(Requirement::parse) {
        if requirement.name.is_empty() || fold_name(&requirement.name) == own_name {
            continue;
        }
        let is_on_request = match requirement.marker.as_deref().map(Marker::parse) {
            Some(Ok(marker)) => marker.mentions_extra(),
            Some(Err(_)) => true,
            None => false,
        };
        needs.push(need(&requirement, if is_on_request { Role::Suggested } else { Role::Run }));
    }
    needs
}

/// What pip installs for `release` in `environment`, with these `extras`.
pub(super) fn required(release: &Release, environment: &Environment, extras: &[String]) -> Vec<Need> {
    let own_name = fold_name(&release.name);
    let mut open: Vec<_> = release.texts(REQUIRES_DIST).into_iter().map(Requirement::parse).collect();
    let mut needs = Vec::new();

    // An extra may ask for other extras of its own project. The empty one stands for the project itself.
    let mut waiting: Vec<String> = extras.iter().cloned().chain([String::new()]).collect();
    let mut seen = BTreeSet::new();
    while let Some(extra) = waiting.pop() {
        if !seen.insert(fold_name(&extra)) {
            continue;
        }
        for requirement in open.extract_if(.., |requirement| applies(requirement, environment, &extra)) {
            if fold_name(&requirement.name) == own_name {
                waiting.extend(requirement.extras);
            } else if !requirement.name.is_empty() {
                needs.push(need(&requirement, Role::Run));
            }
        }
    }
    needs
}

fn applies(requirement: &Requirement, environment: &Environment, extra: &str) -> bool {
    let Some(text) = &requirement.marker else { return true };
    Marker::parse(text).is_ok_and(|marker| marker.holds(environment, extra))
}

fn need(requirement: &Requirement, role: Role) -> Need {
    let (range, source) = match &requirement.versions {
        Versions::Specifiers(text) | Versions::Poetry(Some(text)) => (text.clone(), Source::Registry),
        Versions::Poetry(None) => (String::new(), Source::Elsewhere("a path or a repository".into())),
        Versions::Address(address) => (String::new(), Source::Elsewhere(address.clone())),
    };

    let mut written = requirement.name.clone();
    if !requirement.extras.is_empty() {
        written = format!("{written}[{}]", requirement.extras.join(","));
    }
    if let Versions::Address(address) = &requirement.versions {
        written = format!("{written} @ {address}");
    } else if !range.is_empty() {
        written = format!("{written} {range}");
    }

    Need {
        name: requirement.name.clone(),
        range,
        extras: requirement.extras.iter().map(|extra| fold_name(extra)).collect(),
        role,
        condition: requirement.marker.clone(),
        source,
        written,
    }
}

pub(super) fn admits(need: &Need, release: &Release) -> bool {
    Pep440::parse(&release.version).is_ok_and(|version| Range::parse_leniently(&need.range).admits(&version))
}

/// The indexes of the `candidates` that pip would try for `need`, in its order.
pub(super) fn choices(need: &Need, candidates: &[&Release]) -> Vec<usize> {
    let range = Range::parse_leniently(&need.range);
    let mut admitted = Vec::new();
    for (index, release) in candidates.iter().enumerate() {
        if let Ok(version) = Pep440::parse(&release.version)
            && range.admits(&version)
        {
            admitted.push((version, tags::preference(&release.file_name), index));
        }
    }

    // A yanked file is only for a pin that nothing else meets (PEP 592).
    let is_yanked = |index: usize| candidates[index].yanked.is_some();
    if !range.is_pin() || admitted.iter().any(|(.., index)| !is_yanked(*index)) {
        admitted.retain(|(.., index)| !is_yanked(*index));
    }

    // A pre-release is only for a range that names one, or that nothing else meets.
    if !range.names_prerelease() && admitted.iter().any(|(version, ..)| !version.is_prerelease()) {
        admitted.retain(|(version, ..)| !version.is_prerelease());
    }

    admitted.sort();
    admitted.into_iter().rev().map(|(.., index)| index).collect()
}
