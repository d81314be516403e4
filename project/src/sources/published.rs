//! The packages of a Jibyard archive. Its signatures vouch for every record and file, and `#NAME` picks a package.

use std::{
    collections::HashMap,
    fmt,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
    time::Duration,
};

use jibyard_catalog::{Catalog, Downloads, layout};
use jibyard_meta::{Metadata, Record, native::Spec};
use jibyard_signer::tuf;
use jibyard_store::Address;

use super::{BY_SCHEME, Exact, Source, SourceError, Sources, cache::lock, has_archive_name};
use crate::{Location, location::encode_path};

/// Opens archives on the terms on which the user trusts them.
pub trait Trust: fmt::Debug + Send + Sync {
    /// The archive at `address`, which must have `fingerprint` if that is given; with no address, the user's remotes.
    fn open(&self, address: Option<&str>, fingerprint: Option<&str>) -> Result<Vec<Catalog>, SourceError>;
}

type Entry = (Arc<Catalog>, Record);

/// What this run has opened and found, so that it reads one generation of each archive.
#[derive(Default)]
pub(super) struct Opened {
    catalogs: Mutex<HashMap<Location, Vec<Arc<Catalog>>>>,
    records: Mutex<HashMap<Location, Entry>>,
}

pub(super) struct Published;

impl Source for Published {
    fn name(&self) -> &'static str {
        "jib"
    }

    fn rate(&self, at: &Location) -> u16 {
        match (at.scheme(), at.local_path()) {
            (Some(scheme), _) if scheme.starts_with("jib") => BY_SCHEME,
            (_, Some(path)) if is_published_archive(path) => 300,
            _ => 0,
        }
    }

    /// Of a name, every file of its best version; with no name, everything.
    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let (catalog, records) = find(sources, at)?;
        exact(sources, at, &catalog, if name(at).is_some() { best(at, records)? } else { records })
    }

    /// The files of one version are the same package, so its source stands for them.
    fn candidates(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let (catalog, mut records) = find(sources, at)?;
        if name(at).is_some() {
            records = best(at, records)?;
            if !records.iter().all(is_built) {
                records.retain(|record| !is_built(record));
            }
        }
        exact(sources, at, &catalog, records)
    }

    fn releases(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let (catalog, records) = find(sources, at)?;
        exact(sources, at, &catalog, records)
    }

    fn resolve(&self, sources: &Sources, exact: &Exact) -> Result<Option<Metadata>, SourceError> {
        Ok(Some(entry(sources, exact)?.1.metadata))
    }

    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        let (_, record) = entry(sources, exact)?;
        sources.cache.content(&exact.named, &format!("jib {}", record.sha256), |into| {
            for (file, _) in sources.published_files(std::slice::from_ref(exact), &into.with_file_name("file"))? {
                jibyard_archive::unpack(&file, into, Some(&into.join("_jib")))?;
                // A release has no control files.
                let _ = std::fs::remove_dir(into.join("_jib"));
            }
            Ok(())
        })
    }

    fn folder(&self, top: &Path, _: &Exact) -> Result<PathBuf, SourceError> {
        Ok(top.to_owned())
    }
}

impl Exact {
    /// Whether it is a package in a Jibyard archive.
    pub fn is_published(&self) -> bool {
        self.source == Published.name()
    }
}

impl Sources {
    /// Puts the verified files of published `packages` below `folder`, each under its own name, and gives their records.
    pub fn published_files(&self, packages: &[Exact], folder: &Path) -> Result<Vec<(PathBuf, Record)>, SourceError> {
        let entries = packages.iter().map(|exact| entry(self, exact)).collect::<Result<Vec<_>, _>>()?;
        let wanted: Vec<_> = entries.iter().map(|(catalog, record)| (catalog.generation(), record)).collect();
        let files = Downloads::new(self.options.cache.join("packages")).fetch(&wanted, &|_| {});
        let files = files.map_err(|cause| SourceError::archive(&cause, cause.is_verdict()))?;
        let place = |(index, (file, (_, record))): (usize, (PathBuf, Entry))| {
            let folder = folder.join(index.to_string());
            fs_err::create_dir_all(&folder)?;
            let path = folder.join(file_name(&record));
            fs_err::hard_link(&file, &path).or_else(|_| fs_err::copy(&file, &path).map(drop))?;
            Ok((path, record))
        };
        files.into_iter().zip(entries).enumerate().map(place).collect()
    }

