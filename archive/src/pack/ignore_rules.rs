//! The ignore files in force at one point of a walk. Only files inside the package count, so that it packs alike for
//! every user and wherever it lies.

use std::{
    fs::DirEntry,
    io,
    path::{Path, PathBuf},
    sync::LazyLock,
};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::{manifest_skip::ManifestSkip, metadata::Found, read_text};
use crate::{PackError, limits, upstream};

/// Also as files: a Git worktree or submodule has a file called `.git`.
pub(super) const VERSION_CONTROL: [&str; 11] =
    [".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", "_darcs", "CVS", ".sl", ".fslckout", "_FOSSIL_"];

/// The files at a package's top in which the standard actions leave their answers. They are no part of its source.
pub const ANSWER_FILES: [&str; 6] = ["PkgDep", "PkgCT", "PkgCDT", "PkgCRT", ".label", ".labels"];

static ANSWERS: LazyLock<Option<Gitignore>> = LazyLock::new(|| {
    let mut builder = GitignoreBuilder::new(".");
    for name in ANSWER_FILES {
        builder.add_line(None, &format!("/{name}")).ok()?;
        builder.add_line(None, &format!("!/{name}/")).ok()?;
    }
    builder.build().ok()
});

/// What any ecosystem's tools leave in a source folder. One project often uses the tools of several.
static LITTER: LazyLock<Option<Gitignore>> = LazyLock::new(|| {
    let mut builder = GitignoreBuilder::new(".");
    for pattern in jibyard_ecosystems::ALL.iter().flat_map(|ecosystem| ecosystem.profile().litter) {
        builder.add_line(None, pattern).ok()?;
    }
    builder.build().ok()
});

#[derive(Default)]
pub(super) struct IgnoreRules {
    /// From the root down: a folder's path, its patterns, and the bytes of wildcard patterns down to there.
    levels: Vec<(String, Gitignore, usize)>,
    manifest_skip: Option<ManifestSkip>,
    skips_files: bool,
}

impl IgnoreRules {
    /// The rules before any file is read, which an ignore file can take back.
    pub(super) fn new(package: &Found) -> Self {
        let litter = LITTER.as_ref().filter(|_| package.is_native);
        // A tarball's `.gitignore` often names `configure`, which it was made to carry.
        let skips_files = package.metadata.get(upstream::FILE_KEY).is_some();
        let answers = ANSWERS.as_ref().filter(|_| !skips_files);
        let levels = answers.into_iter().chain(litter).map(|patterns| (String::new(), patterns.clone(), 0));
        Self { levels: levels.collect(), manifest_skip: None, skips_files }
    }

