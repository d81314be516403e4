//! Why a change to an archive can fail.

use std::{
    io,
    path::{Path, PathBuf},
};

use jibyard_catalog::{CatalogError, OpenError, SettingError, StateError};
use jibyard_meta::RelativePath;
use jibyard_signer::{
    Fingerprint, KeyError,
    tuf::{SignError, TrustError},
};
use jibyard_store::StoreError;

use crate::{LeftOut, Rejection};

/// A change was not made. Unless it is [`IndexError::Unfinished`], the live generation is untouched.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum IndexError {
    /// The live generation was not accepted.
    #[error(transparent)]
    Open(#[from] OpenError),
    /// A part of the live generation cannot be read.
    #[error(transparent)]
    Catalog(#[from] CatalogError),
    /// The store failed.
    #[error(transparent)]
    Store(#[from] StoreError),
    /// A setting was refused.
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// A key cannot be read or saved.
    #[error(transparent)]
    Key(#[from] KeyError),
    /// The metadata cannot be signed.
    #[error(transparent)]
    Sign(#[from] SignError),
    /// A pin cannot be read or written.
    #[error(transparent)]
    State(#[from] StateError),
    /// A local file cannot be used.
    #[error("cannot {action} `{}`: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    /// The archive's guard objects to the change.
    #[error("{0}")]
    Objected(String),
    /// The archive's guard could not tell.
    #[error("cannot check the change: {0}")]
    Unchecked(String),
    /// There is nothing to change.
    #[error("there is no archive at {address}\nhint: check the address; `jib publish` makes a new archive")]
    NoArchive { address: String },
    /// A file that we did not write is in the way.
    #[error("{address} holds `{path}`, which is not part of a signed archive and would be overwritten\nhint: {hint}")]
    Occupied { address: String, path: RelativePath, hint: &'static str },
    /// Nothing shows that the tree is the archive that the writer means.
    #[error(
        "{address} was not last signed by your key, and this machine has not seen it before; it says that it is\n  \
         {fingerprint}\nhint: if you know that fingerprint to be right, pass `--trust {fingerprint}` once"
    )]
    Unvouched { address: String, fingerprint: Fingerprint },
    /// The archive is older than, or other than, what this machine has seen there.
    #[error("{cause}\nhint: if you restored or replaced it yourself, run `jib remote forget {address}`")]
    Unexpected { address: String, cause: String },
    /// The keys at hand cannot sign for a role.
    #[error(
        "signing needs {needed} of the archive's {role} keys, and {found} of the keys at hand {}\n  {role} keys: {}\n\
         hint: name each key file with `--key`\nhint: {}",
        if *found == 1 { "is one" } else { "are among them" }, keys.join(", "), if_lost(role)
    )]
    MissingKeys { role: &'static str, needed: u32, found: usize, keys: Vec<String> },
    /// A rotation would remove a key that the role never had.
    #[error("{key:.100} is not one of the archive's {role} keys\nhint: `jib key show --repo REPO` lists them")]
    NoSuchKey { role: &'static str, key: String },
    /// Clients would not accept what was about to be committed.
    #[error("the new metadata would not verify, so nothing was written: {0}")]
    Unacceptable(Box<TrustError>),
    /// A later version has used something that this one would lose.
    #[error("{address} uses {what}, which this jib does not know\nhint: upgrade jib")]
    Newer { address: String, what: String },
    /// A source holds no package.
    #[error(
        "there is no package in `{}`\nhint: a package is a `.jib` file, a release of another ecosystem, or a folder \
         with a manifest or `_jib/META.info`, which `jib new` adds", .0.display()
    )]
    NoPackages(PathBuf),
    /// A source holds only what a search leaves out.
    #[error(
        "there is no package in `{}` that can be published{}\nhint: a search never takes what is hidden or in a build \
         folder, but you can name it",
        folder.display(),
        left_out.iter().map(|it| format!("\n  left out {it}")).collect::<String>()
    )]
    AllLeftOut { folder: PathBuf, left_out: Vec<LeftOut> },
    /// These sources are tarballs of source folders, which the caller has asked to unpack.
    #[doc(hidden)]
    #[error("a file holds source folders, and is no package itself\nhint: unpack it, and publish those")]
    PackedFolders(Vec<PathBuf>),
    /// Some packages were refused. Each says why.
    #[error("nothing was published, because {} refused", count_refused(.0.len()))]
    Rejected(Vec<Rejection>),
    /// A spec selects nothing.
    #[error(
        "no published package matches `{spec}`{}",
        published.iter().flat_map(|identity| ["\n  published: ", identity]).collect::<String>()
    )]
    NoMatch { spec: String, published: Vec<String> },
    /// The reason for a yank cannot be stored.
    #[error("a reason is one line of at most 4096 bytes, with no control characters")]
    Reason,
    /// A rollback names a generation that never was.
    #[error("there is no generation {number}; the live one is {live}\nhint: `jib log` lists them")]
    NoGeneration { number: u64, live: u64 },
    /// Running a rollback again, to finish it, would undo it.
    #[error(
        "generation {live} is a rollback that may have been interrupted, so nothing more was rolled back\n\
         hint: to go elsewhere, name a generation from `jib log`"
    )]
    RepeatedRollback { live: u64 },
    /// A rollback names a generation whose files are gone.
    #[error(
        "generation {number} is no longer whole: {cause}\nhint: `jib gc` deletes old generations; publish the packages again"
    )]
    Collected { number: u64, cause: String },
    /// The destination of a mirror holds something that the origin's generation cannot follow.
    #[error("{address} {problem}\nhint: {hint}")]
    NoMirror { address: String, problem: String, hint: &'static str },
    /// The origin of a mirror lacks a file, or serves another than was signed.
    #[error(
        "{cause}, so the mirror stays as it was\n\
         hint: the origin is damaged or partial, or a cache serves old files; see `jib verify {address}`"
    )]
    Uncopyable { address: String, cause: String },
    /// A derived file is not as signed, so it cannot be built on.
    #[error("`{0}` is not as it was signed")]
    Stale(RelativePath),
    /// An output cannot make its files.
    #[error("cannot write the {output} files: {cause}")]
    Output { output: &'static str, cause: String },
    /// A removal could not make the room that its own commit needs.
    #[error(
        "{0}\nhint: the packages that would go free too little for the new indexes; remove larger ones too, or run \
         `jib gc --grace 0s` first"
    )]
    NoRoom(Box<IndexError>),
    /// The commit succeeded, and a later step failed.
    #[error(
        "the change is committed, but the files derived from it are unfinished: {0}\n\
         hint: run the command again to finish them"
    )]
    Unfinished(Box<IndexError>),
}

