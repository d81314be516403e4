//! Walks a tar in the ustar, GNU or pax format.
//!
//! The `tar` crate parses the headers, but its own walk reads a long name of any size into memory and takes a
//! missing end marker for the end. This one has limits, and refuses what two tar programs might read differently.

use std::{
    borrow::Cow,
    io::{self, BufRead, Read},
};

use tar::{EntryType, Header, PaxExtensions};

use super::odd_names::{OddNames, escaped};
use crate::{
    error::{Fault, damaged, truncated},
    limits, stream,
};

const BLOCK: u64 = 512;

/// A header, with the extension headers before it applied.
pub(super) struct Member {
    /// Whether `./` stood before its name.
    pub(super) has_leading_dot: bool,
    /// Without a leading `./` or a final `/`; empty for the top folder.
    pub(super) name: String,
    /// Whether the stored name is odd, and so differs from `name`.
    pub(super) is_escaped: bool,
    pub(super) link: String,
    pub(super) kind: EntryType,
    pub(super) mode: u32,
    pub(super) size: u64,
}

#[derive(Default, PartialEq)]
struct Overrides {
    name: Option<Vec<u8>>,
    link: Option<Vec<u8>>,
    size: Option<u64>,
}

/// How large a tar may be, and the fault to report beyond that.
#[derive(Clone, Copy)]
pub(super) struct Budget(pub(super) u64, pub(super) fn() -> Fault);

/// What is forgiven in a tar that another program wrote. By default, nothing is.
#[derive(Clone, Copy, Default)]
pub(super) struct Leniency {
    /// It may stop right after a member.
    pub(super) may_lack_end: bool,
    /// Any number of zeros will do for its two closing blocks.
    pub(super) may_have_short_end: bool,
    pub(super) odd_names: OddNames,
}

/// Reading from it gives the content of the current member.
pub(super) struct TarReader<R> {
    input: R,
    budget: Budget,
    leniency: Leniency,
    /// Where the next header starts.
    next_header: u64,
    unread: u64,
    padding: u64,
}

impl<R: BufRead> TarReader<R> {
    pub(super) fn new(input: R, budget: Budget) -> Self {
        Self { input, budget, leniency: Leniency::default(), next_header: 0, unread: 0, padding: 0 }
    }

    pub(super) fn with(self, leniency: Leniency) -> Self {
        Self { leniency, ..self }
    }

    /// Where the unread content of the current member starts.
    pub(super) fn position(&self) -> u64 {
        self.next_header - self.padding - self.unread
    }

    /// Counts `bytes` against the budget. Sizes are charged as declared, so a bomb is refused before it is inflated.
    pub(super) fn charge(&mut self, bytes: u64) -> Result<(), Fault> {
        self.budget.0 = self.budget.0.checked_sub(bytes).ok_or_else(self.budget.1)?;
        Ok(())
    }

    /// The next member, or `None` once the input has been read to a proper end.
    pub(super) fn next_member(&mut self) -> Result<Option<Member>, Fault> {
        let mut overrides = Overrides::default();
        loop {
            let Some(header) = self.next_header()? else {
                return if overrides == Overrides::default() {
                    self.finish().map(|()| None)
                } else {
                    Err(truncated().into())
                };
            };
            let size = header.entry_size().map_err(|_| bad_header("its size is not a number"));
            match header.entry_type() {
                EntryType::GNULongName => set_once(&mut overrides.name, until_nul(self.extension(size?)?))?,
                EntryType::GNULongLink => set_once(&mut overrides.link, until_nul(self.extension(size?)?))?,
                EntryType::XHeader => overrides.read_pax(&self.extension(size?)?)?,
                EntryType::XGlobalHeader => {
                    overrides.read_pax(&self.extension(size?)?)?;
                    if overrides != Overrides::default() {
                        return Err(bad_header("a global pax header sets a path or size"));
                    }
                }
                kind => {
                    let size = overrides.size.map_or(size, Ok)?;
                    self.start_content(size)?;
                    return member(&header, kind, size, overrides, self.leniency.odd_names).map(Some);
                }
            }
        }
    }

    fn next_header(&mut self) -> Result<Option<Header>, Fault> {
        stream::skip(&mut self.input, self.unread + self.padding)?;
        (self.unread, self.padding) = (0, 0);
        let first = self.next_header == 0;
        let not_tar = || damaged("this is not a tar archive, or its start is damaged or truncated");
        self.charge(BLOCK)?;
        self.next_header += BLOCK;
        let mut header = Header::new_old();
        let len = match stream::read_up_to(&mut self.input, header.as_mut_bytes()) {
            Err(error) if first && error.kind() == io::ErrorKind::UnexpectedEof => return Err(not_tar().into()),
            result => result?,
        };
        let bytes = header.as_bytes();
        if len < bytes.len() {
            let may_end = if len == 0 { self.leniency.may_lack_end } else { self.leniency.may_have_short_end };
            return match first {
                true => Err(not_tar().into()),
                false if may_end && stream::is_zero(&bytes[..len]) => Ok(None),
                false => Err(truncated().into()),
            };
        }
        if stream::is_zero(bytes) {
            return Ok(None);
        }
        // The checksum counts its own field as spaces.
        let sum = |bytes: &[u8]| bytes.iter().map(|byte| u32::from(*byte)).sum::<u32>();
        if header.cksum().ok() != Some(sum(bytes) - sum(&bytes[148..156]) + sum(&[b' '; 8])) {
            return Err(if first { not_tar().into() } else { bad_header("its checksum does not match") });
        }
        Ok(Some(header))
    }

