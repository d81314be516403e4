//! Decides between packages that claim one identity, one path or one `<name>-<authority>`.

use std::{cmp::Reverse, collections::BTreeMap, path::PathBuf};

use jibyard_catalog::{DerivedFile, layout};
use jibyard_meta::{Identity, PackageName};
use rayon::prelude::*;

use super::{Batch, Bytes, Incoming, Rejection, conflict, options::starts_shallow, releases};
use crate::{IndexError, PublishOptions, output::facets, stage::Stage, transaction::Transaction};

/// Packages to refuse, by their indexes in the batch, each with the cause.
pub(super) type Losers = Vec<(usize, String)>;

/// A batch in the catalog's order, and which of its packages are still in the running.
pub(super) struct Contest<'a> {
    pub(super) packages: Batch<'a>,
    is_kept: Vec<bool>,
}

/// Keeps one package for each identity and path, in the catalog's order, with exactly their files on the stage.
pub(super) fn settle<'a>(
    transaction: &Transaction<'_>,
    options: &PublishOptions,
    packages: Batch<'a>,
    rejections: &mut Vec<Rejection>,
) -> Result<Batch<'a>, IndexError> {
    let mut contest = Contest::of_identities(&transaction.stage, packages, rejections);
    contest.refuse(releases::clashes(transaction, &contest)?, rejections);
    contest.refuse(sharers_of_paths(transaction, &contest)?, rejections);
    contest.refuse(impostors(transaction, &contest)?, rejections);
    contest.refuse(unindexable(transaction, options, &contest)?, rejections);
    contest.finish(&transaction.stage)
}

impl<'a> Contest<'a> {
    /// Keeps one package of each identity, or none if its copies differ.
    fn of_identities(stage: &Stage, mut packages: Batch<'a>, rejections: &mut Vec<Rejection>) -> Self {
        let rank = |package: &Incoming<'_>| (package.is_guess, Reverse(package.is_signed));
        packages.par_sort_by(|a, b| a.identity.cmp(&b.identity).then(rank(a).cmp(&rank(b))));

        let mut is_kept = Vec::with_capacity(packages.len());
        for rivals in packages.chunk_by(|a, b| a.identity == b.identity) {
            let first = &rivals[0];
            let mut is_disputed = false;
            for other in rivals.iter().filter(|rival| rival.content != first.content) {
                rejections.push(two_contents(stage, first, other));
                // A file that may be a backup does not stand in the way of one that is surely meant.
                is_disputed |= other.is_guess == first.is_guess;
            }
            if is_disputed && first.is_guess {
                rejections
                    .push(Rejection::of(first.source, "another file has the same package, with different content"));
            }
            is_kept.push(!is_disputed);
            is_kept.resize(is_kept.len() + rivals.len() - 1, false);
        }
        Self { packages, is_kept }
    }

    /// The packages that are still in the running, with their indexes.
    pub(super) fn kept(&self) -> impl Iterator<Item = (usize, &Incoming<'a>)> {
        self.kept_from(0)
    }

    fn kept_from(&self, start: usize) -> impl Iterator<Item = (usize, &Incoming<'a>)> {
        let indexes = (start..self.packages.len()).filter(|index| self.is_kept[*index]);
        indexes.map(|index| (index, &*self.packages[index]))
    }

    fn refuse(&mut self, losers: Losers, rejections: &mut Vec<Rejection>) {
        for (index, cause) in losers {
            self.is_kept[index] = false;
            rejections.push(Rejection::of(self.packages[index].source, cause));
        }
    }

    fn finish(self, stage: &Stage) -> Result<Batch<'a>, IndexError> {
        let Self { mut packages, is_kept } = self;
        // A loser may hold the location that a winner needs, so the losers go first.
        for (package, is_kept) in packages.iter().zip(&is_kept) {
            if !is_kept && matches!(package.bytes, Bytes::Staged) {
                stage.discard(&package.location)?;
            }
        }
        let mut is_kept = is_kept.into_iter();
        packages.retain(|_| is_kept.next() == Some(true));

        for package in &packages {
            if let Bytes::Spare(spare) = &package.bytes {
                stage.adopt(spare, &package.location)?;
            }
        }
        Ok(packages)
    }
}

