//! Writes a body of any size in bounded memory, where the service allows.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek},
    path::Path,
    sync::Mutex,
};

use bytes::Bytes;

use super::{
    requests::{Bucket, Key, present},
    tenure::Tenure,
};
use crate::{Body, StoreError, Tag, address::Service, http::lock};

const PART_BYTES: u64 = 8 << 20;
/// S3's limit.
const MAX_PARTS: u64 = 10_000;
/// How often an upload is begun, if the store drops it.
const STARTS: usize = 3;

/// Held while a large file is in memory whole.
static WHOLE_FILE: Mutex<()> = Mutex::new(());

pub(super) struct Upload<'a> {
    pub(super) bucket: &'a Bucket,
    pub(super) key: &'a Key,
    /// The state to replace, or `None` for no file.
    pub(super) expected: Option<&'a Tag>,
    pub(super) tenure: Option<&'a Tenure>,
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
        let Self { bucket, key, expected, tenure } = *self;
        // Google takes no condition on an upload in parts.
        let goes_whole = bucket.service() == Service::Google && size > PART_BYTES;
        let _turn = goes_whole.then(|| lock(&WHOLE_FILE));
        let part_bytes = if goes_whole { size } else { PART_BYTES.max(size.div_ceil(MAX_PARTS)) };
        let mut part = |index: u64| {
            let mut part = Vec::with_capacity(size.min(part_bytes) as usize);
            reader.seek(io::SeekFrom::Start(index * part_bytes)).map_err(unreadable(source))?;
            reader.by_ref().take(part_bytes).read_to_end(&mut part).map_err(unreadable(source))?;
            Ok(Bytes::from(part))
        };
        if size <= part_bytes {
            return Ok(bucket.put(key, &part(0)?, expected, tenure)?.is_some());
        }
        if expected.is_none() && bucket.stat(key)?.is_some() {
            return Ok(false);
        }
        for _ in 0..STARTS {
            match present(self.in_parts((0..size.div_ceil(part_bytes)).map(&mut part)))? {
                Some(written) => return Ok(written),
                // Another writer got in first, or a try whose answer was lost used the upload up.
                None if bucket.tag(key)?.as_ref() != expected => return Ok(false),
                None => {}
            }
        }
        let cause = io::Error::other(format!("the store dropped the upload {STARTS} times"));
        Err(StoreError::Io { action: "write", address: bucket.address_of(key), cause })
    }

    /// One multipart upload. It fails as "not found" if the store has dropped it.
    fn in_parts(&self, parts: impl Iterator<Item = Result<Bytes, StoreError>>) -> Result<bool, StoreError> {
        let Self { bucket, key, expected, tenure } = *self;
        let id = bucket.request("write", key, tenure, async |client, name| {
            client.begin_parts(name, key.attributes.clone()).await
        })?;
        let sent = parts.enumerate().map(|(index, part)| {
            let part = part?;
            bucket.request("write", key, tenure, async |client, name| {
                client.parts().put_part(name, &id, index, part.clone().into()).await
            })
        });
        let written = sent.collect::<Result<Vec<_>, _>>().and_then(|sent| {
            bucket.request("write", key, tenure, async |client, name| {
                client.join_parts(name, &id, &sent, &key.attributes, expected).await
            })
        });
        if !matches!(written, Ok(true)) {
            // Parts that stay behind cost money, but harm nothing.
            let _ = bucket
                .brief()
                .request("write", key, None, async |client, name| client.parts().abort_multipart(name, &id).await);
        }
        written
    }
}

fn unreadable(source: &Path) -> impl FnOnce(io::Error) -> StoreError {
    move |cause| StoreError::Io { action: "read", address: source.display().to_string(), cause }
}
