//! cmakepp's package descriptor: a JSON object in a file called `package.cmake`.

use jibyard_ecosystems::Claim;
use serde_json::{Map, Value};

use super::{Draft, Files, Outside, Reader};
use crate::{Digest, MetaError, Metadata, PackageName, RelationKind, Version, metadata::keys, parse::quote};

pub(super) const MANIFEST: &str = "package.cmake";
/// What cmakepp takes a package's version to be if it has none.
const DEFAULT_VERSION: &str = "0.0.0";
/// Each key that holds text or a list of texts, and ours for it.
const TEXT_KEYS: [(&str, &str); 7] = [
    ("license", "License"),
    ("authors", "Author"),
    ("owner", "Owner"),
    ("tags", "Tags"),
    ("website_uri", "Url"),
    ("project_url", "Url"),
    ("source_uri", "Url"),
];
const SCHEMES: [(&str, &str); 3] = [("gitscm+", "git+"), ("hgscm+", "hg+"), ("svnscm+", "svn+")];

type Object = Map<String, Value>;

pub(super) struct Cmakepp;

impl Reader for Cmakepp {
    fn prefix(&self) -> &'static str {
        ""
    }

    fn manifests(&self) -> &'static [&'static str] {
        &[MANIFEST]
    }

    /// Most files of this name are CMake scripts, and no script starts with a brace. With no `id`, a folder is plain files.
    fn describes_package(&self, _: &str, text: &str) -> bool {
        text.trim_start().starts_with('{')
            && serde_json::from_str::<Object>(text).map_or(true, |descriptor| descriptor.contains_key("id"))
    }

    fn is_described_by(&self, files: &dyn Files, manifest: &str) -> bool {
        matches!(files.text(manifest), Ok(Some(text)) if self.describes_package(manifest, &text))
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
        let text = files.text(manifest)?.unwrap_or_default();
        let descriptor = serde_json::from_str(&text).map_err(|cause| {
            let hint = "hint: a descriptor is strict JSON, such as {\"id\": \"foo\", \"version\": \"1.0.0\"}";
            files.error(manifest, Some(cause.line()), format_args!("this is not a JSON object: {cause}\n{hint}"))
        })?;
        draft(files, descriptor).map_err(|cause| files.error(manifest, None, cause))
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    /// Its archives are only packed folders.
    fn claim(&self, _: &dyn Files, _: &Outside<'_>) -> Option<Claim> {
        None
    }

    fn read_release(&self, _: &dyn Files, _: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        Ok(None)
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        let name = upstream.parse::<PackageName>();
        name.map(|_| upstream.to_owned()).map_err(|cause| format!("id: {cause}\nhint: set `Name` in `_jib/META.info`"))
    }

    fn version(&self, upstream: &str) -> Result<Version, String> {
        upstream.parse::<Version>().map_err(|cause| cause.to_string())
    }

    fn location(&self, metadata: &Metadata, _: &Digest) -> String {
        metadata.pool_path().to_string()
    }

    fn install_command(&self, _: &Metadata, _: &str) -> Vec<String> {
        Vec::new()
    }
}

/// Each step takes its keys out of `descriptor`, so that those which are left can be named.
fn draft(files: &dyn Files, mut descriptor: Object) -> Result<Draft, String> {
    let name = take_text(&mut descriptor, "id")?.ok_or_else(|| "it has no `id`".to_owned());
    let mut draft = Draft::new(MANIFEST, name, Ok(DEFAULT_VERSION.to_owned()));
    read_version(take_text(&mut descriptor, "version")?, &mut draft);

    if let Some(description) = take_text(&mut descriptor, "description")? {
        draft.fields.insert("Description".into(), description.into());
    }
    for (key, ours) in TEXT_KEYS {
        for text in take_texts(&mut descriptor, key)? {
            if let Value::Array(list) = draft.fields.entry(ours).or_insert_with(|| Value::Array(Vec::new())) {
                list.push(text.into());
            }
        }
    }
    read_dependencies(files, &mut descriptor, &mut draft)?;
    read_layout(&mut descriptor, &mut draft)?;
    warn_of_unread("", &descriptor, &mut draft);
    Ok(draft)
}

fn read_version(stated: Option<String>, draft: &mut Draft) {
    let Some(stated) = stated else {
        return draft.warnings.push(format!("it has no `version`, which cmakepp takes for {DEFAULT_VERSION}"));
    };
    // What follows a plus has no part in the order of semantic versions, and is no revision of ours.
    let plain = stated.trim_start_matches('v').split('+').next().unwrap_or_default();
    let is_semantic = plain.starts_with(|first: char| first.is_ascii_digit()) && plain.parse::<Version>().is_ok();
    if is_semantic {
        draft.version = Ok(plain.to_owned());
    } else {
        draft.warnings.push(format!("{} is no semantic version, so it counts as {DEFAULT_VERSION}", quote(&stated)));
    }
    if !is_semantic || plain != stated {
        draft.fields.insert(keys::UPSTREAM_VERSION.into(), stated.into());
    }
}

