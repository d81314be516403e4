//! Reading `.jib` files and releases, none of which is trusted.

mod contents;
mod decoder;
mod envelope;
mod foreign;
mod members;
mod odd_names;
mod recognize;
mod release;
mod repeats;
mod source;
mod tar;
mod unpack;
mod unpack_foreign;

use std::{collections::BTreeMap, path::Path};

use jibyard_meta::{Digest, Hasher, Metadata, ReadOptions, RelativePath, Warning};

pub(crate) use self::recognize::without_general_ending;
use self::{contents::Content, source::Source};
pub use self::{
    recognize::{
        Glance, glance, has_archive_ending, has_general_ending, is_jib_name, is_packed_folder, is_release_name,
        promises_package,
    },
    unpack::unpack,
    unpack_foreign::{holds_package_folder, unpack_foreign, unpack_release},
};
use crate::{Fault, FileKind, Package, ReadError, documents::Documents, stream};

/// Checks all that can be checked of a `.jib` file: its members, checksums, signature and metadata, and that it
/// would unpack. A release of another ecosystem is read as one, whatever it is called. Writes nothing.
pub fn inspect(path: &Path, options: &ReadOptions) -> Result<Package, ReadError> {
    Source::open(path, |source| inspect_source(source, options))
}

/// [`inspect`] for a file that is already in memory. `path` names it in messages.
pub fn inspect_bytes(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Package, ReadError> {
    inspect_source(&Source::in_memory(path, bytes), options)
}

fn inspect_source(source: &Source, options: &ReadOptions) -> Result<Package, ReadError> {
    match recognize::glance_at(source) {
        Glance::Jib => inspect_jib(source, options),
        Glance::Unserved(title) => Err(source.refuse(None, Fault::Unserved(title))),
        Glance::Archive | Glance::Other => match release::inspect(source, options) {
            // It is nothing that we know, so its name decides which refusal is of use.
            Err(ReadError::Invalid { .. }) if is_jib_name(source.path) => inspect_jib(source, options),
            outcome => outcome,
        },
    }
}

fn inspect_jib(source: &Source, options: &ReadOptions) -> Result<Package, ReadError> {
    let mut documents = Documents::default();
    let contents = contents::walk(source, &mut |entry, content| match content {
        Content::Here(reader) => Ok(documents.offer(entry, || Ok(reader))?),
        Content::SameAs(_) => Ok(()),
    })?;
    let (metadata, warnings) = parse(source, &contents.meta_info, options)?;
    Ok(Package {
        location: metadata.pool_path(),
        details: documents.details().unwrap_or_default(),
        metadata,
        warnings,
        size: source.size,
        sha256: contents.sha256,
        content_sha256: contents.content_sha256,
        signer: contents.signer,
        files: contents.files,
        readme: documents.readme,
        changes: documents.changes,
    })
}

/// The metadata of a `.jib` file. This stops after the control member, so it checks no checksum or signature.
pub fn read_metadata(path: &Path, options: &ReadOptions) -> Result<(Metadata, Vec<Warning>), ReadError> {
    Source::open(path, |source| parse(source, &contents::meta_info(source)?, options))
}

fn parse(source: &Source, meta_info: &[u8], options: &ReadOptions) -> Result<(Metadata, Vec<Warning>), ReadError> {
    Ok(Metadata::from_meta_info(meta_info, &[&source.path.to_string_lossy(), ": META.info"].concat(), options)?)
}

/// The first few of `names`, for a message. `None` if there are none.
fn listed(names: &[impl AsRef<str>]) -> Option<String> {
    const MOST: usize = 5;
    let mut words: Vec<String> = names.iter().take(MOST).map(|name| format!("{:?}", name.as_ref())).collect();
    if names.len() > MOST {
        words.push(format!("and {} more", names.len() - MOST));
    }
    (!words.is_empty()).then(|| words.join(", "))
}

/// The sorted paths that only one of two `.jib` files holds, or that differ in content or kind. Control files appear
/// as `_jib/...`. The list is empty if the tars differ only in order, times or owners.
pub fn changed_paths(a: &Path, b: &Path) -> Result<Vec<String>, ReadError> {
    let (a, b) = (digests(a)?, digests(b)?);
    let differing = a.iter().filter(|(path, state)| b.get(*path) != Some(state)).map(|(path, _)| path);
    let added = b.keys().filter(|path| !a.contains_key(*path));
    let mut changed: Vec<_> = differing.chain(added).map(RelativePath::to_string).collect();
    changed.sort();
    Ok(changed)
}

/// Leaves out folders that hold something, since a tar need not list those.
fn digests(path: &Path) -> Result<BTreeMap<RelativePath, (FileKind, Digest)>, ReadError> {
    let mut states = BTreeMap::new();
    Source::open(path, |source| {
        contents::walk(source, &mut |entry, content| {
            let state = match content {
                Content::Here(reader) => {
                    let mut hasher = Hasher::default();
                    stream::hash(reader, &mut hasher)?;
                    Some((entry.kind.clone(), hasher.finish()))
                }
                Content::SameAs(original) => states.get(original).cloned(),
            };
            states.extend(state.map(|state| (entry.path.clone(), state)));
            Ok(())
        })
    })?;
    let parents: std::collections::HashSet<String> =
        states.keys().filter_map(|path| path.as_str().rsplit_once('/')).map(|(parent, _)| parent.to_owned()).collect();
    states.retain(|path, _| !parents.contains(path.as_str()));
    Ok(states)
}
