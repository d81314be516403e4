//! End-to-end tests of the `jib` binary. Those marked `#[ignore]` need outside programs; `.ci/run` runs them.
#![cfg(test)]

mod authorities;
mod bad_packages;
mod compare;
mod examples;
mod facets;
mod failover;
mod frozen_archive;
mod hosting;
mod info;
mod key;
mod manifests;
mod mirror;
mod new;
mod pack;
mod pack_with_other_tools;
mod publish;
mod refresh;
mod remote;
mod rotation;
mod s3;
mod search;
mod serve;
mod show;
mod support;
mod trust;
mod tuf_client;
mod verify;
mod writers;