    /// Whether a plain web address, that names no file or repository, has an archive's first root.
    pub(super) fn serves_archive(&self, at: &Location) -> bool {
        let address = at.address();
        let may_be = matches!(at.scheme(), Some("http" | "https"))
            && !has_archive_name(&address)
            && !address.trim_end_matches('/').ends_with(".git")
            && (at.query().is_empty() || at.param("trust").is_some());
        let ask = || {
            let place: Address = at.address_with_login().parse().map_err(|cause| SourceError::refused(at, cause))?;
            let root = jibyard_store::open(&place, &self.options.network)?.get(&layout::first_root(), tuf::MAX_FILE)?;
            Ok(serde_json::from_slice::<serde_json::Value>(&root)
                .is_ok_and(|it| it["signed"]["_type"] == "root")
                .to_string())
        };
        may_be
            && (at.param("trust").is_some()
                || self
                    .cache
                    .answer(at, &format!("is jib {address}"), Duration::ZERO, ask)
                    .is_ok_and(|it| it == "true"))
    }
}

/// Whether `folder` is the top of a Jibyard archive.
pub fn is_published_archive(folder: &Path) -> bool {
    folder.join(layout::first_root().as_str()).is_file()
}

/// How a location spells the address of an archive: a URL or an absolute path.
pub fn archive_address(address: &str) -> String {
    let address = address.trim_end_matches('/');
    match address.split_once("://") {
        // Straight after a host, `@VERSION` would make a user of it.
        Some((_, rest)) => format!("jib+{address}{}", if rest.contains('/') { "" } else { "/" }),
        None => format!("jib+file://{}", encode_path(Path::new(address))),
    }
}

fn name(at: &Location) -> Option<String> {
    match at.scheme() {
        Some("jib") => at.address().strip_prefix("jib:").map(str::to_owned),
        _ => at.subfolder().map(str::to_owned),
    }
}

fn file_name(record: &Record) -> &str {
    record.metadata.identity().native_file().unwrap_or(record.location.file_name())
}

fn is_built(record: &Record) -> bool {
    let is_binary_release = record.metadata.own_ecosystem().is_some_and(|it| it.install().is_binary(file_name(record)));
    is_binary_release || record.metadata.identity().platform().is_some()
}

fn catalogs(sources: &Sources, at: &Location) -> Result<Vec<Arc<Catalog>>, SourceError> {
    let Some(trust) = &sources.options.trust else { return Err(SourceError::refused(at, "no archive is trusted")) };
    let (fingerprint, bare) = (at.param("trust"), at.with_version(None).with_subfolder(None).without_params());
    let address = match at.local_path() {
        // A bare word would be taken for a remote's name.
        Some(path) => Some(Path::new(".").join(path).to_string_lossy().into_owned()),
        None if at.scheme() == Some("jib") => None,
        None => Some(at.address_with_login().trim_start_matches("jib+").to_owned()),
    };
    let key = bare.with_param("trust", fingerprint.as_deref().unwrap_or_default());
    let mut opened = lock(&sources.published.catalogs);
    if let Some(catalogs) = opened.get(&key) {
        return Ok(catalogs.clone());
    }
    let catalogs = trust.open(address.as_deref(), fingerprint.as_deref())?.into_iter().map(Arc::new).collect();
    Ok(opened.entry(key).or_insert(catalogs).clone())
}

