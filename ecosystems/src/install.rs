//! What `jib install` must know to put a release on a machine by itself, without the ecosystem's client.

use std::{
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
};

use crate::{Need, Release, Unreadable};

/// How an ecosystem's releases are installed. By default any release runs anywhere, and is only unpacked.
pub trait Install: Sync {
    /// Whether a release is a source that must be built where it is installed.
    fn builds_releases(&self) -> bool {
        false
    }

    /// Whether the release with this file name was built from a source that may be published beside it.
    fn is_binary(&self, _file_name: &str) -> bool {
        false
    }

    /// Of the files of one version that fit a machine, the one with the greatest preference is taken.
    fn preference(&self, _file_name: &str) -> Vec<u32> {
        Vec::new()
    }

    /// Where `release` is unpacked, below its package's folder, so that the search paths find its code.
    fn folder(&self, _release: &Release) -> Option<String> {
        None
    }

    /// Whether the content of `folder`, which is two levels deep in `release`, belongs at the release's top.
    fn is_lifted(&self, _release: &Release, _folder: &str) -> bool {
        false
    }

    /// How to learn what will run the releases on a machine, if that decides which of them fit.
    fn question(&self) -> Option<Question> {
        None
    }
}

/// The ecosystem has nothing to add to the defaults.
pub(crate) struct OnlyUnpacked;

impl Install for OnlyUnpacked {}

/// A command that describes an interpreter.
#[derive(Clone, Copy)]
pub struct Question {
    /// A program to look for in `PATH`.
    pub program: &'static str,
    /// Its arguments.
    pub arguments: &'static [&'static str],
    /// Reads what it prints.
    pub read: fn(&str) -> Result<Box<dyn Runtime>, Unreadable>,
}

/// What runs an ecosystem's releases on one machine. It displays as people would call it.
pub trait Runtime: fmt::Debug + fmt::Display + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Why `release` cannot run on it, worded to follow the release's name: "is for `cp39-cp39-win32`".
    fn objection(&self, release: &Release) -> Option<String>;

    /// The needs without which `release` does not run on it, when a dependent has asked for these `extras`.
    fn required_needs(&self, release: &Release, extras: &[String]) -> Vec<Need>;
}
