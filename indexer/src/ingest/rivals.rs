//! Decides between packages that claim one identity, one path or one `<name>-<authority>`.

use std::{collections::BTreeMap, path::PathBuf};

use jibyard_catalog::{DerivedFile, layout};
use jibyard_meta::{Identity, PackageName};
use rayon::prelude::*;

use super::{Batch, Bytes, Incoming, Rejection, differences, options::starts_shallow, releases};
use crate::{IndexError, PublishOptions, output::facets, stage::Stage, transaction::Transaction};

/// Keeps one package for each identity and path, in the catalog's order, with exactly their files on the stage.
pub(super) fn settle<'a>(
    transaction: &Transaction<'_>,
    options: &PublishOptions,
    mut packages: Batch<'a>,
    rejections: &mut Vec<Rejection>,
) -> Result<Batch<'a>, IndexError> {
    let stage = &transaction.stage;
    packages.par_sort_by(|a, b| a.identity.cmp(&b.identity).then(b.is_signed.cmp(&a.is_signed)));
    let mut kept = Vec::with_capacity(packages.len());
    for rivals in packages.chunk_by(|a, b| a.identity == b.identity) {
        let first = &rivals[0];
        let others: Vec<_> = rivals.iter().filter(|rival| rival.content != first.content).collect();
        rejections.extend(others.iter().map(|other| two_contents(stage, first, other)));
        kept.extend((0..rivals.len()).map(|index| index == 0 && others.is_empty()));
    }

    for (index, rejection) in releases::clashes(transaction, &packages, &kept)? {
        kept[index] = false;
        rejections.push(rejection);
    }

    let candidates = packages.iter().enumerate().filter(|(index, _)| kept[*index]);
    let mut paths: Vec<_> = candidates.map(|(index, package)| (DerivedFile::key(&package.location), index)).collect();
    paths.par_sort_unstable();
    let keys: Vec<_> = paths.iter().map(|(key, _)| key).collect();
    let taken = transaction.base.table(layout::TEXTS).lines_of(&keys)?;
    for (at, ((key, index), taken)) in paths.iter().zip(taken).enumerate() {
        let neighbours = [at.checked_sub(1), Some(at + 1)].into_iter().filter_map(|at| paths.get(at?));
        let rival = neighbours.filter(|rival| rival.0 == *key).map(|rival| &packages[rival.1]).next();
        let package = &packages[*index];
        let holder = match rival {
            _ if package.is_known => continue,
            Some(rival) => format!("the different package in `{}`", rival.source.display()),
            None if !taken.is_empty() => "a different package that was published before".to_owned(),
            None => continue,
        };
        kept[*index] = false;
        let Incoming { identity, location, .. } = &**package;
        rejections.push(Rejection::of(
            package.source,
            format_args!(
                "`{} {}` would share the path `{location}` with {holder}\nhint: change its name, version or authority",
                identity.name(),
                identity.version()
            ),
        ));
    }

    for (index, rejection) in impostors(transaction, &packages, &kept)? {
        kept[index] = false;
        rejections.push(rejection);
    }

    for (index, rejection) in unindexable(transaction, options, &packages, &kept)? {
        kept[index] = false;
        rejections.push(rejection);
    }

    for (package, _) in packages.iter().zip(&kept).filter(|(_, kept)| !**kept) {
        if matches!(package.bytes, Bytes::Staged) {
            stage.discard(&package.location)?;
        }
    }
    let mut kept = kept.into_iter();
    packages.retain(|_| kept.next() == Some(true));
    for package in &packages {
        if let Bytes::Spare(spare) = &package.bytes {
            stage.adopt(spare, &package.location)?;
        }
    }
    Ok(packages)
}

/// The `kept` packages that would be in too many facet indexes, at the depth that the archive is going to have.
fn unindexable(
    transaction: &Transaction<'_>,
    options: &PublishOptions,
    packages: &Batch<'_>,
    kept: &[bool],
) -> Result<Vec<(usize, Rejection)>, IndexError> {
    let mut names: Vec<_> =
        packages.iter().zip(kept).filter(|(_, kept)| **kept).map(|(it, _)| it.identity.name()).collect();
    names.dedup();
    let mut settings = transaction.settings.clone();
    if starts_shallow(transaction, options, names.len() as u64) {
        settings.facet_depth = Some(1);
    }
    let candidates = packages.par_iter().enumerate().filter(|(index, _)| kept[*index]);
    let objection = |(index, package): (usize, &Incoming<'_>)| {
        let cause = facets::objection(&settings, &package.line)?;
        Ok(cause.map(|cause| (index, Rejection::of(package.source, cause))))
    };
    candidates.map(|(index, package)| objection((index, package))).filter_map(Result::transpose).collect()
}

/// The packages whose `Provides` claims the `<name>-<authority>` of another, published or among the `kept`.
fn impostors(
    transaction: &Transaction<'_>,
    packages: &Batch<'_>,
    kept: &[bool],
) -> Result<BTreeMap<usize, Rejection>, IndexError> {
    // Both parts may hold a `-`, so each one is tried as the seam.
    let mut claims = Vec::new();
    for (index, package) in packages.iter().enumerate().filter(|(index, package)| kept[*index] && !package.is_known) {
        for provided in package.provides.iter().map(PackageName::as_str) {
            let seams = provided.match_indices('-').map(|(at, _)| (&provided[..at], &provided[at + 1..]));
            claims.extend(seams.map(|(name, authority)| (index, name, authority)));
        }
    }
    let keys: Vec<_> = claims.iter().map(|(_, name, _)| name.to_ascii_lowercase()).collect();
    let published = transaction.base.table(layout::RECORDS).lines_of(&keys)?;
    let mut found = BTreeMap::new();
    for ((index, name, authority), lines) in claims.into_iter().zip(published) {
        let Ok(name) = name.parse::<PackageName>() else { continue };
        let is_claimed = |identity: &Identity| identity.authority().as_str().eq_ignore_ascii_case(authority);
        let first = packages.partition_point(|package| *package.identity.name() < name);
        let mut arriving =
            packages.iter().zip(kept).skip(first).take_while(|(package, _)| *package.identity.name() == name);
        let is_own = *packages[index].identity.name() == name && is_claimed(&packages[index].identity);
        if !is_own
            && (arriving.any(|(package, kept)| *kept && is_claimed(&package.identity))
                || transaction.base.parse_records(&lines)?.iter().any(|record| is_claimed(record.metadata.identity())))
        {
            let cause = format_args!(
                "it provides `{name}-{authority}`, which stands for the package `{name}` of the authority \
                 `{authority}`\nhint: take it out of `Provides`"
            );
            found.insert(index, Rejection::of(packages[index].source, cause));
        }
    }
    Ok(found)
}

fn two_contents(stage: &Stage, first: &Incoming<'_>, other: &Incoming<'_>) -> Rejection {
    let file = |package: &Incoming<'_>| -> PathBuf {
        match &package.bytes {
            Bytes::Staged => stage.locate(&package.location),
            Bytes::Spare(spare) => spare.clone(),
            Bytes::Unneeded => package.source.to_owned(),
        }
    };
    Rejection::of(
        other.source,
        format_args!(
            "`{}` is also in `{}`, with different content{}\nhint: leave one out, or give it another version",
            other.release.as_ref().map_or_else(
                || format!("{} {}", other.identity.name(), other.identity.version()),
                |release| release.label()
            ),
            first.source.display(),
            differences(&file(first), &file(other))
        ),
    )
}
