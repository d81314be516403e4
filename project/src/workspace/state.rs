//! `.jib/state.json`: what `get` wrote, so that it can tell its own files from the user's.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{Digest, FormatError, RelativePath, read_versioned};
use serde::{Deserialize, Serialize};

use super::error::{Result, WorkspaceError};
use crate::{Location, sources::Exact};

pub(super) const FILE: &str = ".jib/state.json";
const FORMAT: u64 = 1;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct State {
    format: u64,
    pub(super) origin: Option<Origin>,
    /// Where the top's `_jib` is, if that is below the workspace's folder.
    pub(super) package: Option<String>,
    /// The files of a top that was fetched.
    pub(super) top: Stamps,
    /// By their names in `deps`.
    pub(super) folders: BTreeMap<RelativePath, Folder>,
    pub(super) glue: BTreeMap<PathBuf, Stamp>,
    /// The stated result folders that hold nothing but what builds make.
    pub(super) results: BTreeSet<PathBuf>,
    /// For each node, the content that its install hook has run on.
    pub(super) installed: BTreeMap<String, Digest>,
}

/// Where a top was fetched from.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Origin {
    pub(super) named: Location,
    pub(super) location: Location,
    /// The folder of the source that became the workspace.
    pub(super) root: PathBuf,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Folder {
    pub(super) package: String,
    pub(super) files: Stamps,
    /// What its builds make, from the workspace.
    pub(super) results: Vec<PathBuf>,
}

pub(super) type Stamps = BTreeMap<RelativePath, Stamp>;

/// All that is compared of a file.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Stamp {
    File(Digest),
    Executable(Digest),
    Link(PathBuf),
}

impl Stamp {
    pub(super) fn of_content(digest: Digest, is_executable: bool) -> Self {
        if is_executable { Self::Executable(digest) } else { Self::File(digest) }
    }

    /// `None` for all but files and links.
    pub(super) fn of(path: &Path) -> io::Result<Option<Self>> {
        use std::os::unix::fs::PermissionsExt;
        let found = fs_err::symlink_metadata(path)?;
        if found.is_symlink() {
            return Ok(Some(Self::Link(fs_err::read_link(path)?)));
        }
        let digest = found.is_file().then(|| Digest::of_reader(fs_err::File::open(path)?)).transpose()?;
        Ok(digest.map(|(digest, _)| Self::of_content(digest, found.permissions().mode() & 0o100 != 0)))
    }
}

impl Origin {
    /// The folder `inner` of the workspace, as it is in the source.
    pub(super) fn at(&self, inner: &Path) -> Exact {
        let subfolder = self.root.join(inner);
        let [named, location] = [&self.named, &self.location].map(|at| at.with_subfolder(subfolder.to_str()));
        Exact { named, location, revision: None, source: "" }
    }
}

impl State {
    /// Empty if `workspace` has none.
    pub(super) fn read(workspace: &Path) -> Result<Self> {
        let path = workspace.join(FILE);
        if !path.exists() {
            return Ok(Self::default());
        }
        read_versioned(&fs_err::read(&path)?, FORMAT).map_err(|error| {
            let cause = match error {
                FormatError::Damaged(cause) => {
                    format!("{cause}\nhint: delete it; files that are as they were fetched will be taken up again")
                }
                newer => format!("it {newer}"),
            };
            WorkspaceError::Unreadable { path, cause }
        })
    }

    /// Whether it was read from a file.
    pub(super) fn is_stored(&self) -> bool {
        self.format > 0
    }

    pub(super) fn encode(&mut self) -> io::Result<Vec<u8>> {
        self.format = FORMAT;
        Ok((serde_json::to_string(self)? + "\n").into_bytes())
    }
}
