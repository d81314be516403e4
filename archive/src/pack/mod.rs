//! Turning a source folder into a `.jib` file.

mod compress;
mod content;
mod generated;
mod ignore_rules;
mod links;
mod list;
mod manifest_skip;
mod metadata;
mod private_keys;
mod scan;
mod tar;
mod write;

use std::{
    collections::HashMap,
    fs::File,
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{Digest, Metadata, ReadOptions, Warning, native::earlier, read_at_most};
use jibyard_signer::{PublicKey, SigningKey};

pub use self::generated::generated_paths;
pub use self::ignore_rules::ANSWER_FILES;
pub use self::links::{Linked, SOURCES_MARK, linked_files};
pub use self::list::{read_list, read_locations};
pub use self::metadata::{bump_folder, is_package_folder, read_folder_metadata, read_manifest};
use self::private_keys::KeyPolicy;
use crate::{Compression, FileEntry, PackError, Package, error::Fault, format, limits};

/// Files whose names start with this are unfinished packages, and are never packed.
pub const TEMPORARY_PREFIX: &str = ".jib-unfinished-";

/// How to pack. Start from `default()` and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PackOptions {
    /// How META.info is read.
    pub read: ReadOptions,
    /// How the data member is compressed.
    pub compression: Compression,
    /// Also takes version-control folders and what the ignore files name.
    pub no_ignore: bool,
    /// Patterns, as in `.gitignore`, for files that may hold a private key.
    pub allow_private_keys: Vec<String>,
    /// Output files and folders, which need not exist yet. Those inside the source are left out.
    pub exclude: Vec<PathBuf>,
    /// Keys whose private halves are never packed, whatever the patterns say.
    pub signing_keys: Vec<PublicKey>,
}

/// A source folder whose metadata and paths are checked. Its content is read, and searched for private keys, by
/// [`Self::content_digest`] and [`Self::write`].
#[derive(Debug)]
pub struct Folder {
    root: PathBuf,
    /// `_jib` as it is spelled on disk.
    control_folder: PathBuf,
    meta_info_path: PathBuf,
    metadata: Metadata,
    warnings: Vec<Warning>,
    /// The bytes that go into the package.
    meta_info: Vec<u8>,
    /// The texts that its manifest names, by their paths in the package.
    texts: Vec<(String, String)>,
    is_native: bool,
    /// The keys that its own META.info gives in place of a manifest.
    stated: Vec<String>,
    /// Control entries come first.
    entries: Vec<FileEntry>,
    /// Where the files that links brought in are on disk.
    linked: HashMap<String, PathBuf>,
    compression: Compression,
    keys: KeyPolicy,
}

impl Folder {
    /// Reads the metadata of the package in `dir` and decides what goes into it.
    pub fn scan(dir: &Path, options: &PackOptions) -> Result<Self, PackError> {
        let found = metadata::read(dir, &options.read)?;
        let scan::Scanned { entries, linked } = scan::package(dir, &found, options)?;
        let metadata::Found { metadata, warnings, meta_info, texts, path, is_native, stated } = found;
        let path = path.unwrap_or_else(|| dir.join(format::META_INFO));
        let folder = Self {
            root: dir.to_owned(),
            control_folder: path.parent().unwrap_or(dir).to_owned(),
            meta_info_path: path,
            entries,
            linked,
            metadata,
            warnings,
            meta_info,
            texts,
            is_native,
            stated,
            compression: options.compression,
            keys: KeyPolicy::new(options)?,
        };
        if tar::len(folder.parts().0) > limits::CONTROL_BYTES {
            return Err(PackError::invalid(dir)(Fault::control_too_large()));
        }
        Ok(folder)
    }

    /// The package's metadata.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// Whether its metadata draws on another ecosystem's manifest.
    pub fn is_native(&self) -> bool {
        self.is_native
    }

    /// Takes the `published` metadata for its own, if an earlier version may have drawn that from the same manifest. A
    /// folder that has not changed then packs as it did.
    #[doc(hidden)]
    pub fn keep_earlier_metadata(&mut self, published: &Metadata) {
        let is_other = self.is_native && self.metadata != *published;
        if !is_other || !earlier::may_have_made(published, &self.metadata, &self.stated) {
            return;
        }
        self.metadata = published.clone();
        self.meta_info = published.to_meta_info().into();
        if let Some(entry) = self.entries.iter_mut().find(|entry| entry.path.as_str() == format::META_INFO) {
            entry.size = self.meta_info.len() as u64;
        }
    }

    /// Its META.info, as that is spelled on disk, or where it would be.
    pub fn meta_info_path(&self) -> &Path {
        &self.meta_info_path
    }

    /// What is doubtful in its META.info.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// All that will be packed, in order, starting with the control member's entries as `_jib/...`.
    pub fn entries(&self) -> &[FileEntry] {
        &self.entries
    }

    /// The `content_sha256` that [`Self::write`] would give, at the cost of only reading and hashing.
    pub fn content_digest(&self) -> Result<Digest, PackError> {
        let (control, data) = self.parts();
        let mut content = content::Content::new(self, None);
        content.write_tar(control, &mut io::sink())?;
        content.write_tar(data, &mut io::sink())?;
        content.finish()
    }

    /// Writes the package, signed if there is a `key`, over all that `out` holds. `out` must be open for reading
    /// too, as a temporary file is. After an error it holds nothing of use.
    pub fn write(&self, out: &mut File, key: Option<&SigningKey>) -> Result<Package, PackError> {
        write::package(self, out, key)
    }

    /// The content of an entry that is made from the manifest.
    fn text(&self, entry: &FileEntry) -> Option<&[u8]> {
        self.texts.iter().find(|(path, _)| path == entry.path.as_str()).map(|(_, text)| text.as_bytes())
    }

    /// Where an entry is on disk.
    fn location(&self, entry: &FileEntry) -> PathBuf {
        if let Some(file) = self.linked.get(entry.path.as_str()) {
            return file.clone();
        }
        let base = if format::is_control(entry.path.as_str()) { &self.control_folder } else { &self.root };
        base.join(tar::member_path(entry))
    }

    /// The entries of the control member and of the data member.
    fn parts(&self) -> (&[FileEntry], &[FileEntry]) {
        self.entries.split_at(self.entries.partition_point(|entry| format::is_control(entry.path.as_str())))
    }
}

/// Opens a regular file. The flags keep a link or pipe that has taken its place from being followed or waited for.
fn open_file(path: &Path) -> io::Result<File> {
    use rustix::fs::{Mode, OFlags};
    match rustix::fs::open(path, OFlags::RDONLY | OFlags::CLOEXEC | OFlags::NOFOLLOW | OFlags::NONBLOCK, Mode::empty())
    {
        Err(rustix::io::Errno::LOOP) => Err(io::Error::other("it is a link, where a file is needed")),
        result => Ok(result?.into()),
    }
}

fn read_small(path: &Path, limit: u64) -> Result<Vec<u8>, PackError> {
    open_file(path).and_then(|file| read_at_most(file, limit)).map_err(PackError::reading(path))
}

/// A small text file, however it was saved.
fn read_text(path: &Path) -> Result<String, PackError> {
    let bytes = read_small(path, limits::TEXT_BYTES)?;
    let text = jibyard_meta::decode_text(&bytes).map_err(|error| io::Error::other(error.to_string()));
    Ok(text.map_err(PackError::reading(path))?.into_owned())
}
