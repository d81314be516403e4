//! Finds the packages that the user's paths stand for.

use std::{
    fs,
    ops::Range,
    path::{Path, PathBuf},
};

use jibyard_archive::{Glance, glance, has_archive_ending, is_package_folder, promises_package, read_locations};
use jibyard_ecosystems::unserved;
use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::{
    LeftOut,
    passed_over::{self, Passing},
};
use crate::IndexError;

const LIST: &str = "packages.manifest";

/// Something to publish.
pub(super) enum Found {
    Folder(PathBuf),
    /// A file that the user named.
    Named(PathBuf),
    /// A file that a search found, and whose name says that it is a package.
    File(PathBuf),
    /// A file that a search found, and that only its content may show to be a package. It may as well be a backup, so
    /// whatever is wrong with it leaves it out and fails nothing.
    Guess(PathBuf),
    /// A place that may hold packages, and why it cannot be searched.
    Unreadable(PathBuf, String),
    /// A list of packages, and what is wrong with it.
    Refused(PathBuf, String),
}

impl Found {
    pub(super) fn path(&self) -> &Path {
        match self {
            Self::Folder(path) | Self::Named(path) | Self::File(path) | Self::Guess(path) => path,
            Self::Unreadable(path, _) | Self::Refused(path, _) => path,
        }
    }

    pub(super) fn is_guess(&self) -> bool {
        matches!(self, Self::Guess(_))
    }
}

/// What all the user's paths stand for.
#[derive(Default)]
pub(crate) struct Discovery {
    pub(super) found: Vec<Found>,
    pub(super) left_out: Vec<LeftOut>,
    /// Each source that gave only guesses, and where those are in `found`.
    pub(super) doubtful: Vec<(PathBuf, Range<usize>)>,
}

/// The packages in `sources`, in order. A search leaves out hidden names, build folders, the inside of a package,
/// and `archive`.
pub(crate) fn discover(sources: &[PathBuf], archive: Option<&Path>) -> Result<Discovery, IndexError> {
    let mut discovery = Discovery::default();
    for source in sources {
        let start = discovery.found.len();
        let metadata = fs::metadata(source).map_err(IndexError::io("read", source))?;
        if metadata.is_dir() {
            discovery.search(source, archive);
        } else if promises_package(source) || !discovery.take_listed(source) {
            discovery.found.push(Found::Named(source.clone()));
        }

        let new = &discovery.found[start..];
        if new.is_empty() {
            return Err(no_packages(source, &discovery.left_out));
        }
        if new.iter().all(Found::is_guess) {
            discovery.doubtful.push((source.clone(), start..discovery.found.len()));
        }
    }
    discovery.name_what_packages_hold(archive);
    Ok(discovery)
}

/// The error for a `source` that gives nothing to publish. It names those of `left_out` that lie in it.
pub(super) fn no_packages(source: &Path, left_out: &[LeftOut]) -> IndexError {
    let mut left_out: Vec<_> = left_out.iter().filter(|it| it.source().starts_with(source)).cloned().collect();
    left_out.sort();
    left_out.dedup();
    if left_out.is_empty() {
        return IndexError::NoPackages(source.to_owned());
    }
    IndexError::AllLeftOut { folder: source.to_owned(), left_out }
}

impl Discovery {
    fn search(&mut self, folder: &Path, archive: Option<&Path>) {
        let start = self.found.len();
        let mut walk = WalkDir::new(folder).follow_links(true).into_iter();
        while let Some(entry) = walk.next() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {
                    if self.take_folder(&entry, archive) {
                        walk.skip_current_dir();
                    }
                }
                Ok(entry) => self.take_file(entry),
                Err(error) => self.take_error(&error),
            }
        }
        self.found[start..].sort_unstable_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()));
    }

    /// False if the search is to go on inside it.
    fn take_folder(&mut self, entry: &DirEntry, archive: Option<&Path>) -> bool {
        let folder = entry.path();
        let is_top = entry.depth() == 0;
        if !is_top && passed_over::is_archive(folder, archive) {
            return true;
        }

        let is_package = is_package_folder(folder);
        if !is_top && let Some(passing) = Passing::of_folder(folder, is_package) {
            self.left_out.extend(passed_over::folder(folder, passing, archive));
            return true;
        }
        if (is_top || !is_package) && self.take_listed(&folder.join(LIST)) {
            return true;
        }
        if is_package {
            self.found.push(Found::Folder(folder.to_owned()));
        }
        is_package
    }

    fn take_file(&mut self, entry: DirEntry) {
        let is_regular = entry.file_type().is_file();
        let path = entry.into_path();
        let is_hidden = passed_over::is_hidden(&path);
        if promises_package(&path) && !is_hidden {
            return self.found.push(Found::File(path));
        }
        if !is_regular || passed_over::is_attribute_file(&path) {
            return;
        }

        let is_archive = match glance(&path) {
            Ok(Glance::Jib | Glance::Archive | Glance::Unserved(_)) => true,
            // Reading it in full will tell what is wrong with it.
            Ok(Glance::Other) | Err(_) => promises_package(&path) || has_archive_ending(&path),
        };
        let unserved = unserved::of_name(&path.to_string_lossy());
        match (is_archive, unserved) {
            (false, None) => {}
            _ if is_hidden => self.left_out.push(LeftOut::new(&path, "it is hidden")),
            (true, _) => self.found.push(Found::Guess(path)),
            (false, Some(title)) => {
                self.left_out.push(LeftOut::new(&path, format!("it is named like {title}, which jib does not read")));
            }
        }
    }

    /// A link that loops, or that dangles under no package's name, hides nothing.
    fn take_error(&mut self, error: &walkdir::Error) {
        let (Some(path), Some(cause)) = (error.path(), error.io_error()) else { return };
        if passed_over::is_hidden(path) {
            return;
        }
        if path.exists() || promises_package(path) {
            self.found.push(Found::Unreadable(path.to_owned(), cause.to_string()));
        } else if passed_over::may_be_package(path) {
            self.left_out.push(LeftOut::new(path, format!("it cannot be read: {cause}")));
        }
    }

    /// Adds the folders that a project's list names. False if `path` is no such list.
    fn take_listed(&mut self, path: &Path) -> bool {
        if !path.is_file() {
            return false;
        }
        match read_locations(path) {
            Ok(None) => return false,
            Ok(Some(folders)) => self.found.extend(folders.into_iter().map(Found::Folder)),
            Err(cause) => self.found.push(Found::Refused(path.to_owned(), cause.to_string())),
        }
        true
    }

    /// Whoever publishes a project's folder may well have meant the releases in its `dist/`.
    fn name_what_packages_hold(&mut self, archive: Option<&Path>) {
        let inside = self.found.par_iter().flat_map_iter(|found| match found {
            Found::Folder(folder) => passed_over::inside_package(folder, archive),
            _ => Vec::new(),
        });
        let inside: Vec<_> = inside.collect();
        self.left_out.extend(inside);

        // One source may name what another leaves out, as in `jib publish . dist`.
        if !self.left_out.is_empty() {
            let taken = self.found.iter().map(Found::path);
            passed_over::forget_taken(&mut self.left_out, taken);
        }
    }
}
