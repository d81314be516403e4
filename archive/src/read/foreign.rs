//! Walks an archive that another program wrote: a zip file, or a tar with or without compression.

use std::io::{self, BufRead, BufReader, Read};

use jibyard_ecosystems::Container;
use jibyard_meta::RelativePath;
use lzma_rust2::XzReader;
use tar::EntryType;

use super::{
    contents::{Content, Stop, Visitor},
    decoder::{Decoder, GZIP_MAGIC},
    source::Source,
    tar::{Budget, Member, TarReader, plain_name},
};
use crate::{
    Compression, FileEntry, FileKind, ReadError,
    error::{Fault, damaged},
    limits,
};

const ZIP_MAGIC: &[u8] = b"PK";
const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";
const ZSTD_MAGIC: &[u8] = b"\x28\xb5\x2f\xfd";

/// How `source` is packed, as its first bytes show. What shows nothing can only be a plain tar.
pub(super) fn container(source: &Source) -> Container {
    let magics = [
        (ZIP_MAGIC, Container::Zip),
        (&GZIP_MAGIC[..], Container::Gzip),
        (XZ_MAGIC, Container::Xz),
        (ZSTD_MAGIC, Container::Zstd),
    ];
    let found = magics.into_iter().find(|(magic, _)| source.starts_with(magic));
    found.map_or(Container::Tar, |(_, container)| container)
}

/// Gives `visit` each entry. Its path is safe, but nothing says that it agrees with the others: that takes a `Tree`.
/// A hard link has no size.
pub(super) fn walk(source: &Source, visit: Visitor) -> Result<(), ReadError> {
    let mut count = 0;
    let mut counted = |entry: &FileEntry, content: Content| {
        count += 1;
        if count > limits::ENTRIES {
            return Err(Fault::Limit(format!("it has more than the limit of {} entries", limits::ENTRIES)).into());
        }
        visit(entry, content)
    };
    let walked =
        if source.starts_with(ZIP_MAGIC) { walk_zip(source, &mut counted) } else { walk_tar(source, &mut counted) };
    walked.map_err(|stop| match stop {
        Stop::Fault(fault) => source.refuse(None, fault),
        Stop::Other(error) => error,
    })
}

fn walk_tar(source: &Source, visit: Visitor) -> Result<(), Stop> {
    let input: Box<dyn BufRead> = match source.bytes(0)? {
        bytes if source.starts_with(&GZIP_MAGIC) => Box::new(Decoder::new(bytes, Compression::Gzip)),
        bytes if source.starts_with(ZSTD_MAGIC) => Box::new(Decoder::new(bytes, Compression::Zstd)),
        bytes if source.starts_with(XZ_MAGIC) => {
            Box::new(BufReader::new(Xz(XzReader::new_mem_limit(bytes, true, limits::XZ_MEMORY_KIB))))
        }
        bytes => bytes,
    };
    let mut tar = TarReader::new(input, Budget(limits::expansion(source.size), Fault::bomb));
    while let Some(Member { name, link, kind, mode, size }) = tar.next_member()? {
        // Real npm tarballs have names such as `package/./index.js` and `package//index.js`.
        let parts = name.split('/').enumerate().filter(|&(index, part)| index == 0 || !matches!(part, "" | "."));
        let name = if name == "/" { name } else { parts.map(|(_, part)| part).collect::<Vec<_>>().join("/") };
        if kind.is_dir() && name.is_empty() {
            continue;
        }
        let path = RelativePath::new(name).map_err(Fault::from)?;
        let kind = match kind {
            EntryType::Regular | EntryType::Continuous => FileKind::of_file(mode),
            EntryType::Directory => FileKind::Folder,
            EntryType::Symlink => FileKind::Link(link.into()),
            EntryType::Link => {
                let original = RelativePath::new(plain_name(&link)).map_err(Fault::from)?;
                visit(&FileEntry { path, size: 0, kind: FileKind::of_file(mode) }, Content::SameAs(&original))?;
                continue;
            }
            _ => return Err(Fault::entry(path.as_str(), "is a device, pipe, sparse or other special file").into()),
        };
        visit(&FileEntry { path, size, kind }, Content::Here(&mut tar))?;
    }
    Ok(())
}

/// Words the decoder's errors for people.
struct Xz<R>(R);

impl<R: Read> Read for Xz<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(into).map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => damaged(format!(
                "the xz data needs more than the limit of {} MiB to decode",
                limits::XZ_MEMORY_KIB >> 10
            )),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
                damaged(format!("the xz data is damaged: {error}"))
            }
            _ => error,
        })
    }
}

fn walk_zip(source: &Source, visit: Visitor) -> Result<(), Stop> {
    let unreadable = |cause: zip::result::ZipError| damaged(format!("the zip file cannot be read: {cause}"));
    let mut zip = zip::ZipArchive::new(source.seekable()).map_err(unreadable)?;
    let mut budget = limits::expansion(source.size);
    for index in 0..zip.len() {
        let file = zip.by_index(index).map_err(unreadable)?;
        let (name, size) = (String::from_utf8_lossy(file.name_raw()).into_owned(), file.size());
        budget = budget.checked_sub(size).ok_or_else(Fault::bomb)?;
        if plain_name(&name).is_empty() {
            continue;
        }
        let path = RelativePath::new(plain_name(&name)).map_err(Fault::from)?;
        let (is_folder, is_link, mode) = (file.is_dir(), file.is_symlink(), file.unix_mode().unwrap_or(0));
        // One byte more than is declared shows a lie, and lets the reader reach the checksum.
        let mut content = BufReader::new(file.take(size.saturating_add(1)));
        let entry = if is_link {
            let mut target = String::new();
            content.by_ref().take(limits::LINK_TARGET_BYTES as u64 + 1).read_to_string(&mut target)?;
            FileEntry { path, size: 0, kind: FileKind::Link(target.into()) }
        } else {
            FileEntry { path, size, kind: if is_folder { FileKind::Folder } else { FileKind::of_file(mode) } }
        };
        visit(&entry, Content::Here(&mut content))?;
        io::copy(&mut content, &mut io::sink())?;
        if content.get_ref().limit() != 1 {
            return Err(Fault::entry(name, "is not as long as the zip file says").into());
        }
    }
    Ok(())
}
