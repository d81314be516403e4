//! Requests about an archive's keys, each tried again while its trouble may pass.

use std::{
    cell::Cell,
    io::{self, Read},
    sync::OnceLock,
};

use bytes::{Buf, Bytes};
use futures_util::{StreamExt, stream::BoxStream};
use jibyard_meta::RelativePath;
use object_store::{
    ClientOptions, Error, GetOptions, GetRange, HeaderMap, HeaderValue, ObjectMeta, ObjectStore, ObjectStoreExt,
    PutMode, PutOptions, RetryConfig, UpdateVersion,
    aws::{AmazonS3, AmazonS3Builder},
    list::{PaginatedListOptions, PaginatedListStore},
    path::Path,
};
use pollster::block_on;
use ureq::http::header::{IF_MATCH, IF_NONE_MATCH};

use super::{headers, refusal, settings, transport::Transport};
use crate::{
    Entry, Options, StoreError, Tag,
    address::Location,
    http::{fault::Fault, retry::Retries},
};

/// Asked before each try at a write, and stops it with an error.
pub(super) type Permit<'a> = &'a dyn Fn() -> Result<(), StoreError>;

pub(super) struct Clients {
    pub(super) plain: AmazonS3,
    builder: AmazonS3Builder,
}

impl Clients {
    /// A client that sends the condition as a header, since completing a multipart upload has no option for it.
    pub(super) fn expecting(&self, expected: Option<&Tag>) -> Result<AmazonS3, Error> {
        let (name, value) = expected.map_or((IF_NONE_MATCH, "*"), |tag| (IF_MATCH, &tag.0));
        let value =
            HeaderValue::from_str(value).map_err(|cause| Error::Generic { store: "S3", source: cause.into() })?;
        let options = ClientOptions::new().with_default_headers(HeaderMap::from_iter([(name, value)]));
        self.builder.clone().with_client_options(options).with_credentials(self.plain.credentials().clone()).build()
    }
}

pub(super) struct Bucket {
    pub(super) address: String,
    location: Location,
    options: Options,
    retries: Retries,
    /// Made on first use, so that an offline search needs no credentials.
    clients: OnceLock<Result<Clients, Fault>>,
}

impl Bucket {
    pub(super) fn new(location: &Location, options: Options) -> Self {
        let (address, retries) = (location.to_string(), Retries::new(&options));
        Self { address, location: location.clone(), options, retries, clients: OnceLock::new() }
    }

    pub(super) fn address_of(&self, path: &RelativePath) -> String {
        format!("{}/{path}", self.address)
    }

    fn connect(&self) -> Result<Clients, Fault> {
        // Its own retries would not ask the permit, and their pauses would need an async runtime.
        let builder = settings::configure(&self.options.variables)?
            .with_retry(RetryConfig { max_retries: 0, ..RetryConfig::default() })
            .with_bucket_name(&self.location.bucket)
            .with_disable_bulk_delete(true)
            .with_http_connector(Transport::new(&self.options));
        let plain = builder.clone().build().map_err(|cause| Fault::setting("the AWS_ variables", cause))?;
        Ok(Clients { plain, builder })
    }

    fn run<T>(&self, attempt: impl Fn(&Clients) -> Result<T, Error>) -> Result<T, Fault> {
        let clients = self.clients.get_or_init(|| self.connect()).as_ref().map_err(Fault::clone)?;
        self.retries.run(|| {
            // Apart from the request, or a 404 from the source of credentials would read as an absent file.
            block_on(clients.plain.credentials().get_credential()).map_err(|cause| match refusal::fault(cause) {
                passing @ Fault::Passing { .. } => passing.noting("getting credentials"),
                other => Fault::setting("the source of AWS credentials", other),
            })?;
            attempt(clients).map_err(refusal::fault)
        })
    }

