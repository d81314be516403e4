//! The stores, tested through their public interface. Options are built from explicit variables, never from the
//! environment, so that this machine's proxies and credentials play no part.
#![cfg(test)]

mod credentials;
mod directory;
mod hosts;
mod outages;
mod routes;
#[path = "../../../tests/cli/support/server.rs"]
mod server;

use std::{fs, io::Write, sync::Arc, time::Duration};

use jibyard_store::{Options, Store};
use tempfile::TempDir;

fn path(text: &str) -> jibyard_meta::RelativePath {
    text.parse().unwrap()
}

/// A folder whose file `a.json` holds `{}`.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.json"), "{}").unwrap();
    folder
}

/// The store at `url`, with short pauses between tries.
fn remote(url: &str, variables: &[(&str, &str)]) -> Arc<dyn Store> {
    let mut options = Options::from_variables(variables.iter().copied());
    options.retry_pause = Duration::from_millis(1);
    options.max_retry_pause = Duration::from_millis(5);
    jibyard_store::open(&url.parse().unwrap(), &options).unwrap()
}

#[track_caller]
fn assert_reads(store: &dyn Store) {
    assert_eq!(store.get(&path("a.json"), 100).unwrap(), b"{}");
}

/// Asserts that getting `a.json` fails with `cause`, and without showing the secret that all tests use.
#[track_caller]
fn assert_fails(store: &dyn Store, cause: &str) {
    let error = store.get(&path("a.json"), 1 << 20).unwrap_err();
    assert!(error.to_string().contains(cause) && !format!("{error} {error:?}").contains("hunter"), "{error}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
