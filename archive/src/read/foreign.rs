//! Walks an archive that another program wrote: a zip file, or a tar with or without compression.

use std::io::{self, BufRead, BufReader, Read};

use bzip2::bufread::MultiBzDecoder;
use jibyard_ecosystems::Container;
use jibyard_meta::RelativePath;
use lzma_rust2::XzReader;
use tar::EntryType;

use super::{
    contents::{Content, Stop, Visitor},
    decoder::{Decoder, GZIP_MAGIC},
    odd_names::{OddNames, escaped},
    source::Source,
    tar::{Budget, Leniency, Member, TarReader, plain_name},
};
use crate::{
    Compression, FileEntry, FileKind, ReadError,
    error::{Fault, damaged, truncated},
    limits,
};

const MAGICS: [(&[u8], Container); 7] = [
    (b"PK\x03\x04", Container::Zip),
    // A zip file with no member, and one that was to be split and fitted in one part.
    (b"PK\x05\x06", Container::Zip),
    (b"PK\x07\x08", Container::Zip),
    (&GZIP_MAGIC, Container::Gzip),
    (b"BZh", Container::Bzip2),
    (b"\xfd7zXZ\0", Container::Xz),
    (b"\x28\xb5\x2f\xfd", Container::Zstd),
];

/// How `source` is packed, as its first bytes show. What shows nothing can only be a plain tar.
pub(super) fn container(source: &Source) -> Container {
    let found = MAGICS.into_iter().find(|(magic, _)| source.start().starts_with(magic));
    found.map_or(Container::Tar, |(_, container)| container)
}

/// The bytes of `source`, without any compression that is around all of them.
pub(super) fn decompressed<'a>(source: &Source<'a>) -> io::Result<Box<dyn BufRead + 'a>> {
    let bytes = source.bytes(0)?;
    Ok(match container(source) {
        Container::Zip | Container::Tar => bytes,
        Container::Gzip => Box::new(Decoder::new(bytes, Compression::Gzip)),
        Container::Zstd => Box::new(Decoder::new(bytes, Compression::Zstd)),
        Container::Bzip2 => Box::new(BufReader::new(Worded { decoder: MultiBzDecoder::new(bytes), format: "bzip2" })),
        Container::Xz => {
            let decoder = XzReader::new_mem_limit(bytes, true, limits::XZ_MEMORY_KIB);
            Box::new(BufReader::new(Worded { decoder, format: "xz" }))
        }
    })
}

/// Gives `visit` each entry. Its path is safe, but nothing says that it agrees with the others: that takes a `Tree`.
/// A hard link has no size. Returns the names that were escaped.
pub(super) fn walk(source: &Source, odd_names: OddNames, visit: Visitor) -> Result<Vec<String>, ReadError> {
    let mut walk = Walk { source, odd_names, visit, count: 0, escaped: Vec::new(), escaped_bytes: 0 };
    let walked = if container(source) == Container::Zip { walk.zip() } else { walk.tar() };
    match walked {
        Ok(()) => Ok(walk.escaped),
        Err(Stop::Fault(fault)) => Err(source.refuse(None, fault)),
        Err(Stop::Other(error)) => Err(error),
    }
}

/// Whether `source` is a tar whose first member has `./` before its name. Some clients count that as a folder.
pub(super) fn has_leading_dot(source: &Source) -> bool {
    let Ok(input) = decompressed(source) else { return false };
    let budget = Budget(limits::expansion(source.size), Fault::bomb);
    let leniency = Leniency { odd_names: OddNames::Escape, ..Leniency::default() };
    let first = TarReader::new(input, budget).with(leniency).next_member();
    matches!(first, Ok(Some(Member { has_leading_dot: true, .. })))
}

struct Walk<'a, 'v> {
    source: &'a Source<'a>,
    odd_names: OddNames,
    visit: Visitor<'v>,
    count: usize,
    escaped: Vec<String>,
    escaped_bytes: usize,
}

