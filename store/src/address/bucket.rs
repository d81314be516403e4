//! The parts of `s3://bucket/path`, and of its like for other services.

use std::fmt;

use jibyard_meta::RelativePath;

use crate::AddressError;

/// The protocol that a bucket speaks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Service {
    S3,
    Google,
    Azure,
}

impl Service {
    pub(crate) fn of_scheme(scheme: &str) -> Option<Self> {
        [Self::S3, Self::Google, Self::Azure].into_iter().find(|service| service.scheme() == scheme)
    }

    fn scheme(self) -> &'static str {
        match self {
            Self::S3 => "s3",
            Self::Google => "gs",
            Self::Azure => "az",
        }
    }

    pub(crate) fn endpoint_variable(self) -> &'static str {
        match self {
            Self::S3 => "AWS_ENDPOINT_URL",
            Self::Google => "STORAGE_EMULATOR_HOST",
            Self::Azure => "AZURE_STORAGE_ENDPOINT",
        }
    }

    /// The usual way to give credentials.
    pub(crate) fn credential_variables(self) -> &'static str {
        match self {
            Self::S3 => "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
            Self::Google => "GOOGLE_APPLICATION_CREDENTIALS or GOOGLE_OAUTH_ACCESS_TOKEN",
            Self::Azure => "AZURE_STORAGE_KEY or AZURE_STORAGE_SAS_TOKEN",
        }
    }
}

/// As with the `aws` command, the path is taken as written: `%` escapes nothing.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) service: Service,
    pub(crate) bucket: String,
    /// What every key starts with: nothing, or a path and a slash.
    pub(crate) prefix: String,
}

impl Location {
    /// Reads what follows `SCHEME://`.
    pub(crate) fn parse(service: Service, text: &str) -> Result<Self, AddressError> {
        let invalid = |cause: &str| Err(AddressError::Url(cause.into()));
        let text = text.trim_end().trim_end_matches('/');
        let (bucket, path) = text.split_once('/').unwrap_or((text, ""));
        if text.contains('@') && bucket.contains([':', '@']) {
            return invalid(&format!("it cannot hold credentials\nhint: set {}", service.credential_variables()));
        }
        // Azure serves this container as a web site.
        let is_site = service == Service::Azure && bucket == "$web";
        if !is_site && !is_bucket_name(bucket) {
            return invalid(&format!(
                "`{}://` must be followed by a bucket's name\nhint: a host and port go in {}",
                service.scheme(),
                service.endpoint_variable()
            ));
        }
        let prefix = match RelativePath::new(path) {
            _ if path.is_empty() => String::new(),
            Ok(path) => format!("{path}/"),
            Err(cause) => return invalid(&cause.to_string()),
        };
        Ok(Self { service, bucket: bucket.into(), prefix })
    }
}

fn is_bucket_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.len() <= 255
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c))
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(format!("{}://{}/{}", self.service.scheme(), self.bucket, self.prefix).trim_end_matches('/'))
    }
}
