//! Lays out a release of another ecosystem so that the search paths find its code.

use std::{
    fs,
    path::{Path, PathBuf},
};

use jibyard_meta::{Digest, Metadata, RelativePath};

use super::{
    disk,
    error::{Result, cannot, step},
};

/// Unpacks the release in `file` into `folder`, and gives the file's hash.
pub(super) fn unpack(file: &Path, metadata: &Metadata, folder: &Path) -> Result<Digest> {
    let Some(ecosystem) = metadata.own_ecosystem() else {
        return extract(file, folder);
    };
    let install = ecosystem.install();
    let release = metadata.as_release(ecosystem);

    let top = match install.folder(&release) {
        Some(below) => folder.join(RelativePath::new(below).map_err(step)?.as_str()),
        None => folder.to_owned(),
    };
    let digest = extract(file, &top)?;

    for outer in folders_in(&top)? {
        for inner in folders_in(&outer)? {
            let path = inner.strip_prefix(&top).map_err(step)?;
            if install.is_lifted(&release, &path.to_string_lossy()) {
                merge(&inner, &top)?;
            }
        }
    }
    Ok(digest)
}

fn extract(file: &Path, into: &Path) -> Result<Digest> {
    let (digest, warnings) = jibyard_archive::unpack_release(file, into).map_err(step)?;
    for warning in warnings {
        tracing::warn!("{warning}");
    }
    Ok(digest)
}

/// Links are left out, here and in [`merge`]: one that moves could lead anywhere.
fn folders_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).map_err(cannot("read", folder))?.flatten();
    Ok(listing.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir())).map(|entry| entry.path()).collect())
}

fn merge(from: &Path, to: &Path) -> Result {
    for entry in fs::read_dir(from).map_err(cannot("read", from))?.flatten() {
        let (kind, target) = (entry.file_type().map_err(cannot("read", from))?, to.join(entry.file_name()));
        if kind.is_dir() && !target.is_symlink() {
            fs::create_dir_all(&target).map_err(cannot("create", &target))?;
            merge(&entry.path(), &target)?;
        } else if kind.is_file() {
            disk::rename(&entry.path(), &target)?;
        }
    }
    Ok(())
}
