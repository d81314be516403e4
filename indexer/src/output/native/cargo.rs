//! `cargo/`: a sparse index.
//!
//! A dependency that a crate takes from crates.io is served from this archive if it holds a version that fits. So a
//! crate's file depends on other names, and the output notes under each such name which crates ask for it.

use std::collections::{BTreeMap, BTreeSet, HashMap, hash_map::Entry};

use jibyard_catalog::Generation;
use jibyard_meta::{Dependency, PackageName, Record, RelativePath, Version};
use serde_json::{Map, Value, json};

use super::registry::{self, Changed};
use crate::{
    IndexError,
    output::{Change, Files, Output},
};

const NAME: &str = "cargo";
/// What cargo calls crates.io, whichever protocol it uses.
const CRATES_IO: &str = "https://github.com/rust-lang/crates.io-index";

pub(super) struct Cargo;

impl Output for Cargo {
    fn name(&self) -> &'static str {
        NAME
    }

    fn recipe(&self, generation: &Generation) -> Option<String> {
        registry::recipe(if generation.settings().auth_required { "1 auth" } else { "1" }, generation)
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let changed = registry::changed(change, "rs")?;
        let address = registry::address(NAME, change, &changed, files)?;
        if changed.is_empty() {
            return Ok(());
        }
        let config = path("config.json")?;
        match address.map(|address| json!({"dl": format!("{address}/pool/cargo/{{sha256-checksum}}.crate")})) {
            Some(mut content) => {
                if change.after.settings().auth_required {
                    content["auth-required"] = true.into();
                }
                files.put(config, format!("{content}\n").as_bytes())?;
            }
            None => files.remove(&config)?,
        }
        let mut index = Index { generation: change.after, versions: HashMap::new() };
        let mut dependents = BTreeSet::new();
        for name in &changed {
            index.write(&name.before, &name.after, files)?;
            if !name.before.iter().map(|record| record.sha256).eq(name.after.iter().map(|record| record.sha256)) {
                dependents.extend(noted(name.key, files)?);
            }
        }
        for name in &changed {
            dependents.remove(name.key);
        }
        for key in dependents {
            let name = key.parse().map_err(|cause| IndexError::output(NAME, cause))?;
            index.write(&[], &registry::held(change.after, &name)?, files)?;
        }
        note_dependents(change, &changed, files)
    }
}

fn path(below: &str) -> Result<RelativePath, IndexError> {
    RelativePath::new(format!("cargo/{below}")).map_err(|cause| IndexError::output(NAME, cause))
}

fn index_path(record: &Record) -> Result<RelativePath, IndexError> {
    let name = record.metadata.upstream_name().to_ascii_lowercase();
    let part = |range| name.get(range).unwrap_or_default();
    path(&match name.len() {
        length @ ..=2 => format!("{length}/{name}"),
        3 => format!("3/{}/{name}", part(0..1)),
        _ => format!("{}/{}/{name}", part(0..2), part(2..4)),
    })
}

/// What a dependency asks of crates.io. Cargo never resolves the development dependencies of a registry's crate.
fn wanted(dep: &Value) -> Option<Dependency> {
    dep["relation"].as_str().filter(|_| dep["registry"].is_null() && dep["kind"] != "dev")?.parse().ok()
}

fn noted(key: &str, files: &Files<'_>) -> Result<BTreeSet<String>, IndexError> {
    Ok(files.state(key)?.unwrap_or_default().split_whitespace().map(str::to_owned).collect())
}

fn note_dependents(change: &Change<'_>, changed: &[Changed<'_>], files: &Files<'_>) -> Result<(), IndexError> {
    let asked = |generation: &Generation, releases: &[Record]| {
        let mut keys = BTreeSet::new();
        for record in releases {
            let details = generation.texts(record)?.details;
            keys.extend(details["deps"].as_array().into_iter().flatten().filter_map(wanted).map(|dep| dep.name.key()));
        }
        Ok::<_, IndexError>(keys)
    };
    let mut toggled = BTreeMap::<String, BTreeSet<String>>::new();
    for name in changed {
        for key in &asked(change.before, &name.before)? ^ &asked(change.after, &name.after)? {
            toggled.entry(key).or_default().insert(name.key.to_owned());
        }
    }
    for (key, toggled) in toggled {
        let dependents = Vec::from_iter(&noted(&key, files)? ^ &toggled).join(" ");
        files.set_state(key, Some(dependents.as_str()).filter(|list| !list.is_empty()))?;
    }
    Ok(())
}

