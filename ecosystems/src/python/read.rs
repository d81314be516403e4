//! Tells Python's files by their content, and hands each to its reader.

use jibyard_text::{MetaError, quote};

use super::{
    PKG_INFO, PYPROJECT, Python, REQUIRES_DIST, REQUIRES_PYTHON, WHEEL_ENDING, core_metadata, file_name,
    marker::Marker,
    normal_name, pyproject,
    range::Range,
    requirement::{Requirement, Versions},
    sdist, wheel,
};
use crate::{Claim, Container, Description, Files, Outside, Reader};

const EGG_METADATA: &str = "EGG-INFO/PKG-INFO";

enum Form {
    Wheel,
    Sdist,
    Egg,
}

impl Reader for Python {
    fn describes_package(&self, manifest: &str, text: &str) -> bool {
        manifest != PYPROJECT || pyproject::describes_package(text)
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Description, MetaError> {
        if manifest == PYPROJECT {
            return pyproject::read(files);
        }
        match core_metadata::read(files, manifest)? {
            Some(project) => Ok(project.describe(manifest)),
            None => Err(files.error(manifest, None, "there is no such file")),
        }
    }

    fn keeps(&self, path: &str) -> bool {
        core_metadata::is_egg_requirements(path)
            || wheel::is_in_dist_info(path, "METADATA")
            || wheel::is_in_dist_info(path, "WHEEL")
    }

    fn claim(&self, files: &dyn Files, outside: &Outside<'_>) -> Option<Claim> {
        recognise(files, outside).map(|(_, claim)| claim)
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError> {
        let mut description = match recognise(files, outside) {
            Some((Form::Wheel, _)) => wheel::read(files, outside)?,
            Some((Form::Egg, _)) => {
                let cause = "this is an egg, which pip and uv cannot install\n\
                             hint: make a wheel of it with `wheel convert`, or build one with `python -m build`";
                return Err(files.error(EGG_METADATA, None, cause));
            }
            Some((Form::Sdist, _)) | None => sdist::read(files, outside)?,
        };
        warn_of_requirements(&mut description);
        Ok(description)
    }
}

fn recognise(files: &dyn Files, outside: &Outside<'_>) -> Option<(Form, Claim)> {
    let paths = files.paths();
    let has = |wanted: &str| paths.iter().any(|path| path == wanted);
    let has_dist_info = paths.iter().any(|path| wheel::is_in_dist_info(path, "METADATA"));
    let is_zip = outside.container == Container::Zip;
    let is_called_wheel = outside.file_name.to_ascii_lowercase().ends_with(WHEEL_ENDING);

    if has_dist_info && is_called_wheel {
        return Some((Form::Wheel, Claim::Name));
    }
    // An egg that holds no code has `EGG-INFO` for its top folder.
    if is_zip && (has(EGG_METADATA) || outside.top == Some("EGG-INFO")) {
        return Some((Form::Egg, Claim::Packer));
    }
    if has(PKG_INFO) {
        return Some((Form::Sdist, Claim::Packer));
    }
    if has_dist_info && is_zip {
        return Some((Form::Wheel, Claim::Packer));
    }
    if sdist::has_project_table(files) {
        return Some((Form::Sdist, Claim::Manifest));
    }
    // With `_jib/`, it is a packed source folder that describes itself.
    let is_named_as_sdist = file_name::of_sdist(outside.file_name, None).is_some();
    if has(sdist::SETUP_SCRIPT) && is_named_as_sdist && !paths.iter().any(|path| path.starts_with("_jib/")) {
        return Some((Form::Sdist, Claim::Manifest));
    }
    // Reading it then says what it lacks.
    (is_called_wheel && is_zip).then_some((Form::Wheel, Claim::Manifest))
}

/// uv mends some loose requirements, and older pips took them, so the release is still of use.
fn warn_of_requirements(description: &mut Description) {
    let requirements = description.fields.get(REQUIRES_DIST).and_then(|list| list.as_array());
    for text in requirements.into_iter().flatten().filter_map(|item| item.as_str()) {
        if let Err(cause) = check_requirement(&Requirement::parse(text)) {
            let warning = format!("pip since 24.1 refuses a release that requires {}: {cause}", quote(text));
            description.warnings.push(warning);
        }
    }
    if let Some(Err(cause)) = description.fields.get(REQUIRES_PYTHON).and_then(|it| it.as_str()).map(Range::parse) {
        description.warnings.push(format!("pip ignores its `{REQUIRES_PYTHON}`: {cause}"));
    }
}

fn check_requirement(requirement: &Requirement) -> Result<(), String> {
    match &requirement.versions {
        // Its backend writes them anew as it builds.
        Versions::Poetry(_) => return Ok(()),
        Versions::Specifiers(text) => _ = Range::parse(text)?,
        Versions::Address(_) => {}
    }
    normal_name(&requirement.name)?;
    requirement.marker.as_deref().map(Marker::parse).transpose()?;
    Ok(())
}
