//! Writes a folder as a new archive file, of the type that its name says.

use std::{
    fs::File,
    io::{self, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use jibyard_archive::{Folder, PackOptions};
use jibyard_meta::ReadOptions;
use walkdir::DirEntry;
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{SourceError, copy};
use crate::Location;

/// Each with its path in the archive.
type Entries = [(PathBuf, DirEntry)];

pub(super) fn write(folder: &Path, to: &Location, read: &ReadOptions) -> Result<(), SourceError> {
    let path = to.local_path().filter(|_| to.subfolder().is_none());
    let path = path.ok_or_else(|| SourceError::refused(to, "a subfolder of an archive cannot be pushed to"))?;
    if path.symlink_metadata().is_ok() {
        return Err(SourceError::Exists(path.to_owned()));
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
    let top = Path::new(
        Some(stem.trim_end_matches(".tar"))
            .filter(|it| !it.starts_with('.') && !it.is_empty() && *it != "_jib")
            .unwrap_or("package"),
    );
    let entries: Vec<_> = copy::entries(folder)?.into_iter().map(|(path, entry)| (top.join(path), entry)).collect();
    let mut options = PackOptions::default();
    options.read = read.clone();
    let package = ending.eq_ignore_ascii_case("jib").then(|| Folder::scan(folder, &options)).transpose()?;

    let scratch = copy::scratch_for(path)?;
    let mut file = tempfile::Builder::new().permissions(PermissionsExt::from_mode(0o666)).tempfile_in(&scratch)?;
    let out = file.as_file_mut();
    match (package, ending.to_ascii_lowercase().as_str()) {
        (Some(package), _) => drop(package.write(out, None)?),
        (_, "tar") => drop(tar(&entries, out)?),
        (_, "gz" | "tgz") => drop(tar(&entries, flate2::write::GzEncoder::new(out, Default::default()))?.finish()?),
        (_, "zst" | "tzst") => drop(tar(&entries, zstd::Encoder::new(out, 0)?)?.finish()?),
        (_, "xz" | "txz") => drop(tar(&entries, lzma_rust2::XzWriter::new(out, Default::default())?)?.finish()?),
        (_, "zip") => zip(&entries, out)?,
        _ => return Err(SourceError::refused(to, "only a tar, zip or `.jib` file can be written")),
    }
    // What could not be pulled, such as a link that leaves the folder, is not pushed.
    if !ending.eq_ignore_ascii_case("jib") {
        jibyard_archive::unpack_foreign(file.path(), &scratch.path().join("check")).map_err(|error| {
            SourceError::refused(to, error.to_string().replace(&format!("{}: ", file.path().display()), ""))
        })?;
    }
    path.parent().map(fs_err::create_dir_all).transpose()?;
    file.persist_noclobber(path).map(drop).map_err(|failed| SourceError::refused(to, failed.error))
}

fn tar<W: Write>(entries: &Entries, out: W) -> io::Result<W> {
    let mut tar = tar::Builder::new(out);
    tar.mode(tar::HeaderMode::Deterministic);
    tar.follow_symlinks(false);
    tar.sparse(false);
    entries.iter().try_for_each(|(path, entry)| tar.append_path_with_name(entry.path(), path))?;
    tar.into_inner()
}

fn zip(entries: &Entries, out: &mut File) -> io::Result<()> {
    let mut zip = ZipWriter::new(out);
    for (path, entry) in entries {
        let (name, about) = (path.to_string_lossy(), entry.metadata()?);
        let mode = if about.permissions().mode() & 0o100 == 0 { 0o644 } else { 0o755 };
        let options = SimpleFileOptions::default().unix_permissions(mode).large_file(about.len() >> 31 > 0);
        if about.is_dir() {
            zip.add_directory(name, options)?;
        } else if about.is_symlink() {
            zip.add_symlink(name, fs_err::read_link(entry.path())?.to_string_lossy(), options)?;
        } else {
            zip.start_file(name, options)?;
            io::copy(&mut fs_err::File::open(entry.path())?, &mut zip)?;
        }
    }
    Ok(zip.finish().map(drop)?)
}
