//! What the tests of values share, be they inside the crate or outside it.

use std::{
    fmt::{Debug, Display},
    str::FromStr,
};

use proptest::test_runner::{Config, RngSeed};

#[track_caller]
pub(crate) fn read<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

/// Asserts that each text is refused with a message that holds its cause.
#[track_caller]
pub(crate) fn refuses<T: FromStr<Err: Display> + Debug>(cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        let message = text.parse::<T>().expect_err(text).to_string();
        assert!(message.contains(cause), "{text:?} gave: {message}");
    }
}

pub(crate) fn seeded() -> Config {
    Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