    /// The rules of the ignore files in `top`, and in each folder down to the one at `path`.
    pub(super) fn down_to(top: &Path, path: &str) -> Result<Self, PackError> {
        let mut rules = Self::default();
        let ends = path.match_indices('/').map(|(index, _)| index).chain((!path.is_empty()).then_some(path.len()));
        for end in [0].into_iter().chain(ends) {
            let dir = top.join(&path[..end]);
            let listing = dir.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>);
            rules.enter(&path[..end], listing.map_err(PackError::reading(&dir))?.iter())?;
        }
        // It says what one Perl distribution holds, and `top` may be more than that.
        rules.manifest_skip = None;
        Ok(rules)
    }

    /// Reads the ignore files among the `items` of the folder at `path`.
    pub(super) fn enter<'a>(
        &mut self,
        path: &str,
        items: impl Iterator<Item = &'a DirEntry> + Clone,
    ) -> Result<(), PackError> {
        if self.skips_files {
            return Ok(());
        }
        let find = |name: &str| -> Option<PathBuf> {
            let is_file = |item: &DirEntry| item.file_type().is_ok_and(|kind| kind.is_file());
            items.clone().find(|item| item.file_name().eq_ignore_ascii_case(name) && is_file(item)).map(DirEntry::path)
        };
        if path.is_empty() {
            self.manifest_skip = find("MANIFEST.SKIP").map(ManifestSkip::read).transpose()?;
        }
        // Later lines win, so `.jibignore` can take back what `.gitignore` says.
        let files: Vec<_> = [".gitignore", ".jibignore"].into_iter().filter_map(find).collect();
        let Some(last) = files.last() else { return Ok(()) };
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        let mut wildcards = self.levels.last().map_or(0, |(.., above)| *above);
        for file in &files {
            for (index, line) in read_text(file)?.lines().enumerate() {
                if !line.starts_with('#') && line.contains(['*', '?', '[']) {
                    wildcards += line.len();
                }
                if wildcards > limits::WILDCARD_BYTES {
                    let cause =
                        format!("the patterns with wildcards pass the limit of {} KiB", limits::WILDCARD_BYTES >> 10);
                    return Err(PackError::IgnoreRule { path: file.clone(), line: index + 1, cause });
                }
                // To Git, a malformed pattern is one that matches nothing.
                let _ = builder.add_line(None, &from_git(line));
            }
        }
        let patterns = builder.build().map_err(|error| PackError::reading(last)(io::Error::other(error)))?;
        self.levels.push((path.to_owned(), patterns, wildcards));
        Ok(())
    }

    pub(super) fn leave(&mut self, path: &str) {
        self.levels.pop_if(|(folder, ..)| folder == path);
    }

    pub(super) fn ignores(&self, path: &str, is_folder: bool) -> Result<bool, PackError> {
        Ok(self.verdict(path, is_folder)? == Some(true))
    }

    /// Whether `path` is left out or taken back. `None` if no rule speaks of it.
    pub(super) fn verdict(&self, path: &str, is_folder: bool) -> Result<Option<bool>, PackError> {
        if path.rsplit('/').next().is_some_and(|name| VERSION_CONTROL.contains(&name)) {
            return Ok(Some(true));
        }
        let verdict = self.patterns_ignore(path, is_folder);
        // Perl tests the paths of files, never of folders.
        let is_skipped = verdict != Some(true) && !is_folder && self.skips(path)?;
        Ok(if is_skipped { Some(true) } else { verdict })
    }

    /// Whether a pattern leaves out `path`, or a folder that it lies in.
    pub(super) fn ignores_on_the_way(&self, path: &str, is_folder: bool) -> bool {
        let folders = path.match_indices('/').map(|(index, _)| (&path[..index], true));
        folders.chain([(path, is_folder)]).any(|(path, is_folder)| self.patterns_ignore(path, is_folder) == Some(true))
    }

    fn patterns_ignore(&self, path: &str, is_folder: bool) -> Option<bool> {
        let above = self.levels.iter().rev().filter(|(folder, ..)| folder.len() < path.len());
        let mut verdicts = above
            .map(|(folder, patterns, _)| patterns.matched(path[folder.len()..].trim_start_matches('/'), is_folder));
        verdicts.find(|verdict| !verdict.is_none()).map(|verdict| verdict.is_ignore())
    }

    pub(super) fn skips_empty_folder(&self, path: &str) -> Result<bool, PackError> {
        self.skips(&format!("{path}/"))
    }

    fn skips(&self, path: &str) -> Result<bool, PackError> {
        self.manifest_skip.as_ref().map_or(Ok(false), |skip| skip.matches(path))
    }
}

/// The `ignore` crate knows no named classes, and would read `{a,b}` as a choice where Git takes braces literally.
fn from_git(line: &str) -> String {
    const CLASSES: [(&str, &str); 8] = [
        ("[:alnum:]", "0-9A-Za-z"),
        ("[:alpha:]", "A-Za-z"),
        ("[:blank:]", " \t"),
        ("[:digit:]", "0-9"),
        ("[:lower:]", "a-z"),
        ("[:space:]", " \t"),
        ("[:upper:]", "A-Z"),
        ("[:xdigit:]", "0-9A-Fa-f"),
    ];
    let line = CLASSES.iter().fold(line.to_owned(), |line, (name, members)| line.replace(name, members));
    let (mut pattern, mut escaped) = (String::new(), false);
    for c in line.chars() {
        if matches!(c, '{' | '}') && !escaped {
            pattern.push('\\');
        }
        escaped = c == '\\' && !escaped;
        pattern.push(c);
    }
    pattern
}
