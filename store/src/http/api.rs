//! A web service that answers in pages and limits how often it may be asked.

use std::{
    fs::File,
    io::{self, Read, Seek},
    sync::{Mutex, PoisonError},
    thread,
    time::{Duration, SystemTime},
};

use jibyard_meta::RelativePath;
use serde_json::Value;
use ureq::{
    Body,
    http::{Response, response::Parts},
};
use url::Url;

use super::{
    auth,
    client::{Caching, Client},
    content::{self, Content},
    fault::Fault,
    pace::Paced,
    retry::{self, Retries},
};
use crate::{Address, Credentials, Options, StoreError, address::Place};

const MAX_PAGE: u64 = 32 << 20;
/// How much of a refusal's body is read.
const MAX_REFUSAL: u64 = 4096;
/// What to assume of a rate limit that does not say when it ends.
const USUAL_WAIT: Duration = Duration::from_secs(60);

/// Why a service gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ApiError {
    /// It has no such thing, or does not admit to it.
    #[error("it does not exist")]
    Absent,
    /// It does not accept the credentials, or wants some.
    #[error("access is denied")]
    Denied,
    /// Its rate limit is used up for this long, which is too long to wait.
    #[error("the rate limit is used up")]
    Limited(Duration),
    /// The network or the server failed.
    #[error(transparent)]
    Store(#[from] StoreError),
}

/// One answer.
#[non_exhaustive]
pub struct Page {
    /// Its content.
    pub body: Vec<u8>,
    /// The address of the following page, if a `Link` header gives one.
    pub next: Option<String>,
}

/// A service's address, which alone is shown the credentials.
pub struct Api {
    base: Url,
    client: Client,
    retries: Retries,
    options: Options,
    last_refusal: Mutex<Option<(u16, String)>>,
}

impl Api {
    /// Without `token`, the credentials are found as for an archive. No request is sent.
    pub fn new(address: &str, token: Option<Credentials>, options: &Options) -> Result<Self, StoreError> {
        let Ok(Address(Place::Http { url: base, credentials })) = address.parse() else {
            return Err(StoreError::setting("the API's address", "it must be an http:// or https:// URL"));
        };
        let options = options.effective()?;
        let credentials = match token.or(credentials) {
            None => auth::stored(&base, &options.variables)?,
            given => given,
        };
        let client = Client::new(base.origin(), credentials, options.clone());
        Ok(Self { base, client, retries: Retries::new(&options), options, last_refusal: Mutex::default() })
    }

    /// The address, with no credentials and no final slash.
    pub fn address(&self) -> &str {
        self.base.as_str().trim_end_matches('/')
    }

    /// The answer at `target`: a path below the address, with its leading slash, or a whole URL.
    pub fn get(&self, target: &str) -> Result<Page, ApiError> {
        self.ask(target, "page.json", |content, next| Ok(Page { body: content.read_all(MAX_PAGE)?, next }))
    }

    /// Writes the gzipped tar at `target`, of at most `limit` bytes, to `file`.
    pub fn download(&self, target: &str, limit: u64, file: &File) -> Result<(), ApiError> {
        self.ask(target, "source.tar.gz", |content, _| {
            let mut file = file;
            let copied = file.set_len(0).and_then(|()| file.rewind());
            let size = copied.and_then(|()| io::copy(&mut content.take(limit.saturating_add(1)), &mut file))?;
            if size > limit { Err(Fault::TooLarge { limit }) } else { Ok(()) }
        })
    }

