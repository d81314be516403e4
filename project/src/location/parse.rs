//! Reads the text of a location.

use std::{
    env,
    ffi::OsString,
    os::unix::ffi::OsStringExt,
    path::{Path, PathBuf},
    str::FromStr,
};

use percent_encoding::percent_decode_str;

use super::{Location, Login, Place, decode};

const MAX_BYTES: usize = 16 << 10;
/// Schemes that are followed by `//`.
const URL_SCHEMES: [&str; 20] = [
    "http",
    "https",
    "ssh",
    "git",
    "git+https",
    "git+http",
    "git+ssh",
    "git+file",
    "hg+https",
    "hg+http",
    "hg+ssh",
    "hg+file",
    "svn",
    "svn+https",
    "svn+http",
    "svn+ssh",
    "svn+file",
    "jib+https",
    "jib+http",
    "jib+file",
];
const NAME_SCHEMES: [&str; 3] = ["github", "bitbucket", "jib"];

/// Text that is not a location. The text may hold a password, so no message repeats it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LocationError {
    /// No source has this scheme.
    #[error(
        "`{0}:` locations are not supported\n\
         hint: use a path, https://, git+https://, hg+https://, svn+https://, jib+https://, p4://, github: or bitbucket:"
    )]
    Scheme(String),
    /// A `p4:` location names no depot, or has a malformed server.
    #[error(
        "not a valid Perforce location\nhint: write p4://SERVER/DEPOT/PATH, or p4:///DEPOT/PATH for your own server"
    )]
    Perforce,
    /// A part of it is missing or malformed.
    #[error("not a valid location: {0}")]
    Invalid(String),
}

fn invalid<T>(problem: impl Into<String>) -> Result<T, LocationError> {
    Err(LocationError::Invalid(problem.into()))
}

impl FromStr for Location {
    type Err = LocationError;

    /// Text that is the path of an existing file or folder means that path, whatever characters it holds.
    fn from_str(text: &str) -> Result<Self, LocationError> {
        let exists = |path: &str| !is_plain_path(path) && !path.contains("://") && Path::new(path).exists();
        if exists(text) {
            return Ok(Self::of_path(Path::new(text)));
        }
        // `//depot/lib` is how Perforce writes a path, unless this machine has a `/depot`.
        let depot = text.strip_prefix("//").and_then(|rest| rest.split(['/', '@', '?', '#']).next());
        if depot.is_some_and(|depot| !Path::new("/").join(depot).exists()) {
            return parse(&format!("p4:/{text}"));
        }
        match text.find(['?', '#']).map(|end| text.split_at(end)) {
            Some((path, rest)) if exists(path) => Ok(parse(&format!(".{rest}"))?.with_path(Path::new(path))),
            _ => parse(text),
        }
    }
}

/// Whether a path reads back as itself with no `file:` before it.
pub(super) fn is_plain_path(text: &str) -> bool {
    let is_home_or_depot = text.starts_with('~') || text.starts_with("//");
    !is_home_or_depot && !text.contains(['@', '?', '#', ':']) && !text.contains(char::is_control)
}

pub(super) fn split_scheme(text: &str) -> Option<(&str, &str)> {
    text.split_once(':').filter(|(word, _)| {
        word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

/// Reads `text` without a look at the disk.
pub(super) fn parse(text: &str) -> Result<Location, LocationError> {
    if text.len() > MAX_BYTES {
        return invalid(format!("it is longer than the limit of {MAX_BYTES} bytes"));
    }
    if text.contains(char::is_control) {
        return invalid("it holds a control character");
    }
    let (text, subfolder) = text.split_once('#').map_or((text, String::new()), |(text, it)| (text, decode(it)));
    let (text, query) = text.split_once('?').unwrap_or((text, ""));
    if subfolder.split('/').any(|part| part == "..") || subfolder.contains(char::is_control) {
        return invalid("the subfolder after `#` cannot hold `..` or a control character");
    }
    let (place, version, login) = match split_scheme(text) {
        Some((scheme, rest)) => with_scheme(&scheme.to_ascii_lowercase(), rest)?,
        None => without_scheme(text)?,
    };
    let version = version.map(decode);
    match version.as_deref() {
        Some("") => return invalid("nothing follows `@`"),
        Some(it) if it.starts_with('-') || it.contains(char::is_control) => {
            return invalid("a version cannot start with `-` or hold a control character");
        }
        _ => {}
    }
    Ok(Location { version, query: query.into(), login, ..Location::at(place) }.with_subfolder(subfolder.as_str()))
}

type Parts<'a> = (Place, Option<&'a str>, Login);

fn without_scheme(text: &str) -> Result<Parts<'_>, LocationError> {
    if let Some((host, path)) = text.split_once(':').filter(|(host, _)| host.contains('@') && !host.contains('/')) {
        let (path, version) = split_version(path);
        check_host(host)?;
        if path.is_empty() || path.starts_with(['-', ':']) {
            return invalid("`user@host:` must be followed by a path");
        }
        return Ok((Place::Address(format!("{host}:{path}")), version, Login::default()));
    }
    let (path, version) = split_version(text);
    let path = match path.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with('/')) {
        Some(rest) => match env::home_dir() {
            Some(home) => home.join(rest.trim_start_matches('/')),
            None => return invalid("it starts with `~`, and the home folder is not known"),
        },
        None if path.is_empty() => return invalid("it has no path or address"),
        None => path.into(),
    };
    Ok((Place::Path(path), version, Login::default()))
}

