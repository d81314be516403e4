//! The indexes that other ecosystems' clients read. Each is one module, listed in [`outputs`].

mod cargo;
mod cpan;
mod npm;
mod registry;
mod simple;

use jibyard_catalog::Generation;
use jibyard_meta::Record;

use super::{Change, NameChange, Output};
use crate::IndexError;

pub(super) fn outputs() -> Vec<Box<dyn Output>> {
    vec![Box::new(cpan::Cpan), Box::new(npm::Npm), Box::new(cargo::Cargo), Box::new(simple::Simple)]
}

/// The changed names that had or have a release with this `Prefix`.
fn changed<'a>(change: &Change<'a>, prefix: &str) -> Vec<&'a NameChange> {
    let has_prefix = |name: &NameChange| name.key.split_once('-').is_some_and(|(own, _)| own == prefix);
    let has_release = |name: &NameChange| [&name.before, &name.after].iter().any(|it| it.contains("\"Native-File\""));
    change.names.iter().filter(|name| has_prefix(name) && has_release(name)).collect()
}

/// The releases among the records in `lines`, lowest version first. A `.jib` file is no release.
fn releases(generation: &Generation, lines: &str) -> Result<Vec<Record>, IndexError> {
    let mut records = generation.parse_records(lines)?;
    records.retain(|record| record.metadata.identity().native_file().is_some());
    Ok(records)
}
