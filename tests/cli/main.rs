//! End-to-end tests of the `jib` binary. Those marked `#[ignore]` need outside programs; `.ci/run` runs them.
#![cfg(test)]

mod authorities;
mod bad_packages;
mod compare;
mod config;
mod crashes;
mod examples;
mod facets;
mod failover;
mod frozen_archive;
mod gc;
mod hosting;
mod info;
mod key;
mod manifests;
mod mirror;
mod new;
mod pack;
mod pack_with_other_tools;
mod prune;
mod publish;
mod races;
mod refresh;
mod remote;
mod resolve;
mod retention;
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
