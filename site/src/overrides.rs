//! Reading a maintainer's own templates and assets.

use std::{
    collections::{BTreeMap, HashSet},
    fs::File,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use base64::{Engine, engine::general_purpose::STANDARD};
use jibyard_meta::{RelativePath, decode_text, read_at_most};
use walkdir::WalkDir;

use crate::{paths, theme, trial};

const MAX_FILES: usize = 1000;
const MAX_BYTES: u64 = 32 << 20;

/// Why a folder of templates cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct TemplateError(String);

fn refusal(path: &Path, cause: impl std::fmt::Display) -> TemplateError {
    TemplateError(format!("{}: {cause}", path.display()))
}

/// The files below `folder`, as entries for the catalog's table of templates. Hidden files are left out.
/// The templates are tried on made-up pages of every kind.
pub fn read_templates(folder: &Path) -> Result<BTreeMap<String, String>, TemplateError> {
    let (mut entries, mut keys, mut room) = (BTreeMap::new(), HashSet::new(), MAX_BYTES);
    let mut sources = BTreeMap::new();
    for path in files_below(folder)? {
        let name = name_of(folder, &path).map_err(|cause| refusal(&path, cause))?;
        if !keys.insert(name.to_lowercase()) {
            return Err(refusal(&path, "another file has the same name in other letter case"));
        }
        let mut bytes =
            File::open(&path).and_then(|file| read_at_most(file, room)).map_err(|cause| match cause.kind() {
                ErrorKind::FileTooLarge => {
                    refusal(folder, format_args!("templates may take at most {} MiB", MAX_BYTES >> 20))
                }
                _ => refusal(&path, cause),
            })?;
        room -= bytes.len() as u64;
        if theme::is_template(&name) {
            let source = decode_text(&bytes).map_err(|cause| refusal(&path, cause))?.into_owned();
            let shown = path.display().to_string();
            let parsed = theme::environment().and_then(|mut own| own.add_template_owned(shown, source.clone()));
            parsed.map_err(|error| TemplateError(theme::describe(&error)))?;
            sources.insert(name.clone(), source.clone());
            bytes = source.into_bytes();
        }
        entries.insert(name, STANDARD.encode(bytes));
    }
    trial::run(&sources).map_err(|cause| refusal(folder, cause))?;
    Ok(entries)
}

fn files_below(folder: &Path) -> Result<Vec<PathBuf>, TemplateError> {
    if !folder.metadata().map_err(|cause| refusal(folder, cause))?.is_dir() {
        return Err(refusal(folder, "it is not a folder\nhint: give the folder that holds the templates"));
    }
    let walk = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let mut files = Vec::new();
    for entry in walk.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        let entry = entry.map_err(|cause| refusal(folder, cause))?;
        if entry.file_type().is_file() {
            files.push(entry.into_path());
        } else if !entry.file_type().is_dir() {
            return Err(refusal(entry.path(), "it is not a plain file\nhint: put a copy in the place of a link"));
        }
        if files.len() > MAX_FILES {
            return Err(refusal(folder, format_args!("it holds more than {MAX_FILES} files")));
        }
    }
    Ok(files)
}

fn name_of(folder: &Path, path: &Path) -> Result<String, String> {
    let name = path.strip_prefix(folder).ok().and_then(Path::to_str).ok_or("its name is not UTF-8")?;
    RelativePath::new(name).map_err(|cause| cause.to_string())?;
    let top = name.split('/').next().unwrap_or_default();
    if name.starts_with('{') || paths::is_taken(top) || (top != name && theme::built_in_spelling(top).is_some()) {
        return Err(format!("the site needs the name `{top}` for itself\nhint: rename it"));
    }
    Ok(theme::built_in_spelling(name).unwrap_or(name).to_owned())
}
