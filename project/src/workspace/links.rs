//! Gives a package's copy the files that its links lead to elsewhere in its repository.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use jibyard_archive::linked_files;
use jibyard_meta::RelativePath;

use super::{
    error::{Result, invalid},
    package::Content,
};

/// Puts in `paths` what each such link stands for, and gives the place on disk of all that is to be copied from there.
///
/// A link that cannot be followed stays, since the package's `Files` may not ask for it.
pub(super) fn replace(content: &Content, paths: &mut Vec<RelativePath>) -> Result<HashMap<RelativePath, PathBuf>> {
    let mut places = HashMap::new();
    let mut inner_links = Vec::new();
    for path in std::mem::take(paths) {
        let link = content.root.join(&path);
        let is_source_file = |real: PathBuf| real.is_file() && real.starts_with(&content.limit);
        if !link.is_symlink() || link.canonicalize().is_ok_and(is_source_file) {
            paths.push(path);
            continue;
        }

        match linked_files(&content.root, path.as_str()) {
            Ok(Some(linked)) => {
                for it in linked.into_iter().filter(|it| it.file.is_symlink() || !it.file.is_dir()) {
                    let inner = RelativePath::new(it.path).map_err(invalid)?;
                    if !it.file.is_symlink() || is_relative(&it.file) {
                        places.insert(inner.clone(), it.file);
                    }
                    paths.push(inner);
                }
            }
            Ok(None) if is_relative(&link) => inner_links.push((path, link)),
            _ => paths.push(path),
        }
    }

    // A link by way of one that was replaced now ends inside the copy.
    for (path, link) in inner_links {
        let leads_to_copy = link.canonicalize().is_ok_and(|real| places.values().any(|file| file.starts_with(&real)));
        if leads_to_copy {
            places.insert(path.clone(), link);
        }
        paths.push(path);
    }
    Ok(places)
}

fn is_relative(link: &Path) -> bool {
    link.read_link().is_ok_and(|target| target.is_relative())
}
