//! Where the site's files are. Packages and facet values have folders to themselves, so they collide with nothing.

use jibyard_catalog::facets::escape;
use jibyard_meta::{Digest, PackageName};

/// The page of a name, given in lower case.
pub(crate) fn package(key: &str) -> String {
    format!("site/package/{}.html", escape(key))
}

pub(crate) fn badge(key: &str) -> String {
    format!("site/badge/{}.svg", escape(key))
}

/// The stem of the pages that list a name's dependents.
pub(crate) fn dependents(key: &str) -> String {
    format!("site/dependents/{}", escape(key))
}

/// The page of a listing that starts at the key `start`. An escaped name never holds `~p`.
pub(crate) fn page(stem: &str, start: &str, extension: &str) -> String {
    match start {
        "" => format!("{stem}.{extension}"),
        _ => format!("{stem}~p{:.12}.{extension}", Digest::of(start.as_bytes())),
    }
}

/// A path as part of an address. S3 reads a plain `+` as a space.
pub(crate) fn href(path: &str) -> String {
    let mut href = String::with_capacity(path.len());
    for byte in path.bytes() {
        match byte {
            b'-' | b'.' | b'_' | b'~' | b'/' => href.push(byte.into()),
            _ if byte.is_ascii_alphanumeric() => href.push(byte.into()),
            _ => href += &format!("%{byte:02X}"),
        }
    }
    href
}

/// What leads from the file at `path` to the top of the archive.
pub(crate) fn root(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}

/// Where a file of the theme is published.
pub(crate) fn asset(name: &str) -> String {
    format!("site/{name}")
}

/// Whether `name`, directly in `site/`, is kept for files that are made from records.
pub(crate) fn is_taken(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["badge", "dependents", "dists", "dists.html", "package", "search"].contains(&name.as_str()) || name.contains("~p")
}

/// The link to the page of `name` from that of another name. The pages of all names share a folder.
pub(crate) fn beside_package(name: &PackageName) -> String {
    href(&package(&name.key())).rsplit('/').next().unwrap_or_default().to_owned()
}
