//! One file that holds a package or plain files, on this machine or on the web.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    time::Duration,
};

use jibyard_archive::{Glance, glance, unpack, unpack_foreign};
use jibyard_meta::Digest;
use jibyard_store::{Advised, StoreError};

use super::{Exact, Source, SourceError, Sources, has_archive_name, packing, path};
use crate::Location;

const PIN: &str = "sha256";
pub(super) const MAX_DOWNLOAD_BYTES: u64 = 16 << 30;
/// How long an address with no pin is taken to give the same file.
const ADDRESS_LASTS: Duration = Duration::from_secs(10 * 60);

pub(super) struct LocalArchive;

impl Source for LocalArchive {
    fn name(&self) -> &'static str {
        "file"
    }

    fn rate(&self, at: &Location) -> u16 {
        let fits = |path: &Path| path.is_file() || (!path.exists() && has_archive_name(&path.to_string_lossy()));
        if at.local_path().is_some_and(fits) { 800 } else { 0 }
    }

    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        // A link keeps its own name, which says what the file is.
        let file = std::path::absolute(path::existing_path(at)?)?;
        let folder = fs_err::canonicalize(file.parent().unwrap_or(&file))?;
        let digest = hash(&file)?;
        check_pin(at, digest)?;
        let location = at.with_path(&folder.join(file.file_name().unwrap_or_default())).with_version(None);
        let exact = pinned(self, at, &location, digest);
        if at.version().is_some() {
            path::check_version(at, self.resolve(sources, &exact)?.as_ref())?;
        }
        Ok(vec![exact])
    }

    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        let at = &exact.location;
        let file = || path::existing_path(at);
        let digest = pin(at)?.map_or_else(|| hash(file()?), Ok)?;
        sources.cache.content(at, &key(at, digest), |into| extract(file()?, at, into))
    }

    fn push(&self, sources: &Sources, folder: &Path, to: &Location) -> Result<Exact, SourceError> {
        packing::write(folder, to, &sources.options.read)?;
        Ok(self.query(sources, &to.with_version(None))?.remove(0))
    }
}

pub(super) struct WebArchive;

impl Source for WebArchive {
    fn name(&self) -> &'static str {
        "web"
    }

    fn rate(&self, at: &Location) -> u16 {
        match at.scheme() {
            Some("http" | "https") if has_archive_name(&at.address()) || at.param(PIN).is_some() => 950,
            Some("http" | "https") => 300,
            _ => 0,
        }
    }

    fn query(&self, sources: &Sources, at: &Location) -> Result<Vec<Exact>, SourceError> {
        if let Some(digest) = pin(at)? {
            let exact = pinned(self, at, at, digest);
            return self.fetch(sources, &exact).map(|_| vec![exact]);
        }
        let digest = current_digest(sources, at, |_| true)?;
        Ok(vec![pinned(self, at, at, digest)])
    }

    fn fetch(&self, sources: &Sources, exact: &Exact) -> Result<PathBuf, SourceError> {
        let at = &exact.location;
        let digest = pin(at)?.ok_or_else(|| SourceError::refused(at, "it has no `sha256` parameter"))?;
        sources.cache.content(at, &key(at, digest), |into| {
            let file = keep(sources, at, |scratch| download(sources, at, scratch))?;
            extract_download(&file, at, into)
        })
    }
}

impl Sources {
    /// The file at a path or a web address, with its exact location. A download is put in `folder`, under its own name.
    pub fn file(&self, at: &Location, folder: &Path) -> Result<Option<(PathBuf, Location)>, SourceError> {
        if let Some(file) = at.local_path().filter(|path| path.is_file()) {
            return check_pin(at, hash(file)?).map(|()| Some((file.to_owned(), at.clone())));
        }
        if WebArchive.rate(at) == 0 {
            return Ok(None);
        }
        // A release may hold what only its own client unpacks, so unpacking serves only to refuse what is no archive.
        let digest = match pin(at)? {
            Some(digest) => digest,
            None => current_digest(self, at, |file| glance(file).is_ok_and(|seen| seen == Glance::Other))?,
        };
        let exact = at.with_param(PIN, &digest.to_string());
        let kept = keep(self, &exact, |scratch| download(self, &exact, scratch))?;
        let named = folder.join(download_name(at));
        fs_err::hard_link(&kept, &named).or_else(|_| fs_err::copy(&kept, &named).map(drop))?;
        check_pin(&exact, hash(&named)?)?;
        Ok(Some((named, exact)))
    }
}

/// What to call the file at the web address `at`. Hosting services call a tag's file after the tag alone, as in
/// `/OWNER/REPO/archive/refs/tags/v1.2.tar.gz`, so the repository's name is put before that.
pub(super) fn download_name(at: &Location) -> String {
    let address = crate::location::decode(&at.address());
    let name = Path::new(&address).file_name().unwrap_or_default().to_string_lossy();
    let is_tag = name.trim_start_matches('v').starts_with(|first: char| first.is_ascii_digit());
    let repository = address.rsplit_once("/archive/").and_then(|(start, _)| start.rsplit_once('/'));
    match repository {
        // Straight after the host, `archive` is just a folder.
        Some((above, repository)) if is_tag && !above.ends_with('/') => format!("{repository}-{name}"),
        _ => name.into_owned(),
    }
}