    /// The status and the service's own message, if it refused the latest request. The message may be empty, and
    /// may hold any text.
    pub fn last_refusal(&self) -> Option<(u16, String)> {
        self.last_refusal.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn set_refusal(&self, refusal: Option<(u16, String)>) {
        *self.last_refusal.lock().unwrap_or_else(PoisonError::into_inner) = refusal;
    }

    /// `name` tells what kind of content to expect.
    fn ask<T>(
        &self,
        target: &str,
        name: &str,
        read: impl Fn(Content, Option<String>) -> Result<T, Fault>,
    ) -> Result<T, ApiError> {
        let failed = |fault: Fault| ApiError::Store(fault.at(self.address().to_owned()));
        let url = Url::parse(&if target.starts_with('/') { [self.address(), target].concat() } else { target.into() });
        let url = url.ok().filter(|url| ["https", self.base.scheme()].contains(&url.scheme()));
        let (Some(url), Ok(name)) = (url, RelativePath::new(name)) else {
            return Err(failed(Fault::Refused("it links to an address that cannot be used".into())));
        };
        // A 407 is the proxy's answer, and not the service's.
        let explained: Vec<u16> = (400..600).filter(|status| *status != 407).collect();
        let attempt = || {
            self.set_refusal(None);
            let encoding = content::accepted_encoding(&name);
            let response = self.client.answer(url.clone(), encoding, Caching::Allowed, &explained)?;
            if !response.status().is_success() {
                return self.refusal(response).map(Err);
            }
            let next = next_link(&response);
            match Content::of(response, &name, self.client.stall_timeout()) {
                // A web page in its place is a form to sign in.
                Err(Fault::Absent { .. }) => Ok(Err(ApiError::Denied)),
                content => Ok(Ok(read(content?, next)?)),
            }
        };
        let mut waits = 0..self.options.retries;
        loop {
            match self.retries.run(attempt).map_err(failed)? {
                Err(ApiError::Limited(wait)) if wait <= self.options.max_retry_pause && waits.next().is_some() => {
                    thread::sleep(wait.max(self.options.retry_pause));
                }
                result => return result,
            }
        }
    }

    /// Notes what the service said, and tells what it means.
    fn refusal(&self, response: Response<Body>) -> Result<ApiError, Fault> {
        let (head, body) = response.into_parts();
        let is_gzipped = head.headers.get("content-encoding").is_some_and(|encoding| encoding == "gzip");
        let paced = Paced::new(body.into_reader(), self.client.stall_timeout());
        let reader: Box<dyn Read> =
            if is_gzipped { Box::new(flate2::read::GzDecoder::new(paced)) } else { Box::new(paced) };
        let mut bytes = Vec::new();
        // The status stands even if the body breaks off.
        let _ = reader.take(MAX_REFUSAL).read_to_end(&mut bytes);
        let body = String::from_utf8_lossy(&bytes);
        self.set_refusal(Some((head.status.as_u16(), message_in(&body))));

        let cause = format!("the server answered {}", head.status);
        match head.status.as_u16() {
            401 => Ok(ApiError::Denied),
            403 | 429 => Ok(wait(&head, &body).map_or(ApiError::Denied, ApiError::Limited)),
            404 | 409 | 410 | 422 => Ok(ApiError::Absent),
            408 | 500 | 502..=504 | 520..=524 => {
                Err(Fault::Passing { cause, pause: retry::asked_pause(&head.headers) })
            }
            _ => Err(Fault::Refused(cause)),
        }
    }
}

/// GitHub's `message`, Bitbucket's `error.message`, or else plain text. A web page gives nothing.
fn message_in(body: &str) -> String {
    let Ok(answer) = serde_json::from_str::<Value>(body) else {
        return if body.trim_start().starts_with('<') { String::new() } else { body.trim().to_owned() };
    };
    let message = ["/message", "/error/message"].iter().find_map(|field| answer.pointer(field)?.as_str());
    message.unwrap_or_default().to_owned()
}

/// For how long the rate limit holds, if that is why the request was refused.
fn wait(head: &Parts, body: &str) -> Option<Duration> {
    let number = |name: &str| head.headers.get(name)?.to_str().ok()?.trim().parse::<u32>().ok().map(u64::from);
    let is_used_up = number("x-ratelimit-remaining") == Some(0);
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    // Some services count from now, and others from 1970.
    let reset = number("x-ratelimit-reset").map(|at| if at < 1 << 20 { at } else { (at + 1).saturating_sub(now) });
    let stated = retry::asked_pause(&head.headers).or(reset.filter(|_| is_used_up).map(Duration::from_secs));
    // GitHub's limit on bursts may show in the message alone.
    let is_named = body.contains("rate limit");
    stated.or((is_used_up || is_named || head.status == 429).then_some(USUAL_WAIT))
}

fn next_link(response: &Response<Body>) -> Option<String> {
    let values = response.headers().get_all("link").iter().filter_map(|value| value.to_str().ok());
    let mut links = values.flat_map(|value| value.split('<')).filter_map(|link| link.split_once('>'));
    links.find(|(_, about)| about.replace('"', "").contains("rel=next")).map(|(url, _)| url.to_owned())
}
