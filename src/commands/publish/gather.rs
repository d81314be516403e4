//! Brings the packages of locations to this machine, and notes where each came from.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use jibyard_archive::{is_package_folder, promises_package, read_folder_metadata};
use jibyard_indexer::Provenance;
use jibyard_meta::{Metadata, ReadOptions, Version};
use jibyard_project::{
    Location,
    sources::{Exact, Resolved, SourceError},
};

use crate::{
    failure::{Failure, Outcome},
    fetching::{Fetcher, no_package},
    ui,
};

/// How far below a repository's top packages are looked for.
const MAX_DEPTH: usize = 3;
/// At the top of a tarball, each shows that the whole is built as one.
const BUILD_FILES: [&str; 5] = ["CMakeLists.txt", "Makefile", "configure", "configure.ac", "meson.build"];

pub(super) struct Gathering<'a> {
    pub(super) fetcher: &'a Fetcher,
    pub(super) read: &'a ReadOptions,
    pub(super) all_tags: bool,
    pub(super) found: &'a mut BTreeMap<PathBuf, Provenance>,
}

impl Gathering<'_> {
    pub(super) fn add(&mut self, at: &Location) -> Outcome {
        if self.all_tags && at.version().is_some() {
            return Err(Failure::error(format_args!("`{at}` names one version, and `--all-tags` asks for all")));
        }
        if let Some((file, exact)) = self.fetcher.file(at)? {
            self.found.insert(file, provenance_with_hash(at, &exact));
            return Ok(());
        }
        let sources = &self.fetcher.sources;
        let exacts = if self.all_tags { sources.releases(at) } else { sources.query(at) }?;
        sources.take_left_out().iter().for_each(|it| ui::warning(format_args!("skipped {it}")));
        let (is_one, mut count) = (exacts.len() == 1 && !self.all_tags, 0);
        let (published, others): (Vec<_>, Vec<_>) = exacts.into_iter().partition(Exact::is_published);
        count += self.promote(&published)?;
        for exact in others {
            count += self.add_exact(at, exact, is_one)?;
        }
        match (count, self.all_tags) {
            (0, true) => Err(Failure::error(format_args!(
                "`{at}` has no release to publish\nhint: a release is a tag such as `v1.2.0`, with a package of that version"
            ))),
            (0, false) => Err(no_package(at)),
            _ => Ok(()),
        }
    }

    /// The record keeps saying where the package was first published from.
    fn promote(&mut self, packages: &[Exact]) -> Outcome<usize> {
        let files = self.fetcher.sources.published_files(packages, &self.fetcher.scratch()?)?;
        for (exact, (file, record)) in packages.iter().zip(files) {
            if record.yanked.is_some() {
                ui::warning(format_args!(
                    "`{}` is yanked at its source; if it is new here, it arrives yanked",
                    record.metadata.label()
                ));
            }
            let mut it = provenance(&exact.named);
            (it.location, it.commit) = (record.published_from.or(it.location), record.published_commit);
            (it.authority, it.yanked) = (Some(record.metadata.authority().clone()), record.yanked);
            self.found.insert(file, it);
        }
        Ok(packages.len())
    }

    /// How many packages `exact`, an answer for `asked`, gave.
    fn add_exact(&mut self, asked: &Location, exact: Exact, is_one: bool) -> Outcome<usize> {
        let skip = |at: &Location, why: &str| ui::warning(format_args!("skipped `{at}`: {why}"));
        if exact.named != *asked
            && let Some((file, _)) = self.fetcher.file(&exact.named)?
        {
            self.found.insert(file, provenance(&exact.named));
            return Ok(1);
        }
        if let Some((file, pinned)) = self.fetcher.download(&exact)? {
            self.found.insert(file, provenance_with_hash(&exact.named, &pinned));
            return Ok(1);
        }
        let package = Resolved { exact, metadata: None };
        let (top, exact) = match self.fetcher.sources.folder(&package) {
            Err(SourceError::NotFound { problem, .. }) if !is_one => {
                skip(&package.exact.named, &problem);
                return Ok(0);
            }
            folder => (folder?, &package.exact),
        };
        let mut folders = Vec::new();
        // Of an owner's many repositories, one that is no package may have examples that are.
        search(&top, if exact.named.address() == asked.address() { MAX_DEPTH } else { 0 }, &mut folders);
        // Among a folder's many files, one that is called like a tarball may as well be a backup.
        if is_one
            && is_one_project(exact, &top, &folders)
            && let Some(folder) = self.fetcher.upstream_folder(exact)?
        {
            self.found.insert(folder, provenance_with_hash(&exact.named, &exact.location));
            return Ok(1);
        }
        if folders.is_empty() && !is_one {
            skip(&exact.named, "there is no package there");
        }
        let mut count = 0;
        for folder in folders {
            let below = Path::new(exact.named.subfolder().unwrap_or_default()).join(folder.strip_prefix(&top)?);
            let named = exact.named.with_subfolder(below.to_str());
            // A package that cannot be read is left for the transaction to refuse.
            if let (Some(tagged), Ok((package, _))) = (exact.release(), read_folder_metadata(&folder, self.read))
                && !agrees(tagged, &package)
            {
                let differs = format!("the tag says {tagged}, and the package is {}", package.label());
                if self.all_tags {
                    skip(&named, &format!("{differs}\nhint: to publish it all the same, name it without `--all-tags`"));
                    continue;
                }
                ui::warning(format_args!("`{named}`: {differs}"));
            }
            let mut it = provenance_with_hash(&named, &exact.location);
            it.commit = exact.revision.clone().filter(|_| exact.location.version().is_some());
            self.found.entry(folder).or_insert(it);
            count += 1;
        }
        Ok(count)
    }
}

