//! Opens the archives that locations name.

use jibyard_catalog::Catalog;
use jibyard_project::sources::{SourceError, Trust};
use jibyard_signer::Fingerprint;

use crate::{
    archives::Target,
    failure::{Failure, Outcome},
    home::home,
};

#[derive(Debug)]
pub(crate) struct UserTrust {
    pub(crate) offline: bool,
}

impl UserTrust {
    fn catalogs(&self, address: Option<&str>, fingerprint: Option<&str>) -> Outcome<Vec<Catalog>> {
        let fingerprint = fingerprint.map(str::parse::<Fingerprint>).transpose()?;
        let targets = match address {
            Some(address) => vec![Target::named(address)?],
            None => home()?.remotes().load()?.iter().map(Target::of_remote).collect::<Outcome<_>>()?,
        };
        if targets.is_empty() {
            return Err(Failure::error("there is no archive to look in\nhint: run `jib remote add`"));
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
