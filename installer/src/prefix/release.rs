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
    let is_wheel = metadata.identity().native_file().is_some_and(|name| name.ends_with(".whl"));
    let into = match metadata.prefix() {
        _ if is_wheel => folder.join("lib"),
        Some("js") => {
            let name = RelativePath::new(metadata.upstream_name()).map_err(step)?;
            folder.join("lib/node_modules").join(name.as_str())
        }
        _ => folder.to_owned(),
    };
    let digest = jibyard_archive::unpack_foreign(file, &into).map_err(step)?;
    if is_wheel {
        spread_data(folder, &into)?;
    }
    Ok(digest)
}

/// A wheel may keep modules in `NAME.data/purelib` or `platlib`, which belong beside its others.
fn spread_data(folder: &Path, lib: &Path) -> Result {
    for data in folders_in(lib)?.into_iter().filter(|path| path.extension().is_some_and(|it| it == "data")) {
        for part in folders_in(&data)?.into_iter().filter(|it| it.ends_with("purelib") || it.ends_with("platlib")) {
            merge(&part, &folder.join("lib"))?;
        }
    }
    Ok(())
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
