//! Requests about an archive's keys, each tried again while its trouble may pass.

use std::{
    cell::Cell,
    fmt,
    io::{self, Read},
    sync::{Arc, OnceLock},
    time::Duration,
};

use bytes::{Buf, Bytes};
use futures_util::{StreamExt, stream::BoxStream};
use jibyard_meta::RelativePath;
use object_store::{
    Attributes, Error, GetOptions, GetRange, ObjectMeta, ObjectStoreExt, PutOptions, list::PaginatedListOptions,
    path::Path,
};
use pollster::block_on;

use super::{
    Role,
    client::{Client, met},
    headers, refusal, settings,
    tenure::Tenure,
    transport::Transport,
};
use crate::{
    Entry, Options, StoreError, Tag,
    address::{Location, Service},
    http::{fault::Fault, retry::Retries},
};

/// With the usual pauses, these bring a writer's wait to just over a minute.
const WRITERS_EXTRA_RETRIES: u32 = 8;

/// The name of an object below the archive's root, and the headers that it is written with.
#[derive(Clone)]
pub(super) struct Key {
    pub(super) path: RelativePath,
    /// Whether a slash follows `path`. Only a twin has one.
    pub(super) has_slash: bool,
    pub(super) attributes: Attributes,
}

impl Key {
    pub(super) fn of(path: &RelativePath) -> Self {
        Self { path: path.clone(), has_slash: false, attributes: headers::of(path) }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.path, if self.has_slash { "/" } else { "" })
    }
}

/// A line of a listing.
pub(super) struct Object {
    pub(super) entry: Entry,
    pub(super) e_tag: Option<String>,
}

/// Clones share their connections and credentials.
#[derive(Clone)]
pub(super) struct Bucket {
    pub(super) address: String,
    shared: Arc<Shared>,
    /// Whether requests give up soon, and do not count towards an outage.
    is_brief: bool,
}

struct Shared {
    location: Location,
    options: Options,
    transport: Transport,
    retries: Retries,
    brief_retries: Retries,
    /// Made on first use, so that an offline search needs no credentials.
    client: OnceLock<Result<Client, Fault>>,
}

impl Bucket {
    pub(super) fn new(location: &Location, options: Options, role: Role) -> Result<Self, StoreError> {
        let address = location.to_string();
        let chosen = match location.service {
            Service::S3 => settings::amazon::retries(&options.variables).map_err(|fault| fault.at(address.clone()))?,
            Service::Google | Service::Azure => None,
        };
        let extra = if role == Role::Writer && options.retries > 0 { WRITERS_EXTRA_RETRIES } else { 0 };
        let count = chosen.unwrap_or(options.retries.saturating_add(extra));

        let shared = Shared {
            location: location.clone(),
            transport: Transport::new(&options, location.service),
            retries: Retries::new(&Options { retries: count, ..options.clone() }),
            brief_retries: Retries::new(&Options { retries: count.min(options.retries), ..options.clone() }),
            client: OnceLock::new(),
            options,
        };
        Ok(Self { address, shared: Arc::new(shared), is_brief: false })
    }

    /// The same bucket, for requests that are better made afresh than late.
    pub(super) fn brief(&self) -> Self {
        Self { is_brief: true, ..self.clone() }
    }

    pub(super) fn service(&self) -> Service {
        self.shared.location.service
    }

    /// How long a request rides out trouble.
    pub(super) fn patience(&self) -> Duration {
        self.shared.retries.total_pause()
    }

    pub(super) fn address_of(&self, path: impl fmt::Display) -> String {
        format!("{}/{path}", self.address)
    }

    /// A path that the store itself chooses.
    pub(super) fn path(&self, text: String) -> Result<RelativePath, StoreError> {
        RelativePath::new(&text).map_err(|cause| StoreError::setting(self.address_of(&text), cause))
    }

    pub(super) fn doubt_about_endpoint(&self) -> Option<String> {
        let Shared { location, options, .. } = &*self.shared;
        let doubt = settings::amazon::doubt_about_host(&options.variables, &location.bucket);
        doubt.filter(|_| location.service == Service::S3)
    }

    pub(super) fn client(&self) -> Result<&Client, StoreError> {
        let Shared { location, options, transport, client, .. } = &*self.shared;
        let client = client.get_or_init(|| Client::new(location, &options.variables, transport));
        client.as_ref().map_err(|fault| fault.clone().at(self.address.clone()))
    }

