//! Tells what kind of manifest a file is, whatever it is called.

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
