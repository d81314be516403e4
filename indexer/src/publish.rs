//! Adding packages, and changing settings.

use std::{cell::Cell, collections::BTreeMap, path::PathBuf};

use serde_json::Value;

use crate::{
    Archive, IndexError, PublishOptions, Report,
    ingest::{discover, fit_facet_depth, ingest},
    transaction::Start,
};

/// Adds the packages in `sources` to the archive, which is made if it does not exist.
pub fn publish(archive: &Archive, sources: &[PathBuf], options: &PublishOptions) -> Result<Report, IndexError> {
    let search = || discover(sources, archive.store.directory());
    // A wrong path is refused before the lock is taken. The list is large, so a second attempt makes its own.
    let discovery = Cell::new(Some(search()?));
    let start =
        Start { may_found: true, settings: &options.settings, repair: options.repair, ..Start::change("publish") };
    archive.transact(&start, |transaction| {
        let discovery = discovery.take().map_or_else(search, Ok)?;
        let packages = ingest(transaction, &discovery, options)?;
        transaction.add(packages)?;
        transaction.templates.clone_from(&options.templates);
        fit_facet_depth(transaction, options);
        Ok(())
    })
}

/// Changes settings, in order, the table of templates if it is given, and the files that depend on them.
pub fn configure(
    archive: &Archive,
    settings: &[(String, Value)],
    templates: Option<&BTreeMap<String, String>>,
) -> Result<Report, IndexError> {
    archive.transact(&Start { settings, ..Start::change("config") }, |transaction| {
        transaction.templates = templates.cloned();
        Ok(())
    })
}
