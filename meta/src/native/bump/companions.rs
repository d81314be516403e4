//! The other places that repeat a package's own version, and that its tools expect to agree with the manifest.

use serde_json::Value;

use super::{Edited, Files};

/// Follows a change of `manifest`, which calls the package `name`.
pub(super) fn raise_beside(edited: &mut Edited<'_>, manifest: &str, name: &str) {
    match manifest {
        "Cargo.toml" => raise_in_toml_lock(edited, "Cargo.lock", name),
        "pyproject.toml" => raise_in_toml_lock(edited, "uv.lock", name),
        "package.json" => {
            for lock in ["package-lock.json", "npm-shrinkwrap.json"] {
                raise_in_json(edited, lock, |json| vec![&json["version"], &json["packages"][""]["version"]]);
            }
        }
        "META.json" => raise_in_json(edited, manifest, |json| {
            let modules = json["provides"].as_object().into_iter().flatten();
            modules.map(|(_, module)| &module["version"]).collect()
        }),
        "META.yml" => edited.replace_each(manifest, |_, bytes, place| {
            let mut lines_above = bytes[..place].rsplit(|byte| *byte == b'\n');
            let section = lines_above.find(|line| line.first().is_some_and(u8::is_ascii_alphabetic));
            section.is_some_and(|line| line.starts_with(b"provides:"))
        }),
        _ => {}
    }
}

/// The package's own entry has its name on the line above the version, and no source elsewhere on the line below.
fn raise_in_toml_lock(edited: &mut Edited<'_>, lock: &str, name: &str) {
    let name_line = format!("name = \"{name}\"");
    edited.replace_each(lock, |_, bytes, place| {
        let above = bytes[..place].rsplit(|byte| *byte == b'\n').nth(1).unwrap_or_default();
        let below = bytes[place..].split(|byte| *byte == b'\n').nth(1).unwrap_or_default();
        let is_local = !below.starts_with(b"source") || below.trim_ascii_end().ends_with(b"\".\" }");
        is_local && above.trim_ascii_end().eq_ignore_ascii_case(name_line.as_bytes())
    });
}

fn raise_in_json(edited: &mut Edited<'_>, path: &str, versions: fn(&Value) -> Vec<&Value>) {
    let before: Value = serde_json::from_slice(&edited.content(path).unwrap_or_default()).unwrap_or_default();
    edited.replace_each(path, |edited, bytes, place| {
        let json = serde_json::from_slice(&edited.replaced(bytes, &[place])).unwrap_or_default();
        versions(&json) != versions(&before)
    });
}

/// Perl and Python code states its version too. Only the package's own code is looked at, not what it bundles.
pub(super) fn raise_in_code(edited: &mut Edited<'_>, module: &str) {
    let own_folder = module.to_ascii_lowercase().replace('-', "_");
    for path in edited.paths() {
        let is_own = path.split_once('/').is_none_or(|(top, _)| ["lib", "src", &own_folder].contains(&top));
        if is_own && [".pm", ".PL", ".py"].iter().any(|ending| path.ends_with(ending)) {
            edited.replace_each(&path, |_, bytes, place| {
                let line = bytes[..place].rsplit(|byte| *byte == b'\n').next().unwrap_or_default();
                declares_version(&String::from_utf8_lossy(line))
            });
        }
    }
}

/// Whether a version that follows `start` on its line is the code's own.
fn declares_version(start: &str) -> bool {
    if matches!(start.split_whitespace().collect::<Vec<_>>()[..], ["package", _]) {
        return true;
    }
    let is_padding = |c: char| c.is_whitespace() || "'\"".contains(c);
    let start = start.trim_end_matches(is_padding);
    let Some(target) = start.strip_suffix("=>").or(start.strip_suffix('=')) else {
        return false;
    };
    let mut words = target.trim_end_matches(is_padding).rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    matches!(words.next(), Some("VERSION" | "dist_version" | "__version__"))
}
