//! The fixed names of the published tree and of the catalog's tables.

use jibyard_meta::{Digest, RelativePath};

/// The file whose replacement commits a generation.
pub const TIMESTAMP: &str = "trust/timestamp.json";
/// Every record.
pub const INDEX: &str = "dists/index.gz";
/// The folders that held packages' files in version 0.1.0. [`pool_folders`] gives those of this one.
pub const POOL_FOLDERS: [&str; 2] = jibyard_ecosystems::FIRST_POOL_FOLDERS;

/// Table: package name to its records.
pub const RECORDS: &str = "records";
/// Table: package name to the records that were removed, so that their identities stay taken.
pub const REMOVED: &str = "removed";
/// Table: provided name to the names of its providers.
pub const PROVIDERS: &str = "providers";
/// Table: pool path to the package's long texts. A removed package keeps an empty entry, so its path stays taken.
pub const TEXTS: &str = "texts";
/// Table: pool path to what a release's own ecosystem notes of it. A removed release keeps its entry.
pub const DETAILS: &str = "details";
/// Table: the name of a template or asset that overrides the site's own to its bytes, in Base64.
pub const TEMPLATES: &str = "templates";
/// Table: generation number to what it changed.
pub(crate) const HISTORY: &str = "history";

/// The output that writes [`INDEX`].
pub const INDEX_OUTPUT: &str = "index";
/// The output that writes the rest of `dists/`.
pub const FACETS_OUTPUT: &str = "facets";

/// The table that lists an output's files.
pub fn files_table(output: &str) -> String {
    format!("files/{output}")
}

/// The table in which an output keeps what it needs to update its files.
pub fn state_table(output: &str) -> String {
    format!("state/{output}")
}

/// Whether this version knows what the table called `name` is for. An output's tables are known with the output.
pub fn is_known_table(name: &str, is_known_output: impl Fn(&str) -> bool) -> bool {
    match name.split_once('/') {
        Some(("files" | "state", output)) => is_known_output(output),
        _ => [RECORDS, REMOVED, PROVIDERS, TEXTS, DETAILS, TEMPLATES, HISTORY].contains(&name),
    }
}

/// The folders that hold packages' files.
pub fn pool_folders() -> impl Iterator<Item = &'static str> {
    jibyard_ecosystems::pool_folders()
}

/// Whether `path` is in `folder`, at any depth.
#[doc(hidden)]
pub fn is_below(path: &RelativePath, folder: &str) -> bool {
    path.as_str().strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'))
}

/// Whether `path` is among the files by which a client verifies all others, in whatever letter case.
#[doc(hidden)]
pub fn is_trust_or_catalog(path: &RelativePath) -> bool {
    let folder = path.as_str().split('/').next().unwrap_or_default();
    folder.eq_ignore_ascii_case("trust") || folder.eq_ignore_ascii_case("catalog")
}

/// Where the head of a generation is stored.
pub fn head_path(digest: &Digest) -> RelativePath {
    fixed(format!("catalog/{digest}.catalog.json"))
}

/// Where a file that the trust workflow names is stored.
pub fn trust_path(name: &str) -> RelativePath {
    fixed(format!("trust/{name}"))
}

/// Where the root is stored whose hash is the archive's fingerprint.
pub fn first_root() -> RelativePath {
    trust_path("1.root.json")
}

/// A path put together from constants, digits and hashes only.
#[expect(clippy::expect_used, reason = "no input reaches these paths")]
pub fn fixed(path: impl Into<String>) -> RelativePath {
    RelativePath::new(path).expect("a fixed path is valid")
}

/// The number of a snapshot or targets file.
pub fn release_version(path: &RelativePath) -> Option<u64> {
    let (text, kind) = path.as_str().strip_prefix("trust/")?.split_once('.')?;
    let version = text.parse().ok().filter(|number: &u64| number.to_string() == text);
    version.filter(|_| matches!(kind, "snapshot.json" | "targets.json"))
}
