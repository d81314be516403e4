//! Finds and reads what a source folder says about itself.

use std::{
    borrow::Cow,
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

use jibyard_meta::{
    Metadata, ReadOptions, Warning, decode_text,
    native::{self, Files, MAX_FILE_BYTES},
    read_at_most,
};

use super::read_small;
use crate::{PackError, documents::text_path, format::CONTROL_FOLDER, limits};

/// A folder's metadata, and the META.info that goes into its package.
pub(super) struct Found {
    pub(super) metadata: Metadata,
    pub(super) warnings: Vec<Warning>,
    pub(super) meta_info: Vec<u8>,
    /// The texts that its manifest names, by their paths in the package.
    pub(super) texts: Vec<(String, String)>,
    /// The folder's own META.info, if it has one.
    pub(super) path: Option<PathBuf>,
    /// Whether another ecosystem's manifest has a part in it.
    pub(super) is_native: bool,
    /// The keys that its own META.info gives in place of that manifest.
    pub(super) stated: Vec<String>,
}

pub(super) fn read(dir: &Path, options: &ReadOptions) -> Result<Found, PackError> {
    let path = find_meta_info(dir);
    let mut meta_info =
        path.as_ref().map(|path| read_small(path, jibyard_meta::MAX_YAML_BYTES)).transpose()?.unwrap_or_default();
    let origin = path.as_deref().unwrap_or(dir).to_string_lossy().into_owned();
    let own = path.as_ref().map(|_| (meta_info.as_slice(), origin.as_str()));
    let Some(sourced) = native::read_source(&OnDisk(dir, None), own, options)? else {
        fs::read_dir(dir).map_err(PackError::reading(dir))?;
        return Err(PackError::NotAPackage(dir.to_owned()));
    };
    let mut metadata = sourced.metadata;
    if !sourced.is_plain || (options.authority.is_some() && !metadata.authority_was_stated()) {
        // Whoever reads the package will have neither the options nor the manifest, so its META.info must say it all.
        meta_info = metadata.to_meta_info().into();
        metadata = Metadata::from_meta_info(&meta_info, &origin, &ReadOptions::default())?.0;
    }
    let texts = sourced.texts.into_iter().map(|(name, text)| (text_path(&name), text)).collect();
    Ok(Found {
        metadata,
        warnings: sourced.warnings,
        meta_info,
        texts,
        path,
        is_native: !sourced.is_plain,
        stated: sourced.stated,
    })
}

/// Whether `dir` holds `_jib/META.info`, or another ecosystem's description of a package, in any letter case.
pub fn is_package_folder(dir: &Path) -> bool {
    find_meta_info(dir).is_some() || native::has_manifest(&OnDisk(dir, None))
}

/// The metadata of the package in `dir`.
pub fn read_folder_metadata(dir: &Path, options: &ReadOptions) -> Result<(Metadata, Vec<Warning>), PackError> {
    read(dir, options).map(|found| (found.metadata, found.warnings))
}

/// The edits that raise the version of the package in `dir`. Nothing is written.
pub fn bump_folder(dir: &Path, raise: &native::Raise) -> Result<native::Bump, native::BumpError> {
    let files = OnDisk(dir, None);
    let relative = |path: PathBuf| Some(path.strip_prefix(dir).ok()?.to_str()?.to_owned());
    let mut bump = native::bump(&files, find_meta_info(dir).and_then(relative).as_deref(), raise)?;
    // A manifest is read in any letter case, and must be written in its own.
    let as_on_disk = |(path, content): (String, _)| (files.locate(&path).and_then(relative).unwrap_or(path), content);
    bump.files = std::mem::take(&mut bump.files).into_iter().map(as_on_disk).collect();
    Ok(bump)
}

/// The metadata in a file such as `package.json`, whatever it is called. `None` if it is no ecosystem's manifest.
pub fn read_manifest(path: &Path, options: &ReadOptions) -> Result<Option<(Metadata, Vec<Warning>)>, PackError> {
    const START_BYTES: u64 = 1 << 20;
    let (name, mut start) = (path.file_name().unwrap_or_default().to_string_lossy(), Vec::new());
    File::open(path)
        .and_then(|file| file.take(START_BYTES).read_to_end(&mut start))
        .map_err(PackError::reading(path))?;
    let text = decode_text(&start).unwrap_or_else(|_| String::from_utf8_lossy(&start));
    let Some(known) = native::manifest_name(&name, &text) else { return Ok(None) };
    let files = OnDisk(path.parent().unwrap_or(Path::new("")), Some((known, path)));
    Ok(native::read_manifest(&files, known, options)?.map(|sourced| (sourced.metadata, sourced.warnings)))
}

fn find_meta_info(dir: &Path) -> Option<PathBuf> {
    // Trying the 8 spellings is far cheaper than listing a folder that may hold thousands of packages.
    const SPELLINGS: [&str; 8] = [CONTROL_FOLDER, "_JIB", "_Jib", "_jiB", "_jIb", "_jIB", "_JiB", "_JIb"];
    let mut listing = SPELLINGS.iter().find_map(|name| fs::read_dir(dir.join(name)).ok())?.flatten();
    listing.find(|entry| entry.file_name().eq_ignore_ascii_case("META.info")).map(|entry| entry.path())
}

/// A folder, and a file that stands in for one of its names.
struct OnDisk<'a>(&'a Path, Option<(&'a str, &'a Path)>);

impl OnDisk<'_> {
    /// A name at the top is also found in lower and in upper case, and with only its first letter as a capital.
    fn locate(&self, path: &str) -> Option<PathBuf> {
        if let Some((_, file)) = self.1.filter(|(name, _)| *name == path) {
            return Some(file.to_owned());
        }
        let (lower, upper) = (path.to_ascii_lowercase(), path.to_ascii_uppercase());
        let shouted_stem = path.rsplit_once('.').map(|(stem, _)| [&upper[..stem.len()], &lower[stem.len()..]].concat());
        let capital = upper.get(..1).zip(lower.get(1..)).map(|(first, rest)| [first, rest].concat());
        let others =
            [Some(lower), Some(upper), shouted_stem, capital].into_iter().flatten().filter(|_| !path.contains('/'));
        [path.to_owned()].into_iter().chain(others).map(|name| self.0.join(name)).find(|path| path.is_file())
    }
}

impl Files for OnDisk<'_> {
    fn paths(&self) -> Vec<String> {
        let root = self.0.join(".");
        let walk = walkdir::WalkDir::new(&root).min_depth(1).sort_by_file_name().into_iter();
        let visible = walk.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        let files = visible.flatten().filter(|entry| entry.file_type().is_file()).take(limits::ENTRIES);
        files.filter_map(|entry| Some(entry.path().strip_prefix(&root).ok()?.to_str()?.to_owned())).collect()
    }

    fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, String> {
        let Some(path) = self.locate(path) else { return Ok(None) };
        let bytes = File::open(path).and_then(|file| read_at_most(file, MAX_FILE_BYTES));
        Ok(Some(bytes.map_err(|cause| cause.to_string())?.into()))
    }

    fn origin(&self, path: &str) -> String {
        self.locate(path).unwrap_or_else(|| self.0.join(path)).to_string_lossy().into_owned()
    }
}
