//! What a kind asks of a folder, or of the machine.

use std::{fmt, io, path::Path, sync::Arc};

use jibyard_meta::RelativePath;
use regex::{Regex, RegexBuilder};

use super::{Variables, parse::quoted};

const MAX_PATTERN_PARTS: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Predicate {
    keyword: String,
    argument: String,
    is_negated: bool,
    test: Test,
}

#[derive(Clone, Debug)]
enum Test {
    Folder(RelativePath),
    File(RelativePath),
    /// One pattern for each part of a path.
    Match(Arc<[Regex]>),
    /// A pattern to find in the variable that the keyword names.
    Variable(Arc<Regex>),
}

impl Predicate {
    pub(super) fn new(keyword: &str, argument: String) -> Result<Self, String> {
        let path = || {
            RelativePath::new(argument.trim_start_matches("./").trim_end_matches('/'))
                .map_err(|cause| cause.to_string())
        };
        let pattern = |pattern: &str, any_case| {
            let built = RegexBuilder::new(pattern).case_insensitive(any_case).size_limit(1 << 20).build();
            let cause =
                |cause: regex::Error| cause.to_string().lines().last().unwrap_or_default().replace("error: ", "");
            built.map_err(|error| format!("{:.60} is not a pattern: {}", quoted(&argument), cause(error)))
        };
        let plain = keyword.strip_prefix("not").or_else(|| keyword.strip_prefix("no"));
        let test = match plain.unwrap_or(keyword) {
            "dir" => Test::Folder(path()?),
            "file" => Test::File(path()?),
            "match" if argument.split('/').count() > MAX_PATTERN_PARTS => {
                return Err(format!("a pattern has at most {MAX_PATTERN_PARTS} parts"));
            }
            "match" => Test::Match(
                argument.split('/').map(|part| pattern(&format!("^(?:{part})$"), false)).collect::<Result<_, _>>()?,
            ),
            "ostype" | "hosttype" | "platform" if plain.is_none() => Test::Variable(pattern(&argument, true)?.into()),
            _ => {
                return Err(format!(
                    "expected `dir`, `file` or `match`, perhaps with `no` before it, and found `{keyword:.60}`"
                ));
            }
        };
        Ok(Self { keyword: keyword.to_owned(), argument, is_negated: plain.is_some(), test })
    }

    /// How many regular expressions it holds.
    pub(super) fn patterns(&self) -> usize {
        match &self.test {
            Test::Folder(_) | Test::File(_) => 0,
            Test::Match(parts) => parts.len(),
            Test::Variable(_) => 1,
        }
    }

    pub(super) fn holds(&self, folder: &Path, variables: &Variables) -> bool {
        self.is_negated
            != match &self.test {
                Test::Folder(path) => folder.join(path).is_dir(),
                Test::File(path) => folder.join(path).is_file(),
                Test::Match(parts) => has_match(folder, parts),
                Test::Variable(pattern) => variables.get(&self.keyword).is_some_and(|value| pattern.is_match(value)),
            }
    }

    /// Makes the folder or the empty file that this asks for. A pattern names nothing to make.
    pub(super) fn make(&self, folder: &Path) -> io::Result<()> {
        match &self.test {
            _ if self.is_negated => Ok(()),
            Test::Folder(path) => fs_err::create_dir_all(folder.join(path)),
            Test::File(path) if !folder.join(path).is_file() => {
                let file = folder.join(path);
                file.parent().map_or(Ok(()), fs_err::create_dir_all)?;
                fs_err::File::create_new(file).map(drop)
            }
            _ => Ok(()),
        }
    }
}

/// It enters no link, so it visits each folder at most once.
fn has_match(folder: &Path, parts: &[Regex]) -> bool {
    let Some((first, rest)) = parts.split_first() else { return true };
    let mut entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.any(|entry| {
        first.is_match(&entry.file_name().to_string_lossy())
            && (rest.is_empty()
                || (entry.file_type().is_ok_and(|kind| kind.is_dir()) && has_match(&entry.path(), rest)))
    })
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if matches!(self.test, Test::Variable(_)) { "" } else { "has " };
        write!(f, "{verb}{} {}", self.keyword, quoted(&self.argument))
    }
}
