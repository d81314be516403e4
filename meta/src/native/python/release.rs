//! Wheels and sdists.

use std::collections::BTreeSet;

use serde_json::json;

use super::{
    PKG_INFO, PYPROJECT,
    core_metadata::{self, Headers},
    normalize, pyproject,
    version::Pep440,
};
use crate::{
    Digest, MetaError,
    metadata::keys,
    native::{Draft, Files},
};

/// Whether `path` is the file `name` in a wheel's own `.dist-info`.
pub(super) fn is_in_dist_info(path: &str, name: &str) -> bool {
    path.split_once('/').is_some_and(|(folder, file)| file == name && folder.ends_with(".dist-info"))
}

pub(super) fn read_sdist(files: &dyn Files, ending: &str) -> Result<Option<Draft>, MetaError> {
    let mut draft = match core_metadata::read(files, PKG_INFO)? {
        Some(project) => project.into_draft(PKG_INFO),
        None if files.text(PYPROJECT)?.is_some_and(|text| pyproject::describes_package(&text)) => {
            pyproject::read(files, PYPROJECT)?
        }
        None => return Ok(None),
    };
    name_file(files, &mut draft, ending)?;
    Ok(Some(draft))
}

pub(super) fn read_wheel(files: &dyn Files, file_name: &str) -> Result<Draft, MetaError> {
    let paths = files.paths();
    let found: Vec<_> = paths.iter().filter(|path| is_in_dist_info(path, "METADATA")).collect();
    let miscounted =
        || files.error("*.dist-info/METADATA", None, format_args!("a wheel needs one, and this has {}", found.len()));
    let [path] = found[..] else { return Err(miscounted()) };
    let mut draft = core_metadata::read(files, path)?.ok_or_else(miscounted)?.into_draft(path);

    let tags = match tags_in_name(file_name) {
        Some(tags) => tags.to_owned(),
        None => tags_inside(files, &format!("{}WHEEL", path.trim_end_matches("METADATA")))?,
    };
    name_file(files, &mut draft, &format!("-{tags}.whl"))?;
    // The file name has the whole set of platforms, which can be too long for an identity.
    let platform = tags.rsplit('-').next().and_then(|set| set.split('.').next()).filter(|first| *first != "any");
    draft.fields.extend(platform.map(|platform| (keys::PLATFORM.to_owned(), platform.into())));
    draft.fields.insert(
        "Contains".into(),
        paths.iter().filter_map(|path| module(path)).collect::<BTreeSet<_>>().into_iter().collect(),
    );

    // Clients take only UTF-8 for this file. Without it they read the wheel.
    let bytes = files.read(path).map_err(|cause| files.error(path, None, cause))?.unwrap_or_default();
    if let Ok(text) = str::from_utf8(&bytes) {
        draft.fields.insert("Metadata-SHA256".into(), Digest::of(&bytes).to_string().into());
        draft.details = json!({ "metadata": text });
    }
    Ok(draft)
}

/// Sets the file's name: the normal forms of name and version, then `ending`.
fn name_file(files: &dyn Files, draft: &mut Draft, ending: &str) -> Result<(), MetaError> {
    let refuse = |cause: String| files.error(&draft.manifest, None, cause);
    let name = draft.name.clone().and_then(|name| normalize(&name)).map_err(refuse)?.replace('-', "_");
    let version = draft.version.clone().and_then(|version| Pep440::parse(&version)).map_err(refuse)?;
    draft.fields.insert(keys::FILE.into(), format!("{name}-{version}{ending}").into());
    Ok(())
}

/// The `[BUILD-]PYTHON-ABI-PLATFORM` of a well-formed name. Clients go by this, whatever the wheel says inside.
fn tags_in_name(file_name: &str) -> Option<&str> {
    let tags = file_name.rsplit_once('.')?.0.splitn(3, '-').nth(2)?;
    let is_tag = |tag: &str| !tag.is_empty() && tag.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
    let count = 3 + usize::from(tags.starts_with(|c: char| c.is_ascii_digit()));
    (tags.split('-').count() == count && tags.split('-').all(is_tag)).then_some(tags)
}

fn tags_inside(files: &dyn Files, path: &str) -> Result<String, MetaError> {
    let lacking = || files.error(path, None, "neither this nor the wheel's file name has tags such as `py3-none-any`");
    let headers = Headers::read(files, path)?.ok_or_else(lacking)?;
    let set = |index| {
        let parts: BTreeSet<_> = headers.all("Tag").filter_map(|tag| tag.split('-').nth(index)).collect();
        (!parts.is_empty()).then(|| Vec::from_iter(parts).join(".")).ok_or_else(lacking)
    };
    let build = headers.first("Build").map(|build| format!("{build}-")).unwrap_or_default();
    Ok(format!("{build}{}-{}-{}", set(0)?, set(1)?, set(2)?))
}

/// The top-level module that a wheel's file starts, if any.
fn module(path: &str) -> Option<&str> {
    let name = path.strip_suffix("/__init__.py").or_else(|| path.strip_suffix(".py"))?;
    name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_').then_some(name)
}
