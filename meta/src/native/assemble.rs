//! From a reader's draft, and any META.info beside it, to checked metadata.

use std::cmp::Reverse;

use jibyard_ecosystems::Container;
use serde_json::Value;

use super::{Draft, Ecosystem, Files, Outside, cmakepp};
use crate::{
    Digest, MetaError, Metadata, ReadOptions, RelativePath, Warning,
    metadata::{entries_of, keys},
    node::{Entry, Node},
    problem::Fault,
    yaml,
};

/// The metadata of a source folder.
#[non_exhaustive]
pub struct Sourced {
    /// What the package says about itself.
    pub metadata: Metadata,
    /// What is doubtful in it.
    pub warnings: Vec<Warning>,
    /// Whether META.info alone says all of it.
    pub is_plain: bool,
    /// The texts that its manifest names, each with a file name such as `changes.md`.
    pub texts: Vec<(String, String)>,
    /// The keys that META.info gives in place of the manifest.
    #[doc(hidden)]
    pub stated: Vec<String>,
}

/// What is known of a finished file of another ecosystem.
#[non_exhaustive]
pub struct Release {
    /// What the package says about itself.
    pub metadata: Metadata,
    /// What is doubtful in it.
    pub warnings: Vec<Warning>,
    /// Where it goes in an archive.
    pub location: RelativePath,
    /// What its ecosystem's index needs of it.
    pub details: Value,
    /// A file name and text for its README, if its metadata holds one.
    pub readme: Option<(&'static str, String)>,
    /// The texts that its manifest names, each with a file name such as `changes.md`.
    pub texts: Vec<(String, String)>,
}

pub(super) fn manifest_of(ecosystem: Ecosystem, files: &dyn Files) -> Option<&'static str> {
    ecosystem.manifests().iter().copied().find(|manifest| ecosystem.0.is_described_by(files, manifest))
}

/// Reads a source folder, given its META.info (bytes and origin) if it has one. `None` if it has no metadata at all.
///
/// META.info overrides single fields of a manifest. If it has `Name` and `Version`, it needs no manifest, and draws
/// only on one of the ecosystem that its `Prefix` names.
pub fn read_source(
    files: &dyn Files,
    meta_info: Option<(&[u8], &str)>,
    options: &ReadOptions,
) -> Result<Option<Sourced>, MetaError> {
    let Some((bytes, origin)) = meta_info else { return merged(files, Vec::new(), None, options) };
    let sourced = yaml::read(bytes, |root| {
        let is_blank = root.is_blank();
        Ok(merged(files, if is_blank { Vec::new() } else { entries_of(root)? }, Some(origin), options))
    });
    match sourced.map_err(|fault| fault.error(origin))?? {
        Some(mut sourced) => {
            sourced.warnings.extend(yaml::guessed_encoding(bytes).map(|fault| fault.warning(origin)));
            Ok(Some(sourced))
        }
        None => {
            let (metadata, warnings) = Metadata::from_meta_info(bytes, origin, options)?;
            Ok(Some(Sourced { metadata, warnings, is_plain: true, texts: Vec::new(), stated: Vec::new() }))
        }
    }
}

/// Reads the one file `manifest` of `files`. `None` if no ecosystem has a manifest of that name.
pub fn read_manifest(files: &dyn Files, manifest: &str, options: &ReadOptions) -> Result<Option<Sourced>, MetaError> {
    let known =
        |one: Ecosystem| Some((one, *one.manifests().iter().find(|known| known.eq_ignore_ascii_case(manifest))?));
    let Some((ecosystem, known)) = Ecosystem::all().find_map(known) else { return Ok(None) };
    let options = &ReadOptions { is_preview: true, ..options.clone() };
    assemble(ecosystem, files, ecosystem.0.read_manifest_with(files, known, options)?, Vec::new(), None, options)
        .map(Some)
}

