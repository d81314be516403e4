//! Reads the metadata of a package that is at hand, whichever kind of folder or file holds it.

use std::{io::Read, path::Path};

use jibyard_archive::{Glance, glance, has_archive_ending, inspect, is_jib_name, read_folder_metadata, read_manifest};
use jibyard_meta::{MAX_YAML_BYTES, Metadata, ReadOptions, Record, Warning};
use serde_json::{Map, Value};

use crate::{failure::Outcome, ui};

pub(crate) type Fields = Map<String, Value>;

/// The package at `path`, and all that there is to show of it.
pub(crate) fn read(path: &Path, options: &ReadOptions) -> Outcome<(Metadata, Fields)> {
    if path.is_dir() { Ok(fields_of(read_folder_metadata(path, options)?)) } else { read_file(path, options) }
}

fn read_file(path: &Path, options: &ReadOptions) -> Outcome<(Metadata, Fields)> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut start = Vec::new();
    fs_err::File::open(path)?.take(MAX_YAML_BYTES + 1).read_to_end(&mut start)?;
    let is_packed = path.is_file() && glance(path)? != Glance::Other;
    // A damaged package is better refused as that than as a META.info.
    if is_packed || is_package_name(path) || is_tar_or_gzip(&start) {
        return read_package(path, options);
    }
    if let Some(read) = read_manifest(path, options)? {
        return Ok(fields_of(read));
    }
    // In its place, a META.info may be only the overrides of a manifest.
    let control = path.parent().filter(|folder| folder.ends_with("_jib") && name == "meta.info" && !path.is_symlink());
    if let Some(folder) = control.and_then(Path::parent) {
        return Ok(fields_of(read_folder_metadata(folder, options)?));
    }
    let is_record = name.strip_suffix(".info").is_some_and(|file| is_package_name(file.as_ref()));
    let origin = path.to_string_lossy();
    // A META.info is never a record, whatever keys it has. A file of any other name may be either.
    match (name != "meta.info").then(|| Record::from_info(&start, &origin)) {
        Some(Ok(record)) => Ok((record.metadata.clone(), record.to_fields())),
        Some(Err(error)) if is_record => Err(error.into()),
        _ => Ok(fields_of(Metadata::from_meta_info(&start, &origin, options)?)),
    }
}

fn is_package_name(path: &Path) -> bool {
    is_jib_name(path) || has_archive_ending(path)
}

fn is_tar_or_gzip(start: &[u8]) -> bool {
    start.starts_with(b"\x1f\x8b") || matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ") if start.contains(&0))
}

fn read_package(path: &Path, options: &ReadOptions) -> Outcome<(Metadata, Fields)> {
    let package = inspect(path, options)?;
    let (metadata, mut fields) = fields_of((package.metadata, package.warnings));
    fields.insert("Size".into(), package.size.into());
    fields.insert("SHA256".into(), package.sha256.to_string().into());
    fields.insert("Content-SHA256".into(), package.content_sha256.to_string().into());
    fields.extend(package.signer.map(|key| ("Signer".into(), key.fingerprint().to_string().into())));
    Ok((metadata, fields))
}

fn fields_of((metadata, warnings): (Metadata, Vec<Warning>)) -> (Metadata, Fields) {
    warnings.iter().for_each(ui::warning);
    let fields = metadata.to_fields();
    (metadata, fields)
}
