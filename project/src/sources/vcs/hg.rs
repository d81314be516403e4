//! Mercurial. Its tags are in its history, so a repository is cloned, once for each tip that it has.

use std::{
    path::{Path, PathBuf},
    process::Command,
    time::Duration,
};

use super::{
    System, content_key, is_hex, name,
    names::{Kind, Name},
    program::Program,
    stored_url, url,
};
use crate::{
    Location,
    sources::{SourceError, Sources},
};

const HG: Program = Program { name: "hg", package: "Mercurial" };

pub(in crate::sources) struct Mercurial;

impl System for Mercurial {
    const NAME: &'static str = "hg";

    fn is_repository(folder: &Path, has_version: bool) -> bool {
        has_version && folder.join(".hg").is_dir()
    }

    fn exact(version: &str) -> Option<String> {
        (version.len() == 40 && is_hex(version)).then(|| version.to_ascii_lowercase())
    }

    fn names(sources: &Sources, at: &Location) -> Result<Vec<Name>, SourceError> {
        let clone = clone(sources, at)?;
        let mut names = Vec::new();
        for (kind, list, field) in [(Kind::Tag, "tags", "tag"), (Kind::Branch, "branches", "branch")] {
            let listing = HG.run(local(&clone).args([list, "--template", &format!("{{node}} {{{field}}}\\n")]), at)?;
            for (node, known) in listing.lines().filter_map(|line| line.split_once(' ')) {
                names.push(name(if known == "tip" { Kind::Branch } else { kind }, known, node));
            }
        }
        names.retain(|known| known.target.bytes().any(|digit| digit != b'0'));
        let default = ["default", "tip"].iter().find_map(|wanted| names.iter().find(|known| known.name == *wanted));
        let default = default.map(|known| name(Kind::Default, "", &known.target));
        names.extend(default);
        Ok(names)
    }

    /// Bookmarks move without a new tip, so the repository itself is asked.
    fn look_up(sources: &Sources, at: &Location, version: &str) -> Result<Option<String>, SourceError> {
        if !version.chars().all(|c| c.is_alphanumeric() || "._/-".contains(c)) {
            return Ok(None);
        }
        let node = sources.cache.answer(at, &format!("node {}", content_key(at, version)), Duration::ZERO, || {
            Ok(HG.attempt(&mut identify(at, version), at)?.unwrap_or_default())
        })?;
        Ok(Self::exact(node.trim()))
    }

    fn export(sources: &Sources, at: &Location, node: &str, into: &Path) -> Result<(), SourceError> {
        let clone = clone(sources, at)?;
        let revision = format!("id({node})");
        if HG.run(local(&clone).args(["log", "--template", "{node}", "--rev", &revision]), at)?.is_empty() {
            return Err(SourceError::not_found(at, format!("the repository has no commit `{node}`")));
        }
        // In a destination `%` is special, and the cache's path may have one.
        let scratch = sources.cache.scratch()?;
        let mut archive = local(&clone);
        archive.current_dir(&scratch).args(["--config", "ui.archivemeta=false", "archive", "--no-decode"]);
        HG.run(archive.args(["--type", "files", "--rev", &revision, "files"]), at)?;
        fs_err::rename(scratch.path().join("files"), into)?;
        if into.join(".hgsub").metadata().is_ok_and(|file| file.len() > 0) {
            let hint = "hint: name them under `Locations`, or clone it with `hg` and give the folder";
            return Err(SourceError::refused(at, format!("it has subrepositories, which are not fetched\n{hint}")));
        }
        Ok(())
    }

    fn check_out(_: &Sources, at: &Location, node: &str, _: Option<&str>, into: &Path) -> Result<(), SourceError> {
        HG.ask(hg().args(["clone", "--quiet", "--pull", "--updaterev", node, "--", &url(at)]).arg(into), at)?;
        Ok(fs_err::write(into.join(".hg/hgrc"), format!("[paths]\ndefault = {}\n", stored_url(at)))?)
    }
}

fn hg() -> Command {
    let mut hg = HG.command();
    hg.env("HGPLAIN", "1").env_remove("HGPLAINEXCEPT").env("HGENCODING", "utf-8").arg("--noninteractive");
    hg
}

/// With none of the user's settings.
fn local(clone: &Path) -> Command {
    let mut hg = hg();
    hg.env("HGRCPATH", "").env("HGRCSKIPREPO", "1").arg("--repository").arg(clone);
    hg
}

fn identify(at: &Location, version: &str) -> Command {
    let mut hg = hg();
    hg.args(["identify", "--template", "{id}", &format!("--rev={version}"), "--", &url(at)]);
    hg
}

fn clone(sources: &Sources, at: &Location) -> Result<PathBuf, SourceError> {
    let tip = format!("tip {}", at.address());
    let tip = sources.cache.answer(at, &tip, Duration::ZERO, || HG.ask(&mut identify(at, "tip"), at))?;
    sources.cache.content(at, &format!("clone {}", content_key(at, &tip)), |into| {
        HG.ask(hg().args(["clone", "--quiet", "--noupdate", "--pull", "--", &url(at)]).arg(into), at)?;
        // It repeats the address, which may hold a token.
        Ok(fs_err::write(into.join(".hg/hgrc"), "")?)
    })
}
