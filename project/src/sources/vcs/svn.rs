//! Subversion. An exact version is `REVISION` for the trunk, and `FOLDER:REVISION` for a tag or branch.

use std::{path::Path, process::Command, time::Duration};

use super::{
    System, content_key, name,
    names::{Kind, Name},
    program::Program,
    stored_url, url,
};
use crate::{
    Location,
    location::encode_path,
    sources::{SourceError, Sources},
};

const SVN: Program = Program { name: "svn", package: "Subversion" };
const FOLDERS: [(Kind, &str); 2] = [(Kind::Tag, "tags"), (Kind::Branch, "branches")];

pub(in crate::sources) struct Subversion;

impl System for Subversion {
    const NAME: &'static str = "svn";

    fn is_repository(folder: &Path, _: bool) -> bool {
        folder.join("format").is_file() && folder.join("db/fs-type").is_file()
    }

    fn exact(version: &str) -> Option<String> {
        let Some((folder, revision)) = version.rsplit_once(':') else {
            return number(version.strip_prefix('r').unwrap_or(version)).map(|revision| revision.to_string());
        };
        let (parent, name) = folder.split_once('/')?;
        let is_known = FOLDERS.iter().any(|(_, known)| *known == parent) && !name.contains('/') && name != "..";
        number(revision).filter(|_| is_known).map(|revision| format!("{folder}:{revision}"))
    }

    fn names(_: &Sources, at: &Location) -> Result<Vec<Name>, SourceError> {
        let mut names = vec![name(Kind::Default, "", ""), name(Kind::Branch, "trunk", "")];
        let top = folders(at, &project(at), "HEAD")?;
        names.truncate(if top.iter().any(|it| it == "trunk") { 2 } else { 1 });
        for (kind, parent) in FOLDERS.into_iter().filter(|(_, parent)| top.iter().any(|it| it == parent)) {
            let listed = folders(at, &format!("{}/{parent}", project(at)), "HEAD")?;
            names.extend(listed.iter().map(|it| name(kind, it, &format!("{parent}/{it}"))));
        }
        Ok(names)
    }

    fn pin(sources: &Sources, at: &Location, name: &Name) -> Result<String, SourceError> {
        let folder = &name.target;
        sources.cache.answer(at, &format!("revision {}", content_key(at, folder)), Duration::ZERO, || {
            let url = folder_url(at, folder, "HEAD")?;
            let info = |item: &str, revision: &str| {
                let mut svn = svn("info");
                svn.args(["--show-item", item, "--no-newline", "--", &format!("{url}@{}", revision.trim())]);
                svn
            };
            // The last change stays the same while other folders change, but may be older than a copy of a parent.
            let mut revision = SVN.ask(&mut info("last-changed-revision", "HEAD"), at)?;
            if SVN.attempt(&mut info("revision", &revision), at)?.is_err() {
                revision = SVN.ask(&mut info("revision", "HEAD"), at)?;
            }
            Ok(if folder.is_empty() { revision.trim().into() } else { format!("{folder}:{}", revision.trim()) })
        })
    }

    fn export(_: &Sources, at: &Location, version: &str, into: &Path) -> Result<(), SourceError> {
        let (folder, revision) = version.rsplit_once(':').unwrap_or(("", version));
        let target = format!("{}@{revision}", folder_url(at, folder, revision)?);
        let externals = ask(svn("propget").args(["--recursive", "svn:externals", "--", &target]), at)?;
        if !externals.trim().is_empty() {
            let hint = "hint: name them under `Locations`, or check it out with `svn` and give the folder";
            return Err(SourceError::refused(at, format!("it has `svn:externals`, which are not fetched\n{hint}")));
        }
        // A path would be searched for `@`, and the cache's may have one.
        let (parent, name) = (into.parent().unwrap_or(into), into.file_name().unwrap_or_default());
        let mut export = svn("export");
        export.current_dir(parent).args(["--quiet", "--ignore-externals", "--native-eol", "LF", "--", &target]);
        ask(export.arg(name), at)?;
        if into.is_dir() { Ok(()) } else { Err(SourceError::refused(at, "it is a file, where a folder is needed")) }
    }

    fn check_out(_: &Sources, at: &Location, version: &str, _: Option<&str>, into: &Path) -> Result<(), SourceError> {
        if url(at) != stored_url(at) {
            let problem = "a working copy would store the credentials in it\nhint: let `svn` keep them instead";
            return Err(SourceError::refused(at, problem));
        }
        let (folder, revision) = version.rsplit_once(':').unwrap_or(("", version));
        let target = format!("{}@{revision}", folder_url(at, folder, revision)?);
        fs_err::create_dir(into)?;
        ask(svn("checkout").current_dir(into).args(["--quiet", "--ignore-externals", "--", &target, "."]), at).map(drop)
    }
}

fn number(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

fn svn(action: &str) -> Command {
    let mut svn = SVN.command();
    // File names and expanded keywords depend on these.
    svn.env("LC_ALL", if cfg!(target_os = "macos") { "en_US.UTF-8" } else { "C.UTF-8" }).env("TZ", "UTC");
    svn.args([action, "--non-interactive"]);
    svn
}

fn ask(command: &mut Command, at: &Location) -> Result<String, SourceError> {
    const NO_SUCH_REVISION_OR_PATH: [&str; 3] = ["E160006", "160013", "E195012"];
    SVN.ask(command, at).map_err(|error| match error {
        SourceError::Unreachable { problem, .. } if NO_SUCH_REVISION_OR_PATH.iter().any(|it| problem.contains(it)) => {
            SourceError::not_found(at, problem.split("\nhint: ").next().unwrap_or_default())
        }
        other => other,
    })
}

/// The folder that holds `trunk`, `tags` and `branches`.
fn project(at: &Location) -> String {
    let url = url(at);
    url.strip_suffix("/trunk").unwrap_or(&url).trim_end_matches('/').to_owned()
}

/// An empty `folder` is the trunk if there is one, and else the address itself.
fn folder_url(at: &Location, folder: &str, revision: &str) -> Result<String, SourceError> {
    if !folder.is_empty() {
        return Ok(format!("{}/{}", project(at), encode_path(Path::new(folder))));
    }
    let url = url(at).trim_end_matches('/').to_owned();
    Ok(if folders(at, &url, revision)?.iter().any(|it| it == "trunk") { url + "/trunk" } else { url })
}

fn folders(at: &Location, url: &str, revision: &str) -> Result<Vec<String>, SourceError> {
    let listing = ask(svn("list").args(["--", &format!("{url}@{revision}")]), at)?;
    Ok(listing.lines().filter_map(|line| line.strip_suffix('/')).map(str::to_owned).collect())
}
