//! What a registry serves of a `package.json`. `npm publish` mends old forms and adds what the files imply, and
//! clients count on that having been done.

use jibyard_text::quote;
use serde_json::{Map, Value};

use super::base_name;

/// What clients read in a registry's document before they have the tarball, or show of it.
const SERVED: [&str; 18] = [
    "description",
    "keywords",
    "license",
    "homepage",
    "repository",
    "funding",
    "main",
    "scripts",
    "engines",
    "os",
    "cpu",
    "libc",
    "dependencies",
    "acceptDependencies",
    "devDependencies",
    "optionalDependencies",
    "peerDependencies",
    "peerDependenciesMeta",
];
const TABLES: [&str; 4] = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];
const HAS_INSTALL_SCRIPT: &str = "hasInstallScript";

/// The served keys of `package`, whose files have these `paths`.
pub(super) fn manifest(package: &Value, paths: &[String]) -> Map<String, Value> {
    let mut served = Map::new();
    for key in SERVED {
        served.extend(package.get(key).map(|value| (key.to_owned(), value.clone())));
    }
    let holds = |file: &str| paths.iter().any(|path| path == file);

    let programs = programs(package, paths);
    if !programs.is_empty() {
        served.insert("bin".into(), programs.into());
    }
    let bundled = package.as_object().map(bundled).unwrap_or_default();
    if !bundled.is_empty() {
        served.insert("bundleDependencies".into(), bundled.into());
    }
    if holds("binding.gyp") && package["gypfile"] != false && !has_script(&served, &["preinstall", "install"]) {
        add_gyp_script(&mut served);
    }
    if has_install_script(&served) {
        served.insert(HAS_INSTALL_SCRIPT.into(), true.into());
    }
    if holds("npm-shrinkwrap.json") {
        served.insert("_hasShrinkwrap".into(), true.into());
    }
    if package["deprecated"].is_string() {
        served.insert("deprecated".into(), package["deprecated"].clone());
    }
    served
}

/// A stored manifest as clients need it.
pub(super) fn mended(mut manifest: Map<String, Value>) -> Map<String, Value> {
    for key in TABLES {
        if manifest.contains_key(key) {
            let table = table(&manifest, key);
            manifest.insert(key.into(), table.into());
        }
    }
    // Details from before the script was stored have only this mark of a `binding.gyp`.
    if manifest.contains_key(HAS_INSTALL_SCRIPT) && !has_install_script(&manifest) {
        add_gyp_script(&mut manifest);
    }
    manifest
}

/// The table of dependencies under `key`, with only text for values. Old packages have a list, or one text.
pub(super) fn table(manifest: &Map<String, Value>, key: &str) -> Map<String, Value> {
    let listed: Vec<&str> = match manifest.get(key) {
        Some(Value::Object(table)) => {
            let mut table = table.clone();
            table.retain(|_, spec| spec.is_string());
            return table;
        }
        Some(Value::Array(items)) => items.iter().filter_map(Value::as_str).collect(),
        Some(Value::String(text)) => text.split(|c: char| c == ',' || c.is_whitespace()).collect(),
        _ => Vec::new(),
    };
    let specs = listed.into_iter().map(split_spec).filter(|(name, _)| !name.is_empty());
    specs.map(|(name, range)| (name.to_owned(), range.into())).collect()
}

/// A warning for each entry that [`table`] leaves out.
pub(super) fn dropped_entries(package: &Value) -> Vec<String> {
    let mut warnings = Vec::new();
    for key in TABLES {
        let dropped: Vec<String> = match &package[key] {
            Value::Object(table) => table.keys().filter(|name| !table[*name].is_string()).cloned().collect(),
            Value::Array(items) => items.iter().filter(|item| !item.is_string()).map(Value::to_string).collect(),
            _ => Vec::new(),
        };
        for entry in dropped {
            warnings.push(format!("{} is left out of `{key}`, because npm takes only text there", quote(&entry)));
        }
    }
    warnings
}

/// The name and the range of `name@range`, `name >= 1` or a name alone.
pub(super) fn split_spec(spec: &str) -> (&str, &str) {
    let spec = spec.trim();
    // An `@` at the very start is that of a scope.
    let end = spec.char_indices().skip(1).find(|(_, c)| "@<>=".contains(*c) || c.is_whitespace());
    let (name, range) = spec.split_at(end.map_or(spec.len(), |(index, _)| index));
    (name, range.strip_prefix('@').unwrap_or(range).trim())
}

/// The dependencies that the tarball holds.
pub(super) fn bundled(package: &Map<String, Value>) -> Vec<String> {
    match package.get("bundleDependencies").or(package.get("bundledDependencies")) {
        Some(Value::Bool(true)) => table(package, "dependencies").keys().cloned().collect(),
        Some(names) => texts(names, "name").into_iter().map(str::to_owned).collect(),
        None => Vec::new(),
    }
}

/// A text, an object that has it under `key`, or a list of either.
pub(super) fn texts<'a>(value: &'a Value, key: &str) -> Vec<&'a str> {
    items(value).iter().filter_map(|item| item.as_str().or(item[key].as_str())).collect()
}

/// The items of a list, or else the one value.
pub(super) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// The path of each program, by its name.
fn programs(package: &Value, paths: &[String]) -> Map<String, Value> {
    let program = |name: &str, path: &str| (base_name(name).to_owned(), Value::from(path));
    match (&package["bin"], package["directories"]["bin"].as_str()) {
        (Value::Object(programs), _) => programs.clone(),
        (Value::String(path), _) => {
            Map::from_iter([program(package["name"].as_str().unwrap_or_default().trim(), path)])
        }
        (Value::Array(_), _) => texts(&package["bin"], "path").into_iter().map(|path| program(path, path)).collect(),
        (_, Some(folder)) => {
            let folder = format!("{}/", folder.trim_start_matches("./").trim_end_matches('/'));
            let inside = paths.iter().filter(|path| path.starts_with(&folder) && !path.contains("/."));
            inside.map(|path| program(path, path)).collect()
        }
        _ => Map::new(),
    }
}

fn has_script(manifest: &Map<String, Value>, names: &[&str]) -> bool {
    manifest.get("scripts").is_some_and(|scripts| names.iter().any(|name| scripts[name].is_string()))
}

fn has_install_script(manifest: &Map<String, Value>) -> bool {
    has_script(manifest, &["preinstall", "install", "postinstall"])
}

fn add_gyp_script(manifest: &mut Map<String, Value>) {
    let mut scripts = manifest.get("scripts").and_then(Value::as_object).cloned().unwrap_or_default();
    scripts.insert("install".into(), "node-gyp rebuild".into());
    manifest.insert("scripts".into(), scripts.into());
    manifest.insert("gypfile".into(), true.into());
}
