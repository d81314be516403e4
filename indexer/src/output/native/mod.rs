//! The indexes that other ecosystems' clients read. One driver makes them all.

mod driver;
mod holdings;
mod notes;

use jibyard_catalog::Generation;
use jibyard_ecosystems::{Content, File, Hosting};
use jibyard_meta::{Record, RelativePath};

use super::Output;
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
