//! Decides which files to write and remove. A file that is not as `get` left it is the user's, and stays.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{Digest, RelativePath};

use super::{
    error::{Result, WorkspaceError, invalid},
    files::{Data, Wanted},
    locate::{Finder, Id},
    map::{DEPS, Place},
    state::{Folder, Stamp, Stamps, State},
    swaps,
};
use crate::{glue, paths::tidy, tree::Tree};

/// Glue that ends with its own hash, so that any workspace which uses the folder can tell that it is not edited.
const SEALED: [&str; 3] = ["jib.mk", "tree.mk", "jib.cmake"];
const DROPPED: &str = ".jib/dropped";
const SEAL: &str = "# SHA-256 of the lines above: ";

/// Paths are from the workspace.
#[derive(Default)]
pub(super) struct Changes {
    pub(super) writes: BTreeMap<PathBuf, Wanted>,
    pub(super) removals: BTreeSet<PathBuf>,
    /// The results of packages that are dropped.
    pub(super) results: Vec<PathBuf>,
    /// Those of them that may hold the user's files too, and where each is moved to.
    pub(super) kept: BTreeMap<PathBuf, PathBuf>,
    pub(super) warnings: Vec<String>,
    /// As it will be.
    pub(super) state: State,
}

struct Planner<'a> {
    workspace: &'a Path,
    wanted: BTreeMap<PathBuf, Wanted>,
    recorded: BTreeMap<PathBuf, &'a Stamp>,
    obstacles: BTreeSet<String>,
    changes: Changes,
}

pub(super) fn plan(finder: &Finder<'_>, places: &BTreeMap<Id, Place>, tree: &Tree) -> Result<Changes> {
    let (top, old) = (finder.top, &finder.top.state);
    let (wanted, recorded, obstacles, mut changes): (_, _, _, Changes) = Default::default();
    (changes.state.origin, changes.state.package) = (top.origin.clone(), top.package.clone());
    changes.state.top.clone_from(&old.top);
    let mut planner = Planner { workspace: &top.workspace, wanted, recorded, obstacles, changes };
    planner.recorded.extend(old.glue.iter().map(|(path, stamp)| (path.clone(), stamp)));
    for (id, place) in places {
        let Some(files) = &place.files else { continue };
        let is_content = |path: &str| *id != 0 || ![super::LOCK, swaps::FILE].contains(&path);
        let files = files.iter().filter(|(path, _)| is_content(path.as_str()));
        planner.wanted.extend(files.clone().map(|(path, file)| (place.folder.join(path), file.clone())));
        let files: Stamps = files.map(|(path, file)| (path.clone(), file.stamp.clone())).collect();
        if *id == 0 {
            planner.record(&place.folder, &old.top);
            planner.changes.state.top = files;
            continue;
        }
        let short = RelativePath::new(&place.short).map_err(invalid)?;
        match old.folders.get(&short) {
            Some(folder) => planner.record(&place.folder, &folder.files),
            None => planner.check_unclaimed(&place.folder, &files)?,
        }
        let built = tree.nodes().iter().filter(|node| node.folder == place.folder && node.build.is_some());
        let results = built.map(|node| node.result_folder()).collect();
        planner
            .changes
            .state
            .folders
            .insert(short, Folder { package: finder.packages[*id].name.clone(), files, results });
    }
    for (short, folder) in &old.folders {
        let path = Path::new(DEPS).join(short);
        let is_used = places.values().any(|place| place.folder.starts_with(&path));
        if !is_used {
            planner.drop_folder(short, folder)?;
        } else if !planner.changes.state.folders.contains_key(short) {
            // It is used in place for now, as a swap.
            planner.changes.state.folders.insert(short.clone(), folder.clone());
        }
    }
    planner.note_results(&old.results, tree);
    planner.add_glue(tree)?;
    planner.finish()
}

impl<'a> Planner<'a> {
    fn record(&mut self, folder: &Path, files: &'a Stamps) {
        self.recorded.extend(files.iter().map(|(path, stamp)| (folder.join(path), stamp)));
    }

    /// A folder that we have no record of is the user's, unless it is empty or holds some of the same files.
    fn check_unclaimed(&mut self, folder: &Path, files: &Stamps) -> Result {
        if !self.workspace.join(folder).read_dir().is_ok_and(|mut listing| listing.next().is_some()) {
            return Ok(());
        }
        for (path, stamp) in files {
            if self.stamp(&folder.join(path))?.as_ref() == Some(stamp) {
                return Ok(());
            }
        }
        self.obstacles.insert(format!("{}: a folder that jib did not make", folder.display()));
        Ok(())
    }

