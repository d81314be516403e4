//! What npm and cargo share, since both number their releases with semantic versions.

use std::cmp::Ordering;

use jibyard_text::quote;
use semver::Version;
use sha2::{Digest, Sha256};

/// The longest file name that is kept whole. File systems take 255 bytes, and files beside it add their own endings.
const MAX_STEM_BYTES: usize = 200;
const HASH_BYTES: usize = 8;

/// The order of two versions. Build metadata has no part in it, and what is no version comes first.
pub(crate) fn compare(a: &str, b: &str) -> Ordering {
    match (Version::parse(a), Version::parse(b)) {
        (Ok(a), Ok(b)) => a.cmp_precedence(&b),
        (Ok(_), Err(_)) => Ordering::Greater,
        (Err(_), Ok(_)) => Ordering::Less,
        (Err(_), Err(_)) => a.cmp(b),
    }
}

pub(crate) fn is_prerelease(version: &str) -> bool {
    without_build(version).contains('-')
}

pub(crate) fn without_build(version: &str) -> &str {
    version.split_once('+').map_or(version, |(rest, _)| rest)
}

/// `NAME-VERSION` and `ending`. If that is too long for a file, a hash stands for the part that is cut.
pub(crate) fn file_name(name: &str, version: &str, ending: &str) -> String {
    let stem = format!("{name}-{}", without_build(version));
    if stem.len() <= MAX_STEM_BYTES {
        return stem + ending;
    }

    let start: String = stem.chars().take(MAX_STEM_BYTES).collect();
    format!("{start}-{}{ending}", hex(&Sha256::digest(&stem)[..HASH_BYTES]))
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A warning, if `file_name` ends in another version than the one that the file holds. `parse` reads a version.
pub(crate) fn misnamed(file_name: &str, version: &str, parse: impl Fn(&str) -> Option<Version>) -> Option<String> {
    let held = parse(version)?;
    let endings = [".tgz", ".crate", ".tar.gz", ".tar"];
    let stem = endings.iter().find_map(|ending| file_name.strip_suffix(ending))?;

    // A name may hold dashes and digits too, so the version may start after any dash.
    let tails = stem.match_indices('-').map(|(index, _)| &stem[index + 1..]);
    let named: Vec<Version> = tails.filter_map(parse).collect();
    if named.iter().any(|named| named.cmp_precedence(&held).is_eq()) {
        return None;
    }
    let named = named.first()?.to_string();
    Some(format!("the file's name has the version {}, but it is published as {}", quote(&named), quote(version)))
}
