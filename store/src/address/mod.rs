//! Where an archive is.

mod bucket;

use std::{fmt, path::PathBuf, str::FromStr};

use url::Url;

pub(crate) use self::bucket::{Location, Service};
use crate::{Credentials, real_path};

/// A directory, an `http(s)://` URL or a path in a bucket (`s3://`, `gs://`, `az://`). `Display` and
/// `Debug` leave credentials out.
#[derive(Clone, PartialEq, Eq)]
pub struct Address(pub(crate) Place);

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Place {
    Directory(PathBuf),
    /// `url` has no credentials, query or fragment, and no final slash unless that is its whole path.
    Http {
        url: Url,
        credentials: Option<Credentials>,
    },
    Bucket(Location),
}

/// Text that is not an archive's address. The text may hold a password, so no message repeats it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AddressError {
    /// There is no text.
    #[error("the archive's address is empty")]
    Empty,
    /// No store speaks this protocol.
    #[error(
        "`{0}://` addresses are not supported\nhint: an archive is a directory, or an http://, https://, s3://, gs:// or \
         az:// URL"
    )]
    Scheme(String),
    /// The URL is malformed, or has a part that an archive's cannot have.
    #[error("the archive's URL is not valid: {0}")]
    Url(String),
}

impl Address {
    /// The archive in the folder `path`.
    pub fn directory(path: impl Into<PathBuf>) -> Self {
        Self(Place::Directory(path.into()))
    }

    /// Whether the archive is a folder on this machine.
    pub fn is_local(&self) -> bool {
        matches!(self.0, Place::Directory(_))
    }

    /// Text for a private settings file: it keeps the credentials, and means the same from any working directory.
    pub fn with_credentials(&self) -> String {
        match &self.0 {
            Place::Directory(path) => real_path(path).as_ref().unwrap_or(path).display().to_string(),
            Place::Bucket(_) => self.to_string(),
            Place::Http { credentials, .. } => match credentials.as_ref().and_then(Credentials::user_info) {
                Some(user_info) => self.to_string().replacen("://", &format!("://{user_info}@"), 1),
                None => self.to_string(),
            },
        }
    }
}

impl FromStr for Address {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, AddressError> {
        if text.is_empty() {
            return Err(AddressError::Empty);
        }
        let is_scheme = |word: &str| {
            word.starts_with(|c: char| c.is_ascii_alphabetic())
                && word.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
        };
        let Some((scheme, rest)) = text.trim_start().split_once(':').filter(|(scheme, _)| is_scheme(scheme)) else {
            return Ok(Self::directory(text));
        };
        let scheme = scheme.to_ascii_lowercase();
        let lacks_slashes = || AddressError::Url(format!("`{scheme}:` must be followed by `//`"));
        if let Some(service) = Service::of_scheme(&scheme) {
            return match rest.strip_prefix("//") {
                Some(rest) => Location::parse(service, rest).map(Place::Bucket).map(Self),
                // The name of a folder may hold a colon.
                None if !rest.starts_with('/') => Ok(Self::directory(text)),
                None => Err(lacks_slashes()),
            };
        }
        match (scheme.as_str(), rest.starts_with("//")) {
            ("http" | "https", true) => parse_url(text).map(web_address),
            ("http" | "https", false) => Err(lacks_slashes()),
            ("file", _) if rest.starts_with('/') => {
                parse_url(text)?.to_file_path().map(Self::directory).map_err(|()| {
                    AddressError::Url(
                        "it names another host\nhint: a local path takes three slashes: file:///srv".into(),
                    )
                })
            }
            (_, true) => Err(AddressError::Scheme(scheme)),
            (_, false) => Ok(Self::directory(text)),
        }
    }
}

fn parse_url(text: &str) -> Result<Url, AddressError> {
    let hint = if text.contains('@') { "\nhint: in a password, write / as %2F, ? as %3F and # as %23" } else { "" };
    let url = Url::parse(text).map_err(|cause| AddressError::Url(format!("{cause}{hint}")))?;
    if url.query().is_some() || url.fragment().is_some() {
        return Err(AddressError::Url(format!("it must name a folder, with no `?` or `#` part{hint}")));
    }
    Ok(url)
}

fn web_address(mut url: Url) -> Address {
    let credentials = Credentials::take_from(&mut url);
    url.set_path(&url.path().trim_end_matches('/').replace("%2B", "+").replace("%2b", "+"));
    Address(Place::Http { url, credentials })
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Place::Directory(path) => path.display().fmt(f),
            Place::Bucket(location) => location.fmt(f),
            Place::Http { url, .. } => f.pad(url.as_str().trim_end_matches('/')),
        }
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Address").field(&self.to_string()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Address {
        text.parse().unwrap()
    }

    #[test]
    fn spellings_of_one_url_are_equal() {
        for text in ["http://example.org/a/c++", "HTTP://Example.org:80/a/c%2B%2b//", " http://example.org/a/./c++/"] {
            assert_eq!(parse(text).to_string(), "http://example.org/a/c++");
        }
        assert_eq!(parse("S3://bucket/c++/a b/").to_string(), "s3://bucket/c++/a b");
        assert_eq!(parse("GS://bucket/a/").to_string(), "gs://bucket/a");
        assert_eq!(parse("az://$web/a/").to_string(), "az://$web/a");
        assert_eq!(parse("s3://bucket/"), parse("s3://bucket"));
        assert_eq!(parse("https://example.org/"), parse("https://example.org"));
        assert_eq!(parse("https://example.org/").to_string(), "https://example.org");
    }

    #[test]
    fn paths_and_file_urls_are_local() {
        assert_eq!(parse("file:///srv/my%20archive"), Address::directory("/srv/my archive"));
        for text in ["public", "a:b", "./http://x", "/srv/a#b"] {
            assert_eq!(parse(text), Address::directory(text));
        }
        assert!(parse("public").is_local() && !parse("http://example.org").is_local());
        assert!(parse("public").with_credentials().starts_with('/'));
    }

    #[test]
    fn passwords_are_stored_but_never_shown() {
        let address = parse("https://team:hunter%2F2@example.org/a/");
        assert_eq!(format!("{address} {address:?}"), r#"https://example.org/a Address("https://example.org/a")"#);
        assert_eq!(address.with_credentials(), "https://team:hunter%2F2@example.org/a");
    }

    #[test]
    fn bad_addresses_are_explained_without_their_password() {
        for (text, cause) in [
            ("", "empty"),
            ("ftp://u:hunter@example.org", "`ftp://` addresses are not supported"),
            ("https:/example.org", "followed by `//`"),
            ("https://u:hunter/2@example.org", "%2F"),
            ("https://u:hunter@example.org/?a", "no `?`"),
            ("s3://key:hunter@bucket/a", "AWS_ACCESS_KEY_ID"),
            ("az://key:hunter@container/a", "AZURE_STORAGE_KEY"),
            ("s3://", "bucket"),
            ("s3:/bucket", "followed by `//`"),
            ("s3://bucket/a/../b", "`..`"),
            ("file://srv/archive", "three slashes"),
        ] {
            let message = text.parse::<Address>().unwrap_err().to_string();
            assert!(message.contains(cause) && !message.contains("hunter"), "{message}");
        }
    }
}
