//! The options of every command that reads archives.

use jibyard_catalog::Catalog;
use jibyard_signer::Fingerprint;

use crate::{
    archives::{Archives, Target},
    failure::{Failure, Outcome},
    home::home,
};

#[derive(clap::Args)]
pub(crate) struct ReadArgs {
    /// An archive's folder or address, or a remote's name; repeat it for several [default: every remote]
    #[arg(long = "repo", value_name = "REPO", help_heading = "Archives to read")]
    repos: Vec<String>,
    /// The fingerprint that the archive must have; a remote archive needs it once
    #[arg(long, value_name = "FINGERPRINT", help_heading = "Archives to read")]
    trust: Vec<Fingerprint>,
    /// Send no request, and answer from the cache
    #[arg(long, help_heading = "Archives to read")]
    pub(crate) offline: bool,
}

impl ReadArgs {
    pub(crate) fn names_archives(&self) -> bool {
        !self.repos.is_empty()
    }

    pub(crate) fn open(&self) -> Outcome<Archives> {
        Some(self.open_if_any()?)
            .filter(|archives| !archives.0.is_empty())
            .ok_or_else(|| Failure::error("there is no archive to read\nhint: pass `--repo`, or run `jib remote add`"))
    }

    pub(crate) fn open_if_any(&self) -> Outcome<Archives> {
        let mut targets = match self.repos.as_slice() {
            [] => home()?.remotes().load()?.iter().map(Target::of_remote).collect::<Outcome<Vec<_>>>()?,
            repos => repos.iter().map(|repo| Target::named(repo)).collect::<Outcome<_>>()?,
        };
        targets.iter_mut().for_each(|target| target.access.offline = self.offline);
        if self.trust.len() == targets.len() {
            targets.iter_mut().zip(&self.trust).for_each(|(target, trust)| target.trust(Some(trust.clone())));
        } else {
            self.match_fingerprints(&mut targets)?;
        }
        targets.iter_mut().map(Target::open).collect::<Outcome<_>>().map(Archives)
    }

    /// What the user calls each of `archives`, which these options opened: a remote's name, or what was typed, less
    /// any credentials.
    pub(crate) fn labels(&self, archives: &Archives) -> Outcome<Vec<String>> {
        let typed = match self.repos.as_slice() {
            [] => home()?.remotes().load()?.into_iter().map(|remote| remote.name).collect(),
            repos => repos.to_vec(),
        };
        let label = |(index, catalog): (usize, &Catalog)| {
            let plain = typed.get(index).map(String::as_str).filter(|typed| !typed.contains("://"));
            plain.unwrap_or(catalog.generation().source().address()).to_owned()
        };
        Ok(archives.0.iter().enumerate().map(label).collect())
    }

    /// Gives each fingerprint to the archives that say they have it.
    fn match_fingerprints(&self, targets: &mut [Target]) -> Outcome {
        let mut unused: Vec<_> = self.trust.iter().collect();
        for target in targets.iter_mut().filter(|_| !self.trust.is_empty()) {
            let found = target.claimed_fingerprint()?.digest();
            target.trust(self.trust.iter().find(|given| given.digest() == found).cloned());
            unused.retain(|given| given.digest() != found);
        }
        unused.first().map_or(Ok(()), |given| Err(Failure::no(format_args!("no archive has the fingerprint {given}"))))
    }
}
