//! What the registries of npm and cargo share: a file for each name, and a need for the archive's address.

use jibyard_catalog::Generation;
use jibyard_meta::{PackageName, Record};

use crate::{
    IndexError,
    output::{Change, Files},
};

/// The note that counts the names that have releases.
const NAMES: &str = "names";

/// A name whose releases differ.
pub(super) struct Changed<'a> {
    pub(super) key: &'a str,
    pub(super) before: Vec<Record>,
    pub(super) after: Vec<Record>,
}

/// The releases of a name, lowest version first.
pub(super) fn held(generation: &Generation, name: &PackageName) -> Result<Vec<Record>, IndexError> {
    let mut records = generation.records(name)?;
    records.retain(|record| record.metadata.identity().native_file().is_some());
    Ok(records)
}

/// The names with this `Prefix` whose releases differ.
pub(super) fn changed<'a>(change: &Change<'a>, prefix: &str) -> Result<Vec<Changed<'a>>, IndexError> {
    let mut changed = Vec::new();
    for name in super::changed(change, prefix)? {
        let (before, after) =
            (super::releases(change.after, &name.before)?, super::releases(change.after, &name.after)?);
        if before != after {
            changed.push(Changed { key: name.key, before, after });
        }
    }
    Ok(changed)
}

/// `form` is the version of the files' form.
pub(super) fn recipe(form: &str, generation: &Generation) -> Option<String> {
    Some(generation.settings().base_url.as_ref().map_or(form.into(), |address| format!("{form} {address}")))
}

/// The archive's address, if it has releases for `client`. Warns if it has some, and no address.
pub(super) fn address<'a>(
    client: &str,
    change: &Change<'a>,
    changed: &[Changed<'_>],
    files: &Files<'_>,
) -> Result<Option<&'a str>, IndexError> {
    let before: usize = files.state(NAMES)?.and_then(|count| count.parse().ok()).unwrap_or(0);
    let gained = changed.iter().filter(|name| name.before.is_empty()).count();
    let after = (before + gained).saturating_sub(changed.iter().filter(|name| name.after.is_empty()).count());
    if after != before {
        files.set_state(NAMES.into(), (after > 0).then(|| after.to_string()).as_deref())?;
    }
    let address = change.after.settings().base_url.as_deref();
    if after > 0 && address.is_none() {
        files.warn(format!(
            "{client} cannot install from this archive until it has a public address\n\
             hint: pass `--base-url URL`, or run `jib config base-url=URL --repo REPO`"
        ));
    }
    Ok(address.filter(|_| after > 0))
}
