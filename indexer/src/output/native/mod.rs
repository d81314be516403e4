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
