//! The shell code around every build: it stages the install, sets run paths, and makes the result relocatable.
//!
//! It is shell code because a workspace's glue has to do the same with no `jib` at hand.

use std::path::Path;

use crate::shell_word;

/// Defines the functions of `stage.sh`.
pub(crate) fn functions() -> String {
    let make_install = shell_word(include_str!("make-install.sh"));
    format!("jib_make_install={make_install}\n\n{}", include_str!("stage.sh"))
}

/// A file at the top of `folder` that belongs to some build tool.
pub fn build_file(folder: &Path) -> Option<&'static str> {
    include_str!("build-files.txt").lines().find(|name| folder.join(name).is_file())
}
