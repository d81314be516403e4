//! The tar headers that we write. `Content-SHA256` covers them, so any change here makes every published package look
//! changed.

use tar::{EntryType, Header};

use crate::{FileEntry, FileKind, format::CONTROL_FOLDER};

pub(super) const BLOCK: u64 = 512;
pub(super) const END: [u8; 1024] = [0; 1024];
/// 2000-01-01. Some tools take a time of zero for an error, and zip cannot store one before 1980.
const MTIME: u64 = 946_684_800;
const NAME_FIELD: usize = 100;

/// The zeros that follow `size` bytes of content.
pub(super) fn padding(size: u64) -> &'static [u8] {
    &END[..(size.wrapping_neg() % BLOCK) as usize]
}

/// The entry's path inside its member.
pub(super) fn member_path(entry: &FileEntry) -> &str {
    let path = entry.path.as_str();
    path.strip_prefix(CONTROL_FOLDER).and_then(|rest| rest.strip_prefix('/')).unwrap_or(path)
}

/// The length of the tar that holds `entries`.
pub(super) fn len(entries: &[FileEntry]) -> u64 {
    let extension = |len: usize| if len > NAME_FIELD { BLOCK + (len as u64 + 1).next_multiple_of(BLOCK) } else { 0 };
    let lens = entries.iter().map(|entry| {
        let name = extension(member_path(entry).len() + usize::from(entry.kind == FileKind::Folder));
        let link = if let FileKind::Link(target) = &entry.kind { extension(target.len()) } else { 0 };
        name + link + BLOCK + entry.size.next_multiple_of(BLOCK)
    });
    lens.fold(END.len() as u64, u64::saturating_add)
}

/// The header blocks of one entry, in GNU's format, which has room for long names and for sizes past 8 GiB.
pub(super) fn header(name: &str, kind: &FileKind, size: u64) -> Vec<u8> {
    let (entry_type, slash, link) = match kind {
        FileKind::File | FileKind::Executable => (EntryType::Regular, "", ""),
        FileKind::Folder => (EntryType::Directory, "/", ""),
        FileKind::Link(target) => (EntryType::Symlink, "", &**target),
    };
    let name = [name, slash].concat();
    let mut blocks = Vec::new();
    for (extension, text) in [(EntryType::GNULongLink, link), (EntryType::GNULongName, &name)] {
        if text.len() > NAME_FIELD {
            let size = text.len() as u64 + 1;
            let header = block(extension, "././@LongLink", "", 0o644, size);
            blocks.extend([header.as_bytes(), text.as_bytes(), b"\0", padding(size)].concat());
        }
    }
    blocks.extend(block(entry_type, &name, link, kind.mode(), size).as_bytes());
    blocks
}

fn block(entry_type: EntryType, name: &str, link: &str, mode: u32, size: u64) -> Header {
    let mut header = Header::new_gnu();
    let fields = header.as_old_mut();
    for (field, text) in [(&mut fields.name, name), (&mut fields.linkname, link)] {
        let len = text.floor_char_boundary(NAME_FIELD);
        field[..len].copy_from_slice(&text.as_bytes()[..len]);
    }
    header.set_entry_type(entry_type);
    header.set_mode(mode);
    header.set_uid(0);
    header.set_gid(0);
    header.set_mtime(MTIME);
    header.set_size(size);
    header.set_cksum();
    header
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_past_the_octal_limit_survives() {
        let blocks = header("data.tgz", &FileKind::File, 9 << 30);
        assert_eq!(Header::from_byte_slice(&blocks).entry_size().unwrap(), 9 << 30);
    }
}
