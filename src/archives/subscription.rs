//! The policies of the remotes that the user has subscribed to.
//!
//! A subscription is a copy of the remote's policy in the user's folder, so that it also holds for commands that open
//! no archive. Each time the remote is opened and verified, the copy is brought up to date.

use std::{io::ErrorKind, path::PathBuf};

use jibyard_catalog::Catalog;
use jibyard_installer::{Layer, check_published_policy};
use jibyard_store::replace_file;

use crate::{
    failure::{Failure, Outcome},
    home::home,
    ui,
};

pub(crate) struct Subscription {
    remote: String,
    copy: PathBuf,
}

impl Subscription {
    /// The subscription to the remote of this name, whether or not the user has it.
    pub(crate) fn to(remote: &str) -> Outcome<Self> {
        let copy = home()?.subscriptions().join(format!("{remote}.yaml"));
        Ok(Self { remote: remote.to_owned(), copy })
    }

    pub(crate) fn is_active(&self) -> bool {
        self.copy.exists()
    }

    pub(crate) fn start(&self, archive: &Catalog) -> Outcome {
        let Some(policy) = &archive.generation().settings().policy else {
            return Err(Failure::no(format_args!(
                "`{}` publishes no policy\nhint: its maintainer can set one with `jib config policy=FILE`",
                self.remote
            )));
        };
        fs_err::create_dir_all(home()?.subscriptions())?;
        self.store(policy)
    }

    /// Says whether it was active.
    pub(crate) fn end(&self) -> Outcome<bool> {
        match fs_err::remove_file(&self.copy) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
            removed => Ok(removed.map(|()| true)?),
        }
    }

    /// Takes over what `archive`, which is this remote, publishes now.
    pub(crate) fn follow(&self, archive: &Catalog) -> Outcome {
        let stored = match fs_err::read(&self.copy) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            stored => stored?,
        };
        let published = archive.generation().settings().policy.as_deref().unwrap_or_default();
        if stored == published.as_bytes() {
            return Ok(());
        }

        // Going on under the old rules could install what the new ones forbid.
        self.store(published).map_err(|failure| {
            let hint = format!("hint: `jib remote unsubscribe {}` does without it", self.remote);
            Failure::error(format_args!("{}\n{hint}", failure.message()))
        })?;
        let change = if published.is_empty() { "is withdrawn" } else { "has changed" };
        ui::note(format_args!("the policy of `{}` {change}", self.remote));
        Ok(())
    }

    fn store(&self, policy: &str) -> Outcome {
        check_published_policy(policy, &format!("the policy of `{}`", self.remote))?;
        replace_file(&self.copy, policy.as_bytes(), 0o666)
            .map_err(|cause| Failure::error(format_args!("cannot write `{}`: {cause}", self.copy.display())))
    }
}

/// A layer for each subscription, the lowest first. So the first remote counts most.
pub(crate) fn layers() -> Outcome<Vec<Layer>> {
    let home = home()?;
    if !home.subscriptions().exists() {
        return Ok(Vec::new());
    }
    let remotes = home.remotes().load()?;
    remotes.iter().rev().map(|remote| Ok(Layer::Rules(Subscription::to(&remote.name)?.copy))).collect()
}
