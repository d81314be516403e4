//! Carries a change of records into the catalog's other tables.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_catalog::{CatalogError, DerivedFile, Generation, chunks::Edit, layout};
use rayon::prelude::*;

use super::effects::{Effects, Offer};
use crate::{
    IndexError, Report,
    output::{KeptName, NameChange, Sorter, batches, edit_table},
};

/// What a removed package has for texts. The entry stays, so that its path stays taken.
const NO_TEXTS: &str = "{}";

/// For each provided name, the names that start or cease to provide it.
type ProviderChanges<'a> = BTreeMap<String, Vec<(&'a str, Offer)>>;

/// Edits the tables of `next`, a draft, and says in `report` what happened to each package.
pub(super) fn apply(
    next: &mut Generation,
    names: &[KeptName],
    texts: Sorter,
    report: &mut Report,
) -> Result<(), IndexError> {
    let mut providers = ProviderChanges::new();
    for batch in batches(names) {
        apply_batch(next, batch?, &texts, &mut providers, report)?;
    }

    edit_table(next, layout::TEXTS, texts)?;
    let edits = provider_edits(next, providers)?;
    Ok(next.edit(layout::PROVIDERS, edits)?)
}

fn apply_batch<'a>(
    next: &mut Generation,
    names: Vec<NameChange<'a>>,
    texts: &Sorter,
    providers: &mut ProviderChanges<'a>,
    report: &mut Report,
) -> Result<(), IndexError> {
    let keys: Vec<_> = names.iter().map(|name| name.key).collect();
    let removed_before = next.table(layout::REMOVED).lines_of(&keys)?;
    let effects = names.par_iter().zip(&removed_before).map(|(name, removed)| Effects::of(next, name, removed));
    let effects = effects.collect::<Result<Vec<_>, _>>()?;

    let mut removed_edits: Vec<Edit<'_>> = Vec::new();
    for (key, effects) in keys.into_iter().zip(effects) {
        for (package, location) in effects.removed {
            let path = DerivedFile::key(&location);
            texts.push(&path, &next.table(layout::TEXTS).line(&path, NO_TEXTS)?)?;
            report.removed.push(package);
        }
        report.added.extend(effects.added);
        report.yanked.extend(effects.yanked);
        report.unyanked.extend(effects.unyanked);
        report.native.extend(effects.native);

        if let Some(lines) = effects.tombstones {
            removed_edits.push((key.into(), lines.into()));
        }
        for (provided, offer) in effects.provided {
            providers.entry(provided).or_default().push((key, offer));
        }
    }

    next.edit(layout::REMOVED, removed_edits)?;
    let record_edits = names.into_iter().map(|name| (name.key.into(), name.after)).collect();
    Ok(next.edit(layout::RECORDS, record_edits)?)
}

fn provider_edits(next: &Generation, changes: ProviderChanges<'_>) -> Result<Vec<Edit<'static>>, CatalogError> {
    let keys: Vec<_> = changes.keys().collect();
    let before = next.table(layout::PROVIDERS).lines_of(&keys)?;

    let mut edits = Vec::with_capacity(changes.len());
    for ((provided, changes), lines) in changes.into_iter().zip(before) {
        let mut providers: BTreeSet<_> = lines.lines().filter_map(|line| Some(line.split_once('\t')?.1)).collect();
        for (provider, offer) in changes {
            match offer {
                Offer::Starts => providers.insert(provider),
                Offer::Ceases => providers.remove(provider),
            };
        }
        let lines: String = providers.into_iter().flat_map(|provider| [&provided, "\t", provider, "\n"]).collect();
        edits.push((provided.into(), lines.into()));
    }
    Ok(edits)
}

/// Makes `entries` the whole table of templates, and says whether that changes it.
pub(super) fn set_templates(next: &mut Generation, entries: BTreeMap<String, String>) -> Result<bool, CatalogError> {
    let table = next.table(layout::TEMPLATES);
    let before = table.leaves()?;
    let mut edits: Vec<Edit<'_>> = Vec::new();
    for (name, value) in entries {
        let line = table.line(&name, &value)?;
        edits.push((name.into(), line.into()));
    }

    let nothing = Generation::empty(next.source().clone(), next.archive());
    next.copy_table(layout::TEMPLATES, &nothing);
    next.edit(layout::TEMPLATES, edits)?;
    Ok(next.table(layout::TEMPLATES).leaves()? != before)
}
