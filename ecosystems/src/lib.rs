//! Other ecosystems, each by its own rules: what its releases are, how its versions order, what a release may need,
//! and which index its client reads. It does no I/O, and knows nothing of Jibyard's own names and versions.
//!
//! A *manifest* is an ecosystem's metadata file, and a *release* is a finished file such as a wheel. Names, versions and
//! ranges here are always as that ecosystem spells them. An ecosystem is one folder, and one line in [`ALL`].
//!
//! This crate serves Jibyard's other crates, and may change with any release. What is promised to other users is what
//! `jibyard-meta` exports of it.

pub mod cargo;
pub mod code;
pub mod cpan;
mod index;
mod install;
mod needs;
pub mod npm;
mod paths;
mod people;
mod profile;
pub mod python;
pub mod raku;
mod read;
mod release;
mod semantic;
pub mod unserved;

use std::cmp::Ordering;

pub use index::{Content, File, Holdings, Hosting, Index, Part, Revision, Row};
pub use install::{Install, Question, Runtime};
pub use needs::{Need, Role, Source};
pub use paths::{
    FIRST_POOL_FOLDERS, PathKind, Phase, Placing, is_case_sensitive, is_in_own_pool_folder, kind_of_path, pool_folders,
};
pub use people::Person;
pub use profile::Profile;
pub use read::{Claim, Container, Description, Files, MAX_FILE_BYTES, Outside, Reader};
pub use release::{Details, Release, Unreadable};

/// Every ecosystem. Of two with an equal claim to a file, the first has it.
pub const ALL: &[&dyn Ecosystem] = &[
    &npm::Npm,
    &cargo::Cargo,
    // One a line.
    &cpan::Cpan,
    &raku::Raku,
    &python::Python,
];

/// The one whose packages have this `Prefix`.
pub fn of_prefix(prefix: &str) -> Option<&'static dyn Ecosystem> {
    ALL.iter().copied().find(|ecosystem| ecosystem.profile().prefix.eq_ignore_ascii_case(prefix))
}

/// One ecosystem. Where its client and a specification differ, the client is right.
pub trait Ecosystem: Reader + Sync {
    /// The plain facts about it.
    fn profile(&self) -> &'static Profile;

    /// The one spelling that all the names have which its client holds equal to `name`, or why that is no name.
    fn normal_name(&self, name: &str) -> Result<String, String>;

    /// The order of two versions that releases have.
    fn compare(&self, a: &str, b: &str) -> Ordering;

    /// Bytes that sort as versions do. Jibyard's own `Version` is made from them, unless `jibyard-meta` has a readable
    /// mapping for this ecosystem.
    fn sort_key(&self, version: &str) -> Result<Vec<u8>, String> {
        Err(format!("{} has no place in an order", jibyard_text::quote(version)))
    }

    /// Whether its client passes over `version` unless it is asked for.
    fn is_prerelease(&self, version: &str) -> bool;

    /// All that `release` may need: on any platform, and under any marker, extra or feature.
    fn needs(&self, release: &Release) -> Result<Vec<Need>, Unreadable>;

    /// The settings in which its client may run, as far as they change what it installs, in words such as
    /// `Python 3.12 on Windows`.
    fn situations(&self) -> Vec<String> {
        vec![String::new()]
    }

    /// Whether its client would consider `release` at all in one of [`Ecosystem::situations`].
    fn fits(&self, _release: &Release, _situation: &str) -> bool {
        true
    }

    /// The needs without which its client refuses to install `release` in `situation`, when a dependent has asked for
    /// these `extras`. `None` stands for a user who asks for the release by itself.
    fn required_needs(
        &self,
        release: &Release,
        _situation: &str,
        _extras: Option<&[String]>,
    ) -> Result<Vec<Need>, Unreadable> {
        let mut needs = self.needs(release)?;
        needs.retain(|need| need.role.is_required());
        Ok(needs)
    }

    /// Whether `release` is in the range of `need`. It has the need's name or, where needs name something that releases
    /// provide, may provide it. Yanks make no difference.
    fn admits(&self, need: &Need, release: &Release) -> bool;

    /// The indexes of those `candidates` that its client would take for `need`, the first choice first. They are the
    /// releases that have or provide the name, lowest version first.
    fn choices(&self, need: &Need, candidates: &[&Release]) -> Vec<usize> {
        let is_choice = |index: &usize| candidates[*index].yanked.is_none() && self.admits(need, candidates[*index]);
        (0..candidates.len()).rev().filter(is_choice).collect()
    }

    /// What `release` takes for itself in an installation. Two versions that take one slot cannot be installed together.
    fn slots(&self, release: &Release) -> Vec<String> {
        vec![self.normal_name(&release.name).unwrap_or_default()]
    }

    /// The index that its client reads, if it has one.
    fn index(&self) -> Option<&dyn Index> {
        None
    }

    /// How `jib install` treats its releases.
    fn install(&self) -> &dyn Install {
        &install::OnlyUnpacked
    }

    /// Where a release goes in an archive, if not to the usual place in `pool/`.
    fn location(&self, _release: &Placing<'_>) -> Option<String> {
        None
    }

    /// How a file of an archive must be treated, if its `path` is this ecosystem's and it is no ordinary file.
    fn kind_of_path(&self, _path: &str) -> Option<PathKind> {
        None
    }

    /// The command by which its client installs `release` from the archive at `address`, word by word. The release has
    /// no details. It is empty if there is no such client.
    fn install_command(&self, release: &Release, address: &str) -> Vec<String>;

    /// What its client needs after that command, if anything: a sentence, and the text that it introduces.
    fn install_note(&self, _address: &str) -> Option<(&'static str, String)> {
        None
    }
}
