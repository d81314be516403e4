//! `jib info`: the metadata of a package that is at hand.

use std::{
    io::Read,
    path::{Path, PathBuf},
};

use jibyard_archive::{inspect, is_release_name, read_folder_metadata, read_list, read_locations, read_manifest};
use jibyard_meta::{
    Authority, MAX_YAML_BYTES, Metadata, ReadOptions, Record, Warning,
    native::bpkg::{List, Listed},
};
use serde_json::{Map, Value};

use crate::{
    failure::Outcome,
    fetching::{Fetcher, elsewhere},
    fields,
    sources::SourceArgs,
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A package folder, a META.info or other manifest, a packages.manifest, a .jib file or release, the .info file beside a published package, or a location
    path: PathBuf,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    /// The authority of a package that names none, such as cpan+KANE [default: local]
    #[arg(long)]
    authority: Option<Authority>,
    /// The version of a package whose manifest states none, or to use in place of the manifest's
    #[arg(long)]
    version: Option<String>,
}

type Fields = Map<String, Value>;

pub(crate) fn run(Args { path, json, authority, version }: Args) -> Outcome {
    let mut options = ReadOptions::default();
    (options.authority, options.version, options.is_preview) = (authority, version, true);
    let at = if path.exists() { None } else { elsewhere(&path)? };
    let fetcher = at.as_ref().map(|_| Fetcher::new(&SourceArgs::default(), false, &options)).transpose()?;
    let path = at.zip(fetcher.as_ref()).map_or(Ok(path), |(at, fetcher)| fetcher.package(&at))?;
    if path.is_file()
        && let Some(list) = read_list(&path, &options)?
    {
        return print_list(&path, list, &options);
    }
    let (metadata, mut fields) = read(&path, &options)?;
    if !json {
        fields::respell_relations(&mut fields, &metadata);
    }
    let mut out = Out::new();
    if json { out.json(&fields) } else { fields::print(&mut out, &fields) }?;
    out.finish()
}

/// One line of JSON for each package.
fn print_list(path: &Path, list: List, options: &ReadOptions) -> Outcome {
    let mut out = Out::new();
    if let List::Packages(packages) = list {
        for Listed { metadata, location, sha256, yanked, .. } in packages {
            let mut fields = metadata.to_fields();
            fields.insert("Location".into(), location.as_str().into());
            fields.extend(sha256.map(|sum| ("SHA256".into(), sum.to_string().into())));
            fields.extend(yanked.map(|reason| ("Yanked".into(), reason.into())));
            out.json(&fields)?;
        }
    } else {
        for folder in read_locations(path)?.unwrap_or_default() {
            out.json(&fields_of(read_folder_metadata(&folder, options)?).1)?;
        }
    }
    out.finish()
}

/// The package at `path`, and all that there is to show of it.
pub(super) fn read(path: &Path, options: &ReadOptions) -> Outcome<(Metadata, Fields)> {
    if path.is_dir() { Ok(fields_of(read_folder_metadata(path, options)?)) } else { read_file(path, options) }
}

fn read_file(path: &Path, options: &ReadOptions) -> Outcome<(Metadata, Fields)> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut start = Vec::new();
    fs_err::File::open(path)?.take(MAX_YAML_BYTES + 1).read_to_end(&mut start)?;
    if name.ends_with(".jib") || is_release_name(path) || is_tar_or_gzip(&start) {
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
    let is_record =
        name.strip_suffix(".info").is_some_and(|file| file.ends_with(".jib") || is_release_name(file.as_ref()));
    let origin = path.to_string_lossy();
    // A META.info is never a record, whatever keys it has. A file of any other name may be either.
    match (name != "meta.info").then(|| Record::from_info(&start, &origin)) {
        Some(Ok(record)) => Ok((record.metadata.clone(), record.to_fields())),
        Some(Err(error)) if is_record => Err(error.into()),
        _ => Ok(fields_of(Metadata::from_meta_info(&start, &origin, options)?)),
    }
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
