//! The file inside a successful response. Hosts mislabel what they send, so the first bytes have a say.

use std::{
    io::{self, Cursor, Read},
    time::Duration,
};

use flate2::read::MultiGzDecoder;
use jibyard_meta::RelativePath;
use ureq::{
    Body,
    http::{Response, header},
};

use super::{fault::Fault, pace::Paced};
use crate::content_type;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
/// Enough for a gzip header, its first Huffman tables and two bytes of output.
const PEEK: u64 = 1024;
/// The most memory that a `Content-Length` alone can claim.
const MAX_RESERVED: u64 = 16 << 20;

pub(super) struct Content {
    reader: Paced<Box<dyn Read + Send>>,
    length: Option<u64>,
}

/// Some hosts inflate a `.gz` file for a client that does not accept gzip.
pub(super) fn accepted_encoding(path: &RelativePath) -> &'static str {
    if has_gzip_name(path) { "gzip" } else { "identity" }
}

impl Content {
    pub(super) fn of(response: Response<Body>, path: &RelativePath, patience: Duration) -> Result<Self, Fault> {
        let label = |name| {
            let values = response.headers().get_all(name).iter().filter_map(|value| value.to_str().ok());
            values.collect::<Vec<_>>().join(",").to_ascii_lowercase()
        };
        let (encoding, media_type) = (label(header::CONTENT_ENCODING), label(header::CONTENT_TYPE));
        let is_unread = |coding: &str| matches!(coding.trim(), "br" | "deflate" | "compress" | "x-compress" | "zstd");
        if encoding.split(',').any(is_unread) && !path.as_str().ends_with(".zst") {
            return Err(Fault::Refused(format!("the server sent it in the `{encoding}` encoding, unasked")));
        }
        let mut length = response.body().content_length();
        let (mut start, mut reader) = peek(Box::new(response.into_body().into_reader()), patience)?;
        if encoding.contains("gzip") && is_wrapped(&start, &media_type, path) {
            (start, reader) = peek(Box::new(MultiGzDecoder::new(reader)), patience)?;
            length = None;
        }
        if is_stray_page(&start, &media_type, path) {
            let hint = "the server sent a web page instead of the file: check the address, or sign in to the network";
            return Err(Fault::Absent { hint: Some(hint.into()) });
        }
        Ok(Self { reader: Paced::new(reader, patience), length })
    }

    pub(super) fn read_all(self, limit: u64) -> Result<Vec<u8>, Fault> {
        let length = self.length.unwrap_or(0);
        if length > limit {
            return Err(Fault::TooLarge { limit });
        }
        let mut bytes = Vec::with_capacity(usize::try_from(length.min(MAX_RESERVED)).unwrap_or(0));
        self.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit { Err(Fault::TooLarge { limit }) } else { Ok(bytes) }
    }
}

impl Read for Content {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // `ureq` takes an empty buffer for a stalled body.
        if buffer.is_empty() { Ok(0) } else { self.reader.read(buffer) }
    }
}

/// The first bytes of `reader`, and a reader that still has them.
fn peek(mut reader: Box<dyn Read + Send>, patience: Duration) -> io::Result<(Vec<u8>, Box<dyn Read + Send>)> {
    let mut start = Vec::new();
    Paced::new(&mut reader, patience).take(PEEK).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(reader))))
}

fn has_gzip_name(path: &RelativePath) -> bool {
    content_type(path.as_str()) == "application/gzip"
}

/// Whether a body labelled as gzip has a layer of it that is not the file's own.
fn is_wrapped(start: &[u8], media_type: &str, path: &RelativePath) -> bool {
    let mut inner = Vec::new();
    // The stream is cut short, so an error is expected.
    let _ = MultiGzDecoder::new(start).take(PEEK).read_to_end(&mut inner);
    // Objects that are named by their hash are gzip files too.
    let is_gzip_file = has_gzip_name(path) || path.file_name().bytes().all(|byte| byte.is_ascii_hexdigit());
    start.starts_with(&GZIP_MAGIC)
        && (!is_gzip_file || inner.starts_with(&GZIP_MAGIC) || is_stray_page(&inner, media_type, path))
}

/// Whether this is a web page, though the file is none: a host's "not found", or a network's sign-in form.
fn is_stray_page(start: &[u8], media_type: &str, path: &RelativePath) -> bool {
    let expected = content_type(path.as_str());
    let start = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start).trim_ascii_start();
    let begins = |text: &str| start.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text.as_bytes()));
    let is_page = begins("<!doctype html") || begins("<html") || (media_type.contains("html") && begins("<"));
    is_page && !expected.contains("html") && !expected.contains("xml")
}
