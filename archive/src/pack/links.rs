//! Links that leave a package and stay in its repository. What such a link leads to takes its place.

use std::{
    fs::{self, Metadata},
    io,
    path::{Component, Path, PathBuf},
};

use super::{
    generated_paths,
    ignore_rules::{IgnoreRules, VERSION_CONTROL},
    scan::excluded,
};
use crate::{Fault, PackError, PackOptions, limits};

/// A file of this name says that each folder beside it is the whole of a fetched source, which no link may leave.
#[doc(hidden)]
pub const SOURCES_MARK: &str = ".jib-sources";
/// It marks the top of a build2 project, which may be under no version control.
const PROJECT_LIST: &str = "packages.manifest";
const SUBMODULE_HINT: &str = "hint: if it is in a submodule, run `git submodule update --init`";

/// A file, a link or an empty folder that a link brings into a package.
#[doc(hidden)]
#[derive(Debug)]
pub struct Linked {
    /// Its path in the package.
    pub path: String,
    /// Where it is on disk.
    pub file: PathBuf,
    pub(super) about: Metadata,
}

/// What takes the place of the link at `path` in the package folder `root`. `None` if it is to stay a link.
#[doc(hidden)]
pub fn linked_files(root: &Path, path: &str) -> Result<Option<Vec<Linked>>, PackError> {
    if stays(root, path)? {
        return Ok(None);
    }
    let rules = IgnoreRules::down_to(root, parent_of(path))?;
    follow(root, path, Some(&rules), &PackOptions::default()).map(Some)
}

/// Whether the link at `path` below the folder `base` means the same in a copy of `base`. An absolute link is never
/// followed, since it would mean another file on another machine.
pub(super) fn stays(base: &Path, path: &str) -> Result<bool, PackError> {
    let link = base.join(path);
    let target = fs::read_link(&link).map_err(PackError::reading(&link))?;
    let mut depth = path.matches('/').count();
    let mut has_descended = false;
    let mut turns_back = false;
    for part in target.components() {
        match part {
            Component::RootDir | Component::Prefix(_) => return Ok(true),
            Component::CurDir => {}
            Component::ParentDir if depth == 0 => return Ok(false),
            Component::ParentDir => {
                depth -= 1;
                turns_back |= has_descended;
            }
            Component::Normal(_) => {
                depth += 1;
                has_descended = true;
            }
        }
    }

    // In `lib/../a`, `lib` may be a link, and then only the disk tells where that ends.
    match link.canonicalize() {
        Ok(real) if turns_back => Ok(real.starts_with(base.canonicalize().map_err(PackError::reading(base))?)),
        _ => Ok(true),
    }
}

/// All that the link at `path` leads to, in packing order. `rules` are the package's own at that place.
pub(super) fn follow(
    root: &Path,
    path: &str,
    rules: Option<&IgnoreRules>,
    options: &PackOptions,
) -> Result<Vec<Linked>, PackError> {
    let real_root = root.canonicalize().map_err(PackError::reading(root))?;
    let mut walk = Walk {
        root,
        repository: repository_of(&real_root),
        rules,
        options,
        way: Vec::new(),
        visits: 0,
        found: Vec::new(),
    };
    walk.link(&real_root.join(path), path)?;
    Ok(walk.found)
}

/// The top of the repository or fetched source that holds `root`, or failing that of its project.
fn repository_of(root: &Path) -> Option<&Path> {
    // People keep their settings in a repository, and no package is to reach those.
    let home = std::env::home_dir().and_then(|home| home.canonicalize().ok());
    let mut folders = root.ancestors().take_while(|folder| Some(*folder) != home.as_deref());

    let is_top = |folder: &&Path| {
        let is_fetched = folder.parent().is_some_and(|parent| parent.join(SOURCES_MARK).is_file());
        is_fetched || VERSION_CONTROL.iter().any(|name| folder.join(name).exists())
    };
    folders.clone().find(is_top).or_else(|| folders.find(|folder| folder.join(PROJECT_LIST).is_file()))
}

fn parent_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}

/// Whether a file or folder of this name holds a history or our own state.
fn is_private(name: &str) -> bool {
    VERSION_CONTROL.iter().chain(&[".jib"]).any(|known| known.eq_ignore_ascii_case(name))
}

struct Walk<'a> {
    root: &'a Path,
    repository: Option<&'a Path>,
    /// `None` if nothing is to be ignored.
    rules: Option<&'a IgnoreRules>,
    options: &'a PackOptions,
    /// The links by which we came here.
    way: Vec<PathBuf>,
    visits: usize,
    found: Vec<Linked>,
}

/// What one link leads to.
struct Target {
    real: PathBuf,
    /// Its path from the top of the repository.
    origin: String,
    /// The link's path in the package.
    path: String,
    /// The repository's own rules, which know paths from its top.
    rules: IgnoreRules,
    /// Output, by its path from `real`.
    excluded: Vec<PathBuf>,
}