impl Walk<'_, '_> {
    fn tar(&mut self) -> Result<(), Stop> {
        let leniency = Leniency {
            // A compressed stream has an end of its own, which shows that nothing was cut off.
            may_lack_end: container(self.source) != Container::Tar,
            may_have_short_end: true,
            odd_names: self.odd_names,
        };
        let budget = Budget(limits::expansion(self.source.size), Fault::bomb);
        let mut tar = TarReader::new(decompressed(self.source)?, budget).with(leniency);

        while let Some(Member { name, is_escaped, link, kind, mode, size, .. }) = tar.next_member()? {
            if kind.is_dir() && name.is_empty() {
                continue;
            }
            let path = self.path(&name, is_escaped)?;
            let kind = match kind {
                EntryType::Regular | EntryType::Continuous => FileKind::of_file(mode),
                EntryType::Directory => FileKind::Folder,
                EntryType::Symlink => FileKind::Link(link.into()),
                EntryType::Link => {
                    let original = self.path(plain_name(&link), false)?;
                    let entry = FileEntry { path, size: 0, kind: FileKind::of_file(mode) };
                    self.give(&entry, Content::SameAs(&original))?;
                    continue;
                }
                _ => return Err(Fault::entry(path.as_str(), "is a device, pipe, sparse or other special file").into()),
            };
            self.give(&FileEntry { path, size, kind }, Content::Here(&mut tar))?;
        }
        Ok(())
    }

    fn zip(&mut self) -> Result<(), Stop> {
        let unreadable = |cause: zip::result::ZipError| damaged(format!("the zip file cannot be read: {cause}"));
        let mut zip = zip::ZipArchive::new(self.source.seekable()).map_err(unreadable)?;
        let mut budget = limits::expansion(self.source.size);

        for index in 0..zip.len() {
            let file = zip.by_index(index).map_err(unreadable)?;
            let size = file.size();
            budget = budget.checked_sub(size).ok_or_else(Fault::bomb)?;

            let name = match self.odd_names {
                OddNames::Refuse => String::from_utf8_lossy(file.name_raw()).into_owned(),
                OddNames::Escape => escaped(file.name_raw())?,
            };
            if plain_name(&name).is_empty() {
                continue;
            }
            let is_escaped = self.odd_names == OddNames::Escape && name.as_bytes() != file.name_raw();
            let path = self.path(plain_name(&name), is_escaped)?;

            let is_link = file.is_symlink();
            let kind = if file.is_dir() { FileKind::Folder } else { FileKind::of_file(file.unix_mode().unwrap_or(0)) };
            // One byte more than is declared shows a lie, and lets the reader reach the checksum.
            let mut content = BufReader::new(file.take(size.saturating_add(1)));
            let entry = if is_link {
                let mut target = String::new();
                content.by_ref().take(limits::LINK_TARGET_BYTES as u64 + 1).read_to_string(&mut target)?;
                FileEntry { path, size: 0, kind: FileKind::Link(target.into()) }
            } else {
                FileEntry { path, size, kind }
            };
            self.give(&entry, Content::Here(&mut content))?;

            io::copy(&mut content, &mut io::sink())?;
            if content.get_ref().limit() != 1 {
                return Err(Fault::entry(name, "is not as long as the zip file says").into());
            }
        }
        Ok(())
    }

    fn path(&mut self, name: &str, is_escaped: bool) -> Result<RelativePath, Fault> {
        // Real tarballs have names such as `package/./index.js` and `package//index.js`. A first part that is empty
        // stays, so that an absolute path is refused.
        let parts = name.split('/').enumerate().filter(|&(index, part)| index == 0 || !matches!(part, "" | "."));
        let parts: Vec<&str> = parts.map(|(_, part)| part).collect();
        let path = RelativePath::new(if name == "/" { name.to_owned() } else { parts.join("/") })?;

        if is_escaped {
            self.escaped_bytes += path.as_str().len();
            if self.escaped_bytes > limits::NAME_BYTES {
                return Err(Fault::names_too_long());
            }
            self.escaped.push(path.to_string());
        }
        Ok(path)
    }

    fn give(&mut self, entry: &FileEntry, content: Content) -> Result<(), Stop> {
        self.count += 1;
        if self.count > limits::ENTRIES {
            return Err(Fault::Limit(format!("it has more than the limit of {} entries", limits::ENTRIES)).into());
        }
        (self.visit)(entry, content)
    }
}

/// Words a decoder's errors for people.
struct Worded<R> {
    decoder: R,
    format: &'static str,
}

impl<R: Read> Read for Worded<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let format = self.format;
        self.decoder.read(into).map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => {
                let limit = limits::XZ_MEMORY_KIB >> 10;
                damaged(format!("the {format} data needs more than the limit of {limit} MiB to decode"))
            }
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
                damaged(format!("the {format} data is damaged: {error}"))
            }
            io::ErrorKind::UnexpectedEof => truncated(),
            _ => error,
        })
    }
}
