//! The folders that a search does not enter, and what they hold that could be a package.
//!
//! They can be very large, so only names are looked at.

use std::{
    collections::{BTreeMap, HashSet},
    path::{Path, PathBuf},
};

use jibyard_archive::{TEMPORARY_PREFIX, has_archive_ending, has_general_ending, is_jib_name};
use jibyard_ecosystems::{ALL, unserved};
use jibyard_meta::native::Ecosystem;
use walkdir::WalkDir;

use super::LeftOut;

/// Tools of every kind call their output this.
const BUILD_FOLDER: &str = "build";
/// These hold a history or our own state, and nothing that anyone meant to publish.
const STATE_FOLDERS: [&str; 6] = [".git", ".hg", ".svn", ".bzr", ".jj", ".jib"];
/// How many files of one folder inside a package get a line each.
const MOST_SINGLE_FILES: usize = 10;

/// Why a search does not enter a folder.
#[derive(Clone, Copy)]
pub(super) enum Passing {
    Hidden,
    ToolOutput,
    BesideItsRelease,
}

impl Passing {
    /// `None` if a search takes or enters `folder`.
    pub(super) fn of_folder(folder: &Path, is_package: bool) -> Option<Self> {
        if is_hidden(folder) {
            Some(Self::Hidden)
        } else if is_package && folder.join("_jib").is_dir() {
            None
        } else if is_tool_output(folder) {
            Some(Self::ToolOutput)
        } else if is_package && is_beside_its_release(folder) {
            Some(Self::BesideItsRelease)
        } else {
            None
        }
    }

    fn reason(self) -> &'static str {
        match self {
            Self::Hidden => "it is hidden",
            Self::ToolOutput => "it is a build folder",
            Self::BesideItsRelease => "it lies beside its own release",
        }
    }
}

fn is_tool_output(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let matches = |pattern: &&str| match (pattern.strip_prefix("*/"), pattern.strip_prefix('*')) {
        (Some(file), _) => folder.join(file).is_file(),
        (None, Some(ending)) => name.ends_with(ending),
        (None, None) => name == *pattern,
    };
    name == BUILD_FOLDER || ALL.iter().flat_map(|ecosystem| ecosystem.profile().tool_folders).any(matches)
}

/// Packers leave the folder that they made a release from. One beside a zip file is more likely the user's own.
fn is_beside_its_release(folder: &Path) -> bool {
    let endings = ALL.iter().flat_map(|ecosystem| ecosystem.profile().endings).copied();
    let own_endings = endings.filter(|ending| !has_general_ending(Path::new(ending)));
    own_endings.chain([".tar.gz"]).any(|ending| {
        let mut release = folder.as_os_str().to_owned();
        release.push(ending);
        Path::new(&release).is_file()
    })
}

fn name_starts_with(path: &Path, start: &str) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(start.as_bytes()))
}

pub(super) fn is_hidden(path: &Path) -> bool {
    name_starts_with(path, ".")
}

/// macOS keeps the attributes of `NAME` in `._NAME`.
pub(super) fn is_attribute_file(path: &Path) -> bool {
    name_starts_with(path, "._")
}

/// Whether `folder` is the `archive` that is being written.
pub(super) fn is_archive(folder: &Path, archive: Option<&Path>) -> bool {
    archive.is_some_and(|archive| folder.canonicalize().is_ok_and(|path| path == archive))
}

/// Whether a file is called like a package of any kind.
pub(super) fn may_be_package(path: &Path) -> bool {
    let is_called_so =
        is_jib_name(path) || has_archive_ending(path) || unserved::of_name(&path.to_string_lossy()).is_some();
    is_called_so && !is_attribute_file(path) && !name_starts_with(path, TEMPORARY_PREFIX)
}

/// Everything below `top`, in the order of names. What cannot be listed is not published either, so it is passed over.
fn entries_below<'a>(top: &Path, archive: Option<&'a Path>) -> impl Iterator<Item = walkdir::DirEntry> + use<'a> {
    // Resolving each folder's path would cost more than the walk, so the archive's name is compared first.
    let archive_name = archive.and_then(Path::file_name);
    let is_closed = move |entry: &walkdir::DirEntry| {
        let name = entry.file_name();
        STATE_FOLDERS.iter().any(|it| name == *it) || (Some(name) == archive_name && is_archive(entry.path(), archive))
    };
    WalkDir::new(top).sort_by_file_name().into_iter().filter_entry(move |entry| !is_closed(entry)).flatten()
}

/// One entry for a `folder` that a search passes over, if it is or holds anything that could be a package.
pub(super) fn folder(folder: &Path, passing: Passing, archive: Option<&Path>) -> Option<LeftOut> {
    let manifests: Vec<&str> = Ecosystem::all().flat_map(Ecosystem::manifests).copied().collect();
    let mut is_package = false;
    let mut holds = Vec::new();
    for entry in entries_below(folder, archive) {
        let name = entry.file_name();
        let marks_package = name == "_jib" || manifests.iter().any(|manifest| name == *manifest);
        if marks_package && entry.depth() == 1 {
            is_package = true;
        } else if marks_package {
            holds.extend(entry.path().parent().map(Path::to_owned));
        } else if !entry.file_type().is_dir() && may_be_package(entry.path()) {
            holds.push(entry.into_path());
        }
    }
    // A finished file is the likelier to have been meant, so those are named first.
    holds.sort_by_cached_key(|path| (!may_be_package(path), path.clone()));
    holds.dedup();

    (is_package || !holds.is_empty()).then(|| LeftOut { holds, ..LeftOut::new(folder, passing.reason()) })
}

/// The files in the source folder `package` that could be packages themselves.
pub(super) fn inside_package(package: &Path, archive: Option<&Path>) -> Vec<LeftOut> {
    let mut by_folder = BTreeMap::<PathBuf, Vec<PathBuf>>::new();
    for entry in entries_below(package, archive) {
        if entry.file_type().is_dir() || !may_be_package(entry.path()) {
            continue;
        }
        let file = entry.into_path();
        let folders = file.ancestors().skip(1).take_while(|folder| *folder != package);
        let outermost = folders.last().unwrap_or(package);
        by_folder.entry(outermost.to_owned()).or_default().push(file);
    }

    let reason = format!("it lies inside the package `{}`", package.display());
    let mut left_out = Vec::new();
    for (folder, files) in by_folder {
        let is_one_line = files.len() > MOST_SINGLE_FILES || is_hidden(&folder) || is_tool_output(&folder);
        if is_one_line && folder != package {
            left_out.push(LeftOut { holds: files, ..LeftOut::new(&folder, &reason) });
        } else {
            left_out.extend(files.iter().map(|file| LeftOut::new(file, &reason)));
        }
    }
    left_out
}

/// Strikes from `left_out` whatever is `taken` after all.
pub(super) fn forget_taken<'a>(left_out: &mut Vec<LeftOut>, taken: impl Iterator<Item = &'a Path>) {
    // `./dist` and `dist` are one folder.
    let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let taken: HashSet<PathBuf> = taken.map(absolute).collect();
    left_out.retain_mut(|entry| {
        let stands_for_others = !entry.holds.is_empty();
        entry.holds.retain(|path| !taken.contains(&absolute(path)));
        if stands_for_others { !entry.holds.is_empty() } else { !taken.contains(&absolute(&entry.source)) }
    });
}
