//! Decides between packages that claim one identity or one path.

use std::path::PathBuf;

use jibyard_catalog::{DerivedFile, layout};
use rayon::prelude::*;

use super::{Batch, Bytes, Incoming, Rejection, differences};
use crate::{IndexError, stage::Stage, transaction::Transaction};

/// Keeps one package for each identity and path, in the catalog's order, with exactly their files on the stage.
pub(super) fn settle<'a>(
    transaction: &Transaction<'_>,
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
            "`{} {}` is also in `{}`, with different content{}\nhint: leave one out, or give it another version",
            other.identity.name(),
            other.identity.version(),
            first.source.display(),
            differences(&file(first), &file(other))
        ),
    )
}
