//! Writes a body of any size in bounded memory.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek},
    path::Path,
};

use bytes::Bytes;
use jibyard_meta::RelativePath;
use object_store::{PutMultipartOptions, multipart::MultipartStore};

use super::{
    bucket::{Bucket, Permit, met, present},
    headers,
};
use crate::{Body, StoreError, Tag};

const PART_BYTES: u64 = 8 << 20;
/// S3's limit.
const MAX_PARTS: u64 = 10_000;
/// How often an upload is begun, if the store drops it.
const STARTS: usize = 3;

pub(super) struct Upload<'a> {
    pub(super) bucket: &'a Bucket,
    pub(super) path: &'a RelativePath,
    /// The state to replace, or `None` for no file.
    pub(super) expected: Option<&'a Tag>,
    pub(super) permit: Permit<'a>,
}

impl Upload<'_> {
    /// Says whether the file was as expected, and so was written.
    pub(super) fn send(&self, body: Body<'_>) -> Result<bool, StoreError> {
        match body {
            Body::Bytes(bytes) => self.read_from(Cursor::new(bytes), bytes.len() as u64, Path::new("memory")),
            Body::Scratch(source) => {
                let file = File::open(source).map_err(unreadable(source))?;
                self.read_from(&file, file.metadata().map_err(unreadable(source))?.len(), source)
            }
        }
    }

    fn read_from(&self, mut reader: impl Read + Seek, size: u64, source: &Path) -> Result<bool, StoreError> {
        let Self { bucket, path, expected, permit } = *self;
        let part_bytes = PART_BYTES.max(size.div_ceil(MAX_PARTS));
        let mut part = |index: u64| {
            let mut part = Vec::with_capacity(size.min(PART_BYTES) as usize);
            reader.seek(io::SeekFrom::Start(index * part_bytes)).map_err(unreadable(source))?;
            reader.by_ref().take(part_bytes).read_to_end(&mut part).map_err(unreadable(source))?;
            Ok(Bytes::from(part))
        };
        if size <= part_bytes {
            return Ok(bucket.put(path, &part(0)?, expected, permit)?.is_some());
        }
        if expected.is_none() && bucket.stat(path)?.is_some() {
            return Ok(false);
        }
        for _ in 0..STARTS {
            match present(self.in_parts((0..size.div_ceil(part_bytes)).map(&mut part)))? {
                Some(written) => return Ok(written),
                // Another writer got in first, or a try whose answer was lost used the upload up.
                None if bucket.tag(path)?.as_ref() != expected => return Ok(false),
                None => {}
            }
        }
        let cause = io::Error::other(format!("the store dropped the upload {STARTS} times"));
        Err(StoreError::Io { action: "write", address: bucket.address_of(path), cause })
    }

    /// One multipart upload. It fails as "not found" if the store has dropped it.
    fn in_parts(&self, parts: impl Iterator<Item = Result<Bytes, StoreError>>) -> Result<bool, StoreError> {
        let Self { bucket, path, expected, permit } = *self;
        let id = bucket.request("write", path, permit, async |clients, key| {
            let options = PutMultipartOptions { attributes: headers::of(path), ..PutMultipartOptions::default() };
            clients.plain.create_multipart_opts(key, options).await
        })?;
        let sent = parts.enumerate().map(|(index, part)| {
            let part = part?;
            bucket.request("write", path, permit, async |clients, key| {
                clients.plain.put_part(key, &id, index, part.clone().into()).await
            })
        });
        let written = sent.collect::<Result<Vec<_>, _>>().and_then(|sent| {
            bucket.request("write", path, permit, async |clients, key| {
                Ok(met(clients.expecting(expected)?.complete_multipart(key, &id, sent.clone()).await)?.is_some())
            })
        });
        if !matches!(written, Ok(true)) {
            // Parts that stay behind cost money, but harm nothing.
            let _ = bucket
                .request("write", path, &|| Ok(()), async |clients, key| clients.plain.abort_multipart(key, &id).await);
        }
        written
    }
}

fn unreadable(source: &Path) -> impl FnOnce(io::Error) -> StoreError {
    move |cause| StoreError::Io { action: "read", address: source.display().to_string(), cause }
}
