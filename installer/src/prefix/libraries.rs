//! The links through which a package's programs find the shared libraries that it uses.
//!
//! A program's run path names `.jib/libs` in its package's folder, and no dependency. So it holds when the package was
//! built elsewhere, and when a dependency is upgraded. That is a link to `libs` in the package's control folder, where
//! each library has a link, which is kept up to date as the launchers are.

use std::{
    collections::BTreeMap,
    ffi::OsString,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
};

use jibyard_project::Surroundings;

use super::{
    disk,
    error::{Result, cannot},
    layout::Layout,
    state::Installed,
};

const ENTRANCE: &str = ".jib/libs";
const LOADER_PATH: &str = "LD_LIBRARY_PATH";

fn links_folder(layout: &Layout, package: &Installed) -> PathBuf {
    layout.control(&package.key()).join("libs")
}

/// Whether `package` has the links.
pub(super) fn are_linked(package: &Installed) -> bool {
    package.folder.join(ENTRANCE).is_symlink()
}

/// Gives a new package its way to the links, if there is any shared library `around` it.
pub(super) fn open_way(layout: &Layout, package: &Installed, around: &Surroundings) -> Result {
    let entrance = package.folder.join(ENTRANCE);
    let above = disk::parent(&entrance);
    let is_taken = above.symlink_metadata().is_ok_and(|found| !found.is_dir()) || disk::exists(&entrance);
    if is_taken || around.search_paths().all(|path| path.variable != LOADER_PATH) {
        return Ok(());
    }
    disk::make_folder(above)?;
    symlink(way(above, &links_folder(layout, package)), &entrance).map_err(cannot("link", &entrance))
}

/// Makes the links of `package` lead to the libraries in its launchers' search path.
pub(super) fn arrange(layout: &Layout, package: &Installed) -> Result {
    if !are_linked(package) {
        return Ok(());
    }
    let folder = links_folder(layout, package);
    let wanted = wanted_links(package, &folder)?;
    disk::make_folder(&folder)?;

    for name in disk::names_in(&folder)?.iter().filter(|name| !wanted.contains_key(*name)) {
        disk::remove(&folder.join(name))?;
    }
    for (name, target) in wanted {
        let link = folder.join(name);
        if !link.read_link().is_ok_and(|old| old == target) {
            let draft = folder.join(".draft");
            symlink(&target, &draft).map_err(cannot("link", &link))?;
            disk::rename(&draft, &link)?;
        }
    }
    Ok(())
}

/// The target of each link in `folder`. Of two libraries with one name, the nearer counts.
fn wanted_links(package: &Installed, folder: &Path) -> Result<BTreeMap<OsString, PathBuf>> {
    let settings = package.environment.iter().filter(|setting| setting.name == LOADER_PATH);
    let mut wanted = BTreeMap::new();
    for place in settings.flat_map(|setting| setting.value.split(':')).map(Path::new) {
        for name in disk::names_in(place)? {
            let text = name.to_string_lossy();
            if text.ends_with(".so") || text.contains(".so.") {
                let target = way(folder, &place.join(&name));
                wanted.entry(name).or_insert(target);
            }
        }
    }
    Ok(wanted)
}

/// The relative path from the folder `from` to `to`. Both are absolute, and free of links.
fn way(from: &Path, to: &Path) -> PathBuf {
    let shared = from.iter().zip(to).take_while(|(ours, theirs)| ours == theirs).count();
    let up: PathBuf = from.iter().skip(shared).map(|_| "..").collect();
    up.join(to.iter().skip(shared).collect::<PathBuf>())
}
