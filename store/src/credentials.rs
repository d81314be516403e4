//! What proves to a server who is asking.

use std::{fmt, str::FromStr};

use base64::{Engine, prelude::BASE64_STANDARD};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use url::Url;

/// Everything but the characters that RFC 3986 calls unreserved.
pub(crate) const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A secret for an HTTP server, written `Basic USER:PASSWORD` or `Bearer TOKEN`. `Debug` shows only its kind.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Credentials {
    /// A user name and a password.
    Basic { user: String, password: String },
    /// A token.
    Bearer(String),
}

/// Text that is not [`Credentials`].
#[derive(Debug, thiserror::Error)]
#[error("credentials are written `Bearer TOKEN` or `Basic USER:PASSWORD`")]
#[non_exhaustive]
pub struct CredentialsError;

impl Credentials {
    /// The text that `FromStr` reads, secret included.
    pub(crate) fn reveal(&self) -> String {
        match self {
            Self::Basic { user, password } => format!("Basic {user}:{password}"),
            Self::Bearer(token) => format!("Bearer {token}"),
        }
    }

    /// The value of an `Authorization` header.
    pub(crate) fn header(&self) -> String {
        match self {
            Self::Basic { user, password } => format!("Basic {}", BASE64_STANDARD.encode(format!("{user}:{password}"))),
            Self::Bearer(_) => self.reveal(),
        }
    }

    /// Removes `user:password@` from `url`.
    pub(crate) fn take_from(url: &mut Url) -> Option<Self> {
        if url.username().is_empty() && url.password().is_none() {
            return None;
        }
        let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let taken = Self::Basic { user: decode(url.username()), password: decode(url.password().unwrap_or_default()) };
        url.set_password(None).and(url.set_username("")).ok().map(|()| taken)
    }

    /// What goes before the `@` of a URL.
    pub(crate) fn user_info(&self) -> Option<String> {
        let Self::Basic { user, password } = self else { return None };
        Some(format!("{}:{}", utf8_percent_encode(user, RESERVED), utf8_percent_encode(password, RESERVED)))
    }
}

impl FromStr for Credentials {
    type Err = CredentialsError;

    fn from_str(text: &str) -> Result<Self, CredentialsError> {
        let (kind, secret) = text.trim().split_once(' ').ok_or(CredentialsError)?;
        let secret = secret.trim_start();
        match (kind.to_ascii_lowercase().as_str(), secret.split_once(':')) {
            ("basic", Some((user, password))) => Ok(Self::Basic { user: user.into(), password: password.into() }),
            ("bearer", _) if secret.bytes().all(|byte| byte.is_ascii_graphic()) => Ok(Self::Bearer(secret.into())),
            _ => Err(CredentialsError),
        }
    }
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Basic { .. } => "Basic(..)",
            Self::Bearer(_) => "Bearer(..)",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secrets_round_trip_and_stay_out_of_debug_output() {
        for (text, debug) in [("Basic team:a:b c", "Basic(..)"), ("Bearer abc==", "Bearer(..)")] {
            let credentials: Credentials = text.parse().unwrap();
            assert_eq!((credentials.reveal().as_str(), format!("{credentials:?}").as_str()), (text, debug));
        }
        for text in ["", "abc", "Bearer ", "Bearer a\r\nHost: b", "Basic team", "Digest a"] {
            assert!(text.parse::<Credentials>().is_err(), "{text:?}");
        }
    }
}
