//! What other ecosystems' releases need of each other, by each ecosystem's own rules.
//!
//! Terms: a *member* is a release in a [`Graph`]. A *link* is one need with the members that could meet it. A
//! *situation* is a setting in which a client may run, such as one version of a language on one system. A *plan* is a
//! set of members that a client could install together: it meets every required need, and has one member in each slot.
//!
//! This module serves Jibyard's other crates, and may change with any release.

mod check;
mod graph;
mod keep;
mod planner;
mod search;
mod words;

pub use check::{Findings, PublicNeed, Trouble, check};
pub use graph::{Graph, Member, MemberId, name_of};
pub(crate) use keep::needed_by;
pub use words::{describe, heading};
