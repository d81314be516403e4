//! Finds and fetches packages, wherever they are.
//!
//! A *query* turns a loose location into exact ones, to *resolve* is to read one's metadata, and to *pull* is to copy
//! its content. Each kind of place is a `Source`, and the one that rates a location highest gets it.

mod cache;
mod copy;
mod error;
mod packed;
mod packing;
mod path;
mod published;
mod relative;
mod upstream;
pub(crate) mod vcs;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use jibyard_archive::{is_package_folder, read_folder_metadata};
use jibyard_meta::{Metadata, ReadOptions};

use self::cache::Cache;
pub use self::error::SourceError;
pub use self::published::{Trust, archive_address, is_published_archive};
pub use self::vcs::{PerforceMapping, PerforceOptions, is_repository};
use crate::Location;
pub use crate::location::has_archive_name;

/// The rating of a source whose own scheme a location has.
const BY_SCHEME: u16 = 999;

/// Below this, a rating of a web address is a guess.
const SURE: u16 = 500;

const SOURCES: &[&dyn Source] = &[
    &path::Folder,
    &path::FolderOfPackages,
    &packed::LocalArchive,
    &packed::WebArchive,
    &published::Published,
    &vcs::Repository(vcs::Git),
    &vcs::Repository(vcs::Mercurial),
    &vcs::Repository(vcs::Subversion),
    &vcs::Hosted(vcs::GitHub),
    &vcs::Hosted(vcs::Bitbucket),
    &vcs::Perforce,
];

/// How to reach sources. Start from `default()`, and set at least `cache`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceOptions {
    /// The user's cache folder. Sources keep to `sources/` in it.
    pub cache: PathBuf,
    /// Asks and fetches again, whatever the cache holds.
    pub refresh: bool,
    /// Uses only the cache and this machine.
    pub offline: bool,
    /// How metadata is read.
    pub read: ReadOptions,
    /// Proxies, certificates and credentials for HTTP. The default takes them from the environment.
    pub network: jibyard_store::Options,
    /// Opens Jibyard archives. Without it, none can be read.
    pub trust: Option<Arc<dyn Trust>>,
    /// For `p4:` locations.
    pub perforce: PerforceOptions,
}

impl Default for SourceOptions {
    fn default() -> Self {
        let network = jibyard_store::Options::from_env();
        Self {
            cache: PathBuf::new(),
            refresh: false,
            offline: false,
            read: ReadOptions::default(),
            network,
            trust: None,
            perforce: PerforceOptions::default(),
        }
    }
}

/// One package at one point in its history.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exact {
    /// As people would name it: with its tag or branch.
    pub named: Location,
    /// With a commit, a revision or a `sha256` parameter, so that it always gives the same content. A folder has none.
    pub location: Location,
    /// The commit, revision or hash.
    pub revision: Option<String>,
    /// The name of its source, such as `path` or `git`.
    pub source: &'static str,
}

/// An exact location and what is there.
#[derive(Clone, Debug)]
pub struct Resolved {
    /// Where it is.
    pub exact: Exact,
    /// `None` for plain files.
    pub metadata: Option<Metadata>,
}

/// A kind of place. Parameters and the subfolder pass through a query unchanged.
pub(crate) trait Source: Sync {
    fn name(&self) -> &'static str;

    /// From 0, for a location that it cannot handle, to [`BY_SCHEME`].
    fn rate(&self, at: &Location) -> u16;

    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError>;

    /// The answers among which one package is to be found.
    fn candidates(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        self.query(sources, at)
    }

    fn releases(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        self.query(sources, at)
    }

    fn resolve(&self, sources: &Sources, exact: &Exact) -> Result<Option<Metadata>, SourceError> {
        sources.metadata_in(&self.fetch(sources, exact)?, exact)
    }

    /// The top of the source.
    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError>;

    /// The package's folder, given the top of the source.
    fn folder(&self, top: &Path, exact: &Exact) -> Result<PathBuf, SourceError> {
        subfolder_in(top, &exact.named)
    }

    fn push(&self, _: &Sources, _folder: &Path, to: &Location) -> Result<Exact, SourceError> {
        let problem =
            "only a folder or a local archive can be pushed to\nhint: `jib publish` adds to a Jibyard archive";
        Err(SourceError::refused(to, problem))
    }
}

/// All sources, for one run: a branch or tag means the same commit for as long as this lives.
pub struct Sources {
    options: SourceOptions,
    cache: Cache,
    published: published::Opened,
    checkouts: vcs::Checkouts,
    left_out: Mutex<Vec<String>>,
    blocked: Mutex<Vec<String>>,
    /// The version by which each exact address was named, for the packages that it holds to hand on.
    named_versions: Mutex<HashMap<Location, Option<String>>>,
}

impl Sources {
    /// Nothing is created, and no request is sent.
    pub fn new(options: SourceOptions) -> Self {
        Self {
            cache: Cache::new(&options),
            options,
            published: Default::default(),
            checkouts: Default::default(),
            left_out: Mutex::default(),
            blocked: Mutex::default(),
            named_versions: Mutex::default(),
        }
    }

    /// The exact locations that `at` stands for. A folder of packages, or a user's repositories, give several.
    pub fn query(&self, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let at = &vcs::with_revision(at)?;
        self.ask(at, |source| source.query(self, at))
    }

    /// Every release tag or version at `at`, oldest first.
    pub fn releases(&self, at: &Location) -> Result<Vec<Exact>, SourceError> {
        // Releases are versions, so a working copy counts as the repository that it is.
        let versioned = source_for(&at.with_version("HEAD"))?;
        if at.local_path().is_some() { versioned.releases(self, at) } else { self.ask(at, |it| it.releases(self, at)) }
    }

