//! End-to-end tests of the `jib` binary. Those marked `#[ignore]` need outside programs; `.ci/run` runs them.
#![cfg(test)]

mod compare;
mod info;
mod key;
mod new;
mod pack;
mod pack_with_other_tools;
mod remote;
mod serve;
mod support;
mod trust;
mod tuf_client;
mod verify;
mod writers;
