//! One GET request: its route, credentials, redirects and status.

use std::{
    io::{self, Read},
    time::{Duration, Instant},
};

use ureq::{
    Body,
    http::{Method, Response, StatusCode, header},
};
use url::{Origin, Url};

use super::{
    connect::Agents,
    fault::{Fault, proxy_wants_credentials},
    log,
    pace::Paced,
    proxy::Proxy,
    retry,
};
use crate::{Credentials, Options};

const MAX_REDIRECTS: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Caching {
    Allowed,
    Revalidate,
}

pub(super) struct Client {
    /// The only origin that is shown the credentials.
    home: Origin,
    credentials: Option<Credentials>,
    agents: Agents,
    options: Options,
}

impl Client {
    pub(super) fn new(home: Origin, credentials: Option<Credentials>, options: Options) -> Self {
        Self { home, credentials, agents: Agents::new(&options), options }
    }

    pub(super) fn stall_timeout(&self) -> Duration {
        self.options.stall_timeout
    }

    /// The response with status 200 to which `url` leads.
    pub(super) fn get(&self, url: Url, encoding: &str, caching: Caching) -> Result<Response<Body>, Fault> {
        self.answer(url, encoding, caching, &[])
    }

    /// Like [`Self::get`], but a status among `explained` is no fault either.
    pub(super) fn answer(
        &self,
        mut url: Url,
        encoding: &str,
        caching: Caching,
        explained: &[u16],
    ) -> Result<Response<Body>, Fault> {
        let mut credentials = self.credentials.as_ref();
        for _ in 0..=MAX_REDIRECTS {
            credentials = credentials.filter(|_| url.origin() == self.home);
            let proxy = Proxy::for_url(&url, &self.options.variables)?;
            let placed = |fault| self.place(fault, &url, proxy.as_ref());
            let response = self.send(&url, proxy.as_ref(), credentials, encoding, caching).map_err(placed)?;
            let next = match response.status().as_u16() {
                200 | 203 => return Ok(response),
                status if explained.contains(&status) => return Ok(response),
                301..=303 | 307 | 308 => redirect(&url, &response),
                _ => Err(self.refusal(&url, &response, credentials.is_some())),
            };
            discard(response);
            url = next.map_err(placed)?;
        }
        Err(Fault::Refused(format!("it was redirected more than {MAX_REDIRECTS} times")))
    }

    fn send(
        &self,
        url: &Url,
        proxy: Option<&Proxy>,
        credentials: Option<&Credentials>,
        encoding: &str,
        caching: Caching,
    ) -> Result<Response<Body>, Fault> {
        let mut url = url.clone();
        // S3 reads a bare `+` as a space. A query may be a signature of the path as it is spelled.
        if url.query().is_none() {
            url.set_path(&url.path().replace('+', "%2B"));
        }
        let (agent, request) = self.agents.request(&url, proxy)?;
        let mut request = request.header(header::ACCEPT_ENCODING, encoding);
        if let Some(credentials) = credentials {
            request = request.header(header::AUTHORIZATION, credentials.header());
        }
        if caching == Caching::Revalidate {
            request = request.header(header::CACHE_CONTROL, "no-cache").header(header::PRAGMA, "no-cache");
        }
        let started = Instant::now();
        let response = agent.run(request.body(()).map_err(ureq::Error::from)?);
        // Where another server is sent to, the path itself may be the secret.
        let shown = if url.origin() == self.home { log::Shown::Path } else { log::Shown::Origin };
        log::request(&Method::GET, &url, shown, &response, started);
        Ok(response?)
    }

    /// Says who failed, if that may not be the archive's own server. Paths and queries can be secret.
    fn place(&self, mut fault: Fault, url: &Url, proxy: Option<&Proxy>) -> Fault {
        if url.origin() != self.home {
            fault = fault.noting(&format!("after a redirect to {}", url.origin().ascii_serialization()));
        }
        match proxy {
            Some(proxy) => fault.noting(&format!("through {proxy}")),
            None => fault,
        }
    }

    fn refusal(&self, url: &Url, response: &Response<Body>, sent_credentials: bool) -> Fault {
        let status = response.status();
        let cause = format!("the server answered {}", describe(status));
        match status.as_u16() {
            404 | 410 => Fault::Absent { hint: None },
            // A bucket that may not be listed does not admit that a file is missing.
            403 => {
                let or = if sent_credentials { "the credentials give no access" } else { "it needs credentials" };
                Fault::Absent { hint: Some(format!("{cause}: either the file is missing, or {or}")) }
            }
            401 if sent_credentials => Fault::Unauthorized {
                problem: "does not accept the credentials",
                hint: "check the password or token; it may have expired".into(),
            },
            401 if url.origin() != self.home => Fault::Unauthorized {
                problem: "redirects to another server, which wants credentials",
                hint: format!(
                    "credentials never follow a redirect; if you trust {}, use the archive's address there",
                    url.origin().ascii_serialization()
                ),
            },
            401 => Fault::Unauthorized {
                problem: "needs credentials",
                hint: format!(
                    "put USER:PASSWORD@ before the host, or set JIB_AUTH='{} Bearer TOKEN'",
                    self.home.ascii_serialization()
                ),
            },
            407 => proxy_wants_credentials(),
            408 | 429 | 500 | 502..=504 | 520..=524 => {
                Fault::Passing { cause, pause: retry::asked_pause(response.headers()) }
            }
            _ => Fault::Refused(cause),
        }
    }
}

fn describe(status: StatusCode) -> String {
    status.canonical_reason().map_or_else(|| status.as_str().into(), |_| status.to_string())
}

fn redirect(from: &Url, response: &Response<Body>) -> Result<Url, Fault> {
    let location = response.headers().get(header::LOCATION).map(|value| String::from_utf8_lossy(value.as_bytes()));
    let to = location.and_then(|location| from.join(&location).ok());
    let mut to = to.ok_or_else(|| Fault::Refused("the server redirected without a valid Location".into()))?;
    match (from.scheme(), to.scheme()) {
        (_, "https") | ("http", "http") => {}
        (_, "http") => {
            return Err(Fault::advised(
                "the server redirected from HTTPS to plain HTTP",
                "to accept that, use an http:// address",
            ));
        }
        (_, scheme) => return Err(Fault::Refused(format!("the server redirected to a `{scheme}:` address"))),
    }
    Credentials::take_from(&mut to);
    to.set_fragment(None);
    Ok(to)
}

/// Reads an unwanted body if it is short and prompt, since only then can the connection be used again.
fn discard(response: Response<Body>) {
    let body = Paced::new(response.into_body().into_reader(), Duration::from_millis(250));
    let _ = io::copy(&mut body.take(32 << 10), &mut io::sink());
}
