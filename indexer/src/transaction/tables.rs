//! Carries a change of records into the catalog's other tables.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet, HashMap},
};

use jibyard_catalog::{CatalogError, DerivedFile, Generation, chunks::Edit, layout};
use jibyard_meta::{Metadata, RelativePath};
use rayon::prelude::*;
use serde::{Deserialize, de::IgnoredAny};

use crate::{
    IndexError, Report,
    output::{KeptName, NameChange, Sorter, batches, edit_table},
};

/// The little of a record that is needed here, which is far quicker to read than all of it.
#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Brief<'a> {
    #[serde(skip)]
    line: &'a str,
    package: String,
    /// An identity keeps its location for good, so this stands for it.
    location: RelativePath,
    yanked: Option<String>,
    provides: Option<IgnoredAny>,
    #[serde(rename = "Upstream-Version")]
    upstream_version: Option<IgnoredAny>,
}

/// What one name's change means.
#[derive(Default)]
struct Effects<'a> {
    added: Vec<String>,
    removed: Vec<Brief<'a>>,
    yanked: Vec<String>,
    unyanked: Vec<String>,
    native: Vec<(String, Metadata)>,
    /// The new lines of removed records, if they differ.
    tombstones: Option<String>,
    /// Each name that it starts (`true`) or ceases to provide.
    provided: Vec<(String, bool)>,
}

/// Edits the tables of `next`, a draft, and says in `report` what happened to each package.
pub(super) fn apply(
    next: &mut Generation,
    names: &[KeptName],
    texts: Sorter,
    report: &mut Report,
) -> Result<(), IndexError> {
    let mut providers = BTreeMap::<_, Vec<_>>::new();
    for names in batches(names) {
        let names = names?;
        let keys: Vec<_> = names.iter().map(|name| name.key).collect();
        let tombstones = next.table(layout::REMOVED).lines_of(&keys)?;
        let effects = names.par_iter().zip(&tombstones).map(|(name, tombstones)| effects(next, name, tombstones));
        let effects = effects.collect::<Result<Vec<_>, _>>()?;
        let mut tombstones = Vec::new();
        for (key, effects) in keys.into_iter().zip(effects) {
            for gone in effects.removed {
                let key = DerivedFile::key(&gone.location);
                texts.push(&key, &next.table(layout::TEXTS).line(&key, "{}")?)?;
                report.removed.push(gone.package);
            }
            report.native.extend(effects.native);
            report.added.extend(effects.added);
            report.yanked.extend(effects.yanked);
            report.unyanked.extend(effects.unyanked);
            tombstones.extend(effects.tombstones.map(|lines| (Cow::Borrowed(key), Cow::Owned(lines))));
            for (name, starts) in effects.provided {
                providers.entry(name).or_default().push((key, starts));
            }
        }
        next.edit(layout::REMOVED, tombstones)?;
        next.edit(layout::RECORDS, names.into_iter().map(|name| (name.key.into(), name.after)).collect())?;
    }
    edit_table(next, layout::TEXTS, texts)?;
    Ok(next.edit(layout::PROVIDERS, provider_edits(next, providers)?)?)
}

/// Makes `entries` the whole table of templates, and says whether that changes it.
pub(super) fn set_templates(next: &mut Generation, entries: BTreeMap<String, String>) -> Result<bool, CatalogError> {
    let table = next.table(layout::TEMPLATES);
    let before = table.leaves()?;
    let edits =
        entries.into_iter().map(|(name, value)| table.line(&name, &value).map(|line| (name.into(), line.into())));
    let edits = edits.collect::<Result<_, _>>()?;
    next.copy_table(layout::TEMPLATES, &Generation::empty(next.source().clone(), next.archive()));
    next.edit(layout::TEMPLATES, edits)?;
    Ok(next.table(layout::TEMPLATES).leaves()? != before)
}

fn effects<'a>(next: &Generation, name: &'a NameChange<'_>, tombstones: &str) -> Result<Effects<'a>, CatalogError> {
    let (before, after) = (briefs(next, &name.before)?, briefs(next, &name.after)?);
    let (had, has) = (provided(next, &before)?, provided(next, &after)?);
    let provided = had.symmetric_difference(&has).map(|name| (name.clone(), has.contains(name))).collect();
    let mut effects = Effects { provided, ..Effects::default() };
    let was: HashMap<_, _> = before.iter().map(|brief| (&brief.location, &brief.yanked)).collect();
    for brief in &after {
        let list = match was.get(&brief.location) {
            None => &mut effects.added,
            Some(yanked) if **yanked == brief.yanked => continue,
            Some(_) if brief.yanked.is_some() => &mut effects.yanked,
            Some(_) => &mut effects.unyanked,
        };
        list.push(brief.package.clone());
        effects.native.extend(native(next, brief)?);
    }
    let live: BTreeSet<_> = after.iter().map(|brief| &brief.location).collect();
    effects.removed = before.into_iter().filter(|brief| !live.contains(&brief.location)).collect();
    for brief in &effects.removed {
        effects.native.extend(native(next, brief)?);
    }
    let earlier = briefs(next, tombstones)?;
    let buried = earlier.iter().filter(|brief| !live.contains(&brief.location)).chain(&effects.removed);
    let buried: BTreeSet<_> = buried.map(|brief| brief.line).collect();
    effects.tombstones = Some(buried.into_iter().collect::<String>()).filter(|lines| lines != tombstones);
    Ok(effects)
}

fn native(generation: &Generation, brief: &Brief<'_>) -> Result<Option<(String, Metadata)>, CatalogError> {
    let record = brief.upstream_version.map(|_| generation.parse_record(brief.line)).transpose()?;
    Ok(record.map(|record| (brief.package.clone(), record.metadata)))
}

fn briefs<'a>(generation: &Generation, lines: &'a str) -> Result<Vec<Brief<'a>>, CatalogError> {
    let brief = |line: &'a str| serde_json::from_str(line).map(|brief| Brief { line, ..brief });
    lines.split_inclusive('\n').map(|line| brief(line).map_err(|cause| generation.source().malformed(cause))).collect()
}

fn provided(generation: &Generation, briefs: &[Brief<'_>]) -> Result<BTreeSet<String>, CatalogError> {
    let mut names = BTreeSet::new();
    for brief in briefs.iter().filter(|brief| brief.provides.is_some()) {
        names.extend(generation.parse_record(brief.line)?.metadata.provides().map(|(name, _)| name.key()));
    }
    Ok(names)
}

fn provider_edits(
    next: &Generation,
    changes: BTreeMap<String, Vec<(&str, bool)>>,
) -> Result<Vec<Edit<'static>>, CatalogError> {
    let before = next.table(layout::PROVIDERS).lines_of(&changes.keys().collect::<Vec<_>>())?;
    let edit = |((name, changes), before): ((String, Vec<_>), String)| {
        let mut providers: BTreeSet<_> = before.lines().filter_map(|line| Some(line.split_once('\t')?.1)).collect();
        for (provider, starts) in changes {
            _ = if starts { providers.insert(provider) } else { providers.remove(provider) };
        }
        let lines: String = providers.into_iter().flat_map(|provider| [&name, "\t", provider, "\n"]).collect();
        (name.into(), lines.into())
    };
    Ok(changes.into_iter().zip(before).map(edit).collect())
}
