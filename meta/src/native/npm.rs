//! npm: `package.json`, and the tarballs that `npm pack` makes.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::{Map, Value, json};

use super::{Draft, Files, Outside, Reader, UpstreamBound, cpan, escape::escape, semver, semver_range};
use crate::{Digest, MetaError, Metadata, RelationKind, Version, parse::quote};

const MANIFEST: &str = "package.json";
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

pub(super) struct Npm;

impl Reader for Npm {
    fn prefix(&self) -> &'static str {
        "js"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &[MANIFEST]
    }

    fn describes_package(&self, _: &str, text: &str) -> bool {
        let Ok(package @ Value::Object(_)) = serde_json::from_str(text) else { return true };
        let is_scaffold = !package["workspaces"].is_null() || package["version"].is_null();
        !(package["name"].is_null() || package["private"] == true && is_scaffold)
    }

    fn read_manifest(&self, files: &dyn Files, _: &str) -> Result<Draft, MetaError> {
        Ok(draft(&load(files)?.ok_or_else(|| files.error(MANIFEST, None, "there is no such file"))?))
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[".tgz"]
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        // A Perl distribution may carry a `package.json` for its assets. It is npm's only under the name that npm gives it.
        let is_named_by_npm = |package: &Value| {
            let named = package["name"].as_str().zip(package["version"].as_str());
            named.is_some_and(|(name, version)| file_name(name, cleaned(version)) == outside.file_name)
        };
        if cpan::is_distribution(files) && !load(files).ok().flatten().as_ref().is_some_and(is_named_by_npm) {
            return Ok(None);
        }
        let Some(package) = load(files)? else { return Ok(None) };
        let mut draft = draft(&package);
        let stated = |value: &Result<String, String>| value.clone().map_err(|why| files.error(MANIFEST, None, why));
        let (name, version) = (stated(&draft.name)?, stated(&draft.version)?);
        draft.fields.insert("Native-File".into(), file_name(&name, &version).into());
        draft.details = json!({
            "manifest": served(&package, &name, &files.paths()),
            "integrity": format!("sha512-{}", STANDARD.encode(outside.sha512)),
            "shasum": outside.sha1.iter().map(|byte| format!("{byte:02x}")).collect::<String>(),
            "tag": package["publishConfig"]["tag"].as_str(),
        });
        Ok(Some(draft))
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        let is_part = |part: &str| {
            !matches!(part, "" | "." | "..")
                && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.!~*'()".contains(c))
        };
        let is_valid = match upstream.strip_prefix('@').and_then(|rest| rest.split_once('/')) {
            Some((scope, name)) => is_part(scope) && is_part(name),
            None => is_part(upstream) && !upstream.starts_with(['.', '_']),
        };
        if !is_valid {
            return Err(format!(
                "{} is not a name that npm takes, such as `left-pad` or `@acme/tool`",
                quote(upstream)
            ));
        }
        Ok(escape(upstream, |byte| byte.is_ascii_uppercase()))
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        semver::version(cleaned(upstream))
    }

    fn upstream_bound(&self, ours: &Version) -> Option<UpstreamBound> {
        semver::upstream(ours).map(UpstreamBound::at)
    }

    /// Our name and version differ in more than letter case wherever npm's differ at all. S3 reads `+` as a space.
    fn location(&self, metadata: &Metadata, _: &Digest) -> String {
        format!("pool/npm/{}/{}.tgz", metadata.module(), metadata.version()).replace('+', "~")
    }

    fn install_command(&self, metadata: &Metadata, address: &str) -> Vec<String> {
        let spec = format!("{}@{}", metadata.upstream_name(), metadata.upstream_version());
        ["npm", "install", "--registry", &format!("{address}/npm/"), &spec].map(String::from).into()
    }

    fn needs_base_url(&self) -> bool {
        true
    }
}

fn file_name(name: &str, version: &str) -> String {
    let stem = name.trim_start_matches('@').replace(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c), "-");
    format!("{}-{version}.tgz", stem.trim_start_matches('.'))
}

/// A version as npm publishes it.
fn cleaned(version: &str) -> &str {
    semver::without_build(version.trim().trim_start_matches(['=', 'v']))
}

fn load(files: &dyn Files) -> Result<Option<Value>, MetaError> {
    let Some(text) = files.text(MANIFEST)? else { return Ok(None) };
    match serde_json::from_str(&text) {
        Ok(package @ Value::Object(_)) => Ok(Some(package)),
        Ok(_) => Err(files.error(MANIFEST, None, "it must hold a JSON object")),
        Err(cause) => Err(files.error(MANIFEST, Some(cause.line()), format_args!("this is not JSON: {cause}"))),
    }
}

