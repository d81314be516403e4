//! Why a package cannot be packed, read or unpacked.

use std::{
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{MetaError, PathError, RelativePath};
use jibyard_signer::{KeyError, SignatureError};

use crate::limits;

/// What is wrong with a package, be it a folder or a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The bytes cannot be read, end early or are not what their format demands.
    #[error("{0}")]
    Damaged(#[from] io::Error),
    /// A member is missing, repeated or out of place.
    #[error("{0}")]
    Layout(String),
    /// A later version of Jibyard wrote the file.
    #[error("the package has format {found}, and this jib reads up to {known}\nhint: upgrade jib")]
    NewerFormat { found: u64, known: u64 },
    /// A member changed after `sha256sums` was written.
    #[error("{0:?} does not match its checksum in `sha256sums`")]
    Checksum(String),
    /// `sha256sums.sig` does not sign `sha256sums`.
    #[error("{0}")]
    Signature(#[from] SignatureError),
    /// A path is not safe to use.
    #[error("{0}")]
    Path(#[from] PathError),
    /// An entry that no package may hold.
    #[error("{path:?} {cause}")]
    Entry { path: String, cause: String },
    /// A documented limit is passed.
    #[error("{0}")]
    Limit(String),
    /// It is a kind of package that no ecosystem reads, which is named.
    #[error("it is {0}, which jib does not read")]
    Unserved(&'static str),
    /// No ecosystem takes it for one of its releases. The text names the files that were looked for.
    #[error("it holds no package's metadata, such as {0}")]
    Unclaimed(String),
}

impl Fault {
    pub(crate) fn entry(path: impl Into<String>, cause: impl Into<String>) -> Self {
        Self::Entry { path: path.into(), cause: cause.into() }
    }

    pub(crate) fn bomb() -> Self {
        Self::Limit(format!(
            "the content expands past {} MiB and to over {} times the size of the package, which is the limit against \
             decompression bombs",
            limits::EXPANSION_FLOOR / limits::MIB,
            limits::EXPANSION_RATIO
        ))
    }

    pub(crate) fn names_too_long() -> Self {
        Self::Limit(format!("the package's paths add up to more than the limit of {} MiB", limits::NAME_BYTES >> 20))
    }

    pub(crate) fn control_too_large() -> Self {
        Self::Limit(format!("`_jib` holds more than the limit of {} MiB", limits::CONTROL_BYTES / limits::MIB))
    }
}

pub(crate) fn damaged(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

pub(crate) fn truncated() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "the archive is truncated")
}

/// Why a `.jib` file cannot be read or unpacked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file cannot be opened.
    #[error("cannot read `{}`: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    /// The file, or one `member` of it, is refused.
    #[error("{}: {}{fault}", path.display(), member.map(|name| format!("{name}: ")).unwrap_or_default())]
    Invalid { path: PathBuf, member: Option<&'static str>, fault: Fault },
    /// Its META.info is refused.
    #[error(transparent)]
    Meta(#[from] MetaError),
    /// Unpacking cannot create `path`.
    #[error("cannot unpack to `{}`: {source}", path.display())]
    Write { path: PathBuf, source: io::Error },
}

/// Why a folder cannot be packed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PackError {
    /// The folder has no metadata.
    #[error("`{}` is not a package: it has no `_jib/META.info`, nor a file such as {}\n\
         hint: `jib new` adds one", .0.display(), some_manifests())]
    NotAPackage(PathBuf),
    /// A source file cannot be read.
    #[error("cannot read `{}`: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    /// Its META.info is refused.
    #[error(transparent)]
    Meta(#[from] MetaError),
    /// A line of an ignore file cannot be used.
    #[error("{}:{line}: {cause}", path.display())]
    IgnoreRule { path: PathBuf, line: usize, cause: String },
    /// A pattern for allowed keys is not a glob.
    #[error("cannot use `--allow-private-key`: {0}")]
    Glob(String),
    /// The folder holds what a reader would refuse.
    #[error("cannot pack `{}`: {fault}", folder.display())]
    Invalid { folder: PathBuf, fault: Fault },
    /// The folder holds private keys that no pattern allows.
    #[error(
        "cannot pack `{}`: found a private key in {}\n\
         hint: list it in `.jibignore`, or admit a test fixture with `--allow-private-key GLOB`",
        folder.display(),
        paths.iter().map(|path| format!("`{path}`")).collect::<Vec<_>>().join(", ")
    )]
    PrivateKeys { folder: PathBuf, paths: Vec<RelativePath> },
    /// The folder holds the private half of a signing key.
    #[error(
        "cannot pack `{}`: `{path}` holds the signing key, a private key that is never packed\n\
         hint: move it out of the package",
        folder.display()
    )]
    SigningKey { folder: PathBuf, path: RelativePath },
    /// The signature cannot be made.
    #[error(transparent)]
    Sign(#[from] KeyError),
    /// The `.jib` file cannot be written.
    #[error("cannot write the package of `{}`: {source}", folder.display())]
    Write { folder: PathBuf, source: io::Error },
}

fn some_manifests() -> String {
    let best = jibyard_ecosystems::ALL.iter().filter_map(|ecosystem| ecosystem.profile().manifests.first());
    best.take(2).map(|name| format!("`{name}`")).collect::<Vec<_>>().join(" or ")
}

impl PackError {
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        |source| Self::Io { path: path.to_owned(), source }
    }

    pub(crate) fn invalid(folder: &Path) -> impl Fn(Fault) -> Self {
        |fault| Self::Invalid { folder: folder.to_owned(), fault }
    }

    pub(crate) fn writing(folder: &Path) -> impl Fn(io::Error) -> Self {
        |source| Self::Write { folder: folder.to_owned(), source }
    }
}
