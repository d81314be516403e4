// Written by write_api.py from a release. Never edit it: an error here is an error in its users' code.
#![allow(warnings, clippy::all, clippy::restriction)]

/// Implements each trait with the required methods alone.
#[derive(Debug)]
struct Least;

/// Implements each trait with every method.
#[derive(Debug)]
struct Most;

use jibyard_archive::Compression as _;
const _: () = { fn read(it: &jibyard_archive::Compression) { if let jibyard_archive::Compression::Gzip { .. } = it { } } };
const _: () = { fn build() -> jibyard_archive::Compression { jibyard_archive::Compression::Gzip } };
const _: () = { fn read(it: &jibyard_archive::Compression) { if let jibyard_archive::Compression::Zstd { .. } = it { } } };
const _: () = { fn build() -> jibyard_archive::Compression { jibyard_archive::Compression::Zstd } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::Compression) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_archive::Document as _;
const _: () = { fn read(it: &jibyard_archive::Document) { if let jibyard_archive::Document { text: f_text, .. } = it { let _: *const std::string::String = &raw const *f_text; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Document) -> bool { <jibyard_archive::Document>::is_markdown(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Document) -> std::option::Option<&'static str> { <jibyard_archive::Document>::manifest_value(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::Document) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_archive::Document) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_archive::Fault as _;
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::Damaged { 0: f_0, .. } = it { let _: *const std::io::Error = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::io::Error) -> jibyard_archive::Fault { jibyard_archive::Fault::Damaged(f_0) } };
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::Layout { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_archive::Fault { jibyard_archive::Fault::Layout(f_0) } };
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::NewerFormat { found: f_found, known: f_known, .. } = it { let _: *const u64 = &raw const *f_found; let _: *const u64 = &raw const *f_known; } } };
const _: () = { fn build(f_found: u64, f_known: u64) -> jibyard_archive::Fault { jibyard_archive::Fault::NewerFormat { found: f_found, known: f_known, } } };
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::Checksum { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_archive::Fault { jibyard_archive::Fault::Checksum(f_0) } };
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::Signature { 0: f_0, .. } = it { let _: *const jibyard_signer::SignatureError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_signer::SignatureError) -> jibyard_archive::Fault { jibyard_archive::Fault::Signature(f_0) } };
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::Path { 0: f_0, .. } = it { let _: *const jibyard_meta::PathError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::PathError) -> jibyard_archive::Fault { jibyard_archive::Fault::Path(f_0) } };
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::Entry { path: f_path, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_path; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::string::String, f_cause: std::string::String) -> jibyard_archive::Fault { jibyard_archive::Fault::Entry { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_archive::Fault) { if let jibyard_archive::Fault::Limit { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_archive::Fault { jibyard_archive::Fault::Limit(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::Fault) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<std::io::Error> + std::convert::From<jibyard_signer::SignatureError> + std::convert::From<jibyard_meta::PathError>) { it } };

use jibyard_archive::FileEntry as _;
const _: () = { fn read(it: &jibyard_archive::FileEntry) { if let jibyard_archive::FileEntry { path: f_path, size: f_size, kind: f_kind, .. } = it { let _: *const jibyard_meta::RelativePath = &raw const *f_path; let _: *const u64 = &raw const *f_size; let _: *const jibyard_archive::FileKind = &raw const *f_kind; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::FileEntry) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_archive::FileKind as _;
const _: () = { fn read(it: &jibyard_archive::FileKind) { if let jibyard_archive::FileKind::File { .. } = it { } } };
const _: () = { fn build() -> jibyard_archive::FileKind { jibyard_archive::FileKind::File } };
const _: () = { fn read(it: &jibyard_archive::FileKind) { if let jibyard_archive::FileKind::Executable { .. } = it { } } };
const _: () = { fn build() -> jibyard_archive::FileKind { jibyard_archive::FileKind::Executable } };
const _: () = { fn read(it: &jibyard_archive::FileKind) { if let jibyard_archive::FileKind::Folder { .. } = it { } } };
const _: () = { fn build() -> jibyard_archive::FileKind { jibyard_archive::FileKind::Folder } };
const _: () = { fn read(it: &jibyard_archive::FileKind) { if let jibyard_archive::FileKind::Link { 0: f_0, .. } = it { let _: *const std::boxed::Box<str> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::boxed::Box<str>) -> jibyard_archive::FileKind { jibyard_archive::FileKind::Link(f_0) } };
const _: () = { fn exhaust(it: jibyard_archive::FileKind) { match it { jibyard_archive::FileKind::File { .. } => {} jibyard_archive::FileKind::Executable { .. } => {} jibyard_archive::FileKind::Folder { .. } => {} jibyard_archive::FileKind::Link { .. } => {} } } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::FileKind) -> bool { <jibyard_archive::FileKind>::is_file(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::FileKind) -> &'static str { <jibyard_archive::FileKind>::name(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::FileKind) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_archive::Folder as _;
const _: () = { fn call(a0: &std::path::Path, a1: &jibyard_archive::PackOptions) -> std::result::Result<jibyard_archive::Folder, jibyard_archive::PackError> { <jibyard_archive::Folder>::scan(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Folder) -> &'this jibyard_meta::Metadata { <jibyard_archive::Folder>::metadata(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Folder) -> bool { <jibyard_archive::Folder>::is_native(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Folder) -> &'this std::path::Path { <jibyard_archive::Folder>::meta_info_path(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Folder) -> &'this [jibyard_meta::Warning] { <jibyard_archive::Folder>::warnings(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Folder) -> &'this [jibyard_archive::FileEntry] { <jibyard_archive::Folder>::entries(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Folder) -> std::result::Result<jibyard_meta::Digest, jibyard_archive::PackError> { <jibyard_archive::Folder>::content_digest(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_archive::Folder, a1: &mut std::fs::File, a2: std::option::Option<&jibyard_signer::SigningKey>) -> std::result::Result<jibyard_archive::Package, jibyard_archive::PackError> { <jibyard_archive::Folder>::write(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::Folder) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_archive::PackError as _;
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::NotAPackage { 0: f_0, .. } = it { let _: *const std::path::PathBuf = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::path::PathBuf) -> jibyard_archive::PackError { jibyard_archive::PackError::NotAPackage(f_0) } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::Io { path: f_path, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_source: std::io::Error) -> jibyard_archive::PackError { jibyard_archive::PackError::Io { path: f_path, source: f_source, } } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::Meta { 0: f_0, .. } = it { let _: *const jibyard_meta::MetaError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::MetaError) -> jibyard_archive::PackError { jibyard_archive::PackError::Meta(f_0) } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::IgnoreRule { path: f_path, line: f_line, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const usize = &raw const *f_line; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_line: usize, f_cause: std::string::String) -> jibyard_archive::PackError { jibyard_archive::PackError::IgnoreRule { path: f_path, line: f_line, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::Glob { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_archive::PackError { jibyard_archive::PackError::Glob(f_0) } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::Invalid { folder: f_folder, fault: f_fault, .. } = it { let _: *const std::path::PathBuf = &raw const *f_folder; let _: *const jibyard_archive::Fault = &raw const *f_fault; } } };
const _: () = { fn build(f_folder: std::path::PathBuf, f_fault: jibyard_archive::Fault) -> jibyard_archive::PackError { jibyard_archive::PackError::Invalid { folder: f_folder, fault: f_fault, } } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::PrivateKeys { folder: f_folder, paths: f_paths, .. } = it { let _: *const std::path::PathBuf = &raw const *f_folder; let _: *const std::vec::Vec<jibyard_meta::RelativePath> = &raw const *f_paths; } } };
const _: () = { fn build(f_folder: std::path::PathBuf, f_paths: std::vec::Vec<jibyard_meta::RelativePath>) -> jibyard_archive::PackError { jibyard_archive::PackError::PrivateKeys { folder: f_folder, paths: f_paths, } } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::SigningKey { folder: f_folder, path: f_path, .. } = it { let _: *const std::path::PathBuf = &raw const *f_folder; let _: *const jibyard_meta::RelativePath = &raw const *f_path; } } };
const _: () = { fn build(f_folder: std::path::PathBuf, f_path: jibyard_meta::RelativePath) -> jibyard_archive::PackError { jibyard_archive::PackError::SigningKey { folder: f_folder, path: f_path, } } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::Sign { 0: f_0, .. } = it { let _: *const jibyard_signer::KeyError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_signer::KeyError) -> jibyard_archive::PackError { jibyard_archive::PackError::Sign(f_0) } };
const _: () = { fn read(it: &jibyard_archive::PackError) { if let jibyard_archive::PackError::Write { folder: f_folder, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_folder; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_folder: std::path::PathBuf, f_source: std::io::Error) -> jibyard_archive::PackError { jibyard_archive::PackError::Write { folder: f_folder, source: f_source, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::PackError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_meta::MetaError> + std::convert::From<jibyard_signer::KeyError>) { it } };

use jibyard_archive::PackOptions as _;
const _: () = { fn read(it: &jibyard_archive::PackOptions) { if let jibyard_archive::PackOptions { read: f_read, compression: f_compression, no_ignore: f_no_ignore, allow_private_keys: f_allow_private_keys, exclude: f_exclude, signing_keys: f_signing_keys, .. } = it { let _: *const jibyard_meta::ReadOptions = &raw const *f_read; let _: *const jibyard_archive::Compression = &raw const *f_compression; let _: *const bool = &raw const *f_no_ignore; let _: *const std::vec::Vec<std::string::String> = &raw const *f_allow_private_keys; let _: *const std::vec::Vec<std::path::PathBuf> = &raw const *f_exclude; let _: *const std::vec::Vec<jibyard_signer::PublicKey> = &raw const *f_signing_keys; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::PackOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_archive::Package as _;
const _: () = { fn read(it: &jibyard_archive::Package) { if let jibyard_archive::Package { metadata: f_metadata, warnings: f_warnings, size: f_size, sha256: f_sha256, content_sha256: f_content_sha256, signer: f_signer, files: f_files, readme: f_readme, changes: f_changes, location: f_location, details: f_details, .. } = it { let _: *const jibyard_meta::Metadata = &raw const *f_metadata; let _: *const std::vec::Vec<jibyard_meta::Warning> = &raw const *f_warnings; let _: *const u64 = &raw const *f_size; let _: *const jibyard_meta::Digest = &raw const *f_sha256; let _: *const jibyard_meta::Digest = &raw const *f_content_sha256; let _: *const std::option::Option<jibyard_signer::PublicKey> = &raw const *f_signer; let _: *const std::vec::Vec<jibyard_archive::FileEntry> = &raw const *f_files; let _: *const std::option::Option<jibyard_archive::Document> = &raw const *f_readme; let _: *const std::option::Option<jibyard_archive::Document> = &raw const *f_changes; let _: *const jibyard_meta::RelativePath = &raw const *f_location; let _: *const serde_json::Value = &raw const *f_details; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::Package) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_archive::ReadError as _;
const _: () = { fn read(it: &jibyard_archive::ReadError) { if let jibyard_archive::ReadError::Io { path: f_path, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_source: std::io::Error) -> jibyard_archive::ReadError { jibyard_archive::ReadError::Io { path: f_path, source: f_source, } } };
const _: () = { fn read(it: &jibyard_archive::ReadError) { if let jibyard_archive::ReadError::Invalid { path: f_path, member: f_member, fault: f_fault, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::option::Option<&'static str> = &raw const *f_member; let _: *const jibyard_archive::Fault = &raw const *f_fault; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_member: std::option::Option<&'static str>, f_fault: jibyard_archive::Fault) -> jibyard_archive::ReadError { jibyard_archive::ReadError::Invalid { path: f_path, member: f_member, fault: f_fault, } } };
const _: () = { fn read(it: &jibyard_archive::ReadError) { if let jibyard_archive::ReadError::Meta { 0: f_0, .. } = it { let _: *const jibyard_meta::MetaError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::MetaError) -> jibyard_archive::ReadError { jibyard_archive::ReadError::Meta(f_0) } };
const _: () = { fn read(it: &jibyard_archive::ReadError) { if let jibyard_archive::ReadError::Write { path: f_path, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_source: std::io::Error) -> jibyard_archive::ReadError { jibyard_archive::ReadError::Write { path: f_path, source: f_source, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_archive::ReadError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_meta::MetaError>) { it } };

use jibyard_archive::TEMPORARY_PREFIX as _;
const _: &str = jibyard_archive::TEMPORARY_PREFIX;

use jibyard_archive::changed_paths as _;
const _: () = { fn call(a0: &std::path::Path, a1: &std::path::Path) -> std::result::Result<std::vec::Vec<std::string::String>, jibyard_archive::ReadError> { jibyard_archive::changed_paths(a0, a1) } };

use jibyard_archive::generated_paths as _;
const _: () = { fn call(a0: &std::path::Path) -> std::result::Result<std::vec::Vec<std::path::PathBuf>, jibyard_archive::PackError> { jibyard_archive::generated_paths(a0) } };

use jibyard_archive::gzip as _;

use jibyard_archive::gzip::FRAME_LEN as _;
const _: usize = jibyard_archive::gzip::FRAME_LEN;

use jibyard_archive::gzip::HEADER_LEN as _;
const _: usize = jibyard_archive::gzip::HEADER_LEN;

use jibyard_archive::gzip::Piece as _;
const _: () = { fn read<B>(it: &jibyard_archive::gzip::Piece<B>) { if let jibyard_archive::gzip::Piece { deflated: f_deflated, crc: f_crc, len: f_len, .. } = it { let _: *const B = &raw const *f_deflated; let _: *const u32 = &raw const *f_crc; let _: *const u64 = &raw const *f_len; } } };
const _: () = { fn build<B>(f_deflated: B, f_crc: u32, f_len: u64) -> jibyard_archive::gzip::Piece<B> { jibyard_archive::gzip::Piece { deflated: f_deflated, crc: f_crc, len: f_len, } } };
const _: () = { fn call(a0: &[u8], a1: &[u8], a2: u32) -> std::io::Result<jibyard_archive::gzip::Piece> { <jibyard_archive::gzip::Piece>::deflate(a0, a1, a2) } };
const _: () = { fn call(a0: &[u8], a1: u32) -> std::io::Result<jibyard_archive::gzip::Piece> { <jibyard_archive::gzip::Piece>::deflate_unless_tiny(a0, a1) } };
const _: () = { fn call<'a>(a0: &'a [u8]) -> std::option::Option<jibyard_archive::gzip::Piece<&'a [u8]>> { <jibyard_archive::gzip::Piece<&'a [u8]>>::within(a0) } };
const _: () = { fn call<'a>(a0: &'a [u8], a1: u64) -> std::io::Result<jibyard_archive::gzip::Piece<&'a [u8]>> { <jibyard_archive::gzip::Piece<&'a [u8]>>::measure(a0, a1) } };
const _: () = { fn call<'this, B: std::convert::AsRef<[u8]>>(a0: &'this jibyard_archive::gzip::Piece<B>) -> std::io::Result<std::vec::Vec<u8>> { <jibyard_archive::gzip::Piece<B>>::inflate(a0) } };
const _: () = { fn implements<'this, B>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::marker::Send) where B: std::marker::Send { it } };
const _: () = { fn implements<'this, B>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::marker::Sync) where B: std::marker::Sync { it } };
const _: () = { fn implements<'this, B>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::marker::Unpin) where B: std::marker::Unpin { it } };
const _: () = { fn implements<'this, B>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::panic::UnwindSafe) where B: std::panic::UnwindSafe { it } };
const _: () = { fn implements<'this, B>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::panic::RefUnwindSafe) where B: std::panic::RefUnwindSafe { it } };
const _: () = { fn implements<'this, B: std::clone::Clone>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::clone::Clone) { it } };
const _: () = { fn implements<'this, B: std::marker::Copy>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::marker::Copy) { it } };
const _: () = { fn implements<'this, B: std::fmt::Debug>(it: &'this jibyard_archive::gzip::Piece<B>) -> &'this (impl ?Sized + std::fmt::Debug) { it } };

use jibyard_archive::gzip::join as _;
const _: () = { fn call(a0: &[jibyard_archive::gzip::Piece<impl std::convert::AsRef<[u8]>>]) -> std::io::Result<std::vec::Vec<u8>> { jibyard_archive::gzip::join(a0) } };

use jibyard_archive::holds_package_folder as _;
const _: () = { fn call(a0: &std::path::Path) -> bool { jibyard_archive::holds_package_folder(a0) } };

use jibyard_archive::inspect as _;
const _: () = { fn call(a0: &std::path::Path, a1: &jibyard_meta::ReadOptions) -> std::result::Result<jibyard_archive::Package, jibyard_archive::ReadError> { jibyard_archive::inspect(a0, a1) } };

use jibyard_archive::inspect_bytes as _;
const _: () = { fn call(a0: &[u8], a1: &std::path::Path, a2: &jibyard_meta::ReadOptions) -> std::result::Result<jibyard_archive::Package, jibyard_archive::ReadError> { jibyard_archive::inspect_bytes(a0, a1, a2) } };

use jibyard_archive::is_package_folder as _;
const _: () = { fn call(a0: &std::path::Path) -> bool { jibyard_archive::is_package_folder(a0) } };

use jibyard_archive::is_release_name as _;
const _: () = { fn call(a0: &std::path::Path) -> bool { jibyard_archive::is_release_name(a0) } };

use jibyard_archive::read_folder_metadata as _;
const _: () = { fn call(a0: &std::path::Path, a1: &jibyard_meta::ReadOptions) -> std::result::Result<(jibyard_meta::Metadata, std::vec::Vec<jibyard_meta::Warning>,), jibyard_archive::PackError> { jibyard_archive::read_folder_metadata(a0, a1) } };

use jibyard_archive::read_list as _;
const _: () = { fn call(a0: &std::path::Path, a1: &jibyard_meta::ReadOptions) -> std::result::Result<std::option::Option<jibyard_meta::native::bpkg::List>, jibyard_archive::PackError> { jibyard_archive::read_list(a0, a1) } };

use jibyard_archive::read_locations as _;
const _: () = { fn call(a0: &std::path::Path) -> std::result::Result<std::option::Option<std::vec::Vec<std::path::PathBuf>>, jibyard_archive::PackError> { jibyard_archive::read_locations(a0) } };

use jibyard_archive::read_manifest as _;
const _: () = { fn call(a0: &std::path::Path, a1: &jibyard_meta::ReadOptions) -> std::result::Result<std::option::Option<(jibyard_meta::Metadata, std::vec::Vec<jibyard_meta::Warning>,)>, jibyard_archive::PackError> { jibyard_archive::read_manifest(a0, a1) } };

use jibyard_archive::read_metadata as _;
const _: () = { fn call(a0: &std::path::Path, a1: &jibyard_meta::ReadOptions) -> std::result::Result<(jibyard_meta::Metadata, std::vec::Vec<jibyard_meta::Warning>,), jibyard_archive::ReadError> { jibyard_archive::read_metadata(a0, a1) } };

use jibyard_archive::unpack as _;
const _: () = { fn call(a0: &std::path::Path, a1: &std::path::Path, a2: std::option::Option<&std::path::Path>) -> std::result::Result<jibyard_archive::Package, jibyard_archive::ReadError> { jibyard_archive::unpack(a0, a1, a2) } };

use jibyard_archive::unpack_foreign as _;
const _: () = { fn call(a0: &std::path::Path, a1: &std::path::Path) -> std::result::Result<jibyard_meta::Digest, jibyard_archive::ReadError> { jibyard_archive::unpack_foreign(a0, a1) } };

use jibyard_catalog::Access as _;
const _: () = { fn read(it: &jibyard_catalog::Access) { if let jibyard_catalog::Access { trust: f_trust, accept_unknown: f_accept_unknown, pins: f_pins, cache: f_cache, offline: f_offline, expiry: f_expiry, .. } = it { let _: *const std::option::Option<jibyard_signer::Fingerprint> = &raw const *f_trust; let _: *const bool = &raw const *f_accept_unknown; let _: *const std::option::Option<jibyard_catalog::Pins> = &raw const *f_pins; let _: *const std::option::Option<std::path::PathBuf> = &raw const *f_cache; let _: *const bool = &raw const *f_offline; let _: *const jibyard_signer::tuf::Expiry = &raw const *f_expiry; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Access) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_catalog::Catalog as _;
const _: () = { fn call(a0: std::sync::Arc<dyn jibyard_store::Store>, a1: &[std::sync::Arc<dyn jibyard_store::Store>], a2: &jibyard_catalog::Access) -> std::result::Result<jibyard_catalog::Catalog, jibyard_catalog::OpenError> { <jibyard_catalog::Catalog>::open(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Catalog) -> &'this jibyard_catalog::Generation { <jibyard_catalog::Catalog>::generation(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Catalog) -> &'this jibyard_signer::tuf::Trusted { <jibyard_catalog::Catalog>::trusted(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Catalog) -> jibyard_catalog::ObjectRef { <jibyard_catalog::Catalog>::head(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Catalog) -> &'this jibyard_signer::tuf::State { <jibyard_catalog::Catalog>::state(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Catalog) -> bool { <jibyard_catalog::Catalog>::was_known(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Catalog) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_catalog::CatalogError as _;
const _: () = { fn read(it: &jibyard_catalog::CatalogError) { if let jibyard_catalog::CatalogError::Store { 0: f_0, .. } = it { let _: *const jibyard_store::StoreError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_store::StoreError) -> jibyard_catalog::CatalogError { jibyard_catalog::CatalogError::Store(f_0) } };
const _: () = { fn read(it: &jibyard_catalog::CatalogError) { if let jibyard_catalog::CatalogError::Mismatch { address: f_address, .. } = it { let _: *const std::string::String = &raw const *f_address; } } };
const _: () = { fn build(f_address: std::string::String) -> jibyard_catalog::CatalogError { jibyard_catalog::CatalogError::Mismatch { address: f_address, } } };
const _: () = { fn read(it: &jibyard_catalog::CatalogError) { if let jibyard_catalog::CatalogError::Malformed { archive: f_archive, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_archive; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_archive: std::string::String, f_cause: std::string::String) -> jibyard_catalog::CatalogError { jibyard_catalog::CatalogError::Malformed { archive: f_archive, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_catalog::CatalogError) { if let jibyard_catalog::CatalogError::Newer { archive: f_archive, found: f_found, known: f_known, .. } = it { let _: *const std::string::String = &raw const *f_archive; let _: *const u64 = &raw const *f_found; let _: *const u64 = &raw const *f_known; } } };
const _: () = { fn build(f_archive: std::string::String, f_found: u64, f_known: u64) -> jibyard_catalog::CatalogError { jibyard_catalog::CatalogError::Newer { archive: f_archive, found: f_found, known: f_known, } } };
const _: () = { fn read(it: &jibyard_catalog::CatalogError) { if let jibyard_catalog::CatalogError::NotCached { archive: f_archive, .. } = it { let _: *const std::string::String = &raw const *f_archive; } } };
const _: () = { fn build(f_archive: std::string::String) -> jibyard_catalog::CatalogError { jibyard_catalog::CatalogError::NotCached { archive: f_archive, } } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::CatalogError) -> bool { <jibyard_catalog::CatalogError>::is_verdict(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::CatalogError) -> bool { <jibyard_catalog::CatalogError>::is_absent(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::CatalogError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_store::StoreError>) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::OpenError) -> &'this (impl ?Sized + std::convert::From<jibyard_catalog::CatalogError>) { it } };

use jibyard_catalog::Companion as _;
const _: () = { fn read(it: &jibyard_catalog::Companion) { if let jibyard_catalog::Companion { location: f_location, fingerprint: f_fingerprint, .. } = it { let _: *const std::string::String = &raw const *f_location; let _: *const jibyard_signer::Fingerprint = &raw const *f_fingerprint; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Companion, a1: &str) -> std::string::String { <jibyard_catalog::Companion>::address_from(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Companion) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::str::FromStr<Err = std::string::String> + std::fmt::Display + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::Companion) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_catalog::DerivedFile as _;
const _: () = { fn read(it: &jibyard_catalog::DerivedFile) { if let jibyard_catalog::DerivedFile { path: f_path, content: f_content, .. } = it { let _: *const jibyard_meta::RelativePath = &raw const *f_path; let _: *const jibyard_catalog::ObjectRef = &raw const *f_content; } } };
const _: () = { fn build(f_path: jibyard_meta::RelativePath, f_content: jibyard_catalog::ObjectRef) -> jibyard_catalog::DerivedFile { jibyard_catalog::DerivedFile { path: f_path, content: f_content, } } };
const _: () = { fn call(a0: &jibyard_meta::RelativePath) -> std::string::String { <jibyard_catalog::DerivedFile>::key(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::DerivedFile) -> std::string::String { <jibyard_catalog::DerivedFile>::to_line(a0) } };
const _: () = { fn call(a0: &str, a1: &jibyard_catalog::Source) -> std::result::Result<jibyard_catalog::DerivedFile, jibyard_catalog::CatalogError> { <jibyard_catalog::DerivedFile>::from_line(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::DerivedFile) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_catalog::Difference as _;
const _: () = { fn read(it: &jibyard_catalog::Difference) { if let jibyard_catalog::Difference { leaves: f_leaves, .. } = it { let _: *const std::vec::Vec<jibyard_catalog::ObjectRef> = &raw const *f_leaves; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Difference) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::default::Default) { it } };

use jibyard_catalog::Downloads as _;
const _: () = { fn call(a0: impl std::convert::Into<std::path::PathBuf>) -> jibyard_catalog::Downloads { <jibyard_catalog::Downloads>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Downloads, a1: &[(&jibyard_catalog::Generation, &jibyard_meta::Record,)], a2: &(dyn std::ops::Fn(u64) + std::marker::Sync)) -> std::result::Result<std::vec::Vec<std::path::PathBuf>, jibyard_catalog::FetchError> { <jibyard_catalog::Downloads>::fetch(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Downloads) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_catalog::Event as _;
const _: () = { fn read(it: &jibyard_catalog::Event) { if let jibyard_catalog::Event { generation: f_generation, time: f_time, action: f_action, signers: f_signers, packages: f_packages, added: f_added, removed: f_removed, yanked: f_yanked, unyanked: f_unyanked, settings: f_settings, root: f_root, added_keys: f_added_keys, retired_keys: f_retired_keys, previous: f_previous, .. } = it { let _: *const u64 = &raw const *f_generation; let _: *const jiff::Timestamp = &raw const *f_time; let _: *const std::string::String = &raw const *f_action; let _: *const std::vec::Vec<std::string::String> = &raw const *f_signers; let _: *const u64 = &raw const *f_packages; let _: *const jibyard_catalog::Tally = &raw const *f_added; let _: *const jibyard_catalog::Tally = &raw const *f_removed; let _: *const jibyard_catalog::Tally = &raw const *f_yanked; let _: *const jibyard_catalog::Tally = &raw const *f_unyanked; let _: *const std::vec::Vec<std::string::String> = &raw const *f_settings; let _: *const std::option::Option<u64> = &raw const *f_root; let _: *const std::vec::Vec<std::string::String> = &raw const *f_added_keys; let _: *const std::vec::Vec<std::string::String> = &raw const *f_retired_keys; let _: *const std::option::Option<jibyard_catalog::ObjectRef> = &raw const *f_previous; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Event) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::Event) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) where jibyard_catalog::Event: std::default::Default { it } };

use jibyard_catalog::FetchError as _;
const _: () = { fn read(it: &jibyard_catalog::FetchError) { if let jibyard_catalog::FetchError::Archive { package: f_package, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::boxed::Box<jibyard_catalog::CatalogError> = &raw const *f_cause; } } };
const _: () = { fn build(f_package: std::string::String, f_cause: std::boxed::Box<jibyard_catalog::CatalogError>) -> jibyard_catalog::FetchError { jibyard_catalog::FetchError::Archive { package: f_package, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_catalog::FetchError) { if let jibyard_catalog::FetchError::NotCached { package: f_package, .. } = it { let _: *const std::string::String = &raw const *f_package; } } };
const _: () = { fn build(f_package: std::string::String) -> jibyard_catalog::FetchError { jibyard_catalog::FetchError::NotCached { package: f_package, } } };
const _: () = { fn read(it: &jibyard_catalog::FetchError) { if let jibyard_catalog::FetchError::Cache { folder: f_folder, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_folder; let _: *const std::io::Error = &raw const *f_cause; } } };
const _: () = { fn build(f_folder: std::path::PathBuf, f_cause: std::io::Error) -> jibyard_catalog::FetchError { jibyard_catalog::FetchError::Cache { folder: f_folder, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_catalog::FetchError) { if let jibyard_catalog::FetchError::File { 0: f_0, .. } = it { let _: *const jibyard_archive::ReadError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_archive::ReadError) -> jibyard_catalog::FetchError { jibyard_catalog::FetchError::File(f_0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::FetchError) -> bool { <jibyard_catalog::FetchError>::is_verdict(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::FetchError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_archive::ReadError>) { it } };

use jibyard_catalog::Generation as _;
const _: () = { fn call(a0: std::sync::Arc<jibyard_catalog::Source>, a1: jibyard_meta::Digest) -> jibyard_catalog::Generation { <jibyard_catalog::Generation>::empty(a0, a1) } };
const _: () = { fn call(a0: std::sync::Arc<jibyard_catalog::Source>, a1: &jibyard_catalog::ObjectRef) -> std::result::Result<jibyard_catalog::Generation, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::load(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> std::result::Result<std::vec::Vec<u8>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::head_bytes(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> &'this std::sync::Arc<jibyard_catalog::Source> { <jibyard_catalog::Generation>::source(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> jibyard_meta::Digest { <jibyard_catalog::Generation>::archive(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> u64 { <jibyard_catalog::Generation>::number(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> jiff::Timestamp { <jibyard_catalog::Generation>::time(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> u64 { <jibyard_catalog::Generation>::package_count(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> u64 { <jibyard_catalog::Generation>::name_count(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> &'this jibyard_catalog::Settings { <jibyard_catalog::Generation>::settings(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> &'this std::collections::BTreeMap<std::string::String, std::string::String> { <jibyard_catalog::Generation>::outputs(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> impl std::iter::Iterator<Item = &'this str> { <jibyard_catalog::Generation>::table_names(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &str) -> jibyard_catalog::Table<'this> { <jibyard_catalog::Generation>::table(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &str, a2: &jibyard_meta::RelativePath) -> std::result::Result<std::option::Option<jibyard_catalog::DerivedFile>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::derived_file(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &str, a2: &[jibyard_meta::RelativePath]) -> std::result::Result<std::vec::Vec<std::option::Option<jibyard_catalog::DerivedFile>>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::derived_files_at(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &str) -> std::result::Result<std::vec::Vec<jibyard_catalog::DerivedFile>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::derived_files(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: jiff::Timestamp, a2: jibyard_catalog::Settings) -> jibyard_catalog::Generation { <jibyard_catalog::Generation>::successor(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_catalog::Generation, a1: &str, a2: std::vec::Vec<jibyard_catalog::chunks::Edit<'_>>) -> std::result::Result<(), jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::edit(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_catalog::Generation, a1: &str, a2: &jibyard_catalog::Generation) { <jibyard_catalog::Generation>::copy_table(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_catalog::Generation, a1: u64, a2: u64) { <jibyard_catalog::Generation>::set_counts(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_catalog::Generation, a1: std::collections::BTreeMap<std::string::String, std::string::String>) { <jibyard_catalog::Generation>::set_outputs(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &jibyard_catalog::Generation) -> bool { <jibyard_catalog::Generation>::says_the_same_as(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &jibyard_catalog::Generation) -> std::result::Result<std::vec::Vec<jibyard_catalog::ObjectRef>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::objects_beyond(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: u64) -> std::result::Result<std::option::Option<jibyard_catalog::Event>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::event(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: u64) -> std::result::Result<jibyard_catalog::Generation, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::earlier(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_catalog::Generation, a1: &jibyard_catalog::Event) -> std::result::Result<(), jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::record_event(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &jibyard_meta::PackageName) -> std::result::Result<std::vec::Vec<jibyard_meta::Record>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::records(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &str) -> std::result::Result<std::vec::Vec<jibyard_meta::Record>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::parse_records(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &str, a2: &jibyard_meta::Identity) -> std::result::Result<std::option::Option<jibyard_meta::Record>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::record_among(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &str) -> std::result::Result<jibyard_meta::Record, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::parse_record(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &[jibyard_meta::PackageName]) -> std::result::Result<std::vec::Vec<std::vec::Vec<jibyard_meta::PackageName>>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::providers(a0, a1) } };
const _: () = { fn call<'this, T: std::marker::Send>(a0: &'this jibyard_catalog::Generation, a1: impl std::ops::Fn(std::string::String) -> std::result::Result<std::vec::Vec<T>, jibyard_catalog::CatalogError> + std::marker::Sync) -> std::result::Result<std::vec::Vec<T>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::scan_records::<T>(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &jibyard_catalog::Query) -> std::result::Result<std::vec::Vec<std::string::String>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::search(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation) -> std::result::Result<std::vec::Vec<jibyard_meta::Record>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::all_records(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: std::vec::Vec<jibyard_meta::Record>) -> std::result::Result<std::vec::Vec<jibyard_meta::Record>, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::with_dependencies(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Generation, a1: &jibyard_meta::Record) -> std::result::Result<jibyard_catalog::Texts, jibyard_catalog::CatalogError> { <jibyard_catalog::Generation>::texts(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Generation) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + jibyard_resolver::Archive) { it } };

use jibyard_catalog::ObjectRef as _;
const _: () = { fn read(it: &jibyard_catalog::ObjectRef) { if let jibyard_catalog::ObjectRef { digest: f_digest, size: f_size, .. } = it { let _: *const jibyard_meta::Digest = &raw const *f_digest; let _: *const u64 = &raw const *f_size; } } };
const _: () = { fn build(f_digest: jibyard_meta::Digest, f_size: u64) -> jibyard_catalog::ObjectRef { jibyard_catalog::ObjectRef { digest: f_digest, size: f_size, } } };
const _: () = { fn call(a0: &[u8]) -> jibyard_catalog::ObjectRef { <jibyard_catalog::ObjectRef>::of(a0) } };
const _: () = { fn call(a0: impl std::io::Read, a1: &mut (impl std::io::Write), a2: u64) -> std::io::Result<jibyard_catalog::ObjectRef> { <jibyard_catalog::ObjectRef>::copy(a0, a1, a2) } };
const _: () = { fn call(a0: &jibyard_meta::Record) -> jibyard_catalog::ObjectRef { <jibyard_catalog::ObjectRef>::of_record(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::ObjectRef) -> jibyard_meta::RelativePath { <jibyard_catalog::ObjectRef>::path(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::ObjectRef) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::cmp::PartialOrd + std::cmp::Ord + std::fmt::Display + std::str::FromStr<Err = std::string::String> + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::ObjectRef) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_catalog::OpenError as _;
const _: () = { fn read(it: &jibyard_catalog::OpenError) { if let jibyard_catalog::OpenError::Untrusted { address: f_address, fingerprint: f_fingerprint, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const jibyard_signer::Fingerprint = &raw const *f_fingerprint; } } };
const _: () = { fn build(f_address: std::string::String, f_fingerprint: jibyard_signer::Fingerprint) -> jibyard_catalog::OpenError { jibyard_catalog::OpenError::Untrusted { address: f_address, fingerprint: f_fingerprint, } } };
const _: () = { fn read(it: &jibyard_catalog::OpenError) { if let jibyard_catalog::OpenError::Trust { address: f_address, cause: f_cause, hint: f_hint, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const std::boxed::Box<jibyard_signer::tuf::TrustError> = &raw const *f_cause; let _: *const std::option::Option<std::string::String> = &raw const *f_hint; } } };
const _: () = { fn build(f_address: std::string::String, f_cause: std::boxed::Box<jibyard_signer::tuf::TrustError>, f_hint: std::option::Option<std::string::String>) -> jibyard_catalog::OpenError { jibyard_catalog::OpenError::Trust { address: f_address, cause: f_cause, hint: f_hint, } } };
const _: () = { fn read(it: &jibyard_catalog::OpenError) { if let jibyard_catalog::OpenError::Foreign { address: f_address, found: f_found, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const jibyard_meta::Digest = &raw const *f_found; } } };
const _: () = { fn build(f_address: std::string::String, f_found: jibyard_meta::Digest) -> jibyard_catalog::OpenError { jibyard_catalog::OpenError::Foreign { address: f_address, found: f_found, } } };
const _: () = { fn read(it: &jibyard_catalog::OpenError) { if let jibyard_catalog::OpenError::Catalog { 0: f_0, .. } = it { let _: *const jibyard_catalog::CatalogError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_catalog::CatalogError) -> jibyard_catalog::OpenError { jibyard_catalog::OpenError::Catalog(f_0) } };
const _: () = { fn read(it: &jibyard_catalog::OpenError) { if let jibyard_catalog::OpenError::State { 0: f_0, .. } = it { let _: *const jibyard_catalog::StateError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_catalog::StateError) -> jibyard_catalog::OpenError { jibyard_catalog::OpenError::State(f_0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::OpenError) -> bool { <jibyard_catalog::OpenError>::is_verdict(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::OpenError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_catalog::CatalogError> + std::convert::From<jibyard_catalog::StateError>) { it } };

use jibyard_catalog::Period as _;
const _: () = { const fn call(a0: u32) -> jibyard_catalog::Period { <jibyard_catalog::Period>::days(a0) } };
const _: () = { fn call(a0: jibyard_catalog::Period) -> std::time::Duration { <jibyard_catalog::Period>::duration(a0) } };
const _: () = { fn call(a0: jibyard_catalog::Period, a1: jiff::Timestamp) -> jiff::Timestamp { <jibyard_catalog::Period>::after(a0, a1) } };
const _: () = { fn call(a0: jibyard_catalog::Period, a1: jiff::Timestamp) -> jiff::Timestamp { <jibyard_catalog::Period>::before(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Period) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::str::FromStr<Err = jibyard_catalog::PeriodError> + std::fmt::Display + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::Period) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_catalog::PeriodError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::PeriodError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_catalog::Pins as _;
const _: () = { fn call(a0: std::path::PathBuf) -> jibyard_catalog::Pins { <jibyard_catalog::Pins>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Pins, a1: &str) -> std::result::Result<jibyard_signer::tuf::State, jibyard_catalog::StateError> { <jibyard_catalog::Pins>::load(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Pins, a1: &str, a2: &jibyard_signer::tuf::State) -> std::result::Result<(), jibyard_catalog::StateError> { <jibyard_catalog::Pins>::save(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Pins, a1: &str) -> std::result::Result<bool, jibyard_catalog::StateError> { <jibyard_catalog::Pins>::forget(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Pins) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_catalog::Query as _;
const _: () = { fn call(a0: &[impl std::convert::AsRef<str>]) -> std::result::Result<jibyard_catalog::Query, jibyard_catalog::QueryError> { <jibyard_catalog::Query>::parse(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Query, a1: &str) -> u8 { <jibyard_catalog::Query>::rank(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Query) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_catalog::QueryError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::QueryError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_catalog::Remote as _;
const _: () = { fn read(it: &jibyard_catalog::Remote) { if let jibyard_catalog::Remote { name: f_name, addresses: f_addresses, fingerprint: f_fingerprint, grace: f_grace, .. } = it { let _: *const std::string::String = &raw const *f_name; let _: *const std::vec::Vec<std::string::String> = &raw const *f_addresses; let _: *const jibyard_signer::Fingerprint = &raw const *f_fingerprint; let _: *const jibyard_catalog::Period = &raw const *f_grace; } } };
const _: () = { fn call(a0: std::string::String, a1: std::vec::Vec<std::string::String>, a2: jibyard_signer::Fingerprint) -> jibyard_catalog::Remote { <jibyard_catalog::Remote>::new(a0, a1, a2) } };
const _: () = { fn call(a0: &str) -> std::string::String { <jibyard_catalog::Remote>::default_name(a0) } };
const _: () = { fn call(a0: char) -> bool { <jibyard_catalog::Remote>::is_name_char(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Remote) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::Remote) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_catalog::Remotes as _;
const _: () = { fn call(a0: std::path::PathBuf) -> jibyard_catalog::Remotes { <jibyard_catalog::Remotes>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Remotes) -> std::result::Result<std::vec::Vec<jibyard_catalog::Remote>, jibyard_catalog::StateError> { <jibyard_catalog::Remotes>::load(a0) } };
const _: () = { fn call<'this, T>(a0: &'this jibyard_catalog::Remotes, a1: impl std::ops::FnOnce(&mut std::vec::Vec<jibyard_catalog::Remote>) -> T) -> std::result::Result<T, jibyard_catalog::StateError> { <jibyard_catalog::Remotes>::update::<T>(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Remotes) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_catalog::SettingError as _;
const _: () = { fn read(it: &jibyard_catalog::SettingError) { if let jibyard_catalog::SettingError::Unknown { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_catalog::SettingError { jibyard_catalog::SettingError::Unknown(f_0) } };
const _: () = { fn read(it: &jibyard_catalog::SettingError) { if let jibyard_catalog::SettingError::Invalid { key: f_key, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_key; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_key: std::string::String, f_cause: std::string::String) -> jibyard_catalog::SettingError { jibyard_catalog::SettingError::Invalid { key: f_key, cause: f_cause, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::SettingError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_catalog::Settings as _;
const _: () = { fn read(it: &jibyard_catalog::Settings) { if let jibyard_catalog::Settings { title: f_title, description: f_description, base_url: f_base_url, facets: f_facets, facet_depth: f_facet_depth, without: f_without, expires: f_expires, root_expires: f_root_expires, complements: f_complements, prerequisites: f_prerequisites, authorities: f_authorities, names: f_names, auth_required: f_auth_required, .. } = it { let _: *const std::option::Option<std::string::String> = &raw const *f_title; let _: *const std::option::Option<std::string::String> = &raw const *f_description; let _: *const std::option::Option<std::string::String> = &raw const *f_base_url; let _: *const std::vec::Vec<std::string::String> = &raw const *f_facets; let _: *const std::option::Option<usize> = &raw const *f_facet_depth; let _: *const std::collections::BTreeSet<std::string::String> = &raw const *f_without; let _: *const jibyard_catalog::Period = &raw const *f_expires; let _: *const jibyard_catalog::Period = &raw const *f_root_expires; let _: *const std::vec::Vec<jibyard_catalog::Companion> = &raw const *f_complements; let _: *const std::vec::Vec<jibyard_catalog::Companion> = &raw const *f_prerequisites; let _: *const std::collections::BTreeMap<jibyard_meta::Authority, std::collections::BTreeSet<jibyard_signer::PublicKey>> = &raw const *f_authorities; let _: *const std::collections::BTreeMap<std::string::String, std::collections::BTreeSet<jibyard_meta::Authority>> = &raw const *f_names; let _: *const bool = &raw const *f_auth_required; } } };
const _: () = { fn call(a0: &str) -> std::string::String { <jibyard_catalog::Settings>::normal_key(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Settings) -> usize { <jibyard_catalog::Settings>::depth(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Settings) -> std::option::Option<&'this str> { <jibyard_catalog::Settings>::unknown_key(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Settings) -> serde_json::Map<std::string::String, serde_json::Value> { <jibyard_catalog::Settings>::to_fields(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Settings, a1: &str) -> std::result::Result<serde_json::Value, jibyard_catalog::SettingError> { <jibyard_catalog::Settings>::get(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_catalog::Settings, a1: &str, a2: &serde_json::Value) -> std::result::Result<(), jibyard_catalog::SettingError> { <jibyard_catalog::Settings>::set(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Settings) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize + std::default::Default) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::Settings) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) where jibyard_catalog::Settings: std::default::Default { it } };

use jibyard_catalog::Source as _;
const _: () = { fn call(a0: std::sync::Arc<dyn jibyard_store::Store>) -> std::sync::Arc<jibyard_catalog::Source> { <jibyard_catalog::Source>::uncached(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source) -> &'this str { <jibyard_catalog::Source>::address(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source) -> usize { <jibyard_catalog::Source>::concurrency(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source) -> std::vec::Vec<std::string::String> { <jibyard_catalog::Source>::warnings(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source, a1: &jibyard_meta::RelativePath, a2: &jibyard_catalog::ObjectRef) -> std::result::Result<std::vec::Vec<u8>, jibyard_catalog::CatalogError> { <jibyard_catalog::Source>::fetch(a0, a1, a2) } };
const _: () = { fn call<'this, W: std::io::Write>(a0: &'this jibyard_catalog::Source, a1: &jibyard_meta::RelativePath, a2: &jibyard_catalog::ObjectRef, a3: impl std::ops::FnMut() -> std::io::Result<W>) -> std::result::Result<W, jibyard_catalog::CatalogError> { <jibyard_catalog::Source>::copy::<W>(a0, a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source, a1: &jibyard_meta::RelativePath, a2: &jibyard_catalog::ObjectRef) -> std::result::Result<(), jibyard_catalog::CatalogError> { <jibyard_catalog::Source>::check(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source, a1: &jibyard_meta::RelativePath, a2: &jibyard_catalog::ObjectRef) -> std::result::Result<bool, jibyard_catalog::CatalogError> { <jibyard_catalog::Source>::is_intact(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source, a1: &jibyard_meta::RelativePath) -> bool { <jibyard_catalog::Source>::has(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source, a1: &jibyard_catalog::ObjectRef) -> std::result::Result<jibyard_store::Kept, jibyard_catalog::CatalogError> { <jibyard_catalog::Source>::stored(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Source, a1: impl std::fmt::Display) -> jibyard_catalog::CatalogError { <jibyard_catalog::Source>::malformed(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Source) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_catalog::StateError as _;
const _: () = { fn read(it: &jibyard_catalog::StateError) { if let jibyard_catalog::StateError::Io { action: f_action, path: f_path, cause: f_cause, .. } = it { let _: *const &'static str = &raw const *f_action; let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_cause; } } };
const _: () = { fn build(f_action: &'static str, f_path: std::path::PathBuf, f_cause: std::io::Error) -> jibyard_catalog::StateError { jibyard_catalog::StateError::Io { action: f_action, path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_catalog::StateError) { if let jibyard_catalog::StateError::Damaged { path: f_path, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_cause: std::string::String) -> jibyard_catalog::StateError { jibyard_catalog::StateError::Damaged { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_catalog::StateError) { if let jibyard_catalog::StateError::Newer { path: f_path, found: f_found, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const u64 = &raw const *f_found; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_found: u64) -> jibyard_catalog::StateError { jibyard_catalog::StateError::Newer { path: f_path, found: f_found, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::StateError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::OpenError) -> &'this (impl ?Sized + std::convert::From<jibyard_catalog::StateError>) { it } };

use jibyard_catalog::Table as _;
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_catalog::Table<'this_type>, a1: &jibyard_catalog::Table<'_>) -> std::result::Result<[jibyard_catalog::Difference; 2], jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::compare(a0, a1) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_catalog::Table<'this_type>, a1: &[impl std::convert::AsRef<str>]) -> std::result::Result<std::vec::Vec<std::string::String>, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::lines_of(a0, a1) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_catalog::Table<'this_type>, a1: &str) -> std::result::Result<std::option::Option<std::string::String>, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::value(a0, a1) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_catalog::Table<'this_type>, a1: &str) -> std::result::Result<std::string::String, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::value_in(a0, a1) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_catalog::Table<'this_type>, a1: &str, a2: &str) -> std::result::Result<std::string::String, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::line(a0, a1, a2) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_catalog::Table<'this_type>) -> std::result::Result<std::vec::Vec<jibyard_catalog::ObjectRef>, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::leaves(a0) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_catalog::Table<'this_type>, a1: &jibyard_catalog::ObjectRef) -> std::result::Result<std::string::String, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::leaf_text(a0, a1) } };
const _: () = { fn call<'this_type, 'this, T: std::marker::Send>(a0: &'this jibyard_catalog::Table<'this_type>, a1: impl std::ops::Fn(std::string::String) -> std::result::Result<std::vec::Vec<T>, jibyard_catalog::CatalogError> + std::marker::Sync) -> std::result::Result<std::vec::Vec<T>, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::scan::<T>(a0, a1) } };
const _: () = { fn call<'this_type, 'this, T: std::marker::Send>(a0: &'this jibyard_catalog::Table<'this_type>, a1: &[jibyard_catalog::ObjectRef], a2: impl std::ops::Fn(std::string::String) -> std::result::Result<std::vec::Vec<T>, jibyard_catalog::CatalogError> + std::marker::Sync) -> std::result::Result<std::vec::Vec<T>, jibyard_catalog::CatalogError> { <jibyard_catalog::Table<'this_type>>::scan_leaves::<T>(a0, a1, a2) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_catalog::Table<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy) { it } };

use jibyard_catalog::Tally as _;
const _: () = { fn read(it: &jibyard_catalog::Tally) { if let jibyard_catalog::Tally { count: f_count, first: f_first, .. } = it { let _: *const usize = &raw const *f_count; let _: *const std::vec::Vec<std::string::String> = &raw const *f_first; } } };
const _: () = { fn call(a0: &[std::string::String]) -> jibyard_catalog::Tally { <jibyard_catalog::Tally>::of(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Tally) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::Tally) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_catalog::Texts as _;
const _: () = { fn read(it: &jibyard_catalog::Texts) { if let jibyard_catalog::Texts { files: f_files, readme: f_readme, changes: f_changes, details: f_details, .. } = it { let _: *const std::vec::Vec<(std::string::String, u64,)> = &raw const *f_files; let _: *const std::option::Option<jibyard_archive::Document> = &raw const *f_readme; let _: *const std::option::Option<jibyard_archive::Document> = &raw const *f_changes; let _: *const serde_json::Value = &raw const *f_details; } } };
const _: () = { fn call(a0: jibyard_archive::Package) -> jibyard_catalog::Texts { <jibyard_catalog::Texts>::of(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::Texts) -> std::option::Option<jibyard_archive::Document> { <jibyard_catalog::Texts>::package_description(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Texts) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_catalog::Texts) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) where jibyard_catalog::Texts: std::default::Default { it } };

use jibyard_catalog::Walk as _;
const _: () = { fn read(it: &jibyard_catalog::Walk) { if let jibyard_catalog::Walk { nodes: f_nodes, long_values: f_long_values, failures: f_failures, .. } = it { let _: *const std::vec::Vec<jibyard_catalog::ObjectRef> = &raw const *f_nodes; let _: *const std::vec::Vec<jibyard_catalog::ObjectRef> = &raw const *f_long_values; let _: *const std::vec::Vec<(jibyard_catalog::ObjectRef, jibyard_catalog::CatalogError,)> = &raw const *f_failures; } } };
const _: () = { fn call<'this, T: std::marker::Send>(a0: &'this mut jibyard_catalog::Walk, a1: &jibyard_catalog::Table<'_>, a2: impl std::ops::Fn(&str) -> std::result::Result<std::vec::Vec<T>, jibyard_catalog::CatalogError> + std::marker::Sync) -> std::vec::Vec<T> { <jibyard_catalog::Walk>::over::<T>(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::Walk) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::default::Default) { it } };

use jibyard_catalog::chunks as _;

use jibyard_catalog::chunks::Chunk as _;
const _: () = { fn call(a0: std::string::String) -> std::result::Result<jibyard_catalog::chunks::Chunk, &'static str> { <jibyard_catalog::chunks::Chunk>::parse(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_catalog::chunks::Chunk) -> impl std::iter::Iterator<Item = (&'this str, &'this str,)> { <jibyard_catalog::chunks::Chunk>::entries(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::chunks::Chunk) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::default::Default) { it } };

use jibyard_catalog::chunks::Cut as _;
const _: () = { fn read(it: &jibyard_catalog::chunks::Cut) { if let jibyard_catalog::chunks::Cut::Bytes { 0: f_0, .. } = it { let _: *const u64 = &raw const *f_0; } } };
const _: () = { fn build(f_0: u64) -> jibyard_catalog::chunks::Cut { jibyard_catalog::chunks::Cut::Bytes(f_0) } };
const _: () = { fn read(it: &jibyard_catalog::chunks::Cut) { if let jibyard_catalog::chunks::Cut::Level { 0: f_0, .. } = it { let _: *const u8 = &raw const *f_0; } } };
const _: () = { fn build(f_0: u8) -> jibyard_catalog::chunks::Cut { jibyard_catalog::chunks::Cut::Level(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::chunks::Cut) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug) { it } };

use jibyard_catalog::chunks::Edit as _;
const _: () = { fn alias<'a>(it: jibyard_catalog::chunks::Edit<'a>) -> (std::borrow::Cow<'a, str>, std::borrow::Cow<'a, str>,) { it } };

use jibyard_catalog::chunks::Found as _;
const _: () = { fn read(it: &jibyard_catalog::chunks::Found) { if let jibyard_catalog::chunks::Found { chunk: f_chunk, is_last: f_is_last, .. } = it { let _: *const std::sync::Arc<jibyard_catalog::chunks::Chunk> = &raw const *f_chunk; let _: *const bool = &raw const *f_is_last; } } };
const _: () = { fn build(f_chunk: std::sync::Arc<jibyard_catalog::chunks::Chunk>, f_is_last: bool) -> jibyard_catalog::chunks::Found { jibyard_catalog::chunks::Found { chunk: f_chunk, is_last: f_is_last, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_catalog::chunks::Found) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_catalog::chunks::Splice as _;
const _: () = { fn read<'a>(it: &jibyard_catalog::chunks::Splice<'a>) { if let jibyard_catalog::chunks::Splice { replaced: f_replaced, chunks: f_chunks, .. } = it { let _: *const std::vec::Vec<std::string::String> = &raw const *f_replaced; let _: *const std::vec::Vec<(std::string::String, std::vec::Vec<std::borrow::Cow<'a, str>>,)> = &raw const *f_chunks; } } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_catalog::chunks::Splice<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::default::Default) { it } };

use jibyard_catalog::chunks::splice as _;
const _: () = { fn call<'a, E>(a0: &'a [jibyard_catalog::chunks::Edit<'a>], a1: jibyard_catalog::chunks::Cut, a2: impl std::ops::Fn(std::ops::Bound<&str>) -> std::result::Result<std::option::Option<jibyard_catalog::chunks::Found>, E>) -> std::result::Result<jibyard_catalog::chunks::Splice<'a>, E> { jibyard_catalog::chunks::splice::<E>(a0, a1, a2) } };

use jibyard_catalog::facets as _;

use jibyard_catalog::facets::MODULE as _;
const _: &str = jibyard_catalog::facets::MODULE;

use jibyard_catalog::facets::escape as _;
const _: () = { fn call(a0: &str) -> std::string::String { jibyard_catalog::facets::escape(a0) } };

use jibyard_catalog::facets::index_path as _;
const _: () = { fn call<'a>(a0: impl std::iter::IntoIterator<Item = (&'a str, &'a str,)>) -> std::result::Result<jibyard_meta::RelativePath, jibyard_meta::PathError> { jibyard_catalog::facets::index_path(a0) } };

use jibyard_catalog::facets::segment as _;
const _: () = { fn call(a0: &str) -> std::string::String { jibyard_catalog::facets::segment(a0) } };

use jibyard_catalog::facets::values as _;
const _: () = { fn call<'a>(a0: &'a serde_json::Map<std::string::String, serde_json::Value>, a1: &str) -> std::vec::Vec<std::borrow::Cow<'a, str>> { jibyard_catalog::facets::values(a0, a1) } };

use jibyard_catalog::layout as _;

use jibyard_catalog::layout::FACETS_OUTPUT as _;
const _: &str = jibyard_catalog::layout::FACETS_OUTPUT;

use jibyard_catalog::layout::INDEX as _;
const _: &str = jibyard_catalog::layout::INDEX;

use jibyard_catalog::layout::INDEX_OUTPUT as _;
const _: &str = jibyard_catalog::layout::INDEX_OUTPUT;

use jibyard_catalog::layout::POOL_FOLDERS as _;
const _: [&str; 2] = jibyard_catalog::layout::POOL_FOLDERS;

use jibyard_catalog::layout::PROVIDERS as _;
const _: &str = jibyard_catalog::layout::PROVIDERS;

use jibyard_catalog::layout::RECORDS as _;
const _: &str = jibyard_catalog::layout::RECORDS;

use jibyard_catalog::layout::REMOVED as _;
const _: &str = jibyard_catalog::layout::REMOVED;

use jibyard_catalog::layout::TEMPLATES as _;
const _: &str = jibyard_catalog::layout::TEMPLATES;

use jibyard_catalog::layout::TEXTS as _;
const _: &str = jibyard_catalog::layout::TEXTS;

use jibyard_catalog::layout::TIMESTAMP as _;
const _: &str = jibyard_catalog::layout::TIMESTAMP;

use jibyard_catalog::layout::files_table as _;
const _: () = { fn call(a0: &str) -> std::string::String { jibyard_catalog::layout::files_table(a0) } };

use jibyard_catalog::layout::first_root as _;
const _: () = { fn call() -> jibyard_meta::RelativePath { jibyard_catalog::layout::first_root() } };

use jibyard_catalog::layout::fixed as _;
const _: () = { fn call(a0: impl std::convert::Into<std::string::String>) -> jibyard_meta::RelativePath { jibyard_catalog::layout::fixed(a0) } };

use jibyard_catalog::layout::head_path as _;
const _: () = { fn call(a0: &jibyard_meta::Digest) -> jibyard_meta::RelativePath { jibyard_catalog::layout::head_path(a0) } };

use jibyard_catalog::layout::release_version as _;
const _: () = { fn call(a0: &jibyard_meta::RelativePath) -> std::option::Option<u64> { jibyard_catalog::layout::release_version(a0) } };

use jibyard_catalog::layout::state_table as _;
const _: () = { fn call(a0: &str) -> std::string::String { jibyard_catalog::layout::state_table(a0) } };

use jibyard_catalog::layout::trust_path as _;
const _: () = { fn call(a0: &str) -> jibyard_meta::RelativePath { jibyard_catalog::layout::trust_path(a0) } };

use jibyard_catalog::read_file as _;
const _: () = { fn call(a0: &std::path::Path) -> std::result::Result<jibyard_meta::Record, jibyard_catalog::FetchError> { jibyard_catalog::read_file(a0) } };

use jibyard_indexer::Archive as _;
const _: () = { fn call(a0: std::sync::Arc<dyn jibyard_store::WriteStore>, a1: jibyard_indexer::Keys, a2: jibyard_indexer::WriteOptions, a3: std::sync::Arc<dyn jibyard_indexer::Observer>) -> jibyard_indexer::Archive { <jibyard_indexer::Archive>::new(a0, a1, a2, a3) } };
const _: () = { fn call(a0: jibyard_indexer::Archive, a1: impl jibyard_indexer::output::Output + 'static) -> jibyard_indexer::Archive { <jibyard_indexer::Archive>::with_output(a0, a1) } };
const _: () = { fn call(a0: jibyard_indexer::Archive, a1: impl std::ops::Fn(&jibyard_catalog::Generation, &jibyard_catalog::Generation) -> std::result::Result<std::option::Option<std::string::String>, std::string::String> + std::marker::Send + std::marker::Sync + 'static) -> jibyard_indexer::Archive { <jibyard_indexer::Archive>::with_guard(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Archive) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_indexer::Collection as _;
const _: () = { fn read(it: &jibyard_indexer::Collection) { if let jibyard_indexer::Collection { deleted: f_deleted, oldest_generation: f_oldest_generation, .. } = it { let _: *const std::vec::Vec<(jibyard_meta::RelativePath, u64,)> = &raw const *f_deleted; let _: *const u64 = &raw const *f_oldest_generation; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Collection) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::Fault as _;
const _: () = { fn read(it: &jibyard_indexer::Fault) { if let jibyard_indexer::Fault { path: f_path, problem: f_problem, .. } = it { let _: *const std::string::String = &raw const *f_path; let _: *const std::string::String = &raw const *f_problem; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Fault) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::IndexError as _;
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Open { 0: f_0, .. } = it { let _: *const jibyard_catalog::OpenError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_catalog::OpenError) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Open(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Catalog { 0: f_0, .. } = it { let _: *const jibyard_catalog::CatalogError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_catalog::CatalogError) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Catalog(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Store { 0: f_0, .. } = it { let _: *const jibyard_store::StoreError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_store::StoreError) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Store(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Setting { 0: f_0, .. } = it { let _: *const jibyard_catalog::SettingError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_catalog::SettingError) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Setting(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Key { 0: f_0, .. } = it { let _: *const jibyard_signer::KeyError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_signer::KeyError) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Key(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Sign { 0: f_0, .. } = it { let _: *const jibyard_signer::tuf::SignError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_signer::tuf::SignError) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Sign(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::State { 0: f_0, .. } = it { let _: *const jibyard_catalog::StateError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_catalog::StateError) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::State(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Io { action: f_action, path: f_path, cause: f_cause, .. } = it { let _: *const &'static str = &raw const *f_action; let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_cause; } } };
const _: () = { fn build(f_action: &'static str, f_path: std::path::PathBuf, f_cause: std::io::Error) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Io { action: f_action, path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Objected { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Objected(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Unchecked { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Unchecked(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::NoArchive { address: f_address, .. } = it { let _: *const std::string::String = &raw const *f_address; } } };
const _: () = { fn build(f_address: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::NoArchive { address: f_address, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Occupied { address: f_address, path: f_path, hint: f_hint, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const jibyard_meta::RelativePath = &raw const *f_path; let _: *const &'static str = &raw const *f_hint; } } };
const _: () = { fn build(f_address: std::string::String, f_path: jibyard_meta::RelativePath, f_hint: &'static str) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Occupied { address: f_address, path: f_path, hint: f_hint, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Unvouched { address: f_address, fingerprint: f_fingerprint, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const jibyard_signer::Fingerprint = &raw const *f_fingerprint; } } };
const _: () = { fn build(f_address: std::string::String, f_fingerprint: jibyard_signer::Fingerprint) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Unvouched { address: f_address, fingerprint: f_fingerprint, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Unexpected { address: f_address, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_address: std::string::String, f_cause: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Unexpected { address: f_address, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::MissingKeys { role: f_role, needed: f_needed, found: f_found, keys: f_keys, .. } = it { let _: *const &'static str = &raw const *f_role; let _: *const u32 = &raw const *f_needed; let _: *const usize = &raw const *f_found; let _: *const std::vec::Vec<std::string::String> = &raw const *f_keys; } } };
const _: () = { fn build(f_role: &'static str, f_needed: u32, f_found: usize, f_keys: std::vec::Vec<std::string::String>) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::MissingKeys { role: f_role, needed: f_needed, found: f_found, keys: f_keys, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::NoSuchKey { role: f_role, key: f_key, .. } = it { let _: *const &'static str = &raw const *f_role; let _: *const std::string::String = &raw const *f_key; } } };
const _: () = { fn build(f_role: &'static str, f_key: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::NoSuchKey { role: f_role, key: f_key, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Unacceptable { 0: f_0, .. } = it { let _: *const std::boxed::Box<jibyard_signer::tuf::TrustError> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::boxed::Box<jibyard_signer::tuf::TrustError>) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Unacceptable(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Newer { address: f_address, what: f_what, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const std::string::String = &raw const *f_what; } } };
const _: () = { fn build(f_address: std::string::String, f_what: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Newer { address: f_address, what: f_what, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::NoPackages { 0: f_0, .. } = it { let _: *const std::path::PathBuf = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::path::PathBuf) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::NoPackages(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Rejected { 0: f_0, .. } = it { let _: *const std::vec::Vec<jibyard_indexer::Rejection> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<jibyard_indexer::Rejection>) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Rejected(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::NoMatch { spec: f_spec, published: f_published, .. } = it { let _: *const std::string::String = &raw const *f_spec; let _: *const std::vec::Vec<std::string::String> = &raw const *f_published; } } };
const _: () = { fn build(f_spec: std::string::String, f_published: std::vec::Vec<std::string::String>) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::NoMatch { spec: f_spec, published: f_published, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Reason { .. } = it { } } };
const _: () = { fn build() -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Reason } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::NoGeneration { number: f_number, live: f_live, .. } = it { let _: *const u64 = &raw const *f_number; let _: *const u64 = &raw const *f_live; } } };
const _: () = { fn build(f_number: u64, f_live: u64) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::NoGeneration { number: f_number, live: f_live, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::RepeatedRollback { live: f_live, .. } = it { let _: *const u64 = &raw const *f_live; } } };
const _: () = { fn build(f_live: u64) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::RepeatedRollback { live: f_live, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Collected { number: f_number, cause: f_cause, .. } = it { let _: *const u64 = &raw const *f_number; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_number: u64, f_cause: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Collected { number: f_number, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::NoMirror { address: f_address, problem: f_problem, hint: f_hint, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const std::string::String = &raw const *f_problem; let _: *const &'static str = &raw const *f_hint; } } };
const _: () = { fn build(f_address: std::string::String, f_problem: std::string::String, f_hint: &'static str) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::NoMirror { address: f_address, problem: f_problem, hint: f_hint, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Uncopyable { address: f_address, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_address: std::string::String, f_cause: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Uncopyable { address: f_address, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Stale { 0: f_0, .. } = it { let _: *const jibyard_meta::RelativePath = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::RelativePath) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Stale(f_0) } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Output { output: f_output, cause: f_cause, .. } = it { let _: *const &'static str = &raw const *f_output; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_output: &'static str, f_cause: std::string::String) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Output { output: f_output, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_indexer::IndexError) { if let jibyard_indexer::IndexError::Unfinished { 0: f_0, .. } = it { let _: *const std::boxed::Box<jibyard_indexer::IndexError> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::boxed::Box<jibyard_indexer::IndexError>) -> jibyard_indexer::IndexError { jibyard_indexer::IndexError::Unfinished(f_0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_indexer::IndexError) -> bool { <jibyard_indexer::IndexError>::is_verdict(a0) } };
const _: () = { fn call(a0: &'static str, a1: impl std::string::ToString) -> jibyard_indexer::IndexError { <jibyard_indexer::IndexError>::output(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::IndexError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_catalog::OpenError> + std::convert::From<jibyard_catalog::CatalogError> + std::convert::From<jibyard_store::StoreError> + std::convert::From<jibyard_catalog::SettingError> + std::convert::From<jibyard_signer::KeyError> + std::convert::From<jibyard_signer::tuf::SignError> + std::convert::From<jibyard_catalog::StateError>) { it } };

use jibyard_indexer::KeyRole as _;
const _: () = { fn read(it: &jibyard_indexer::KeyRole) { if let jibyard_indexer::KeyRole::Publishing { .. } = it { } } };
const _: () = { fn build() -> jibyard_indexer::KeyRole { jibyard_indexer::KeyRole::Publishing } };
const _: () = { fn read(it: &jibyard_indexer::KeyRole) { if let jibyard_indexer::KeyRole::Root { .. } = it { } } };
const _: () = { fn build() -> jibyard_indexer::KeyRole { jibyard_indexer::KeyRole::Root } };
const _: () = { fn exhaust(it: jibyard_indexer::KeyRole) { match it { jibyard_indexer::KeyRole::Publishing { .. } => {} jibyard_indexer::KeyRole::Root { .. } => {} } } };
const _: () = { fn call(a0: jibyard_indexer::KeyRole) -> &'static str { <jibyard_indexer::KeyRole>::name(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::KeyRole) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_indexer::Keys as _;
const _: () = { fn call(a0: std::vec::Vec<jibyard_signer::SigningKey>, a1: jibyard_signer::Keyring, a2: impl std::ops::Fn(&std::path::Path) -> std::result::Result<jibyard_signer::SigningKey, jibyard_signer::KeyError> + std::marker::Send + std::marker::Sync + 'static) -> jibyard_indexer::Keys { <jibyard_indexer::Keys>::new(a0, a1, a2) } };
const _: () = { fn call(a0: jibyard_indexer::Keys, a1: std::option::Option<jibyard_signer::SigningKey>) -> jibyard_indexer::Keys { <jibyard_indexer::Keys>::with_root(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Keys) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_indexer::MirrorOptions as _;
const _: () = { fn read(it: &jibyard_indexer::MirrorOptions) { if let jibyard_indexer::MirrorOptions { only: f_only, repair: f_repair, dry_run: f_dry_run, .. } = it { let _: *const std::option::Option<jibyard_indexer::Subset> = &raw const *f_only; let _: *const bool = &raw const *f_repair; let _: *const bool = &raw const *f_dry_run; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::MirrorOptions) -> &'this (impl ?Sized + std::marker::Unpin + std::default::Default) { it } };

use jibyard_indexer::Mirrored as _;
const _: () = { fn read(it: &jibyard_indexer::Mirrored) { if let jibyard_indexer::Mirrored { fingerprint: f_fingerprint, previous: f_previous, generation: f_generation, packages: f_packages, held: f_held, files: f_files, bytes: f_bytes, deleted: f_deleted, changed: f_changed, .. } = it { let _: *const jibyard_signer::Fingerprint = &raw const *f_fingerprint; let _: *const std::option::Option<u64> = &raw const *f_previous; let _: *const u64 = &raw const *f_generation; let _: *const u64 = &raw const *f_packages; let _: *const u64 = &raw const *f_held; let _: *const usize = &raw const *f_files; let _: *const u64 = &raw const *f_bytes; let _: *const usize = &raw const *f_deleted; let _: *const bool = &raw const *f_changed; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Mirrored) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::Observer as _;
impl jibyard_indexer::Observer for Least {
}
impl jibyard_indexer::Observer for Most {
    fn step(self: &Self, _: &str, _: std::option::Option<usize>) { loop {} }
    fn advance(self: &Self) { loop {} }
    fn note(self: &Self, _: &str) { loop {} }
    fn warn(self: &Self, _: &str) { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_indexer::Observer>) -> Box<impl ?Sized + jibyard_indexer::Observer + std::marker::Send + std::marker::Sync> { it } };
const _: () = { fn implements<'this>(it: &'this ()) -> &'this (impl ?Sized + jibyard_indexer::Observer) { it } };

use jibyard_indexer::Partial as _;
const _: () = { fn read(it: &jibyard_indexer::Partial) { if let jibyard_indexer::Partial { only: f_only, held: f_held, .. } = it { let _: *const std::string::String = &raw const *f_only; let _: *const u64 = &raw const *f_held; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Partial) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::Provenance as _;
const _: () = { fn read(it: &jibyard_indexer::Provenance) { if let jibyard_indexer::Provenance { label: f_label, location: f_location, commit: f_commit, authority: f_authority, yanked: f_yanked, .. } = it { let _: *const std::string::String = &raw const *f_label; let _: *const std::option::Option<std::string::String> = &raw const *f_location; let _: *const std::option::Option<std::string::String> = &raw const *f_commit; let _: *const std::option::Option<jibyard_meta::Authority> = &raw const *f_authority; let _: *const std::option::Option<std::string::String> = &raw const *f_yanked; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Provenance) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_indexer::PruneOptions as _;
const _: () = { fn read(it: &jibyard_indexer::PruneOptions) { if let jibyard_indexer::PruneOptions { keep: f_keep, older_than: f_older_than, selection: f_selection, .. } = it { let _: *const usize = &raw const *f_keep; let _: *const std::option::Option<jibyard_catalog::Period> = &raw const *f_older_than; let _: *const jibyard_indexer::Selection = &raw const *f_selection; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::PruneOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_indexer::PublishOptions as _;
const _: () = { fn read(it: &jibyard_indexer::PublishOptions) { if let jibyard_indexer::PublishOptions { pack: f_pack, settings: f_settings, templates: f_templates, skip_invalid: f_skip_invalid, repair: f_repair, provenance: f_provenance, check: f_check, .. } = it { let _: *const jibyard_archive::PackOptions = &raw const *f_pack; let _: *const std::vec::Vec<(std::string::String, serde_json::Value,)> = &raw const *f_settings; let _: *const std::option::Option<std::collections::BTreeMap<std::string::String, std::string::String>> = &raw const *f_templates; let _: *const bool = &raw const *f_skip_invalid; let _: *const bool = &raw const *f_repair; let _: *const std::collections::BTreeMap<std::path::PathBuf, jibyard_indexer::Provenance> = &raw const *f_provenance; let _: *const std::option::Option<fn(&jibyard_meta::Metadata) -> std::result::Result<(), std::string::String>> = &raw const *f_check; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::PublishOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_indexer::Rejection as _;
const _: () = { fn call<'this>(a0: &'this jibyard_indexer::Rejection) -> &'this std::path::Path { <jibyard_indexer::Rejection>::source(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Rejection) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::fmt::Display) { it } };

use jibyard_indexer::Report as _;
const _: () = { fn read(it: &jibyard_indexer::Report) { if let jibyard_indexer::Report { fingerprint: f_fingerprint, created: f_created, changed: f_changed, signed: f_signed, generation: f_generation, packages: f_packages, expires: f_expires, base_url: f_base_url, added: f_added, removed: f_removed, yanked: f_yanked, unyanked: f_unyanked, native: f_native, settings: f_settings, unchanged: f_unchanged, repaired: f_repaired, skipped: f_skipped, .. } = it { let _: *const jibyard_signer::Fingerprint = &raw const *f_fingerprint; let _: *const bool = &raw const *f_created; let _: *const bool = &raw const *f_changed; let _: *const bool = &raw const *f_signed; let _: *const u64 = &raw const *f_generation; let _: *const u64 = &raw const *f_packages; let _: *const jiff::Timestamp = &raw const *f_expires; let _: *const std::option::Option<std::string::String> = &raw const *f_base_url; let _: *const std::vec::Vec<std::string::String> = &raw const *f_added; let _: *const std::vec::Vec<std::string::String> = &raw const *f_removed; let _: *const std::vec::Vec<std::string::String> = &raw const *f_yanked; let _: *const std::vec::Vec<std::string::String> = &raw const *f_unyanked; let _: *const std::collections::BTreeMap<std::string::String, jibyard_meta::Metadata> = &raw const *f_native; let _: *const std::vec::Vec<std::string::String> = &raw const *f_settings; let _: *const usize = &raw const *f_unchanged; let _: *const usize = &raw const *f_repaired; let _: *const std::vec::Vec<jibyard_indexer::Rejection> = &raw const *f_skipped; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Report) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::Rotated as _;
const _: () = { fn read(it: &jibyard_indexer::Rotated) { if let jibyard_indexer::Rotated { report: f_report, role: f_role, added: f_added, retired: f_retired, key_file: f_key_file, .. } = it { let _: *const jibyard_indexer::Report = &raw const *f_report; let _: *const jibyard_signer::tuf::Role = &raw const *f_role; let _: *const std::vec::Vec<jibyard_signer::PublicKey> = &raw const *f_added; let _: *const std::vec::Vec<jibyard_signer::PublicKey> = &raw const *f_retired; let _: *const std::option::Option<std::path::PathBuf> = &raw const *f_key_file; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Rotated) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::Rotation as _;
const _: () = { fn read(it: &jibyard_indexer::Rotation) { if let jibyard_indexer::Rotation { role: f_role, replace_with: f_replace_with, add: f_add, remove: f_remove, threshold: f_threshold, signers: f_signers, passphrase: f_passphrase, .. } = it { let _: *const jibyard_indexer::KeyRole = &raw const *f_role; let _: *const std::vec::Vec<jibyard_signer::PublicKey> = &raw const *f_replace_with; let _: *const std::vec::Vec<jibyard_signer::PublicKey> = &raw const *f_add; let _: *const std::vec::Vec<std::string::String> = &raw const *f_remove; let _: *const std::option::Option<u32> = &raw const *f_threshold; let _: *const std::vec::Vec<jibyard_signer::SigningKey> = &raw const *f_signers; let _: *const std::option::Option<std::string::String> = &raw const *f_passphrase; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_indexer::Rotation) -> bool { <jibyard_indexer::Rotation>::makes_a_key(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Rotation) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::default::Default) { it } };

use jibyard_indexer::Selection as _;
const _: () = { fn read(it: &jibyard_indexer::Selection) { if let jibyard_indexer::Selection { specs: f_specs, authority: f_authority, .. } = it { let _: *const std::vec::Vec<jibyard_meta::native::Spec> = &raw const *f_specs; let _: *const std::option::Option<jibyard_meta::Authority> = &raw const *f_authority; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Selection) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_indexer::Subset as _;
const _: () = { fn call(a0: impl std::convert::Into<std::string::String>, a1: impl std::ops::Fn(&jibyard_catalog::Generation) -> std::result::Result<std::vec::Vec<jibyard_meta::Record>, jibyard_catalog::CatalogError> + 'static) -> jibyard_indexer::Subset { <jibyard_indexer::Subset>::new(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Subset) -> &'this (impl ?Sized + std::marker::Unpin) { it } };

use jibyard_indexer::Verification as _;
const _: () = { fn read(it: &jibyard_indexer::Verification) { if let jibyard_indexer::Verification { fingerprint: f_fingerprint, generation: f_generation, packages: f_packages, files: f_files, expires: f_expires, faults: f_faults, is_unsettled: f_is_unsettled, partial: f_partial, .. } = it { let _: *const jibyard_signer::Fingerprint = &raw const *f_fingerprint; let _: *const u64 = &raw const *f_generation; let _: *const u64 = &raw const *f_packages; let _: *const usize = &raw const *f_files; let _: *const jiff::Timestamp = &raw const *f_expires; let _: *const std::vec::Vec<jibyard_indexer::Fault> = &raw const *f_faults; let _: *const bool = &raw const *f_is_unsettled; let _: *const std::option::Option<jibyard_indexer::Partial> = &raw const *f_partial; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::Verification) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::WriteOptions as _;
const _: () = { fn read(it: &jibyard_indexer::WriteOptions) { if let jibyard_indexer::WriteOptions { trust: f_trust, pins: f_pins, cache: f_cache, time: f_time, dry_run: f_dry_run, .. } = it { let _: *const std::option::Option<jibyard_signer::Fingerprint> = &raw const *f_trust; let _: *const std::option::Option<jibyard_catalog::Pins> = &raw const *f_pins; let _: *const std::option::Option<std::path::PathBuf> = &raw const *f_cache; let _: *const std::option::Option<jiff::Timestamp> = &raw const *f_time; let _: *const bool = &raw const *f_dry_run; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::WriteOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_indexer::configure as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &[(std::string::String, serde_json::Value,)], a2: std::option::Option<&std::collections::BTreeMap<std::string::String, std::string::String>>) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::configure(a0, a1, a2) } };

use jibyard_indexer::gc as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: jibyard_catalog::Period) -> std::result::Result<jibyard_indexer::Collection, jibyard_indexer::IndexError> { jibyard_indexer::gc(a0, a1) } };

use jibyard_indexer::mirror as _;
const _: () = { fn call(a0: &(dyn std::ops::Fn() -> std::result::Result<jibyard_catalog::Catalog, jibyard_catalog::OpenError>), a1: &std::sync::Arc<dyn jibyard_store::WriteStore>, a2: &jibyard_indexer::MirrorOptions, a3: &(dyn jibyard_indexer::Observer)) -> std::result::Result<jibyard_indexer::Mirrored, jibyard_indexer::IndexError> { jibyard_indexer::mirror(a0, a1, a2, a3) } };

use jibyard_indexer::output as _;

use jibyard_indexer::output::Change as _;
const _: () = { fn read<'a>(it: &jibyard_indexer::output::Change<'a>) { if let jibyard_indexer::output::Change { before: f_before, after: f_after, .. } = it { let _: *const &'a jibyard_catalog::Generation = &raw const *f_before; let _: *const &'a jibyard_catalog::Generation = &raw const *f_after; } } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Change<'a>) -> impl std::iter::Iterator<Item = std::result::Result<std::vec::Vec<jibyard_indexer::output::NameChange<'a>>, jibyard_indexer::IndexError>> + use<'a> { <jibyard_indexer::output::Change<'a>>::names(a0) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_indexer::output::Change<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_indexer::output::Files as _;
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Files<'a>, a1: impl std::convert::Into<std::string::String>) { <jibyard_indexer::output::Files<'a>>::warn(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Files<'a>, a1: jibyard_meta::RelativePath, a2: &[u8]) -> std::result::Result<(), jibyard_indexer::IndexError> { <jibyard_indexer::output::Files<'a>>::put(a0, a1, a2) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Files<'a>, a1: std::vec::Vec<jibyard_meta::RelativePath>, a2: &[u8]) -> std::result::Result<(), jibyard_indexer::IndexError> { <jibyard_indexer::output::Files<'a>>::put_shared(a0, a1, a2) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Files<'a>, a1: &jibyard_meta::RelativePath) -> std::result::Result<(), jibyard_indexer::IndexError> { <jibyard_indexer::output::Files<'a>>::remove(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Files<'a>, a1: &jibyard_meta::RelativePath) -> std::result::Result<std::option::Option<std::vec::Vec<u8>>, jibyard_indexer::IndexError> { <jibyard_indexer::output::Files<'a>>::previous(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Files<'a>, a1: &str) -> std::result::Result<std::option::Option<std::string::String>, jibyard_indexer::IndexError> { <jibyard_indexer::output::Files<'a>>::state(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_indexer::output::Files<'a>, a1: std::string::String, a2: std::option::Option<&str>) -> std::result::Result<(), jibyard_indexer::IndexError> { <jibyard_indexer::output::Files<'a>>::set_state(a0, a1, a2) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_indexer::output::Files<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_indexer::output::Group as _;
const _: () = { fn alias(it: jibyard_indexer::output::Group) -> (std::string::String, std::vec::Vec<std::string::String>,) { it } };

use jibyard_indexer::output::NameChange as _;
const _: () = { fn read<'a>(it: &jibyard_indexer::output::NameChange<'a>) { if let jibyard_indexer::output::NameChange { key: f_key, before: f_before, after: f_after, .. } = it { let _: *const &'a str = &raw const *f_key; let _: *const std::borrow::Cow<'a, str> = &raw const *f_before; let _: *const std::borrow::Cow<'a, str> = &raw const *f_after; } } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_indexer::output::NameChange<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_indexer::output::Output as _;
impl jibyard_indexer::output::Output for Least {
    fn name(self: &Self) -> &'static str { loop {} }
    fn recipe(self: &Self, _: &jibyard_catalog::Generation) -> std::option::Option<std::string::String> { loop {} }
    fn update(self: &Self, _: &jibyard_indexer::output::Change<'_>, _: &jibyard_indexer::output::Files<'_>) -> std::result::Result<(), jibyard_indexer::IndexError> { loop {} }
}
impl jibyard_indexer::output::Output for Most {
    fn name(self: &Self) -> &'static str { loop {} }
    fn recipe(self: &Self, _: &jibyard_catalog::Generation) -> std::option::Option<std::string::String> { loop {} }
    fn update(self: &Self, _: &jibyard_indexer::output::Change<'_>, _: &jibyard_indexer::output::Files<'_>) -> std::result::Result<(), jibyard_indexer::IndexError> { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_indexer::output::Output>) -> Box<impl ?Sized + jibyard_indexer::output::Output + std::marker::Send + std::marker::Sync> { it } };

use jibyard_indexer::output::Sorter as _;
const _: () = { fn call<'this>(a0: &'this jibyard_indexer::output::Sorter, a1: &str, a2: &str) -> std::result::Result<(), jibyard_indexer::IndexError> { <jibyard_indexer::output::Sorter>::push(a0, a1, a2) } };
const _: () = { fn call(a0: jibyard_indexer::output::Sorter, a1: impl std::ops::FnMut(std::vec::Vec<jibyard_indexer::output::Group>) -> std::result::Result<(), jibyard_indexer::IndexError>) -> std::result::Result<(), jibyard_indexer::IndexError> { <jibyard_indexer::output::Sorter>::drain(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_indexer::output::Sorter) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default) { it } };

use jibyard_indexer::prune as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &jibyard_indexer::PruneOptions) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::prune(a0, a1) } };

use jibyard_indexer::publish as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &[std::path::PathBuf], a2: &jibyard_indexer::PublishOptions) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::publish(a0, a1, a2) } };

use jibyard_indexer::refresh as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &[(std::string::String, serde_json::Value,)]) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::refresh(a0, a1) } };

use jibyard_indexer::remove as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &jibyard_indexer::Selection) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::remove(a0, a1) } };

use jibyard_indexer::rollback as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: std::option::Option<u64>) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::rollback(a0, a1) } };

use jibyard_indexer::rotate as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &jibyard_indexer::Rotation) -> std::result::Result<jibyard_indexer::Rotated, jibyard_indexer::IndexError> { jibyard_indexer::rotate(a0, a1) } };

use jibyard_indexer::unyank as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &jibyard_indexer::Selection) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::unyank(a0, a1) } };

use jibyard_indexer::verify as _;
const _: () = { fn call(a0: &std::sync::Arc<dyn jibyard_store::Store>, a1: std::option::Option<&(dyn jibyard_store::WriteStore)>, a2: &jibyard_catalog::Access, a3: &(dyn jibyard_indexer::Observer)) -> std::result::Result<jibyard_indexer::Verification, jibyard_catalog::OpenError> { jibyard_indexer::verify(a0, a1, a2, a3) } };

use jibyard_indexer::yank as _;
const _: () = { fn call(a0: &jibyard_indexer::Archive, a1: &jibyard_indexer::Selection, a2: std::option::Option<&str>) -> std::result::Result<jibyard_indexer::Report, jibyard_indexer::IndexError> { jibyard_indexer::yank(a0, a1, a2) } };

use jibyard_installer::Change as _;
const _: () = { fn call<'a>(a0: &[std::path::PathBuf], a1: &'a (dyn jibyard_resolver::Host), a2: &(dyn std::ops::Fn())) -> std::result::Result<jibyard_installer::Change<'a>, jibyard_installer::PrefixError> { <jibyard_installer::Change<'a>>::begin(a0, a1, a2) } };
const _: () = { fn call<'a>(a0: &[std::path::PathBuf], a1: &'a (dyn jibyard_resolver::Host)) -> std::result::Result<jibyard_installer::Change<'a>, jibyard_installer::PrefixError> { <jibyard_installer::Change<'a>>::preview(a0, a1) } };
const _: () = { fn call<'a>(a0: jibyard_installer::Change<'a>, a1: &'a (dyn std::ops::Fn(&jibyard_meta::Metadata, &std::path::Path) -> std::result::Result<std::option::Option<std::string::String>, std::string::String>)) -> jibyard_installer::Change<'a> { <jibyard_installer::Change<'a>>::with_recipes(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_installer::Change<'a>) -> &'this [jibyard_installer::Installed] { <jibyard_installer::Change<'a>>::packages(a0) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_installer::Change<'a>) -> &'this [jibyard_installer::Incoming] { <jibyard_installer::Change<'a>>::incoming(a0) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_installer::Change<'a>) -> &'this [jibyard_installer::Installed] { <jibyard_installer::Change<'a>>::outgoing(a0) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_installer::Change<'a>, a1: &jibyard_meta::Record) -> std::result::Result<(), jibyard_installer::PrefixError> { <jibyard_installer::Change<'a>>::check_content(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this mut jibyard_installer::Change<'a>, a1: &jibyard_resolver::Plan) -> std::result::Result<(), jibyard_installer::PrefixError> { <jibyard_installer::Change<'a>>::install(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this mut jibyard_installer::Change<'a>, a1: &[jibyard_meta::Dependency], a2: bool) -> std::result::Result<(), jibyard_installer::PrefixError> { <jibyard_installer::Change<'a>>::uninstall(a0, a1, a2) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_installer::Change<'a>) -> std::vec::Vec<&'this jibyard_installer::Installed> { <jibyard_installer::Change<'a>>::unneeded(a0) } };
const _: () = { fn call<'a, 'this>(a0: &'this mut jibyard_installer::Change<'a>, a1: &jibyard_meta::Dependency) -> std::result::Result<(), jibyard_installer::PrefixError> { <jibyard_installer::Change<'a>>::pin(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this mut jibyard_installer::Change<'a>, a1: &jibyard_meta::PackageName) -> std::result::Result<(), jibyard_installer::PrefixError> { <jibyard_installer::Change<'a>>::unpin(a0, a1) } };
const _: () = { fn call<'this_type, 'this>(a0: jibyard_installer::Change<'this_type>, a1: &[std::path::PathBuf], a2: jibyard_installer::Scripts) -> std::result::Result<(), jibyard_installer::PrefixError> { <jibyard_installer::Change<'this_type>>::commit(a0, a1, a2) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this mut jibyard_installer::Change<'this_type>, a1: &[jibyard_meta::Dependency], a2: &jibyard_resolver::Request<'_>) -> std::result::Result<std::vec::Vec<jibyard_resolver::ResolveError>, jibyard_installer::PrefixError> { <jibyard_installer::Change<'this_type>>::upgrade(a0, a1, a2) } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_installer::Change<'this_type>, a1: &[jibyard_meta::Dependency], a2: &jibyard_resolver::Request<'_>) -> std::result::Result<std::vec::Vec<jibyard_resolver::ResolveError>, jibyard_installer::PrefixError> { <jibyard_installer::Change<'this_type>>::held_back(a0, a1, a2) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_installer::Change<'a>) -> &'this (impl ?Sized + std::marker::Unpin) { it } };

use jibyard_installer::Damage as _;
const _: () = { fn read(it: &jibyard_installer::Damage) { if let jibyard_installer::Damage::Missing { .. } = it { } } };
const _: () = { fn build() -> jibyard_installer::Damage { jibyard_installer::Damage::Missing } };
const _: () = { fn read(it: &jibyard_installer::Damage) { if let jibyard_installer::Damage::Changed { .. } = it { } } };
const _: () = { fn build() -> jibyard_installer::Damage { jibyard_installer::Damage::Changed } };
const _: () = { fn exhaust(it: jibyard_installer::Damage) { match it { jibyard_installer::Damage::Missing { .. } => {} jibyard_installer::Damage::Changed { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::Damage) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_installer::Incoming as _;
const _: () = { fn read(it: &jibyard_installer::Incoming) { if let jibyard_installer::Incoming { record: f_record, origin: f_origin, .. } = it { let _: *const jibyard_meta::Record = &raw const *f_record; let _: *const jibyard_resolver::Origin = &raw const *f_origin; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::Incoming) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_installer::Installed as _;
const _: () = { fn read(it: &jibyard_installer::Installed) { if let jibyard_installer::Installed { record: f_record, folder: f_folder, layer: f_layer, is_requested: f_is_requested, is_active: f_is_active, is_pinned: f_is_pinned, uses: f_uses, offers: f_offers, .. } = it { let _: *const jibyard_meta::Record = &raw const *f_record; let _: *const std::path::PathBuf = &raw const *f_folder; let _: *const usize = &raw const *f_layer; let _: *const bool = &raw const *f_is_requested; let _: *const bool = &raw const *f_is_active; let _: *const bool = &raw const *f_is_pinned; let _: *const std::vec::Vec<std::string::String> = &raw const *f_uses; let _: *const std::collections::BTreeMap<jibyard_meta::RelativePath, jibyard_meta::RelativePath> = &raw const *f_offers; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Installed) -> &'this jibyard_meta::Metadata { <jibyard_installer::Installed>::metadata(a0) } };
const _: () = { fn call(a0: &[jibyard_installer::Installed], a1: &mut jibyard_resolver::Request<'_>) { <jibyard_installer::Installed>::declare(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Installed) -> std::string::String { <jibyard_installer::Installed>::key(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Installed) -> std::string::String { <jibyard_installer::Installed>::label(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::Installed) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_installer::Installed) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_installer::Layer as _;
const _: () = { fn read(it: &jibyard_installer::Layer) { if let jibyard_installer::Layer::Settings { 0: f_0, .. } = it { let _: *const std::path::PathBuf = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::path::PathBuf) -> jibyard_installer::Layer { jibyard_installer::Layer::Settings(f_0) } };
const _: () = { fn read(it: &jibyard_installer::Layer) { if let jibyard_installer::Layer::Rules { 0: f_0, .. } = it { let _: *const std::path::PathBuf = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::path::PathBuf) -> jibyard_installer::Layer { jibyard_installer::Layer::Rules(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::Layer) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_installer::Machine as _;
const _: () = { fn call(a0: &jibyard_installer::MachineOptions) -> std::result::Result<jibyard_installer::Machine, jibyard_installer::MachineError> { <jibyard_installer::Machine>::open(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Machine) -> &'this str { <jibyard_installer::Machine>::platform(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Machine, a1: &jibyard_meta::Metadata) -> std::result::Result<jibyard_resolver::Standing, jibyard_installer::MachineError> { <jibyard_installer::Machine>::standing(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::Machine) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + jibyard_resolver::Host) { it } };

use jibyard_installer::MachineError as _;
const _: () = { fn read(it: &jibyard_installer::MachineError) { if let jibyard_installer::MachineError::Unreadable { path: f_path, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_source: std::io::Error) -> jibyard_installer::MachineError { jibyard_installer::MachineError::Unreadable { path: f_path, source: f_source, } } };
const _: () = { fn read(it: &jibyard_installer::MachineError) { if let jibyard_installer::MachineError::Syntax { 0: f_0, .. } = it { let _: *const jibyard_meta::MetaError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::MetaError) -> jibyard_installer::MachineError { jibyard_installer::MachineError::Syntax(f_0) } };
const _: () = { fn read(it: &jibyard_installer::MachineError) { if let jibyard_installer::MachineError::Invalid { place: f_place, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_place; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_place: std::string::String, f_cause: std::string::String) -> jibyard_installer::MachineError { jibyard_installer::MachineError::Invalid { place: f_place, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_installer::MachineError) { if let jibyard_installer::MachineError::Ambiguous { subject: f_subject, rules: f_rules, .. } = it { let _: *const std::string::String = &raw const *f_subject; let _: *const [std::string::String; 2] = &raw const *f_rules; } } };
const _: () = { fn build(f_subject: std::string::String, f_rules: [std::string::String; 2]) -> jibyard_installer::MachineError { jibyard_installer::MachineError::Ambiguous { subject: f_subject, rules: f_rules, } } };
const _: () = { fn read(it: &jibyard_installer::MachineError) { if let jibyard_installer::MachineError::Probe { place: f_place, name: f_name, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_place; let _: *const std::string::String = &raw const *f_name; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_place: std::string::String, f_name: std::string::String, f_cause: std::string::String) -> jibyard_installer::MachineError { jibyard_installer::MachineError::Probe { place: f_place, name: f_name, cause: f_cause, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::MachineError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_meta::MetaError>) { it } };

use jibyard_installer::MachineOptions as _;
const _: () = { fn read(it: &jibyard_installer::MachineOptions) { if let jibyard_installer::MachineOptions { platform: f_platform, layers: f_layers, .. } = it { let _: *const std::option::Option<std::string::String> = &raw const *f_platform; let _: *const std::vec::Vec<jibyard_installer::Layer> = &raw const *f_layers; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::MachineOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_installer::PrefixError as _;
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::NoTool { package: f_package, tool: f_tool, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::string::String = &raw const *f_tool; } } };
const _: () = { fn build(f_package: std::string::String, f_tool: std::string::String) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::NoTool { package: f_package, tool: f_tool, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Io { action: f_action, path: f_path, cause: f_cause, .. } = it { let _: *const &'static str = &raw const *f_action; let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_cause; } } };
const _: () = { fn build(f_action: &'static str, f_path: std::path::PathBuf, f_cause: std::io::Error) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Io { action: f_action, path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Unfit { path: f_path, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const &'static str = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_cause: &'static str) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Unfit { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Damaged { path: f_path, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_cause: std::string::String) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Damaged { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Newer { path: f_path, found: f_found, known: f_known, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const u64 = &raw const *f_found; let _: *const u64 = &raw const *f_known; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_found: u64, f_known: u64) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Newer { path: f_path, found: f_found, known: f_known, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::NotInstalled { spec: f_spec, prefix: f_prefix, .. } = it { let _: *const std::string::String = &raw const *f_spec; let _: *const std::path::PathBuf = &raw const *f_prefix; } } };
const _: () = { fn build(f_spec: std::string::String, f_prefix: std::path::PathBuf) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::NotInstalled { spec: f_spec, prefix: f_prefix, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Needed { package: f_package, dependent: f_dependent, relation: f_relation, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::string::String = &raw const *f_dependent; let _: *const std::string::String = &raw const *f_relation; } } };
const _: () = { fn build(f_package: std::string::String, f_dependent: std::string::String, f_relation: std::string::String) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Needed { package: f_package, dependent: f_dependent, relation: f_relation, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Conflict { package: f_package, other: f_other, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::string::String = &raw const *f_other; } } };
const _: () = { fn build(f_package: std::string::String, f_other: std::string::String) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Conflict { package: f_package, other: f_other, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Clash { package: f_package, other: f_other, path: f_path, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::string::String = &raw const *f_other; let _: *const std::string::String = &raw const *f_path; } } };
const _: () = { fn build(f_package: std::string::String, f_other: std::string::String, f_path: std::string::String) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Clash { package: f_package, other: f_other, path: f_path, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Foreign { package: f_package, path: f_path, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::path::PathBuf = &raw const *f_path; } } };
const _: () = { fn build(f_package: std::string::String, f_path: std::path::PathBuf) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Foreign { package: f_package, path: f_path, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Different { package: f_package, .. } = it { let _: *const std::string::String = &raw const *f_package; } } };
const _: () = { fn build(f_package: std::string::String) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Different { package: f_package, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Hook { package: f_package, hook: f_hook, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const &'static str = &raw const *f_hook; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_package: std::string::String, f_hook: &'static str, f_cause: std::string::String) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Hook { package: f_package, hook: f_hook, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_installer::PrefixError) { if let jibyard_installer::PrefixError::Step { 0: f_0, .. } = it { let _: *const std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync>) -> jibyard_installer::PrefixError { jibyard_installer::PrefixError::Step(f_0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::PrefixError) -> bool { <jibyard_installer::PrefixError>::is_verdict(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::PrefixError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_installer::Prefixes as _;
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Prefixes, a1: &jibyard_installer::Installed) -> std::result::Result<std::vec::Vec<std::path::PathBuf>, jibyard_installer::PrefixError> { <jibyard_installer::Prefixes>::files(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Prefixes, a1: &jibyard_installer::Installed) -> std::result::Result<std::vec::Vec<(std::path::PathBuf, jibyard_installer::Damage,)>, jibyard_installer::PrefixError> { <jibyard_installer::Prefixes>::verify(a0, a1) } };
const _: () = { fn call(a0: &[std::path::PathBuf]) -> std::result::Result<jibyard_installer::Prefixes, jibyard_installer::PrefixError> { <jibyard_installer::Prefixes>::open(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Prefixes) -> impl std::iter::Iterator<Item = &'this std::path::Path> { <jibyard_installer::Prefixes>::roots(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Prefixes) -> &'this [jibyard_installer::Installed] { <jibyard_installer::Prefixes>::installed(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Prefixes) -> std::vec::Vec<jibyard_meta::Record> { <jibyard_installer::Prefixes>::records(a0) } };
const _: () = { fn call<'a>(a0: &'a jibyard_installer::Prefixes, a1: &'a jibyard_installer::Installed) -> std::vec::Vec<&'a jibyard_installer::Installed> { <jibyard_installer::Prefixes>::closure(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_installer::Prefixes, a1: &jibyard_installer::Installed) -> std::vec::Vec<&'this jibyard_meta::RelativePath> { <jibyard_installer::Prefixes>::links(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::Prefixes) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_installer::Scripts as _;
const _: () = { fn read(it: &jibyard_installer::Scripts) { if let jibyard_installer::Scripts::Run { .. } = it { } } };
const _: () = { fn build() -> jibyard_installer::Scripts { jibyard_installer::Scripts::Run } };
const _: () = { fn read(it: &jibyard_installer::Scripts) { if let jibyard_installer::Scripts::Skip { .. } = it { } } };
const _: () = { fn build() -> jibyard_installer::Scripts { jibyard_installer::Scripts::Skip } };
const _: () = { fn implements<'this>(it: &'this jibyard_installer::Scripts) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::Alternative as _;
const _: () = { fn read(it: &jibyard_meta::Alternative) { if let jibyard_meta::Alternative { on: f_on, when: f_when, require: f_require, prefer: f_prefer, accept: f_accept, reflect: f_reflect, .. } = it { let _: *const jibyard_meta::Relation = &raw const *f_on; let _: *const std::option::Option<std::string::String> = &raw const *f_when; let _: *const std::option::Option<std::string::String> = &raw const *f_require; let _: *const std::option::Option<std::string::String> = &raw const *f_prefer; let _: *const std::option::Option<std::string::String> = &raw const *f_accept; let _: *const std::option::Option<std::string::String> = &raw const *f_reflect; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Alternative) -> impl std::iter::Iterator<Item = (&'static str, &'this str,)> { <jibyard_meta::Alternative>::clauses(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Alternative) -> std::string::String { <jibyard_meta::Alternative>::remark(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Alternative) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::Authority as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Authority) -> &'this str { <jibyard_meta::Authority>::as_str(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Authority) -> std::option::Option<&'this str> { <jibyard_meta::Authority>::author(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Authority) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::str::FromStr<Err = jibyard_meta::ParseError> + std::fmt::Display + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::Authority) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_meta::Conditional as _;
const _: () = { fn read(it: &jibyard_meta::Conditional) { if let jibyard_meta::Conditional { kind: f_kind, alternatives: f_alternatives, .. } = it { let _: *const jibyard_meta::RelationKind = &raw const *f_kind; let _: *const std::vec::Vec<jibyard_meta::Alternative> = &raw const *f_alternatives; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Conditional) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::Constraint as _;
const _: () = { fn call(a0: jibyard_meta::Version) -> jibyard_meta::Constraint { <jibyard_meta::Constraint>::exactly(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Constraint) -> std::option::Option<&'this jibyard_meta::Version> { <jibyard_meta::Constraint>::exact_version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Constraint, a1: &jibyard_meta::Version) -> bool { <jibyard_meta::Constraint>::matches(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Constraint) -> bool { <jibyard_meta::Constraint>::mentions_dependent(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Constraint, a1: &jibyard_meta::Version) -> std::result::Result<jibyard_meta::Constraint, jibyard_meta::ParseError> { <jibyard_meta::Constraint>::complete(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Constraint, a1: &jibyard_meta::Metadata) -> bool { <jibyard_meta::Constraint>::admits(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Constraint, a1: &jibyard_meta::Metadata) -> &'this jibyard_meta::Constraint { <jibyard_meta::Constraint>::as_read_by(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Constraint) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::str::FromStr<Err = jibyard_meta::ParseError> + std::fmt::Display + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::Constraint) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_meta::Dependency as _;
const _: () = { fn read(it: &jibyard_meta::Dependency) { if let jibyard_meta::Dependency { name: f_name, constraint: f_constraint, .. } = it { let _: *const jibyard_meta::PackageName = &raw const *f_name; let _: *const std::option::Option<jibyard_meta::Constraint> = &raw const *f_constraint; } } };
const _: () = { fn call(a0: jibyard_meta::PackageName, a1: std::option::Option<jibyard_meta::Constraint>) -> jibyard_meta::Dependency { <jibyard_meta::Dependency>::new(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Dependency) -> std::string::String { <jibyard_meta::Dependency>::shown(a0) } };
const _: () = { fn call(a0: &str) -> std::string::String { <jibyard_meta::Dependency>::with_slashes(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Dependency) -> bool { <jibyard_meta::Dependency>::is_pin(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Dependency) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::str::FromStr<Err = jibyard_meta::ParseError> + std::fmt::Display + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::Dependency) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Relation) -> &'this (impl ?Sized + std::convert::From<jibyard_meta::Dependency>) { it } };

use jibyard_meta::Digest as _;
const _: () = { fn call(a0: &[u8]) -> jibyard_meta::Digest { <jibyard_meta::Digest>::of(a0) } };
const _: () = { fn call(a0: impl std::io::Read) -> std::io::Result<(jibyard_meta::Digest, u64,)> { <jibyard_meta::Digest>::of_reader(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Digest) -> &'this [u8; 32] { <jibyard_meta::Digest>::as_bytes(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Digest) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::fmt::Display + std::fmt::Debug + std::str::FromStr<Err = jibyard_meta::DigestError> + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::Digest) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_meta::DigestError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_meta::DigestError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::FormatError as _;
const _: () = { fn read(it: &jibyard_meta::FormatError) { if let jibyard_meta::FormatError::Damaged { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_meta::FormatError { jibyard_meta::FormatError::Damaged(f_0) } };
const _: () = { fn read(it: &jibyard_meta::FormatError) { if let jibyard_meta::FormatError::Newer { found: f_found, known: f_known, .. } = it { let _: *const u64 = &raw const *f_found; let _: *const u64 = &raw const *f_known; } } };
const _: () = { fn build(f_found: u64, f_known: u64) -> jibyard_meta::FormatError { jibyard_meta::FormatError::Newer { found: f_found, known: f_known, } } };
const _: () = { fn exhaust(it: jibyard_meta::FormatError) { match it { jibyard_meta::FormatError::Damaged { .. } => {} jibyard_meta::FormatError::Newer { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::FormatError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::Hasher as _;
const _: () = { fn call<'this>(a0: &'this mut jibyard_meta::Hasher, a1: &[u8]) { <jibyard_meta::Hasher>::update(a0, a1) } };
const _: () = { fn call(a0: jibyard_meta::Hasher) -> jibyard_meta::Digest { <jibyard_meta::Hasher>::finish(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Hasher) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::default::Default + std::io::Write + std::fmt::Debug) { it } };

use jibyard_meta::Identity as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Identity) -> &'this jibyard_meta::PackageName { <jibyard_meta::Identity>::name(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Identity) -> &'this jibyard_meta::Version { <jibyard_meta::Identity>::version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Identity) -> &'this jibyard_meta::Authority { <jibyard_meta::Identity>::authority(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Identity) -> std::option::Option<&'this str> { <jibyard_meta::Identity>::platform(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Identity) -> std::option::Option<&'this str> { <jibyard_meta::Identity>::native_file(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Identity) -> std::string::String { <jibyard_meta::Identity>::file_name(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Identity) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::fmt::Display) { it } };

use jibyard_meta::Layout as _;
const _: () = { fn read(it: &jibyard_meta::Layout) { if let jibyard_meta::Layout { locations: f_locations, result: f_result, root: f_root, files: f_files, message: f_message, redirect: f_redirect, clean: f_clean, parameters: f_parameters, install_hook: f_install_hook, load_hook: f_load_hook, exports: f_exports, glue: f_glue, .. } = it { let _: *const std::vec::Vec<(std::string::String, std::string::String,)> = &raw const *f_locations; let _: *const std::option::Option<std::string::String> = &raw const *f_result; let _: *const std::option::Option<std::string::String> = &raw const *f_root; let _: *const std::vec::Vec<std::string::String> = &raw const *f_files; let _: *const std::option::Option<std::string::String> = &raw const *f_message; let _: *const std::option::Option<std::string::String> = &raw const *f_redirect; let _: *const std::option::Option<std::string::String> = &raw const *f_clean; let _: *const std::vec::Vec<jibyard_meta::Parameter> = &raw const *f_parameters; let _: *const std::option::Option<std::string::String> = &raw const *f_install_hook; let _: *const std::option::Option<std::string::String> = &raw const *f_load_hook; let _: *const std::vec::Vec<std::string::String> = &raw const *f_exports; let _: *const std::vec::Vec<(jibyard_meta::RelativePath, jibyard_meta::RelativePath,)> = &raw const *f_glue; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Layout) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_meta::MAX_YAML_BYTES as _;
const _: u64 = jibyard_meta::MAX_YAML_BYTES;

use jibyard_meta::MetaError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_meta::MetaError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::Metadata as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> bool { <jibyard_meta::Metadata>::is_configurable(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> bool { <jibyard_meta::Metadata>::is_stub(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::vec::Vec<jibyard_meta::Conditional> { <jibyard_meta::Metadata>::conditionals(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata, a1: jibyard_meta::RelationKind, a2: &[jibyard_meta::Conditional]) -> std::vec::Vec<std::option::Option<usize>> { <jibyard_meta::Metadata>::claims(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata, a1: jibyard_meta::RelationKind) -> std::vec::Vec<std::option::Option<std::string::String>> { <jibyard_meta::Metadata>::remarks(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::string::String { <jibyard_meta::Metadata>::skeleton(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata, a1: &str) -> std::result::Result<jibyard_meta::Layout, jibyard_meta::MetaError> { <jibyard_meta::Metadata>::layout(a0, a1) } };
const _: () = { fn call(a0: &[u8], a1: &str, a2: &jibyard_meta::ReadOptions) -> std::result::Result<(jibyard_meta::Metadata, std::vec::Vec<jibyard_meta::Warning>,), jibyard_meta::MetaError> { <jibyard_meta::Metadata>::from_meta_info(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::string::String { <jibyard_meta::Metadata>::to_meta_info(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this jibyard_meta::Identity { <jibyard_meta::Metadata>::identity(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this jibyard_meta::PackageName { <jibyard_meta::Metadata>::name(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this jibyard_meta::Version { <jibyard_meta::Metadata>::version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this jibyard_meta::Authority { <jibyard_meta::Metadata>::authority(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> bool { <jibyard_meta::Metadata>::authority_was_stated(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::option::Option<&'this str> { <jibyard_meta::Metadata>::prefix(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this str { <jibyard_meta::Metadata>::module(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this str { <jibyard_meta::Metadata>::upstream_name(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this str { <jibyard_meta::Metadata>::upstream_version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::option::Option<&'this str> { <jibyard_meta::Metadata>::description(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata, a1: &str) -> std::option::Option<&'this serde_json::Value> { <jibyard_meta::Metadata>::get(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata, a1: &str) -> std::vec::Vec<&'this str> { <jibyard_meta::Metadata>::values(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> impl std::iter::Iterator<Item = (&'this str, &'this serde_json::Value,)> { <jibyard_meta::Metadata>::fields(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> serde_json::Map<std::string::String, serde_json::Value> { <jibyard_meta::Metadata>::to_fields(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata, a1: jibyard_meta::RelationKind) -> &'this [jibyard_meta::Relation] { <jibyard_meta::Metadata>::relations(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> impl std::iter::Iterator<Item = (&'this jibyard_meta::PackageName, std::option::Option<&'this jibyard_meta::Version>,)> { <jibyard_meta::Metadata>::provides(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> jibyard_meta::RelativePath { <jibyard_meta::Metadata>::pool_path(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::vec::Vec<(&'this str, &'this str,)> { <jibyard_meta::Metadata>::build_rules(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata, a1: &jibyard_meta::Relation) -> std::string::String { <jibyard_meta::Metadata>::shown_relation(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::option::Option<jibyard_meta::native::Ecosystem> { <jibyard_meta::Metadata>::ecosystem(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::borrow::Cow<'this, str> { <jibyard_meta::Metadata>::shown_name(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> &'this str { <jibyard_meta::Metadata>::shown_version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Metadata) -> std::string::String { <jibyard_meta::Metadata>::label(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Metadata) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::PackageName as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::PackageName) -> &'this str { <jibyard_meta::PackageName>::as_str(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::PackageName) -> std::string::String { <jibyard_meta::PackageName>::key(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::PackageName) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::str::FromStr<Err = jibyard_meta::ParseError> + std::fmt::Display + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::PackageName) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_meta::Parameter as _;
const _: () = { fn read(it: &jibyard_meta::Parameter) { if let jibyard_meta::Parameter { name: f_name, alias: f_alias, values: f_values, default: f_default, is_optional: f_is_optional, .. } = it { let _: *const std::string::String = &raw const *f_name; let _: *const std::option::Option<std::string::String> = &raw const *f_alias; let _: *const std::vec::Vec<std::string::String> = &raw const *f_values; let _: *const std::option::Option<std::string::String> = &raw const *f_default; let _: *const bool = &raw const *f_is_optional; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Parameter) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_meta::ParseError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_meta::ParseError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::PathError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_meta::PathError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::ReadOptions as _;
const _: () = { fn read(it: &jibyard_meta::ReadOptions) { if let jibyard_meta::ReadOptions { authority: f_authority, version: f_version, is_preview: f_is_preview, .. } = it { let _: *const std::option::Option<jibyard_meta::Authority> = &raw const *f_authority; let _: *const std::option::Option<std::string::String> = &raw const *f_version; let _: *const bool = &raw const *f_is_preview; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::ReadOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_meta::Record as _;
const _: () = { fn read(it: &jibyard_meta::Record) { if let jibyard_meta::Record { metadata: f_metadata, location: f_location, size: f_size, sha256: f_sha256, content_sha256: f_content_sha256, published: f_published, published_from: f_published_from, published_commit: f_published_commit, signer: f_signer, yanked: f_yanked, .. } = it { let _: *const jibyard_meta::Metadata = &raw const *f_metadata; let _: *const jibyard_meta::RelativePath = &raw const *f_location; let _: *const u64 = &raw const *f_size; let _: *const jibyard_meta::Digest = &raw const *f_sha256; let _: *const jibyard_meta::Digest = &raw const *f_content_sha256; let _: *const jiff::Timestamp = &raw const *f_published; let _: *const std::option::Option<std::string::String> = &raw const *f_published_from; let _: *const std::option::Option<std::string::String> = &raw const *f_published_commit; let _: *const std::option::Option<std::string::String> = &raw const *f_signer; let _: *const std::option::Option<std::string::String> = &raw const *f_yanked; } } };
const _: () = { fn call(a0: jibyard_meta::Metadata, a1: jibyard_meta::RelativePath, a2: u64, a3: jibyard_meta::Digest, a4: jibyard_meta::Digest, a5: jiff::Timestamp) -> jibyard_meta::Record { <jibyard_meta::Record>::new(a0, a1, a2, a3, a4, a5) } };
const _: () = { fn call(a0: &str) -> std::result::Result<jibyard_meta::Record, jibyard_meta::MetaError> { <jibyard_meta::Record>::from_line(a0) } };
const _: () = { fn call(a0: &[u8], a1: &str) -> std::result::Result<jibyard_meta::Record, jibyard_meta::MetaError> { <jibyard_meta::Record>::from_info(a0, a1) } };
const _: () = { fn call(a0: &str) -> std::option::Option<(std::option::Option<&str>, &str,)> { <jibyard_meta::Record>::name_in_line(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Record) -> std::string::String { <jibyard_meta::Record>::to_line(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Record) -> serde_json::Map<std::string::String, serde_json::Value> { <jibyard_meta::Record>::to_fields(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Record, a1: &[&str]) -> serde_json::Map<std::string::String, serde_json::Value> { <jibyard_meta::Record>::fields_among(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Record) -> std::string::String { <jibyard_meta::Record>::to_info(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Record) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };

use jibyard_meta::Relation as _;
const _: () = { fn read(it: &jibyard_meta::Relation) { if let jibyard_meta::Relation::One { 0: f_0, .. } = it { let _: *const jibyard_meta::Dependency = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::Dependency) -> jibyard_meta::Relation { jibyard_meta::Relation::One(f_0) } };
const _: () = { fn read(it: &jibyard_meta::Relation) { if let jibyard_meta::Relation::Any { 0: f_0, .. } = it { let _: *const std::vec::Vec<jibyard_meta::Relation> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<jibyard_meta::Relation>) -> jibyard_meta::Relation { jibyard_meta::Relation::Any(f_0) } };
const _: () = { fn read(it: &jibyard_meta::Relation) { if let jibyard_meta::Relation::All { 0: f_0, .. } = it { let _: *const std::vec::Vec<jibyard_meta::Relation> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<jibyard_meta::Relation>) -> jibyard_meta::Relation { jibyard_meta::Relation::All(f_0) } };
const _: () = { fn exhaust(it: jibyard_meta::Relation) { match it { jibyard_meta::Relation::One { .. } => {} jibyard_meta::Relation::Any { .. } => {} jibyard_meta::Relation::All { .. } => {} } } };
const _: () = { fn call(a0: std::vec::Vec<jibyard_meta::Relation>) -> jibyard_meta::Relation { <jibyard_meta::Relation>::any(a0) } };
const _: () = { fn call(a0: std::vec::Vec<jibyard_meta::Relation>) -> jibyard_meta::Relation { <jibyard_meta::Relation>::all(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Relation) -> impl std::iter::Iterator<Item = &'this jibyard_meta::Dependency> { <jibyard_meta::Relation>::dependencies(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Relation) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::convert::From<jibyard_meta::Dependency> + std::str::FromStr<Err = jibyard_meta::ParseError> + std::fmt::Display + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::Relation) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_meta::RelationKind as _;
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::Depends { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::Depends } };
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::BuildDepends { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::BuildDepends } };
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::Recommends { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::Recommends } };
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::Suggests { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::Suggests } };
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::Enhances { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::Enhances } };
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::Conflicts { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::Conflicts } };
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::Replaces { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::Replaces } };
const _: () = { fn read(it: &jibyard_meta::RelationKind) { if let jibyard_meta::RelationKind::Provides { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::RelationKind { jibyard_meta::RelationKind::Provides } };
const _: [jibyard_meta::RelationKind; 8] = <jibyard_meta::RelationKind>::ALL;
const _: () = { const fn call(a0: jibyard_meta::RelationKind) -> &'static str { <jibyard_meta::RelationKind>::key(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::RelationKind) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::fmt::Display) { it } };

use jibyard_meta::RelativePath as _;
const _: () = { fn call(a0: impl std::convert::Into<std::string::String>) -> std::result::Result<jibyard_meta::RelativePath, jibyard_meta::PathError> { <jibyard_meta::RelativePath>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::RelativePath) -> &'this str { <jibyard_meta::RelativePath>::as_str(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::RelativePath) -> &'this str { <jibyard_meta::RelativePath>::file_name(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::RelativePath) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + serde::ser::Serialize + std::convert::TryFrom<std::string::String, Error = jibyard_meta::PathError> + std::str::FromStr<Err = jibyard_meta::PathError> + std::convert::AsRef<std::path::Path> + std::fmt::Display) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::RelativePath) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_meta::TextError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_meta::TextError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::Version as _;
const _: () = { fn call(a0: &str) -> std::result::Result<jibyard_meta::Version, jibyard_meta::ParseError> { <jibyard_meta::Version>::parse_bound(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Version) -> &'this str { <jibyard_meta::Version>::as_str(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::Version) -> bool { <jibyard_meta::Version>::is_prerelease(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Version) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::str::FromStr<Err = jibyard_meta::ParseError> + std::cmp::PartialEq + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialOrd + std::hash::Hash + std::fmt::Display + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_meta::Version) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_meta::Warning as _;
const _: () = { fn implements<'this>(it: &'this jibyard_meta::Warning) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display) { it } };

use jibyard_meta::YamlLines as _;
const _: () = { fn read(it: &jibyard_meta::YamlLines) { if let jibyard_meta::YamlLines { line: f_line, inner: f_inner, .. } = it { let _: *const usize = &raw const *f_line; let _: *const std::vec::Vec<jibyard_meta::YamlLines> = &raw const *f_inner; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::YamlLines) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_meta::buildfile as _;

use jibyard_meta::buildfile::BuildfileError as _;
const _: () = { fn read(it: &jibyard_meta::buildfile::BuildfileError) { if let jibyard_meta::buildfile::BuildfileError::Unknown { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_meta::buildfile::BuildfileError { jibyard_meta::buildfile::BuildfileError::Unknown(f_0) } };
const _: () = { fn read(it: &jibyard_meta::buildfile::BuildfileError) { if let jibyard_meta::buildfile::BuildfileError::Invalid { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_meta::buildfile::BuildfileError { jibyard_meta::buildfile::BuildfileError::Invalid(f_0) } };
const _: () = { fn read(it: &jibyard_meta::buildfile::BuildfileError) { if let jibyard_meta::buildfile::BuildfileError::Failed { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_meta::buildfile::BuildfileError { jibyard_meta::buildfile::BuildfileError::Failed(f_0) } };
const _: () = { fn exhaust(it: jibyard_meta::buildfile::BuildfileError) { match it { jibyard_meta::buildfile::BuildfileError::Unknown { .. } => {} jibyard_meta::buildfile::BuildfileError::Invalid { .. } => {} jibyard_meta::buildfile::BuildfileError::Failed { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::buildfile::BuildfileError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::buildfile::Origin as _;
const _: () = { fn read(it: &jibyard_meta::buildfile::Origin) { if let jibyard_meta::buildfile::Origin::Default { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::buildfile::Origin { jibyard_meta::buildfile::Origin::Default } };
const _: () = { fn read(it: &jibyard_meta::buildfile::Origin) { if let jibyard_meta::buildfile::Origin::Buildfile { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::buildfile::Origin { jibyard_meta::buildfile::Origin::Buildfile } };
const _: () = { fn read(it: &jibyard_meta::buildfile::Origin) { if let jibyard_meta::buildfile::Origin::Override { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::buildfile::Origin { jibyard_meta::buildfile::Origin::Override } };
const _: () = { fn exhaust(it: jibyard_meta::buildfile::Origin) { match it { jibyard_meta::buildfile::Origin::Default { .. } => {} jibyard_meta::buildfile::Origin::Buildfile { .. } => {} jibyard_meta::buildfile::Origin::Override { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::buildfile::Origin) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::buildfile::Script as _;
const _: () = { fn call(a0: &str) -> std::result::Result<jibyard_meta::buildfile::Script, jibyard_meta::buildfile::BuildfileError> { <jibyard_meta::buildfile::Script>::parse(a0) } };
const _: () = { fn call(a0: &jibyard_meta::Metadata) -> std::result::Result<jibyard_meta::buildfile::Script, jibyard_meta::buildfile::BuildfileError> { <jibyard_meta::buildfile::Script>::of(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::buildfile::Script) -> &'this (impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_meta::buildfile::Target as _;
const _: () = { fn call() -> jibyard_meta::buildfile::Target { <jibyard_meta::buildfile::Target>::host() } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::buildfile::Target) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::str::FromStr<Err = jibyard_meta::ParseError> + std::fmt::Display) { it } };

use jibyard_meta::buildfile::Variable as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::buildfile::Variable) -> std::option::Option<std::string::String> { <jibyard_meta::buildfile::Variable>::text(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::buildfile::Variable) -> jibyard_meta::buildfile::Origin { <jibyard_meta::buildfile::Variable>::origin(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::buildfile::Variable) -> bool { <jibyard_meta::buildfile::Variable>::is_declared(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::buildfile::Variable) -> &'this (impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::buildfile::Variables as _;
const _: () = { fn call(a0: &jibyard_meta::buildfile::Target) -> jibyard_meta::buildfile::Variables { <jibyard_meta::buildfile::Variables>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_meta::buildfile::Variables, a1: &str, a2: &str, a3: jibyard_meta::buildfile::Origin) { <jibyard_meta::buildfile::Variables>::set(a0, a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::buildfile::Variables, a1: &str) -> std::option::Option<&'this jibyard_meta::buildfile::Variable> { <jibyard_meta::buildfile::Variables>::get(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::buildfile::Variables) -> impl std::iter::Iterator<Item = (&'this std::string::String, &'this jibyard_meta::buildfile::Variable,)> { <jibyard_meta::buildfile::Variables>::iter(a0) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_meta::buildfile::Variables, a1: &std::collections::BTreeMap<std::string::String, jibyard_meta::buildfile::Variable>) { <jibyard_meta::buildfile::Variables>::show(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::buildfile::Variables) -> bool { <jibyard_meta::buildfile::Variables>::is_partial(a0) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_meta::buildfile::Variables, a1: &jibyard_meta::buildfile::Script) -> std::result::Result<(), jibyard_meta::buildfile::BuildfileError> { <jibyard_meta::buildfile::Variables>::load(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_meta::buildfile::Variables, a1: &str) -> std::result::Result<std::collections::BTreeMap<std::string::String, std::option::Option<std::string::String>>, jibyard_meta::buildfile::BuildfileError> { <jibyard_meta::buildfile::Variables>::run(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::buildfile::Variables, a1: &str) -> std::result::Result<bool, jibyard_meta::buildfile::BuildfileError> { <jibyard_meta::buildfile::Variables>::test(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::buildfile::Variables) -> &'this (impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_meta::builds as _;

use jibyard_meta::builds::Configuration as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::builds::Configuration) -> &'this str { <jibyard_meta::builds::Configuration>::name(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::builds::Configuration) -> &'this str { <jibyard_meta::builds::Configuration>::target(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::builds::Configuration) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_meta::builds::Selection as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::builds::Selection, a1: &jibyard_meta::builds::Configuration) -> std::option::Option<&'this str> { <jibyard_meta::builds::Selection>::exclusion(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::builds::Selection) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_meta::builds::read_configurations as _;
const _: () = { fn call(a0: &[u8], a1: &str) -> std::result::Result<std::vec::Vec<jibyard_meta::builds::Configuration>, jibyard_meta::MetaError> { jibyard_meta::builds::read_configurations(a0, a1) } };

use jibyard_meta::builds::selections as _;
const _: () = { fn call<'a>(a0: &[(&'a str, &str,)]) -> std::result::Result<std::vec::Vec<(&'a str, jibyard_meta::builds::Selection,)>, jibyard_meta::ParseError> { jibyard_meta::builds::selections(a0) } };

use jibyard_meta::decode_text as _;
const _: () = { fn call(a0: &[u8]) -> std::result::Result<std::borrow::Cow<'_, str>, jibyard_meta::TextError> { jibyard_meta::decode_text(a0) } };

use jibyard_meta::decode_unicode as _;
const _: () = { fn call(a0: &[u8]) -> std::result::Result<std::borrow::Cow<'_, str>, jibyard_meta::TextError> { jibyard_meta::decode_unicode(a0) } };

use jibyard_meta::manifest as _;

use jibyard_meta::manifest::BINARY_START as _;
const _: &str = jibyard_meta::manifest::BINARY_START;

use jibyard_meta::manifest::FIRST as _;
const _: &str = jibyard_meta::manifest::FIRST;

use jibyard_meta::manifest::Manifest as _;
const _: () = { fn read(it: &jibyard_meta::manifest::Manifest) { if let jibyard_meta::manifest::Manifest { pairs: f_pairs, position: f_position, .. } = it { let _: *const std::vec::Vec<jibyard_meta::manifest::Pair> = &raw const *f_pairs; let _: *const jibyard_meta::manifest::Position = &raw const *f_position; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::manifest::Manifest, a1: &str) -> std::option::Option<&'this str> { <jibyard_meta::manifest::Manifest>::get(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::manifest::Manifest) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::manifest::ManifestError as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::manifest::ManifestError) -> jibyard_meta::manifest::Position { <jibyard_meta::manifest::ManifestError>::position(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::manifest::ManifestError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::manifest::NEXT as _;
const _: &str = jibyard_meta::manifest::NEXT;

use jibyard_meta::manifest::Pair as _;
const _: () = { fn read(it: &jibyard_meta::manifest::Pair) { if let jibyard_meta::manifest::Pair { name: f_name, value: f_value, name_position: f_name_position, value_position: f_value_position, .. } = it { let _: *const std::string::String = &raw const *f_name; let _: *const std::string::String = &raw const *f_value; let _: *const jibyard_meta::manifest::Position = &raw const *f_name_position; let _: *const jibyard_meta::manifest::Position = &raw const *f_value_position; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::manifest::Pair) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::manifest::Position as _;
const _: () = { fn read(it: &jibyard_meta::manifest::Position) { if let jibyard_meta::manifest::Position { line: f_line, column: f_column, .. } = it { let _: *const usize = &raw const *f_line; let _: *const usize = &raw const *f_column; } } };
const _: () = { fn build(f_line: usize, f_column: usize) -> jibyard_meta::manifest::Position { jibyard_meta::manifest::Position { line: f_line, column: f_column, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::manifest::Position) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_meta::manifest::join_comment as _;
const _: () = { fn call(a0: &str, a1: &str) -> std::string::String { jibyard_meta::manifest::join_comment(a0, a1) } };

use jibyard_meta::manifest::parse as _;
const _: () = { fn call(a0: &str) -> std::result::Result<std::vec::Vec<jibyard_meta::manifest::Manifest>, jibyard_meta::manifest::ManifestError> { jibyard_meta::manifest::parse(a0) } };

use jibyard_meta::manifest::parse_binary as _;
const _: () = { fn call(a0: &str) -> std::result::Result<std::vec::Vec<jibyard_meta::manifest::Manifest>, jibyard_meta::manifest::ManifestError> { jibyard_meta::manifest::parse_binary(a0) } };

use jibyard_meta::manifest::split_comment as _;
const _: () = { fn call(a0: &str) -> (std::string::String, &str,) { jibyard_meta::manifest::split_comment(a0) } };

use jibyard_meta::manifest::write_binary_value as _;
const _: () = { fn call(a0: &mut std::string::String, a1: &str, a2: &str) { jibyard_meta::manifest::write_binary_value(a0, a1, a2) } };

use jibyard_meta::manifest::write_value as _;
const _: () = { fn call(a0: &mut std::string::String, a1: &str, a2: &str) { jibyard_meta::manifest::write_value(a0, a1, a2) } };

use jibyard_meta::native as _;

use jibyard_meta::native::Ecosystem as _;
const _: () = { fn call() -> impl std::iter::Iterator<Item = jibyard_meta::native::Ecosystem> { <jibyard_meta::native::Ecosystem>::all() } };
const _: () = { fn call(a0: &str) -> std::option::Option<jibyard_meta::native::Ecosystem> { <jibyard_meta::native::Ecosystem>::of_prefix(a0) } };
const _: () = { fn call(a0: &str) -> impl std::iter::Iterator<Item = jibyard_meta::native::Ecosystem> { <jibyard_meta::native::Ecosystem>::of_file(a0) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem) -> &'static str { <jibyard_meta::native::Ecosystem>::prefix(a0) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem) -> &'static [&'static str] { <jibyard_meta::native::Ecosystem>::manifests(a0) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem, a1: &str) -> bool { <jibyard_meta::native::Ecosystem>::keeps(a0, a1) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem, a1: &(dyn jibyard_meta::native::Files)) -> std::vec::Vec<std::string::String> { <jibyard_meta::native::Ecosystem>::keeps_too(a0, a1) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem) -> bool { <jibyard_meta::native::Ecosystem>::normalizes_names(a0) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem) -> bool { <jibyard_meta::native::Ecosystem>::has_several_files(a0) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem, a1: &str) -> std::result::Result<jibyard_meta::Version, std::string::String> { <jibyard_meta::native::Ecosystem>::version(a0, a1) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem, a1: &jibyard_meta::Metadata, a2: &str) -> std::vec::Vec<std::string::String> { <jibyard_meta::native::Ecosystem>::install_command(a0, a1, a2) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem, a1: &str) -> std::option::Option<(&'static str, std::string::String,)> { <jibyard_meta::native::Ecosystem>::install_note(a0, a1) } };
const _: () = { fn call(a0: jibyard_meta::native::Ecosystem) -> bool { <jibyard_meta::native::Ecosystem>::needs_base_url(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::native::Ecosystem) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy) { it } };

use jibyard_meta::native::Files as _;
impl jibyard_meta::native::Files for Least {
    fn paths(self: &Self) -> std::vec::Vec<std::string::String> { loop {} }
    fn read(self: &Self, _: &str) -> std::result::Result<std::option::Option<std::borrow::Cow<'_, [u8]>>, std::string::String> { loop {} }
    fn origin(self: &Self, _: &str) -> std::string::String { loop {} }
}
impl jibyard_meta::native::Files for Most {
    fn paths(self: &Self) -> std::vec::Vec<std::string::String> { loop {} }
    fn read(self: &Self, _: &str) -> std::result::Result<std::option::Option<std::borrow::Cow<'_, [u8]>>, std::string::String> { loop {} }
    fn origin(self: &Self, _: &str) -> std::string::String { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_meta::native::Files>) -> Box<impl ?Sized + jibyard_meta::native::Files> { it } };

use jibyard_meta::native::MAX_FILE_BYTES as _;
const _: u64 = jibyard_meta::native::MAX_FILE_BYTES;

use jibyard_meta::native::Release as _;
const _: () = { fn read(it: &jibyard_meta::native::Release) { if let jibyard_meta::native::Release { metadata: f_metadata, warnings: f_warnings, location: f_location, details: f_details, readme: f_readme, texts: f_texts, .. } = it { let _: *const jibyard_meta::Metadata = &raw const *f_metadata; let _: *const std::vec::Vec<jibyard_meta::Warning> = &raw const *f_warnings; let _: *const jibyard_meta::RelativePath = &raw const *f_location; let _: *const serde_json::Value = &raw const *f_details; let _: *const std::option::Option<(&'static str, std::string::String,)> = &raw const *f_readme; let _: *const std::vec::Vec<(std::string::String, std::string::String,)> = &raw const *f_texts; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::native::Release) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe) { it } };

use jibyard_meta::native::Sourced as _;
const _: () = { fn read(it: &jibyard_meta::native::Sourced) { if let jibyard_meta::native::Sourced { metadata: f_metadata, warnings: f_warnings, is_plain: f_is_plain, texts: f_texts, .. } = it { let _: *const jibyard_meta::Metadata = &raw const *f_metadata; let _: *const std::vec::Vec<jibyard_meta::Warning> = &raw const *f_warnings; let _: *const bool = &raw const *f_is_plain; let _: *const std::vec::Vec<(std::string::String, std::string::String,)> = &raw const *f_texts; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::native::Sourced) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe) { it } };

use jibyard_meta::native::Spec as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::native::Spec, a1: impl std::ops::Fn(&jibyard_meta::PackageName) -> bool) -> jibyard_meta::Dependency { <jibyard_meta::native::Spec>::among(a0, a1) } };
const _: () = { fn call(a0: &str, a1: impl std::ops::Fn(&jibyard_meta::PackageName) -> bool) -> std::result::Result<jibyard_meta::Relation, jibyard_meta::ParseError> { <jibyard_meta::native::Spec>::relation(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::native::Spec) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::str::FromStr<Err = jibyard_meta::ParseError> + std::fmt::Display) { it } };

use jibyard_meta::native::bpkg as _;

use jibyard_meta::native::bpkg::List as _;
const _: () = { fn read(it: &jibyard_meta::native::bpkg::List) { if let jibyard_meta::native::bpkg::List::Locations { 0: f_0, .. } = it { let _: *const std::vec::Vec<std::option::Option<jibyard_meta::RelativePath>> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<std::option::Option<jibyard_meta::RelativePath>>) -> jibyard_meta::native::bpkg::List { jibyard_meta::native::bpkg::List::Locations(f_0) } };
const _: () = { fn read(it: &jibyard_meta::native::bpkg::List) { if let jibyard_meta::native::bpkg::List::Packages { 0: f_0, .. } = it { let _: *const std::vec::Vec<jibyard_meta::native::bpkg::Listed> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<jibyard_meta::native::bpkg::Listed>) -> jibyard_meta::native::bpkg::List { jibyard_meta::native::bpkg::List::Packages(f_0) } };
const _: () = { fn exhaust(it: jibyard_meta::native::bpkg::List) { match it { jibyard_meta::native::bpkg::List::Locations { .. } => {} jibyard_meta::native::bpkg::List::Packages { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::native::bpkg::List) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_meta::native::bpkg::Listed as _;
const _: () = { fn read(it: &jibyard_meta::native::bpkg::Listed) { if let jibyard_meta::native::bpkg::Listed { metadata: f_metadata, texts: f_texts, location: f_location, sha256: f_sha256, yanked: f_yanked, .. } = it { let _: *const jibyard_meta::Metadata = &raw const *f_metadata; let _: *const std::vec::Vec<(std::string::String, std::string::String,)> = &raw const *f_texts; let _: *const jibyard_meta::RelativePath = &raw const *f_location; let _: *const std::option::Option<jibyard_meta::Digest> = &raw const *f_sha256; let _: *const std::option::Option<std::string::String> = &raw const *f_yanked; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::native::bpkg::Listed) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_meta::native::bpkg::TEXTS as _;
const _: [&str; 3] = jibyard_meta::native::bpkg::TEXTS;

use jibyard_meta::native::bpkg::list_start as _;
const _: () = { fn call(a0: &[u8]) -> std::option::Option<&'static str> { jibyard_meta::native::bpkg::list_start(a0) } };

use jibyard_meta::native::bpkg::read_list as _;
const _: () = { fn call(a0: &[u8], a1: &str, a2: &jibyard_meta::ReadOptions) -> std::result::Result<jibyard_meta::native::bpkg::List, jibyard_meta::MetaError> { jibyard_meta::native::bpkg::read_list(a0, a1, a2) } };

use jibyard_meta::native::bpkg::write_package as _;
const _: () = { fn call(a0: &mut std::string::String, a1: &jibyard_meta::Metadata, a2: &[(&str, &str,)]) { jibyard_meta::native::bpkg::write_package(a0, a1, a2) } };

use jibyard_meta::native::has_manifest as _;
const _: () = { fn call(a0: &(dyn jibyard_meta::native::Files)) -> bool { jibyard_meta::native::has_manifest(a0) } };

use jibyard_meta::native::manifest_name as _;
const _: () = { fn call(a0: &str, a1: &str) -> std::option::Option<&'static str> { jibyard_meta::native::manifest_name(a0, a1) } };

use jibyard_meta::native::read_manifest as _;
const _: () = { fn call(a0: &(dyn jibyard_meta::native::Files), a1: &str, a2: &jibyard_meta::ReadOptions) -> std::result::Result<std::option::Option<jibyard_meta::native::Sourced>, jibyard_meta::MetaError> { jibyard_meta::native::read_manifest(a0, a1, a2) } };

use jibyard_meta::native::read_release as _;
const _: () = { fn call(a0: &(dyn jibyard_meta::native::Files), a1: &str, a2: (&jibyard_meta::Digest, &[u8], &[u8],), a3: &jibyard_meta::ReadOptions) -> std::result::Result<std::option::Option<jibyard_meta::native::Release>, jibyard_meta::MetaError> { jibyard_meta::native::read_release(a0, a1, a2, a3) } };

use jibyard_meta::native::read_source as _;
const _: () = { fn call(a0: &(dyn jibyard_meta::native::Files), a1: std::option::Option<(&[u8], &str,)>, a2: &jibyard_meta::ReadOptions) -> std::result::Result<std::option::Option<jibyard_meta::native::Sourced>, jibyard_meta::MetaError> { jibyard_meta::native::read_source(a0, a1, a2) } };

use jibyard_meta::native::with_upstream_names as _;
const _: () = { fn call(a0: &str) -> std::string::String { jibyard_meta::native::with_upstream_names(a0) } };

use jibyard_meta::read_at_most as _;
const _: () = { fn call(a0: impl std::io::Read, a1: u64) -> std::io::Result<std::vec::Vec<u8>> { jibyard_meta::read_at_most(a0, a1) } };

use jibyard_meta::read_versioned as _;
const _: () = { fn call<T: serde::de::DeserializeOwned>(a0: &[u8], a1: u64) -> std::result::Result<T, jibyard_meta::FormatError> { jibyard_meta::read_versioned::<T>(a0, a1) } };

use jibyard_meta::read_yaml as _;
const _: () = { fn call(a0: &[u8], a1: &str) -> std::result::Result<serde_json::Value, jibyard_meta::MetaError> { jibyard_meta::read_yaml(a0, a1) } };

use jibyard_meta::read_yaml_with_lines as _;
const _: () = { fn call(a0: &[u8], a1: &str) -> std::result::Result<(jibyard_meta::YamlLines, serde_json::Value,), jibyard_meta::MetaError> { jibyard_meta::read_yaml_with_lines(a0, a1) } };

use jibyard_meta::scan as _;

use jibyard_meta::scan::Addition as _;
const _: () = { fn read(it: &jibyard_meta::scan::Addition) { if let jibyard_meta::scan::Addition { kind: f_kind, dependency: f_dependency, module: f_module, place: f_place, .. } = it { let _: *const jibyard_meta::RelationKind = &raw const *f_kind; let _: *const jibyard_meta::Dependency = &raw const *f_dependency; let _: *const std::string::String = &raw const *f_module; let _: *const std::string::String = &raw const *f_place; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::scan::Addition) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_meta::scan::EditError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_meta::scan::EditError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_meta::scan::Language as _;
const _: () = { fn read(it: &jibyard_meta::scan::Language) { if let jibyard_meta::scan::Language::Perl { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::scan::Language { jibyard_meta::scan::Language::Perl } };
const _: () = { fn read(it: &jibyard_meta::scan::Language) { if let jibyard_meta::scan::Language::Raku { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::scan::Language { jibyard_meta::scan::Language::Raku } };
const _: () = { fn read(it: &jibyard_meta::scan::Language) { if let jibyard_meta::scan::Language::C { .. } = it { } } };
const _: () = { fn build() -> jibyard_meta::scan::Language { jibyard_meta::scan::Language::C } };
const _: () = { fn call(a0: &str, a1: &str) -> std::option::Option<jibyard_meta::scan::Language> { <jibyard_meta::scan::Language>::of_file(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::scan::Language) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash) { it } };

use jibyard_meta::scan::Proposal as _;
const _: () = { fn read(it: &jibyard_meta::scan::Proposal) { if let jibyard_meta::scan::Proposal { contains: f_contains, relations: f_relations, unsure: f_unsure, .. } = it { let _: *const std::vec::Vec<std::string::String> = &raw const *f_contains; let _: *const std::vec::Vec<jibyard_meta::scan::Addition> = &raw const *f_relations; let _: *const std::vec::Vec<jibyard_meta::scan::Remark> = &raw const *f_unsure; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::scan::Proposal) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_meta::scan::Remark as _;
const _: () = { fn read(it: &jibyard_meta::scan::Remark) { if let jibyard_meta::scan::Remark { place: f_place, text: f_text, .. } = it { let _: *const std::string::String = &raw const *f_place; let _: *const std::string::String = &raw const *f_text; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::scan::Remark) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_meta::scan::Survey as _;
const _: () = { fn call<'this>(a0: &'this jibyard_meta::scan::Survey, a1: &jibyard_meta::Metadata, a2: &[std::vec::Vec<jibyard_meta::Metadata>]) -> jibyard_meta::scan::Proposal { <jibyard_meta::scan::Survey>::propose(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_meta::scan::Survey, a1: &str, a2: std::option::Option<&str>) { <jibyard_meta::scan::Survey>::add(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_meta::scan::Survey) -> std::collections::BTreeSet<&'this str> { <jibyard_meta::scan::Survey>::wanted(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_meta::scan::Survey) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_meta::scan::add_items as _;
const _: () = { fn call(a0: &[u8], a1: &str, a2: &str, a3: &[std::string::String]) -> std::result::Result<std::vec::Vec<u8>, jibyard_meta::scan::EditError> { jibyard_meta::scan::add_items(a0, a1, a2, a3) } };

use jibyard_meta::scan::core_module as _;
const _: () = { fn call(a0: &jibyard_meta::PackageName) -> std::option::Option<(jibyard_meta::scan::Language, &'static str,)> { jibyard_meta::scan::core_module(a0) } };

use jibyard_meta::variable_prefix as _;
const _: () = { fn call(a0: &jibyard_meta::PackageName) -> std::string::String { jibyard_meta::variable_prefix(a0) } };

use jibyard_project::BuildError as _;
const _: () = { fn read(it: &jibyard_project::BuildError) { if let jibyard_project::BuildError::Forbidden { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_project::BuildError { jibyard_project::BuildError::Forbidden(f_0) } };
const _: () = { fn read(it: &jibyard_project::BuildError) { if let jibyard_project::BuildError::Failed { package: f_package, status: f_status, output: f_output, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::process::ExitStatus = &raw const *f_status; let _: *const std::string::String = &raw const *f_output; } } };
const _: () = { fn build(f_package: std::string::String, f_status: std::process::ExitStatus, f_output: std::string::String) -> jibyard_project::BuildError { jibyard_project::BuildError::Failed { package: f_package, status: f_status, output: f_output, } } };
const _: () = { fn read(it: &jibyard_project::BuildError) { if let jibyard_project::BuildError::Unlistable { 0: f_0, 1: f_1, .. } = it { let _: *const std::path::PathBuf = &raw const *f_0; let _: *const &'static str = &raw const *f_1; } } };
const _: () = { fn build(f_0: std::path::PathBuf, f_1: &'static str) -> jibyard_project::BuildError { jibyard_project::BuildError::Unlistable(f_0, f_1) } };
const _: () = { fn read(it: &jibyard_project::BuildError) { if let jibyard_project::BuildError::Io { package: f_package, source: f_source, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_package: std::string::String, f_source: std::io::Error) -> jibyard_project::BuildError { jibyard_project::BuildError::Io { package: f_package, source: f_source, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::BuildError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_project::BuildJob as _;
const _: () = { fn read<'a>(it: &jibyard_project::BuildJob<'a>) { if let jibyard_project::BuildJob { run_scripts: f_run_scripts, fallback: f_fallback, .. } = it { let _: *const bool = &raw const *f_run_scripts; let _: *const std::option::Option<&'a str> = &raw const *f_fallback; } } };
const _: () = { fn call<'a>(a0: &'a jibyard_meta::Metadata, a1: &'a std::path::Path, a2: &'a std::path::Path, a3: &'a std::path::Path, a4: &'a jibyard_project::Surroundings) -> jibyard_project::BuildJob<'a> { <jibyard_project::BuildJob<'a>>::new(a0, a1, a2, a3, a4) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_project::BuildJob<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug) { it } };

use jibyard_project::GlueError as _;
const _: () = { fn read(it: &jibyard_project::GlueError) { if let jibyard_project::GlueError::Conflict { what: f_what, first: f_first, second: f_second, hint: f_hint, .. } = it { let _: *const std::string::String = &raw const *f_what; let _: *const std::string::String = &raw const *f_first; let _: *const std::string::String = &raw const *f_second; let _: *const &'static str = &raw const *f_hint; } } };
const _: () = { fn build(f_what: std::string::String, f_first: std::string::String, f_second: std::string::String, f_hint: &'static str) -> jibyard_project::GlueError { jibyard_project::GlueError::Conflict { what: f_what, first: f_first, second: f_second, hint: f_hint, } } };
const _: () = { fn read(it: &jibyard_project::GlueError) { if let jibyard_project::GlueError::Unfit { package: f_package, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_package: std::string::String, f_cause: std::string::String) -> jibyard_project::GlueError { jibyard_project::GlueError::Unfit { package: f_package, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::GlueError) { if let jibyard_project::GlueError::Malformed { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_project::GlueError { jibyard_project::GlueError::Malformed(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::GlueError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::run::RunError) -> &'this (impl ?Sized + std::convert::From<jibyard_project::GlueError>) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::WorkspaceError) -> &'this (impl ?Sized + std::convert::From<jibyard_project::GlueError>) { it } };

use jibyard_project::Location as _;
const _: () = { fn call(a0: &std::path::Path) -> jibyard_project::Location { <jibyard_project::Location>::of_path(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> std::option::Option<&'this str> { <jibyard_project::Location>::scheme(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> std::string::String { <jibyard_project::Location>::address(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> std::option::Option<&'this str> { <jibyard_project::Location>::version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> std::vec::Vec<(std::option::Option<std::string::String>, std::string::String,)> { <jibyard_project::Location>::params(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location, a1: &str) -> std::option::Option<std::string::String> { <jibyard_project::Location>::param(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> std::option::Option<&'this str> { <jibyard_project::Location>::subfolder(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> std::option::Option<&'this std::path::Path> { <jibyard_project::Location>::local_path(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> bool { <jibyard_project::Location>::is_on_this_machine(a0) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_project::Location, a1: impl std::convert::Into<std::option::Option<&'a str>>) -> jibyard_project::Location { <jibyard_project::Location>::with_version(a0, a1) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_project::Location, a1: impl std::convert::Into<std::option::Option<&'a str>>) -> jibyard_project::Location { <jibyard_project::Location>::with_subfolder(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location) -> jibyard_project::Location { <jibyard_project::Location>::without_params(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Location, a1: &str, a2: &str) -> jibyard_project::Location { <jibyard_project::Location>::with_param(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::Location) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::str::FromStr<Err = jibyard_project::LocationError> + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::fmt::Display + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_project::Location) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_project::LocationError as _;
const _: () = { fn read(it: &jibyard_project::LocationError) { if let jibyard_project::LocationError::Scheme { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_project::LocationError { jibyard_project::LocationError::Scheme(f_0) } };
const _: () = { fn read(it: &jibyard_project::LocationError) { if let jibyard_project::LocationError::Perforce { .. } = it { } } };
const _: () = { fn build() -> jibyard_project::LocationError { jibyard_project::LocationError::Perforce } };
const _: () = { fn read(it: &jibyard_project::LocationError) { if let jibyard_project::LocationError::Invalid { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_project::LocationError { jibyard_project::LocationError::Invalid(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::LocationError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::sources::SourceError) -> &'this (impl ?Sized + std::convert::From<jibyard_project::LocationError>) { it } };

use jibyard_project::Lock as _;
const _: () = { fn call(a0: &std::path::Path) -> std::result::Result<jibyard_project::Lock, jibyard_project::LockError> { <jibyard_project::Lock>::read(a0) } };
const _: () = { fn call(a0: &std::path::Path) -> std::result::Result<(), jibyard_project::LockError> { <jibyard_project::Lock>::check_replaceable(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Lock, a1: &std::path::Path) -> std::result::Result<(), jibyard_project::LockError> { <jibyard_project::Lock>::write(a0, a1) } };
const _: () = { fn call(a0: &jibyard_resolver::Request<'_>, a1: &(dyn jibyard_resolver::Host), a2: &jibyard_resolver::Plan) -> std::result::Result<jibyard_project::Lock, jibyard_project::LockError> { <jibyard_project::Lock>::record(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Lock, a1: &mut jibyard_resolver::Request<'_>, a2: &(dyn jibyard_resolver::Host)) -> std::result::Result<jibyard_resolver::Plan, jibyard_project::LockError> { <jibyard_project::Lock>::repeat(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::Lock) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_project::Lock) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_project::LockError as _;
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::Io { action: f_action, path: f_path, cause: f_cause, .. } = it { let _: *const &'static str = &raw const *f_action; let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_cause; } } };
const _: () = { fn build(f_action: &'static str, f_path: std::path::PathBuf, f_cause: std::io::Error) -> jibyard_project::LockError { jibyard_project::LockError::Io { action: f_action, path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::Damaged { path: f_path, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_cause: std::string::String) -> jibyard_project::LockError { jibyard_project::LockError::Damaged { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::Newer { path: f_path, found: f_found, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const u64 = &raw const *f_found; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_found: u64) -> jibyard_project::LockError { jibyard_project::LockError::Newer { path: f_path, found: f_found, } } };
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::Gone { package: f_package, .. } = it { let _: *const std::string::String = &raw const *f_package; } } };
const _: () = { fn build(f_package: std::string::String) -> jibyard_project::LockError { jibyard_project::LockError::Gone { package: f_package, } } };
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::Changed { package: f_package, locked: f_locked, found: f_found, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const jibyard_meta::Digest = &raw const *f_locked; let _: *const jibyard_meta::Digest = &raw const *f_found; } } };
const _: () = { fn build(f_package: std::string::String, f_locked: jibyard_meta::Digest, f_found: jibyard_meta::Digest) -> jibyard_project::LockError { jibyard_project::LockError::Changed { package: f_package, locked: f_locked, found: f_found, } } };
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::Reconfigured { package: f_package, locked: f_locked, found: f_found, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const std::string::String = &raw const *f_locked; let _: *const std::string::String = &raw const *f_found; } } };
const _: () = { fn build(f_package: std::string::String, f_locked: std::string::String, f_found: std::string::String) -> jibyard_project::LockError { jibyard_project::LockError::Reconfigured { package: f_package, locked: f_locked, found: f_found, } } };
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::NotCovered { 0: f_0, .. } = it { let _: *const std::boxed::Box<jibyard_resolver::ResolveError> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::boxed::Box<jibyard_resolver::ResolveError>) -> jibyard_project::LockError { jibyard_project::LockError::NotCovered(f_0) } };
const _: () = { fn read(it: &jibyard_project::LockError) { if let jibyard_project::LockError::Lookup { 0: f_0, .. } = it { let _: *const jibyard_resolver::LookupError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_resolver::LookupError) -> jibyard_project::LockError { jibyard_project::LockError::Lookup(f_0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::LockError) -> bool { <jibyard_project::LockError>::is_verdict(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::LockError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_resolver::ResolveError>) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::WorkspaceError) -> &'this (impl ?Sized + std::convert::From<jibyard_project::LockError>) { it } };

use jibyard_project::SearchPath as _;
const _: () = { fn read<'a>(it: &jibyard_project::SearchPath<'a>) { if let jibyard_project::SearchPath { variable: f_variable, folders: f_folders, separator: f_separator, fallback: f_fallback, .. } = it { let _: *const &'static str = &raw const *f_variable; let _: *const &'a [std::path::PathBuf] = &raw const *f_folders; let _: *const &'static str = &raw const *f_separator; let _: *const std::option::Option<&'static str> = &raw const *f_fallback; } } };
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_project::SearchPath<'this_type>, a1: std::option::Option<&std::ffi::OsStr>) -> std::ffi::OsString { <jibyard_project::SearchPath<'this_type>>::before(a0, a1) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_project::SearchPath<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug) { it } };

use jibyard_project::Surroundings as _;
const _: () = { fn call<'this>(a0: &'this mut jibyard_project::Surroundings, a1: &jibyard_meta::Metadata, a2: &std::path::Path) { <jibyard_project::Surroundings>::add_package(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_project::Surroundings, a1: &jibyard_meta::Metadata, a2: &jibyard_resolver::Configuration) { <jibyard_project::Surroundings>::add_configuration(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_project::Surroundings, a1: &jibyard_meta::Dependency, a2: &str) { <jibyard_project::Surroundings>::add_system(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Surroundings) -> impl std::iter::Iterator<Item = jibyard_project::SearchPath<'this>> { <jibyard_project::Surroundings>::search_paths(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Surroundings) -> std::vec::Vec<(std::string::String, std::ffi::OsString,)> { <jibyard_project::Surroundings>::variables(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::Surroundings) -> std::option::Option<(&'this std::path::Path, &'static str,)> { <jibyard_project::Surroundings>::unlistable(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::Surroundings) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_project::build as _;
const _: () = { fn call(a0: &jibyard_project::BuildJob<'_>) -> std::result::Result<(), jibyard_project::BuildError> { jibyard_project::build(a0) } };

use jibyard_project::build_command as _;
const _: () = { fn call(a0: &jibyard_meta::Metadata) -> std::option::Option<&str> { jibyard_project::build_command(a0) } };

use jibyard_project::kinds as _;

use jibyard_project::kinds::Action as _;
const _: () = { fn read(it: &jibyard_project::kinds::Action) { if let jibyard_project::kinds::Action { script: f_script, .. } = it { let _: *const std::string::String = &raw const *f_script; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::kinds::Action) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_project::kinds::Kind as _;
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kind) -> &'this str { <jibyard_project::kinds::Kind>::name(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kind) -> &'this str { <jibyard_project::kinds::Kind>::place(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kind) -> impl std::iter::Iterator<Item = std::string::String> { <jibyard_project::kinds::Kind>::predicates(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kind) -> &'this std::collections::BTreeMap<std::string::String, std::string::String> { <jibyard_project::kinds::Kind>::actions(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kind, a1: &std::path::Path) -> std::result::Result<(), jibyard_project::kinds::KindError> { <jibyard_project::kinds::Kind>::scaffold(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::kinds::Kind) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::fmt::Display) { it } };

use jibyard_project::kinds::KindError as _;
const _: () = { fn read(it: &jibyard_project::kinds::KindError) { if let jibyard_project::kinds::KindError::Invalid { place: f_place, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_place; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_place: std::string::String, f_cause: std::string::String) -> jibyard_project::kinds::KindError { jibyard_project::kinds::KindError::Invalid { place: f_place, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::kinds::KindError) { if let jibyard_project::kinds::KindError::Unset { kind: f_kind, action: f_action, need: f_need, variable: f_variable, .. } = it { let _: *const std::string::String = &raw const *f_kind; let _: *const std::string::String = &raw const *f_action; let _: *const std::string::String = &raw const *f_need; let _: *const std::string::String = &raw const *f_variable; } } };
const _: () = { fn build(f_kind: std::string::String, f_action: std::string::String, f_need: std::string::String, f_variable: std::string::String) -> jibyard_project::kinds::KindError { jibyard_project::kinds::KindError::Unset { kind: f_kind, action: f_action, need: f_need, variable: f_variable, } } };
const _: () = { fn read(it: &jibyard_project::kinds::KindError) { if let jibyard_project::kinds::KindError::Io { 0: f_0, .. } = it { let _: *const std::io::Error = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::io::Error) -> jibyard_project::kinds::KindError { jibyard_project::kinds::KindError::Io(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::kinds::KindError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<std::io::Error>) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::WorkspaceError) -> &'this (impl ?Sized + std::convert::From<jibyard_project::kinds::KindError>) { it } };

use jibyard_project::kinds::Kinds as _;
const _: () = { fn call(a0: &[std::path::PathBuf], a1: jibyard_project::kinds::Variables) -> std::result::Result<jibyard_project::kinds::Kinds, jibyard_project::kinds::KindError> { <jibyard_project::kinds::Kinds>::load(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kinds) -> &'this [jibyard_project::kinds::Kind] { <jibyard_project::kinds::Kinds>::all(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kinds, a1: &str) -> std::option::Option<&'this jibyard_project::kinds::Kind> { <jibyard_project::kinds::Kinds>::named(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kinds, a1: &jibyard_project::kinds::Kind, a2: &std::path::Path) -> std::vec::Vec<(std::string::String, bool,)> { <jibyard_project::kinds::Kinds>::findings(a0, a1, a2) } };
const _: () = { fn call<'a>(a0: &'a jibyard_project::kinds::Kinds, a1: &'a std::path::Path) -> impl std::iter::Iterator<Item = &'a jibyard_project::kinds::Kind> { <jibyard_project::kinds::Kinds>::matching(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kinds, a1: &std::path::Path, a2: std::option::Option<&jibyard_meta::Metadata>, a3: &str) -> std::result::Result<std::option::Option<jibyard_project::kinds::Action>, jibyard_project::kinds::KindError> { <jibyard_project::kinds::Kinds>::action(a0, a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::kinds::Kinds, a1: &std::path::Path, a2: &jibyard_meta::Metadata) -> std::result::Result<std::option::Option<jibyard_project::kinds::Action>, jibyard_project::kinds::KindError> { <jibyard_project::kinds::Kinds>::installation(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::kinds::Kinds) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_project::kinds::Variables as _;
const _: () = { fn alias(it: jibyard_project::kinds::Variables) -> std::collections::BTreeMap<std::string::String, std::string::String> { it } };

use jibyard_project::run as _;

use jibyard_project::run::Ending as _;
const _: () = { fn read(it: &jibyard_project::run::Ending) { if let jibyard_project::run::Ending::Exited { code: f_code, time: f_time, .. } = it { let _: *const u8 = &raw const *f_code; let _: *const std::time::Duration = &raw const *f_time; } } };
const _: () = { fn build(f_code: u8, f_time: std::time::Duration) -> jibyard_project::run::Ending { jibyard_project::run::Ending::Exited { code: f_code, time: f_time, } } };
const _: () = { fn read(it: &jibyard_project::run::Ending) { if let jibyard_project::run::Ending::Skipped { after: f_after, .. } = it { let _: *const std::string::String = &raw const *f_after; } } };
const _: () = { fn build(f_after: std::string::String) -> jibyard_project::run::Ending { jibyard_project::run::Ending::Skipped { after: f_after, } } };
const _: () = { fn exhaust(it: jibyard_project::run::Ending) { match it { jibyard_project::run::Ending::Exited { .. } => {} jibyard_project::run::Ending::Skipped { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::run::Ending) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_project::run::Event as _;
const _: () = { fn read<'a>(it: &jibyard_project::run::Event<'a>) { if let jibyard_project::run::Event::Streaming { 0: f_0, .. } = it { let _: *const &'a jibyard_project::run::Step<'a> = &raw const *f_0; } } };
const _: () = { fn build<'a>(f_0: &'a jibyard_project::run::Step<'a>) -> jibyard_project::run::Event<'a> { jibyard_project::run::Event::Streaming(f_0) } };
const _: () = { fn read<'a>(it: &jibyard_project::run::Event<'a>) { if let jibyard_project::run::Event::Ended { 0: f_0, 1: f_1, 2: f_2, .. } = it { let _: *const &'a jibyard_project::run::Step<'a> = &raw const *f_0; let _: *const jibyard_project::run::Ending = &raw const *f_1; let _: *const std::option::Option<jibyard_project::run::Output> = &raw const *f_2; } } };
const _: () = { fn build<'a>(f_0: &'a jibyard_project::run::Step<'a>, f_1: jibyard_project::run::Ending, f_2: std::option::Option<jibyard_project::run::Output>) -> jibyard_project::run::Event<'a> { jibyard_project::run::Event::Ended(f_0, f_1, f_2) } };
const _: () = { fn exhaust<'a>(it: jibyard_project::run::Event<'a>) { match it { jibyard_project::run::Event::Streaming { .. } => {} jibyard_project::run::Event::Ended { .. } => {} } } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_project::run::Event<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_project::run::Output as _;
const _: () = { fn read(it: &jibyard_project::run::Output) { if let jibyard_project::run::Output { stdout: f_stdout, stderr: f_stderr, .. } = it { let _: *const std::fs::File = &raw const *f_stdout; let _: *const std::fs::File = &raw const *f_stderr; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::run::Output) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_project::run::Packages as _;
const _: () = { fn call(a0: &std::path::Path) -> std::result::Result<jibyard_project::run::Packages, jibyard_project::run::RunError> { <jibyard_project::run::Packages>::of_workspace(a0) } };
const _: () = { fn call(a0: &std::path::Path, a1: &jibyard_project::kinds::Kinds) -> std::result::Result<jibyard_project::run::Packages, jibyard_project::run::RunError> { <jibyard_project::run::Packages>::find(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::run::Packages) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_project::run::Plan as _;
const _: () = { fn call<'this_type, 'this>(a0: &'this jibyard_project::run::Plan<'this_type>, a1: &jibyard_project::run::RunOptions, a2: impl std::ops::FnMut(jibyard_project::run::Event<'_>)) -> std::result::Result<(), jibyard_project::run::RunError> { <jibyard_project::run::Plan<'this_type>>::run(a0, a1, a2) } };
const _: () = { fn call<'a>(a0: &'a jibyard_project::run::Packages) -> std::result::Result<jibyard_project::run::Plan<'a>, jibyard_project::run::RunError> { <jibyard_project::run::Plan<'a>>::builds(a0) } };
const _: () = { fn call<'a>(a0: &'a jibyard_project::run::Packages, a1: &jibyard_project::kinds::Kinds, a2: &str) -> std::result::Result<jibyard_project::run::Plan<'a>, jibyard_project::run::RunError> { <jibyard_project::run::Plan<'a>>::action(a0, a1, a2) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_project::run::Plan<'a>) -> impl std::iter::Iterator<Item = &'this jibyard_project::run::Step<'a>> { <jibyard_project::run::Plan<'a>>::steps(a0) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_project::run::Plan<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe) { it } };

use jibyard_project::run::RunError as _;
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::NoPackages { 0: f_0, .. } = it { let _: *const std::path::PathBuf = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::path::PathBuf) -> jibyard_project::run::RunError { jibyard_project::run::RunError::NoPackages(f_0) } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::NoAction { action: f_action, hint: f_hint, .. } = it { let _: *const std::string::String = &raw const *f_action; let _: *const std::string::String = &raw const *f_hint; } } };
const _: () = { fn build(f_action: std::string::String, f_hint: std::string::String) -> jibyard_project::run::RunError { jibyard_project::run::RunError::NoAction { action: f_action, hint: f_hint, } } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Cycle { 0: f_0, .. } = it { let _: *const std::vec::Vec<std::string::String> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<std::string::String>) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Cycle(f_0) } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Missing { id: f_id, folder: f_folder, .. } = it { let _: *const std::string::String = &raw const *f_id; let _: *const std::path::PathBuf = &raw const *f_folder; } } };
const _: () = { fn build(f_id: std::string::String, f_folder: std::path::PathBuf) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Missing { id: f_id, folder: f_folder, } } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Kind { id: f_id, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_id; let _: *const jibyard_project::kinds::KindError = &raw const *f_cause; } } };
const _: () = { fn build(f_id: std::string::String, f_cause: jibyard_project::kinds::KindError) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Kind { id: f_id, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Tree { 0: f_0, .. } = it { let _: *const jibyard_project::tree::TreeError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_project::tree::TreeError) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Tree(f_0) } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Glue { 0: f_0, .. } = it { let _: *const jibyard_project::GlueError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_project::GlueError) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Glue(f_0) } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Package { 0: f_0, .. } = it { let _: *const jibyard_archive::PackError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_archive::PackError) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Package(f_0) } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Layout { 0: f_0, .. } = it { let _: *const jibyard_meta::MetaError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::MetaError) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Layout(f_0) } };
const _: () = { fn read(it: &jibyard_project::run::RunError) { if let jibyard_project::run::RunError::Io { 0: f_0, .. } = it { let _: *const std::io::Error = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::io::Error) -> jibyard_project::run::RunError { jibyard_project::run::RunError::Io(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::run::RunError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_project::tree::TreeError> + std::convert::From<jibyard_project::GlueError> + std::convert::From<jibyard_archive::PackError> + std::convert::From<jibyard_meta::MetaError> + std::convert::From<std::io::Error>) { it } };

use jibyard_project::run::RunOptions as _;
const _: () = { fn read(it: &jibyard_project::run::RunOptions) { if let jibyard_project::run::RunOptions { jobs: f_jobs, keep_going: f_keep_going, capture: f_capture, .. } = it { let _: *const std::option::Option<std::num::NonZeroUsize> = &raw const *f_jobs; let _: *const bool = &raw const *f_keep_going; let _: *const bool = &raw const *f_capture; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::run::RunOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_project::run::Step as _;
const _: () = { fn read<'a>(it: &jibyard_project::run::Step<'a>) { if let jibyard_project::run::Step { node: f_node, kind: f_kind, script: f_script, .. } = it { let _: *const &'a jibyard_project::tree::Node = &raw const *f_node; let _: *const std::option::Option<std::string::String> = &raw const *f_kind; let _: *const std::string::String = &raw const *f_script; } } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_project::run::Step<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_project::shell_word as _;
const _: () = { fn call(a0: &str) -> std::string::String { jibyard_project::shell_word(a0) } };

use jibyard_project::sources as _;

use jibyard_project::sources::Exact as _;
const _: () = { fn read(it: &jibyard_project::sources::Exact) { if let jibyard_project::sources::Exact { named: f_named, location: f_location, revision: f_revision, source: f_source, .. } = it { let _: *const jibyard_project::Location = &raw const *f_named; let _: *const jibyard_project::Location = &raw const *f_location; let _: *const std::option::Option<std::string::String> = &raw const *f_revision; let _: *const &'static str = &raw const *f_source; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Exact) -> bool { <jibyard_project::sources::Exact>::is_published(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Exact) -> std::option::Option<&'this str> { <jibyard_project::sources::Exact>::release(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::sources::Exact) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_project::sources::Resolved as _;
const _: () = { fn read(it: &jibyard_project::sources::Resolved) { if let jibyard_project::sources::Resolved { exact: f_exact, metadata: f_metadata, .. } = it { let _: *const jibyard_project::sources::Exact = &raw const *f_exact; let _: *const std::option::Option<jibyard_meta::Metadata> = &raw const *f_metadata; } } };
const _: () = { fn build(f_exact: jibyard_project::sources::Exact, f_metadata: std::option::Option<jibyard_meta::Metadata>) -> jibyard_project::sources::Resolved { jibyard_project::sources::Resolved { exact: f_exact, metadata: f_metadata, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::sources::Resolved) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_project::sources::SourceError as _;
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::NotFound { location: f_location, problem: f_problem, .. } = it { let _: *const std::string::String = &raw const *f_location; let _: *const std::string::String = &raw const *f_problem; } } };
const _: () = { fn build(f_location: std::string::String, f_problem: std::string::String) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::NotFound { location: f_location, problem: f_problem, } } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Unreachable { location: f_location, problem: f_problem, .. } = it { let _: *const std::string::String = &raw const *f_location; let _: *const std::string::String = &raw const *f_problem; } } };
const _: () = { fn build(f_location: std::string::String, f_problem: std::string::String) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Unreachable { location: f_location, problem: f_problem, } } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Refused { location: f_location, problem: f_problem, .. } = it { let _: *const std::string::String = &raw const *f_location; let _: *const std::string::String = &raw const *f_problem; } } };
const _: () = { fn build(f_location: std::string::String, f_problem: std::string::String) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Refused { location: f_location, problem: f_problem, } } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Several { location: f_location, found: f_found, .. } = it { let _: *const std::string::String = &raw const *f_location; let _: *const std::vec::Vec<std::string::String> = &raw const *f_found; } } };
const _: () = { fn build(f_location: std::string::String, f_found: std::vec::Vec<std::string::String>) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Several { location: f_location, found: f_found, } } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::MissingProgram { location: f_location, program: f_program, package: f_package, .. } = it { let _: *const std::string::String = &raw const *f_location; let _: *const &'static str = &raw const *f_program; let _: *const &'static str = &raw const *f_package; } } };
const _: () = { fn build(f_location: std::string::String, f_program: &'static str, f_package: &'static str) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::MissingProgram { location: f_location, program: f_program, package: f_package, } } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Offline { location: f_location, .. } = it { let _: *const std::string::String = &raw const *f_location; } } };
const _: () = { fn build(f_location: std::string::String) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Offline { location: f_location, } } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Exists { 0: f_0, .. } = it { let _: *const std::path::PathBuf = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::path::PathBuf) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Exists(f_0) } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Archive { message: f_message, is_verdict: f_is_verdict, .. } = it { let _: *const std::string::String = &raw const *f_message; let _: *const bool = &raw const *f_is_verdict; } } };
const _: () = { fn build(f_message: std::string::String, f_is_verdict: bool) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Archive { message: f_message, is_verdict: f_is_verdict, } } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Io { 0: f_0, .. } = it { let _: *const std::io::Error = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::io::Error) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Io(f_0) } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Location { 0: f_0, .. } = it { let _: *const jibyard_project::LocationError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_project::LocationError) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Location(f_0) } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Pack { 0: f_0, .. } = it { let _: *const jibyard_archive::PackError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_archive::PackError) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Pack(f_0) } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Read { 0: f_0, .. } = it { let _: *const jibyard_archive::ReadError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_archive::ReadError) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Read(f_0) } };
const _: () = { fn read(it: &jibyard_project::sources::SourceError) { if let jibyard_project::sources::SourceError::Store { 0: f_0, .. } = it { let _: *const jibyard_store::StoreError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_store::StoreError) -> jibyard_project::sources::SourceError { jibyard_project::sources::SourceError::Store(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::sources::SourceError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<std::io::Error> + std::convert::From<jibyard_project::LocationError> + std::convert::From<jibyard_archive::PackError> + std::convert::From<jibyard_archive::ReadError> + std::convert::From<jibyard_store::StoreError>) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::WorkspaceError) -> &'this (impl ?Sized + std::convert::From<jibyard_project::sources::SourceError>) { it } };

use jibyard_project::sources::SourceOptions as _;
const _: () = { fn read(it: &jibyard_project::sources::SourceOptions) { if let jibyard_project::sources::SourceOptions { cache: f_cache, refresh: f_refresh, offline: f_offline, read: f_read, network: f_network, trust: f_trust, .. } = it { let _: *const std::path::PathBuf = &raw const *f_cache; let _: *const bool = &raw const *f_refresh; let _: *const bool = &raw const *f_offline; let _: *const jibyard_meta::ReadOptions = &raw const *f_read; let _: *const jibyard_store::Options = &raw const *f_network; let _: *const std::option::Option<std::sync::Arc<dyn jibyard_project::sources::Trust>> = &raw const *f_trust; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::sources::SourceOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_project::sources::Sources as _;
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::Location, a2: &std::path::Path) -> std::result::Result<std::option::Option<(std::path::PathBuf, jibyard_project::Location,)>, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::file(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &[jibyard_project::sources::Exact], a2: &std::path::Path) -> std::result::Result<std::vec::Vec<(std::path::PathBuf, jibyard_meta::Record,)>, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::published_files(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::sources::Resolved, a2: &jibyard_project::Location) -> std::result::Result<jibyard_project::Location, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::relative(a0, a1, a2) } };
const _: () = { fn call(a0: jibyard_project::sources::SourceOptions) -> jibyard_project::sources::Sources { <jibyard_project::sources::Sources>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::Location) -> std::result::Result<std::vec::Vec<jibyard_project::sources::Exact>, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::query(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::Location) -> std::result::Result<std::vec::Vec<jibyard_project::sources::Exact>, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::releases(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources) -> std::vec::Vec<std::string::String> { <jibyard_project::sources::Sources>::take_left_out(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::Location) -> std::result::Result<jibyard_project::sources::Resolved, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::resolve(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::sources::Resolved) -> std::result::Result<std::path::PathBuf, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::content(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::sources::Resolved) -> std::result::Result<std::path::PathBuf, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::folder(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &jibyard_project::sources::Resolved, a2: &std::path::Path) -> std::result::Result<(), jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::pull(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::sources::Sources, a1: &std::path::Path, a2: &jibyard_project::Location) -> std::result::Result<jibyard_project::sources::Exact, jibyard_project::sources::SourceError> { <jibyard_project::sources::Sources>::push(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::sources::Sources) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_project::sources::Trust as _;
impl jibyard_project::sources::Trust for Least {
    fn open(self: &Self, _: std::option::Option<&str>, _: std::option::Option<&str>) -> std::result::Result<std::vec::Vec<jibyard_catalog::Catalog>, jibyard_project::sources::SourceError> { loop {} }
}
impl jibyard_project::sources::Trust for Most {
    fn open(self: &Self, _: std::option::Option<&str>, _: std::option::Option<&str>) -> std::result::Result<std::vec::Vec<jibyard_catalog::Catalog>, jibyard_project::sources::SourceError> { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_project::sources::Trust>) -> Box<impl ?Sized + jibyard_project::sources::Trust + std::fmt::Debug + std::marker::Send + std::marker::Sync> { it } };

use jibyard_project::sources::archive_address as _;
const _: () = { fn call(a0: &str) -> std::string::String { jibyard_project::sources::archive_address(a0) } };

use jibyard_project::sources::has_archive_name as _;
const _: () = { fn call(a0: &str) -> bool { jibyard_project::sources::has_archive_name(a0) } };

use jibyard_project::sources::is_published_archive as _;
const _: () = { fn call(a0: &std::path::Path) -> bool { jibyard_project::sources::is_published_archive(a0) } };

use jibyard_project::sources::is_repository as _;
const _: () = { fn call(a0: &std::path::Path) -> bool { jibyard_project::sources::is_repository(a0) } };

use jibyard_project::tree as _;

use jibyard_project::tree::Node as _;
const _: () = { fn read(it: &jibyard_project::tree::Node) { if let jibyard_project::tree::Node { id: f_id, name: f_name, version: f_version, folder: f_folder, build: f_build, .. } = it { let _: *const std::string::String = &raw const *f_id; let _: *const std::string::String = &raw const *f_name; let _: *const std::string::String = &raw const *f_version; let _: *const std::path::PathBuf = &raw const *f_folder; let _: *const std::option::Option<std::string::String> = &raw const *f_build; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::tree::Node) -> std::path::PathBuf { <jibyard_project::tree::Node>::result_folder(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::tree::Node) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_project::tree::Node) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) where jibyard_project::tree::Node: std::default::Default { it } };

use jibyard_project::tree::Tree as _;
const _: () = { fn call<'this>(a0: &'this jibyard_project::tree::Tree) -> &'this [jibyard_project::tree::Node] { <jibyard_project::tree::Tree>::nodes(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::tree::Tree) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_project::tree::Tree) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_project::tree::TreeError as _;
const _: () = { fn read(it: &jibyard_project::tree::TreeError) { if let jibyard_project::tree::TreeError::Io { 0: f_0, .. } = it { let _: *const std::io::Error = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::io::Error) -> jibyard_project::tree::TreeError { jibyard_project::tree::TreeError::Io(f_0) } };
const _: () = { fn read(it: &jibyard_project::tree::TreeError) { if let jibyard_project::tree::TreeError::Damaged { path: f_path, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_cause: std::string::String) -> jibyard_project::tree::TreeError { jibyard_project::tree::TreeError::Damaged { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::tree::TreeError) { if let jibyard_project::tree::TreeError::Newer { path: f_path, found: f_found, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const u64 = &raw const *f_found; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_found: u64) -> jibyard_project::tree::TreeError { jibyard_project::tree::TreeError::Newer { path: f_path, found: f_found, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::tree::TreeError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<std::io::Error>) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::run::RunError) -> &'this (impl ?Sized + std::convert::From<jibyard_project::tree::TreeError>) { it } };

use jibyard_project::withhold_settings as _;
const _: () = { fn call(a0: &mut std::process::Command) { jibyard_project::withhold_settings(a0) } };

use jibyard_project::workspace as _;

use jibyard_project::workspace::Context as _;
const _: () = { fn read<'a>(it: &jibyard_project::workspace::Context<'a>) { if let jibyard_project::workspace::Context { request: f_request, archives: f_archives, swaps: f_swaps, refresh: f_refresh, .. } = it { let _: *const jibyard_resolver::Request<'a> = &raw const *f_request; let _: *const std::vec::Vec<&'a jibyard_catalog::Generation> = &raw const *f_archives; let _: *const &'a [(std::string::String, jibyard_project::Location,)] = &raw const *f_swaps; let _: *const bool = &raw const *f_refresh; } } };
const _: () = { fn call<'a>(a0: &'a jibyard_project::sources::Sources, a1: &'a (dyn jibyard_resolver::Host), a2: &'a jibyard_project::kinds::Kinds, a3: std::path::PathBuf) -> jibyard_project::workspace::Context<'a> { <jibyard_project::workspace::Context<'a>>::new(a0, a1, a2, a3) } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_project::workspace::Context<'a>) -> &'this (impl ?Sized + std::marker::Unpin) { it } };

use jibyard_project::workspace::Described as _;
const _: () = { fn read(it: &jibyard_project::workspace::Described) { if let jibyard_project::workspace::Described { name: f_name, version: f_version, parameters: f_parameters, source: f_source, from: f_from, revision: f_revision, build: f_build, swap: f_swap, needs: f_needs, .. } = it { let _: *const std::string::String = &raw const *f_name; let _: *const std::option::Option<std::string::String> = &raw const *f_version; let _: *const std::collections::BTreeMap<std::string::String, std::string::String> = &raw const *f_parameters; let _: *const &'static str = &raw const *f_source; let _: *const std::string::String = &raw const *f_from; let _: *const std::option::Option<std::string::String> = &raw const *f_revision; let _: *const bool = &raw const *f_build; let _: *const bool = &raw const *f_swap; let _: *const std::collections::BTreeMap<std::string::String, usize> = &raw const *f_needs; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::Described) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + serde::ser::Serialize) { it } };

use jibyard_project::workspace::GetOptions as _;
const _: () = { fn read(it: &jibyard_project::workspace::GetOptions) { if let jibyard_project::workspace::GetOptions { into: f_into, reference: f_reference, locked: f_locked, no_scripts: f_no_scripts, .. } = it { let _: *const std::option::Option<std::path::PathBuf> = &raw const *f_into; let _: *const bool = &raw const *f_reference; let _: *const bool = &raw const *f_locked; let _: *const bool = &raw const *f_no_scripts; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::GetOptions) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_project::workspace::Gotten as _;
const _: () = { fn read(it: &jibyard_project::workspace::Gotten) { if let jibyard_project::workspace::Gotten { workspace: f_workspace, tree: f_tree, fetched: f_fetched, removed: f_removed, warnings: f_warnings, messages: f_messages, .. } = it { let _: *const std::path::PathBuf = &raw const *f_workspace; let _: *const jibyard_project::tree::Tree = &raw const *f_tree; let _: *const std::vec::Vec<(std::string::String, std::path::PathBuf,)> = &raw const *f_fetched; let _: *const std::vec::Vec<std::path::PathBuf> = &raw const *f_removed; let _: *const std::vec::Vec<std::string::String> = &raw const *f_warnings; let _: *const std::vec::Vec<std::string::String> = &raw const *f_messages; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::Gotten) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_project::workspace::WorkspaceError as _;
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Invalid { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Invalid(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Conflict { name: f_name, wants: f_wants, .. } = it { let _: *const std::string::String = &raw const *f_name; let _: *const std::vec::Vec<std::string::String> = &raw const *f_wants; } } };
const _: () = { fn build(f_name: std::string::String, f_wants: std::vec::Vec<std::string::String>) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Conflict { name: f_name, wants: f_wants, } } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Cycle { 0: f_0, .. } = it { let _: *const std::vec::Vec<std::string::String> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<std::string::String>) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Cycle(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::InTheWay { 0: f_0, .. } = it { let _: *const std::vec::Vec<std::string::String> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<std::string::String>) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::InTheWay(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Unlocked { 0: f_0, .. } = it { let _: *const std::vec::Vec<std::string::String> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::vec::Vec<std::string::String>) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Unlocked(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Hook { package: f_package, hook: f_hook, status: f_status, .. } = it { let _: *const std::string::String = &raw const *f_package; let _: *const &'static str = &raw const *f_hook; let _: *const std::process::ExitStatus = &raw const *f_status; } } };
const _: () = { fn build(f_package: std::string::String, f_hook: &'static str, f_status: std::process::ExitStatus) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Hook { package: f_package, hook: f_hook, status: f_status, } } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Unreadable { path: f_path, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_cause: std::string::String) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Unreadable { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Within { context: f_context, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_context; let _: *const std::boxed::Box<jibyard_project::workspace::WorkspaceError> = &raw const *f_cause; } } };
const _: () = { fn build(f_context: std::string::String, f_cause: std::boxed::Box<jibyard_project::workspace::WorkspaceError>) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Within { context: f_context, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Resolve { 0: f_0, .. } = it { let _: *const jibyard_resolver::ResolveError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_resolver::ResolveError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Resolve(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Source { 0: f_0, .. } = it { let _: *const jibyard_project::sources::SourceError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_project::sources::SourceError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Source(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Fetch { 0: f_0, .. } = it { let _: *const jibyard_catalog::FetchError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_catalog::FetchError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Fetch(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Lock { 0: f_0, .. } = it { let _: *const jibyard_project::LockError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_project::LockError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Lock(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Meta { 0: f_0, .. } = it { let _: *const jibyard_meta::MetaError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_meta::MetaError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Meta(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Pack { 0: f_0, .. } = it { let _: *const jibyard_archive::PackError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_archive::PackError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Pack(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Read { 0: f_0, .. } = it { let _: *const jibyard_archive::ReadError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_archive::ReadError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Read(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Kind { 0: f_0, .. } = it { let _: *const jibyard_project::kinds::KindError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_project::kinds::KindError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Kind(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Glue { 0: f_0, .. } = it { let _: *const jibyard_project::GlueError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_project::GlueError) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Glue(f_0) } };
const _: () = { fn read(it: &jibyard_project::workspace::WorkspaceError) { if let jibyard_project::workspace::WorkspaceError::Io { 0: f_0, .. } = it { let _: *const std::io::Error = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::io::Error) -> jibyard_project::workspace::WorkspaceError { jibyard_project::workspace::WorkspaceError::Io(f_0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::workspace::WorkspaceError) -> bool { <jibyard_project::workspace::WorkspaceError>::is_verdict(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_project::workspace::WorkspaceError) -> std::option::Option<&'this (dyn std::error::Error + 'static)> { <jibyard_project::workspace::WorkspaceError>::cause(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_project::workspace::WorkspaceError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_resolver::ResolveError> + std::convert::From<jibyard_project::sources::SourceError> + std::convert::From<jibyard_catalog::FetchError> + std::convert::From<jibyard_project::LockError> + std::convert::From<jibyard_meta::MetaError> + std::convert::From<jibyard_archive::PackError> + std::convert::From<jibyard_archive::ReadError> + std::convert::From<jibyard_project::kinds::KindError> + std::convert::From<jibyard_project::GlueError> + std::convert::From<std::io::Error>) { it } };

use jibyard_project::workspace::check as _;
const _: () = { fn call(a0: &jibyard_meta::Metadata) -> std::result::Result<(), jibyard_project::workspace::WorkspaceError> { jibyard_project::workspace::check(a0) } };

use jibyard_project::workspace::describe as _;
const _: () = { fn call(a0: &jibyard_project::workspace::Context<'_>, a1: &jibyard_project::Location) -> std::result::Result<std::vec::Vec<jibyard_project::workspace::Described>, jibyard_project::workspace::WorkspaceError> { jibyard_project::workspace::describe(a0, a1) } };

use jibyard_project::workspace::get as _;
const _: () = { fn call(a0: &jibyard_project::workspace::Context<'_>, a1: &jibyard_project::Location, a2: &jibyard_project::workspace::GetOptions) -> std::result::Result<jibyard_project::workspace::Gotten, jibyard_project::workspace::WorkspaceError> { jibyard_project::workspace::get(a0, a1, a2) } };

use jibyard_resolver::AnyHost as _;
const _: () = { fn build() -> jibyard_resolver::AnyHost { jibyard_resolver::AnyHost } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::AnyHost) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + jibyard_resolver::Host) { it } };

use jibyard_resolver::Archive as _;
impl jibyard_resolver::Archive for Least {
    fn records(self: &Self, _: &[jibyard_meta::PackageName]) -> std::result::Result<std::vec::Vec<std::vec::Vec<jibyard_meta::Record>>, jibyard_resolver::LookupError> { loop {} }
    fn providers(self: &Self, _: &[jibyard_meta::PackageName]) -> std::result::Result<std::vec::Vec<std::vec::Vec<jibyard_meta::PackageName>>, jibyard_resolver::LookupError> { loop {} }
    fn similar(self: &Self, _: &jibyard_meta::PackageName) -> std::vec::Vec<jibyard_meta::PackageName> { loop {} }
}
impl jibyard_resolver::Archive for Most {
    fn records(self: &Self, _: &[jibyard_meta::PackageName]) -> std::result::Result<std::vec::Vec<std::vec::Vec<jibyard_meta::Record>>, jibyard_resolver::LookupError> { loop {} }
    fn providers(self: &Self, _: &[jibyard_meta::PackageName]) -> std::result::Result<std::vec::Vec<std::vec::Vec<jibyard_meta::PackageName>>, jibyard_resolver::LookupError> { loop {} }
    fn similar(self: &Self, _: &jibyard_meta::PackageName) -> std::vec::Vec<jibyard_meta::PackageName> { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_resolver::Archive>) -> Box<impl ?Sized + jibyard_resolver::Archive> { it } };

use jibyard_resolver::Broken as _;
const _: () = { fn read(it: &jibyard_resolver::Broken) { if let jibyard_resolver::Broken { record: f_record, why: f_why, .. } = it { let _: *const std::sync::Arc<jibyard_meta::Record> = &raw const *f_record; let _: *const jibyard_resolver::Explanation = &raw const *f_why; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Broken) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_resolver::Configuration as _;
const _: () = { fn read(it: &jibyard_resolver::Configuration) { if let jibyard_resolver::Configuration { values: f_values, chosen: f_chosen, settings: f_settings, .. } = it { let _: *const std::collections::BTreeMap<std::string::String, std::string::String> = &raw const *f_values; let _: *const std::vec::Vec<std::option::Option<usize>> = &raw const *f_chosen; let _: *const jibyard_resolver::Settings = &raw const *f_settings; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_resolver::Configuration) -> bool { <jibyard_resolver::Configuration>::is_empty(a0) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_resolver::Configuration, a1: &'a jibyard_meta::Metadata, a2: jibyard_meta::RelationKind) -> std::borrow::Cow<'a, [jibyard_meta::Relation]> { <jibyard_resolver::Configuration>::relations(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Configuration) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_resolver::Configuration) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) where jibyard_resolver::Configuration: std::default::Default { it } };

use jibyard_resolver::Explanation as _;
const _: () = { fn call<'this>(a0: &'this jibyard_resolver::Explanation) -> impl std::iter::Iterator<Item = &'this str> { <jibyard_resolver::Explanation>::reasons(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Explanation) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display) { it } };

use jibyard_resolver::Follow as _;
const _: () = { fn read(it: &jibyard_resolver::Follow) { if let jibyard_resolver::Follow::None { .. } = it { } } };
const _: () = { fn build() -> jibyard_resolver::Follow { jibyard_resolver::Follow::None } };
const _: () = { fn read(it: &jibyard_resolver::Follow) { if let jibyard_resolver::Follow::Depends { .. } = it { } } };
const _: () = { fn build() -> jibyard_resolver::Follow { jibyard_resolver::Follow::Depends } };
const _: () = { fn read(it: &jibyard_resolver::Follow) { if let jibyard_resolver::Follow::Recommends { .. } = it { } } };
const _: () = { fn build() -> jibyard_resolver::Follow { jibyard_resolver::Follow::Recommends } };
const _: () = { fn read(it: &jibyard_resolver::Follow) { if let jibyard_resolver::Follow::Suggests { .. } = it { } } };
const _: () = { fn build() -> jibyard_resolver::Follow { jibyard_resolver::Follow::Suggests } };
const _: () = { fn exhaust(it: jibyard_resolver::Follow) { match it { jibyard_resolver::Follow::None { .. } => {} jibyard_resolver::Follow::Depends { .. } => {} jibyard_resolver::Follow::Recommends { .. } => {} jibyard_resolver::Follow::Suggests { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Follow) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord) { it } };

use jibyard_resolver::Host as _;
impl jibyard_resolver::Host for Least {
    fn judge(self: &Self, _: &jibyard_meta::Record) -> std::result::Result<jibyard_resolver::Standing, jibyard_resolver::LookupError> { loop {} }
    fn has_preferences(self: &Self) -> bool { loop {} }
    fn probe(self: &Self, _: &jibyard_meta::Dependency) -> std::result::Result<std::option::Option<std::string::String>, jibyard_resolver::LookupError> { loop {} }
}
impl jibyard_resolver::Host for Most {
    fn judge(self: &Self, _: &jibyard_meta::Record) -> std::result::Result<jibyard_resolver::Standing, jibyard_resolver::LookupError> { loop {} }
    fn has_preferences(self: &Self) -> bool { loop {} }
    fn probe(self: &Self, _: &jibyard_meta::Dependency) -> std::result::Result<std::option::Option<std::string::String>, jibyard_resolver::LookupError> { loop {} }
    fn tool(self: &Self, _: &jibyard_meta::Dependency) -> std::result::Result<std::option::Option<std::string::String>, jibyard_resolver::LookupError> { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_resolver::Host>) -> Box<impl ?Sized + jibyard_resolver::Host> { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::AnyHost) -> &'this (impl ?Sized + jibyard_resolver::Host) { it } };

use jibyard_resolver::Link as _;
const _: () = { fn read(it: &jibyard_resolver::Link) { if let jibyard_resolver::Link { kind: f_kind, relation: f_relation, suppliers: f_suppliers, conditional: f_conditional, .. } = it { let _: *const jibyard_meta::RelationKind = &raw const *f_kind; let _: *const jibyard_meta::Relation = &raw const *f_relation; let _: *const std::vec::Vec<jibyard_resolver::Supplier> = &raw const *f_suppliers; let _: *const std::option::Option<usize> = &raw const *f_conditional; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Link) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_resolver::LookupError as _;
const _: () = { fn alias(it: jibyard_resolver::LookupError) -> std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync> { it } };

use jibyard_resolver::Origin as _;
const _: () = { fn read(it: &jibyard_resolver::Origin) { if let jibyard_resolver::Origin::Installed { 0: f_0, .. } = it { let _: *const usize = &raw const *f_0; } } };
const _: () = { fn build(f_0: usize) -> jibyard_resolver::Origin { jibyard_resolver::Origin::Installed(f_0) } };
const _: () = { fn read(it: &jibyard_resolver::Origin) { if let jibyard_resolver::Origin::File { 0: f_0, .. } = it { let _: *const usize = &raw const *f_0; } } };
const _: () = { fn build(f_0: usize) -> jibyard_resolver::Origin { jibyard_resolver::Origin::File(f_0) } };
const _: () = { fn read(it: &jibyard_resolver::Origin) { if let jibyard_resolver::Origin::Archive { 0: f_0, .. } = it { let _: *const usize = &raw const *f_0; } } };
const _: () = { fn build(f_0: usize) -> jibyard_resolver::Origin { jibyard_resolver::Origin::Archive(f_0) } };
const _: () = { fn exhaust(it: jibyard_resolver::Origin) { match it { jibyard_resolver::Origin::Installed { .. } => {} jibyard_resolver::Origin::File { .. } => {} jibyard_resolver::Origin::Archive { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Origin) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_resolver::Plan as _;
const _: () = { fn read(it: &jibyard_resolver::Plan) { if let jibyard_resolver::Plan { steps: f_steps, requested: f_requested, .. } = it { let _: *const std::vec::Vec<jibyard_resolver::Step> = &raw const *f_steps; let _: *const std::vec::Vec<std::vec::Vec<jibyard_resolver::Supplier>> = &raw const *f_requested; } } };
const _: () = { fn call<'this>(a0: &'this jibyard_resolver::Plan) -> impl std::iter::Iterator<Item = (&'this jibyard_resolver::Step, &'this jibyard_meta::Relation,)> { <jibyard_resolver::Plan>::missing_tools(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Plan) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_resolver::Request as _;
const _: () = { fn read<'a>(it: &jibyard_resolver::Request<'a>) { if let jibyard_resolver::Request { wanted: f_wanted, files: f_files, installed: f_installed, outgoing: f_outgoing, archives: f_archives, prerequisites: f_prerequisites, follow: f_follow, settings: f_settings, picked: f_picked, built: f_built, .. } = it { let _: *const std::vec::Vec<jibyard_meta::Relation> = &raw const *f_wanted; let _: *const std::vec::Vec<jibyard_meta::Record> = &raw const *f_files; let _: *const std::vec::Vec<jibyard_meta::Record> = &raw const *f_installed; let _: *const std::vec::Vec<jibyard_meta::PackageName> = &raw const *f_outgoing; let _: *const std::vec::Vec<&'a (dyn jibyard_resolver::Archive)> = &raw const *f_archives; let _: *const std::vec::Vec<&'a (dyn jibyard_resolver::Archive)> = &raw const *f_prerequisites; let _: *const jibyard_resolver::Follow = &raw const *f_follow; let _: *const jibyard_resolver::Settings = &raw const *f_settings; let _: *const std::vec::Vec<jibyard_meta::Dependency> = &raw const *f_picked; let _: *const std::collections::HashMap<std::string::String, jibyard_resolver::Configuration> = &raw const *f_built; } } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_resolver::Request<'a>) -> &'this (impl ?Sized + std::marker::Unpin + std::clone::Clone + std::default::Default) { it } };

use jibyard_resolver::ResolveError as _;
const _: () = { fn read(it: &jibyard_resolver::ResolveError) { if let jibyard_resolver::ResolveError::NoPlan { request: f_request, why: f_why, .. } = it { let _: *const std::string::String = &raw const *f_request; let _: *const jibyard_resolver::Explanation = &raw const *f_why; } } };
const _: () = { fn build(f_request: std::string::String, f_why: jibyard_resolver::Explanation) -> jibyard_resolver::ResolveError { jibyard_resolver::ResolveError::NoPlan { request: f_request, why: f_why, } } };
const _: () = { fn read(it: &jibyard_resolver::ResolveError) { if let jibyard_resolver::ResolveError::Configuration { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_resolver::ResolveError { jibyard_resolver::ResolveError::Configuration(f_0) } };
const _: () = { fn read(it: &jibyard_resolver::ResolveError) { if let jibyard_resolver::ResolveError::Condition { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_resolver::ResolveError { jibyard_resolver::ResolveError::Condition(f_0) } };
const _: () = { fn read(it: &jibyard_resolver::ResolveError) { if let jibyard_resolver::ResolveError::Lookup { 0: f_0, .. } = it { let _: *const jibyard_resolver::LookupError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_resolver::LookupError) -> jibyard_resolver::ResolveError { jibyard_resolver::ResolveError::Lookup(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::ResolveError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<std::boxed::Box<dyn std::error::Error + std::marker::Sync + std::marker::Send>>) { it } };

use jibyard_resolver::Settings as _;
const _: () = { fn read(it: &jibyard_resolver::Settings) { if let jibyard_resolver::Settings { target: f_target, set: f_set, .. } = it { let _: *const std::option::Option<std::string::String> = &raw const *f_target; let _: *const std::collections::BTreeMap<std::string::String, std::string::String> = &raw const *f_set; } } };
const _: () = { fn call<'this>(a0: &'this mut jibyard_resolver::Settings, a1: &jibyard_resolver::Settings) { <jibyard_resolver::Settings>::fill_from(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Settings) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_resolver::Settings) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) where jibyard_resolver::Settings: std::default::Default { it } };

use jibyard_resolver::Standing as _;
const _: () = { fn read(it: &jibyard_resolver::Standing) { if let jibyard_resolver::Standing { preference: f_preference, veto: f_veto, pinned: f_pinned, .. } = it { let _: *const i64 = &raw const *f_preference; let _: *const std::option::Option<std::string::String> = &raw const *f_veto; let _: *const bool = &raw const *f_pinned; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Standing) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_resolver::Step as _;
const _: () = { fn read(it: &jibyard_resolver::Step) { if let jibyard_resolver::Step { record: f_record, origin: f_origin, links: f_links, configuration: f_configuration, .. } = it { let _: *const std::sync::Arc<jibyard_meta::Record> = &raw const *f_record; let _: *const jibyard_resolver::Origin = &raw const *f_origin; let _: *const std::vec::Vec<jibyard_resolver::Link> = &raw const *f_links; let _: *const jibyard_resolver::Configuration = &raw const *f_configuration; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Step) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_resolver::Supplier as _;
const _: () = { fn read(it: &jibyard_resolver::Supplier) { if let jibyard_resolver::Supplier::Step { 0: f_0, .. } = it { let _: *const usize = &raw const *f_0; } } };
const _: () = { fn build(f_0: usize) -> jibyard_resolver::Supplier { jibyard_resolver::Supplier::Step(f_0) } };
const _: () = { fn read(it: &jibyard_resolver::Supplier) { if let jibyard_resolver::Supplier::System { 0: f_0, 1: f_1, .. } = it { let _: *const jibyard_meta::Dependency = &raw const *f_0; let _: *const std::string::String = &raw const *f_1; } } };
const _: () = { fn build(f_0: jibyard_meta::Dependency, f_1: std::string::String) -> jibyard_resolver::Supplier { jibyard_resolver::Supplier::System(f_0, f_1) } };
const _: () = { fn exhaust(it: jibyard_resolver::Supplier) { match it { jibyard_resolver::Supplier::Step { .. } => {} jibyard_resolver::Supplier::System { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_resolver::Supplier) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_resolver::check as _;
const _: () = { fn call(a0: std::vec::Vec<jibyard_meta::Record>, a1: &[&(dyn jibyard_resolver::Archive)], a2: &jibyard_resolver::Settings) -> std::result::Result<std::vec::Vec<jibyard_resolver::Broken>, jibyard_resolver::LookupError> { jibyard_resolver::check(a0, a1, a2) } };

use jibyard_resolver::conflict as _;
const _: () = { fn call<'a>(a0: &'a jibyard_meta::Metadata, a1: &jibyard_meta::Metadata) -> std::option::Option<&'a jibyard_meta::Dependency> { jibyard_resolver::conflict(a0, a1) } };

use jibyard_resolver::is_system_name as _;
const _: () = { fn call(a0: &jibyard_meta::PackageName) -> bool { jibyard_resolver::is_system_name(a0) } };

use jibyard_resolver::meets as _;
const _: () = { fn call(a0: &jibyard_meta::Metadata, a1: &jibyard_meta::Dependency) -> bool { jibyard_resolver::meets(a0, a1) } };

use jibyard_resolver::replaces as _;
const _: () = { fn call(a0: &jibyard_meta::Metadata, a1: &jibyard_meta::Metadata) -> bool { jibyard_resolver::replaces(a0, a1) } };

use jibyard_resolver::resolve as _;
const _: () = { fn call(a0: &jibyard_resolver::Request<'_>, a1: &(dyn jibyard_resolver::Host)) -> std::result::Result<jibyard_resolver::Plan, jibyard_resolver::ResolveError> { jibyard_resolver::resolve(a0, a1) } };

use jibyard_resolver::with_dependencies as _;
const _: () = { fn call(a0: std::vec::Vec<jibyard_meta::Record>, a1: &(dyn jibyard_resolver::Archive)) -> std::result::Result<std::vec::Vec<std::sync::Arc<jibyard_meta::Record>>, jibyard_resolver::LookupError> { jibyard_resolver::with_dependencies(a0, a1) } };

use jibyard_signer::Fingerprint as _;
const _: () = { fn call(a0: jibyard_meta::Digest) -> jibyard_signer::Fingerprint { <jibyard_signer::Fingerprint>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Fingerprint, a1: u64) -> jibyard_signer::Fingerprint { <jibyard_signer::Fingerprint>::at(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Fingerprint) -> jibyard_meta::Digest { <jibyard_signer::Fingerprint>::digest(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Fingerprint) -> u64 { <jibyard_signer::Fingerprint>::min_root_version(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::Fingerprint) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::fmt::Display + std::str::FromStr<Err = jibyard_signer::FingerprintError> + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_signer::Fingerprint) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_signer::FingerprintError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_signer::FingerprintError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_signer::KeyError as _;
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::NotFound { path: f_path, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; } } };
const _: () = { fn build(f_path: std::path::PathBuf) -> jibyard_signer::KeyError { jibyard_signer::KeyError::NotFound { path: f_path, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::Read { path: f_path, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_source: std::io::Error) -> jibyard_signer::KeyError { jibyard_signer::KeyError::Read { path: f_path, source: f_source, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::Write { path: f_path, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_source: std::io::Error) -> jibyard_signer::KeyError { jibyard_signer::KeyError::Write { path: f_path, source: f_source, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::Exists { path: f_path, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; } } };
const _: () = { fn build(f_path: std::path::PathBuf) -> jibyard_signer::KeyError { jibyard_signer::KeyError::Exists { path: f_path, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::Unsupported { path: f_path, found: f_found, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::string::String = &raw const *f_found; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_found: std::string::String) -> jibyard_signer::KeyError { jibyard_signer::KeyError::Unsupported { path: f_path, found: f_found, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::PublicOnly { path: f_path, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; } } };
const _: () = { fn build(f_path: std::path::PathBuf) -> jibyard_signer::KeyError { jibyard_signer::KeyError::PublicOnly { path: f_path, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::Damaged { path: f_path, cause: f_cause, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_cause: std::string::String) -> jibyard_signer::KeyError { jibyard_signer::KeyError::Damaged { path: f_path, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::NoPassphrase { path: f_path, source: f_source, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; let _: *const std::io::Error = &raw const *f_source; } } };
const _: () = { fn build(f_path: std::path::PathBuf, f_source: std::io::Error) -> jibyard_signer::KeyError { jibyard_signer::KeyError::NoPassphrase { path: f_path, source: f_source, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::WrongPassphrase { path: f_path, .. } = it { let _: *const std::path::PathBuf = &raw const *f_path; } } };
const _: () = { fn build(f_path: std::path::PathBuf) -> jibyard_signer::KeyError { jibyard_signer::KeyError::WrongPassphrase { path: f_path, } } };
const _: () = { fn read(it: &jibyard_signer::KeyError) { if let jibyard_signer::KeyError::Failed { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_signer::KeyError { jibyard_signer::KeyError::Failed(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::KeyError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_signer::Keyring as _;
const _: &str = <jibyard_signer::Keyring>::PUBLISH;
const _: &str = <jibyard_signer::Keyring>::ROOT;
const _: () = { fn call(a0: impl std::convert::Into<std::path::PathBuf>) -> jibyard_signer::Keyring { <jibyard_signer::Keyring>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring) -> &'this std::path::Path { <jibyard_signer::Keyring>::folder(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring, a1: &str) -> std::path::PathBuf { <jibyard_signer::Keyring>::path(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring, a1: &str) -> std::path::PathBuf { <jibyard_signer::Keyring>::usable_path(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring, a1: &str) -> std::path::PathBuf { <jibyard_signer::Keyring>::free_path(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring, a1: &[jibyard_signer::PublicKey]) -> std::result::Result<std::vec::Vec<std::path::PathBuf>, jibyard_signer::KeyError> { <jibyard_signer::Keyring>::retire(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring, a1: &std::path::Path, a2: &str) -> std::result::Result<std::path::PathBuf, jibyard_signer::KeyError> { <jibyard_signer::Keyring>::promote(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring) -> std::vec::Vec<(jibyard_signer::PublicKey, std::path::PathBuf,)> { <jibyard_signer::Keyring>::list(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::Keyring, a1: &[jibyard_signer::PublicKey]) -> std::vec::Vec<(jibyard_signer::PublicKey, std::path::PathBuf,)> { <jibyard_signer::Keyring>::find(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::Keyring) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_signer::PublicKey as _;
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<jibyard_signer::PublicKey, jibyard_signer::KeyError> { <jibyard_signer::PublicKey>::load(a0) } };
const _: () = { fn call(a0: &[u8]) -> std::option::Option<jibyard_signer::PublicKey> { <jibyard_signer::PublicKey>::of_private_file(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::PublicKey) -> std::string::String { <jibyard_signer::PublicKey>::fingerprint(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::PublicKey) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::cmp::PartialOrd + std::cmp::Ord + std::hash::Hash + std::fmt::Display + std::fmt::Debug + std::str::FromStr<Err = jibyard_signer::PublicKeyError> + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_signer::PublicKey) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_signer::PublicKeyError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_signer::PublicKeyError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_signer::SignatureError as _;
const _: () = { fn read(it: &jibyard_signer::SignatureError) { if let jibyard_signer::SignatureError::Malformed { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_signer::SignatureError { jibyard_signer::SignatureError::Malformed(f_0) } };
const _: () = { fn read(it: &jibyard_signer::SignatureError) { if let jibyard_signer::SignatureError::Unsupported { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_signer::SignatureError { jibyard_signer::SignatureError::Unsupported(f_0) } };
const _: () = { fn read(it: &jibyard_signer::SignatureError) { if let jibyard_signer::SignatureError::Namespace { expected: f_expected, found: f_found, .. } = it { let _: *const std::string::String = &raw const *f_expected; let _: *const std::string::String = &raw const *f_found; } } };
const _: () = { fn build(f_expected: std::string::String, f_found: std::string::String) -> jibyard_signer::SignatureError { jibyard_signer::SignatureError::Namespace { expected: f_expected, found: f_found, } } };
const _: () = { fn read(it: &jibyard_signer::SignatureError) { if let jibyard_signer::SignatureError::Bad { 0: f_0, .. } = it { let _: *const jibyard_signer::PublicKey = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_signer::PublicKey) -> jibyard_signer::SignatureError { jibyard_signer::SignatureError::Bad(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::SignatureError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_signer::SigningKey as _;
const _: () = { fn call(a0: &str) -> std::result::Result<jibyard_signer::SigningKey, jibyard_signer::KeyError> { <jibyard_signer::SigningKey>::generate(a0) } };
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>, a1: &(dyn std::ops::Fn() -> std::io::Result<std::string::String>)) -> std::result::Result<jibyard_signer::SigningKey, jibyard_signer::KeyError> { <jibyard_signer::SigningKey>::load(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::SigningKey, a1: impl std::convert::AsRef<std::path::Path>, a2: std::option::Option<&str>) -> std::result::Result<(), jibyard_signer::KeyError> { <jibyard_signer::SigningKey>::save(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::SigningKey) -> &'this jibyard_signer::PublicKey { <jibyard_signer::SigningKey>::public(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::SigningKey, a1: &str, a2: &[u8]) -> std::result::Result<std::string::String, jibyard_signer::KeyError> { <jibyard_signer::SigningKey>::sign(a0, a1, a2) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::SigningKey) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_signer::tuf as _;

use jibyard_signer::tuf::Expiry as _;
const _: () = { fn read(it: &jibyard_signer::tuf::Expiry) { if let jibyard_signer::tuf::Expiry::Enforce { grace: f_grace, .. } = it { let _: *const std::time::Duration = &raw const *f_grace; } } };
const _: () = { fn build(f_grace: std::time::Duration) -> jibyard_signer::tuf::Expiry { jibyard_signer::tuf::Expiry::Enforce { grace: f_grace, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::Expiry) { if let jibyard_signer::tuf::Expiry::Ignore { .. } = it { } } };
const _: () = { fn build() -> jibyard_signer::tuf::Expiry { jibyard_signer::tuf::Expiry::Ignore } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::Expiry) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_signer::tuf::Fetch as _;
impl jibyard_signer::tuf::Fetch for Least {
    fn fetch(self: &Self, _: &str, _: u64) -> std::result::Result<std::option::Option<std::vec::Vec<u8>>, std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync>> { loop {} }
}
impl jibyard_signer::tuf::Fetch for Most {
    fn fetch(self: &Self, _: &str, _: u64) -> std::result::Result<std::option::Option<std::vec::Vec<u8>>, std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync>> { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_signer::tuf::Fetch>) -> Box<impl ?Sized + jibyard_signer::tuf::Fetch> { it } };
const _: () = { fn implements<'this>(it: &'this std::collections::BTreeMap<std::string::String, std::vec::Vec<u8>>) -> &'this (impl ?Sized + jibyard_signer::tuf::Fetch) { it } };

use jibyard_signer::tuf::File as _;
const _: () = { fn read(it: &jibyard_signer::tuf::File) { if let jibyard_signer::tuf::File { name: f_name, bytes: f_bytes, .. } = it { let _: *const std::string::String = &raw const *f_name; let _: *const std::vec::Vec<u8> = &raw const *f_bytes; } } };
const _: () = { fn build(f_name: std::string::String, f_bytes: std::vec::Vec<u8>) -> jibyard_signer::tuf::File { jibyard_signer::tuf::File { name: f_name, bytes: f_bytes, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::File) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_signer::tuf::MAX_FILE as _;
const _: u64 = jibyard_signer::tuf::MAX_FILE;

use jibyard_signer::tuf::Policy as _;
const _: () = { fn read(it: &jibyard_signer::tuf::Policy) { if let jibyard_signer::tuf::Policy { now: f_now, expiry: f_expiry, .. } = it { let _: *const jiff::Timestamp = &raw const *f_now; let _: *const jibyard_signer::tuf::Expiry = &raw const *f_expiry; } } };
const _: () = { fn build(f_now: jiff::Timestamp, f_expiry: jibyard_signer::tuf::Expiry) -> jibyard_signer::tuf::Policy { jibyard_signer::tuf::Policy { now: f_now, expiry: f_expiry, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::Policy) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug) { it } };

use jibyard_signer::tuf::Release as _;
const _: () = { fn read(it: &jibyard_signer::tuf::Release) { if let jibyard_signer::tuf::Release { targets: f_targets, snapshot: f_snapshot, timestamp: f_timestamp, .. } = it { let _: *const jibyard_signer::tuf::File = &raw const *f_targets; let _: *const jibyard_signer::tuf::File = &raw const *f_snapshot; let _: *const jibyard_signer::tuf::File = &raw const *f_timestamp; } } };
const _: () = { fn build(f_targets: jibyard_signer::tuf::File, f_snapshot: jibyard_signer::tuf::File, f_timestamp: jibyard_signer::tuf::File) -> jibyard_signer::tuf::Release { jibyard_signer::tuf::Release { targets: f_targets, snapshot: f_snapshot, timestamp: f_timestamp, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::Release) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_signer::tuf::Role as _;
const _: () = { fn read(it: &jibyard_signer::tuf::Role) { if let jibyard_signer::tuf::Role { keys: f_keys, threshold: f_threshold, .. } = it { let _: *const std::vec::Vec<jibyard_signer::PublicKey> = &raw const *f_keys; let _: *const u32 = &raw const *f_threshold; } } };
const _: () = { fn build(f_keys: std::vec::Vec<jibyard_signer::PublicKey>, f_threshold: u32) -> jibyard_signer::tuf::Role { jibyard_signer::tuf::Role { keys: f_keys, threshold: f_threshold, } } };
const _: () = { fn call(a0: &jibyard_signer::PublicKey) -> jibyard_signer::tuf::Role { <jibyard_signer::tuf::Role>::single(a0) } };
const _: () = { fn call<'a, 'this>(a0: &'this jibyard_signer::tuf::Role, a1: impl std::iter::IntoIterator<Item = &'a jibyard_signer::PublicKey>) -> bool { <jibyard_signer::tuf::Role>::is_met_by(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::Role) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_signer::tuf::Root as _;
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Root) -> u64 { <jibyard_signer::tuf::Root>::version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Root) -> jiff::Timestamp { <jibyard_signer::tuf::Root>::expires(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Root) -> &'this jibyard_signer::tuf::Role { <jibyard_signer::tuf::Root>::root_role(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Root) -> &'this jibyard_signer::tuf::Role { <jibyard_signer::tuf::Root>::publishing_role(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::Root) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_signer::tuf::SignError as _;
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::TooFewSigners { version: f_version, found: f_found, needed: f_needed, .. } = it { let _: *const u64 = &raw const *f_version; let _: *const usize = &raw const *f_found; let _: *const u32 = &raw const *f_needed; } } };
const _: () = { fn build(f_version: u64, f_found: usize, f_needed: u32) -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::TooFewSigners { version: f_version, found: f_found, needed: f_needed, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::Threshold { role: f_role, keys: f_keys, threshold: f_threshold, .. } = it { let _: *const &'static str = &raw const *f_role; let _: *const usize = &raw const *f_keys; let _: *const u32 = &raw const *f_threshold; } } };
const _: () = { fn build(f_role: &'static str, f_keys: usize, f_threshold: u32) -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::Threshold { role: f_role, keys: f_keys, threshold: f_threshold, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::TooManyKeys { role: f_role, .. } = it { let _: *const &'static str = &raw const *f_role; } } };
const _: () = { fn build(f_role: &'static str) -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::TooManyKeys { role: f_role, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::Signers { 0: f_0, .. } = it { let _: *const usize = &raw const *f_0; } } };
const _: () = { fn build(f_0: usize) -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::Signers(f_0) } };
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::RootVersion { found: f_found, expected: f_expected, .. } = it { let _: *const u64 = &raw const *f_found; let _: *const u64 = &raw const *f_expected; } } };
const _: () = { fn build(f_found: u64, f_expected: u64) -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::RootVersion { found: f_found, expected: f_expected, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::TooManyRoots { .. } = it { } } };
const _: () = { fn build() -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::TooManyRoots } };
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::VersionZero { .. } = it { } } };
const _: () = { fn build() -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::VersionZero } };
const _: () = { fn read(it: &jibyard_signer::tuf::SignError) { if let jibyard_signer::tuf::SignError::Expiry { 0: f_0, .. } = it { let _: *const jiff::Timestamp = &raw const *f_0; } } };
const _: () = { fn build(f_0: jiff::Timestamp) -> jibyard_signer::tuf::SignError { jibyard_signer::tuf::SignError::Expiry(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::SignError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_signer::tuf::State as _;
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::State) -> std::option::Option<jibyard_signer::Fingerprint> { <jibyard_signer::tuf::State>::fingerprint(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::State) -> std::option::Option<jibyard_signer::tuf::Root> { <jibyard_signer::tuf::State>::root(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::State, a1: &jibyard_signer::tuf::State) -> bool { <jibyard_signer::tuf::State>::supersedes(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::State) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + serde::ser::Serialize) { it } };
const _: () = { fn implements<'de, 'this>(it: &'this jibyard_signer::tuf::State) -> &'this (impl ?Sized + serde::de::Deserialize<'de>) { it } };

use jibyard_signer::tuf::TIMESTAMP as _;
const _: &str = jibyard_signer::tuf::TIMESTAMP;

use jibyard_signer::tuf::Target as _;
const _: () = { fn read(it: &jibyard_signer::tuf::Target) { if let jibyard_signer::tuf::Target { digest: f_digest, size: f_size, .. } = it { let _: *const jibyard_meta::Digest = &raw const *f_digest; let _: *const u64 = &raw const *f_size; } } };
const _: () = { fn build(f_digest: jibyard_meta::Digest, f_size: u64) -> jibyard_signer::tuf::Target { jibyard_signer::tuf::Target { digest: f_digest, size: f_size, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::Target) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_signer::tuf::TrustError as _;
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Missing { .. } = it { } } };
const _: () = { fn build() -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Missing } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Incomplete { file: f_file, .. } = it { let _: *const std::string::String = &raw const *f_file; } } };
const _: () = { fn build(f_file: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Incomplete { file: f_file, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::WebPage { file: f_file, .. } = it { let _: *const std::string::String = &raw const *f_file; } } };
const _: () = { fn build(f_file: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::WebPage { file: f_file, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Unsigned { file: f_file, .. } = it { let _: *const std::string::String = &raw const *f_file; } } };
const _: () = { fn build(f_file: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Unsigned { file: f_file, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::UnknownKey { file: f_file, key_id: f_key_id, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const std::string::String = &raw const *f_key_id; } } };
const _: () = { fn build(f_file: std::string::String, f_key_id: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::UnknownKey { file: f_file, key_id: f_key_id, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::RetiredKey { file: f_file, key: f_key, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const std::string::String = &raw const *f_key; } } };
const _: () = { fn build(f_file: std::string::String, f_key: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::RetiredKey { file: f_file, key: f_key, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::FingerprintMismatch { expected: f_expected, found: f_found, .. } = it { let _: *const jibyard_signer::Fingerprint = &raw const *f_expected; let _: *const jibyard_signer::Fingerprint = &raw const *f_found; } } };
const _: () = { fn build(f_expected: jibyard_signer::Fingerprint, f_found: jibyard_signer::Fingerprint) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::FingerprintMismatch { expected: f_expected, found: f_found, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::BadSignature { file: f_file, key: f_key, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const std::string::String = &raw const *f_key; } } };
const _: () = { fn build(f_file: std::string::String, f_key: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::BadSignature { file: f_file, key: f_key, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::TooFewSignatures { file: f_file, found: f_found, needed: f_needed, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const usize = &raw const *f_found; let _: *const u32 = &raw const *f_needed; } } };
const _: () = { fn build(f_file: std::string::String, f_found: usize, f_needed: u32) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::TooFewSignatures { file: f_file, found: f_found, needed: f_needed, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Expired { file: f_file, expires: f_expires, now: f_now, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const jiff::Timestamp = &raw const *f_expires; let _: *const jiff::Timestamp = &raw const *f_now; } } };
const _: () = { fn build(f_file: std::string::String, f_expires: jiff::Timestamp, f_now: jiff::Timestamp) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Expired { file: f_file, expires: f_expires, now: f_now, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::RolledBack { file: f_file, found: f_found, seen: f_seen, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const u64 = &raw const *f_found; let _: *const u64 = &raw const *f_seen; } } };
const _: () = { fn build(f_file: std::string::String, f_found: u64, f_seen: u64) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::RolledBack { file: f_file, found: f_found, seen: f_seen, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Rewritten { version: f_version, .. } = it { let _: *const u64 = &raw const *f_version; } } };
const _: () = { fn build(f_version: u64) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Rewritten { version: f_version, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::HiddenRotation { found: f_found, needed: f_needed, .. } = it { let _: *const u64 = &raw const *f_found; let _: *const u64 = &raw const *f_needed; } } };
const _: () = { fn build(f_found: u64, f_needed: u64) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::HiddenRotation { found: f_found, needed: f_needed, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Mixed { file: f_file, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_file: std::string::String, f_cause: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Mixed { file: f_file, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Malformed { file: f_file, cause: f_cause, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const std::string::String = &raw const *f_cause; } } };
const _: () = { fn build(f_file: std::string::String, f_cause: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Malformed { file: f_file, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::NewerSpec { file: f_file, version: f_version, .. } = it { let _: *const std::string::String = &raw const *f_file; let _: *const std::string::String = &raw const *f_version; } } };
const _: () = { fn build(f_file: std::string::String, f_version: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::NewerSpec { file: f_file, version: f_version, } } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::TooManyRoots { .. } = it { } } };
const _: () = { fn build() -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::TooManyRoots } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::NotRemembered { .. } = it { } } };
const _: () = { fn build() -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::NotRemembered } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::DamagedState { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::DamagedState(f_0) } };
const _: () = { fn read(it: &jibyard_signer::tuf::TrustError) { if let jibyard_signer::tuf::TrustError::Fetch { 0: f_0, .. } = it { let _: *const std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync> = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync>) -> jibyard_signer::tuf::TrustError { jibyard_signer::tuf::TrustError::Fetch(f_0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::TrustError) -> bool { <jibyard_signer::tuf::TrustError>::is_verdict(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::TrustError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_signer::tuf::Trusted as _;
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> jibyard_signer::Fingerprint { <jibyard_signer::tuf::Trusted>::fingerprint(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> jibyard_signer::Fingerprint { <jibyard_signer::tuf::Trusted>::current_fingerprint(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> std::vec::Vec<jibyard_signer::PublicKey> { <jibyard_signer::tuf::Trusted>::retired_keys(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> &'this jibyard_signer::tuf::Root { <jibyard_signer::tuf::Trusted>::root(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> u64 { <jibyard_signer::tuf::Trusted>::version(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> jibyard_signer::tuf::Target { <jibyard_signer::tuf::Trusted>::catalog(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> jiff::Timestamp { <jibyard_signer::tuf::Trusted>::expires(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted, a1: &jibyard_signer::PublicKey) -> bool { <jibyard_signer::tuf::Trusted>::signed_by(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> std::vec::Vec<(std::string::String, &'this [u8],)> { <jibyard_signer::tuf::Trusted>::files(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_signer::tuf::Trusted) -> std::vec::Vec<(std::string::String, std::string::String,)> { <jibyard_signer::tuf::Trusted>::audit(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_signer::tuf::Trusted) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_signer::tuf::offline as _;
const _: () = { fn call(a0: &jibyard_signer::tuf::State, a1: std::option::Option<&jibyard_signer::Fingerprint>, a2: &jibyard_signer::tuf::Policy) -> std::result::Result<jibyard_signer::tuf::Trusted, jibyard_signer::tuf::TrustError> { jibyard_signer::tuf::offline(a0, a1, a2) } };

use jibyard_signer::tuf::sign_first_root as _;
const _: () = { fn call(a0: &jibyard_signer::SigningKey, a1: &jibyard_signer::PublicKey, a2: jiff::Timestamp, a3: std::option::Option<&str>) -> std::result::Result<jibyard_signer::tuf::File, jibyard_signer::tuf::SignError> { jibyard_signer::tuf::sign_first_root(a0, a1, a2, a3) } };

use jibyard_signer::tuf::sign_release as _;
const _: () = { fn call(a0: u64, a1: jibyard_signer::tuf::Target, a2: jiff::Timestamp, a3: &[&jibyard_signer::SigningKey]) -> std::result::Result<jibyard_signer::tuf::Release, jibyard_signer::tuf::SignError> { jibyard_signer::tuf::sign_release(a0, a1, a2, a3) } };

use jibyard_signer::tuf::sign_root as _;
const _: () = { fn call(a0: u64, a1: &jibyard_signer::tuf::Role, a2: &jibyard_signer::tuf::Role, a3: jiff::Timestamp, a4: &[&jibyard_signer::SigningKey], a5: std::option::Option<&jibyard_signer::tuf::Root>) -> std::result::Result<jibyard_signer::tuf::File, jibyard_signer::tuf::SignError> { jibyard_signer::tuf::sign_root(a0, a1, a2, a3, a4, a5) } };

use jibyard_signer::tuf::update as _;
const _: () = { fn call(a0: &(dyn jibyard_signer::tuf::Fetch), a1: std::option::Option<&jibyard_signer::Fingerprint>, a2: &mut jibyard_signer::tuf::State, a3: &jibyard_signer::tuf::Policy) -> std::result::Result<jibyard_signer::tuf::Trusted, jibyard_signer::tuf::TrustError> { jibyard_signer::tuf::update(a0, a1, a2, a3) } };

use jibyard_signer::verify_signature as _;
const _: () = { fn call(a0: &str, a1: &[u8], a2: &[u8]) -> std::result::Result<jibyard_signer::PublicKey, jibyard_signer::SignatureError> { jibyard_signer::verify_signature(a0, a1, a2) } };

use jibyard_site::Site as _;
const _: () = { fn implements<'this>(it: &'this jibyard_site::Site) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + jibyard_indexer::output::Output) { it } };

use jibyard_site::TemplateError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_site::TemplateError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_site::read_templates as _;
const _: () = { fn call(a0: &std::path::Path) -> std::result::Result<std::collections::BTreeMap<std::string::String, std::string::String>, jibyard_site::TemplateError> { jibyard_site::read_templates(a0) } };

use jibyard_store::Address as _;
const _: () = { fn call(a0: impl std::convert::Into<std::path::PathBuf>) -> jibyard_store::Address { <jibyard_store::Address>::directory(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Address) -> bool { <jibyard_store::Address>::is_local(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Address) -> std::string::String { <jibyard_store::Address>::with_credentials(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Address) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::str::FromStr<Err = jibyard_store::AddressError> + std::fmt::Display + std::fmt::Debug) { it } };

use jibyard_store::AddressError as _;
const _: () = { fn read(it: &jibyard_store::AddressError) { if let jibyard_store::AddressError::Empty { .. } = it { } } };
const _: () = { fn build() -> jibyard_store::AddressError { jibyard_store::AddressError::Empty } };
const _: () = { fn read(it: &jibyard_store::AddressError) { if let jibyard_store::AddressError::Scheme { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_store::AddressError { jibyard_store::AddressError::Scheme(f_0) } };
const _: () = { fn read(it: &jibyard_store::AddressError) { if let jibyard_store::AddressError::Url { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_store::AddressError { jibyard_store::AddressError::Url(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::AddressError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_store::Api as _;
const _: () = { fn call(a0: &str, a1: std::option::Option<jibyard_store::Credentials>, a2: &jibyard_store::Options) -> std::result::Result<jibyard_store::Api, jibyard_store::StoreError> { <jibyard_store::Api>::new(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Api) -> &'this str { <jibyard_store::Api>::address(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Api, a1: &str) -> std::result::Result<jibyard_store::Page, jibyard_store::ApiError> { <jibyard_store::Api>::get(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Api, a1: &str, a2: u64, a3: &std::fs::File) -> std::result::Result<(), jibyard_store::ApiError> { <jibyard_store::Api>::download(a0, a1, a2, a3) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Api) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin) { it } };

use jibyard_store::ApiError as _;
const _: () = { fn read(it: &jibyard_store::ApiError) { if let jibyard_store::ApiError::Absent { .. } = it { } } };
const _: () = { fn build() -> jibyard_store::ApiError { jibyard_store::ApiError::Absent } };
const _: () = { fn read(it: &jibyard_store::ApiError) { if let jibyard_store::ApiError::Denied { .. } = it { } } };
const _: () = { fn build() -> jibyard_store::ApiError { jibyard_store::ApiError::Denied } };
const _: () = { fn read(it: &jibyard_store::ApiError) { if let jibyard_store::ApiError::Limited { 0: f_0, .. } = it { let _: *const std::time::Duration = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::time::Duration) -> jibyard_store::ApiError { jibyard_store::ApiError::Limited(f_0) } };
const _: () = { fn read(it: &jibyard_store::ApiError) { if let jibyard_store::ApiError::Store { 0: f_0, .. } = it { let _: *const jibyard_store::StoreError = &raw const *f_0; } } };
const _: () = { fn build(f_0: jibyard_store::StoreError) -> jibyard_store::ApiError { jibyard_store::ApiError::Store(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::ApiError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<jibyard_store::StoreError>) { it } };

use jibyard_store::Body as _;
const _: () = { fn read<'a>(it: &jibyard_store::Body<'a>) { if let jibyard_store::Body::Bytes { 0: f_0, .. } = it { let _: *const &'a [u8] = &raw const *f_0; } } };
const _: () = { fn build<'a>(f_0: &'a [u8]) -> jibyard_store::Body<'a> { jibyard_store::Body::Bytes(f_0) } };
const _: () = { fn read<'a>(it: &jibyard_store::Body<'a>) { if let jibyard_store::Body::Scratch { 0: f_0, .. } = it { let _: *const &'a std::path::Path = &raw const *f_0; } } };
const _: () = { fn build<'a>(f_0: &'a std::path::Path) -> jibyard_store::Body<'a> { jibyard_store::Body::Scratch(f_0) } };
const _: () = { fn exhaust<'a>(it: jibyard_store::Body<'a>) { match it { jibyard_store::Body::Bytes { .. } => {} jibyard_store::Body::Scratch { .. } => {} } } };
const _: () = { fn implements<'a, 'this>(it: &'this jibyard_store::Body<'a>) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug) { it } };

use jibyard_store::Creation as _;
const _: () = { fn read(it: &jibyard_store::Creation) { if let jibyard_store::Creation::Created { .. } = it { } } };
const _: () = { fn build() -> jibyard_store::Creation { jibyard_store::Creation::Created } };
const _: () = { fn read(it: &jibyard_store::Creation) { if let jibyard_store::Creation::Exists { .. } = it { } } };
const _: () = { fn build() -> jibyard_store::Creation { jibyard_store::Creation::Exists } };
const _: () = { fn exhaust(it: jibyard_store::Creation) { match it { jibyard_store::Creation::Created { .. } => {} jibyard_store::Creation::Exists { .. } => {} } } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Creation) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_store::Credentials as _;
const _: () = { fn read(it: &jibyard_store::Credentials) { if let jibyard_store::Credentials::Basic { user: f_user, password: f_password, .. } = it { let _: *const std::string::String = &raw const *f_user; let _: *const std::string::String = &raw const *f_password; } } };
const _: () = { fn build(f_user: std::string::String, f_password: std::string::String) -> jibyard_store::Credentials { jibyard_store::Credentials::Basic { user: f_user, password: f_password, } } };
const _: () = { fn read(it: &jibyard_store::Credentials) { if let jibyard_store::Credentials::Bearer { 0: f_0, .. } = it { let _: *const std::string::String = &raw const *f_0; } } };
const _: () = { fn build(f_0: std::string::String) -> jibyard_store::Credentials { jibyard_store::Credentials::Bearer(f_0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Credentials) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::cmp::PartialEq + std::cmp::Eq + std::str::FromStr<Err = jibyard_store::CredentialsError> + std::fmt::Debug) { it } };

use jibyard_store::CredentialsError as _;
const _: () = { fn implements<'this>(it: &'this jibyard_store::CredentialsError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };

use jibyard_store::Entry as _;
const _: () = { fn read(it: &jibyard_store::Entry) { if let jibyard_store::Entry { path: f_path, size: f_size, modified: f_modified, .. } = it { let _: *const jibyard_meta::RelativePath = &raw const *f_path; let _: *const u64 = &raw const *f_size; let _: *const std::time::SystemTime = &raw const *f_modified; } } };
const _: () = { fn build(f_path: jibyard_meta::RelativePath, f_size: u64, f_modified: std::time::SystemTime) -> jibyard_store::Entry { jibyard_store::Entry { path: f_path, size: f_size, modified: f_modified, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Entry) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug) { it } };

use jibyard_store::Kept as _;
const _: () = { fn call<'this>(a0: &'this jibyard_store::Kept) -> usize { <jibyard_store::Kept>::len(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Kept) -> bool { <jibyard_store::Kept>::is_empty(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Kept) -> std::result::Result<std::borrow::Cow<'this, [u8]>, jibyard_store::StoreError> { <jibyard_store::Kept>::bytes(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Kept) -> std::result::Result<std::borrow::Cow<'this, str>, jibyard_store::StoreError> { <jibyard_store::Kept>::text(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Kept) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::convert::From<&'this [u8]>) { it } };

use jibyard_store::Lock as _;
impl jibyard_store::Lock for Least {
    fn check(self: &Self) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
}
impl jibyard_store::Lock for Most {
    fn check(self: &Self) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_store::Lock>) -> Box<impl ?Sized + jibyard_store::Lock + std::marker::Send + std::marker::Sync> { it } };

use jibyard_store::Options as _;
const _: () = { fn read(it: &jibyard_store::Options) { if let jibyard_store::Options { retries: f_retries, retry_pause: f_retry_pause, max_retry_pause: f_max_retry_pause, .. } = it { let _: *const u32 = &raw const *f_retries; let _: *const std::time::Duration = &raw const *f_retry_pause; let _: *const std::time::Duration = &raw const *f_max_retry_pause; } } };
const _: () = { fn call() -> jibyard_store::Options { <jibyard_store::Options>::from_env() } };
const _: () = { fn call(a0: impl std::iter::IntoIterator<Item = (impl std::string::ToString, impl std::string::ToString,)>) -> jibyard_store::Options { <jibyard_store::Options>::from_variables(a0) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Options) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default) { it } };

use jibyard_store::Page as _;
const _: () = { fn read(it: &jibyard_store::Page) { if let jibyard_store::Page { body: f_body, next: f_next, .. } = it { let _: *const std::vec::Vec<u8> = &raw const *f_body; let _: *const std::option::Option<std::string::String> = &raw const *f_next; } } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Page) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe) { it } };

use jibyard_store::SCRATCH_FOLDER as _;
const _: &str = jibyard_store::SCRATCH_FOLDER;

use jibyard_store::Spool as _;
const _: () = { fn call(a0: u64) -> jibyard_store::Spool { <jibyard_store::Spool>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this jibyard_store::Spool, a1: impl std::convert::AsRef<[u8]>) -> std::result::Result<jibyard_store::Kept, jibyard_store::StoreError> { <jibyard_store::Spool>::keep(a0, a1) } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::Spool) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug) { it } };

use jibyard_store::Store as _;
impl jibyard_store::Store for Least {
    fn address(self: &Self) -> &str { loop {} }
    fn open(self: &Self, _: &jibyard_meta::RelativePath) -> std::result::Result<std::boxed::Box<dyn std::io::Read + std::marker::Send + '_>, jibyard_store::StoreError> { loop {} }
    fn get(self: &Self, _: &jibyard_meta::RelativePath, _: u64) -> std::result::Result<std::vec::Vec<u8>, jibyard_store::StoreError> { loop {} }
    fn concurrency(self: &Self) -> usize { loop {} }
}
impl jibyard_store::Store for Most {
    fn address(self: &Self) -> &str { loop {} }
    fn directory(self: &Self) -> std::option::Option<&std::path::Path> { loop {} }
    fn open(self: &Self, _: &jibyard_meta::RelativePath) -> std::result::Result<std::boxed::Box<dyn std::io::Read + std::marker::Send + '_>, jibyard_store::StoreError> { loop {} }
    fn get(self: &Self, _: &jibyard_meta::RelativePath, _: u64) -> std::result::Result<std::vec::Vec<u8>, jibyard_store::StoreError> { loop {} }
    fn get_fresh(self: &Self, _: &jibyard_meta::RelativePath, _: u64) -> std::result::Result<std::vec::Vec<u8>, jibyard_store::StoreError> { loop {} }
    fn absence_hint(self: &Self) -> std::option::Option<std::string::String> { loop {} }
    fn concurrency(self: &Self) -> usize { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_store::Store>) -> Box<impl ?Sized + jibyard_store::Store + std::marker::Send + std::marker::Sync> { it } };

use jibyard_store::StoreError as _;
const _: () = { fn read(it: &jibyard_store::StoreError) { if let jibyard_store::StoreError::NotFound { address: f_address, .. } = it { let _: *const std::string::String = &raw const *f_address; } } };
const _: () = { fn build(f_address: std::string::String) -> jibyard_store::StoreError { jibyard_store::StoreError::NotFound { address: f_address, } } };
const _: () = { fn read(it: &jibyard_store::StoreError) { if let jibyard_store::StoreError::TooLarge { address: f_address, limit: f_limit, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const u64 = &raw const *f_limit; } } };
const _: () = { fn build(f_address: std::string::String, f_limit: u64) -> jibyard_store::StoreError { jibyard_store::StoreError::TooLarge { address: f_address, limit: f_limit, } } };
const _: () = { fn read(it: &jibyard_store::StoreError) { if let jibyard_store::StoreError::Conflict { address: f_address, .. } = it { let _: *const std::string::String = &raw const *f_address; } } };
const _: () = { fn build(f_address: std::string::String) -> jibyard_store::StoreError { jibyard_store::StoreError::Conflict { address: f_address, } } };
const _: () = { fn read(it: &jibyard_store::StoreError) { if let jibyard_store::StoreError::Io { action: f_action, address: f_address, cause: f_cause, .. } = it { let _: *const &'static str = &raw const *f_action; let _: *const std::string::String = &raw const *f_address; let _: *const std::io::Error = &raw const *f_cause; } } };
const _: () = { fn build(f_action: &'static str, f_address: std::string::String, f_cause: std::io::Error) -> jibyard_store::StoreError { jibyard_store::StoreError::Io { action: f_action, address: f_address, cause: f_cause, } } };
const _: () = { fn read(it: &jibyard_store::StoreError) { if let jibyard_store::StoreError::Unauthorized { address: f_address, problem: f_problem, hint: f_hint, .. } = it { let _: *const std::string::String = &raw const *f_address; let _: *const &'static str = &raw const *f_problem; let _: *const std::string::String = &raw const *f_hint; } } };
const _: () = { fn build(f_address: std::string::String, f_problem: &'static str, f_hint: std::string::String) -> jibyard_store::StoreError { jibyard_store::StoreError::Unauthorized { address: f_address, problem: f_problem, hint: f_hint, } } };
const _: () = { fn read(it: &jibyard_store::StoreError) { if let jibyard_store::StoreError::ReadOnly { address: f_address, .. } = it { let _: *const std::string::String = &raw const *f_address; } } };
const _: () = { fn build(f_address: std::string::String) -> jibyard_store::StoreError { jibyard_store::StoreError::ReadOnly { address: f_address, } } };
const _: () = { fn read(it: &jibyard_store::StoreError) { if let jibyard_store::StoreError::Setting { name: f_name, problem: f_problem, .. } = it { let _: *const std::string::String = &raw const *f_name; let _: *const std::string::String = &raw const *f_problem; } } };
const _: () = { fn build(f_name: std::string::String, f_problem: std::string::String) -> jibyard_store::StoreError { jibyard_store::StoreError::Setting { name: f_name, problem: f_problem, } } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::StoreError) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display) { it } };
const _: () = { fn implements<'this>(it: &'this jibyard_store::ApiError) -> &'this (impl ?Sized + std::convert::From<jibyard_store::StoreError>) { it } };

use jibyard_store::Tag as _;
const _: () = { fn implements<'this>(it: &'this jibyard_store::Tag) -> &'this (impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq) { it } };

use jibyard_store::WriteStore as _;
impl jibyard_store::WriteStore for Least {
    fn lock(self: &Self, _: &(dyn std::ops::Fn())) -> std::result::Result<std::boxed::Box<dyn jibyard_store::Lock>, jibyard_store::StoreError> { loop {} }
    fn scratch(self: &Self) -> std::result::Result<std::path::PathBuf, jibyard_store::StoreError> { loop {} }
    fn create(self: &Self, _: &jibyard_meta::RelativePath, _: jibyard_store::Body<'_>) -> std::result::Result<jibyard_store::Creation, jibyard_store::StoreError> { loop {} }
    fn put(self: &Self, _: &jibyard_meta::RelativePath, _: jibyard_store::Body<'_>) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
    fn get_tagged(self: &Self, _: &jibyard_meta::RelativePath, _: u64) -> std::result::Result<std::option::Option<(std::vec::Vec<u8>, jibyard_store::Tag,)>, jibyard_store::StoreError> { loop {} }
    fn put_if(self: &Self, _: &jibyard_meta::RelativePath, _: &[u8], _: std::option::Option<&jibyard_store::Tag>) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
    fn delete(self: &Self, _: &jibyard_meta::RelativePath) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
    fn stat(self: &Self, _: &jibyard_meta::RelativePath) -> std::result::Result<std::option::Option<jibyard_store::Entry>, jibyard_store::StoreError> { loop {} }
    fn list(self: &Self, _: std::option::Option<&jibyard_meta::RelativePath>) -> std::result::Result<std::vec::Vec<jibyard_store::Entry>, jibyard_store::StoreError> { loop {} }
    fn sync(self: &Self) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
}
impl jibyard_store::WriteStore for Most {
    fn lock(self: &Self, _: &(dyn std::ops::Fn())) -> std::result::Result<std::boxed::Box<dyn jibyard_store::Lock>, jibyard_store::StoreError> { loop {} }
    fn scratch(self: &Self) -> std::result::Result<std::path::PathBuf, jibyard_store::StoreError> { loop {} }
    fn create(self: &Self, _: &jibyard_meta::RelativePath, _: jibyard_store::Body<'_>) -> std::result::Result<jibyard_store::Creation, jibyard_store::StoreError> { loop {} }
    fn put(self: &Self, _: &jibyard_meta::RelativePath, _: jibyard_store::Body<'_>) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
    fn put_tree(self: &Self, _: &std::path::Path, _: &[jibyard_meta::RelativePath]) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
    fn get_tagged(self: &Self, _: &jibyard_meta::RelativePath, _: u64) -> std::result::Result<std::option::Option<(std::vec::Vec<u8>, jibyard_store::Tag,)>, jibyard_store::StoreError> { loop {} }
    fn put_if(self: &Self, _: &jibyard_meta::RelativePath, _: &[u8], _: std::option::Option<&jibyard_store::Tag>) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
    fn delete(self: &Self, _: &jibyard_meta::RelativePath) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
    fn stat(self: &Self, _: &jibyard_meta::RelativePath) -> std::result::Result<std::option::Option<jibyard_store::Entry>, jibyard_store::StoreError> { loop {} }
    fn list(self: &Self, _: std::option::Option<&jibyard_meta::RelativePath>) -> std::result::Result<std::vec::Vec<jibyard_store::Entry>, jibyard_store::StoreError> { loop {} }
    fn sync(self: &Self) -> std::result::Result<(), jibyard_store::StoreError> { loop {} }
}
const _: () = { fn object(it: Box<dyn jibyard_store::WriteStore>) -> Box<impl ?Sized + jibyard_store::WriteStore + jibyard_store::Store> { it } };

use jibyard_store::content_type as _;
const _: () = { fn call(a0: &str) -> &'static str { jibyard_store::content_type(a0) } };

use jibyard_store::download as _;
const _: () = { fn call<T>(a0: &str, a1: &jibyard_store::Options, a2: impl std::ops::FnOnce(&mut (dyn std::io::Read)) -> T) -> std::result::Result<T, jibyard_store::StoreError> { jibyard_store::download::<T>(a0, a1, a2) } };

use jibyard_store::in_parallel as _;
const _: () = { fn call<T: std::marker::Sync, R: std::marker::Send, E: std::marker::Send>(a0: usize, a1: &[T], a2: impl std::ops::Fn(&T) -> std::result::Result<R, E> + std::marker::Sync) -> std::result::Result<std::vec::Vec<R>, E> { jibyard_store::in_parallel::<T, R, E>(a0, a1, a2) } };

use jibyard_store::open as _;
const _: () = { fn call(a0: &jibyard_store::Address, a1: &jibyard_store::Options) -> std::result::Result<std::sync::Arc<dyn jibyard_store::Store>, jibyard_store::StoreError> { jibyard_store::open(a0, a1) } };

use jibyard_store::open_writable as _;
const _: () = { fn call(a0: &jibyard_store::Address, a1: &jibyard_store::Options) -> std::result::Result<std::sync::Arc<dyn jibyard_store::WriteStore>, jibyard_store::StoreError> { jibyard_store::open_writable(a0, a1) } };

use jibyard_store::real_path as _;
const _: () = { fn call(a0: &std::path::Path) -> std::io::Result<std::path::PathBuf> { jibyard_store::real_path(a0) } };

use jibyard_store::replace_file as _;
const _: () = { fn call(a0: &std::path::Path, a1: &[u8], a2: u32) -> std::io::Result<()> { jibyard_store::replace_file(a0, a1, a2) } };
