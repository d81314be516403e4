//! Finds the packages of an archive that cannot be installed, for `jib check` and `--check`.

use std::collections::HashSet;

use jibyard_catalog::Generation;
use jibyard_resolver::{Archive, Broken, ResolveError, Settings, check};

use crate::{
    archives::{Archives, supply::companions_of},
    failure::Outcome,
    ui::{self, labels::label},
};

/// `beside` holds other archives that its packages may draw on.
pub(crate) fn broken_in(
    generation: &Generation,
    beside: Option<&Archives>,
    offline: bool,
    settings: &Settings,
) -> Outcome<Vec<Broken>> {
    let records = generation.all_records()?;
    if records.is_empty() {
        return Ok(Vec::new());
    }
    let companions = companions_of(generation, offline)?;
    let others =
        beside.into_iter().chain([&companions]).flat_map(|archives| &archives.0).map(|catalog| catalog.generation());
    let others: Vec<_> = others
        .filter(|other| other.source().address() != generation.source().address())
        .map(|other| other as &dyn Archive)
        .collect();
    Ok(check(records, &others, settings).map_err(ResolveError::from)?)
}

/// Objects to a draft with a package that cannot be installed, unless that was so in the generation before.
pub(crate) fn breakage(before: &Generation, after: &Generation) -> Result<Option<String>, String> {
    let broken = newly_broken(before, after).map_err(|failure| failure.message().to_owned())?;
    let each: String = broken.iter().map(|one| format!("\n{}\n{}", label(&one.record), one.why)).collect();
    Ok((!broken.is_empty()).then(|| {
        format!(
            "after this change, {} could not be installed{each}\n\
             hint: nothing was changed; what is missing can be published here, or be in one of the `prerequisites`",
            ui::count(broken.len(), "package")
        )
    }))
}

fn newly_broken(before: &Generation, after: &Generation) -> Outcome<Vec<Broken>> {
    let mut broken = broken_in(after, None, false, &Settings::default())?;
    if !broken.is_empty() {
        let earlier = broken_in(before, None, false, &Settings::default())?;
        let earlier: HashSet<_> = earlier.iter().map(|one| one.record.metadata.identity()).collect();
        broken.retain(|one| !earlier.contains(one.record.metadata.identity()));
    }
    Ok(broken)
}