    fn start_content(&mut self, size: u64) -> Result<(), Fault> {
        let padding = size.wrapping_neg() % BLOCK;
        self.charge(size)?;
        self.charge(padding)?;
        (self.unread, self.padding) = (size, padding);
        self.next_header += size + padding;
        Ok(())
    }

    fn extension(&mut self, size: u64) -> Result<Vec<u8>, Fault> {
        self.start_content(size)?;
        self.read_text("a pax or long-name header")
    }

    /// The content of the current member, which is `what` and so must be small.
    pub(super) fn read_text(&mut self, what: &str) -> Result<Vec<u8>, Fault> {
        if self.unread > limits::TEXT_BYTES {
            let limit = limits::TEXT_BYTES / limits::MIB;
            return Err(Fault::Limit(format!("{what} is larger than the limit of {limit} MiB")));
        }
        let mut bytes = vec![0; self.unread as usize];
        self.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// After one block of zeros, a tar has at least one more and nothing else.
    fn finish(&mut self) -> Result<(), Fault> {
        let Budget(left, exceeded) = self.budget;
        let zeros = stream::drain((&mut self.input).take(left.saturating_add(1)), |bytes| {
            if stream::is_zero(bytes) { Ok(()) } else { Err(damaged("garbage follows the end of the tar")) }
        })?;
        if zeros > left {
            return Err(exceeded());
        }
        if !self.leniency.may_have_short_end && (zeros < BLOCK || zeros % BLOCK != 0) {
            return Err(damaged("the archive is truncated, or ends in a partial block").into());
        }
        Ok(())
    }
}

impl Overrides {
    fn read_pax(&mut self, records: &[u8]) -> Result<(), Fault> {
        for record in PaxExtensions::new(records) {
            let record = record.map_err(|_| bad_header("a pax record is malformed"))?;
            match record.key_bytes() {
                b"path" => set_once(&mut self.name, record.value_bytes().to_owned())?,
                b"linkpath" => set_once(&mut self.link, record.value_bytes().to_owned())?,
                b"size" => {
                    let size = record.value().ok().and_then(|text| text.parse().ok());
                    set_once(&mut self.size, size.ok_or_else(|| bad_header("its pax size is not a number"))?)?;
                }
                key if key.starts_with(b"GNU.sparse.") => return Err(bad_header("it describes a sparse file")),
                _ => {}
            }
        }
        Ok(())
    }
}

fn member(
    header: &Header,
    kind: EntryType,
    size: u64,
    overrides: Overrides,
    odd_names: OddNames,
) -> Result<Member, Fault> {
    let stored_name = overrides.name.map_or_else(|| header.path_bytes(), Cow::Owned);
    let name = match odd_names {
        OddNames::Refuse => utf8(&stored_name)?,
        OddNames::Escape => escaped(&stored_name)?,
    };
    let is_escaped = name.as_bytes() != &*stored_name;

    let stored_link = overrides.link.map_or_else(|| header.link_name_bytes().unwrap_or_default(), Cow::Owned);
    let link = match odd_names {
        OddNames::Refuse => utf8(&stored_link)?,
        // A link must still lead to a member whose name was escaped.
        OddNames::Escape => escaped(&stored_link)?,
    };

    // Before ustar, only the final slash marked a folder.
    let kind = if kind.is_file() && name.ends_with('/') { EntryType::Directory } else { kind };
    if size != 0 && (kind.is_dir() || kind.is_symlink() || kind.is_hard_link()) {
        return Err(Fault::entry(name, "is a folder or link, yet has content"));
    }
    let mode = header.mode().map_err(|_| bad_header("its mode is not a number"))?;
    let has_leading_dot = name.starts_with("./");
    Ok(Member { name: plain_name(&name).to_owned(), has_leading_dot, is_escaped, link, kind, mode, size })
}

fn utf8(name: &[u8]) -> Result<String, Fault> {
    str::from_utf8(name).map(str::to_owned).map_err(|_| Fault::entry(String::from_utf8_lossy(name), "is not UTF-8"))
}

pub(super) fn plain_name(name: &str) -> &str {
    match name.trim_start_matches("./") {
        "." => "",
        "/" => "/",
        name => name.strip_suffix('/').unwrap_or(name),
    }
}

fn until_nul(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(memchr::memchr(0, &bytes).unwrap_or(bytes.len()));
    bytes
}

fn set_once<T>(slot: &mut Option<T>, value: T) -> Result<(), Fault> {
    if slot.replace(value).is_none() { Ok(()) } else { Err(bad_header("it has two names, targets or sizes")) }
}

fn bad_header(cause: &str) -> Fault {
    damaged(format!("a tar header is refused: {cause}")).into()
}

impl<R: BufRead> BufRead for TarReader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread == 0 {
            return Ok(&[]);
        }
        match self.input.fill_buf()? {
            [] => Err(truncated()),
            bytes => Ok(&bytes[..self.unread.min(bytes.len() as u64) as usize]),
        }
    }

    fn consume(&mut self, count: usize) {
        self.unread -= count as u64;
        self.input.consume(count);
    }
}

impl<R: BufRead> Read for TarReader<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        stream::read_buffered(self, into)
    }
}
