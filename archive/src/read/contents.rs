//! The one walk over the entries of a `.jib` file. Whoever takes them sees only what the [`Tree`] has admitted.

use std::io::{self, BufRead, Read};

use jibyard_meta::{Digest, Hasher, RelativePath};
use jibyard_signer::PublicKey;
use tar::EntryType;

use super::{
    decoder::Decoder,
    envelope::{self, Envelope, Span},
    source::Source,
    tar::{Budget, Member, TarReader, plain_name},
};
use crate::{
    Compression, FileEntry, FileKind, ReadError,
    error::Fault,
    format::{self, CONTROL, CONTROL_FOLDER, FORMAT_FILE, META_INFO},
    limits,
    stream::Hashing,
    tree::Tree,
};

/// Where an entry's bytes are.
pub(super) enum Content<'a> {
    /// Empty for a folder or link.
    Here(&'a mut dyn BufRead),
    /// A hard link, which tar makes of a second name for one file. It stands for a copy of that earlier entry.
    SameAs(&'a RelativePath),
}

/// Why a walk stopped.
pub(super) enum Stop {
    Fault(Fault),
    Other(ReadError),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Fault(error.into())
    }
}

/// Takes each entry in turn, those of the control member as `_jib/...`. Links are not yet known to stay inside.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(&FileEntry, Content) -> Result<(), Stop>;

/// A file that has passed every check but those on its META.info.
pub(super) struct Contents {
    pub(super) meta_info: Vec<u8>,
    pub(super) sha256: Digest,
    pub(super) content_sha256: Digest,
    pub(super) signer: Option<PublicKey>,
    /// The entries of the data member.
    pub(super) files: Vec<FileEntry>,
}

pub(super) fn walk(source: &Source, visit: Visitor) -> Result<Contents, ReadError> {
    let Envelope { control, data, sha256, signer } =
        Envelope::read(source).map_err(|fault| source.refuse(None, fault))?;
    let mut walk = Walk::new(source);
    let meta_info = walk.control(control, visit)?;
    let (span, compression) = data.map_err(|fault| source.refuse(None, fault))?;
    let name = compression.data_member();
    walk.member(name, span, compression, visit)?;
    let mut files = walk.tree.finish().map_err(|fault| source.refuse(Some(name), fault))?;
    files.retain(|entry| !format::is_control(entry.path.as_str()));
    Ok(Contents { meta_info, sha256, content_sha256: walk.content.finish(), signer, files })
}

/// The bytes of META.info, from the control member alone.
pub(super) fn meta_info(source: &Source) -> Result<Vec<u8>, ReadError> {
    let span = envelope::find_control(source).map_err(|fault| source.refuse(None, fault))?;
    Walk::new(source).control(span, &mut |_, _| Ok(()))
}

struct Walk<'a> {
    source: &'a Source<'a>,
    tree: Tree,
    content: Hasher,
}

impl<'a> Walk<'a> {
    fn new(source: &'a Source<'a>) -> Self {
        Self { source, tree: Tree::new(), content: Hasher::default() }
    }

    fn control(&mut self, span: Span, visit: Visitor) -> Result<Vec<u8>, ReadError> {
        let mut meta_info = None;
        self.member(CONTROL, span, Compression::Gzip, &mut |entry, content| {
            let is = |path: &str| entry.kind.is_file() && entry.path.as_str().eq_ignore_ascii_case(path);
            match content {
                Content::Here(reader) if is(META_INFO) || is(FORMAT_FILE) => {
                    let mut bytes = vec![0; entry.size as usize];
                    reader.read_exact(&mut bytes)?;
                    visit(entry, Content::Here(&mut &bytes[..]))?;
                    if is(FORMAT_FILE) {
                        format::check_version(&bytes)?;
                    } else {
                        meta_info = Some(bytes);
                    }
                    Ok(())
                }
                _ if is(META_INFO) || is(FORMAT_FILE) => {
                    Err(Fault::entry(entry.path.as_str(), "is a hard link").into())
                }
                content => visit(entry, content),
            }
        })?;
        let missing = || Fault::Layout("there is no `META.info` at its top".to_owned());
        meta_info.ok_or_else(|| self.source.refuse(Some(CONTROL), missing()))
    }

    fn member(&mut self, name: &'static str, span: Span, how: Compression, visit: Visitor) -> Result<(), ReadError> {
        self.entries(name == CONTROL, span, how, visit).map_err(|stop| match stop {
            Stop::Fault(fault) => self.source.refuse(Some(name), fault),
            Stop::Other(error) => error,
        })
    }

    fn entries(&mut self, is_control: bool, span: Span, how: Compression, visit: Visitor) -> Result<(), Stop> {
        let budget = if is_control {
            Budget(limits::CONTROL_BYTES, Fault::control_too_large)
        } else {
            Budget(limits::expansion(self.source.size), Fault::bomb)
        };
        let decoder = Decoder::new(self.source.tar(span.offset)?.take(span.size), how);
        let mut tar = TarReader::new(Hashing(decoder, &mut self.content), budget);
        while let Some(Member { name, link, kind, mode, size, .. }) = tar.next_member()? {
            if kind.is_dir() && name.is_empty() {
                continue;
            }
            let path = package_path(name, is_control)?;
            let kind = match kind {
                EntryType::Regular | EntryType::Continuous => FileKind::of_file(mode),
                EntryType::Directory => FileKind::Folder,
                EntryType::Symlink => FileKind::Link(link.into()),
                EntryType::Link => {
                    let original = package_path(plain_name(&link).to_owned(), is_control).ok();
                    let original = original.and_then(|original| self.tree.get(original.as_str()).cloned());
                    let Some(original) = original.filter(|original| original.kind.is_file()) else {
                        let cause = format!("is a hard link to {link:?}, which is not an earlier file");
                        return Err(Fault::entry(path.as_str(), cause).into());
                    };
                    tar.charge(original.size)?;
                    let copy = self.tree.add(FileEntry { path, ..original })?;
                    visit(copy, Content::SameAs(&original.path))?;
                    continue;
                }
                _ => return Err(Fault::entry(path.as_str(), "is a device, pipe, sparse or other special file").into()),
            };
            visit(self.tree.add(FileEntry { path, size, kind })?, Content::Here(&mut tar))?;
        }
        Ok(())
    }
}

fn package_path(name: String, is_control: bool) -> Result<RelativePath, Fault> {
    let path = RelativePath::new(name)?;
    if is_control {
        return Ok(RelativePath::new([CONTROL_FOLDER, "/", path.as_str()].concat())?);
    }
    if format::is_control(path.as_str()) {
        return Err(Fault::entry(path.as_str(), format!("belongs in `{CONTROL}`, not in the data member")));
    }
    Ok(path)
}
