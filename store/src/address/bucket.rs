//! The parts of `s3://bucket/path`.

use std::fmt;

use jibyard_meta::RelativePath;

use crate::AddressError;

/// As with the `aws` command, the path is taken as written: `%` escapes nothing.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) bucket: String,
    /// What every key starts with: nothing, or a path and a slash.
    pub(crate) prefix: String,
}

impl Location {
    /// Reads what follows `s3:`.
    pub(crate) fn parse(text: &str) -> Result<Self, AddressError> {
        let invalid = |cause: &str| Err(AddressError::Url(cause.into()));
        let text = text.strip_prefix("//").unwrap_or(text).trim_end().trim_end_matches('/');
        let (bucket, path) = text.split_once('/').unwrap_or((text, ""));
        if text.contains('@') && bucket.contains([':', '@']) {
            return invalid("it cannot hold credentials\nhint: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
        }
        if !bucket.starts_with(|c: char| c.is_ascii_alphanumeric())
            || bucket.len() > 255
            || !bucket.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c))
        {
            return invalid(
                "`s3://` must be followed by a bucket's name\nhint: a host and port go in AWS_ENDPOINT_URL",
            );
        }
        let prefix = match RelativePath::new(path) {
            _ if path.is_empty() => String::new(),
            Ok(path) => format!("{path}/"),
            Err(cause) => return invalid(&cause.to_string()),
        };
        Ok(Self { bucket: bucket.into(), prefix })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(format!("s3://{}/{}", self.bucket, self.prefix).trim_end_matches('/'))
    }
}
