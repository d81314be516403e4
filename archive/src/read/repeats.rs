//! Members that an archive holds more than once, as some packers make them.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::{Digest, Hasher, RelativePath};

use super::{contents::Content, foreign, odd_names::OddNames, source::Source};
use crate::{FileKind, ReadError, stream};

/// What one copy of a member holds.
#[derive(PartialEq)]
enum Holding {
    Bytes(Digest),
    HardLink(RelativePath),
    FolderOrLink(FileKind),
}

/// Those of the `repeated` paths whose copies are not all alike. With no such path, nothing is read.
pub(super) fn differing(
    source: &Source,
    odd_names: OddNames,
    repeated: &BTreeSet<RelativePath>,
) -> Result<Vec<String>, ReadError> {
    if repeated.is_empty() {
        return Ok(Vec::new());
    }

    let mut first_copies = BTreeMap::new();
    let mut differing = BTreeSet::new();
    foreign::walk(source, odd_names, &mut |entry, content| {
        let Some(path) = repeated.get(&entry.path) else { return Ok(()) };
        let holding = match content {
            // GNU tar stores a file that it is given twice as a hard link to itself.
            Content::SameAs(original) if original == path => return Ok(()),
            Content::SameAs(original) => Holding::HardLink(original.clone()),
            Content::Here(reader) if entry.kind.is_file() => {
                let mut hasher = Hasher::default();
                stream::hash(reader, &mut hasher)?;
                Holding::Bytes(hasher.finish())
            }
            Content::Here(_) => Holding::FolderOrLink(entry.kind.clone()),
        };
        match first_copies.get(path) {
            Some(first) if *first == holding => {}
            Some(_) => _ = differing.insert(path),
            None => _ = first_copies.insert(path, holding),
        }
        Ok(())
    })?;
    Ok(differing.into_iter().map(RelativePath::to_string).collect())
}
