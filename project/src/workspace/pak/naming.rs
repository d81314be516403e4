//! Locations as pakfiles write them: they end in a file or in `...`, and `#` names a part of the result.

use std::{io::Read, path::Path};

use crate::{
    Location,
    location::{decode, encode_path},
    sources::{Resolved, has_archive_name},
    workspace::{error::Result, package, state::Origin},
};

pub(super) const PLAIN: &str = "...";
pub(super) const DEFAULT_NAME: &str = "pak";

/// Reads a location that a pakfile in the folder `base` has written.
pub(in crate::workspace) fn parse(text: &str, base: &Resolved) -> Result<Location> {
    let has_scheme = text.split(['/', '@', '?', '#']).next().is_some_and(|start| start.contains(':'));
    let depot = base.exact.named.address();
    let server = depot.strip_prefix("p4://").map(|rest| rest.split('/').next().unwrap_or_default());
    let whole = match server {
        _ if has_scheme => text.to_owned(),
        _ if text.is_empty() || text.starts_with(['@', '?', '#']) => format!(".{text}"),
        Some(_) if text.starts_with("//") => format!("p4:{text}"),
        Some(server) if text.starts_with('/') => format!("p4://{server}{text}"),
        // Only with a scheme is a path decoded.
        _ if text.contains('%') => format!("file:{text}"),
        _ => text.to_owned(),
    };

    let location = package::parse(&whole)?;
    if server.is_some() && is_perforce(&location) && location.version().is_none() {
        return Ok(location.with_version(base.exact.named.version()));
    }
    let is_local = location.local_path().is_some() && base.exact.source == "path";
    Ok(if is_local { location.with_version(None) } else { location })
}

/// The folder that a workspace stands for, if that is in Perforce, where an absolute path is one in the depot.
pub(in crate::workspace) fn in_depot(origin: &Origin) -> Option<Resolved> {
    is_perforce(&origin.location).then(|| Resolved { exact: origin.at(Path::new("")), metadata: None })
}

pub(super) fn is_perforce(at: &Location) -> bool {
    at.scheme() == Some("p4")
}

/// `written` without its fragment, and that. In a repository or an archive, what follows `#` is the path.
pub(super) fn split_fragment(written: &Location) -> (Location, Option<&str>) {
    let is_packed =
        has_archive_name(&written.address()) || written.local_path().is_some() && written.version().is_some();
    if (written.local_path().is_some() || is_perforce(written)) && !is_packed {
        return (written.with_subfolder(None), written.subfolder());
    }
    (written.clone(), None)
}

/// The folder that `at` lies in, and its name there.
pub(super) fn split_name(at: &Location) -> Option<(Location, String)> {
    if let Some(inner) = at.subfolder() {
        let (folder, name) = inner.rsplit_once('/').unwrap_or(("", inner));
        return Some((at.with_subfolder(folder), name.to_owned()));
    }
    if let Some(path) = at.local_path() {
        return Some((at.with_path(path.parent()?), path.file_name()?.to_str()?.to_owned()));
    }
    let address = at.address();
    let (folder, name) = address.rsplit_once('/')?;
    let has_folder = folder.trim_start_matches("p4://").contains('/');
    (is_perforce(at) && has_folder).then(|| (at.with_address(folder.to_owned()), decode(name)))
}

pub(super) fn is_pakfile_name(name: &str) -> bool {
    name == DEFAULT_NAME || name.ends_with(".pak")
}

/// A pakfile can have any name, and so can an archive, but no archive starts with text.
pub(super) fn is_pakfile(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if !path.is_file() || has_archive_name(&name) {
        return false;
    }
    let mut start = Vec::new();
    let is_read = std::fs::File::open(path).and_then(|file| file.take(512).read_to_end(&mut start)).is_ok();
    is_pakfile_name(&name) || (is_read && !start.is_empty() && !start.contains(&0))
}

/// The URI by which scripts know the file `name` in `folder`. With no name, it is that of the folder.
pub(super) fn uri(folder: &Resolved, name: &str) -> String {
    let at = &folder.exact.location;
    let address = at.local_path().map_or_else(|| at.address(), |path| format!("file://{}", encode_path(path)));
    // In `folder/...#part`, the root is the whole folder.
    let (address, inner) = match (address.strip_suffix("/..."), at.subfolder()) {
        (None, Some(inner)) => (address.as_str(), format!("{inner}/{name}")),
        (whole, _) => (whole.unwrap_or(&address), name.to_owned()),
    };
    let version = at.version().map(|version| format!("@{version}")).unwrap_or_default();
    format!("{}/{}{version}", address.strip_suffix('/').unwrap_or(address), encode_path(inner.as_ref()))
}
