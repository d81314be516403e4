//! Alternatives: `bin/x` links to `.jib/alternatives/bin/x`, which links to the active version or its launcher.

use std::{
    collections::BTreeMap,
    fs,
    io::{self, Read},
    os::unix::fs::{PermissionsExt, symlink},
    path::{Path, PathBuf},
};

use jibyard_meta::RelativePath;
use jibyard_project::shell_word;
use jibyard_resolver::replaces;
use walkdir::WalkDir;

use super::{
    disk::{self, exists, parent},
    error::{PrefixError, Result, cannot},
    journal::Journal,
    layout::{Layout, OWN, PACKAGES, folder_name},
    libraries,
    state::{Installed, Setting},
};

/// Where a package keeps what is linked, and where the links go.
const PLACES: [(&str, &str); 3] = [("bin", "bin"), ("man", "share/man"), ("share/man", "share/man")];

/// The commands and man pages in a package's folder, as in [`Installed::offers`].
pub(super) fn offers(folder: &Path) -> BTreeMap<RelativePath, RelativePath> {
    let mut offers = BTreeMap::new();
    for (inside, outside) in PLACES {
        let (top, depths) = (folder.join(inside), if inside == "bin" { 1..=1 } else { 2..=3 });
        let entries = WalkDir::new(&top).min_depth(*depths.start()).max_depth(*depths.end()).into_iter().flatten();
        for entry in entries.filter(|entry| entry.path().is_file()) {
            let Some(name) = entry.path().strip_prefix(&top).ok().and_then(Path::to_str) else { continue };
            let path = |folder| RelativePath::new(format!("{folder}/{name}")).ok();
            offers.extend(path(outside).zip(path(inside)).filter(|_| !name.starts_with('.')));
        }
    }
    offers
}

/// Lets the commands run that are scripts, since some systems and tools lose the permission.
pub(super) fn make_scripts_runnable(folder: &Path) -> Result {
    for path in disk::names_in(&folder.join("bin"))?.iter().map(|name| folder.join("bin").join(name)) {
        let found = path.symlink_metadata().map_err(cannot("read", &path))?;
        let is_idle = found.is_file() && found.permissions().mode() & 0o100 == 0 && !folder.join("bin").is_symlink();
        if is_idle && is_script(&path).map_err(cannot("read", &path))? {
            let mode = found.permissions().mode();
            let permissions = fs::Permissions::from_mode(mode | (mode & 0o444) >> 2);
            fs::set_permissions(&path, permissions).map_err(cannot("change", &path))?;
        }
    }
    Ok(())
}

fn is_script(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    fs::File::open(path)?.take(2).read_to_end(&mut start)?;
    Ok(start == b"#!")
}

/// Which package each link leads to.
pub(super) fn owners<'a>(packages: &[&'a Installed]) -> BTreeMap<&'a RelativePath, &'a Installed> {
    let mut owners = BTreeMap::<_, &Installed>::new();
    for package in packages.iter().filter(|package| package.is_active) {
        for path in package.offers.keys() {
            let owner = owners.entry(path).or_insert(package);
            if replaces(package.metadata(), owner.metadata()) {
                *owner = package;
            }
        }
    }
    owners
}

/// Fails unless all that `package` offers can be linked. Inactive versions count, so that no later switch can fail.
pub(super) fn check(layout: &Layout, package: &Installed, others: &[&Installed]) -> Result {
    let ours = package.metadata();
    for path in package.offers.keys() {
        let is_rival = |other: &&&Installed| {
            let theirs = other.metadata();
            other.offers.contains_key(path)
                && theirs.name() != ours.name()
                && !(replaces(ours, theirs) || replaces(theirs, ours))
        };
        if let Some(other) = others.iter().find(is_rival) {
            return Err(PrefixError::Clash { package: package.label(), other: other.label(), path: path.to_string() });
        }
        let public = layout.root.join(path);
        if exists(&public) && !is_ours(layout, path.as_ref()) {
            return Err(PrefixError::Foreign { package: package.label(), path: public });
        }
    }
    Ok(())
}

