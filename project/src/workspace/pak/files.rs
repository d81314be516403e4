//! Reads pakfiles, and the files that they ask for, from their sources.

use std::path::Path;

use super::naming::{in_depot, parse, split_name, uri};
use crate::{
    Location,
    pakfile::{PakfileError, SourceFile, read_beside},
    paths::tidy,
    sources::{Exact, Resolved, SourceError},
    workspace::{
        Context,
        error::{Result, invalid},
        state::State,
    },
};

/// The folder at `at`, whatever packages it is or holds.
pub(in crate::workspace) fn resolve_folder(context: &Context<'_>, at: &Location) -> Result<Resolved> {
    let Some(path) = at.local_path().filter(|path| path.is_dir() && at.version().is_none()) else {
        return Ok(context.sources.resolve(at)?);
    };
    let location = at.with_path(&fs_err::canonicalize(path)?);
    Ok(Resolved { exact: Exact { named: at.clone(), location, revision: None, source: "path" }, metadata: None })
}

pub(super) fn read(context: &Context<'_>, folder: &Resolved, name: &str) -> Result<SourceFile> {
    let path = context.sources.folder(folder)?.join(name);
    if folder.exact.source != "path" && path.exists() {
        let source = fs_err::canonicalize(context.sources.content(folder)?)?;
        if !fs_err::canonicalize(&path)?.starts_with(source) {
            let problem = format!("`{name}` is a link that leaves the source");
            return Err(SourceError::refused(&folder.exact.named, problem).into());
        }
    }
    let file = SourceFile::read(&path, uri(folder, name))?;
    context.pakfiles.note_folder(&file.uri, folder.clone());
    Ok(file)
}

/// Serves `readfile`, `require` and their like.
pub(super) fn reader<'a>(context: &'a Context<'_>) -> impl Fn(&str, &str) -> Result<SourceFile, PakfileError> + 'a {
    |base: &str, name: &str| match context.pakfiles.folder_of(base) {
        Some(base) => read_from(context, &base, name).map_err(|error| PakfileError::new(name, error)),
        None => read_beside(base, name),
    }
}

fn read_from(context: &Context<'_>, base: &Resolved, text: &str) -> Result<SourceFile> {
    let origin = match base.exact.location.local_path().filter(|_| base.exact.source == "path") {
        Some(folder) => State::read(folder)?.origin,
        None => None,
    };
    let written = parse(text, origin.as_ref().and_then(in_depot).as_ref().unwrap_or(base))?;
    let (folder, name) = split_name(&written).ok_or_else(|| invalid("it names no file"))?;

    // What lies beyond a fetched workspace is beside its origin.
    let climbs = folder.local_path().is_some_and(|path| tidy(path).starts_with(".."));
    let origin = origin.filter(|_| climbs).map(|origin| Resolved { exact: origin.at(Path::new("")), metadata: None });
    let at = context.sources.relative(origin.as_ref().unwrap_or(base), &folder)?;
    read(context, &resolve_folder(context, &at)?, &name)
}
