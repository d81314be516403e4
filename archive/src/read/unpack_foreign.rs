//! Takes an archive that another program wrote through the one extractor.

use std::path::Path;

use jibyard_meta::{Digest, RelativePath};

use super::{
    contents::{Content, Stop, Visitor},
    foreign,
    release::top_folder,
    source::Source,
    unpack::Destination,
};
use crate::{
    FileEntry, ReadError,
    error::{Fault, damaged},
    limits,
    tree::Tree,
};

/// Unpacks a zip file, or a tar that is plain or compressed with gzip, zstd or xz, whatever it is called, and gives
/// its hash. A folder that holds everything is left out. It is held to the rules of [`unpack`](super::unpack).
pub fn unpack_foreign(path: &Path, into: &Path) -> Result<Digest, ReadError> {
    Source::open(path, |source| extract(source, into))
}

/// Whether a file that [`unpack_foreign`] takes has a `_jib/META.info` at its top, or in a folder there.
pub fn holds_package_folder(path: &Path) -> bool {
    let mut found = false;
    let _ = Source::open(path, |source| {
        foreign::walk(source, &mut |entry, _| {
            let path = entry.path.as_str();
            found |= [path, path.split_once('/').unwrap_or_default().1].contains(&"_jib/META.info");
            Ok(())
        })
    });
    found
}

pub(super) fn extract(source: &Source, into: &Path) -> Result<Digest, ReadError> {
    let hash = || source.bytes(0).and_then(Digest::of_reader).map_err(|cause| source.refuse(None, cause));
    let (before, mut listed) = (hash()?, Tree::new());
    foreign::walk(source, &mut |entry, _| Ok(listed.add(entry.clone()).map(drop)?))?;
    let top = top_folder(&listed.finish().map_err(|fault| source.refuse(None, fault))?);
    // A link that stays inside the archive may still leave its top folder.
    walk_below(source, &top, &mut |_, _| Ok(()))?;
    let mut destination = Destination::open(into, "")?;
    let entries = walk_below(source, &top, &mut |entry, content| destination.put(entry, content))?;
    if hash()? != before {
        return Err(source.refuse(None, damaged("the file changed while it was read")));
    }
    destination.link(&entries).map(|()| before.0)
}

/// Gives `visit` what a [`Tree`] admits of the entries below `top`, by their paths from there.
fn walk_below(source: &Source, top: &str, visit: Visitor) -> Result<Vec<FileEntry>, ReadError> {
    let below = |path: &RelativePath| RelativePath::new(path.as_str().strip_prefix(top)?).ok();
    let (mut tree, mut room) = (Tree::new(), limits::expansion(source.size));
    foreign::walk(source, &mut |entry, content| {
        let Some(path) = below(&entry.path) else { return Ok(()) };
        let mut charge = |size| room.checked_sub(size).map(|left| room = left).ok_or_else(Fault::bomb);
        let Content::SameAs(target) = content else {
            charge(entry.size)?;
            return visit(tree.add(FileEntry { path, ..entry.clone() })?, content);
        };
        let original = below(target).and_then(|original| tree.get(original.as_str()).cloned());
        let original = original.filter(|original| original.kind.is_file()).ok_or_else(|| {
            let cause = format!("is a hard link to {:?}, which is not an earlier file", target.as_str());
            Stop::from(Fault::entry(entry.path.as_str(), cause))
        })?;
        charge(original.size)?;
        visit(tree.add(FileEntry { path, ..original.clone() })?, Content::SameAs(&original.path))
    })?;
    tree.finish().map_err(|fault| source.refuse(None, fault))
}