fn read_layout(descriptor: &mut Object, draft: &mut Draft) -> Result<(), String> {
    let mut workspace = Object::new();
    let mut content = patterns("content", &take_texts(descriptor, "content")?, draft);
    if !content.is_empty() {
        // A copy without it would be no package.
        content.push(MANIFEST.to_owned());
        workspace.insert("Files".into(), content.into());
    }

    let mut own = take_object(descriptor, "cmakepp")?;
    let exports = patterns("cmakepp.export", &take_texts(&mut own, "export")?, draft);
    if !exports.is_empty() {
        workspace.insert("Exports".into(), exports.into());
    }
    for hook in take_object(&mut own, "hooks")?.keys() {
        draft.warnings.push(format!(
            "the hook {} is not run, since only cmakepp can call it\n\
             hint: `Hooks` under `Workspace` in `_jib/META.info` can run a script in its place",
            quote(hook)
        ));
    }
    warn_of_unread("cmakepp.", &own, draft);

    if !workspace.is_empty() {
        draft.fields.insert("Workspace".into(), workspace.into());
    }
    Ok(())
}

/// Our patterns for the `globs` under `key`. To CMake, `**` is `*`, and only `--recurse` looks in subfolders.
fn patterns(key: &str, globs: &[String], draft: &mut Draft) -> Vec<String> {
    let recurses = globs.iter().any(|glob| glob == "--recurse");
    let mut patterns = Vec::new();
    for glob in globs.iter().filter(|glob| !matches!(glob.as_str(), "--recurse" | "--relative")) {
        if glob.starts_with('!') {
            draft.warnings.push(format!(
                "{key}: {} is not applied, since a pattern cannot exclude\nhint: list those files in `.jibignore`",
                quote(glob)
            ));
            continue;
        }
        let glob = glob.replace("**", "*");
        patterns.push(match glob.rsplit_once('/') {
            _ if !recurses => glob,
            Some((folder, name)) => format!("{folder}/**/{name}"),
            None => format!("**/{glob}"),
        });
    }
    patterns
}

fn read_dependencies(files: &dyn Files, descriptor: &mut Object, draft: &mut Draft) -> Result<(), String> {
    const KEY: &str = "dependencies";
    let dependencies = match descriptor.get(KEY) {
        Some(Value::Object(_)) => take_object(descriptor, KEY)?,
        _ => take_texts(descriptor, KEY)?.into_iter().map(|uri| (uri, Value::Bool(true))).collect(),
    };

    let mut locations = Object::new();
    for (uri, constraint) in dependencies {
        let refuse = |cause: &str| format!("{KEY}: {}: {cause}", quote(&uri));
        let location = location(files, &uri);
        let label = label(&location);
        match constraint {
            Value::Bool(true) => {}
            Value::Object(mut constraint) => {
                if let Some(version) = take_text(&mut constraint, "version").map_err(|cause| refuse(&cause))? {
                    constrain(&label, &version, draft);
                }
                warn_of_unread(&format!("{KEY}.{uri}."), &constraint, draft);
            }
            // A relation can name only a whole package, and this may mean one tag of it.
            Value::Bool(false) if location.rsplit('/').next().is_some_and(|last| last.contains(['@', '?'])) => {
                draft.warnings.push(refuse("a conflict with one revision is not checked"));
                continue;
            }
            Value::Bool(false) | Value::Null => {
                draft
                    .relate(if constraint.is_null() { RelationKind::Suggests } else { RelationKind::Conflicts }, label);
                continue;
            }
            _ => return Err(refuse("it must be `true`, `false`, `null` or an object")),
        }

        let mut free_label = label.clone();
        for number in 2.. {
            if !locations.contains_key(&free_label) {
                break;
            }
            free_label = format!("{label}-{number}");
        }
        locations.insert(free_label, location.into());
    }

    if !locations.is_empty() {
        draft.fields.insert("Locations".into(), locations.into());
    }
    Ok(())
}

/// Our spelling of a package's `uri`.
fn location(files: &dyn Files, uri: &str) -> String {
    for (theirs, ours) in SCHEMES {
        if let Some(rest) = uri.strip_prefix(theirs) {
            return format!("{ours}{rest}");
        }
    }

    let is_folder = || matches!(files.read(&format!("{uri}/{MANIFEST}")), Ok(Some(_)));
    let (service, path) = match uri.split_once(':') {
        Some((service @ ("github" | "bitbucket"), path)) => (service, path),
        None if uri.starts_with(char::is_alphanumeric) && !is_archive(uri) && !is_folder() => ("github", uri),
        _ => return uri.to_owned(),
    };
    match path.splitn(3, '/').collect::<Vec<_>>()[..] {
        [owner, repository] => format!("{service}:{owner}/{repository}"),
        [owner, repository, revision] => {
            let named = ["tags/", "branches/", "commits/"].iter().find_map(|kind| revision.strip_prefix(kind));
            format!("{service}:{owner}/{repository}@{}", named.unwrap_or(revision))
        }
        _ => uri.to_owned(),
    }
}

