//! Keeps what `get` and builds make out of packages and out of Git.

use std::{
    collections::BTreeSet,
    io,
    path::{Path, PathBuf},
};

use super::{map::DEPS, state::State, swaps};

/// `jib pack` reads it.
pub(super) const FILE: &str = ".jib/generated.json";
const FORMAT: u64 = 1;

/// All in the workspace that is not the user's to commit or pack.
pub(super) fn paths(state: &State) -> BTreeSet<PathBuf> {
    let folders = state.folders.keys().map(|short| Path::new(DEPS).join(short));
    let all = folders.chain(state.results.iter().chain(state.glue.keys()).cloned());
    let inside = all.filter(|path| !path.starts_with("..") && !path.starts_with(".jib"));
    inside.chain([".jib", swaps::FILE].map(PathBuf::from)).collect()
}

pub(super) fn encode(paths: &BTreeSet<PathBuf>) -> io::Result<Vec<u8>> {
    let paths = serde_json::to_value(paths)?;
    Ok(format!("{:#}\n", serde_json::json!({"format": FORMAT, "paths": paths})).into_bytes())
}

/// Lists `paths` in the `info/exclude` of the repository around `workspace`, so that no file of the user's changes.
pub(super) fn hide_from_git(workspace: &Path, paths: &BTreeSet<PathBuf>) -> io::Result<()> {
    let Some(top) = workspace.ancestors().find(|folder| folder.join(".git").exists()) else { return Ok(()) };
    let pointer = |file: PathBuf, prefix: &str| {
        let text = std::fs::read_to_string(&file).ok()?;
        Some(file.parent()?.join(text.strip_prefix(prefix)?.trim()))
    };
    // A submodule or a second work tree has a file that says where the repository is.
    let own = pointer(top.join(".git"), "gitdir:").unwrap_or_else(|| top.join(".git"));
    let repository = pointer(own.join("commondir"), "").unwrap_or(own);
    if !repository.join("HEAD").is_file() {
        return Ok(());
    }
    let pattern = |path: &Path| {
        let text = workspace.strip_prefix(top).unwrap_or(workspace).join(path).display().to_string();
        let escape = |c: char| if "*?[\\ ".contains(c) { format!("\\{c}") } else { c.to_string() };
        format!("/{}\n", text.replace('\n', "\u{fffd}").chars().map(escape).collect::<String>())
    };
    let [start, end] =
        ["From here", "Up to here"].map(|word| format!("# {word}, jib get keeps {}", pattern(".jib".as_ref())));
    let file = repository.join("info/exclude");
    let old = if file.exists() { fs_err::read(&file)? } else { Vec::new() };
    let find = |text: &str| old.windows(text.len()).position(|it| it == text.as_bytes());
    let (before, after) = match (find(&start), find(&end)) {
        (Some(first), Some(last)) if first < last => (&old[..first], &old[last + end.len()..]),
        _ => (&old[..], &[][..]),
    };
    let joint = if before.last().is_some_and(|last| *last != b'\n') { "\n" } else { "" };
    let lines: String = paths.iter().map(|path| pattern(path)).collect();
    let new = [before, format!("{joint}{start}{lines}{end}").as_bytes(), after].concat();
    if new != old {
        fs_err::create_dir_all(repository.join("info"))?;
        fs_err::write(file, new)?;
    }
    Ok(())
}