struct Index<'a> {
    generation: &'a Generation,
    /// The versions of the crates that have been looked up.
    versions: HashMap<PackageName, Vec<Version>>,
}

impl Index<'_> {
    /// One name of ours has two files if its versions spell it with `-` and with `_`.
    fn write(&mut self, before: &[Record], after: &[Record], files: &Files<'_>) -> Result<(), IndexError> {
        let mut contents = BTreeMap::<_, String>::new();
        for record in before {
            contents.entry(index_path(record)?).or_default();
        }
        for record in after {
            contents.entry(index_path(record)?).or_default().push_str(&format!("{}\n", self.line(record)?));
        }
        contents.into_iter().try_for_each(|(path, lines)| match lines.as_bytes() {
            [] => files.remove(&path),
            lines => files.put(path, lines),
        })
    }

    fn line(&mut self, record: &Record) -> Result<Value, IndexError> {
        let details = self.generation.texts(record)?.details;
        let deps = details["deps"].as_array().into_iter().flatten().map(|dep| self.dependency(dep));
        let deps = deps.collect::<Result<Vec<_>, _>>()?;
        // Cargo before 1.60 cannot read `dep:` and `?/`, and does not look in `features2`.
        let is_new = |item: &Value| item.as_str().is_some_and(|item| item.starts_with("dep:") || item.contains("?/"));
        let features = details["features"].as_object().cloned().unwrap_or_default().into_iter();
        let (features2, features): (Map<_, _>, Map<_, _>) =
            features.partition(|(_, items)| items.as_array().is_some_and(|items| items.iter().any(is_new)));
        let mut line = json!({
            "name": record.metadata.upstream_name(),
            "vers": record.metadata.upstream_version(),
            "deps": deps,
            "cksum": record.sha256.to_string(),
            "features": features,
            "yanked": record.yanked.is_some(),
        });
        for key in ["links", "rust_version"].into_iter().filter(|key| details[key].is_string()) {
            line[key] = details[key].clone();
        }
        if !features2.is_empty() {
            (line["features2"], line["v"]) = (features2.into(), 2.into());
        }
        Ok(line)
    }

    /// In an index, a dependency without a `registry` is in the same one.
    fn dependency(&mut self, dep: &Value) -> Result<Value, IndexError> {
        let own = self.generation.settings().base_url.as_ref().map(|address| format!("sparse+{address}/cargo"));
        let registry = match (dep["registry"].as_str(), wanted(dep)) {
            (Some(other), _) => Some(other).filter(|other| Some(other.trim_end_matches('/')) != own.as_deref()),
            (None, Some(wanted)) if self.holds(&wanted, dep["req"].as_str().unwrap_or_default())? => None,
            (None, _) => Some(CRATES_IO),
        };
        let mut entry = dep.as_object().cloned().unwrap_or_default();
        entry.insert("registry".into(), registry.into());
        entry.retain(|key, value| key != "relation" && (key == "target" || !value.is_null()));
        Ok(entry.into())
    }

    /// A yanked version counts, or a yank would send cargo to crates.io for the very same version.
    fn holds(&mut self, wanted: &Dependency, requirement: &str) -> Result<bool, IndexError> {
        let versions = match self.versions.entry(wanted.name.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                let releases = registry::held(self.generation, &wanted.name)?;
                slot.insert(releases.iter().map(|record| record.metadata.version().clone()).collect())
            }
        };
        // Cargo takes a pre-release only if the requirement names one with the same three numbers.
        let is_named = |version: &Version| {
            let numbers = version.as_str().trim_start_matches("+0-").split('-').next().unwrap_or_default();
            requirement.contains(&format!("{numbers}-"))
        };
        let mut eligible = versions.iter().filter(|version| !version.is_prerelease() || is_named(version));
        Ok(eligible.any(|version| wanted.constraint.as_ref().is_none_or(|constraint| constraint.matches(version))))
    }
}