    pub(super) fn request<T>(
        &self,
        action: &'static str,
        path: &RelativePath,
        permit: Permit<'_>,
        attempt: impl AsyncFn(&Clients, &Path) -> Result<T, Error>,
    ) -> Result<T, StoreError> {
        // `Path::from` would escape `~` and the like in the key itself.
        let key =
            Path::parse(format!("{}{path}", self.location.prefix)).map_err(|cause| Fault::Refused(cause.to_string()));
        let done = key.and_then(|key| {
            self.run(|clients| match permit() {
                Ok(()) => block_on(attempt(clients, &key)).map(Ok),
                Err(refused) => Ok(Err(refused)),
            })
        });
        done.map_err(|fault| Self::failure(action, self.address_of(path), fault))?
    }

    pub(super) fn failure(action: &'static str, address: String, fault: Fault) -> StoreError {
        match fault.at(address) {
            StoreError::Io { address, cause, .. } => StoreError::Io { action, address, cause },
            other => other,
        }
    }

    pub(super) fn get(&self, path: &RelativePath, limit: u64) -> Result<(Vec<u8>, Tag), StoreError> {
        let found = self.request("fetch", path, &|| Ok(()), async |clients, key| {
            let file = clients.plain.get(key).await?;
            if file.meta.size > limit {
                return Ok(None);
            }
            let (tag, mut frames, mut bytes) = (file.meta.e_tag.clone(), file.into_stream(), Vec::new());
            while let Some(frame) = frames.next().await {
                bytes.extend_from_slice(&frame?);
                if bytes.len() as u64 > limit {
                    return Ok(None);
                }
            }
            Ok(Some((bytes, Tag(tag.unwrap_or_default()))))
        })?;
        found.ok_or_else(|| StoreError::TooLarge { address: self.address_of(path), limit })
    }

    pub(super) fn open(&self, path: &RelativePath) -> Result<impl Read + Send + use<'_>, StoreError> {
        let file = self.request("fetch", path, &|| Ok(()), async |clients, key| clients.plain.get(key).await)?;
        let (meta, frames) = (file.meta.clone(), file.into_stream());
        Ok(Download { bucket: self, path: path.clone(), meta, frames, frame: Bytes::new(), received: 0, restarts: 0 })
    }

    /// The new tag, or `None` if the file is not as `expected` (`None`: absent).
    pub(super) fn put(
        &self,
        path: &RelativePath,
        bytes: &Bytes,
        expected: Option<&Tag>,
        permit: Permit<'_>,
    ) -> Result<Option<Tag>, StoreError> {
        let tries = Cell::new(0_u32);
        let written = self.request("write", path, permit, async |clients, key| {
            tries.set(tries.get() + 1);
            let update = |tag: &Tag| PutMode::Update(UpdateVersion { e_tag: Some(tag.0.clone()), version: None });
            let mode = expected.map_or(PutMode::Create, update);
            let options = PutOptions { mode, attributes: headers::of(path), ..PutOptions::default() };
            let result = met(clients.plain.put_opts(key, bytes.clone().into(), options).await)?;
            Ok(result.map(|result| Tag(result.e_tag.unwrap_or_default())))
        });
        match written {
            Err(StoreError::NotFound { .. }) if expected.is_some() => Ok(None),
            // What is in the way may be our own earlier try, of which only the answer was lost.
            Ok(None) if tries.get() > 1 => match self.get(path, bytes.len() as u64) {
                Ok((found, tag)) => Ok((found == *bytes).then_some(tag)),
                Err(StoreError::NotFound { .. } | StoreError::TooLarge { .. }) => Ok(None),
                Err(other) => Err(other),
            },
            other => other,
        }
    }

    pub(super) fn delete(&self, path: &RelativePath, permit: Permit<'_>) -> Result<(), StoreError> {
        present(self.request("delete", path, permit, async |clients, key| clients.plain.delete(key).await)).map(drop)
    }

    pub(super) fn stat(&self, path: &RelativePath) -> Result<Option<Entry>, StoreError> {
        Ok(self.head(path)?.and_then(|meta| self.entry(&meta)))
    }

    pub(super) fn tag(&self, path: &RelativePath) -> Result<Option<Tag>, StoreError> {
        Ok(self.head(path)?.map(|meta| Tag(meta.e_tag.unwrap_or_default())))
    }

    fn head(&self, path: &RelativePath) -> Result<Option<ObjectMeta>, StoreError> {
        present(self.request("look at", path, &|| Ok(()), async |clients, key| clients.plain.head(key).await))
    }

    pub(super) fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Entry>, StoreError> {
        let prefix = format!("{}{}", self.location.prefix, folder.map(|name| format!("{name}/")).unwrap_or_default());
        let address = || folder.map_or_else(|| self.address.clone(), |folder| self.address_of(folder));
        let (mut entries, mut page_token) = (Vec::new(), None::<String>);
        loop {
            let page = self.run(|clients| {
                let options = PaginatedListOptions { page_token: page_token.clone(), ..Default::default() };
                block_on(clients.plain.list_paginated(Some(prefix.as_str()).filter(|text| !text.is_empty()), options))
            });
            let page = page.map_err(|fault| Self::failure("list", address(), fault))?;
            // A web console's marker for the folder itself has lost its final slash, and so does not match.
            let files = page.result.objects.iter().filter(|meta| meta.location.as_ref().starts_with(&prefix));
            entries.extend(files.filter_map(|meta| self.entry(meta)));
            page_token = page.page_token.filter(|token| !token.is_empty());
            if page_token.is_none() {
                return Ok(entries);
            }
        }
    }

    fn entry(&self, meta: &ObjectMeta) -> Option<Entry> {
        let path = RelativePath::new(meta.location.as_ref().strip_prefix(&self.location.prefix)?).ok()?;
        Some(Entry { path, size: meta.size, modified: meta.last_modified.into() })
    }
}

