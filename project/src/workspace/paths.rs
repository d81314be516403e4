//! Arithmetic on paths, without a look at the disk.

use std::path::{Component, Path, PathBuf};

/// `path` without `.`, and with `..` only at its start.
pub(super) fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            other => tidy.push(other),
        }
    }
    tidy
}

/// The way from the folder `from` to `to`, which are both absolute and tidy. It is empty if they are the same.
pub(super) fn between(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}

/// `path`, or `.` if it is empty.
pub(super) fn or_dot(path: PathBuf) -> PathBuf {
    if path.as_os_str().is_empty() { ".".into() } else { path }
}
