//! bpkg's manifest format, as text and in its binary form, and the lists of packages that are written in it.
#![no_main]

use jibyard_fuzz::{accepted, assert_storable};
use jibyard_meta::{
    ReadOptions,
    manifest::{self, Manifest},
    native::bpkg::{self, List},
};

fn pairs(manifests: &[Manifest]) -> Vec<Vec<(&str, &str)>> {
    manifests.iter().map(|one| one.pairs.iter().map(|pair| (&*pair.name, &*pair.value)).collect()).collect()
}

fn assert_written_back(manifests: &[Manifest]) {
    let (mut text, mut binary) = (String::new(), String::new());
    for one in pairs(manifests) {
        text += if text.is_empty() { manifest::FIRST } else { manifest::NEXT };
        binary += manifest::BINARY_START;
        for (name, value) in one {
            manifest::write_value(&mut text, name, value);
            manifest::write_binary_value(&mut binary, name, value);
            let (value, comment) = manifest::split_comment(value);
            assert_eq!(manifest::split_comment(&manifest::join_comment(&value, comment)), (value, comment));
        }
    }
    assert_eq!(pairs(&manifest::parse(&text).unwrap()), pairs(manifests));
    assert_eq!(pairs(&manifest::parse_binary(&binary).unwrap()), pairs(manifests));
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for manifests in [manifest::parse(text), manifest::parse_binary(text)].into_iter().filter_map(accepted) {
        assert_written_back(&manifests);
    }
    // No name or value can add a pair.
    let (mut written, (name, value)) = (manifest::FIRST.to_owned(), text.split_once('=').unwrap_or(("name", text)));
    manifest::write_value(&mut written, name, value);
    assert_eq!(pairs(&manifest::parse(&written).unwrap()).iter().map(Vec::len).collect::<Vec<_>>(), [1]);

    if let Some(List::Packages(packages)) = accepted(bpkg::read_list(text.as_bytes(), "list", &ReadOptions::default()))
    {
        packages.iter().for_each(|package| assert_storable(&package.metadata));
    }
});