/// Reads a finished file, given its name and hashes. `None` if it is not a release of any ecosystem.
pub fn read_release(
    files: &dyn Files,
    file_name: &str,
    (sha256, sha512, sha1): (&Digest, &[u8], &[u8]),
    options: &ReadOptions,
) -> Result<Option<Release>, MetaError> {
    // The caller has opened the file, so only its name can tell how it was packed.
    let lower = file_name.to_ascii_lowercase();
    let is_called = |container: &Container| lower.ends_with(container.ending());
    let named =
        [Container::Zip, Container::Tar, Container::Bzip2, Container::Xz, Container::Zstd].into_iter().find(is_called);
    let container = named.unwrap_or(if lower.ends_with(".whl") { Container::Zip } else { Container::Gzip });
    // Nor is its top folder known, which is what `None` says.
    let outside = Outside { file_name, container, top: None, beside: &[], first_member: "", sha512, sha1 };
    read_release_in(files, &outside, sha256, options)
}

/// [`read_release`], for a caller that knows more of the file than its name.
#[doc(hidden)]
pub fn read_release_in(
    files: &dyn Files,
    outside: &Outside<'_>,
    sha256: &Digest,
    options: &ReadOptions,
) -> Result<Option<Release>, MetaError> {
    let has_its_ending = |one: Ecosystem| Ecosystem::of_file(outside.file_name).any(|it| it.prefix() == one.prefix());
    let mut claims: Vec<_> = Ecosystem::all().filter_map(|one| Some((one.0.claim(files, outside)?, one))).collect();
    claims.sort_by_key(|(claim, one)| Reverse((*claim, has_its_ending(*one))));

    for (_, ecosystem) in claims {
        let Some(mut draft) = ecosystem.0.read_release(files, outside)? else { continue };
        let (details, readme, manifest) = (draft.details.take(), draft.readme.take(), draft.manifest.clone());
        let options = ReadOptions { is_release: true, ..options.clone() };
        let Sourced { metadata, warnings, texts, .. } = assemble(ecosystem, files, draft, Vec::new(), None, &options)?;
        let location = RelativePath::new(ecosystem.0.location(&metadata, sha256));
        let location = location.map_err(|cause| files.error(&manifest, None, cause))?;
        return Ok(Some(Release { metadata, warnings, location, details, readme, texts }));
    }
    Ok(None)
}

