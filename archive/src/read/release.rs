//! Reads a finished file of another ecosystem.

use std::io;

use jibyard_ecosystems::{Outside, unserved};
use jibyard_meta::{
    Digest, Hasher, ReadOptions, RelativePath, Warning,
    native::{self, Ecosystem, Release},
};
use sha1::Sha1;
use sha2::{Digest as _, Sha512};

use super::{
    foreign, listed,
    members::Members,
    odd_names::{self, OddNames},
    recognize::is_release_name,
    repeats,
    source::Source,
};
use crate::{
    FileEntry, FileKind, Package, ReadError,
    documents::{Documents, text_path},
    error::Fault,
    stream,
};

/// The hashes of a whole file that any client may ask for.
struct Hashes {
    sha256: Digest,
    sha512: Vec<u8>,
    sha1: Vec<u8>,
}

/// Reads the release in `source`.
pub(super) fn inspect(source: &Source, options: &ReadOptions) -> Result<Package, ReadError> {
    let file_name = source.path.file_name().unwrap_or_default().to_string_lossy();
    let members = Members::read(source)?;
    // Such a package may carry a manifest that an ecosystem would claim.
    if let Some(title) = members.unserved.filter(|_| !is_release_name(source.path)) {
        return Err(source.refuse(None, Fault::Unserved(title)));
    }

    let hashes = hash(source).map_err(|cause| source.refuse(None, cause))?;
    let outside = Outside {
        file_name: &file_name,
        container: foreign::container(source),
        top: Some(&members.top),
        beside: &members.beside,
        first_member: &members.first,
        sha512: &hashes.sha512,
        sha1: &hashes.sha1,
    };
    let Some(mut release) = native::read_release_in(&members, &outside, &hashes.sha256, options)? else {
        return Err(source.refuse(None, why_unclaimed(&file_name, &members)));
    };

    release.warnings.extend(doubts(source, &members)?);
    let documents = documents(&members, &release).map_err(|cause| source.refuse(None, cause))?;
    Ok(Package {
        metadata: release.metadata,
        warnings: release.warnings,
        size: source.size,
        sha256: hashes.sha256,
        content_sha256: hashes.sha256,
        signer: None,
        files: members.entries,
        details: documents.details().unwrap_or(release.details),
        readme: documents.readme,
        changes: documents.changes,
        location: release.location,
    })
}

fn hash(source: &Source) -> io::Result<Hashes> {
    let mut sha256 = Hasher::default();
    let mut sha512 = Sha512::new();
    let mut sha1 = Sha1::new();
    stream::drain(source.bytes(0)?, |bytes| {
        sha256.update(bytes);
        sha512.update(bytes);
        sha1.update(bytes);
        io::Result::Ok(())
    })?;
    Ok(Hashes { sha256: sha256.finish(), sha512: sha512.finalize().to_vec(), sha1: sha1.finalize().to_vec() })
}

fn why_unclaimed(file_name: &str, members: &Members<'_>) -> Fault {
    if let Some(title) = members.unserved.or_else(|| unserved::of_name(file_name)) {
        return Fault::Unserved(title);
    }
    let mut wanted: Vec<_> = Ecosystem::of_file(file_name).flat_map(Ecosystem::manifests).copied().collect();
    if wanted.is_empty() {
        wanted.extend(Ecosystem::all().filter_map(|ecosystem| ecosystem.manifests().first()));
    }
    let fault = Fault::Unclaimed(wanted.join(", "));
    // Only an ecosystem's packer calls a top folder this, so it is a release that has lost its manifest.
    if members.top == "package" { Fault::Layout(fault.to_string()) } else { fault }
}

/// What is doubtful in how it is packed.
fn doubts(source: &Source, members: &Members<'_>) -> Result<Vec<Warning>, ReadError> {
    let differing = repeats::differing(source, OddNames::Escape, &members.repeated)?;
    let repeats = listed(&differing).map(|names| {
        format!(
            "a member appears twice with different content, so clients may disagree and jib will not unpack it: {names}"
        )
    });
    let remarks = odd_names::remark(&members.escaped).into_iter().chain(repeats);
    Ok(remarks.map(|remark| source.warning(remark)).collect())
}

/// Its README and change log: files of those names, or else texts from its metadata.
fn documents(members: &Members<'_>, release: &Release) -> io::Result<Documents> {
    let mut documents = Documents::default();
    for entry in &members.entries {
        if let Some(bytes) = members.kept.get(entry.path.as_str()) {
            documents.offer(entry, || Ok(bytes.as_slice()))?;
        }
    }

    let mut texts: Vec<_> = release.texts.iter().map(|(name, text)| (text_path(name), text)).collect();
    if documents.readme.is_none() {
        texts.extend(release.readme.iter().map(|(name, text)| ((*name).to_owned(), text)));
    }
    for (name, text) in texts {
        let Ok(path) = RelativePath::new(name) else { continue };
        let entry = FileEntry { path, size: text.len() as u64, kind: FileKind::File };
        documents.offer(&entry, || Ok(text.as_bytes()))?;
    }
    Ok(documents)
}
