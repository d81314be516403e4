//! The list of a package's files, and how the disk differs from it.

use std::{
    collections::BTreeMap,
    fs, io,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use jibyard_meta::Digest;
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::{
    Prefixes, disk,
    error::{PrefixError, Result, cannot},
    layout::Layout,
    links,
    state::Installed,
};

const LIST: &str = "files.json";

#[derive(Default, Serialize, Deserialize)]
struct List {
    files: BTreeMap<String, Content>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Content {
    File(Digest),
    Executable(Digest),
    Link(String),
    Other,
}

/// How an installed file differs from what was installed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    /// It is gone.
    Missing,
    /// It has another content, type or target, or has gained or lost the right to run.
    Changed,
}

fn content(path: &Path) -> io::Result<Content> {
    let found = path.symlink_metadata()?;
    if found.is_symlink() {
        return Ok(Content::Link(path.read_link()?.to_string_lossy().into_owned()));
    }
    if !found.is_file() {
        return Ok(Content::Other);
    }
    let (digest, _) = Digest::of_reader(fs::File::open(path)?)?;
    Ok(if found.permissions().mode() & 0o100 == 0 { Content::File(digest) } else { Content::Executable(digest) })
}

/// Lists what is in the package's folder now.
pub(super) fn record(layout: &Layout, package: &Installed) -> Result {
    let mut list = List::default();
    for entry in WalkDir::new(&package.folder).min_depth(1) {
        let entry = entry.map_err(io::Error::from).map_err(cannot("read", &package.folder))?;
        let name = entry.path().strip_prefix(&package.folder).ok().and_then(Path::to_str);
        if let Some(name) = name.filter(|_| !entry.file_type().is_dir()) {
            list.files.insert(name.to_owned(), content(entry.path()).map_err(cannot("read", entry.path()))?);
        }
    }
    disk::write_json(&layout.control(&package.key()).join(LIST), &list)
}

impl Prefixes {
    fn list(&self, package: &Installed) -> Result<List> {
        let path = self.layouts[package.layer].control(&package.key()).join(LIST);
        disk::read_json(&path)?.ok_or_else(|| PrefixError::Damaged { path, cause: "it is missing".into() })
    }

    /// The files in the folder of `package`, which is one of [`Self::installed`].
    pub fn files(&self, package: &Installed) -> Result<Vec<PathBuf>> {
        Ok(self.list(package)?.files.keys().map(|name| package.folder.join(name)).collect())
    }

    /// The files and links of `package` that are not as they were installed.
    pub fn verify(&self, package: &Installed) -> Result<Vec<(PathBuf, Damage)>> {
        let mut damage = Vec::new();
        for (name, expected) in self.list(package)?.files {
            let path = package.folder.join(name);
            match disk::if_there(content(&path)).map_err(cannot("read", &path))? {
                None => damage.push((path, Damage::Missing)),
                Some(found) if found != expected => damage.push((path, Damage::Changed)),
                Some(_) => {}
            }
        }
        let layout = &self.layouts[package.layer];
        for link in self.links(package).into_iter().filter(|link| !links::is_intact(layout, package, link)) {
            let path = layout.root.join(link);
            let kind = if disk::exists(&path) { Damage::Changed } else { Damage::Missing };
            damage.push((path, kind));
        }
        Ok(damage)
    }
}
