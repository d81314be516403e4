//! Reads a source distribution.

use jibyard_text::{MetaError, quote};

use super::{PKG_INFO, PYPROJECT, core_metadata, file_name, project::Project, pyproject};
use crate::{Container, Description, Files, Outside};

pub(super) const SETUP_SCRIPT: &str = "setup.py";

pub(super) fn read(files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError> {
    let mut description = match core_metadata::read(files, PKG_INFO)? {
        Some(project) => project.describe(PKG_INFO),
        None if has_project_table(files) => pyproject::read(files)?,
        None => describe_by_file_name(outside.file_name),
    };
    check_packing(outside).map_err(|cause| files.error(&description.manifest, None, cause))?;

    let stated = file_name::of_sdist(outside.file_name, description.name.as_deref().ok());
    let ending = outside.container.ending();
    file_name::settle(files, &mut description, stated, ending)?;

    if !matches!(outside.container, Container::Gzip | Container::Zip) {
        description.warnings.push(format!("pip installs a `{ending}` sdist, but uv takes only `.tar.gz` and `.zip`"));
    }
    if !files.paths().iter().any(|path| is_build_file(path)) {
        description.warnings.push(format!("no client can build it, as it has no `{PYPROJECT}` or `{SETUP_SCRIPT}`"));
    }
    Ok(description)
}

/// A file that cannot be read counts, so that reading it tells why.
pub(super) fn has_project_table(files: &dyn Files) -> bool {
    match files.text(PYPROJECT) {
        Ok(text) => text.is_some_and(|text| pyproject::describes_package(&text)),
        Err(_) => true,
    }
}

fn is_build_file(path: &str) -> bool {
    path == PYPROJECT || path == SETUP_SCRIPT
}

/// pip learns the rest by running `setup.py`, which we never do.
fn describe_by_file_name(name: &str) -> Description {
    let stated = file_name::of_sdist(name, None);
    let project = Project {
        name: stated.map(|stated| stated.name.to_owned()),
        version: stated.map(|stated| stated.version.to_owned()),
        ..Project::default()
    };
    let mut description = project.describe(SETUP_SCRIPT);
    description.warnings.push(format!(
        "there is no `{PKG_INFO}`, so its name and version are those of the file, and its requirements are unknown"
    ));
    description
}

fn check_packing(outside: &Outside<'_>) -> Result<(), String> {
    const HINT: &str = "hint: build it with `python -m build`";
    if outside.container == Container::Zstd {
        return Err(format!("pip cannot unpack Zstandard\n{HINT}"));
    }

    // Clients look into a top folder only if it holds everything.
    if let (Some(top), Some(stray)) = (outside.top, outside.beside.first()) {
        let top = quote(top);
        return Err(format!(
            "{} lies beside the top folder {top}, so no client finds the project\n{HINT}",
            quote(stray)
        ));
    }
    Ok(())
}
