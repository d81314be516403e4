//! Perforce, through the `p4` program.
//!
//! An exact version is a changelist. A label that matches no changelist is `LABEL:HASH`, with a hash of the revisions
//! that it names, since a label can be moved.

mod client;
mod export;
mod marshal;
mod options;
mod server;
#[cfg(test)]
mod tests;
mod view;

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use jibyard_meta::Digest;

pub(crate) use self::client::{Client, Part};
pub use self::options::{PerforceMapping, PerforceOptions};
use self::{server::Server, view::escape};
use super::{
    is_hex,
    revision::{BRANCHES, TAGS},
};
use crate::{
    Location,
    location::decode,
    sources::{BY_SCHEME, Exact, Source, SourceError, Sources},
};

pub(crate) const NAME: &str = "p4";
const HASH_DIGITS: usize = 16;

pub(in crate::sources) struct Perforce;

impl Source for Perforce {
    fn name(&self) -> &'static str {
        NAME
    }

    fn rate(&self, at: &Location) -> u16 {
        if at.scheme() == Some(NAME) { BY_SCHEME } else { 0 }
    }

    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let version = match at.version() {
            Some(version) if is_exact(version) => version.to_owned(),
            None | Some("HEAD" | "head" | "now") => latest(sources, &Server::of(sources, at)?)?.to_string(),
            Some(version) if version.starts_with(BRANCHES) => {
                return Err(SourceError::refused(at, "in Perforce a branch is a folder\nhint: name it in the path"));
            }
            Some(version) => pin(sources, at, version.strip_prefix(TAGS).unwrap_or(version))?,
        };
        let location = at.with_version(version.as_str());
        // Only the content shows that there is such a folder.
        fetch(sources, &location)?;
        Ok(vec![Exact { named: at.clone(), location, revision: Some(version), source: NAME }])
    }

    fn releases(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        super::revision::refuse_for_releases(at)?;
        let server = Server::of(sources, at)?;
        let key = format!("p4 labels {} {}", server.info.address, folder_of(at));
        let labels = sources.cache.answer(at, &key, Duration::ZERO, || {
            let labels = server.records(&["labels", &files_of(at)])?;
            Ok(labels.iter().filter_map(|it| it.text("label")).collect::<Vec<_>>().join("\n"))
        })?;
        let labels: Vec<_> = labels.lines().map(|label| super::name(super::Kind::Tag, label, label)).collect();
        for label in labels.iter().filter(|label| super::names::release(&label.name, at).is_none()) {
            sources.leave_out(&at.with_version(&*label.name), "the label is not a release");
        }
        let mut found = Vec::new();
        for label in super::names::releases(&labels, at) {
            found.extend(self.query(sources, &at.with_version(&*label.name))?);
        }
        Ok(found)
    }

    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        let fetched = fetch(sources, &exact.location)?;
        if !sources.is_synced(exact) {
            return Ok(fetched);
        }
        let Some(local) = folder_in_client(sources, &exact.location)? else { return Ok(fetched) };
        let inner = exact.location.subfolder().unwrap_or_default();
        Ok(if has_edited_description(&local.join(inner), &fetched.join(inner)) { local } else { fetched })
    }
}

impl Sources {
    pub(crate) fn perforce(&self) -> &PerforceOptions {
        &self.options.perforce
    }

    /// Whether `exact` belongs in a client's view.
    pub(crate) fn is_synced(&self, exact: &Exact) -> bool {
        exact.source == NAME && (self.perforce().sync || self.checkouts.syncs_all() || self.is_checked_out(exact))
    }
}

