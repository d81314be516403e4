//! The outer tar: its members, their checksums and the signature over those. Nothing here decompresses a member.

use std::io::{self, BufRead};

use jibyard_meta::{Digest, Hasher, RelativePath, decode_text};
use jibyard_signer::{PublicKey, verify_signature};

use super::{
    decoder::Decoder,
    source::Source,
    tar::{Budget, Member, TarReader, plain_name},
};
use crate::{
    Compression,
    error::Fault,
    format::{CONTROL, NAMESPACE, SIGNATURE, SUMS},
    limits,
    stream::{self, Hashing},
};

/// Data members that a person might make, and that another tool might prefer to ours.
const FOREIGN_DATA: [&str; 4] = ["data.tar", "data.tar.gz", "data.tar.xz", "data.tar.bz2"];

/// Where a member's content lies in the outer tar.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) offset: u64,
    pub(super) size: u64,
}

/// An outer tar whose checksums and signature, if it has them, hold.
pub(super) struct Envelope {
    pub(super) control: Span,
    /// A fault here waits until the control member is read, since a newer format may name its data differently.
    pub(super) data: Result<(Span, Compression), Fault>,
    pub(super) sha256: Digest,
    pub(super) signer: Option<PublicKey>,
}

struct Seen {
    name: String,
    span: Span,
    digest: Option<Digest>,
}

#[derive(Default)]
struct Members {
    seen: Vec<Seen>,
    sums: Option<Vec<u8>>,
    signature: Option<Vec<u8>>,
}

impl Envelope {
    pub(super) fn read(source: &Source) -> Result<Self, Fault> {
        let mut hasher = Hasher::default();
        let file = Hashing(source.bytes(0)?, &mut hasher);
        let members = if source.is_wrapped() {
            Members::read(source, Decoder::new(file, Compression::Gzip))?
        } else {
            Members::read(source, file)?
        };
        let control = members.find(CONTROL).ok_or_else(no_control)?.span;
        let signer = members.verify()?;
        Ok(Self { control, data: members.data(), sha256: hasher.finish(), signer })
    }
}

/// Reads no further than the header of the control member.
pub(super) fn find_control(source: &Source) -> Result<Span, Fault> {
    let mut tar = outer_tar(source, source.tar(0)?);
    let mut count = 0;
    while let Some(member) = next_member(&mut tar, &mut count)? {
        if member.name == CONTROL && member.kind.is_file() {
            return Ok(Span { offset: tar.position(), size: member.size });
        }
    }
    Err(no_control())
}

fn outer_tar<R: BufRead>(source: &Source, input: R) -> TarReader<R> {
    TarReader::new(input, Budget(limits::expansion(source.size), Fault::bomb))
}

fn next_member(tar: &mut TarReader<impl BufRead>, count: &mut usize) -> Result<Option<Member>, Fault> {
    if *count > limits::MEMBERS {
        return Err(Fault::Limit(format!("the file has more than the limit of {} members", limits::MEMBERS)));
    }
    *count += 1;
    tar.next_member()
}

fn no_control() -> Fault {
    Fault::Layout(format!("this is not a .jib file: it has no `{CONTROL}`"))
}

impl Members {
    fn read(source: &Source, input: impl BufRead) -> Result<Self, Fault> {
        let (mut members, mut count) = (Self::default(), 0);
        let mut tar = outer_tar(source, input);
        let summed = source.may_hold(SUMS);
        while let Some(Member { name, kind, size, .. }) = next_member(&mut tar, &mut count)? {
            if kind.is_dir() && name.is_empty() {
                continue;
            }
            // Extra members are never used here, but people do open these files with tar.
            RelativePath::new(&name)?;
            if !kind.is_file() && !kind.is_dir() {
                return Err(Fault::entry(name, "is a member that is neither a file nor a folder, or a repeated one"));
            }
            if members.seen.iter().any(|seen| seen.name.eq_ignore_ascii_case(&name)) {
                return Err(Fault::Layout(format!("the member {name:?} appears twice")));
            }
            let span = Span { offset: tar.position(), size };
            let mut hasher = Hasher::default();
            match name.as_str() {
                SUMS => hasher.update(members.sums.insert(tar.read_text(SUMS)?)),
                SIGNATURE => hasher.update(members.signature.insert(tar.read_text(SIGNATURE)?)),
                _ if summed => stream::hash(&mut tar, &mut hasher)?,
                _ => {}
            }
            members.seen.push(Seen { name, span, digest: summed.then(|| hasher.finish()) });
        }
        Ok(members)
    }

    fn find(&self, name: &str) -> Option<&Seen> {
        self.seen.iter().find(|seen| seen.name == name)
    }

    fn data(&self) -> Result<(Span, Compression), Fault> {
        let mut all = self.seen.iter().filter(|seen| is_data(&seen.name));
        let first = all.next();
        if let Some((first, second)) = first.zip(all.next()) {
            return Err(Fault::Layout(format!("there are two data members, `{}` and `{}`", first.name, second.name)));
        }
        first
            .and_then(|seen| Some((seen.span, Compression::of_data_member(&seen.name)?)))
            .ok_or_else(|| Fault::Layout("there is no `data.tgz` or `data.tar.zst`".to_owned()))
    }

    /// Checks the signature and then the checksums, and says who signed.
    fn verify(&self) -> Result<Option<PublicKey>, Fault> {
        let Some(sums) = &self.sums else {
            let orphan = |_| Err(Fault::Layout(format!("there is a `{SIGNATURE}` but no `{SUMS}` for it to sign")));
            return self.signature.as_ref().map_or(Ok(None), orphan);
        };
        let signer = self.signature.as_ref().map(|armored| verify_signature(NAMESPACE, sums, armored)).transpose()?;
        let text = decode_text(sums).map_err(|error| io::Error::other(format!("`{SUMS}`: {error}")))?;
        let mut unlisted: Vec<_> =
            self.seen.iter().map(|seen| &*seen.name).filter(|name| *name == CONTROL || is_data(name)).collect();
        for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
            let (digest, name) = parse_sum(line)
                .ok_or_else(|| Fault::Layout(format!("line {} of `{SUMS}` is not a hash and a name", index + 1)))?;
            let member =
                self.find(name).ok_or_else(|| Fault::Layout(format!("`{SUMS}` lists {name:?}, which is missing")))?;
            if member.digest != Some(digest) {
                return Err(Fault::Checksum(name.to_owned()));
            }
            unlisted.retain(|other| *other != name);
        }
        unlisted.first().map_or(Ok(signer), |name| Err(Fault::Layout(format!("`{SUMS}` does not list `{name}`"))))
    }
}

fn is_data(name: &str) -> bool {
    Compression::of_data_member(name).is_some() || FOREIGN_DATA.contains(&name)
}

/// One line as `sha256sum` writes it, in text or binary mode.
fn parse_sum(line: &str) -> Option<(Digest, &str)> {
    let (hex, name) = line.split_once(' ')?;
    Some((hex.to_ascii_lowercase().parse().ok()?, plain_name(name.strip_prefix([' ', '*']).unwrap_or(name))))
}
