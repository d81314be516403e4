//! `github:` and `bitbucket:`: git repositories, read through a service's API with no `git` program.

mod client;
mod services;

use std::{
    marker::PhantomData,
    path::{Path, PathBuf},
    time::Duration,
};

use jibyard_archive::unpack_foreign;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

pub(in crate::sources) use self::services::{Bitbucket, GitHub};
use self::{
    client::{Client, text},
    services::Host,
};
use super::{
    Git, Repository, System, exact, name,
    names::{Kind, Name},
    revision::{BRANCHES, TAGS},
};
use crate::{
    Location,
    sources::{Exact, Source, SourceError, Sources},
};

const IN_BRANCHES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.');

/// One repository of a service. Requests are scarce, so only tags are listed, and a branch is asked for by name.
pub(super) struct Remote<H>(PhantomData<H>);

impl<H: Host> System for Remote<H> {
    const NAME: &'static str = H::SERVICE.name;

    fn is_repository(_: &Path, _: bool) -> bool {
        false
    }

    fn exact(version: &str) -> Option<String> {
        Git::exact(version)
    }

    fn names(sources: &Sources, at: &Location) -> Result<Vec<Name>, SourceError> {
        let client = Client::new(H::SERVICE, sources, at)?;
        let tag = |tag: &Value| {
            let commit = Git::exact(&text(tag, H::SERVICE.tag_commit)?)?;
            Some(name(Kind::Tag, &text(tag, "/name")?, &commit))
        };
        let tags = client.list(H::SERVICE.tags)?.ok_or_else(|| client.absent("repository"))?;
        tags.iter().map(|it| tag(it).ok_or_else(|| client.odd("a tag has no name or commit"))).collect()
    }

    fn look_up(sources: &Sources, at: &Location, version: &str) -> Result<Option<String>, SourceError> {
        let client = Client::new(H::SERVICE, sources, at)?;
        let ask = || Ok(commit::<H>(&client, version)?.unwrap_or_default());
        let key = format!("branch {} {version}", client.key());
        Ok(Git::exact(&sources.cache.answer(at, &key, Duration::ZERO, ask)?))
    }

    fn export(sources: &Sources, at: &Location, version: &str, into: &Path) -> Result<(), SourceError> {
        let file = into.with_file_name("tarball");
        Client::new(H::SERVICE, sources, at)?.download(version, fs_err::File::create(&file)?.file())?;
        let refused = |cause: String| SourceError::refused(at, cause.replace(&format!("{}: ", file.display()), ""));
        unpack_foreign(&file, into).map(drop).map_err(|cause| refused(cause.to_string()))
    }

    fn check_out(
        sources: &Sources,
        at: &Location,
        commit: &str,
        named: Option<&str>,
        into: &Path,
    ) -> Result<(), SourceError> {
        let client = Client::new(H::SERVICE, sources, at)?;
        let about = client.get(H::SERVICE.repository)?.ok_or_else(|| client.absent("repository"))?;
        let address = text(&about, H::SERVICE.clone_address).filter(|it| it.starts_with("http"));
        let address = address.ok_or_else(|| client.odd("it gives no web address to clone"))?;
        Git::check_out(sources, &format!("git+{address}").parse()?, commit, named, into)
    }
}

fn commit<H: Host>(client: &Client<'_>, version: &str) -> Result<Option<String>, SourceError> {
    let (places, version) = match version.strip_prefix(BRANCHES) {
        Some(branch) => (std::slice::from_ref(&H::SERVICE.branch), branch),
        None => (H::SERVICE.commits, version),
    };
    // Every tag has been listed.
    for (path, field) in places.iter().filter(|_| !version.contains("..") && !version.starts_with(TAGS)) {
        if let Some(answer) = client.get(&format!("{path}{}", utf8_percent_encode(version, IN_BRANCHES)))? {
            let commit = text(&answer, field).and_then(|commit| Git::exact(&commit));
            return commit.map(Some).ok_or_else(|| client.odd("it names no commit"));
        }
    }
    Ok(None)
}

/// A repository, or all those of an owner.
pub(in crate::sources) struct Hosted<H>(pub(in crate::sources) H);

impl<H: Host> Hosted<H> {
    const ONE: Repository<Remote<H>> = Repository(Remote(PhantomData));

