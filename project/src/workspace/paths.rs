//! Arithmetic on paths, without a look at the disk.

use std::path::{Component, Path, PathBuf};

/// `path` without `.`, and with `..` only at its start. It may be empty.
pub(super) fn tidy(path: &Path) -> PathBuf {
    crate::glue::tidy(path).components().filter(|part| *part != Component::CurDir).collect()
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
