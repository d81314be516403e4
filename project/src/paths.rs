//! Arithmetic on paths, without a look at the disk.

use std::path::{Component, Path, PathBuf};

/// `path` without `.`, and with `..` only at its start. It may be empty.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    let mut parts = Vec::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        match (part, parts.last()) {
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.into_iter().collect()
}

/// [`tidy`], with `.` for an empty path.
pub(crate) fn tidy_or_dot(path: &Path) -> PathBuf {
    or_dot(tidy(path))
}

/// The way from the folder `from` to `to`, which are both absolute and tidy. It is empty if they are the same.
pub fn between(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}

/// `path`, or `.` if it is empty.
pub(crate) fn or_dot(path: PathBuf) -> PathBuf {
    if path.as_os_str().is_empty() { ".".into() } else { path }
}