/// `None` for a write whose condition did not hold.
pub(super) fn met<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::AlreadyExists { .. } | Error::Precondition { .. } | Error::NotModified { .. }) => Ok(None),
        other => other.map(Some),
    }
}

pub(super) fn present<T>(result: Result<T, StoreError>) -> Result<Option<T>, StoreError> {
    match result {
        Err(StoreError::NotFound { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// A streamed file that outlives a broken connection.
struct Download<'a> {
    bucket: &'a Bucket,
    path: RelativePath,
    meta: ObjectMeta,
    frames: BoxStream<'static, Result<Bytes, Error>>,
    frame: Bytes,
    received: u64,
    restarts: u32,
}

impl Download<'_> {
    fn resume(&mut self, fault: Fault) -> Result<(), StoreError> {
        let address = self.bucket.address_of(&self.path);
        if !self.bucket.retries.pause(&fault, self.restarts) {
            return Err(fault.at(address));
        }
        self.restarts += 1;
        let rest = self.bucket.request("fetch", &self.path, &|| Ok(()), async |clients, key| {
            let (range, if_match) = (Some(GetRange::Offset(self.received)), self.meta.e_tag.clone());
            met(clients.plain.get_opts(key, GetOptions { range, if_match, ..GetOptions::default() }).await)
        })?;
        self.frames = rest.ok_or(StoreError::Conflict { address })?.into_stream();
        Ok(())
    }
}

impl Read for Download<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.is_empty() {
            match block_on(self.frames.next()) {
                None if self.received < self.meta.size => return Err(io::ErrorKind::UnexpectedEof.into()),
                None => return Ok(0),
                Some(Ok(frame)) => (self.received, self.frame) = (self.received + frame.len() as u64, frame),
                Some(Err(cause)) => self.resume(refusal::fault(cause)).map_err(io::Error::other)?,
            }
        }
        (&mut self.frame).reader().read(buffer)
    }
}
