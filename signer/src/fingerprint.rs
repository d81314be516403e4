//! The name by which a client knows an archive.

use std::{fmt, str::FromStr};

use jibyard_meta::Digest;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// `sha256:HASH[@N]`: the hash of an archive's first root, and the lowest root version to accept.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint {
    digest: Digest,
    min_root_version: u64,
}

/// Text that is not an archive's fingerprint.
#[derive(Debug, thiserror::Error)]
#[error(
    "`{text}` is not an archive's fingerprint: {cause}\nhint: `jib publish` prints it, as `sha256:` and 64 hex digits"
)]
pub struct FingerprintError {
    text: String,
    cause: &'static str,
}

impl Fingerprint {
    /// The fingerprint of the archive whose `1.root.json` has this hash.
    pub fn new(digest: Digest) -> Self {
        Self { digest, min_root_version: 1 }
    }

    /// The same archive, at root `version` or later.
    #[must_use]
    pub fn at(&self, version: u64) -> Self {
        Self { digest: self.digest, min_root_version: version.max(1) }
    }

    /// The hash of `1.root.json`.
    pub fn digest(&self) -> Digest {
        self.digest
    }

    /// The `N` of `@N`; 1 without it.
    pub fn min_root_version(&self) -> u64 {
        self.min_root_version
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "sha256:{}", self.digest)?;
        if self.min_root_version > 1 { write!(f, "@{}", self.min_root_version) } else { Ok(()) }
    }
}

impl FromStr for Fingerprint {
    type Err = FingerprintError;

    fn from_str(text: &str) -> Result<Self, FingerprintError> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let fault = |cause| FingerprintError { text: text.chars().take(100).collect(), cause };
        let lower = text.to_ascii_lowercase();
        let rest = lower.strip_prefix("sha256:").ok_or_else(|| fault("it does not start with `sha256:`"))?;
        let (hash, version) = rest.split_once('@').unwrap_or((rest, "1"));
        let digest = hash.parse().map_err(|_| {
            // OpenSSH writes a key's hash as 43 characters of Base64.
            let of_a_key = hash.len() == 43 && !hash.bytes().all(|byte| byte.is_ascii_hexdigit());
            fault(if of_a_key { "it is the fingerprint of a key" } else { "the hash is not 64 hex digits" })
        })?;
        match version.parse() {
            Ok(version @ 1..) => Ok(Self::new(digest).at(version)),
            _ => Err(fault("`@` must be followed by a root version, from 1 up")),
        }
    }
}

impl Serialize for Fingerprint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Fingerprint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_people_paste() {
        let plain = Fingerprint::new(Digest::of(b"root"));
        for fingerprint in [plain.at(7), plain.clone()] {
            let pasted = format!(" {}\r\n", fingerprint.to_string().to_uppercase());
            assert_eq!(pasted.parse::<Fingerprint>().unwrap(), fingerprint);
        }
        assert_eq!(plain.at(7).to_string(), format!("sha256:{}@7", Digest::of(b"root")));
        assert_eq!(format!("{plain}@1").parse::<Fingerprint>().unwrap(), plain);
    }

    #[test]
    fn a_refusal_names_its_cause() {
        let hash = Digest::of(b"root");
        for (text, cause) in [
            (hash.to_string(), "does not start with"),
            ("sha256:abc".into(), "not 64 hex digits"),
            (format!("SHA256:{}", "z".repeat(43)), "of a key"),
            (format!("sha256:{hash}@0"), "root version"),
            (format!("sha256:{hash}@"), "root version"),
        ] {
            assert!(text.parse::<Fingerprint>().unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
