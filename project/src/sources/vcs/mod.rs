//! Repositories under version control. Finding a version is the same for all; each [`System`] knows its own program.

mod checkout;
mod git;
mod hg;
mod hosts;
mod names;
pub(crate) mod perforce;
mod program;
mod revision;
mod svn;

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use self::names::{Kind, Name};
pub use self::perforce::{PerforceMapping, PerforceOptions};
pub(crate) use self::revision::with_revision;
pub(super) use self::{
    checkout::Checkouts,
    git::Git,
    hg::Mercurial,
    hosts::{Bitbucket, GitHub, Hosted},
    perforce::Perforce,
    revision::with_revision_from,
    svn::Subversion,
};
use super::{BY_SCHEME, Exact, Source, SourceError, Sources};
use crate::{Location, location::encode_path};

/// Each `at` here has the system's own scheme, or is in the form `user@host:path`.
pub(super) trait System: Sync {
    /// Its scheme, and the name of its program.
    const NAME: &'static str;

    /// Whether `folder` is a repository. A working copy counts only if a version is asked of it.
    fn is_repository(folder: &Path, has_version: bool) -> bool;

    /// For an address whose scheme names no system.
    fn rate(_at: &Location) -> u16 {
        0
    }

    /// The one spelling of `version`, if it always means the same content.
    fn exact(version: &str) -> Option<String>;

    /// Asks for the tags and branches.
    fn names(sources: &Sources, at: &Location) -> Result<Vec<Name>, SourceError>;

    /// The exact version for one of those.
    fn pin(_: &Sources, _at: &Location, name: &Name) -> Result<String, SourceError> {
        Ok(name.target.clone())
    }

    /// The exact version for what is no tag or branch, such as a short commit.
    fn look_up(_: &Sources, _at: &Location, _version: &str) -> Result<Option<String>, SourceError> {
        Ok(None)
    }

    /// Creates `into` with the files of an exact version.
    fn export(sources: &Sources, at: &Location, version: &str, into: &Path) -> Result<(), SourceError>;

    /// Creates `into` as a working copy of an exact version, which people call `named`.
    fn check_out(
        sources: &Sources,
        at: &Location,
        version: &str,
        named: Option<&str>,
        into: &Path,
    ) -> Result<(), SourceError>;
}

pub(super) struct Repository<S>(pub(super) S);

impl<S: System> Source for Repository<S> {
    fn name(&self) -> &'static str {
        S::NAME
    }

    fn rate(&self, at: &Location) -> u16 {
        match at.local_path() {
            Some(folder) if S::is_repository(folder, at.version().is_some()) => 700,
            Some(_) => 0,
            None if has_own_scheme::<S>(at) => BY_SCHEME,
            None => S::rate(at),
        }
    }

    fn query(&self, sources: &Sources, named: &Location) -> Result<Vec<Exact>, SourceError> {
        // A web address may have been taken for something else until now.
        let named = &revision::from_fields(named)?;
        let at = &qualified::<S>(named)?;
        if let Some(version) = at.version().and_then(S::exact) {
            // Only the content shows that it exists, and from the cache that takes no network.
            let exact = exact::<S>(named.clone(), at, &version);
            return self.fetch(sources, &exact).map(|_| vec![exact]);
        }
        let names = names::<S>(sources, at)?;
        let version = match (names::find(&names, at.version()), at.version()) {
            (Some(name), _) => Some(S::pin(sources, at, name)?),
            (None, Some(version)) => S::look_up(sources, at, version)?,
            (None, None) => None,
        };
        let version = version.ok_or_else(|| SourceError::not_found(named, names::missing(&names, at.version())))?;
        Ok(vec![exact::<S>(named.clone(), at, &version)])
    }

    fn releases(&self, sources: &Sources, named: &Location) -> Result<Vec<Exact>, SourceError> {
        revision::refuse_for_releases(named)?;
        let at = &qualified::<S>(named)?.with_version(None);
        let names = names::<S>(sources, at)?;
        for tag in names.iter().filter(|it| it.kind == Kind::Tag && names::release(&it.name, at).is_none()) {
            sources.leave_out(&named.with_version(&*tag.name), "the tag is not a release");
        }
        let release = |tag: &Name| Ok(exact::<S>(named.with_version(&*tag.name), at, &S::pin(sources, at, tag)?));
        names::releases(&names, at).into_iter().map(release).collect()
    }

    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        let at = &qualified::<S>(&exact.location)?;
        if let Some(checkout) = sources.checkouts.folder_of(at) {
            return Ok(checkout);
        }
        let version = at.version().and_then(S::exact);
        let version = version.ok_or_else(|| SourceError::refused(at, "it does not name a commit or revision"))?;
        sources.cache.content(at, &content_key(at, &version), |into| S::export(sources, at, &version, into))
    }
}

impl Exact {
    /// The version that its tag states, if it was named by a release tag: `1.2` for `v1.2`.
    pub fn release(&self) -> Option<&str> {
        let tag = self
            .named
            .version()
            .map(|tag| tag.strip_prefix(revision::TAGS).unwrap_or(tag))
            .filter(|tag| self.location.version().is_some_and(|it| !it.contains(tag)) || tag.contains('.'))?;
        names::release(tag, &self.location).map(|(text, _)| text)
    }
}

/// Whether `folder` is a repository with no working copy.
pub fn is_repository(folder: &Path) -> bool {
    Git::is_repository(folder, false)
        || Mercurial::is_repository(folder, false)
        || Subversion::is_repository(folder, false)
}

fn has_own_scheme<S: System>(at: &Location) -> bool {
    at.scheme().is_some_and(|scheme| scheme.split('+').next() == Some(S::NAME))
}

/// `at` with a scheme that names the system.
fn qualified<S: System>(at: &Location) -> Result<Location, SourceError> {
    Ok(match (at.local_path(), at.scheme()) {
        (Some(path), _) => at.with_address(format!("{}+file://{}", S::NAME, encode_path(&fs_err::canonicalize(path)?))),
        (None, Some(_)) if !has_own_scheme::<S>(at) => {
            at.with_address(format!("{}+{}", S::NAME, at.address().trim_end_matches('/')))
        }
        _ => at.clone(),
    })
}

/// The address as the system's program takes it.
fn url(at: &Location) -> String {
    without_system(at, at.address_with_login())
}

/// The same without credentials, for a working copy to keep.
fn stored_url(at: &Location) -> String {
    without_system(at, at.address())
}

fn without_system(at: &Location, address: String) -> String {
    match at.scheme().filter(|scheme| *scheme != "svn+ssh").and_then(|scheme| scheme.find('+')) {
        Some(plus) => address[plus + 1..].to_owned(),
        None => address,
    }
}

fn exact<S: System>(named: Location, at: &Location, version: &str) -> Exact {
    let revision = version.rsplit(':').next().map(str::to_owned);
    Exact { named, location: at.with_version(version), revision, source: S::NAME }
}

fn content_key(at: &Location, version: &str) -> String {
    format!("{} {version}", at.address())
}

/// One answer serves the whole run, which is what pins a branch.
fn names<S: System>(sources: &Sources, at: &Location) -> Result<Vec<Name>, SourceError> {
    let ask = || Ok(serde_json::to_string(&S::names(sources, at)?).map_err(std::io::Error::from)?);
    let answer = sources.cache.answer(at, &format!("names {}", at.address()), Duration::ZERO, ask)?;
    serde_json::from_str(&answer).map_err(|_| SourceError::damaged_cache(at))
}

fn is_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn name(kind: Kind, name: &str, target: &str) -> Name {
    Name { kind, name: name.to_owned(), target: target.to_owned() }
}