/// The server of `at`, which may be empty, and its path, such as `/depot/lib`.
pub(crate) fn split(at: &Location) -> (String, String) {
    let address = at.address();
    let rest = address.strip_prefix("p4://").unwrap_or(&address);
    let (host, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    (host.to_owned(), decode(path.strip_suffix("/...").unwrap_or(path)))
}

fn depot_folder(path: &str) -> String {
    format!("/{}/", escape(path))
}

fn folder_of(at: &Location) -> String {
    depot_folder(&split(at).1)
}

/// The pattern for all that is fetched. In `folder/...#part`, that is only the part.
fn files_of(at: &Location) -> String {
    match at.subfolder().filter(|_| at.address().ends_with("/...")) {
        Some(part) => format!("{}{}/...", folder_of(at), escape(part)),
        None => format!("{}...", folder_of(at)),
    }
}

fn label_and_hash(version: &str) -> Option<(&str, &str)> {
    version.rsplit_once(':').filter(|(_, hash)| hash.len() == HASH_DIGITS && is_hex(hash))
}

fn is_exact(version: &str) -> bool {
    version.bytes().all(|byte| byte.is_ascii_digit()) || label_and_hash(version).is_some()
}

/// What follows `@` for `p4`, given an exact version.
fn revision_of(version: &str) -> &str {
    label_and_hash(version).map_or(version, |(label, _)| label)
}

/// One answer serves the whole run, so that a submit cannot come between two packages.
fn latest(sources: &Sources, server: &Server) -> Result<u64, SourceError> {
    let key = format!("p4 latest {}", server.info.address);
    let answer = sources.cache.answer(&server.at, &key, Duration::ZERO, || last_change(server, "//..."))?;
    answer.parse().map_err(|_| SourceError::damaged_cache(&server.at))
}

fn last_change(server: &Server, files: &str) -> Result<String, SourceError> {
    let changes = server.records(&["changes", "-m", "1", "-s", "submitted", files])?;
    let change = changes.first().ok_or_else(|| no_files(&server.at))?.text("change");
    change.filter(|it| it.parse::<u64>().is_ok()).map(str::to_owned).ok_or_else(|| server.odd("a change has no number"))
}

fn no_files(at: &Location) -> SourceError {
    SourceError::not_found(at, "the depot has no such folder at that version\nhint: check it with `p4 dirs`")
}

/// The exact version for a label or a date.
fn pin(sources: &Sources, at: &Location, name: &str) -> Result<String, SourceError> {
    check_revision(at, name)?;
    let server = Server::of(sources, at)?;
    let files = files_of(at);
    sources.cache.answer(at, &format!("p4 pin {} {files}@{name}", server.info.address), Duration::ZERO, || {
        let change = last_change(&server, &format!("{files}@{name}"))?;
        let hash = hash_of_revisions(&server, &files, name)?;
        let is_that_change = hash == hash_of_revisions(&server, &files, &change)?;
        Ok(if is_that_change { change } else { format!("{name}:{hash}") })
    })
}

/// These would make it a range, a shelved change or a pattern.
fn check_revision(at: &Location, revision: &str) -> Result<(), SourceError> {
    if revision.contains(['@', '#', ',', '*', '=', '<', '>']) || revision.contains("...") {
        return Err(SourceError::refused(at, "its version is no changelist, label or date"));
    }
    Ok(())
}

/// Equal for two revisions at which `files` are the same.
fn hash_of_revisions(server: &Server, files: &str, revision: &str) -> Result<String, SourceError> {
    let mut lines = Vec::new();
    for file in server.records(&["files", &format!("{files}@{revision}")])? {
        if !export::is_deleted(&file) {
            lines.push(["depotFile", "rev"].map(|key| file.bytes(key).unwrap_or_default()).join(&b'#'));
        }
    }
    lines.sort();
    Ok(format!("{:.HASH_DIGITS$}", Digest::of(&lines.join(&b'\n')).to_string()))
}

/// Fails unless `version` means today what it will always mean.
fn check_settled(sources: &Sources, server: &Server, at: &Location) -> Result<(), SourceError> {
    let version = at.version().filter(|version| is_exact(version));
    let version = version.ok_or_else(|| SourceError::refused(at, "it does not name a changelist"))?;
    if let Some((label, hash)) = label_and_hash(version) {
        check_revision(at, label)?;
        if hash_of_revisions(server, &files_of(at), label)? != hash {
            return Err(SourceError::not_found(at, format!("the label `{label}` has been moved")));
        }
        return Ok(());
    }
    // Perforce would take a number that is yet to come for the latest.
    let latest = latest(sources, server)?;
    if version.parse::<u64>().is_ok_and(|change| change <= latest) {
        return Ok(());
    }
    Err(SourceError::not_found(at, format!("the server's latest changelist is {latest}")))
}

fn fetch(sources: &Sources, at: &Location) -> Result<PathBuf, SourceError> {
    let version = at.version().unwrap_or_default();
    let host = match split(at).0 {
        host if host.is_empty() => Server::of(sources, at)?.info.address,
        host => host,
    };
    let (folder, files) = (folder_of(at), files_of(at));
    sources.cache.content(at, &format!("p4 {host} {folder} {files}@{version}"), |into| {
        let server = Server::of(sources, at)?;
        check_settled(sources, &server, at)?;
        match export::export(&server, &folder, &files, revision_of(version), into)? {
            0 => Err(no_files(at)),
            _ => Ok(()),
        }
    })
}

/// Where the view had the folder of `at` when this run first asked.
fn folder_in_client(sources: &Sources, at: &Location) -> Result<Option<PathBuf>, SourceError> {
    let answer = sources.cache.answer(at, &format!("p4 folder {}", at.address()), Duration::ZERO, || {
        let folder = Client::of(sources, at)?.folder_for(&split(at).1);
        Ok(folder.unwrap_or_default().to_string_lossy().into_owned())
    })?;
    Ok((!answer.is_empty()).then(|| answer.into()))
}

/// Whether a file that describes the package in `local` is open for editing, and differs from the one that was
/// `fetched`. Perforce keeps all other files read-only.
fn has_edited_description(local: &Path, fetched: &Path) -> bool {
    let listing = local.read_dir().into_iter().flatten().flatten().map(|entry| PathBuf::from(entry.file_name()));
    let pakfiles = listing.filter(|name| name == Path::new("pak") || name.extension().is_some_and(|it| it == "pak"));
    pakfiles.chain(["_jib/META.info".into()]).any(|name| {
        let is_writable = local.join(&name).metadata().is_ok_and(|it| it.is_file() && !it.permissions().readonly());
        is_writable && std::fs::read(local.join(&name)).ok() != std::fs::read(fetched.join(&name)).ok()
    })
}
