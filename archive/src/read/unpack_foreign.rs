//! Takes an archive that another program wrote through the one extractor.

use std::{collections::BTreeSet, io::Read, path::Path};

use jibyard_meta::{Digest, Warning, decode_text, native};

use super::{
    contents::{Content, Visitor},
    foreign, listed,
    members::{below, entry_below, file_paths},
    odd_names::{self, OddNames},
    repeats,
    source::Source,
    unpack::Destination,
};
use crate::{
    FileEntry, ReadError,
    error::{Fault, damaged},
    format::META_INFO,
    limits,
    tree::Tree,
};

const DESCRIPTOR: &str = "package.cmake";

/// Unpacks a zip file, or a tar that is plain or compressed with gzip, bzip2, zstd or xz, whatever it is called, and
/// gives its hash. A folder that holds everything is left out. It is held to the rules of [`unpack`](super::unpack),
/// except that a member may be repeated with equal content.
pub fn unpack_foreign(path: &Path, into: &Path) -> Result<Digest, ReadError> {
    Source::open(path, |source| {
        let listing = Listing::read(source, OddNames::Refuse)?;
        listing.extract(enclosing_folder(&file_paths(&listing.entries)).unwrap_or_default(), into)
    })
}

/// Unpacks a release without reading its metadata. Gives its hash, and a warning for what is left out or renamed.
#[doc(hidden)]
pub fn unpack_release(path: &Path, into: &Path) -> Result<(Digest, Vec<Warning>), ReadError> {
    Source::open(path, |source| extract_release(source, into))
}

pub(super) fn extract_release(source: &Source, into: &Path) -> Result<(Digest, Vec<Warning>), ReadError> {
    let listing = Listing::read(source, OddNames::Escape)?;
    let mut paths = file_paths(&listing.entries);
    let top = native::top_folder(&paths).unwrap_or_default();
    let digest = listing.extract(top, into)?;

    paths.retain(|path| below(path, top).is_none());
    let beside =
        listed(&paths).map(|names| format!("what lies beside its top folder `{top}` is not unpacked: {names}"));
    let remarks = odd_names::remark(&listing.escaped).into_iter().chain(beside);
    Ok((digest, remarks.map(|remark| source.warning(remark)).collect()))
}

/// Whether a file that [`unpack_foreign`] takes has a `_jib/META.info` or a JSON `package.cmake` at its top, or in a
/// folder there.
pub fn holds_package_folder(path: &Path) -> bool {
    let mut found = false;
    // Whoever goes on to read the file will report any damage.
    let _ = Source::open(path, |source| {
        foreign::walk(source, OddNames::Refuse, &mut |entry, content| {
            let path = entry.path.as_str();
            let is = |name: &str| path == name || path.split_once('/').is_some_and(|(_, below)| below == name);
            found |= is(META_INFO);
            if let Content::Here(reader) = content
                && is(DESCRIPTOR)
            {
                let mut bytes = Vec::new();
                reader.take(native::MAX_FILE_BYTES).read_to_end(&mut bytes)?;
                found |= decode_text(&bytes).is_ok_and(|text| text.trim_start().starts_with('{'));
            }
            Ok(())
        })
    });
    found
}

/// The folder that holds all of `paths`, if there is one.
fn enclosing_folder<'p>(paths: &[&'p str]) -> Option<&'p str> {
    // The tar of macOS puts `._package` beside `package/`.
    let mut paths = paths.iter().filter(|path| !path.starts_with("._") || path.contains('/'));
    let (folder, _) = paths.next()?.split_once('/')?;
    let holds_all = paths.all(|path| below(path, folder).is_some());
    (holds_all && !native::is_metadata_folder(folder)).then_some(folder)
}

/// The entries of an archive, which agree with each other.
struct Listing<'a> {
    source: &'a Source<'a>,
    odd_names: OddNames,
    /// Of the file, before it was listed.
    digest: Digest,
    entries: Vec<FileEntry>,
    escaped: Vec<String>,
}

impl<'a> Listing<'a> {
    fn read(source: &'a Source<'a>, odd_names: OddNames) -> Result<Self, ReadError> {
        let digest = hash(source)?;
        let mut tree = Tree::new();
        let mut repeated = BTreeSet::new();
        let escaped = foreign::walk(source, odd_names, &mut |entry, _| {
            if tree.get(entry.path.as_str()).is_some() {
                repeated.insert(entry.path.clone());
            } else {
                tree.add(entry.clone())?;
            }
            Ok(())
        })?;

        if let Some(path) = repeats::differing(source, odd_names, &repeated)?.first() {
            return Err(source.refuse(None, Fault::entry(path, "appears twice, with different content")));
        }
        let entries = tree.finish().map_err(|fault| source.refuse(None, fault))?;
        Ok(Self { source, odd_names, digest, entries, escaped })
    }

    /// Writes what is below the folder `top`, and gives the file's hash.
    fn extract(&self, top: &str, into: &Path) -> Result<Digest, ReadError> {
        // A link that stays inside the archive may still leave its top folder, so all is tried before any is written.
        self.walk_below(top, &mut |_, _| Ok(()))?;

        let mut destination = Destination::open(into, "")?;
        let entries = self.walk_below(top, &mut |entry, content| destination.put(entry, content))?;
        if hash(self.source)? != self.digest {
            return Err(self.source.refuse(None, damaged("the file changed while it was read")));
        }
        destination.link(&entries)?;
        Ok(self.digest)
    }

    /// Gives `visit` what a [`Tree`] admits of the entries below `top`, each once, by their paths from there.
    fn walk_below(&self, top: &str, visit: Visitor) -> Result<Vec<FileEntry>, ReadError> {
        let mut tree = Tree::new();
        let mut room = limits::expansion(self.source.size);
        foreign::walk(self.source, self.odd_names, &mut |stored, content| {
            let Some(entry) = entry_below(stored, top) else { return Ok(()) };
            if tree.get(entry.path.as_str()).is_some() {
                return Ok(());
            }
            let Content::SameAs(target) = content else {
                room = room.checked_sub(entry.size).ok_or_else(Fault::bomb)?;
                return visit(tree.add(entry)?, content);
            };

            let original = below(target.as_str(), top).and_then(|path| tree.get(path));
            let Some(original) = original.filter(|original| original.kind.is_file()).cloned() else {
                let cause = format!("is a hard link to {:?}, which is not an earlier file", target.as_str());
                return Err(Fault::entry(stored.path.as_str(), cause).into());
            };
            room = room.checked_sub(original.size).ok_or_else(Fault::bomb)?;
            let copy = FileEntry { path: entry.path, ..original.clone() };
            visit(tree.add(copy)?, Content::SameAs(&original.path))
        })?;
        tree.finish().map_err(|fault| self.source.refuse(None, fault))
    }
}

fn hash(source: &Source) -> Result<Digest, ReadError> {
    let (digest, _) = source.bytes(0).and_then(Digest::of_reader).map_err(|cause| source.refuse(None, cause))?;
    Ok(digest)
}
