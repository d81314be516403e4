//! Finds the packages of an archive that cannot be installed, for `jib check` and `--check`.

use std::{collections::HashMap, sync::Arc};

use jibyard_catalog::Generation;
use jibyard_meta::Record;
use jibyard_resolver::{
    Archive, ResolveError, Settings, check_some,
    native::{self, Findings, Trouble},
};

use crate::{
    archives::{Archives, supply::companions_of},
    failure::Outcome,
    ui::{self, labels::label},
};

/// Judges each release by its own ecosystem's rules, and every other package by ours. `beside` holds other archives
/// that they may draw on.
pub(crate) fn examine(
    generation: &Generation,
    beside: Option<&Archives>,
    offline: bool,
    settings: &Settings,
) -> Outcome<Findings> {
    let records: Vec<_> = generation.all_records()?.into_iter().map(Arc::new).collect();
    if records.is_empty() {
        return Ok(Findings::default());
    }

    let companions = companions_of(generation, offline)?;
    let catalogs = beside.into_iter().chain([&companions]).flat_map(|archives| &archives.0);
    let mut others: Vec<_> = catalogs.map(|catalog| catalog.generation()).collect();
    others.retain(|other| other.source().address() != generation.source().address());

    let graph = generation.graph_among(&records, &others)?;
    let mut findings = native::check(&graph).map_err(|cause| generation.source().malformed(cause))?;

    let others: Vec<_> = others.into_iter().map(|other| other as &dyn Archive).collect();
    let goes_by_our_rules = |record: &Record| record.metadata.own_ecosystem().is_none();
    for broken in check_some(&records, &goes_by_our_rules, &others, settings).map_err(ResolveError::from)? {
        // Our own rules know one situation, which has no name.
        let situations = vec![String::new()];
        findings.troubles.push(Trouble { record: broken.record, situations, is_total: true, why: broken.why });
    }
    Ok(findings)
}

/// Objects to a draft with a package that cannot be installed, unless that was so in the generation before.
pub(crate) fn breakage(before: &Generation, after: &Generation) -> Result<Option<String>, String> {
    let broken = newly_broken(before, after).map_err(|failure| failure.message().to_owned())?;
    if broken.is_empty() {
        return Ok(None);
    }
    let each: String = broken.iter().map(|one| format!("\n{}\n{}", label(&one.record), one.why)).collect();
    Ok(Some(format!(
        "after this change, {} could not be installed{each}\n\
         hint: nothing was changed; what is missing can be published here, be in one of the `prerequisites`, \
         or be left to a public registry by `public-names`",
        ui::count(broken.len(), "package")
    )))
}

pub(crate) fn warn_of_limits(trouble: &Trouble) {
    ui::warning(format_args!("{} can be installed only in some situations\n{}", label(&trouble.record), trouble.why));
}

fn newly_broken(before: &Generation, after: &Generation) -> Outcome<Vec<Trouble>> {
    let troubles = examine(after, None, false, &Settings::default())?.troubles;
    if troubles.is_empty() {
        return Ok(troubles);
    }
    let earlier = examine(before, None, false, &Settings::default())?.troubles;
    let earlier: HashMap<_, _> = earlier.iter().map(|one| (one.record.metadata.identity(), &one.situations)).collect();

    let mut broken = Vec::new();
    for trouble in troubles {
        let failed_before = earlier.get(trouble.record.metadata.identity());
        if failed_before.is_some_and(|failed| trouble.situations.iter().all(|situation| failed.contains(situation))) {
            continue;
        }
        // A new release that works somewhere takes nothing from anyone. Many archives serve only one platform.
        if trouble.is_total || holds(before, &trouble.record)? {
            broken.push(trouble);
        } else {
            warn_of_limits(&trouble);
        }
    }
    Ok(broken)
}

fn holds(generation: &Generation, record: &Record) -> Outcome<bool> {
    let namesakes = generation.records(record.metadata.name())?;
    Ok(namesakes.iter().any(|other| other.metadata.identity() == record.metadata.identity()))
}
