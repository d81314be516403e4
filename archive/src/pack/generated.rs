//! What a workspace has put among a package's own files.

use std::{
    io,
    path::{Path, PathBuf},
};

use serde_json::Value;

use super::read_text;
use crate::PackError;

const LIST: &str = ".jib/generated.json";
const FORMAT: u64 = 1;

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
        let refuse = |cause: &str| PackError::reading(&file)(io::Error::other(cause.to_owned()));
        let list: Value = serde_json::from_str(&read_text(&file)?).unwrap_or_default();
        if list["format"].as_u64().is_some_and(|format| format > FORMAT) {
            return Err(refuse("a later version wrote it\nhint: upgrade jib"));
        }
        let paths = list["paths"].as_array().ok_or_else(|| refuse("it is damaged\nhint: `jib get` writes it anew"))?;
        let inside = |path: &str| Some(workspace.join(path).strip_prefix(&dir).ok()?.to_owned());
        found.extend(paths.iter().filter_map(Value::as_str).filter_map(inside).filter(|path| *path != Path::new("")));
    }
    Ok(found)
}
