//! Writes a body of any size in bounded memory.

use std::{
    fs::File,
    io::{self, Read},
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
            Body::Bytes(bytes) => self.read_from(bytes, bytes.len() as u64, Path::new("memory")),
            Body::Scratch(source) => {
                let file = File::open(source).map_err(unreadable(source))?;
                self.read_from(&file, file.metadata().map_err(unreadable(source))?.len(), source)
            }
        }
    }

    fn read_from(&self, mut reader: impl Read, size: u64, source: &Path) -> Result<bool, StoreError> {
        let Self { bucket, path, expected, permit } = *self;
        let part_bytes = PART_BYTES.max(size.div_ceil(MAX_PARTS));
        let mut next_part = || {
            let mut part = Vec::with_capacity(size.min(PART_BYTES) as usize);
            reader.by_ref().take(part_bytes).read_to_end(&mut part).map_err(unreadable(source))?;
            Ok(Bytes::from(part))
        };
        if size <= part_bytes {
            return Ok(bucket.put(path, &next_part()?, expected, permit)?.is_some());
        }
        if expected.is_none() && bucket.stat(path)?.is_some() {
            return Ok(false);
        }
        let id = bucket.request("write", path, permit, async |clients, key| {
            let options = PutMultipartOptions { attributes: headers::of(path), ..PutMultipartOptions::default() };
            clients.plain.create_multipart_opts(key, options).await
        })?;
        let written = self.in_parts(&id, (0..size.div_ceil(part_bytes)).map(|_| next_part()));
        if !matches!(written, Ok(true)) {
            // Parts that stay behind cost money, but harm nothing.
            let _ = bucket
                .request("write", path, &|| Ok(()), async |clients, key| clients.plain.abort_multipart(key, &id).await);
        }
        written
    }

    fn in_parts(
        &self,
        id: &String,
        parts: impl Iterator<Item = Result<Bytes, StoreError>>,
    ) -> Result<bool, StoreError> {
        let Self { bucket, path, expected, permit } = *self;
        let mut sent = Vec::new();
        for (index, part) in parts.enumerate() {
            let part = part?;
            sent.push(bucket.request("write", path, permit, async |clients, key| {
                clients.plain.put_part(key, id, index, part.clone().into()).await
            })?);
        }
        let completed = bucket.request("write", path, permit, async |clients, key| {
            met(clients.expecting(expected)?.complete_multipart(key, id, sent.clone()).await)
        });
        match present(completed)? {
            Some(completed) => Ok(completed.is_some()),
            // An earlier try may have used the upload up.
            None if bucket.tag(path)?.as_ref() != expected => Ok(false),
            None => {
                let cause = io::Error::other("the store no longer knows the upload");
                Err(StoreError::Io { action: "write", address: bucket.address_of(path), cause })
            }
        }
    }
}

fn unreadable(source: &Path) -> impl FnOnce(io::Error) -> StoreError {
    move |cause| StoreError::Io { action: "read", address: source.display().to_string(), cause }
}
