//! An ecosystem's index, as a pure function of an archive's releases.
//!
//! So that work follows a change, the function comes in three steps. Each release may have files of its own. The
//! releases of one name give that name's [`Part`]: files, and *rows* for lists. All the rows of one *list* give that
//! list's files. The caller keeps the rows, and repeats only the steps whose input has changed.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Details, Release, Unreadable};

/// The settings of an archive that an index may depend on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hosting<'a> {
    /// Its public address, without a final slash.
    pub base_url: Option<&'a str>,
    /// Whether its host wants credentials.
    pub is_private: bool,
}

/// A file of an index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// From the archive's root.
    pub path: String,
    /// What it holds.
    pub content: Content,
}

/// What a file of an index holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// These bytes.
    Bytes(Vec<u8>),
    /// The release's own bytes, for a client that works out the path by itself. Only [`Index::release_files`] gives
    /// this, and the path's [`PathKind`](crate::PathKind) must say so.
    Alias,
}

impl File {
    /// A file with these bytes.
    pub fn new(path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), content: Content::Bytes(bytes.into()) }
    }
}

/// What the releases of one name add to an index.
#[derive(Debug, Default)]
pub struct Part {
    /// Files that depend on no other name's rows.
    pub files: Vec<File>,
    /// Its row in each list that it is in. A list's name has no white space.
    pub rows: BTreeMap<String, Details>,
}

/// One name's row in a list.
#[derive(Debug)]
pub struct Row {
    /// Whose it is, for messages.
    pub owner: String,
    /// What [`Part::rows`] had.
    pub value: Details,
}

/// For each name that [`Index::asks`] gave, the versions that the archive holds, yanked or not, or has held.
pub type Holdings = BTreeMap<String, Vec<String>>;

/// A file as a change finds and leaves it.
pub struct Revision<'a> {
    /// From the archive's root.
    pub path: &'a str,
    /// `None` if it is new.
    pub before: Option<&'a [u8]>,
    /// What it will hold, which may be the same.
    pub after: &'a [u8],
    /// All the ecosystem's releases that the change adds.
    pub arrivals: &'a [&'a Release],
}

/// The files that an ecosystem's client reads.
pub trait Index: Sync {
    /// Its name among an archive's outputs.
    fn name(&self) -> &'static str;

    /// The version of its files' form, and whatever of `hosting` they depend on. When it changes, all is made anew.
    fn recipe(&self, hosting: &Hosting<'_>) -> String;

    /// The files that belong to one release. They depend on nothing that can change, such as a yank.
    fn release_files(&self, _release: &Release, _hosting: &Hosting<'_>) -> Result<Vec<File>, Unreadable> {
        Ok(Vec::new())
    }

    /// The other names whose versions the part of one name's `releases` depends on.
    fn asks(&self, _releases: &[Release]) -> Result<BTreeSet<String>, Unreadable> {
        Ok(BTreeSet::new())
    }

    /// What one name adds. It has at least one release, and they come lowest version first.
    fn part(&self, releases: &[Release], holdings: &Holdings, hosting: &Hosting<'_>) -> Result<Part, Unreadable>;

    /// The files of one list. It has at least one row, and they come in an order that depends only on their owners.
    fn list_files(&self, list: &str, rows: &[Row], hosting: &Hosting<'_>) -> Result<Vec<File>, Unreadable>;

    /// Whether [`Index::remarks`] wants to see the file at `path`, of a part or a list, whenever it is made.
    fn watches(&self, _path: &str) -> bool {
        false
    }

    /// What the publisher should be warned of, such as a need that now leads elsewhere.
    fn remarks(&self, _revision: &Revision<'_>) -> Vec<String> {
        Vec::new()
    }
}
