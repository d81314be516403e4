//! Packs, reads and unpacks `.jib` files. It touches only the files and folders that it is given, and those in the
//! same repository that their links lead to.
//!
//! A [`Folder`] becomes a file; [`inspect`] checks a file and [`unpack`] extracts it. All three hold a package to the
//! same rules, so what is packed can be read, and what passes inspection unpacks.

mod documents;
mod error;
mod format;
pub mod gzip;
mod limits;
mod pack;
mod package;
mod read;
mod stream;
mod tree;
mod upstream;

pub use error::{Fault, PackError, ReadError};
pub use format::Compression;
pub use pack::{
    ANSWER_FILES, Folder, Linked, PackOptions, SOURCES_MARK, TEMPORARY_PREFIX, bump_folder, generated_paths,
    is_package_folder, linked_files, read_folder_metadata, read_list, read_locations, read_manifest,
};
pub use package::{Document, FileEntry, FileKind, Package};
pub use read::{
    Glance, changed_paths, glance, has_archive_ending, has_general_ending, holds_package_folder, inspect,
    inspect_bytes, is_jib_name, is_packed_folder, is_release_name, promises_package, read_metadata, unpack,
    unpack_foreign, unpack_release,
};
pub use upstream::{UpstreamName, is_upstream_tarball};