impl Walk<'_> {
    /// Brings in the target of `link`, whose path in the package is `path`.
    fn link(&mut self, link: &Path, path: &str) -> Result<(), PackError> {
        let written = fs::read_link(link).map_err(PackError::reading(link))?;
        let root = self.root;
        let refuse = |cause: &str| {
            PackError::invalid(root)(Fault::entry(path, format!("is a link to {written:?}, which {cause}")))
        };

        let (real, origin) = self.locate(link).map_err(|cause| refuse(&cause))?;
        let about = real.symlink_metadata().map_err(PackError::reading(&real))?;
        let rules = match self.rules.and(self.repository) {
            Some(repository) => IgnoreRules::down_to(repository, parent_of(&origin))?,
            None => IgnoreRules::default(),
        };
        match self.verdict(path, about.is_dir())? {
            Some(true) => return Ok(()),
            None if rules.ignores_on_the_way(&origin, about.is_dir()) => {
                return Err(refuse(&format!(
                    "an ignore file of the repository names\n\
                     hint: in the package's `.jibignore`, `!/{path}` takes it, and `/{path}` leaves it out"
                )));
            }
            _ => {}
        }
        if !about.is_dir() {
            return self.add(path, real, about);
        }

        self.way.push(link.to_owned());
        if self.way.len() > limits::LINK_HOPS || self.way.iter().any(|link| link.starts_with(&real)) {
            return Err(refuse("loops or leads through more than the limit of 32 links"));
        }
        if real.read_dir().map_err(PackError::reading(&real))?.next().is_none() {
            return Err(refuse(&format!("is an empty folder\n{SUBMODULE_HINT}")));
        }
        let mut excluded = excluded(&real, &self.options.exclude)?;
        if self.rules.is_some() {
            excluded.extend(generated_paths(&real)?);
        }
        self.folder(&mut Target { real, origin, path: path.to_owned(), rules, excluded }, "")?;
        self.way.pop();
        Ok(())
    }

    /// Where `link` ends, and that place's path in the repository; or why it may not be followed.
    fn locate(&self, link: &Path) -> Result<(PathBuf, String), String> {
        let Some(repository) = self.repository else {
            return Err("leaves the package\nhint: a link may lead elsewhere in a repository, but this folder is in \
                        none, and no folder above it has a `packages.manifest`"
                .into());
        };
        let real = link.canonicalize().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => format!("leaves the package and leads to nothing\n{SUBMODULE_HINT}"),
            _ => format!("leaves the package and cannot be followed: {error}"),
        })?;
        let Ok(origin) = real.strip_prefix(repository) else {
            return Err("leaves the package and its repository\n\
                        hint: put a copy in its place, or list the link in `.jibignore`"
                .into());
        };

        let origin = origin.to_string_lossy().into_owned();
        match origin.split('/').find(|name| is_private(name)) {
            Some(name) => Err(format!("leads into `{name}`, and that is never packed")),
            None => Ok((real, origin)),
        }
    }

    /// Visits the folder at `below` in `target`.
    fn folder(&mut self, target: &mut Target, below: &str) -> Result<(), PackError> {
        let dir = target.real.join(below);
        let listing = fs::read_dir(&dir).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut listing = listing.map_err(PackError::reading(&dir))?;
        listing.sort_by_key(fs::DirEntry::file_name);
        if listing.is_empty() {
            let about = dir.metadata().map_err(PackError::reading(&dir))?;
            return self.add(&joined(&target.path, below), dir, about);
        }

        let origin = joined(&target.origin, below);
        if self.rules.is_some() {
            target.rules.enter(&origin, listing.iter())?;
        }
        for item in &listing {
            self.item(target, below, item)?;
        }
        target.rules.leave(&origin);
        Ok(())
    }

    fn item(&mut self, target: &mut Target, folder: &str, item: &fs::DirEntry) -> Result<(), PackError> {
        let name = item.file_name();
        let below = joined(folder, &name.to_string_lossy());
        let path = joined(&target.path, &below);
        let file = item.path();
        let about = item.metadata().map_err(PackError::reading(&file))?;

        // A few links to folders of links can stand for a tree of any size.
        self.visits += 1;
        if self.visits > limits::ENTRIES || path.matches('/').count() > limits::DEPTH {
            return Err(self.refuse(&path, "lies past the limits on a package's entries and depth"));
        }

        let is_ignored = match self.verdict(&path, about.is_dir())? {
            Some(verdict) => verdict,
            None => target.rules.ignores(&joined(&target.origin, &below), about.is_dir())?,
        };
        let is_output = target.excluded.iter().any(|excluded| excluded == Path::new(&below));
        if is_ignored || is_output || is_private(&name.to_string_lossy()) {
            return Ok(());
        }

        if name.to_str().is_none() {
            Err(self.refuse(&path, "has a name that is not UTF-8"))
        } else if about.is_dir() {
            self.folder(target, &below)
        } else if about.is_symlink() && !stays(&target.real, &below)? {
            self.link(&file, &path)
        } else {
            self.add(&path, file, about)
        }
    }

    /// Whether the package's own rules leave `path` out, if they speak of it.
    fn verdict(&self, path: &str, is_folder: bool) -> Result<Option<bool>, PackError> {
        self.rules.map_or(Ok(None), |rules| rules.verdict(path, is_folder))
    }

    fn add(&mut self, path: &str, file: PathBuf, about: Metadata) -> Result<(), PackError> {
        if !(about.is_file() || about.is_dir() || about.is_symlink()) {
            return Err(self.refuse(path, "is a device, pipe or socket\nhint: list it in `.jibignore`"));
        }
        self.found.push(Linked { path: path.to_owned(), file, about });
        Ok(())
    }

    fn refuse(&self, path: &str, cause: &str) -> PackError {
        PackError::invalid(self.root)(Fault::entry(path, cause))
    }
}

fn joined(folder: &str, below: &str) -> String {
    if folder.is_empty() || below.is_empty() { [folder, below].concat() } else { format!("{folder}/{below}") }
}
