//! `?tag=v1` and the like, which are other ways to write `@version` for a repository.

use super::{Git, System};
use crate::{
    Location,
    sources::{Exact, SourceError, has_archive_name, source_for},
};

pub(super) const TAGS: &str = "refs/tags/";
pub(super) const BRANCHES: &str = "refs/heads/";

/// Each field, and what goes before its value to make a version.
const FIELDS: [(&str, &str); 7] =
    [("tag", TAGS), ("branch", BRANCHES), ("ref", ""), ("rev", ""), ("revision", ""), ("commit", ""), ("hash", "")];
const REPOSITORIES: [&str; 6] = ["git", "hg", "svn", "github", "bitbucket", "p4"];

/// `at` with such a field turned into its version, if it is a repository. To any other source it is a parameter.
pub(crate) fn with_revision(at: &Location) -> Result<Location, SourceError> {
    if fields(at).is_empty() {
        return Ok(at.clone());
    }
    // A working copy is a repository once a version is asked of it.
    let probe = if at.local_path().is_some() { at.with_version("HEAD") } else { at.clone() };
    let is_repository = source_for(&probe).is_ok_and(|source| REPOSITORIES.contains(&source.name()));
    if is_repository { from_fields(at) } else { Ok(at.clone()) }
}

/// The same for a relative location in `base`, before it inherits a version.
pub(in crate::sources) fn with_revision_from(base: &Exact, at: &Location) -> Result<Location, SourceError> {
    let is_in_repository = base.location.local_path().is_none() && base.location.param("sha256").is_none();
    if at.is_relative() && is_in_repository && !has_archive_name(&at.address()) {
        from_fields(at)
    } else {
        Ok(at.clone())
    }
}

/// The same for what is known to be a repository.
pub(super) fn from_fields(at: &Location) -> Result<Location, SourceError> {
    let fields = fields(at);
    // After a whole commit nothing is left to choose, so the fields are the package's own parameters.
    if fields.is_empty() || at.version().and_then(Git::exact).is_some() {
        return Ok(at.clone());
    }
    let ([(name, start, value)], None) = (fields.as_slice(), at.version()) else {
        return Err(SourceError::refused(at, "it chooses a revision twice\nhint: keep one `@version` or one field"));
    };
    if value.is_empty() || value.starts_with('-') || value.contains(char::is_control) {
        let problem = format!("`{name}=` needs a value that does not start with `-` or hold a control character");
        return Err(SourceError::refused(at, problem));
    }
    Ok(at.without_param(name).with_version(format!("{start}{value}").as_str()))
}

/// A list of all releases cannot honour such a field.
pub(super) fn refuse_for_releases(at: &Location) -> Result<(), SourceError> {
    match fields(at).first() {
        Some((name, ..)) => {
            Err(SourceError::refused(at, format!("`{name}=` names one version, and all are asked for")))
        }
        None => Ok(()),
    }
}

fn fields(at: &Location) -> Vec<(&'static str, &'static str, String)> {
    FIELDS.iter().filter_map(|(name, start)| Some((*name, *start, at.param(name)?))).collect()
}
