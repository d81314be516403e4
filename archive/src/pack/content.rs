//! Streams a folder's files as tars. Each byte is read once, and is hashed and searched for keys on its way through.

use std::io::{self, Read, Write};

use jibyard_meta::{Digest, Hasher, RelativePath};
use jibyard_signer::PublicKey;

use super::{open_file, private_keys, tar};
use crate::{
    FileEntry, Folder, PackError,
    format::{FORMAT_FILE, META_INFO},
};

pub(super) const FORMAT_TEXT: &[u8] = b"1\n";
const PART_LEN: usize = 256 << 10;
/// Enough of the part before that a key on the seam is seen whole.
const OVERLAP: usize = private_keys::LONGEST_KEY + 256;

pub(super) struct Content<'a> {
    folder: &'a Folder,
    signer: Option<&'a PublicKey>,
    hasher: Hasher,
    buffer: Vec<u8>,
    refused_keys: Vec<RelativePath>,
}

impl<'a> Content<'a> {
    pub(super) fn new(folder: &'a Folder, signer: Option<&'a PublicKey>) -> Self {
        Self { folder, signer, hasher: Hasher::default(), buffer: Vec::new(), refused_keys: Vec::new() }
    }

    pub(super) fn write_tar(&mut self, entries: &[FileEntry], out: &mut dyn Write) -> Result<(), PackError> {
        let folder = self.folder;
        for entry in entries {
            self.emit(&tar::header(tar::member_path(entry), &entry.kind, entry.size), out)?;
            match entry.path.as_str() {
                FORMAT_FILE => self.copy(entry, FORMAT_TEXT, out)?,
                META_INFO => self.copy(entry, &folder.meta_info[..], out)?,
                _ if let Some(text) = folder.text(entry) => self.copy(entry, text, out)?,
                _ if entry.kind.is_file() => {
                    let path = folder.location(entry);
                    self.copy(entry, open_file(&path).map_err(PackError::reading(&path))?, out)?;
                }
                _ => {}
            }
            self.emit(tar::padding(entry.size), out)?;
        }
        self.emit(&tar::END, out)
    }

    /// The digest of the tars, unless they hold private keys. Those are all named at once.
    pub(super) fn finish(self) -> Result<Digest, PackError> {
        if self.refused_keys.is_empty() {
            return Ok(self.hasher.finish());
        }
        Err(PackError::PrivateKeys { folder: self.folder.root.clone(), paths: self.refused_keys })
    }

    fn copy(&mut self, entry: &FileEntry, mut file: impl Read, out: &mut dyn Write) -> Result<(), PackError> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let (mut left, mut kept) = (entry.size, 0);
        loop {
            let len = left.min(PART_LEN as u64) as usize;
            let is_last = len as u64 == left;
            // Asking for one byte too many shows a file that has grown, without a second read.
            let room = kept + len + usize::from(is_last);
            buffer.resize(buffer.len().max(room), 0);
            fill(&mut file, &mut buffer[kept..room], len)
                .map_err(|source| PackError::Io { path: self.folder.location(entry), source })?;
            self.check_for_keys(entry, &buffer[..kept + len], kept == 0)?;
            self.emit(&buffer[kept..kept + len], out)?;
            if is_last {
                self.buffer = buffer;
                return Ok(());
            }
            buffer.copy_within(kept + len - OVERLAP..kept + len, 0);
            (left, kept) = (left - len as u64, OVERLAP);
        }
    }

    fn check_for_keys(&mut self, entry: &FileEntry, part: &[u8], is_start: bool) -> Result<(), PackError> {
        let policy = &self.folder.keys;
        for public in private_keys::find(part, is_start) {
            if public.is_some_and(|key| policy.signing_keys.contains(&key) || self.signer == Some(&key)) {
                return Err(PackError::SigningKey { folder: self.folder.root.clone(), path: entry.path.clone() });
            }
            if self.refused_keys.last() != Some(&entry.path) && !policy.allows(&entry.path) {
                self.refused_keys.push(entry.path.clone());
            }
        }
        Ok(())
    }

    fn emit(&mut self, bytes: &[u8], out: &mut dyn Write) -> Result<(), PackError> {
        self.hasher.update(bytes);
        out.write_all(bytes).map_err(PackError::writing(&self.folder.root))
    }
}

/// Reads exactly `len` bytes into the start of `room`.
fn fill(file: &mut impl Read, room: &mut [u8], len: usize) -> io::Result<()> {
    let changed = || io::Error::other("it changed while it was being packed");
    let mut filled = file.read(room)?;
    while filled < len {
        match file.read(&mut room[filled..])? {
            0 => return Err(changed()),
            count => filled += count,
        }
    }
    if filled == len { Ok(()) } else { Err(changed()) }
}