    fn run<T>(&self, client: &Client, attempt: impl Fn() -> Result<T, Error>) -> Result<T, Fault> {
        let Shared { transport, retries, brief_retries, .. } = &*self.shared;
        let tries = Cell::new(0_u32);
        let once = || {
            tries.set(tries.get() + 1);
            // Apart from the request, or a 404 from the source of credentials would read as an absent file.
            let authenticated =
                block_on(client.authenticate()).map_err(refusal::fault).map_err(refusal::of_credentials);
            match authenticated.and_then(|()| attempt().map_err(refusal::fault)) {
                // A store that has never answered is more likely a wrong address than a busy one.
                Err(Fault::Passing { cause, .. })
                    if !transport.has_answered() && tries.get() > brief_retries.count() =>
                {
                    Err(Fault::Silent(cause))
                }
                result => result,
            }
        };
        if self.is_brief { brief_retries.repeat(once).0 } else { retries.run(once) }
    }

    /// A write names its `tenure`, which is asked before each try.
    pub(super) fn request<T>(
        &self,
        action: &'static str,
        key: &Key,
        tenure: Option<&Tenure>,
        attempt: impl AsyncFn(&Client, &Path) -> Result<T, Error>,
    ) -> Result<T, StoreError> {
        let client = self.client()?;
        let failed = |fault| Self::failure(action, self.address_of(key), fault);
        // `Path::from` would escape `~` and the like in the key itself.
        let name = Path::parse(format!("{}{}", self.shared.location.prefix, key.path));
        let name = name.map_err(|cause| failed(Fault::Refused(cause.to_string())))?;
        // Parsing drops a final slash, but joining an empty part adds one.
        let name = if key.has_slash { name.join("") } else { name };

        let done = self.run(client, || match tenure.map(Tenure::permit).transpose() {
            Ok(_permit) => block_on(attempt(client, &name)).map(Ok),
            Err(refused) => Ok(Err(refused)),
        });
        done.map_err(failed)?
    }

    pub(super) fn failure(action: &'static str, address: String, fault: Fault) -> StoreError {
        match fault.at(address) {
            StoreError::Io { address, cause, .. } => StoreError::Io { action, address, cause },
            other => other,
        }
    }

    pub(super) fn get(&self, key: &Key, limit: u64) -> Result<(Vec<u8>, Tag), StoreError> {
        let found = self.request("fetch", key, None, async |client, name| {
            let file = client.objects().get(name).await?;
            if file.meta.size > limit {
                return Ok(None);
            }
            let tag = client.tag(file.meta.e_tag.clone(), file.meta.version.clone());
            let mut frames = file.into_stream();
            let mut bytes = Vec::new();
            while let Some(frame) = frames.next().await {
                bytes.extend_from_slice(&frame?);
                if bytes.len() as u64 > limit {
                    return Ok(None);
                }
            }
            Ok(Some((bytes, tag)))
        })?;
        found.ok_or_else(|| StoreError::TooLarge { address: self.address_of(key), limit })
    }

    /// The object, if it is there and has at most `limit` bytes.
    pub(super) fn find(&self, key: &Key, limit: u64) -> Result<Option<(Vec<u8>, Tag)>, StoreError> {
        match self.get(key, limit) {
            Err(StoreError::TooLarge { .. }) => Ok(None),
            other => present(other),
        }
    }

