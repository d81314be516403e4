//! Tells what a file is from its content. Its name only says how much the user expects of it.

use std::path::Path;

use jibyard_ecosystems::{Container, unserved};
use jibyard_meta::native::Ecosystem;

use super::{
    foreign, holds_package_folder,
    source::Source,
    tar::{Budget, Leniency, TarReader},
};
use crate::{
    Package, ReadError,
    error::Fault,
    format::{CONTROL, META_INFO},
    is_upstream_tarball, limits,
    read::odd_names::OddNames,
};

/// The endings of archives in general that are usual for releases too.
const COMMON_ENDINGS: [&str; 3] = [".tar.gz", ".tgz", ".zip"];
/// Those that are as likely on a backup.
const OTHER_ENDINGS: [&str; 8] = [".tar", ".tar.bz2", ".tbz", ".tbz2", ".tar.xz", ".txz", ".tar.zst", ".tzst"];

/// What the start of a file shows.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glance {
    /// A `.jib` file.
    Jib,
    /// Any other zip file or tar, which may be a release.
    Archive,
    /// A kind of package that no ecosystem reads, in words.
    Unserved(&'static str),
    /// None of these.
    Other,
}

/// Looks at the start of the file at `path`.
#[doc(hidden)]
pub fn glance(path: &Path) -> Result<Glance, ReadError> {
    Source::open(path, |source| Ok(glance_at(source)))
}

pub(super) fn glance_at(source: &Source) -> Glance {
    if let Some(title) = unserved::of_start(source.start()) {
        return Glance::Unserved(title);
    }
    let container = foreign::container(source);
    if container == Container::Zip {
        return Glance::Archive;
    }

    let Ok(bytes) = foreign::decompressed(source) else { return Glance::Other };
    let leniency = Leniency { odd_names: OddNames::Escape, ..Leniency::default() };
    let mut tar = TarReader::new(bytes, Budget(limits::expansion(source.size), Fault::bomb)).with(leniency);
    let may_be_jib = matches!(container, Container::Tar | Container::Gzip);

    let mut seen = Glance::Other;
    for _ in 0..=limits::MEMBERS {
        let Ok(Some(member)) = tar.next_member() else { break };
        if may_be_jib && member.name == CONTROL {
            return Glance::Jib;
        }
        seen = Glance::Archive;
        // A `.jib` file may have extra members anywhere, but a release is not inflated twice for so small a chance.
        if !may_be_jib || (member.name.contains('/') && has_archive_ending(source.path)) {
            break;
        }
    }
    seen
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    endings.iter().any(|ending| name.ends_with(ending))
}

/// Whether a file of this name may be a release of some ecosystem.
pub fn is_release_name(path: &Path) -> bool {
    Ecosystem::of_file(&path.file_name().unwrap_or_default().to_string_lossy()).next().is_some()
}

/// Whether a file is called like a `.jib` file.
#[doc(hidden)]
pub fn is_jib_name(path: &Path) -> bool {
    has_ending(path, &[".jib"])
}

/// Whether a file is called like a zip file or tar, of whatever content.
#[doc(hidden)]
pub fn has_general_ending(path: &Path) -> bool {
    has_ending(path, &COMMON_ENDINGS) || has_ending(path, &OTHER_ENDINGS)
}

/// `name` without the ending of a zip file or tar, if it has one.
pub(crate) fn without_general_ending(name: &str) -> Option<&str> {
    let lower = name.to_ascii_lowercase();
    let ending = COMMON_ENDINGS.iter().chain(&OTHER_ENDINGS).find(|ending| lower.ends_with(*ending))?;
    name.get(..name.len() - ending.len())
}

/// Whether a file is called like a release, or like any zip file or tar.
#[doc(hidden)]
pub fn has_archive_ending(path: &Path) -> bool {
    has_general_ending(path) || is_release_name(path)
}

/// Whether a file's name says that it is a package, so that anything else is an error.
#[doc(hidden)]
pub fn promises_package(path: &Path) -> bool {
    let is_doubtful = || has_ending(path, &OTHER_ENDINGS) || unserved::of_name(&path.to_string_lossy()).is_some();
    is_jib_name(path) || (is_release_name(path) && !is_doubtful())
}

/// Whether the file at `path`, of which [`inspect`](super::inspect) gave this `outcome`, stands for the source folders
/// in it, and not for itself.
#[doc(hidden)]
pub fn is_packed_folder(path: &Path, outcome: Result<&Package, &ReadError>) -> bool {
    let is_promised = promises_package(path);
    match outcome {
        Ok(package) => !is_promised && package.files.iter().any(|entry| entry.path.as_str() == META_INFO),
        Err(ReadError::Invalid { fault: Fault::Unserved(_), .. }) => false,
        Err(error) if is_upstream_tarball(path, error) => true,
        Err(_) if has_general_ending(path) => !is_promised || holds_package_folder(path),
        Err(_) => !is_promised && holds_package_folder(path),
    }
}
