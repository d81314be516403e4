//! The policy and the probes.
#![cfg(test)]

mod policy;
mod probes;

use jibyard_installer::{Layer, Machine, MachineError, MachineOptions};
use jibyard_meta::{Metadata, ReadOptions};

fn metadata(yaml: &str) -> Metadata {
    Metadata::from_meta_info(yaml.as_bytes(), "META.info", &ReadOptions::default()).unwrap().0
}

/// A machine whose layers, the lowest first, are in files called `0.yaml`, `1.yaml` and so on.
fn machine(layers: &[&str]) -> Result<Machine, MachineError> {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), MachineOptions::default());
    for (number, text) in layers.iter().enumerate() {
        let path = folder.path().join(format!("{number}.yaml"));
        std::fs::write(&path, text).unwrap();
        options.layers.push(Layer::Settings(path));
    }
    options.platform = Some("here".into());
    Machine::open(&options)
}

#[track_caller]
fn assert_says(error: impl ToString, parts: &[&str]) {
    let text = error.to_string();
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}
