//! The indexes that other ecosystems' clients read. One driver makes them all.

mod driver;
mod holdings;
mod notes;

use jibyard_catalog::Generation;
use jibyard_ecosystems::{Content, File, Hosting};
use jibyard_meta::{Record, RelativePath};

use super::{Change, NameChange, Output};
use crate::IndexError;

pub(super) fn outputs() -> Vec<Box<dyn Output>> {
    let mut outputs: Vec<Box<dyn Output>> = Vec::new();
    for &ecosystem in jibyard_ecosystems::ALL {
        if let Some(index) = ecosystem.index() {
            outputs.push(Box::new(driver::Driver { ecosystem, index }));
        }
    }
    outputs
}

/// The files of its ecosystem's index that belong to the release `record` of `generation`.
fn release_files(generation: &Generation, record: &Record, hosting: &Hosting<'_>) -> Result<Vec<File>, IndexError> {
    let Some(index) = record.metadata.own_ecosystem().and_then(|it| it.index()) else { return Ok(Vec::new()) };
    let details = generation.details(&[record])?.pop().unwrap_or_default();
    let files = record.as_release(details).map(|release| index.release_files(&release, hosting)).transpose();
    Ok(files.map_err(|cause| IndexError::output(index.name(), cause))?.unwrap_or_default())
}

/// The derived paths that have the bytes of `record`'s pool file.
pub(crate) fn aliases_of(generation: &Generation, record: &Record) -> Result<Vec<RelativePath>, IndexError> {
    let files = release_files(generation, record, &driver::hosting(generation))?;
    Ok(files.into_iter().filter(|file| file.content == Content::Alias).flat_map(|file| file.path.parse()).collect())
}

/// The changed names that had or have a release with this `Prefix`.
fn changed<'a>(change: &Change<'a>, prefix: &str) -> Result<Vec<NameChange<'a>>, IndexError> {
    let mut changed = Vec::new();
    for name in change.names.iter().filter(|name| name.key.split_once('-').is_some_and(|(own, _)| own == prefix)) {
        let name = name.read()?;
        if [&name.before, &name.after].iter().any(|lines| lines.contains("\"Native-File\"")) {
            changed.push(name);
        }
    }
    Ok(changed)
}

/// The releases among the records in `lines`, lowest version first. A `.jib` file is no release.
fn releases(generation: &Generation, lines: &str) -> Result<Vec<Record>, IndexError> {
    let mut records = generation.parse_records(lines)?;
    records.retain(|record| record.metadata.identity().native_file().is_some());
    Ok(records)
}
