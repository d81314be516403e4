//! The variables that say where a bucket is and who is asking. No service's metadata address is tried unless a
//! variable asks for it.

pub(super) mod amazon;
pub(super) mod azure;
mod container;
pub(super) mod google;

use object_store::RetryConfig;
use url::Url;

use crate::{http::fault::Fault, options::Variables};

/// One way to give credentials: its variables, each with the key that `object_store` has for it.
type Source<Key> = &'static [(&'static str, Key)];

/// The retries of `object_store` would not heed the lease, and their pauses would need an async runtime.
fn no_retries() -> RetryConfig {
    RetryConfig { max_retries: 0, ..RetryConfig::default() }
}

/// The first of `sources` that has a variable set. It must then have them all.
fn first_source<Key>(variables: &Variables, sources: &[Source<Key>], what: &str) -> Result<Option<Source<Key>>, Fault> {
    let is_set = |(name, _): &(&'static str, Key)| variables.get(name).is_some();
    let Some(&source) = sources.iter().find(|source| source.iter().any(is_set)) else { return Ok(None) };
    match source.iter().find(|variable| !is_set(variable)) {
        Some((name, _)) => Err(Fault::setting(what, format_args!("{name} is not set"))),
        None => Ok(Some(source)),
    }
}

/// The value of `name`, checked since `object_store` panics on text that a header or URL cannot hold.
fn plain_text<'a>(variables: &'a Variables, name: &'static str) -> Result<Option<&'a str>, Fault> {
    match variables.get(name) {
        Some(text) if !name.ends_with("_FILE") && !text.chars().all(|c| c.is_ascii_graphic()) => {
            Err(Fault::setting(name, "it holds a space, a line break or a character that is not ASCII"))
        }
        other => Ok(other),
    }
}

fn endpoint(name: &str, text: &str) -> Result<Url, Fault> {
    let is_plain = |url: &Url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().or(url.query()).or(url.fragment()).is_none()
            && url.as_str().parse::<ureq::http::Uri>().is_ok()
    };
    let url = Url::parse(text).ok().filter(is_plain);
    url.ok_or_else(|| Fault::setting(name, "it must look like https://HOST or http://HOST:PORT"))
}
