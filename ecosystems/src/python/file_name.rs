//! The names of releases' files. Clients choose by these, and only then read the metadata.

use jibyard_text::{MetaError, quote};

use super::{PROFILE, fold_name, is_separator, normal_name, tags::Tags, version::Pep440};
use crate::{Description, Files};

/// The project and version that a file's name states.
#[derive(Clone, Copy)]
pub(super) struct Stated<'a> {
    pub(super) name: &'a str,
    pub(super) version: &'a str,
}

/// Reads `NAME-VERSION-TAGS.ENDING`.
pub(super) fn of_wheel(file_name: &str) -> Option<(Stated<'_>, Tags<'_>)> {
    // A download or a backup may have more after the ending, as in `.whl.1`, and that is no part of the platform.
    let (stem, _) = file_name.rsplit_once(".whl").or_else(|| file_name.rsplit_once('.'))?;
    let (name, rest) = stem.split_once('-')?;
    let (version, tags) = rest.split_once('-')?;
    Some((Stated { name, version }, Tags::parse(tags)?))
}

/// Reads `NAME-VERSION.ENDING`. Both parts may hold a `-`, so the name of the `project` helps, if that is known.
pub(super) fn of_sdist<'a>(file_name: &'a str, project: Option<&str>) -> Option<Stated<'a>> {
    let lower = file_name.to_ascii_lowercase();
    let stem = &file_name[..PROFILE.endings.iter().find_map(|ending| lower.strip_suffix(ending))?.len()];

    let mut readings = Vec::new();
    for (index, _) in stem.match_indices('-') {
        let stated = Stated { name: &stem[..index], version: &stem[index + 1..] };
        if Pep440::parse(stated.version).is_ok() {
            readings.push(stated);
        }
    }
    let is_of_project = |stated: &&Stated<'_>| project.is_some_and(|name| fold_name(name) == fold_name(stated.name));
    readings.iter().find(is_of_project).or(readings.first()).copied()
}

/// Gives a release its normal file name, which ends in `ending`. Refuses one whose present name `stated` another release.
pub(super) fn settle(
    files: &dyn Files,
    description: &mut Description,
    stated: Option<Stated<'_>>,
    ending: &str,
) -> Result<(), MetaError> {
    let refuse = |cause: String| files.error(&description.manifest, None, cause);
    let name = normal_name(&description.name.clone().map_err(refuse)?).map_err(refuse)?;
    let written = description.version.clone().map_err(refuse)?;
    let version = Pep440::parse(&written).map_err(|cause| {
        refuse(format!(
            "{cause}\nhint: uv, and pip since 24.1, pass over such a release; build it with a valid version"
        ))
    })?;
    let normal = format!("{}-{version}{ending}", name.replace('-', "_"));

    let disagreement = |what: &str, inside: &str, outside: &str| {
        refuse(format!(
            "its {what} is {}, but the file's name says {}\n\
             hint: clients refuse such a file; build it again, or rename it to {}",
            quote(inside),
            quote(outside),
            quote(&normal)
        ))
    };
    match stated {
        Some(stated) if fold_name(stated.name) != name => return Err(disagreement("name", &name, stated.name)),
        Some(stated) if !is_same_version(stated.version, &written, &version) => {
            return Err(disagreement("version", &written, stated.version));
        }
        Some(_) => {}
        None => description.warnings.push(format!("clients go by a file's name, so it is called {}", quote(&normal))),
    }
    description.file_name = Some(normal);
    Ok(())
}

fn is_same_version(stated: &str, written: &str, version: &Pep440) -> bool {
    if let Ok(stated) = Pep440::parse(stated) {
        return stated == *version;
    }
    // Old tools put `_` for each sign in a wheel's name, and a download may leave them escaped.
    let words = |text: &str| text.replace(|c| is_separator(c) || c == '+' || c == '!', "_").to_ascii_lowercase();
    let stated = words(&stated.to_ascii_lowercase().replace("%2b", "+").replace("%21", "!"));
    stated == words(written) || stated == words(&version.to_string())
}