    /// What queries have passed over since the last call, and why: a tag that is no release, an empty repository.
    pub fn take_left_out(&self) -> Vec<String> {
        let mut left_out = self.take_blocked();
        left_out.append(&mut cache::lock(&self.left_out));
        left_out
    }

    /// Takes the part of [`Self::take_left_out`] that a hosting service withheld.
    pub fn take_blocked(&self) -> Vec<String> {
        std::mem::take(&mut cache::lock(&self.blocked))
    }

    fn note_blocked(&self, at: &Location, why: &str) {
        cache::lock(&self.blocked).push(format!("`{at}`: {why}"));
    }

    fn leave_out(&self, at: &Location, why: &str) {
        cache::lock(&self.left_out).push(format!("`{at}`: {why}"));
    }

    /// The one package at `at`, with its metadata.
    pub fn resolve(&self, at: &Location) -> Result<Resolved, SourceError> {
        let at = &vcs::with_revision(at)?;
        match <[Exact; 1]>::try_from(self.ask(at, |source| source.candidates(self, at))?) {
            Ok([exact]) => self.resolve_exact(exact),
            Err(found) if found.is_empty() => Err(SourceError::not_found(at, "it holds no package")),
            Err(found) => {
                let found = found.iter().map(|exact| exact.named.to_string()).collect();
                Err(SourceError::Several { location: at.to_string(), found })
            }
        }
    }

    /// The metadata for one answer of a query.
    pub(crate) fn resolve_exact(&self, exact: Exact) -> Result<Resolved, SourceError> {
        Ok(Resolved { metadata: source_of(&exact)?.resolve(self, &exact)?, exact })
    }

    /// The top of the package's source, in place or in the cache. It is not to be written to.
    pub fn content(&self, package: &Resolved) -> Result<PathBuf, SourceError> {
        source_of(&package.exact)?.fetch(self, &package.exact)
    }

    /// The package's own folder in [`Self::content`].
    pub fn folder(&self, package: &Resolved) -> Result<PathBuf, SourceError> {
        source_of(&package.exact)?.folder(&self.content(package)?, &package.exact)
    }

    /// Copies the package's folder to `into`, which must be absent or empty. On any error `into` is as it was.
    pub fn pull(&self, package: &Resolved, into: &Path) -> Result<(), SourceError> {
        copy::check_vacant(into)?;
        copy::copy_folder(&self.folder(package)?, into)
    }

    /// Stores a copy of `folder` at `to`. Nothing is overwritten.
    pub fn push(&self, folder: &Path, to: &Location) -> Result<Exact, SourceError> {
        source_for(to)?.push(self, folder, to)
    }

    fn ask(
        &self,
        at: &Location,
        ask: impl Fn(&dyn Source) -> Result<Vec<Exact>, SourceError>,
    ) -> Result<Vec<Exact>, SourceError> {
        if self.serves_archive(at) { ask(&published::Published) } else { by_rating(at, ask) }
    }

    fn metadata_in(&self, top: &Path, exact: &Exact) -> Result<Option<Metadata>, SourceError> {
        // A subfolder of a package may be one that only its build makes.
        if exact.named.subfolder().is_some_and(|it| !top.join(it).exists()) && is_package_folder(top) {
            return Ok(None);
        }
        let folder = subfolder_in(top, &exact.named)?;
        if !is_package_folder(&folder) {
            return Ok(None);
        }
        match read_folder_metadata(&folder, &self.options.read) {
            Ok((metadata, _)) => Ok(Some(metadata)),
            Err(error) if exact.revision.is_none() => Err(error.into()),
            // A path in the cache would mean nothing to the reader.
            Err(error) => {
                let problem = error.to_string().replace(&format!("{}/", top.display()), "");
                Err(SourceError::refused(&exact.named, problem))
            }
        }
    }
}

fn source_for(at: &Location) -> Result<&'static dyn Source, SourceError> {
    let best = SOURCES.iter().map(|source| (source.rate(at), *source)).max_by_key(|(rating, _)| *rating);
    let best = best.filter(|(rating, _)| *rating > 0).map(|(_, source)| source);
    best.ok_or_else(|| {
        SourceError::refused(at, "it does not say where the package is\nhint: give a path or an address")
    })
}

/// What the best source says. A web address that does not show what it is goes on to the next best.
fn by_rating<T>(at: &Location, ask: impl Fn(&dyn Source) -> Result<T, SourceError>) -> Result<T, SourceError> {
    let best = source_for(at)?;
    ask(best).or_else(|error| {
        let is_guess = at.local_path().is_none() && best.rate(at) < SURE;
        let mut others = SOURCES.iter().filter(|other| is_guess && other.name() != best.name() && other.rate(at) > 0);
        others.find_map(|other| ask(*other).ok()).ok_or(error)
    })
}

fn source_of(exact: &Exact) -> Result<&'static dyn Source, SourceError> {
    let named = SOURCES.iter().find(|source| source.name() == exact.source);
    named.map_or_else(|| source_for(&exact.location), |source| Ok(*source))
}

fn subfolder_in(top: &Path, at: &Location) -> Result<PathBuf, SourceError> {
    let Some(subfolder) = at.subfolder() else { return Ok(top.to_owned()) };
    let folder = top.join(subfolder);
    if !folder.is_dir() {
        return Err(SourceError::not_found(at, format!("it has no folder `{subfolder}`")));
    }
    if !fs_err::canonicalize(&folder)?.starts_with(fs_err::canonicalize(top)?) {
        return Err(SourceError::refused(at, format!("`{subfolder}` is a link that leaves the source")));
    }
    Ok(folder)
}
