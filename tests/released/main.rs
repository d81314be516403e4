//! The public Rust API of each release. There is nothing to run: the check is that this compiles.

#[rustfmt::skip]
#[path = "v0_1_0/api.rs"]
mod v0_1_0;
