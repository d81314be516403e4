//! An archive on a web server.
//!
//! `client` turns a URL into a response, `content` finds the file in it, and `retry` decides whether a `fault` is
//! worth another try. The rest is what `ureq` needs below that.

pub(crate) mod api;
mod auth;
mod client;
pub(crate) mod connect;
mod content;
pub(crate) mod download;
pub(crate) mod fault;
pub(crate) mod log;
pub(crate) mod pace;
pub(crate) mod proxy;
pub(crate) mod retry;
mod tls;

use std::{
    io::{self, Read},
    sync::{Mutex, MutexGuard, PoisonError},
};

use jibyard_meta::RelativePath;
use percent_encoding::{AsciiSet, utf8_percent_encode};
use url::Url;

use self::{
    client::{Caching, Client},
    content::Content,
    fault::Fault,
    retry::Retries,
};
use crate::{Credentials, Options, Store, StoreError, credentials::RESERVED};

pub(crate) const CONNECTIONS: usize = 12;
pub(crate) const ESCAPED_IN_PATHS: &AsciiSet = &RESERVED.remove(b'/');

pub(crate) struct HttpStore {
    base: Url,
    /// The URL for every request, if `base` is one file.
    only_file: Option<Url>,
    client: Client,
    retries: Retries,
    absence_hint: Mutex<Option<String>>,
}

impl HttpStore {
    pub(crate) fn new(base: &Url, credentials: Option<&Credentials>, options: &Options) -> Result<Self, StoreError> {
        let options = options.effective()?;
        let credentials = match credentials {
            Some(given) => Some(given.clone()),
            None => auth::stored(base, &options.variables)?,
        };
        Ok(Self {
            base: base.clone(),
            only_file: None,
            retries: Retries::new(&options),
            client: Client::new(base.origin(), credentials, options),
            absence_hint: Mutex::default(),
        })
    }

    fn request(&self, path: &RelativePath, caching: Caching) -> Result<Content, Fault> {
        let mut url = self.base.clone();
        let folder = self.base.path().trim_end_matches('/');
        url.set_path(&format!("{folder}/{}", utf8_percent_encode(path.as_str(), ESCAPED_IN_PATHS)));
        let url = self.only_file.clone().unwrap_or(url);
        let response = self.client.get(url, content::accepted_encoding(path), caching)?;
        Content::of(response, path, self.client.stall_timeout())
    }

    fn fetch(&self, path: &RelativePath, limit: u64, caching: Caching) -> Result<Vec<u8>, StoreError> {
        let fetched = self.retries.run(|| self.request(path, caching)?.read_all(limit));
        fetched.map_err(|fault| self.failure(path, fault))
    }

    fn failure(&self, path: &RelativePath, fault: Fault) -> StoreError {
        if let Fault::Absent { hint } = &fault {
            lock(&self.absence_hint).clone_from(hint);
        }
        fault.at(if self.only_file.is_some() { self.address().into() } else { format!("{}/{path}", self.address()) })
    }
}

impl Store for HttpStore {
    fn address(&self) -> &str {
        self.base.as_str().trim_end_matches('/')
    }

    fn open(&self, path: &RelativePath) -> Result<Box<dyn Read + Send + '_>, StoreError> {
        let content = self.retries.run(|| self.request(path, Caching::Allowed));
        let content = content.map_err(|fault| self.failure(path, fault))?;
        Ok(Box::new(Download { store: self, path: path.clone(), content: Some(content), position: 0, restarts: 0 }))
    }

    fn get(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError> {
        self.fetch(path, limit, Caching::Allowed)
    }

    fn get_fresh(&self, path: &RelativePath, limit: u64) -> Result<Vec<u8>, StoreError> {
        self.fetch(path, limit, Caching::Revalidate)
    }

    fn absence_hint(&self) -> Option<String> {
        lock(&self.absence_hint).clone()
    }

    fn concurrency(&self) -> usize {
        CONNECTIONS
    }
}

/// A streamed file that outlives a broken connection.
struct Download<'a> {
    store: &'a HttpStore,
    path: RelativePath,
    /// `None` after a fault.
    content: Option<Content>,
    position: u64,
    restarts: u32,
}

impl Download<'_> {
    /// Skipping what was read works with every server and encoding, which a `Range` does not.
    fn restart(&self) -> Result<Content, Fault> {
        let mut content = self.store.request(&self.path, Caching::Allowed)?;
        if io::copy(&mut content.by_ref().take(self.position), &mut io::sink())? < self.position {
            return Err(Fault::Refused("it changed during the download".into()));
        }
        Ok(content)
    }

    fn read_once(&mut self, buffer: &mut [u8]) -> Result<usize, Fault> {
        let mut content = self.content.take().map_or_else(|| self.restart(), Ok)?;
        let length = content.read(buffer)?;
        self.content = Some(content);
        self.position += length as u64;
        Ok(length)
    }
}

impl Read for Download<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.read_once(buffer) {
                Ok(length) => return Ok(length),
                Err(fault) if self.store.retries.pause(&fault, self.restarts) => self.restarts += 1,
                Err(fault) => return Err(io::Error::other(self.store.failure(&self.path, fault))),
            }
        }
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
