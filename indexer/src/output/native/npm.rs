//! `npm/`: a registry's document for each name. A static server reads npm's `@scope%2fname` as `@scope/name`.

use std::collections::BTreeMap;

use jibyard_catalog::Generation;
use jibyard_meta::{Record, RelativePath};
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::registry;
use crate::{
    IndexError,
    output::{Change, Files, Output},
};

const LATEST: &str = "latest";

pub(super) struct Npm;

impl Output for Npm {
    fn name(&self) -> &'static str {
        "npm"
    }

    fn recipe(&self, generation: &Generation) -> Option<String> {
        registry::recipe("2", generation)
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let changed = registry::changed(change, "js")?;
        let address = registry::address(self.name(), change, &changed, files)?;
        changed.par_iter().try_for_each(|name| {
            let Some(record) = name.after.first().or(name.before.first()) else { return Ok(()) };
            let upstream = record.metadata.upstream_name();
            let path = RelativePath::new(format!("npm/{upstream}"));
            let path = path.map_err(|cause| IndexError::output(self.name(), cause))?;
            let Some(address) = address.filter(|_| !name.after.is_empty()) else { return files.remove(&path) };
            files.put(path, format!("{}\n", document(change.after, upstream, &name.after, address)?).as_bytes())
        })
    }
}

/// `releases` come lowest version first, so each tag ends on the highest that has it.
fn document(generation: &Generation, name: &str, releases: &[Record], address: &str) -> Result<Value, IndexError> {
    let (mut versions, mut times, mut tags) = (Map::new(), BTreeMap::new(), BTreeMap::new());
    let mut latest = None;
    for record in releases {
        let (details, version) = (generation.texts(record)?.details, record.metadata.upstream_version());
        let mut entry = json!({"name": name, "version": version});
        for (key, value) in details["manifest"].as_object().into_iter().flatten() {
            entry[key] = value.clone();
        }
        entry["dist"] = json!({"tarball": format!("{address}/{}", record.location), "integrity": details["integrity"]});
        if let Some(shasum) = details.get("shasum") {
            entry["dist"]["shasum"] = shasum.clone();
        }
        let tag = details["tag"].as_str().filter(|tag| !matches!(*tag, "" | LATEST));
        match record.yanked.as_deref() {
            // To npm, an empty message means that the version is not deprecated.
            Some("") => entry["deprecated"] = "yanked".into(),
            Some(reason) => entry["deprecated"] = reason.into(),
            None => tags.extend(tag.map(|tag| (tag.to_owned(), version))),
        }
        // Every package has a `latest`, even one whose versions are all yanked.
        let ours = record.metadata.version();
        latest = latest.max(Some(((record.yanked.is_none(), tag.is_none(), !ours.is_prerelease(), ours), version)));
        versions.insert(version.to_owned(), entry);
        times.insert(version, record.published);
    }
    let (first, last) = (times.values().min().copied(), times.values().max().copied());
    times.extend([("created", first), ("modified", last)].into_iter().filter_map(|(key, time)| Some((key, time?))));
    let times: BTreeMap<_, _> = times.into_iter().map(|(key, time)| (key, format!("{time:.3}"))).collect();
    tags.extend(latest.map(|(_, version)| (LATEST.to_owned(), version)));
    Ok(json!({"name": name, "dist-tags": tags, "versions": versions, "time": times}))
}