/// The hash of what the address `at` gives now. A download that `must_unpack` and does not is refused, and not cached.
fn current_digest(sources: &Sources, at: &Location, must_unpack: fn(&Path) -> bool) -> Result<Digest, SourceError> {
    let digest = sources.cache.answer(at, &format!("web {}", at.with_subfolder(None)), ADDRESS_LASTS, || {
        let scratch = sources.cache.scratch()?;
        let file = download(sources, at, scratch.path())?;
        let digest = hash(&file)?;
        if must_unpack(&file) {
            sources.cache.content(at, &key(at, digest), |into| extract_download(&file, at, into))?;
        }
        keep(sources, &at.with_param(PIN, &digest.to_string()), |_| Ok(file))?;
        Ok(digest.to_string())
    })?;
    digest.parse().map_err(|_| SourceError::damaged_cache(at))
}

/// The cache's copy of the file that `at` pins. If need be, `get` gives that file, and may use the folder it is given.
fn keep(
    sources: &Sources,
    at: &Location,
    get: impl FnOnce(&Path) -> Result<PathBuf, SourceError>,
) -> Result<PathBuf, SourceError> {
    let key = format!("file {}", at.param(PIN).unwrap_or_default().to_ascii_lowercase());
    let folder = sources.cache.content(at, &key, |into| {
        fs_err::create_dir(into)?;
        Ok(fs_err::rename(get(into)?, into.join("file"))?)
    });
    Ok(folder?.join("file"))
}

fn pinned(source: &dyn Source, named: &Location, location: &Location, digest: Digest) -> Exact {
    let digest = digest.to_string();
    let location = location.with_param(PIN, &digest);
    Exact { named: named.clone(), location, revision: Some(digest), source: source.name() }
}

fn pin(at: &Location) -> Result<Option<Digest>, SourceError> {
    let pin = at.param(PIN).map(|pin| pin.to_ascii_lowercase().parse()).transpose();
    pin.map_err(|_| SourceError::refused(at, "`sha256=` must be followed by 64 hexadecimal digits"))
}

fn check_pin(at: &Location, found: Digest) -> Result<(), SourceError> {
    if pin(at)?.is_some_and(|pin| pin != found) {
        let hint = "hint: the file has changed; if you trust the new one, pin that hash";
        return Err(SourceError::refused(at, format!("the file's sha256 is {found}\n{hint}")));
    }
    Ok(())
}

fn hash(file: &Path) -> Result<Digest, SourceError> {
    Ok(Digest::of_reader(fs_err::File::open(file)?)?.0)
}

fn is_jib(at: &Location) -> bool {
    at.address().to_ascii_lowercase().ends_with(".jib")
}

fn key(at: &Location, digest: Digest) -> String {
    format!("{} {digest}", if is_jib(at) { "jib" } else { "archive" })
}

fn extract(file: &Path, at: &Location, into: &Path) -> Result<(), SourceError> {
    let is_package = is_jib(at) || glance(file)? == Glance::Jib;
    let digest =
        if is_package { unpack(file, into, Some(&into.join("_jib")))?.sha256 } else { unpack_foreign(file, into)? };
    check_pin(at, digest)
}

fn extract_download(file: &Path, at: &Location, into: &Path) -> Result<(), SourceError> {
    extract(file, at, into).map_err(|error| match error {
        // The file's place in the cache means nothing to the user.
        SourceError::Read(error) => {
            SourceError::refused(at, error.to_string().replace(&format!("{}: ", file.display()), ""))
        }
        other => other,
    })
}

/// Saves the file in `folder`, and checks its pin.
fn download(sources: &Sources, at: &Location, folder: &Path) -> Result<PathBuf, SourceError> {
    // A web server knows no versions, so an `@` is part of the path.
    let shown = at.without_param(PIN).with_subfolder(None).to_string();
    let url = at.address_with_login() + &shown[at.address().len()..];
    let file = folder.join("download");
    let mut saved = fs_err::File::create(&file)?;
    let size = jibyard_store::download(&url, &sources.options.network, |body| {
        io::copy(&mut body.take(MAX_DOWNLOAD_BYTES + 1), &mut saved)
    });
    let size = size
        .map_err(|error| match error {
            StoreError::NotFound { .. } => SourceError::not_found(
                at,
                "the server has no such file\nhint: check the address; a private file needs credentials",
            ),
            StoreError::Io { cause, .. } if cause.get_ref().is_some_and(|inner| inner.is::<Advised>()) => {
                SourceError::unreachable(at, cause)
            }
            StoreError::Io { cause, .. } => {
                SourceError::unreachable(at, format!("{cause}\n{}", super::error::REACH_HINT))
            }
            other => other.into(),
        })?
        .map_err(|cause| SourceError::unreachable(at, cause))?;
    if size > MAX_DOWNLOAD_BYTES {
        return Err(SourceError::refused(
            at,
            format!("it is larger than the limit of {} GiB", MAX_DOWNLOAD_BYTES >> 30),
        ));
    }
    check_pin(at, hash(&file)?)?;
    Ok(file)
}