    pub(super) fn open(&self, key: Key) -> Result<impl Read + Send + use<'_>, StoreError> {
        let file = self.request("fetch", &key, None, async |client, name| client.objects().get(name).await)?;
        let meta = file.meta.clone();
        let frames = file.into_stream();
        Ok(Download { bucket: self, key, meta, frames, frame: Bytes::new(), received: 0, restarts: 0 })
    }

    /// The new tag, or `None` if the file is not as `expected` (`None`: absent).
    pub(super) fn put(
        &self,
        key: &Key,
        bytes: &Bytes,
        expected: Option<&Tag>,
        tenure: Option<&Tenure>,
    ) -> Result<Option<Tag>, StoreError> {
        let tries = Cell::new(0_u32);
        let written = self.request("write", key, tenure, async |client, name| {
            tries.set(tries.get() + 1);
            let mode = client.condition(expected);
            let options = PutOptions { mode, attributes: key.attributes.clone(), ..PutOptions::default() };
            let result = met(client.objects().put_opts(name, bytes.clone().into(), options).await)?;
            Ok(result.map(|result| client.tag(result.e_tag, result.version)))
        });
        match written {
            Err(StoreError::NotFound { .. }) if expected.is_some() => Ok(None),
            // What is in the way may be our own earlier try, of which only the answer was lost.
            Ok(None) if tries.get() > 1 => {
                let found = self.find(key, bytes.len() as u64)?;
                Ok(found.filter(|(found, _)| found == bytes).map(|(_, tag)| tag))
            }
            other => other,
        }
    }

    /// Writes with no condition, and says whether the store took the object. Only trouble that may pass is an error.
    pub(super) fn offer(&self, key: &Key, bytes: &Bytes, tenure: Option<&Tenure>) -> Result<bool, StoreError> {
        self.request("write", key, tenure, async |client, name| {
            let Err(error) = client.objects().put(name, bytes.clone().into()).await else { return Ok(true) };
            match refusal::fault(error) {
                Fault::Refused(_) => Ok(false),
                other => Err(refusal::wrap(other)),
            }
        })
    }

    /// Has the store copy an object, with its headers, and says whether it did. Only trouble that may pass is an error.
    pub(super) fn copy(&self, from: &Key, to: &Key, tenure: Option<&Tenure>) -> Result<bool, StoreError> {
        let Ok(original) = Path::parse(format!("{}{}", self.shared.location.prefix, from.path)) else {
            return Ok(false);
        };
        self.request("copy to", to, tenure, async |client, name| {
            let Err(error) = client.objects().copy(&original, name).await else { return Ok(true) };
            match refusal::fault(error) {
                passing @ Fault::Passing { .. } => Err(refusal::wrap(passing)),
                _ => Ok(false),
            }
        })
    }

    pub(super) fn delete(&self, key: &Key, tenure: Option<&Tenure>) -> Result<(), StoreError> {
        present(self.request("delete", key, tenure, async |client, name| client.delete(name).await)).map(drop)
    }

    pub(super) fn stat(&self, key: &Key) -> Result<Option<Entry>, StoreError> {
        Ok(self.head(key)?.and_then(|meta| self.entry(&meta)))
    }

    pub(super) fn tag(&self, key: &Key) -> Result<Option<Tag>, StoreError> {
        let client = self.client()?;
        Ok(self.head(key)?.map(|meta| client.tag(meta.e_tag, meta.version)))
    }

    fn head(&self, key: &Key) -> Result<Option<ObjectMeta>, StoreError> {
        present(self.request("look at", key, None, async |client, name| {
            match client.objects().head(name).await.map_err(refusal::fault) {
                // The answer to a HEAD has no body, and so gives no reason. That to a GET does.
                Err(Fault::Unauthorized { .. } | Fault::Refused(_)) => Ok(client.objects().get(name).await?.meta),
                other => other.map_err(refusal::wrap),
            }
        }))
    }

    pub(super) fn list(&self, folder: Option<&RelativePath>) -> Result<Vec<Object>, StoreError> {
        let client = self.client()?;
        let below = folder.map(|name| format!("{name}/")).unwrap_or_default();
        let prefix = format!("{}{below}", self.shared.location.prefix);
        let mut objects = Vec::new();
        let mut page_token = None::<String>;
        loop {
            let page = self.run(client, || {
                let options = PaginatedListOptions { page_token: page_token.clone(), ..Default::default() };
                let prefix = Some(prefix.as_str()).filter(|text| !text.is_empty());
                block_on(client.listings().list_paginated(prefix, options))
            });
            let page = page.map_err(|fault| self.failure_to_list(folder, fault))?;
            for meta in page.result.objects {
                // A web console's marker for the folder itself has lost its final slash, and so does not match.
                if let Some(entry) = self.entry(&meta).filter(|_| meta.location.as_ref().starts_with(&prefix)) {
                    objects.push(Object { entry, e_tag: meta.e_tag });
                }
            }
            page_token = page.page_token.filter(|token| !token.is_empty());
            if page_token.is_none() {
                return Ok(objects);
            }
        }
    }

    fn failure_to_list(&self, folder: Option<&RelativePath>, fault: Fault) -> StoreError {
        let address = folder.map_or_else(|| self.address.clone(), |folder| self.address_of(folder));
        // Even an empty folder has a listing, so the store took the request for that of a file.
        let Fault::Absent { hint: Some(answer) } = fault else { return Self::failure("list", address, fault) };
        let variable = self.service().endpoint_variable();
        let hint = self.doubt_about_endpoint().unwrap_or_else(|| format!("{variable} must not name the bucket"));
        Self::failure("list", address, Fault::Refused(format!("{answer}\nhint: {hint}")))
    }

    fn entry(&self, meta: &ObjectMeta) -> Option<Entry> {
        let path = RelativePath::new(meta.location.as_ref().strip_prefix(&self.shared.location.prefix)?).ok()?;
        Some(Entry { path, size: meta.size, modified: meta.last_modified.into() })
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
    key: Key,
    meta: ObjectMeta,
    frames: BoxStream<'static, Result<Bytes, Error>>,
    frame: Bytes,
    received: u64,
    restarts: u32,
}

impl Download<'_> {
    fn resume(&mut self, fault: Fault) -> Result<(), StoreError> {
        let address = self.bucket.address_of(&self.key);
        if !self.bucket.shared.retries.pause(&fault, self.restarts) {
            return Err(fault.at(address));
        }
        self.restarts += 1;
        let rest = self.bucket.request("fetch", &self.key, None, async |client, name| {
            let (range, if_match) = (Some(GetRange::Offset(self.received)), self.meta.e_tag.clone());
            met(client.objects().get_opts(name, GetOptions { range, if_match, ..GetOptions::default() }).await)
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
