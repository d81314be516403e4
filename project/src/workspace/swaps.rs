//! `jib.workspace`: the user's own choices for one workspace.

use std::path::Path;

use jibyard_meta::{FormatError, MAX_YAML_BYTES, read_at_most, read_yaml};
use serde_json::Value;

use super::error::{Result, WorkspaceError};
use crate::Location;

pub(super) const FILE: &str = "jib.workspace";
const FORMAT: u64 = 1;

/// Each name or label, and what stands in for it. Paths are made absolute.
pub(super) fn read(workspace: &Path) -> Result<Vec<(String, Location)>> {
    let path = workspace.join(FILE);
    if !path.exists() {
        return Ok(Vec::new());
    }
    let refuse = |cause: String| WorkspaceError::Unreadable { path: path.clone(), cause };
    let entries = |value: Value, what: &str| match value {
        Value::Object(entries) => Ok(entries),
        Value::Null => Ok(serde_json::Map::new()),
        _ => Err(refuse(format!("{what} must be a mapping"))),
    };
    let bytes = read_at_most(fs_err::File::open(&path)?, MAX_YAML_BYTES).map_err(|cause| refuse(cause.to_string()))?;
    let settings = entries(read_yaml(&bytes, &path.to_string_lossy())?, "the file")?;
    let format = settings.iter().find(|(key, _)| key.eq_ignore_ascii_case("format"));
    match format.map_or(Some(FORMAT), |(_, value)| value.as_str()?.parse().ok()) {
        Some(..=FORMAT) => {}
        Some(found) => return Err(refuse(format!("it {}", FormatError::Newer { found, known: FORMAT }))),
        None => return Err(refuse("`format` must be a number".into())),
    }
    let mut swaps = Vec::new();
    for (key, value) in settings.into_iter().filter(|(key, _)| !key.eq_ignore_ascii_case("format")) {
        if !key.eq_ignore_ascii_case("swaps") {
            return Err(refuse(format!("unknown key `{key}`; there are format, swaps")));
        }
        for (name, value) in entries(value, "`swaps`")? {
            if !value.is_string() {
                return Err(refuse(format!("swaps: `{name}` needs one location, such as `../{name}`")));
            }
            let location: Location =
                serde_json::from_value(value).map_err(|cause| refuse(format!("swaps: {name}: {cause}")))?;
            swaps.push((name, anchored(&location, workspace)));
        }
    }
    Ok(swaps)
}

/// `location`, with a relative path taken from `folder`.
pub(super) fn anchored(location: &Location, folder: &Path) -> Location {
    location.local_path().map_or_else(|| location.clone(), |path| location.with_path(&folder.join(path)))
}
