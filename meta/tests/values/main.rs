//! Names, versions, constraints, relations, text decoding and manifests, through the public interface.
#![cfg(test)]

mod binary_manifest;
mod constraint;
mod manifest;
mod name;
mod relation;
#[path = "../../src/testing.rs"]
mod testing;
mod text;
mod version;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use testing::{read, refuses, seeded};

fn hash(value: &impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}
