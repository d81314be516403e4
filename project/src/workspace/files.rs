//! Lists the files of a package that belong in a workspace.

use std::{
    collections::{BTreeMap, HashSet},
    io,
    path::{Path, PathBuf},
};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use jibyard_archive::generated_paths;
use jibyard_meta::{Digest, RelativePath};

use super::{
    error::{Result, invalid},
    links,
    package::{Content, Package},
    state::Stamp,
};
use crate::paths::tidy;

const NEVER: [&str; 4] = [".git", ".hg", ".svn", ".jib"];

/// A file or link that is to be in the workspace.
#[derive(Clone)]
pub(super) struct Wanted {
    pub(super) stamp: Stamp,
    pub(super) data: Data,
}

#[derive(Clone)]
pub(super) enum Data {
    At(PathBuf),
    Bytes(Vec<u8>),
}

impl Wanted {
    pub(super) fn of_bytes(bytes: Vec<u8>, is_executable: bool) -> Self {
        Self { stamp: Stamp::of_content(Digest::of(&bytes), is_executable), data: Data::Bytes(bytes) }
    }
}

/// The files and links below `content.root`, from there. A local folder is read as `jib pack` would read it.
pub(super) fn paths(package: &Package, content: &Content, workspace: &Path) -> Result<Vec<RelativePath>> {
    let (root, is_local) = (&content.root, package.local_source().is_some());
    let mut skipped: HashSet<_> = generated_paths(root)?.iter().map(|path| root.join(path)).collect();
    skipped.insert(workspace.to_owned());
    let mut walk = ignore::WalkBuilder::new(root);
    walk.standard_filters(false).git_ignore(is_local).require_git(false).sort_by_file_name(Ord::cmp);
    if is_local {
        walk.add_custom_ignore_filename(".jibignore");
    }
    walk.filter_entry(move |it| {
        !NEVER.iter().any(|name| it.file_name().eq_ignore_ascii_case(name)) && !skipped.contains(it.path())
    });
    let mut paths = Vec::new();
    for entry in walk.build() {
        let entry = entry.map_err(io::Error::other)?;
        if entry.file_type().is_some_and(|kind| kind.is_file() || kind.is_symlink()) {
            let path = entry.path().strip_prefix(root).map_err(io::Error::other)?;
            let text = path.to_str().ok_or_else(|| invalid(format_args!("the name {path:?} is not UTF-8")))?;
            paths.push(RelativePath::new(text).map_err(invalid)?);
        }
    }
    Ok(paths)
}

/// What is copied of a package: its `Files`, with all that it needs to stay a package.
pub(super) fn to_copy(
    package: &Package,
    content: &Content,
    workspace: &Path,
) -> Result<BTreeMap<RelativePath, Wanted>> {
    let (layout, mut paths) = (&package.layout, paths(package, content, workspace)?);
    let linked = links::replace(content, &mut paths)?;
    if !layout.files.is_empty() {
        let mut chosen = HashSet::new();
        for (key, patterns) in [("Files", &layout.files), ("Exports", &layout.exports)] {
            chosen.extend(matching(&paths, key, patterns)?.into_iter().cloned());
        }
        chosen.extend(layout.glue.iter().map(|(_, template)| template.clone()));
        let control = content.home.join("_jib");
        paths.retain(|path| chosen.contains(path) || content.root.join(path).starts_with(&control));
    }
    let file = |path: &RelativePath| match linked.get(path) {
        Some(file) => wanted_at(file.clone(), path),
        None => wanted(content, path),
    };
    paths.into_iter().map(|path| file(&path).map(|file| (path, file))).collect()
}

/// A link to a file beside the root becomes that file.
fn wanted(content: &Content, path: &RelativePath) -> Result<Wanted> {
    let mut file = content.root.join(path);
    if file.is_symlink() {
        let target = fs_err::read_link(&file)?;
        let (real, plain) = (file.canonicalize().ok(), tidy(&Path::new(path.as_str()).join("..").join(&target)));
        let is_inside = plain.is_relative() && !plain.starts_with("..");
        if !is_inside || real.as_ref().is_some_and(|real| !real.starts_with(&content.root)) {
            let real = real.filter(|real| real.starts_with(&content.limit) && real.is_file());
            file = real.ok_or_else(|| invalid(format_args!("`{path}` is a link that leaves the package")))?;
        }
    }
    wanted_at(file, path)
}

fn wanted_at(file: PathBuf, path: &RelativePath) -> Result<Wanted> {
    let stamp = Stamp::of(&file)?.ok_or_else(|| invalid(format_args!("`{path}` changed while it was read")))?;
    Ok(Wanted { stamp, data: Data::At(file) })
}

/// Those of `paths` that each of the `patterns` under `key` matches, or whose folder it does, in their order.
pub(super) fn matching<'a>(paths: &'a [RelativePath], key: &str, patterns: &[String]) -> Result<Vec<&'a RelativePath>> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for pattern in patterns {
        let globs = globs(pattern).map_err(|cause| invalid(format_args!("Workspace: {key}: {cause}")))?;
        let mut matches = paths.iter().filter(|path| globs.is_match(path)).peekable();
        if matches.peek().is_none() {
            return Err(invalid(format_args!("Workspace: {key}: `{pattern}` matches no file")));
        }
        found.extend(matches.filter(|path| seen.insert(*path)));
    }
    Ok(found)
}

pub(super) fn globs(pattern: &str) -> Result<GlobSet, globset::Error> {
    let mut set = GlobSetBuilder::new();
    for pattern in [pattern, &format!("{pattern}/**")] {
        set.add(GlobBuilder::new(pattern).literal_separator(true).build()?);
    }
    set.build()
}
