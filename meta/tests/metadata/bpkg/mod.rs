//! bpkg manifests. Whatever a test reads is also written to a list and read back.

mod depends;
mod files;
mod lists;
mod values;

use std::borrow::Cow;

use jibyard_meta::{
    MetaError, Metadata, ReadOptions,
    native::{
        Files, Sourced,
        bpkg::{List, Listed, read_list, write_package},
        read_source,
    },
};
use serde_json::Value;

struct Folder<'a>(Vec<(&'a str, &'a str)>);

impl Files for Folder<'_> {
    fn paths(&self) -> Vec<String> {
        self.0.iter().map(|(path, _)| (*path).to_owned()).collect()
    }

    fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, String> {
        Ok(self.0.iter().find(|(own, _)| *own == path).map(|(_, text)| text.as_bytes().into()))
    }

    fn origin(&self, path: &str) -> String {
        path.to_owned()
    }
}

/// The package `kiln 2.4.1`, whose sixth line starts `rest`.
fn kiln(rest: &str) -> String {
    format!(": 1\nname: kiln\nversion: 2.4.1\nsummary: Fires pots\nlicense: MIT\n{rest}\n")
}

fn try_folder(manifest: &str, files: &[(&str, &str)], options: &ReadOptions) -> Result<Option<Sourced>, MetaError> {
    read_source(&Folder([&[("manifest", manifest)], files].concat()), None, options)
}

#[track_caller]
fn folder(manifest: &str, files: &[(&str, &str)]) -> Sourced {
    let sourced = try_folder(manifest, files, &ReadOptions::default()).unwrap_or_else(|it| panic!("{it}")).unwrap();
    let texts: Vec<_> = sourced.texts.iter().map(|(file, text)| (file.split('.').next().unwrap(), &**text)).collect();
    let written = survives(&sourced.metadata, &texts);
    assert!(!written.contains("jib-exact"), "bpkg's notation does not say it all:\n{written}");
    sourced
}

#[track_caller]
fn fields(manifest: &str) -> Value {
    folder(manifest, &[]).metadata.to_fields().into()
}

#[track_caller]
fn refuses(manifest: &str, files: &[(&str, &str)], start: &str) {
    let message = try_folder(manifest, files, &ReadOptions::default()).err().expect(manifest).to_string();
    assert!(message.strip_prefix("manifest:").unwrap_or(&message).starts_with(start), "{manifest}\ngave: {message}");
}

#[track_caller]
fn packages(list: &str) -> Vec<Listed> {
    match read_list(list.as_bytes(), "list", &ReadOptions::default()) {
        Ok(List::Packages(packages)) => packages,
        other => panic!("{list}\ngave: {other:?}"),
    }
}

/// Asserts that the package reads back from a list, and gives its values there.
#[track_caller]
fn survives(metadata: &Metadata, texts: &[(&str, &str)]) -> String {
    let mut written = String::new();
    write_package(&mut written, metadata, texts);
    let read = packages(&format!(": 1\nsha256sum: 0\n:\n{written}location: a.jib\n"));
    assert_eq!(read.len(), 1);
    assert_eq!(read[0].metadata.to_fields(), metadata.to_fields(), "{written}");
    for (name, text) in texts {
        assert!(read[0].texts.contains(&((*name).to_owned(), (*text).to_owned())), "{written}");
    }
    written
}