fn draft(package: &Value) -> Draft {
    let stated = |key: &str| match &package[key] {
        Value::String(text) => Ok(text.trim()),
        Value::Null => Err(format!("it has no `{key}`")),
        _ => Err(format!("its `{key}` must be text, in quotes")),
    };
    let version = stated("version").map(|version| cleaned(version).to_owned());
    let mut draft = Draft::new(MANIFEST, stated("name").map(str::to_owned), version);
    let person = texts(&package["author"], "name").into_iter().filter_map(|text| text.split(['<', '(']).next());
    for (key, values) in [
        ("Description", package["description"].as_str().into_iter().collect()),
        ("Author", person.collect()),
        ("License", [texts(&package["license"], "type"), texts(&package["licenses"], "type")].concat()),
        ("Url", texts(&package["homepage"], "url")),
        ("Tags", texts(&package["keywords"], "name")),
    ] {
        draft.fields.insert(key.into(), if let [only] = values[..] { only.into() } else { values.into() });
    }
    if package["private"] == true {
        draft.warnings.push("it is marked `private`, so npm itself would not publish it".into());
    }
    relate(package, &mut draft);
    draft
}

/// A text, an object that has it under `key`, or a list of either.
fn texts<'a>(value: &'a Value, key: &str) -> Vec<&'a str> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(|item| item.as_str().or(item[key].as_str())).collect()
}

fn relate(package: &Value, draft: &mut Draft) {
    let bundled: std::collections::HashSet<_> = bundled(package).into_iter().collect();
    for table in ["dependencies", "peerDependencies", "optionalDependencies"] {
        for (name, range) in package[table].as_object().into_iter().flatten() {
            let kind = match table {
                _ if bundled.contains(name.as_str()) => continue,
                "optionalDependencies" => RelationKind::Recommends,
                _ if !package["optionalDependencies"][name].is_null() => continue,
                "peerDependencies" if package["peerDependenciesMeta"][name]["optional"] == true => {
                    RelationKind::Suggests
                }
                _ => RelationKind::Depends,
            };
            let ours = super::Ecosystem(&Npm).name(name).ok();
            match ours.zip(range.as_str()).and_then(|(name, range)| semver_range::npm(&name, range)) {
                Some(relation) => draft.relate(kind, relation),
                None => draft.warnings.push(format!(
                    "only npm will follow the dependency on {}: no relation can say {}",
                    quote(name),
                    quote(range.as_str().unwrap_or(&range.to_string()))
                )),
            }
        }
    }
}

/// The dependencies that the tarball holds.
fn bundled(package: &Value) -> Vec<&str> {
    match package.get("bundleDependencies").unwrap_or(&package["bundledDependencies"]) {
        Value::Bool(true) => {
            package["dependencies"].as_object().into_iter().flat_map(Map::keys).map(|s| &**s).collect()
        }
        names => texts(names, "name"),
    }
}

/// The version's entry in the registry's document, with what `npm publish` works out from the files.
fn served(package: &Value, name: &str, paths: &[String]) -> Map<String, Value> {
    let given = |key: &&str| Some((key.to_string(), package.get(key)?.clone()));
    let mut served: Map<_, _> = SERVED.iter().filter_map(given).collect();
    let last = |path: &str| path.rsplit('/').next().unwrap_or_default().to_owned();
    let program = |path: &str| (last(path), Value::from(path));
    let bin: Map<_, _> = match (&package["bin"], package["directories"]["bin"].as_str()) {
        (Value::Object(bin), _) => bin.clone(),
        (Value::String(path), _) => [(last(name), path.as_str().into())].into_iter().collect(),
        (Value::Array(_), _) => texts(&package["bin"], "path").into_iter().map(program).collect(),
        (_, Some(folder)) => {
            let folder = format!("{}/", folder.trim_start_matches("./").trim_end_matches('/'));
            let inside = paths.iter().filter(|path| path.starts_with(&folder) && !path.contains("/."));
            inside.map(|path| program(path)).collect()
        }
        _ => Map::new(),
    };
    let holds = |file: &str| paths.iter().any(|path| path == file);
    let has_script = ["preinstall", "install", "postinstall"].iter().any(|key| package["scripts"][key].is_string());
    let bundled = bundled(package);
    for (key, is_wanted, value) in [
        ("bin", !bin.is_empty(), bin.into()),
        ("bundleDependencies", !bundled.is_empty(), bundled.into()),
        ("hasInstallScript", has_script || (holds("binding.gyp") && package["gypfile"] != false), true.into()),
        ("_hasShrinkwrap", holds("npm-shrinkwrap.json"), true.into()),
        ("deprecated", package["deprecated"].is_string(), package["deprecated"].clone()),
    ] {
        served.extend(is_wanted.then(|| (key.to_owned(), value)));
    }
    served
}