    fn drop_folder(&mut self, short: &RelativePath, folder: &'a Folder) -> Result {
        let path = Path::new(DEPS).join(short);
        for (file, stamp) in &folder.files {
            if self.stamp(&path.join(file))?.is_some_and(|found| found != *stamp) {
                let warning = format!("{} is no longer needed, and stays since `{file}` is edited", path.display());
                self.changes.warnings.push(warning);
                self.changes.state.folders.insert(short.clone(), folder.clone());
                let glue = self.recorded.extract_if(.., |glue, _| glue.starts_with(&path));
                self.changes.state.glue.extend(glue.map(|(glue, stamp)| (glue, stamp.clone())));
                return Ok(());
            }
        }
        self.record(&path, &folder.files);
        let is_ours = |result: &&PathBuf| {
            let holds_content = folder.files.keys().any(|file| path.join(file).starts_with(result));
            let is_inside = tidy(result).starts_with(&path) || tidy(result).starts_with(".jib/out");
            is_inside && !holds_content && self.obstacle_above(result).is_none()
        };
        let results: Vec<_> = folder.results.iter().filter(is_ours).cloned().collect();
        // What is left there is not ours to remove, but does not keep the package from coming back.
        let is_left = |it: &walkdir::DirEntry| {
            let file = it.path().strip_prefix(self.workspace).unwrap_or(it.path());
            let is_known = self.recorded.contains_key(file) || results.iter().any(|result| file.starts_with(result));
            !it.file_type().is_dir() && !is_known
        };
        if walkdir::WalkDir::new(self.workspace.join(&path)).into_iter().flatten().any(|it| is_left(&it)) {
            if !folder.files.is_empty() {
                let warning = format!("{} is no longer needed; the files that were added to it stay", path.display());
                self.changes.warnings.push(warning);
            }
            let left = Folder { package: folder.package.clone(), ..Folder::default() };
            self.changes.state.folders.insert(short.clone(), left);
        }
        results.iter().filter(|result| !tidy(result).starts_with(".jib")).for_each(|result| self.keep(short, result));
        self.changes.results.extend(results);
        Ok(())
    }

    /// No build empties a stated `Result`, so there is no telling what it built from what the user put there.
    fn keep(&mut self, short: &RelativePath, result: &Path) {
        let is_in_kept = self.changes.kept.keys().any(|kept| result.starts_with(kept));
        if is_in_kept || !self.workspace.join(result).read_dir().is_ok_and(|mut listing| listing.next().is_some()) {
            return;
        }
        let is_free = |path: &PathBuf| {
            self.workspace.join(path).symlink_metadata().is_err() && !self.changes.kept.values().any(|it| it == path)
        };
        let Some(place) = (1..u32::MAX).map(|it| format!("{DROPPED}/{short}-{it}").into()).find(is_free) else {
            return;
        };
        if let Some(above) = self.obstacle_above(&place) {
            self.obstacles.insert(format!("{}: a file or link, where a folder belongs", above.display()));
        }
        let (from, to) = (result.display(), place.display());
        self.changes.warnings.push(format!("{from} is no longer needed, and is now {to}, which you may delete"));
        self.changes.kept.insert(result.to_owned(), place);
    }

    /// A result folder that held files before any build is not generated.
    fn note_results(&mut self, earlier: &BTreeSet<PathBuf>, tree: &Tree) {
        let has_files = |path: &Path| self.workspace.join(path).read_dir().is_ok_and(|mut it| it.next().is_some());
        let will_have =
            |path: &PathBuf| self.wanted.range(path.clone()..).next().is_some_and(|it| it.0.starts_with(path));
        let stated = tree.nodes().iter().filter(|node| node.build.is_some()).filter_map(|node| node.result.as_ref());
        let new = stated.filter(|path| path.file_name().is_some() && !has_files(path));
        let results = new.chain(earlier.iter().filter(|path| has_files(path))).filter(|path| !will_have(path));
        self.changes.state.results = results.cloned().collect();
    }