    /// The owner's repositories in order, each with what the service says of it.
    fn repositories(sources: &Sources, at: &Location) -> Result<Vec<(Location, Value)>, SourceError> {
        let (client, service) = (Client::new(H::SERVICE, sources, at)?, H::SERVICE);
        let ask = || {
            let listing = service.listings.iter().find_map(|path| client.list(path).transpose());
            Ok(Value::from(listing.ok_or_else(|| client.absent("user or organisation"))??).to_string())
        };
        let listing = sources.cache.answer(at, &format!("repositories {}", client.key()), Duration::ZERO, ask)?;
        let listing: Vec<Value> = serde_json::from_str(&listing).map_err(|_| SourceError::damaged_cache(at))?;
        let located = |about: Value| {
            let name = text(&about, "/full_name").ok_or_else(|| client.odd("a repository has no name"))?;
            Ok((at.with_address(format!("{}:{name}", service.name)), about))
        };
        let mut repositories = listing.into_iter().map(located).collect::<Result<Vec<_>, SourceError>>()?;
        repositories.sort_by(|a, b| a.0.cmp(&b.0));
        repositories.dedup_by(|a, b| a.0 == b.0);
        Ok(repositories)
    }

    /// The default branch's commit. `listed` is what a listing said of the repository.
    fn head(sources: &Sources, at: &Location, listed: Option<&Value>) -> Result<Exact, SourceError> {
        let (client, service) = (Client::new(H::SERVICE, sources, at)?, H::SERVICE);
        let ask = || {
            let about = match listed {
                Some(about) => about.clone(),
                None => client.get(service.repository)?.ok_or_else(|| client.absent("repository"))?,
            };
            let branch = text(&about, service.default_branch);
            let Some(branch) = branch else { return Ok(String::new()) };
            match listed {
                Some(_) => commit::<H>(&client, &branch),
                None => Remote::<H>::look_up(sources, at, &branch),
            }
            .map(Option::unwrap_or_default)
        };
        // The answer holds until the next push, so a long listing that met the rate limit goes on where it stopped.
        let pushed = listed.and_then(|about| text(about, service.pushed));
        let lasts = if pushed.is_some() { Duration::from_secs(24 * 60 * 60) } else { Duration::ZERO };
        let key = format!("head {} {}", client.key(), pushed.unwrap_or_default());
        let commit = Git::exact(&sources.cache.answer(at, &key, lasts, ask)?);
        Ok(exact::<Remote<H>>(at.clone(), at, &commit.ok_or_else(|| SourceError::not_found(at, "it has no commits"))?))
    }

    /// What `ask` gives for each repository of an owner, leaving out those that lack it or are blocked.
    fn each(
        sources: &Sources,
        at: &Location,
        ask: impl Fn(&Location, &Value) -> Result<Vec<Exact>, SourceError>,
    ) -> Result<Vec<Exact>, SourceError> {
        let mut found = Vec::new();
        let repositories = Self::repositories(sources, at)?;
        let mut blocked = 0;
        for (repository, about) in &repositories {
            match ask(repository, about) {
                // If every repository is withheld, the fault is likelier in the token, so the last one is an error.
                Err(SourceError::Blocked { problem, .. }) if blocked + 1 < repositories.len() => {
                    blocked += 1;
                    sources.note_blocked(repository, problem.lines().next().unwrap_or_default());
                }
                Err(SourceError::NotFound { problem, .. }) => {
                    sources.leave_out(repository, problem.lines().next().unwrap_or_default());
                }
                answer => found.extend(answer?),
            }
        }
        Ok(found)
    }
}

fn is_owner(at: &Location) -> bool {
    !at.address().contains('/')
}

impl<H: Host> Source for Hosted<H> {
    fn name(&self) -> &'static str {
        H::SERVICE.name
    }

    fn rate(&self, at: &Location) -> u16 {
        Self::ONE.rate(at)
    }

    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let one = |at: &Location, listed: Option<&Value>| match at.version() {
            None | Some("HEAD") => Ok(vec![Self::head(sources, at, listed)?]),
            Some(_) => Self::ONE.query(sources, at),
        };
        if is_owner(at) { Self::each(sources, at, |at, about| one(at, Some(about))) } else { one(at, None) }
    }

    fn releases(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        let one = |at: &Location| Self::ONE.releases(sources, at);
        if is_owner(at) { Self::each(sources, at, |at, _| one(at)) } else { one(at) }
    }

    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        Self::ONE.fetch(sources, exact)
    }
}
