//! One file at any URL.

use std::io::{self, Read};

use jibyard_meta::RelativePath;
use url::Url;

use super::HttpStore;
use crate::{Credentials, Options, Store, StoreError};

/// Gives `read` the file at an `http(s)://` URL, which may have credentials and a query, as an archive's files are
/// fetched. The caller bounds how much it reads.
pub fn download<T>(url: &str, options: &Options, read: impl FnOnce(&mut dyn Read) -> T) -> Result<T, StoreError> {
    let invalid =
        |cause: String| StoreError::Io { action: "fetch", address: "the URL".into(), cause: io::Error::other(cause) };
    let mut url = Url::parse(url).map_err(|cause| invalid(cause.to_string()))?;
    let credentials = Credentials::take_from(&mut url);
    // The name only says what type of file to expect.
    let name = url.path().rsplit('/').next().and_then(|name| RelativePath::new(name).ok());
    let name = name.map_or_else(|| RelativePath::new("download"), Ok).map_err(|cause| invalid(cause.to_string()))?;
    let mut shown = url.clone();
    shown.set_query(None);
    let store = HttpStore { only_file: Some(url), ..HttpStore::new(&shown, credentials.as_ref(), options)? };
    Ok(read(&mut store.open(&name)?))
}
