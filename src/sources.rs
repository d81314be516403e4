//! The options of every command that takes a location, and the trust with which it reads archives.

use std::{path::Path, sync::Arc};

use jibyard_catalog::Catalog;
use jibyard_meta::ReadOptions;
use jibyard_project::{
    Location,
    sources::{SourceError, SourceOptions, Sources, Trust, archive_address},
};
use jibyard_signer::Fingerprint;

use crate::{
    failure::{Failure, Outcome},
    home::home,
    reading::Target,
};

#[derive(Default, clap::Args)]
pub(crate) struct SourceArgs {
    /// Ask and fetch from each location again, whatever the cache holds
    #[arg(long)]
    pub(crate) refresh: bool,
}

impl SourceArgs {
    /// `offline` is the command's own `--offline`, which it may share with its archives.
    pub(crate) fn sources(&self, offline: bool, read: &ReadOptions) -> Outcome<Sources> {
        Ok(Sources::new(SourceOptions {
            cache: home()?.cache,
            refresh: self.refresh,
            offline,
            read: read.clone(),
            trust: Some(Arc::new(UserTrust { offline })),
            ..SourceOptions::default()
        }))
    }
}

/// What the user typed. A remote's name stands for its archive, unless a file or folder has that name.
pub(crate) fn location(typed: &Path) -> Outcome<Location> {
    let Some(text) = typed.to_str() else { return Ok(Location::of_path(typed)) };
    let location: Location = text.parse()?;
    let word = location.local_path().filter(|path| !path.exists()).and_then(Path::to_str);
    let Some((word, home)) = word.filter(|word| !word.contains('/')).zip(home().ok()) else { return Ok(location) };
    let remotes = home.remotes().load()?;
    let address = remotes.iter().find(|remote| remote.name == word).and_then(|remote| remote.addresses.first());
    let (Some(address), Some(rest)) = (address, text.strip_prefix(word)) else { return Ok(location) };
    Ok(format!("{}{rest}", archive_address(address)).parse()?)
}

#[derive(Debug)]
struct UserTrust {
    offline: bool,
}

impl UserTrust {
    fn catalogs(&self, address: Option<&str>, fingerprint: Option<&str>) -> Outcome<Vec<Catalog>> {
        let fingerprint = fingerprint.map(str::parse::<Fingerprint>).transpose()?;
        let targets = match address {
            Some(address) => vec![Target::named(address)?],
            None => home()?.remotes().load()?.iter().map(Target::of_remote).collect::<Outcome<_>>()?,
        };
        if targets.is_empty() {
            return Err(Failure::error("there is no archive to look in\nhint: add one with `jib remote add`"));
        }
        let open = |mut target: Target| {
            target.access.offline = self.offline;
            if let Some(fingerprint) = fingerprint.as_ref().filter(|_| address.is_some()) {
                target.trust_for_now(fingerprint)?;
            }
            target.open()
        };
        targets.into_iter().map(open).collect()
    }
}

impl Trust for UserTrust {
    fn open(&self, address: Option<&str>, fingerprint: Option<&str>) -> Result<Vec<Catalog>, SourceError> {
        self.catalogs(address, fingerprint).map_err(|failure| {
            // `--trust` is about the archives that `--repo` names.
            let message = match failure.message().split_once("pass `--trust ") {
                Some((start, rest)) => {
                    let fingerprint = rest.split('`').next().unwrap_or_default();
                    format!("{start}put `?trust={fingerprint}` in the location, or run `jib remote add`")
                }
                None => failure.message().to_owned(),
            };
            SourceError::Archive { message, is_verdict: matches!(failure, Failure::No(_)) }
        })
    }
}
