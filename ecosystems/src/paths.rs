//! What an ecosystem's paths in an archive are like.

use crate::ALL;

/// When a derived file lands, after the commit. A client that follows a file of one phase finds those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// What indexes point to: aliases, and files that are named by their hash.
    Content,
    /// An index.
    #[default]
    Index,
    /// What a client reads first, and what leads to other indexes.
    EntryPoint,
}

/// How a file of an archive must be treated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PathKind {
    /// Its `Content-Type`, if its ending does not tell.
    pub media_type: Option<&'static str>,
    /// Whether the path only ever has one content. Caches may keep such a file for good. If it is derived, it stays
    /// until `gc` when no index points to it any longer, for clients in mid-update.
    pub is_immutable: bool,
    /// Whether it is derived, and has the bytes of a pool file.
    pub is_alias: bool,
    /// When it lands, if it is derived.
    pub phase: Phase,
    /// The path that a client asks for in its place, which a web server leads here. A bucket must hold it under both.
    pub twin: Option<String>,
}

/// What decides where a release goes.
#[derive(Clone, Copy, Debug)]
pub struct Placing<'a> {
    /// The name that its ecosystem gives the file.
    pub file_name: &'a str,
    /// The file's SHA-256, in hex.
    pub sha256: &'a str,
    /// Its record's `Name`. Two that differ, differ in more than letter case.
    pub stored_name: &'a str,
    /// Its record's `Version`, likewise.
    pub stored_version: &'a str,
    /// The author that its authority names, or else the whole authority.
    pub author: &'a str,
}

/// How the file at `path` must be treated. Most are ordinary, and get the default.
pub fn kind_of_path(path: &str) -> PathKind {
    ALL.iter().find_map(|ecosystem| ecosystem.kind_of_path(path)).unwrap_or_default()
}

/// The folders that hold packages' files: `pool`, and any other that a client insists on.
pub fn pool_folders() -> impl Iterator<Item = &'static str> {
    let own = ALL.iter().filter_map(|ecosystem| ecosystem.profile().pool_folder);
    ["pool"].into_iter().chain(own.filter(|folder| !folder.starts_with("pool/")))
}

/// What [`pool_folders`] gave in version 0.1.0, which offered it as a constant.
pub const FIRST_POOL_FOLDERS: [&str; 2] = ["pool", "cpan/authors/id"];

/// Whether `path` is in a folder that an ecosystem has chosen for its releases.
pub fn is_in_own_pool_folder(path: &str) -> bool {
    let mut folders = ALL.iter().filter_map(|ecosystem| ecosystem.profile().pool_folder);
    folders.any(|folder| path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/')))
}

/// Whether `path` and one that differs from it in letter case alone are two files.
pub fn is_case_sensitive(path: &str) -> bool {
    let mut folders = ALL.iter().filter_map(|ecosystem| ecosystem.profile().case_sensitive_folder);
    folders.any(|folder| path.starts_with(folder))
}