/// What went wrong, without the advice that follows it.
pub(crate) fn first_line(error: &impl ToString) -> String {
    error.to_string().lines().next().unwrap_or_default().to_owned()
}

fn if_lost(role: &str) -> &'static str {
    match role {
        "root" => {
            "a lost root key cannot be replaced, so publish the packages to a new archive before the root expires"
        }
        _ => "if a publishing key is lost, `jib key rotate --repo REPO --root-key FILE` replaces it",
    }
}

fn count_refused(count: usize) -> String {
    if count == 1 { "1 package was".into() } else { format!("{count} packages were") }
}

impl IndexError {
    /// Whether verification said no, as opposed to any other failure.
    pub fn is_verdict(&self) -> bool {
        match self {
            Self::Open(cause) => cause.is_verdict(),
            Self::Catalog(cause) => cause.is_verdict(),
            Self::Unexpected { .. } | Self::Uncopyable { .. } | Self::NoMatch { .. } | Self::Objected(_) => true,
            _ => false,
        }
    }

    /// Whether another writer got in first, so that starting again can succeed.
    pub(crate) fn is_lost_race(&self) -> bool {
        matches!(self, Self::Store(StoreError::Conflict { .. }) | Self::Key(KeyError::Exists { .. }))
    }

    /// Whether it failed before the commit, for lack of space.
    pub(crate) fn is_disk_full(&self) -> bool {
        let (Self::Io { cause, .. } | Self::Store(StoreError::Io { cause, .. })) = self else { return false };
        matches!(cause.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded)
    }

    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.to_owned(), cause }
    }

    /// A failure of the output called `output`.
    pub fn output(output: &'static str, cause: impl ToString) -> Self {
        Self::Output { output, cause: cause.to_string() }
    }
}