fn is_archive(uri: &str) -> bool {
    uri.contains(".tar") || [".tgz", ".gz", ".zip"].iter().any(|ending| uri.ends_with(ending))
}

/// The name that the package at `location` most likely has: that of its repository, folder or file.
fn label(location: &str) -> String {
    let address = location.split(['?', '#']).next().unwrap_or_default();
    let is_hosted = address.starts_with("github:") || address.starts_with("bitbucket:");
    // A branch's name may hold a slash.
    let address = if is_hosted { address.split('@').next().unwrap_or_default() } else { address };
    let last = address.trim_end_matches('/').rsplit(['/', ':']).next().unwrap_or_default();

    let mut name = last.split('@').next().unwrap_or_default();
    for ending in [".git", ".gz", ".xz", ".bz2", ".tar", ".tgz", ".zip"] {
        name = name.strip_suffix(ending).unwrap_or(name);
    }
    let starts_version = |index: &usize| name[index + 1..].starts_with(|first: char| first.is_ascii_digit());
    if is_archive(last)
        && let Some(index) = name.match_indices('-').map(|(index, _)| index).find(starts_version)
    {
        name = &name[..index];
    }
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !"-_.+".contains(c), "-");
    let name = name.trim_matches(|c: char| !c.is_ascii_alphanumeric() && c != '+');
    if name.is_empty() { "dependency".to_owned() } else { name.to_owned() }
}

/// Adds the relations for a `constraint` on versions, in which a comma means "and", and a bar means "or".
fn constrain(name: &str, constraint: &str, draft: &mut Draft) {
    if constraint == "*" {
        return;
    }
    let is_mixed = constraint.contains(',') && constraint.contains('|');
    let terms: Option<Vec<_>> = constraint.split([',', '|']).map(|it| Some(format!("{name} {}", term(it)?))).collect();
    match terms.filter(|_| !is_mixed) {
        Some(terms) if constraint.contains('|') => draft.relate(RelationKind::Depends, terms.join(" | ")),
        Some(terms) => terms.iter().for_each(|term| draft.relate(RelationKind::Depends, term)),
        None => draft.warnings.push(format!(
            "the constraint {} on `{name}` is not checked\nhint: state it under `Depends` in `_jib/META.info`",
            quote(constraint)
        )),
    }
}

/// One comparison. A bare version means exactly that one, and `~` lets only the last number that is given be passed.
fn term(text: &str) -> Option<String> {
    let text = text.trim();
    let (operator, version) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    version.parse::<Version>().ok()?;
    match operator.trim() {
        "" | "=" => Some(format!("== {version}")),
        "!" | "!=" => Some(format!("!= {version}")),
        operator @ ("<" | "<=" | ">" | ">=") => Some(format!("{operator} {version}")),
        "~" => {
            let (start, last) = version.split_at(version.rfind('.').map_or(0, |dot| dot + 1));
            Some(format!("[{version} {start}{})", last.parse::<u32>().ok()?.checked_add(1)?))
        }
        _ => None,
    }
}

fn warn_of_unread(place: &str, rest: &Object, draft: &mut Draft) {
    let keys: Vec<_> = rest.keys().map(|key| quote(&format!("{place}{key}")).to_string()).collect();
    if !keys.is_empty() {
        draft.warnings.push(format!("jib has no use for {}", keys.join(", ")));
    }
}

fn take_text(object: &mut Object, key: &str) -> Result<Option<String>, String> {
    match object.remove(key) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) => Ok(Some(text.trim().to_owned()).filter(|text| !text.is_empty())),
        Some(_) => Err(format!("`{key}` must be text in quotes")),
    }
}

fn take_texts(object: &mut Object, key: &str) -> Result<Vec<String>, String> {
    let items = match object.remove(key) {
        None | Some(Value::Null) => Vec::new(),
        Some(Value::Array(items)) => items,
        Some(one) => vec![one],
    };
    let mut texts = Vec::new();
    for item in &items {
        let text = item.as_str().ok_or_else(|| format!("`{key}` must be text or a list of texts"))?.trim();
        texts.extend((!text.is_empty()).then(|| text.to_owned()));
    }
    Ok(texts)
}

fn take_object(object: &mut Object, key: &str) -> Result<Object, String> {
    match object.remove(key) {
        None | Some(Value::Null) => Ok(Object::new()),
        Some(Value::Object(inner)) => Ok(inner),
        Some(_) => Err(format!("`{key}` must be an object")),
    }
}
