//! What a location means when a package names it.

use std::path::Path;

use super::{Resolved, SourceError, Sources, cache::lock, has_archive_name};
use crate::{
    Location,
    location::{encode_path, walk},
};

impl Sources {
    /// `location` as the package `base` means it. A relative one moves within the source first, at the same commit.
    /// Past the source's top it names a neighbouring address, at the version by which `base` was named.
    pub fn relative(&self, base: &Resolved, location: &Location) -> Result<Location, SourceError> {
        let location = &super::vcs::with_revision_from(&base.exact, location)?;
        let (named, exact) = (&base.exact.named, &base.exact.location);
        let Some(path) = location.local_path().filter(|path| path.is_relative()) else {
            if location.is_on_this_machine() && !exact.is_on_this_machine() {
                let problem = format!("`{named}` names it, and only a local package may name a local path");
                return Err(SourceError::refused(location, problem));
            }
            return Ok(location.clone());
        };
        if exact.scheme().is_some_and(|scheme| scheme.starts_with("jib")) {
            let problem = format!("`{named}` names it, and a package in an archive has no neighbours");
            return Err(SourceError::refused(location, format!("{problem}\nhint: depend on it by name or by address")));
        }
        let (climbs, parts) = walk(&Path::new(exact.subfolder().unwrap_or_default()).join(path));
        if let Some(top) = exact.local_path().filter(|top| climbs > 0 || top.is_dir()) {
            let above = top.ancestors().nth(climbs).unwrap_or(Path::new("/"));
            return Ok(location.with_path(&parts.iter().fold(above.to_owned(), |path, part| path.join(part))));
        }
        let commit = exact.without_params().with_subfolder(None);
        let own_version = named.version().map(str::to_owned);
        let inherited = {
            let mut versions = lock(&self.named_versions);
            if named.version() == exact.version() {
                versions.get(&commit).cloned().unwrap_or(own_version)
            } else {
                versions.insert(commit.clone(), own_version.clone());
                own_version
            }
        };
        if climbs == 0 {
            // An archive's query is part of its address.
            let source = if exact.param("sha256").is_some() { exact } else { &commit };
            let subfolder = format!("{}/{}", parts.join("/"), location.subfolder().unwrap_or_default());
            let inside = source.with_version(location.version().or(exact.version()));
            return Ok(inside.with_fields(location.query()).with_subfolder(subfolder.as_str()));
        }
        // `github:user/a` is a neighbour of `github:user/b`, whichever address serves it.
        let from = if named.local_path().is_some() { exact } else { named };
        let Some(mut address) = neighbour(&from.address(), climbs, &parts) else {
            return Err(SourceError::refused(location, format!("`{named}` names it, and it climbs above that server")));
        };
        let is_archive = has_archive_name(&address);
        if let Some(plus) = from.scheme().and_then(|scheme| scheme.find('+')).filter(|_| is_archive) {
            address.drain(..=plus);
        }
        let sibling = if address.starts_with("file:") { address.parse()? } else { from.with_address(address) };
        let version = location.version().or(inherited.as_deref().filter(|_| !is_archive));
        Ok(sibling
            .with_version(version)
            .without_params()
            .with_fields(location.query())
            .with_subfolder(location.subfolder()))
    }
}

pub(super) fn neighbour(address: &str, climbs: usize, parts: &[String]) -> Option<String> {
    let start = match address.find("://") {
        Some(scheme) => scheme + 3 + address[scheme + 3..].find('/')? + 1,
        None => address.find(':')? + 1,
    };
    let (server, path) = address.split_at(start);
    let mut path: Vec<_> = path.trim_end_matches('/').split('/').map(str::to_owned).collect();
    path.truncate(path.len().checked_sub(climbs)?);
    path.extend(parts.iter().map(|part| encode_path(Path::new(part))));
    Some(format!("{server}{}", path.join("/")))
}
