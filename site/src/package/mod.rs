//! The page and the badge of each name. A name has a page if it has records or dependents.

pub(crate) mod dependents;
pub(crate) mod needs;
mod picture;
mod prose;
mod view;

use std::{collections::BTreeSet, sync::Mutex};

use jibyard_catalog::{Generation, facets, layout};
use jibyard_indexer::IndexError;
use jibyard_meta::{PackageName, Record};
use rayon::prelude::*;

use crate::{
    Job, fault,
    listing::{Edit, Edits},
    name::{Name, Sides},
    paths,
};

/// Finds the names whose pages a change touches other than through their dependents.
#[derive(Default)]
pub(crate) struct Touched {
    /// The modules, as path segments, whose index in `dists/` is now spelled differently.
    respelled: Mutex<BTreeSet<String>>,
}

impl Touched {
    pub(crate) fn add(&self, job: Job<'_>, sides: &Sides, pages: &Edits) -> Result<(), IndexError> {
        let records = || sides.iter().flatten().flat_map(|name| &name.records);
        sides.iter().flatten().try_for_each(|name| pages.touch(&name.key))?;
        records().flat_map(|record| record.metadata.provides()).try_for_each(|(name, _)| pages.touch(&name.key()))?;
        if job.change.before.package_count() == 0 {
            return Ok(());
        }
        for module in records().map(|record| facets::segment(record.metadata.module())).collect::<BTreeSet<_>>() {
            let path = facets::index_path([(facets::MODULE, module.as_str())]).map_err(fault)?;
            let index = |generation: &Generation| generation.derived_file(layout::FACETS_OUTPUT, &path);
            if index(job.change.before)?.zip(index(job.change.after)?).is_some_and(|(old, new)| old.path != new.path) {
                self.respelled.lock().map_err(fault)?.insert(module);
            }
        }
        Ok(())
    }

    fn finish(self, generation: &Generation, pages: &Edits) -> Result<(), IndexError> {
        let respelled = self.respelled.into_inner().map_err(fault)?;
        // No table leads from a module to its names, but a respelling is rare enough for a scan.
        if !respelled.is_empty() {
            let may_match = |line: &&str| {
                Record::name_in_line(line).is_none_or(|(_, module)| respelled.contains(&facets::segment(module)))
            };
            let key = |line: &str| generation.parse_record(line).map(|record| record.metadata.name().key());
            let keys = generation.scan_records(|leaf| leaf.lines().filter(may_match).map(key).collect())?;
            keys.iter().try_for_each(|key| pages.touch(key))?;
        }
        Ok(())
    }
}

pub(crate) fn update(job: Job<'_>, dependents: Edits, touched: Touched) -> Result<(), IndexError> {
    let generation = job.change.after;
    touched.finish(generation, &dependents)?;
    dependents.drain(|batch| {
        let (keys, edits): (Vec<_>, Vec<_>) = batch.into_iter().unzip();
        let names = keys.iter().map(|key| key.parse()).collect::<Result<Vec<_>, _>>().map_err(fault)?;
        let (lines, providers) = (generation.table(layout::RECORDS).lines_of(&keys)?, generation.providers(&names)?);
        (keys, lines, providers, edits).into_par_iter().try_for_each(|(key, lines, providers, edits)| {
            let name = Name::read(generation, &key, &lines)?;
            update_name(job, &key, name.as_ref(), &providers, edits)
        })
    })
}

fn update_name(
    job: Job<'_>,
    key: &str,
    name: Option<&Name>,
    providers: &[PackageName],
    edits: Vec<Edit>,
) -> Result<(), IndexError> {
    let (dependents, page, badge) = (dependents::update(job, key, edits)?, paths::package(key), paths::badge(key));
    match name {
        // A badge does not say whose it is, so equal versions share one file.
        Some(name) => {
            let picture = job.render("badge.svg", &badge, &view::badge(name))?;
            job.files.put_shared(vec![badge.parse().map_err(fault)?], picture.as_bytes())?;
        }
        None => job.remove(&badge)?,
    }
    if name.is_none() && dependents.total == 0 {
        return job.remove(&page);
    }
    job.write("package.html", &page, &view::page(job, key, name, providers, &dependents)?)
}
