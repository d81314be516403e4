//! The names of a manifest's values, and the keys under which records hold them.

use crate::builds::{build_rule, is_email};

/// The long texts, which records do not hold. Each has a `-file` and a `-type` value.
pub const TEXTS: [&str; 3] = ["description", "package-description", "changes"];

/// What speaks to build bots, as `name: value`. One list keeps the order of inclusions and exclusions.
pub(super) const BUILD_RULES: &str = "Build-Rules";
/// The comments of values that records hold bare, by `name value`.
pub(super) const COMMENTS: &str = "Comments";
pub(super) const IMPLEMENTATION_LANGUAGE: &str = "Implementation-Language";
/// In our own lists, a JSON object of the keys that the other values do not give exactly. `null` takes a key away.
pub(super) const EXACT: &str = "jib-exact";

/// The `constrains` values, in bpkg's notation.
pub(crate) const CONSTRAINTS: &str = "Constraints";

/// Under their own names these would pass for slips of `Depends` and `Contains`.
pub(super) const RENAMED: [(&str, &str); 2] = [("requires", "Requirements"), ("constrains", CONSTRAINTS)];

pub(super) fn is_url(name: &str) -> bool {
    matches!(name, "url" | "doc-url" | "src-url" | "package-url")
}

/// Whether the value's comment goes to [`COMMENTS`].
pub(super) fn is_held_bare(name: &str) -> bool {
    matches!(name, "license" | "priority") || is_url(name) || is_email(name)
}

/// Whether the key holds a list even if there is one value.
pub(super) fn is_list(name: &str) -> bool {
    matches!(name, "requires" | "constrains" | "tests" | "examples" | "benchmarks" | "tags" | "contains")
        || matches!(name, "recommends" | "suggests" | "enhances" | "conflicts" | "replaces" | "provides")
}

/// Whether the value becomes anything else than a key of the same name.
pub(super) fn is_special(name: &str) -> bool {
    matches!(name, "name" | "summary" | "depends" | "topics" | "keywords" | "root-build2" | EXACT)
        || matches!(name, "location" | "sha256sum" | "yanked")
        || TEXTS.contains(&name)
        || RENAMED.iter().any(|(renamed, _)| *renamed == name)
        || build_rule(name).is_some()
}

/// Whether a record's key of this name is made from other values.
pub(super) fn is_derived(name: &str) -> bool {
    let own = [BUILD_RULES, COMMENTS, IMPLEMENTATION_LANGUAGE].into_iter();
    own.chain(RENAMED.map(|(_, key)| key)).any(|key| key.eq_ignore_ascii_case(name))
}

/// The characters of the key for a name in lower case: `Doc-Url` for `doc-url`.
pub(super) fn capitalized(name: &str) -> impl Iterator<Item = char> {
    let before = ['-'].into_iter().chain(name.chars());
    before.zip(name.chars()).map(|(before, c)| if before == '-' { c.to_ascii_uppercase() } else { c })
}

pub(super) fn key_of(name: &str) -> String {
    match RENAMED.iter().find(|(renamed, _)| *renamed == name) {
        Some((_, key)) => (*key).to_owned(),
        None => capitalized(&name.to_ascii_lowercase()).collect(),
    }
}