/// The records that `at` admits, oldest first, from the first archive that has its name.
fn find(sources: &Sources, at: &Location) -> Result<(Arc<Catalog>, Vec<Record>), SourceError> {
    let failed = |cause: jibyard_catalog::CatalogError| SourceError::archive(&cause, cause.is_verdict());
    let spec = |text: &str| text.parse::<Spec>().map_err(|cause| SourceError::refused(at, cause));
    let name = name(at);
    for catalog in catalogs(sources, at)? {
        let generation = catalog.generation();
        let is_known = |name: &_| generation.records(name).is_ok_and(|records| !records.is_empty());
        let records = match &name {
            Some(name) => generation.records(&spec(name)?.among(is_known).name),
            None => generation.all_records(),
        };
        let mut records = records.map_err(failed)?;
        if records.is_empty() {
            continue;
        }
        let mut versions: Vec<_> = records.iter().map(|record| record.metadata.shown_version().to_owned()).collect();
        versions.dedup();
        if let Some(version) = at.version() {
            let name =
                name.as_ref().ok_or_else(|| SourceError::refused(at, "a version needs a package, as in `#NAME`"))?;
            let operator = if is_constraint(version) { "" } else { "==" };
            let wanted = spec(&format!("{name} {operator} {}", version.trim_start_matches('v')))?.among(is_known);
            records.retain(|record| wanted.constraint.as_ref().is_none_or(|it| it.admits(&record.metadata)));
            if records.is_empty() {
                return Err(SourceError::not_found(
                    at,
                    format!("no version matches; there are {}", versions.join(", ")),
                ));
            }
        }
        if let Some(hash) = at.param("sha256") {
            records.retain(|record| record.sha256.to_string().eq_ignore_ascii_case(&hash));
            if records.is_empty() {
                return Err(SourceError::not_found(at, "no file of it has that hash"));
            }
        }
        return Ok((catalog, records));
    }
    Err(SourceError::not_found(
        at,
        name.map_or("it has no packages".into(), |it| format!("there is no package `{it}`")),
    ))
}

fn is_constraint(version: &str) -> bool {
    !version.starts_with(char::is_alphanumeric)
}

/// Those of `records` that have the best version. A yanked one is only for whoever names it exactly.
fn best(at: &Location, mut records: Vec<Record>) -> Result<Vec<Record>, SourceError> {
    let is_pinned = at.version().is_some_and(|it| !is_constraint(it)) || at.param("sha256").is_some();
    records.retain(|record| is_pinned || record.yanked.is_none());
    let versions = records.iter().map(|record| record.metadata.version());
    let Some(best) = versions.max_by_key(|version| (!version.is_prerelease(), *version)).cloned() else {
        return Err(SourceError::not_found(at, "every version is yanked\nhint: name one with `@VERSION`"));
    };
    records.retain(|record| *record.metadata.version() == best);
    Ok(records)
}

fn exact(
    sources: &Sources,
    at: &Location,
    catalog: &Arc<Catalog>,
    records: Vec<Record>,
) -> Result<Vec<Exact>, SourceError> {
    let archive = at.with_address(archive_address(catalog.generation().source().address()));
    let mut found = Vec::with_capacity(records.len());
    let is_same =
        |a: &Record, b: &Record| (a.metadata.name(), a.metadata.version()) == (b.metadata.name(), b.metadata.version());
    for files in records.chunk_by(is_same) {
        for record in files {
            let (package, hash) = (&record.metadata, record.sha256.to_string());
            let named = archive.with_version(package.shown_version()).with_subfolder(&*package.shown_name());
            let location = named.with_param("sha256", &hash);
            lock(&sources.published.records).insert(location.clone(), (catalog.clone(), record.clone()));
            let named = if files.len() > 1 { location.clone() } else { named };
            found.push(Exact { named, location, revision: Some(hash), source: Published.name() });
        }
    }
    Ok(found)
}

fn entry(sources: &Sources, exact: &Exact) -> Result<Entry, SourceError> {
    if let Some(entry) = lock(&sources.published.records).get(&exact.location) {
        return Ok(entry.clone());
    }
    let (catalog, records) = find(sources, &exact.location)?;
    let record = records.into_iter().next().ok_or_else(|| SourceError::not_found(&exact.named, "it is gone"))?;
    Ok((catalog, record))
}
