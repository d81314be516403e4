//! `MANIFEST.SKIP`, as Perl's ExtUtils::Manifest reads it: a regular expression on each line, then an optional comment.

use std::{
    io,
    path::{Path, PathBuf},
};

use fancy_regex::Regex;

use super::read_text;
use crate::{PackError, limits};

/// What `#!include_default` stands for.
const DEFAULT: [&str; 8] = [
    // Version control and hosted builds.
    r"\b(?:RCS|CVS|SCCS|_darcs)\b|,v$|\B\.(?:svn|git|gitignore)\b|\B\.cvsignore$",
    r"^\.github\b|^\.travis\.yml|^\.?appveyor.yml",
    // What MakeMaker and Module::Build leave behind.
    r"\b(?:blib|_eumm|_build)/|\bMakeMaker-\d|\bMANIFEST\.bak|^MYMETA\.|^META_new\.(?:json|yml)",
    r"\b(?:Makefile|pm_to_blib(?:\.ts)?|blibdirs\.ts|Descrip.MMS|DESCRIP.MMS|descrip.mms)$",
    r"\b(?:Build|Build.bat|Build.COM|BUILD.COM|build.com|_build_params)$",
    // Editors, macOS and test tools.
    r"[~#]$|\.(?:old|bak|tmp|rej)$|\.#|\..*\.sw.?$",
    r"\B\.(?:DS_Store|_)|\.i[cC]loud$",
    r"\b(?:cover_db|covered)\b|\B\.prove$",
];

pub(super) struct ManifestSkip {
    path: PathBuf,
    patterns: Vec<Regex>,
}

impl ManifestSkip {
    pub(super) fn read(path: PathBuf) -> Result<Self, PackError> {
        let mut skip = Self { path: path.clone(), patterns: Vec::new() };
        for (index, line) in read_text(&path)?.lines().enumerate() {
            let refuse = |cause| PackError::IgnoreRule { path: path.clone(), line: index + 1, cause };
            match line.strip_prefix("#!include").map(str::trim_end) {
                Some("_default") => skip.add(&DEFAULT.join("|")).map_err(refuse)?,
                Some(name) if name.starts_with(char::is_whitespace) => {
                    let included = inside_package(&path, name.trim_start()).map_err(refuse)?;
                    for (index, line) in read_text(&included)?.lines().enumerate() {
                        let refuse = |cause| PackError::IgnoreRule { path: included.clone(), line: index + 1, cause };
                        skip.add(line).map_err(refuse)?;
                    }
                }
                _ => skip.add(line).map_err(refuse)?,
            }
        }
        Ok(skip)
    }

    fn add(&mut self, line: &str) -> Result<(), String> {
        if let Some(pattern) = pattern(line) {
            if self.patterns.len() == limits::SKIP_PATTERNS {
                return Err(format!("there are more than the limit of {} patterns", limits::SKIP_PATTERNS));
            }
            let regex = Regex::new(&from_perl(&pattern));
            self.patterns.push(regex.map_err(|error| format!("`{pattern}` is not a regular expression: {error}"))?);
        }
        Ok(())
    }

    pub(super) fn matches(&self, path: &str) -> Result<bool, PackError> {
        for pattern in &self.patterns {
            let too_slow = |error| io::Error::other(format!("`{pattern}` cannot be tried on {path:?}: {error}"));
            if pattern.is_match(path).map_err(too_slow).map_err(PackError::reading(&self.path))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn inside_package(manifest_skip: &Path, name: &str) -> Result<PathBuf, String> {
    let real = |path: PathBuf| path.canonicalize().map_err(|error| format!("cannot include `{name}`: {error}"));
    let root = real(manifest_skip.with_file_name("."))?;
    Some(real(root.join(name))?)
        .filter(|path| path.starts_with(&root))
        .ok_or_else(|| format!("cannot include `{name}`: it is outside the package"))
}

/// The first word of a line, or its text in single quotes.
fn pattern(line: &str) -> Option<String> {
    let line = line.trim_start();
    let word = || line.split_whitespace().next().filter(|word| !word.starts_with('#')).map(str::to_owned);
    line.strip_prefix('\'').and_then(quoted).or_else(word).filter(|pattern| !pattern.is_empty())
}

fn quoted(text: &str) -> Option<String> {
    let (mut chars, mut pattern) = (text.chars(), String::new());
    loop {
        match chars.next()? {
            '\'' => return chars.next().is_none_or(char::is_whitespace).then_some(pattern),
            '\\' => match chars.next()? {
                c @ ('\'' | '\\') => pattern.push(c),
                c => pattern.extend(['\\', c]),
            },
            c => pattern.push(c),
        }
    }
}

/// To Perl, `\<` and `\>` are the characters themselves, not the ends of a word.
fn from_perl(pattern: &str) -> String {
    let parts: Vec<_> = pattern.split(r"\\").map(|part| part.replace(r"\<", "<").replace(r"\>", ">")).collect();
    parts.join(r"\\")
}
