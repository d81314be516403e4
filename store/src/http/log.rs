//! The line that each request leaves in the log.

use std::time::Instant;

use ureq::{
    Body,
    http::{Method, Response},
};
use url::Url;

/// How much of a URL is safe to show. Its credentials and query never are.
#[derive(Clone, Copy)]
pub(crate) enum Shown {
    Origin,
    Path,
}

pub(crate) fn request(
    method: &Method,
    url: &Url,
    shown: Shown,
    response: &Result<Response<Body>, ureq::Error>,
    started: Instant,
) {
    let path = match shown {
        Shown::Origin => "/...",
        Shown::Path => url.path(),
    };
    tracing::debug!(
        "{method} {}{path}: {} in {} ms",
        url.origin().ascii_serialization(),
        response.as_ref().map_or_else(|_| "no answer".to_owned(), |response| response.status().as_str().to_owned()),
        started.elapsed().as_millis()
    );
}
