//! `cargo/`: a sparse index.
//!
//! A dependency that names no registry is sent to the archive if that holds a version that fits, or ever did. So a
//! crate's file depends on other names, and a removal never hands a private crate's name to crates.io.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{CRATES_IO, Cargo, Dependency, Details, FOLDER, Kind, archive_of, moves, version};
use crate::{Ecosystem, File, Holdings, Hosting, Index, Part, Release, Revision, Row, Unreadable};

const CONFIG: &str = "cargo/config.json";
/// The list that every name is in, so that `config.json` exists while any crate does.
const CRATES: &str = "crates";

pub(super) struct Sparse;

/// One version, in the file of its name.
#[derive(Deserialize, Serialize)]
pub(super) struct Line {
    pub(super) name: String,
    pub(super) vers: String,
    /// One without a `registry` is in this same index.
    pub(super) deps: Vec<Dependency>,
    cksum: String,
    features: BTreeMap<String, Vec<String>>,
    yanked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    links: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rust_version: Option<String>,
    /// Features with `dep:` or `?/`. Cargo before 1.60 cannot read those, and does not look here.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    features2: BTreeMap<String, Vec<String>>,
    /// The version of the line's form, which is 2 if it has `features2`.
    #[serde(skip_serializing_if = "Option::is_none")]
    v: Option<u8>,
}

impl Index for Sparse {
    fn name(&self) -> &'static str {
        "cargo"
    }

    fn recipe(&self, hosting: &Hosting<'_>) -> String {
        let form = if hosting.is_private { "2 auth" } else { "2" };
        hosting.base_url.map_or_else(|| form.to_owned(), |address| format!("{form} {address}"))
    }

    fn asks(&self, releases: &[Release]) -> Result<BTreeSet<String>, Unreadable> {
        let mut names = BTreeSet::new();
        for release in releases {
            let details: Details = release.details()?;
            names.extend(details.deps.iter().filter_map(movable_name));
        }
        Ok(names)
    }

    fn part(&self, releases: &[Release], holdings: &Holdings, hosting: &Hosting<'_>) -> Result<Part, Unreadable> {
        // One name has two files if its versions spell it with `-` and with `_`.
        let mut contents: BTreeMap<String, String> = BTreeMap::new();
        for release in releases {
            let line = serde_json::to_string(&line(release, holdings, hosting)?);
            let line = line.map_err(|cause| Unreadable::new(&release.location, cause))?;
            let content = contents.entry(index_path(&release.name)).or_default();
            content.push_str(&line);
            content.push('\n');
        }

        let files = contents.into_iter().map(|(path, lines)| File::new(path, lines)).collect();
        Ok(Part { files, rows: BTreeMap::from([(CRATES.to_owned(), crate::Details::of(&true))]) })
    }

    fn list_files(&self, _: &str, _: &[Row], hosting: &Hosting<'_>) -> Result<Vec<File>, Unreadable> {
        let Some(address) = hosting.base_url else { return Ok(Vec::new()) };
        let mut config = json!({"dl": format!("{address}/pool/cargo/{{sha256-checksum}}.crate")});
        if hosting.is_private {
            config["auth-required"] = true.into();
        }
        Ok(vec![File::new(CONFIG, format!("{config}\n"))])
    }

    fn watches(&self, path: &str) -> bool {
        path != CONFIG
    }

    fn remarks(&self, revision: &Revision<'_>) -> Vec<String> {
        moves::between(revision.before.unwrap_or_default(), revision.after)
    }
}

fn index_path(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let letters = |range| name.get(range).unwrap_or_default();
    match name.len() {
        length @ ..=2 => format!("{FOLDER}{length}/{name}"),
        3 => format!("{FOLDER}3/{}/{name}", letters(0..1)),
        _ => format!("{FOLDER}{}/{}/{name}", letters(0..2), letters(2..4)),
    }
}

fn line(release: &Release, holdings: &Holdings, hosting: &Hosting<'_>) -> Result<Line, Unreadable> {
    let Details { mut deps, features, links, rust_version } = release.details()?;
    for dependency in &mut deps {
        dependency.registry = registry(dependency, holdings, hosting);
    }

    let is_new_form = |item: &String| item.starts_with("dep:") || item.contains("?/");
    let (features2, features): (BTreeMap<_, _>, _) =
        features.into_iter().partition(|(_, items)| items.iter().any(is_new_form));
    Ok(Line {
        name: release.name.clone(),
        vers: release.version.clone(),
        deps,
        cksum: release.sha256.clone(),
        features,
        yanked: release.yanked.is_some(),
        links,
        rust_version,
        v: (!features2.is_empty()).then_some(2),
        features2,
    })
}

/// The index in which cargo is to look for `dependency`, or `None` for the archive's own.
fn registry(dependency: &Dependency, holdings: &Holdings, hosting: &Hosting<'_>) -> Option<String> {
    if let Some(named) = &dependency.registry {
        let is_ours = hosting.base_url.is_some() && archive_of(named) == hosting.base_url;
        return (!is_ours).then(|| named.clone());
    }

    let held = movable_name(dependency).and_then(|name| holdings.get(&name));
    let requirement = dependency.req.as_deref().unwrap_or_default();
    let is_held = held.into_iter().flatten().any(|held| version::matches(requirement, held));
    (!is_held).then(|| CRATES_IO.to_owned())
}

/// The name to look for in the archive, if what that holds decides where `dependency` comes from.
fn movable_name(dependency: &Dependency) -> Option<String> {
    if dependency.registry.is_some() || dependency.kind == Kind::Dev {
        return None;
    }
    Cargo.normal_name(dependency.real_name()).ok()
}
