//! An *upstream tarball* is a tar or zip file with no metadata, whose file name gives its name and version.

use std::path::Path;

use jibyard_meta::{PackageName, Version};

use crate::{Fault, ReadError, read::without_general_ending};

/// The key of a META.info that names the tarball. Its author chose the files, so ignore files do not apply to them.
pub(crate) const FILE_KEY: &str = "Upstream-File";

const SOURCE_MARKS: [&str; 4] = ["src", "source", "sources", "Source"];
const PRERELEASE_WORDS: [&str; 6] = ["alpha", "beta", "dev", "pre", "preview", "rc"];
/// Debian adds these to the version of a tarball from which it has removed files.
const REPACK_WORDS: [&str; 3] = ["dfsg", "ds", "repack"];

/// What the name of a tarball says.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct UpstreamName {
    /// The package's name.
    pub name: PackageName,
    /// Its version, in our spelling.
    pub version: Version,
    spelled_version: String,
    file_name: String,
}

impl UpstreamName {
    /// `None` unless the file is called like `foo-1.2.3.tar.gz` or `foo_1.2.3.orig.tar.xz`.
    pub fn of(path: &Path) -> Option<Self> {
        let file_name = path.file_name()?.to_str()?;
        let stem = without_general_ending(file_name)?;
        let (name, spelled) = split_debian(stem).or_else(|| split_plain(stem))?;
        Some(Self {
            name: name.parse().ok()?,
            version: respell(spelled)?.parse().ok()?,
            spelled_version: spelled.to_owned(),
            file_name: file_name.to_owned(),
        })
    }

    /// The META.info of its package. A `stated` version takes the place of its own.
    pub fn meta_info(&self, stated: Option<&str>) -> String {
        let version = stated.unwrap_or(self.version.as_str());
        let mut fields = vec![("Name", self.name.as_str()), ("Version", version), (FILE_KEY, &self.file_name)];
        if stated.is_none() && version != self.spelled_version {
            fields.push(("Upstream-Version", &self.spelled_version));
        }

        let mut text = String::new();
        for (key, value) in fields {
            text += &format!("{key}: {}\n", serde_json::Value::from(value));
        }
        text
    }
}

/// Whether the file at `path`, which [`inspect`](crate::inspect) refused with `error`, is an upstream tarball. A
/// release that an ecosystem claims and cannot read is none.
#[doc(hidden)]
pub fn is_upstream_tarball(path: &Path, error: &ReadError) -> bool {
    matches!(error, ReadError::Invalid { fault: Fault::Unclaimed(_), .. }) && UpstreamName::of(path).is_some()
}

/// `NAME_VERSION.orig`, or `NAME_VERSION.orig-PART` for a further tarball of one source package.
fn split_debian(stem: &str) -> Option<(String, &str)> {
    let (start, part) = stem.rsplit_once(".orig")?;
    let (name, version) = start.split_once('_')?;
    (part.is_empty() || part.starts_with('-')).then(|| (format!("{name}{part}"), version))
}

fn split_plain(stem: &str) -> Option<(String, &str)> {
    // Such a file holds only Debian's changes.
    if stem.ends_with(".debian") {
        return None;
    }
    let stem = match stem.rsplit_once(['-', '.', '_']) {
        Some((start, mark)) if SOURCE_MARKS.contains(&mark) => start,
        _ => stem,
    };

    // A name may hold a number, as `gtk-3-3.24` does, so a number with a dot is the surer start of a version.
    let mut undotted = None;
    for (index, _) in stem.match_indices(['-', '_']) {
        let version = &stem[index + 1..];
        let version = version.strip_prefix(['v', 'V']).unwrap_or(version);
        let (number, rest) = split_number(version);
        if number.is_empty() {
            continue;
        }
        if rest.starts_with('.') {
            return Some((stem[..index].to_owned(), version));
        }
        // `2024a` is a version, and `100dpi` is not.
        if rest.chars().take_while(char::is_ascii_alphabetic).count() <= 1 {
            undotted.get_or_insert((stem[..index].to_owned(), version));
        }
    }
    undotted
}

fn split_number(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// Our spelling of a version, which sorts as people expect: `1.0rc1` before `1.0`, and `9.2p1` before `9.10p1`.
fn respell(spelled: &str) -> Option<String> {
    const SEPARATORS: [char; 5] = ['.', '-', '_', '+', '~'];
    if !spelled.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }

    let mut ours = String::new();
    let mut follows_tilde = false;
    for piece in spelled.split_inclusive(SEPARATORS) {
        let (number, rest) = split_number(piece.trim_end_matches(SEPARATORS));
        for component in [number, rest].into_iter().filter(|it| !it.is_empty()) {
            let word = component.trim_end_matches(|c: char| c.is_ascii_digit()).to_ascii_lowercase();
            if REPACK_WORDS.contains(&word.as_str()) {
                return Some(ours);
            }
            let is_early = follows_tilde || PRERELEASE_WORDS.contains(&word.as_str());
            if !ours.is_empty() {
                ours.push(if is_early && !ours.contains('-') { '-' } else { '.' });
            }
            ours += component;
        }
        follows_tilde = piece.ends_with('~');
    }
    Some(ours)
}