/// The new packages whose path, in any letter case, another has or once had.
fn sharers_of_paths(transaction: &Transaction<'_>, contest: &Contest<'_>) -> Result<Losers, IndexError> {
    let mut paths: Vec<_> =
        contest.kept().map(|(index, package)| (DerivedFile::key(&package.location), index)).collect();
    paths.par_sort_unstable();
    let keys: Vec<_> = paths.iter().map(|(key, _)| key).collect();
    // The table of texts has an entry for every path that was ever published.
    let mut texts = transaction.base.table(layout::TEXTS).lines_of(&keys)?.into_iter();

    let mut losers = Losers::new();
    for sharers in paths.chunk_by(|a, b| a.0 == b.0) {
        for (_, index) in sharers {
            let was_published = texts.next().is_some_and(|lines| !lines.is_empty());
            let package = &contest.packages[*index];
            let mut others =
                sharers.iter().filter(|(_, other)| other != index).map(|(_, other)| &contest.packages[*other]);
            let holder = match others.find(|other| package.is_guess || !other.is_guess) {
                _ if package.is_known => continue,
                Some(rival) => format!("the different package in `{}`", rival.source.display()),
                None if was_published => "a different package that was published before".to_owned(),
                None => continue,
            };
            let cause = format!(
                "`{} {}` would share the path `{}` with {holder}\nhint: change its name, version or authority",
                package.identity.name(),
                package.identity.version(),
                package.location
            );
            losers.push((*index, cause));
        }
    }
    Ok(losers)
}

/// The packages that would be in too many facet indexes, at the depth that the archive is going to have.
fn unindexable(
    transaction: &Transaction<'_>,
    options: &PublishOptions,
    contest: &Contest<'_>,
) -> Result<Losers, IndexError> {
    let mut names: Vec<_> = contest.kept().map(|(_, package)| package.identity.name()).collect();
    names.dedup();
    let mut settings = transaction.settings.clone();
    if starts_shallow(transaction, options, names.len() as u64) {
        settings.facet_depth = Some(1);
    }

    let kept = (0..contest.packages.len()).into_par_iter().filter(|index| contest.is_kept[*index]);
    let objections = kept.map(|index| {
        let cause = facets::objection(&settings, &contest.packages[index].line)?;
        Ok(cause.map(|cause| (index, cause)))
    });
    objections.filter_map(Result::transpose).collect()
}

/// A provided name, read as `<name>-<authority>`.
struct Claim<'a> {
    /// The index of the package that provides it.
    claimant: usize,
    name: &'a str,
    authority: &'a str,
}

/// The packages whose `Provides` claims the `<name>-<authority>` of another, be that published or arriving.
fn impostors(transaction: &Transaction<'_>, contest: &Contest<'_>) -> Result<Losers, IndexError> {
    let mut claims = Vec::new();
    for (claimant, package) in contest.kept().filter(|(_, package)| !package.is_known) {
        for provided in package.provides.iter().map(PackageName::as_str) {
            // Both parts may hold a `-`, so each one is tried as the seam.
            for (seam, _) in provided.match_indices('-') {
                claims.push(Claim { claimant, name: &provided[..seam], authority: &provided[seam + 1..] });
            }
        }
    }
    let keys: Vec<_> = claims.iter().map(|claim| claim.name.to_ascii_lowercase()).collect();
    let published = transaction.base.table(layout::RECORDS).lines_of(&keys)?;

    let mut losers = BTreeMap::new();
    for (Claim { claimant, name, authority }, lines) in claims.into_iter().zip(published) {
        let Ok(name) = name.parse::<PackageName>() else { continue };
        let is_claimed = |identity: &Identity| {
            *identity.name() == name && identity.authority().as_str().eq_ignore_ascii_case(authority)
        };
        if is_claimed(&contest.packages[claimant].identity) {
            continue;
        }

        let first = contest.packages.partition_point(|package| *package.identity.name() < name);
        let arriving = contest.kept_from(first).map(|(_, package)| &package.identity);
        let is_arriving = arriving.take_while(|identity| *identity.name() == name).any(is_claimed);
        let records = transaction.base.parse_records(&lines)?;
        if is_arriving || records.iter().any(|record| is_claimed(record.metadata.identity())) {
            let cause = format!(
                "it provides `{name}-{authority}`, which stands for the package `{name}` of the authority \
                 `{authority}`\nhint: take it out of `Provides`"
            );
            losers.insert(claimant, cause);
        }
    }
    Ok(losers.into_iter().collect())
}

fn two_contents(stage: &Stage, first: &Incoming<'_>, other: &Incoming<'_>) -> Rejection {
    let label = match &other.release {
        Some(release) => release.label(),
        None => format!("{} {}", other.identity.name(), other.identity.version()),
    };
    let changed = jibyard_archive::changed_paths(&file_of(first, stage), &file_of(other, stage));
    let cause = format!(
        "`{label}` is also in `{}`, with different content{}\nhint: leave one out, or give it another version",
        first.source.display(),
        changed.map(|paths| conflict::lines(&paths)).unwrap_or_default()
    );
    Rejection::of(other.source, cause)
}

fn file_of(package: &Incoming<'_>, stage: &Stage) -> PathBuf {
    match &package.bytes {
        Bytes::Staged => stage.locate(&package.location),
        Bytes::Spare(spare) => spare.clone(),
        Bytes::Unneeded => package.source.to_owned(),
    }
}
