//! Working copies that stand in for a repository's fetched content.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use jibyard_archive::TEMPORARY_PREFIX;

use super::{Bitbucket, Git, GitHub, Mercurial, Subversion, System, hosts::Remote};
use crate::{
    Location,
    sources::{Exact, SourceError, Sources, cache::lock},
};

/// The working copy for each address. One in Perforce has no folder of its own, since the client's view places it.
#[derive(Default)]
pub(in crate::sources) struct Checkouts {
    folders: Mutex<HashMap<String, Option<PathBuf>>>,
    syncs_all: AtomicBool,
}

impl Checkouts {
    pub(super) fn folder_of(&self, at: &Location) -> Option<PathBuf> {
        lock(&self.folders).get(&at.address())?.clone()
    }

    pub(super) fn has(&self, at: &Location) -> bool {
        lock(&self.folders).contains_key(&at.address())
    }

    pub(super) fn syncs_all(&self) -> bool {
        self.syncs_all.load(Ordering::Relaxed)
    }
}

impl Sources {
    /// From now on, these addresses and no others are read from working copies, whatever version is asked for.
    /// With `syncs_all`, all that comes from Perforce belongs in a client, as if the options said so.
    pub(crate) fn use_checkouts(&self, folders: HashMap<String, Option<PathBuf>>, syncs_all: bool) {
        *lock(&self.checkouts.folders) = folders;
        self.checkouts.syncs_all.store(syncs_all, Ordering::Relaxed);
    }

    /// Whether `exact` is read from a working copy.
    pub(crate) fn is_checked_out(&self, exact: &Exact) -> bool {
        self.checkouts.has(&exact.location)
    }

    /// Creates `into` as a working copy of the repository of `exact`. On any error it is not there.
    pub(crate) fn check_out(&self, exact: &Exact, into: &Path) -> Result<(), SourceError> {
        let at = &exact.location;
        let check_out = match exact.source {
            "git" => Git::check_out,
            "hg" => Mercurial::check_out,
            "svn" => Subversion::check_out,
            "github" => Remote::<GitHub>::check_out,
            "bitbucket" => Remote::<Bitbucket>::check_out,
            _ => {
                let hint = "hint: to work on it, pass `--swap NAME=FOLDER`";
                return Err(SourceError::refused(&exact.named, format!("it does not come from a repository\n{hint}")));
            }
        };
        self.cache.check_online(at)?;

        let parent = into.parent().unwrap_or(into);
        fs_err::create_dir_all(parent)?;
        let scratch = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempdir_in(parent)?;
        let new = scratch.path().join("new");
        check_out(self, at, at.version().unwrap_or_default(), exact.named.version(), &new)?;
        Ok(fs_err::rename(new, into)?)
    }
}