fn given<'a>(entries: &'a [Entry<'_>], key: &str) -> Option<&'a str> {
    let entry = entries.iter().find(|entry| entry.key.trim().eq_ignore_ascii_case(key))?;
    entry.value.text().filter(|text| !text.is_empty())
}

/// `None` if no manifest has a part in the folder's metadata.
fn merged(
    files: &dyn Files,
    overrides: Vec<Entry<'_>>,
    origin: Option<&str>,
    options: &ReadOptions,
) -> Result<Option<Sourced>, MetaError> {
    let stands_alone = given(&overrides, keys::NAME).and(given(&overrides, keys::VERSION)).is_some();
    let is_meant = |one: &Ecosystem| match given(&overrides, keys::PREFIX) {
        Some(prefix) if stands_alone || Ecosystem::of_prefix(prefix).is_some() => {
            one.prefix().eq_ignore_ascii_case(prefix)
        }
        _ => !stands_alone,
    };
    let mut found: Vec<_> =
        Ecosystem::all().filter(is_meant).filter_map(|one| Some((one, manifest_of(one, files)?))).collect();
    // No `Prefix` could choose cmakepp's descriptor, and it says the least, so it gives way to any other manifest.
    if found.len() > 1 {
        found.retain(|(_, manifest)| *manifest != cmakepp::MANIFEST);
    }
    // No `Prefix` could choose bpkg's manifest, so it comes first: the other is that of the code which it packages.
    let count = if found.first().is_some_and(|(first, _)| first.prefix().is_empty()) { 1 } else { found.len() };
    match found[..count] {
        [] => Ok(None),
        [(ecosystem, manifest)] => {
            let version = given(&overrides, keys::VERSION).map(str::to_owned).or(options.version.clone());
            let draft = ecosystem.0.read_manifest_with(files, manifest, &ReadOptions { version, ..options.clone() })?;
            assemble(ecosystem, files, draft, overrides, origin, options).map(Some)
        }
        [(first, manifest), (second, other), ..] => Err(files.error(
            manifest,
            None,
            format_args!(
                "`{other}` describes the same folder\nhint: choose with `Prefix: {}` or `Prefix: {}` in `_jib/META.info`",
                first.prefix(),
                second.prefix()
            ),
        )),
    }
}

fn assemble(
    ecosystem: Ecosystem,
    files: &dyn Files,
    mut draft: Draft,
    mut entries: Vec<Entry<'_>>,
    meta_info: Option<&str>,
    options: &ReadOptions,
) -> Result<Sourced, MetaError> {
    let stated_keys = entries.iter().map(|entry| entry.key.trim().to_owned()).collect();
    let origin = files.origin(&draft.manifest);
    let refuse = |cause: String| Fault::new(None, cause).error(&origin);
    let is_overridden =
        |entries: &[Entry<'_>], key: &str| entries.iter().any(|entry| entry.key.trim().eq_ignore_ascii_case(key));
    let mut set = |key: &str, value: &str| draft.fields.insert(key.into(), value.into());
    let has_prefix = !ecosystem.prefix().is_empty();
    has_prefix.then(|| set(keys::PREFIX, ecosystem.prefix()));
    let is_named = given(&entries, keys::NAME).is_some();
    if !is_named {
        let upstream = draft.name.map_err(|why| refuse(format!("{why}\nhint: set `Name` in `_jib/META.info`")))?;
        let module = ecosystem.0.module(&upstream).map_err(refuse)?;
        set(keys::NAME, &module);
        (module != upstream).then(|| set(keys::UPSTREAM_NAME, &upstream));
    }
    let stated = given(&entries, keys::VERSION).map(str::to_owned);
    // A META.info that stands alone speaks in our versions, as it does in any other folder.
    if !(is_named && stated.is_some()) {
        let hint = "hint: pass `--version`, or set `Version` in `_jib/META.info`";
        let upstream = match stated.clone().or(options.version.clone().filter(|_| !options.is_release)) {
            Some(upstream) => upstream,
            None => {
                draft.version.or_else(|why| options.version.clone().ok_or_else(|| refuse(format!("{why}\n{hint}"))))?
            }
        };
        match ecosystem.version(&upstream) {
            Ok(_) if stated.is_some() && ecosystem.0.is_loose(&upstream) => {}
            Ok(version) => {
                entries.retain(|entry| !entry.key.trim().eq_ignore_ascii_case(keys::VERSION));
                set(keys::VERSION, version.as_str());
                has_prefix.then(|| set(keys::UPSTREAM_VERSION, &upstream));
            }
            Err(_) if stated.is_some() => {}
            Err(cause) => return Err(refuse(cause)),
        }
    }
    if let Some(key) = draft.dynamic.iter().find(|key| !is_overridden(&entries, key)) {
        return Err(refuse(format!("only running code could give its `{key}`\nhint: set `{key}` in `_jib/META.info`")));
    }
    for (key, value) in draft.fields {
        if !is_overridden(&entries, &key) {
            entries.push(Entry { line: None, key: key.into(), value: Node::of(value) });
        }
    }
    // Only what comes from META.info has a line.
    let origin_of = |fault: &Fault| meta_info.filter(|_| fault.has_line()).unwrap_or(&origin).to_owned();
    let (metadata, faults) =
        Metadata::from_entries(entries, options).map_err(|fault| fault.clone().error(&origin_of(&fault)))?;
    let faults = draft.warnings.into_iter().map(|warning| Fault::new(None, warning)).chain(faults);
    let mut warnings: Vec<_> = faults.map(|fault| fault.clone().warning(&origin_of(&fault))).collect();
    warnings.extend(draft.remarks.into_iter().map(|fault| fault.warning(&origin)));
    let guess = files.read(&draft.manifest).ok().flatten().and_then(|bytes| yaml::guessed_encoding(&bytes));
    warnings.extend(guess.map(|fault| fault.warning(&origin)));
    Ok(Sourced { metadata, warnings, is_plain: false, texts: draft.texts, stated: stated_keys })
}
