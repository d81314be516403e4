//! Tells what kind of place the user has typed.

use std::path::Path;

use jibyard_archive::{
    Glance, glance, has_general_ending, holds_package_folder, inspect, is_jib_name, is_packed_folder,
    is_upstream_tarball, promises_package,
};
use jibyard_meta::{ReadOptions, native::Spec};
use jibyard_project::{
    Location,
    sources::{archive_address, has_archive_name, is_published_archive, is_repository},
};

use crate::{
    failure::{Failure, Outcome},
    home::home,
    ui,
};

/// What the user typed. A remote's name stands for its archive, unless a file or folder has that name.
pub(crate) fn location(typed: &Path) -> Outcome<Location> {
    let Some(text) = typed.to_str() else { return Ok(Location::of_path(typed)) };
    let location: Location = text.parse()?;
    let word = location.local_path().filter(|path| !path.exists()).and_then(Path::to_str);
    let Some(word) = word.filter(|word| !word.contains('/')) else { return Ok(location) };
    let (Some(address), Some(rest)) = (remote_address(word)?, text.strip_prefix(word)) else { return Ok(location) };
    Ok(format!("{}{rest}", archive_address(&address)).parse()?)
}

/// The first address of the remote called `name`.
pub(crate) fn remote_address(name: &str) -> Outcome<Option<String>> {
    let Ok(home) = home() else { return Ok(None) };
    let remote = home.remotes().load()?.into_iter().find(|remote| remote.name == name);
    Ok(remote.and_then(|remote| remote.addresses.into_iter().next()))
}

/// The `jib:` location of `typed`, if that is a `SPEC` or `NAME@VERSION`, and is no file, folder, address or remote.
pub(crate) fn by_name(typed: &Path) -> Outcome<Option<Location>> {
    let is_word = |text: &&str| !(is_path(text) || is_address(text) || has_archive_name(text));
    let Some(text) = typed.to_str().filter(is_word).filter(|_| typed.symlink_metadata().is_err()) else {
        return Ok(None);
    };
    let (spec, version) = match text.rsplit_once('@').filter(|(_, rest)| rest.starts_with(|c: char| c.is_ascii_digit()))
    {
        Some((name, version)) => (name, Some(version)),
        None => (text, None),
    };
    if spec.parse::<Spec>().is_err() || Path::new(spec).exists() || remote_address(spec)?.is_some() {
        return Ok(None);
    }
    let spec = spec.trim();
    let (name, constraint) =
        spec.split_at(spec.find([' ', '<', '>', '=', '!', '^', '~', '[', '(']).unwrap_or(spec.len()));
    let at: Location = format!("jib:{}", name.replace('@', "%40").replace('/', "%2F")).parse()?;
    Ok(Some(at.with_version(version.or(Some(constraint.trim())).filter(|it| !it.is_empty()))))
}

/// Fails if `typed` is not there and reads like a package's name, with the `hint` for whoever meant that.
pub(crate) fn refuse_name(typed: &Path, hint: impl Fn(&str) -> String) -> Outcome {
    let name = typed.to_string_lossy();
    by_name(typed)?.map_or(Ok(()), |_| {
        let hint = hint(&ui::quote(&name));
        Err(Failure::error(format_args!("cannot find `{name}`: there is no such file or folder\nhint: {hint}")))
    })
}

pub(crate) fn published_hint(_: &str) -> String {
    "a published package is `jib:NAME` or `jib:NAME@VERSION`".into()
}

/// The location that `typed` is, unless it is a plain path that can be used as it stands.
pub(crate) fn elsewhere(typed: &Path) -> Outcome<Option<Location>> {
    let is_plain = match typed.metadata() {
        Ok(found) if found.is_dir() => !is_published_archive(typed) && !is_repository(typed),
        Ok(_) => !has_archive_name(&typed.to_string_lossy()) || is_package_file(typed),
        Err(_) => return Ok(Some(location(typed)?).filter(|at| *at != Location::of_path(typed))),
    };
    Ok((!is_plain).then(|| Location::of_path(typed)))
}

/// Whether a file is to be published as it is, and not unpacked.
pub(crate) fn is_package_file(path: &Path) -> bool {
    if promises_package(path) {
        // A tarball of a folder may be named like a release.
        if !has_general_ending(path) {
            return true;
        }
        return match inspect(path, &ReadOptions::default()) {
            Ok(_) => true,
            Err(error) => !is_upstream_tarball(path, &error) && !holds_package_folder(path),
        };
    }
    match glance(path) {
        Ok(Glance::Jib) => true,
        Ok(Glance::Archive) => {
            inspect(path, &ReadOptions::default()).is_ok_and(|package| !is_packed_folder(path, Ok(&package)))
        }
        _ => false,
    }
}

/// A bare word is always a name, so that a folder which happens to be here cannot stand in for a package.
pub(crate) fn is_path(text: &str) -> bool {
    let path = Path::new(text);
    text.starts_with('.')
        || is_jib_name(path)
        || (has_archive_name(text) && path.is_file())
        || (text.contains('/') && !starts_with_sigil(text))
}

/// Whether `text` starts, with or without the prefix, as only some ecosystem's names do. Those may hold a `/`.
fn starts_with_sigil(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    jibyard_ecosystems::ALL.iter().map(|ecosystem| ecosystem.profile()).any(|profile| {
        let name = text.strip_prefix(&format!("{}-", profile.prefix)).unwrap_or(&text);
        profile.sigil.is_some_and(|sigil| name.starts_with(sigil))
    })
}

/// Whether `text` is a location that has no `/`: `git@host:lib.git`, `github:me`, or a remote's `main#lib`.
pub(crate) fn is_address(text: &str) -> bool {
    let Some(start) = text.split([' ', '(']).next().filter(|start| !start.contains("::")) else { return false };
    start.contains('#')
        || start
            .split_once(':')
            .is_some_and(|(it, _)| it.contains('@') || ["github", "bitbucket", "file", "jib"].contains(&it))
}
