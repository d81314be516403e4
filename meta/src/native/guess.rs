//! Tells what kind of manifest a file is, whatever it is called, and where the top of a release lies.

use std::collections::BTreeMap;

use super::{Ecosystem, bpkg};

/// The usual name of the manifest that a file called `name`, which starts with `text`, is.
pub fn manifest_name(name: &str, text: &str) -> Option<&'static str> {
    if bpkg::starts_like_manifest(text) {
        return Some(bpkg::MANIFEST);
    }
    let (is_called_manifest, name) = (name == bpkg::MANIFEST, name.to_ascii_lowercase());
    let mut known = Ecosystem::all().flat_map(Ecosystem::manifests).copied().filter(|it| *it != bpkg::MANIFEST);
    if let Some(known) = known.find(|known| name.ends_with(&known.to_ascii_lowercase())) {
        return Some(known);
    }
    let has_line = |start: &str| text.lines().any(|line| line.starts_with(start));
    let has_key = |keys: &[&str]| keys.iter().any(|key| text.contains(&format!("\"{key}\"")));
    let is_json = text.trim_start().starts_with('{') && has_key(&["name"]);
    Some(match () {
        () if name.ends_with(".info") || text.contains('\0') => return None,
        () if text.starts_with("Metadata-Version:") => "PKG-INFO",
        () if has_line("[package]") => "Cargo.toml",
        () if has_line("[project]") => "pyproject.toml",
        () if is_json && has_key(&["meta-spec", "dynamic_config"]) => "META.json",
        () if is_json && has_key(&["auth", "raku", "perl", "source-url", "meta-version"]) => "META6.json",
        () if is_json && !has_key(&["depends", "provides", "prefix", "authority"]) => "package.json",
        () if has_line("meta-spec:") || has_line("generated_by:") => "META.yml",
        () if is_called_manifest => bpkg::MANIFEST,
        () => return None,
    })
}

/// Whether a folder of this name holds a release's metadata beside its other files, and so is never a top folder.
#[doc(hidden)]
pub fn is_metadata_folder(name: &str) -> bool {
    name.ends_with(".dist-info") || name == "EGG-INFO" || name.eq_ignore_ascii_case("_jib")
}

/// The top folder of a release whose files have these `paths`, in their stored order. `None` if it has no such folder.
///
/// Clients pass over what lies beside that folder, so it need not hold everything.
#[doc(hidden)]
pub fn top_folder<'a>(paths: &[&'a str]) -> Option<&'a str> {
    let manifests: Vec<&str> = Ecosystem::all().flat_map(Ecosystem::manifests).copied().collect();
    let mut holds_manifest = BTreeMap::new();
    let mut first_folder = None;
    let mut loose_files = Vec::new();
    for path in paths {
        match path.split_once('/') {
            // The archivers of macOS add these two.
            Some(("__MACOSX", _)) => {}
            None if path.starts_with("._") => {}
            Some((folder, below)) => {
                first_folder.get_or_insert(folder);
                *holds_manifest.entry(folder).or_insert(false) |= manifests.contains(&below);
            }
            None => loose_files.push(*path),
        }
    }

    if holds_manifest.keys().any(|folder| is_metadata_folder(folder)) {
        return None;
    }
    let is_only_folder = holds_manifest.len() == 1;
    if is_only_folder && loose_files.is_empty() {
        return first_folder;
    }

    let has_loose_manifest = loose_files.iter().any(|file| manifests.contains(file));
    let described: Vec<&str> = holds_manifest.iter().filter(|(_, holds)| **holds).map(|(folder, _)| *folder).collect();
    let usual: Vec<&str> = described.iter().copied().filter(|folder| is_usual_top(folder)).collect();
    match (&usual[..], &described[..]) {
        ([folder], _) if is_only_folder || !has_loose_manifest => Some(folder),
        _ if has_loose_manifest => None,
        (_, [folder]) if first_folder == Some(folder) => Some(folder),
        _ => first_folder.filter(|folder| is_only_folder && is_usual_top(folder)),
    }
}

/// Whether packers give a top folder such a name: `package`, or `NAME-VERSION`.
fn is_usual_top(folder: &str) -> bool {
    let is_version = |part: &str| part.trim_start_matches('v').starts_with(|first: char| first.is_ascii_digit());
    folder == "package" || folder.split('-').skip(1).any(is_version)
}