/// Makes the links and launchers that `packages` call for, and removes all other links of ours.
pub(super) fn arrange(layout: &Layout, packages: &[&Installed], journal: &mut Journal) -> Result {
    let (owners, middles) = (owners(packages), layout.own("alternatives"));
    // A link outside exists only while its middle link does, so the middle links list all that is ours.
    for entry in WalkDir::new(&middles).min_depth(1).contents_first(true).into_iter().flatten() {
        let Ok(path) = entry.path().strip_prefix(&middles) else { continue };
        let name = path.to_str().and_then(|path| RelativePath::new(path).ok());
        if entry.file_type().is_dir() {
            _ = fs::remove_dir(entry.path());
        } else if !name.is_some_and(|name| owners.contains_key(&name)) {
            if is_ours(layout, path) {
                disk::remove(&layout.root.join(path))?;
            }
            disk::remove(entry.path())?;
        }
    }
    for package in packages {
        libraries::arrange(layout, package)?;
    }
    for (path, owner) in owners {
        if let Some(script) = launcher(owner, path) {
            let file = layout.control(&owner.key()).join(path);
            if !fs::read(&file).is_ok_and(|old| old == script.as_bytes()) {
                disk::replace(&file, script.as_bytes(), 0o777)?;
            }
        }
        let (middle, target) = (middles.join(path), middle_target(owner, path));
        if !middle.read_link().is_ok_and(|old| old == target) {
            let draft = middles.join(".draft");
            disk::make_folder(&middles)?;
            symlink(&target, &draft).map_err(cannot("link", &middle))?;
            disk::rename(&draft, &middle)?;
        }
        let public = layout.root.join(path);
        if !exists(&public) {
            journal.make_way(layout, path.as_str())?;
            symlink(public_target(layout, path.as_ref()), &public).map_err(cannot("link", &public))?;
        }
    }
    Ok(())
}

/// Whether `path` leads to `owner` as [`arrange`] left it.
pub(super) fn is_intact(layout: &Layout, owner: &Installed, path: &RelativePath) -> bool {
    let is_written = |script: String| {
        fs::read(layout.control(&owner.key()).join(path)).is_ok_and(|found| found == script.as_bytes())
    };
    is_ours(layout, path.as_ref())
        && layout.own("alternatives").join(path).read_link().is_ok_and(|found| found == middle_target(owner, path))
        && launcher(owner, path).is_none_or(is_written)
}

fn is_ours(layout: &Layout, path: &Path) -> bool {
    layout.root.join(path).read_link().is_ok_and(|target| target == public_target(layout, path))
}

fn up(levels: usize) -> PathBuf {
    std::iter::repeat_n("..", levels).collect()
}

/// Relative, unless the folder is itself a link to somewhere else.
fn public_target(layout: &Layout, path: &Path) -> PathBuf {
    let folder = layout.root.join(parent(path));
    let is_real = folder.canonicalize().is_ok_and(|real| real == folder);
    let root = if is_real { up(parent(path).iter().count()) } else { layout.root.clone() };
    root.join(OWN).join("alternatives").join(path)
}

fn middle_target(owner: &Installed, path: &RelativePath) -> PathBuf {
    let own = up(path.as_str().split('/').count());
    match owner.offers.get(path).filter(|_| !is_launched(owner, path)) {
        Some(file) => own.join("..").join(PACKAGES).join(folder_name(&owner.key())).join(file),
        None => own.join("control").join(owner.key()).join(path),
    }
}

fn is_launched(owner: &Installed, path: &RelativePath) -> bool {
    path.as_str().starts_with("bin/") && !owner.environment.is_empty()
}

fn launcher(owner: &Installed, path: &RelativePath) -> Option<String> {
    let file = owner.offers.get(path).filter(|_| is_launched(owner, path))?;
    let mut script = String::from("#!/bin/sh\n# Written by jib, and rewritten when the prefix changes.\n");
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    for Setting { name, value, separator, fallback } in owner.environment.iter().filter(|it| is_name(&it.name)) {
        let value = shell_word(value);
        if let Some(fallback) = fallback {
            script += &format!("[ -n \"${name}\" ] || {name}={}\n", shell_word(fallback));
        }
        script += &match separator.map(|separator| shell_word(&separator.to_string())) {
            None => format!("export {name}={value}\n"),
            Some(separator) if fallback.is_some() => format!("export {name}={value}{separator}\"${name}\"\n"),
            Some(separator) => format!("{name}={value}${{{name}:+{separator}\"${name}\"}}; export {name}\n"),
        };
    }
    Some(format!("{script}exec {} \"$@\"\n", shell_word(&owner.folder.join(file).to_string_lossy())))
}