fn with_scheme<'a>(scheme: &str, rest: &'a str) -> Result<Parts<'a>, LocationError> {
    if scheme == "p4" {
        return perforce(rest);
    }
    if NAME_SCHEMES.contains(&scheme) {
        let (name, version) = rest.split_once('@').map_or((rest, None), |(name, version)| (name, Some(version)));
        let name = name.trim_matches('/');
        if name.is_empty() || name.starts_with('-') {
            return invalid(format!("`{scheme}:` must be followed by a name"));
        }
        return Ok((Place::Address(format!("{scheme}:{name}")), version, Login::default()));
    }
    if scheme == "file" {
        let (path, version) = split_version(local_part(rest)?);
        let path = PathBuf::from(OsString::from_vec(percent_decode_str(path).collect()));
        return Ok((Location::of_path(&path).place, version, Login::default()));
    }
    if !URL_SCHEMES.contains(&scheme) && !matches!(scheme, "jib+s3" | "jib+gs" | "jib+az") {
        return Err(LocationError::Scheme(scheme.into()));
    }
    if scheme.ends_with("+file") {
        let (path, version) = split_version(local_part(rest)?);
        if !path.starts_with('/') || path.trim_matches('/').is_empty() {
            return invalid(format!("`{scheme}://` must be followed by an absolute path"));
        }
        return Ok((Place::Address(format!("{scheme}://{}", path.trim_end_matches('/'))), version, Login::default()));
    }
    let Some(rest) = rest.strip_prefix("//") else { return invalid(format!("`{scheme}:` must be followed by `//`")) };
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let (login, host) = authority.rsplit_once('@').map_or((None, authority), |(login, host)| (Some(login), host));
    // Over HTTP, a lone user name is often a token.
    let user = login.filter(|_| !scheme.contains("http")).and_then(|login| login.split(':').next());
    let host = user.map_or_else(|| host.to_owned(), |user| format!("{user}@{host}"));
    check_host(&host)?;
    let is_web = scheme.starts_with("http");
    // To a web server, a final slash matters.
    let trimmed = |path: &'a str| if is_web && !path.ends_with(".git/") { path } else { path.trim_end_matches('/') };
    let (path, version) = match trimmed(path).strip_prefix("/@") {
        _ if is_web && has_archive_name(path) => (path, None),
        Some(version) if !version.contains(['/', '@']) => ("", Some(version)),
        _ => split_version(path),
    };
    let path = trimmed(path);
    let address = format!("{scheme}://{host}{}", if path.is_empty() { "/" } else { path });
    Ok((Place::Address(address), version, Login(login.map(str::to_owned))))
}

/// What follows `p4:`. The server may be left out.
fn perforce(rest: &str) -> Result<Parts<'_>, LocationError> {
    let (server, path) = rest.strip_prefix("//").and_then(|it| it.split_once('/')).ok_or(LocationError::Perforce)?;
    let (path, version) = path.split_once('@').map_or((path, None), |(path, version)| (path, Some(version)));
    let path = path.trim_end_matches('/');
    let (host, port) = server.split_once(':').unwrap_or((server, "1666"));

    // To `p4`, the hosts `rsh` and `jsh` mean that what follows is a command to run.
    let is_command = ["rsh", "jsh"].contains(&host.to_ascii_lowercase().as_str());
    let is_host = !host.starts_with('-') && host.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c));
    if is_command || !is_host || port.parse::<u16>().is_err() || path.is_empty() || path == "..." {
        return Err(LocationError::Perforce);
    }
    let folder = decode(path.strip_suffix("/...").unwrap_or(path));
    let is_odd =
        |part: &str| matches!(part, "" | "." | "..") || part.contains("...") || part.contains(char::is_control);
    if folder.split('/').any(is_odd) {
        return invalid("a depot's path cannot hold `//`, `.`, `..` or a control character, and `...` only at its end");
    }
    Ok((Place::Address(format!("p4://{server}/{path}")), version, Login::default()))
}

/// The path of a `file:` address.
fn local_part(rest: &str) -> Result<&str, LocationError> {
    let path = rest.strip_prefix("//").map(|it| it.strip_prefix("localhost").unwrap_or(it));
    match path {
        Some(path) if path.starts_with('/') => Ok(path),
        None if !rest.is_empty() => Ok(rest),
        _ => invalid("`file://` must be followed by an absolute path, as in `file:///home/lib`"),
    }
}

/// `ssh` would take a user or host that starts with `-` for an option.
fn check_host(user_and_host: &str) -> Result<(), LocationError> {
    let text = decode(user_and_host);
    let is_odd = |c: char| c.is_whitespace() || c.is_control();
    if text.split('@').any(|part| part.is_empty() || part.trim_start_matches('[').starts_with('-'))
        || text.contains(is_odd)
    {
        return invalid("its user or host is empty, starts with `-` or holds a space");
    }
    let port = text.rsplit(['@', ']']).next().and_then(|host| host.split_once(':')).map(|(_, port)| port);
    if port.is_some_and(|port| port.parse::<u16>().is_err()) {
        return invalid("its port is not a number\nhint: in a password, write `/`, `?` and `#` as %2F, %3F and %23");
    }
    Ok(())
}

/// Splits at the first `@` that does not begin a name.
fn split_version(path: &str) -> (&str, Option<&str>) {
    let at = path.match_indices('@').map(|(at, _)| at).find(|&at| at > 0 && !path[..at].ends_with('/'));
    at.map_or((path, None), |at| (&path[..at], Some(&path[at + 1..])))
}

/// Whether a path ends as an archive's does.
pub fn has_archive_name(path: &str) -> bool {
    jibyard_archive::is_jib_name(path.as_ref()) || jibyard_archive::has_archive_ending(path.as_ref())
}
