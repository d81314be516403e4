//! Files of another ecosystem, each as a line with its path and then its text, with a line `---` between them.
#![no_main]

use std::{borrow::Cow, collections::BTreeMap};

use jibyard_fuzz::{accepted, assert_storable};
use jibyard_meta::{
    Digest, ReadOptions, RelativePath, manifest,
    native::{self, Files, bpkg},
};

const RELEASES: [&str; 4] = ["a-1.tar.gz", "a-1.tgz", "a-1.crate", "a-1-py3-none-any.whl"];

struct Memory<'a>(BTreeMap<&'a str, &'a str>);

impl Files for Memory<'_> {
    fn paths(&self) -> Vec<String> {
        self.0.keys().map(|path| path.to_string()).collect()
    }

    fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, String> {
        Ok(self.0.get(path).map(|text| text.as_bytes().into()))
    }

    fn origin(&self, path: &str) -> String {
        path.to_owned()
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let files = text.split("\n---\n").filter_map(|file| file.split_once('\n'));
    let files = Memory(files.filter(|(path, _)| path.parse::<RelativePath>().is_ok()).collect());
    let (options, hashes) = (ReadOptions::default(), (&Digest::of(b""), &[0; 64][..], &[0; 20][..]));
    let source = accepted(native::read_source(&files, None, &options)).flatten().map(|source| source.metadata);
    if let Ok(bump) = native::bump(&files, None, &native::Raise::Minor) {
        assert!(bump.new != bump.old && !bump.files.is_empty());
    }
    let releases = RELEASES.iter().filter_map(|name| accepted(native::read_release(&files, name, hashes, &options))?);
    for metadata in releases.map(|release| release.metadata).chain(source) {
        assert_storable(&metadata);
        let mut listed = manifest::FIRST.to_owned();
        bpkg::write_package(&mut listed, &metadata, &[]);
        assert_eq!(manifest::parse(&listed).unwrap().len(), 1);
    }
});