/// Whether the `packages` in `top` are only parts of it, such as a library's bindings, and not what was meant.
fn is_one_project(exact: &Exact, top: &Path, packages: &[PathBuf]) -> bool {
    let is_meant = |folder: &PathBuf| folder == top || folder.join("_jib").is_dir();
    if packages.iter().any(is_meant) || top.join("packages.manifest").is_file() {
        return false;
    }
    let has_build_file = BUILD_FILES.iter().any(|name| top.join(name).is_file());
    packages.is_empty() || has_build_file || promises_package(Path::new(&exact.named.address()))
}

/// A record is public, so it gets no path of this machine, and no parameters, which may hold a secret.
fn provenance(at: &Location) -> Provenance {
    let mut provenance = Provenance::default();
    provenance.label = at.without_params().to_string();
    provenance.location = Some(provenance.label.clone()).filter(|_| !at.is_on_this_machine());
    provenance
}

/// For a download, the hash stands in for a commit.
fn provenance_with_hash(named: &Location, exact: &Location) -> Provenance {
    let mut provenance = provenance(named);
    if let (Some(location), Some(hash)) = (&mut provenance.location, exact.param("sha256")) {
        *location = named.without_params().with_param("sha256", &hash).to_string();
    }
    provenance
}

/// A package's revision, as in `1.2+1`, needs no tag of its own.
fn agrees(tagged: &str, package: &Metadata) -> bool {
    let own = package.version().as_str();
    let is_tagged =
        |text: &str| text == tagged || text.parse::<Version>().ok().is_some_and(|it| tagged.parse().ok() == Some(it));
    [own, package.shown_version(), own.rsplit_once('+').map_or(own, |(plain, _)| plain)].into_iter().any(is_tagged)
}

/// Whether a folder of this name is, wherever it lies, something that an ecosystem's tools have put there.
fn is_litter(name: &std::ffi::OsStr) -> bool {
    jibyard_ecosystems::ALL.iter().flat_map(|ecosystem| ecosystem.profile().litter).any(|pattern| name == *pattern)
}

/// Follows no link, since whoever wrote the source could point one anywhere.
fn search(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) {
    if is_package_folder(folder) {
        return found.push(folder.to_owned());
    }
    let entries = folder.read_dir().into_iter().flatten().flatten().filter(|entry| {
        let name = entry.file_name();
        depth > 0
            && entry.file_type().is_ok_and(|it| it.is_dir())
            && !is_litter(&name)
            && !name.as_encoded_bytes().starts_with(b".")
    });
    let mut folders: Vec<_> = entries.map(|entry| entry.path()).collect();
    folders.sort();
    folders.iter().for_each(|folder| search(folder, depth - 1, found));
}
