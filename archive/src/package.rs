//! What is known of a finished `.jib` file.

use jibyard_meta::{Digest, Metadata, RelativePath, Warning};
use jibyard_signer::PublicKey;

/// A `.jib` file that has passed every check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Package {
    /// Its META.info.
    pub metadata: Metadata,
    /// What is doubtful in its META.info.
    pub warnings: Vec<Warning>,
    /// The length of the file.
    pub size: u64,
    /// The hash of the file.
    pub sha256: Digest,
    /// The hash of the uncompressed control tar followed by the uncompressed data tar.
    pub content_sha256: Digest,
    /// The key whose signature it carries. Whether that key is trusted is for the caller to judge.
    pub signer: Option<PublicKey>,
    /// The entries of the data member, in their stored order.
    pub files: Vec<FileEntry>,
    /// The top-level README.
    pub readme: Option<Document>,
    /// The top-level change log.
    pub changes: Option<Document>,
    /// Where it goes in an archive.
    pub location: RelativePath,
    /// What another ecosystem's index needs of its release; null for a `.jib` file.
    pub details: serde_json::Value,
}

/// A file, folder or link in a package.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileEntry {
    /// From the package's root.
    pub path: RelativePath,
    /// The length of a file; 0 for a folder or link.
    pub size: u64,
    /// What it is.
    pub kind: FileKind,
}

/// All that a package records of an entry's type and permissions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// A plain file.
    File,
    /// A file that its owner may run.
    Executable,
    /// A folder.
    Folder,
    /// A symbolic link, with its target.
    Link(Box<str>),
}

impl FileKind {
    pub(crate) fn of_file(mode: u32) -> Self {
        if mode & 0o100 == 0 { Self::File } else { Self::Executable }
    }

    pub(crate) fn mode(&self) -> u32 {
        match self {
            Self::File => 0o644,
            Self::Executable | Self::Folder => 0o755,
            Self::Link(_) => 0o777,
        }
    }

    /// Whether it has content.
    pub fn is_file(&self) -> bool {
        matches!(self, Self::File | Self::Executable)
    }

    /// `file`, `executable`, `folder` or `link`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::File => "file",
            Self::Executable => "executable",
            Self::Folder => "folder",
            Self::Link(_) => "link",
        }
    }
}

/// A text for people to read, cut at 256 KiB.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Document {
    /// The name of its file.
    pub(crate) name: String,
    /// Its decoded content.
    pub text: String,
}
