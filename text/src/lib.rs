//! Text and YAML as people save them, and errors that name their place. It does no I/O.
//!
//! This crate serves Jibyard's other crates, and may change with any release. What is promised to other users is what
//! `jibyard-meta` exports of it.

pub mod decode;
pub mod node;
pub mod problem;
mod quote;
pub mod yaml;

pub use decode::decode_text;
pub use problem::MetaError;
pub use quote::quote;
