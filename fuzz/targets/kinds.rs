//! A kinds file. No command is run.
#![no_main]

use std::fs;

use jibyard_fuzz::accepted;
use jibyard_project::kinds::{Kind, Kinds};

fn definitions(kinds: &Kinds) -> Vec<String> {
    kinds.all().iter().map(Kind::to_string).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = tempfile::tempdir().unwrap();
    let (file, package) = (scratch.path().join("kinds"), scratch.path().join("package"));
    let load = |bytes: &[u8]| {
        fs::write(&file, bytes).unwrap();
        Kinds::load(std::slice::from_ref(&file), [("X".into(), "it's $x".into())].into())
    };
    let Some(kinds) = accepted(load(bytes)) else { return };
    assert_eq!(definitions(&load(definitions(&kinds).join("\n").as_bytes()).unwrap()), definitions(&kinds));

    let first = &kinds.all()[0];
    assert!(kinds.named(first.name()).is_some());
    fs::create_dir(&package).unwrap();
    accepted(first.scaffold(&package));
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 2, "a file was made outside the package");
    for name in first.actions().keys().take(3) {
        accepted(kinds.action(&package, None, name));
    }
});
