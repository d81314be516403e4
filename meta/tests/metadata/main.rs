//! Reading and writing `META.info` files and records, through the public interface.
#![cfg(test)]

mod bpkg;
mod clauses;
mod fields;
mod records;
mod relations;
mod round_trip;
mod yaml;

use jibyard_meta::{MetaError, Metadata, ReadOptions, Warning};

fn try_read(text: impl AsRef<[u8]>) -> Result<(Metadata, Vec<Warning>), MetaError> {
    Metadata::from_meta_info(text.as_ref(), "META.info", &ReadOptions::default())
}

/// A package `foo 1.2.3` whose third line starts `rest`.
fn foo(rest: &str) -> String {
    format!("Name: foo\nVersion: 1.2.3\n{rest}\n")
}

#[track_caller]
fn read(text: impl AsRef<[u8]>) -> Metadata {
    let (metadata, warnings) = try_read(text).unwrap();
    assert_eq!(warnings, []);
    metadata
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, start: &str) {
    let message = try_read(text).unwrap_err().to_string();
    assert!(message.starts_with(start), "{message}");
}
