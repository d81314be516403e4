//! Reads a `packages.manifest`: a project's list of folders, or a repository's list of packages.

use serde_json::{Map, Value};

use super::{
    check::Checker,
    fields::{self, Read},
    names::EXACT,
    source::{self, Flaw, Source},
};
use crate::{
    Digest, MetaError, Metadata, ReadOptions, RelativePath,
    manifest::{Manifest, Pair, split_comment},
    metadata::keys,
    node::{Entry, Node},
};

/// What a `packages.manifest` holds.
#[derive(Debug)]
pub enum List {
    /// The folders of a project's packages, from the list's own. `None` is that folder itself.
    Locations(Vec<Option<RelativePath>>),
    /// The packages of a repository.
    Packages(Vec<Listed>),
}

/// A package in a repository's list.
#[derive(Debug)]
#[non_exhaustive]
pub struct Listed {
    /// What the package says about itself.
    pub metadata: Metadata,
    /// Its long texts, each with its name in [`TEXTS`](super::TEXTS).
    pub texts: Vec<(String, String)>,
    /// Where its file is.
    pub location: RelativePath,
    /// The file's hash.
    pub sha256: Option<Digest>,
    /// Why it was yanked, if it was.
    pub yanked: Option<String>,
}

/// The name of the first value, `location` or `sha256sum`, if a file that starts with `start` is a list.
pub fn list_start(start: &[u8]) -> Option<&'static str> {
    let text = source::decode(start).ok().filter(|text| source::starts_like_manifest(text))?;
    let lines = text.split(['\n', '\0']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let names = lines.skip(1).map(|line| line.split(':').next().unwrap_or_default().trim());
    let names: Vec<_> = names.take_while(|name| !name.is_empty()).collect();
    ["location", "sha256sum"].into_iter().find(|name| names.first() == Some(name) && !names.contains(&"name"))
}

/// Reads a list in the text or the binary form. `origin` names it in messages.
pub fn read_list(bytes: &[u8], origin: &str, options: &ReadOptions) -> Result<List, MetaError> {
    let source = Source::new(bytes, origin)?;
    match source.manifests.split_first() {
        Some((head, packages)) if head.get("location").is_none() => packages
            .iter()
            .map(|manifest| listed(&source, manifest, options))
            .collect::<Result<_, _>>()
            .map(List::Packages),
        _ => source.manifests.iter().map(|it| location(&source, it)).collect::<Result<_, _>>().map(List::Locations),
    }
}

fn find<'a>(manifest: &'a Manifest, name: &str) -> Option<&'a Pair> {
    manifest.pairs.iter().find(|pair| pair.name == name)
}

fn location(source: &Source<'_>, manifest: &Manifest) -> Result<Option<RelativePath>, MetaError> {
    let mut locations = manifest.pairs.iter().filter(|pair| pair.name == "location");
    let pair = locations.next().ok_or_else(|| source.error(manifest.position, "`location` is missing"))?;
    if let Some(second) = locations.next() {
        return Err(source.error(second.name_position, "`location` is given twice\nhint: put a line `:` between them"));
    }
    if matches!(pair.value.as_str(), "." | "./") {
        return Ok(None);
    }
    let path = RelativePath::new(pair.value.trim_start_matches("./").trim_end_matches('/'));
    path.map(Some).map_err(|cause| source.flaw(pair, "", cause.into()))
}

fn listed(source: &Source<'_>, manifest: &Manifest, options: &ReadOptions) -> Result<Listed, MetaError> {
    let read = read_own(manifest);
    let texts = read.texts.iter().map(|(name, text)| ((*name).to_owned(), (*text).to_owned())).collect();
    // bpkg has no authorities, and each of our packages has one.
    let (fields, texts) = if manifest.get("authority").is_some() {
        (exact(source, manifest, read)?, texts)
    } else {
        let mut draft = Checker::new(source, None, options).draft(manifest)?;
        draft.fields.insert(keys::NAME.into(), draft.name.unwrap_or_default().into());
        draft.fields.insert(keys::VERSION.into(), draft.version.unwrap_or_default().into());
        let unnamed = |(file, text): (String, String)| (file.split('.').next().unwrap_or_default().to_owned(), text);
        (draft.fields, draft.texts.into_iter().map(unnamed).collect())
    };
    let entries = fields.into_iter().map(|(key, value)| Entry { line: None, key: key.into(), value: Node::of(value) });
    let options = ReadOptions { is_release: true, ..options.clone() };
    let (metadata, _) = Metadata::from_entries(entries.collect(), &options)
        .map_err(|fault| source.error(manifest.position, fault.cause()))?;
    let sum = |pair: &Pair| pair.value.parse::<Digest>().map_err(|cause| source.flaw(pair, "", cause.into()));
    Ok(Listed {
        metadata,
        texts,
        location: location(source, manifest)?
            .ok_or_else(|| source.error(manifest.position, "`location` names no file"))?,
        sha256: find(manifest, "sha256sum").map(sum).transpose()?,
        yanked: manifest.get("yanked").map(str::to_owned),
    })
}

fn exact(source: &Source<'_>, manifest: &Manifest, read: Read<'_>) -> Result<Map<String, Value>, MetaError> {
    let mut fields = read.fields;
    if let Some(pair) = find(manifest, EXACT) {
        let exact = serde_json::from_str::<Map<_, _>>(&pair.value);
        fields.extend(exact.map_err(|cause| source.flaw(pair, "", Flaw::from(cause)))?);
        fields.retain(|_, value| !value.is_null());
    } else if let Some((place, flaw)) = read.flaw {
        let pair = &manifest.pairs[place];
        return Err(source.flaw(pair, &split_comment(&pair.value).0, flaw));
    }
    Ok(fields)
}

/// What a manifest of one of our own lists says, short of [`EXACT`].
pub(super) fn read_own(manifest: &Manifest) -> Read<'_> {
    let mut read = fields::read(manifest.pairs.iter().map(|pair| (pair.name.as_str(), pair.value.as_str())));
    let prefixed = manifest.get("prefix").zip(manifest.get("name"));
    if let Some(module) = prefixed.and_then(|(prefix, name)| name.strip_prefix(prefix)?.strip_prefix('-')) {
        read.fields.insert(keys::NAME.into(), module.into());
    }
    // A `Description` of several lines is written whole, after its first line as the summary.
    if let Some(description) = manifest.get("description")
        && manifest.get("description-type") == Some("text/plain")
        && description.split_once('\n').map(|(first, _)| first) == manifest.get("summary")
        && manifest.get("project").is_none()
    {
        read.fields.insert("Description".into(), description.into());
        read.fields.shift_remove("Description-Type");
        read.texts.retain(|(name, _)| *name != "description");
    }
    read
}