    fn add_glue(&mut self, tree: &Tree) -> Result {
        for mut file in glue::render(tree, self.workspace)? {
            let path = tidy(&file.path);
            if let Some(Wanted { data: Data::At(shipped), .. }) = self.wanted.get(&path)
                && !is_sealed(shipped)
            {
                return Err(invalid(format_args!(
                    "conflicting glue: `{}` is to be generated, but is also a file of the package",
                    path.display()
                )));
            }
            if is_sealable(&path) {
                file.bytes.extend(format!("{SEAL}{}\n", Digest::of(&file.bytes)).bytes());
            }
            let wanted = Wanted::of_bytes(file.bytes, file.executable);
            self.changes.state.glue.insert(path.clone(), wanted.stamp.clone());
            self.wanted.insert(path, wanted);
        }
        let state = &mut self.changes.state;
        for (short, folder) in &mut state.folders {
            folder.files.retain(|file, _| !state.glue.contains_key(&Path::new(DEPS).join(short).join(file)));
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Changes> {
        for (path, stamp) in self.recorded.iter().filter(|(path, _)| !self.wanted.contains_key(*path)) {
            let is_outside = path.is_absolute() || tidy(path).starts_with("..");
            match self.stamp(path)? {
                Some(found) if found != **stamp && !is_outside => {
                    let warning = format!("{} is no longer needed, and stays since it is edited", path.display());
                    self.changes.warnings.push(warning);
                }
                // Beyond the workspace, nothing but our own glue is ever removed.
                Some(found) if found == **stamp && (!is_outside || is_sealed(&self.workspace.join(path))) => {
                    self.changes.removals.insert(path.clone());
                }
                _ => {}
            }
        }
        for (path, wanted) in &self.wanted {
            if let Some(above) = path.ancestors().skip(1).find(|above| self.wanted.contains_key(*above)) {
                let (path, above) = (path.display(), above.display());
                return Err(invalid(format_args!("`{path}` cannot be written, since `{above}` is no folder")));
            }
            let (found, recorded) = (self.stamp(path)?, self.recorded.get(path).copied());
            let obstacle = match (&found, self.obstacle_above(path)) {
                (Some(found), _) if *found == wanted.stamp => continue,
                (Some(found), _) if recorded == Some(found) || is_sealed(&self.workspace.join(path)) => None,
                (Some(_), _) if recorded == Some(&wanted.stamp) => {
                    self.changes.warnings.push(format!("{} is edited, and stays as it is", path.display()));
                    continue;
                }
                (Some(_), _) if recorded.is_some() => Some((path.as_path(), "edited, and has a new version")),
                (Some(_), _) => Some((path.as_path(), "a file that jib did not write")),
                (None, Some(above)) if self.changes.removals.contains(above) => None,
                (None, Some(above)) => Some((above, "a file or link, where a folder belongs")),
                (None, None) => {
                    (!self.will_be_empty(path)).then_some((path.as_path(), "a folder, where a file belongs"))
                }
            };
            match obstacle {
                Some((path, what)) => drop(self.obstacles.insert(format!("{}: {what}", path.display()))),
                None => drop(self.changes.writes.insert(path.clone(), wanted.clone())),
            }
        }
        if self.obstacles.is_empty() {
            Ok(self.changes)
        } else {
            Err(WorkspaceError::InTheWay(Vec::from_iter(self.obstacles)))
        }
    }

    /// The file or link at `path`, unless it is reached through a link.
    fn stamp(&self, path: &Path) -> io::Result<Option<Stamp>> {
        match self.obstacle_above(path).map_or_else(|| Stamp::of(&self.workspace.join(path)), |_| Ok(None)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            stamp => stamp,
        }
    }

    fn obstacle_above<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        let is_other = |above: &&Path| self.workspace.join(above).symlink_metadata().is_ok_and(|it| !it.is_dir());
        path.ancestors().skip(1).filter(is_other).last()
    }

    fn will_be_empty(&self, path: &Path) -> bool {
        let is_removed =
            |file: &Path| file.strip_prefix(self.workspace).is_ok_and(|it| self.changes.removals.contains(it));
        let mut entries = walkdir::WalkDir::new(self.workspace.join(path)).into_iter().flatten();
        entries.all(|entry| entry.file_type().is_dir() || is_removed(entry.path()))
    }
}

fn is_sealable(path: &Path) -> bool {
    SEALED.iter().any(|name| path.ends_with(name))
}

fn is_sealed(path: &Path) -> bool {
    let text = (is_sealable(path) && !path.is_symlink()).then(|| std::fs::read_to_string(path).ok()).flatten();
    let parts = text.as_deref().and_then(|text| text.rsplit_once(SEAL));
    parts.is_some_and(|(body, seal)| seal == format!("{}\n", Digest::of(body.as_bytes())))
}
