//! What a workspace has put among a package's own files.

use std::{
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{FormatError, read_versioned};

use super::read_small;
use crate::{PackError, limits};

const LIST: &str = ".jib/generated.json";
const FORMAT: u64 = 1;

#[derive(serde::Deserialize)]
struct List {
    paths: Vec<String>,
}

/// The dependencies, results, glue and state that the workspaces at and above `dir` have in it, relative to it.
pub fn generated_paths(dir: &Path) -> Result<Vec<PathBuf>, PackError> {
    let (dir, mut found) = (dir.canonicalize().map_err(PackError::reading(dir))?, Vec::new());
    // A build leaves its result here even if no `get` has run.
    found.extend(dir.join(".jib/out").is_dir().then(|| PathBuf::from(".jib")));
    for workspace in dir.ancestors() {
        let file = workspace.join(LIST);
        if !file.is_file() {
            continue;
        }
        let List { paths } = read_versioned(&read_small(&file, limits::TEXT_BYTES)?, FORMAT).map_err(|error| {
            let hint = if matches!(error, FormatError::Damaged(_)) { "\nhint: `jib get` writes it anew" } else { "" };
            PackError::reading(&file)(io::Error::other(format!("it {error}{hint}")))
        })?;
        let inside = |path: &String| Some(workspace.join(path).strip_prefix(&dir).ok()?.to_owned());
        found.extend(paths.iter().filter_map(inside).filter(|path| *path != Path::new("")));
    }
    Ok(found)
}
