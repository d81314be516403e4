//! The settings `complements` and `prerequisites`: other archives that this one's packages count on.

use std::{fmt, path::PathBuf, str::FromStr};

use jibyard_signer::Fingerprint;
use serde_json::Value;
use url::Url;

use super::values::list;
use crate::as_text::stored_as_text;

const MAX_COMPANIONS: usize = 32;

/// Another archive, written `ADDRESS FINGERPRINT`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Companion {
    /// An `http(s)://` address, or a path from the archive that names it, starting with `../` or `./`.
    pub location: String,
    /// What it must be.
    pub fingerprint: Fingerprint,
}

impl Companion {
    /// Its address, given that of the archive that names it.
    pub fn address_from(&self, base: &str) -> String {
        if !self.location.starts_with('.') {
            return self.location.clone();
        }
        if let Ok(url) =
            Url::parse(&format!("{}/", base.trim_end_matches('/'))).and_then(|base| base.join(&self.location))
        {
            return url.into();
        }
        // The folder of an archive that is being founded may not exist, so `..` cannot be left to the system.
        let mut folder = PathBuf::from(base);
        for part in self.location.split('/').filter(|part| *part != ".") {
            match part {
                ".." if folder.file_name().is_some() => _ = folder.pop(),
                part => folder.push(part),
            }
        }
        folder.to_string_lossy().into_owned()
    }
}

impl FromStr for Companion {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let words: Vec<_> = text.split_whitespace().collect();
        let [location, fingerprint] = words[..] else {
            return Err("each item is an address, a space, and that archive's fingerprint".into());
        };
        let is_public = |url: Url| {
            matches!(url.scheme(), "http" | "https") && url.username().is_empty() && url.password().is_none()
        };
        let is_relative = location.starts_with("../") || location.starts_with("./");
        if location.contains(char::is_control) || !(is_relative || Url::parse(location).is_ok_and(is_public)) {
            return Err("an address starts with http://, https:// or ../, and holds no credentials".into());
        }
        Ok(Self { location: location.into(), fingerprint: fingerprint.parse().map_err(|cause| format!("{cause}"))? })
    }
}

impl fmt::Display for Companion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.location, self.fingerprint)
    }
}

stored_as_text!(Companion);

pub(super) fn companions(value: &Value) -> Result<Vec<Companion>, String> {
    let items = list(value)?;
    if items.len() > MAX_COMPANIONS {
        return Err(format!("there can be at most {MAX_COMPANIONS}"));
    }
    items.iter().map(|item| item.parse()).collect()
}
