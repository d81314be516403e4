//! Names, versions, constraints, relations, text decoding and manifests, through the public interface.
#![cfg(test)]

mod binary_manifest;
mod builds;
mod constraint;
mod manifest;
mod name;
mod relation;
mod text;
mod version;

use std::{
    fmt::{Debug, Display},
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash},
    str::FromStr,
};

use proptest::test_runner::{Config, RngSeed};

#[track_caller]
fn read<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

/// Asserts that each text is refused with a message that holds its cause.
#[track_caller]
fn refuses<T: FromStr<Err: Display> + Debug>(cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        let message = text.parse::<T>().expect_err(text).to_string();
        assert!(message.contains(cause), "{text:?} gave: {message}");
    }
}

fn hash(value: &impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}

fn seeded() -> Config {
    Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
